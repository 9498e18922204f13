"""The recommended model, from the sheet to the life tables: Sweden, then ever more areas.

Give a number of regions, such as 50, to run that many of 62 areas from the command line instead.
"""

import csv
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from tests.benchmarks.mortality import peak_gigabytes
from tests.benchmarks.report import Report
from tests.validation.mortality_cases import carried_out, sheet_of_counts, spec_of, swedish_counts
from tests.validation.mortality_truths import Truth, simulate_truth
from tfrdesk.analyses.mortality.run.memory import bytes_needed


def measure(name, sheet, report, most_seconds=None):
    spec, started = spec_of(sheet, model="recommended"), time.process_time()
    carried_out(spec)
    report.add(f"{name}: processor time", time.process_time() - started, "s", most_seconds)
    report.add("  peak memory so far", peak_gigabytes(), "GB", at_most=2)
    report.add("  the run's own, as estimated beforehand", bytes_needed(spec) / 1e9, "GB")


def nation(regions, report):
    with tempfile.TemporaryDirectory() as folder:
        with (deaths := Path(folder, "deaths.csv")).open("w", newline="") as file:
            writer = csv.writer(file)
            writer.writerow(["id", "region", "year", "sex", "age", "deaths", "population"])
            for region in range(regions):
                rows = simulate_truth(Truth(areas=62, years=20), region).sheet.rows
                writer.writerows((f"R{region}{it[0]}", f"R{region}", *it[2:7]) for it in rows)
        words = (
            "mortality",
            "--model",
            "recommended",
            "--deaths",
            deaths,
            "--out",
            Path(folder, "out"),
        )
        subprocess.run([sys.executable, "-m", "tfrdesk", *words], check=True)
    used = resource.getrusage(resource.RUSAGE_CHILDREN)
    seconds = used.ru_utime + used.ru_stime
    report.add(f"{62 * regions:,} areas, 20 years: processor time", seconds, "s", 18 * regions)
    report.add("  peak memory", peak_gigabytes(resource.RUSAGE_CHILDREN), "GB")


def main():
    report = Report()
    if sys.argv[1:]:
        nation(int(sys.argv[1]), report)
    else:
        measure("Sweden", sheet_of_counts(swedish_counts()), report, 5)
        for areas, most_seconds in ((50, None), (200, 60)):
            sheet = simulate_truth(Truth(areas=areas, years=38), seed=0).sheet
            measure(f"{areas} areas, 38 years", sheet, report, most_seconds)
    report.finish()


if __name__ == "__main__":
    main()
