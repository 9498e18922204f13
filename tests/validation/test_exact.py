"""Numerical integration, against the reference figures, brute force and the sampler."""

import subprocess
import sys
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from tests.support import KANAMARI_WOMEN, area, fertility_of, sampled, sheet_of
from tests.validation import calibration
from tests.validation.test_hard_cases import US_WOMEN, kappa_from_the_prior
from tests.validation.test_reference_posteriors import CASES, georgia_reference
from tfrdesk.analyses.fertility.model import references
from tfrdesk.analyses.fertility.model.count_error import PRESETS, CountErrorPrior
from tfrdesk.analyses.fertility.model.priors import (
    AdultMortalityPrior,
    PoolingPrior,
    Priors,
    TfrBounds,
)
from tfrdesk.analyses.fertility.outputs.comparison_tables import points_by_prior
from tfrdesk.analyses.fertility.run import summaries
from tfrdesk.analyses.fertility.run.exact_run import integrate
from tfrdesk.analyses.fertility.run.spec import FertilitySpec
from tfrdesk.analyses.fertility.study import STANDARD_PERCENTILES
from tfrdesk.analyses.samples import GEORGIA
from tfrdesk.analyses.schedules import read_fertility_schedules, read_life_tables
from tfrdesk.core.places.boundaries import read_boundaries
from tfrdesk.running.run import Run
from tfrdesk.running.settings import SamplerSettings

POOLED = Priors(pooling=PoolingPrior(enabled=True))
# The 2.5%, 10%, 25%, 50%, 75%, 90% and 97.5% points, by an independent numerical integration.
POINTS = {
    "Kanamari": (6.866, 7.369, 7.863, 8.460, 9.102, 9.707, 10.401),
    "Kanamari, β unbounded": (6.784, 7.325, 7.849, 8.476, 9.159, 9.833, 10.688),
    "no children": (0.017, 0.071, 0.193, 0.466, 0.934, 1.554, 2.499),
    "high mortality": (2.419, 2.531, 2.644, 2.781, 2.930, 3.074, 3.248),
}


def exact_run(sheet, priors):
    spec = FertilitySpec(sheet, priors, SamplerSettings(method="exact"))
    return Run("Exact", spec, result=integrate(spec))


@pytest.mark.parametrize("model", ["pooled", "unpooled"])
def test_georgia(georgia, model):
    reference = georgia_reference(model)
    run = exact_run(fertility_of(georgia).counts, POOLED if model == "pooled" else Priors())
    expected = reference[["mean", "sd", *(f"q{each:g}" for each in STANDARD_PERCENTILES)]].T
    gaps = abs(summaries.tfr_summary(run, STANDARD_PERCENTILES) - expected.to_numpy())
    assert (gaps <= np.maximum(0.003, 0.02 * reference.sd.to_numpy())).all()
    if model == "pooled":
        found = [run.result.draws[name].mean() for name in ("mu", "sigma")]
        assert found == pytest.approx([2.186, 0.213], abs=0.002)


@pytest.mark.parametrize("name", CASES)
def test_single_populations(name):
    row, priors, (mean, sd, *_) = CASES[name]
    found = summaries.tfr_summary(exact_run(sheet_of(row), priors), STANDARD_PERCENTILES)[:, 0]
    assert found == pytest.approx([mean, sd, *POINTS[name]], abs=max(0.003, 0.02 * sd))


@pytest.mark.parametrize("q5", [0.003, 0.03, 0.25])
@pytest.mark.parametrize(
    "women", [US_WOMEN, [n * 500_000 for n in KANAMARI_WOMEN]], ids=["even", "young"]
)
def test_a_huge_population_matches_brute_force_and_has_no_ripples(women, q5):
    kappa = kappa_from_the_prior(women, q5, 600_000, np.random.default_rng(1))
    tfr = np.random.default_rng(2).gamma(2e7 + 1, 1 / kappa)
    chances = np.array(STANDARD_PERCENTILES) / 100
    expected = np.quantile(tfr, chances, weights=1 / kappa, method="inverted_cdf")
    exact = exact_run(sheet_of(area(2e7, women, q5)), Priors()).result.exact
    assert exact.points(STANDARD_PERCENTILES, 0) == pytest.approx(expected, abs=0.02 * tfr.std())
    _, density = exact.density(0)
    # Ripples would go up and down again and again; a single peak goes up once and down once.
    assert abs(np.diff(density)).sum() < 2.02 * density.max()


def made_up_areas(count, size, seed=0, year=""):
    rng = np.random.default_rng(seed)
    women = rng.poisson(size, (count, 7))
    return [area(rng.poisson(w.sum() * rng.uniform(0.22, 0.4)), w, 0.02, year=year) for w in women]


CHANGED = Priors(
    TfrBounds(1, 3),
    references.centred_on(Priors().age_pattern, (90, 200, 160, 90, 40, 10, 0)),
    adult_mortality=AdultMortalityPrior(2, 0.3),
    pooling=PoolingPrior(True, 2, 0.3, 0.2),
    count_error=CountErrorPrior(0.05, 0.04),
)


@pytest.mark.parametrize(
    ("rows", "priors"),
    [
        pytest.param(made_up_areas(3, 300), POOLED, id="a pool of three"),
        pytest.param(made_up_areas(40, 3), POOLED, id="tiny areas"),
        pytest.param(made_up_areas(1, 500) * 12, POOLED, id="areas all alike"),
        pytest.param([*made_up_areas(6, 900), area(191, KANAMARI_WOMEN)], POOLED, id="an outlier"),
        pytest.param(
            [
                *made_up_areas(8, 50, 1, 2000),
                *made_up_areas(8, 50, 2, 2010),
                *made_up_areas(1, 50, 3, 2020),
            ],
            CHANGED,
            id="every prior changed, in several years",
        ),
    ],
)
def test_both_methods_agree_on_every_parameter(rows, priors):
    runs = sampled(sheet_of(*rows), priors, draws=3000), exact_run(sheet_of(*rows), priors)
    assert runs[0].result.gaps.max() < 0.2
    for name, labels in runs[0].spec.labels.items():
        by_sampling, by_integration = (
            summaries.draws_of_one(run, name, len(labels) - 1) for run in runs
        )
        points = [np.percentile(draws, [10, 50, 90]) for draws in (by_sampling, by_integration)]
        assert points[0] == pytest.approx(points[1], abs=0.2 * float(by_sampling.std())), name


def test_the_exact_method_never_imports_pymc():
    code = f"import sys, tfrdesk; tfrdesk.estimate({str(GEORGIA.path)!r}, method='exact').table()"
    code += "; print({'pymc', 'pytensor', 'numba', 'nutpie'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"


def assert_calibrated(cases, preset):
    fit, table = calibration.calibrate(cases)
    published, honest = table.loc["Published model"], table.loc["With count error, left out"]
    assert (fit.undercount, fit.sd) == pytest.approx((preset.undercount, preset.sd), abs=0.0005)
    assert 75 <= honest["80% holds"] <= 85
    assert 90 <= honest["95% holds"] <= 98
    # To the tenth of a per cent that errors are reported in.
    assert round(honest["median error %"], 1) <= round(published["median error %"], 1)


def test_the_small_area_preset_is_the_fit_and_holds_for_counties_left_out():
    assert_calibrated(calibration.georgia(), PRESETS["small-area"])


def test_the_national_preset_is_the_fit_and_holds_for_countries_left_out(outside):
    cases = calibration.national(outside / "validation" / "national_tfr.csv")
    assert_calibrated(cases, PRESETS["national"])


def test_the_alternative_priors_match_the_authors_appendix_b(georgia, outside):
    known = references.References(
        read_fertility_schedules(outside / "rates" / "asfrRR.txt"),
        life_tables=read_life_tables(outside / "deaths" / "wpp2019_mxF.csv"),
    )
    ours = points_by_prior(exact_run(fertility_of(georgia).counts, Priors()), known)
    table = pd.read_csv(outside / "validation" / "georgia_alternative_priors.csv").query(
        "quantile == 50"
    )
    theirs = [rows.value.to_numpy()[:159] for _, rows in table.groupby("priors", sort=False)]
    gaps = {
        name: abs(points[1] - each).max()
        for (name, points), each in zip(ours.items(), theirs, strict=True)
    }
    assert max(gaps["This run's"], gaps[references.WITH_HIV]) < 0.03


def test_refitting_to_the_uns_schedules_moves_georgia_only_a_little(georgia, outside):
    rates = read_fertility_schedules(next((outside / "rates").glob("wpp2019*")))
    tables = read_life_tables(outside / "deaths" / "wpp2019_mxF.csv")
    refitted = replace(
        Priors(),
        age_pattern=references.refitted_pattern(rates, "UN"),
        adult_mortality=references.refitted_mortality(tables, "UN"),
    )
    medians = summaries.tfr_summary(exact_run(fertility_of(georgia).counts, refitted), [50])[2]
    assert 0 < np.median(abs(medians / georgia_reference("unpooled").q50 - 1)) < 0.02


def test_a_published_boundary_file_joins_every_county(georgia, outside):
    outlines = read_boundaries(outside / "validation" / "georgia_counties.geojson")
    populations = fertility_of(georgia).spec.populations
    matches = outlines.match(populations.ids, [""] * 159)
    assert tuple(outlines.shapes[shape].keys["NAME"] for shape in matches) == populations.names
