"""The time and memory that it takes to import simulated microdata in each format.

Give a number of rows for a shorter run.
"""

import sys
import tempfile
from multiprocessing import get_context
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa
import pyreadstat
from pyarrow import csv

from tests.benchmarks.importing import seconds_and_megabytes
from tests.benchmarks.report import Report

AREAS = 3000
SUFFIXES = ("csv", "parquet", "dta", "sav")


def write_files(folder, rows):
    """In no order, so that every chunk has every area."""
    rng = np.random.default_rng(0)
    people = pd.DataFrame(
        {
            "YEAR": np.full(rows, 2020, np.int16),
            "SERIAL": np.arange(rows, dtype=np.int32) // 3,
            "GEOLEV2": rng.integers(1, AREAS + 1, rows, np.int16),
            "PERWT": rng.integers(100, 50_000, rows) / 100,
            "SEX": rng.integers(1, 3, rows, np.int8),
            "AGE": rng.triangular(0, 0, 100, rows).astype(np.int8),
            "EDUC": rng.integers(0, 12, rows, np.int8),
            "INCTOT": rng.integers(0, 200_000, rows, np.int32),
        }
    )
    csv.write_csv(pa.Table.from_pandas(people), folder / "people.csv")
    people.to_parquet(folder / "people.parquet")
    people.to_stata(folder / "people.dta", write_index=False, version=118)
    pyreadstat.write_sav(people, folder / "people.sav", row_compress=True)
    return people.PERWT[people.AGE < 5].sum()


def main(folder, rows):
    # A child's peak memory starts at its parent's, so the parent must stay small.
    with get_context("spawn").Pool(1) as pool:
        children = pool.apply(write_files, (folder, rows))
    report = Report()
    for suffix in SUFFIXES:
        seconds, megabytes = seconds_and_megabytes(folder / f"people.{suffix}")
        table = pd.read_csv(folder / "out.csv")
        assert len(table) == AREAS
        assert np.isclose(table["children_0_4"].sum(), children, rtol=1e-9)
        report.add(f"Import {rows:,} people from .{suffix}", seconds, "s", at_most=60)
        report.add("  peak memory", megabytes, "MB", at_most=1500)
    report.finish()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch), int(sys.argv[1]) if sys.argv[1:] else 10_000_000)
