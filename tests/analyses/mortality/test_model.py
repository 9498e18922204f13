"""The compiled model must be the protocol's, seen through a change of coordinates."""

from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from sample_projects.simulation import simulate
from tfrdesk.analyses.mortality.model.components import principal_components
from tfrdesk.analyses.mortality.model.model_data import DIMENSIONS, model_data
from tfrdesk.analyses.mortality.model.pilot import fit_pilot
from tfrdesk.analyses.mortality.model.priors import ComponentsPrior, VariationPrior
from tfrdesk.analyses.mortality.model.suppression import deaths_within_range
from tfrdesk.analyses.mortality.run import engine
from tfrdesk.running.sampling import packing

AGES = (0, 1, 15, 45, 65, 85)


def simulated(areas, years, **options):
    return simulate(areas, years, **{"ages": AGES} | options).observations


def awkward():
    """With fractional counts, suppressed ones, and a cell with nobody at risk."""
    whole = simulated(2, 4)
    deaths, exposure = whole.deaths * 1.25, whole.exposure.copy()
    most = deaths.copy()
    most[deaths < 10], deaths[deaths < 10] = 9, 0
    most[0, 1, 0, 4] += 27
    exposure[1, 2, 1, 5] = deaths[1, 2, 1, 5] = most[1, 2, 1, 5] = 0
    return replace(whole, deaths=deaths, most_deaths=most, exposure=exposure)


class Compiled:
    def __init__(self, observations, count=3, prior=None):
        self.observations, self.prior = observations, prior or VariationPrior()
        self.components = principal_components(observations, ComponentsPrior(count)).vectors
        pilot = fit_pilot(observations, self.components, self.prior)
        data = model_data(observations, self.components, self.prior, pilot)
        self._packed, self.lengths = packing.pack_data(data), packing.dimension_lengths(data)
        self.size = sum(self.lengths[dimension] for dimension in DIMENSIONS.values())

    def at(self, point):
        return engine.published_model().evaluate(self._packed, point)

    def textbook_values(self, point):
        areas, years, sexes, ages = self.observations.deaths.shape
        ours = packing.split(self.at(point).parameters, DIMENSIONS, self.lengths)
        to_sexes = np.array([[1, 1], [1, -1]]) / np.sqrt(2) if sexes == 2 else np.eye(1)
        coefficients = ours["coefficient"].reshape(-1, sexes, areas, years)
        return ours | {
            "correlation": ours["correlation"].reshape(years, ages),
            "area_sd": ours["area_sd"].reshape(-1, years).T,
            "trend": (to_sexes @ ours["trend"].reshape(-1, sexes, years)).T,
            "coefficient": np.einsum("sc,kcat->atsk", to_sexes, coefficients),
            "log_rate": np.moveaxis(ours["log_rate"].reshape(sexes, areas, years, ages), 0, 2),
        }


CASES = {
    "the protocol's": lambda: Compiled(simulated(3, 4)),
    "awkward counts, and priors changed": lambda: Compiled(
        awkward(), 2, VariationPrior(0.5, -2.5, 0.8, 0.1)
    ),
    "one area and year, five components": lambda: Compiled(simulated(1, 1), 5),
    "one sex, two years, one component": lambda: Compiled(simulated(18, 2, sexes=("b",)), 1),
}


def differences(function, point, step=1e-5):
    steps = step * np.eye(len(point))
    return np.array([function(point + each) - function(point - each) for each in steps]) / 2 / step


@pytest.mark.parametrize("case", CASES)
@pytest.mark.filterwarnings("ignore:::pytensor", "ignore:::pymc")
def test_the_density_is_the_textbooks_times_the_jacobian(case):
    engine.published_model()
    from tests.analyses.mortality.textbook import centred_model  # noqa: PLC0415  (after PyTensor's flags)

    ours = CASES[case]()
    model = centred_model(ours.observations, ours.components, ours.prior)
    model.rvs_to_transforms = dict.fromkeys(model.rvs_to_transforms)
    textbook = model.compile_fn(
        model.logp(jacobian=False),
        inputs=[model.rvs_to_values[model[name]] for name in DIMENSIONS],
        mode="FAST_COMPILE",
        point_fn=False,
    )
    gaps = []
    for point in np.random.default_rng(0).normal(size=(5, ours.size)):
        _, log_jacobian = np.linalg.slogdet(differences(lambda x: ours.at(x).parameters, point))
        theirs = textbook(*ours.textbook_values(point).values())
        gaps.append(ours.at(point).log_density - theirs - log_jacobian)
    assert np.ptp(gaps) < 1e-4


@pytest.mark.parametrize("case", CASES)
def test_the_gradient_is_the_slope_of_the_density(case):
    ours = CASES[case]()
    point = np.random.default_rng(1).normal(size=ours.size)
    slopes = differences(lambda x: ours.at(x).log_density, point)
    assert ours.at(point).status == 0
    assert ours.at(point).gradient == pytest.approx(slopes, abs=1e-4)


@pytest.mark.parametrize("size", [3000, 3_000_000])
def test_the_effects_are_near_standard_normal_with_few_deaths_or_many(size):
    ours = Compiled(simulated(12, 6, size=size))
    point = np.random.default_rng(2).normal(size=ours.size)
    parts = packing.split(point, DIMENSIONS, ours.lengths)
    for spread in ("smoothing_sd", "error_sd", "correlation", "area_sd"):
        parts[spread][:] = 0
    # A standard normal's gradient is minus the point.
    misses = packing.split(ours.at(point).gradient + point, DIMENSIONS, ours.lengths)
    assert max(misses[effect].std() for effect in ("trend", "coefficient", "log_rate")) < 0.5


def test_a_range_of_thousands_of_deaths_does_not_overflow():
    whole = simulated(1, 1, size=[3e6])
    ours = Compiled(replace(whole, deaths=whole.deaths // 4, most_deaths=whole.deaths + 1))
    point = np.zeros(ours.size)
    assert whole.deaths.max() > 3000
    slopes = differences(lambda x: ours.at(x).log_density, point)
    assert ours.at(point).gradient == pytest.approx(slopes, abs=1e-4)


@pytest.mark.parametrize("far", [1e3, -1e3, 1e300, np.nan])
def test_a_point_far_out_is_a_divergence_and_never_a_false_success(far):
    ours = Compiled(awkward())
    assert ours.at(np.full(ours.size, far)).status > 0


def test_the_moments_of_a_suppressed_count_are_those_of_a_cut_poisson():
    cut = {"lb": 1, "ub": 9, "conditional": True}
    mean, square = (stats.poisson(7.5).expect(lambda n, p=p: n**p, **cut) for p in (1, 2))
    means, variances = deaths_within_range(np.full(2, 7.5), np.array([1, 3.5]), np.array([9, 3.5]))
    assert means == pytest.approx([mean, 3.5])
    assert variances == pytest.approx([square - mean**2, 0])
