"""From simulated deaths to life tables, and on through fertility to reproduction."""

from dataclasses import replace

import pytest

from tests.gui import driving
from tests.gui.driving import PATIENCE, click_tool
from tests.support import fertility_of, load_project, mortality_of
from tfrdesk.analyses.fertility.analysis import FERTILITY
from tfrdesk.analyses.fertility.inputs.counts import Q5_SOURCE
from tfrdesk.analyses.mortality.analysis import MORTALITY
from tfrdesk.analyses.mortality.inputs.deaths import POPULATION, REGION
from tfrdesk.analyses.mortality.model.priors import ModelChoice
from tfrdesk.analyses.mortality.study import SmallNumbers
from tfrdesk.analyses.reproduction.analysis import REPRODUCTION
from tfrdesk.analyses.samples import SIMULATED
from tfrdesk.gui import dialogs
from tfrdesk.gui.analyses.mortality.grouping_dialog import GroupingDialog
from tfrdesk.running.run import RunState
from tfrdesk.running.settings import SamplerSettings


@pytest.fixture
def window(new_window):
    window = new_window()
    project = load_project(SIMULATED.path)
    window.document.open(
        project.with_study(mortality_of(project), settings=SamplerSettings(2, 100, 100)), None
    )
    return window


def run(qtbot, window):
    click_tool(window, window.menus.run)
    qtbot.waitUntil(lambda: not window.queue.is_checking, timeout=PATIENCE)


def finish(qtbot, window):
    qtbot.waitUntil(lambda: not window.queue.active_runs, timeout=PATIENCE)


def test_every_table_and_plot_is_shown(qtbot, window):
    results, plots = window.workspace.results, window.workspace.plots
    sizes = {}
    for name in MORTALITY.outputs.tables:
        results.choice.setCurrentText(name)
        sizes[name] = driving.show_table(qtbot, window, results).rows.rowCount()
    assert (sizes["Life expectancy"], sizes["Life tables"], sizes["Fit by cell"]) == (
        144,
        144 * 57,
        144 * 38,
    )
    window.workspace.tabs.setCurrentWidget(plots)
    plots.population.activated.emit(30)
    titles, blank = [], ["Deaths of unknown age"]
    blank += ["Components"] * (not window.document.selected_run.spec.component_count)
    for name in MORTALITY.outputs.figures:
        plots.choose(name)
        qtbot.waitUntil(lambda: not plots.figure.work.is_busy, timeout=PATIENCE)
        assert bool(plots.figure.plot.figure.marks) == (name not in blank)
        titles.append(plots.figure.title.text())
    assert titles[1:3] == ["Fitted and observed rates: County C 2015", "Ranking, both sexes, 2015"]
    assert window.workspace.chains.entry.currentText() == "County C 2015"


def test_regions_take_turns_and_a_stopped_batch_goes_on(qtbot, window, user, tmp_path, monkeypatch):
    document, rows = window.document, range(len(window.document.sheet.rows))
    document.edit("", model=ModelChoice("published"))
    document.edit_sheet(
        "", document.sheet.with_cells({(i, REGION): "NS"[2 * i // len(rows)] for i in rows})
    )

    def stop_the_second():
        if document.project.runs[1].result and document.project.runs[2].state.is_active:
            document.runs_changed.disconnect(stop_the_second)
            window.queue.stop_all()

    run(qtbot, window)
    document.runs_changed.connect(stop_the_second)
    qtbot.waitUntil(lambda: any(map(len, window.workspace.chains.chains)), timeout=PATIENCE)
    finish(qtbot, window)
    _, north, south = document.project.runs
    assert (north.name, south.name, south.state) == ("Run 2 (N)", "Run 3 (S)", RunState.STOPPED)
    run(qtbot, window)
    finish(qtbot, window)
    assert document.project.runs[1] is north
    assert [each.state for each in document.project.runs] == [RunState.DONE] * 3
    monkeypatch.setattr(dialogs, "choose_folder", lambda *_: tmp_path)
    user.answers = ["Export anyway"]  # So few draws don't converge.
    window.menus.export_csv.trigger()
    driving.wait_for_files(qtbot, window)
    assert sorted(path.name[:3] for path in tmp_path.glob("*_county_lt.csv")) == [
        "N_b",
        "N_f",
        "N_m",
        "S_b",
        "S_f",
        "S_m",
    ]


def test_a_run_without_chains_gives_its_checks_the_whole_page(window):
    page = window.workspace.diagnostics
    window.workspace.tabs.setCurrentWidget(page)
    assert "predicts the deaths well" in page.banner.text()
    assert not page.table.isVisible()


def test_absent_population_is_pointed_at(qtbot, window, user):
    window.document.edit_sheet("", window.document.sheet.with_cells({(700, POPULATION): ""}))
    run(qtbot, window)
    here = window.workspace.data.view.currentIndex()
    assert (here.row(), here.column()) == (700, POPULATION)
    assert "County B" in user.told[0]


def test_accepted_groups_reach_the_next_run(qtbot, window):
    window.workspace.priors.panels["small_numbers"].choose_groups()
    dialog = window.findChild(GroupingDialog)
    for button in (dialog.accept_all_button, dialog.use_button):
        qtbot.waitUntil(lambda: not dialog.is_busy, timeout=PATIENCE)
        qtbot.waitUntil(dialog.map.isVisible, timeout=PATIENCE)
        driving.click(button)
    (spec,) = mortality_of(window.document.project).specs.values()
    assert len(spec.observations.members) < 12
    assert spec.observations.exposure.sum(axis=(2, 3)).min() >= 10_000
    assert window.document.project.changes_since(window.document.selected_run) == "groups"


def test_mortality_to_fertility_to_reproduction(qtbot, window, user):
    document = window.document
    click_tool(window, window.menus.send)
    driving.wait_for_files(qtbot, window)
    assert "12 rows" in user.told.pop()
    assert document.analysis is FERTILITY
    assert "Sample run" in document.sheet.rows[0][Q5_SOURCE]
    document.edit("", settings=replace(fertility_of(document.project).settings, method="exact"))
    run(qtbot, window)
    finish(qtbot, window)
    click_tool(window, window.menus.send)
    finish(qtbot, window)
    table = driving.show_table(qtbot, window, window.workspace.results)
    assert len(driving.column_texts(table, "Births per year of motherhood (ICB)")) == 12
    assert not user.told


def test_a_project_opens_on_its_own_run_whatever_was_showing(window, georgia):
    sample = window.document.project
    window.document.open(georgia, None)
    window.menus.analyses[REPRODUCTION].trigger()
    window.document.open(sample, None)
    assert window.document.selected_run is sample.runs[0]
    assert window.workspace.runs.list.currentIndex().row() == 0
    assert window.workspace.runs.isVisible()


def test_a_reset_leaves_small_counts_hidden(window):
    panel = window.workspace.priors.panels["small_numbers"]
    panel.controls["hide_counts"].click()
    panel.controls["smallest_population"].setValue(500)
    panel.reset.click()
    assert mortality_of(window.document.project).small_numbers == SmallNumbers(
        10_000, hide_counts=True
    )


def test_the_model_is_chosen_in_the_first_panel_and_each_one_runs(qtbot, window):
    panels, document = window.workspace.priors.panels, window.document
    menu = panels["model"].controls["name"]
    menu.setCurrentText("Recommended")
    assert not panels["components"].controls["count"].isEnabled()
    panels["settings"].sampled.click()
    assert mortality_of(document.project).model == ModelChoice("recommended", "mcmc")

    menu.setCurrentText("Direct (no model)")
    panels["model"].controls["pooled_years"].setValue(3)
    run(qtbot, window)
    finish(qtbot, window)
    assert document.selected_run.spec.populations.years[0] == "2009-2011"
    table = driving.show_table(qtbot, window, window.workspace.results)
    assert table.rows.rowCount() == 120
    for population in range(0, 120, 10):  # Some have no figure, and so no draws.
        document.select_population(document.selected_run, population)
        window.grab()
