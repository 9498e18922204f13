"""Non-reproductive life tables, as a function."""

from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from tfrdesk.analyses import links
from tfrdesk.analyses.fertility.api import Estimate
from tfrdesk.analyses.reproduction.inputs.kinds import RATES
from tfrdesk.analyses.reproduction.outputs import tables
from tfrdesk.analyses.reproduction.run.engine import compute
from tfrdesk.analysis import Analysis
from tfrdesk.api import common
from tfrdesk.api.common import PathLike, Watcher
from tfrdesk.core.sheet import CellError
from tfrdesk.importing.choices import Choices
from tfrdesk.project import inputs, planning
from tfrdesk.results.options import Options
from tfrdesk.results.output import table_for_programs, write_output
from tfrdesk.running.run import RunState

if TYPE_CHECKING:
    import pandas as pd


class Reproduction(common.Results):
    """Non-reproductive life tables. ``reproduction_tables`` and ``load`` make these."""

    def table(self) -> "pd.DataFrame":
        """The indexes, as in the CSV file."""
        return table_for_programs(self._project, self._runs[0]).to_frame()

    def life_table(self) -> "pd.DataFrame":
        """A row for each population and age."""
        return self._frame(tables.full_table)

    def births_by_order(self) -> "pd.DataFrame":
        """A row for each population and age."""
        return self._frame(tables.births_table)

    def save(self, path: PathLike) -> None:
        """Write a workbook (.xlsx), the indexes (.csv), a report (.html) or the project."""
        write_output(self._project, self._runs[0], Path(path))

    def _frame(self, build: Any) -> "pd.DataFrame":
        frame: pd.DataFrame = build(
            self._runs[0], Options.of(self._project, self._runs[0])
        ).to_frame()
        return frame


def reproduction_tables(
    source: PathLike | Estimate,
    *,
    interpolation: str | None = None,
    highest_parity: int | None = None,
    run: str | None = None,
    skip_invalid: bool = False,
    progress: Watcher | None = None,
    **reading: Any,
) -> Reproduction:
    """From a file of fertility rates or a project's; or, with intervals, from an ``Estimate``.

    A project's fertility run is used if ``run`` names it, or if the project has no rates.
    """
    report, origin = common.reporting_to(progress), None
    if isinstance(source, Estimate):
        project, origin = source._project, source._run
    else:
        found = inputs.read_input(Path(source), RATES, Choices(**reading), report)
        project = found.project
        finished = list(project.finished_runs(Analysis.FERTILITY))
        if run is not None or (finished and not project.rates.rows):
            origin = common.last_finished(finished, run, found.path)
    settings = common.with_given(
        project.reproduction, interpolation=interpolation, highest_parity=highest_parity
    )
    project = replace(project, reproduction=settings)
    if origin:
        sent = links.sent_to_reproduction(project, origin)
        sent = replace(sent, state=RunState.DONE, result=compute(sent.spec, report))
        return Reproduction(project.with_run(sent), sent)
    # An office's file has suppressed rates as a matter of course, but not impossible ones.
    project = inputs.without_incomplete_rates(project) if found.was_reshaped else project
    if skip_invalid:
        project = common.without_invalid_rows(project, Analysis.REPRODUCTION)
    try:
        project.reproduction_spec.check()
    except CellError as error:
        raise found.explain(error) from error
    return Reproduction(project, planning.live_run(project))
