import openpyxl
import pytest

import tfrdesk
from tests.analyses.tiny import DOWNLOAD, YOUTH, YouthStudy
from tests.project.tampering import SAVED
from tfrdesk import cli
from tfrdesk.analyses import catalogue
from tfrdesk.project.file import load_project


@pytest.fixture(autouse=True)
def listed(monkeypatch):
    monkeypatch.setattr(catalogue, "ANALYSES", (*catalogue.ANALYSES, YOUTH))


def test_it_imports_runs_saves_reopens_and_exports(tmp_path):
    source, saved = tmp_path / "people.csv", tmp_path / "a.tfrproj"
    source.write_text(DOWNLOAD)
    assert list(tfrdesk.import_table(source, "people").people) == [200, 300]
    assert cli.main(["youth", str(source), str(saved)]) == 0

    project = load_project(saved, catalogue.ANALYSES)
    assert project.study(YouthStudy).people.rows[1][:5] == ("", "Birch", "", "30", "300")
    assert not project.changes_since(project.runs[0])
    assert list(tfrdesk.load(saved, analysis="youth").table().share) == [5, 10]

    for name in ("a.xlsx", "a.csv", "a.html"):
        assert cli.main(["export", str(saved), "--out", str(tmp_path / name)]) == 0
    assert list(openpyxl.load_workbook(tmp_path / "a.xlsx")["Shares"].values)[-1][:2] == (
        "Birch",
        10,
    )
    assert ",Alder,,5" in (tmp_path / "a.csv").read_text()
    assert "We divided." in (tmp_path / "a.html").read_text("utf-8")


def test_it_starts_empty_in_an_older_project():
    project = load_project(SAVED / "format_2.tfrproj", catalogue.ANALYSES)
    assert project.study(YouthStudy) == YouthStudy()
