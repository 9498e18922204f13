"""The UN's schedules, and a table for each of 4,000 draws of Georgia's counties."""

import os
import resource
import time
from dataclasses import replace
from pathlib import Path

from tests.benchmarks.report import Report
from tests.support import load_project, reproduction_of
from tfrdesk.analyses import links
from tfrdesk.analyses.catalogue import ANALYSES
from tfrdesk.analyses.fertility.run.engine import sample
from tfrdesk.analyses.reproduction.inputs.kinds import RATES
from tfrdesk.analyses.reproduction.run.engine import compute
from tfrdesk.analyses.samples import GEORGIA
from tfrdesk.core.progress import ignore
from tfrdesk.importing.choices import Choices
from tfrdesk.running.settings import SamplerSettings
from tfrdesk.scripting import inputs

OUTSIDE = Path(os.environ.get("TFRDESK_OUTSIDE_DATA", "../shared/outside"))


def seconds_of(work):
    started = time.perf_counter()
    work()
    return time.perf_counter() - started


def main():
    report, path = Report(), OUTSIDE / "rates" / "wpp2019_asfr_countries_1950_2020_derived.csv"
    un = inputs.read_input(ANALYSES, path, RATES, Choices(), ignore).project
    seconds = seconds_of(lambda: un.exhibit(reproduction_of(un).live_run()).for_programs)
    report.add("2,814 schedules, from the sheet's text to every index", seconds, "s", at_most=0.2)
    georgia = load_project(GEORGIA.path)
    exact, sampled = georgia.runs
    spec = replace(sampled.spec, settings=SamplerSettings(draws=1000))
    sampled = replace(sampled, spec=spec, result=sample(spec))
    for name, run in (("a sampled run", sampled), ("an exact run", exact)):
        spec = links.sent_to_reproduction(georgia, run).spec
        seconds = seconds_of(lambda spec=spec: compute(spec))
        report.add(f"159 counties × 4,000 draws of {name}", seconds, "s", at_most=10)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e6
    report.add("Peak memory, with the fertility run itself", peak, "GB", at_most=1)
    report.finish()


if __name__ == "__main__":
    main()
