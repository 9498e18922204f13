"""Mortality's part of a project."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import Self

from tfrdesk.analyses.mortality.inputs import areas as areas_sheet
from tfrdesk.analyses.mortality.inputs import deaths as deaths_sheet
from tfrdesk.analyses.mortality.inputs import preparation, suppressed
from tfrdesk.analyses.mortality.inputs.areas import SMALLEST_POPULATION
from tfrdesk.analyses.mortality.inputs.published import PublishedTables
from tfrdesk.analyses.mortality.inputs.readers import deaths_input
from tfrdesk.analyses.mortality.model.priors import ModelChoice, MortalityPriors, Suppression
from tfrdesk.analyses.mortality.run.spec import DEFAULT_SETTINGS, MortalityRun, MortalitySpec
from tfrdesk.analyses.mortality.run.view import View
from tfrdesk.core.errors import InputError, require, require_within
from tfrdesk.core.form import Form
from tfrdesk.core.progress import Progress, Report, ignore
from tfrdesk.core.sheet import CellError, Sheet
from tfrdesk.project.study import Study
from tfrdesk.running.run import AnyRun, RunState, new_run
from tfrdesk.running.settings import SamplerSettings

_regions_of = lru_cache(maxsize=1)(preparation.by_region)


@dataclass(frozen=True)
class SmallNumbers:
    smallest_population: int = SMALLEST_POPULATION
    """An area that ever has fewer people is flagged, to be grouped."""
    hide_counts: bool = False
    """Whether exports leave out counts of deaths under 10, and all that would reveal them."""

    def __post_init__(self) -> None:
        require_within(self.smallest_population, 0, 10**8, "The smallest population")
        object.__setattr__(self, "smallest_population", int(self.smallest_population))


@dataclass(frozen=True)
class MortalityStudy(Study):
    deaths: Sheet = deaths_sheet.EMPTY_SHEET
    areas: Sheet = areas_sheet.EMPTY_SHEET
    priors: MortalityPriors = field(default_factory=MortalityPriors)
    settings: SamplerSettings = DEFAULT_SETTINGS
    small_numbers: SmallNumbers = field(default_factory=SmallNumbers)
    model: ModelChoice = field(default_factory=ModelChoice)
    published_tables: PublishedTables = field(default_factory=PublishedTables)

    sheet_name = "deaths"
    can_skip_rows = False  # A life table can't do without an age.

    @classmethod
    def for_new_project(cls) -> Self:
        return cls(model=ModelChoice("recommended"))

    @property
    def form(self) -> Form:
        return deaths_sheet.FORM

    @property
    def view(self) -> View:
        return View(self.small_numbers.hide_counts, self.published_tables)

    @property
    def still_needed(self) -> str:
        has_population = any(row[deaths_sheet.POPULATION] for row in self.deaths.rows)
        return "" if has_population else "These deaths have no population yet."

    @property
    def specs(self) -> dict[str, MortalitySpec]:
        """One for each region, by its name."""
        shared = self.areas, self.priors, self.settings, self.small_numbers.smallest_population
        regions = _regions_of(self.deaths).items()
        return {name: MortalitySpec(sheet, *shared, self.model) for name, sheet in regions}

    def plan(self, runs: Sequence[AnyRun], report: Report = ignore) -> list[AnyRun]:
        queued = {run.id for run in runs if run.state.is_active}
        return [
            it for it in self.runs_of_regions(runs, report) if not it.result and it.id not in queued
        ]

    def changes(self, spec: MortalitySpec) -> dict[str, bool]:
        return {
            "deaths": not any(map(spec.sheet.is_like, _regions_of(self.deaths).values())),
            "groups": not spec.areas.is_like(self.areas),
            "priors": spec.priors != self.priors,
            "model settings": spec.model != self.model,
        }

    def with_table(self, table: Sheet) -> Self:
        table, implied = suppressed.with_range_apart(
            deaths_input.as_deaths_sheet(table), self.deaths
        )
        priors = self.priors
        if implied and priors.suppression in (implied, Suppression()):
            priors = replace(priors, suppression=implied)
        return replace(self, deaths=deaths_input.merged(self.deaths, table), priors=priors)

    def problems(self) -> list[CellError]:
        return preparation.problems(self.deaths, self.areas, self.priors.suppression)

    def runs_of_regions(
        self, earlier_runs: Sequence[AnyRun], report: Report = ignore
    ) -> list[MortalityRun]:
        """One for each region. A batch that was stopped goes on: its finished runs stand."""
        specs = self.specs
        require(bool(specs), "There are no deaths yet. Import them, with the population.")
        earlier = {
            region: next((run for run in reversed(earlier_runs) if run.spec == spec), None)
            for region, spec in specs.items()
        }
        is_resumed = any(not (run and run.result) for run in earlier.values())
        runs: list[MortalityRun] = []
        added: list[MortalityRun] = []
        for region, spec in specs.items():
            report(Progress("Checking the deaths", len(runs) / len(specs)))
            try:
                spec.check()
            except CellError as error:
                row = preparation.rows_by_region(self.deaths)[region][error.row]
                raise CellError(error.without_row, row, error.column) from error
            except InputError as error:
                raise InputError(f"{region}: {error}" if region else str(error)) from error
            if not (is_resumed and (run := earlier[region])):
                added.append(run := new_run([*earlier_runs, *added], spec, region))
            elif run.state in (RunState.STOPPED, RunState.FAILED):
                run = replace(run, state=RunState.WAITING, failure="")
            runs.append(replace(run, spec=spec))  # type: ignore[arg-type]
        return runs
