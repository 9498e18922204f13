"""The JSON part of a project file. Changing what is here means a new format version."""

import json
from collections.abc import Callable
from dataclasses import asdict
from typing import Annotated, Any, Literal

from pydantic import AwareDatetime, BaseModel, ConfigDict, Field, FiniteFloat, TypeAdapter

from tfrdesk.analyses.fertility.model.priors import Priors
from tfrdesk.analyses.fertility.model.references import References
from tfrdesk.analyses.mortality.model.priors import MortalityPriors
from tfrdesk.analyses.reproduction.model.settings import ReproductionSettings
from tfrdesk.analyses.reproduction.run.spec import Origin
from tfrdesk.core.errors import FileError
from tfrdesk.project import limits
from tfrdesk.project.document import Project, SmallNumbers
from tfrdesk.running.run import RunState
from tfrdesk.running.settings import SamplerSettings
from tfrdesk.version import APP_NAME

FORMAT = "tfrproj"


def _add_reproduction_and_mortality(manifest: dict[str, Any]) -> dict[str, Any]:
    """Format 1 had neither, so both start as in a new project."""
    new = Project()
    return manifest | {
        "reproduction": asdict(new.reproduction),
        "mortality": mortality_record(new).model_dump(mode="json"),
    }


UPGRADES: tuple[Callable[[dict[str, Any]], dict[str, Any]], ...] = (
    _add_reproduction_and_mortality,
)
"""In order: the first takes a manifest of version 1 to version 2, and so on."""
FORMAT_VERSION = len(UPGRADES) + 1


class _Record(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True)


class FertilityRecord(_Record):
    priors: Priors
    sampler: SamplerSettings


class MortalityRecord(_Record):
    priors: MortalityPriors
    sampler: SamplerSettings
    small_numbers: SmallNumbers


def mortality_record(project: Project) -> MortalityRecord:
    return MortalityRecord(
        priors=project.mortality_priors,
        sampler=project.mortality_settings,
        small_numbers=project.small_numbers,
    )


class ResultRecord(_Record):
    cautions: tuple[str, ...]
    sampling_seconds: float
    versions: dict[str, str]


class MortalityResultRecord(ResultRecord):
    components_origin: str


class _RunRecord(_Record):
    id: Annotated[str, Field(pattern=r"^[0-9a-z]{1,32}$")]
    name: str
    created: AwareDatetime
    state: RunState
    failure: str
    result: ResultRecord | None


class FertilityRunRecord(_RunRecord):
    analysis: Literal["fertility"]
    priors: Priors
    sampler: SamplerSettings


class ReproductionRunRecord(_RunRecord):
    analysis: Literal["reproduction"]
    settings: ReproductionSettings
    origin: Origin


class MortalityRunRecord(_RunRecord):
    analysis: Literal["mortality"]
    priors: MortalityPriors
    sampler: SamplerSettings
    smallest_population: int
    result: MortalityResultRecord | None


RunRecord = Annotated[
    FertilityRunRecord | ReproductionRunRecord | MortalityRunRecord, Field(discriminator="analysis")
]


class Manifest(_Record):
    format: str
    format_version: int
    app_version: str
    title: str
    description: str
    percentiles: tuple[float, ...]
    threshold: FiniteFloat
    boundaries_source: str | None
    references: References
    fertility: FertilityRecord
    reproduction: ReproductionSettings
    mortality: MortalityRecord
    runs: tuple[RunRecord, ...]


_RUN = TypeAdapter[RunRecord](RunRecord)


def parse_manifest(content: bytes) -> tuple[Manifest, list[Any]]:
    """The manifest in the current format, with its runs set apart for ``parse_run``.

    Both raise ``ValueError`` at damage, and one damaged run mustn't cost the rest.
    """
    raw = json.loads(content)
    if not isinstance(raw, dict) or raw.get("format") != FORMAT:
        raise ValueError("its manifest belongs to another program")
    version = raw.get("format_version")
    if not isinstance(version, int) or version < 1:
        raise ValueError("it has no format version")
    if version > FORMAT_VERSION:
        raise FileError(f"This project was saved by a newer {APP_NAME}. Update to open it.")
    for upgrade in UPGRADES[version - 1 :]:
        raw = upgrade(raw)
    stored_runs, raw["runs"] = raw.get("runs"), []
    if not isinstance(stored_runs, list) or len(stored_runs) > limits.RUNS:
        raise ValueError("its list of runs is missing, or too long")
    manifest = Manifest.model_validate(raw)
    _require_complete(raw, manifest.model_dump(mode="json"))
    return manifest, stored_runs


def parse_run(stored: Any) -> RunRecord:
    record = _RUN.validate_python(stored)
    _require_complete(stored, record.model_dump(mode="json"))
    return record


def _require_complete(stored: Any, understood: Any) -> None:
    """A prior that the file lacks must not quietly take today's default."""
    if isinstance(understood, dict):
        for key, value in understood.items():
            if key not in stored:
                raise ValueError(f"“{key}” is missing from its manifest")
            _require_complete(stored[key], value)
    elif isinstance(understood, list):
        for stored_item, item in zip(stored, understood, strict=True):
            _require_complete(stored_item, item)
