"""The non-reproductive life table, against its paper and against simulated women."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import tfrdesk
from tfrdesk.analyses.reproduction.model.indexes import indexes_of
from tfrdesk.analyses.reproduction.model.life_table import (
    AGES,
    RADIX,
    births_by_order,
    by_single_year,
    life_table,
)
from tfrdesk.analyses.reproduction.model.settings import ReproductionSettings

PRINTED = pd.read_csv(Path(__file__).parent / "reference" / "india_2003.csv", comment="#")
SINGLE_YEARS = PRINTED.per_1000.to_numpy() / 1000
GROUPS = np.array([46.1, 214.4, 171.3, 90.6, 44.1, 18.5, 6.8]) / 1000


def test_table_a1_to_its_printed_precision():
    table = life_table(SINGLE_YEARS)
    assert table.childless.round().tolist() == [*PRINTED.cl, 4216]
    assert table.first_births.round().tolist() == PRINTED.nfb.tolist()
    assert table.last_births.round().tolist() == PRINTED.nlb.tolist()
    # Age 29 is misprinted as 18.78, and its years in motherhood follow the misprint.
    ecl, em = PRINTED.ecl.where(AGES != 29, 10.28), PRINTED.em.where(AGES != 29, 21 - 10.28)
    assert table.childless_years.round(2).tolist() == ecl.tolist()
    assert table.motherhood_years.round(2).tolist() == em.round(2).tolist()


def test_table_a2_to_its_printed_precision_but_for_two_slips_and_what_follows_from_them():
    births, printed = births_by_order(SINGLE_YEARS, 6), PRINTED.filter(like="births").to_numpy()
    differing = {(15 + age, 1 + order) for age, order in np.argwhere(births.round() != printed)}
    assert differing == {(19, 4), (21, 4), (23, 4), (24, 4), (37, 5), (25, 6), (26, 6)}
    # The paper has 0 fourth births at 19 for 1.9, and 58 sixth births at 25 for 53.
    women, slips, repeated = np.array([RADIX, 0, 0, 0, 0, 0, 0.0]), {19: (3, 0), 25: (5, 58)}, []
    for age, rate in zip(AGES, SINGLE_YEARS, strict=True):
        repeated.append(new := women[:-1] * rate)
        if age in slips:
            new[slips[age][0]] = slips[age][1]
        women += np.append(0, new) - np.append(new, 0)
    # Half a birth of rounding, and the tenth that the rounded 58 passes on.
    assert abs(repeated - printed).max() <= 0.5 + 0.5 * SINGLE_YEARS.max()
    assert births.sum(axis=0).round()[:5].tolist() == [95784, 81305, 57728, 33500, 15856]


def test_interpolation_gives_the_printed_rates_but_for_the_two_that_are_repeated():
    expected = PRINTED.set_index("age").per_1000.copy()
    expected[[25, 26]] = 188.54, 179.92
    assert 1000 * by_single_year(GROUPS) == pytest.approx(expected.to_numpy())


# The last ratio of the grouped rates is 0.38449, which gives 0.385 only if it is rounded twice.
@pytest.mark.parametrize(
    ("rates", "levels", "ratios", "intervals"),
    [
        (
            SINGLE_YEARS,
            "2.930 0.1123 0.04216 26.09 22.76 32.29",
            "958 849 710 580 473 389",
            "3.98 2.94 2.29 1.83 1.50",
        ),
        (
            GROUPS,
            "2.896 0.1113 0.04400 26.02 22.79 32.28",
            "956 844 704 575 468 384",
            "4.01 2.97 2.30 1.82 1.49",
        ),
    ],
)
def test_the_indexes_of_india(rates, levels, ratios, intervals):
    found = indexes_of(rates, ReproductionSettings())
    shown = "{tfr:.3f} {icb:.4f} {upwnr:.5f} {motherhood_years:.2f} {afb:.2f} {alb:.2f}"
    assert shown.format(**found) == levels
    assert " ".join(f"{1000 * found[f'ppr_{i}_{i + 1}']:.0f}" for i in range(6)) == ratios
    assert " ".join(f"{found[f'cbi_{i}_{i + 1}']:.2f}" for i in range(1, 6)) == intervals


def test_the_mean_age_and_the_weights_of_the_average_interval_are_the_papers():
    found = indexes_of(SINGLE_YEARS, ReproductionSettings(highest_parity=5))
    assert round(found["mean_age"], 2) == 27.27
    expected = np.average([3.98, 2.94, 2.29, 1.83], weights=[0.849, 0.710, 0.580, 0.473])
    assert found["cbi_average"] == pytest.approx(expected, abs=0.005)


@pytest.mark.parametrize("scale", [0.4, 1, 2.5])
def test_against_simulated_women(scale):
    rates, women = scale * SINGLE_YEARS, 400_000
    gives_birth = np.random.default_rng(7).random((women, len(AGES))) < rates
    order = gives_birth.cumsum(axis=1)
    simulated = np.array([(gives_birth & (order == n)).sum(axis=0) for n in range(1, 9)]).T
    expected = births_by_order(rates, 8) * women / RADIX
    assert (abs(simulated - expected) <= 4.5 * np.sqrt(expected) + 1).all()

    found, mothers = indexes_of(rates, ReproductionSettings()), gives_birth[order[:, -1] > 0]
    first, last = (
        AGES[mothers.argmax(axis=1)] + 0.5,
        AGES[-1 - mothers[:, ::-1].argmax(axis=1)] + 0.5,
    )
    assert found["upwnr"] == pytest.approx(1 - len(mothers) / women, abs=0.002)
    assert (found["afb"], found["alb"]) == pytest.approx((first.mean(), last.mean()), abs=0.03)
    assert found["motherhood_years"] == pytest.approx((50 - first).sum() / women, abs=0.06)


def test_every_un_schedule_keeps_its_tfr_but_for_the_tapered_ends(outside):
    path = outside / "rates" / "wpp2019_asfr_countries_1950_2020_derived.csv"
    given, found = tfrdesk.import_table(path, "rates"), tfrdesk.reproduction_tables(path).table()
    assert len(found) == 2814
    # Each end group counts 3.8 times where the others count 5 times.
    expected = given.tfr - 1.2 * (given.asfr_15_19 + given.asfr_45_49)
    assert found.tfr.to_numpy() == pytest.approx(expected.to_numpy())
    assert found.select_dtypes(float).notna().all().all()


@pytest.mark.parametrize(
    ("file", "name", "year", "tfr"),
    [
        ("asfrRR.txt", "USA", "2010", 1.92462),
        ("Natality, 2007-2010 - with notes.txt", "Fulton", "2010", None),
    ],
)
def test_published_rates_go_straight_in(outside, file, name, year, tfr):
    found = tfrdesk.reproduction_tables(outside / "rates" / file).table()
    (row,) = found[(found.id + found.name).str.contains(name) & (found.year == year)].itertuples()
    assert row.tfr == pytest.approx(tfr, abs=1e-5) if tfr else 1.8 < row.tfr < 1.8809
