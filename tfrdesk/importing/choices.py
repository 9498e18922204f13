"""What the user can decide about a file, and what the reader tells the user about it."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from enum import StrEnum

from tfrdesk.core.errors import InputError, require
from tfrdesk.importing.account import Account


class Role(StrEnum):
    CODE = "code"
    NAME = "name"
    PERIOD = "period"
    AGE = "age"
    SEX = "sex"
    GROUP = "group"
    """A further breakdown, such as race."""
    VALUE = "value"
    IGNORE = "ignore"


SUM, EACH = "sum", "each"
"""What to do with a breakdown, other than taking one of its levels."""

COLUMN_FLAG = "--column LETTER={} or --read-as OLD=NEW"
SEPARATORS = {"comma": ",", "semicolon": ";", "tab": "\t", "bar": "|", "spaces": " "}
MULTIPLES = {
    "persons": 1,
    "hundreds": 100,
    "thousands": 1000,
    "ten-thousands": 10**4,
    "millions": 10**6,
}
BASES = {"per-1": 1, "per-100": 100, "per-1000": 1000, "per-10000": 10**4, "per-100000": 10**5}
OPTIONS: dict[str, tuple[str, ...]] = {
    "separator": tuple(SEPARATORS),
    "decimal": ("point", "comma"),
    "unit": (*MULTIPLES, *BASES),
    "ages": ("single", "starts", "codes"),
    "dashes": ("missing", "zero"),
    "absent": ("missing", "zero"),
    "zeros": ("zero", "suppressed"),
    "repeats": ("namesakes", "first"),
    "rows": ("people", "counts"),
}


@dataclass(frozen=True)
class Choices:
    """Whatever is left empty is worked out from the file. docs/importing.md explains each."""

    sheet: str | None = None
    encoding: str | None = None
    separator: str | None = None
    decimal: str | None = None
    first_line: int | None = None
    unit: str | None = None
    ages: str | None = None
    dashes: str | None = None
    absent: str | None = None
    zeros: str | None = None
    repeats: str | None = None
    women_file: str | os.PathLike[str] | None = None
    """Women by age, to set a file of births against."""
    rows: str | None = None
    columns: Mapping[str, str] = field(default_factory=dict)
    """From a column's heading or letter to its ``Role``."""
    read_as: Mapping[str, str] = field(default_factory=dict)
    """From a label in the file to one that the reader knows."""
    groups: Mapping[str, str] = field(default_factory=dict)
    """From a breakdown's name to one of its levels, ``SUM`` or ``EACH``."""
    variables: Mapping[str, str] = field(default_factory=dict)
    """In a file of people: from area, period, sex, age or weight to its column, or to "none"."""
    periods: Sequence[str] = ()
    areas: Sequence[str] = ()

    def __post_init__(self) -> None:
        given = [(name, getattr(self, name), allowed) for name, allowed in OPTIONS.items()]
        given += [("column's role", role, tuple(Role)) for role in self.columns.values()]
        for name, value, allowed in given:
            require(value in (None, *allowed), f"The {name} must be one of {', '.join(allowed)}.")


def column_letter(column: int) -> str:
    before, last = divmod(column, 26)
    return (column_letter(before - 1) if before else "") + chr(ord("A") + last)


class Doubt(InputError):  # noqa: N818  (a question more than an error)
    """The file can't be read until the user makes a choice. ``flag`` shows how."""

    def __init__(self, question: str, flag: str) -> None:
        super().__init__(question, flag)
        self.question, self.flag = question, flag

    def __str__(self) -> str:
        return f"{self.question} Settle it with {self.flag}."


@dataclass
class Findings:
    """Filled in step by step, so that it says how far the reader got even when it gives up."""

    sheets: list[str] = field(default_factory=list)
    preview: list[tuple[int, list[str]]] = field(default_factory=list)
    """The first rows of the file, each with the number of its line."""
    shown_sheet: str = ""
    """The one that the preview is of."""
    guesses: dict[str, str] = field(default_factory=dict)
    """The value that was used for each of the ``Choices`` that applies to this file."""
    roles: dict[int, Role] = field(default_factory=dict)
    meanings: dict[str, str] = field(default_factory=dict)
    """How each heading of numbers, and each label of age or sex, was understood."""
    groups: dict[str, tuple[list[str], str]] = field(default_factory=dict)
    """Each breakdown's levels, and what was done with it."""
    variables: dict[str, tuple[list[str], str]] = field(default_factory=dict)
    """In a file of people: the columns that could hold each variable, and the one that was used."""
    periods: list[str] = field(default_factory=list)
    areas: list[str] = field(default_factory=list)
    layout: str = ""
    notes: list[tuple[str, str]] = field(default_factory=list)
    """Each with the flag that would change it, if there is one."""
    flags: dict[tuple[str, ...], list[str]] = field(default_factory=dict)
    """The doubts about each population, by its code, name and period."""
    account: Account = field(default_factory=Account)

    def flag(self, population: tuple[str, ...], text: str) -> None:
        self.flags.setdefault(population, []).append(text)

    def note(self, text: str, flag: str = "") -> None:
        if (text, flag) not in self.notes:
            self.notes.append((text, flag))

    def add_notes(self, other: "Findings") -> None:
        self.notes = list(dict.fromkeys(self.notes + other.notes))
        self.account.remarks += other.account.remarks
        self.account.flags |= other.account.flags
