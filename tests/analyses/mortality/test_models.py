"""Choosing a model from the command line and the API, and all that each puts out."""

import re

import numpy as np
import openpyxl
import pandas as pd
import pytest

import tfrdesk
from sample_projects.simulation import simulate
from tests.analyses.mortality import sheets
from tests.analyses.mortality.test_command import COLUMNS, write
from tests.cli.test_command_line import tfrdesk_says
from tests.support import load_project, mortality_of
from tfrdesk.analyses.mortality.analysis import MORTALITY
from tfrdesk.analyses.mortality.model.priors import Suppression
from tfrdesk.analyses.mortality.study import MortalityStudy
from tfrdesk.demography.life_table import life_table
from tfrdesk.results.outputs import Focus

REGION = simulate(areas=4, years=3, size=[1500, 40_000, 90_000, 200_000], unlike=[2])
KEYS = " ".join(field.key for field in REGION.sheet.fields)


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write(tmp_path / "d.csv", KEYS, REGION.sheet.rows)
    return tmp_path


def says(capsys, *words):
    status, _, errors = tfrdesk_says(capsys, "mortality", "--deaths", "d.csv", *words)
    return status, errors


@pytest.mark.parametrize("model", ["recommended", "direct"])
def test_a_model_keeps_the_columns_and_gives_every_output(capsys, folder, model):
    status, errors = says(capsys, "--model", model, "--out", "a.tfrproj")
    assert (status, "--model" in errors) == (0, False)
    results = tfrdesk.load("a.tfrproj")
    for name in ("a.csv", "a.xlsx", "a.html"):
        results.save(name)
    table = pd.read_csv("a.csv")
    assert list(table) == [*COLUMNS, "flags"]
    assert (len(table), table.sex[19], table.year[57]) == (12 * 57, "m", 2018)
    assert not re.search(r"\bnan\b", (folder / "a.html").read_text("utf-8"))
    assert "Standardised rates" in openpyxl.load_workbook("a.xlsx", read_only=True).sheetnames

    project = load_project(folder / "a.tfrproj")
    (run,) = project.runs
    assert not project.changes_since(run)
    for drawing in MORTALITY.outputs.figures.values():
        for choice in drawing.choices(run) or [""]:
            for population in (0, 7):
                figure = drawing.make(
                    run, project.options_for(run), Focus(population, choice=choice)
                )
                assert figure.title
                assert np.isfinite(figure.extent()).all() if figure.marks else figure.caption

    gap = results.gap(("S003", 2019, "m"), ("Simulated 4", "2019", "m")).set_index("age").gap
    e0 = results.life_expectancy().e0_m
    assert gap["All"] == pytest.approx(e0[8] - e0[11], abs=0.15)
    assert gap["15-19":"45-49"].sum() < -1.5


def test_direct_figures_are_the_counts_own_and_blank_with_a_reason_where_too_small():
    seen, results = REGION.observations, tfrdesk.mortality_tables("d.csv", model="direct")
    summary = results.life_expectancy()
    expected = life_table(seen.deaths[1:] / seen.exposure[1:], seen.ages).ex[..., 0, 0]
    assert summary.e0_f[3:].to_numpy() == pytest.approx(expected.ravel(), abs=1e-4)
    assert summary.e0_b[:3].isna().all()
    assert "5,000 person-years" in summary["flags"][0]
    pooled = tfrdesk.mortality_tables("d.csv", model="direct", pool_years=3).standardised_rates()
    assert (set(pooled.year), pooled.deaths[5]) == ({"2017-2019"}, seen.deaths[1].sum())


def test_direct_rates_stay_out_where_small_counts_must():
    results = tfrdesk.mortality_tables("d.csv", model="direct", hide_small_counts=True)
    table = results.table()
    assert table[["mx", "qx", "lx", "mx_CI_upper", "var_mx"]].isna().all(axis=None)
    assert set(table.dropna(subset="ex").age) == {0}
    assert results.standardised_rates().deaths.min() >= 10


@pytest.mark.parametrize(
    ("words", "reason"),
    [
        (("--model", "recommended", "--components", 2), "Only the published model has components"),
        (("--pool-years", 3), "Only the direct method pools"),
        (("--model", "direct", "--pool-years", 4), "only 3"),
        (("--method", "laplace"), "Only the recommended model"),
        (("--suppressed", "nine"), "like 1-9"),
        (("--suppressed", "9-1"), "fewest deaths"),
    ],
)
def test_an_option_that_does_not_apply_is_refused_with_its_reason(capsys, words, reason):
    status, errors = says(capsys, *words, "--out", "a.csv")
    assert (status, reason in errors) == (2, True)


def test_the_default_stays_published_and_names_the_other(capsys, caplog):
    says(capsys, "--out", "a.doc")
    assert caplog.text.count("--model recommended") == 1
    models = MortalityStudy().model.name, MortalityStudy.for_new_project().model.name
    assert models == ("published", "recommended")


def test_the_range_of_a_suppressed_count_follows_the_file_unless_it_is_given(folder):
    def range_of(*rows):
        table = sheets.sheet_of(sheets.lines(), rows)
        study = MortalityStudy().with_table(table)
        return study.priors.suppression, study.deaths.rows[4][7]

    hidden, zero = {"name": "B", "note": "suppressed"}, sheets.row(name="C", deaths=0)
    assert range_of(sheets.row(**hidden)) == (Suppression(0, 9), "suppressed")
    assert range_of(sheets.row(**hidden), zero) == (Suppression(1, 9), "suppressed")
    assert range_of(sheets.row(name="B", note="suppressed 1-9")) == (
        Suppression(1, 9),
        "suppressed",
    )
    tfrdesk.mortality_tables("d.csv", model="direct", suppressed="1-4", out="a.tfrproj")
    assert mortality_of(load_project(folder / "a.tfrproj")).priors.suppression == Suppression(1, 4)


def test_a_sum_of_areas_is_estimated_apart_from_its_parts():
    seen = REGION.observations
    totals = zip(
        REGION.sheet.rows, seen.deaths.sum(0).ravel(), seen.exposure.sum(0).ravel(), strict=False
    )
    state = [
        ("ST", "State", *row[2:5], f"{d:g}", f"{p:g}", *row[7:-3], "yes", "", "")
        for row, d, p in totals
    ]
    sheet = sheets.sheet_of(state, REGION.sheet.rows)
    parts, whole = (spec.observations for spec in MortalityStudy(sheet).specs.values())
    assert np.array_equal(parts.deaths, seen.deaths)
    assert np.array_equal(whole.deaths[0], seen.deaths.sum(axis=0))
    assert (parts.region, whole.region) == ("Simulated", "Simulated ST State total")


def test_the_region_is_set_beside_published_life_tables(folder):
    seen = REGION.observations
    rates = REGION.rates[3, 1, 0]
    rows = [
        ("Elsewhere", "f", 2018, age, rate)
        for age, rate in zip(seen.age_labels, rates, strict=True)
    ]
    write(folder / "lt.csv", "PopName Sex Year Age mx", rows)
    tfrdesk.mortality_tables("d.csv", model="direct", compare_with="lt.csv", out="a.tfrproj")
    project = load_project(folder / "a.tfrproj")
    table = project.exhibit(project.runs[0]).table(MORTALITY.outputs.tables["Region's e0"])
    assert np.flatnonzero(np.isfinite(table["published"].values)).tolist() == [3]
    assert table["published"].values[3] == pytest.approx(
        life_table(rates, seen.ages).ex[0], abs=1e-3
    )
    assert "Elsewhere in lt.csv" in table.description
