from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QImage, QPainter
from PySide6.QtSvg import QSvgRenderer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from tests.analyses.fertility.test_references import simulated_schedules
from tests.gui.driving import (
    PATIENCE,
    action_named,
    click_cell,
    curves,
    show_table,
    type_keys,
    wait_for_files,
)
from tests.importing.layouts import text
from tests.support import fertility_of
from tfrdesk.analyses.fertility.analysis import FERTILITY
from tfrdesk.analyses.fertility.inputs import counts
from tfrdesk.analyses.fertility.model.schedules import AGE_LABELS
from tfrdesk.analyses.fertility.side_files import SCHEDULES_TO_REFIT
from tfrdesk.gui.plots import saving
from tfrdesk.gui.plots.base import Plot


@pytest.fixture
def live_cells(qtbot, window):
    def cells(row):
        page = window.workspace.data
        qtbot.waitUntil(lambda: not page.companion.live.work.is_busy, timeout=PATIENCE)
        return [page.companion.pinned.model().index(row, column).data() for column in (0, 1)]

    return cells


@pytest.fixture
def show(qtbot, window):
    def show(name):
        page = window.workspace.plots
        window.workspace.tabs.setCurrentWidget(page)
        page.choose(name)
        qtbot.waitUntil(lambda: not page.figure.work.is_busy, timeout=PATIENCE)
        return page.figure

    return show


def test_the_estimate_follows_the_keys_before_the_cell_is_even_entered(window, live_cells):
    assert live_cells(0) == ["2.42", "2.33–2.51"]
    window.workspace.priors.panels["pooling"].controls["enabled"].click()
    assert live_cells(0) == ["2.45", "2.36–2.55"]
    click_cell(window.workspace.data.view, 0, counts.CHILDREN)
    type_keys("2612")
    assert live_cells(0)[0] == "4.90"
    type_keys("x")
    assert live_cells(0) == ["", ""]
    type_keys(Qt.Key.Key_Escape)
    assert live_cells(0)[0] == "2.45"


def test_dragging_a_prior_redraws_the_density(window, live_cells):
    live_cells(0)
    plot = window.workspace.data.companion.density.plot
    before = np.ptp(curves(plot)[0][0])
    window.workspace.priors.panels["count_error"].sliders["sd"].setValue(40)
    live_cells(0)
    assert fertility_of(window.document.project).priors.count_error.sd == 0.1
    assert np.ptp(curves(plot)[0][0]) > 3 * before


def test_an_exact_run_goes_through_the_queue_to_every_page(qtbot, window):
    document, workspace = window.document, window.workspace
    document.edit("", settings=replace(fertility_of(document.project).settings, method="exact"))
    window.run()
    qtbot.waitUntil(lambda: len(document.project.finished_runs("fertility")) == 2, timeout=PATIENCE)
    assert show_table(qtbot, window, workspace.results).rows.rowCount() == 159
    assert "integrated exactly" in workspace.results.banner.text()
    assert workspace.results.side.current.title.text() == "Appling: TFR 2.42"
    assert show_table(qtbot, window, workspace.diagnostics).table.is_note


def test_every_plot_is_drawn_or_explained(show):
    empty = [name for name in FERTILITY.outputs.figures if not show(name).plot.figure.marks]
    assert empty == ["Over time", "Two runs"]


@pytest.mark.parametrize("name", ["Ranked intervals", "Map"])
def test_a_click_on_a_plot_selects_that_county_everywhere(window, show, name):
    plot, county = (
        show(name).plot,
        window.document.selected_run.spec.populations.names.index("Chattahoochee"),
    )
    (marks,) = (each for each in plot.figure.marks if county in each.owners)
    is_area, place = marks.kind == "area", marks.owners.index(county)
    x, y = (np.nanmean(each) if is_area else each[place] for each in (marks.x, marks.y))
    position = plot.mapFromScene(plot.plotItem.vb.mapViewToScene(QPointF(x, y)))
    details = plot.figure.details[plot.population_at(QPointF(position))]
    assert details.replace("TFR ", "").startswith("Chattahoochee\n2.7")
    QTest.mouseClick(plot.viewport(), Qt.MouseButton.LeftButton, pos=position)
    assert window.workspace.chains.entry.currentText() == "Chattahoochee"


def share_of_ink(image):
    grey = image.convertToFormat(QImage.Format.Format_Grayscale8)
    return (np.frombuffer(grey.constBits(), np.uint8) < 230).mean()


def test_every_plot_saves_on_white_even_from_the_dark_theme(window, show, user, tmp_path):
    window.choose_theme("Dark")
    page = show("Map")
    for plot in (each for each in window.findChildren(Plot) if each.isVisible()):
        drawing = QImage(672, 432, QImage.Format.Format_RGB32)
        with QPainter(drawing) as painter:
            QSvgRenderer(saving.content_of(plot, ".svg")).render(painter)
        saving.copy(plot)
        for picture in (drawing, QApplication.clipboard().image()):
            assert 0.01 < share_of_ink(picture) < 0.6, plot.heading
    user.answers = [tmp_path / "map.pdf"]
    page.plot.actions()[-1].trigger()
    assert (tmp_path / "map.pdf").read_bytes().startswith(b"%PDF")
    assert (tmp_path / "map.pdf").stat().st_size > 20_000


def test_schedules_are_imported_to_refit_the_prior_and_to_test_its_sensitivity(
    qtbot, window, show, user, tmp_path
):
    rows = ((f"Place {i}", *rates.round(6)) for i, rates in enumerate(simulated_schedules(50)))
    (tmp_path / "rates.csv").write_text(text([("name", *AGE_LABELS), *rows]))
    user.answers = [tmp_path / "rates.csv"]
    window.workspace.priors.panels["age_pattern"].file_wanted.emit(SCHEDULES_TO_REFIT)
    wait_for_files(qtbot, window)
    assert (
        fertility_of(window.document.project).priors.age_pattern.origin == "refitted to rates.csv"
    )
    action_named(window, "Sensitivity to priors").trigger()
    assert "under “Empirical”" in show("Sensitivity to priors").caption.text()
    assert (
        len(show_table(qtbot, window, window.workspace.results).table["Empirical 50"].values) == 159
    )
