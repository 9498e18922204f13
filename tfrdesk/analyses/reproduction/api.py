"""Non-reproductive life tables, as a function."""

from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from tfrdesk.analyses import catalogue, links
from tfrdesk.analyses.fertility.api import Estimate
from tfrdesk.analyses.fertility.run.spec import FertilitySpec
from tfrdesk.analyses.reproduction.inputs.kinds import RATES
from tfrdesk.analyses.reproduction.outputs import tables
from tfrdesk.analyses.reproduction.run.engine import compute
from tfrdesk.analyses.reproduction.study import ReproductionStudy
from tfrdesk.core.form import leaving_out
from tfrdesk.core.identities import name_some
from tfrdesk.core.sheet import NAME, YEAR, CellError
from tfrdesk.importing.choices import Choices
from tfrdesk.results.outputs import TableMaker
from tfrdesk.running.run import RunState
from tfrdesk.scripting import calls, inputs
from tfrdesk.scripting.calls import PathLike, Watcher

if TYPE_CHECKING:
    import pandas as pd


class Reproduction(calls.Results):
    """Non-reproductive life tables. ``reproduction_tables`` and ``load`` make these."""

    def life_table(self) -> "pd.DataFrame":
        """A row for each population and age."""
        return self._frame(tables.full_table)

    def births_by_order(self) -> "pd.DataFrame":
        """A row for each population and age."""
        return self._frame(tables.births_table)

    def _frame(self, build: TableMaker) -> "pd.DataFrame":
        return self._project.exhibit(self._runs[0]).table(build).to_frame()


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
    report, origin = calls.reporting_to(progress), None
    if isinstance(source, Estimate):
        project, origin = source._project, source._run
    else:
        found = inputs.read_input(
            catalogue.ANALYSES, Path(source), RATES, Choices(**reading), report
        )
        project = found.project
        finished = list(project.finished_runs(FertilitySpec.analysis))
        if run is not None or (finished and not project.study(ReproductionStudy).rates.rows):
            origin = calls.last_finished(finished, run, found.path)
    study = project.study(ReproductionStudy)
    given = {"interpolation": interpolation, "highest_parity": highest_parity}
    study = replace(study, settings=calls.with_given(study.settings, **given))
    project = project.with_study(study)
    if origin:
        sent = links.sent_to_reproduction(project, origin)
        sent = replace(sent, state=RunState.DONE, result=compute(sent.spec, report))
        return Reproduction(project.with_run(sent), sent)
    # An office's file has suppressed rates as a matter of course, but not impossible ones.
    study = _without_incomplete_rates(study) if found.was_reshaped else study
    if skip_invalid:
        study = calls.without_invalid_rows(study)
    try:
        study.spec.check()
    except CellError as error:
        raise found.explain(error) from error
    return Reproduction(project.with_study(study), study.live_run())


def _without_incomplete_rates(study: ReproductionStudy) -> ReproductionStudy:
    """Marks the rows that lack a rate as left out, and says which, unless all of them do."""
    sheet, wrong = study.rates, study.problems()
    rows = [each.row for each in wrong if not sheet.rows[each.row][each.column]]
    if not rows or len(rows) == len(sheet.rows):
        return study
    names = [" ".join(filter(None, sheet.rows[row][NAME : YEAR + 1])) for row in rows]
    calls.log.warning("Left out, for lack of a rate: %s.", name_some(names, 10))
    return replace(study, rates=leaving_out(sheet, rows))
