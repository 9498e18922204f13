"""One made-up census, written out in the ways that statistical offices lay such tables out.

Each function gives a file's text. No file here is copied from an office.
"""

from itertools import pairwise, product

AREAS = {"01": "Río Alto", "02": "Isle of Man", "03": "Malé"}
YEARS = (2010, 2020)
GROUPS = [(start, start + 4) for start in range(0, 85, 5)] + [(85, 99)]
SINGLES = [(age, age) for age in range(100)]
ALL_AGES = (0, 99)
LAYOUTS = {}


def people(code="01", year=2020, sex="fm", ages=ALL_AGES):
    return sum(
        400 * int(code) + 7 * (year - 2000) + 13 * (each == "m") + 3 * age + age * age % 11
        for each in sex
        for age in range(ages[0], ages[1] + 1)
    )


def answer(code, year):
    women = [people(code, year, "f", group) for group in GROUPS[3:10]]
    return [people(code, year, "fm", GROUPS[0]), *women]


def populations(areas=tuple(AREAS), years=(2020,), named=True, coded=False, dated=True):
    """Code, name, year and counts. None where a layout doesn't say."""
    return [
        (
            code if coded else None,
            AREAS[code] if named else None,
            str(year) if dated else None,
            answer(code, year),
        )
        for code, year in product(areas, years)
    ]


def layout(*which, **what):
    """Registers a layout, with the populations that it holds and what it says of them."""

    def register(write):
        LAYOUTS[write.__name__] = (write, populations(*which, **what))
        return write

    return register


def text(rows, separator=","):
    def cell(value):
        return f'"{value}"' if separator in str(value) else str(value)

    return "".join(separator.join(map(cell, row)) + "\n" for row in rows)


def spelt(group, closed="{}-{}", last="{}+"):
    return (last if group == GROUPS[-1] else closed).format(*group)


def dotted(number):
    return f"{number:,}".replace(",", ".")


@layout(years=YEARS, coded=True)
def plain_long():
    rows = product(AREAS, YEARS, "fm", SINGLES)
    body = [(c, AREAS[c], y, s.upper(), a[0], people(c, y, s, a)) for c, y, s, a in rows]
    return text([("code", "name", "year", "sex", "age", "n"), *body])


@layout(years=YEARS, coded=True)
def spanish_long_with_totals():
    sexes = {"Ambos sexos": "fm", "Hombres": "m", "Mujeres": "f"}
    ages = {"Todas las edades": ALL_AGES} | {
        spelt(g, "De {} a {} años", "{} y más años"): g for g in GROUPS
    }
    body = [
        (s, f"{c} {AREAS[c]}", a, f"1 de enero de {y}", dotted(people(c, y, sexes[s], ages[a])))
        for s, c, a, y in product(sexes, AREAS, ages, YEARS)
    ]
    unknown = ("Mujeres", "01 Río Alto", "No consta", "1 de enero de 2020", 12)
    return text(
        [("Sexo", "Provincias", "Edad (grupos quinquenales)", "Periodo", "Total"), *body, unknown],
        ";",
    )


@layout(["01"], YEARS, named=False)
def german_dates_over_sexes():
    ages = {"unter 1 Jahr": (0, 0)} | {f"{a}-Jährige": (a, a) for a in range(1, 85)}
    ages |= {"85 Jahre und mehr": GROUPS[-1], "Insgesamt": ALL_AGES}
    body = [
        (a, *(people("01", y, s, ages[a]) for y in YEARS for s in ("m", "f", "fm"))) for a in ages
    ]
    top = [["Bevölkerung: Stichtag, Altersjahre, Geschlecht"], ["Fortschreibung"]]
    top += [
        ["", "31.12.2010", "", "", "31.12.2020", "", ""],
        ["", *["männlich", "weiblich", "Insgesamt"] * 2],
    ]
    return text([*top, *body, ["__________"], ["Stand: 01.02.2024 / 10:11:12"]], ";")


@layout(coded=True)
def german_irregular_groups_in_coded_columns():
    breaks = [0, 3, 5, 10, 15, 18, 20, 25, 30, 35, 40, 45, 50, 65]
    ages = {
        f"{a} bis unter {b} Jahre" if a else f"unter {b} Jahre": (a, b - 1)
        for a, b in pairwise(breaks)
    }
    body = [
        (
            "31.12.2020",
            c,
            AREAS[c],
            f"GES{'W' if s == 'f' else 'M'}",
            {"f": "weiblich", "m": "männlich"}[s],
            a,
            people(c, 2020, s, ages[a]),
        )
        for c, s, a in product(AREAS, "mf", ages)
    ]
    headings = [
        "Zeit",
        "1_Auspraegung_Code",
        "1_Auspraegung_Label",
        "2_Auspraegung_Code",
        "2_Auspraegung_Label",
        "3_Auspraegung_Label",
    ]
    return text([[*headings, "BEVSTD__Bevoelkerungsstand__Anzahl"], *body], ";")


@layout(coded=True)
def french_sexes_merged_over_ages():
    ages = [*(spelt(g, "{} à {} ans", "{} ans et plus") for g in GROUPS), "Total"]
    over = [word for sex in ("Ensemble", "Hommes", "Femmes") for word in (sex, *[""] * len(GROUPS))]
    body = [
        (
            c,
            AREAS[c],
            *(
                f"{people(c, 2020, s, g):,}".replace(",", "\u202f")
                for s in ("fm", "m", "f")
                for g in [*GROUPS, ALL_AGES]
            ),
        )
        for c in AREAS
    ]
    top = [
        ["Estimation de population au 1er janvier 2020"],
        [],
        ["Départements", "", *over],
        ["", "", *ages * 3],
    ]
    return text([*top, *body, ["Source : un recensement inventé"]], ";")


@layout(["01"], named=False, dated=False)
def french_pyramid_with_year_of_birth():
    body = [
        (2019 - a, a, *(people(sex=s, ages=(a, a)) for s in ("m", "f", "fm"))) for a in range(100)
    ]
    headings = (
        "Année de naissance",
        "Âge révolu",
        "Nombre d'hommes",
        "Nombre de femmes",
        "Ensemble",
    )
    return text([headings, *body], "\t")


@layout(coded=True, dated=False)
def numbered_sexes_and_a_breakdown_without_total():
    def part(c, s, a, kind):
        return 100 if kind == "Married" else people(c, 2020, s, a) - 100

    body = [
        (c, AREAS[c], 1 + (s == "f"), f"{a[0]:03}", kind, part(c, s, a, kind))
        for c, s, a, kind in product(AREAS, "mf", SINGLES, ("Married", "Single"))
    ]
    return text([("CODGEO", "LIBGEO", "SEXE", "AGED100", "Marital status", "NB"), *body], ";")


@layout(years=YEARS)
def series_identifiers_and_a_median():
    sexes = {"Total - gender": "fm", "Men+": "m", "Women+": "f"}
    ages = {"All ages": ALL_AGES} | {
        spelt(g, "{} to {} years", "{} years and older"): g for g in GROUPS
    }
    ages |= {f"{a} years": (a, a) for a in range(20)} | {
        "15 to 49 years": (15, 49),
        "Median age": None,
    }
    body = [
        (
            y,
            AREAS[c],
            s,
            a,
            "Persons" if ages[a] else "Years",
            249,
            "units",
            f"v{n}",
            f"1.{n}",
            people(c, y, sexes[s], ages[a]) if ages[a] else 40.1,
            "",
            0,
        )
        for y in YEARS
        for n, (c, s, a) in enumerate(product(AREAS, sexes, ages))
    ]
    headings = "REF_DATE,GEO,Gender,Age group,UOM,UOM_ID,SCALAR_FACTOR,"
    headings += "VECTOR,COORDINATE,VALUE,STATUS,DECIMALS"
    return text([headings.split(","), *body])


@layout(years=YEARS, coded=True)
def indicators_with_years_across():
    series = {
        f"Population ages {spelt(g, '{:02}-{:02}', '{} and above')}, {word}{extra}": (
            s,
            g,
            bool(extra),
        )
        for g, (s, word) in product(GROUPS, {"f": "female", "m": "male"}.items())
        for extra in ("", f" (% of {word} population)")
    }
    body = [
        (AREAS[c], c, name, *(5.25 if is_share else people(c, y, s, g) for y in YEARS))
        for c in AREAS
        for name, (s, g, is_share) in series.items()
    ]
    top = [("Data Source", "Made up"), ("Last Updated Date", "2024-06-28"), ()]
    return text([*top, ("Country Name", "Country Code", "Indicator Name", *YEARS), *body])


@layout(years=YEARS)
def urban_and_rural_with_their_total():
    shares = {"Total": lambda n, _: n, "Urban": lambda n, few: n - few, "Rural": lambda _, few: few}
    sexes = {"Both Sexes": "fm", "Male": "m", "Female": "f"}
    body = [
        (
            AREAS[c],
            y,
            kind,
            s,
            spelt(g, "{} - {}", "{} +"),
            "Census - de jure",
            y + 2,
            share(people(c, y, sexes[s], g), 25 * len(sexes[s])),
            "",
        )
        for c, y, (kind, share), s, g in product(AREAS, YEARS, shares.items(), sexes, GROUPS)
    ]
    headings = "Country or Area,Year,Area,Sex,Age,Record Type,Source Year,Value,Value Footnotes"
    return text([headings.split(","), *body, (), ("footnoteSeqID", "Footnote"), (1, "Made up.")])


@layout(dated=False)
def areas_heading_sections():
    rows = [("Table 3. Population by age and sex",), ("Age group", "Total", "Male", "Female")]
    for c, name in AREAS.items():
        rows.append((name,))
        rows += [
            (f"  {spelt(g)}", *(people(c, 2020, s, g) for s in ("fm", "m", "f"))) for g in GROUPS
        ]
    return text(rows)


@layout(dated=False)
def areas_with_their_totals_among_the_ages():
    rows = [("Entidad y grupo de edad", "Total", "H", "M")]
    for c, name in AREAS.items():
        ages = {name: ALL_AGES} | {spelt(g, "{:02}-{:02} años", "{} años y más"): g for g in GROUPS}
        rows += [(a, *(people(c, 2020, s, g) for s in ("fm", "m", "f"))) for a, g in ages.items()]
        rows.append(("No especificado", 3, 2, 1))
    return text(rows)


@layout(dated=False)
def sexes_heading_sections_with_areas_across():
    rows = [
        (
            "Label",
            *(f"{AREAS[c]}!!{what}" for c in AREAS for what in ("Estimate", "Margin of Error")),
        )
    ]
    for label, s in (("Total:", "fm"), ("Male:", "m"), ("Female:", "f")):
        ages = {label: ALL_AGES} | {
            spelt(g, "{} to {} years", "{} years and over"): g for g in GROUPS if s != "fm"
        }
        rows += [
            (a, *(x for c in AREAS for x in (f"{people(c, 2020, s, g):,}", "±12")))
            for a, g in ages.items()
        ]
    return text([*rows, ("Age not stated", *(12, "±3") * len(AREAS))])


@layout(years=YEARS)
def labels_only_on_their_first_row():
    rows = [("", "", "", *YEARS)]
    for c, s, g in product(AREAS, "mf", GROUPS):
        first = g == GROUPS[0]
        stub = (
            AREAS[c] if first and s == "m" else "",
            {"m": "Men", "f": "Women"}[s] if first else "",
        )
        rows.append((*stub, spelt(g, "{}-{} years"), *(people(c, y, s, g) for y in YEARS)))
    return text([("Population by region, sex, age and time",), *rows], ";")


@layout(coded=True)
def blocks_under_repeated_headings():
    rows = [("Population estimates - by five year age band",)]
    for word, s in (("Male", "m"), ("Female", "f")):
        rows += [
            ("Date", 2020),
            ("Gender", word),
            (),
            (
                "local authority",
                "code",
                "All Ages",
                *(spelt(g, "Aged {} - {}", "Aged {}+") for g in GROUPS),
            ),
        ]
        rows += [
            (AREAS[c], c, *(people(c, 2020, s, g) for g in [ALL_AGES, *GROUPS])) for c in AREAS
        ]
    return text(rows)


@layout(coded=True, dated=False)
def single_years_across_with_a_sex_column():
    body = [
        (c, AREAS[c], s.upper(), people(c, 2020, s), *(people(c, 2020, s, a) for a in SINGLES))
        for c, s in product(AREAS, "fm")
    ]
    return text([("Code", "Name", "Sex", "All ages", *range(99), "99+"), *body])


@layout(coded=True, dated=False)
def terse_headings():
    columns = list(product(GROUPS[:-1], ("", "_F", "_M")))
    body = [
        (c, AREAS[c], 99, *(people(c, 2020, s[1:].lower() or "fm", g) for g, s in columns))
        for c in AREAS
    ]
    return text(
        [("CVE_MUN", "NOM_MUN", "VIVTOT", *(f"P_{g[0]}A{g[1]}{s}" for g, s in columns)), *body]
    )


@layout(dated=False)
def ages_run_together():
    columns = list(product(GROUPS[:-1], {"TOT": "fm", "MALE": "m", "FEM": "f"}.items()))
    names = [f"AGE{g[0]}{g[1]}_{word}" for g, (word, _) in columns]
    body = [
        ("Somestate", AREAS[c], *(people(c, 2020, s, g) for g, (_, s) in columns), 38.2)
        for c in AREAS
    ]
    return text([("STNAME", "CTYNAME", *names, "MEDIAN_AGE_TOT"), *body])


@layout(["01"], YEARS, named=False)
def years_centred_over_sexes_and_shared_ends():
    body = [
        (f"{g[0]}-{g[0] + 5}", *(people("01", y, s, g) for y in YEARS for s in ("m", "f", "fm")))
        for g in GROUPS[:-1]
    ]
    return text(
        [
            ("", "", 2010, "", "", 2020, ""),
            ("Age", *["Boys", "Girls", "Total"] * 2),
            range(1, 8),
            *body,
        ]
    )


@layout(dated=False)
def residence_stacked_over_sexes():
    body = [
        (
            AREAS[c],
            spelt(g),
            *(
                n
                for less in (0, 10, None)
                for s in ("fm", "m", "f")
                for n in [
                    people(c, 2020, s, g) - less * len(s) if less is not None else 10 * len(s)
                ]
            ),
        )
        for c, g in product(AREAS, GROUPS)
    ]
    top = [
        ("Area Name", "Age-group", "Total", "", "", "Rural", "", "", "Urban", "", ""),
        ("", "", *["Persons", "Males", "Females"] * 3),
    ]
    return text([*top, *body])


@layout(["01"], named=False, dated=False)
def ages_that_excel_made_dates():
    ages = {"0": (0, 0), "04-Jan": (1, 4), "09-May": (5, 9), "Oct-14": (10, 14)} | {
        spelt(g): g for g in GROUPS[3:]
    }
    return text(
        [
            ("Idade", "Homens", "Mulheres"),
            *((a, people(sex="m", ages=g), people(sex="f", ages=g)) for a, g in ages.items()),
        ]
    )


@layout(years=YEARS)
def lined_up_with_spaces():
    lines = [
        "Somewhere, Population by age",
        "",
        f"{'Region':<14}{'Year':<7}{'Age group':<12}{'Female':>9}{'Male':>9}",
    ]
    for c, y, g in product(AREAS, YEARS, GROUPS):
        female, male = (f"{people(c, y, s, g):,}".replace(",", " ") for s in "fm")
        lines.append(f"{AREAS[c]:<14}{y:<7}{spelt(g, '{} to {}'):<12}{female:>9}{male:>9}")
    return "\n".join(lines)


@layout(years=YEARS, named=False, coded=True)
def keys_packed_in_one_column():
    ages = {"TOTAL": ALL_AGES, "Y_LT5": (0, 4), "Y_GE80": (80, 99)} | {
        spelt(g, "Y{}-{}", "Y_GE{}"): g for g in GROUPS[1:]
    }
    body = [
        (
            f"A,NR,{s},{a},{c}",
            *(f"{people(c, y, {'T': 'fm'}.get(s, s.lower()), ages[a])} p" for y in YEARS),
        )
        for s, a, c in product("FMT", ages, AREAS)
    ]
    return text([("freq,unit,sex,age,geo\\TIME_PERIOD", *(f"{y} " for y in YEARS)), *body], "\t")


@layout(dated=False)
def serial_numbers_for_age_groups():
    body = [
        (AREAS[c], n, *(people(c, 2020, s, g) for s in ("fm", "m", "f")), 7, 8)
        for c in AREAS
        for n, g in enumerate([ALL_AGES, *GROUPS])
    ]
    return text(
        [("CTYNAME", "AGEGRP", "TOT_POP", "TOT_MALE", "TOT_FEMALE", "WA_MALE", "WA_FEMALE"), *body]
    )


@layout(["01"], named=False, dated=False)
def starts_of_groups_in_thousands_with_shares():
    body = [
        (g[0], *(x for s in "mf" for x in (people(sex=s, ages=g) / 1000, 5.5)))
        for g in [(0, 0), (1, 4), *GROUPS[1:]]
    ]
    return text(
        [
            ("Population ('000)",),
            ("Age", "Males", "", "Females", ""),
            ("", "Number", "%", "Number", "%"),
            *body,
        ]
    )


@layout(years=YEARS)
def home_made_children_and_women():
    headings = [
        "Município",
        "Ano",
        "Crianças 0 a 4",
        *(f"Mulheres {spelt(g)}" for g in GROUPS[3:10]),
    ]
    return text([headings, *((AREAS[c], y, *answer(c, y)) for c, y in product(AREAS, YEARS))], ";")


@layout(years=YEARS, coded=True)
def the_apps_own():
    headings = ["id", "name", "year", "children_0_4", *(f"women_{a}_{b}" for a, b in GROUPS[3:10])]
    return text([headings, *((c, AREAS[c], y, *answer(c, y)) for c, y in product(AREAS, YEARS))])
