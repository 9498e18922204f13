"""Tables that come in blocks under the same headings, side by side or one below another."""

from dataclasses import dataclass, field, replace

import numpy as np

from tfrdesk.importing.grids.grid import Grid, Ints, Mask
from tfrdesk.importing.words import cells, vocabulary

_ROWS_TO_SEARCH = 30
_MOST_ROWS_OVER_A_BLOCK = 12


@dataclass
class Blocks:
    repeats: Mask
    """For each row of the grid, whether it only says again what stands above the first block."""
    captions: list[int] = field(default_factory=list)
    """Rows such as "Area: Kent" that say what each block is, the first included."""
    other_headings: int | None = None
    """The lowest heading of the first block whose headings differ, as in their years."""


def stacked(grid: Grid) -> Grid:
    """Moves blocks that stand side by side, each with its own ages, one below another."""
    for row in range(min(len(grid.lines), _ROWS_TO_SEARCH)):
        if starts := _starts_of_blocks(grid, row):
            return _stacked_at(grid, row, starts)
    return grid


def _stacked_at(grid: Grid, heading: int, starts: list[int]) -> Grid:
    """Where the headings come again further down, each such page is stacked on its own."""
    width, rows = starts[1] - starts[0], np.arange(len(grid.lines))
    padded = np.pad(grid.codes, ((0, 0), (0, width)))
    panels = np.array([padded[:, start : start + width] for start in starts])
    is_heading = (grid.codes == grid.codes[heading]).all(axis=1)
    has_numbers = ((grid.kinds == cells.NUMBER).sum(axis=1) > 1) & ~is_heading
    # A page starts after the last numbers above its headings, and so takes its captions.
    last_numbers = np.maximum.accumulate(np.where(has_numbers, rows, -1))
    page = np.searchsorted(np.unique(last_numbers[is_heading]), rows)
    is_above = ~has_numbers & ~is_heading & np.isin(last_numbers, last_numbers[is_heading])
    if not panels[1:, is_above].any():
        panels[1:, is_heading] = 0  # The panels only carry on each other's ages.
    codes = np.pad(np.concatenate(panels), ((0, 0), (starts[0], 0)))
    whole = replace(
        grid,
        codes=codes,
        lines=np.tile(grid.lines, len(starts)),
        lengths=np.full(len(codes), codes.shape[1]),
        origins=grid.numbered(rows, starts).T.ravel() - starts[0],
    )
    order = np.argsort(np.tile(page, len(starts)), kind="stable")
    return whole.only(order[codes[order].any(axis=1)])


def _starts_of_blocks(grid: Grid, row: int) -> list[int]:
    codes = grid.codes[row]
    first = int(np.argmax(codes != 0))
    heading, starts = grid.texts[codes[first]], np.flatnonzero(codes == codes[first])
    is_over_ages = (
        vocabulary.mentions(heading, vocabulary.AGE) and heading.replace(" ", "").isalpha()
    )
    if len(starts) < 2 or not is_over_ages or grid.codes[:, :first].any():
        return []
    blocks = {tuple(np.trim_zeros(block, "b")) for block in np.split(codes, starts)[1:]}
    is_regular = len(blocks) == 1 and len(set(np.diff(starts))) == 1 and len(blocks.pop()) > 1
    return [int(start) for start in starts] if is_regular else []


def find_blocks(grid: Grid, above: list[int], first: int, is_data: Mask) -> Blocks:
    """``above`` is the titles and headings of the first block, whose numbers start at ``first``."""
    blocks = Blocks(np.zeros(len(is_data), bool))
    headings = [row for row in above[-8:] if np.count_nonzero(grid.codes[row]) > 1]
    if not headings:
        return blocks
    for heading in headings:
        blocks.repeats[_copies(grid, heading, first, None)] = True
    lowest, is_number = headings[-1], grid.kinds[first] == cells.NUMBER
    corner = int(np.argmax(grid.codes[first] != 0))
    beside_corner = np.delete(np.arange(grid.width), corner)
    copies = _copies(grid, lowest, first, beside_corner if is_number.sum() > 1 else None)
    changed = [*_with_other_values(grid, lowest, first), *_narrower(grid, lowest, first, is_data)]
    others = np.setdiff1d(np.array(changed, int), copies)
    blocks.other_headings = int(others[0]) if len(others) else None
    if not len(copies):
        return blocks
    if (grid.codes[copies, corner] != grid.codes[lowest, corner]).any():
        blocks.repeats[copies] = False
        blocks.captions += [lowest, *copies.tolist()]
    for step in range(1, min(lowest, _MOST_ROWS_OVER_A_BLOCK) + 1):
        own, theirs = lowest - step, copies - step
        if theirs[0] <= first or not _are_alike(grid, own, theirs, first, is_data):
            break
        blocks.repeats[theirs] = is_constant = (grid.codes[theirs] == grid.codes[own]).all()
        if is_constant:
            continue
        if np.count_nonzero(grid.codes[own, corner + 1 :]) > 1:
            return Blocks(blocks.repeats, other_headings=int(copies[0]))
        blocks.captions += [own, *theirs.tolist()]
    return blocks


def _copies(grid: Grid, row: int, start: int, columns: Ints | None) -> Ints:
    """The rows from ``start`` on that are the same as ``row``, in these columns or in all."""
    columns = np.arange(grid.width) if columns is None else columns
    own = grid.codes[row, columns]
    if not own.any():
        return np.zeros(0, int)
    last = columns[np.flatnonzero(own)[-1]]
    alike = start + np.flatnonzero(grid.codes[start:, last] == grid.codes[row, last])
    return np.asarray(alike[(grid.codes[np.ix_(alike, columns)] == own).all(axis=1)])


def _with_other_values(grid: Grid, heading: int, first: int) -> Ints:
    """Rows that head the labels as ``heading`` does, such as "Sex, Age, 2019, 2020"."""
    labels = np.flatnonzero(grid.kinds[first] == cells.TEXT)
    alike = _copies(grid, heading, first, labels)
    filled = np.count_nonzero(grid.codes[alike], axis=1)
    return np.asarray(alike[filled > np.count_nonzero(grid.codes[heading, labels])])


def _narrower(grid: Grid, heading: int, first: int, is_data: Mask) -> Ints:
    """Rows that give only the first of the headings again, as the last block's may."""
    rows = first + np.flatnonzero(~is_data[first:])
    later, is_number = grid.codes[rows], grid.kinds[first] == cells.NUMBER
    is_part = ((later == grid.codes[heading]) | (later == 0)).all(axis=1)
    return np.asarray(rows[is_part & (np.count_nonzero(later[:, is_number], axis=1) > 1)])


def _are_alike(grid: Grid, own: int, theirs: Ints, first: int, is_data: Mask) -> bool:
    """Whether these rows do for their blocks what ``own`` does for the first."""
    shape, shapes = grid.codes[own] != 0, grid.codes[theirs] != 0
    # "Year, 2020" holds a number, but has the same key each time and is shorter than the data.
    is_keyed = (grid.codes[theirs, 0] == grid.codes[own, 0]) & (
        shape.sum() < np.count_nonzero(grid.codes[first])
    )
    is_keyed |= (grid.codes[theirs] == grid.codes[own]).all(axis=1)
    # The last block may have fewer columns.
    return bool((shapes <= shape).all() and (is_keyed | ~is_data[theirs]).all())
