"""The model exactly as the paper prints it, sharing no formula with the app."""

import numpy as np
import pandas as pd
import pymc as pm
import pytensor.tensor as pt

from tfrdesk.core.locations import RESOURCES

M = np.array([0, 1.3921, 1.5924, 1.2291, 0.4523, -0.8868, -3.4372])
X = np.array(
    [
        [0, 0.2744, 0.5408, 0.7319, 0.8774, 1.0405, 1.5172],
        [0, 0.3178, 0.5108, 0.5107, 0.3483, 0.0529, -0.7236],
    ]
)


def textbook_model(populations, priors):
    size, bounds, pattern = len(populations), priors.tfr, priors.age_pattern
    with pm.Model() as model:
        if priors.pooling.enabled:
            pooling, pools = priors.pooling, len(set(populations.years))
            mu = pm.TruncatedNormal("mu", pooling.mu_mean, pooling.mu_sd, lower=0, shape=pools)
            sigma = pm.HalfNormal("sigma", pooling.sigma_scale, shape=pools)
            pool = populations.year_index
            tfr = pm.TruncatedNormal(
                "tfr", mu[pool], sigma[pool], lower=bounds.lower, upper=bounds.upper
            )
        else:
            tfr = pm.Uniform("tfr", bounds.lower, bounds.upper, shape=size)
        cut = 2 if pattern.cut else 1e4
        beta1, beta2 = (
            pm.TruncatedNormal(name, mean, sd, lower=-cut, upper=cut, shape=size)
            for name, mean, sd in [
                ("beta1", pattern.beta1_mean, pattern.beta1_sd),
                ("beta2", pattern.beta2_mean, pattern.beta2_sd),
            ]
        )
        q5 = pm.Beta("q5", *priors.child_mortality.beta_parameters_of(populations))
        k = pm.Normal("k", priors.adult_mortality.mean, priors.adult_mortality.sd, shape=size)

        weights = pt.exp(M[:, None] + X[0][:, None] * beta1 + X[1][:, None] * beta2)
        rates = pt.concatenate([pt.zeros((1, size)), tfr * weights / weights.sum(axis=0) / 5])
        years = _person_years(q5, k)
        children_per_woman = (years[2:-1] / years[3:] * rates[:-1] + rates[1:]) * years[0] / 2
        expected = (populations.women_by_age * children_per_woman).sum(axis=0)
        pm.Poisson("children", expected, observed=populations.children)
    return model


def _person_years(q5, k):
    table = pd.read_csv(RESOURCES / "constants" / "log_quadratic.csv", comment="#").head(10)
    a, b, c, v = (table[[f"female_{name}"]].to_numpy() for name in "abcv")
    deaths = pt.exp(a + b * pt.log(q5) + c * pt.log(q5) ** 2 + v * k)
    at_1, at_5 = pt.exp(-deaths[0]), 1 - q5
    alive = pt.concatenate([at_5[None], at_5 * pt.exp(-5 * pt.cumsum(deaths[1:], axis=0))])
    first = (1 + at_1) / 2 + 4 * (at_1 + at_5) / 2
    return pt.concatenate([first[None], 5 * (alive[:-1] + alive[1:]) / 2])
