"""The simulated country in the manner of offices in Asia, Africa and Latin America, from memory."""

from itertools import product

from tests.importing.layouts import text
from tests.importing.offices.census import (
    ABRIDGED,
    ALL,
    AREAS,
    FIVES,
    SINGLES,
    WHOLE,
    deaths,
    imitation,
    people,
    spelt,
    workbook,
)

WITH_WHOLE = (WHOLE, *AREAS)
TWO_YEARS = (2019, 2020)
ONE = ("Alder",)
JAPANESE = {WHOLE: "全国", "Alder": "八女市", "Birch": "男鹿市", "Cedar": "女川町"}
KOREAN = {WHOLE: "전국", "Alder": "남구", "Birch": "여주시", "Cedar": "계양구"}


@imitation(
    areas=WITH_WHOLE,
    names=JAPANESE,
    file="FEH_00200521_240311142233.csv",
)
def e_stat_database():
    rows = [
        ["統計名：", "令和２年国勢調査 人口等基本集計"],
        ["表番号：", "2-3"],
        ["表題：", "男女，年齢（5歳階級），国籍総数か日本人別人口"],
        ["実施年月：", "2020年10月", "-"],
        [],
    ]
    rows += [
        [
            "表章事項 コード",
            "表章事項",
            "国籍 コード",
            "国籍",
            "男女 コード",
            "男女",
            "年齢 コード",
            "年齢",
            "地域 コード",
            "地域",
            "時間軸（年次） コード",
            "時間軸（年次）",
            "unit",
            "value",
            "annotation",
        ]
    ]
    ages = (
        {"総数": ALL}
        | {spelt(g, "{}～{}歳", "{}歳以上"): g for g in FIVES}
        | {"年齢「不詳」": (1, 0), "（再掲）15歳未満": (0, 14)}
    )
    for (k, kind), (m, (word, s)), (i, (label, g)), (n, a) in product(
        enumerate(("国籍総数", "うち日本人")),
        enumerate((("総数", "fm"), ("男", "m"), ("女", "f"))),
        enumerate(ages.items()),
        enumerate(WITH_WHOLE),
    ):
        rows += [
            [
                "2020_01",
                "人口",
                k,
                kind,
                m,
                word,
                f"{i:02}",
                label,
                f"{n * 10101:05}",
                JAPANESE[a],
                2020000000,
                "2020年",
                "人",
                people(a, s, g) * (10 - k) // 10,
                "",
            ]
        ]
    return text(rows)


@imitation(areas=WITH_WHOLE, names=JAPANESE | {WHOLE: "合計"}, file="000701583.xlsx")
def japanese_resident_register():
    rows = [["令和2年1月1日住民基本台帳年齢階級別人口（市区町村別）（総計）"]]
    rows += [
        ["", "", "", "", "総数", *(spelt(g, "{}歳～{}歳", "{}歳以上") for g in FIVES)],
        ["団体コード", "都道府県名", "市区町村名", "性別", *["人"] * (len(FIVES) + 1)],
    ]
    for (n, a), (word, s) in product(
        enumerate(WITH_WHOLE), (("計", "fm"), ("男", "m"), ("女", "f"))
    ):
        who = ["-", "合計", "-"] if a == WHOLE else [f"01202{n}", "北海道", JAPANESE[a]]
        rows += [[*who, word, *(people(a, s, g) for g in [ALL, *FIVES])]]
    return workbook({"年齢別人口": rows})


@imitation(
    areas=WITH_WHOLE,
    years=TWO_YEARS,
    names=KOREAN,
    file="행정구역_5세별_주민등록인구_20240311142233.csv",
)
def kosis():
    sexes = {"총인구수 (명)": "fm", "남자인구수 (명)": "m", "여자인구수 (명)": "f"}
    stub = ["행정구역(시군구)별", "5세별"]
    rows = [[*stub, *(y for y in TWO_YEARS for _ in sexes)], [*stub, *list(sexes) * 2]]
    ages = {"계": ALL} | {spelt(g, "{} - {}세", "{}+"): g for g in FIVES}
    rows += [
        [KOREAN[a], x, *(people(a, s, g, y) for y in TWO_YEARS for s in sexes.values())]
        for a in WITH_WHOLE
        for x, g in ages.items()
    ]
    return text(rows)


@imitation(
    areas=WITH_WHOLE,
    is_dated=False,
    names={WHOLE: "全", "Alder": "京", "Birch": "天", "Cedar": "河"},
    file="A0107.xlsx",
)
def china_census():
    names = dict(zip(WITH_WHOLE, ("全  国", "北  京", "天  津", "河  北"), strict=True))
    ages = {"合    计": ALL} | {spelt(g, "{}-{}岁", "{}岁及以上", "{}岁"): g for g in ABRIDGED}
    rows = [
        ["1-7  各地区分年龄、性别的人口"],
        ["", "", "", "单位：人"],
        ["地  区", *(x for label in ages for x in (label, "", ""))],
        ["", "合计", "男", "女", *["小计", "男", "女"] * len(ABRIDGED)],
    ]
    rows += [
        [names[a], *(people(a, s, g) for g in ages.values() for s in ("fm", "m", "f"))]
        for a in WITH_WHOLE
    ]
    return workbook({"A0107": rows})


@imitation(areas=ONE, names={"Alder": None}, file="table 2-3.xlsx")
def arabic_and_english_yearbook():
    rows = [
        ["السكان حسب فئات العمر والجنس 2020"],
        ["Population by Age Group and Sex, 2020"],
        ["فئات العمر", "ذكور", "إناث", "المجموع", "Age group"],
        ["", "Males", "Females", "Total"],
    ]
    rows += [
        [
            spelt(g, "{1} - {0}", "{} فأكثر"),
            *(people("Alder", s, g) for s in ("m", "f", "fm")),
            spelt(g, "{} - {}"),
        ]
        for g in FIVES
    ]
    return workbook(
        {"2-3": [*rows, ["المجموع", *(people("Alder", s) for s in ("m", "f", "fm")), "Total"]]}
    )


@imitation(
    areas=WITH_WHOLE,
    names={WHOLE: "Estados Unidos Mexicanos"},
    file="cpv2020_b_eum_01_poblacion.xlsx",
)
def inegi_basic_table():
    rows = [
        ["INEGI. Censo de Población y Vivienda 2020. Tabulados del Cuestionario Básico"],
        ["Fecha de elaboración: 25/01/2021"],
        [],
    ]
    rows += [
        [
            "Población total por entidad federativa y grupos quinquenales de edad según sexo",
            "",
            "",
            "",
            "",
            "Población 2",
        ],
        [],
    ]
    rows += [
        [
            "Entidad federativa",
            "Grupos quinquenales de edad",
            "Población total¹",
            "Sexo",
            "",
            "Relación hombres-mujeres",
        ],
        ["", "", "", "Hombres", "Mujeres"],
    ]
    ages = (
        {"Total": ALL}
        | {spelt(g, "{:02}-{:02} años", "{} años y más"): g for g in FIVES}
        | {"No especificado": (1, 0)}
    )
    for n, a in enumerate(WITH_WHOLE):
        rows += [
            [
                f"0{n} {a}" if n else "Estados Unidos Mexicanos",
                x,
                *(people(a, s, g) for s in ("fm", "m", "f")),
                95.23,
            ]
            for x, g in ages.items()
        ]
    return workbook({"Índice": [["Índice"], [1, "Población total"]], "02": rows})


@imitation(file="tabela2093.csv")
def sidra_with_ages_across():
    ages = {"Total": ALL} | {spelt(g, "{} a {} anos", "{} anos ou mais"): g for g in FIVES}
    stub, blanks = ["Cód.", "Município"], [""] * (len(ages) - 1)
    rows = [
        ["Tabela 2093 - População residente por sexo e grupos de idade"],
        ["Variável - População residente (Pessoas)"],
        [*stub, "Ano x Sexo x Grupo de idade"],
        [*stub, 2020],
    ]
    rows += [[*stub, "Homens", *blanks, "Mulheres", *blanks], [*stub, *ages, *ages]]
    rows += [
        [1100015 + 8 * n, f"{a} (RO)", *(people(a, s, g) for s in "mf" for g in ages.values())]
        for n, a in enumerate(AREAS)
    ]
    return text(
        [
            *rows,
            ["Fonte: IBGE - Censo Demográfico"],
            [],
            ["Legenda"],
            ["Símbolo", "Significado"],
            ["-", "Zero absoluto, não resultante de um cálculo ou arredondamento."],
            ["0", "Zero resultante de um cálculo ou arredondamento."],
        ],
        ";",
    )


@imitation(
    kind="deaths",
    areas=WITH_WHOLE,
    names={WHOLE: "Total"},
    sexes=("b",),
    file="A142233189_28_143_208.csv",
    notes=("isn't split by sex",),
)
def datasus_tabnet():
    ages = {spelt(g, "{} a {} anos", "{} anos e mais", first="Menor 1 ano"): g for g in ABRIDGED}
    rows = [
        [" Mortalidade - Brasil"],
        ["Óbitos p/Residênc por Município e Faixa Etária"],
        ["Período:2020"],
        ["Município", *ages, "Idade ignorada", "Total"],
    ]
    rows += [
        [
            "Total" if a == WHOLE else f"11000{n} {a}",
            *(deaths(a, "fm", g) for g in ages.values()),
            "-",
            deaths(a),
        ]
        for n, a in enumerate((*AREAS, WHOLE))
    ]
    return text(
        [*rows, [" Fonte: MS/SVS/CGIAE - Sistema de Informações sobre Mortalidade - SIM"]], ";"
    )


@imitation(file="volume3-table-2.3.xlsx")
def african_census_in_two_panels():
    rows = [["Table 2.3: Distribution of Population by Age, Sex and County, 2020"]]
    for a in AREAS:

        def line(g, a=a):
            return [
                "Total" if g == ALL else spelt(g, "{} - {}"),
                *(people(a, s, g) for s in ("m", "f", "fm")),
            ]

        rows += [[a], ["Age", "Male", "Female", "Total"] * 2]
        rows += [
            [*line(left), *(line(right) if right else [])]
            for left, right in zip([ALL, *FIVES[:9]], [*FIVES[9:], None], strict=True)
        ]
    return workbook({"Sheet1": rows})


@imitation(years=TWO_YEARS, file="DCD-area-sexo-edad-proypoblacion-dep.xlsx")
def dane_projections():
    columns = {
        f"{w}_{spelt(g, last='{} y más')}": (s, g)
        for w, s in (("Hombres", "m"), ("Mujeres", "f"), ("Total", "fm"))
        for g in SINGLES
    }
    columns |= {"Total Hombres": ("m", ALL), "Total Mujeres": ("f", ALL), "Total": ("fm", ALL)}
    rows = [
        ["PROYECCIONES DE POBLACIÓN A NIVEL DEPARTAMENTAL. PERIODO 2019 - 2050"],
        ["DP", "DPNOM", "AÑO", "ÁREA GEOGRÁFICA", *columns],
    ]
    for (n, a), y in product(enumerate(AREAS), TWO_YEARS):
        total = [people(a, *x, y) for x in columns.values()]
        parts = {
            "Cabecera Municipal": [x // 2 for x in total],
            "Centros Poblados y Rural Disperso": [x - x // 2 for x in total],
            "Total": total,
        }
        rows += [[f"0{n + 5}", a, y, part, *counts] for part, counts in parts.items()]
    return workbook({"Departamental": rows})
