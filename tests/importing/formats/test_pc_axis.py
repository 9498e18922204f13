import gzip

import pytest

from tests.importing.checks import assert_has, notes, records
from tests.importing.formats.writers import AGES, CELLS, ROW, keyed, pc_axis, quoted, spaced
from tests.importing.layouts import AREAS, YEARS, populations
from tests.importing.test_layouts import zipped

RIGHT = populations(years=YEARS, coded=True)


def with_a_breakdown(levels, shares, eliminated):
    changes = {
        "STUB": '"siviilisääty","region","sex"',
        'VALUES("siviilisääty")': quoted(levels),
        'ELIMINATION("siviilisääty")': eliminated,
    }
    return pc_axis(spaced([share(cell) for share in shares for cell in CELLS]), **changes)


PARTS = (lambda n: n // 3, lambda n: n - n // 3)
IN_TWO_LANGUAGES = {
    "LANGUAGES": '"lv","en"',
    "STUB": '"teritorija","dzimums"',
    "HEADING": '"vecums","year"',
    'VALUES("teritorija")': quoted("ABC"),
    'CODES("teritorija")': quoted(AREAS),
    'VALUES("dzimums")': '"Vīrieši","Sievietes"',
    'VALUES("vecums")': quoted(f"{age} gadi" for age in AGES),
    "STUB[en]": '"Territorial unit","Sex"',
    "HEADING[en]": '"Age (years)","Time"',
    'MAP("teritorija")': '"LV"',
    'VALUES[en]("Territorial unit")': quoted(AREAS.values()),
    'VALUES[en]("Sex")': '"Males","Females"',
    'VALUES[en]("Age (years)")': quoted(AGES),
}
FORMS = {
    "plain": pc_axis(),
    "Windows": pc_axis().replace("\n", "\r\n").encode("cp1252") + b"\x1a",
    "DOS": pc_axis(CHARSET=None).encode("cp850"),
    "UTF-16": pc_axis().encode("utf-16"),
    "a code page that is no longer true": pc_axis(CODEPAGE='"iso-8859-1"').encode("utf-8-sig"),
    "one line": pc_axis().replace("\n", " "),
    "commas, tabs and semicolons": pc_axis(";\n".join(f"{n},\t" for n in CELLS)),
    "no last semicolon": pc_axis().removesuffix(";\n"),
    "no codes": pc_axis(**{'CODES("region")': None}),
    "serial numbers as codes": pc_axis(**{'CODES("region")': quoted("012")}),
    "periods only in TIMEVAL": pc_axis(**{'VALUES("year")': None}),
    "keys": keyed(),
    "two languages": pc_axis(**IN_TWO_LANGUAGES),
    "in thousands": pc_axis(spaced([n / 1000 for n in CELLS]), UNITS='"1000"'),
    "a total by name": with_a_breakdown("XYZ", (PARTS[0], int, lambda _: 7), '"Y"'),
    "a total that only the numbers show": with_a_breakdown("XYZ", (*PARTS, int), "YES"),
    "levels to add up": with_a_breakdown("XY", PARTS, "YES"),
    "gzipped": gzip.compress(pc_axis().encode()),
    "zipped": zipped({"a.px": pc_axis()}),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_counts(read, form):
    assert_has(read(FORMS[form], name="table.px"), RIGHT)


def test_a_spanish_file_without_codes_or_a_year(read):
    content = (
        'CHARSET="ANSI";\nDECIMALS=0;\nMATRIX="t1";\nSUBJECT-AREA="Población";\n'
        'TITLE="Habitantes por municipio, sexo y edad";\nCONTENTS="Habitantes";\n'
        'UNITS="personas";\nSTUB="municipio","sexo";\nHEADING="edad";\n'
        'VALUES("municipio")="01 Alder";\nVALUES("sexo")="Hombres","Mujeres";\n'
        f'VALUES("edad")={quoted(AGES[:10])};\nDATA=\n'
        "510 500 415 405 395 385 375 365 355 345\n490 480 400 410 420 430 440 450 460 470;\n"
    )
    expected = [("01", "Alder", "", [1000, *range(410, 480, 10)])]
    assert_has(read(content.encode("cp1252")), expected)


def test_the_stated_code_page_is_used(read):
    names = {'VALUES("region")': '"Rīga","Ķekava","Šķaune"', "CODEPAGE": '"windows-1257"'}
    reading = read(pc_axis(**names).encode("cp1257"))
    assert {row["name"] for row in records(reading)} == {"Rīga", "Ķekava", "Šķaune"}
    assert "accents" not in notes(reading)


@pytest.mark.parametrize(
    ("sign", "expected"), [('".."', ""), ('"......"', ""), (".", ""), ('"-"', "0")]
)
def test_dots_are_missing_and_a_dash_is_nil(read, sign, expected):
    cells = list(CELLS)
    cells[ROW + 3 * len(YEARS)] = sign
    assert records(read(pc_axis(spaced(cells))))[0]["women_15_19"] == expected


@pytest.mark.parametrize(("total", "expected"), [(int, "0"), (lambda n: n + 1, "")])
def test_dots_are_zero_only_where_the_total_is_reached_without_them(read, total, expected):
    content = with_a_breakdown("XYZ", (int, lambda _: '".."', total), '"Z"')
    first = records(read(content, groups={"siviilisääty": "Y"}))[0]
    assert first["women_15_19"] == expected


def test_rows_that_keys_leave_out_are_zero(read):
    reading = read(keyed(skipped=[1]))
    assert records(reading)[0]["women_15_19"] == "0"
    assert "zeros" in notes(reading)


def test_levels_that_may_be_added_up_can_be_kept_apart(read):
    reading = read(FORMS["levels to add up"], groups={"siviilisääty": "each"})
    assert len(records(reading)) == 2 * len(RIGHT)


def test_deaths_and_population_are_told_apart_by_their_contents_each_with_its_unit(read):
    changes = {
        "TITLE": '"Table 7"',
        "CONTENTS": None,
        "STUB": '"tiedot","region","sex"',
        "CONTVARIABLE": '"tiedot"',
        'VALUES("tiedot")': '"Deaths","Mean population"',
        'UNITS("Deaths")': '"persons"',
        'UNITS("Mean population")': '"thousands"',
    }
    first = records(read(pc_axis(spaced(2 * CELLS), **changes), "deaths"))[0]
    assert float(first["population"]) == 1000 * float(first["deaths"])


def test_deaths_counted_in_persons_are_not_the_population(read):
    first = records(read(pc_axis(TITLE='"Table 7"', CONTENTS=None), "deaths"))[0]
    assert first["deaths"]
    assert not first["population"]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (pc_axis(spaced(CELLS[1:])), "call for 216 numbers, but its DATA has 215"),
        (pc_axis(spaced([*CELLS, 1])), "has more"),
        (pc_axis(spaced([f"{n},5" for n in CELLS])), "has more"),
        (pc_axis()[:-4], "cut short"),
        (pc_axis()[:300], "cut short at line 13"),
        (pc_axis(spaced(["12x", *CELLS[1:]])), "“12x” at line 22 is no number"),
        (pc_axis(**{'VALUES("sex")': None}), "no VALUES for “sex”"),
        (pc_axis(**{'CODES("sex")': '"1"'}), "2 VALUES but 1 CODES"),
        (keyed().replace('"03","women"', '"04","women"'), "“04” at line 24 should be one of"),
        (keyed().replace('"03","women"', '"03","men"'), "has come before"),
        (keyed().removesuffix(";\n"), "cut short"),
        (pc_axis(STUB=quoted(8 * ["age"])), "more than 10,000,000 numbers"),
    ],
    ids=lambda value: value if len(value) < 60 else "",
)
def test_a_damaged_file_is_refused(read, content, message):
    assert message in str(read(content).problem)
