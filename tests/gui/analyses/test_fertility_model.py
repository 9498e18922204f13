from dataclasses import replace

import pytest

from tests.analyses.fertility.simulated import points, row_of
from tests.gui.analyses.test_fertility_priors import enter, opened
from tests.gui.driving import click
from tests.support import fertility_of, project_of, sheet_of
from tfrdesk.analyses.fertility.inputs import counts
from tfrdesk.analyses.fertility.model.count_error import PRESETS
from tfrdesk.analyses.fertility.study import FertilityStudy
from tfrdesk.gui.analyses.fertility.live import LiveEstimates


def priors_in(window):
    return fertility_of(window.document.project).priors


def start_with(window, sheet):
    study = FertilityStudy.for_new_project().with_sheet(sheet)
    window.document.open(project_of(study), None)
    return opened(window, "model")


def test_the_country_is_suggested_and_used_only_once_confirmed(window):
    panel = opened(window, "model")
    assert not panel.controls["country"].isVisible()
    panel.controls["name"].setCurrentIndex(0)
    assert panel.suggestion.text() == "The areas' codes suggest United States."
    assert priors_in(window).model.country == ""
    click(panel.confirm)
    assert priors_in(window).model.country == "USA"
    assert not panel.confirm.isVisible()
    assert "United States, 2005-2010\nMothers' mean age: 28.0 (UN 2022)" in panel.caption.text()
    assert "10.6 per 1,000 (your own)" in panel.caption.text()
    window.menus.undo.trigger()
    assert panel.confirm.isVisible()


def test_the_live_estimate_and_the_other_panels_follow_the_country(qtbot, window):
    rows = [row_of(6, country="NER")]
    panel = start_with(window, sheet_of(*rows))
    assert "Without a country" in panel.caption.text()
    panel.controls["country"].setCurrentText("Niger")
    live = window.findChild(LiveEstimates)
    qtbot.waitUntil(lambda: bool(live.estimates and live.estimates.spec.priors.model.country))
    assert live.estimates.points == pytest.approx(points(rows, priors_in(window)))
    assert "by the q5 of Niger" in opened(window, "child_mortality").caption.text()
    assert opened(window, "age_pattern").summary() == "the country's"


def test_a_row_that_is_half_typed_or_wrong_still_shows_its_priors(window):
    cells = {(0, 2): "2019", (0, counts.CHILDREN): "x", (0, counts.COUNTRY): "KE"}
    cells |= {(0, counts.Q5_LOW): "0.1", (0, counts.Q5_HIGH): "9", (0, counts.ERRORS[0]): "-1"}
    panel = start_with(window, counts.EMPTY_SHEET.with_cells(cells))
    assert "Kenya, 2014-2019" in panel.caption.text()


def test_the_published_models_preset_is_not_added_to_the_recommended_ones_error(window):
    project = window.document.project
    priors = replace(priors_in(window), count_error=PRESETS["small-area"])
    window.document.adopt("edit", project.with_study(fertility_of(project), priors=priors))
    opened(window, "model").controls["name"].setCurrentIndex(0)
    assert not priors_in(window).count_error.is_on
    assert opened(window, "count_error").summary() == "calibrated"


def test_neighbours_come_from_the_map(qtbot, window):
    panel = opened(window, "refinements")
    assert not panel.neighbours.isEnabled()
    opened(window, "model").controls["name"].setCurrentIndex(0)
    opened(window, "refinements").neighbours.setChecked(True)
    qtbot.waitUntil(lambda: bool(priors_in(window).refinements.neighbours), timeout=20_000)
    pairs = set(map(frozenset, priors_in(window).refinements.neighbours))
    assert {"13121", "13089"} in pairs  # Fulton and DeKalb share Atlanta.
    assert {"13121", "13051"} not in pairs
    enter(panel.controls["total_tfr"], "2.1")
    assert panel.summary() == "smoothed, total 2.1"
