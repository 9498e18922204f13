from dataclasses import replace

import pytest

from tests.gui.driving import PATIENCE
from tests.support import fertility_of, load_project
from tfrdesk.analyses.fertility.analysis import FERTILITY
from tfrdesk.analyses.mortality.analysis import MORTALITY
from tfrdesk.analyses.mortality.model.priors import ModelChoice
from tfrdesk.analyses.samples import SIMULATED
from tfrdesk.core import memory
from tfrdesk.running.run import RunState, new_run


@pytest.fixture
def slow_fertility(monkeypatch):
    """Fertility's model never finishes compiling. Mortality's is ready at once, and runs refuse."""
    for analysis, job in ((FERTILITY, "hang"), (MORTALITY, "do_nothing")):
        jobs = {"preparation": f"tests.jobs:{job}", "engine": "tests.jobs:refuse_run"}
        monkeypatch.setitem(vars(analysis), "method", replace(analysis.method, **jobs))


def wait_for_state(qtbot, window, text):
    qtbot.waitUntil(lambda: window.sampler_state.text() == text, timeout=PATIENCE)


@pytest.mark.usefixtures("slow_fertility")
def test_the_model_of_the_analysis_that_is_showing_is_prepared(qtbot, window):
    window.queue.warm_up()
    wait_for_state(qtbot, window, "Sampler: hanging…")
    window.document.open(load_project(SIMULATED.path), None)
    wait_for_state(qtbot, window, "Sampler ready")


@pytest.mark.usefixtures("slow_fertility")
def test_a_new_window_comes_up_before_the_sampler_starts(qtbot, window):
    window.queue.head_start.start()
    window.document.open(load_project(SIMULATED.path), None)
    assert window.queue.sampler.pid is None
    wait_for_state(qtbot, window, "Sampler ready")


def test_a_window_that_closes_at_once_starts_no_sampler(window):
    window.queue.head_start.start()
    window.queue.shut_down()
    assert not window.queue.head_start.isActive()


@pytest.mark.usefixtures("slow_fertility")
def test_a_mortality_run_does_not_wait_for_the_other_model(qtbot, window):
    document = window.document
    window.queue.warm_up()
    wait_for_state(qtbot, window, "Sampler: hanging…")
    spec = replace(load_project(SIMULATED.path).runs[0].spec, model=ModelChoice("published"))
    document.put_run(new_run(document.project.runs, spec))
    qtbot.waitUntil(lambda: document.project.runs[-1].failure == "Not this.", timeout=PATIENCE)


def test_a_run_that_would_not_fit_is_refused_before_it_is_queued(qtbot, window, user, georgia):
    window.document.edit(
        "", settings=replace(fertility_of(georgia).settings, chains=16, draws=10**5, thin=100)
    )
    window.run()
    qtbot.waitUntil(lambda: bool(user.told), timeout=PATIENCE)
    assert "GB of memory" in user.told[0]
    assert window.document.project.runs == georgia.runs


def test_a_waiting_run_is_checked_again_at_its_turn(qtbot, window, georgia, monkeypatch):
    monkeypatch.setattr(memory, "available", lambda: 10**6)
    window.document.put_run(new_run(georgia.runs, fertility_of(georgia).spec))
    qtbot.waitUntil(lambda: not window.queue.active_runs, timeout=PATIENCE)
    run = window.document.project.runs[-1]
    assert run.state is RunState.FAILED
    assert "MB is free. Lower the draws" in run.failure
