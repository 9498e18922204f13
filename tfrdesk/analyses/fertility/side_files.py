"""Reference schedules for fertility's priors. Each file can be refitted to as well."""

from dataclasses import replace
from typing import Any

from tfrdesk.analyses.fertility.model.references import Rows, refitted_mortality, refitted_pattern
from tfrdesk.analyses.fertility.study import FertilityStudy
from tfrdesk.project.document import Project
from tfrdesk.project.side_files import SideFile

_READERS = "tfrdesk.analyses.schedules"


def _with_references(project: Project, **changes: Any) -> Project:
    study = project.study(FertilityStudy)
    return project.with_study(study, references=replace(study.references, **changes))


def _with_schedules(project: Project, rates: Rows, source: str) -> Project:
    return _with_references(project, fertility_schedules=rates, fertility_source=source)


def _with_life_tables(project: Project, tables: Rows, source: str) -> Project:
    return _with_references(project, life_tables=tables, life_table_source=source)


def with_refitted_pattern(project: Project) -> Project:
    known = (study := project.study(FertilityStudy)).references
    pattern = refitted_pattern(known.fertility_schedules, known.fertility_source)
    return project.with_study(study, priors=replace(study.priors, age_pattern=pattern))


def with_refitted_mortality(project: Project) -> Project:
    known = (study := project.study(FertilityStudy)).references
    mortality = refitted_mortality(known.life_tables, known.life_table_source)
    return project.with_study(study, priors=replace(study.priors, adult_mortality=mortality))


SCHEDULES = SideFile("fertility schedules", f"{_READERS}:read_fertility_schedules", _with_schedules)
LIFE_TABLES = SideFile("life tables", f"{_READERS}:read_life_tables", _with_life_tables)
SCHEDULES_TO_REFIT = SCHEDULES._replace(use=lambda *it: with_refitted_pattern(_with_schedules(*it)))
LIFE_TABLES_TO_REFIT = LIFE_TABLES._replace(
    use=lambda *it: with_refitted_mortality(_with_life_tables(*it))
)
