"""Spreads people and deaths of unknown age over the known ages of their area, year and sex.

The notes give shares alone, since they are exported even where small counts must not be.
"""

import numpy as np

from tfrdesk.core.arrays import Floats


def spread_population(people: Floats, notes: list[str]) -> Floats:
    """``people`` is by area, year, sex and age, with the unknown age last."""
    known, unknown = people[..., :-1], people[..., -1:]
    if unknown.any():
        notes.append(
            f"People of unknown age, {_percent(unknown.sum() / people.sum())} of all, were spread "
            "in proportion over the known ages."
        )
    return known + unknown * _shares(known, known.sum(axis=(0, 1)))


def spread_deaths(limits: Floats, people: Floats, notes: list[str]) -> Floats:
    """``limits`` are the fewest and the most deaths, each laid out as the population above."""
    known, (unknown, most_unknown) = limits[..., :-1], limits[..., -1:]
    if (is_hidden := most_unknown > unknown).any():
        notes.append(
            f"Deaths of unknown age are suppressed in {_percent(is_hidden.mean())} of the "
            "combinations of area, year and sex. Those are left out."
        )
        unknown = np.where(is_hidden, 0, unknown)
    if not unknown.any():
        return known
    likely = known.mean(axis=0)
    notes.append(
        f"Deaths of unknown age occur in {_percent((unknown > 0).mean())} of the combinations of "
        f"area, year and sex, and are {_percent(unknown.sum() / (unknown.sum() + likely.sum()))} "
        "of all deaths. They were spread in proportion over the known ages."
    )
    # Where no death has a known age, the region's deaths give the pattern.
    pattern = (likely.sum(axis=(0, 1)) + 1e-9) * (people > 0)
    return np.asarray(known + unknown * _shares(likely, pattern))


def _shares(counts: Floats, otherwise: Floats) -> Floats:
    for fallback in (otherwise, 1.0):
        counts = np.where(counts.any(axis=-1, keepdims=True), counts, fallback)
    return np.asarray(counts / counts.sum(axis=-1, keepdims=True))


def _percent(share: float) -> str:
    return "under 0.1%" if share < 0.001 else f"{share:.1%}"
