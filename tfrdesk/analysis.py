"""The three things that the app does. docs/architecture.md shows how to add a fourth."""

from enum import StrEnum


class Analysis(StrEnum):
    FERTILITY = "fertility"
    REPRODUCTION = "reproduction"
    MORTALITY = "mortality"
