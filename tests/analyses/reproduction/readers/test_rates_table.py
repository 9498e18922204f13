"""Made-up rates, in the layouts that offices use."""

import pytest

from tests.importing.checks import notes, records
from tests.importing.layouts import GROUPS, spelt, text

RATES = (20, 80, 120, 100, 50, 10, 1)
MOTHERS = [spelt(group) for group in GROUPS[3:10]]


@pytest.mark.parametrize(
    "rows",
    [
        [("Country", "Period", *MOTHERS), ("A", "2010 - 2015", *RATES)],
        [
            ("name", *(f"asfr_{age.replace('-', '_')}" for age in MOTHERS)),
            ("A", *(r / 1000 for r in RATES)),
        ],
        [
            ("Taux de fécondité pour 10 000 femmes",),
            ("Âge", 2020),
            *zip(MOTHERS, (10 * r for r in RATES), strict=True),
        ],
        [
            ("Age of mother", "Births", "Female population"),
            *((a, 3 * r, 3000) for a, r in zip(MOTHERS, RATES, strict=True)),
        ],
        [("Edad", "Tasa"), *zip(["Menos de 20", *MOTHERS[1:-1], "45 y más"], RATES, strict=True)],
        [("Age", "Rate"), ("15-17", 10), ("18-19", 35), *zip(MOTHERS[1:], RATES[1:], strict=True)],
    ],
)
def test_rates_come_out_per_woman(read, rows):
    (row,) = records(read(text(rows), "rates"))
    assert [float(row[f"asfr_{age.replace('-', '_')}"]) for age in MOTHERS] == pytest.approx(
        [r / 1000 for r in RATES]
    )
    assert float(row["tfr"]) == pytest.approx(1.905)


def test_births_outside_15_to_49_stay_in_the_tfr(read):
    ages = ["12-", *range(13, 55), "55+"]
    lines = [f"XYZ  2001  {age!s:>5}    0.04000" for age in ages]
    reading = read("Made-up rates\nCode Year    Age        ASFR\n" + "\n".join(lines), "rates")
    (row,) = records(reading)
    assert [float(row[key]) for key in ("asfr_15", "asfr_16", "asfr_49", "tfr")] == pytest.approx(
        [0.16, 0.04, 0.28, 1.76]
    )
    assert "added to age 15" in notes(reading)


def test_a_missing_rate_is_blank_and_only_the_last_is_forgiven_in_the_tfr(read):
    rows = [
        ("County", *MOTHERS),
        ("A", *RATES[:6], "Not Available"),
        ("B", "Suppressed", *RATES[1:6], ""),
    ]
    first, second = records(read(text(rows), "rates"))
    assert (first["asfr_45_49"], float(first["tfr"])) == ("", pytest.approx(1.9))
    assert (second["asfr_15_19"], second["tfr"]) == ("", "")


def test_shares_of_births_are_not_rates(read):
    content = text([("Country", *MOTHERS), ("A", 5, 20, 30, 25, 15, 4, 1)])
    assert "add up to 100" in str(read(content, "rates").problem)


def test_rates_by_birth_order_give_way_to_their_total(read):
    rows = [(a, r, r / 2, r / 4, r / 4) for a, r in zip(MOTHERS, RATES, strict=True)]
    (row,) = records(read(text([("Age", "ASFR", "ASFR1", "ASFR2", "ASFR3"), *rows]), "rates"))
    assert float(row["tfr"]) == pytest.approx(1.905)


def test_births_over_women_in_thousands(read):
    rows = [(a, 30 * r, 30) for a, r in zip(MOTHERS, RATES, strict=True)]
    (row,) = records(read(text([("Age", "Births", "Women (thousands)"), *rows]), "rates"))
    assert float(row["tfr"]) == pytest.approx(1.905)
