"""The mortality analysis from files to files, on simulated deaths."""

import csv
import re
from dataclasses import replace

import numpy as np
import openpyxl
import pandas as pd
import pytest

import tfrdesk
from sample_projects.simulation import simulate
from tests.cli.test_command_line import tfrdesk_says
from tests.support import load_project, mortality_of
from tfrdesk.analyses.mortality.analysis import MORTALITY
from tfrdesk.analyses.mortality.inputs.kinds import DEATHS
from tfrdesk.analyses.mortality.inputs.readers.deaths_input import as_deaths_sheet
from tfrdesk.analyses.mortality.outputs.disclosure import shown
from tfrdesk.analyses.mortality.run import engine
from tfrdesk.analyses.mortality.study import SmallNumbers
from tfrdesk.analyses.samples import SIMULATED
from tfrdesk.importing.choices import Choices
from tfrdesk.importing.reader import read_file
from tfrdesk.project.file import save_project
from tfrdesk.results.outputs import Focus

COLUMNS = [
    "fips",
    "year",
    "age",
    "sex",
    "mx",
    "n",
    "ax",
    "qx",
    "lx",
    "dx",
    "Lx",
    "Tx",
    "ex",
    "var_mx",
    "mx_CI_lower",
    "mx_CI_upper",
    "var_qx",
    "qx_CI_lower",
    "qx_CI_upper",
    "var_ex",
    "ex_CI_lower",
    "ex_CI_upper",
]
QUICK = {"chains": 2, "warmup": 100, "draws": 100}
QUICK_FLAGS = [word for name, value in QUICK.items() for word in (f"--{name}", value)]


def write(path, heading, rows):
    with path.open("w", newline="") as file:
        csv.writer(file).writerows([heading.split(), *rows])


@pytest.fixture
def states(tmp_path, monkeypatch):
    """Two states of three counties, in the protocol's two files."""
    monkeypatch.chdir(tmp_path)
    deaths, people = [], []
    for state, prefix in (("AL", "01"), ("DE", "10")):
        counties = [(f"{prefix}00{number}", "") for number in (1, 3, 5)]
        for code, _, year, sex, age, dead, alive, *_ in simulate(
            counties, 3, size=60_000
        ).sheet.rows:
            start = re.match(r"\d+", age)[0]
            deaths += [(year, state, code, sex, start, dead)] * (dead != "0")
            people.append((code, sex, start, year, alive))
    write(tmp_path / "d.csv", "Year State PopCode Sex Age Deaths", deaths)
    write(tmp_path / "p.csv", "PopCode Sex Age Year Population", people)
    return "--deaths", "d.csv", "--population", "p.csv", *QUICK_FLAGS


def test_each_state_gets_the_three_files_of_appendix_c(capsys, tmp_path, states):
    assert tfrdesk_says(capsys, "mortality", *states, "--seed", 4, "--out", "out")[:2] == (0, "")
    names = sorted(path.name for path in (tmp_path / "out").iterdir())
    assert names == [f"{state}_{sex}_county_lt.csv" for state in ("AL", "DE") for sex in "bfm"]
    b, f, m = (pd.read_csv(tmp_path / "out" / name, dtype={"fips": str}) for name in names[:3])
    assert list(f) == [*COLUMNS, "flags"]
    assert (len(f), f.fips[0], f.year[0], f.age[18], set(f.sex)) == (171, "01001", 2017, 85, {"f"})
    assert f.n.isna().tolist() == (f.age == 85).tolist()
    assert ((f.ex_CI_lower < f.ex) & (f.ex < f.ex_CI_upper)).all()
    assert ((m.ex < b.ex) & (b.ex < f.ex))[f.age == 0].all()
    same = tfrdesk.mortality_tables("d.csv", "p.csv", seed=4, **QUICK).table()
    assert same[same.sex == "f"].ex[:171].to_numpy() == pytest.approx(f.ex.to_numpy())


def test_a_batch_that_was_stopped_goes_on_from_its_project(tmp_path, states, monkeypatch):
    sampled, sample = [], engine.sample

    def counted(spec, report):
        sampled.append(spec.observations.region)
        if sampled == ["AL", "DE"]:
            raise KeyboardInterrupt
        return sample(spec, report)

    monkeypatch.setattr(engine, "sample", counted)
    with pytest.raises(KeyboardInterrupt):
        tfrdesk.mortality_tables("d.csv", "p.csv", out="a.tfrproj", **QUICK)
    tfrdesk.mortality_tables("a.tfrproj", out="a.tfrproj")
    assert sampled == ["AL", "DE", "DE"]
    tfrdesk.export("a.tfrproj", "a.xlsx")
    assert [path.name for path in sorted(tmp_path.glob("*.xlsx"))] == ["a AL.xlsx", "a DE.xlsx"]
    project = load_project(tmp_path / "a.tfrproj")
    edited = project.with_study(
        mortality_of(project), deaths=mortality_of(project).deaths.with_cells({(0, 5): "99"})
    )
    assert [edited.changes_since(run) for run in project.runs] == ["deaths", ""]
    (again,) = mortality_of(edited).plan(edited.runs)
    assert again.name == "Run 3 (AL)"
    assert not mortality_of(edited).plan(edited.with_run(again).runs)


def test_a_matching_file_groups_areas(capsys, tmp_path, states):
    write(tmp_path / "g.csv", "fips group", [("01001", "01G01"), ("01005", "01G01")])
    assert (
        tfrdesk_says(capsys, "mortality", *states, "--matching-file", "g.csv", "--out", "a.csv")[0]
        == 0
    )
    assert set(pd.read_csv("a.csv").fips) == {"01G01", "01003", "10001", "10003", "10005"}


@pytest.mark.parametrize(
    ("words", "reason"),
    [
        (("--deaths", "d.csv", "--out", "out"), "opulation"),
        (("--deaths", "d.csv", "--population", "p.csv", "--out", "p.csv"), "overwrite the input"),
        (("--deaths", "d.csv", "--population", "p.csv", "--out", "a.doc"), "End its name with"),
        (("--deaths", "d.csv", "--hide-small-counts", "--out", "a.tfrproj"), "holds every count"),
    ],
)
def test_bad_input_is_refused_before_any_sampling(capsys, states, words, reason):
    status, _, err = tfrdesk_says(capsys, "mortality", *words)
    assert (status, reason in err, "Sampling" in err) == (2, True, False)


@pytest.fixture(scope="module")
def sample():
    return load_project(SIMULATED.path)


def test_a_saved_run_comes_back_whole(sample, tmp_path):
    save_project(sample, tmp_path / "a.tfrproj")
    (before,), (after,) = sample.runs, load_project(tmp_path / "a.tfrproj").runs
    assert after.spec == before.spec
    np.testing.assert_equal(vars(after.result) | {"steps": 0}, vars(before.result) | {"steps": 0})
    assert not sample.changes_since(before)
    assert "Simulated" in sample.description


def test_small_counts_stay_out_of_the_workbook_and_the_plots(sample, tmp_path):
    (run,) = sample.runs
    hiding = sample.with_study(mortality_of(sample), small_numbers=SmallNumbers(hide_counts=True))
    deaths = run.spec.observations.deaths
    save_project(hiding, tmp_path / "a.tfrproj")
    tfrdesk.export(tmp_path / "a.tfrproj", tmp_path / "a.xlsx")
    book = openpyxl.load_workbook(tmp_path / "a.xlsx")
    titles, *rows = book["Fit by cell"].values
    cells = pd.DataFrame(rows, columns=titles)
    assert cells.Deaths.dropna().tolist() == deaths[deaths >= 10].tolist()
    assert cells.Inside.isna().tolist() == cells.Deaths.isna().tolist()
    assert len(list(book["Inputs"].values)) == 2
    for project, count in (
        (sample, (deaths[0, 0] > 0).sum()),
        (hiding, (deaths[0, 0] >= 10).sum()),
    ):
        figure = MORTALITY.outputs.figures["Fitted and observed"].make(
            run, project.options_for(run), Focus()
        )
        assert sum(len(each.x) for each in figure.marks if each.kind == "crosses") == count


def test_a_total_that_would_give_a_small_count_away_is_hidden_too(sample):
    (run,) = sample.runs
    rows = [(*row[:5], "50", "9000", *row[7:]) for row in run.spec.sheet.rows]
    sheet = replace(run.spec.sheet, rows=tuple(rows)).with_cells({(0, 5): "3"})
    run = replace(run, spec=replace(run.spec, sheet=sheet))
    counts = shown(run, replace(sample.options_for(run), view=SmallNumbers(hide_counts=True)))
    assert np.argwhere(np.isnan(counts.totals)).tolist() == [[0, 0]]
    assert np.isnan(counts.direct_e0).any(axis=(0, 2)).tolist() == [True] + [False] * 11


@pytest.mark.parametrize(
    "shape",
    [
        {"areas": 1, "years": 1},
        {"areas": 3, "years": 2, "sexes": ("b",), "ages": (0, 5, 15, 25, 45, 65, 75)},
    ],
)
def test_one_year_or_one_sex_gives_every_table_and_figure(tmp_path, shape):
    sheet = simulate(**shape, size=200_000).sheet
    write(tmp_path / "d.csv", " ".join(field.key for field in sheet.fields), sheet.rows)
    results = tfrdesk.mortality_tables(tmp_path / "d.csv", **QUICK)
    for name in ("a.xlsx", "a.html", "a.tfrproj", "folder"):
        results.save(tmp_path / name)
    assert as_deaths_sheet(read_file(tmp_path / "a.xlsx", DEATHS, Choices()).sheet) == sheet
    assert (tmp_path / "a.html").read_text("utf-8").count("<figure") >= 9
    assert not re.search(r"\bnan\b", (tmp_path / "a.html").read_text("utf-8"))
    assert len(list((tmp_path / "folder").iterdir())) == (1 if "sexes" in shape else 3)
    assert tfrdesk.load(tmp_path / "a.tfrproj").table().ex.tolist() == pytest.approx(
        results.table().ex.tolist()
    )
