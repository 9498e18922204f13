"""Carries out a reproduction run. It is plain arithmetic, on typed rates or on each draw."""

import time

import numpy as np

from tfrdesk.analyses.fertility.run import summaries, verdict
from tfrdesk.analyses.reproduction.inputs.rates import form_of
from tfrdesk.analyses.reproduction.model.indexes import indexes_of, names
from tfrdesk.analyses.reproduction.run.spec import (
    PERCENTILES,
    ReproductionResult,
    ReproductionRun,
    ReproductionSpec,
)
from tfrdesk.core.errors import WorkError
from tfrdesk.core.flags import merged_flags
from tfrdesk.core.progress import Progress, Report, ignore
from tfrdesk.running.summaries import summarise
from tfrdesk.running.verdict import Verdict
from tfrdesk.version import library_versions

MOSTLY_PRIOR = (
    "Counts alone tell little about the age pattern of fertility, so the intervals mostly reflect "
    "the prior on that pattern, above all for ICB, the ages at birth and the birth intervals."
)


def compute(spec: ReproductionSpec, report: Report = ignore) -> ReproductionResult:
    if spec.origin is None:
        form = form_of(spec.sheet.fields, spec.settings.women_per_rate)
        flags = dict(enumerate(form.flags_of(spec.sheet.rows[row]) for row in spec.schedules.rows))
        return ReproductionResult(
            spec.schedules.rates, versions=library_versions(), flags=merged_flags(flags)
        )
    if spec.source is None:
        raise WorkError(f"{spec.origin.name} is no longer in the project. Send another run.")
    started, size = time.perf_counter(), len(spec.populations)
    means, found, capped = [], [], False
    for place in range(size):
        report(Progress("Building a table for each draw", place / size))
        rates = np.array(summaries.rates_of(spec.source, slice(place, place + 1)), float)
        capped |= bool((rates > 1).any())
        rates = np.minimum(rates.reshape(len(rates), -1), 1)
        means.append(rates.mean(axis=1))
        by_index = np.array(list(indexes_of(rates, spec.settings).values()))
        found.append(summarise(by_index.T, PERCENTILES))
    cautions = []
    if (judged := verdict.judge(spec.source)).level:
        cautions.append(f"In {spec.origin.name}: {judged.headline}")
    if capped:
        cautions.append("Some draws had over one birth per woman a year, and were cut to one.")
    return ReproductionResult(
        np.transpose(means),
        dict(zip(names(spec.settings), np.transpose(found), strict=True)),
        tuple(cautions),
        time.perf_counter() - started,
        library_versions(),
        judged.flags,
    )


def judge(run: ReproductionRun) -> Verdict:
    origin = run.spec.origin
    headline = (
        f"Each draw of {origin.name} gave a life table. {MOSTLY_PRIOR}"
        if origin
        else "The tables follow exactly from the rates."
    )
    word = "with intervals" if origin else "exact"
    result = run.require_result()
    return Verdict((), result.cautions, (word, headline), result.flags)
