"""The protocol's model in plain PyMC distributions, sharing no code with the app's."""

import numpy as np
import pymc as pm
import pytensor.tensor as pt


def _spreads(observations, count, prior):
    _, years, _, ages = observations.deaths.shape
    return (
        pm.LogNormal("smoothing_sd", prior.smoothing_log_mean, prior.smoothing_log_sd, shape=count),
        pm.HalfNormal("error_sd", prior.error_scale, shape=ages),
        pm.Uniform("correlation", -1, 1, shape=(years, ages)),
        pm.HalfNormal("area_sd", prior.area_scale, shape=(years, count)),
    )


def _lines(years):
    """A level and a slope, each with a mean square of 1: (line, year)."""
    time = np.arange(years) - (years - 1) / 2
    return np.array([np.ones(years), time / time.std()] if years > 1 else [[1.0]])


def centred_model(observations, components, prior):
    """Every parameter as the protocol writes it. Counts may be fractional or suppressed."""
    areas, years, sexes, _ = cells = observations.deaths.shape
    count = len(components)
    with pm.Model() as model:
        smoothing_sd, error_sd, correlation, area_sd = _spreads(observations, count, prior)
        trend = pm.Flat("trend", shape=(years, sexes, count))
        lines = pt.tensordot(_lines(years) / years, trend, 1)
        pm.Potential("lines", pm.logp(pm.Normal.dist(0, 100), lines))
        if years > 2:
            expected = 2 * trend[1:-1] - trend[:-2]
            pm.Potential("bends", pm.logp(pm.Normal.dist(expected, smoothing_sd), trend[2:]))
        shape = (areas, years, sexes, count)
        curves = pm.Normal("coefficient", trend, area_sd[:, None], shape=shape) @ components

        log_rate = pm.Flat("log_rate", shape=cells)
        correlations = np.eye(sexes) + correlation[..., None, None] * (1 - np.eye(sexes))
        errors = pm.MvNormal.dist(np.zeros(sexes), error_sd[:, None, None] ** 2 * correlations)
        pm.Potential("errors", pm.logp(errors, (log_rate - curves).swapaxes(2, 3)))

        at_risk = observations.exposure > 0
        expected = (observations.exposure * pt.exp(log_rate))[at_risk]
        fewest, most = observations.deaths[at_risk], observations.most_deaths[at_risk]
        counts = fewest + np.arange(round((most - fewest).max()) + 1)[:, None]
        # As a function of its mean, the Poisson chance of a count is this Gamma density.
        chances = pm.logp(pm.Gamma.dist(counts + 1, 1), expected)
        pm.Potential("deaths", pt.logsumexp(pt.where(counts <= most, chances, -np.inf), axis=0))
    return model


def non_centred_model(observations, components, prior):
    """Each effect is its SD times a standard normal. For two sexes, whole counts and 3+ years."""
    areas, years, sexes, ages = observations.deaths.shape
    count, lines = len(components), _lines(years)
    walks = np.eye(years)[:, 2:].cumsum(axis=0).cumsum(axis=0)
    walks -= lines.T @ lines @ walks / years
    with pm.Model() as model:
        smoothing_sd, error_sd, correlation, area_sd = _spreads(observations, count, prior)
        straight = pt.tensordot(lines.T, pm.Normal("lines", 0, 100, shape=(2, sexes, count)), 1)
        bends = smoothing_sd * pm.Normal("bends", shape=(years - 2, sexes, count))
        trend = pm.Deterministic("trend", straight + pt.tensordot(walks, bends, 1))
        departures = area_sd[:, None] * pm.Normal("departures", shape=(areas, years, sexes, count))
        female, own = (pm.Normal(name, shape=(areas, years, ages)) for name in ("female", "own"))
        male = correlation * female + pt.sqrt(1 - correlation**2) * own
        curves = pt.dot((trend + departures).reshape((-1, count)), components)
        log_rate = curves.reshape(observations.deaths.shape) + error_sd * pt.stack(
            [female, male], 2
        )
        rate = pm.Deterministic("rate", pt.exp(log_rate))
        pm.Poisson("deaths", observations.exposure * rate, observed=observations.deaths)
    return model
