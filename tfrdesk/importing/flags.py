"""The reader's ``Choices`` as command-line flags."""

import argparse
from dataclasses import fields

from tfrdesk.importing.choices import EACH, OPTIONS, SUM, Choices, Role

_HELP = {
    "separator": "what parts the cells of a text file",
    "decimal": "the decimal mark, where 1.286 could be either",
    "unit": "what the counts are in, or the rates are per",
    "ages": "whether bare ages are single years, starts of groups, or codes of groups",
    "dashes": "what a cell with only a dash means",
    "absent": "what a row that isn't in the file means",
    "zeros": "what 0 deaths means, in a file that hides small counts",
    "repeats": "what rows with the same labels are: other areas, or figures to pass over",
    "rows": "whether each row is one person, or holds counts",
}


def add_flags(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("reading a file (each is worked out unless given)").add_argument
    for name, what in (("period", "period"), ("area", "code or name")):
        text = f"keep this {what}; repeatable"
        add(f"--{name}", dest=f"{name}s", action="append", metavar=name[0].upper(), help=text)
    add("--sheet", metavar="NAME", help="a sheet of a workbook, or a file in a zip")
    add("--women-file", metavar="FILE", help="women by age, to turn a file of births into rates")
    add("--encoding", metavar="NAME", help="such as utf-8 or cp1252")
    add("--first-line", type=int, metavar="N", help="the first line of numbers")
    for name, allowed in OPTIONS.items():
        add(f"--{name}", choices=allowed, help=_HELP[name])
    roles = ", ".join(Role)
    for flag, name, form, explanation in (
        ("--column", "columns", "COLUMN=ROLE", f"a heading or letter, and one of {roles}"),
        ("--read-as", "read_as", "OLD=NEW", "read a label as another, as in Naiset=female"),
        ("--group", "groups", "NAME=LEVEL", f"a breakdown, and one of its levels, {SUM} or {EACH}"),
        ("--variable", "variables", "ROLE=COLUMN", "in a file of people, as in weight=PERWT"),
    ):
        add(flag, dest=name, action="append", type=_pair, metavar=form, help=explanation)


def choices_from(options: argparse.Namespace) -> dict[str, object]:
    """The flags that were given, as keywords of ``Choices``."""
    given = {each.name: getattr(options, each.name) for each in fields(Choices)}
    paired = ("columns", "read_as", "groups", "variables")
    pairs = {name: dict(given[name]) for name in paired if given[name]}
    return {name: value for name, value in (given | pairs).items() if value is not None}


def _pair(text: str) -> tuple[str, str]:
    left, equals, right = text.rpartition("=")
    if not equals:
        raise argparse.ArgumentTypeError("give two things with = between them")
    return left.strip(), right.strip()
