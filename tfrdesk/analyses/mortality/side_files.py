"""Death rates to take components from, and life tables to compare with."""

from dataclasses import replace

from tfrdesk.analyses.mortality.inputs.published import PublishedTables
from tfrdesk.analyses.mortality.model.priors import ReferenceSchedules
from tfrdesk.analyses.mortality.study import MortalityStudy
from tfrdesk.project.document import Project
from tfrdesk.project.side_files import SideFile


def _with_death_rates(project: Project, schedules: ReferenceSchedules, source: str) -> Project:
    study = project.study(MortalityStudy)
    components = replace(study.priors.components, references=schedules)
    return project.with_study(study, priors=replace(study.priors, components=components))


def _with_published_tables(project: Project, tables: PublishedTables, source: str) -> Project:
    return project.with_study(project.study(MortalityStudy), published_tables=tables)


_READER = f"{__package__}.inputs.readers.death_schedules:read_reference_schedules"
DEATH_RATES = SideFile("reference death rates", _READER, _with_death_rates)
PUBLISHED_TABLES = SideFile(
    "published life tables",
    f"{__package__}.inputs.readers.published_tables:read_published_tables",
    _with_published_tables,
)
