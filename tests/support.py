"""Shorthand for building inputs and runs."""

from dataclasses import replace

from tfrdesk.fertility.counts import FIELDS
from tfrdesk.fertility.priors import Priors
from tfrdesk.sampling.fertility.run import FertilitySpec
from tfrdesk.sampling.run import Run, RunState
from tfrdesk.sampling.settings import SamplerSettings
from tfrdesk.sheet import Sheet

KANAMARI_WOMEN = (40, 34, 29, 19, 14, 9, 8)
HEADER = ",".join(field.key for field in FIELDS[:12])


def sheet_of(*rows):
    return Sheet(FIELDS, tuple((*map(str, row), *[""] * (len(FIELDS) - len(row))) for row in rows))


def area(children, women, q5=0.02, name="Area", year=""):
    return ("", name, year, children, *women, q5)


def sampled(sheet, priors=None, **settings):
    from tfrdesk.sampling.fertility.engine import sample  # noqa: PLC0415  (slow, and few tests need it)

    run = Run("Run 1", FertilitySpec(sheet, priors or Priors(), SamplerSettings(**settings)))
    return replace(run, state=RunState.DONE, result=sample(run.spec))
