"""The trace and autocorrelation of each chain, live while the sampler runs."""

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QComboBox, QLabel, QStackedLayout, QWidget

from tfrdesk.core.arrays import Floats
from tfrdesk.gui import theme, widgets
from tfrdesk.gui.document import Document
from tfrdesk.gui.plots.base import Plot
from tfrdesk.gui.queue.runner import RunQueue
from tfrdesk.running.diagnostics import autocorrelation
from tfrdesk.running.run import AnyRun

_LAGS = 30
_MOST_POINTS = 2000
_MILLISECONDS_BETWEEN_FRAMES = 60
_UNSETTLED_DRAWS = 20
_BEFORE_A_RUN = "The chains of the selected run appear here as it runs."
_WITHOUT_CHAINS = "These tables are worked out directly, so there are no chains to watch."


class ChainsView(QWidget):
    def __init__(self, document: Document, queue: RunQueue) -> None:
        super().__init__()
        self._document, self._queue = document, queue
        self.chains: list[Floats] = []
        self._warmup = self._length = 0
        self._offered: str | None = None

        self.parameter = widgets.named(QComboBox(), "Parameter")
        self.entry = widgets.LongMenu("Population")
        self.parameter.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self._legend = QLabel()
        self.trace = Plot("Trace of each chain", "Draw", "", self._draw_trace)
        self.trace.setToolTip("Healthy chains overlap in one level, fuzzy band.")
        self.acf = Plot("Autocorrelation of each chain", "Lag", "ACF", self._draw_acf)
        self.acf.setToolTip("Autocorrelation: a healthy chain's falls to zero within a few lags.")
        controls = widgets.row(self.parameter, self.entry, None, self._legend)
        plots = widgets.row((self.trace, 2), (self.acf, 1))
        self._pages = QStackedLayout(self)
        empty = self._empty = widgets.Label(muted=True)
        empty.setAlignment(widgets.CENTRE)
        self._pages.addWidget(empty)
        self._pages.addWidget(widgets.holder(widgets.column(controls, (plots, 1), margin=6)))

        self._next_frame = QTimer(self, singleShot=True, interval=_MILLISECONDS_BETWEEN_FRAMES)
        self._next_frame.timeout.connect(self._refresh)
        self.parameter.activated.connect(self._choose_parameter)
        self.entry.activated.connect(self._choose_entry)
        queue.trace_grew.connect(self._ask_for_frame)
        document.selection_changed.connect(self._refresh)
        document.runs_changed.connect(self._refresh)

    def _ask_for_frame(self) -> None:
        if not self._next_frame.isActive():
            self._next_frame.start()

    def _choose_parameter(self) -> None:
        self._document.select(parameter=self.parameter.currentData())

    def _choose_entry(self, entry: int) -> None:
        if run := self._document.selected_run:
            self._document.select_subject(run, self.parameter.currentData(), entry)

    def _refresh(self) -> None:
        run = self._document.selected_run
        self.chains = []
        has_chains = bool((method := self._document.analysis.method).engine)
        self._empty.setText(_BEFORE_A_RUN if has_chains else _WITHOUT_CHAINS)
        run = run if has_chains else None
        if run:
            name, entry = self._document.selection.subject_in(run)
            self._offer(run, name, entry)
            self._warmup = 0
            if run.result:
                self.chains = list(method.draws_of_one(run, name, entry))
            elif trace := self._queue.trace_of(run):
                self.chains, self._warmup = trace.chains(name, entry), trace.warmup
            self._length = len(self.chains[0]) if run.result else run.spec.settings.draws
            self.trace.setLabel("left", run.spec.parameters[name].symbol)
        self._pages.setCurrentIndex(int(bool(run and (self.chains or run.state.is_active))))
        self.trace.refresh()
        self.acf.refresh()

    def _offer(self, run: AnyRun, name: str, entry: int) -> None:
        # Refilling a list would close it under the user's pointer, so do it only on a real change.
        if self._offered != run.id:
            self._offered = run.id
            self.parameter.clear()
            for each in run.spec.labels:
                self.parameter.addItem(run.spec.parameters[each].title, each)
            swatches = (
                f'<b style="color:{theme.series_colour(chain).name()}">●</b>{chain + 1}'
                for chain in range(min(run.spec.settings.chains, 6))
            )
            more = " …" if run.spec.settings.chains > 6 else ""
            legend = f"Chain {' '.join(swatches)}{more}"
            self._legend.setText(legend if run.spec.needs_sampler else "Independent draws")
        self.parameter.setCurrentIndex(self.parameter.findData(name))
        self.entry.offer(run.spec.labels[name])
        self.entry.setCurrentIndex(entry)

    def _draw_trace(self, plot: Plot) -> None:
        colours = theme.colours()
        stride = (self._warmup + self._length) // _MOST_POINTS + 1
        for number, chain in enumerate(self.chains):
            draw = np.arange(len(chain), dtype=float) + 1 - self._warmup
            colour = theme.series_colour(number, alpha=190)
            plot.add_curve(draw[::stride], chain[::stride], colour, antialias=False)
        plot.setRange(xRange=(-self._warmup, self._length), yRange=(0, 1), padding=0.01)
        # The warm-up's first draws are far out, and would flatten the rest.
        first = min(_UNSETTLED_DRAWS, self._warmup // 2)
        settled = np.concatenate([[], *(chain[first:] for chain in self.chains)])
        if len(settled := settled[np.isfinite(settled)]):
            plot.setYRange(settled.min(), settled.max(), padding=0.05)
            if self._warmup:
                veil = theme.faded(colours.window, 190)
                span = (-self._warmup, 0)
                plot.addItem(pg.LinearRegionItem(span, brush=veil, pen=veil, movable=False))
                plot.add_text("warm-up", -self._warmup, settled.max(), (0, 0.3), colours.muted)

    def _draw_acf(self, plot: Plot) -> None:
        plot.addItem(pg.InfiniteLine(0, angle=0, pen=theme.colours().line))
        lowest = -0.5
        for number, chain in enumerate(self.chains):
            # Until there are enough kept draws, the later half of all so far stands in.
            is_past_warmup = len(chain) > self._warmup + 2 * _LAGS or not self._warmup
            recent = chain[self._warmup if is_past_warmup else len(chain) // 2 :]
            if len(recent) > 3:
                correlations = autocorrelation(recent, _LAGS)
                lowest = min(lowest, correlations.min())
                lags = np.arange(len(correlations), dtype=float)
                plot.add_curve(lags, correlations, theme.series_colour(number), 1.5)
        plot.setRange(xRange=(0, _LAGS), yRange=(lowest, 1), padding=0.04)
