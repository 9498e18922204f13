"""A whole analysis in one file: the share of each area's people who are under 5."""

from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path
from types import MappingProxyType

import numpy as np

from tfrdesk.analyses import catalogue
from tfrdesk.core.form import LAST_FIELDS, Derived, Form
from tfrdesk.core.identities import Identities
from tfrdesk.core.progress import ignore
from tfrdesk.core.sheet import Field, Sheet
from tfrdesk.importing.choices import Choices
from tfrdesk.importing.kinds import Kind
from tfrdesk.importing.recipe import Recipe
from tfrdesk.importing.records.records import IDENTITY_FIELDS
from tfrdesk.importing.words.labels import Measure
from tfrdesk.project.analysis import Analysis, Command
from tfrdesk.project.manifest import FORMAT_VERSION
from tfrdesk.project.storage import DOUBLE, Storage
from tfrdesk.project.study import Study
from tfrdesk.results.columns import identity_columns, input_columns
from tfrdesk.results.figures.figure import Figure
from tfrdesk.results.headline import Headline
from tfrdesk.results.outputs import Drawing, Outputs
from tfrdesk.results.table import Column, Table, table_of_note
from tfrdesk.running.method import Method
from tfrdesk.running.run import RunState, new_run
from tfrdesk.running.verdict import Verdict
from tfrdesk.scripting import inputs
from tfrdesk.scripting.calls import Results
from tfrdesk.scripting.options import finish

FIELDS = (
    *IDENTITY_FIELDS,
    Field("young", "Under 5", ""),
    Field("people", "People", ""),
    *LAST_FIELDS,
)


def build(records, choices, findings):
    frame = records.frame.assign(is_young=[records.ages[it].end <= 5 for it in records.frame.age])
    young = frame[frame.is_young].groupby("population").value.sum()
    return records.as_sheet(
        FIELDS, [young.to_numpy(), frame.groupby("population").value.sum().to_numpy()]
    )


RECIPE = Recipe("people", (Measure.POPULATION,), build)
PEOPLE = Kind("people", "People by age", f"{__name__}:RECIPE", ("persons",))
FORM = Form("People", FIELDS, lambda row: {}, lambda row: {}, Derived("", "", lambda row: ""))


@dataclass(frozen=True)
class Settings:
    per: int = 100


@dataclass(frozen=True)
class YouthSpec:
    sheet: Sheet
    settings: Settings

    analysis, kind, needs_sampler = "youth", "shares", False
    parameters = labels = MappingProxyType({})

    @property
    def populations(self):
        return Identities.of(self.sheet.rows, range(len(self.sheet.rows)))


@dataclass(frozen=True, eq=False)
class Shares:
    values: np.ndarray
    cautions: tuple = ()
    sampling_seconds: float = 0
    versions: dict = field(default_factory=dict)
    flags: dict = field(default_factory=dict)


def compute(spec, report):
    young, people = np.array([row[3:5] for row in spec.sheet.rows], float).T
    return Shares(spec.settings.per * young / people)


@dataclass(frozen=True)
class YouthStudy(Study):
    people: Sheet = Sheet(FIELDS)  # noqa: RUF009  (it is frozen)
    settings: Settings = field(default_factory=Settings)

    sheet_name, form = "people", FORM

    def plan(self, runs, report=ignore):
        return [new_run(runs, YouthSpec(self.people, self.settings))]

    def changes(self, spec):
        return {"people": spec.sheet != self.people}


def shares(run, options, title="Shares"):
    values = Column("share", "Under 5", run.result.values, 1)
    return Table(title, "Of all the people.", (*identity_columns(run), values))


def headline(run):
    points = run.result.values * np.array([[np.nan], [1], [np.nan]])
    return Headline("the share under 5", "per cent", run.spec.populations, points, 0, 1, {})


def main(words):
    source, out = map(Path, words)
    project = inputs.read_input(catalogue.ANALYSES, source, PEOPLE, Choices(), ignore).project
    (run,) = project.study(YouthStudy).plan(project.runs)
    run = replace(run, state=RunState.DONE, result=compute(run.spec, ignore))
    return finish(Results(project.with_run(run), run), out)


YOUTH = Analysis(
    name="youth",
    purpose="The share who are under 5",
    guidance="Import people by age.",
    run_tip="Work out the shares",
    study=YouthStudy,
    kinds=(PEOPLE,),
    method=Method(lambda run: Verdict((), (), ("exact", "It is plain division.")), compute=compute),
    outputs=Outputs(
        subject="shares under 5",
        headline=headline,
        tables={"Shares": shares},
        figures={"Blank": Drawing(lambda run, options, focus: Figure("Blank", "Nothing to draw."))},
        for_programs=shares,
        inputs=lambda run, options: Table(
            "Inputs", "", tuple(input_columns(run.spec.sheet, [0, 1]))
        ),
        diagnostics=lambda run, options: table_of_note("Diagnostics", "", "None."),
        chart=partial(shares, title="Chart"),
        settings=lambda run: [("Shares", "Per", run.spec.settings.per)],
        limits=lambda run: "",
        method=[],
        methods_paragraph=lambda run: "We divided.",
        left_out_of_report=lambda run: [],
    ),
    storage=Storage(
        since=FORMAT_VERSION,
        sheets={"people": [FIELDS]},
        spec=YouthSpec,
        run_sheets={"people": [FIELDS]},
        arrays=lambda result: iter([("shares", result.values, DOUBLE)]),
        result=lambda read, spec, record: Shares(
            read("shares", DOUBLE, len(spec.populations)), **record
        ),
    ),
    commands=(Command("youth INPUT OUT", "the share who are under 5", f"{__name__}:main"),),
)
DOWNLOAD = "Area,Age,Population\nAlder,0-4,10\nAlder,5+,190\nBirch,0-4,30\nBirch,5+,270\n"
