"""Carries one analysis's results to the next: mortality to fertility, and on to reproduction."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from tfrdesk.analyses.fertility.inputs import counts
from tfrdesk.analyses.fertility.model.priors import HIGHEST_Q5, LOWEST_Q5
from tfrdesk.analyses.fertility.run.spec import FertilityRun
from tfrdesk.analyses.fertility.study import FertilityStudy
from tfrdesk.analyses.mortality.regions import batch_of
from tfrdesk.analyses.mortality.run.spec import MortalityRun, MortalitySpec
from tfrdesk.analyses.reproduction.run.spec import Origin, ReproductionRun, ReproductionSpec
from tfrdesk.analyses.reproduction.study import ReproductionStudy
from tfrdesk.core.arrays import Floats
from tfrdesk.core.errors import require
from tfrdesk.core.form import is_used
from tfrdesk.core.identities import middle_of, name_some
from tfrdesk.core.places.matching import Area, match
from tfrdesk.core.sheet import ID, NAME, YEAR
from tfrdesk.project.document import Project
from tfrdesk.running.run import new_run

_YEARS_OF_CHILDHOOD = 5
_NO_AREA = "No area of the deaths matches"
_NO_YEARS = "The deaths cover none of the five years before the Year of"
_FEW_YEARS = "The deaths cover fewer than five years before the Year of"


def sent_to_reproduction(project: Project, source: FertilityRun) -> ReproductionRun:
    origin = Origin(source.id, source.name)
    spec = ReproductionSpec(
        source.spec.counts, project.study(ReproductionStudy).settings, origin, source
    )
    return new_run(project.runs, spec, f"from {source.name}")


@dataclass(frozen=True)
class Linked:
    project: Project
    matched: int
    notes: tuple[str, ...]


def with_q5_priors(project: Project, runs: Sequence[MortalityRun]) -> Linked:
    """Each row of the counts gets the posterior of its area's q5 as its prior."""
    sheet = (study := project.study(FertilityStudy)).counts
    rows = {number: row for number, row in enumerate(sheet.rows) if is_used(row)}
    require(bool(rows), "Fertility has no counts yet. Enter or import them there first.")
    places = {
        Area(*member, run.spec.observations.region): (run, area)
        for run in runs
        for area, members in enumerate(run.spec.observations.members)
        for member in members
    }
    wanted = list(dict.fromkeys(Area(row[ID], row[NAME]) for row in rows.values()))
    found, sources = dict(zip(wanted, match(wanted, list(places)), strict=True)), [*places.values()]
    cells: dict[tuple[int, int], str] = {}
    remarks: dict[str, list[str]] = {_NO_AREA: [], _NO_YEARS: [], _FEW_YEARS: []}
    for number, row in rows.items():
        name = row[NAME] or row[ID] or f"row {number + 1}"
        if (place := found[Area(row[ID], row[NAME])]) is None:
            remarks[_NO_AREA].append(name)
            continue
        run, area = sources[place]
        every_year = run.spec.observations.years
        if years := _years_before(middle_of(row[YEAR]), every_year):
            cells |= {(number, at): text for at, text in _prior(run, area, years).items()}
        if len(years) < _YEARS_OF_CHILDHOOD and all(every_year[it].isdigit() for it in years):
            remarks[_FEW_YEARS if years else _NO_YEARS].append(name)
    notes = [f"{remark} {name_some(names, 10)}." for remark, names in remarks.items() if names]
    require(bool(cells), " ".join(notes))
    if any(run.spec.observations.sexes in (("f",), ("m",)) for run in runs):
        notes.append("The deaths are of one sex only, while the children are of both.")
    child_mortality = replace(study.priors.child_mortality, source="table")
    priors = replace(study.priors, child_mortality=child_mortality)
    linked = project.with_study(study, counts=sheet.with_cells(cells), priors=priors)
    return Linked(linked, len({number for number, _ in cells}), tuple(notes))


def with_q5_from(project: Project, other: Project, name: str) -> Linked:
    """From the last mortality runs of another project."""
    runs = other.finished_runs(MortalitySpec.analysis)
    require(bool(runs), f"{name} has no finished mortality run.")
    return with_q5_priors(project, batch_of(other, runs[-1]))


def _years_before(census: float, years: Sequence[str]) -> list[int]:
    """The places of the years in which the counted children lived. NaN has none."""
    first = census - _YEARS_OF_CHILDHOOD
    return [place for place, year in enumerate(years) if first <= middle_of(year) < census]


def _prior(run: MortalityRun, area: int, years: list[int]) -> dict[int, str]:
    every_year = run.spec.observations.years
    draws: Floats = run.require_result().under_five_mortality
    q5 = draws[:, area, years].mean(axis=-1, dtype=float)
    mean = float(f"{np.clip(q5.mean(), LOWEST_Q5, HIGHEST_Q5):.4g}")
    # Just inside the bounds, so that rounding can't take it out again.
    least, most = counts.SD_PER_Q5
    sd = np.clip(q5.std(), 1.01 * least * mean, 0.99 * most * mean)
    span = " to ".join(dict.fromkeys((every_year[years[0]], every_year[years[-1]])))
    return {
        counts.Q5: f"{mean:.4g}",
        counts.Q5_LOW: "",
        counts.Q5_HIGH: "",
        counts.Q5_SD: f"{sd:.{3 - math.floor(math.log10(sd))}f}",
        counts.Q5_SOURCE: f"Mortality, {run.name} ({run.created:%Y-%m-%d}), {span}",
    }
