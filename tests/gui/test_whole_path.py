"""Open the sample, run it for real, watch, read, save, reopen and export."""

import numpy as np
import openpyxl
import pytest

from tests.gui import driving
from tfrdesk.analyses.samples import GEORGIA
from tfrdesk.gui.start_page import Card
from tfrdesk.running.run import RunState


def test_the_main_job(qtbot, new_window, user, tmp_path):
    sample_before = GEORGIA.path.read_bytes()
    window = new_window()
    driving.click(window.start_page.findChildren(Card)[0])
    driving.wait_for_files(qtbot, window)
    assert window.windowTitle().startswith("Georgia 2010")

    chains, frames = window.workspace.chains, set()

    def watch():
        run = window.document.selected_run
        if run.state is RunState.RUNNING and len(acf := driving.curves(chains.acf)) == 4:
            frames.add((len(driving.curves(chains.trace)[0][1]), acf[0][1].tobytes()))
        assert run.name == "Run 3"
        assert not run.state.is_active

    driving.click_tool(window, window.menus.run)
    qtbot.waitUntil(watch, timeout=driving.PATIENCE)
    assert len({length for length, _ in frames}) >= 3
    assert len({acf for _, acf in frames}) >= 3

    results = window.workspace.results
    table = driving.show_table(qtbot, window, results)
    medians = driving.column_texts(table, "TFR (median)")
    by_name = dict(zip(driving.column_texts(table, "Name"), map(float, medians), strict=True))
    assert len(by_name) == 159
    # The lowest and the highest county, as the paper gives them.
    assert (by_name["Clarke"], by_name["Chattahoochee"]) == pytest.approx((1.42, 2.72), abs=0.025)
    assert "Run 3: The run converged" in results.banner.text()

    user.answers = [tmp_path / "mine.tfrproj"]
    driving.click_tool(window, window.menus.save)
    driving.wait_for_files(qtbot, window)
    assert GEORGIA.path.read_bytes() == sample_before
    assert window.close()

    again = new_window()
    (recent,) = (c for c in again.start_page.findChildren(Card) if c.accessibleName() == "mine")
    driving.click(recent)
    driving.wait_for_files(qtbot, again)
    table = driving.show_table(qtbot, again, again.workspace.results)
    assert driving.column_texts(table, "TFR (median)") == medians
    assert again.queue.sampler.pid is None

    user.answers = [tmp_path / "mine.xlsx"]
    driving.click_tool(again, again.menus.export)
    driving.wait_for_files(qtbot, again)
    rows = list(openpyxl.load_workbook(tmp_path / "mine.xlsx")["Estimates"].values)[1:]
    assert [row[3] for row in rows] == pytest.approx(np.array(medians, float), abs=0.00051)
    assert not user.told
