"""Schedules from elsewhere: as priors of their own (appendix B), or to refit the constants."""

import csv
from dataclasses import dataclass, replace
from functools import cache
from typing import Literal

import numpy as np
from scipy import special

from tfrdesk.analyses.fertility.model import schedules
from tfrdesk.analyses.fertility.model.exact.nodes import Nodes, Patterns, nodes_of, q5_nodes
from tfrdesk.analyses.fertility.model.priors import AdultMortalityPrior, AgePatternPrior, Priors
from tfrdesk.analyses.fertility.model.schedules import Mortality
from tfrdesk.core.arrays import Floats
from tfrdesk.core.errors import require, require_within
from tfrdesk.core.locations import RESOURCES
from tfrdesk.demography.log_quadratic import fit_coefficients

LIFE_TABLE_AGES = (0, 1, 5, 10, *schedules.AGES)
Rows = tuple[tuple[float, ...], ...]
WITH_HIV = "With HIV (IDBHIV)"

# Fitted by Schmertmann and Hauer to the US Census Bureau's International Database.
_DIRICHLET = (4.7, 14.3, 17.7, 13.5, 7.1, 2.7, 0.7)
_IN_PLACE_OF_ZERO = 1e-4
_FEWEST_TO_REFIT = 10
_SD_AROUND_KNOWN_SCHEDULE = 0.3


@dataclass(frozen=True)
class References:
    """What the alternative priors are made from."""

    fertility_schedules: Rows = ()
    """Rates for each of ``schedules.AGES``."""
    fertility_source: str = ""
    life_tables: Rows = ()
    """Death rates for each of ``LIFE_TABLE_AGES``."""
    life_table_source: str = ""
    hiv_prevalence: float = 10.0
    hiv_region: Literal["other", "africa"] = "other"

    def __post_init__(self) -> None:
        require_within(self.hiv_prevalence, 1, 20, "HIV prevalence, in per cent,")
        for rows, ages in (
            (self.fertility_schedules, schedules.AGES),
            (self.life_tables, LIFE_TABLE_AGES),
        ):
            require(all(len(row) == len(ages) for row in rows), "A schedule has the wrong ages.")


def alternative_priors(priors: Priors, references: References) -> dict[str, Nodes]:
    """By name. Where only one kind of schedule was imported, Empirical keeps the other's prior."""
    own, found = nodes_of(priors), {}
    if references.fertility_schedules:
        shares = _shares(references.fertility_schedules)
        own = found["Empirical"] = own._replace(patterns=Patterns(shares.T, np.ones(len(shares))))
    if references.life_tables:
        found["Empirical"] = own._replace(
            mortality=lambda a, b: _observed(references.life_tables, a, b)
        )
    dirichlet = np.random.default_rng(0).dirichlet(_DIRICHLET, 16_384)
    found[WITH_HIV] = Nodes(
        Patterns(dirichlet.T, np.ones(len(dirichlet))), lambda a, b: _with_hiv(references, a, b)
    )
    return found


def _shares(rates: Rows) -> Floats:
    return np.asarray(np.array(rates) / np.sum(rates, axis=1, keepdims=True))


def _q5_of(rates: Floats) -> Floats:
    return np.asarray(-np.expm1(-rates[:, 0] - 4 * rates[:, 1]))


def _observed(life_tables: Rows, a: Floats, b: Floats) -> tuple[Mortality, Floats]:
    """Each table is as likely as its q5 is under the population's Beta prior."""
    rates = np.array(life_tables)
    q5 = _q5_of(rates)
    weights = special.softmax((a - 1) * np.log(q5) + (b - 1) * np.log1p(-q5), axis=1)
    return Mortality(q5, rates[:, 0], list(rates[:, 4:].T)), weights


@cache
def _hiv_log_rates(region: str) -> tuple[Floats, Floats, Floats]:
    """Prevalences, values of log q5, and log death rates as (prevalence, q5, age)."""
    lines = (RESOURCES / "constants" / "hiv_mortality.csv").read_text("utf-8").splitlines()
    rows = np.array([row[1:] for row in csv.reader(lines) if row[0] == region], float)
    prevalences, q5 = np.unique(rows[:, 0]), np.unique(rows[:, 1])
    return (
        prevalences,
        np.log(q5),
        np.log(rows[:, 2:] / 1000).reshape(len(prevalences), len(q5), -1),
    )


def _with_hiv(references: References, a: Floats, b: Floats) -> tuple[Mortality, Floats]:
    prevalences, log_q5, log_rates = _hiv_log_rates(references.hiv_region)
    shares = [
        np.interp(references.hiv_prevalence, prevalences, one) for one in np.eye(len(prevalences))
    ]
    q5, weights = q5_nodes(a, b, np.linspace(0, 1, 377))
    by_age = [
        np.exp(np.interp(np.log(q5), log_q5, column))
        for column in np.tensordot(shares, log_rates, 1).T
    ]
    # Beyond the table, infants' deaths keep in proportion to q5.
    infants = by_age[0] * q5 / np.clip(q5, *np.exp(log_q5[[0, -1]]))
    return Mortality(q5, infants, by_age[4:]), weights


def _log_ratios(rates: Rows) -> Floats:
    """γ: the log of each age group's share over that of 15-19."""
    shares = _shares(rates)
    logs = np.log(np.where(shares > 0, shares, _IN_PLACE_OF_ZERO))
    return np.asarray(logs - logs[:, :1])


def _rows(table: Floats) -> Rows:
    return tuple(map(tuple, table.round(6).tolist()))


def centred_on(prior: AgePatternPrior, rates: tuple[float, ...]) -> AgePatternPrior:
    """The prior moved to a schedule that the user knows, in any unit, and narrowed around it."""
    is_usable = len(rates) == len(schedules.AGES) and min(rates) >= 0 and 0 < sum(rates) < np.inf
    require(is_usable, "Give seven fertility rates, for ages 15-19 to 45-49.")
    components = np.array(prior.components)
    components[:, 0] = _log_ratios((rates,))[0]
    sd, shown = _SD_AROUND_KNOWN_SCHEDULE, " ".join(f"{rate:g}" for rate in rates)
    return AgePatternPrior(0, sd, 0, sd, prior.cut, _rows(components), f"centred on {shown}")


def refitted_pattern(rates: Rows, source: str) -> AgePatternPrior:
    """The mean and two components of these schedules, scaled so that each β has an SD of 1."""
    require(
        len(rates) >= _FEWEST_TO_REFIT, f"Refitting needs at least {_FEWEST_TO_REFIT} schedules."
    )
    ratios = _log_ratios(rates)
    _, strengths, vectors = np.linalg.svd(ratios - ratios.mean(axis=0), full_matrices=False)
    components = vectors[:2].T * strengths[:2] / np.sqrt(len(ratios) - 1)
    # A component's sign is arbitrary: take the one that works as the paper's does.
    components *= np.where(
        (components * np.array(schedules.PAPERS_PATTERN)[:, 1:]).sum(axis=0) < 0, -1, 1
    )
    table = np.column_stack([ratios.mean(axis=0), components])
    return AgePatternPrior(components=_rows(table), origin=f"refitted to {source}")


def refitted_mortality(life_tables: Rows, source: str) -> AdultMortalityPrior:
    rates = np.array(life_tables)
    require(
        len(rates) >= _FEWEST_TO_REFIT, f"Refitting needs at least {_FEWEST_TO_REFIT} life tables."
    )
    q5 = _q5_of(rates)
    require(
        q5.max() > 2 * q5.min(), "Refitting needs life tables whose q5 differ at least twofold."
    )
    table = fit_coefficients(q5, np.delete(rates, 1, axis=1))
    return replace(AdultMortalityPrior(), coefficients=_rows(table), origin=f"refitted to {source}")
