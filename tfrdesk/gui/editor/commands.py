"""What the Edit menu does to the selected cells and rows. Each command is one undo step."""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import product
from typing import TypeVar

from PySide6.QtCore import QObject, Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QApplication

from tfrdesk.core import numerals
from tfrdesk.core.errors import InputError
from tfrdesk.core.form import LEFT_OUT, is_used
from tfrdesk.core.sheet import NAME, Sheet
from tfrdesk.gui import dialogs, widgets
from tfrdesk.gui.activity import Activity
from tfrdesk.gui.document import Document
from tfrdesk.gui.editor.view import SheetView
from tfrdesk.gui.grid import as_block
from tfrdesk.importing import pasting

_Key = QKeySequence.StandardKey
_Result = TypeVar("_Result")
_QUICK_CELLS = 20_000
"""Work on more cells than this goes to the background."""

Block = tuple[int, int, int, int]
"""Top, left, bottom and right."""


class EditCommands(QObject):
    def __init__(self, view: SheetView, document: Document, activity: Activity) -> None:
        super().__init__(view)
        self._view, self._document, self._activity = view, document, activity
        self._copied = ""
        add = self._action
        self.sum = add("Su&m rows into a new area", self.sum_rows, "Alt+=")
        self.groups = [
            [
                add("Cu&t", self.cut, _Key.Cut),
                add("&Copy", self.copy, _Key.Copy),
                add("&Paste", self.paste, _Key.Paste),
                add("C&lear cells", self.clear_cells, _Key.Delete, "Backspace"),
                add("Fill do&wn", self.fill_down, "Ctrl+D"),
            ],
            [
                add("&Insert rows", self.insert_rows, "Ctrl++"),
                add("D&uplicate rows", self.duplicate_rows, "Ctrl+Shift+D"),
                add("&Delete rows", self.delete_rows, "Ctrl+-"),
                add("Leave &out or include rows", self.toggle_rows, "Ctrl+L"),
                self.sum,
            ],
            [
                add("Sort &ascending by this column", partial(self.sort, False)),
                add("Sort d&escending by this column", partial(self.sort, True)),
            ],
        ]
        for group in self.groups:
            separator = QAction(view)
            separator.setSeparator(True)
            view.addActions([*group, separator])

    def copy(self, then: Callable[[], None] = lambda: None) -> None:
        sheet = self._sheet
        rows = self._view.selected_rows()
        columns = self._view.selected_columns()
        rows = [row for row in rows if row < len(sheet.rows)] or rows[:1]
        cell_text = self._view.cells.cell_text

        def work() -> str:
            return as_block(
                [cell_text(sheet.row(row), column) for column in columns] for row in rows
            )

        def deliver(text: str) -> None:
            QApplication.clipboard().setText(text)
            self._copied = QApplication.clipboard().text()
            then()

        self._carry_out("copy", len(rows) * len(columns), work, deliver)

    def cut(self) -> None:
        self.copy(then=self.clear_cells)

    def paste(self) -> None:
        text = QApplication.clipboard().text()
        # What was copied here is written in the system's way, for certain.
        self._paste(text, widgets.decimal_mark() if text == self._copied else None)

    def _paste(self, text: str, mark: numerals.DecimalMark | None) -> None:
        sheet, form, blocks = self._sheet, self._document.form, self._blocks()
        usual_mark = widgets.decimal_mark()
        if not (text and blocks):
            return

        def work() -> tuple[Sheet, Block | None] | pasting.UnclearNumberError:
            cells = pasting.placed(form, text, *min(blocks)[:2])
            if len(cells) == 1 and "\n" not in text.strip():
                cells = dict.fromkeys(_cells_in(blocks), cells.popitem()[1])
            rows, columns = {row for row, _ in cells}, {column for _, column in cells}
            extent = (min(rows), min(columns), max(rows), max(columns)) if cells else None
            try:
                settled = mark or pasting.mark_of(sheet, cells, usual_mark)
            except pasting.UnclearNumberError as unclear:
                return unclear
            return pasting.filled(sheet, cells, settled), extent

        def deliver(result: tuple[Sheet, Block | None] | pasting.UnclearNumberError) -> None:
            if isinstance(result, pasting.UnclearNumberError):
                if chosen := self._ask_for_the_mark(result.number):
                    self._paste(text, chosen)
                return
            self._document.edit_sheet("paste", result[0])
            if result[1]:
                self._view.select_block(*result[1])

        self._carry_out("paste", len(text) // 5 + _size(blocks), work, deliver)

    def _ask_for_the_mark(self, number: str) -> numerals.DecimalMark | None:
        marks: list[numerals.DecimalMark] = [",", "."] if "." in number else [".", ","]
        whole, fraction = (float(numerals.stored_form(number, mark)) for mark in marks)
        answers = [f"Thousands: {whole:.0f}", f"A decimal: {widgets.localised(f'{fraction:g}')}"]
        answer = dialogs.ask(
            self._view,
            f"Is “{number}” thousands or a decimal?",
            "The other copied numbers don't tell. All that are like it will be read alike.",
            *answers,
        )
        return marks[answers.index(answer)] if answer else None

    def clear_cells(self) -> None:
        blocks = self._blocks()
        self._edit(
            "clear cells",
            _size(blocks),
            lambda sheet: sheet.with_cells(dict.fromkeys(_cells_in(blocks), "")),
        )

    def fill_down(self) -> None:
        """From the top row of each block, or from the row above a block of one row."""
        blocks = self._blocks()

        def change(sheet: Sheet) -> Sheet:
            cells: dict[tuple[int, int], str] = {}
            for block in blocks:
                top, _, bottom, _ = block
                source = sheet.row(top - 1 if top == bottom and top else top)
                cells |= {(row, column): source[column] for row, column in _cells_in([block])}
            return sheet.with_cells(cells)

        self._edit("fill down", _size(blocks), change)

    def insert_rows(self) -> None:
        if rows := self._rows():
            self._edit(
                "insert rows",
                0,
                lambda sheet: sheet.with_rows_inserted(rows[0], [sheet.blank_row] * len(rows)),
            )

    def duplicate_rows(self) -> None:
        if rows := self._rows():
            self._edit(
                "duplicate rows",
                0,
                lambda sheet: sheet.with_rows_inserted(rows[-1] + 1, list(map(sheet.row, rows))),
            )

    def delete_rows(self) -> None:
        rows = self._rows()
        self._edit("delete rows", 0, lambda sheet: sheet.without_rows(rows))

    def toggle_rows(self) -> None:
        rows = [row for row in self._rows() if any(self._sheet.rows[row])]
        mark = LEFT_OUT if any(is_used(self._sheet.rows[row]) for row in rows) else ""
        cells = {(row, self._document.form.use_column): mark for row in rows}
        self._edit(
            "leave out rows" if mark else "include rows",
            len(rows),
            lambda sheet: sheet.with_cells(cells),
        )

    def sum_rows(self) -> None:
        chosen = [row for row in map(self._sheet.row, self._rows()) if is_used(row)]
        if not (summed_row := self._document.form.sum_rows):
            return
        if len(chosen) < 2:
            dialogs.show_error(
                self._view,
                "There is nothing to add up.",
                "Select two or more rows that are in use.",
            )
            return
        place = self._rows()[-1] + 1

        def deliver(sheet: Sheet) -> None:
            self._document.edit_sheet("sum rows", sheet)
            self._view.go_to(place, NAME)

        sheet = self._sheet
        inserted = partial(sheet.with_rows_inserted, place)
        self._carry_out(
            "sum rows", 10 * len(chosen), lambda: inserted([summed_row(chosen)]), deliver
        )

    def sort(self, descending: bool) -> None:
        column = self._view.currentIndex().column()
        if 0 <= column < self._view.cells.derived_column:
            self._edit(
                "sort", len(self._sheet.rows), lambda sheet: sheet.sorted_by(column, descending)
            )

    @property
    def _sheet(self) -> Sheet:
        return self._document.sheet

    def _rows(self) -> list[int]:
        return [row for row in self._view.selected_rows() if row < len(self._sheet.rows)]

    def _blocks(self) -> list[Block]:
        """The selection. A whole column ends with the sheet, not with the blank rows after it."""
        last_row, last_filled = self._view.cells.rowCount() - 1, len(self._sheet.rows) - 1
        blocks = [
            (
                block.top(),
                block.left(),
                max(last_filled, block.top()) if block.bottom() == last_row else block.bottom(),
                min(block.right(), self._view.cells.derived_column - 1),
            )
            for block in self._view.selected_blocks()
        ]
        return [block for block in blocks if block[1] <= block[3]]

    def _edit(self, description: str, size: int, change: Callable[[Sheet], Sheet]) -> None:
        work = partial(change, self._sheet)
        self._carry_out(
            description, size, work, lambda sheet: self._document.edit_sheet(description, sheet)
        )

    def _carry_out(
        self,
        description: str,
        size: int,
        work: Callable[[], _Result],
        deliver: Callable[[_Result], None],
    ) -> None:
        failure = f"Can't {description}."
        if size > _QUICK_CELLS and not self._activity.is_busy:
            self._activity.start("Working", lambda _: work(), deliver, failure, locks=True)
            return
        try:
            result = work()
        except InputError as error:
            dialogs.show_error(self._view, failure, str(error))
        else:
            deliver(result)

    def _action(self, text: str, effect: Callable[[], None], *shortcuts: _Key | str) -> QAction:
        action = widgets.action(self._view, text, effect)
        action.setShortcuts([QKeySequence(shortcut) for shortcut in shortcuts])
        action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        return action


def _cells_in(blocks: list[Block]) -> Iterator[tuple[int, int]]:
    for top, left, bottom, right in blocks:
        yield from product(range(top, bottom + 1), range(left, right + 1))


def _size(blocks: list[Block]) -> int:
    return sum((bottom + 1 - top) * (right + 1 - left) for top, left, bottom, right in blocks)
