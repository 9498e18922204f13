"""Saved results and published tables, as functions."""

import os
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Any, TextIO

from tfrdesk.analyses.catalogue import KINDS
from tfrdesk.analyses.fertility.api import Estimate
from tfrdesk.analyses.fertility.inputs.kinds import COUNTS
from tfrdesk.analyses.mortality.api import Mortality
from tfrdesk.analyses.reproduction.api import Reproduction
from tfrdesk.analysis import Analysis
from tfrdesk.api import common
from tfrdesk.api.common import PathLike, Watcher
from tfrdesk.core.errors import require
from tfrdesk.importing.choices import Choices
from tfrdesk.project import inputs, planning
from tfrdesk.project.file import load_project
from tfrdesk.results.sheets import frame_of_sheet, sheet_as_csv, write_sheet

if TYPE_CHECKING:
    import pandas as pd


def load(project: PathLike, *, run: str | None = None, analysis: str | None = None) -> Any:
    """A saved project's results, as an ``Estimate``, a ``Mortality`` or a ``Reproduction``.

    They are those of the run named ``run``, or else the last of ``analysis``, or else of the first
    of those three kinds that the project has. Nothing is sampled.
    """
    kinds = (Analysis.FERTILITY, Analysis.MORTALITY, Analysis.REPRODUCTION)
    require(analysis in (None, *kinds), f"The analysis must be one of {', '.join(kinds)}.")
    opened, wanted = (
        load_project(Path(project)),
        [each for each in kinds if analysis in (None, each)],
    )
    finished = [each for kind in reversed(wanted) for each in opened.finished_runs(kind)]
    if Analysis.REPRODUCTION in wanted and opened.rates.rows and not (run or finished):
        return Reproduction(opened, planning.live_run(opened))
    chosen = common.last_finished(finished, run, Path(project))
    if changes := opened.changes_since(chosen):
        common.log.warning("The project's %s have changed since %s.", changes, chosen.name)
    if chosen.spec.analysis is Analysis.MORTALITY:
        return Mortality(opened, *([chosen] if run else planning.batch_of(opened, chosen)))
    return (Estimate if chosen.spec.analysis is Analysis.FERTILITY else Reproduction)(
        opened, chosen
    )


def export(
    project: PathLike,
    out: PathLike,
    *,
    run: str | None = None,
    percentiles: Iterable[float] | None = None,
    analysis: str | None = None,
) -> None:
    """Write a saved run's results to ``out``, in the format that its suffix names."""
    save(load(project, run=run, analysis=analysis), out, percentiles)


def save(results: Any, out: PathLike, percentiles: Iterable[float] | None) -> None:
    if percentiles is None:
        results.save(out)
    else:
        require(isinstance(results, Estimate), "Only fertility's percentiles can be chosen.")
        results.save(out, percentiles)


def import_table(
    source: PathLike,
    kind: str = "counts",
    *,
    out: PathLike | TextIO | None = None,
    progress: Watcher | None = None,
    q5_file: PathLike | None = None,
    tfr_file: PathLike | None = None,
    **reading: Any,
) -> "pd.DataFrame":
    """A published file as one of the app's tables; also written as CSV if ``out`` is given.

    ``reading`` takes the choices that docs/importing.md lists.
    """
    require(kind in KINDS, f"The kind must be one of {', '.join(KINDS)}.")
    path, choices, report = Path(source), Choices(**reading), common.reporting_to(progress)
    if kind == COUNTS.name:
        sheet = inputs.read_counts(
            path, choices, common.joins(q5_file, tfr_file), report
        ).project.counts
    else:
        require(not (q5_file or tfr_file), "A second file can be joined only to counts.")
        sheet = inputs.read_table(path, KINDS[kind], choices, report).require_sheet()
    if isinstance(out, str | os.PathLike):
        write_sheet(sheet, Path(out))
    elif out is not None:
        out.write(sheet_as_csv(sheet))
    return frame_of_sheet(sheet)
