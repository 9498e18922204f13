"""Reads a file as one kind of table."""

import pkgutil
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from tfrdesk.core.errors import InputError, TfrDeskError, require
from tfrdesk.core.letters import folded
from tfrdesk.core.progress import Progress, Report, ignore
from tfrdesk.importing.choices import Choices, Doubt, Findings
from tfrdesk.importing.formats import encodings
from tfrdesk.importing.formats.stage import Source, sources_in
from tfrdesk.importing.grids.grid import Grid
from tfrdesk.importing.kinds import Kind
from tfrdesk.importing.labels import stage as layout
from tfrdesk.importing.reading import Reading
from tfrdesk.importing.recipe import OwnLayout, Recipe
from tfrdesk.importing.records.records import Records, combined
from tfrdesk.importing.sheets.selecting import choose

_PREVIEW_ROWS, _PREVIEW_COLUMNS = 100, 300


def read_file(path: Path, kind: Kind, choices: Choices, report: Report = ignore) -> Reading:
    """Never raises over what is in the file: a ``Reading`` without a sheet has the reason."""
    try:
        sources = sources_in(path, choices, report)
    except TfrDeskError as problem:
        return Reading(Findings(), problem=problem)
    return read_sources(sources, kind, choices, report)


def read_sources(
    sources: dict[str, Source], kind: Kind, choices: Choices, report: Report
) -> Reading:
    attempt = _Attempt(kind, choices, report)
    try:
        reading = attempt.read(_chosen_sources(sources, choices))
    except TfrDeskError as problem:
        reading = Reading(attempt.findings, problem=problem)
    reading.findings.sheets = list(sources)
    return reading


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
        if own := self._recipe.own_layout:
            for name in sorted(sources, key=lambda name: name != "Inputs"):
                if reading := self._read_own_layout(own, name, sources[name], len(sources) > 1):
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
        grid = source()
        findings.guesses |= grid.guesses
        shown = range(min(len(grid.lines), _PREVIEW_ROWS))
        findings.preview = [
            (int(grid.lines[row]), grid.row(row)[:_PREVIEW_COLUMNS]) for row in shown
        ]
        encoding = grid.guesses.get("encoding", "utf-8")
        if encodings.is_a_guess(encoding) and not self._choices.encoding:
            findings.note(
                f"The text was read as {encoding}. Check the accents in the names.", "--encoding"
            )
        return grid.relabelled(self._choices.read_as)

    def _read_own_layout(
        self, own: OwnLayout, name: str, source: Source, has_others: bool
    ) -> Reading | None:
        try:
            grid = self._open(name, source)
        except InputError:
            if has_others:
                return None
            raise
        heading_row = own.find_headings(grid)
        if heading_row is None or self._choices.columns:
            return None
        sheet, lines = own.read(grid, heading_row, self._choices, self.findings)
        keep = choose(
            [(row[0], row[1], row[2]) for row in sheet.rows], self._choices, self.findings
        )
        rows = tuple(row for row, kept in zip(sheet.rows, keep, strict=True) if kept)
        return Reading(self.findings, replace(sheet, rows=rows), lines=tuple(lines[keep].tolist()))

    def _read_records(self, sources: dict[str, Source]) -> Records:
        """Sheets that complete each other, as those of each sex or year do, are read as one."""
        tables, failures = [], []
        for name, source in sources.items():
            try:
                grid = self._open(name, source)
                records = layout.read_records(
                    grid, self._recipe, self._choices, self.findings, self._report
                )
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
                self.findings.notes += [
                    note for note in findings.notes if note not in self.findings.notes
                ]
        if len(sources) > 1:
            self._note_sheets(used, [name for name in sources if name not in used])
        return whole

    def _note_sheets(self, used: Sequence[str], skipped: Sequence[str]) -> None:
        self.findings.guesses["sheet"] = ", ".join(used)
        but = f", but not {', '.join(skipped)}" if skipped else ""
        self.findings.note(
            f"These sheets or files were read: {', '.join(used)}{but}.", "--sheet NAME"
        )
