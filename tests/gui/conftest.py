import multiprocessing
from types import SimpleNamespace

import pytest
from PySide6.QtCore import QLocale, QThread

from installer.bundle.models import compile_all
from tfrdesk.core import locations
from tfrdesk.gui import dialogs
from tfrdesk.gui.app import prepare_application
from tfrdesk.gui.main_window import MainWindow


@pytest.fixture(scope="session", autouse=True)
def compiled_models():
    """Fills the cache now, so that no test's patience is spent on compiling."""
    compile_all()


@pytest.fixture
def user(monkeypatch):
    """Stands in for the dialogs: gives the ``answers`` in turn, and keeps what it is told."""
    user = SimpleNamespace(answers=[], told=[])
    for name in ("ask", "ask_text", "choose_file_to_open", "choose_file_to_write"):
        monkeypatch.setattr(dialogs, name, lambda *_, **__: user.answers.pop(0))
    for name in ("show_error", "show_information"):
        monkeypatch.setattr(dialogs, name, lambda _, *texts: user.told.append(" ".join(texts)))
    return user


@pytest.fixture
def new_window(qtbot, user, monkeypatch, tmp_path, tmp_path_factory):
    """Makes windows, and fails the test if one leaves a thread or a process behind."""
    monkeypatch.setattr(locations, "settings_file", lambda: tmp_path / "window.ini")
    recovery = tmp_path_factory.mktemp("recovery")
    monkeypatch.setattr(locations, "recovery_folder", lambda: recovery)
    QLocale.setDefault(QLocale("en_US"))
    prepare_application()
    windows = []

    def make(*looks):
        window = MainWindow(*looks)
        windows.append(window)
        window.resize(1280, 690)
        with qtbot.waitActive(window):
            window.show()
            window.activateWindow()
        return window

    yield make
    for window in windows:
        window.shut_down()
        assert not any(thread.isRunning() for thread in window.findChildren(QThread))
        window.hide()
        window.deleteLater()
    assert not multiprocessing.active_children()
    assert not user.answers


@pytest.fixture
def window(new_window, georgia):
    window = new_window()
    window.document.open(georgia, None)
    return window
