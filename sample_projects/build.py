"""Rebuilds the sample projects from the counts in sources/: python sample_projects/build.py"""

from dataclasses import replace
from pathlib import Path

from tfrdesk.fertility.count_error import PRESETS
from tfrdesk.fertility.priors import ChildMortalityPrior, PoolingPrior, Priors
from tfrdesk.importing.choices import Choices, Kind
from tfrdesk.importing.reader import read_file
from tfrdesk.project.document import Project
from tfrdesk.project.file import save_project
from tfrdesk.project.samples import GEORGIA, KANAMARI, Sample
from tfrdesk.sampling.fertility.engine import sample
from tfrdesk.sampling.fertility.exact_run import integrate
from tfrdesk.sampling.fertility.run import FertilitySpec
from tfrdesk.sampling.methods import judge
from tfrdesk.sampling.run import Run, RunState
from tfrdesk.sampling.settings import SamplerSettings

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


def build(target: Sample, description: str, priors: Priors, draws: int) -> None:
    source = Path(__file__).parent / "sources" / f"{target.path.stem}.csv"
    counts = read_file(source, Kind.COUNTS, Choices()).require_sheet()
    project = Project(target.title, description, counts, priors)
    # Thinning keeps the file small, and each draw that it does hold nearly independent.
    spec = replace(project.spec, settings=SamplerSettings(draws=draws, thin=4))
    run = Run("Sample run", spec, RunState.DONE, sample(spec))
    if target is GEORGIA:
        priors = replace(priors, count_error=PRESETS["small-area"])
        exact = FertilitySpec(counts, priors, SamplerSettings(method="exact"))
        project = project.with_run(Run("With count error", exact, RunState.DONE, integrate(exact)))
    save_project(project.with_run(run), target.path)
    print(f"{target.path.name}: {target.path.stat().st_size / 1e6:.1f} MB, {judge(run).word}")


if __name__ == "__main__":
    build(GEORGIA, GEORGIA_SOURCES, Priors(pooling=PoolingPrior(enabled=True)), draws=600)
    papers_beta = ChildMortalityPrior("beta", low=0.023, high=0.032, a=3.99, b=114.26)
    build(KANAMARI, KANAMARI_SOURCES, Priors(child_mortality=papers_beta), draws=2000)
