import re
from dataclasses import replace

import openpyxl
import pandas as pd
import pytest

import tfrdesk
from tests.support import HEADER, area, fertility_of, judge, project_of, sampled, sheet_of
from tfrdesk import cli
from tfrdesk.analyses.fertility.study import FertilityStudy
from tfrdesk.project.output import write_output

WOMEN = "410,420,430,440,450,460,470"


@pytest.fixture(scope="module")
def mistyped(tmp_path_factory):
    path = tmp_path_factory.mktemp("counts") / "counts.csv"
    rows = [
        f",{name},2020,{children},{WOMEN},0.01"
        for name, children in [("Alder", 900), ("<b>Birch", 9), ("Cedar", 950)]
    ]
    path.write_text(
        "\n".join(
            [
                f"{HEADER},flags",
                *(f"{row},{flag}" for row, flag in zip(rows, ["", "", "=Recount."], strict=True)),
            ]
        )
    )
    return tfrdesk.estimate(path, method="exact")


def test_a_rows_flags_reach_every_export(mistyped, tmp_path):
    for suffix in ("csv", "xlsx", "html"):
        mistyped.save(tmp_path / f"a.{suffix}")
    ordinary, hundredfold, own = mistyped.table()["flags"]
    assert (ordinary, own) == ("", "=Recount.")
    assert "imply a TFR near 0.0" in hundredfold
    assert list(pd.read_csv(tmp_path / "a.csv")["flags"][1:]) == [hundredfold, "'=Recount."]
    first_sheet = openpyxl.load_workbook(tmp_path / "a.xlsx").worksheets[0]
    assert [row[-1] for row in first_sheet.values][-3:] == [None, hundredfold, own]
    page = (tmp_path / "a.html").read_text("utf-8")
    assert re.search(r'<tr class="flagged"><td class="text">&lt;b&gt;Birch.*imply a TFR', page)
    assert "<b>Birch" not in page
    assert "2 rows are flagged" in mistyped.verdict


def test_they_go_on_to_reproduction_and_survive_saving(mistyped, tmp_path):
    tfrdesk.reproduction_tables(mistyped).save(tmp_path / "a.tfrproj")
    again = tfrdesk.load(tmp_path / "a.tfrproj", analysis="reproduction")
    assert list(again.table()["flags"]) == list(mistyped.table()["flags"])


def test_each_area_gets_a_page_with_its_own_flags(mistyped, tmp_path, qapp):
    mistyped.save(tmp_path / "a.tfrproj")
    for name in ("a.html", "a.pdf"):
        words = ["export", str(tmp_path / "a.tfrproj"), "--profiles", "--out", str(tmp_path / name)]
        assert cli.main(words) == 0
    _, alder, birch, cedar = (tmp_path / "a.html").read_text("utf-8").split("<h1")
    assert ["Flagged: " in page for page in (alder, birch, cedar)] == [False, True, True]
    assert "it ranks 1 of 3 areas" in cedar
    assert len(re.findall(rb"/Type /Page\b", (tmp_path / "a.pdf").read_bytes())) == 3


def test_a_run_sent_on_goes_out_of_date_with_its_source(mistyped, tmp_path):
    project = tfrdesk.reproduction_tables(mistyped)._project
    _, sent = project.runs
    assert project.alarms_of(sent) == ()
    study = fertility_of(project)
    edited = project.with_study(study, counts=study.counts.without_rows([0]))
    alarm = f"“{sent.name}” is out of date: the counts have changed since."
    assert edited.alarms_of(sent) == (alarm,)
    assert replace(project, runs=(sent,)).changes_since(sent)
    write_output(edited, sent, tmp_path / "a.xlsx")
    assert openpyxl.load_workbook(tmp_path / "a.xlsx").worksheets[0]["A2"].value == alarm


def test_a_very_short_run_vouches_for_nothing_and_its_report_says_so_first(tmp_path):
    sheet = sheet_of(area(900, WOMEN.split(",")))
    run = sampled(sheet, chains=1, warmup=50, draws=20)
    assert {check.answer for check in judge(run).checks} <= {
        "No",
        "Nearly",
        "Too few draws to tell",
    }
    write_output(project_of(FertilityStudy(sheet), runs=(run,)), run, tmp_path / "a.html")
    assert '</h1>\n<p class="alarm">“Run 1”: The run did not converge' in (
        tmp_path / "a.html"
    ).read_text("utf-8")
