"""How quickly the Linux bundle in ``build`` starts. Needs an X display and xdotool."""

import os
import statistics
import subprocess
import sys
import tempfile
import time

from installer import package
from tests.benchmarks.report import Report
from tfrdesk.analyses.samples import GEORGIA

BUNDLE = package.BUILD / "tfrdesk"
COMMAND = package.command_in(BUNDLE)
SAMPLE = BUNDLE / "_internal/tfrdesk/sample_projects" / GEORGIA.path.name


def drop_from_memory():
    """So that the next launch reads from the disk, as it would after a restart."""
    os.sync()
    for path in filter(os.path.isfile, BUNDLE.rglob("*")):
        with path.open("rb") as file:
            os.posix_fadvise(file.fileno(), 0, 0, os.POSIX_FADV_DONTNEED)


def seconds_to_window():
    started = time.perf_counter()
    with subprocess.Popen([COMMAND, SAMPLE]) as app:
        search = ["xdotool", "search", "--all", "--onlyvisible", f"--pid={app.pid}", "--name"]
        while subprocess.call([*search, GEORGIA.title], stdout=subprocess.DEVNULL):
            if time.perf_counter() > started + 60:
                app.kill()
                sys.exit("The window didn't come up.")
            time.sleep(0.05)
        seconds = time.perf_counter() - started
        app.terminate()
    return seconds


def seconds_to_first_draws():
    """From the launch, with Run pressed at once, which is what the self-test does."""
    started = time.perf_counter()
    with subprocess.Popen([COMMAND, "--self-test"], stdout=subprocess.PIPE, text=True) as app:
        times = [time.perf_counter() - started for line in app.stdout if "Warming up" in line]
    if app.returncode:
        sys.exit("The self-test failed.")
    return times[0]


def main():
    report = Report()
    with tempfile.TemporaryDirectory() as home:
        os.environ["TFRDESK_HOME"] = home
        drop_from_memory()
        report.add(
            "Window up with Georgia open, from the disk", seconds_to_window(), "s", at_most=3
        )
        # Five seconds for the window to get ready, and three from Run.
        report.add("First draws, at the first launch", seconds_to_first_draws(), "s", at_most=8)
        later = statistics.median(seconds_to_window() for _ in range(5))
        report.add("Window up with Georgia open, later (median of 5)", later, "s", at_most=3)
        report.add("First draws, at a later launch", seconds_to_first_draws(), "s")
    report.finish()


if __name__ == "__main__":
    main()
