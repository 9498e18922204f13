"""The controls that some of a fertility run's figures have above them."""

from dataclasses import replace
from typing import Any

from PySide6.QtCore import QObject, QSignalBlocker
from PySide6.QtWidgets import QComboBox, QWidget

from tfrdesk.analyses.fertility import side_files
from tfrdesk.analyses.fertility.study import FertilityStudy
from tfrdesk.gui import widgets
from tfrdesk.gui.commands.context import Context
from tfrdesk.gui.priors.panel import NumberBox
from tfrdesk.gui.results.plots_page import file_button


class PlotControls(QObject):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        document = self._document = context.document
        self.threshold = widgets.named(NumberBox(2, 0.1), "TFR to compare with")
        self.threshold.setRange(0, 20)
        self.threshold.valueChanged.connect(
            lambda value: document.edit("change the value", merges=True, threshold=value)
        )
        self.other_run = widgets.named(QComboBox(minimumContentsLength=16), "Run to compare with")
        self.other_run.activated.connect(
            lambda: document.select(other_run_id=self.other_run.currentData())
        )
        self.hiv = widgets.named(NumberBox(0, 1), "Adult HIV prevalence")
        self.hiv.setRange(1, 20)
        self.hiv.setSuffix("% HIV")
        self.hiv.valueChanged.connect(lambda value: self._change_references(hiv_prevalence=value))
        self.region = widgets.named(QComboBox(), "Pattern of HIV mortality")
        self.region.addItem("outside Africa", "other")
        self.region.addItem("in Africa", "africa")
        self.region.activated.connect(
            lambda: self._change_references(hiv_region=self.region.currentData())
        )
        schedules = (
            file_button(context, "Fertility…", side_files.SCHEDULES),
            file_button(context, "Life tables…", side_files.LIFE_TABLES),
        )
        self.by_figure: dict[str, QWidget] = {
            "Above a value": self.threshold,
            "Two runs": self.other_run,
            "Sensitivity to priors": widgets.holder(widgets.row(self.hiv, self.region, *schedules)),
        }
        for signal in (document.changed, document.selection_changed):
            signal.connect(self._follow_document)
        self._follow_document()

    def _follow_document(self) -> None:
        project, run = self._document.project, self._document.selected_run
        if not (run and isinstance(self._document.study, FertilityStudy)):
            return
        options = project.options_for(run, self._document.selection.other_run_id)
        with QSignalBlocker(self.threshold), QSignalBlocker(self.hiv):
            self.threshold.setValue(options.view.threshold)
            self.hiv.setValue(options.view.references.hiv_prevalence)
        self.region.setCurrentIndex(self.region.findData(options.view.references.hiv_region))
        self.other_run.clear()
        for other in project.finished_runs(run.spec.analysis):
            if other.id != run.id:
                self.other_run.addItem(other.name, other.id)
        self.other_run.setCurrentIndex(
            self.other_run.findData(options.other_run and options.other_run.id)
        )

    def _change_references(self, **changes: Any) -> None:
        references = replace(self._document.project.study(FertilityStudy).references, **changes)
        self._document.edit("change HIV mortality", merges=True, references=references)
