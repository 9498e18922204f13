"""Reads a file as one kind of table, by calling the stages in order."""

import contextlib
import pkgutil
from collections.abc import Callable
from dataclasses import replace
from itertools import compress
from pathlib import Path

from tfrdesk.core.errors import InputError, TfrDeskError, require
from tfrdesk.core.letters import folded
from tfrdesk.core.progress import Progress, Report, ignore
from tfrdesk.core.sheet import IDENTITY, Sheet
from tfrdesk.importing.choices import Choices, Doubt, Findings
from tfrdesk.importing.formats.stage import Source, sources_in
from tfrdesk.importing.grids import limits
from tfrdesk.importing.grids.grid import Grid
from tfrdesk.importing.kinds import Kind
from tfrdesk.importing.labels.stage import label_table
from tfrdesk.importing.layout.stage import find_table
from tfrdesk.importing.layout.table import Table
from tfrdesk.importing.reading import Reading
from tfrdesk.importing.recipe import Recipe
from tfrdesk.importing.records.records import Records, combined
from tfrdesk.importing.records.stage import make_records
from tfrdesk.importing.sheets.selecting import choose

_PREVIEW_ROWS, _PREVIEW_COLUMNS = 100, 300


def read_file(
    path: Path,
    kind: Kind,
    choices: Choices,
    report: Report = ignore,
    open_file: Callable[..., dict[str, Source]] = sources_in,
) -> Reading:
    """Never raises over what is in the file: a ``Reading`` without a sheet has the reason."""
    attempt, sources = _Attempt(kind, choices, report), {}
    try:
        sources = open_file(path, report, choices.encoding, choices.separator)
        reading = attempt.read(_chosen_sources(sources, choices))
    except TfrDeskError as problem:
        reading = Reading(attempt.findings, problem=problem)
    reading.findings.sheets = list(sources)
    return reading


def read_without_choices(path: Path, kind: Kind, report: Report) -> Sheet:
    reading = read_file(path, kind, Choices(), report)
    if isinstance(reading.problem, Doubt):
        advice = f"Import it as {kind.name} first, settle that, save it as CSV, and use that file."
        raise InputError(f"{path.name}: {reading.problem.question} {advice}")
    return reading.require_sheet()


def _chosen_sources(sources: dict[str, Source], choices: Choices) -> dict[str, Source]:
    require(bool(sources), "The workbook has no visible sheet.")
    if choices.sheet is None:
        # The other sheets of an exported workbook hold results, which could pass for more input.
        is_exported = {"Inputs", "Priors and settings"} <= set(sources)
        return {"Inputs": sources["Inputs"]} if is_exported else sources
    if choices.sheet not in sources:
        raise Doubt(
            f"There is no sheet “{choices.sheet}”, only {', '.join(sources)}.", "--sheet NAME"
        )
    return {choices.sheet: sources[choices.sheet]}


class _Attempt:
    def __init__(self, kind: Kind, choices: Choices, report: Report) -> None:
        self._recipe: Recipe = pkgutil.resolve_name(kind.recipe)
        self._choices, self._report = choices, report
        self.findings = Findings()

    def read(self, sources: dict[str, Source]) -> Reading:
        if reading := self._read_own_columns(sources):
            return reading
        records = self._read_records(sources)
        known = set(map(folded, self.findings.groups))
        for title in (each for each in self._choices.groups if folded(each) not in known):
            self.findings.note(f"The file has no breakdown “{title}” to choose from.", "--group")
        self._report(Progress("Building the table"))
        records = records.only(choose(records.populations, self._choices, self.findings))
        return Reading(self.findings, self._recipe.build(records, self._choices, self.findings))

    def _open(self, name: str, source: Source) -> Grid:
        """The source's grid, with fresh findings about it."""
        findings = self.findings = Findings(guesses={"sheet": name})
        grid = source(self._choices, findings)
        findings.guesses |= grid.guesses
        shown = range(min(len(grid.lines), _PREVIEW_ROWS))
        findings.preview = [
            (int(grid.lines[row]), grid.row(row)[:_PREVIEW_COLUMNS]) for row in shown
        ]
        encoding = grid.guesses.get("encoding", "utf-8")
        if not (encoding.startswith("utf") or self._choices.encoding):
            findings.note(
                f"The text was read as {encoding}. Check the accents in the names.", "--encoding"
            )
        return grid.relabelled(self._choices.read_as)

    def _read_own_columns(self, sources: dict[str, Source]) -> Reading | None:
        if self._recipe.read_own is None or self._choices.columns:
            return None
        for name in sorted(sources, key=lambda name: name != "Inputs"):
            try:
                grid = self._open(name, sources[name])
            except InputError:
                if len(sources) == 1:
                    raise
                continue
            if own := self._recipe.read_own(grid, self._choices, self.findings):
                sheet, lines = own
                keep = choose([row[IDENTITY] for row in sheet.rows], self._choices, self.findings)
                sheet = replace(sheet, rows=tuple(compress(sheet.rows, keep)))
                return Reading(self.findings, sheet, lines=tuple(lines[keep].tolist()))
        return None

    def _read_table(self, grid: Grid, is_sequel: bool, findings: Findings) -> tuple[Table, Records]:
        self._report(Progress("Working out the layout"))
        table = find_table(grid, is_sequel, self._choices, findings)
        self._report(Progress("Reading the labels"))
        labelled = label_table(table, self._recipe, self._choices, findings)
        self._report(Progress("Reading the numbers"))
        return table, make_records(labelled, self._recipe, self._choices, findings)

    def _read_grid(self, grid: Grid) -> Records:
        """A table that goes on under other headings, as with further years, is read to its end."""
        table, records = self._read_table(self._recipe.spell_out(grid), False, self.findings)
        note = self.findings.note
        for _ in range(limits.SHEETS):
            if table.rest is None:
                break
            line, later, together = table.grid.lines[table.data[-1] + 1], Findings(), None
            with contextlib.suppress(InputError):
                table, more = self._read_table(table.rest, True, later)
                together = combined(records, more)
            if together is None:
                note(f"Another table starts at line {line}. It was not read.", "--first-line N")
                break
            records = together
            note("The table goes on under further headings, and was read on.")
            self.findings.add_notes(later)
        return records

    def _read_records(self, sources: dict[str, Source]) -> Records:
        """Sheets that complete each other, as those of each sex or year do, are read as one."""
        tables, failures = [], []
        for name, source in sources.items():
            try:
                records = self._read_grid(self._open(name, source))
                tables.append((name, records, self.findings))
            except InputError as problem:
                failures.append((name, problem, self.findings))
        # A sheet of notes fails early; one that fails late is a table with a question to settle.
        tables_in_doubt = [
            each for each in failures if each[2].layout and isinstance(each[1], Doubt)
        ]
        if not tables or tables_in_doubt:
            _, problem_shown, self.findings = max(
                tables_in_doubt or failures,
                key=lambda each: (bool(each[2].layout), len(each[2].preview)),
            )
            raise problem_shown
        (first, whole, self.findings), *others = tables
        used = [first]
        for name, records, findings in others:
            if together := combined(whole, records):
                whole, used = together, [*used, name]
                self.findings.add_notes(findings)
        if len(sources) > 1:
            read = self.findings.guesses["sheet"] = ", ".join(used)
            skipped = [name for name in sources if name not in used]
            but = f", but not {', '.join(skipped)}" if skipped else ""
            self.findings.note(f"These sheets or files were read: {read}{but}.", "--sheet NAME")
        return whole
