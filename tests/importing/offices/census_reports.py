"""The simulated country as census reports and yearbooks print it, written from memory."""

from itertools import product

from tests.importing.layouts import text
from tests.importing.offices.census import (
    ABRIDGED,
    ALL,
    AREAS,
    FIVES,
    SINGLES,
    WHOLE,
    imitation,
    people,
    spelt,
    workbook,
)

WITH_WHOLE = (WHOLE, *AREAS)
TWO_YEARS = (2019, 2020)
ONE = ("Alder",)
SEXES = ("fm", "m", "f")


def trio(area, ages, year=2020):
    return [people(area, s, ages, year) for s in SEXES]


@imitation(areas=WITH_WHOLE, names={WHOLE: "PHILIPPINES"}, file="2_Table 1.xlsx")
def philippines_areas_in_the_age_column():
    rows = [
        ["TABLE 1  Household Population by Age Group, Sex, and Region: Philippines, 2020"],
        ["Age Group and Region", "Both Sexes", "Male", "Female", "Sex Ratio"],
    ]
    for a in WITH_WHOLE:
        rows += [["PHILIPPINES" if a == WHOLE else a, *trio(a, ALL), 103], []]
        rows += [
            [spelt(g, "{} - {}", "{} years and over", first="Under 1"), *trio(a, g), 104]
            for g in ABRIDGED
        ]
        rows += [
            [],
            *(
                [x, *trio(a, g), 101]
                for x, g in (
                    ("0 - 4", (0, 4)),
                    ("0 - 14", (0, 14)),
                    ("15 - 64", (15, 64)),
                    ("18 years and over", (18, 100)),
                )
            ),
        ]
    return workbook({"T1": rows})


@imitation(file="Table04n.xlsx")
def pakistan_district_tables():
    rows = [
        ["TABLE 4 - POPULATION BY SINGLE YEAR AGE, SEX AND RURAL/URBAN, CENSUS 2020"],
        ["AGE (IN YEARS)", "TOTAL", "", "", "", "RURAL", "", "", ""],
        ["", *["ALL SEXES", "MALE", "FEMALE", "TRANSGENDER"] * 2],
        list(range(1, 10)),
    ]
    for a in AREAS:
        rows += [["", f"{a} DISTRICT"]]
        ages = [("ALL AGES", ALL)]
        for g in FIVES[:15]:
            ages += [
                (spelt(g, "{:02} -- {:02}"), g),
                *((f"{x[0]:02}" if x[0] else "BELOW 1", x) for x in SINGLES[g[0] : g[1] + 1]),
            ]
        for x, g in [*ages, ("75 & ABOVE", (75, 100))]:
            _, m, f = trio(a, g)
            rows += [[x, m + f, m, f, "-", m // 2 + f // 2, m // 2, f // 2, "-"]]
    return workbook({"Sheet1": rows})


@imitation(years=TWO_YEARS, file="MYPE report table.xlsx")
def south_africa_provincial_series():
    rows = [["Name", "Sex", "Age", *TWO_YEARS]]
    for a in AREAS:
        rows += [
            [a, w, spelt(g), *(people(a, s, g, y) for y in TWO_YEARS)]
            for (w, s), g in product((("Male", "m"), ("Female", "f")), FIVES)
        ]
        rows += [["", "", "", *(people(a, "fm", ALL, y) for y in TWO_YEARS)]]
    return workbook({"Provincial estimates": rows})


@imitation(
    areas=ONE,
    names={"Alder": None},
    file="Jumlah Penduduk Menurut Kelompok Umur dan Jenis Kelamin, 2020.csv",
)
def indonesia_bilingual():
    rows = [["Kelompok Umur/Age Group", "Laki-Laki/Male", "Perempuan/Female", "Jumlah/Total"]]
    return text(
        rows
        + [
            [
                spelt(g) if g != ALL else "Jumlah/Total",
                *(people("Alder", s, g) for s in ("m", "f", "fm")),
            ]
            for g in [*FIVES, ALL]
        ]
    )


@imitation(
    areas=WITH_WHOLE, names={WHOLE: "Toplam"}, file="il yas grubu ve cinsiyete gore nufus.xlsx"
)
def turkey_bilingual():
    rows = [
        ["İl, yaş grubu ve cinsiyete göre nüfus, 2007-2020"],
        ["Population by province, age group and sex, 2007-2020"],
        ["Yıl\nYear", "İl\nProvince", "Cinsiyet\nSex", "Toplam\nTotal", *map(spelt, FIVES)],
    ]
    for a, (w, s) in product(
        WITH_WHOLE, zip(("Toplam-Total", "Erkek-Male", "Kadın-Female"), SEXES, strict=True)
    ):
        first = s == "fm"
        rows += [
            [
                2020 if first and a == WHOLE else "",
                ("Toplam-Total" if a == WHOLE else a) * first,
                w,
                *(people(a, s, g) for g in [ALL, *FIVES]),
            ]
        ]
    return workbook({"t1": rows})


@imitation(file="tabl_12.xlsx")
def poland_bilingual_with_a_sheet_an_area():
    def sheet(a):
        rows = [
            ["TABL. 12. LUDNOŚĆ WEDŁUG PŁCI I WIEKU W 2020 R."],
            ["Stan w dniu 31 XII"],
            ["POPULATION BY SEX AND AGE IN 2020"],
            ["Wiek\nAge", "Ogółem\nTotal", "Mężczyźni\nMales", "Kobiety\nFemales"],
            ["OGÓŁEM TOTAL", *trio(a, ALL)],
        ]
        rows += [
            [spelt(g, "{}-{}", "{} lat i więcej", first="0-4 lata"), *trio(a, g)] for g in FIVES
        ]
        return [*rows, ["Wiek przedprodukcyjny Pre-working age", *trio(a, (0, 17))]]

    return workbook({a: sheet(a) for a in AREAS})


@imitation(
    within=100,
    years=TWO_YEARS,
    file="WPP2024_POP_F02_POPULATION_5-YEAR_AGE_GROUPS.xlsx",
    areas=WITH_WHOLE,
    names={WHOLE: "World"},
)
def un_prospects_workbook():
    def sheet(word, s):
        rows = [
            ["", "", "", "", "United Nations"],
            ["", "", "", "", "World Population Prospects 2024"],
            [
                "",
                "",
                "",
                "",
                f"File POP/02: {word} population by age group, 1950-2100 (thousands)",
            ],
            ["", "", "", "", "July 2024 - Copyright © 2024 by United Nations."],
        ]
        rows += [
            [*[""] * 9, f"{word} population by five-year age group (thousands)"],
            [
                "Index",
                "Variant",
                "Region, subregion, country or area *",
                "Notes",
                "Location code",
                "ISO3 Alpha-code",
                "Type",
                "Parent code",
                "Year",
                *map(spelt, FIVES),
            ],
        ]
        for i, ((n, a), y) in enumerate(product(enumerate(WITH_WHOLE), TWO_YEARS)):
            who = (
                ["World", "", 900, "", "World", 0]
                if a == WHOLE
                else [a, "", 100 + 4 * n, a[:3].upper(), "Country/Area", 900]
            )
            rows += [[i + 1, "Estimates", *who, y, *(people(a, s, g, y) / 1000 for g in FIVES)]]
        return rows

    return workbook(
        {
            "Male": sheet("Male", "m"),
            "Female": sheet("Female", "f"),
            "NOTES": [["(1) Including islands."]],
        }
    )


@imitation(years=TWO_YEARS, file="API_Download_DS2_en_csv_v2.csv")
def world_bank_indicators():
    rows = [
        ["Data Source", "World Development Indicators"],
        [],
        ["Last Updated Date", "2024-02-21"],
        [],
        ["Country Name", "Country Code", "Indicator Name", "Indicator Code", *TWO_YEARS],
    ]
    for a in AREAS:
        who = [a, a[:3].upper()]
        for (w, s), g in product((("female", "f"), ("male", "m")), FIVES):
            name, code = (
                f"Population ages {spelt(g, '{:02}-{:02}', '{} and above')}, {w}",
                f"SP.POP.{g[0]:02}{g[1]:02}.{w[:2].upper()}",
            )
            rows += [
                [*who, name, code, *(people(a, s, g, y) for y in TWO_YEARS)],
                [*who, f"{name} (% of {w} population)", f"{code}.5Y", 6.1234, 6.2345],
            ]
        rows += [
            [*who, "Population, total", "SP.POP.TOTL", *(people(a, year=y) for y in TWO_YEARS)],
            [*who, "Surface area (sq. km)", "AG.SRF.TOTL.K2", 5000, 5000],
        ]
    return text(rows)


@imitation(years=TWO_YEARS, file="IDB_03-11-2024.csv")
def international_database():
    ages = {"TOTAL": ALL} | {spelt(g, "{} - {}"): g for g in FIVES}
    rows = [
        (
            a,
            a[:2].upper(),
            y,
            x,
            f"{people(a, 'fm', g, y):,}",
            "6.5",
            f"{people(a, 'm', g, y):,}",
            "6.7",
            f"{people(a, 'f', g, y):,}",
            "6.3",
            "1.04",
        )
        for a, y, (x, g) in product(AREAS, TWO_YEARS, ages.items())
    ]
    return text(
        [
            (
                "Name",
                "GENC",
                "Year",
                "GROUP",
                "Population",
                "% of Population",
                "Male Population",
                "% of Males",
                "Female Population",
                "% of Females",
                "Sex ratio of the population",
            ),
            *rows,
        ]
    )


@imitation(
    within=10,
    is_dated=False,
    file="98-401-X2021001_English_CSV_data.csv",
)
def statcan_census_profile():
    lines = [
        ("Population percentage change, 2016 to 2021", None),
        ("Total private dwellings", None),
        ("Total - Age groups of the population - 100% data", ALL),
        ("  0 to 14 years", (0, 14)),
    ]
    lines += [(f"    {spelt(g, '{} to {} years', '{} years and over')}", g) for g in FIVES]
    lines += [
        ("Total - Distribution (%) of the population by broad age groups - 100% data", None),
        ("  0 to 14 years", None),
        ("Average age of the population", None),
        ("  1 person", None),
        ("  2 persons", None),
        ("  5 or more persons", None),
        ("  Under $10,000", None),
        ("  0 to 17 years", None),
        ("    0 to 5 years", None),
        ("  15 to 29 minutes", None),
    ]
    rows = [
        (
            f"2021A0002{n}",
            10 + n,
            "Province",
            a,
            i + 1,
            x,
            *((5 * round(people(a, s, g) / 5) if g else 16.3) for s in SEXES),
        )
        for (n, a), (i, (x, g)) in product(enumerate(AREAS), enumerate(lines))
    ]
    return text(
        [
            (
                "DGUID",
                "ALT_GEO_CODE",
                "GEO_LEVEL",
                "GEO_NAME",
                "CHARACTERISTIC_ID",
                "CHARACTERISTIC_NAME",
                "C1_COUNT_TOTAL",
                "C2_COUNT_MEN+",
                "C3_COUNT_WOMEN+",
            ),
            *rows,
        ]
    )


@imitation(areas=ONE, file="DECENNIALDHC2020.P12-2024-03-11T142233.csv")
def census_bureau_as_displayed():
    groups = [*FIVES[:3], (15, 17), (18, 19), (20, 20), (21, 21), (22, 24), *FIVES[5:]]
    rows = [["Label (Grouping)", "Alder County, Alabama"], ["Total:", f"{people():,}"]]
    for w, s in (("Male:", "m"), ("Female:", "f")):
        rows += [[f"\u00a0\u00a0{w}", f"{people(sex=s):,}"]]
        rows += [
            [
                "\u00a0" * 4
                + (
                    "18 and 19 years"
                    if g == (18, 19)
                    else spelt(
                        g, "{} to {} years", "{} years and over", "{} years", "Under 5 years"
                    )
                ),
                f"{people('Alder', s, g):,}",
            ]
            for g in groups
        ]
    return text(rows)


@imitation(areas=WITH_WHOLE, names={WHOLE: "Scotland"}, file="mid-year-pop-est-20-data.xlsx")
def scotland_sexes_in_stacked_blocks():
    rows = [
        ["Table 3: Estimated population by sex, five year age group and area, mid-2020"],
        [],
    ]
    for w, s in zip(("Persons", "Males", "Females"), SEXES, strict=True):
        rows += [
            ["", "", w],
            ["Area code", "Area name", "All Ages", "", *(spelt(g, "{} - {}") for g in FIVES)],
        ]
        rows += [
            ["S92000003", "Scotland", people(WHOLE, s), "", *(people(WHOLE, s, g) for g in FIVES)],
            ["", "Council areas"],
        ]
        rows += [
            [f"S1200003{n}", a, people(a, s), "", *(people(a, s, g) for g in FIVES)]
            for n, a in enumerate(AREAS)
        ]
    return workbook({"Table 3": [*rows, ["© Crown Copyright 2021"]]})


@imitation(years=TWO_YEARS, within=15, file="TABLECODE7979_Data.csv")
def nz_dot_stat_with_years_across():
    rows = [
        ["Dataset: Subnational population estimates, at 30 June 1996-2023 (2023 boundaries)"],
        ["Year at 30 June", "", "", "", *TWO_YEARS],
        ["Area", "Sex", "Age", ""],
    ]
    ages = {"Total people, age": ALL} | {
        spelt(g, "{}-{} Years", "{} Years and over"): g for g in FIVES
    }
    for a, (w, s), (x, g) in product(
        AREAS, zip(("Total people, sex", "Male", "Female"), SEXES, strict=True), ages.items()
    ):
        rows += [
            [
                f"{a} district" * (g == ALL and s == "fm"),
                w * (g == ALL),
                x,
                "",
                *(round(people(a, s, g, y), -1) for y in TWO_YEARS),
            ]
        ]
    return text([*rows, ["Data extracted on 11 Mar 2024 01:22 UTC (GMT) from NZ.Stat"]])


@imitation(file="pobmun20.xlsx")
def sexes_and_ages_packed_in_headings():
    columns = {
        f"{w}{spelt(g, '{:02}{:02}', '{}P')}": (s, g)
        for w, s in (("H", "m"), ("F", "f"))
        for g in FIVES
    }
    rows = [
        ["Population par sexe et âge en 2020"],
        ["Mise en ligne le 27/06/2023     Découpage géographique au 01/01/2023"],
        ["CODGEO", "LIBGEO", "P20_POP", *(f"P20_{x}" for x in columns)],
    ]
    return workbook(
        {
            "COM": rows
            + [
                [f"0100{n}", a, people(a), *(people(a, *x) for x in columns.values())]
                for n, a in enumerate(AREAS)
            ]
        }
    )


@imitation(file="iter_nal.csv", is_dated=False)
def inegi_localities():
    columns = {
        f"P_{spelt(g, '{}A{}', '{}YMAS')}{w}": (s, g)
        for g in FIVES
        for w, s in (("", "fm"), ("_F", "f"), ("_M", "m"))
    }
    rows = [
        [
            "ENTIDAD",
            "NOM_ENT",
            "MUN",
            "NOM_MUN",
            "POBTOT",
            "POBFEM",
            "POBMAS",
            *columns,
            "REL_H_M",
            "PROM_HNV",
            "VIVTOT",
        ]
    ]
    return text(
        rows
        + [
            [
                "01",
                "Aguascalientes",
                f"00{n + 1}",
                a,
                *(people(a, s) for s in ("fm", "f", "m")),
                *(people(a, *x) for x in columns.values()),
                95.5,
                2.1,
                4500 + n,
            ]
            for n, a in enumerate(AREAS)
        ]
    )


@imitation(areas=ONE, years=TWO_YEARS, names={"Alder": None}, within=100, file="05k2-2.xlsx")
def japan_estimates_in_thousands():
    rows = [
        ["年齢（5歳階級），男女別人口"],
        ["Population by Age (Five-Year Groups) and Sex"],
        ["", "", "", "（単位 千人）"],
        ["年齢階級", "2019年10月1日現在", "", "", "2020年10月1日現在"],
        ["", *["男女計", "男", "女"] * 2],
    ]
    ages = {"総 数": ALL} | {spelt(g, "{} ～ {}", "{}歳以上", first="0 ～ 4 歳"): g for g in FIVES}
    return workbook(
        {
            "第2表": rows
            + [
                [x, *(round(n / 1000, 1) for y in TWO_YEARS for n in trio("Alder", g, y))]
                for x, g in ages.items()
            ]
        }
    )


@imitation(areas=ONE, names={"Alder": None}, file="report.xlsx")
def numbers_and_percentages_under_each_sex():
    rows = [
        ["Table 2.1: Population distribution by age and sex, 2020 census"],
        ["Age group", "Both sexes", "", "Male", "", "Female", "", "Sex ratio"],
        ["", *["Number", "Percent"] * 3],
    ]
    rows += [
        [
            "Total" if g == ALL else spelt(g),
            *(
                x
                for s in SEXES
                for x in (
                    people("Alder", s, g),
                    round(100 * people("Alder", s, g) / people("Alder", s), 1),
                )
            ),
            104.1,
        ]
        for g in [*FIVES, ALL]
    ]
    other = [
        ["Table 2.2: Households by size"],
        ["Size", "Urban", "Rural"],
        *([n, 900 - 70 * n, 800 - 31 * n] for n in range(1, 11)),
    ]
    school = [
        ["Table 2.3: Population 5 years and over attending school by age and sex, 2020"],
        ["Age group", "Male", "Female"],
        *([spelt(g), 700 + g[0], 650 + g[0]] for g in FIVES[1:6]),
    ]
    return workbook({"Table 2.1": rows, "Table 2.2": other, "Table 2.3": school})


@imitation(areas=WITH_WHOLE, names={WHOLE: "Österreich"}, file="Bev_Alter_Geschlecht.xlsx")
def austria_sexes_heading_the_numbers():
    rows = [
        ["Bevölkerung am 1.1.2020 nach Alter und Bundesland"],
        ["Alter in Jahren", "Österreich", *AREAS],
    ]
    for w, s in zip(("Männer und Frauen", "Männer", "Frauen"), SEXES, strict=True):
        rows += [["", w], ["Insgesamt", *(people(a, s) for a in WITH_WHOLE)]]
        rows += [
            [
                spelt(g, "{} bis {} Jahre", "{} Jahre und älter", first="bis 4 Jahre"),
                *(people(a, s, g) for a in WITH_WHOLE),
            ]
            for g in FIVES
        ]
    return workbook({"Tabelle1": [*rows, ["Q: STATISTIK AUSTRIA. Erstellt am 06.07.2021."]]})


@imitation(file="TF_SOC_POP_STRUCT_2020.txt", notes=("added up",))
def belgium_open_data():
    rows = [
        (11001 + n, a, a, "02000", s.upper(), nationality, word, g[0], part)
        for (n, a), s, g in product(enumerate(AREAS), "fm", SINGLES)
        for nationality, word, part in (
            ("BEL", "Belges", people(a, s, g) - people(a, s, g) // 9),
            ("ETR", "non-Belges", people(a, s, g) // 9),
        )
    ]
    return text(
        [
            (
                "CD_REFNIS",
                "TX_DESCR_NL",
                "TX_DESCR_FR",
                "CD_RGN_REFNIS",
                "CD_SEX",
                "CD_NATLTY",
                "TX_NATLTY_FR",
                "CD_AGE",
                "MS_POPULATION",
            ),
            *rows,
        ],
        "|",
    )


@imitation(areas=ONE, years=TWO_YEARS, names={"Alder": None}, file="M810011.csv")
def singapore_series():
    rows = [
        ["Theme: Population"],
        ["Table Title: Singapore Residents By Age Group, Ethnic Group And Sex, End June"],
        ["Data Last Updated: 29/09/2023"],
        [],
        ["Data Series", *TWO_YEARS[::-1]],
    ]
    for group, share in (("Residents", 1), ("Malays", 7), ("Chinese", 2)):
        for w, s in zip(("", "Male ", "Female "), SEXES, strict=True):
            ages = (
                {f"Total {w}{group}": ALL}
                | {spelt(g, "  {} - {} Years", "  {} Years & Over"): g for g in FIVES}
                | {"  65 Years & Over": (65, 100)}
            )
            rows += [
                [x, *(people("Alder", s, g, y) // share for y in TWO_YEARS[::-1])]
                for x, g in ages.items()
            ]
    return text(rows)
