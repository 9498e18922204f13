"""Repeats a label that is merged down over several rows, or written only on the first."""

from dataclasses import replace

import numpy as np

from tfrdesk.importing.choices import Role
from tfrdesk.importing.grids.dimension import Dimension
from tfrdesk.importing.grids.grid import Ints
from tfrdesk.importing.layout.table import Column

_FINER_THAN_AN_AREA = (Role.AGE, Role.SEX, Role.PERIOD, Role.GROUP)


def filled_down(columns: list[tuple[Column, Dimension]]) -> list[tuple[Column, Dimension]]:
    """A blank continues the label above only if a finer label to its right varies, and no label
    to its left has just changed. A code doesn't continue beside a new name.
    """
    if not columns:
        return []
    varying = [column for column, labels in columns if labels.levels[1:]]
    finer = max((c.number for c in varying if c.role in _FINER_THAN_AN_AREA), default=0)
    of_any = max((c.number for c in varying if c.role is not None), default=0)
    by_number = {column.number: labels for column, labels in columns}
    areas = {c.number: labels for c, labels in columns if c.role in (Role.CODE, Role.NAME)}
    starts_anew = np.zeros(len(columns[0][1].codes), bool)
    result = []
    for column, labels in columns:
        codes = labels.codes
        last_to_vary = of_any if column.role in _FINER_THAN_AN_AREA else finer
        if column.number < last_to_vary and not _is_on_every_row(labels):
            is_set = ~labels.is_blank | starts_anew
            source = np.maximum.accumulate(np.where(is_set, np.arange(len(codes)), -1))
            if labels.is_blank[0]:
                source = _centred(labels, by_number[last_to_vary], source)
            if column.role is Role.CODE and (name := areas.get(column.number + 1)):
                source = np.where(name.is_blank, source, np.arange(len(source)))
            codes = np.where(source >= 0, codes[source], codes)
        if column.role is not None:
            starts_anew[1:] |= codes[1:] != codes[:-1]
        result.append((column, replace(labels, codes=codes)))
    return result


def _is_on_every_row(labels: Dimension) -> bool:
    """If labels are written out row after row, a blank is one that is missing."""
    is_filled = ~labels.is_blank
    repeats = (labels.codes[1:] == labels.codes[:-1]) & is_filled[1:]
    return bool(3 * repeats.sum() >= is_filled.sum() > 0)


def _centred(labels: Dimension, finest: Dimension, otherwise: Ints) -> Ints:
    """The row that labels each row, if each cycle of the finest labels has one part way down."""
    cycle = np.cumsum(finest.codes == finest.codes[0]) - 1
    labelled = np.flatnonzero(~labels.is_blank)
    is_one_each = np.array_equal(cycle[labelled], np.arange(cycle[-1] + 1))
    return labelled[cycle] if is_one_each else otherwise
