"""The one rule by which an area in one table or map is found in another."""

import re
from collections import defaultdict
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from tfrdesk.core.letters import folded
from tfrdesk.core.places import us_states

_KIND_OF_AREA = re.compile(r"\b(county|parish|municipio|municipality|province|region|district)\b")
"""Words that one file adds to an area's name, and another leaves off."""


class Area(NamedTuple):
    code: str
    name: str
    region: str = ""

    @property
    def label(self) -> str:
        return self.name or self.code or "the unnamed area"


def area_label(code: str, name: str) -> str:
    return f"{name} [{code}]" if code and name and code != name else name or code


def match(wanted: Sequence[Area], among: Sequence[Area]) -> list[int | None]:
    """Each wanted area's place ``among`` the others: by code, or else by a name.

    A code or a name counts only where it fits one area on each side.
    """
    exact = {area: place for place, area in enumerate(among)}
    found = [exact.get(area) for area in wanted]
    for key in range(3):
        if None not in found:
            break
        having, claims, taken = defaultdict(list), defaultdict(list), set(found)
        for place, area in enumerate(among):
            having[_keys(area)[key]].append(place)
        having.pop("", None)
        for own, area in enumerate(wanted):
            fits = [place for place in having[_keys(area)[key]] if _may_be(area, among[place])]
            if len(fits) == 1 and fits[0] not in taken:
                claims[fits[0]].append(own)
        for place, (own, *rivals) in claims.items():
            if not rivals and found[own] is None:
                found[own] = place
    return found


@lru_cache(maxsize=50_000)
def _keys(area: Area) -> tuple[str, str, str]:
    """Its code, its name, and a bare name so that "Bibb County, GA" finds "Bibb"."""
    # The Census Bureau writes county 13001 as 0500000US13001.
    code = re.sub(r"^\d*us(?=\d)", "", folded(area.code)).lstrip("0")
    name = folded(area.name or area.code)
    bare = _KIND_OF_AREA.sub("", re.split("[,(]", name)[0])
    return code, re.sub(r"\W+", "", name), re.sub(r"\W+", "", bare)


def _may_be(one: Area, other: Area) -> bool:
    if one.region and other.region and folded(one.region) != folded(other.region):
        return False
    if (code := _keys(one)[0]) and code == _keys(other)[0]:
        return True
    # Namesakes have other numbers of the same scheme, or other places after their names.
    schemes = [re.sub(r"[^\W\d]", "a", re.sub(r"\d", "9", area.code)) for area in (one, other)]
    is_one_scheme = "9" in schemes[0] and schemes[0] == schemes[1]
    own, others = _parents(one), _parents(other)
    return not is_one_scheme and (own <= others or others <= own)


def _parents(area: Area) -> set[str]:
    """As in "Bibb, Georgia" and "Frankfurt (Oder)". A code in brackets is none."""
    parts = (part.strip() for part in re.split(r"\(\d{3,}\)|[,()]", area.name)[1:])
    return {folded(us_states.named(part) or part) for part in parts if part}
