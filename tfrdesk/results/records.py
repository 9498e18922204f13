"""The tables that say how any run's results came about, and what goes into its workbook."""

from collections.abc import Sequence
from dataclasses import dataclass

from tfrdesk.core.progress import Progress, Report, ignore
from tfrdesk.results.outputs import Exhibit, Outputs, Setting
from tfrdesk.results.table import Table, table_of_rows
from tfrdesk.running.run import AnyRun
from tfrdesk.running.settings import SamplerSettings


def summary(exhibit: Exhibit) -> Table:
    title, description, run, verdict, outputs, *_ = exhibit
    rows = [
        ("Project", title),
        *([("Data", description)] if description else []),
        ("Run", run.name),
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


_ALWAYS_THERE = "Hyperparameters"
"""Programs that read the workbook count on this sheet, even when it is only a note."""


@dataclass(frozen=True)
class WorkbookContents:
    title: str
    tables: tuple[Table, ...]


def workbook_contents(exhibit: Exhibit, report: Report = ignore) -> WorkbookContents:
    title, _, run, _, outputs, options, _ = exhibit
    results = []
    for number, build in enumerate(outputs.tables.values()):
        report(Progress("Building the tables", number / len(outputs.tables)))
        results.append(build(run, options))
    tables = (
        results[0],
        outputs.chart(run, options),
        summary(exhibit),
        *(table for table in results[1:] if not table.is_note or table.title == _ALWAYS_THERE),
        outputs.inputs(run, options),
        priors_and_settings(run, outputs),
        outputs.diagnostics(run, options),
    )
    return WorkbookContents(title, (*tables, method(outputs, tables)))
