import os
from pathlib import Path

import pytest


@pytest.fixture(scope="session")
def outside():
    """Other people's files, which can't be part of the project."""
    usual = Path(__file__).parents[2].parent / "shared" / "outside"
    folder = Path(os.environ.get("TFRDESK_OUTSIDE_DATA", usual))
    if not folder.is_dir():
        reason = "The published files aren't here. Set TFRDESK_OUTSIDE_DATA to their folder."
        (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)(reason)
    return folder
