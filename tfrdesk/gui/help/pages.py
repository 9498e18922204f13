"""What the Help menu shows."""

import html
import os
from pathlib import Path

from PySide6.QtCore import Qt, QUrl, qVersion
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QTextBrowser, QWidget

from tfrdesk.core import locations
from tfrdesk.gui import widgets
from tfrdesk.project.analysis import Analysis
from tfrdesk.version import APP_NAME, PURPOSE, VERSION, library_versions

_LOG_LINES = 200


def show_method(parent: QWidget, analysis: Analysis) -> None:
    topics = analysis.outputs.method
    _show(parent, "Method and citations", "".join(_paragraph(*topic) for topic in topics))


def show_about(parent: QWidget) -> None:
    versions = library_versions() | {"Qt": qVersion()}
    licences = _link("The licences of Qt, PyMC and all else that it carries", locations.LICENCES)
    _show(
        parent,
        f"About {APP_NAME}",
        f"<h2>{APP_NAME} {VERSION}</h2><p>{PURPOSE}</p>"
        + _paragraph("Licence", "Free software under the MIT licence, with no warranty.")
        + (f"<p>{licences}</p>" if locations.IS_BUNDLED else "")
        + _paragraph("Versions", ", ".join(f"{name} {each}" for name, each in versions.items())),
        height=300,
    )


def show_log(parent: QWidget) -> None:
    """The log's latest lines, and its place, for a user who is reporting a problem."""
    path = locations.log_file()
    try:
        latest = path.read_text("utf-8", errors="replace").splitlines()[-_LOG_LINES:]
    except OSError:
        latest = []
    lines = html.escape("\n".join(latest) or "Nothing has been logged.")
    _show(
        parent,
        "Log file",
        _paragraph("When you report a problem, send this file", str(path))
        + f"<p>{_link('Open its folder', path.parent)}</p><hr>"
        + f'<pre style="white-space: pre-wrap">{lines}</pre>',
    )


def _link(text: str, path: Path) -> str:
    return f'<a href="{path.as_uri()}">{html.escape(text)}</a>'


def _open_outside(url: QUrl) -> None:
    from unittest import mock  # noqa: PLC0415  (too slow for the window's start)

    # The Linux bundle puts its own libraries first, which could crash a file manager that uses Qt.
    usual = {"LD_LIBRARY_PATH": os.environ.get("LD_LIBRARY_PATH_ORIG", "")}
    with mock.patch.dict(os.environ, usual if locations.IS_BUNDLED else {}):
        QDesktopServices.openUrl(url)


def _paragraph(heading: str, text: str) -> str:
    return f"<p><b>{html.escape(heading)}</b><br>{html.escape(text)}</p>"


def _show(parent: QWidget, title: str, content: str, height: int = 560) -> None:
    dialog = QDialog(parent)
    dialog.setWindowTitle(title)
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    text = widgets.named(QTextBrowser(), title)
    text.setHtml(content)
    text.setOpenLinks(False)
    text.anchorClicked.connect(_open_outside)
    text.document().setDocumentMargin(12)
    buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
    buttons.rejected.connect(dialog.reject)
    dialog.setLayout(widgets.column(text, buttons, margin=10))
    dialog.resize(600, height)
    dialog.show()
