"""Rebuilds the sample projects, or those named: python -m sample_projects.build [georgia ...]"""

import json
import sys
from dataclasses import replace
from functools import reduce
from pathlib import Path

import numpy as np

from sample_projects.simulation import Simulated, sample_mortality
from tfrdesk.analyses.catalogue import ANALYSES
from tfrdesk.analyses.fertility.inputs import counts
from tfrdesk.analyses.fertility.inputs.kinds import COUNTS
from tfrdesk.analyses.fertility.model.priors import (
    ChildMortalityPrior,
    ModelChoice,
    PoolingPrior,
    Priors,
)
from tfrdesk.analyses.fertility.model.schedules import (
    children_per_share,
    children_per_unit_tfr,
    log_quadratic,
)
from tfrdesk.analyses.fertility.run.engine import sample
from tfrdesk.analyses.fertility.run.exact_run import integrate
from tfrdesk.analyses.fertility.run.spec import FertilitySpec
from tfrdesk.analyses.fertility.study import FertilityStudy
from tfrdesk.analyses.reproduction.inputs import rates
from tfrdesk.analyses.reproduction.model.settings import ReproductionSettings
from tfrdesk.analyses.reproduction.study import ReproductionStudy
from tfrdesk.analyses.samples import DISTRICTS, GEORGIA, INDIA, KANAMARI, SIMULATED, Sample
from tfrdesk.core.places import boundaries
from tfrdesk.core.sheet import Sheet
from tfrdesk.demography.countries import national_figures
from tfrdesk.demography.life_table import under_five_mortality
from tfrdesk.importing.choices import Choices
from tfrdesk.importing.reader import read_file
from tfrdesk.project.document import Project
from tfrdesk.project.file import save_project
from tfrdesk.project.study import Study
from tfrdesk.running.run import Run, RunState
from tfrdesk.running.settings import SamplerSettings

GEORGIA_SOURCES = (
    "Children and women: US Census Bureau, 2010 census. Under-five mortality (2006-2014) and "
    "registered TFR: Georgia Department of Public Health, OASIS; registered TFR is noisy in small "
    "counties. As used by Schmertmann and Hauer (2019)."
)
KANAMARI_SOURCES = (
    "Children and women of the Kanamari do Rio Juruá Indigenous Territory: IBGE, 2010 census of "
    "Brazil. Under-five mortality of its four municipalities: United Nations Development "
    "Programme (2013). As used by Schmertmann and Hauer (2019)."
)
INDIA_SOURCES = (
    "Births per 1,000 women in India, 2003: Registrar General of India, as used by Sivamurthy and "
    "Sivamurthy (2009). Their tables differ a little, since they misprint the rates at 25 and 26."
)
ABOUT_SIMULATED = (
    "Simulated: these counties don't exist. Their deaths were drawn from known death rates, and "
    "their children from TFRs near 1.9. County C is unlike the rest: its young adults die at up "
    "to four times the usual rate. Try Send q5 to Fertility, then Run, then Send to Reproduction."
)
ABOUT_DISTRICTS = (
    "Simulated: these districts don't exist. Their ages, age pattern of fertility and child "
    "mortality are near the UN's figures for Uganda in 2014, and Registered TFR holds the true "
    "values. The census missed about 6% of children: enter that under Count error, with an SD of "
    "0.02, and run again."
)
_COLUMNS, _ROWS, _TFR = 4, 3, 1.9


def project_of(target: Sample, description: str, *studies: Study) -> Project:
    empty = Project.new(ANALYSES, title=target.title, description=description)
    return reduce(Project.with_study, studies, empty)


def with_fertility_run(target: Sample, description: str, priors: Priors, draws: int) -> Project:
    source = Path(__file__).parent / "sources" / f"{target.path.stem}.csv"
    sheet = read_file(source, COUNTS, Choices()).require_sheet()
    study = FertilityStudy(sheet, priors)
    # Thinning keeps the file small, and each draw that it does hold nearly independent.
    spec = replace(study.spec, settings=SamplerSettings(draws=draws, thin=4))
    run = Run("Sample run", spec, RunState.DONE, sample(spec))
    return project_of(target, description, study).with_run(run)


def georgia() -> Project:
    priors = Priors(pooling=PoolingPrior(enabled=True))
    project = with_fertility_run(GEORGIA, GEORGIA_SOURCES, priors, draws=600)
    recommended = replace(priors, model=ModelChoice("recommended", "USA"))
    beside = _exact_run("Recommended model", project.study(FertilityStudy).counts, recommended)
    return replace(project, runs=(beside, *project.runs))


def _exact_run(name: str, sheet: Sheet, priors: Priors) -> Run:
    spec = FertilitySpec(sheet, priors, SamplerSettings(method="exact"))
    return Run(name, spec, RunState.DONE, integrate(spec))


def districts() -> Project:
    areas = [(f"D{i + 1:02}", f"District {chr(ord('A') + i)}") for i in range(_COLUMNS * _ROWS)]
    random, nation, rows = np.random.default_rng(1), national_figures("UGA", 2014), []
    for place, area in enumerate(areas):
        is_capital = place == _COLUMNS + 1
        size = 300_000 if is_capital else random.lognormal(np.log(12_000), 1.4)
        ages = nation.age_shares * ((1, 1.6, 1.5, 1.1, 0.8, 0.6, 0.5) if is_capital else 1)
        women = random.poisson(size * ages * random.lognormal(0, 0.04, len(ages)))
        tfr = round(3.4 if is_capital else random.lognormal(np.log(6), 0.12), 2)
        yields = children_per_share(
            list(women), log_quadratic(nation.q5 * random.lognormal(0, 0.25), 0)
        )
        children = random.poisson(
            tfr * random.normal(0.94, 0.025) * nation.fertility_shares @ yields
        )
        cells = dict(enumerate((*area, 2014, children, *women))) | {counts.REGISTERED_TFR: tfr}
        rows.append(tuple(str(cells.get(column, "")) for column in range(len(counts.FIELDS))))
    priors = Priors(pooling=PoolingPrior(enabled=True), model=ModelChoice("recommended", "UGA"))
    study = FertilityStudy(Sheet(counts.FIELDS, tuple(rows)), priors)
    project = replace(project_of(DISTRICTS, ABOUT_DISTRICTS, study), boundaries=_patchwork(areas))
    return project.with_run(_exact_run("Sample run", study.counts, priors))


def kanamari() -> Project:
    papers_beta = ChildMortalityPrior("beta", low=0.023, high=0.032, a=3.99, b=114.26)
    priors = Priors(child_mortality=papers_beta)
    return with_fertility_run(KANAMARI, KANAMARI_SOURCES, priors, draws=2000)


def india() -> Project:
    row = ("IND", "India", "2003", "46.1", "214.4", "171.3", "90.6", "44.1", "18.5", "6.8")
    row += ("",) * (len(rates.BY_GROUP) - len(row))
    sheet, settings = Sheet(rates.BY_GROUP, (row,)), ReproductionSettings(unit="per-1000")
    return project_of(INDIA, INDIA_SOURCES, ReproductionStudy(sheet, settings))


def simulated() -> Project:
    areas = [(f"S{i + 1:02}", f"County {chr(ord('A') + i)}") for i in range(_COLUMNS * _ROWS)]
    truth, study, run = sample_mortality(areas)
    fertility = FertilityStudy(_census(truth), Priors(pooling=PoolingPrior(enabled=True)))
    project = project_of(SIMULATED, ABOUT_SIMULATED, fertility, study)
    return replace(project, boundaries=_patchwork(areas)).with_run(run)


def _census(truth: Simulated) -> Sheet:
    """The last year's women, and the children that they would have."""
    seen, rows, random = truth.observations, [], np.random.default_rng(0)
    for area, (member, *_) in enumerate(seen.members):
        first = seen.ages.index(15)
        women = seen.exposure[area, -1, 0, first : first + len(counts.WOMEN)]
        q5 = under_five_mortality(truth.rates[area, -6:-1], seen.ages).mean()
        children = random.poisson(
            random.normal(_TFR, 0.2) * children_per_unit_tfr(list(women), 0, 0, q5, 0)
        )
        row = (*member, seen.years[-1], str(children), *(f"{each:.0f}" for each in women))
        rows.append((*row, *counts.EMPTY_SHEET.blank_row[len(row) :]))
    return Sheet(counts.FIELDS, tuple(rows))


def _patchwork(areas: list[tuple[str, str]]) -> boundaries.Boundaries:
    """A grid of counties, with its corners nudged so that it passes for a map."""
    nudges = np.random.default_rng(0).uniform(-0.22, 0.22, (_COLUMNS + 1, _ROWS + 1, 2))
    corners = (np.indices((_COLUMNS + 1, _ROWS + 1)).transpose(1, 2, 0) + nudges).round(3)
    features = []
    for place, (code, name) in enumerate(areas):
        y, x = divmod(place, _COLUMNS)
        ring = [
            corners[x + dx, y + dy].tolist() for dx, dy in [(0, 0), (1, 0), (1, 1), (0, 1), (0, 0)]
        ]
        geometry = {"type": "Polygon", "coordinates": [ring]}
        features.append(
            {"type": "Feature", "properties": {"id": code, "name": name}, "geometry": geometry}
        )
    text = json.dumps({"type": "FeatureCollection", "features": features})
    return boundaries.Boundaries("made up for this sample", text)


if __name__ == "__main__":
    builders = {
        GEORGIA: georgia,
        KANAMARI: kanamari,
        DISTRICTS: districts,
        INDIA: india,
        SIMULATED: simulated,
    }
    for target, build in builders.items():
        if build.__name__ in (sys.argv[1:] or [build.__name__]):
            save_project(project := build(), target.path)
            words = [project.judge(run).word for run in project.runs]
            print(target.path.name, f"{target.path.stat().st_size / 1e6:.1f} MB", *words)
