"""Shorthand for building inputs and runs."""

from dataclasses import replace

from tfrdesk.analyses.fertility.inputs.counts import FIELDS
from tfrdesk.analyses.fertility.model.priors import Priors
from tfrdesk.analyses.fertility.run.spec import FertilitySpec
from tfrdesk.core.sheet import Sheet
from tfrdesk.running.run import Run, RunState
from tfrdesk.running.settings import SamplerSettings

KANAMARI_WOMEN = (40, 34, 29, 19, 14, 9, 8)
HEADER = ",".join(field.key for field in FIELDS[:12])


def sheet_of(*rows):
    return Sheet(FIELDS, tuple((*map(str, row), *[""] * (len(FIELDS) - len(row))) for row in rows))


def area(children, women, q5=0.02, name="Area", year=""):
    return ("", name, year, children, *women, q5)


def sampled(sheet, priors=None, **settings):
    from tfrdesk.analyses.fertility.run.engine import sample  # noqa: PLC0415  (slow, and few tests need it)

    run = Run("Run 1", FertilitySpec(sheet, priors or Priors(), SamplerSettings(**settings)))
    return replace(run, state=RunState.DONE, result=sample(run.spec))
