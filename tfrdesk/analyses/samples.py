"""The projects that come with the app."""

from dataclasses import dataclass
from pathlib import Path

from tfrdesk.core.files import resolved
from tfrdesk.core.locations import SAMPLE_PROJECTS


@dataclass(frozen=True)
class Sample:
    title: str
    summary: str
    path: Path


GEORGIA = Sample(
    "Georgia 2010",
    "Fertility: 159 US counties, pooled so that small ones borrow strength",
    SAMPLE_PROJECTS / "georgia_2010.tfrproj",
)
KANAMARI = Sample(
    "Kanamari 2010",
    "Fertility: one small population in the Brazilian Amazon",
    SAMPLE_PROJECTS / "kanamari_2010.tfrproj",
)
DISTRICTS = Sample(
    "Simulated districts",
    "Fertility: high as in Uganda, with a census that misses children",
    SAMPLE_PROJECTS / "simulated_districts.tfrproj",
)
INDIA = Sample(
    "India 2003",
    "Reproduction: childlessness, ages at birth and parity, from fertility rates",
    SAMPLE_PROJECTS / "india_2003.tfrproj",
)
SIMULATED = Sample(
    "Simulated counties",
    "Mortality: life tables for small areas, from simulated deaths",
    SAMPLE_PROJECTS / "simulated_counties.tfrproj",
)
SAMPLES = (GEORGIA, KANAMARI, DISTRICTS, INDIA, SIMULATED)


def is_sample(path: Path) -> bool:
    return resolved(path).parent == resolved(SAMPLE_PROJECTS)
