"""A map of one region's groups, to look them over before they are used."""

from tfrdesk.analyses.mortality.inputs.grouping import Grouping
from tfrdesk.core.places.boundaries import Boundaries
from tfrdesk.core.places.layout import layout_of
from tfrdesk.results.figures.figure import SERIES, Figure, Marks

_TOO_SMALL, _ALONE = ("#f4c7c3", "Too small"), ("#f1f0e8", "Large enough alone")


def map_of_groups(grouping: Grouping, region: str, boundaries: Boundaries | None) -> Figure:
    """Each outline is owned by its area's place. With no outlines, the figure has no marks."""
    places = grouping.regions[region]
    areas = tuple(grouping.area(place)._replace(region="") for place in places)
    if not (layout := layout_of(areas, boundaries)):
        return Figure("Groups", "")
    colours = _colours(grouping, places)
    drawn, details = [], {}
    for place, outline in zip(places, layout.outlines, strict=True):
        group, people = grouping.groups[place], grouping.smallest_as_grouped(place)
        key = (colours[group], "") if group else _ALONE
        key = _TOO_SMALL if grouping.falls_short(place) else key
        if outline is not None:
            drawn.append(Marks("area", outline[:, 0], outline[:, 1], *key, [place]))
        whose = f"{grouping.area(place).label}{f', in {group}' * bool(group)}"
        details[place] = f"{whose}\nAt least {people:,.0f} people"
    caption = "The areas of a group share a colour."
    return Figure("Groups", caption, marks=tuple(drawn), details=details, is_map=True)


def _colours(grouping: Grouping, places: list[int]) -> dict[str, str]:
    """As far as the palette allows, neighbouring groups differ."""
    colours: dict[str, str] = {}
    for place in places:
        if (group := grouping.groups[place]) and group not in colours:
            around = (
                it for member in grouping.members(place) for it in grouping.neighbours[member]
            )
            taken = [colours.get(grouping.groups[other]) for other in around]
            used = list(colours.values())
            colours[group] = min(SERIES, key=lambda it: (taken.count(it), used.count(it)))
    return colours
