import numpy as np
import pytest
from PySide6.QtCore import Qt

from tests.gui.driving import click, click_cell, curves, type_keys
from tests.support import fertility_of


def opened(window, field):
    window.workspace.priors.open(field)
    return window.workspace.priors.panels[field]


def enter(box, text):
    box.setFocus()
    box.selectAll()
    type_keys(text, Qt.Key.Key_Return)


def picture(panel):
    return np.concatenate([np.ravel(curve) for curve in curves(panel.preview.plot)]).tolist()


@pytest.mark.parametrize(
    ("field", "name", "value"),
    [
        ("tfr", "upper", 9),
        ("age_pattern", "beta1_mean", 1.5),
        ("adult_mortality", "mean", 2),
        ("pooling", "sigma_scale", 0.25),
    ],
)
def test_an_edit_redraws_the_prior_and_reset_restores_it(window, georgia, field, name, value):
    panel = opened(window, field)
    before = picture(panel)
    enter(panel.controls[name], str(value))
    assert getattr(getattr(fertility_of(window.document.project).priors, field), name) == value
    assert picture(panel) != before
    click(panel.reset)
    assert window.document.project == georgia
    assert picture(panel) == before


def test_the_mortality_prior_follows_the_selected_row_until_one_is_set_for_all(window):
    panel = opened(window, "child_mortality")
    click_cell(window.workspace.data.view, 2, 1)
    assert "For Bacon, 90% likely from 3.7 to 14.7 per 1,000" in panel.caption.text()
    panel.controls["source"].setCurrentIndex(1)
    enter(panel.controls["low"], "0.1")
    assert "every population, 90% likely from 50.0 to 200.0" in panel.caption.text()
    panel.controls["source"].setCurrentIndex(2)
    assert "Beta(3.99, 114.26)" in panel.caption.text()
    assert panel.controls["a"].isVisible()
    assert not panel.controls["low"].isVisible()


def test_an_impossible_value_is_explained_and_not_kept(window, georgia):
    panel = opened(window, "tfr")
    enter(panel.controls["lower"], "25")
    assert "must be below the highest" in panel.problem.text()
    assert panel.controls["lower"].value() == 0
    assert window.document.project == georgia


def test_a_series_of_steps_is_undone_at_once(window):
    panel = opened(window, "settings")
    for _ in range(3):
        panel.controls["draws"].stepUp()
    assert fertility_of(window.document.project).settings.draws == 2000
    window.menus.undo.trigger()
    assert panel.controls["draws"].value() == 1250
    assert not window.menus.undo.isEnabled()
