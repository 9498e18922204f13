"""Carries out the runs that need no sampler, and finishes those that do."""

import time
from dataclasses import replace
from typing import Any

import numpy as np
from scipy import special
from threadpoolctl import threadpool_limits

from tfrdesk.analyses.mortality.model import checks, direct
from tfrdesk.analyses.mortality.model.recommended import laplace
from tfrdesk.analyses.mortality.run.flagging import checked
from tfrdesk.analyses.mortality.run.spec import MOST_KEPT_DRAWS, MortalityResult, MortalitySpec
from tfrdesk.analyses.mortality.run.summaries import summarise
from tfrdesk.core.arrays import Floats
from tfrdesk.core.progress import Progress, Report, ignore
from tfrdesk.demography.life_table import under_five_mortality
from tfrdesk.running.sampling.streaming import heap
from tfrdesk.version import library_versions


def compute(spec: MortalitySpec, report: Report = ignore) -> MortalityResult:
    spec.check()
    started, random = time.perf_counter(), np.random.default_rng(spec.settings.seed)
    heap.keep_freed_memory()
    with threadpool_limits(1):  # The matrices are too small to gain from more.
        fields = (_direct if spec.is_direct else _approximated)(spec, random, report)
    return replace(finished(spec, **fields), sampling_seconds=time.perf_counter() - started)


def finished(spec: MortalitySpec, sampling_seconds: float = 0, **fields: Any) -> MortalityResult:
    """From the fields that depend on the model."""
    unchecked = MortalityResult(
        **fields,
        direct_e0=checks.direct_life_expectancy(spec.observations),
        jumps=np.empty(0, bool),
        cautions=(),
        sampling_seconds=sampling_seconds,
        versions=library_versions(),
    )
    return checked(spec, unchecked)


def _approximated(
    spec: MortalitySpec, random: np.random.Generator, report: Report
) -> dict[str, Any]:
    seen = spec.observations
    fit = laplace.fit(seen, spec.design, random, report)

    def rates_of(areas: slice, year: int) -> Floats:
        rates = np.exp(fit.log_rates(areas, year, random))
        return np.moveaxis(rates.reshape(len(rates), *seen.deaths.shape[2:], -1), -1, 0)

    summaries, e0 = summarise(rates_of, laplace.DRAWS, seen, random, report, predicting_every=4)
    sds = np.repeat([state.sds for state in fit.states], laplace.DRAWS // len(fit.states), axis=0)
    return summaries._asdict() | {"draws": {"e0": e0[None], "sd": sds[None].astype(np.float32)}}


def _direct(spec: MortalitySpec, random: np.random.Generator, report: Report) -> dict[str, Any]:
    seen, counts = spec.observations, direct.Counts.of(spec.observations)
    tables = direct.tables_of(counts, seen.ages)
    region_e0 = direct.at_birth(direct.tables_of(counts.of_region(), seen.ages)).points
    lower, e0, upper = spec.direct.points
    sd = (upper - lower) / (2 * direct.Z_95)
    below = special.ndtr((region_e0[1] - e0) / sd) if len(e0) > 1 else np.full(e0.shape, np.nan)
    draws = e0[..., -1] + sd[..., -1] * random.standard_normal((MOST_KEPT_DRAWS, *e0.shape[:2]))
    singles = {
        "medians": tables.columns,
        "uncertainties": tables.uncertainties,
        "under_five_mortality": _direct_q5(spec, counts, random, report),
        "region_e0": region_e0,
        "below_region": below,
    }
    return {name: values.astype(np.float32) for name, values in singles.items()} | {
        "draws": {"e0": draws.reshape(1, MOST_KEPT_DRAWS, -1).astype(np.float32)}
    }


def _direct_q5(
    spec: MortalitySpec, counts: direct.Counts, random: np.random.Generator, report: Report
) -> Floats:
    """Half a death is added, after Jeffreys, so that an area with none isn't certain of that."""
    seen = spec.observations
    ages = seen.ages[: int(np.searchsorted(seen.ages, 5, side="right")) + 1]
    added, by_area = np.eye(len(ages))[0] / 2, []
    for area in range(len(seen.members)):
        report(Progress("Making life tables", area / len(seen.members)))
        own = direct.Counts(*(each[area, :, -1, : len(ages)] for each in counts))
        rates = direct.resampled_rates(own, MOST_KEPT_DRAWS, random, added)
        # Where there are no children, the region's stand in for them.
        region = direct.Counts(*(each[:, :, -1, : len(ages)] for each in counts)).of_region()
        rates = np.where(np.isnan(rates), np.nan_to_num(region.rates(region.deaths)), rates)
        by_area.append(under_five_mortality(np.maximum(rates, 1e-12), ages))
    return np.stack(by_area, axis=1)
