"""What was assumed of each population, and each step that moved its estimate: figures and words."""

from collections.abc import Iterator

import numpy as np

from tfrdesk.analyses.fertility.model.assumptions import Assumptions
from tfrdesk.analyses.fertility.model.count_error import PRESETS
from tfrdesk.analyses.fertility.model.schedules import mean_age
from tfrdesk.analyses.fertility.run.spec import FertilityRun
from tfrdesk.results.columns import identity_columns, subjects_of
from tfrdesk.results.outputs import Options
from tfrdesk.results.table import Column, Table, table_of_note


def notes(assumed: Assumptions) -> Iterator[str]:
    """A sentence for each step that changes the figures."""
    priors, changes = assumed.priors, np.expm1(-assumed.shifts)
    if (largest := abs(changes).max()) >= 0.005:
        amount = f"by up to {largest:.0%}" if len(changes) > 1 else f"by {changes[0]:+.0%}"
        yield (
            f"Allowing for migration moves TFR {amount}: up where the women's ages are like a "
            "city's, which mothers leave with their children, and down where like a suburb's."
        )
    if undercount := priors.count_error.undercount:
        change = 1 / (1 - undercount) - 1
        reason = (
            "in Georgia, where it was fitted, the counts gave that much more than the register"
            if priors.count_error == PRESETS["small-area"]
            else f"{abs(undercount):.1%} of children are taken to be "
            + ("missed" if undercount > 0 else "counted in excess")
        )
        yield f"The count error {_moves(change)}, because {reason}."
    if total := priors.refinements.total_tfr:
        yield f"Agreeing with the known total of {total:g} {_moves(assumed.scale_to_total - 1)}."
    if assumed.pools.is_active.any():
        yield "Pooling draws small populations towards the rest, as their own counts say little."


def _moves(change: float) -> str:
    return f"{'raises' if change > 0 else 'lowers'} every TFR by {abs(change):.1%}"


def by_population(run: FertilityRun, options: Options) -> Table:
    assumed = run.spec.assumed
    description = "What the model took to be so of each population, and how that moved its TFR."
    if not (assumed.nations or assumed.errors.is_on):
        return table_of_note("Adjustments", description, "This run took the counts as they are.")
    countries = assumed.nations.countries if assumed.nations else [None] * len(assumed.children)
    columns = (
        *identity_columns(run),
        Column("country", "Country", [each.name if each else "" for each in countries]),
        Column("q5", "Child deaths per 1,000 (q5)", 1000 * assumed.q5_estimate, 1, "Before age 5."),
        Column(
            "mean_age",
            "Mothers' mean age",
            mean_age(assumed.central_shares),
            1,
            "At the centre of the prior on the age pattern.",
        ),
        Column(
            "migration",
            "Change for migration, %",
            100 * np.expm1(-assumed.shifts),
            1,
            "Judged from how the women's ages differ from the nation's.",
        ),
        Column(
            "undercount",
            "Change for undercount, %",
            100 * (1 / assumed.errors.counted - 1),
            1,
            "From a net undercount that you gave, or to agree with a known total.",
        ),
        Column(
            "error_sd",
            "Count error (SD), %",
            100 * assumed.errors.sd,
            1,
            "How far migration and miscounts may still put the estimate out.",
        ),
        Column(
            "design_effect",
            "Survey's design effect",
            assumed.design_effects,
            1,
            "The counts are worth as much as a census this many times smaller.",
        ),
    )
    return Table("Adjustments", description, columns, subjects_of(run, ["tfr"]))


def smoothing(run: FertilityRun, options: Options) -> Table:
    title = "Covariates and smoothing"
    description = (
        "How much higher TFR is where each predictor is one standard deviation higher, with the "
        "others held alike. These are associations, not causes."
    )
    if not (effects := run.spec.assumed.smoothed.effects):
        return table_of_note(title, description, "This run used no covariates or smoothing.")
    names, slopes, errors = zip(*effects, strict=True)
    change, low, high = (100 * np.expm1(slopes + z * np.array(errors)) for z in (0, -1.96, 1.96))
    columns = (
        Column("predictor", "Predictor", names),
        Column("change", "Change in TFR, %", change, 1, prominent=True),
        Column("low", "95% interval from", low, 1),
        Column("high", "95% interval to", high, 1),
    )
    return Table(title, description, columns)
