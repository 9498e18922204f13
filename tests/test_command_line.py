"""The command line, and the Python API beneath it."""

import numpy as np
import openpyxl
import pandas as pd
import pytest

import tfrdesk
from tests.support import HEADER
from tfrdesk.cli import main
from tfrdesk.project.samples import GEORGIA, KANAMARI

COLUMNS = "id,name,year,itfr,xtfr,mean,sd,q2.5,q10,q25,q50,q75,q90,q97.5,ess_bulk,ess_tail,r_hat"


@pytest.fixture
def counts(tmp_path, monkeypatch):
    """Made-up counts, in the working folder."""
    monkeypatch.chdir(tmp_path)
    rows = [f"00{i},Area {i},2020,{100 + 9 * i},{'50,' * 7}0.01" for i in range(4)]
    (tmp_path / "counts.csv").write_text("\n".join([HEADER, *rows]))
    return tmp_path / "counts.csv"


def tfrdesk_says(capsys, *words):
    try:
        status = main([str(word) for word in words])
    except SystemExit as stop:
        status = stop.code
    return status, *capsys.readouterr()


def test_without_out_the_table_goes_to_stdout_and_the_rest_to_stderr(capsys, counts):
    status, out, err = tfrdesk_says(capsys, "estimate", counts)
    assert status == 0
    assert out.split()[:17] == COLUMNS.split(",")
    assert len(out.splitlines()) == 5
    assert "The run converged" in err


def test_the_csv_has_the_fixed_columns_and_the_same_numbers_as_the_api(capsys, counts):
    options = ["--seed", 3, "--method", "mcmc", "--count-error", "none", "--percentiles", "5,95"]
    assert tfrdesk_says(capsys, "estimate", counts, *options, "--out", "a.csv")[:2] == (0, "")
    written = pd.read_csv("a.csv", dtype={"id": str})
    assert list(written)[:19] == [*COLUMNS.split(","), "q5", "q95"]
    assert list(written.id) == ["000", "001", "002", "003"]
    table = tfrdesk.estimate(counts, seed=3).table()
    assert written.q50.to_numpy() == pytest.approx(table.q50.to_numpy())


def test_a_table_is_pooled_only_on_request_and_a_project_as_it_was_saved(capsys, counts):
    with pytest.raises(tfrdesk.InputError, match="parameters are"):
        tfrdesk.estimate(counts, draws=50).draws("mu")
    tfrdesk_says(capsys, "estimate", counts, "--pool", "--draws", 50, "--out", "a.tfrproj")
    assert tfrdesk.estimate("a.tfrproj").draws("mu").shape == (4, 50, 1)
    tfrdesk_says(capsys, "estimate", "a.tfrproj", "--no-pool", "--out", "a.tfrproj")
    assert tfrdesk.load("a.tfrproj", run="Run 1").draws("mu").shape == (4, 50, 1)
    with pytest.raises(tfrdesk.InputError, match="parameters are"):
        tfrdesk.load("a.tfrproj").draws("mu")


def test_q5_takes_the_place_of_the_tables_own(counts):
    assert np.median(tfrdesk.estimate(counts, q5=0.1).draws("q5")) == pytest.approx(0.11, abs=0.01)


def test_export_writes_a_saved_run(capsys, counts):
    assert tfrdesk_says(capsys, "export", GEORGIA.path, "--out", "a.xlsx")[0] == 0
    assert openpyxl.load_workbook("a.xlsx")["Estimates"].max_row == 160
    tfrdesk.export(KANAMARI.path, "b.csv")
    assert pd.read_csv("b.csv").name[0] == "Kanamari do Rio Juruá"


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("estimate absent.csv", "Can't read absent.csv"),
        ("estimate .", "Can't read"),
        ("estimate counts.csv --q5 25", "probability"),
        ("estimate counts.csv --q5 nan", "probability"),
        ("estimate counts.csv --seed -1", "seed"),
        ("estimate counts.csv --out a.pdf", ".xlsx, .csv, .tfrproj"),
        ("estimate counts.csv --out nowhere/a.csv", "no folder nowhere"),
        ("estimate counts.csv --out counts.csv", "overwrite the input"),
        ("estimate counts.csv --out a.csv --percentiles 0,150", "between 0 and 100"),
        ("export counts.csv --out a.csv", "isn't a TFR Desk project"),
        ("estmate", "no file or command named estmate"),
    ],
)
def test_bad_input_exits_with_2_and_a_message(capsys, counts, words, message):
    status, out, err = tfrdesk_says(capsys, *words.split())
    assert (status, out) == (2, "")
    assert message in err


def test_a_wrong_cell_is_named_by_its_line(capsys, counts):
    counts.write_text(counts.read_text().replace("118", "many").replace("\n", "\n\n"))
    status, _, err = tfrdesk_says(capsys, "estimate", counts)
    assert status == 2
    assert "line 7: Children 0-4 of Area 2. “many” is not a number" in err


def test_the_public_api_is_all_there():
    public = ["Estimate", "InputError", "TfrDeskError", "__version__", "estimate", "export", "load"]
    assert all(getattr(tfrdesk, name) for name in public)
    assert set(public) <= set(tfrdesk.__all__)
