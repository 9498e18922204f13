"""Spells out labels that make sense only beside their fellows, such as W2529 or SEXE2."""

import re
from collections.abc import Sequence

from tfrdesk.importing.words.vocabulary import tokens

_CODE_BEFORE = re.compile(r"[A-Z\d_]+: (?=\S)")
_CODE_AFTER = re.compile(r" \[[A-Z][\w.]*\]$")
_NUMBERED_SEX = re.compile(r"(?<![a-z])sex[eo]?_?([12])(?!\d)", re.I)
_TOTAL_IN_TWO_WORDS = re.compile(r"\bi alt\b", re.I)
_LONG_NUMBER = re.compile(r"(?:(?<=age)|(?<=aged))\d{5,}", re.I)


def spelt_out(labels: Sequence[str]) -> list[str]:
    texts = list(labels)
    texts = [_TOTAL_IN_TWO_WORDS.sub("total", text) for text in texts]
    for step in (_without_codes, _sexes_named, _without_shared_digits, _ages_parted, _counts_named):
        texts = step(texts)
    return texts


def _without_codes(labels: list[str]) -> list[str]:
    """As in "A04: 0-4" and "Women 15-19 [POP.1519.F]", whose codes would pass for ages."""
    filled = [label for label in labels if label]
    if all(map(_CODE_BEFORE.match, filled)):
        return [label.partition(": ")[2] for label in labels]
    return [_CODE_AFTER.sub("", label) for label in labels]


def _sexes_named(labels: list[str]) -> list[str]:
    """By the international standard, 1 is male and 2 is female."""
    numbers = [number for label in labels for number in _NUMBERED_SEX.findall(label)]
    if min(numbers.count("1"), numbers.count("2")) < 3:
        return labels
    names = {"1": " male ", "2": " female "}
    return [_NUMBERED_SEX.sub(lambda sex: names[sex[1]], label) for label in labels]


def _without_shared_digits(labels: list[str]) -> list[str]:
    """In AGE100000 to AGE100099, the first digits belong to the name of the variable."""
    runs = [run for label in labels for run in _LONG_NUMBER.findall(label)]
    if len(set(runs)) < 10 or len({run[:-3] for run in runs}) > 1:
        return labels
    return [_LONG_NUMBER.sub(lambda run: f" {int(run[0][-3:])}", label) for label in labels]


def _ages_parted(labels: list[str]) -> list[str]:
    """Where labels run two ages together, as in W2529, part them. 2024 is then no year."""

    def parted(digits: str) -> str | None:
        half = len(digits) // 2
        first, last = int(digits[:half]), int(digits[half:])
        is_group = 0 < last - first < 10 and (len(digits) > 2 or digits in ("04", "59"))
        return f" {first}-{last} " if is_group else None

    runs = {run for label in labels for run in re.findall(r"(?<!\d)\d{4}(?!\d)", label)}
    sure = [run for run in runs if parted(run) and not 1800 <= int(run) <= 2200]
    if len(sure) < 3 or len(sure) < len(runs) / 3:
        return labels
    packed = re.compile(r"(?<!\d)\d{2,4}(?!\d)")
    return [packed.sub(lambda run: parted(run[0]) or run[0], label) for label in labels]


def _counts_named(labels: list[str]) -> list[str]:
    """Outside a life table, a demographer's Dx is deaths, and Nx or Ex those at risk."""
    seen = {token for label in labels for token in tokens(label)}
    if not seen.isdisjoint({"lx", "qx"}) or "dx" not in seen:
        return labels
    names = {"dx": "deaths", "nx": "population", "ex": "population", "px": "population"}
    return [names.get(label.lower(), label) for label in labels]
