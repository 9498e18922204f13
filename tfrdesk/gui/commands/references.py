"""Brings in the files that priors and plots can draw on: schedules, life tables, boundaries."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QWidget

from tfrdesk.core.errors import InputError
from tfrdesk.core.progress import Report
from tfrdesk.gui import dialogs
from tfrdesk.gui.activity import Activity
from tfrdesk.gui.document import Document
from tfrdesk.gui.preferences import Preferences
from tfrdesk.project import references
from tfrdesk.project.document import Project

_FERTILITY = "tfrdesk.analyses.fertility.inputs.readers"
_MORTALITY = "tfrdesk.analyses.mortality.inputs.readers"
_READERS = {
    "fertility schedules": f"{_FERTILITY}.schedules:read_fertility_schedules",
    "life tables": f"{_FERTILITY}.schedules:read_life_tables",
    "reference death rates": f"{_MORTALITY}.death_schedules:read_reference_schedules",
    "boundaries": "tfrdesk.core.places.boundaries:read_boundaries",
}
_USES: dict[str, Callable[[Project, Any, str], Project]] = {
    "fertility schedules": references.with_fertility_schedules,
    "life tables": references.with_life_tables,
    "reference death rates": lambda project, rates, _: references.with_death_rates(project, rates),
    "boundaries": lambda project, outlines, _: replace(project, boundaries=outlines),
}
_REFITS = {
    "fertility schedules": references.with_refitted_pattern,
    "life tables": references.with_refitted_mortality,
}


class ReferenceCommands(QObject):
    def __init__(
        self, window: QWidget, document: Document, activity: Activity, preferences: Preferences
    ) -> None:
        super().__init__(window)
        self._window, self._document = window, document
        self._activity, self._preferences = activity, preferences

    def load(self, what: str, refit: bool = False) -> None:
        kinds = "GeoJSON (*.geojson *.json)" if what == "boundaries" else "All files (*)"
        folder = self._preferences.folder
        if self._activity.is_busy or not (
            path := dialogs.choose_file_to_open(self._window, f"Choose {what}", folder, kinds)
        ):
            return

        def read(report: Report) -> Any:
            return self._activity.call_in_child(_READERS[what], (path,), report)

        self._activity.start(
            "Reading", read, partial(self._use, what, path, refit), f"{path.name} can't be used."
        )

    def _use(self, what: str, path: Path, refit: bool, content: Any) -> None:
        try:
            project = _USES[what](self._document.project, content, path.name)
            if refit and what in _REFITS:
                project = _REFITS[what](project)
        except InputError as error:
            dialogs.show_error(self._window, f"{path.name} can't be used.", str(error))
        else:
            self._document.adopt(f"import {what}", project)
