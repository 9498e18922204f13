"""What a user of the recommended model should know: of the whole run, and of particular rows."""

from collections.abc import Iterator
from itertools import compress

import numpy as np
from numpy.typing import ArrayLike

from tfrdesk.analyses.fertility.model.populations import Populations
from tfrdesk.analyses.fertility.model.priors import Priors
from tfrdesk.analyses.fertility.model.recommended import migration
from tfrdesk.analyses.fertility.model.recommended.migration import Counting, counting_in
from tfrdesk.analyses.fertility.model.recommended.nations import (
    FROM_CODES,
    YEAR_IF_UNDATED,
    Nations,
    evident_countries,
)
from tfrdesk.core.arrays import Floats
from tfrdesk.core.flags import Flags, flags_where, merged_flags
from tfrdesk.core.identities import name_some
from tfrdesk.demography.countries import FIRST_YEAR, LAST_YEAR

_STUDENT_WEIGHTS = np.array([0, 1, 0, -1 / 2, -1 / 2, 0, 0])
_STUDENTS, _CITY_CORE, _UNLIKE = 0.4, 0.25, 0.3
"""In logs. Among large US counties they pick out the best-known university towns and cities."""
_STANDARD_DEVIATIONS = 2


def cautions(populations: Populations, priors: Priors, nations: Nations) -> Iterator[str]:
    def those(which: ArrayLike) -> str:
        return name_some(list(compress(populations.labels, np.asarray(which))))

    if not nations.is_known.all():
        yield (
            f"No country is known for {those(~nations.is_known)}, so the age pattern may be any "
            f"country's, and the intervals are wider. {_how_to_give_country(populations, nations)}"
        )
    if (is_undated := nations.is_known & ~nations.is_dated).any():
        yield (
            f"No year from {FIRST_YEAR} to {LAST_YEAR} is given for {those(is_undated)}, so the "
            f"national figures of the nearest year, or else of {YEAR_IF_UNDATED}, stand in, and "
            "the intervals are wider."
        )
    if not priors.model.has_own_error:
        return
    present = sorted(filter(None, set(nations.countries)))
    in_parts = set(compress(nations.countries, ~nations.is_whole))
    weak = [it.name for it in present if counting_in(it) is Counting.WEAK]
    sound = [it.name for it in present if counting_in(it) is Counting.SOUND and it in in_parts]
    if weak and not (priors.count_error.sd or priors.refinements.total_tfr):
        yield (
            f"The error was calibrated where nearly all children are counted. In {name_some(weak)} "
            "a census may miss many or misreport their ages, so the intervals are widened by an SD "
            f"of {migration.WEAK_CENSUS_SD:.0%}, and TFR is likelier too low than too high. If you "
            "know the undercount, or the TFR of all the areas together, give it."
        )
    if sound:
        yield (
            f"The error wasn't calibrated on areas of {name_some(sound)}, so it is set between "
            "Europe's and that of the US."
        )


def _how_to_give_country(populations: Populations, nations: Nations) -> str:
    typed = sorted(set(compress(populations.countries, ~nations.is_known)) - {""})
    if typed:
        return f"Not recognised: {name_some([f'“{it[:40]}”' for it in typed])}. Use an ISO code."
    evident = evident_countries(populations.ids, populations.names)
    if found := sorted(filter(None, set(compress(evident, ~nations.is_known)))):
        flag = found[0].code if len(found) == 1 else FROM_CODES
        return (
            f"The codes suggest {name_some([it.name for it in found])}: confirm that under Model, "
            f"or with --country {flag}."
        )
    return "Choose it under Model, or with --country."


def flags(populations: Populations, nations: Nations, shifts: Floats) -> Flags:
    """Of areas whose women's ages show so much migration that the counts mislead."""
    ages = migration.ages_of(populations, nations)

    def exceeds(weights: Floats, limit: float) -> Floats:
        # Either alone could be a young population's steady slope, or an old one's.
        least = np.minimum(weights @ ages.gaps, 2 * weights @ migration.without_slope(ages.gaps))
        chance = _STANDARD_DEVIATIONS * np.sqrt(weights**2 @ ages.noise)
        return np.asarray((least - chance > limit) & ~nations.is_whole)

    def allowed_for(place: int) -> str:
        change = np.expm1(-shifts[place])
        moved = f"was {'raised' if change > 0 else 'lowered'} by {abs(change):.0%} for this, but "
        return f"The estimate {moved * bool(abs(change) >= 0.005)}may be far out."

    has_students = exceeds(_STUDENT_WEIGHTS, _STUDENTS)
    is_core = exceeds(migration.CORE_WEIGHTS, _CITY_CORE) * ages.has_nation > has_students
    squares = (migration.without_slope(ages.gaps) ** 2 - 3 * ages.noise).mean(axis=0)
    is_unlike = (squares > _UNLIKE**2) > np.logical_or(has_students, is_core)
    reasons = {
        "Unusually many women are 20-24, as in a student town or by a barracks.": has_students,
        "Far more women are 25-34 than in the nation, as in a city's core or by a base, which "
        "mothers leave with their children.": is_core,
        "The women's ages are very unusual, so many must have moved in or out.": is_unlike,
    }
    return merged_flags(
        *(
            flags_where(which, lambda place, reason=reason: f"{reason} {allowed_for(place)}")  # type: ignore[misc]
            for reason, which in reasons.items()
        )
    )
