"""The simulated country in the manner of English-speaking offices, written from memory."""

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


@imitation(areas=WITH_WHOLE, names={WHOLE: "ENGLAND"}, file="ukpopestimates.xlsx")
def ons_mid_year_estimates():
    codes = dict(zip(WITH_WHOLE, ("E92000001", "E06000047", "E06000005", "E06000001"), strict=True))

    def sheet(word, sex):
        return [
            [f"MYE2: {word} by single year of age and sex for England, mid-2020"],
            ["This worksheet contains one table. Freeze panes are turned on."],
            ["To turn off freeze panes select the 'View' ribbon then 'Freeze Panes'"],
            ["Please choose from the links presented in the cells below:"],
            ["This met my needs, please produce it next year"],
            ["Code", "Name", "Geography", "All ages", *map(str, range(90)), "90+"],
            *(
                [
                    codes[a],
                    "ENGLAND" if a == WHOLE else a,
                    "Country" if a == WHOLE else "Unitary Authority",
                    people(a, sex),
                    *(people(a, sex, g) for g in [*SINGLES[:90], (90, 100)]),
                ]
                for a in WITH_WHOLE
            ),
        ]

    sheets = {"Cover sheet": [["Population estimates"], ["Date published: 25 June 2021"]]}
    sheets |= {
        f"MYE2 - {w}": sheet(w, s) for w, s in (("Persons", "fm"), ("Females", "f"), ("Males", "m"))
    }
    median = [["MYE6: Median age of population"], ["Code", "Name", "Mid-2020", "Mid-2019"]]
    sheets["MYE6"] = median + [[codes[a], a, 40.1, 39.8] for a in AREAS]
    return workbook(sheets)


@imitation(file="nomis_2024_03_11_142233.csv")
def nomis_blocks_by_sex():
    rows = []
    for word, sex in (("Total", "fm"), ("Male", "m"), ("Female", "f")):
        rows += [["Population estimates - local authority based by five year age band"]]
        rows += [["ONS Crown Copyright Reserved [from Nomis on 11 March 2024]"], []]
        rows += [["Date       :", "2020"], ["Gender     :", word], []]
        ages = [spelt(g, "Aged {}-{}", "Aged {}+", first="Age 0 - 4") for g in FIVES]
        rows += [
            [
                "local authority: district / unitary (as of April 2023)",
                "mnemonic",
                "All Ages",
                *ages,
            ]
        ]
        rows += [
            [a, f"E0600000{n}", *(people(a, sex, g) for g in [ALL, *FIVES])]
            for n, a in enumerate(AREAS)
        ]
        rows += [[], ["Figures for 2012 to 2020 were revised in November 2023."], []]
    return text(rows)


@imitation(is_dated=False)
def ons_census_custom_table():
    headings = [
        "Lower tier local authorities Code",
        "Lower tier local authorities",
        "Sex (2 categories) Code",
        "Sex (2 categories)",
        "Age (101 categories) Code",
        "Age (101 categories)",
        "Observation",
    ]
    rows = [
        [
            f"E0600000{AREAS.index(a)}",
            a,
            1 + (s == "m"),
            "Male" if s == "m" else "Female",
            g[0],
            spelt(g, "", "Aged {} years and over", "Aged {} years", "Aged under 1 year"),
            people(a, s, g),
        ]
        for a, s, g in product(AREAS, "fm", SINGLES)
    ]
    return text([headings, *rows])


@imitation(areas=WITH_WHOLE, years=TWO_YEARS, names={WHOLE: "Canada"}, file="17100005.csv")
def statcan_full_table():
    headings = "REF_DATE GEO DGUID Gender Age_group UOM UOM_ID SCALAR_FACTOR SCALAR_ID VECTOR"
    headings += " COORDINATE VALUE STATUS SYMBOL TERMINATED DECIMALS"
    ages = {"All ages": ALL} | {spelt(g, "{} to {} years", "{} years and older"): g for g in FIVES}
    ages |= {spelt(g, single="{} years"): g for g in SINGLES[:85]} | {"18 to 64 years": (18, 64)}
    sexes = {"Total - gender": "fm", "Men+": "m", "Women+": "f"}
    rows = []
    for y, a, word in product(TWO_YEARS, WITH_WHOLE, sexes):
        figures = [(x, "Persons", 249, people(a, sexes[word], g, y)) for x, g in ages.items()]
        figures += [("Median age", "Years", 308, 40.9), ("Average age", "Years", 308, 41.4)]
        n, m = WITH_WHOLE.index(a), list(sexes).index(word)
        rows += [
            (
                y,
                "Canada" if a == WHOLE else a,
                f"2021A0002{n}0",
                word,
                label,
                unit,
                code,
                "units",
                0,
                f"v466{n}{m}{i:03}",
                f"{n}.{m}.{i}",
                value,
                "",
                "",
                "",
                0,
            )
            for i, (label, unit, code, value) in enumerate(figures)
        ]
    return text([headings.replace("Age_group", "Age\tgroup").split(" "), *rows]).replace("\t", " ")


@imitation(areas=ONE, years=TWO_YEARS, file="1710000501-eng.csv")
def statcan_as_displayed():
    rows = [["Population estimates on July 1, by age and gender 1 2 3"], ["Frequency: Annual"]]
    rows += [["Table: 17-10-0005-01 (formerly CANSIM 051-0001)"], ["Release date: 2024-02-21"]]
    rows += [["Geography: Canada, Province or territory"], [], ["Geography", "Alder", "", "", ""]]
    rows += [
        ["Gender 4", "Men+", "", "Women+", ""],
        ["Age group 3 5", *TWO_YEARS * 2],
        ["", "Persons", "", "", ""],
    ]
    for label, g in {
        "All ages": ALL,
        **{spelt(g, "{} to {} years", "{} years and older"): g for g in FIVES},
    }.items():
        rows += [[label, *(f"{people('Alder', s, g, y):,}" for s, y in product("mf", TWO_YEARS))]]
    rows += [
        ["", "Years", "", "", ""],
        ["Median age 6", 39.8, 39.9, 41.8, 41.9],
        [],
        ["Footnotes:"],
    ]
    return text([*rows, [1, "Postcensal estimates are based on the 2021 census."], [2, "Final."]])


@imitation(kind="deaths", years=TWO_YEARS, file="13100709.csv")
def statcan_deaths():
    ages = {"Age at time of death, all ages": ALL} | {
        "Age at time of death, "
        + spelt(g, "{} to {} years", "{} years and over", first="under 1 year"): g
        for g in ABRIDGED
    }
    rows = [
        (y, f"{a}, place of residence", label, word, what, unit, "units", value)
        for y, a, (label, g), (word, s) in product(
            TWO_YEARS, AREAS, ages.items(), (("Both sexes", "fm"), ("Males", "m"), ("Females", "f"))
        )
        for what, unit, value in (
            ("Number of deaths", "Number", deaths(a, s, g, y)),
            ("Mortality rate per 1,000 population", "Rate per 1,000 population", 7.1),
        )
    ]
    return text(
        [
            (
                "REF_DATE",
                "GEO",
                "Age at time of death",
                "Sex",
                "Characteristics",
                "UOM",
                "SCALAR_FACTOR",
                "VALUE",
            ),
            *rows,
        ]
    )


@imitation(file="32350DS0003_2020.xlsx")
def abs_regional_cube():
    def sheet(number, word, sex):
        return [
            ["Australian Bureau of Statistics"],
            ["Regional population by age and sex, 2020"],
            ["Released at 11.30am (Canberra time) 27 August 2021"],
            [f"Table {number}. Estimated resident population by age, {word}, 30 June 2020"],
            ["", "", "", "", "Age group (years)"],
            ["", "", "", "", *(spelt(g, "{}–{}", "{} and over") for g in FIVES), f"Total {word}"],
            ["S/T code", "S/T name", "LGA code", "LGA name", *["no."] * (len(FIVES) + 1)],
            *(
                [
                    1,
                    "New South Wales",
                    10050 + 130 * n,
                    a,
                    *(people(a, sex, g) for g in [*FIVES, ALL]),
                ]
                for n, a in enumerate(AREAS)
            ),
            ["© Commonwealth of Australia 2021"],
        ]

    sexes = (("males", "m"), ("females", "f"), ("persons", "fm"))
    sheets = {f"Table {n}": sheet(n, *each) for n, each in enumerate(sexes, start=1)}
    return workbook(
        {"Contents": [["Contents"], [1, "Males"], [2, "Females"], [3, "Persons"]]} | sheets
    )


@imitation(
    names={a: f"LGA1005{n}" for n, a in enumerate(AREAS)}, file="2020Census_G04_AUST_LGA.csv"
)
def abs_data_pack():
    columns = {}
    for g in FIVES:
        for part in [*(SINGLES[g[0] : g[1] + 1] if g[0] < 80 else []), g]:
            label = spelt(part, "{}_{}", "{}_yr_over")
            columns |= {
                f"Age_yr_{label}_{w}": (s, part)
                for w, s in zip("MFP", ("m", "f", "fm"), strict=True)
            }
    columns |= {"Tot_M": ("m", ALL), "Tot_F": ("f", ALL), "Tot_P": ("fm", ALL)}
    rows = [
        [f"LGA1005{n}", *(people(a, *x) for x in columns.values())] for n, a in enumerate(AREAS)
    ]
    return text([["LGA_CODE_2020", *columns], *rows])


@imitation(
    areas=ONE,
    years=TWO_YEARS,
    names={"Alder": None},
    within=10,
    file="DPE403903_20240311_021512_44.csv",
)
def stats_nz_infoshare():
    groups = {spelt(g, "{}-{} Years", "{} Years and Over"): g for g in FIVES} | {
        "Total All Ages": ALL
    }
    blanks = [" "] * (len(groups) - 1)
    rows = [["Estimated Resident Population by Age and Sex (1991+) (Annual-Jun)"]]
    rows += [
        [" ", "As At", *blanks, " ", *blanks],
        [" ", "Male", *blanks, "Female", *blanks],
        [" ", *groups, *groups],
    ]
    rows += [
        [y, *(round(people("Alder", s, g, y), -1) for s in "mf" for g in groups.values())]
        for y in TWO_YEARS
    ]
    return text(
        [
            *rows,
            ["Table information:"],
            ["Units:"],
            ["Number, Magnitude = Units"],
            ["Last updated:"],
            ["17 August 2023 10:45am"],
        ]
    )


@imitation(
    areas=WITH_WHOLE,
    names={WHOLE: "INDIA"},
    is_dated=False,
    file="DDW-0000C-14.xlsx",
)
def india_census_c14():
    rows = [["", "", "", "", "C-14 POPULATION IN FIVE YEAR AGE-GROUP BY RESIDENCE AND SEX"]]
    rows += [
        [
            "Table",
            "State",
            "Distt.",
            "Area Name",
            "Age-group",
            "Total",
            "",
            "",
            "Rural",
            "",
            "",
            "Urban",
        ]
    ]
    rows += [
        ["Name", "Code", "Code", "", "", *["Persons", "Males", "Females"] * 3],
        ["", "", "", "", *range(1, 11)],
    ]
    for n, a in enumerate(WITH_WHOLE):
        for label, g in {
            "All ages": ALL,
            **{spelt(g): g for g in FIVES},
            "Age not stated": (1, 0),
        }.items():
            total = [people(a, s, g) for s in ("fm", "m", "f")]
            rural = [total[1] // 3 + total[2] // 3, total[1] // 3, total[2] // 3]
            name = "INDIA" if a == WHOLE else f"State - {a} ({n:02})"
            rows += [
                [
                    "C4114",
                    f"{n:02}",
                    "000",
                    name,
                    label,
                    *total,
                    *rural,
                    *(t - r for t, r in zip(total, rural, strict=True)),
                ]
            ]
    return workbook({"Sheet1": rows})


@imitation(areas=ONE, years=TWO_YEARS, file="sc-est2023-agesex-01.xlsx")
def census_bureau_indented_table():
    rows = [["table with row headers in column A and column headers in rows 3 through 5"]]
    rows += [
        [
            "Annual Estimates of the Resident Population by Selected Age Groups by Sex "
            "for Alder: July 1, 2019 to July 1, 2020"
        ]
    ]
    rows += [
        ["Age", "Population Estimate (as of July 1)"],
        ["", 2019, "", "", 2020],
        ["", *["Total Population", "Male", "Female"] * 2],
    ]
    ages = [
        ("Total", ALL),
        *(
            (spelt(g, ".{} to {} years", ".{} years and over", first=".Under 5 years"), g)
            for g in FIVES
        ),
    ]
    ages += [
        (".Under 18 years", (0, 17)),
        ("..Under 5 years", (0, 4)),
        ("..5 to 13 years", (5, 13)),
        (".15 to 44 years", (15, 44)),
    ]
    rows += [
        [x, *(people("Alder", s, g, y) for y in TWO_YEARS for s in ("fm", "m", "f"))]
        for x, g in ages
    ]
    rows += [[".Median Age (years)", *[39.2, 37.9, 40.5] * 2], ["Release Date: June 2024"]]
    return workbook({"SC-EST2023-AGESEX-01": rows})


def wonder(headings, rows, *settings):
    lines = [
        "\t".join(f'"{x}"' for x in ("Notes", *headings)),
        *("\t".join(map(str, row)) for row in rows),
    ]
    footer = [
        "---",
        "Dataset: Underlying Cause of Death, 2018-2022, Single Race",
        "Query Parameters:",
        *settings,
        "---",
        "Query Date: Mar 11, 2024 2:22:33 PM",
        "---",
    ]
    return "\n".join([*lines, *(f'"{line}"' for line in footer)])


@imitation(kind="deaths", file="Underlying Cause of Death, 2018-2022, Single Race.txt")
def wonder_with_totals():
    rows = []
    for n, a in enumerate(AREAS):
        area = (f"{a} County, AL", f"0100{2 * n + 1}")
        for word, s in (("Female", "f"), ("Male", "m")):
            rows += [
                (
                    "",
                    *area,
                    word,
                    word[0],
                    spelt(g, "{}-{} years", "{}+ years", first="< 1 year"),
                    spelt(g, first="1"),
                    deaths(a, s, g),
                    people(a, s, g),
                    12.5,
                )
                for g in ABRIDGED
            ]
            rows += [
                (
                    "",
                    *area,
                    word,
                    word[0],
                    "Not Stated",
                    "NS",
                    0,
                    "Not Applicable",
                    "Not Applicable",
                )
            ]
            rows += [("Total", *area, word, word[0], "", "", deaths(a, s), people(a, s), 9.5)]
        rows += [("Total", *area, "", "", "", "", deaths(a), people(a), 9.5)]
    rows += [("Total", *[""] * 6, deaths(WHOLE), people(WHOLE), 9.5)]
    headings = (
        "County",
        "County Code",
        "Sex",
        "Sex Code",
        "Five-Year Age Groups",
        "Five-Year Age Groups Code",
        "Deaths",
        "Population",
        "Crude Rate",
    )
    return wonder(
        headings,
        rows,
        "States: Alabama (01)",
        "Year/Month: 2020",
        "Group By: County; Sex; Five-Year Age Groups",
        "Show Totals: True",
        "Show Zero Values: True",
        "Show Suppressed: True",
    )


@imitation(years=TWO_YEARS, file="UNdata_Export_20240311_142233.csv")
def un_demographic_yearbook():
    ages = [
        ("Total", ALL),
        *((spelt(g, "{} - {}", "{} +"), g) for g in [*SINGLES[:20], (1, 4), *FIVES]),
    ]
    rows = [
        (
            a,
            y,
            part,
            word,
            label,
            "Estimate - de jure",
            "Final figure, complete",
            2022,
            people(a, s, g, y) // share,
            1,
        )
        for a, y, (part, share), (word, s), (label, g) in product(
            AREAS,
            TWO_YEARS,
            (("Total", 1), ("Urban", 2)),
            (("Both Sexes", "fm"), ("Male", "m"), ("Female", "f")),
            ages,
        )
    ]
    headings = (
        "Country or Area",
        "Year",
        "Area",
        "Sex",
        "Age",
        "Record Type",
        "Reliability",
        "Source Year",
        "Value",
        "Value Footnotes",
    )
    return text(
        [headings, *rows, (), ("footnoteSeqID", "Footnote"), (1, "Data refer to 1 January.")]
    )


@imitation(kind="rates", years=TWO_YEARS, file="birthsummary.xlsx", areas=ONE)
def ons_fertility_rates():
    labels = ["Under 20", *(spelt(g, "{} to {}") for g in MOTHERS[1:-1]), "45 and over"]
    rows = [
        ["Table 10: Age-specific fertility rates, 1938 to 2020, Alder"],
        ["Live births per 1,000 women in the age group"],
    ]
    rows += [
        ["Year", "All ages [note 1]", *(f"{x} [note 2]" for x in labels), "Total fertility rate"]
    ]
    rows += [[y, 55.1, *(rate("Alder", g, y) for g in MOTHERS), 1.58] for y in TWO_YEARS[::-1]]
    return workbook({"Cover": [["Births in Alder"]], "Table_10": rows})


@imitation(years=TWO_YEARS, file="PEA04.20240311T140322.csv", within=100)
def cso_pxstat():
    ages = {spelt(g, "{} - {} years", "{} years and over"): g for g in FIVES} | {"All ages": ALL}
    rows = [
        (
            "PEA04",
            "Estimated Population (Persons in April)",
            y,
            y,
            205 + g[0],
            label,
            code,
            word,
            f"IE2{AREAS.index(a)}",
            a,
            "Thousand",
            round(people(a, s, g, y) / 1000, 1),
        )
        for y, (label, g), (code, word, s), a in product(
            TWO_YEARS,
            ages.items(),
            (("-", "Both sexes", "fm"), (1, "Male", "m"), (2, "Female", "f")),
            AREAS,
        )
    ]
    return text(
        [
            (
                "STATISTIC",
                "Statistic Label",
                "TLIST(A1)",
                "Year",
                "C02076V02508",
                "Age Group",
                "C02199V02655",
                "Sex",
                "C02196V02652",
                "Region",
                "UNIT",
                "VALUE",
            ),
            *rows,
        ]
    )
