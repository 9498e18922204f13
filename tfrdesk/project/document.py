"""A project as a value: each analysis's inputs, priors and settings, and all the runs."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from functools import lru_cache
from itertools import count
from typing import Any, Self, TypeVar

from tfrdesk.analyses.fertility.inputs import counts as counts_sheet
from tfrdesk.analyses.fertility.inputs.counts_form import COUNTS_FORM
from tfrdesk.analyses.fertility.model.priors import Priors
from tfrdesk.analyses.fertility.model.references import References
from tfrdesk.analyses.fertility.run.spec import FertilitySpec
from tfrdesk.analyses.mortality.inputs import areas as areas_sheet
from tfrdesk.analyses.mortality.inputs import deaths as deaths_sheet
from tfrdesk.analyses.mortality.inputs.areas import SMALLEST_POPULATION
from tfrdesk.analyses.mortality.inputs.preparation import by_region
from tfrdesk.analyses.mortality.model.priors import MortalityPriors
from tfrdesk.analyses.mortality.run.spec import DEFAULT_SETTINGS, MortalitySpec
from tfrdesk.analyses.reproduction.inputs import rates as rates_sheet
from tfrdesk.analyses.reproduction.model.settings import ReproductionSettings
from tfrdesk.analyses.reproduction.run.spec import ReproductionSpec
from tfrdesk.analysis import Analysis
from tfrdesk.core.errors import require, require_within
from tfrdesk.core.files import Stamp
from tfrdesk.core.form import Form
from tfrdesk.core.places.boundaries import Boundaries
from tfrdesk.core.sheet import Sheet
from tfrdesk.running.run import AnyRun, Run, Spec
from tfrdesk.running.settings import SamplerSettings

STANDARD_PERCENTILES = (2.5, 10.0, 25.0, 50.0, 75.0, 90.0, 97.5)
SHEETS = {
    Analysis.FERTILITY: "counts",
    Analysis.REPRODUCTION: "rates",
    Analysis.MORTALITY: "deaths",
}
"""The field of a project that holds each analysis's input."""

_Spec = TypeVar("_Spec", bound=Spec)
_regions_of = lru_cache(maxsize=1)(by_region)


def tidy_percentiles(percentiles: Iterable[float]) -> tuple[float, ...]:
    """In order, once each, and always with the median."""
    tidy = tuple(sorted({50.0, *(round(float(each), 3) for each in percentiles)}))
    require(all(0 < each < 100 for each in tidy), "A percentile must lie between 0 and 100.")
    require(len(tidy) <= 99, "Choose at most 99 percentiles.")
    return tidy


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
class Project:
    title: str = "Untitled"
    description: str = ""
    """What the data are and where they come from."""
    # Fertility
    counts: Sheet = counts_sheet.EMPTY_SHEET
    priors: Priors = field(default_factory=Priors)
    settings: SamplerSettings = field(default_factory=SamplerSettings)
    percentiles: tuple[float, ...] = STANDARD_PERCENTILES
    threshold: float = 2.1
    """Results give the chance that TFR is above this."""
    references: References = field(default_factory=References)
    # Reproduction
    rates: Sheet = rates_sheet.EMPTY_SHEET
    reproduction: ReproductionSettings = field(default_factory=ReproductionSettings)
    # Mortality
    deaths: Sheet = deaths_sheet.EMPTY_SHEET
    areas: Sheet = areas_sheet.EMPTY_SHEET
    mortality_priors: MortalityPriors = field(default_factory=MortalityPriors)
    mortality_settings: SamplerSettings = DEFAULT_SETTINGS
    small_numbers: SmallNumbers = field(default_factory=SmallNumbers)
    # All three
    boundaries: Boundaries | None = None
    runs: tuple[AnyRun, ...] = ()
    damaged_file: Stamp | None = field(default=None, compare=False)
    """The file that this is the readable part of. Saving over it keeps a copy."""

    def sheet(self, analysis: Analysis) -> Sheet:
        sheet: Sheet = getattr(self, SHEETS[analysis])
        return sheet

    def with_sheet(self, analysis: Analysis, sheet: Sheet) -> Self:
        return replace(self, **{SHEETS[analysis]: sheet})  # type: ignore[arg-type]

    def form(self, analysis: Analysis) -> Form:
        if analysis is Analysis.REPRODUCTION:
            return rates_sheet.form_of(self.rates.fields, self.reproduction.women_per_rate)
        return COUNTS_FORM if analysis is Analysis.FERTILITY else deaths_sheet.FORM

    @property
    def spec(self) -> FertilitySpec:
        """What a fertility run would be given now."""
        return FertilitySpec(self.counts, self.priors, self.settings)

    @property
    def reproduction_spec(self) -> ReproductionSpec:
        return ReproductionSpec(self.rates, self.reproduction)

    @property
    def mortality_specs(self) -> dict[str, MortalitySpec]:
        """One for each region, by its name."""
        shared = self.areas, self.mortality_priors, self.mortality_settings
        return {
            region: MortalitySpec(sheet, *shared, self.small_numbers.smallest_population)
            for region, sheet in _regions_of(self.deaths).items()
        }

    def finished_runs(self, analysis: Analysis) -> tuple[AnyRun, ...]:
        return tuple(run for run in self.runs if run.result and run.spec.analysis is analysis)

    def find_run(self, run_id: str | None) -> AnyRun | None:
        return next((run for run in self.runs if run.id == run_id), None)

    def new_run(self, spec: _Spec, subject: str = "") -> Run[_Spec, Any]:
        """A waiting run, with a name that no other has."""
        taken, ending = {run.name for run in self.runs}, f" ({subject})" if subject else ""
        names = (f"Run {number}{ending}" for number in count(len(self.runs) + 1))
        return Run(next(name for name in names if name not in taken), spec)

    def with_run(self, run: AnyRun) -> Self:
        """The project with this run in place of its earlier self, or else added last."""
        if self.find_run(run.id) is None:
            return replace(self, runs=(*self.runs, run))
        return replace(self, runs=tuple(run if each.id == run.id else each for each in self.runs))

    def changes_since(self, run: AnyRun) -> str:
        """What makes the run out of date, such as "counts and priors", or "" for nothing."""
        match spec := run.spec:
            case FertilitySpec():
                changed = {
                    "counts": not spec.counts.is_like(self.counts),
                    "priors": spec.priors != self.priors,
                }
            case MortalitySpec():
                changed = {
                    "deaths": not any(map(spec.sheet.is_like, _regions_of(self.deaths).values())),
                    "groups": not spec.areas.is_like(self.areas),
                    "priors": spec.priors != self.mortality_priors,
                }
            case _:
                now = replace(self.reproduction, unit=spec.settings.unit)
                changed = {"settings": spec.settings != now}
        return " and ".join(name for name, differs in changed.items() if differs)
