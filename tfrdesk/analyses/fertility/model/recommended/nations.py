"""Each population's country and year, and the priors that follow from them."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from tfrdesk.analyses.fertility.model.populations import Populations
from tfrdesk.analyses.fertility.model.schedules import AGES
from tfrdesk.core.arrays import Floats
from tfrdesk.core.identities import middle_of
from tfrdesk.core.places import us_states
from tfrdesk.demography import countries
from tfrdesk.demography.countries import Country, NationalFigures, find_country

FROM_CODES = "auto"
"""In place of a country: take each row's from its code, where that is evident."""
YEAR_IF_UNDATED = 2020
_YEARS_OF_GRACE = 5
_MOST = 0.9
_SHARE_OF_A_WHOLE_NATION = (0.7, 1.4)
_UNKNOWN = NationalFigures(np.full(len(AGES), np.nan), np.nan, np.full(len(AGES), np.nan), np.nan)
_MANY_FOREIGN_WORKERS = frozenset(
    ["ARE", "BHR", "BRN", "GNQ", "HKG", "KWT", "MAC", "MDV", "OMN", "QAT", "SAU", "SGP"]
)
"""The ages of both sexes together are no guide to those of the women who live there."""

PATTERN_SPREAD = 0.5
"""Of the paper's, which spans the world. An SD is then about 0.75 years of mothers' mean age."""
_SD_OF_LOGIT_Q5 = {"nation": 0.1, "area": 0.3, "undated": 0.6}


@dataclass(frozen=True, eq=False)
class Nations:
    """An entry for each population. Its figures are NaN if it has no country."""

    countries: tuple[Country | None, ...]
    years: Floats
    """Those whose figures were taken."""
    is_dated: NDArray[np.bool_]
    """Whether it has a year that the UN's figures reach."""
    is_whole: NDArray[np.bool_]
    """Whether it has about as many women as its whole country."""
    fertility_shares: Floats
    """As (age group, population), as is ``age_shares``."""
    age_shares: Floats
    q5: Floats

    @cached_property
    def is_known(self) -> NDArray[np.bool_]:
        return np.isfinite(self.q5)

    @property
    def q5_priors(self) -> tuple[Floats, Floats]:
        """The a and b of Beta priors around the national q5, with room for areas to differ."""
        sds, q5 = _SD_OF_LOGIT_Q5, self.q5
        sd = np.select(
            [~self.is_dated, self.is_whole], [sds["undated"], sds["nation"]], sds["area"]
        )
        weight = 1 / (sd**2 * q5 * (1 - q5))
        return q5 * weight, (1 - q5) * weight


def nations_of(populations: Populations, chosen: str) -> Nations:
    """A row's own country comes first, and then the one ``chosen`` for all."""
    ids, names = populations.ids, populations.names
    if chosen == FROM_CODES:
        fallbacks = evident_countries(ids, names)
    else:
        fallbacks = [find_country(chosen)] * len(ids) if chosen else _rows_as_countries(ids, names)
    found = tuple(
        find_country(own) if own else fallback
        for own, fallback in zip(populations.countries, fallbacks, strict=True)
    )
    by_text = {text: _year_of(text) for text in set(populations.years)}
    stated = np.array([by_text[text] for text in populations.years])
    years = np.nan_to_num(stated, nan=YEAR_IF_UNDATED).clip(
        countries.FIRST_YEAR, countries.LAST_YEAR
    )
    figures = (
        _figures(country.code, year) if country else _UNKNOWN
        for country, year in zip(found, years.tolist(), strict=True)
    )
    fertility, q5, ages, people = map(np.array, zip(*figures, strict=True))
    least, most = _SHARE_OF_A_WHOLE_NATION
    is_whole = (least * people < 2 * populations.women) & (2 * populations.women < most * people)
    is_dated = abs(stated - years) <= _YEARS_OF_GRACE
    return Nations(found, years, is_dated, is_whole, fertility.T, ages.T, q5)


def _figures(code: str, year: float) -> NationalFigures:
    figures = countries.national_figures(code, year)
    is_no_guide = code in _MANY_FOREIGN_WORKERS
    return figures._replace(age_shares=_UNKNOWN.age_shares) if is_no_guide else figures


def _year_of(text: str) -> float:
    """NaN for a number that is no year, such as one of the Census Bureau's codes for its dates."""
    year = middle_of(" ".join(re.findall(r"(?<!\d)(?:1[6-9]|2[01])\d\d(?=(?:\d{4})?(?!\d))", text)))
    return float(year)


def _rows_as_countries(ids: Sequence[str], names: Sequence[str]) -> list[Country | None]:
    """For a table whose rows are countries. A name alone may mislead, as Georgia's does."""

    def own(code: str, name: str) -> tuple[Country | None, bool]:
        named, coded = find_country(name), find_country(code)
        if named and code.isdecimal():
            return (named, True) if int(code[:9]) == named.number else (None, False)
        if coded and len(code) > 2 and (not name or named == coded):
            return coded, True
        is_word = len(name) > 2 and (not code or coded == named)
        return (named if is_word else None), False

    found = [own(*area) for area in zip(ids, names, strict=True)]
    distinct = {country for country, _ in found if country}
    are_countries = sum(bool(country) for country, _ in found) > len(found) / 2
    is_plain = are_countries and (len(distinct) > 1 or not us_states.named(names[0]))
    return [country if is_sure or is_plain else None for country, is_sure in found]


def evident_countries(ids: Sequence[str], names: Sequence[str]) -> list[Country | None]:
    """What the codes suggest, for the user to confirm: FIPS, NUTS, or ISO 3166 of either part."""
    if _are_of_the_us(ids, names):
        return [
            find_country("PRI" if re.fullmatch(r"(\d+US)?72\d{3,}", it) else "USA") for it in ids
        ]
    prefixes = (
        re.fullmatch(r"([A-Z]{2})(?:-[0-9A-Z]{1,3}|[A-Z]?\d[0-9A-Z]{0,2})?", it) for it in ids
    )
    coded = [find_country(it[1]) if it else None for it in prefixes]
    have_parts = sum(len(code) > 2 for code, it in zip(ids, coded, strict=True) if it)
    if sum(map(bool, coded)) >= _MOST * len(ids) and have_parts:
        return [find_country(code[:2]) if code[:2].isupper() else None for code in ids]
    return _rows_as_countries(ids, names)


def _are_of_the_us(ids: Sequence[str], names: Sequence[str]) -> bool:
    def says_so(code: str, name: str) -> bool:
        is_county = us_states.of_county(code.zfill(5)) and re.search(r" County|, [A-Z]{2}$", name)
        state = us_states.named(re.split("[,;]", name)[-1].strip())
        return bool(re.match(r"\d{7}US", code) or is_county or (state and name != "Georgia"))

    # Other countries have codes of five digits too, but only US counties' are nearly all odd.
    codes = {code.zfill(5) for code in ids if len(code) >= 4}
    odd = [code for code in codes if us_states.of_county(code) and code[-1] in "13579"]
    are_counties = len(odd) >= max(10, _MOST * len(set(ids)))
    return are_counties or sum(map(says_so, ids, names)) >= _MOST * len(ids)
