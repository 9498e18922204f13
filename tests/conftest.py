import os
from dataclasses import replace

import pytest
from hypothesis import settings

from tests.support import sampled, sheet_of
from tfrdesk.fertility.priors import PoolingPrior, Priors
from tfrdesk.project.document import Project
from tfrdesk.project.file import load_project
from tfrdesk.project.samples import GEORGIA

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


def pytest_configure(config):
    # Away from the user's own folders, yet kept, so that the model isn't compiled every time.
    os.environ["TFRDESK_HOME"] = str(config.cache.mkdir("tfrdesk home é"))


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
    project = Project("+Awkward", "=Made up.", sheet, priors)
    return project.with_run(sampled(sheet, priors, draws=500))
