"""Every question that the window asks, and every error that it shows."""

from pathlib import Path

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QFileDialog, QInputDialog, QMessageBox, QWidget

from tfrdesk.gui import theme
from tfrdesk.version import APP_NAME


def _box(parent: QWidget | None, icon: str, headline: str, text: str) -> QMessageBox:
    box = QMessageBox(parent)
    box.setWindowTitle(APP_NAME)
    colour = "doubt" if icon == "warning" else "accent"
    box.setIconPixmap(theme.icon(icon, colour).pixmap(QSize(36, 36), box.devicePixelRatioF()))
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText(f"{headline}\n\n{text}".strip())
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    return box


def show_error(parent: QWidget | None, headline: str, text: str) -> None:
    _box(parent, "warning", headline, text).open()


def show_information(parent: QWidget, headline: str, text: str, details: str = "") -> None:
    box = _box(parent, "information", headline, text)
    box.setDetailedText(details)
    box.open()


def ask(
    parent: QWidget, headline: str, text: str, *choices: str, cancel: str = "Cancel"
) -> str | None:
    """The choice that the user made, or None for ``cancel``. The first is the default."""
    box = _box(parent, "question", headline, text)
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose, False)
    buttons = [box.addButton(choice, QMessageBox.ButtonRole.AcceptRole) for choice in choices]
    box.addButton(QMessageBox.StandardButton.Cancel).setText(cancel)
    box.setDefaultButton(buttons[0])
    box.exec()
    clicked = [button is box.clickedButton() for button in buttons]
    box.deleteLater()
    return choices[clicked.index(True)] if any(clicked) else None


def ask_text(parent: QWidget, title: str, prompt: str, text: str) -> str | None:
    answer, accepted = QInputDialog.getText(parent, title, prompt, text=text)
    return answer if accepted else None


def choose_file_to_open(parent: QWidget, title: str, folder: Path, kinds: str) -> Path | None:
    name, _ = QFileDialog.getOpenFileName(parent, title, str(folder), kinds)
    return Path(name) if name else None


def choose_folder(parent: QWidget, title: str, folder: Path) -> Path | None:
    name = QFileDialog.getExistingDirectory(parent, title, str(folder))
    return Path(name) if name else None


def choose_file_to_write(parent: QWidget, title: str, suggestion: Path, kind: str) -> Path | None:
    """A path with the suggestion's suffix, which the user has agreed to replace if it exists."""
    suffix = suggestion.suffix
    name, _ = QFileDialog.getSaveFileName(parent, title, str(suggestion), f"{kind} (*{suffix})")
    if not name or name.lower().endswith(suffix):
        return Path(name) if name else None
    path = Path(name + suffix)
    if path.exists() and not ask(parent, f"{path.name} already exists.", "", "Replace"):
        return None
    return path
