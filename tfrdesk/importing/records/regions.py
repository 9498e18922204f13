"""Finds the state or region that each area lies in."""

import re
from collections.abc import Set

from tfrdesk.core.identities import name_some
from tfrdesk.core.places import us_states
from tfrdesk.importing.choices import Findings, Role
from tfrdesk.importing.grids import dimension
from tfrdesk.importing.grids.dimension import Dimension
from tfrdesk.importing.grids.grid import Ints
from tfrdesk.importing.labels.labelled import Facets
from tfrdesk.importing.records.records import Identity
from tfrdesk.importing.words.vocabulary import COUNTRY, tokens

_STATE, _REGION = {"state", "st"}, {"region"}
_PLAIN_WORDS = {"name", "code", "abbr", "abbreviation", "fips", "of", "residence", "iso", "3"}
_US_COUNTIES = re.compile(r"fips|pop ?code|\bcounty\b", re.I)


def placed(
    populations: list[Identity], rows: Facets, row_of_each: Ints, findings: Findings
) -> tuple[list[Identity], dict[Identity, str]]:
    """The populations, and their regions: from a column beside the areas, or US county codes."""
    stated = _stated(rows, findings)
    implied = _implied(populations, rows)
    if stated is None or (implied and all(map(str.isdigit, stated.levels))):
        regions = implied
    else:
        acronyms = [us_states.named(level) or "" for level in stated.levels]
        names = acronyms if all(acronyms) and _is_of(stated, _STATE) else stated.levels
        regions = [names[code] for code in stated.codes[row_of_each].tolist()]
        # With no other column of names, each area was given its region's.
        renamed = [(code, code or name, period) for code, name, period in populations]
        is_named_by_region = {name for _, name, _ in populations} <= set(stated.levels)
        if is_named_by_region and len(set(renamed)) == len(renamed):
            populations = renamed
    if len(distinct := list(dict.fromkeys(regions))) > 1:
        findings.note(f"The areas are in {len(distinct)} regions: {name_some(distinct)}.")
    return populations, dict(zip(populations, regions, strict=False))


def countries(populations: list[Identity], rows: Facets, row_of_each: Ints) -> dict[Identity, str]:
    """From a column beside the areas, unless the areas are themselves countries."""
    areas = {part for each in populations for part in each[:2]}
    for column in rows.others:
        if _is_of(column, COUNTRY) and not areas.issuperset(filter(None, column.levels)):
            names = [column.levels[code] for code in column.codes[row_of_each].tolist()]
            # England's "E", in the column that Britain calls country, is no country's code.
            return {who: x for who, x in zip(populations, names, strict=True) if len(x) > 1}
    return {}


def _is_of(column: Dimension, words: Set[str]) -> bool:
    own = set(tokens(column.title)) - _PLAIN_WORDS
    return bool(own) and own <= words


def _stated(rows: Facets, findings: Findings) -> Dimension | None:
    """A column of states is the region only if the areas are something smaller."""
    areas = [
        each
        for each in rows.others
        if each.column is not None and findings.roles[each.column] in (Role.CODE, Role.NAME)
    ]
    for words in (_STATE, _REGION):
        smaller = [each for each in areas if not _is_of(each, words | _REGION)]
        count = dimension.distinct(dimension.crossed([x.codes for x in smaller], len(rows.places)))
        are_counties = any(_US_COUNTIES.search(each.title) for each in smaller)
        candidates = [
            each
            for each in rows.others
            if _is_of(each, words) and (are_counties or len(each.levels) < count)
        ]
        if candidates:
            return min(candidates, key=lambda each: each.levels[0].isdigit())
    return None


def _implied(populations: list[Identity], rows: Facets) -> list[str]:
    """Other countries have codes of five digits too, so the file must speak of US counties."""
    states = [us_states.of_county(code) or "" for code, _, _ in populations]
    clues = [*(each.title for each in rows.others), *(name for _, name, _ in populations[:50])]
    return states if all(states) and any(map(_US_COUNTIES.search, clues)) else []
