"""How the time and memory of an import grow with a long file of simulated counts."""

import os
import subprocess
import sys
import tempfile
import time
from itertools import product
from pathlib import Path
from random import Random

from tests.benchmarks.report import Report

ROWS_PER_AREA = 2 * 100


def write_long_file(path, rows):
    rng = Random(0)
    with path.open("w", encoding="utf-8") as file:
        file.write("Code,Area,Variant,Year,Sex,Age,Unit,Population,Flag\n")
        for area, sex, age in product(range(rows // ROWS_PER_AREA), ("Male", "Female"), range(100)):
            people = rng.randrange(10**6)
            file.write(
                f'{area:05},"Area {area}, ZZ",Medium,2020,{sex},{age} years,Persons,{people},\n'
            )


def seconds_and_megabytes(path):
    command = [sys.executable, "-m", "tfrdesk", "import", path, "--out", path.with_name("out.csv")]
    started = time.perf_counter()
    with subprocess.Popen(command, stderr=subprocess.DEVNULL) as process:
        _, status, usage = os.wait4(process.pid, 0)
    assert status == 0
    return time.perf_counter() - started, usage.ru_maxrss / (
        1e6 if sys.platform == "darwin" else 1e3
    )


def main(folder):
    report = Report()
    for rows in (250_000, 1_000_000, 4_000_000):
        write_long_file(folder / "long.csv", rows)
        seconds, megabytes = seconds_and_megabytes(folder / "long.csv")
        has_target = rows == 1_000_000
        report.add(f"Import {rows:,} rows", seconds, "s", at_most=15 if has_target else None)
        report.add("  peak memory", megabytes, "MB", at_most=1000 if has_target else None)
    report.finish()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
