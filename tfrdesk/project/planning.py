"""Which runs a press of Run stands for."""

from dataclasses import replace
from typing import Any

from tfrdesk.analyses.mortality.inputs import preparation
from tfrdesk.analyses.mortality.run.spec import MortalityRun
from tfrdesk.analyses.reproduction.inputs.rates import form_of
from tfrdesk.analyses.reproduction.run import engine as reproduction
from tfrdesk.analyses.reproduction.run.spec import ReproductionRun, ReproductionSpec
from tfrdesk.analysis import Analysis
from tfrdesk.core.errors import InputError, require
from tfrdesk.core.form import is_used, leaving_out
from tfrdesk.core.identities import name_some
from tfrdesk.core.progress import Progress, Report, ignore
from tfrdesk.core.sheet import NAME, CellError
from tfrdesk.project.document import Project
from tfrdesk.running.run import AnyRun, Run, RunState

LIVE_RUN_ID = "live"


def problems(project: Project, analysis: Analysis) -> list[CellError]:
    """One for each row that would stop a run."""
    if analysis is Analysis.FERTILITY:
        return project.spec.problems()
    if analysis is Analysis.MORTALITY:
        suppression = project.mortality_priors.suppression
        return preparation.problems(project.deaths, project.areas, suppression)
    return list(project.form(analysis).problems(project.sheet(analysis)))


def can_leave_out(project: Project, analysis: Analysis, wrong: list[CellError]) -> bool:
    """Whether a run could do without these rows. A life table can't do without an age."""
    used = sum(map(is_used, project.sheet(analysis).rows))
    return analysis is not Analysis.MORTALITY and 0 < len(wrong) < used


def without_invalid_rows(project: Project, analysis: Analysis) -> tuple[Project, str]:
    """With the rows that can't be run marked as left out; and which and why, if there are any."""
    wrong, sheet = problems(project, analysis), project.sheet(analysis)
    if not can_leave_out(project, analysis, wrong):
        return project, ""
    names = [sheet.rows[each.row][NAME] or f"row {each.row + 1}" for each in wrong]
    return (
        project.with_sheet(analysis, leaving_out(sheet, (each.row for each in wrong))),
        f"Left out: {name_some(names, 10)}. The first: {wrong[0].without_row}",
    )


def runs_to_queue(project: Project, analysis: Analysis, report: Report = ignore) -> list[AnyRun]:
    """Waiting runs whose inputs have been checked. Typed rates need none."""
    if analysis is Analysis.MORTALITY:
        queued = {run.id for run in project.runs if run.state.is_active}
        runs = runs_of_regions(project, report)
        return [run for run in runs if not run.result and run.id not in queued]
    spec = project.spec if analysis is Analysis.FERTILITY else project.reproduction_spec
    spec.check()
    return [project.new_run(spec)] if analysis is Analysis.FERTILITY else []


def runs_of_regions(project: Project, report: Report = ignore) -> list[MortalityRun]:
    """One for each region. A batch that was stopped goes on: its finished runs stand."""
    specs = project.mortality_specs
    require(bool(specs), "There are no deaths yet. Import them, with the population.")
    earlier = {
        region: next((run for run in reversed(project.runs) if run.spec == spec), None)
        for region, spec in specs.items()
    }
    is_resumed = any(not (run and run.result) for run in earlier.values())
    runs: list[MortalityRun] = []
    for region, spec in specs.items():
        report(Progress("Checking the deaths", len(runs) / len(specs)))
        try:
            spec.check()
        except CellError as error:
            row = preparation.rows_by_region(project.deaths)[region][error.row]
            raise CellError(error.without_row, row, error.column) from error
        except InputError as error:
            raise InputError(f"{region}: {error}" if region else str(error)) from error
        if not (is_resumed and (run := earlier[region])):
            run = project.new_run(spec, region)
        elif run.state in (RunState.STOPPED, RunState.FAILED):
            run = replace(run, state=RunState.WAITING, failure="")
        runs.append(replace(run, spec=spec))  # type: ignore[arg-type]
        project = project.with_run(run)
    return runs


def batch_of(project: Project, run: AnyRun) -> list[MortalityRun]:
    """This mortality run, and the last finished run of each other region that the deaths have."""
    runs: list[Any] = [*project.finished_runs(Analysis.MORTALITY), run]
    latest = {each.spec.observations.region: each for each in runs}
    regions = project.mortality_specs
    return [each for region, each in latest.items() if region in regions or each is run]


def live_run(project: Project) -> ReproductionRun:
    """The tables of the typed rates. They take no time, so they aren't queued or saved."""
    project, left_out = without_invalid_rows(project, Analysis.REPRODUCTION)
    spec = project.reproduction_spec
    result = reproduction.compute(spec)
    result = replace(result, cautions=tuple(filter(None, [left_out, _about_warnings(spec)])))
    return Run("Entered rates", spec, RunState.DONE, result, id=LIVE_RUN_ID)


def _about_warnings(spec: ReproductionSpec) -> str:
    sheet, schedules = spec.sheet, spec.schedules
    warnings = form_of(sheet.fields, spec.settings.women_per_rate).row_warnings
    found = {
        label: it
        for label, row in zip(schedules.labels, schedules.rows, strict=True)
        if (it := warnings(sheet.rows[row]))
    }
    if not found:
        return ""
    column, reason = min(next(iter(found.values())).items())
    return f"Check the rates of {name_some(list(found))}. {sheet.fields[column].title}: {reason}"
