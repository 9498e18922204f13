"""The regions that the mortality model is validated and timed on."""

import os
import sys
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from tfrdesk.analyses.mortality.inputs import areas, deaths
from tfrdesk.analyses.mortality.model.priors import ModelChoice, MortalityPriors
from tfrdesk.analyses.mortality.run import engine
from tfrdesk.analyses.mortality.run.computing import compute
from tfrdesk.analyses.mortality.run.spec import DEFAULT_SETTINGS, MortalitySpec
from tfrdesk.core.age import Age
from tfrdesk.core.sheet import Sheet
from tfrdesk.demography.life_table import life_table, with_both_sexes
from tfrdesk.running.run import Run, RunState

_CELL = ["PopCode", "Year", "Sex", "Age"]


def spec_of(sheet, priors=None, model="published", method="laplace", **settings):
    settings = replace(DEFAULT_SETTINGS, **settings)
    priors, choice = priors or MortalityPriors(), ModelChoice(model, method)
    return MortalitySpec(sheet, areas.EMPTY_SHEET, priors, settings, model=choice)


def carried_out(spec):
    return Run("Run", spec, RunState.DONE, (engine.sample if spec.needs_sampler else compute)(spec))


def swedish_counts():
    """Statistics Sweden's 21 counties in 1982-2015, in the protocol's layout."""
    if "TFRDESK_OUTSIDE_DATA" not in os.environ:
        sys.exit("Set TFRDESK_OUTSIDE_DATA to the folder that holds validation/SEdeaths.csv.")
    folder = Path(os.environ["TFRDESK_OUTSIDE_DATA"]) / "validation"
    died = pd.read_csv(folder / "SEdeaths.csv")[[*_CELL, "Deaths"]]
    return pd.read_csv(folder / "SEpop.csv").merge(died, how="left").fillna({"Deaths": 0})


def sheet_of_counts(counts):
    def age(row):
        is_open = row.AgeInterval == "+"
        return str(Age(row.Age, float("inf") if is_open else row.Age + int(row.AgeInterval)))

    rows = (
        (row.PopCode, "", str(row.Year), row.Sex, age(row), f"{row.Deaths:g}", str(row.Population))
        for row in counts.itertuples()
    )
    return Sheet(deaths.FIELDS, tuple((*row, "", "SE", *[""] * 5) for row in rows))


def root_mean_square(errors):
    return np.sqrt(np.mean(errors**2))


def covered_shares(simulated, result):
    """How often the 95% intervals hold the simulated truth."""
    observations = simulated.observations
    true = life_table(with_both_sexes(simulated.rates, observations.exposure), observations.ages)

    def within(column):
        _, lower, upper = result.uncertainty(column)
        return (lower <= getattr(true, column)) & (getattr(true, column) <= upper)

    return {"e0": within("ex")[..., 0].mean(), "death rates": within("mx").mean()}
