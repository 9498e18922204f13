"""The command line, and the Python API beneath it."""

import numpy as np
import openpyxl
import pandas as pd
import pytest

import tfrdesk
from tests.importing.layouts import LAYOUTS, answer
from tests.support import HEADER
from tfrdesk.analyses.samples import GEORGIA, KANAMARI
from tfrdesk.cli import main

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
        ("estimate counts.csv --out a.doc", ".xlsx, .csv, .tfrproj"),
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
    public += ["import_table"]
    assert all(getattr(tfrdesk, name) for name in public)
    assert set(public) <= set(tfrdesk.__all__)


def test_import_writes_the_apps_columns_which_estimate_then_reads(capsys, counts):
    counts.write_text(LAYOUTS["spanish_long_with_totals"][0](), "utf-8")
    status, out, _ = tfrdesk_says(capsys, "import", counts, "--kind", "counts", "--area", "01")
    assert (status, out.splitlines()[0]) == (0, HEADER.removesuffix(",q5"))
    assert out.splitlines()[2] == ",".join(map(str, ["01", "Río Alto", 2020, *answer("01", 2020)]))
    tfrdesk_says(capsys, "import", counts, "--period", "2020", "--out", "tidy.csv")
    direct = tfrdesk.estimate(counts, periods=["2020"], draws=50).table()
    assert direct.equals(tfrdesk.estimate("tidy.csv", draws=50).table())


def test_a_doubt_names_the_flag_that_settles_it(capsys, counts):
    counts.write_text(counts.read_text().replace(",0.01", ",").replace("118", "1.118"))
    status, _, err = tfrdesk_says(capsys, "import", counts)
    assert (status, "--decimal point or --decimal comma" in err) == (2, True)
    assert ",1118," in tfrdesk_says(capsys, "import", counts, "--decimal", "comma")[1]


def test_rows_that_cannot_be_run_are_left_out_only_of_an_offices_file_or_on_request(caplog, counts):
    counts.write_text(counts.read_text().replace("118", ""))
    with pytest.raises(tfrdesk.InputError, match=r"line 4.*missing.*--skip-invalid"):
        tfrdesk.estimate(counts)
    assert len(tfrdesk.estimate(counts, skip_invalid=True, draws=50).table()) == 3
    counts.write_text(LAYOUTS["areas_heading_sections"][0]().replace("20-24", "Other", 1), "utf-8")
    found = tfrdesk.estimate(counts, draws=50, read_as={"Other": "ignore"})
    assert list(found.table().name) == ["Isle of Man", "Malé"]
    assert "Left out: Río Alto" in caplog.text


def test_a_second_file_is_joined_and_what_did_not_match_is_listed(caplog, counts):
    (counts.parent / "q5.csv").write_text("Area;Under-five mortality\nArea 1;12,5\nElsewhere;9,1\n")
    assert list(tfrdesk.import_table(counts, q5_file="q5.csv").q5) == [0.01, 0.0125, 0.01, 0.01]
    assert "nothing for Area 0 [000] 2020" in caplog.text
    assert "Not matched in q5.csv: Elsewhere" in caplog.text


def test_the_template_and_our_own_workbook_import_again(capsys, counts):
    assert tfrdesk_says(capsys, "template", "--out", "template.xlsx")[0] == 0
    book = openpyxl.load_workbook("template.xlsx")
    book["Inputs"].append(["007", "A", "2020", 1.286, *[10] * 7, 0.01])
    book.save("filled.xlsx")
    assert list(tfrdesk.import_table("filled.xlsx").iloc[0])[:4] == ["007", "A", "2020", 1.286]
    tfrdesk.export(GEORGIA.path, "results.xlsx")
    assert tfrdesk.import_table("results.xlsx").equals(tfrdesk.import_table(GEORGIA.path))


def test_the_exact_method_with_a_count_error_writes_the_same_columns_and_a_report(capsys, counts):
    exact = ("estimate", counts, "--method", "exact", "--age-pattern", "3,8,11,10,5,1,0")
    for error in ("none", "0.1"):
        assert tfrdesk_says(capsys, *exact, "--count-error", error, "--out", f"{error}.csv")[0] == 0
    plain, honest = pd.read_csv("none.csv"), pd.read_csv("0.1.csv")
    assert list(plain)[:17] == COLUMNS.split(",")
    added = np.sqrt((honest.sd / honest["mean"]) ** 2 - (plain.sd / plain["mean"]) ** 2)
    assert added.to_numpy() == pytest.approx(0.1, abs=0.012)
    for out in ("a.html", "a.xlsx"):
        assert tfrdesk_says(capsys, *exact, "--count-error", "national", "--out", out)[0] == 0
    assert "standard deviation of 3.1%" in (counts.parent / "a.html").read_text("utf-8")
    assert tfrdesk_says(capsys, *exact, "--count-error", "lots")[0] == 2
