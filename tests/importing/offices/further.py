"""More of the simulated country in the manner of offices, written from memory."""

from itertools import product

from tests.importing.layouts import text
from tests.importing.offices.census import (
    ABRIDGED,
    ALL,
    AREAS,
    FIVES,
    MOTHERS,
    SINGLES,
    WHOLE,
    deaths,
    imitation,
    people,
    rate,
    spelt,
    workbook,
)

WITH_WHOLE = (WHOLE, *AREAS)
TWO_YEARS = (2019, 2020)
ONE = ("Alder",)
SEXES = ("fm", "m", "f")


@imitation(years=TWO_YEARS, file="px-x-0102010000_101.csv")
def swiss_stat_tab():
    ages = {"Alter - Total": ALL} | {
        spelt(g, "", "{} Jahre und mehr", "{} Jahre"): g for g in SINGLES
    }
    rows = [
        [
            "Jahr",
            "Kanton (-) / Bezirk (>>) / Gemeinde (......)",
            "Bevölkerungstyp",
            "Geschlecht",
            *ages,
        ]
    ]
    for y, (n, a), (w, s) in product(
        TWO_YEARS, enumerate(AREAS), zip(("Geschlecht - Total", "Mann", "Frau"), SEXES, strict=True)
    ):
        rows += [
            [
                y,
                f"......000{n + 1} {a}",
                "Ständige Wohnbevölkerung",
                w,
                *(people(a, s, g, y) for g in ages.values()),
            ]
        ]
    return text(rows, ";")


@imitation(areas=WITH_WHOLE, names={WHOLE: "Portugal"}, file="ine_pt.xlsx")
def portugal_with_flags_between_columns():
    ages = {"Total": ALL} | {spelt(g, "{} - {} anos", "{} e mais anos"): g for g in FIVES}
    rows = [
        ["População residente (N.º) por Local de residência, Sexo e Grupo etário"],
        ["Período de referência dos dados", "Local de residência", "", "Sexo", "Grupo etário"],
        ["", "", "", "", *(x for label in ages for x in (label, ""))],
        ["", "", "", "", *["N.º", ""] * len(ages)],
    ]
    for (n, a), (w, s) in product(enumerate(WITH_WHOLE), zip(("HM", "H", "M"), SEXES, strict=True)):
        who = ["Portugal" if a == WHOLE else a, f"11{n}"] if w == "HM" else ["", ""]
        rows += [
            [
                2020 if n == 0 and w == "HM" else "",
                *who,
                w,
                *(x for g in ages.values() for x in (people(a, s, g), "")),
            ]
        ]
    return workbook({"Quadro": rows})


@imitation(file="cuadro2.xlsx")
def peru_with_groups_above_their_years():
    rows = [
        ["CUADRO Nº 1: POBLACIÓN CENSADA, POR SEXO, SEGÚN PROVINCIA Y EDADES SIMPLES, 2020"],
        ["Provincia y edades simples", "Total", "Población", ""],
        ["", "", "Hombres", "Mujeres"],
    ]
    for a in AREAS:
        ages = [(f"PROVINCIA {a}", ALL), ("Menores de 1 año", (0, 0))]
        for g in ABRIDGED[1:-1]:
            ages += [
                (spelt(g, "De {} a {} años"), g),
                *((f"De {x[0]} años", x) for x in SINGLES[g[0] : g[1] + 1]),
            ]
        rows += [
            [x, *(people(a, s, g) for s in SEXES)]
            for x, g in [*ages, ("De 85 y más años", FIVES[-1])]
        ]
    return workbook({"PET1": rows})


@imitation(years=TWO_YEARS, file="estimaciones-y-proyecciones-2002-2035-comunas.csv")
def chile_projections():
    rows = [
        [
            "Region",
            "Nombre Region",
            "Comuna",
            "Nombre Comuna",
            "Sexo 1=Hombre 2=Mujer",
            "Edad",
            *(f"Poblacion {y}" for y in TWO_YEARS),
        ]
    ]
    return text(
        rows
        + [
            [
                1,
                "Tarapacá",
                1101 + n,
                a,
                1 + (s == "f"),
                g[0],
                *(people(a, s, g, y) for y in TWO_YEARS),
            ]
            for (n, a), s, g in product(enumerate(AREAS), "mf", SINGLES)
        ]
    )


@imitation(areas=WITH_WHOLE, names={WHOLE: "전국"}, file="202012_202012_연령별인구현황_월간.csv")
def korean_register():
    columns = {}
    for w, s in zip(("계", "남", "여"), SEXES, strict=True):
        columns |= {f"2020년12월_{w}_총인구수": (s, ALL)} | {
            f"2020년12월_{w}_{spelt(g, '{}~{}세', '{}세 이상')}": (s, g) for g in FIVES
        }
    return text(
        [
            ["행정구역", *columns],
            *(
                [
                    f"{'전국' if a == WHOLE else a}  ({n}100000000)",
                    *(f"{people(a, *x):,}" for x in columns.values()),
                ]
                for n, a in enumerate(WITH_WHOLE)
            ),
        ]
    )


@imitation(years=TWO_YEARS, file="demo_r_pjangroup_page_spreadsheet.xlsx")
def eurostat_one_sheet_for_each_sex():
    def sheet(word, s, y):
        rows = [
            ["Data extracted on 11/03/2024 14:22:33 from [ESTAT]"],
            ["Dataset: ", "Population on 1 January by age group, sex and NUTS 2 region"],
            ["Last updated: ", "15/02/2024 23:00"],
            [],
            ["Time frequency", "", "Annual"],
            ["Unit of measure", "", "Number"],
            ["Sex", "", word],
            ["Time", "", str(y)],
            [],
        ]
        ages = {"Total": ALL} | {
            spelt(g, "From {} to {} years", "{} years or over", first="Less than 5 years"): g
            for g in FIVES
        }
        rows += [["AGE (Labels)", *(x for label in ages for x in (label, ""))], ["GEO (Labels)"]]
        rows += [
            [a, *(x for g in ages.values() for x in (people(a, s, g, y), "p" * (a == "Birch")))]
            for a in AREAS
        ]
        return [
            *rows,
            [],
            ["Special value"],
            [":", "not available"],
            ["Available flags:"],
            ["p", "provisional"],
        ]

    pages = product(zip(("Total", "Males", "Females"), SEXES, strict=True), TWO_YEARS)
    return workbook(
        {"Summary": [["Population"]]}
        | {f"Sheet {n + 1}": sheet(*x, y) for n, (x, y) in enumerate(pages)}
    )


@imitation(file="nhgis0001_ds258_2020_county.csv")
def nhgis_with_a_row_of_descriptions():
    columns = {"Total": ("fm", ALL)}
    for w, s in (("Male", "m"), ("Female", "f")):
        columns |= {w: (s, ALL)} | {
            f"{w}: {spelt(g, '{} to {} years', '{} years and over', first='Under 5 years')}": (s, g)
            for g in FIVES
        }
    rows = [
        [
            "GISJOIN",
            "YEAR",
            "STATE",
            "STATEA",
            "COUNTY",
            "COUNTYA",
            *(f"U7S{n + 1:03}" for n in range(len(columns))),
        ],
        [
            "GIS Join Match Code",
            "Data File Year",
            "State Name",
            "State Code",
            "County Name",
            "County Code",
            *columns,
        ],
    ]
    return text(
        rows
        + [
            [
                f"G01000{n}0",
                2020,
                "Alabama",
                "01",
                f"{a} County",
                f"00{n}",
                *(people(a, *x) for x in columns.values()),
            ]
            for n, a in enumerate(AREAS)
        ]
    )


@imitation(areas=ONE, names={"Alder": None}, years=TWO_YEARS, file="tab2.xlsx")
def years_heading_pairs_of_rows():
    rows = [
        ["Mid-year population by age group and sex"],
        ["Year", "Sex", "Age group (years)"],
        ["", "", "All ages", *map(spelt, FIVES)],
    ]
    for y, (w, s) in product(TWO_YEARS, zip("TMF", SEXES, strict=True)):
        rows += [
            [f"{y}¹" if w == "T" else "", w, *(people("Alder", s, g, y) for g in [ALL, *FIVES])]
        ]
    return workbook({"2": [*rows, ["¹ Provisional"]]})


@imitation(kind="deaths", areas=ONE, names={"Alder": None}, years=TWO_YEARS, file="33020DO002.xlsx")
def abs_deaths_and_then_rates():
    rows = [
        ["Australian Bureau of Statistics"],
        ["Table 2.1 Deaths and age-specific death rates, 2019 to 2020"],
        ["", "", *TWO_YEARS],
    ]
    for subject in ("DEATHS", "AGE-SPECIFIC DEATH RATES"):
        rows += [[subject]]
        for w, s in (("Males", "m"), ("Females", "f"), ("Persons", "fm")):
            rows += [[w], ["Age group (years)"]]
            rows += [
                [
                    spelt(g, "{}–{}", "{} and over"),
                    *(
                        ["no.", *(deaths("Alder", s, g, y) for y in TWO_YEARS)]
                        if subject == "DEATHS"
                        else ["rate", 3.4, 3.1]
                    ),
                ]
                for g in ABRIDGED
            ]
    return workbook({"Table_2.1": rows})


@imitation(kind="deaths", ages=SINGLES, file="FOD207.csv")
def dst_deaths_without_headings_for_its_stubs():
    rows = [["Døde efter område, køn, alder og tid"], ["Enhed: Antal"], ["", "", "", "2020"]]
    rows += [
        [a, w, spelt(g, "", "{} år og derover", "{} år"), deaths(a, s, g)]
        for a, (w, s), g in product(AREAS, (("Mænd", "m"), ("Kvinder", "f")), SINGLES)
    ]
    return text(rows, ";")


@imitation(kind="deaths", areas=ONE, names={"Alder": None}, file="A0604.xlsx", is_dated=False)
def china_deaths_beside_population_and_rates():
    rows = [
        ["6-4 全国分年龄、性别的死亡人口状况"],
        ["单位：人、‰"],
        ["年 龄", "平均人口", "", "", "死亡人口", "", "", "死亡率"],
        ["", *["合计", "男", "女"] * 3],
    ]
    ages = {"总 计": ALL} | {spelt(g, "{}-{}岁", "{}岁及以上", "{}岁"): g for g in ABRIDGED}
    return workbook(
        {
            "A0604": rows
            + [
                [x, *(f("Alder", s, g) for f in (people, deaths) for s in SEXES), 5.5, 6.1, 4.9]
                for x, g in ages.items()
            ]
        }
    )


@imitation(kind="deaths", years=TWO_YEARS, file="DCIS_DECESSI.csv")
def istat_deaths():
    rows = [
        (a, "morti", w, spelt(g, "{}-{} anni", "{} anni e più", "{} anni"), y, deaths(a, s, g, y))
        for a, (w, s), g, y in product(
            AREAS, (("maschi", "m"), ("femmine", "f")), ABRIDGED, TWO_YEARS
        )
    ]
    return text([("Territorio", "Tipo dato", "Sesso", "Classe di età", "TIME", "Value"), *rows])


@imitation(kind="rates", years=TWO_YEARS, file="1411.csv")
def ine_fertility_by_birth_order():
    rows = [
        (
            f"0{n + 1} {a}",
            order,
            spelt(g, "De {} a {} años"),
            y,
            f"{rate(a, g, y) / share:.6f}".replace(".", ","),
        )
        for (n, a), (order, share), g, y in product(
            enumerate(AREAS), (("Todos", 1), ("Primero", 2), ("Segundo", 3)), MOTHERS, TWO_YEARS
        )
    ]
    return text([("Provincias", "Orden de nacimiento", "Edad", "Periodo", "Total"), *rows], ";")


@imitation(kind="rates", areas=ONE, names={"Alder": None}, years=TWO_YEARS, file="mb060000.csv")
def japan_rates_with_their_total():
    rows = [
        ["母の年齢（５歳階級）別にみた出生率（女性人口千対）"],
        ["母の年齢", "2019年", "2020年"],
        ["合計特殊出生率", 1.36, 1.33],
    ]
    return text(
        rows + [[spelt(g, "{}～{}歳"), *(rate("Alder", g, y) for y in TWO_YEARS)] for g in MOTHERS]
    )


@imitation(kind="rates", areas=ONE, names={"Alder": None}, years=TWO_YEARS, file="table02.xlsx")
def nchs_rates_with_teenagers_in_parts():
    rows = [
        ["Table 2. Birth rates, by age of mother: United States, 2019-2020"],
        ["[Rates are births per 1,000 women in specified age group]"],
        [
            "Year",
            "Total fertility rate",
            "15-19 years",
            "",
            "",
            *(f"{spelt(g)} years" for g in MOTHERS[1:]),
        ],
        ["", "", "Total", "15-17 years", "18-19 years"],
    ]
    return workbook(
        {
            "2": rows
            + [
                [
                    y,
                    1641.0,
                    *(rate("Alder", g, y) for g in [MOTHERS[0], (15, 17), (18, 19), *MOTHERS[1:]]),
                ]
                for y in TWO_YEARS
            ]
        }
    )


@imitation(kind="rates", years=TWO_YEARS, file="08556.csv")
def norway_rates():
    rows = [["region", "alder", *(f"Levendefødte per 1 000 kvinner {y}" for y in TWO_YEARS)]]
    return text(
        rows
        + [
            [f"3{n} {a}", f"{spelt(g)} år", *(rate(a, g, y) for y in TWO_YEARS)]
            for (n, a), g in product(enumerate(AREAS), MOTHERS)
        ],
        ";",
    )
