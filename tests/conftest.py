import os
from dataclasses import replace
from pathlib import Path

import pytest
from hypothesis import settings

from tests.support import KINDS, load_project, project_of, sampled, sheet_of
from tfrdesk.analyses.fertility.model.priors import PoolingPrior, Priors
from tfrdesk.analyses.fertility.study import FertilityStudy
from tfrdesk.analyses.samples import GEORGIA
from tfrdesk.importing.choices import Choices
from tfrdesk.importing.reader import read_file

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


def pytest_configure(config):
    # Away from the user's own folders, yet kept, so that the model isn't compiled every time.
    os.environ["TFRDESK_HOME"] = str(config.cache.mkdir("tfrdesk home é"))
    # As the app does before it imports PyTensor, which some tests import first.
    scratch = config.cache.mkdir("pytensor").as_posix()
    os.environ["PYTENSOR_FLAGS"] = f'cxx=,base_compiledir="{scratch}"'


@pytest.fixture(scope="session")
def georgia():
    """The sample, with its run of the published model alone."""
    project = load_project(GEORGIA.path)
    return replace(project, runs=project.runs[-1:])


@pytest.fixture(scope="session")
def awkward_project():
    """A finished, pooled run of made-up areas whose names and codes invite misreading."""
    sheet = sheet_of(
        ("01001", "=1+1", "2020", 1200, 500, 520, 540, 560, 580, 600, 620, 0.01),
        ("007", "<b>São Tomé</b>", "2020", 90.5, 40, 35, 30, 28, 26, 22, 20, 0.05),
        ("1E5", "#N/A", "2020", 310, 150, 140, 130, 135, 140, 145, 150, 0.02),
        ("-1", '@a, "b"\x07', "2020", 4000, 2000, 2100, 2200, 2100, 2000, 1900, 1800, 0.008),
    )
    priors = Priors(pooling=PoolingPrior(enabled=True))
    project = project_of(FertilityStudy(sheet, priors), title="+Awkward", description="=Made up.")
    return project.with_run(sampled(sheet, priors, draws=500))


@pytest.fixture
def read(tmp_path):
    """Reads text or bytes as a file."""

    def read(content, kind="counts", name="download.csv", **choices):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return read_file(tmp_path / name, KINDS[kind], Choices(**choices))

    return read


@pytest.fixture(scope="session")
def outside():
    """Other people's files, which can't be part of the project."""
    usual = Path(__file__).parents[2] / "shared" / "outside"
    folder = Path(os.environ.get("TFRDESK_OUTSIDE_DATA", usual))
    if not folder.is_dir():
        reason = "The published files aren't here. Set TFRDESK_OUTSIDE_DATA to their folder."
        (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)(reason)
    return folder
