"""The recommended model sampled in PyMC, with its exact likelihood, against its approximation."""

from dataclasses import replace

import numpy as np
import pytest

from tests.validation.mortality_cases import carried_out, spec_of
from tests.validation.mortality_truths import Truth, simulate_truth
from tfrdesk.analyses.mortality.inputs.deaths import DEATHS
from tfrdesk.analyses.mortality.run import engine
from tfrdesk.analyses.mortality.run.spec import array_shapes
from tfrdesk.analyses.mortality.run.verdict import judge
from tfrdesk.running.run import Run
from tfrdesk.running.trace import NewDraws


def test_the_two_methods_agree_and_the_sampled_one_has_live_chains():
    sheet = simulate_truth(Truth(areas=6, years=4, extreme=1), seed=0).sheet
    rows = enumerate(sheet.rows)
    sheet = sheet.with_cells({(i, DEATHS): "1-4" for i, row in rows if 0 < int(row[DEATHS]) < 5})
    approximate = carried_out(spec_of(sheet, model="recommended")).result
    spec, heard = spec_of(sheet, model="recommended", method="mcmc", draws=500), []
    sampled = engine.sample(spec, heard.append)

    assert judge(Run("", spec, result=sampled)).convergence <= 1
    sds = [np.sqrt(each.uncertainty("ex").variance[..., 0]) for each in (sampled, approximate)]
    gaps = (approximate.life_table.ex - sampled.life_table.ex)[..., 0] / sds[0]
    assert abs(gaps).max() < 0.2
    assert (sds[1] / sds[0]).mean() == pytest.approx(1, abs=0.05)
    assert {each.values["e0"].shape[1] for each in heard if isinstance(each, NewDraws)} == {24}


def test_one_year_of_one_sex_is_sampled_by_the_same_compiled_model():
    sheet = simulate_truth(Truth(areas=3, years=1, extreme=0, sexes=("b",)), seed=0).sheet
    spec = spec_of(sheet, model="recommended", method="mcmc", chains=2, draws=300)
    sampled = engine.sample(spec)
    approximate = carried_out(replace(spec, model=replace(spec.model, method="laplace"))).result
    assert sampled.life_table.ex == pytest.approx(approximate.life_table.ex, rel=0.02)
    assert sampled.mixing.shape == array_shapes(spec)["mixing"]
