"""Death rates for mortality to take its components from."""

from dataclasses import replace

from tfrdesk.analyses.mortality.model.priors import ReferenceSchedules
from tfrdesk.analyses.mortality.study import MortalityStudy
from tfrdesk.project.document import Project
from tfrdesk.project.side_files import SideFile


def _with_death_rates(project: Project, schedules: ReferenceSchedules, source: str) -> Project:
    study = project.study(MortalityStudy)
    components = replace(study.priors.components, references=schedules)
    return project.with_study(study, priors=replace(study.priors, components=components))


_READER = f"{__package__}.inputs.readers.death_schedules:read_reference_schedules"
DEATH_RATES = SideFile("reference death rates", _READER, _with_death_rates)
