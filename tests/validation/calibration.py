"""Fits the count error's presets, and checks them on places that were left out of the fit.

python -m tests.validation.calibration NATIONAL_TFR.csv
"""

import sys
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

from tfrdesk.analyses.fertility.inputs import counts
from tfrdesk.analyses.fertility.inputs.kinds import COUNTS
from tfrdesk.analyses.fertility.model import classical
from tfrdesk.analyses.fertility.model.assumptions import assumptions_of
from tfrdesk.analyses.fertility.model.count_error import CountErrorPrior
from tfrdesk.analyses.fertility.model.exact.posterior import exact_posterior
from tfrdesk.analyses.fertility.model.priors import PoolingPrior, Priors
from tfrdesk.core.locations import SAMPLE_PROJECTS
from tfrdesk.importing.choices import Choices
from tfrdesk.importing.reader import read_file

PERCENTILES = (2.5, 10, 50, 90, 97.5)


class Cases(NamedTuple):
    populations: object
    priors: Priors
    sds: np.ndarray
    """The standard deviations to try."""


def _populations(path):
    return counts.to_populations(read_file(path, COUNTS, Choices(unit="persons")).require_sheet())


def national(path):
    return Cases(_populations(Path(path)), Priors(), np.arange(0.015, 0.0501, 0.001))


def georgia():
    populations = _populations(SAMPLE_PROJECTS / "sources" / "georgia_2010.csv")
    return Cases(
        populations, Priors(pooling=PoolingPrior(enabled=True)), np.arange(0.02, 0.161, 0.005)
    )


def points(cases, error):
    priors = replace(cases.priors, count_error=error)
    return exact_posterior(assumptions_of(cases.populations, priors))[0].summary(PERCENTILES)[2:]


def scores(found, registered):
    return {
        "median error %": 100 * np.median(abs(found[2] / registered - 1)),
        "80% holds": 100 * np.mean((found[1] <= registered) & (registered <= found[3])),
        "95% holds": 100 * np.mean((found[0] <= registered) & (registered <= found[4])),
    }


def _fit(by_sd, registered, places, among):
    """The undercount that centres the errors, and the sd whose intervals come nearest their names.

    An undercount u only divides every TFR by 1 - u, so it needs no integration of its own. It is
    kept only if it stands out, by two standard errors, from how places differ among themselves.
    """
    ratios = pd.Series(by_sd[min(by_sd)][2] / registered)[among]
    by_place = ratios.groupby(places[among]).median()
    counted = ratios.median() if abs(by_place.mean() - 1) > 2 * by_place.sem() else 1

    def miss(sd):
        found = scores(by_sd[sd][:, among] / counted, registered[among])
        return abs(found["80% holds"] - 80) + abs(found["95% holds"] - 95)

    return CountErrorPrior(1 - counted, min(by_sd, key=miss))


def calibrate(cases):
    """The fit to all places, and a table of errors with each place in turn left out of the fit."""
    populations, registered = cases.populations, cases.populations.registered_tfr
    places = np.array(populations.ids)
    by_sd = {round(sd, 3): points(cases, CountErrorPrior(sd=sd)) for sd in cases.sds}
    left_out = np.empty((len(PERCENTILES), len(places)))
    for place in set(places):
        error = _fit(by_sd, registered, places, places != place)
        left_out[:, places == place] = by_sd[error.sd][:, places == place] / (1 - error.undercount)
    counted = populations.children, list(populations.women_by_age)
    rows = {
        name: {"median error %": 100 * np.median(abs(estimate(*counted) / registered - 1))}
        for name, estimate in (("iTFR", classical.implied_tfr), ("xTFR", classical.extended_tfr))
    }
    rows["Published model"] = scores(points(cases, CountErrorPrior()), registered)
    rows["With count error, left out"] = scores(left_out, registered)
    return _fit(by_sd, registered, places, np.ones(len(places), bool)), pd.DataFrame(rows).T


if __name__ == "__main__":
    for name, each in (("national", national(sys.argv[1])), ("small-area", georgia())):
        fit, table = calibrate(each)
        print(
            f"\n{name}: {len(each.populations)} cases, undercount {fit.undercount:.3f}, sd {fit.sd}"
        )
        print(table.round(2).to_string(na_rep=""))
