"""What the builders of each kind of table share."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from tfrdesk.core import numerals
from tfrdesk.core.arrays import Floats
from tfrdesk.core.form import CODE_FIELD, NAME_FIELD
from tfrdesk.core.identities import name_some
from tfrdesk.core.sheet import Field, Sheet
from tfrdesk.importing.records.records import Identity

IDENTITY_FIELDS = CODE_FIELD, NAME_FIELD, Field("year", "Year", "", numeric=False)


def number_field(key: str, title: str) -> Field:
    return Field(key, title, "")


def number_texts(values: Floats) -> list[str]:
    return numerals.texts_of(values.tolist())


def sheet_of(
    fields: Sequence[Field], populations: list[Identity], columns: Sequence[Floats]
) -> Sheet:
    """The populations with these columns of numbers after them, then blanks for any other field."""
    blanks = ("",) * (len(fields) - len(IDENTITY_FIELDS) - len(columns))
    numbers = zip(*map(number_texts, columns), strict=True)
    rows = ((*who, *row, *blanks) for who, row in zip(populations, numbers, strict=True))
    return Sheet(tuple(fields), tuple(rows))


def name_those(populations: list[Identity], which: ArrayLike) -> str:
    return name_some([" ".join(filter(None, populations[i][1:])) for i in np.flatnonzero(which)])
