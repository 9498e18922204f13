import pytest
from hypothesis import given
from hypothesis import strategies as st

from tfrdesk.core import csv_text, numerals


@pytest.mark.parametrize(
    ("text", "mark", "plain"),
    [
        ("1,306", ".", "1306"),
        ("1.306", ",", "1306"),
        ("1,306", ",", "1.306"),
        ("1 234 567,5", ",", "1234567.5"),
        ("1\u202f306", ".", "1306"),
        ("1'306.25", ".", "1306.25"),
        ("1,23,456", ".", "123456"),
        ("1,5E-2", ",", "1.5E-2"),
        ("\u22123", ".", "-3"),
        ("0,010", ".", None),
        ("1,5", ".", None),
        ("12 34", ".", None),
        ("1,234 567", ".", None),
        ("5%", ".", None),
    ],
)
def test_plain_form(text, mark, plain):
    assert numerals.plain_form(text, mark) == plain


@pytest.mark.parametrize("text", ["nan", "inf", "1e999", "1_000", "0x10", "", "٣"])
def test_what_python_would_take_for_a_number_is_refused(text):
    assert numerals.parse(text) is None


def test_the_decimal_mark_is_settled_only_by_unambiguous_numbers():
    assert numerals.evident_mark(["1.286", "12"]) is None
    assert numerals.evident_mark(["1.286", "0,012"]) == ","
    assert numerals.evident_mark(["1.286", "1.234.567"]) == ","
    assert numerals.evident_mark(["1,286", "2.5"]) == "."


def test_a_number_with_the_other_mark_is_never_stored_as_a_number():
    assert numerals.parse(numerals.stored_form("0.5", ",")) is None


@given(st.integers(0, 10**10), st.integers(0, 99))
def test_grouped_numbers_read_back(whole, cents):
    english = f"{whole:,}.{cents:02}"
    german = english.translate(str.maketrans(",.", ".,"))
    assert numerals.plain_form(english, ".") == f"{whole}.{cents:02}"
    assert numerals.plain_form(german, ",") == f"{whole}.{cents:02}"


@given(st.text("'=+-@\t1a. "))
def test_guarded_text_is_no_formula_and_reads_back(text):
    guarded = csv_text.guard(text)
    assert not guarded.startswith(("=", "+", "-", "@", "\t")) or numerals.parse(guarded) is not None
    assert csv_text.unguard(guarded) == text


@pytest.mark.parametrize(
    ("text", "mark", "expected"),
    [
        ("=300+300", ".", "600"),
        ("= (1,200 - 200) / 4 * -2", ".", "-500"),
        ("=1.200+0,5", ",", "1200.5"),
        ("=0.1+0.2", ".", "0.3"),
        ("=007+1e2", ".", "107"),
        ("=200/50%", ".", "400"),
        ("=-0", ".", "0"),
        ("4.5%", ".", "0.045"),
        ("4,5 %", ",", "0.045"),
    ],
)
def test_arithmetic_and_percentages_are_worked_out(text, mark, expected):
    assert numerals.worked_out(text, mark) == expected


@pytest.mark.parametrize(
    "text",
    [
        *("=", "%", "300+300", "=A1+1", "=SUM(1)", "=1/0", "=9**9**9", "=7//2", "=7%2", "=1 2"),
        *(
            "=1e308*10",
            "=1e999",
            "=(1)(2)",
            "=1,5+1",
            "=()",
            "=e",
            "=" + "(" * 240 + "1" + ")" * 240,
        ),
    ],
)
def test_nothing_but_arithmetic_is_worked_out(text):
    assert numerals.worked_out(text, ".") is None
