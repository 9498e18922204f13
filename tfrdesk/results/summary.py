"""The answer first: a few plain sentences written from the numbers, and a short table."""

from collections import defaultdict

import numpy as np

from tfrdesk.core.identities import middle_of, name_some
from tfrdesk.results.columns import flags_column, identity_columns, subjects_of
from tfrdesk.results.headline import Headline
from tfrdesk.results.table import Column, Table
from tfrdesk.running.run import AnyRun

TITLE = "Summary"
_SIDES = {1: "Above", 0: "", -1: "Below"}


def sentences_of(headline: Headline) -> list[str]:
    """Of the latest year, if there are several."""
    years = years_of(headline)
    if not years:
        findings = [f"There is no estimate of {headline.quantity}."]
    elif len(latest := years[-1]) == 1:
        findings = [of_one(headline, latest[0])]
    else:
        findings = [_level(headline, latest), _range(headline, latest), _sides(headline, latest)]
    if len(years) > 1:
        findings.insert(1, _change(headline, years[0], years[-1]))
    return list(filter(None, [*findings, _flagged(headline), *headline.notes]))


def years_of(headline: Headline) -> list[list[int]]:
    """From first to last, the places of each year's areas that can be compared with each other."""
    populations, by_year = headline.populations, defaultdict[str, list[int]](list)
    known = np.flatnonzero(np.isfinite(headline.estimates)).tolist()
    for place in [each for each in known if each not in populations.sums] or known:
        by_year[populations.years[place]].append(place)
    return [by_year[year] for year in sorted(by_year, key=lambda it: np.nan_to_num(middle_of(it)))]


def of_one(headline: Headline, place: int) -> str:
    where = f"{headline.quantity} in {area_name(headline, place)}"
    if np.isnan(headline.estimates[place]):
        return f"There is no estimate of {where}."
    estimate, _, interval = headline.described(place).partition(" ")
    return _dated(headline, place, f"{where} is {estimate} {headline.unit} {interval}".strip())


def area_name(headline: Headline, place: int) -> str:
    populations = headline.populations
    if len(set(populations.years)) == 1:
        return populations.labels[place]
    return populations.labels[place].replace(f" {populations.years[place]}", "", 1)


def short_table(run: AnyRun, headline: Headline) -> Table:
    (low, estimates, high), decimals = headline.points, headline.decimals
    sides = [_SIDES[side] for side in headline.versus_whole.tolist()]
    for place in headline.populations.sums:
        sides[place] = "Sum of others"
    title, interval = headline.quantity.capitalize(), f"{headline.width}% interval"
    columns = (
        *identity_columns(run),
        Column("estimate", title, estimates, decimals, f"In {headline.unit}.", prominent=True),
        Column("lower", f"Low ({headline.width}%)", low, decimals, f"The start of its {interval}."),
        Column("upper", f"High ({headline.width}%)", high, decimals, f"The end of its {interval}."),
        Column("side", "Against the whole", sides, help="Where the 95% interval leaves it out."),
        flags_column(headline.flags, len(sides)),
    )
    about = f", with its {interval}" * bool(np.isfinite(low).any())
    subjects = subjects_of(run, [next(iter(run.spec.parameters), "")])
    return Table(TITLE, f"{title}, in {headline.unit}{about}.", columns, subjects)


def _dated(headline: Headline, place: int, clause: str) -> str:
    year = headline.populations.years[place]
    return f"In {year}, {clause}." if year else f"{clause[0].upper()}{clause[1:]}."


def _typical(headline: Headline, places: list[int]) -> str:
    whole = headline.whole.values[places[0]] if headline.whole else np.nan
    return headline.text(
        float(whole if np.isfinite(whole) else np.median(headline.estimates[places]))
    )


def _level(headline: Headline, places: list[int]) -> str:
    whole = headline.whole
    where = whole.name if whole and np.isfinite(whole.values[places[0]]) else "the median area"
    level = f"{_typical(headline, places)} {headline.unit}"
    return _dated(headline, places[0], f"{headline.quantity} is {level} in {where}")


def _change(headline: Headline, first: list[int], last: list[int]) -> str:
    """Only for the same areas, or it would tell of the areas and not of the time between."""
    names = [{area_name(headline, place) for place in year} for year in (first, last)]
    year = headline.populations.years[first[0]]
    if not year or names[0] != names[1]:
        return ""
    level = _typical(headline, first) if first[1:] else headline.text(headline.estimates[first[0]])
    return f"In {year} it was {level}."


def _range(headline: Headline, places: list[int]) -> str:
    def described(place: int) -> str:
        name = area_name(headline, place) + " (flagged)" * (place in headline.flags)
        return f"{headline.text(headline.estimates[place])} in {name}"

    ends = (pick(places, key=headline.estimates.__getitem__) for pick in (min, max))
    return f"The {len(places):,} areas range from {' to '.join(map(described, ends))}."


def _sides(headline: Headline, places: list[int]) -> str:
    if headline.whole is None:
        return ""
    above, below = ((headline.versus_whole[places] == side).sum() for side in (1, -1))
    if not above + below:
        return "None clearly differs from the whole, by its 95% interval."
    higher, lower = (f"{count:,}" if count else "none" for count in (above, below))
    counted = f"{higher} {'are' if above > 1 else 'is'} clearly above the whole"
    return f"By their 95% intervals, {counted} and {lower} clearly below."


def _flagged(headline: Headline) -> str:
    labels = [headline.populations.labels[place] for place in headline.flags]
    if not labels:
        return "Nothing is flagged."
    count = "One row is" if len(labels) == 1 else f"{len(labels):,} rows are"
    return f"{count} flagged, with the reason under Flags: {name_some(labels, 5)}."
