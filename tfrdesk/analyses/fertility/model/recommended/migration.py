"""The error that migration and miscounts make, judged by how unlike the nation's the ages are.

The figures are fitted to registered fertility by tests/validation/registers.py.
"""

from dataclasses import dataclass
from enum import Enum
from typing import NamedTuple

import numpy as np

from tfrdesk.analyses.fertility.model.populations import Populations
from tfrdesk.analyses.fertility.model.recommended.nations import Nations
from tfrdesk.core.arrays import Floats
from tfrdesk.demography.countries import Country

CORE_WEIGHTS = np.array([-1 / 3, 0, 1 / 2, 1 / 2, 0, -1 / 3, -1 / 3])
"""Women of 25-34, against those whom they leave behind in the suburbs: 15-19 and 40-49."""
_TYPICAL_UNLIKENESS = 0.06
_FURTHEST_FITTED = 0.6
_US_MOBILITY = 1.5
"""The same ages tell of more moves in the US than in Europe."""
DOUBT_OF_SHIFT = 0.5
"""A shift is right on average, and so often wrong for one city that this share is its SD."""
_LEAST_VARIANCE_BETWEEN_AREAS = 0.1**2
WEAK_CENSUS_SD = 0.08
"""A judgement, not a fit: the countries whose registers could test it all count well."""
_UNDATED_SD = 0.03


class Counting(Enum):
    """What is known of how well a country's children are counted."""

    REGISTER = "calibrated on European countries that count from a population register"
    EUROPE = "calibrated on Europe's regions"
    US = "calibrated on US counties"
    SOUND = "set between Europe's and that of the US"
    WEAK = "widened, since a census may miss many children"


_COUNTRIES = {
    Counting.REGISTER: "AUT BEL DNK FIN FRO ISL NLD NOR SVN SWE",
    Counting.EUROPE: "BGR BLR CHE CYP CZE DEU ESP EST FRA GBR GRC HRV HUN IRL ITA LIE LTU LUX LVA "
    "MKD MLT MNE POL PRT ROU RUS SRB SVK TUR",
    Counting.US: "USA PRI",
    Counting.SOUND: "AND AUS CAN CHL CUB GGY GIB GRL HKG IMN ISR JEY JPN KOR MAC MCO MUS NZL SGP "
    "SMR TWN UKR URY",
}
_COUNTING = {code: kind for kind, codes in _COUNTRIES.items() for code in codes.split()}


def counting_in(country: Country | None) -> Counting:
    return _COUNTING.get(country.code if country else "", Counting.WEAK)


def factor_powers(nations: Nations) -> Floats:
    """Of ``Calibration.factors``, as (population, factor). Untested ones go half way to the US."""
    known = {Counting.EUROPE: (0, 0), Counting.REGISTER: (1, 0), Counting.US: (0, 1)}
    return np.array([known.get(counting_in(each), (0, 0.5)) for each in nations.countries], float)


class Ages(NamedTuple):
    """Each population's women against its nation's people, as (age group, population)."""

    gaps: Floats
    """The log of its share less that of the nation's, centred."""
    noise: Floats
    """The variance that chance and a survey's errors give those."""
    has_nation: Floats
    """1, or 0 where the gaps are only from a steady slope through its own ages."""

    @property
    def _reliability(self) -> Floats:
        excess = (self.gaps**2 - 1.5 * self.noise).mean(axis=0)
        between = np.maximum(excess, _LEAST_VARIANCE_BETWEEN_AREAS)
        return np.asarray(between / (between + self.noise))

    @property
    def unlikeness(self) -> Floats:
        """The root mean square to be expected of the gaps, were there no noise."""
        reliability = self._reliability
        squares = (reliability * self.gaps) ** 2 + reliability * self.noise
        return np.asarray(np.sqrt(squares.mean(axis=0)))

    @property
    def signs_of_moves(self) -> Floats:
        """How like a city's core it is, and how unusually unlike the nation: (2, population)."""
        gaps = self._reliability * self.gaps
        beyond = np.maximum(np.sqrt((gaps**2).mean(axis=0)) - _TYPICAL_UNLIKENESS, 0)
        signs = np.array([CORE_WEIGHTS @ gaps, beyond]) * self.has_nation
        return np.asarray(signs.clip(-_FURTHEST_FITTED, _FURTHEST_FITTED))


def without_slope(gaps: Floats) -> Floats:
    """A steady slope tells of past fertility, and not of migration."""
    steps = np.arange(len(gaps)) - (len(gaps) - 1) / 2
    return np.asarray(gaps - np.outer(steps, steps @ gaps) / (steps @ steps))


def ages_of(populations: Populations, nations: Nations) -> Ages:
    has_nation = np.isfinite(nations.age_shares[0]) & nations.is_dated
    shares = np.where(has_nation, nations.age_shares, 1 / len(nations.age_shares))
    expected = shares * populations.women + 0.5
    gaps = np.log((populations.women_by_age + 0.5) / expected)
    gaps -= gaps.mean(axis=0)
    size = np.sqrt(expected * (populations.women_by_age + 0.5))
    noise = 1 / size + (populations.standard_errors[1:] / size) ** 2
    return Ages(np.where(has_nation, gaps, without_slope(gaps)), noise, 1.0 * has_nation)


def signs_of_error(ages: Ages, nations: Nations) -> Floats:
    """None where censuses are weak, since no register has tested a shift there."""
    is_tested = [counting_in(each) is not Counting.WEAK for each in nations.countries]
    mobility = _US_MOBILITY ** factor_powers(nations)[:, 1]
    return np.asarray(ages.signs_of_moves * mobility * is_tested)


@dataclass(frozen=True)
class Calibration:
    """Of the log of the children counted, over those whom the registered TFR would give."""

    slopes: tuple[float, float]
    """Of its centre on ``signs_of_error``."""
    least_sd: float
    sd_per_unlikeness: float
    factors: tuple[float, float]
    """How many times Europe's the SD is with a population register, and in the US."""

    def shifts(self, ages: Ages, nations: Nations) -> Floats:
        return np.asarray(np.array(self.slopes) @ signs_of_error(ages, nations))

    def local_sds(self, ages: Ages, nations: Nations) -> Floats:
        """Of what sets one area apart from another."""
        unlikeness = np.where(nations.is_whole, 0, ages.unlikeness)
        factor = np.exp(factor_powers(nations) @ np.log(self.factors))
        sd = (self.least_sd + self.sd_per_unlikeness * unlikeness) * factor
        sd = np.hypot(sd, DOUBT_OF_SHIFT * self.shifts(ages, nations))
        return np.asarray(np.hypot(sd, np.where(nations.is_dated, 0, _UNDATED_SD)))


FITTED = Calibration((-0.114, -0.186), 0.0192, 0.0625, (0.64, 1.91))


def census_sds(nations: Nations) -> Floats:
    """Of the share of children that a whole census may have missed."""
    return np.array(
        [WEAK_CENSUS_SD * (counting_in(it) is Counting.WEAK) for it in nations.countries]
    )
