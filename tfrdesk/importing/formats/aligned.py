"""Splits text whose columns are lined up with spaces."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator

from tfrdesk.importing.words import cells

_WORD = re.compile(r"\S+")
_PHRASE = re.compile(r"\S+(?: \S+)*")


def split_lines(lines: Iterable[str], sample: list[str]) -> Iterator[tuple[int, list[str]]]:
    data = [line.expandtabs() for line in sample if _ends_in_number(line)]
    piece = _PHRASE if _has_wide_gaps(data) else _WORD
    counts = Counter(len(piece.findall(line)) for line in data)
    width = max(counts, key=lambda count: (counts[count], count), default=1)
    spans = _column_spans([line for line in data if len(piece.findall(line)) == width], piece)
    for number, raw in enumerate(lines, start=1):
        line = raw.expandtabs()
        row = piece.findall(line)
        if len(row) != width:
            words = line.split()
            is_whole = len(words) == width and not _ends_in_number(line)
            row = words if is_whole else _by_position(line, spans)
        yield number, row


def _ends_in_number(line: str) -> bool:
    words = line.split()
    return len(words) > 1 and cells.classify(words[-1]) == cells.NUMBER


def _has_wide_gaps(data: list[str]) -> bool:
    """Whether columns are two or more spaces apart, so that a cell can have a space in it."""
    phrases = [phrase for line in data for phrase in _PHRASE.findall(line)]
    run_together = sum(
        bool(re.search(r"\d{4} \d|[.,]\d+ \d|\d \d{4}|\d \d\d?$", phrase)) for phrase in phrases
    )
    return len(phrases) > 1.5 * len(data) and run_together < len(data) / 4


def _column_spans(data: list[str], piece: re.Pattern[str]) -> list[tuple[int, int]]:
    columns = zip(*([match.span() for match in piece.finditer(line)] for line in data), strict=True)
    return [(min(start for start, _ in each), max(end for _, end in each)) for each in columns]


def _by_position(line: str, spans: list[tuple[int, int]]) -> list[str]:
    """For a line with blank cells, or with more words than columns."""
    if not spans:
        return [line]
    row = [""] * len(spans)
    for match in (_WORD if _ends_in_number(line) else _PHRASE).finditer(line):
        overlaps = [min(end, match.end()) - max(start, match.start()) for start, end in spans]
        is_title = match.start() <= spans[0][0]
        column = 0 if is_title else overlaps.index(max(overlaps))
        # Two numbers that land in one cell must not pass for one number with grouped digits.
        glue = " / " if row[column][-1:].isdigit() and match[0][0].isdigit() else " "
        row[column] += glue + match[0] if row[column] else match[0]
    return row
