"""Takes each table of each sheet through the stages, and joins those that complete each other."""

import contextlib
from dataclasses import replace

from tfrdesk.core.errors import InputError
from tfrdesk.core.identities import name_some
from tfrdesk.core.progress import Progress, Report
from tfrdesk.importing.account import Fate
from tfrdesk.importing.choices import Choices, Doubt, Findings
from tfrdesk.importing.formats.stage import Source
from tfrdesk.importing.grids import limits
from tfrdesk.importing.grids.grid import Grid
from tfrdesk.importing.grids.ledger import Ledger
from tfrdesk.importing.labels.context import area_in
from tfrdesk.importing.labels.labelled import UNNAMED
from tfrdesk.importing.labels.stage import label_table
from tfrdesk.importing.layout.stage import find_table
from tfrdesk.importing.layout.table import Table
from tfrdesk.importing.recipe import Recipe
from tfrdesk.importing.records.combining import combined, reach
from tfrdesk.importing.records.records import Records
from tfrdesk.importing.records.stage import make_records
from tfrdesk.importing.words.labels import Sex

_PREVIEW_ROWS, _PREVIEW_COLUMNS = 100, 300


class Gatherer:
    """``findings`` are about the sheet in hand, and in the end about the one to show."""

    def __init__(self, recipe: Recipe, choices: Choices, report: Report) -> None:
        self.recipe, self.choices, self.report = recipe, choices, report
        self.findings, self.ledger = Findings(), Ledger()

    def open(self, name: str, source: Source) -> Grid:
        """The source's grid, with fresh findings about it."""
        findings = self.findings = Findings(guesses={"sheet": name}, shown_sheet=name)
        grid = source(self.choices, findings)
        findings.guesses |= grid.guesses
        shown = range(min(len(grid.lines), _PREVIEW_ROWS))
        findings.preview = [
            (int(grid.lines[row]), grid.row(row)[:_PREVIEW_COLUMNS]) for row in shown
        ]
        encoding = grid.guesses.get("encoding", "utf-8")
        if not (encoding.startswith("utf") or self.choices.encoding):
            findings.note(
                f"The text was read as {encoding}. Check the accents in the names.", "--encoding"
            )
        return grid.relabelled(self.choices.read_as)

    def show_fates(self) -> None:
        name = self.findings.shown_sheet
        self.findings.account.preview = self.ledger.corner(name, _PREVIEW_ROWS, _PREVIEW_COLUMNS)

    def records(self, sources: dict[str, Source]) -> Records:
        tables, failures = [], []
        self.ledger = Ledger(names_sheets=len(sources) > 1)
        for name, source in sources.items():
            try:
                grid = self.recipe.spell_out(self.open(name, source))
                tables.append((self._read_grid(grid.entered_in(self.ledger, name)), self.findings))
            except InputError as problem:
                failures.append((problem, self.findings))
        # A sheet of notes fails early; one that fails late is a table with a question to settle.
        in_doubt = [
            each for each in failures if _has_a_table(each[1]) and isinstance(each[0], Doubt)
        ]
        whole, used = self._joined(tables) if tables else (None, [])
        if whole is None or (in_doubt and not self._is_enough(whole)):
            problem_shown, self.findings = max(
                in_doubt or failures, key=lambda each: (_has_a_table(each[1]), len(each[1].preview))
            )
            raise problem_shown
        if in_doubt:
            names = name_some([f"“{findings.shown_sheet}”" for _, findings in in_doubt], 6)
            self.findings.note(
                f"The figures in {names} raise questions, and were not read.", "--sheet NAME"
            )
        for name in (each for each in sources if each not in used):
            self.ledger.leave_out_sheet(name, "other sheets")
        if len(sources) > 1:
            self.findings.guesses["sheet"] = ", ".join(used)
            self.findings.account.remarks.append(f"Sheets or files read: {name_some(used, 6)}.")
        first = next(iter(sources))
        covers = [
            x for _, x in (*tables, *failures) if x.shown_sheet == first and first not in used
        ]
        return _named_by_cover(whole, covers[0]) if covers else whole

    def _is_enough(self, records: Records) -> bool:
        """Whether it can do without the sheets that raise questions."""
        has_everyone = records.has(Sex.FEMALE) and (records.has(Sex.MALE) or records.has(Sex.BOTH))
        return reach(records, self.recipe.ages) == 1 and (has_everyone or not self.recipe.can_sum)

    def _joined(self, tables: list[tuple[Records, Findings]]) -> tuple[Records, list[str]]:
        """The first, with the sheets that complete it, as those of each sex or year do."""
        shares = [reach(records, self.recipe.ages) for records, _ in tables]
        # A list of contents may pass for a table of a few ages, and must not set the pattern.
        is_full = [2 * share >= max(shares) for share in shares]
        order = sorted(range(len(tables)), key=lambda n: not is_full[n])
        whole, self.findings = tables[order[0]]
        used, rivals = [self.findings.shown_sheet], []
        for n in order[1:]:
            records, findings = tables[n]
            if (shares[n] or not max(shares)) and (together := combined(whole, records)):
                whole, used = together, [*used, findings.shown_sheet]
                self.findings.add_notes(findings)
            elif is_full[n]:
                rivals.append(f"“{findings.shown_sheet}”")
        if rivals:
            self.findings.note(
                f"There are other figures, perhaps of the same people, in {name_some(rivals, 6)}. "
                f"They were not added to those of {name_some(used, 6)}.",
                "--sheet NAME",
            )
        return whole, used

    def _read_grid(self, grid: Grid) -> Records:
        """A table that goes on under other headings, as with further years, is read to its end."""
        table, records = self._read_table(grid, False, self.findings)
        for _ in range(limits.SHEETS):
            if (rest := table.rest) is None:
                break
            line, later, together = table.grid.lines[table.data[-1] + 1], Findings(), None
            with contextlib.suppress(InputError):
                table, more = self._read_table(rest, True, later)
                together = combined(records, more)
            if together is None:
                cells = rest.numbered(range(len(rest.lines)), range(rest.width))
                unread = cells[(rest.codes != 0) & (rest.lines >= line)[:, None]]
                self.ledger.mark(unread, Fate.LEFT_OUT, "a further table", overrules=True)
                self.findings.note(
                    f"Another table starts at line {line}. It was not read.", "--first-line N"
                )
                break
            records = together
            self.findings.add_notes(later)
        return records

    def _read_table(self, grid: Grid, is_sequel: bool, findings: Findings) -> tuple[Table, Records]:
        self.report(Progress("Working out the layout"))
        table = find_table(grid, is_sequel, self.choices, findings)
        self.report(Progress("Reading the labels"))
        labelled = label_table(table, self.recipe, self.choices, findings)
        self.report(Progress("Reading the numbers"))
        return table, make_records(labelled, self.recipe, self.choices, findings)


def _has_a_table(findings: Findings) -> bool:
    ages = sum("age " in meaning for meaning in findings.meanings.values())
    return bool(findings.layout) or ages > 5


def _named_by_cover(records: Records, cover: Findings) -> Records:
    """A workbook of one area may name it only in the title of its first sheet."""
    titles = [text for _, row in cover.preview[:6] for text in row if text]
    name = next(filter(None, (area_in([title]) for title in titles[:6])), "")
    if not name or any(each[1] != UNNAMED for each in records.populations):
        return records
    return replace(records, populations=[("", name, year) for *_, year in records.populations])
