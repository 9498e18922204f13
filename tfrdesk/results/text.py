"""A table as CSV, or laid out for a terminal."""

import csv
import io
import math
from collections.abc import Iterable, Sequence
from functools import lru_cache
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tfrdesk.core import csv_text, files
from tfrdesk.results.table import Table


def write_csv(table: Table, path: Path) -> None:
    rows = zip(*(_csv_cells(column.values) for column in table.columns), strict=True)
    write_text(as_csv([column.key for column in table.columns], rows), path)


def as_csv(keys: Iterable[str], rows: Iterable[Iterable[str]]) -> str:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(keys)
    writer.writerows(rows)
    return text.getvalue()


def write_text(content: str, path: Path) -> None:
    with files.replacing(path) as file:
        # Excel needs the byte-order mark to read accents; plain ASCII is better off without.
        file.write(content.encode("ascii" if content.isascii() else "utf-8-sig"))


def _csv_cells(values: Sequence[Any] | NDArray[Any]) -> list[str]:
    if isinstance(values, np.ndarray) and values.dtype.kind in "fiu":
        return ["" if math.isnan(value) else f"{value:.7g}" for value in values.tolist()]
    return list(map(_csv_cell, values))


@lru_cache(maxsize=4096)
def _csv_cell(value: str | float) -> str:
    if isinstance(value, str):
        return csv_text.guard(value)
    return "" if math.isnan(value) else f"{value:.7g}"


def aligned_text(table: Table) -> str:
    columns = []
    for column in table.filled_columns:
        cells = [column.key, *(column.text(row) for row in range(len(table)))]
        if column.is_text:
            cells = ["".join(c if c.isprintable() else " " for c in cell) for cell in cells]
        else:
            cells = [cell.replace(",", "") for cell in cells]
        width = max(map(len, cells))
        columns.append(
            [cell.ljust(width) if column.is_text else cell.rjust(width) for cell in cells]
        )
    return "\n".join("  ".join(cells).rstrip() for cells in zip(*columns, strict=True))
