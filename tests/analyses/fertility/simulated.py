"""Simulated areas of a real country, whose true TFRs are known."""

from dataclasses import replace

import numpy as np

from tests.support import sheet_of
from tfrdesk.analyses.fertility.model import schedules
from tfrdesk.analyses.fertility.model.priors import ModelChoice, PoolingPrior, Priors, Refinements
from tfrdesk.analyses.fertility.run import summaries
from tfrdesk.analyses.fertility.run.exact_run import integrate
from tfrdesk.analyses.fertility.run.spec import FertilitySpec
from tfrdesk.demography.countries import national_figures
from tfrdesk.running.run import Run, RunState
from tfrdesk.running.settings import SamplerSettings


def recommended(country="SWE", pooled=False, has_own_error=True, **refinements):
    return Priors(
        pooling=PoolingPrior(pooled),
        model=ModelChoice("recommended", country, has_own_error),
        refinements=Refinements(**refinements),
    )


def row_of(tfr, women=10_000, country="SWE", year=2010, name="Area", rng=None, tilt=1):
    """With the nation's ages, times ``tilt``. Without ``rng``, the children are as expected."""
    figures = national_figures(country, year)
    by_age = np.round(women * figures.age_shares * tilt)
    yields = schedules.children_per_share(list(by_age), schedules.log_quadratic(figures.q5, 0))
    expected = tfr * figures.fertility_shares @ yields
    return (name, name, year, rng.poisson(expected) if rng else round(expected, 3), *by_age)


def with_columns(sheet, columns):
    return sheet.with_cells(
        {(row, column): str(it) for column in columns for row, it in enumerate(columns[column])}
    )


def exact_run(rows, priors):
    sheet = sheet_of(*rows) if isinstance(rows, list) else rows
    run = Run("Exact", FertilitySpec(sheet, priors, SamplerSettings(method="exact")))
    return replace(run, state=RunState.DONE, result=integrate(run.spec))


def points(rows, priors):
    """The 10%, 50% and 90% points of each population's TFR."""
    return summaries.tfr_summary(exact_run(rows, priors), (10, 50, 90))[2:]
