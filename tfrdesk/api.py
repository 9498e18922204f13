"""The public functions that belong to no one analysis."""

import os
import pkgutil
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Any, TextIO

from tfrdesk.analyses import catalogue
from tfrdesk.analyses.fertility.api import Estimate
from tfrdesk.analyses.fertility.inputs.kinds import COUNTS, Q5, TFR
from tfrdesk.analyses.fertility.study import FertilityStudy
from tfrdesk.core.errors import require
from tfrdesk.importing.choices import Choices
from tfrdesk.importing.kinds import Kind
from tfrdesk.project.analysis import kinds_of
from tfrdesk.project.file import load_project
from tfrdesk.results.sheets import frame_of_sheet, sheet_as_csv, write_sheet
from tfrdesk.scripting import calls, inputs
from tfrdesk.scripting.calls import PathLike, Watcher

if TYPE_CHECKING:
    import pandas as pd


def load(project: PathLike, *, run: str | None = None, analysis: str | None = None) -> Any:
    """A saved project's results, as an ``Estimate``, a ``Mortality`` or a ``Reproduction``.

    They are those of the run named ``run``, or else the last of ``analysis``, or else of the first
    of those three kinds that the project has. Nothing is sampled.
    """
    analyses = sorted(catalogue.ANALYSES, key=lambda each: each.study.is_live)
    names = [each.name for each in analyses]
    require(analysis in (None, *names), f"The analysis must be one of {', '.join(names)}.")
    opened = load_project(Path(project), catalogue.ANALYSES)
    wanted = [each for each in analyses if analysis in (None, each.name)]
    finished = [each for kind in reversed(wanted) for each in opened.finished_runs(kind.name)]
    studies = (opened.study(each.study) for each in wanted)
    live = next((each for each in studies if each.is_live and each.sheet.rows), None)
    if live and not (run or finished):
        chosen = live.live_run()
    else:
        chosen = calls.last_finished(finished, run, Path(project))
    if changes := opened.changes_since(chosen):
        calls.log.warning("The project's %s have changed since %s.", changes, chosen.name)
    own = opened.analysis_of(chosen).results
    return (pkgutil.resolve_name(own) if own else calls.Results).loaded(opened, chosen, bool(run))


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
    known = kinds()
    require(kind in known, f"The kind must be one of {', '.join(known)}.")
    path, choices, report = Path(source), Choices(**reading), calls.reporting_to(progress)
    if known[kind] == COUNTS:
        project = inputs.read_input(catalogue.ANALYSES, path, COUNTS, choices, report).project
        project = inputs.with_joins(project, {Q5: q5_file, TFR: tfr_file}, report)
        sheet = project.study(FertilityStudy).counts
    else:
        require(not (q5_file or tfr_file), "A second file can be joined only to counts.")
        sheet = inputs.read_table(path, known[kind], choices, report).require_sheet()
    if isinstance(out, str | os.PathLike):
        write_sheet(sheet, Path(out))
    elif out is not None:
        out.write(sheet_as_csv(sheet))
    return frame_of_sheet(sheet)


def kinds() -> dict[str, Kind]:
    return {kind.name: kind for kind in kinds_of(catalogue.ANALYSES)}
