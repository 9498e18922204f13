"""Simulated regions whose true death rates come from neither model's family.

The schedule is Heligman and Pollard's: a sum of childhood, accident and old-age hazards. Areas and
years multiply those hazards one by one, so nothing is linear in the log rates.
"""

from dataclasses import dataclass

import numpy as np

from sample_projects.simulation import Simulated, population_of, sheet_of_cells
from tfrdesk.demography.schedules import STANDARD_AGES


@dataclass(frozen=True)
class Truth:
    areas: int = 30
    years: int = 15
    size: float = 30_000
    lasting: float = 0.12
    """The SD of an area's log level. Its three hazards differ further."""
    drift: float = 0.015
    """The SD of a year's step in that level, which is partly a steady trend."""
    shock: float = 0.2
    """The rise of old-age hazards in one year. Areas take from half to one and a half times it."""
    extreme: int = 3
    """The first few areas have 12,000 people, and about four times the region's rate at 30."""
    noise: float = 0.0
    sexes: tuple = ("f", "m")
    ages: tuple = STANDARD_AGES


def simulate_truth(truth, seed):
    random, shape = np.random.default_rng(seed), (truth.areas, truth.years, 1, 1)
    starts = np.array(truth.ages, float)
    x = starts + np.diff(starts, append=max(starts[-1] + 10, 92)) / 2
    male = np.array([{"f": 0, "m": 1, "b": 0.5}[sex] for sex in truth.sexes])[:, None]
    time = np.arange(truth.years)[:, None, None] - truth.years + 1

    def lasting(sd, sexes=1):
        return random.normal(0, sd, (truth.areas, 1, sexes, 1))

    walk = np.cumsum(random.normal(0, truth.drift, shape) + lasting(truth.drift / 3), axis=1)
    level = lasting(truth.lasting) + walk - walk.mean(axis=1, keepdims=True)
    level = level + lasting(truth.lasting / 5, len(male))
    child = np.where(starts == 0, 0.0045 / (2 * x), 0.0006 / x) * (1 + 0.2 * male)
    child = child * np.exp(level + lasting(1.5 * truth.lasting) - 0.03 * time)
    accident = (0.0002 + 0.0006 * male) * np.exp(-5 * np.log(x / 26) ** 2)
    accident = accident * np.exp(1.5 * level + lasting(2 * truth.lasting) + 0.2 * np.sin(time / 4))
    old = 0.085 * (1 + 0.4 * male) * np.exp((0.105 - 0.008 * male) * (x - 85) - 0.015 * time)
    old = old * np.exp(level * (115 - x) / 50 + lasting(truth.lasting / 3) * np.cos(x / 15))
    if truth.years > 2:
        old[:, -2] *= 1 + truth.shock * random.uniform(0.5, 1.5, (truth.areas, 1, 1))
    rates = child + accident + old / (1 + old / 2)
    rates[: truth.extreme] *= 1 + 3 * np.exp(-(((x - 30) / 16) ** 2))
    rates *= np.exp(random.normal(0, truth.noise, rates.shape))

    sizes = np.maximum(truth.size * random.lognormal(0, 1, truth.areas), 500)
    sizes[: truth.extreme] = 12_000
    people = population_of(sizes, truth.years, truth.sexes, truth.ages, random)
    names = [(f"S{number:03}", f"Simulated {number}") for number in range(1, truth.areas + 1)]
    deaths = random.poisson(rates * people)
    return Simulated(sheet_of_cells(names, truth.sexes, truth.ages, deaths, people), rates)
