"""What a finished reproduction run found, whether from typed rates or from a posterior."""

from tfrdesk.analyses.reproduction.model.indexes import indexes_of
from tfrdesk.analyses.reproduction.model.life_table import by_single_year
from tfrdesk.analyses.reproduction.run.spec import PERCENTILES, ReproductionRun
from tfrdesk.core.arrays import Floats


def single_year_rates(run: ReproductionRun, which: slice | int = slice(None)) -> Floats:
    return by_single_year(run.require_result().rates[:, which], run.spec.settings.interpolation)


def index_values(run: ReproductionRun) -> dict[str, Floats]:
    """Each index of each population: exact, or else its posterior median."""
    result = run.require_result()
    if result.summaries:
        return {name: interval_of(run, name, 50) for name in result.summaries}
    return indexes_of(result.rates, run.spec.settings)


def interval_of(run: ReproductionRun, name: str, percentile: float) -> Floats:
    """One of the ``PERCENTILES`` of an index, for each population."""
    points: Floats = run.require_result().summaries[name][2 + PERCENTILES.index(percentile)]
    return points
