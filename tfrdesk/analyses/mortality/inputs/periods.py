"""Pools years into rolling periods, as health departments do for small areas."""

import re
from dataclasses import replace

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from tfrdesk.analyses.mortality.model.observations import Observations
from tfrdesk.core.errors import require
from tfrdesk.core.flags import merged_flags
from tfrdesk.core.identities import Identities


def pooled(seen: Observations, length: int) -> Observations:
    """Each run of ``length`` years, such as 2001-2003 and 2002-2004, with its counts added up."""
    if length == 1:
        return seen
    count = len(seen.years)
    require(length <= count, f"There are too few years of deaths to pool {length}: only {count}.")
    ends = [re.findall(r"\d+", year) for year in seen.years]
    years = tuple(f"{a[0]}-{b[-1]}" for a, b in zip(ends, ends[length - 1 :], strict=False))
    firsts = np.arange(len(seen.populations)).reshape(-1, count)[:, : len(years)].ravel().tolist()
    who = seen.populations
    rows = [(who.ids[first], who.names[first], years[first % count]) for first in firsts]
    flags = (
        {place: seen.flags.get(first + step, ()) for place, first in enumerate(firsts)}
        for step in range(length)
    )
    exposure, deaths, most = (
        sliding_window_view(each, length, axis=1).sum(axis=-1)
        for each in (seen.exposure, seen.deaths, seen.most_deaths)
    )
    return replace(
        seen,
        populations=Identities.of(rows, [who.rows[first] for first in firsts]),
        years=years,
        exposure=exposure,
        deaths=deaths,
        most_deaths=most,
        flags=merged_flags(*flags),
    )
