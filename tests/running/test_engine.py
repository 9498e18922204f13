import contextlib
import os
import shutil
import subprocess
import sys

import numpy as np
import pytest

from tests.support import KANAMARI_WOMEN, area, fertility_of, sampled, sheet_of
from tfrdesk.analyses.fertility.analysis import FERTILITY
from tfrdesk.analyses.fertility.model.priors import PoolingPrior, Priors
from tfrdesk.analyses.fertility.run import engine
from tfrdesk.analyses.fertility.run.spec import FertilitySpec
from tfrdesk.core.progress import Progress, Stopped, ignore
from tfrdesk.running.process import Sampler
from tfrdesk.running.settings import SamplerSettings
from tfrdesk.running.trace import NewDraws

KANAMARI = sheet_of(area(191, KANAMARI_WOMEN))


def tfr_draws(**settings):
    return sampled(KANAMARI, **settings).result.draws["tfr"]


def test_a_seed_repeats_a_run_and_no_two_chains_or_seeds_are_alike():
    first = tfr_draws(seed=5, draws=50)
    assert np.array_equal(first, tfr_draws(seed=5, draws=50))
    both = np.concatenate([first, tfr_draws(seed=6, draws=50)])
    assert len({chain.tobytes() for chain in both}) == 8


def test_thinning_keeps_every_nth_step_and_checks_them_all():
    thinned = sampled(KANAMARI, draws=40, thin=3).result
    assert np.array_equal(thinned.draws["tfr"], tfr_draws(draws=120)[:, 2::3])
    assert thinned.steps.diverging.shape == (4, 120)


def test_a_single_chain_still_gets_an_r_hat():
    assert sampled(KANAMARI, chains=1).result.statistic("tfr", "r_hat") == pytest.approx(
        1, abs=0.01
    )


def test_the_child_process_gives_the_same_draws_as_this_one(awkward_project):
    (run,) = awkward_project.runs
    with contextlib.closing(Sampler()) as sampler:
        result = sampler.sample(FERTILITY.method, run.spec, ignore, lambda: False)
    assert result.draws.keys() == run.result.draws.keys()
    assert all(np.array_equal(result.draws[name], run.result.draws[name]) for name in result.draws)


def test_draws_arrive_while_the_run_goes_on_and_it_can_be_stopped(georgia):
    heard = []

    def stop_after_some_draws(message):
        heard.append(message)
        if isinstance(message, Progress) and any(isinstance(each, NewDraws) for each in heard):
            raise Stopped

    spec = FertilitySpec(
        fertility_of(georgia).counts, fertility_of(georgia).priors, SamplerSettings(thin=100)
    )
    with pytest.raises(Stopped):
        engine.sample(spec, stop_after_some_draws)
    assert heard[-1].fraction < 0.5


def test_a_year_with_too_few_populations_is_left_unpooled_and_says_so():
    rows = [area(20 + i, [10] * 7, name=f"A{i}", year=2010) for i in range(3)]
    sheet = sheet_of(area(191, KANAMARI_WOMEN, "", "Alone", 2000), *rows)
    run = sampled(sheet, Priors(pooling=PoolingPrior(enabled=True)))
    assert run.spec.labels["mu"] == ("All of 2010",)
    assert np.median(run.result.draws["mu"]) < 3
    assert np.median(run.result.draws["tfr"][..., 0]) > 8
    no_q5, not_pooled = run.result.cautions
    assert no_q5.startswith("No under-five mortality (q5) is given for Alone 2000")
    assert not_pooled.startswith("Not pooled: Alone 2000.")


def run_elsewhere(home, code):
    """With no PATH, and so no compiler."""
    environment = os.environ | {"TFRDESK_HOME": str(home), "PATH": ""}
    environment.pop("PYTENSOR_FLAGS", None)
    command = [sys.executable, "-c", f"from tests.running.test_engine import *; {code}"]
    return subprocess.run(
        command, env=environment, check=True, capture_output=True, text=True
    ).stdout


def test_a_damaged_cache_is_rebuilt_and_gives_the_same_draws_without_pymc(tmp_path):
    expected = tfr_draws(draws=50).sum()
    shutil.copytree(os.environ["TFRDESK_HOME"], tmp_path / "home, ü")
    # Every file is checked alike, and this one takes a second to compile, not a minute.
    damaged = list(tmp_path.rglob("fertility-*/*_record*.nbc"))
    for cached in damaged:
        # Within the machine code, where numba would notice nothing, and crash.
        content = cached.read_bytes()
        start = content.find(b"\x7fELF") + 200
        cached.write_bytes(content[:start] + b"\xcc" * 500 + content[start + 500 :])
    code = "print(tfr_draws(draws=50).sum(), 'pymc' in sys.modules)"
    assert run_elsewhere(tmp_path / "home, ü", code).split() == [str(expected), "False"]
    assert any(b"\xcc" * 500 not in cached.read_bytes() for cached in damaged if cached.exists())
