import numpy as np
import openpyxl
import pandas as pd
import pytest

import tfrdesk
from tests.cli.test_command_line import tfrdesk_says
from tfrdesk.analyses.reproduction.model.indexes import indexes_of
from tfrdesk.analyses.reproduction.model.settings import ReproductionSettings
from tfrdesk.analyses.samples import INDIA, KANAMARI

HEADER = "id,name,year," + ",".join(f"asfr_{age}_{age + 4}" for age in range(15, 50, 5))
GOOD = "007,=India,2003,0.0461,0.2144,0.1713,0.0906,0.0441,0.0185,0.0068"
COLUMNS = [
    "id",
    "name",
    "year",
    "tfr",
    "icb",
    "upwnr",
    "motherhood_years",
    "mean_age",
    "afb",
    "alb",
    "ppr_0_1",
    "ppr_1_2",
    "ppr_2_3",
    "ppr_3_4",
    "ppr_4_5",
    "ppr_5_6",
    "cbi_1_2",
    "cbi_2_3",
    "cbi_3_4",
    "cbi_4_5",
    "cbi_5_6",
]


@pytest.fixture
def rates(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def write(*rows):
        (tmp_path / "rates.csv").write_text("\n".join([HEADER, *rows]))
        return "rates.csv"

    return write


@pytest.mark.parametrize("parity", [3, 6, 9])
def test_the_csv_keeps_its_columns_at_any_parity(capsys, rates, parity):
    words = ("reproduction", rates(GOOD), "--highest-parity", parity, "--out", "a.csv")
    assert tfrdesk_says(capsys, *words)[:2] == (0, "")
    written = pd.read_csv("a.csv", dtype={"id": str})
    assert list(written)[: len(COLUMNS)] == COLUMNS
    assert ("ppr_8_9" in written) == (parity == 9)
    assert (written.id[0], written.name[0]) == ("007", "'=India")
    assert written.upwnr[0] == pytest.approx(0.04400, abs=5e-6)


@pytest.mark.parametrize("others", [[], [GOOD]])
def test_zero_rates_give_blanks_and_a_reason(capsys, rates, others):
    source = rates("1,Nobody,2003,0,0,0,0,0,0,0", "2,None,2003,0,0,0,0,0,0,0", *others)
    for out in ("a.csv", "a.xlsx", "a.html"):
        assert tfrdesk_says(capsys, "reproduction", source, "--out", out)[0] == 0
    row = pd.read_csv("a.csv", keep_default_na=False, dtype=str).iloc[0]
    assert (row.tfr, row.upwnr, row.icb, row.afb, row.cbi_1_2) == ("0", "1", "", "", "")
    assert "Every rate is 0" in row.why_blank
    assert "nan" not in tfrdesk_says(capsys, "reproduction", source)[1].lower()


@pytest.mark.parametrize("column", ["0.1713", "0.0068"])
@pytest.mark.parametrize("wrong", ["1.7", "171.3", "-0.1", "many"])
def test_a_wrong_rate_is_named_and_spoils_no_other_row(capsys, rates, wrong, column):
    source = rates(GOOD.replace(column, wrong), GOOD.replace("007", "008"))
    status, _, err = tfrdesk_says(capsys, "reproduction", source)
    assert status == 2
    assert f"line 2: Rate {'25-29' if column == '0.1713' else '45-49'} of =India" in err
    assert tfrdesk.reproduction_tables(
        source, skip_invalid=True
    ).table().tfr.tolist() == pytest.approx([2.89552])


def test_a_row_in_another_unit_than_the_rest_gets_a_caution(rates):
    results = tfrdesk.reproduction_tables(
        rates(GOOD, *(f"{i},A{i},2003,46,214,171,90,44,18,6" for i in (1, 2)))
    )
    (caution,) = results.cautions
    assert "=India" in caution
    assert "Check their unit" in caution


def test_the_sample_exports_the_papers_tables(tmp_path):
    tfrdesk.export(INDIA.path, tmp_path / "a.xlsx")
    book = openpyxl.load_workbook(tmp_path / "a.xlsx")
    first, second = (
        dict(zip(*book[name].values, strict=True))
        for name in ("Level and age pattern", "Parity and spacing")
    )
    assert (
        first["Total fertility (TFR)"],
        first["Childless at 50, per 1,000 (UPWNR)"],
    ) == pytest.approx((2.896, 44.00), abs=0.005)
    assert round(second["Going on to birth 3, per 1,000 (PPR 2-3)"]) == 704
    assert (book["Life table"].max_row, book["Births by order"].max_row) == (37, 36)
    assert "not forecasts" in str(list(book["Verdict"].values))


def test_a_fertility_run_gives_each_index_the_interval_of_its_draws(tmp_path):
    estimate = tfrdesk.load(KANAMARI.path)
    results = tfrdesk.reproduction_tables(estimate)
    assert "mostly reflect the prior" in results.verdict
    # The rates of each draw, from equation 4.1 of the fertility paper.
    tfr, beta1, beta2 = (estimate.draws(name).ravel() for name in ("tfr", "beta1", "beta2"))
    weights = np.exp(np.array(estimate._run.spec.priors.constants.pattern) @ [tfr**0, beta1, beta2])
    each = indexes_of(
        np.minimum(tfr * weights / weights.sum(axis=0) / 5, 1), ReproductionSettings()
    )
    row = results.table().iloc[0]
    for name, draws in each.items():
        found = row[[f"{name}_q2.5", name, f"{name}_q97.5"]].tolist()
        assert found == pytest.approx(np.percentile(draws, [2.5, 50, 97.5]), rel=1e-3)
    results.save(tmp_path / "a.tfrproj")
    again = tfrdesk.load(tmp_path / "a.tfrproj", analysis="reproduction")
    pd.testing.assert_frame_equal(again.table(), results.table())
    assert isinstance(tfrdesk.load(tmp_path / "a.tfrproj"), tfrdesk.Estimate)


def test_an_exported_workbook_imports_again(tmp_path):
    tfrdesk.export(INDIA.path, tmp_path / "a.xlsx")
    again, first = (
        tfrdesk.reproduction_tables(it).table() for it in (tmp_path / "a.xlsx", INDIA.path)
    )
    pd.testing.assert_frame_equal(again, first)
