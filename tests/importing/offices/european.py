"""The simulated country in the manner of European offices, written from memory."""

from itertools import product

from tests.importing.layouts import text
from tests.importing.offices.census import (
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


@imitation(
    areas=WITH_WHOLE,
    years=TWO_YEARS,
    names={WHOLE: "France métropolitaine"},
    file="estim-pop-dep-sexe-aq-1975-2023.xlsx",
)
def insee_departments():
    ages = [*(spelt(g, "{} à {} ans", "{} ans et plus") for g in FIVES), "Total"]

    def sheet(y):
        def figures(a):
            return [people(a, s, g, y) for s in ("fm", "m", "f") for g in [*FIVES, ALL]]

        return [
            ["Estimation de population au 1er janvier, par département, sexe et âge quinquennal"],
            [f"Année {y}"],
            [
                "Départements",
                "",
                *(x for w in ("Ensemble", "Hommes", "Femmes") for x in (w, *[""] * len(FIVES))),
            ],
            ["", "", *ages * 3],
            *([code, a, *figures(a)] for code, a in zip(("01", "2A", "2B"), AREAS, strict=True)),
            ["France métropolitaine ", "", *figures(WHOLE)],
            ["Source : Insee - Estimations de population (résultats précoces arrêtés fin 2022)."],
        ]

    return workbook(
        {"À savoir": [["Estimation de population"]]} | {str(y): sheet(y) for y in TWO_YEARS}
    )


@imitation(areas=ONE, names={"Alder": None}, file="pop-totale-france.xlsx")
def insee_pyramid_by_year_of_birth():
    rows = [
        ["Population totale par sexe et âge au 1er janvier 2020, France"],
        ["Mis à jour : janvier 2023"],
    ]
    rows += [
        ["Année de naissance", "Âge révolu", "Nombre d'hommes", "Nombre de femmes", "Ensemble"]
    ]
    rows += [
        [
            2019 - g[0] if g[0] < 100 else "1919 ou avant",
            g[0] if g[0] < 100 else "100 ou plus",
            *(people("Alder", s, g) for s in ("m", "f", "fm")),
        ]
        for g in SINGLES
    ]
    rows += [["Population totale", "", *(people("Alder", s) for s in ("m", "f", "fm"))]]
    rows += [
        [x, "", *(people("Alder", s, g) for s in ("m", "f", "fm"))]
        for x, g in (("Moins de 20 ans", (0, 19)), ("De 20 à 64 ans", (20, 64)))
    ]
    return workbook({"2020": rows})


def german(ages):
    start, end = ages
    return (
        "unter 1 Jahr"
        if end == 0
        else f"{start} Jahre und mehr"
        if end == 100
        else f"{start}-Jährige"
        if start == end
        else f"{start} bis unter {end + 1} Jahre"
    )


GENESIS_FOOT = [
    ["__________"],
    ["Ab 2011: Ergebnisse auf Grundlage des Zensus 2011."],
    ["© Statistisches Bundesamt (Destatis), 2024 | Stand: 11.03.2024 / 14:22:33"],
]


@imitation(file="12411-0013.csv", notes=("cp1252",))
def genesis_states_across():
    rows = [
        ["GENESIS-Tabelle: 12411-0013"],
        ["Bevölkerung: Bundesländer, Stichtag, Geschlecht,", "", ""],
        ["Altersjahre"],
        ["Fortschreibung des Bevölkerungsstandes"],
        ["Bevölkerungsstand (Anzahl)"],
    ]
    rows += [
        ["", *(a for a in AREAS for _ in range(3))],
        ["", *["männlich", "weiblich", "Insgesamt"] * 3],
        ["31.12.2020"],
    ]
    rows += [
        [
            "Insgesamt" if g == ALL else german(g),
            *(people(a, s, g) for a in AREAS for s in ("m", "f", "fm")),
        ]
        for g in [*SINGLES[:90], (90, 100), ALL]
    ]
    return text(rows + GENESIS_FOOT, ";").encode("cp1252")


@imitation(file="12411-0018_flat.csv")
def genesis_flat_file():
    headings = ["Statistik_Code", "Statistik_Label", "Zeit_Code", "Zeit_Label", "Zeit"]
    headings += [
        f"{n}_{x}"
        for n in "123"
        for x in ("Merkmal_Code", "Merkmal_Label", "Auspraegung_Code", "Auspraegung_Label")
    ]
    rows = [
        (
            12411,
            "Fortschreibung des Bevölkerungsstandes",
            "STAG",
            "Stichtag",
            "31.12.2020",
            "KREISE",
            "Kreise",
            f"0100{AREAS.index(a) + 1}",
            f"{a}, kreisfreie Stadt",
            "GES",
            "Geschlecht",
            code,
            word,
            "ALTX20",
            "Altersgruppen",
            f"ALT{g[0]:03}B{g[1] + 1:02}",
            german(g),
            people(a, s, g),
        )
        for a, (code, word, s), g in product(
            AREAS, (("GESM", "männlich", "m"), ("GESW", "weiblich", "f")), FIVES
        )
    ]
    return text([[*headings, "BEVSTD__Bevoelkerungsstand__Anzahl"], *rows], ";")


@imitation(
    kind="deaths",
    areas=ONE,
    years=TWO_YEARS,
    names={"Alder": None},
    ages=SINGLES,
    file="12613-0003.csv",
)
def genesis_deaths():
    rows = [
        ["GENESIS-Tabelle: 12613-0003"],
        ["Gestorbene: Deutschland, Jahre, Geschlecht, Altersjahre"],
        ["Statistik der Sterbefälle"],
        ["Gestorbene (Anzahl)"],
        ["", "", *TWO_YEARS],
    ]
    for word, s in (("männlich", "m"), ("weiblich", "f"), ("Insgesamt", "fm")):
        rows += [[word, german(g), *(deaths("Alder", s, g, y) for y in TWO_YEARS)] for g in SINGLES]
        rows += [
            [word, "Alter unbekannt", "-", "-"],
            [word, "Insgesamt", *(deaths("Alder", s, ALL, y) for y in TWO_YEARS)],
        ]
    return text(rows + GENESIS_FOOT, ";")


@imitation(areas=WITH_WHOLE, names={WHOLE: "Total Nacional"}, file="56945.xlsx")
def ine_nested_sections():
    rows = [
        ["Resultados por provincias"],
        ["Población residente por fecha, sexo y edad"],
        ["Unidades: Personas"],
        [],
    ]
    rows += [[" ", "Total", "Hombres", "Mujeres"], [" ", *["1 de enero de 2020"] * 3]]
    for n, a in enumerate(WITH_WHOLE):
        rows += [["Total Nacional" if a == WHOLE else f"0{n} {a}"]]
        ages = {"Todas las edades": ALL} | {
            spelt(g, "De {} a {} años", "{} y más años"): g for g in FIVES
        }
        rows += [
            [f"    {x}", *(people(a, s, g) for s in ("fm", "m", "f"))] for x, g in ages.items()
        ]
    return workbook(
        {
            "tabla-56945": [
                *rows,
                [],
                ["Notas:"],
                ["Fuente: "],
                ["Instituto Nacional de Estadística"],
            ]
        }
    )


@imitation(areas=WITH_WHOLE, names={WHOLE: "Total"}, file="33946.csv")
def ine_hierarchy_in_columns():
    ages = {"Todas las edades": ALL} | {
        spelt(g, "De {} a {} años", "{} y más años"): g for g in FIVES
    }
    rows = [
        (
            word,
            "Total Nacional",
            "" if a == WHOLE else f"0{AREAS.index(a) + 1} {a}",
            label,
            "1 de enero de 2020",
            f"{people(a, s, g):,}".replace(",", "."),
        )
        for (word, s), a, (label, g) in product(
            (("Total", "fm"), ("Hombres", "m"), ("Mujeres", "f")), WITH_WHOLE, ages.items()
        )
    ]
    return text(
        [
            (
                "Sexo",
                "Total Nacional",
                "Provincias",
                "Edad (grupos quinquenales)",
                "Periodo",
                "Total",
            ),
            *rows,
        ],
        ";",
    )


@imitation(file="POSAS_2020_it_Comuni.csv")
def istat_demo():
    kinds = (
        "Celibi",
        "Coniugati",
        "Divorziati",
        "Vedovi",
        "Totale maschi",
        "Nubili",
        "Coniugate",
        "Divorziate",
        "Vedove",
        "Totale femmine",
        "Totale",
    )
    rows = [
        ["Popolazione residente per età, sesso e stato civile al 1° gennaio 2020"],
        ["Codice comune", "Comune", "Età", *kinds],
    ]
    for (n, a), g in product(enumerate(AREAS), [*SINGLES, ALL]):
        m, f = people(a, "m", g), people(a, "f", g)
        rows += [
            [
                f"00100{n + 1}",
                a,
                999 if g == ALL else g[0],
                m - m // 2,
                m // 2,
                0,
                0,
                m,
                f - f // 2,
                f // 2,
                0,
                0,
                f,
                m + f,
            ]
        ]
    return text(rows, ";")


@imitation(years=TWO_YEARS, file="DCIS_POPRES1_11032024142233.csv")
def istat_dot_stat():
    headings = "ITTER107,Territorio,TIPO_DATO15,Tipo di indicatore demografico,SEXISTAT1,Sesso,"
    headings += "ETA1,Età,STATCIV2,Stato civile,TIME,Seleziona periodo,Value,Flag Codes,Flags"
    ages = [(f"Y{g[0]}", f"{g[0]} anni", g) for g in SINGLES[:100]] + [
        ("Y_GE100", "100 anni e più", SINGLES[100]),
        ("TOTAL", "totale", ALL),
    ]
    rows = [
        (
            f"ITC1{AREAS.index(a) + 1}",
            a,
            "JAN",
            "popolazione al 1º gennaio",
            n,
            word,
            code,
            label,
            99,
            "totale",
            y,
            y,
            people(a, s, g, y),
            "",
            "",
        )
        for a, (n, word, s), (code, label, g), y in product(
            AREAS, ((1, "maschi", "m"), (2, "femmine", "f"), (9, "totale", "fm")), ages, TWO_YEARS
        )
    ]
    return text([headings.split(","), *rows])


@imitation(years=TWO_YEARS, file="Bevolking__geslacht__leeftijd__regio_11032024_142233.csv")
def cbs_statline():
    ages = {"Totaal": ALL} | {spelt(g, "", "{} jaar of ouder", "{} jaar"): g for g in SINGLES}
    rows = [
        (
            word,
            label,
            "Totaal burgerlijke staat",
            f"{a} (PV)",
            y,
            people(a, s, g, y),
            people(a, s, g, y) + 0.5,
        )
        for (word, s), (label, g), a, y in product(
            (("Totaal mannen en vrouwen", "fm"), ("Mannen", "m"), ("Vrouwen", "f")),
            ages.items(),
            AREAS,
            TWO_YEARS,
        )
    ]
    headings = (
        "Geslacht",
        "Leeftijd",
        "Burgerlijke staat",
        "Regio's",
        "Perioden",
        "Bevolking op 1 januari (aantal)",
        "Gemiddelde bevolking  (aantal)",
    )
    return text([headings, *rows], ";").replace(".5", ",5")


@imitation(years=TWO_YEARS, file="BE0101N1_20240311-142233.csv", notes=("added up", "cp1252"))
def scb_by_marital_status():
    rows = [
        ["Folkmängden efter region, civilstånd, ålder, kön och år"],
        [],
        ["region", "civilstånd", "ålder", "kön", *TWO_YEARS],
    ]
    for (n, a), status, g, (word, s) in product(
        enumerate(AREAS), ("ogifta", "gifta"), SINGLES, (("män", "m"), ("kvinnor", "f"))
    ):
        counts = [people(a, s, g, y) for y in TWO_YEARS]
        rows += [
            [
                f"011{n} {a}",
                status,
                spelt(g, "", "{}+ år", "{} år"),
                word,
                *(x // 3 if status == "gifta" else x - x // 3 for x in counts),
            ]
        ]
    return text(rows).encode("cp1252")


@imitation(years=TWO_YEARS, file="Personer1.xlsx")
def ssb_merged_stubs():
    rows = [
        ["07459: Befolkning, etter region, kjønn, alder, statistikkvariabel og år"],
        [],
        ["", "", "", "Personer"],
        ["", "", "", *map(str, TWO_YEARS)],
    ]
    for (n, a), (word, s), g in product(enumerate(AREAS), (("Menn", "m"), ("Kvinner", "f")), FIVES):
        first = g == FIVES[0]
        rows += [
            [
                f"K-300{n} {a}" * (first and s == "m"),
                word * first,
                spelt(g, "{}-{} år", "{} år eller eldre"),
                *(people(a, s, g, y) for y in TWO_YEARS),
            ]
        ]
    rows += [
        [],
        ["Siste oppdatering:"],
        ["Personer:"],
        ["20240221 08:00"],
        ["Referansetid:"],
        ["1.1."],
        ["Intern referansekode:"],
        ["07459"],
    ]
    return workbook({"Personer1": rows})


@imitation(areas=WITH_WHOLE, names={WHOLE: "Hele landet"}, file="FOLK1A.csv")
def dst_staircase():
    rows = [
        ["Folketal den 1. i kvartalet efter område, køn, alder og tid"],
        ["Enhed: Antal"],
        [" ", " ", " ", "2020K1"],
    ]
    for a in WITH_WHOLE:
        rows += [["Hele landet" if a == WHOLE else a]]
        for word, s in (("I alt", "fm"), ("Mænd", "m"), ("Kvinder", "f")):
            rows += [[" ", word], [" ", " ", "Alder i alt", people(a, s)]]
            rows += [
                [" ", " ", spelt(g, "{}-{} år", "{} år og derover"), people(a, s, g)] for g in FIVES
            ]
    return text(rows, ";")


@imitation(areas=WITH_WHOLE, names={WHOLE: "KOKO MAA"}, file="001_11re_2023_20240311-142233.csv")
def statfin():
    sexes = {"Yhteensä": "fm", "Miehet": "m", "Naiset": "f"}
    rows = [
        ["Väestö 31.12. muuttujina Alue, Ikä, Sukupuoli, Vuosi ja Tiedot"],
        [],
        ["Alue", "Ikä", *(f"{w} 2020 Väestö 31.12." for w in sexes)],
    ]
    ages = {"Yhteensä": ALL} | {spelt(g, "{} - {}", "{} -"): g for g in FIVES}
    rows += [
        ["KOKO MAA" if a == WHOLE else a, x, *(people(a, s, g) for s in sexes.values())]
        for a in WITH_WHOLE
        for x, g in ages.items()
    ]
    return text(rows, ";")


@imitation(
    areas=ONE,
    names={"Alder": None},
    file="Bul_chislen_nasel-pv_01-01-2020.xlsx",
)
def rosstat_bulletin():
    rows = [["1.1.1. ЧИСЛЕННОСТЬ НАСЕЛЕНИЯ ПО ПОЛУ И ВОЗРАСТУ на 1 января 2020 г."], ["(человек)"]]
    rows += [
        [
            "Возраст (лет)",
            "Все население",
            "",
            "",
            "Городское население",
            "",
            "",
            "Сельское население",
        ],
        ["", *["мужчины и женщины", "мужчины", "женщины"] * 3],
    ]
    ages = [("Всего", ALL)]
    for g in FIVES:
        ages += [(x[0], x) for x in SINGLES[g[0] : g[1] + 1] if g[0] < 85] + [
            (spelt(g, "{} – {}", "{} и старше"), g)
        ]
    ages += [
        ("моложе трудоспособного", (0, 15)),
        ("трудоспособном", (16, 59)),
        ("старше трудоспособного", (60, 100)),
    ]
    for label, g in ages:
        m, f = people("Alder", "m", g), people("Alder", "f", g)
        rows += [
            [
                label,
                m + f,
                m,
                f,
                m // 2 + f // 2,
                m // 2,
                f // 2,
                m + f - m // 2 - f // 2,
                m - m // 2,
                f - f // 2,
            ]
        ]
    return workbook({"1.1.1": rows})


@imitation(
    kind="deaths",
    years=TWO_YEARS,
    ages=SINGLES,
    names={a: f"XA{n}" for n, a in enumerate(AREAS)},
    file="demo_r_magec_linear.csv",
)
def eurostat_deaths():
    ages = {"TOTAL": ALL, "UNK": (1, 0), "Y_LT1": SINGLES[0], "Y_OPEN": SINGLES[100]} | {
        f"Y{g[0]}": g for g in SINGLES[1:100]
    }
    rows = [
        (
            "ESTAT:DEMO_R_MAGEC(1.0)",
            "11/03/24 23:00:00",
            "A",
            "NR",
            sex,
            age,
            f"XA{n}",
            y,
            deaths(a, s, ages[age], y),
            "",
        )
        for (sex, s), age, (n, a), y in product(
            (("F", "f"), ("M", "m"), ("T", "fm")), sorted(ages), enumerate(AREAS), TWO_YEARS
        )
    ]
    return text(
        [
            [
                "DATAFLOW",
                "LAST UPDATE",
                "freq",
                "unit",
                "sex",
                "age",
                "geo",
                "TIME_PERIOD",
                "OBS_VALUE",
                "OBS_FLAG",
            ],
            *rows,
        ]
    )


@imitation(kind="rates", years=TWO_YEARS, file="demo_frate__custom_1022334_linear.csv")
def eurostat_fertility_rates():
    ages = {spelt(g, "From {} to {} years"): g for g in MOTHERS} | {
        spelt(g, single="{} years"): g for g in SINGLES[15:50]
    }
    rows = [
        (
            "ESTAT:DEMO_FRATE(1.0)",
            "11/03/24 23:00:00",
            "Annual",
            label,
            "Age completed",
            "Number",
            a,
            y,
            round(rate(a, g, y) / 1000, 5) if g else 1.7,
            "",
        )
        for (label, g), a, y in product([("Total", None), *ages.items()], AREAS, TWO_YEARS)
    ]
    return text(
        [
            [
                "DATAFLOW",
                "LAST UPDATE",
                "freq",
                "age",
                "agedef",
                "unit",
                "geo",
                "TIME_PERIOD",
                "OBS_VALUE",
                "OBS_FLAG",
            ],
            *rows,
        ]
    )
