"""Carries out the document's waiting runs, one after another."""

import contextlib
import time
from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import QObject, QTimer, Signal

from tfrdesk.core.errors import WorkError
from tfrdesk.core.progress import Progress, Report
from tfrdesk.core.sheet import CellError
from tfrdesk.gui.document import Document
from tfrdesk.gui.tasks import Task, end_tasks
from tfrdesk.project.analysis import Analysis
from tfrdesk.project.document import Project
from tfrdesk.running.method import check_memory
from tfrdesk.running.process import Sampler
from tfrdesk.running.run import LIVE_RUN_ID, AnyRun, RunState
from tfrdesk.running.trace import Trace


class RunQueue(QObject):
    progressed = Signal()
    trace_grew = Signal()
    added = Signal()
    refused = Signal(object)
    """The errors that kept a run from being added, such as one for each wrong row."""
    sampler_state_changed = Signal(str)

    def __init__(self, document: Document, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._document = document
        self.sampler = Sampler()
        self.progress = Progress("Starting")
        self.is_checking = False
        self._task: Task | None = None
        self._keeps_warm = False
        self._run_id: str | None = None
        self._trace: Trace | None = None
        self._first_fraction: tuple[float, float] | None = None
        self._watch = QTimer(self, interval=100)
        self._watch.timeout.connect(self._watch_sampler)
        self.head_start = QTimer(self, singleShot=True, interval=1000)
        """Warms up once a new window has had the processor to itself, to show its project."""
        self.head_start.timeout.connect(self.warm_up)
        document.runs_changed.connect(self._follow_document)
        document.analysis_changed.connect(self._prepare)

    @property
    def active_runs(self) -> list[AnyRun]:
        return [run for run in self._document.project.runs if run.state.is_active]

    @property
    def seconds_left(self) -> float | None:
        """In the present stage, at its pace so far."""
        if self._first_fraction is None or self.progress.fraction is None:
            return None
        since, first = self._first_fraction
        gained, elapsed = self.progress.fraction - first, time.monotonic() - since
        return elapsed * (1 - self.progress.fraction) / gained if gained > 0 else None

    def trace_of(self, run: AnyRun) -> Trace | None:
        return self._trace if run.id == self._run_id else None

    def warm_up(self) -> None:
        """From now on, keep the showing analysis's model ready, so that Run needn't wait."""
        self._keeps_warm = True
        self._prepare()

    def add(self) -> None:
        """Queue the runs of the analysis that is showing, once its inputs have been checked."""
        if self.is_checking:
            return
        self.is_checking = True
        check = Task(self, partial(_checked, self._document.project, self._document.analysis))
        check.ended.connect(self._add_checked)
        self._document.analysis_changed.connect(check.stop)
        self.sampler_state_changed.emit("Checking the inputs…")
        check.start()

    def stop(self, run: AnyRun) -> None:
        if run.state.is_active:
            self._document.put_run(replace(run, state=RunState.STOPPED))

    def stop_all(self) -> None:
        # The waiting ones first, or the next would start as the running one stops.
        for run in sorted(self.active_runs, key=lambda run: run.state is RunState.RUNNING):
            self.stop(run)

    def retry(self, run: AnyRun) -> None:
        if run.state in (RunState.STOPPED, RunState.FAILED):
            self._document.put_run(replace(run, state=RunState.WAITING, failure=""))

    def shut_down(self) -> None:
        self._keeps_warm = False
        self.head_start.stop()
        self._watch.stop()
        end_tasks(self)
        self.sampler.close()

    def _prepare(self) -> None:
        if self._keeps_warm and self._task is None:
            with contextlib.suppress(WorkError):  # The watch tells of it.
                self.sampler.prepare_for(self._document.analysis.method)
            self._watch.start()

    def _add_checked(self, check: Task) -> None:
        self.is_checking = False
        self.sampler_state_changed.emit("")
        if check.is_stopping():
            return
        runs, errors = check.value or ([], [check.error])
        if errors:
            self.refused.emit(errors)
            return
        was_idle = not self.active_runs
        for run in runs:
            self._document.put_run(run)
        if self._document.study.is_live:
            self._document.select(run_id=LIVE_RUN_ID)
        elif runs and was_idle:
            self._document.select(run_id=runs[0].id)
        if was_idle or not runs:
            self.added.emit()

    def _follow_document(self) -> None:
        """The document says what should be running; this makes it so."""
        if self._task:
            if self._running() is None:
                self._task.stop()
        elif waiting := [run for run in self.active_runs if run.state is RunState.WAITING]:
            self._start(waiting[0])
        elif self._document.project.find_run(self._run_id) is None:
            self._trace = None  # A stopped run's draws stay in view, until the run itself goes.

    def _running(self) -> AnyRun | None:
        run = self._document.project.find_run(self._run_id)
        return run if run and run.state is RunState.RUNNING else None

    def _start(self, run: AnyRun) -> None:
        method = self._document.project.analysis_of(run).method

        def work(report: Report) -> Any:
            check_memory(method, run.spec, is_watched=True)
            if method.compute and not run.spec.needs_sampler:
                return method.compute(run.spec, report)
            return self.sampler.sample(method, run.spec, report, task.is_stopping)

        task = self._task = Task(self, work)
        task.reported.connect(self._hear)
        task.ended.connect(self._finish)
        self._run_id, self._trace = run.id, None
        self._watch.stop()  # The task's thread has the sampler to itself.
        self.sampler_state_changed.emit("")
        self._hear(Progress("Starting"))
        self._document.put_run(replace(run, state=RunState.RUNNING))
        task.start()

    def _hear(self, message: object) -> None:
        if isinstance(message, Trace):
            self._trace = message
            self.trace_grew.emit()
        elif isinstance(message, Progress):
            if message.fraction is None:
                self._first_fraction = None
            elif self._first_fraction is None or message.fraction < (self.progress.fraction or 0):
                self._first_fraction = time.monotonic(), message.fraction
            self.progress = message
            self.progressed.emit()

    def _finish(self, task: Task) -> None:
        run, self._task = self._running(), None
        if run is None:
            self._follow_document()
        elif task.error:
            self._document.put_run(replace(run, state=RunState.FAILED, failure=str(task.error)))
        else:
            self._trace = None
            self._document.put_run(replace(run, state=RunState.DONE, result=task.value))
        self.warm_up()

    def _watch_sampler(self) -> None:
        state = "The sampler has stopped. Run starts it again."
        with contextlib.suppress(WorkError):
            if stage := self.sampler.preparing():
                self.sampler_state_changed.emit(f"Sampler: {stage.stage.lower()}…")
                return
            state = "Sampler ready" if self.sampler.pid else ""
        self._watch.stop()
        self.sampler_state_changed.emit(state)


def _checked(
    project: Project, analysis: Analysis, report: Report
) -> tuple[list[AnyRun], list[CellError]]:
    study = project.study(analysis.study)
    try:
        runs = study.plan(project.runs, report)
    except CellError as first:
        return [], study.problems() or [first]
    for run in runs:
        check_memory(analysis.method, run.spec, is_watched=True)
    return runs, []
