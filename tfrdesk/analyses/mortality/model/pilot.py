"""A quick, rough fit that tells the parameterisation where the posterior is.

It alternates Newton steps on the log rates with fixed-point updates of the variances. Nothing
that is reported comes from it: a poor pilot costs only speed.
"""

from typing import NamedTuple

import numpy as np
from scipy import linalg

from tfrdesk.analyses.mortality.model.contrasts import correlation_signs, sex_contrasts, waves_over
from tfrdesk.analyses.mortality.model.observations import Observations
from tfrdesk.analyses.mortality.model.priors import VariationPrior
from tfrdesk.analyses.mortality.model.suppression import deaths_within_range
from tfrdesk.core.arrays import Floats
from tfrdesk.core.progress import Progress, Report, ignore

_ROUNDS = 30
_DAMPING = 0.8
_LONGEST_STEP = 1.0


class Evidence(NamedTuple):
    """A normal stand-in for a likelihood: its log is score · x - x · information · x / 2."""

    information: Floats
    score: Floats


class Spreads(NamedTuple):
    area_sd: Floats
    """Of (year, component)."""
    smoothing_sd: Floats
    """Of (component)."""
    error_sd: Floats
    """Of (age)."""
    correlation: Floats
    """Of (year, age)."""


class Pilot(NamedTuple):
    """The evidence on each level of the model, with the levels below it integrated out."""

    cells: Evidence
    """On the log rates, of (contrast, area, year, age)."""
    coefficients: Evidence
    """Of (contrast, area, year, component)."""
    waves: Evidence
    """On the region's trend, of (contrast, wave, component)."""
    spreads: Spreads


class _Effects(NamedTuple):
    """What the evidence says of some effects with a normal prior about 0."""

    mean: Floats
    known: Floats
    """The share of each one's prior variance that the evidence has removed."""


def fit_pilot(
    observations: Observations, components: Floats, prior: VariationPrior, report: Report = ignore
) -> Pilot:
    _, years, sexes, ages = observations.deaths.shape
    contrasts = sex_contrasts(sexes)
    spreads = Spreads(
        np.full((years, len(components)), prior.area_scale / 2),
        np.full(len(components), np.exp(prior.smoothing_log_mean)),
        np.full(ages, prior.error_scale / 2),
        np.zeros((years, ages)),
    )
    log_rates = _crude_log_rates(observations)
    for done in range(_ROUNDS):
        report(Progress("Making a rough fit", done / _ROUNDS))
        cells = _evidence_of_deaths(observations, log_rates)
        pilot, fitted, spreads = _normal_fit(cells, components, spreads, prior)
        step = np.einsum("cs,catx->atsx", contrasts, fitted) - log_rates
        log_rates = log_rates + np.clip(_DAMPING * step, -_LONGEST_STEP, _LONGEST_STEP)
    return pilot


def _crude_log_rates(observations: Observations) -> Floats:
    """The region's rates over all years, for every area and year."""
    deaths = (observations.deaths + observations.most_deaths).sum(axis=(0, 1)) / 2
    rates = (deaths + 0.5) / (observations.exposure.sum(axis=(0, 1)) + 1)
    return np.broadcast_to(np.log(rates), observations.deaths.shape)


def _evidence_of_deaths(observations: Observations, log_rates: Floats) -> Evidence:
    """The likelihood's curvature at ``log_rates``, less what ties the sexes' two contrasts."""
    expected = observations.exposure * np.exp(log_rates)
    deaths, unknown = deaths_within_range(expected, observations.deaths, observations.most_deaths)
    contrasts = sex_contrasts(len(observations.sexes))

    def by_contrast(weights: Floats, values: Floats) -> Floats:
        return np.asarray(np.einsum("cs,atsx->catx", weights, values, order="C"))

    information = by_contrast(contrasts**2, np.maximum(expected - unknown, expected / 10))
    slope = by_contrast(contrasts, deaths - expected)
    return Evidence(information, slope + information * by_contrast(contrasts, log_rates))


def _normal_fit(
    cells: Evidence, components: Floats, spreads: Spreads, prior: VariationPrior
) -> tuple[Pilot, Floats, Spreads]:
    """Pass the evidence up the levels and the means back down: the fit, and better spreads."""
    signs = correlation_signs(len(cells.score))[:, None, None, None]
    error_variance = spreads.error_sd**2 * (1 + signs * spreads.correlation)
    passed = 1 / (1 + cells.information * error_variance)
    coefficients = Evidence(
        np.tensordot(
            passed * cells.information, components.T[:, None] * components.T[..., None], 1
        ),
        (passed * cells.score) @ components.T,
    )
    pooling = spreads.area_sd[..., None] ** -2 * np.eye(len(components))
    covariance = np.linalg.inv(coefficients.information + pooling)
    pull = pooling @ covariance
    on_trend = pull @ coefficients.information
    by_year = Evidence(on_trend.sum(axis=1), np.matvec(pull, coefficients.score).sum(axis=1))
    waves, amounts, trend = _fit_trend(by_year, spreads.smoothing_sd)

    trend = trend[:, None]
    departures = _Effects(
        np.matvec(covariance, coefficients.score - np.matvec(coefficients.information, trend)),
        1 - np.diagonal(pull, axis1=-2, axis2=-1),
    )
    curves = (trend + departures.mean) @ components
    errors = _Effects(
        error_variance * passed * (cells.score - cells.information * curves), 1 - passed
    )
    better = Spreads(
        _likely_sd(departures, (0, 1), spreads.area_sd, prior.area_scale),
        _likely_smoothing(amounts, spreads.smoothing_sd, prior),
        *_likely_error_spreads(errors, signs, spreads, prior),
    )
    return Pilot(cells, coefficients, waves, spreads), curves + errors.mean, better


def _fit_trend(by_year: Evidence, smoothing_sd: Floats) -> tuple[Evidence, _Effects, Floats]:
    """The evidence on each wave, the bends' amounts in prior SDs, and the trend by year."""
    contrasts, years, count = by_year.score.shape
    waves = waves_over(years)
    sd = waves.line_sd[:, None] + waves.bend_sd[:, None] * smoothing_sd
    to_years = np.kron(waves.curves.T, np.eye(count)) * sd.ravel()
    information = np.array([linalg.block_diag(*blocks) for blocks in by_year.information])
    covariance = np.linalg.inv(to_years.T @ information @ to_years + np.eye(sd.size))
    standard = np.matvec(covariance, by_year.score.reshape(contrasts, -1) @ to_years)
    standard = standard.reshape(by_year.score.shape)
    known = 1 - np.diagonal(covariance, axis1=1, axis2=2).reshape(standard.shape)

    # Waves are taken one at a time, each with the score that leads back to its fitted amount.
    on_waves = np.einsum("wt,ctij->cwij", waves.curves**2, by_year.information)
    score = np.matvec(on_waves, sd * standard) + standard / sd
    bends = _Effects(standard[:, 2:], known[:, 2:])
    return Evidence(on_waves, score), bends, waves.curves.T @ (sd * standard)


def _likely_sd(effects: _Effects, axes: tuple[int, ...], sd: Floats, scale: float) -> Floats:
    """A step towards the mode of the log of an SD whose prior is half-normal (after MacKay)."""
    squares, known = (effects.mean**2).sum(axes), effects.known.sum(axes)
    return np.asarray(np.sqrt((squares + sd**2) / (known + (sd / scale) ** 2)))


def _likely_smoothing(bends: _Effects, sd: Floats, prior: VariationPrior) -> Floats:
    squares, known = (bends.mean**2).sum(axis=(0, 1)), bends.known.sum(axis=(0, 1))
    precision = prior.smoothing_log_sd**-2
    slope = squares - known - precision * (np.log(sd) - prior.smoothing_log_mean)
    return np.asarray(sd * np.exp(slope / (squares + known + precision)))


def _likely_error_spreads(
    errors: _Effects, signs: Floats, spreads: Spreads, prior: VariationPrior
) -> tuple[Floats, Floats]:
    shares = 1 + signs * spreads.correlation
    evened = _Effects(errors.mean / np.sqrt(shares), errors.known)
    sd = _likely_sd(evened, (0, 1, 2), spreads.error_sd, prior.error_scale)
    # One scoring step on artanh ρ, to which the uniform prior gives the density 1 - ρ².
    leverage = signs * (2 - shares)
    surprise = (evened.mean / spreads.error_sd) ** 2 - errors.known
    slope = (leverage * surprise).sum(axis=(0, 1)) / 2 - 2 * spreads.correlation
    curvature = (leverage**2 * errors.known).sum(axis=(0, 1)) / 2 + 2
    return sd, np.tanh(np.arctanh(spreads.correlation) + np.clip(slope / curvature, -0.5, 0.5))
