import csv
import gzip
import io
import random
import zipfile
from pathlib import Path

import openpyxl
import pytest

from tests.importing.checks import assert_reads_as
from tests.importing.layouts import LAYOUTS, text

DELIMITED = [
    name for name in LAYOUTS if name not in ("lined_up_with_spaces", "keys_packed_in_one_column")
]


def rows_of(name):
    content = LAYOUTS[name][0]()
    return list(csv.reader(io.StringIO(content), delimiter=max(";\t,", key=content.count)))


def workbook(sheets):
    def stored(cell):
        is_number = str(cell).isdigit() and (str(cell)[0] != "0" or cell == "0")
        return int(cell) if is_number else cell or None

    book, content = openpyxl.Workbook(write_only=True), io.BytesIO()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append([stored(cell) for cell in row])
    book.save(content)
    return content.getvalue()


def zipped(members):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, member in members.items():
            archive.writestr(name, member)
    return content.getvalue()


VARIANTS = {
    "tabs": lambda rows: text(rows, "\t"),
    "semicolons, CR LF": lambda rows: text(rows, ";").replace("\n", "\r\n"),
    "bars, CR": lambda rows: text(rows, "|").replace("\n", "\r"),
    "UTF-16": lambda rows: text(rows, "\t").encode("utf-16"),
    "UTF-16 without a mark": lambda rows: text(rows, "\t").encode("utf-16-le"),
    "Windows": lambda rows: text(rows, ";").replace("\u202f", " ").encode("cp1252"),
    "old Mac": lambda rows: text(rows, ";").replace("\u202f", " ").encode("mac_roman"),
    "title and notes": lambda rows: (
        "Table 1, from our office\n\n" + text(rows, ";") + "\nSource: made up\n"
    ),
    "empty rows": lambda rows: text([each for row in rows for each in (row, [""] * len(row))], ";"),
    "padded cells": lambda rows: text(
        [[f" {cell}\u00a0" for cell in row] + ["", ""] for row in rows], ";"
    ),
    "gzip": lambda rows: gzip.compress(text(rows, ";").encode()),
    "zip": lambda rows: zipped(
        {"readme.txt": "About the data.", "data/table.csv": text(rows, ";")}
    ),
    "xlsx": lambda rows: workbook(
        {"Notes": [["About the data"]], "Table": [[], *[["", *row] for row in rows]]}
    ),
}


@pytest.mark.parametrize("name", LAYOUTS)
def test_a_layout_needs_no_choices(read, name):
    assert_reads_as(read(LAYOUTS[name][0]()), name)


@pytest.mark.parametrize("variant", VARIANTS)
@pytest.mark.parametrize("name", DELIMITED)
def test_an_ordinary_variant_reads_the_same(read, name, variant):
    assert_reads_as(read(VARIANTS[variant](rows_of(name))), name)


@pytest.mark.parametrize("change", [str.upper, str.lower])
@pytest.mark.parametrize("name", LAYOUTS)
def test_letter_case_changes_no_number(read, name, change):
    content = LAYOUTS[name][0]()
    numbers = [
        [row[3:] for row in read(each).require_sheet().rows] for each in (content, change(content))
    ]
    assert numbers[0] == numbers[1]


@pytest.mark.parametrize(
    "name", ["plain_long", "spanish_long_with_totals", "series_identifiers_and_a_median"]
)
def test_the_order_of_rows_and_columns_does_not_matter(read, name):
    rng = random.Random(0)
    for _ in range(5):
        headings, *body = rows_of(name)
        order = rng.sample(range(len(headings)), len(headings))
        rows = [[row[i] for i in order] for row in [headings, *rng.sample(body, len(body))]]
        assert_reads_as(read(text(rows, ";")), name)


def test_a_sheet_for_each_sex_is_read_as_one_table(read):
    name = "single_years_across_with_a_sex_column"
    headings, *body = rows_of(name)
    sheets = {"Contents": [["Sheet", "Subject"], ["MYE", "People"]]} | {
        f"MYE - {word}": [
            ["Estimates"],
            *(row[:2] + row[3:] for row in [headings, *(row for row in body if row[2] == word[0])]),
        ]
        for word in ("Females", "Males")
    }
    assert_reads_as(read(workbook(sheets), name="book.xlsx"), name)


@pytest.mark.parametrize("suffix", ["xls", "ods"])
def test_older_and_open_spreadsheets(read, suffix):
    """The files are this layout, as LibreOffice saved it."""
    name = "french_sexes_merged_over_ages"
    assert_reads_as(read((Path(__file__).parent / "files" / f"{name}.{suffix}").read_bytes()), name)
