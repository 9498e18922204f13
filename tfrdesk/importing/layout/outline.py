"""Finds the parts of a grid: what stands above the table, its body, and its footnotes."""

from itertools import pairwise

import numpy as np

from tfrdesk.core.errors import InputError
from tfrdesk.importing.choices import Doubt, Findings
from tfrdesk.importing.grids.grid import Grid, Ints, Mask
from tfrdesk.importing.layout.blocks import find_blocks
from tfrdesk.importing.layout.table import Table
from tfrdesk.importing.words import cells, vocabulary
from tfrdesk.importing.words.labels import read_label

_MOST_ROWS_ABOVE = 200
_MOST_KEYS = 5000
_MOST_FOOTNOTES = 300
_FIRST_LINE = "--first-line N, the first line of numbers"


def find_outline(grid: Grid, first_line: int | None, findings: Findings) -> Table:
    """The table, with nothing said of its columns yet."""
    if not len(grid.lines):
        raise InputError("The file is empty.")
    is_data, is_heading = _classify_rows(grid)
    is_detail = _are_details(grid)
    is_data &= ~is_detail
    if first_line:
        first = int(np.argmax(np.append(grid.lines >= first_line, True)))
    else:
        first = _first_data_row(grid, is_data, is_heading)
    if not is_data[first:].any():
        raise Doubt("No table of numbers was found.", f"--separator or {_FIRST_LINE}")
    findings.guesses["first_line"] = str(grid.lines[first])

    start = first
    while start > 1 and _heads_a_section(grid, start - 1, first):
        start -= 1
    above = [row for row in range(start)[-_MOST_ROWS_ABOVE:] if not _numbers_the_columns(grid, row)]
    blocks = find_blocks(grid, above, first, is_data)
    details = [": ".join(dict.fromkeys(filter(None, grid.row(x)))) for x in above if is_detail[x]]
    above = [row for row in above if not is_detail[row]]
    captions = np.array(blocks.captions, int)
    is_data[captions] = False
    is_body = ~blocks.repeats & ~is_detail & (np.arange(len(is_data)) >= start)
    is_body[captions] = True
    rows = np.flatnonzero(is_body)
    later = np.setdiff1d(rows[is_heading[rows] & (rows > first)], captions).tolist()
    other_headings = min(filter(None, [blocks.other_headings, *later[:1]]), default=None)
    end = _top_of_table(grid, other_headings, first, is_data) if other_headings else len(is_data)
    data = rows[is_data[rows] & (rows < end) & (rows >= first)]
    if not len(data):
        raise Doubt("No table of numbers was found.", _FIRST_LINE)
    has_more = is_data[end:].sum() > 2
    below = range(data[-1] + 1, end if has_more else len(is_data))[:_MOST_FOOTNOTES]
    headings = _headings_over(grid, above, data)
    footnotes = [" ".join(filter(None, grid.row(row))) for row in below]
    rest = None
    if has_more:
        titles = [row for row in above if not grid.codes[row, 1:].any()]
        rest = grid.only(np.array([*titles, *range(end, len(is_data))]))
    body = rows[rows <= data[-1]]
    is_around = np.arange(len(is_data)) < (end if has_more else len(is_data))
    is_around[body] = False
    return Table(
        grid, headings, body, data, captions, np.flatnonzero(is_around), footnotes, details, rest
    )


def _top_of_table(grid: Grid, lowest_heading: int, first: int, is_data: Mask) -> int:
    top = lowest_heading
    while top - 1 > first and (not is_data[top - 1] or _is_heading_of_numbers(grid, top - 1)):
        top -= 1
    return top


def _headings_over(grid: Grid, above: list[int], data: Ints) -> list[list[str]]:
    headings = [grid.row(row) for row in above]
    if above and grid.lengths[above[-1]] + 1 == grid.lengths[data[0]] and _counts_rows(grid, data):
        headings[-1] = ["index", *headings[-1][:-1]]  # R writes row numbers without a heading.
    elif above:
        grid.check_row_lengths(above[-3:], data)
    return headings


def _classify_rows(grid: Grid) -> tuple[Mask, Mask]:
    """Which rows hold numbers, and which hold words in the columns of numbers."""
    kinds = grid.kinds
    filled = (kinds != cells.BLANK).sum(axis=1)
    candidates = kinds[(kinds == cells.NUMBER).any(axis=1) & (filled > 1)]
    numeric = (candidates == cells.NUMBER).sum(axis=0) > (candidates == cells.TEXT).sum(axis=0)
    among_numbers = kinds[:, numeric]
    words = (among_numbers == cells.TEXT).sum(axis=1)
    numbers = (among_numbers != cells.BLANK).sum(axis=1) - words
    # A legend's ": not available" is placeholders and nothing else.
    is_legend = (filled == 2) & ((kinds == cells.PLACEHOLDER).sum(axis=1) == 2)
    is_data = (numbers > 0) & (numbers >= words) & (filled > 1) & ~is_legend
    is_heading = (words > max(numbers.max(initial=0) / 2, 1)) & (numbers == 0) & (filled > 2)
    return is_data, is_heading


def _are_details(grid: Grid) -> Mask:
    """Rows under the headings that describe each series, as by its frequency or its number."""
    is_detail = np.zeros(len(grid.lines), bool)
    if grid.width < 7:
        return is_detail
    is_wide = np.count_nonzero(grid.codes, axis=1) > 6
    keys = np.unique(grid.codes[is_wide, 0])[:_MOST_KEYS].tolist()
    keys = [key for key in keys if vocabulary.mentions(grid.texts[key], vocabulary.DETAILS)]
    for row in np.flatnonzero(is_wide & np.isin(grid.codes[:, 0], keys))[:_MOST_KEYS].tolist():
        texts = list(set(filter(None, grid.row(row)[1:])))
        are_codes = cells.look_like_codes(texts) and all(
            len(x) > 5 and x[0].isalpha() for x in texts
        )
        is_detail[row] = (len(texts) == 1 or are_codes) and is_wide[:row].any()
    return is_detail


def _first_data_row(grid: Grid, is_data: Mask, is_heading: Mask) -> int:
    filled = (grid.codes[is_data] != 0).sum(axis=1)
    usual = np.median(filled) if len(filled) else 0
    for row in np.flatnonzero(is_data)[:_MOST_ROWS_ABOVE].tolist():
        # A number in a title or a block of metadata has the real headings still to come.
        is_thin = (grid.codes[row] != 0).sum() < min(usual, 6)
        following = row + 1 + np.flatnonzero(is_heading[row + 1 : row + (12 if is_thin else 2)])
        # Headings that come again, as after a page break, had already begun the table.
        is_repeat = (grid.codes[:row] == grid.codes[following, None]).all(axis=2).any(axis=1)
        headings_follow = not is_repeat.all()
        is_preamble = row == 0 or (headings_follow and is_data[row + 1 :].any())
        if not (is_preamble or _is_heading_of_numbers(grid, row)):
            return int(row)
    return len(is_data)


def _whole_numbers(grid: Grid, row: int) -> list[int] | None:
    numbers = [grid.texts[code] for code in grid.codes[row, grid.kinds[row] == cells.NUMBER]]
    return [int(text) for text in numbers] if all(map(str.isdecimal, numbers)) else None


def _are_years(numbers: list[int] | None) -> bool:
    return bool(numbers) and all(1700 <= number <= 2200 for number in numbers or ())


def _is_heading_of_numbers(grid: Grid, row: int) -> bool:
    """Years or ages across the top."""
    numbers = _whole_numbers(grid, row)
    if not numbers:
        return False
    if _are_years(numbers):
        # A first count may look like a year, and a first row may have only its year.
        above = _whole_numbers(grid, row - 1) if row else None
        is_under_years = _are_years(above) and len(above or ()) == len(numbers) < 3
        is_under_years &= np.array_equal(grid.kinds[row], grid.kinds[row - 1])
        lacks_figure = len(numbers) == 1 and grid.kinds[row, -1] == cells.PLACEHOLDER
        if (is_under_years and above != numbers) or lacks_figure:
            return False
        words = (grid.texts[code] for code in grid.codes[row, grid.kinds[row] == cells.TEXT][:20])
        has_age = any((label := read_label(word)).age and not label.rest for word in words)
        is_cycle = len(numbers) > 3 and len(set(numbers)) <= len(numbers) / 2
        return (is_cycle or not has_age) and len({abs(b - a) for a, b in pairwise(numbers)}) <= 6
    steps = [b - a for a, b in pairwise(dict.fromkeys(numbers))]
    return len(steps) >= 4 and max(numbers) <= 130 and set(steps) <= {1, 4, 5}


def _numbers_the_columns(grid: Grid, row: int) -> bool:
    texts = [text.strip("()-") for text in grid.row(row) if text]
    is_serial = texts == [str(number) for number in range(1, len(texts) + 1)]
    return row > 0 and len(texts) > 2 and is_serial


def _heads_a_section(grid: Grid, row: int, first_data_row: int) -> bool:
    """A lone label under the headings, such as "Females" or "AGE", belongs to the body."""
    filled = np.flatnonzero(grid.codes[row])
    if len(filled) != 1:
        return False
    is_under_headings = (np.count_nonzero(grid.codes[:row], axis=1) > 1).any()
    if not (is_under_headings or grid.codes[:row, filled[0] + 1 :].any()):
        return False
    if grid.kinds[first_data_row, filled[0]] != cells.NUMBER or filled[0] == 0:
        return True
    # Over the numbers it is the lowest heading, unless its like comes again further down.
    later = grid.codes[first_data_row:] != 0
    return bool((later[:, filled[0]] & (later.sum(axis=1) == 1)).any())


def _counts_rows(grid: Grid, data: Ints) -> bool:
    return [grid.texts[code] for code in grid.codes[data[:3], 0]] == ["1", "2", "3"]
