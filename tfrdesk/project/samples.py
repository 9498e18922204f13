"""The projects that come with the app."""

from dataclasses import dataclass
from pathlib import Path

from tfrdesk.locations import SAMPLE_PROJECTS


@dataclass(frozen=True)
class Sample:
    title: str
    summary: str
    path: Path


GEORGIA = Sample(
    "Georgia 2010",
    "159 counties of a US state, pooled so that small ones borrow strength",
    SAMPLE_PROJECTS / "georgia_2010.tfrproj",
)
KANAMARI = Sample(
    "Kanamari 2010",
    "One small population in the Brazilian Amazon, with very high fertility",
    SAMPLE_PROJECTS / "kanamari_2010.tfrproj",
)
SAMPLES = (GEORGIA, KANAMARI)


def is_sample(path: Path) -> bool:
    return path.resolve().parent == SAMPLE_PROJECTS.resolve()
