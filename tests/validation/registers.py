"""Both models against registered fertility, from counts, year and country alone.

    python -m tests.validation.registers FOLDER [--options]

The recommended model's error is fitted afresh for each country, or US state, without it. With
--options, it also measures pooling, its refinements and a known total.
"""

import argparse
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy import optimize

from tests.support import sheet_of
from tfrdesk.analyses.fertility.inputs import counts
from tfrdesk.analyses.fertility.model.assumptions import assumptions_of
from tfrdesk.analyses.fertility.model.exact.posterior import exact_posterior
from tfrdesk.analyses.fertility.model.priors import ModelChoice, PoolingPrior, Priors, Refinements
from tfrdesk.analyses.fertility.model.recommended import migration
from tfrdesk.analyses.fertility.model.recommended.migration import Calibration
from tfrdesk.analyses.fertility.neighbours import require_neighbours
from tfrdesk.core.locations import SAMPLE_PROJECTS
from tfrdesk.demography.countries import require_country

FILES = {
    "Europe's regions": "europe_regions_tfr.csv",
    "Sweden's counties": "sweden_counties_tfr.csv",
    "US counties": "us_counties_tfr.csv",
    "Nations": "national_tfr.csv",
}
PERCENTILES = (2.5, 10, 50, 90, 97.5)
RECOMMENDED = Priors(model=ModelChoice("recommended"))
_KEYS = [field.key for field in counts.FIELDS[: counts.Q5]]
_HALF_WIDTH_OF_NORMAL, _HALF_WIDTH_OF_ERROR = 1.282, 1.1
"""Of an 80% interval, in SDs. The error's heavy tails leave less of its SD in the middle."""


def read_registers(folder):
    """With the ``group`` that each row is left out with."""
    table = pd.concat(
        [
            pd.read_csv(folder / name, dtype={"id": str}).assign(set=it)
            for it, name in FILES.items()
        ],
        ignore_index=True,
    )
    table["country"] = [require_country(it).code for it in table.country.fillna(table.id)]
    return table.assign(group=table.country.where(table.set != "US counties", table.id.str[:2]))


def populations_of(table):
    sheet = sheet_of(*table[_KEYS].itertuples(index=False))
    columns = {"country": counts.COUNTRY, "covariate": counts.COVARIATES[0]}
    cells = {
        (row, column): str(value)
        for key, column in columns.items()
        if key in table
        for row, value in enumerate(table[key])
    }
    return counts.to_populations(sheet.with_cells(cells))


def points(table, priors, calibration=migration.FITTED):
    assumed = assumptions_of(populations_of(table), priors, calibration)
    return exact_posterior(assumed).posterior.summary(PERCENTILES)[2:]


def scores(found, registered):
    errors = 100 * (found[2] / registered - 1)
    return {
        "Median error, %": np.median(abs(errors)),
        "RMSE, %": np.sqrt(np.mean(errors**2)),
        "80% holds": 100 * np.mean((found[1] <= registered) & (registered <= found[3])),
        "95% holds": 100 * np.mean((found[0] <= registered) & (registered <= found[4])),
    }


class Errors(NamedTuple):
    """What the model leaves unexplained without its own error, and what that is fitted on."""

    values: np.ndarray
    model_sds: np.ndarray
    signs: np.ndarray
    unlikeness: np.ndarray
    powers: np.ndarray
    weights: np.ndarray
    """An area's years share one area's weight, and each set of areas has the same in all."""

    @classmethod
    def of(cls, table):
        bare = Priors(model=ModelChoice("recommended", has_own_error=False))
        assumed = assumptions_of(populations_of(table), bare)
        _, low, median, high, _ = exact_posterior(assumed).posterior.summary(PERCENTILES)[2:]
        ages, nations = migration.ages_of(assumed.populations, assumed.nations), assumed.nations
        years = table.groupby(["set", "id"]).id.transform("size")
        areas = table.groupby("set").id.transform("nunique")
        return cls(
            np.log(median / table.tfr_registered.to_numpy()),
            np.log(high / low) / 2 / _HALF_WIDTH_OF_NORMAL,
            migration.signs_of_error(ages, nations).T,
            np.where(nations.is_whole, 0, ages.unlikeness),
            migration.factor_powers(nations),
            (1 / years / areas * nations.is_dated).to_numpy(),
        )


def fit(errors, among):
    """Slopes by Student t regression; then the SDs that best predict the errors' 80% point."""
    values, model_sds, signs, unlikeness, powers, weights = (each[among] for each in errors)
    slopes, scale = np.zeros(2), 0.02 + 0.15 * unlikeness
    for _ in range(15):
        robust = weights / (4 * scale**2 + (values - signs @ slopes) ** 2)
        slopes = np.linalg.solve((signs.T * robust) @ signs, (signs.T * robust) @ values)
    sizes = abs(values - signs @ slopes)

    def loss(logs):
        least, per_unlikeness = np.exp(logs[:2])
        sds = (least + per_unlikeness * unlikeness) * np.exp(powers @ logs[2:])
        sds = np.hypot(sds, migration.DOUBT_OF_SHIFT * signs @ slopes)
        reach = np.hypot(_HALF_WIDTH_OF_NORMAL * model_sds, _HALF_WIDTH_OF_ERROR * sds)
        return weights @ np.maximum(0.8 * (sizes - reach), 0.2 * (reach - sizes))

    options = {"xatol": 1e-3, "fatol": 1e-8}
    best = optimize.minimize(
        loss, np.log([0.015, 0.1, 0.9, 2]), method="Nelder-Mead", options=options
    )
    least, per_unlikeness, *factors = np.exp(best.x).tolist()
    return Calibration(tuple(slopes.tolist()), least, per_unlikeness, tuple(factors))


def both_models(table):
    """The table of accuracy, and the fit to every row."""
    errors, left_out = Errors.of(table), np.empty((len(PERCENTILES), len(table)))
    for group, rows in table.groupby("group"):
        is_kin = (table.group == group) | ((table.group == "USA") & group.isdigit())
        left_out[:, rows.index] = points(rows, RECOMMENDED, fit(errors, ~is_kin.to_numpy()))
    by_model = {"Published": points(table, Priors()), "Recommended": left_out}
    found = {
        (model, name): scores(each[:, rows.index], rows.tfr_registered.to_numpy())
        for model, each in by_model.items()
        for name, rows in table.groupby("set", sort=False)
    }
    return pd.DataFrame(found).T, fit(errors, np.ones(len(table), bool))


def _thinned(table, share):
    """As if each area were smaller, since large ones have little to gain from pooling."""
    rng, women = np.random.default_rng(0), table[_KEYS[counts.WOMEN.start :]]
    children = rng.binomial(table.children_0_4.astype(int), share)
    return table.assign(children_0_4=children, **(women * share))


def _with_totals(table, priors):
    found = np.empty((len(PERCENTILES), len(table)))
    for _, rows in table.reset_index(drop=True).groupby(["country", "year"]):
        weights = assumptions_of(populations_of(rows), priors).weights_in_whole
        known = Refinements(total_tfr=weights @ rows.tfr_registered)
        found[:, rows.index] = points(rows, replace(priors, refinements=known))
    return found


def options(table):
    """Each beside the recommended model without it. The covariate is the log of the women."""
    georgia = pd.read_csv(SAMPLE_PROJECTS / "sources" / "georgia_2010.csv", dtype={"id": str})
    sets = {name: rows for name, rows in table.groupby("set", sort=False) if name != "Nations"}
    europe = sets["Europe's regions"]
    sets["Europe's regions"] = europe[europe.groupby(["country", "year"]).id.transform("size") > 4]
    sets["Georgia's counties"] = georgia[georgia.tfr_registered > 0].assign(country="USA")
    sets |= {f"{name}, thinned": _thinned(sets[name], 0.01) for name in list(FILES)[:3]}
    pooled, found = replace(RECOMMENDED, pooling=PoolingPrior(enabled=True)), {}
    for name, each in sets.items():
        rows = each.assign(covariate=np.log(each[_KEYS[counts.WOMEN.start :]].sum(axis=1)))
        wanted = {"Pooled": Refinements(), "  with a covariate": Refinements(covariates=True)}
        if rows.country.eq("USA").all():
            pairs = require_neighbours(sheet_of(*rows[_KEYS].itertuples(index=False)), None)
            wanted["  with neighbours"] = Refinements(neighbours=pairs)
        if rows.year.nunique() > 1:
            wanted["  with other years"] = Refinements(years=True)
        by_option = {"Not pooled": points(rows, RECOMMENDED)}
        by_option["  with the total"] = _with_totals(rows, RECOMMENDED)
        by_option |= {it: points(rows, replace(pooled, refinements=wanted[it])) for it in wanted}
        registered = rows.tfr_registered.to_numpy()
        found |= {(name, option): scores(it, registered) for option, it in by_option.items()}
    return pd.DataFrame(found).T


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help=f"holds {', '.join(FILES.values())}")
    parser.add_argument("--options", action="store_true")
    arguments = parser.parse_args()
    registers = read_registers(arguments.folder)
    accuracy, fitted = both_models(registers)
    print(accuracy.round(2).to_string(), f"\n\nFitted to every row: {fitted}")
    if arguments.options:
        print(options(registers).round(2).to_string())
