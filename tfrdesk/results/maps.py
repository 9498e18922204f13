"""Maps of a run's main figure: by its level, and against that of the whole."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from tfrdesk.core.arrays import Floats
from tfrdesk.core.identities import name_some
from tfrdesk.core.places.layout import layout_of
from tfrdesk.core.places.matching import Area, area_label
from tfrdesk.results.figures.figure import Figure, Marks, marks
from tfrdesk.results.headline import Headline
from tfrdesk.results.outputs import Drawing, Focus, Options

MAP, COMPARISON_MAP = "Map", "Map against the whole"
Members: TypeAlias = Sequence[Sequence[tuple[str, str]]]
"""The code and name of each population's areas, where some are groups."""

_LEVELS = ("#eef3cf", "#b5dcb4", "#6bbfc4", "#3b8fc2", "#2f56a6")
_SIDES = {
    1: ("#3b8fc2", "Clearly above"),
    0: ("#f1f0e8", "Can't be told apart"),
    -1: ("#f0bd55", "Clearly below"),
}
_NO_FIGURE = "#c9ccd1", "No estimate"
_MOST_NAMED = 8
_NO_MAP = (
    "These areas aren't on a built-in map: US counties, US states or countries, by their codes "
    "and names. Choose a shapefile, GeoPackage, GeoJSON or TopoJSON file of their boundaries."
)


class _Shading(NamedTuple):
    keys: Sequence[tuple[str, str]]
    """Each class's colour and label."""
    classes: Mapping[int, int]
    """Each population's place among the keys."""
    caption: str


def map_drawings(
    headline: Callable[..., Headline],
    members: Callable[[Any], Members] = lambda run: (),
    choices: Callable[[Any], Mapping[str, str]] = lambda run: {},
) -> dict[str, Drawing]:
    """An analysis's two maps. ``headline`` takes a run, and then one of any ``choices``."""

    def drawing(against_whole: bool) -> Drawing:
        def make(run: Any, options: Options, focus: Focus) -> Figure:
            main = headline(run, focus.choice) if focus.choice and choices(run) else headline(run)
            return map_of(main, options, focus, members(run), against_whole)

        return Drawing(make, choices=choices)

    return {MAP: drawing(False), COMPARISON_MAP: drawing(True)}


def map_of(
    headline: Headline,
    options: Options,
    focus: Focus,
    members: Members = (),
    against_whole: bool = False,
) -> Figure:
    """Of the selected population's year."""
    populations = headline.populations
    year = populations.years[focus.population]
    of_year = [place for place, each in enumerate(populations.years) if each == year]
    shown = [place for place in of_year if place not in populations.sums] or of_year
    quantity = headline.quantity[:1].upper() + headline.quantity[1:]
    whole = headline.whole if against_whole else None
    subject = f"{quantity} against {whole.name}" if whole else f"{quantity} ({headline.unit})"
    title = f"{subject}, {year}".removesuffix(", ")
    if against_whole and not (whole and shown[1:] and np.isfinite(whole.values[shown[0]])):
        return Figure(COMPARISON_MAP, "This run has no whole to compare its areas with.")

    members = members or [[area] for area in zip(populations.ids, populations.names, strict=True)]
    owners = [place for place in shown for _ in members[place]]
    areas = tuple(Area(*area) for place in shown for area in members[place])
    if not (layout := layout_of(areas, options.boundaries)):
        own = options.boundaries
        advice = f"No code or name in {own.source} matches one population." if own else _NO_MAP
        return Figure(title, advice)
    placed = [(it, at) for it, at in zip(owners, layout.outlines, strict=True) if at is not None]
    known = sorted({place for place, _ in placed if np.isfinite(headline.estimates[place])})
    shading = (_by_side if whole else _by_level)(headline, known)

    def shaded(place: int, outline: Floats) -> Marks:
        key = shading.keys[shading.classes[place]] if place in shading.classes else _NO_FIGURE
        return Marks("area", outline[:, 0], outline[:, 1], *key, [place])

    # The smallest go on top. Marks without places put the legend in order.
    placed.sort(key=lambda pair: -np.ptp(pair[1][np.isfinite(pair[1][:, 0])], axis=0).prod())
    drawn = [
        *(marks("area", [], [], *key) for key in shading.keys),
        *(Marks("area", each[:, 0], each[:, 1], *_NO_FIGURE) for each in layout.others),
        *(shaded(*pair) for pair in placed),
    ]
    if layout.borders:
        x, y = np.concatenate(layout.borders).T
        drawn.append(marks("border", x, y, "#4a525c"))
    unmatched = tuple(
        area_label(area.code, area.name) or populations.labels[owner]
        for area, owner, outline in zip(areas, owners, layout.outlines, strict=True)
        if outline is None
    )
    sums = [populations.labels[place] for place in of_year if place in populations.sums]
    sentences = [
        shading.caption,
        f"No match on the map: {name_some(unmatched, _MOST_NAMED)}." if unmatched else "",
        f"Left off, as the sum of others: {name_some(sums)}." if len(shown) < len(of_year) else "",
        layout.note,
        f"Boundaries: {layout.source}.",
    ]
    return Figure(
        title,
        " ".join(filter(None, sentences)),
        marks=tuple(drawn),
        details={it: f"{populations.labels[it]}\n{_described(headline, it)}" for it, _ in placed},
        is_map=True,
        flags=headline.flags,
        left_out=unmatched,
    )


def _described(headline: Headline, place: int) -> str:
    return headline.described(place) if np.isfinite(headline.estimates[place]) else _NO_FIGURE[1]


def _by_level(headline: Headline, places: list[int]) -> _Shading:
    """Classes go by the figures as they are printed, so that the legend is true to the letter."""
    values = np.array([round(it, headline.decimals) for it in headline.estimates[places].tolist()])
    if not places:
        return _Shading((), {}, "")
    shares = np.arange(len(_LEVELS)) / len(_LEVELS)
    starts = np.unique(np.quantile(values, shares, method="higher"))
    classes = np.searchsorted(starts, values, side="right") - 1
    colours = np.linspace(0, len(_LEVELS) - 1, len(starts)).round().astype(int)
    keys = []
    for number, colour in enumerate(colours):
        own = values[classes == number]
        ends = dict.fromkeys(map(headline.text, (own.min(), own.max())))
        keys.append((_LEVELS[colour], " to ".join(ends)))
    from_highest = dict(zip(places, (len(keys) - 1 - classes).tolist(), strict=True))
    return _Shading(keys[::-1], from_highest, "Each colour has about as many areas.")


def _by_side(headline: Headline, places: list[int]) -> _Shading:
    assert headline.whole
    sides = headline.versus_whole[places].tolist()
    keys = [(colour, f"{text} ({sides.count(side):,})") for side, (colour, text) in _SIDES.items()]
    level = f" ({headline.text(headline.whole.values[places[0]])})" if places else ""
    caption = f"“Clearly” means that the 95% interval leaves out {headline.whole.name}{level}."
    return _Shading(keys, {at: 1 - side for at, side in zip(places, sides, strict=True)}, caption)
