"""Adds an imported table to the sheet that it belongs in."""

from dataclasses import replace

from tfrdesk.analyses.fertility.inputs.kinds import COUNTS
from tfrdesk.analyses.mortality.inputs.kinds import DEATHS
from tfrdesk.analyses.mortality.inputs.readers import deaths_input
from tfrdesk.analyses.reproduction.inputs import rates
from tfrdesk.analyses.reproduction.inputs.kinds import RATES
from tfrdesk.analysis import Analysis
from tfrdesk.core.sheet import Sheet
from tfrdesk.importing.kinds import Kind
from tfrdesk.project.document import Project

ANALYSIS_OF = {
    COUNTS: Analysis.FERTILITY,
    RATES: Analysis.REPRODUCTION,
    DEATHS: Analysis.MORTALITY,
}


def with_table(project: Project, kind: Kind, table: Sheet) -> Project:
    if kind is COUNTS:
        return replace(project, counts=replace(table, rows=project.counts.rows + table.rows))
    if kind is RATES:
        return _with_rates(project, table)
    added = deaths_input.as_deaths_sheet(table)
    return replace(project, deaths=deaths_input.merged(project.deaths, added))


def _with_rates(project: Project, table: Sheet) -> Project:
    """An imported table's rates are per woman, and it has TFR where the sheet has Use."""
    fields = rates.BY_GROUP if len(table.fields) == len(rates.BY_GROUP) else rates.BY_SINGLE_YEAR
    added, settings = (
        Sheet(fields, tuple((*row[:-1], "") for row in table.rows)),
        project.reproduction,
    )
    if not any(map(any, project.rates.rows)):
        return replace(project, rates=added, reproduction=replace(settings, unit="per-1"))
    added = rates.with_numbers(added, fields, rates.numbers_of(added) * settings.women_per_rate)
    # Going to single years changes no result, where going to groups would.
    finer = max(fields, project.rates.fields, key=len)
    own, added = (rates.regrouped(each, finer, settings) for each in (project.rates, added))
    return replace(project, rates=Sheet(finer, own.rows + added.rows))
