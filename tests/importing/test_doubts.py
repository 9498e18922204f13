"""Files that invite a silent misreading: each must be read rightly, or asked about."""

import gzip
import random

import openpyxl
import pytest

from tests.importing.checks import assert_reads_as, notes
from tests.importing.layouts import GROUPS, LAYOUTS, answer, people, spelt, text
from tests.importing.test_layouts import workbook, zipped
from tests.support import HEADER
from tfrdesk.importing.grids import limits

RIGHT = [str(number) for number in answer("01", 2020)]


def pyramid(headings=("Age", "Male", "Female"), cell=lambda n: n, **changed):
    """One area. ``changed`` replaces the women of a group, as in ``age15="x"``."""
    body = [
        (
            spelt(g),
            cell(people(sex="m", ages=g)),
            changed.get(f"age{g[0]}", cell(people(sex="f", ages=g))),
        )
        for g in GROUPS
    ]
    return [headings, *body]


def counts_of(reading):
    (row,) = reading.require_sheet().rows
    return list(row[3:11])


@pytest.mark.parametrize(
    "mark", ["", ":", "..", "X", "Suppressed", "<10", "-", "n/a", "-666666666", "12o"]
)
def test_a_missing_count_is_blank_and_never_zero(read, mark):
    reading = read(text(pyramid(age20=mark)))
    assert counts_of(reading) == [*RIGHT[:2], "", *RIGHT[3:]]
    assert "blank, not zero" in notes(reading)


def test_an_unreadable_cell_is_named(read):
    assert "“12o” at line 6, column C" in notes(read(text(pyramid(age20="12o"))))


def test_a_dash_is_zero_if_the_file_or_the_user_says_so(read):
    content = text(pyramid(age20="-"))
    assert counts_of(read(content + "- = nichts vorhanden\n"))[2] == "0"
    assert counts_of(read(content, dashes="zero"))[2] == "0"


def test_an_absent_row_is_zero_only_on_request(read):
    content = "".join(
        line
        for line in LAYOUTS["plain_long"][0]().splitlines(True)
        if "2020,F,17," not in line or line[1] != "1"
    )
    choices = {"areas": ["01"], "periods": ["2020"]}
    assert counts_of(read(content, **choices))[1] == ""
    assert counts_of(read(content, absent="zero", **choices))[1] == str(
        int(RIGHT[1]) - people(sex="f", ages=(17, 17))
    )


def test_an_ambiguous_number_is_asked_about_unless_the_file_settles_it(read):
    content = text(pyramid(cell=lambda n: n // 10, age15="1.286"), ";")
    assert "“1.286” at line 5, column C" in str(read(content).problem)
    assert "--decimal" in str(read(content).problem)
    assert counts_of(read(content, decimal="comma"))[1] == "1286"
    assert counts_of(read(content, decimal="point"))[1] == "1.286"
    assert counts_of(read(content + "Total;1.234.567;2.345.678\n"))[1] == "1286"
    assert counts_of(read(content + "Total;12.5;13.5\n"))[1] == "1.286"


def test_a_number_in_a_workbook_is_never_ambiguous(read):
    assert counts_of(read(workbook({"A": pyramid(age15=1.286)})))[1] == "1.286"


@pytest.mark.parametrize(
    "title",
    [
        "Population (thousands)",
        "Población en miles",
        "En milliers",
        "Bevölkerung in 1 000",
        "(Mil pessoas)",
    ],
)
def test_counts_that_say_they_are_in_thousands_are_multiplied_out(read, title):
    rows = pyramid(cell=lambda n: round(n / 1000, 1))
    assert counts_of(read(text([[title], *rows])))[1] == "3000"


def test_counts_that_only_look_like_thousands_are_asked_about(read):
    content = text([*pyramid(cell=lambda n: n / 1000), ("Total", 1234.567, 1234.567)])
    assert "--unit thousands" in str(read(content).problem)
    assert counts_of(read(content, unit="thousands")) == RIGHT


def test_a_place_called_thousand_is_no_unit(read):
    rows = [("City", *pyramid()[0]), *(("Thousand Oaks", *row) for row in pyramid()[1:])]
    assert counts_of(read(text([["Population of Thousand Oaks"], *rows]))) == RIGHT


def test_labels_in_another_language_can_be_explained(read):
    content = text(pyramid(("Kor", "Férfiak", "Nők")))
    assert "--read-as" in str(read(content).problem)
    assert counts_of(read(content, read_as={"Férfiak": "male", "Nők": "female"})) == RIGHT


def test_a_total_of_something_else_is_not_taken_for_the_children(read):
    rows = [
        ("Age", "Male", "Female", "Total households"),
        *((*row, 99_999) for row in pyramid()[1:]),
    ]
    assert counts_of(read(text(rows))) == RIGHT


def test_namesakes_stay_apart_even_with_a_row_absent(read):
    rows = [
        ("Springfield", spelt(g), *(people(c, 2020, s, g) for s in "mf"))
        for c in ("01", "02")
        for g in GROUPS
    ]
    del rows[4]
    content = text([("Town", "Age", "Male", "Female"), *rows])
    assert "line 2 (Springfield) come again at line 19" in str(read(content).problem)
    assert len(read(content, repeats="first").require_sheet().rows) == 1
    first, second = read(content, repeats="namesakes").require_sheet().rows
    assert (first[1], first[3:6]) == ("Springfield", (*RIGHT[:2], ""))
    assert (second[1], second[3:11]) == ("Springfield (2)", tuple(map(str, answer("02", 2020))))


def test_a_breakdown_in_codes_is_asked_about(read):
    rows = [(race, *row) for race in (0, 1, 2) for row in pyramid(cell=lambda n: n)[1:]]
    content = text([("RACE", "Age", "Male", "Female"), *rows])
    assert '--group "RACE=' in str(read(content).problem)
    assert counts_of(read(content, groups={"race": "0"})) == RIGHT
    assert counts_of(read(content, groups={"race": "sum"})) == [str(3 * int(n)) for n in RIGHT]
    assert len(read(content, groups={"race": "each"}).sheet.rows) == 3


@pytest.mark.parametrize(
    "change",
    [
        lambda content: content.replace("Total", "Összesen"),
        lambda content: content.replace("Total", "TOTAL", 1),
        lambda content: content.replace(",2020,", ',"2,020",').replace(",2010,", ",2010.0,"),
        lambda content: content.replace("Female", "Ｆｅｍａｌｅ", 1).replace(
            "15 - 19", "１５ - 19"
        ),
    ],
    ids=["a total in another language", "mixed case", "years as quantities", "full width"],
)
def test_odd_spellings_count_nobody_twice(read, change):
    name = "urban_and_rural_with_their_total"
    assert_reads_as(read(change(LAYOUTS[name][0]())), name)


def test_one_bad_byte_in_utf_8_is_named(read):
    content = LAYOUTS["plain_long"][0]().encode().replace(b"2020,M,3,", b"2020,M,3\xe9,", 1)
    assert "Line 305 isn't valid utf-8" in str(read(content).problem)


def test_variants_of_a_projection_are_never_added_up(read):
    rows = [
        ("Utopia", variant, *row)
        for variant in ("High", "Medium", "Low")
        for row in pyramid(cell=lambda n, v=variant: n + 9 * (v != "Medium"))[1:]
    ]
    assert counts_of(read(text([("Location", "Variant", "Age", "Male", "Female"), *rows]))) == RIGHT


def test_a_column_can_be_given_another_role(read):
    rows = [(*row, 5) for row in pyramid(("Age", "Male", "Female"))]
    rows[0] = ("Age", "Male", "Female", "Female")
    assert "column C come again at column D" in str(read(text(rows)).problem)
    assert counts_of(read(text(rows), columns={"D": "ignore"})) == RIGHT


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "empty"),
        (b"%PDF-1.4", "isn't a table"),
        (b"<html><body>Sign in</body></html>", "web page"),
        (b"PK\x03\x04 broken", "damaged"),
        (b"\xd0\xcf\x11\xe0" + bytes(600), "damaged"),
        (gzip.compress(b"a,b\n" * 999)[:-9], "damaged"),
        (zipped({"a.pdf": "x"}), "no CSV"),
        (text(pyramid(("Age", "Total", "Urban"))), "no counts of women"),
        (text(row[::2] for row in pyramid()), "females only"),
        (text(pyramid(("Age", "Male %", "Female %"))), "percentages"),
        (
            text(pyramid()).replace("15-19", "15-24").replace("20-24,", "Other,"),
            "15-19 can't be made up",
        ),
        (text(pyramid(age20=1286)).replace("1286", "1,286"), "Line 6 has 4 cells"),
        (text(pyramid()).replace("20-24", '"20-24'), "Line 6 opens a quotation mark"),
        (
            HEADER.replace("women_20_24", "men") + "\n" + "1," * 11 + "0.01",
            "lacks these columns: women_20_24",
        ),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 40 else "",
)
def test_a_file_that_cannot_be_used_says_why(read, content, message):
    assert message in str(read(content).problem)


@pytest.mark.parametrize(
    ("limit", "content", "message"),
    [
        ("BYTES", gzip.compress(bytes(10**6)), "once unpacked"),
        ("BYTES", zipped({"a.csv": bytes(10**6)}), "once unpacked"),
        ("LINE_BYTES", "a,b\n" + "0" * 20_000, "a line of more than 5,000"),
        ("ROWS", "1,2\n" * 6000, "5,000 rows"),
        ("COLUMNS", "1," * 6000, "5,000 columns"),
        ("CELLS", "1,2,3\n" * 2000, "5,000 cells"),
    ],
    ids=lambda value: value if len(value) < 20 else "",
)
def test_a_file_past_a_limit_is_refused(read, monkeypatch, limit, content, message):
    monkeypatch.setattr(limits, limit, 5000)
    assert message in str(read(content).problem)


@pytest.mark.parametrize("cell", ["ZZ1000000", "XFD1048576"])
def test_a_stray_cell_far_from_the_table_is_named_as_the_cause(read, tmp_path, cell):
    book = openpyxl.Workbook()
    book.active["A1"] = book.active[cell] = 1
    book.save(tmp_path / "a.xlsx")
    assert "stray cell" in str(read((tmp_path / "a.xlsx").read_bytes()).problem)


def test_a_code_keeps_the_zeros_that_its_cell_format_shows(read, tmp_path):
    book = openpyxl.Workbook()
    book.active.append(HEADER.split(","))
    book.active.append([1001, "A", 2020, *[10] * 8])
    book.active["A2"].number_format = "00000"
    book.save(tmp_path / "a.xlsx")
    assert read((tmp_path / "a.xlsx").read_bytes()).sheet.rows[0][0] == "01001"


@pytest.mark.parametrize(
    ("name", "encoding"),
    [("Московская область", "cp1251"), ("Łódź Śląskie", "cp1250"), ("Müritz Köln", "cp850")],
)
def test_other_code_pages_are_recognised(read, name, encoding):
    content = f"{HEADER}\n1,{name},2020,{'10,' * 8}0.01".encode(encoding)
    assert read(content).sheet.rows[0][1] == name


def test_periods_and_areas_can_be_chosen(read):
    content = LAYOUTS["plain_long"][0]()
    assert counts_of(read(content, periods=["2020"], areas=["rio alto"])) == RIGHT
    assert "no period “1999”. It has 2010 and 2020" in str(read(content, periods=["1999"]).problem)


def test_the_first_line_can_be_given(read):
    name = "plain_long"
    assert_reads_as(read("1,2,3,4,5,6\n" * 3 + LAYOUTS[name][0](), first_line=5), name)


@pytest.mark.parametrize("name", LAYOUTS)
def test_random_damage_never_crashes_the_reader(read, name):
    rng, lines = random.Random(name), LAYOUTS[name][0]().splitlines(True)[:150]
    for _ in range(12):
        damaged = list(lines[: rng.choice([1, 2, 3, 6, 150, 150, 150])])
        for _ in range(rng.randrange(4)):
            place = rng.choice([0, 1, 2, 3, rng.randrange(150)]) % len(damaged)
            cut = rng.randrange(len(damaged[place]) + 1)
            junk = rng.choice(["", ",", ";", "\n", '"', "Total", "1e999", "²", "0-4", "2020", "٣"])
            damaged[place] = (
                damaged[place][:cut] + junk + damaged[place][cut + rng.choice([0, 3, 999]) :]
            )
        reading = read("".join(damaged), rng.choice(["counts", "counts", "rates", "deaths", "q5"]))
        assert (reading.sheet is None) != (reading.problem is None)
