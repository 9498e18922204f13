from dataclasses import replace

import numpy as np
import pytest

from tests.analyses.fertility.simulated import exact_run, points, recommended, row_of, with_columns
from tests.support import KANAMARI_WOMEN, area, fertility_of, judge, sheet_of
from tfrdesk.analyses.fertility.inputs import counts
from tfrdesk.analyses.fertility.model import references
from tfrdesk.analyses.fertility.model.count_error import CountErrorPrior
from tfrdesk.analyses.fertility.model.priors import PoolingPrior, Priors
from tfrdesk.analyses.fertility.model.recommended.nations import evident_countries
from tfrdesk.analyses.fertility.run import summaries
from tfrdesk.core.form import SUM
from tfrdesk.demography.countries import national_figures


def width(found):
    return np.log(found[2] / found[0])


def test_each_row_takes_the_figures_of_its_own_country_and_year():
    cases = [("NER", 1995, 7.5), ("KOR", 2020, 1.1), ("KOR", 1970, 4.5)]
    rows = [row_of(tfr, 200_000, country, year) for country, year, tfr in cases]
    sheet = with_columns(sheet_of(*rows), {counts.COUNTRY: ["Niger", "", "KR"]})
    run = exact_run(sheet, recommended("KOR"))
    assert summaries.tfr_summary(run, [50])[2] == pytest.approx([7.5, 1.1, 4.5], rel=0.015)
    rates = np.median(summaries.rates_of(run, slice(None)), axis=(1, 2))
    for own, (country, year, _) in zip(rates.T, cases, strict=True):
        assert own / own.sum() == pytest.approx(national_figures(country, year)[0], abs=0.01)


def test_the_users_own_q5_and_pattern_win():
    row, priors = row_of(5, country="KEN"), recommended("KEN")
    pattern = references.centred_on(priors.age_pattern, (1, 1, 2, 4, 4, 2, 1))
    own = replace(priors, age_pattern=pattern)
    ours, papers = (
        exact_run([(*row, 0.2)], each).spec.assumed for each in (own, Priors(age_pattern=pattern))
    )
    assert (ours.q5_a, ours.q5_b) == (papers.q5_a, papers.q5_b)
    assert ours.central_shares == pytest.approx(papers.central_shares)


@pytest.mark.parametrize(
    ("year", "country", "words"),
    [
        ("2010", "", "No country is known for Area"),
        ("", "SWE", "No year from 1950 to 2035"),
        ("12", "SWE", "No year from 1950 to 2035"),
        ("1890", "SWE", "No year from 1950 to 2035"),
        ("2010", "KEN", "In Kenya a census may miss many"),
    ],
)
def test_what_is_unknown_is_said_and_widens_the_interval(year, country, words):
    row = row_of(1.8, 100_000)
    assert not exact_run([row], recommended()).result.cautions
    rows = [(*row[:2], year, *row[3:])]
    assert words in " ".join(exact_run(rows, recommended(country)).result.cautions)
    assert width(points(rows, recommended(country))) > 1.5 * width(points([row], recommended()))


def test_a_mistyped_country_never_takes_anothers_figures():
    sheet = with_columns(sheet_of(row_of(2)), {counts.COUNTRY: ["Swedn"]})
    run = exact_run(sheet, recommended())
    assert run.spec.assumed.nations.countries == (None,)
    assert "Not recognised: “Swedn”" in run.result.cautions[0]


@pytest.mark.parametrize(
    ("areas", "expected"),
    [
        ({"01003": "Baldwin County, AL"}, {"USA"}),
        ({"1400000US49001100100": "Census Tract 1001"}, {"USA"}),
        ({f"13{2 * n + 1:03}": "" for n in range(20)}, {"USA"}),
        ({f"05{n + 111}": "" for n in range(20)}, {None}),
        ({"AT11": "", "EL30": "", "UKI3": "", "FRY1": ""}, {"AUT", "GRC", "GBR", "FRA"}),
        ({"KE-01": "Baringo", "KE-02": "Bomet"}, {"KEN"}),
        ({"404": "Kenya", "": "Uganda"}, {"KEN", "UGA"}),
        ({"13": "Georgia"}, {None}),
        ({"": "Georgia"}, {None}),
        ({"CA": "", "DE": "", "GA": ""}, {None}),
        ({"AUC": "Auckland", "CAN": "Canterbury"}, {None}),
    ],
)
def test_a_country_is_suggested_only_where_it_is_evident(areas, expected):
    found = evident_countries(list(areas), list(areas.values()))
    assert {country and country.code for country in found} == expected


def test_a_known_undercount_raises_tfr_and_replaces_the_doubt_of_a_weak_census():
    rows, priors = [row_of(4, 500_000, "KEN")], recommended("KEN")
    told = replace(priors, count_error=CountErrorPrior(0.1, 0.02))
    before, after = points(rows, priors), points(rows, told)
    assert after[1] == pytest.approx(before[1] / 0.9, rel=0.002)
    assert width(after) < 0.7 * width(before)
    assert not exact_run(rows, told).result.cautions


def test_unusual_ages_widen_the_interval_and_are_flagged_but_chance_is_not():
    tilts = [1, (1.3, 2.5, 1.1, 0.9, 0.8, 0.8, 0.8), (0.7, 1.2, 1.7, 1.4, 1, 0.8, 0.8)]
    rows = [row_of(1.8, 100_000, tilt=np.array(tilt)) for tilt in tilts]
    flags, found = exact_run(rows, recommended()).result.flags, points(rows, recommended())
    assert list(flags) == [1, 2]
    assert "student town" in flags[1][0]
    assert "city's core" in flags[2][0]
    assert (width(found)[1:] > 1.5 * width(found)[0]).all()
    women = np.random.default_rng(0).poisson(8, (300, 7))
    tiny = [area(15, each, "", year=2010) for each in women]
    assert len(exact_run(tiny, recommended()).result.flags) <= 6


def test_a_young_population_is_no_student_town():
    row = area(19_100, [100 * n for n in KANAMARI_WOMEN], year=2010)
    assert not exact_run([row], recommended("BRA")).result.flags


def test_a_surveys_intervals_hold_only_with_its_standard_errors():
    rng = np.random.default_rng(0)
    true = np.array([row_of(1.9, 1200, rng=rng)[3:] for _ in range(500)], float)
    seen = 9 * rng.poisson(true / 9)  # One in nine is asked, so errors are three times Poisson's.
    census = sheet_of(*(area(row[0], row[1:], "", year=2010) for row in seen))
    survey = with_columns(census, dict(zip(counts.ERRORS, 3 * np.sqrt(seen.T), strict=True)))

    def coverage(sheet):
        low, _, high = points(sheet, recommended())
        return np.mean((low < 1.9) & (high > 1.9))

    assert coverage(census) < 0.4
    assert 0.75 < coverage(survey) < 0.87
    assert "ignores the survey's margins" in " ".join(exact_run(survey, Priors()).result.cautions)


def test_heavy_tails_let_an_area_differ_and_a_far_move_is_flagged(georgia):
    rows = [*fertility_of(georgia).counts.rows, area(191, KANAMARI_WOMEN, 0.027, year=2010)]
    alone, pooled = (points(rows, recommended("USA", each))[1, -1] for each in (False, True))
    assert pooled == pytest.approx(alone, rel=0.05)
    published = exact_run(rows, Priors(pooling=PoolingPrior(True)))
    # By an independent integration.
    assert published.result.exact.points([50], 159) == pytest.approx(3.69, abs=0.01)
    ((place, (reason,)),) = published.result.flags.items()
    assert place == 159
    assert "alone give 8.4" in reason


@pytest.mark.parametrize("priors", [Priors(pooling=PoolingPrior(True)), recommended(pooled=True)])
def test_a_sum_is_estimated_but_neither_pooled_nor_ranked(priors):
    rows = [row_of(tfr, 300) for tfr in (1.5, 1.7, 2, 2.4)]
    sheet = sheet_of(*rows, row_of(3, 900)).with_cells({(4, len(counts.FIELDS) + SUM): "yes"})
    run, found = exact_run(sheet, priors), points(sheet, priors)
    assert found[:, :4] == pytest.approx(points(rows, priors), rel=1e-5)
    assert found[:, 4:] == pytest.approx(points([row_of(3, 900)], priors), rel=1e-5)
    assert np.isnan(summaries.rank_summary(run)[:, 4]).all()
    assert np.nanmax(summaries.rank_summary(run)) == 4
    assert "Not pooled" not in " ".join(run.result.cautions)


def test_countries_are_pooled_apart():
    rows = [row_of(tfr, 300) for tfr in (1.5, 1.6, 1.7, 5, 6, 7)]
    sheet = with_columns(sheet_of(*rows), {counts.COUNTRY: ["SE"] * 3 + ["KE"] * 3})
    labels = exact_run(sheet, recommended(pooled=True)).spec.labels["mu"]
    assert labels == ("All of Sweden 2010", "All of Kenya 2010")


@pytest.mark.parametrize("priors", [Priors(pooling=PoolingPrior(True)), recommended("USA", True)])
def test_children_mistyped_a_hundredfold_are_flagged(georgia, priors):
    sheet = fertility_of(georgia).counts.with_cells({(0, counts.CHILDREN): "13"})
    assert "imply a TFR near 0.0" in judge(exact_run(sheet, priors)).flags[0][0]
