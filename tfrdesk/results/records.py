"""The tables that say how any run's results came about, and what goes into its workbook."""

from collections.abc import Sequence
from typing import NamedTuple

from tfrdesk.core.progress import Progress, Report, ignore
from tfrdesk.results import summary
from tfrdesk.results.outputs import Exhibit, Outputs, Setting
from tfrdesk.results.table import Table, table_of_rows
from tfrdesk.running.run import AnyRun
from tfrdesk.running.settings import SamplerSettings
from tfrdesk.version import APP_NAME, VERSION


def verdict_table(exhibit: Exhibit) -> Table:
    title, description, run, verdict, outputs, _, alarms = exhibit
    rows = [
        ("Project", title),
        *([("Data", description)] if description else []),
        ("Run", run.name),
        *(("Warning", alarm) for alarm in alarms),
        ("Verdict", f"{verdict.headline} {verdict.next_step}"),
        ("Intervals" if run.spec.parameters else "Limits", outputs.limits(run)),
        *(("Caution", caution) for caution in verdict.cautions),
        *((check.question, f"{check.answer}. {check.finding}") for check in verdict.checks),
    ]
    about = "What was estimated, and how far it can be trusted."
    return table_of_rows("Verdict", about, ("Topic", "Finding"), rows)


def priors_and_settings(run: AnyRun, outputs: Outputs) -> Table:
    result = run.require_result()
    rows = [
        *outputs.settings(run),
        *(_sampler_rows(run.spec.settings) if run.spec.needs_sampler else ()),
        ("Run", "Name", run.name),
        ("Run", "Created", run.created.strftime("%Y-%m-%d %H:%M %Z")),
        ("Run", "Seconds of sampling", round(result.sampling_seconds, 1)),
        *(("Versions", name, version) for name, version in result.versions.items()),
    ]
    description = "With the inputs, all that it takes to repeat the run."
    return table_of_rows("Priors and settings", description, ("Part", "Setting", "Value"), rows)


def _sampler_rows(settings: SamplerSettings) -> list[Setting]:
    return [
        ("Sampler", "Chains", settings.chains),
        ("Sampler", "Warm-up steps per chain", settings.warmup),
        ("Sampler", "Draws kept per chain", settings.draws),
        ("Sampler", "Thinning", settings.thin),
        ("Sampler", "Target acceptance", settings.target_accept),
    ]


def method(outputs: Outputs, sheets: Sequence[Table] = ()) -> Table:
    rows = [*((f"Sheet: {sheet.title}", sheet.description) for sheet in sheets), *outputs.method]
    about = "What each sheet holds, how the estimates were made, and whom to cite."
    return table_of_rows("Method", about, ("Topic", "Description"), rows)


_MOST_CAUTIONS = 4
_ALWAYS_THERE = "Hyperparameters"
"""Programs that read the workbook count on this sheet, even when it is only a note."""


class Opening(NamedTuple):
    """What every export starts with."""

    title: str
    byline: str
    alarms: tuple[str, ...]
    sentences: list[str]
    cautions: list[str]
    """What the results don't tell, and what to know of the inputs."""
    table: Table


class WorkbookContents(NamedTuple):
    opening: Opening
    tables: tuple[Table, ...]


def opening_of(exhibit: Exhibit) -> Opening:
    run, verdict, headline = exhibit.run, exhibit.verdict, exhibit.headline
    sentences, cautions = summary.sentences_of(headline), list(verdict.cautions[:_MOST_CAUTIONS])
    if more := len(verdict.cautions) - len(cautions):
        cautions.append(f"Verdict has {more} more.")
    if verdict.level and not verdict.convergence:
        cautions.insert(0, verdict.headline)
    if (limits := exhibit.outputs.limits(run)) not in sentences:
        cautions.append(limits)
    return Opening(
        f"{exhibit.title}: {exhibit.outputs.subject}",
        f"{run.name}, {run.created:%Y-%m-%d}, {verdict.word}. {APP_NAME} {VERSION}.",
        exhibit.alarms,
        sentences,
        list(filter(None, cautions)),
        summary.short_table(run, headline),
    )


def workbook_contents(exhibit: Exhibit, report: Report = ignore) -> WorkbookContents:
    run, outputs, options, opening = (
        exhibit.run,
        exhibit.outputs,
        exhibit.options,
        opening_of(exhibit),
    )
    results = []
    for number, build in enumerate(outputs.tables.values()):
        report(Progress("Building the tables", number / len(outputs.tables)))
        results.append(build(run, options))
    tables = (
        results[0],
        outputs.chart(run, options),
        verdict_table(exhibit),
        *(table for table in results[1:] if not table.is_note or table.title == _ALWAYS_THERE),
        outputs.inputs(run, options),
        priors_and_settings(run, outputs),
        outputs.diagnostics(run, options),
    )
    return WorkbookContents(opening, (*tables, method(outputs, (opening.table, *tables))))
