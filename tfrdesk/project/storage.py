"""How an analysis's study and runs go into a project file.

A sheet is stored as CSV, and every other field of a study or a spec goes into the manifest.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple, TypeAlias

from pydantic import BaseModel, ConfigDict

from tfrdesk.core.flags import Flags
from tfrdesk.core.sheet import Field
from tfrdesk.running.run import AnyRun, Steps
from tfrdesk.running.settings import SamplerSettings

SINGLE, DOUBLE = "<f4", "<f8"
_STEP_TYPES = {"diverging": "?", "tree_depth": "u1", "energy": DOUBLE}

Arrays: TypeAlias = Iterator[tuple[str, Any, str]]
"""Each one's name, values and type."""
ReadArray: TypeAlias = Callable[..., Any]
"""Takes an array's name and type, and then the length of each axis."""
Layouts: TypeAlias = Mapping[str, Sequence[tuple[Field, ...]]]
"""For each sheet's name, the columns that it may have."""
Stored: TypeAlias = dict[str, Any]


class Record(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True)


class ResultRecord(Record):
    """The fields of a result that aren't arrays."""

    cautions: tuple[str, ...]
    sampling_seconds: float
    versions: dict[str, str]
    flags: Flags


class Upgrade(NamedTuple):
    """Brings an analysis's records up from the format before, in place."""

    manifest: Callable[[Stored], object]
    run: Callable[[Stored], object] = lambda run: None


@dataclass(frozen=True, kw_only=True)
class Storage:
    since: int
    """The first format that has the analysis. In an older project it starts empty."""
    sheets: Layouts
    spec: type
    run_sheets: Layouts
    """The first is the spec's first field, and the others are fields of their own names."""
    arrays: Callable[[Any], Arrays]
    """Of a result."""
    result: Callable[[ReadArray, Any, Stored], Any]
    """From its arrays, its spec and its record."""
    result_record: type[ResultRecord] = ResultRecord
    upgrades: Mapping[int, Upgrade] = field(default_factory=dict)
    """By the format that each leads to."""
    reconnect: Callable[[Any, Sequence[AnyRun]], AnyRun] = lambda run, others: run
    """Gives a run that was just read any other run that it draws on."""


def rename_sampler(stored: Stored) -> None:
    """Until format 3, the settings of a study or a run that samples had this name."""
    stored["settings"] = stored.pop("sampler")


def arrays_of_steps(steps: Steps) -> Arrays:
    return ((f"steps/{name}", getattr(steps, name), dtype) for name, dtype in _STEP_TYPES.items())


def read_steps(read: ReadArray, settings: SamplerSettings) -> Steps:
    shape = settings.chains, settings.draws * settings.thin
    return Steps(*(read(f"steps/{name}", dtype, *shape) for name, dtype in _STEP_TYPES.items()))
