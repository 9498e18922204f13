"""Sorts what tells rows or columns apart into areas and breakdowns, and settles the breakdowns."""

import numpy as np

from tfrdesk.core.identities import name_some
from tfrdesk.core.letters import folded
from tfrdesk.importing.choices import EACH, SUM, Choices, Findings, Role
from tfrdesk.importing.grids import dimension
from tfrdesk.importing.grids.dimension import Dimension
from tfrdesk.importing.labels import areas, breakdowns
from tfrdesk.importing.labels.labelled import Facets, Identified
from tfrdesk.importing.labels.sections import SECTIONS
from tfrdesk.importing.layout.table import Column
from tfrdesk.importing.words.cells import look_like_codes


def identify(
    facets: Facets,
    columns: list[Column],
    has_areas_elsewhere: bool,
    can_sum: bool,
    choices: Choices,
    findings: Findings,
) -> Identified:
    roles = _assign_roles(facets, columns, has_areas_elsewhere, choices)
    keep = np.ones(len(facets.places), bool)
    decisions: dict[int, str] = {}
    for place, role in roles.items():
        other = facets.others[place]
        if other.column is not None:
            findings.roles[other.column] = role
        if role is Role.GROUP:
            decisions[place] = breakdowns.decide(other, can_sum, choices, findings)
            if decisions[place] not in (SUM, EACH):
                keep &= other.codes == other.levels.index(decisions[place])
    facets = facets.where(keep)
    strays = breakdowns.stray_repeats(facets, [facets.others[place] for place in roles])
    if strays.any():
        again = name_some([str(facets.ages[age]) for age in np.unique(facets.age[strays])])
        findings.note(f"Ages {again} come more than once. The first of each was read.")
        facets = facets.where(~strays)
    repeat = breakdowns.number_repeats(facets, [facets.others[place] for place in roles])
    if repeat.codes.any():
        findings.note("Some labels come more than once. Their repeats are numbered (2) and so on.")

    def having(role: Role, decision: str | None = None) -> list[Dimension]:
        places = (place for place in roles if roles[place] is role)
        return [
            facets.others[place] for place in sorted(places) if decisions.get(place) == decision
        ]

    size = len(facets.places)
    area, named = areas.identify(having(Role.CODE), having(Role.NAME), size, findings)
    apart = [*having(Role.GROUP, EACH), repeat]
    key = dimension.crossed([area, *(each.codes for each in apart)], size)
    identities = []
    for first in dimension.first_of_each(key).tolist():
        code, name = named[area[first]]
        *levels, number = (each.levels[each.codes[first]] for each in apart)
        identities.append((code, f"{', '.join(filter(None, [name, *levels]))} {number}".strip()))
    part = dimension.crossed([each.codes for each in having(Role.GROUP, SUM)], size)
    return Identified(facets, key, identities, part)


def _assign_roles(
    facets: Facets, columns: list[Column], has_areas: bool, choices: Choices
) -> dict[int, Role]:
    """The role of each of ``facets.others`` that has one."""
    by_number = {column.number: column for column in columns}
    roles: dict[int, Role] = {}
    for place, other in enumerate(facets.others):
        column = by_number.get(-1 if other.column is None else other.column)
        if len(other.levels) > 1 and folded(other.title) in map(folded, choices.groups):
            roles[place] = Role.GROUP
        elif column and column.role in (Role.CODE, Role.NAME):
            roles[place] = column.role
        elif column and column.role is Role.GROUP and len(other.levels) > 1:
            # Without a total it may only describe each area, as "urban" does a city.
            has_total = breakdowns.total_of(other) and Role.GROUP not in roles.values()
            roles |= {place: Role.GROUP} if column.is_chosen or has_total else {}
    is_named_elsewhere = has_areas
    spare = [other for place, other in enumerate(facets.others) if place not in roles]
    has_areas = has_areas or any(
        role is not Role.GROUP and len(facets.others[place].levels) > 1
        for place, role in roles.items()
    )
    for other in breakdowns.needed(facets, [facets.others[place] for place in roles], spare):
        # Across the top, names beside "Total" are areas, but abbreviations are kinds of people.
        is_total_and_parts = (
            other.column is None
            and other.title != SECTIONS
            and breakdowns.total_of(other)
            and not all(level[:1].isupper() and not level.isupper() for level in other.levels)
        )
        is_kind = breakdowns.is_additive(other) or breakdowns.is_variant(other)
        role = Role.GROUP if has_areas or is_total_and_parts or is_kind else _code_or_name(other)
        roles[facets.others.index(other)] = role
        has_areas = has_areas or role is not Role.GROUP
    return roles if is_named_elsewhere else roles | _companions(facets, roles)


def _companions(facets: Facets, roles: dict[int, Role]) -> dict[int, Role]:
    """A missing code or name, from a column that goes hand in hand with the areas."""
    size = len(facets.places)
    own = [facets.others[place].codes for place, role in roles.items() if role is not Role.GROUP]
    area = dimension.crossed(own, size)
    count, found = dimension.distinct(area), dict[int, Role]()
    # A parent's name, such as the country's, doesn't do for the areas in it.
    taken = {role for place, role in roles.items() if 2 * len(facets.others[place].levels) > count}
    for place, other in enumerate(facets.others):
        role = _code_or_name(other)
        if place in roles or role in (*taken, *found.values()) or not all(other.levels):
            continue
        if count == 1:
            is_in_step = role is Role.NAME and len(other.levels) == 1
        else:
            together = dimension.distinct(dimension.crossed([area, other.codes], size))
            is_in_step = together == count and len(other.levels) > 0.5 * count
        if is_in_step and breakdowns.could_name_an_area(other):
            found[place] = role
    return found


def _code_or_name(areas: Dimension) -> Role:
    return Role.CODE if look_like_codes(areas.levels) else Role.NAME
