"""The world's countries, and the UN's figures of their age patterns and child mortality."""

import csv
import re
from functools import cache, lru_cache
from typing import NamedTuple

import numpy as np

from tfrdesk.core.arrays import Floats
from tfrdesk.core.errors import InputError
from tfrdesk.core.letters import folded
from tfrdesk.core.locations import RESOURCES

FIRST_YEAR, LAST_YEAR = 1950, 2035
PATTERN_SOURCE = "UN 2022"
MORTALITY_SOURCE = "UN 2024"

_FOLDER = RESOURCES / "countries"
_SMALLEST_SHARE = 1e-4
_OTHER_NAMES = {
    "BES": "Caribbean Netherlands; Bonaire",
    "BIH": "Bosnia-Herzegovina; Bosnia",
    "BOL": "Bolivia",
    "BRN": "Brunei",
    "COD": "DR Congo; DRC; Congo-Kinshasa; Congo, Dem. Rep.; Congo, Democratic Republic of the",
    "COG": "Republic of the Congo; Congo-Brazzaville; Congo, Rep.",
    "FLK": "Falkland Islands",
    "FSM": "Micronesia; Federated States of Micronesia; Micronesia, Fed. Sts.",
    "HKG": "Hong Kong; Hong Kong SAR; Hong Kong SAR, China",
    "IRN": "Iran; Iran, Islamic Rep.; Islamic Republic of Iran",
    "KOR": "South Korea; Korea; Korea, Rep.; Korea, Republic of; Korea, South",
    "LAO": "Laos; Lao PDR",
    "MAC": "Macao; Macau; Macao SAR, China",
    "MDA": "Moldova",
    "PRK": "North Korea; Democratic People's Republic of Korea; Korea, Dem. People's Rep.",
    "PSE": "Palestine; West Bank and Gaza",
    "RUS": "Russia",
    "SYR": "Syria",
    "TWN": "Taiwan",
    "TZA": "Tanzania",
    "USA": "United States; U.S.; U.S.A.",
    "VEN": "Venezuela; Venezuela, RB",
    "VNM": "Vietnam",
    "XKX": "Kosovo; XKS",
}
"""The first of each is shown in place of the UN's longer name."""
_FURTHER_NAMES = {
    "AUT": "Österreich",
    "BEL": "Belgique; België",
    "BRA": "Brasil",
    "CHE": "Schweiz; Suisse",
    "CIV": "Ivory Coast",
    "CPV": "Cape Verde",
    "CZE": "Czech Republic; Česko",
    "DEU": "Deutschland; DEUTNP; DEUTE; DEUTW",
    "DNK": "Danmark",
    "EGY": "Egypt, Arab Rep.",
    "ESP": "España",
    "FIN": "Suomi",
    "FRA": "FRATNP; FRACNP",
    "GBR": "UK; Great Britain; Britain; England; England and Wales; Wales; Scotland; "
    "Northern Ireland; GBR_NP; GBRTENW; GBRCENW; GBR_SCO; GBR_NIR",
    "GRC": "EL",
    "ITA": "Italia",
    "KGZ": "Kyrgyz Republic",
    "MKD": "Macedonia",
    "MMR": "Burma",
    "NLD": "Nederland; Holland",
    "NOR": "Norge",
    "NZL": "Aotearoa; NZL_NP",
    "POL": "Polska",
    "SVK": "Slovak Republic",
    "SWE": "Sverige",
    "SWZ": "Swaziland",
    "TLS": "East Timor",
    "TUR": "Turkey",
    "YEM": "Yemen, Rep.",
}
"""With the codes of Eurostat and of the Human Mortality Database."""


class Country(NamedTuple):
    code: str
    """ISO 3166 alpha-3."""
    number: int
    name: str


class NationalFigures(NamedTuple):
    """For a count in one year. The arrays run over the age groups 15-19 to 45-49."""

    fertility_shares: Floats
    """Of TFR, over the five years before."""
    q5: float
    """Over the same years."""
    age_shares: Floats
    """Of people of both sexes, in the year itself. NaN in a country too small to tell."""
    people: float
    """Aged 15-49."""


def _rows(name: str) -> list[str]:
    return [it for it in (_FOLDER / name).read_text("utf-8").splitlines() if not it.startswith("#")]


def _key(text: str) -> str:
    words = re.sub(r"\bst\b", "saint", folded(text).replace("&", "and"))
    return re.sub(r"\bthe\b|[\W_]", "", words)


@cache
def _by_key() -> dict[str, Country]:
    found: dict[str, Country] = {}
    for code, alpha2, number, name in csv.reader(_rows("names.csv")):
        others, further = (it.get(code, "").split("; ") for it in (_OTHER_NAMES, _FURTHER_NAMES))
        country = Country(code, int(number), others[0] or name)
        found |= {_key(text): country for text in (code, alpha2, name, *others, *further) if text}
    return found


def all_countries() -> list[Country]:
    return sorted(set(_by_key().values()), key=lambda country: folded(country.name))


@lru_cache(maxsize=4096)
def find_country(text: str) -> Country | None:
    """By its ISO alpha-2 or alpha-3 code, or by a name."""
    return _by_key().get(_key(text)) if text else None


def require_country(text: str) -> Country:
    if country := find_country(text):
        return country
    from difflib import get_close_matches  # noqa: PLC0415  (only for this message)

    close = get_close_matches(_key(text), [key for key in _by_key() if len(key) > 3], 1, 0.7)
    hint = f" Did you mean {_by_key()[close[0]].name}?" if close else ""
    raise InputError(
        f"“{text[:40]}” isn't a country that the UN has figures for. Give its name in English, "
        f"or an ISO code such as KE or KEN.{hint}"
    )


@cache
def _lines_by_country(name: str) -> dict[str, list[str]]:
    found: dict[str, list[str]] = {}
    for line in _rows(name):
        found.setdefault(line[:3], []).append(line[4:])
    return found


@cache
def _table(name: str, code: str) -> Floats:
    return np.array([line.split(",") for line in _lines_by_country(name)[code]], float)


@lru_cache(maxsize=8192)
def national_figures(code: str, year: float) -> NationalFigures:
    """For a count in the middle of ``year``. Beyond the UN's years, those of the nearest."""
    table = _table("ages.csv", code)
    years, births, people = table[:, 0], table[:, 1:8], table[:, 8:]

    def at(time: float, values: Floats) -> Floats:
        return np.array([np.interp(time, years, column) for column in values.T])

    shares = sum(at(year - age, births) for age in (0.5, 1.5, 2.5, 3.5, 4.5)) / 5e4
    shares = np.maximum(shares, _SMALLEST_SHARE)
    by_period = np.log(_table("under_five_mortality.csv", code)[0] / 1000)
    middles = FIRST_YEAR + 2.5 + 5 * np.arange(len(by_period))
    q5 = np.exp(np.interp(year - 2, middles, by_period))
    *by_age, thousands = at(year, people)
    is_known = sum(by_age) > 990
    age_shares = np.array(by_age) / sum(by_age) if is_known else np.full(len(by_age), np.nan)
    return NationalFigures(shares / shares.sum(), float(q5), age_shares, 1000 * float(thousands))
