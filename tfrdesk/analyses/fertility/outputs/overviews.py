"""Figures with a mark for every population. Numbers in brackets are the paper's figures."""

import numpy as np

from tfrdesk.analyses.fertility.model import classical
from tfrdesk.analyses.fertility.model.references import WITH_HIV
from tfrdesk.analyses.fertility.outputs import comparison_tables
from tfrdesk.analyses.fertility.outputs.comparison_tables import OWN_PRIORS, POINTS
from tfrdesk.analyses.fertility.run import summaries
from tfrdesk.analyses.fertility.run.spec import FertilityRun
from tfrdesk.core.arrays import Floats
from tfrdesk.results.figures.figure import Figure, bars, diagonal, marks
from tfrdesk.results.outputs import Focus, Options

TFR_TITLE = "TFR (children per woman)"


class _Estimates:
    def __init__(self, run: FertilityRun) -> None:
        self.populations = populations = run.spec.populations
        self.low, self.median, self.high = summaries.tfr_summary(run, POINTS)[2:]
        self.everyone = np.arange(len(populations))
        self.counts = populations.children, list(populations.women_by_age)

    def details(self, more: str = "", *columns: Floats) -> list[str]:
        rows = zip(self.populations.labels, self.median, self.low, self.high, *columns, strict=True)
        return [
            f"{label}\nTFR {mid:.2f} (80%: {low:.2f} to {high:.2f})\n{more.format(*rest)}".strip()
            for label, mid, low, high, *rest in rows
        ]


def ranked_intervals(run: FertilityRun, options: Options, focus: Focus) -> Figure:
    """(5)"""
    found = _Estimates(run)
    ranked = np.setdiff1d(found.everyone, list(found.populations.sums))
    ranked = ranked if len(ranked) else found.everyone
    itfr = classical.implied_tfr(*found.counts)
    low, median, high = (each[ranked] for each in (found.low, found.median, found.high))
    place = (-median).argsort().argsort() + 1
    return Figure(
        "Ranked intervals",
        "Where iTFR falls outside the interval, the women's ages or child mortality mislead it.",
        "Rank (1 is highest)",
        TFR_TITLE,
        (
            bars(place, low, place, high, "pale", "80% interval"),
            marks("crosses", place, itfr[ranked], "contrast", "Rough estimate (iTFR)"),
            marks("points", place, median, "accent", "Median", ranked),
        ),
        found.details("iTFR {:.2f}", itfr),
    )


def rank_uncertainty(run: FertilityRun, options: Options, focus: Focus) -> Figure:
    found = _Estimates(run)
    best, rank, worst = summaries.rank_summary(run)
    if np.isnan(rank).all():
        return Figure("How sure the ranks are", "Sums of other areas aren't ranked.")
    return Figure(
        "How sure the ranks are",
        f"A typical rank's 80% interval spans {np.nanmedian(worst - best) + 1:,.0f} places.",
        TFR_TITLE,
        "Rank (1 is highest)",
        (
            bars(found.median, best, found.median, worst, "pale", "80% interval"),
            marks("points", found.median, rank, "accent", "Median rank", found.everyone),
        ),
        found.details("Rank {:,.0f} (80%: {:,.0f} to {:,.0f})", rank, best, worst),
    )


def multiplier(run: FertilityRun, options: Options, focus: Focus) -> Figure:
    """(7)"""
    found = _Estimates(run)
    share = 100 * classical.share_aged_25_to_34(found.counts[1])
    ratio = classical.child_woman_ratio(*found.counts)
    factor = found.median / np.where(ratio > 0, ratio, np.nan)
    ends = [min(share.min(), 25), max(share.max(), 32)]
    return Figure(
        "The multiplier and the women's ages",
        "The fewer women are at the peak ages of childbearing, the further iTFR's 7 falls short.",
        "% of women 15-49 who are 25-34",
        "TFR ÷ children per woman",
        (
            marks("dashes", ends, [7, 7], "contrast", "iTFR's 7"),
            marks("points", share, factor, "accent", owners=found.everyone),
        ),
        found.details("Multiplier {:.2f}, with {:.0f}% aged 25-34", factor, share),
    )


def against_register(run: FertilityRun, options: Options, focus: Focus) -> Figure:
    """(8)"""
    found, title = _Estimates(run), "Against the register"
    registered = found.populations.registered_tfr
    if not (registered > 0).any():
        return Figure(title, "Fill in Registered TFR on the Data tab, and run again.")
    table = comparison_tables.accuracy(run, options)
    errors, inside = table["error"].values, table["cover80"].values[0]
    return Figure(
        title,
        f"The median error is {errors[0]:.1f}% (iTFR {errors[1]:.1f}%, xTFR {errors[2]:.1f}%). "
        f"The 80% "
        f"interval holds the registered TFR for {inside:.0f}% of populations.",
        f"Registered {TFR_TITLE}",
        f"Estimated {TFR_TITLE}",
        (
            diagonal([registered, found.median]),
            bars(registered, found.low, registered, found.high, "pale", "80% interval"),
            marks("points", registered, found.median, "accent", "Median", found.everyone),
        ),
        found.details("Registered {:.2f}", registered),
    )


def _chances(run: FertilityRun, focus: Focus, chances: Floats, what: str, mark: float) -> Figure:
    found = _Estimates(run)
    label, chance = found.populations.labels[focus.population], chances[focus.population]
    words = "over 99%" if chance > 0.99 else "under 1%" if chance < 0.01 else f"{chance:.0%}"
    sentence = f"For {label}, the chance that TFR is above {what} is {words}."
    return Figure(
        f"Chance that TFR is above {what}",
        "Select another area to compare it." if what == f"that of {label}" else sentence,
        TFR_TITLE,
        "Chance, %",
        (
            marks("dashes", [mark, mark], [0, 100], "contrast"),
            marks("points", found.median, 100 * chances, "accent", owners=found.everyone),
        ),
        found.details("Chance {:.0%}", chances),
    )


def above_a_value(run: FertilityRun, options: Options, focus: Focus) -> Figure:
    value = options.view.threshold
    return _chances(run, focus, summaries.chance_above(run, value), f"{value:g}", value)


def rivals(run: FertilityRun) -> dict[str, str]:
    """Each population, after the largest."""
    labels, largest = run.spec.populations.labels, int(run.spec.populations.women.argmax())
    return {str(place): labels[place] for place in (largest, *range(len(labels)))}


def above_another_area(run: FertilityRun, options: Options, focus: Focus) -> Figure:
    labels = run.spec.populations.labels
    if len(labels) < 2:
        return Figure("Chance of being above another area", "This run has only one population.")
    rival = int(focus.choice or next(iter(rivals(run))))
    median = float(run.require_result().exact.points([50], rival)[0])
    return _chances(
        run, focus, summaries.chance_above_another(run, rival), f"that of {labels[rival]}", median
    )


def two_runs(run: FertilityRun, options: Options, focus: Focus) -> Figure:
    found, other = _Estimates(run), options.other_run
    own, theirs = comparison_tables.shared_populations(run, other) if other else ([], [])
    if not (other and own):
        return Figure(
            "Two runs", "It takes another finished run with some of the same populations."
        )
    low, median, high = rows = np.full((3, len(found.everyone)), np.nan)
    rows[:, own] = summaries.tfr_summary(other, POINTS)[2:, theirs]
    gap = np.nanmedian(abs(found.median - median))
    widening = np.nanmedian((found.high - found.low) / (high - low))
    return Figure(
        "Two runs",
        f"Medians typically differ by {gap:.3f}, and this run's intervals are {widening:.2f} "
        f"times as wide.",
        f"{TFR_TITLE} in {other.name}",
        f"{TFR_TITLE} in {run.name}",
        (
            diagonal([median, found.median]),
            bars(low, found.median, high, found.median, "pale", "80% intervals"),
            bars(median, found.low, median, found.high, "pale"),
            marks("points", median, found.median, "accent", "Medians", found.everyone),
        ),
        found.details("Other run: {:.2f} ({:.2f} to {:.2f})", median, low, high),
    )


def sensitivity(run: FertilityRun, options: Options, focus: Focus) -> Figure:
    """(9)"""
    found = _Estimates(run)
    others = comparison_tables.points_by_prior(run, options.view.references)
    own, colours = others.pop(OWN_PRIORS), {WITH_HIV: "contrast", "Empirical": "accent"}
    drawn = [diagonal([own, *others.values()])]
    for name, points in others.items():
        ends, colour = (own[[0, 2]].ravel(), points[[0, 2]].ravel()), colours[name]
        drawn.append(marks("crosses", *ends, colour, f"{name}: 10% and 90%"))
        drawn.append(marks("points", own[1], points[1], colour, f"{name}: median", found.everyone))
    shifts = " and ".join(
        f"{abs(points[1] - own[1]).max():.2f} under “{name}”" for name, points in others.items()
    )
    return Figure(
        "Sensitivity to priors",
        f"Medians move by at most {shifts}. "
        f"{comparison_tables.describe_priors(options.view.references)}",
        f"{TFR_TITLE}, this run's priors",
        f"{TFR_TITLE}, other priors",
        tuple(drawn),
        found.details(
            ", ".join(f"{name} {{:.2f}}" for name in others),
            *(points[1] for points in others.values()),
        ),
    )
