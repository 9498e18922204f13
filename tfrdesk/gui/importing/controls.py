"""A control for each of the reader's guesses. Each reports a change to the ``Choices``."""

from functools import partial

from PySide6.QtCore import QSignalBlocker, QStringListModel, Qt, Signal
from PySide6.QtWidgets import (
    QComboBox,
    QFormLayout,
    QFrame,
    QHeaderView,
    QLineEdit,
    QListView,
    QScrollArea,
    QSpinBox,
    QTableWidget,
    QTableWidgetItem,
    QWidget,
)

from tfrdesk.core.letters import folded
from tfrdesk.gui import widgets
from tfrdesk.importing.choices import BASES, EACH, OPTIONS, SUM, Choices, Findings
from tfrdesk.importing.kinds import Kind

_ENCODINGS = (
    "utf-8",
    "utf-16",
    "cp1252",
    "mac_roman",
    "cp850",
    "cp1250",
    "cp1251",
    "cp1256",
    "cp932",
    "gb18030",
    "big5",
    "cp949",
)
_TITLES = {
    "sheet": "Sheet",
    "unit": "Unit",
    "decimal": "Decimal mark",
    "ages": "Bare ages are",
    "dashes": "A dash is",
    "absent": "An absent row is",
    "zeros": "0 deaths is",
    "repeats": "Repeated labels are",
    "rows": "Rows are",
    "separator": "Separator",
    "encoding": "Encoding",
}
_WORDING = {
    "single": "single years",
    "starts": "starts of groups",
    "codes": "codes of groups",
    "namesakes": "other areas",
    "first": "to be passed over",
    SUM: "add them up",
    EACH: "keep each apart",
} | {base: f"per {number:,}" for base, number in BASES.items()}
_MOST_LABELS = 400


class Guesses(QScrollArea):
    changed = Signal(str, object)

    def __init__(self) -> None:
        super().__init__(widgetResizable=True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.menus: dict[str, QComboBox] = {}
        self._form = QFormLayout(verticalSpacing=4)
        self._form.setContentsMargins(0, 0, 6, 0)
        self._choices = Choices()
        self.first_line = widgets.named(QSpinBox(maximum=10**7), "First line of numbers")
        self.first_line.setKeyboardTracking(False)
        self.first_line.valueChanged.connect(
            lambda line: self.changed.emit("first_line", line or None)
        )
        for name, title in _TITLES.items():
            self._add_menu(name, title).activated.connect(lambda _, name=name: self._choose(name))
        self._form.addRow("First line of numbers", self.first_line)
        self.setWidget(widgets.holder(widgets.column(self._form, None)))

    def show_guesses(
        self, kind: Kind, choices: Choices, findings: Findings, is_in_doubt: bool
    ) -> None:
        options = OPTIONS | {
            "sheet": tuple(findings.sheets),
            "encoding": _ENCODINGS,
            "unit": kind.units,
        }
        for name in _TITLES:
            chosen, guess = getattr(choices, name), findings.guesses.get(name)
            self._offer(self.menus[name], options[name], chosen, guess)
            could_help = is_in_doubt and name not in ("dashes", "absent", "zeros", "repeats")
            is_moot = name == "sheet" and len(findings.sheets) < 2
            self._form.setRowVisible(
                self.menus[name],
                bool(chosen or name in findings.guesses or could_help) and not is_moot,
            )
        self._choices = choices
        groups = {
            title: ([SUM, EACH, *levels], x) for title, (levels, x) in findings.groups.items()
        }
        self._offer_each("groups", "{}", groups)
        self._offer_each("variables", "{} is in", findings.variables)
        with QSignalBlocker(self.first_line):
            line = findings.guesses.get("first_line")
            self.first_line.setSpecialValueText(f"As found: {line}" if line else "Work it out")
            self.first_line.setValue(choices.first_line or 0)

    def _offer_each(self, choice: str, title: str, found: dict[str, tuple[list[str], str]]) -> None:
        """A menu for each breakdown, or each variable, that this file has."""
        prefix = f"{choice.removesuffix('s')} "
        for key, (options, used) in found.items():
            if prefix + key not in self.menus:
                menu = self._add_menu(prefix + key, title.format(key[:24].capitalize()), row=0)
                menu.activated.connect(partial(self._choose_for, choice, key, menu))
            chosen = getattr(self._choices, choice).get(key)
            self._offer(self.menus[prefix + key], tuple(options), chosen, used)
        for name, menu in self.menus.items():
            if name.startswith(prefix):
                self._form.setRowVisible(menu, name.removeprefix(prefix) in found)

    def _add_menu(self, name: str, title: str, row: int = -1) -> QComboBox:
        menu = self.menus[name] = widgets.named(QComboBox(minimumContentsLength=14), title)
        menu.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        label = widgets.Label(title)
        label.setWordWrap(False)
        self._form.insertRow(row, label, menu)
        return menu

    def _offer(
        self, menu: QComboBox, options: tuple[str, ...], chosen: str | None, guess: str | None
    ) -> None:
        menu.clear()
        found = (
            "Work it out"
            if chosen
            else f"As found: {_WORDING.get(guess, guess)}"
            if guess
            else "Choose…"
        )
        menu.addItem(found, None)
        for option in options:
            menu.addItem(_WORDING.get(option, option), option)
        menu.setCurrentIndex(max(menu.findData(chosen), 0) if chosen else 0)

    def _choose(self, name: str) -> None:
        self.changed.emit(name, self.menus[name].currentData())

    def _choose_for(self, choice: str, key: str, menu: QComboBox, _: int) -> None:
        chosen = {**getattr(self._choices, choice), key: menu.currentData()}
        self.changed.emit(choice, {name: value for name, value in chosen.items() if value})


class Labels(QTableWidget):
    """How each label was understood. Typing another label in its place corrects that."""

    changed = Signal(str, object)

    def __init__(self) -> None:
        super().__init__(0, 2)
        self.setAccessibleName("Labels and their meanings")
        self.setHorizontalHeaderLabels(["In the file", "Read as (type to correct)"])
        self.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)
        self._corrections: dict[str, str] = {}
        self.itemChanged.connect(self._correct)

    def show_meanings(self, choices: Choices, findings: Findings) -> None:
        self._corrections = dict(choices.read_as)
        own = {
            old: meaning
            for old, meaning in findings.meanings.items()
            if old not in self._corrections.values()
        }
        rows = [*self._corrections.items(), *(each for each in own.items() if each[0])][
            :_MOST_LABELS
        ]
        with QSignalBlocker(self):
            self.setRowCount(len(rows))
            for number, (old, meaning) in enumerate(rows):
                label = QTableWidgetItem(old)
                label.setFlags(Qt.ItemFlag.ItemIsEnabled)
                label.setToolTip(widgets.tooltip(old))
                self.setItem(number, 0, label)
                self.setItem(number, 1, QTableWidgetItem(meaning))

    def _correct(self, item: QTableWidgetItem) -> None:
        if label := self.item(item.row(), 0):
            corrections = self._corrections | {label.text(): item.text().strip()}
            self.changed.emit("read_as", {old: new for old, new in corrections.items() if new})


class Picker(QWidget):
    """Periods or areas: those selected are kept, or all if none is."""

    changed = Signal(str, object)

    def __init__(self, name: str, searchable: bool) -> None:
        super().__init__()
        self._name = name
        self._all: list[str] = []
        self._picked: dict[str, None] = {}
        self._shown = QStringListModel(self)
        self._title = widgets.Label(bold=True)
        self.list = widgets.named(QListView(uniformItemSizes=True), name.capitalize())
        self.list.setModel(self._shown)
        self.list.setEditTriggers(QListView.EditTrigger.NoEditTriggers)
        self.list.setSelectionMode(QListView.SelectionMode.MultiSelection)
        self.list.setToolTip("Click to pick. With none picked, all are kept.")
        self._search = widgets.named(QLineEdit(placeholderText="Search"), f"Search {name}")
        self.setLayout(widgets.column(self._title, self._search, self.list, spacing=4))
        self._search.setVisible(searchable)
        self._search.textChanged.connect(self._list)
        self.list.selectionModel().selectionChanged.connect(self._pick)

    def offer(self, items: list[str], picked: tuple[str, ...]) -> None:
        is_new = items != self._all or tuple(self._picked) != picked
        self._all, self._picked = items, dict.fromkeys(picked)
        self._title.setText(
            f"{self._name.capitalize()}: {len(picked) or len(items):,} of {len(items):,}"
        )
        if is_new:
            self._list()

    def _list(self) -> None:
        wanted = folded(self._search.text())
        shown = [item for item in self._all if item and (not wanted or wanted in folded(item))]
        selection = self.list.selectionModel()
        with QSignalBlocker(selection):
            self._shown.setStringList(shown)
            for row in (row for row, item in enumerate(shown) if item in self._picked):
                selection.select(self._shown.index(row), selection.SelectionFlag.Select)

    def _pick(self) -> None:
        shown = set(self._shown.stringList())
        hidden = [item for item in self._picked if item not in shown]
        self._picked = dict.fromkeys(
            [*hidden, *(index.data() for index in self.list.selectedIndexes())]
        )
        self.changed.emit(self._name, tuple(self._picked))
