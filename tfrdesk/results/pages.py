"""What a report and the areas' profiles say, as blocks that HTML and PDF both lay out."""

from itertools import chain, islice
from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from tfrdesk.core.progress import Progress, Report, ignore
from tfrdesk.results import records, summary
from tfrdesk.results.figures.figure import Figure, bars, marks
from tfrdesk.results.figures.svg import figure_as_svg
from tfrdesk.results.headline import Headline
from tfrdesk.results.outputs import Exhibit, Focus
from tfrdesk.results.table import Table

MOST_ROWS = 5000
_MOST_IN_PROFILE = 2
_MOST_PEERS = 200


class Text(NamedTuple):
    kind: Literal["title", "heading", "alarm", "flag", "lead", "plain", "muted"]
    """A title starts a new page."""
    text: str


class Picture(NamedTuple):
    svg: str
    title: str
    caption: str


Block: TypeAlias = Text | Picture | Table


class Pages(NamedTuple):
    title: str
    blocks: list[Block]
    fits_a_page: bool = False
    """Whether all that follows each title must stay on its page."""


def report_of(exhibit: Exhibit, report: Report = ignore, with_details: bool = True) -> Pages:
    """The details are the tables of results, which are too wide and long for paper."""
    run, outputs, opening = exhibit.run, exhibit.outputs, records.opening_of(exhibit)
    unwanted = outputs.left_out_of_report(run)
    blocks: list[Block] = [
        *_top(opening, opening.title),
        Text("lead", " ".join(opening.sentences)),
        *(Text("muted", caution) for caution in opening.cautions),
        *_section(opening.table),
        Text("heading", "Figures"),
    ]
    for number, (name, drawing) in enumerate(outputs.figures.items()):
        report(Progress("Drawing the figures", number / len(outputs.figures)))
        if name not in unwanted:
            blocks += _pictures(exhibit.figure(drawing, Focus()))
    blocks += [Text("heading", "Methods"), Text("plain", outputs.methods_paragraph(run))]
    blocks += _section(records.verdict_table(exhibit))
    for number, (name, build) in enumerate(outputs.tables.items() if with_details else ()):
        report(Progress("Writing the tables", number / len(outputs.tables)))
        if name not in unwanted and not (table := exhibit.table(build)).is_note:
            blocks += _section(table)
    blocks += _section(records.priors_and_settings(run, outputs))
    return Pages(opening.title, blocks + _section(records.method(outputs)))


def profiles_of(exhibit: Exhibit, report: Report = ignore) -> Pages:
    """A page for each area, about its latest year."""
    headline, opening = exhibit.headline, records.opening_of(exhibit)
    populations, limits = headline.populations, exhibit.outputs.limits(exhibit.run)
    by_time = np.argsort(np.nan_to_num(populations.times), kind="stable").tolist()
    latest = {summary.area_name(headline, place): place for place in by_time}
    peers = {populations.years[year[0]]: year for year in summary.years_of(headline)}
    drawings = [each for each in exhibit.outputs.figures.values() if each.in_profile]
    blocks: list[Block] = []
    for number, (name, place) in enumerate(latest.items()):
        report(Progress("Drawing the profiles", number / len(latest)))
        others = [] if place in populations.sums else peers.get(populations.years[place], [])
        sentences = summary.of_one(headline, place), _standing(headline, place, others)
        blocks += [*_top(opening, name), Text("lead", " ".join(sentences).strip())]
        blocks += (Text("flag", f"Flagged: {it}") for it in headline.flags.get(place, ()))
        own = (exhibit.figure(each, Focus(place, ("", place))) for each in drawings)
        blocks += _pictures(_among_peers(headline, place, others))
        blocks += islice(chain.from_iterable(map(_pictures, own)), _MOST_IN_PROFILE)
        blocks.append(Text("muted", f"{opening.title}. {limits}".strip()))
    return Pages(opening.title, blocks, fits_a_page=True)


def _top(opening: records.Opening, title: str) -> list[Text]:
    alarms = (Text("alarm", alarm) for alarm in opening.alarms)
    return [Text("title", title), *alarms, Text("muted", opening.byline)]


def _section(table: Table) -> list[Block]:
    cut = f" These are the first {MOST_ROWS:,} rows; the workbook has all." * (
        len(table) > MOST_ROWS
    )
    return [Text("heading", table.title), Text("muted", table.description + cut), table]


def _pictures(figure: Figure) -> list[Picture]:
    return [Picture(figure_as_svg(figure), figure.title, figure.caption)] if figure.marks else []


def _standing(headline: Headline, place: int, peers: list[int]) -> str:
    if len(peers) < 2 or place not in peers:
        return ""
    rank = (headline.estimates[peers] > headline.estimates[place]).sum() + 1
    standing = f"By its estimate it ranks {rank:,} of {len(peers):,} areas, 1 being the highest."
    if not (whole := headline.whole) or np.isnan(whole.values[place]):
        return standing
    side = ("not clearly different from", "clearly above", "clearly below")[whole.sides[place]]
    return f"That is {side} the {headline.text(whole.values[place])} of {whole.name}. {standing}"


def _among_peers(headline: Headline, place: int, peers: list[int]) -> Figure:
    title = "Among the other areas"
    if len(peers) < 2 or place not in peers:
        return Figure(title, "")
    ordered = np.sort(headline.estimates[peers])[::-1]
    ranks = np.arange(1, len(peers) + 1)[:: len(peers) // _MOST_PEERS + 1]
    low, middle, high = headline.points[:, place]
    rank = [(ordered > middle).sum() + 1]
    drawn = [marks("points", ranks, ordered[ranks - 1], "pale", "Other areas")]
    if np.isfinite(low + high):
        drawn.append(bars(rank, low, rank, high, "contrast", f"{headline.width}% interval"))
    drawn.append(marks("points", rank, [middle], "contrast", "This area"))
    caption = "Areas whose intervals overlap much can't be told apart."
    y_title = f"{headline.quantity.capitalize()} ({headline.unit})"
    return Figure(title, caption, "Rank (1 is highest)", y_title, tuple(drawn))
