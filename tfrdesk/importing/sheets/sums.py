"""Finds the areas that are made up of others in the same table."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from tfrdesk.core.arrays import Floats
from tfrdesk.importing.grids.grid import Mask
from tfrdesk.importing.grids.rounding import step_of
from tfrdesk.importing.words import vocabulary

_FEWEST_PEOPLE = 200
"""Smaller counts add up to each other by chance."""
_MOST_TO_SEARCH = 100
_PLAIN = vocabulary.TOTAL | vocabulary.FILLER | vocabulary.AREA | {"territoire", "national"}


class Miss(NamedTuple):
    """A count of a parent area that isn't the sum of its parts, though most of its others are."""

    area: int
    column: int
    summed: float


def is_called_total(name: str) -> bool:
    words = set(vocabulary.tokens(name))
    return words <= _PLAIN and not words.isdisjoint(vocabulary.TOTAL)


def find_sums(areas: Sequence[Sequence[str]], counts: Floats) -> tuple[set[int], list[Miss]]:
    """``areas`` are the codes and names of one period, and ``counts`` has a row for each."""
    search = _Search(areas, counts)
    if len(areas) > 2 and counts.shape[1] > 2:
        in_file = list(range(len(areas)))
        by_code = sorted(in_file, key=lambda area: areas[area][0].rstrip("0"))
        for order in dict.fromkeys(map(tuple, (in_file, in_file[::-1], by_code))):
            search.among_neighbours(order)
        search.among_runs()
        for area in search.largest():
            search.of_all_the_rest(area)
        search.by_codes()
    return search.sums, search.misses


class _Search:
    def __init__(self, areas: Sequence[Sequence[str]], counts: Floats) -> None:
        self._areas, self._counts = areas, counts
        lacking = np.isnan(counts).mean(axis=0)
        is_usual = lacking <= lacking.min(initial=1) + 0.02
        self._sizes = np.nansum(counts[:, is_usual], axis=1)
        self._step, self._width = step_of(counts.ravel()), int(is_usual.sum())
        self._is_part = np.zeros(len(areas), bool)
        self.sums = {
            n for n, area in enumerate(areas) if len(areas) > 1 and is_called_total(area[1])
        }
        self.misses: list[Miss] = []

    def among_neighbours(self, order: Sequence[int]) -> None:
        """Parents that follow their parts in this order, at any depth."""
        stack: list[int] = []
        reached, sizes = [0.0], self._sizes.tolist()
        for area in order:
            wanted = reached[-1] - sizes[area]
            at = bisect_left(reached, wanted)
            start = min(
                (at - 1, at),
                key=lambda n: abs(reached[n] - wanted) if 0 <= n < len(reached) else np.inf,
            )
            parts = len(stack) - start
            is_near = (
                parts > 0 and abs(reached[start] - wanted) <= self._leeway(parts) * self._width
            )
            if is_near and self._is_sum(area, stack[start:]):
                del stack[start:], reached[start + 1 :]
            stack.append(area)
            reached.append(reached[-1] + sizes[area])

    def among_runs(self) -> None:
        """Large areas that are listed apart from their parts, as states may be above counties."""
        for area in np.argsort(self._sizes, kind="stable")[-_MOST_TO_SEARCH:].tolist():
            if area in self.sums:
                continue
            is_leaf = self._sizes < self._sizes[area]
            is_leaf[list(self.sums)] = False
            leaves = np.flatnonzero(is_leaf)
            reached = np.append(0, np.cumsum(self._sizes[leaves]))
            leeway = self._leeway(30) * self._width
            ends = np.searchsorted(reached, reached + self._sizes[area] - leeway).clip(
                max=len(leaves)
            )
            starts = np.flatnonzero(abs(reached[ends] - reached - self._sizes[area]) <= leeway)
            for start in starts[:20]:
                if ends[start] - start > 1 and self._is_sum(
                    area, leaves[start : ends[start]].tolist()
                ):
                    break

    def largest(self) -> list[int]:
        """The largest area, and the largest that isn't yet a sum: a total may stand above it."""
        order = np.argsort(-self._sizes, kind="stable").tolist()
        return list(
            dict.fromkeys([order[0], next((n for n in order if n not in self.sums), order[0])])
        )

    def of_all_the_rest(self, area: int) -> None:
        """Even with a count or two at odds."""
        others = [n for n in range(len(self._areas)) if n != area]
        leaves = [n for n in others if n not in self.sums]
        for parts in (leaves, [n for n in others if not self._is_part[n]]):
            agrees, summed = self._compared(area, parts)
            is_compared = ~np.isnan(summed + self._counts[area])
            if len(parts) > 1 and agrees.sum() >= max(0.7 * is_compared.sum(), 3):
                if self._is_telling(area, parts):
                    self.sums.add(area)
                    at_odds = np.flatnonzero(is_compared & ~agrees).tolist()
                    self.misses += [Miss(area, column, summed[column]) for column in at_odds]
                return

    def by_codes(self) -> None:
        """DE1 holds DE11 and DE12, and 01 holds 01001, even if some of their parts are absent."""
        places = {code: place for place, (code, *_) in enumerate(self._areas) if len(code) > 1}
        parts = defaultdict(list)
        for code, place in places.items():
            longest = len(code) - (1 if code[:2].isalpha() else 2)
            parents = (code[:size] for size in range(longest, 1, -1) if code[:size] in places)
            if (parent := next(parents, None)) and any(map(str.isdigit, code)):
                parts[places[parent]].append(place)
        for area, own in parts.items():
            summed = np.nansum(self._counts[own], axis=0)
            if not (summed > 1.01 * self._counts[area] + self._leeway(len(own))).any():
                self.sums.add(area)

    def _leeway(self, parts: int) -> float:
        return float(self._step * min(parts - 1, 2 * (parts + 1) ** 0.5))

    def _compared(self, area: int, parts: list[int]) -> tuple[Mask, Floats]:
        own, summed = self._counts[area], self._counts[parts].sum(axis=0)
        return abs(own - summed) <= np.minimum(
            self._leeway(len(parts)), own / 50
        ) + 1e-9 * own, summed

    def _is_sum(self, area: int, parts: list[int]) -> bool:
        agrees, summed = self._compared(area, parts)
        compared = (~np.isnan(summed + self._counts[area])).sum()
        if not (agrees.sum() == compared > 2 and self._is_telling(area, parts)):
            return False
        self.sums.add(area)
        self._is_part[parts] = True
        return True

    def _is_telling(self, area: int, parts: list[int]) -> bool:
        """Whether the agreement is more than chance, or than one table at several scales."""
        code = self._areas[area][0].rstrip("0")
        codes = [self._areas[part][0] for part in parts]
        is_parent = bool(code) and all(
            x.startswith(code) and len(x.rstrip("0")) > len(code) for x in codes
        )
        if is_parent or is_called_total(self._areas[area][1]):
            return True
        if len(parts) == 1 or self._sizes[area] < _FEWEST_PEOPLE:
            return False
        totals = sum(is_called_total(self._areas[n][1]) for n in self.sums)
        if len(parts) == len(self._areas) - 1 - totals > 2:
            return True
        largest = np.nan_to_num(self._counts[max(parts, key=self._sizes.__getitem__)])
        own = np.nan_to_num(self._counts[area])
        return bool(abs(largest * own.sum() / max(largest.sum(), 1e-9) - own).max() > len(parts))
