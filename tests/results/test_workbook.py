import contextlib
import csv

import numpy as np
import openpyxl
import pytest
from python_calamine import CalamineWorkbook

from tests.support import fertility_of, load_project
from tfrdesk.analyses.samples import KANAMARI
from tfrdesk.project.output import write_output


def exported(project, path):
    write_output(project, project.runs[0], path)
    return openpyxl.load_workbook(path)


@pytest.fixture(scope="module")
def book(awkward_project, tmp_path_factory):
    project = awkward_project.with_study(fertility_of(awkward_project), percentiles=(5, 50, 95))
    return exported(project, tmp_path_factory.mktemp("book") / "results.xlsx")


def columns_of(sheet):
    return {heading.value: cells for heading, *cells in sheet.iter_cols()}


def test_every_sheet_has_a_frozen_header_filters_and_fitted_columns(book):
    assert book.sheetnames == [
        *("Summary", "Estimates", "Chart", "Verdict", "Hyperparameters", "Age-specific rates"),
        *("Other parameters", "Ranks and chances", "Sensitivity to priors"),
        *("Inputs", "Priors and settings", "Diagnostics", "Method"),
    ]
    for sheet in book.worksheets[1:]:
        assert sheet.freeze_panes.endswith("2")
        assert sheet.auto_filter.ref == sheet.dimensions
    assert book["Estimates"].column_dimensions["B"].width > len("<b>São Tomé</b>")


def test_numbers_are_numbers_at_the_chosen_percentiles(book, awkward_project):
    columns = columns_of(book["Estimates"])
    assert [title for title in columns if title.endswith("%")] == ["5%", "95%"]
    expected = np.percentile(awkward_project.runs[0].result.draws["tfr"], 95, axis=(0, 1))
    assert [cell.value for cell in columns["95%"]] == pytest.approx(expected)
    assert columns["95%"][0].number_format == "#,##0.000"
    assert [cell.value for cell in columns_of(book["Inputs"])["Children 0-4"]][:2] == [1200, 90.5]


def test_text_stays_text_on_every_sheet(book):
    columns = columns_of(book["Estimates"])
    assert [cell.value for cell in columns["Code"]] == ["01001", "007", "1E5", "-1"]
    assert [cell.value for cell in columns["Name"]][:3] == ["=1+1", "<b>São Tomé</b>", "#N/A"]
    assert {cell.data_type for sheet in book for row in sheet for cell in row} <= {"s", "n"}


def test_the_settings_and_the_citation_are_recorded(book):
    settings = {name: value for _, name, value in book["Priors and settings"].values}
    assert (settings["Seed"], settings["Draws kept per chain"], settings["Pooled"]) == (
        1,
        500,
        "Yes",
    )
    assert any("Statistical Modelling" in text for _, text in book["Method"].values)


def test_the_chart_is_native_and_drawn_from_the_cells(book):
    (chart,) = book["Chart"]._charts
    assert chart.series[0].val.numRef.f == "'Chart'!$C$2:$C$5"
    assert chart.series[0].errBars.plus.numRef.f == "'Chart'!$F$2:$F$5"
    medians = [cell.value for cell in columns_of(book["Chart"])["TFR (median)"]]
    assert (
        medians
        == sorted(cell.value for cell in columns_of(book["Estimates"])["TFR (median)"])[::-1]
    )


def test_a_single_population_gets_its_density_for_a_chart(tmp_path):
    sheet = exported(load_project(KANAMARI.path), tmp_path / "one.xlsx")["Chart"]
    tfr, density = np.array(list(sheet.values)[1:]).T
    assert len(sheet._charts) == 1
    assert np.trapezoid(density, tfr) == pytest.approx(1, abs=0.01)


def test_text_in_a_csv_file_is_no_formula(awkward_project, tmp_path):
    write_output(awkward_project, awkward_project.runs[0], tmp_path / "a.csv")
    with (tmp_path / "a.csv").open(encoding="utf-8-sig", newline="") as file:
        names = [row["name"] for row in csv.DictReader(file)]
    assert names == ["'=1+1", "<b>São Tomé</b>", "#N/A", '\'@a, "b"\x07']


def test_the_first_sheet_gives_the_answer_and_then_a_short_table(book):
    rows = list(book.worksheets[0].values)
    assert rows[0][0] == "+Awkward: total fertility"
    assert any(str(row[0]).startswith("In 2020, total fertility is") for row in rows)
    headings, *table = rows[-5:]
    assert headings[:6] == ("Code", "Name", "Year", "Total fertility", "Low (80%)", "High (80%)")
    assert headings[-1] == "Flags"
    medians = columns_of(book["Estimates"])["TFR (median)"]
    assert [row[3] for row in table] == pytest.approx([cell.value for cell in medians])


def test_another_reader_finds_the_same_cells(awkward_project, tmp_path):
    ours = exported(awkward_project, tmp_path / "a.xlsx")["Estimates"]
    theirs = CalamineWorkbook.from_path(tmp_path / "a.xlsx").get_sheet_by_name("Estimates")
    assert theirs.to_python() == [["" if it is None else it for it in row] for row in ours.values]


def test_a_streaming_reader_gets_rows_of_one_length(awkward_project, tmp_path):
    write_output(awkward_project, awkward_project.runs[0], tmp_path / "a.xlsx")
    with contextlib.closing(openpyxl.load_workbook(tmp_path / "a.xlsx", read_only=True)) as book:
        assert book["Estimates"].max_row == 5
        assert len(set(map(len, book["Estimates"].values))) == 1
