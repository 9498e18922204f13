"""The compiled model must be the paper's, seen through a change of coordinates."""

import numpy as np
import pytest

from tests.support import KANAMARI_WOMEN, area, sheet_of
from tfrdesk.analyses.fertility.inputs import counts
from tfrdesk.analyses.fertility.model import parameterisation, priors
from tfrdesk.analyses.fertility.model.assumptions import assumptions_of
from tfrdesk.analyses.fertility.run import engine
from tfrdesk.running.sampling import packing

POPULATIONS = counts.to_populations(
    sheet_of(
        area(191, KANAMARI_WOMEN, 0.03, year=2000),
        area(0, (3, 2, 2, 1, 1, 1, 1), 0.02, year=2000),
        area(2400, (1500, 1300, 1100, 900, 700, 550, 450), 0.15, year=2000),
        area(12, (9, 0, 7, 0, 6, 5, 4), 0.01, year=2010),
        area(40, (20,) * 7, 0.2, year=2010),
        area(3, (1,) * 7, 0.005, year=2010),
    )
)
PRIORS = {
    "the paper's": priors.Priors(),
    "pooled": priors.Priors(pooling=priors.PoolingPrior(enabled=True)),
    "all changed": priors.Priors(
        priors.TfrBounds(0.8, 7),
        priors.AgePatternPrior(0.5, 0.7, -0.3, 1.2, cut=False),
        priors.ChildMortalityPrior("beta", a=3, b=40),
        priors.AdultMortalityPrior(1, 0.5),
        priors.PoolingPrior(True, 2, 0.5, 0.7),
    ),
}


def compiled(data, point):
    """The status, log density and gradient, from the very function that nutpie calls."""
    return engine.fertility_model().evaluate(packing.pack_data(data), point)[:3]


def differences(function, point, step=1e-5):
    steps = step * np.eye(len(point))
    return np.array([function(point + each) - function(point - each) for each in steps]) / 2 / step


@pytest.mark.parametrize("chosen", PRIORS.values(), ids=PRIORS)
@pytest.mark.filterwarnings("ignore:::pytensor", "ignore:::pymc")
def test_the_density_is_the_textbooks_times_the_jacobian(chosen):
    engine.fertility_model()
    from tests.analyses.fertility.textbook import textbook_model  # noqa: PLC0415  (after PyTensor's flags are set)

    data = parameterisation.model_data(assumptions_of(POPULATIONS, chosen))
    named = {name: values for group in data.values() for name, values in group.items()}
    model = textbook_model(POPULATIONS, chosen)
    model.rvs_to_transforms = dict.fromkeys(model.rvs_to_transforms)
    names = [name for name in parameterisation.DIMENSIONS if name in model.named_vars]
    textbook = model.compile_fn(
        model.logp(jacobian=False),
        inputs=[model.rvs_to_values[model[name]] for name in names],
        mode="FAST_COMPILE",
        point_fn=False,
    )
    used = 34 if chosen.pooling.enabled else 30

    def parameters(point):
        whole = np.concatenate([point, np.zeros(34 - used)])
        free = packing.split(whole, parameterisation.DIMENSIONS, packing.dimension_lengths(data))
        transformed, _ = parameterisation.transform(free, named)
        return [transformed[name].value for name in names]

    gaps = []
    for point in np.random.default_rng(0).normal(size=(6, used)):
        _, log_jacobian = np.linalg.slogdet(
            differences(lambda x: np.concatenate(parameters(x)), point)
        )
        _, ours, _ = compiled(data, np.concatenate([point, np.zeros(34 - used)]))
        gaps.append(ours - textbook(*parameters(point)) - log_jacobian)
    assert np.ptp(gaps) < 1e-4


@pytest.mark.parametrize("chosen", PRIORS.values(), ids=PRIORS)
def test_the_gradient_is_the_slope_of_the_density(chosen):
    data = parameterisation.model_data(assumptions_of(POPULATIONS, chosen))
    point = np.random.default_rng(1).normal(size=34)
    status, _, gradient = compiled(data, point)
    assert status == 0
    assert gradient == pytest.approx(differences(lambda x: compiled(data, x)[1], point), abs=1e-5)


@pytest.mark.parametrize("far", [1e3, -1e3, 1e300, np.nan])
def test_a_point_far_out_is_a_divergence_and_never_a_false_success(far):
    data = parameterisation.model_data(assumptions_of(POPULATIONS, PRIORS["pooled"]))
    status, _, _ = compiled(data, np.full(34, far))
    assert status > 0
