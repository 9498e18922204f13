"""Columns that the tables of every analysis are built from."""

from collections.abc import Sequence

import numpy as np

from tfrdesk.core import numerals
from tfrdesk.core.arrays import Floats
from tfrdesk.core.flags import Flags
from tfrdesk.core.sheet import Sheet
from tfrdesk.results.table import Column, Table
from tfrdesk.running.run import AnyRun
from tfrdesk.running.summaries import summarise

_STATISTICS = {
    "r_hat": ("R-hat", 3, "1 when the chains agree. Up to 1.01 is good."),
    "ess_bulk": ("Bulk ESS", 0, "How many independent draws the centre is worth. 400 will do."),
    "ess_tail": ("Tail ESS", 0, "How many independent draws the tails are worth. 400 will do."),
    "naive_se": ("Naive SE", 5, "The mean's sampling error, were the draws independent."),
    "time_series_se": ("Time-series SE", 5, "The mean's sampling error, as the draws really are."),
}
ABOUT_DIAGNOSTICS = (
    "How well each parameter was sampled. R-hat is rank-normalised and should be at most 1.01; "
    "the effective sample sizes (ESS) should be at least 400."
)


def identity_columns(run: AnyRun, rows_each: int = 1) -> list[Column]:
    populations = run.spec.populations
    names = populations.names if any(populations.names + populations.ids) else populations.labels
    columns = [("id", "Code", populations.ids), ("name", "Name", names)]
    return [
        Column(key, title, [text for text in texts for _ in range(rows_each)])
        for key, title, texts in [*columns, ("year", "Year", populations.years)]
    ]


def flags_column(flags: Flags, size: int, rows_each: int = 1) -> Column:
    texts = (" ".join(flags.get(place, ())) for place in range(size))
    values = [text for text in texts for _ in range(rows_each)]
    return Column("flags", "Flags", values, help="Why the row should be doubted.", is_kept=True)


def subjects_of(run: AnyRun, names: Sequence[str]) -> list[tuple[str, int]]:
    """For a table that has a row for each of these parameters, for each population in turn."""
    return [(name, entry) for entry in range(len(run.spec.populations)) for name in names]


def summary_columns(
    summary: Floats, percentiles: Sequence[float], decimals: int, median_title: str = "Median"
) -> list[Column]:
    mean, sd, *points = summary
    by_percentile = dict(zip(percentiles, points, strict=True))
    median = by_percentile.pop(50)
    return [
        Column("q50", median_title, median, decimals, "The best single estimate.", prominent=True),
        *(
            Column(f"q{each:g}", f"{each:g}%", values, decimals, f"{each:g}% likely to lie below.")
            for each, values in by_percentile.items()
        ),
        Column("mean", "Mean", mean, decimals, "The mean of the posterior."),
        Column("sd", "SD", sd, decimals, "The standard deviation of the posterior."),
    ]


def statistic_column(name: str, values: Floats) -> Column:
    title, decimals, explanation = _STATISTICS[name]
    return Column(name, title, values, decimals, explanation)


def input_columns(sheet: Sheet, rows: Sequence[int]) -> list[Column]:
    """These rows as they were typed. A column of numbers with a word in it stays text."""
    columns = []
    for place, field in enumerate(sheet.fields):
        texts = [sheet.rows[row][place] for row in rows]
        if field.numeric and all(numerals.parse(text) is not None for text in set(texts) - {""}):
            numbers = np.array([text or "nan" for text in texts], dtype=float)
            decimals = next((n for n in range(6) if _needs_at_most(numbers, n)), 6)
            columns.append(Column(field.key, field.title, numbers, decimals, field.help))
        else:
            columns.append(Column(field.key, field.title, texts))
    return columns


def _needs_at_most(numbers: Floats, decimals: int) -> bool:
    return bool(np.array_equal(numbers, numbers.round(decimals), equal_nan=True))


def hyperparameter_table(
    run: AnyRun, names: Sequence[str], percentiles: Sequence[float], description: str, of: str
) -> Table:
    """``of`` is the title for what each entry belongs to."""
    spec, draws = run.spec, run.require_result().draws
    subjects = [(name, entry) for name in names for entry in range(len(spec.labels[name]))]
    summary = summarise(np.concatenate([draws[name] for name in names], axis=-1), percentiles)
    columns = (
        Column("parameter", "Parameter", [spec.parameters[name].title for name, _ in subjects]),
        Column("of", of, [spec.labels[name][entry] for name, entry in subjects]),
        *summary_columns(summary, percentiles, 3),
    )
    return Table("Hyperparameters", description, columns, subjects)
