"""A sheet of input as CSV or as a data frame."""

from pathlib import Path
from typing import TYPE_CHECKING

from tfrdesk.core import csv_text, numerals
from tfrdesk.core.sheet import Sheet
from tfrdesk.results.text import as_csv, write_text

if TYPE_CHECKING:
    import pandas as pd


def _columns_to_show(sheet: Sheet) -> list[int]:
    count = len(sheet.fields)
    extras = next((n for n, field in enumerate(sheet.fields) if field.begins_extras), count)
    return [n for n in range(count) if n < extras or any(row[n] for row in sheet.rows)]


def write_sheet(sheet: Sheet, path: Path) -> None:
    write_text(sheet_as_csv(sheet), path)


def sheet_as_csv(sheet: Sheet) -> str:
    shown = _columns_to_show(sheet)
    columns = []
    for column in shown:
        texts = [row[column] for row in sheet.rows]
        written = {text: _as_written(text, sheet.fields[column].numeric) for text in set(texts)}
        columns.append(map(written.__getitem__, texts))
    return as_csv((sheet.fields[column].key for column in shown), zip(*columns, strict=True))


def _as_written(text: str, is_numeric: bool) -> str:
    # 1.2860 can't be taken for a thousand and more when the file is read again.
    return (
        f"{text}0"
        if is_numeric and "." in text and numerals.is_ambiguous(text)
        else csv_text.guard(text)
    )


def frame_of_sheet(sheet: Sheet) -> "pd.DataFrame":
    import pandas as pd  # noqa: PLC0415  (slow to import, and the window needs none)

    columns = {}
    for column in _columns_to_show(sheet):
        field, texts = sheet.fields[column], pd.Series([row[column] for row in sheet.rows])
        columns[field.key] = pd.to_numeric(texts, errors="coerce") if field.numeric else texts
    return pd.DataFrame(columns)
