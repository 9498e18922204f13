"""Gives a project reference schedules, and priors refitted from them."""

from dataclasses import replace

from tfrdesk.analyses.fertility.model.references import Rows, refitted_mortality, refitted_pattern
from tfrdesk.analyses.mortality.model.priors import ReferenceSchedules
from tfrdesk.project.document import Project


def with_fertility_schedules(project: Project, rates: Rows, source: str) -> Project:
    known = replace(project.references, fertility_schedules=rates, fertility_source=source)
    return replace(project, references=known)


def with_life_tables(project: Project, tables: Rows, source: str) -> Project:
    known = replace(project.references, life_tables=tables, life_table_source=source)
    return replace(project, references=known)


def with_refitted_pattern(project: Project) -> Project:
    known = project.references
    pattern = refitted_pattern(known.fertility_schedules, known.fertility_source)
    return replace(project, priors=replace(project.priors, age_pattern=pattern))


def with_refitted_mortality(project: Project) -> Project:
    known = project.references
    mortality = refitted_mortality(known.life_tables, known.life_table_source)
    return replace(project, priors=replace(project.priors, adult_mortality=mortality))


def with_death_rates(project: Project, schedules: ReferenceSchedules) -> Project:
    """For the mortality analysis to take its components from."""
    priors = project.mortality_priors
    components = replace(priors.components, references=schedules)
    return replace(project, mortality_priors=replace(priors, components=components))
