"""Files in the manner of statistical offices read rightly, with no choice and no needless note."""

import pytest

from tests.importing.offices import (  # noqa: F401
    census_reports,
    elsewhere,
    english_speaking,
    european,
    further,
    vital_events,
)
from tests.importing.offices.census import IMITATIONS, assert_true, needless


@pytest.mark.parametrize("name", IMITATIONS)
def test_an_imitation_reads_rightly_and_quietly(read, name):
    write, truth = IMITATIONS[name]
    reading = read(write(), truth.kind, truth.file)
    assert_true(reading, truth)
    assert needless(reading, truth) == []
