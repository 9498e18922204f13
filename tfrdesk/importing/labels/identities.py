"""Sorts what tells rows or columns apart into areas and breakdowns, and settles the breakdowns."""

from dataclasses import replace

import numpy as np

from tfrdesk.core.letters import folded
from tfrdesk.importing.account import Fate
from tfrdesk.importing.choices import EACH, SUM, Choices, Findings, Role
from tfrdesk.importing.grids import dimension
from tfrdesk.importing.grids.dimension import Dimension
from tfrdesk.importing.grids.grid import Mask
from tfrdesk.importing.labels import areas, breakdowns, repeats
from tfrdesk.importing.labels.labelled import ALL_AGES, Facets, Identified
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
    whole, facets = facets, facets.where(facets.age != ALL_AGES)
    roles = _assign_roles(facets, columns, has_areas_elsewhere, choices)
    whole = _with_one_name_a_code(whole, roles, findings)
    facets = whole.where(whole.age != ALL_AGES)
    decisions: dict[int, str] = {}
    is_wanted = np.ones(len(facets.places), bool)
    for place, role in roles.items():
        other = facets.others[place]
        if other.column is not None:
            findings.roles[other.column] = role
        if role is Role.GROUP:
            decision = decisions[place] = breakdowns.decide(other, can_sum, choices, findings)
            if decision not in (SUM, EACH):
                is_wanted &= other.codes == other.levels.index(decision)
                reason = f"“{other.title[:40]}” other than “{decision[:40]}”"
                facets.axis.mark(facets.places[~is_wanted], Fate.LEFT_OUT, reason)
    lexis = [x for x in decisions if decisions[x] == SUM and breakdowns.is_lexis(facets.others[x])]
    for place in lexis:
        is_wanted &= ~_are_in_a_square(facets, place, list(roles))
    of_areas = [place for place, role in roles.items() if role is not Role.GROUP]
    facets, repeat = repeats.settled(
        facets.where(is_wanted), list(roles), of_areas, choices, findings
    )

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
    body = Identified(facets, key, identities, part, lacks_empty_parts=bool(lexis))
    return _with_totals(body, whole, list(roles))


def _are_in_a_square(facets: Facets, lexis: int, told: list[int]) -> Mask:
    """The triangles of a Lexis square that is given whole as well."""
    shapes = facets.others[lexis]
    is_square = np.array([each == breakdowns.LEXIS_SQUARE for each in shapes.levels])[shapes.codes]
    key = facets.key([facets.others[place] for place in told if place != lexis])
    is_part = ~is_square & np.isin(key, key[is_square])
    facets.axis.mark(facets.places[is_part], Fate.DUPLICATE)
    return np.asarray(is_part)


def _with_totals(body: Identified, whole: Facets, told: list[int]) -> Identified:
    """With each total of all ages that surely belongs to one area, so that it can be checked."""
    is_total = whole.age == ALL_AGES
    if not is_total.any():
        return body
    whole.axis.mark(whole.places[is_total], Fate.TOTAL)
    size, in_body = len(is_total), np.isin(whole.places, body.facets.places)
    key = dimension.crossed([whole.period.codes, *(whole.others[x].codes for x in told)], size)
    owner = np.full(size, -1)
    owner[key[in_body]] = np.arange(len(body.area))
    owner[key[in_body][body.area != body.area[owner[key[in_body]]]]] = -1  # Namesakes.
    totals = np.flatnonzero(is_total & (owner[key] >= 0))
    line = dimension.crossed([x[totals] for x in (key, whole.sex, whole.measure)], len(totals))
    contents, first = whole.axis.contents(whole.places[totals]), dimension.first_of_each(line)
    is_agreed = np.bincount(line, contents != contents[first][line], len(first)) == 0
    keep, source = in_body.copy(), owner[key]
    keep[totals[first[is_agreed]]], source[in_body] = True, np.arange(len(body.area))
    area, part = body.area[source[keep]], body.part[source[keep]]
    return replace(body, facets=whole.where(keep), area=area, part=part)


def _with_one_name_a_code(facets: Facets, roles: dict[int, Role], findings: Findings) -> Facets:
    """A code with two names is one area, unless both names have rows for the same people."""
    size, others = len(facets.places), list(facets.others)
    codes = [others[place] for place, role in roles.items() if role is Role.CODE]
    code = dimension.crossed([each.codes for each in codes], size)
    is_coded = ~np.all([each.is_blank for each in codes], axis=0)
    for place in (place for place, role in roles.items() if role is Role.NAME and codes):
        names = others[place]
        first = np.where(is_coded, names.codes[dimension.first_of_each(code)][code], names.codes)
        if not (differs := first != names.codes).any():
            continue
        renamed = [*others[:place], replace(names, codes=first), *others[place + 1 :]]
        before, after = (facets.key([each[x] for x in roles]) for each in (others, renamed))
        if dimension.distinct(before) == dimension.distinct(after):
            row, others = int(np.argmax(differs)), renamed
            findings.note(
                f"“{names.levels[names.codes[row]]}” ({facets.axis.name(facets.places[row])}) has "
                f"the code of “{names.levels[first[row]]}”. They were read as one area."
            )
    return replace(facets, others=[each.where(slice(None)) for each in others]) if codes else facets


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
            # Under a heading that we don't know, only a leading column is likely to be the area.
            is_in_step &= (other.column or 0) < 2 and len(other.levels[0]) > 1
        else:
            together = dimension.distinct(dimension.crossed([area, other.codes], size))
            is_in_step = together == count and len(other.levels) > 0.5 * count
        if is_in_step and breakdowns.could_name_an_area(other):
            found[place] = role
    return found


def _code_or_name(areas: Dimension) -> Role:
    return Role.CODE if look_like_codes(areas.levels) else Role.NAME
