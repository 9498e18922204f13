"""Brings in the files that priors and plots can draw on: schedules, life tables, boundaries."""

import contextlib
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QWidget

from tfrdesk.errors import InputError
from tfrdesk.fertility.references import refitted_mortality, refitted_pattern
from tfrdesk.gui import dialogs
from tfrdesk.gui.activity import Activity
from tfrdesk.gui.document import Document
from tfrdesk.gui.preferences import Preferences
from tfrdesk.progress import Report
from tfrdesk.worker import Worker

_READERS = {
    "fertility schedules": "tfrdesk.importing.schedules:read_fertility_schedules",
    "life tables": "tfrdesk.importing.schedules:read_life_tables",
    "boundaries": "tfrdesk.boundaries:read_boundaries",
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
            with contextlib.closing(Worker()) as worker:
                return worker.call(_READERS[what], (path,), report, self._activity.is_stopping)

        self._activity.start(
            "Reading", read, partial(self._use, what, path, refit), f"{path.name} can't be used."
        )

    def _use(self, what: str, path: Path, refit: bool, content: Any) -> None:
        project = self._document.project
        if what == "boundaries":
            self._document.edit("choose boundaries", boundaries=content)
            return
        priors = project.priors
        try:
            if what == "life tables":
                references = replace(
                    project.references, life_tables=content, life_table_source=path.name
                )
                priors = (
                    replace(priors, adult_mortality=refitted_mortality(content, path.name))
                    if refit
                    else priors
                )
            else:
                references = replace(
                    project.references, fertility_schedules=content, fertility_source=path.name
                )
                priors = (
                    replace(priors, age_pattern=refitted_pattern(content, path.name))
                    if refit
                    else priors
                )
        except InputError as error:
            dialogs.show_error(self._window, f"{path.name} can't be used.", str(error))
        else:
            self._document.edit(f"import {what}", references=references, priors=priors)
