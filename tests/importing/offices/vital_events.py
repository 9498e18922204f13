"""Simulated deaths and births in the manner of many offices, written from memory."""

from itertools import product

from tests.importing.layouts import text
from tests.importing.offices.census import (
    ABRIDGED,
    ALL,
    AREAS,
    MOTHERS,
    SINGLES,
    WHOLE,
    births,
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


@imitation(
    kind="deaths", areas=ONE, years=TWO_YEARS, names={"Alder": None}, file="dr2020corrected.xlsx"
)
def ons_deaths_by_sex_in_sections():
    rows = [
        ["Table 2: Deaths by age and sex, numbers, 2019 and 2020 registrations"],
        ["Source: Office for National Statistics"],
        ["Age group", *TWO_YEARS],
    ]
    for word, s in zip(("Persons", "Males", "Females"), SEXES, strict=True):
        rows += [[word], ["All ages", *(deaths("Alder", s, ALL, y) for y in TWO_YEARS)]]
        rows += [
            [
                spelt(g, "{} to {}", "{} and over", first="Under 1"),
                *(deaths("Alder", s, g, y) for y in TWO_YEARS),
            ]
            for g in ABRIDGED
        ]
    return workbook({"Contents": [["Deaths registered"]], "Table 2": rows})


@imitation(kind="deaths", years=TWO_YEARS, file="deathsbyarea.xlsx")
def ons_deaths_with_sex_and_age_across():
    ages = {"All ages": ALL} | {
        spelt(g, "Aged {} to {}", "Aged {} and over", first="Aged under 1"): g for g in ABRIDGED
    }
    sheets = {}
    for y in TWO_YEARS:
        rows = [
            [f"Deaths by area of usual residence, {y}"],
            [
                "Area code",
                "Area name",
                "Geography type",
                *(f"{w}: {x}" for x in ages for w in ("Males", "Females")),
            ],
        ]
        sheets[str(y)] = rows + [
            [
                f"E0600000{n}",
                a,
                "Unitary Authority",
                *(deaths(a, s, g, y) for g in ages.values() for s in "mf"),
            ]
            for n, a in enumerate(AREAS)
        ]
    return workbook(sheets)


@imitation(kind="deaths", years=TWO_YEARS, file="ABS_DEATHS_AGESPECIFIC_REGISTRATIONYEAR_1.0.0.csv")
def abs_data_explorer():
    rows = [
        (
            "ABS:DEATHS_AGESPECIFIC_REGISTRATIONYEAR(1.0.0)",
            what,
            sex,
            f"A{g[0]:02}: {spelt(g, '{} - {}', '{} and over')}",
            f"{n + 1}: {a}",
            "A: Annual",
            y,
            value,
            unit,
            "",
        )
        for (sex, s), g, (n, a), y in product(
            (("1: Males", "m"), ("2: Females", "f"), ("3: Persons", "fm")),
            ABRIDGED,
            enumerate(AREAS),
            TWO_YEARS,
        )
        for what, value, unit in (
            ("4: Deaths", deaths(a, s, g, y), "NUM: Number"),
            ("5: Population", people(a, s, g, y), "PSNS: Persons"),
            ("12: Age-specific death rate", 3.2, "DPT: Deaths per 1,000"),
        )
    ]
    return text(
        [
            (
                "DATAFLOW",
                "MEASURE: Measure",
                "SEX: Sex",
                "AGE: Age",
                "REGION: Region",
                "FREQ: Frequency",
                "TIME_PERIOD: Time Period",
                "OBS_VALUE",
                "UNIT_MEASURE: Unit of Measure",
                "OBS_STATUS: Observation Status",
            ),
            *rows,
        ]
    )


@imitation(
    kind="deaths", areas=ONE, years=TWO_YEARS, names={"Alder": None}, file="FEH_00450011_240311.csv"
)
def e_stat_deaths():
    rows = [
        ["統計名：", "人口動態調査 確定数 死亡"],
        ["表題：", "年次別にみた性・年齢（５歳階級）別死亡数"],
        [],
        ["表章項目", "性別", "年齢(5歳階級)", "時間軸(年次)", "unit", "value"],
    ]
    ages = (
        {"総数": ALL}
        | {spelt(g, "{}～{}歳", "{}歳以上", "{}歳"): g for g in ABRIDGED}
        | {"不詳": (1, 0)}
    )
    rows += [
        ["死亡数", w, x, f"{y}年", "人", deaths("Alder", s, g, y) or "-"]
        for (w, s), (x, g), y in product(
            zip(("総数", "男", "女"), SEXES, strict=True), ages.items(), TWO_YEARS
        )
    ]
    return text(rows)


@imitation(kind="deaths", years=TWO_YEARS, file="시도_성_연령_5세_별_사망자수_20240311.csv")
def kosis_deaths():
    ages = (
        {"계": ALL}
        | {spelt(g, "{} - {}세", "{}세 이상", "{}세"): g for g in ABRIDGED}
        | {"연령미상": (1, 0)}
    )
    rows = [
        ["시도별", "성별", "연령(5세)별", *(y for y in TWO_YEARS for _ in "ab")],
        ["시도별", "성별", "연령(5세)별", *["사망자수 (명)", "사망률 (십만명당)"] * 2],
    ]
    rows += [
        [a, w, x, *(n for y in TWO_YEARS for n in (deaths(a, s, g, y), 55.3))]
        for a, (w, s), (x, g) in product(
            AREAS, zip(("계", "남자", "여자"), SEXES, strict=True), ages.items()
        )
    ]
    return text(rows)


@imitation(kind="deaths", ages=SINGLES, file="6548.csv")
def ine_deaths():
    ages = {"Todas las edades": ALL} | {
        spelt(g, "", "{} y más años", "{} años", "Menos de 1 año"): g for g in SINGLES
    }
    rows = [
        (f"0{n + 1} {a}", w, x, 2020, f"{deaths(a, s, g):,}".replace(",", "."))
        for (n, a), (w, s), (x, g) in product(
            enumerate(AREAS), zip(("Total", "Hombres", "Mujeres"), SEXES, strict=True), ages.items()
        )
    ]
    return text([("Provincia de residencia", "Sexo", "Edad", "Periodo", "Total"), *rows], ";")


@imitation(kind="deaths", ages=SINGLES, years=TWO_YEARS, file="DodaHandelseK.csv")
def scb_deaths():
    rows = [["region", "ålder", "kön", *(f"Döda {y}" for y in TWO_YEARS)]]
    rows += [
        [
            f"0{n + 1} {a} län",
            spelt(g, "", "{}+ år", "{} år"),
            w,
            *(deaths(a, s, g, y) for y in TWO_YEARS),
        ]
        for (n, a), g, (w, s) in product(
            enumerate(AREAS), SINGLES, (("män", "m"), ("kvinnor", "f"))
        )
    ]
    return text(rows)


@imitation(
    kind="deaths",
    areas=ONE,
    years=TWO_YEARS,
    names={"Alder": None},
    file="Overledenen__geslacht__leeftijd.csv",
)
def cbs_deaths():
    ages = {"Totaal leeftijd": ALL, "0 jaar": (0, 0)} | {
        f"{g[0]} jaar of ouder" if g[1] == 100 else f"{g[0]} tot {g[1] + 1} jaar": g
        for g in ABRIDGED[1:]
    }
    rows = [
        (w, x, f"{y}{'*' * (y == 2020)}", deaths("Alder", s, g, y), "8,5")
        for (w, s), (x, g), y in product(
            zip(("Totaal mannen en vrouwen", "Mannen", "Vrouwen"), SEXES, strict=True),
            ages.items(),
            TWO_YEARS,
        )
    ]
    return text(
        [
            (
                "Geslacht",
                "Leeftijd (op 31 december)",
                "Perioden",
                "Overledenen (aantal)",
                "Overledenen, relatief (per 1 000 inwoners)",
            ),
            *rows,
        ],
        ";",
    )


@imitation(kind="deaths", areas=ONE, years=TWO_YEARS, names={"Alder": None}, file="Deaths_5x1.txt")
def hmd_deaths():
    lines = [
        "Alder, Deaths (period 5x1), \tLast modified: 03 Jun 2022;  Methods Protocol: v6 (2017)",
        "",
        "  Year          Age             Female            Male           Total",
    ]
    lines += [
        f"  {y}  {spelt(g):>11}"
        + "".join(f"{deaths('Alder', s, g, y):17.2f}" for s in ("f", "m", "fm"))
        for y, g in product(TWO_YEARS, ABRIDGED)
    ]
    return "\n".join(lines)


@imitation(kind="deaths", areas=ONE, names={"Alder": None}, ages=SINGLES, file="ALDdeath.txt")
def hmd_input_by_lexis_triangle():
    rows = []
    for s, g in product("fm", SINGLES):
        whole = deaths("Alder", s, g)
        parts = {"RR": whole} if g[0] >= 99 else {"TL": whole - whole // 3, "TU": whole // 3}
        rows += [
            ("ALD", 1, 2020, 2020, 1, s, g[0], "+" if g[0] == 100 else 1, shape, 32, "O", n, ".", 1)
            for shape, n in parts.items()
        ]
    return text(
        [
            (
                "PopName",
                "Area",
                "Year",
                "YearReg",
                "YearInterval",
                "Sex",
                "Age",
                "AgeInterval",
                "Lexis",
                "RefCode",
                "Access",
                "Deaths",
                "NoteCode1",
                "LDB",
            ),
            *rows,
        ]
    )


@imitation(kind="deaths", years=TWO_YEARS, file="WHOMortalityDatabase_Deaths_sex_age.csv")
def who_mortality_portal():
    ages = {"Age_all": ("[All]", ALL), "Age_unknown": ("[Unknown]", (1, 0))} | {
        f"Age{spelt(g, '{:02}_{:02}', '{}_over', '{:02}')}": (f"[{spelt(g)}]", g) for g in ABRIDGED
    }
    rows = [["Export date: 3/11/2024 2:22:33 PM"], ["Source: WHO Mortality Database"], []]
    rows += [
        [
            "Region Code",
            "Region Name",
            "Country Code",
            "Country Name",
            "Year",
            "Sex",
            "Age group code",
            "Age Group",
            "Number",
            "Percentage of cause-specific deaths out of total deaths",
            "Death rate per 100 000 population",
        ]
    ]
    rows += [
        [
            "EU",
            "Europe",
            a[:3].upper(),
            a,
            y,
            w,
            code,
            x,
            f"{deaths(a, s, g, y)}.00000000",
            "100.00000000",
            "523.11220000",
        ]
        for a, y, (w, s), (code, (x, g)) in product(
            AREAS, TWO_YEARS, zip(("All", "Male", "Female"), SEXES, strict=True), ages.items()
        )
    ]
    return text(rows)


@imitation(kind="deaths", areas=ONE, names={"Alder": None}, file="defunciones2020.xlsx")
def latin_american_deaths_with_infant_detail():
    def line(label, g, share=1):
        counts = [deaths("Alder", s, g) // share for s in "mf"]
        return [label, sum(counts), *counts, "-"]

    rows = [
        ["CUADRO 3.1: DEFUNCIONES POR SEXO, SEGÚN GRUPOS DE EDAD. AÑO 2020"],
        ["GRUPOS DE EDAD", "SEXO"],
        ["", "Total", "Hombres", "Mujeres", "Indeterminado"],
        line("TOTAL", ALL),
    ]
    rows += [
        line("Menores de 1 año", (0, 0)),
        line("Menos de 28 días", (0, 0), 2),
        line("28 días a 11 meses", (0, 0), 2),
    ]
    rows += [line(spelt(g, "{} a {}", "{} y más"), g) for g in ABRIDGED[1:]]
    return workbook(
        {
            "3.1": [
                *rows,
                ["Edad ignorada", *"----"],
                ["FUENTE: Estadísticas vitales, publicadas en 2022."],
            ]
        }
    )


@imitation(kind="deaths", areas=ONE, years=TWO_YEARS, names={"Alder": None}, file="T73.xlsx")
def insee_deaths_on_a_sheet_for_each_sex():
    def sheet(word, s):
        rows = [
            ["TABLEAU 73 - RÉPARTITION DES DÉCÈS PAR GROUPE D'ÂGES"],
            [word],
            ["Année", "Tous âges", "Âge en années révolues"],
            [
                "",
                "",
                *(
                    spelt(g, "{} à {} ans", "{} ans ou plus", first="Moins d'un an")
                    for g in ABRIDGED
                ),
            ],
        ]
        return rows + [
            [f"{y} (p)" if y == 2020 else y, *(deaths("Alder", s, g, y) for g in [ALL, *ABRIDGED])]
            for y in TWO_YEARS
        ]

    return workbook(
        {w: sheet(w, s) for w, s in zip(("Ensemble", "Hommes", "Femmes"), SEXES, strict=True)}
    )


@imitation(kind="deaths", years=TWO_YEARS, file="IHME-GBD_2021_DATA-1a2b3c4d-1.csv")
def burden_of_disease():
    rows = [
        (
            1,
            "Deaths",
            60 + n,
            a,
            1 + (s == "f"),
            w,
            5 + i,
            spelt(g, "{}-{} years", "{}+ years", first="<1 year"),
            294,
            "All causes",
            m,
            metric,
            y,
            value,
            value * 1.2,
            value * 0.8,
        )
        for (n, a), (w, s), (i, g), y in product(
            enumerate(AREAS), (("Male", "m"), ("Female", "f")), enumerate(ABRIDGED), TWO_YEARS
        )
        for m, metric, value in ((1, "Number", deaths(a, s, g, y)), (3, "Rate", 523.5))
    ]
    keys = [
        f"{x}_{y}"
        for x in ("measure", "location", "sex", "age", "cause", "metric")
        for y in ("id", "name")
    ]
    return text([[*keys, "year", "val", "upper", "lower"], *rows])


@imitation(kind="deaths", areas=ONE, names={"Alder": None}, file="demo24.xlsx")
def rosstat_deaths():
    rows = [
        ["Умершие по полу и возрасту в 2020 году"],
        ["Возраст, лет", "Человек", "", "", "На 1000 человек населения"],
        ["", *["Оба пола", "Мужчины", "Женщины"] * 2],
        ["Всего", *(deaths("Alder", s) for s in SEXES), 14.6, 15.7, 13.6],
        ["в том числе в возрасте, лет:"],
    ]
    rows += [
        [
            spelt(g, "{}-{}", "{} и более", first="до 1 года"),
            *(deaths("Alder", s, g) for s in SEXES),
            4.5,
            5.1,
            3.9,
        ]
        for g in ABRIDGED
    ]
    return workbook({"Лист1": rows})


@imitation(kind="rates", years=TWO_YEARS, file="13100418.csv")
def statcan_fertility_rates():
    figures = [
        ("Crude birth rate per 1,000 population", None),
        *((f"Age-specific fertility rate, females {g[0]} to {g[1]} years", g) for g in MOTHERS),
        ("Total fertility rate per 1,000 females", None),
    ]
    rows = [
        (
            y,
            f"{a}, place of residence of mother",
            f"2016A0002{n}",
            x,
            "Rate per 1,000 females",
            "units",
            f"v{n}{i}",
            rate(a, g, y) if g else 1470.2,
        )
        for y, (n, a), (i, (x, g)) in product(TWO_YEARS, enumerate(AREAS), enumerate(figures))
    ]
    return text(
        [
            (
                "REF_DATE",
                "GEO",
                "DGUID",
                "Characteristics",
                "UOM",
                "SCALAR_FACTOR",
                "VECTOR",
                "VALUE",
            ),
            *rows,
        ]
    )


@imitation(kind="rates", areas=ONE, years=TWO_YEARS, names={"Alder": None}, file="12612-0008.csv")
def genesis_births_per_1000_women():
    rows = [
        ["Lebendgeborene je 1000 Frauen: Deutschland, Jahre, Alter"],
        ["Statistik der Geburten"],
        ["Lebendgeborene je 1000 Frauen (Anzahl)"],
        ["", *TWO_YEARS],
    ]
    rows += [
        [f"{g[0]}-Jährige", *(str(rate("Alder", g, y)).replace(".", ",") for y in TWO_YEARS)]
        for g in SINGLES[15:50]
    ]
    return text([*rows, ["© Statistisches Bundesamt (Destatis), 2024"]], ";")


@imitation(
    kind="rates", areas=ONE, years=TWO_YEARS, names={"Alder": None}, file="fecondite-age.xlsx"
)
def insee_rates_per_10000():
    rows = [
        ["Taux de fécondité par groupe d'âges"],
        ["Nombre de naissances pour 10 000 femmes"],
        [
            "Année",
            *(spelt(g, "{}-{} ans") for g in MOTHERS),
            "Indicateur conjoncturel de fécondité",
            "Âge moyen des mères",
        ],
    ]
    return workbook(
        {
            "Figure 2": rows
            + [
                [y, *(round(10 * rate("Alder", g, y)) for g in MOTHERS), 182.1, 30.8]
                for y in TWO_YEARS
            ]
        }
    )


@imitation(kind="rates", years=TWO_YEARS, file="시도_합계출산율_모의_연령별_출산율.csv")
def kosis_fertility_rates():
    columns = [
        "합계출산율",
        *(
            f"모의 연령별출산율:{g[0]}-{g[1]}세" if g[0] == 15 else f"{g[0]}-{g[1]}세"
            for g in MOTHERS
        ),
    ]
    rows = [["시도별", *(y for y in TWO_YEARS for _ in columns)], ["시도별", *columns * 2]]
    return text(
        rows
        + [
            [a, *(x for y in TWO_YEARS for x in (0.837, *(rate(a, g, y) for g in MOTHERS)))]
            for a in AREAS
        ]
    )


@imitation(kind="rates", file="srs-statement-19.xlsx", is_dated=True)
def india_sample_registration():
    rows = [
        ["Statement 19: Age specific fertility rates, India and bigger States, 2020"],
        ["India and bigger States/UTs", "Age group"],
        ["", *map(spelt, MOTHERS), "TFR"],
        [f"({n})" for n in range(1, 10)],
    ]
    return workbook({"Sheet1": rows + [[a, *(rate(a, g) for g in MOTHERS), 2.0] for a in AREAS]})


@imitation(kind="rates", years=TWO_YEARS, file="statcompiler.csv", is_dated=True)
def dhs_statcompiler():
    rows = [
        (
            "Country",
            "Survey",
            *(f"Age specific fertility rate: {spelt(g)}" for g in MOTHERS),
            "Total fertility rate 15-49",
            "General fertility rate",
        )
    ]
    return text(
        rows
        + [
            (a, f"{y} DHS", *(rate(a, g, y) for g in MOTHERS), 3.4, 122)
            for a, y in product(AREAS, TWO_YEARS)
        ]
    )


@imitation(kind="rates", file="census-fertility.xlsx")
def census_table_of_women_and_births():
    rows = [
        ["Table F1. Women aged 15-49 and births in the last 12 months, 2020"],
        [
            "District",
            "Age group",
            "Number of women",
            "Children ever born",
            "Births in last 12 months",
        ],
    ]
    for a in AREAS:
        rows += [
            [
                a * (g == MOTHERS[0]),
                spelt(g),
                people(a, "f", g),
                3 * people(a, "f", g),
                births(a, g),
            ]
            for g in MOTHERS
        ]
        rows += [["", "Total", people(a, "f", (15, 49)), 3 * people(a, "f", (15, 49)), births(a)]]
    return workbook({"F1": rows})
