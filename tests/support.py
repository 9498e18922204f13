"""Shorthand for building inputs and runs."""

from dataclasses import replace
from functools import partial, reduce

from tfrdesk import api
from tfrdesk.analyses.catalogue import ANALYSES
from tfrdesk.analyses.fertility.inputs.counts import FIELDS
from tfrdesk.analyses.fertility.model.priors import Priors
from tfrdesk.analyses.fertility.run.spec import FertilitySpec
from tfrdesk.analyses.fertility.study import FertilityStudy
from tfrdesk.analyses.mortality.study import MortalityStudy
from tfrdesk.analyses.reproduction.study import ReproductionStudy
from tfrdesk.core.sheet import Sheet
from tfrdesk.project import file
from tfrdesk.project.document import Project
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


KINDS = api.kinds()
load_project = partial(file.load_project, analyses=ANALYSES)
open_project = partial(file.open_project, analyses=ANALYSES)


def project_of(*studies, **fields):
    return reduce(Project.with_study, studies, Project.new(ANALYSES, **fields))


def fertility_of(project):
    return project.study(FertilityStudy)


def reproduction_of(project):
    return project.study(ReproductionStudy)


def mortality_of(project):
    return project.study(MortalityStudy)


def judge(run):
    return project_of().judge(run)
