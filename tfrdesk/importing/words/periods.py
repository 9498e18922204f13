"""Finds the period in a label, and tells two dates of one year apart."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from tfrdesk.importing.words.vocabulary import MONTHS

_YEAR = r"(?:1[7-9]\d\d|2[01]\d\d)"
_MONTH = f"(?:{'|'.join(sorted(MONTHS))})"
_BEFORE = (
    rf"(?:(?P<day>\d\d?) (?:st |th |er |de |o |- )?(?P<month>{_MONTH}) (?:de |- )?|"
    rf"(?P<month_first>{_MONTH}) (?:(?P<day_last>\d\d?) (?:st |th )?|- |de )?|"
    r"(?P<digits>\d\d? \d\d?) |[qt] (?P<quarter>[1-4]) )"
)
_AFTER = (
    r"(?: - (?P<iso>\d\d(?: - \d\d)?)| (?:- )?[qkt] (?P<quarter_last>[1-4])|"
    rf" m (?P<month_last>\d\d)| jj 00| (?:- |to |a |bis )?(?P<last>{_YEAR}))"
)
PERIOD = re.compile(rf"(?<!\S){_BEFORE}?(?P<first>{_YEAR}){_AFTER}?(?!\S)")


class Dated(NamedTuple):
    years: str = ""
    """Such as 2020, or 2016-2018."""
    date: str = ""
    """As fully as the label has it, from the year down."""


def dated(match: re.Match[str] | None) -> Dated:
    if not match:
        return Dated()
    year, within = match["first"], []
    if month := match["month"] or match["month_first"]:
        within = [str(MONTHS[month]), match["day"] or match["day_last"]]
    elif match["digits"]:
        day, month = match["digits"].split()
        within = [day, month] if int(month) > 12 else [month, day]
    elif quarter := match["quarter"] or match["quarter_last"]:
        within = [f"Q{quarter}"]
    elif digits := match["iso"] or match["month_last"]:
        within = digits.split(" - ")
    years = "-".join(filter(None, [year, match["last"]]))
    return Dated(years, "-".join([years, *(each.zfill(2) for each in within if each)]))


def names_of(periods: Sequence[Dated]) -> list[str]:
    """Their years, unless two dates would then be one."""
    are_apart = len({each.years for each in periods}) == len({each.date for each in periods})
    return [each.years if are_apart else each.date for each in periods]
