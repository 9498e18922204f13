"""Gives each mix of areas and period, in a file of people, one code, one name and one period."""

import numpy as np
import pandas as pd

from tfrdesk.core.identities import name_some
from tfrdesk.core.letters import folded
from tfrdesk.importing.choices import Findings
from tfrdesk.importing.formats.people.roles import Roles
from tfrdesk.importing.formats.people.rows import Variable
from tfrdesk.importing.formats.people.tally import Tally
from tfrdesk.importing.grids import dimension
from tfrdesk.importing.grids.grid import Ints
from tfrdesk.importing.words import cells

_FIPS_DIGITS = {"statefip": 2, "countyfip": 3}
_NOT_STATED = "Not stated"


def populations_of(
    frame: pd.DataFrame, tally: Tally, roles: Roles, findings: Findings
) -> tuple[Ints, dict[str, list[str]]]:
    """Each row's population, and for each of those its code, area and period, by heading."""
    keys = roles.keys[:-2]
    codes = [
        _as_usually_spelt(tally.levels[key], frame[key].to_numpy(), frame["rows"], findings)
        for key in range(len(keys))
    ]
    population = dimension.crossed(codes, len(frame))
    # People come in any order, and a table's areas shouldn't.
    ranks = [_ranks(tally.levels[key])[codes[key]] for key in range(len(keys))]
    first = dimension.first_of_each(population)
    order = np.lexsort([first, *(each[first] for each in reversed(ranks))])
    population, first = np.argsort(order)[population], first[order]
    texts = {x: [tally.levels[key][at] for at in codes[key][first]] for key, x in enumerate(keys)}
    identities = _areas({area: texts[area] for area in roles.areas})
    if roles.period:
        identities["Period"] = [roles.period.meanings.get(x, x) for x in texts[roles.period]]
    return population, {heading: levels for heading, levels in identities.items() if levels}


def _ranks(levels: list[str]) -> Ints:
    padded = [text.zfill(20) if text.isdigit() else folded(text) for text in levels]
    return np.argsort(np.argsort(np.array(padded, object)))


def _as_usually_spelt(
    levels: list[str], codes: Ints, people: pd.Series, findings: Findings
) -> Ints:
    """One "ALDER" among the "Alder", or "1" among the "01", must not be an area of its own."""
    counts, usual = np.bincount(codes, people, len(levels)), dict[str, int]()
    places = np.arange(len(levels))
    for place in np.argsort(-counts, kind="stable").tolist():
        text = levels[place]
        plain = (text.lstrip("0") or "0") if text.isdigit() else text.casefold().rstrip(".")
        places[place] = usual.setdefault(plain, place)
    respelt = np.flatnonzero((places != np.arange(len(levels))) & (counts > 0))
    if len(respelt):
        pairs = name_some([f"“{levels[x]}” as “{levels[places[x]]}”" for x in respelt])
        findings.note(f"Some labels are spelt in more than one way, and were read {pairs}.")
    return places[codes]


def _areas(texts: dict[Variable, list[str]]) -> dict[str, list[str]]:
    # One that is the same throughout, such as the country, tells nobody apart.
    areas = [each for each in texts if len(set(texts[each])) > 1] or list(texts)[-1:]
    fips = {folded(each.name): column for each, column in texts.items()}
    if _FIPS_DIGITS.keys() <= fips.keys() and all(folded(x.name) in _FIPS_DIGITS for x in areas):
        parts = ([text.zfill(width) for text in fips[x]] for x, width in _FIPS_DIGITS.items())
        return {"Code": list(map("".join, zip(*parts, strict=True)))}
    codes, names = [], []
    for area in sorted(areas, key=lambda each: len(set(texts[each]))):
        are_codes = cells.look_like_codes([text for text in texts[area] if text])
        if area.meanings or are_codes:
            codes.append([text or _NOT_STATED for text in texts[area]])
        if area.meanings or not are_codes:
            names.append([area.meanings.get(text, text) or _NOT_STATED for text in texts[area]])
    return {
        "Code": ["-".join(parts) for parts in _finest(codes)],
        "Area": [", ".join(reversed(parts)) for parts in _finest(names)],
    }


def _finest(columns: list[list[str]]) -> list[tuple[str, ...]]:
    """The rows of the last column alone, if it tells apart all that they do together."""
    together = list(zip(*columns, strict=True))
    is_enough = columns and len(set(columns[-1])) == len(set(together))
    return [parts[-1:] for parts in together] if is_enough else together
