"""The app's own maps, and which of them a list of areas belongs on.

A code alone proves little: 01001 is Autauga in Alabama, Flensburg in Germany and Aguascalientes in
Mexico. So an area is placed where its name bears its code out, or where so many codes fit one
scheme that it can't be chance.
"""

import gzip
import json
import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from difflib import SequenceMatcher
from functools import cached_property
from typing import NamedTuple

from tfrdesk.core.letters import folded
from tfrdesk.core.locations import RESOURCES
from tfrdesk.core.places import us_states
from tfrdesk.core.places.matching import Area
from tfrdesk.core.places.shapes import Shape, shapes_in_json

_FEWEST_NAMES = 3
_KINDS_OF_COUNTY = re.compile(
    r"\b(county|co|parish|(city and )?borough|census area|municipality|municipio|planning region)\b"
)


class Scheme(NamedTuple):
    """One way to write the codes, and what it takes to believe them without names."""

    pattern: str
    fewest: int
    share: float
    """Of the codes that have this pattern, how many must be on the map."""
    needs_no_names: bool = False
    """Whether it holds even beside names that aren't known, as in another language."""


@dataclass(frozen=True, eq=False)
class Atlas:
    """Each shape has an ``id`` and a ``name``, and may have more ``codes`` and ``names``."""

    layer: str
    source: str
    schemes: tuple[Scheme, ...]

    @cached_property
    def shapes(self) -> list[Shape]:
        content = gzip.decompress((RESOURCES / "boundaries" / f"{self.layer}.json.gz").read_bytes())
        return list(shapes_in_json(json.loads(content)))

    def places_of(self, areas: Sequence[Area]) -> list[int | None]:
        """Each area's place among the shapes, as far as there is good reason to think so."""
        codes = [_code(area.code or area.name) for area in areas]
        names = [_name(area) for area in areas]
        by_code = [self._by_code.get(code) for code in codes]
        by_name = [self._named(name) for name in names]
        sure = [
            at if at is not None and (at == named or self._is_called(at, name)) else None
            for at, named, name in zip(by_code, by_name, names, strict=True)
        ]
        checked = sum(at is not None and bool(it) for at, it in zip(by_code, names, strict=True))
        is_borne_out = _count(sure) >= _FEWEST_NAMES and 2 * _count(sure) > checked
        schemes = [each for each in self.schemes if self._follows(each, set(codes))]
        has_names = _count(by_name) >= _FEWEST_NAMES

        def place(n: int) -> int | None:
            if sure[n] is not None:
                return sure[n]
            if by_name[n] is not None:
                return by_name[n] if has_names else None
            own = [each for each in schemes if re.fullmatch(each.pattern, codes[n])]
            if not names[n]:
                return by_code[n] if own or is_borne_out else None
            is_believed = is_borne_out or any(each.needs_no_names for each in own)
            return by_code[n] if is_believed and self._forgives_names else None

        # "Micronesia" is a country and a region: the one with the country's code is the country.
        taken = set(sure)
        found = map(place, range(len(areas)))
        return [
            at if at == own or at not in taken else None
            for at, own in zip(found, sure, strict=True)
        ]

    @property
    def _forgives_names(self) -> bool:
        return any(each.needs_no_names for each in self.schemes)

    @cached_property
    def _by_code(self) -> dict[str, int]:
        return {
            _code(code): place
            for place, shape in enumerate(self.shapes)
            for code in _all(shape, "id", "codes")
        }

    @cached_property
    def _by_name(self) -> dict[str, set[int]]:
        places = defaultdict(set)
        for place, shape in enumerate(self.shapes):
            for name in _all(shape, "name", "names"):
                places[self._key(shape, name)].add(place)
        return places

    def _key(self, shape: Shape, name: str) -> str:
        return _letters(name)

    def _named(self, name: str) -> int | None:
        return _only(self._by_name.get(_letters(name), set()))

    def _is_called(self, place: int, name: str) -> bool:
        return place in self._by_name.get(_letters(re.split("[,(]", name)[0]), ())

    def _follows(self, scheme: Scheme, codes: set[str]) -> bool:
        alike = [code for code in codes if re.fullmatch(scheme.pattern, code)]
        known = sum(code in self._by_code for code in alike)
        return known >= scheme.fewest and known >= scheme.share * len(alike)


class _Counties(Atlas):
    """Their names repeat, so a name alone must come with its state's."""

    def _key(self, shape: Shape, name: str) -> str:
        return f"{_bare(name)} {us_states.of_county(shape.keys['id'])}"

    def _named(self, name: str) -> int | None:
        own, state, *_ = (*map(str.strip, re.split("[,()]", name)), "")
        state = us_states.named(state) or state.upper()
        places = self._by_name.get(f"{_bare(own)} {state}", set())
        if own.endswith(" city") or len(places) > 1:
            # Independent cities, some named as a county is, are numbered from 510.
            is_city = own.lower().endswith(" city")
            places = (
                places | self._by_name.get(f"{_bare(own[:-5])} {state}", set())
                if is_city
                else places
            )
            is_told = is_city or own.lower().endswith(" county")
            places = {at for at in places if is_told and (self._number(at) >= 510) == is_city}
        return _only(places)

    def _number(self, place: int) -> int:
        return int(self.shapes[place].keys["id"][2:])

    def _is_called(self, place: int, name: str) -> bool:
        shape, (own, state, *_) = self.shapes[place], (*map(str.strip, name.split(",")), "")
        acronym = us_states.of_county(shape.keys["id"]) or ""
        if (us_states.named(state) or acronym) != acronym or (
            us_states.is_acronym(state) and state != acronym
        ):
            return False
        own = re.sub(rf"\b{acronym}\b|\(.*", "", own) if acronym else own
        given = {_bare(own), _bare(re.sub(r"(?i) city\s*$", "", own))}
        known = {_bare(each) for each in _all(shape, "name", "names")}
        # A letter or two may be wrong, as when "Doña Ana" was saved in another encoding.
        return bool(given & known) or any(
            SequenceMatcher(None, one, other).ratio() > 0.82 for one in given for other in known
        )

    def _follows(self, scheme: Scheme, codes: set[str]) -> bool:
        states = {code.zfill(5)[:2] for code in codes}
        whole = {_code(it.keys["id"]) for it in self.shapes if it.keys["id"][:2] in states}
        return super()._follows(scheme, codes) or (len(codes) > 2 and codes == whole)


COUNTIES = _Counties("counties", "US Census Bureau", (Scheme(r"\d{4,5}", 10, 0.97),))
STATES = Atlas(
    "states", "US Census Bureau", (Scheme(r"\d\d?", 45, 0.97), Scheme("[a-z]{2}", 10, 0.95))
)
COUNTRIES = Atlas(
    "countries",
    "Natural Earth",
    (
        Scheme("[a-z]{3}", 3, 0.75, needs_no_names=True),
        Scheme("[a-z]{2}", 15, 0.9),
        Scheme(r"\d{1,3}", 15, 0.95),
    ),
)


class Found(NamedTuple):
    atlas: Atlas
    places: list[int | None]


def find(areas: Sequence[Area]) -> Found | None:
    """The one map that most of these areas are on."""
    distinct = list(dict.fromkeys(areas))
    trials: list[Found] = []
    for atlas in (COUNTIES, STATES, COUNTRIES):
        places = dict(zip(distinct, atlas.places_of(distinct), strict=True))
        if 2 * _count(list(places.values())) > len(distinct):
            trials.append(Found(atlas, [places[area] for area in areas]))
            if atlas is COUNTIES:
                break
    sizes = Counter(_count(each.places) for each in trials)
    best = max(trials, key=lambda each: _count(each.places), default=None)
    return best if best and sizes[_count(best.places)] == 1 else None


def _all(shape: Shape, main: str, others: str) -> list[str]:
    return [shape.keys[main], *filter(None, shape.keys.get(others, "").split("|"))]


def _count(places: Sequence[int | None]) -> int:
    return len(places) - places.count(None)


def _only(places: set[int]) -> int | None:
    return next(iter(places)) if len(places) == 1 else None


def _code(code: str) -> str:
    """The Census Bureau writes county 01001 as 0500000US01001, and Excel as 1001."""
    return re.sub(r"^0[45]0+us|^us-", "", code.strip().lower()).lstrip("0")


def _name(area: Area) -> str:
    """A name that is only a code is none."""
    is_code = re.fullmatch(r"[\d\W]*|[A-Z]{2,3}|\d+US\d+", area.name)
    if is_code and _code(area.name) == _code(area.code or area.name):
        return ""
    return area.name or (area.code if re.fullmatch(r"\D{4,}", area.code) else "")


def _letters(name: str) -> str:
    words = re.findall(r"[a-z]+", folded(name).replace("&", " and "))
    short = {"saint": "st", "sainte": "ste", "the": ""}
    return "".join(short.get(word, word) for word in words)


def _bare(name: str) -> str:
    return _letters(_KINDS_OF_COUNTY.sub("", folded(name)))
