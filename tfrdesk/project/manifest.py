"""The JSON part of a project file. A change to a study's or a spec's fields needs a new format."""

import dataclasses
import json
from collections.abc import Sequence
from functools import cache
from types import SimpleNamespace
from typing import Annotated, Any, get_type_hints

from pydantic import AwareDatetime, Field, create_model

from tfrdesk.core.errors import FileError
from tfrdesk.core.sheet import Sheet
from tfrdesk.project import limits
from tfrdesk.project.analysis import Analysis
from tfrdesk.project.document import Project
from tfrdesk.project.storage import Record, Stored, Upgrade
from tfrdesk.running.run import AnyRun, RunState
from tfrdesk.version import APP_NAME, VERSION

FORMAT = "tfrproj"
FORMAT_VERSION = 3


class _Heading(Record):
    format: str
    format_version: int
    app_version: str
    title: str
    description: str
    boundaries_source: str | None


class _RunRecord(Record):
    id: Annotated[str, Field(pattern=r"^[0-9a-z]{1,32}$")]
    name: str
    analysis: str
    created: AwareDatetime
    state: RunState
    failure: str


def manifest_of(project: Project) -> Stored:
    heading = _Heading(
        format=FORMAT,
        format_version=FORMAT_VERSION,
        app_version=VERSION,
        title=project.title,
        description=project.description,
        boundaries_source=project.boundaries.source if project.boundaries else None,
    )
    stored = heading.model_dump(mode="json")
    for analysis, study in zip(project.analyses, project.studies, strict=True):
        stored[analysis.name] = _stored(_record_of(analysis.study), study)
    return stored | {"runs": [_stored_run(project.analysis_of(run), run) for run in project.runs]}


def parse_manifest(content: bytes, analyses: Sequence[Analysis]) -> tuple[Any, list[Any]]:
    """Its fields, with a record for each analysis that it has, and its runs for ``parse_run``.

    Both raise at damage, and one damaged run mustn't cost the rest.
    """
    raw = json.loads(content)
    if not isinstance(raw, dict) or raw.get("format") != FORMAT:
        raise ValueError("its manifest belongs to another program")
    version = raw.get("format_version")
    if not isinstance(version, int) or version < 1:
        raise ValueError("it has no format version")
    if version > FORMAT_VERSION:
        raise FileError(f"This project was saved by a newer {APP_NAME}. Update to open it.")
    saved = [each for each in analyses if each.storage.since <= version]
    for analysis in saved:
        for upgrade in _upgrades(analysis, version):
            upgrade.manifest(raw)
    stored_runs = raw.pop("runs", None)
    if not isinstance(stored_runs, list) or len(stored_runs) > limits.RUNS:
        raise ValueError("its list of runs is missing, or too long")
    return _parsed(_manifest_type(*saved), raw), stored_runs


def parse_run(stored: Any, analyses: Sequence[Analysis], version: int) -> tuple[Analysis, Any]:
    analysis = next((each for each in analyses if each.name == stored["analysis"]), None)
    if analysis is None:
        raise ValueError(f"there is no analysis “{stored['analysis']}”")
    if version < 3 and stored["result"]:
        stored["result"]["flags"] = {}
    for upgrade in _upgrades(analysis, version):
        upgrade.run(stored)
    return analysis, _parsed(_run_type(analysis), stored)


def fields_of(kind: type, record: Any) -> Stored:
    """Those that the record has of a study or a spec."""
    return {name: getattr(record, name) for name in _types_in(kind)}


def _upgrades(analysis: Analysis, version: int) -> list[Upgrade]:
    return [step for to, step in sorted(analysis.storage.upgrades.items()) if to > version]


@cache
def _types_in(kind: type) -> Stored:
    types = get_type_hints(kind, include_extras=True)
    fields = (each.name for each in dataclasses.fields(kind) if each.compare)
    return {name: types[name] for name in fields if types[name] is not Sheet}


@cache
def _record_of(kind: type) -> type[Record]:
    return create_model(kind.__name__, __base__=Record, **_types_in(kind))


@cache
def _manifest_type(*analyses: Analysis) -> type[Record]:
    studies: Stored = {each.name: _record_of(each.study) for each in analyses}
    return create_model("Manifest", __base__=_Heading, **studies)


@cache
def _run_type(analysis: Analysis) -> type[Record]:
    result: Stored = {"result": analysis.storage.result_record | None}
    return create_model("Run", __base__=_RunRecord, **_types_in(analysis.storage.spec), **result)


def _stored(kind: type[Record], value: object) -> Stored:
    return kind.model_validate(value, from_attributes=True).model_dump(mode="json")


def _stored_run(analysis: Analysis, run: AnyRun) -> Stored:
    state = RunState.STOPPED if run.state.is_active else run.state
    fields = vars(run) | fields_of(analysis.storage.spec, run.spec) | {"state": state}
    return _stored(_run_type(analysis), SimpleNamespace(**fields, analysis=analysis.name))


def _parsed(kind: type[Record], stored: Any) -> Record:
    record = kind.model_validate(stored)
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
