"""The rows of a sheet, which is in memory already, or of a text file, which is read in chunks."""

import contextlib
import io
import re
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Any

import numpy as np
import pyarrow as pa
from pyarrow import csv

from tfrdesk.core.errors import InputError
from tfrdesk.core.progress import Progress, Report, ignore
from tfrdesk.importing.choices import SEPARATORS
from tfrdesk.importing.formats import delimited, encodings
from tfrdesk.importing.formats.containers import Member
from tfrdesk.importing.formats.people.rows import ROWS_TO_SAMPLE, Chunk, IrregularError, Variable
from tfrdesk.importing.grids import limits
from tfrdesk.importing.grids.grid import Grid
from tfrdesk.importing.words import cells

_ROWS_TO_SEARCH = 30
_CHARACTERS_AT_A_TIME = 1 << 24
_BLANK_LINES = re.compile(r"\n\n+")


class GridRows:
    def __init__(self, grid: Grid) -> None:
        self._grid, self.name, self.guesses = grid, grid.name, grid.guesses

    @cached_property
    def heading_row(self) -> int | None:
        """The first that is about as full as any, if it holds only words."""
        top = self._grid.codes[:_ROWS_TO_SEARCH]
        filled = np.count_nonzero(top, axis=1)
        for row in np.flatnonzero((filled > 1) & (filled >= 0.7 * filled.max(initial=0)))[:1]:
            kinds = map(cells.classify, self._grid.row(row))
            return None if cells.NUMBER in kinds else int(row)
        return None

    @cached_property
    def variables(self) -> list[Variable]:
        if (top := self.heading_row) is None:
            return []
        grid, is_sheet = self._grid, "separator" not in self.guesses
        sample = grid.codes[top + 1 :][:ROWS_TO_SAMPLE]
        sample = sample[np.count_nonzero(sample, axis=1) > 1]
        names = grid.row(top)
        if len(sample) and grid.lengths[top] + 1 == grid.lengths[top + 1]:
            # R writes row numbers without a heading.
            names = ["", *names[:-1]] if grid.texts[sample[0, 0]] == "1" else names
        return [
            Variable(place, name, [grid.texts[code] for code in codes], is_typed=is_sheet)
            for place, (name, codes) in enumerate(zip(names, sample.T.tolist(), strict=True))
        ]

    def chunks(self, variables: Sequence[Variable], with_care: bool) -> Iterator[Chunk]:
        grid, top = self._grid, self.heading_row or 0
        rows = np.arange(top + 1, len(grid.lines))
        if len(rows) and "separator" in self.guesses:
            grid.check_row_lengths([top, top + (not self.variables[0].name)], rows)
        texts = pa.array(grid.texts, pa.string())
        yield [texts.take(grid.codes[rows, each.place]) for each in variables]

    def as_grid(self) -> Grid:
        return self._grid


class TextRows:
    def __init__(
        self, member: Member, encoding: str | None, separator: str | None, report: Report
    ) -> None:
        self._member, self._encoding, self._separator = member, encoding, separator
        self._report, self.name = report, member.name
        self._start = GridRows(self._read_start())
        self.guesses = dict(self._start.guesses)

    @property
    def variables(self) -> list[Variable]:
        return self._start.variables

    def as_grid(self) -> Grid:
        return self._whole

    def chunks(self, variables: Sequence[Variable], with_care: bool) -> Iterator[Chunk]:
        if with_care or self.guesses["separator"] == "spaces":
            self.guesses = dict(self._whole.guesses)
            yield from GridRows(self._whole).chunks(variables, with_care)
            return
        start, top = self._start.as_grid(), self._start.heading_row or 0
        encoding = self.guesses["encoding"] = self._encoding or self._encoding_throughout()
        with self._member.open() as stream, io.TextIOWrapper(stream, encoding) as text:
            try:
                for _ in range(start.lines[top]):
                    text.readline()
                while block := text.read(_CHARACTERS_AT_A_TIME) + text.readline(limits.LINE_BYTES):
                    self._report(Progress("Counting people", stream.tell() / self._member.size))
                    yield self._parsed(block, int(start.lengths[top + 1]), variables)
            except (UnicodeError, pa.ArrowException) as error:
                raise IrregularError from error

    @cached_property
    def _whole(self) -> Grid:
        content = self._member.read()
        return delimited.read_text(
            self.name, content, self._encoding, self._separator, self._report
        )

    def _read_start(self) -> Grid:
        start = self._member.start
        if len(start) < self._member.size:
            # It may end inside a quotation. Whatever is really wrong, the whole file will show.
            with contextlib.suppress(InputError, LookupError):
                encoding = self._encoding or encodings.detect(start[: start.rfind(b"\n") + 1])
                text = start.decode(encoding, "ignore")
                lines = text[: max(text.rfind("\n"), text.rfind("\r")) + 1].encode(encoding)
                return delimited.read_text(self.name, lines, encoding, self._separator, ignore)
        return self._whole

    def _encoding_throughout(self) -> str:
        """The first name with an accent may come millions of rows down."""
        if not self._member.start.isascii() or self.guesses["encoding"] != "utf-8":
            return self.guesses["encoding"]
        with self._member.open() as stream:
            while block := stream.read(1 << 22) + stream.readline(limits.LINE_BYTES):
                if not block.isascii():
                    return encodings.detect(block)
        return "utf-8"

    def _parsed(self, block: str, width: int, variables: Sequence[Variable]) -> Chunk:
        separator, notes = SEPARATORS[self.guesses["separator"]], []

        def skip_a_note(row: Any) -> str:
            notes.append(row)
            return "skip" if row.actual_columns == 1 else "error"

        block = (_BLANK_LINES.sub("\n", block) if "\n\n" in block else block).strip("\n")
        names = [str(each.place) for each in variables]
        table = csv.read_csv(
            pa.BufferReader(f"{block}\n".encode()),
            csv.ReadOptions(use_threads=False, column_names=list(map(str, range(width)))),
            csv.ParseOptions(delimiter=separator, invalid_row_handler=skip_a_note),
            csv.ConvertOptions(
                include_columns=list(dict.fromkeys(names)),
                column_types=dict.fromkeys(names, pa.string()),
            ),
        )
        # An open quotation mark swallows the rows after it, and one after a space isn't seen.
        if len(table) + len(notes) != block.count("\n") + 1 or f'{separator} "' in block:
            raise IrregularError
        return [table[name].combine_chunks() for name in names]
