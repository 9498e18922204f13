"""The numbers that the PyMC model is given, and the order of those that it gives back."""

import numpy as np

from tfrdesk.analyses.mortality.model.observations import Observations
from tfrdesk.analyses.mortality.model.recommended.equations import (
    Quadratic,
    equations_of,
    roots_of,
    without_areas,
)
from tfrdesk.analyses.mortality.model.recommended.laplace import Fit, State, without_noise
from tfrdesk.analyses.mortality.model.recommended.spreads import Spreads
from tfrdesk.analyses.mortality.model.recommended.terms import NOISE_SCALE, Level
from tfrdesk.analyses.mortality.model.suppression import range_widths
from tfrdesk.core.arrays import Floats, Tensor

DIMENSIONS = {
    "sd": "term",
    "multiplier": "family",
    "region": "of_region",
    "areas": "area_own",
    "log_rate": "area_year_cell",
}
"""The parameters in order, and the axes that each is flattened from. So are the coordinates.

The multipliers are each area's for each family, the region's for its single years, and then the
areas' for theirs. A cell is one sex and age.
"""
_SMALLEST_UNIT = 0.05


def model_data(observations: Observations, pilot: Fit) -> dict[str, dict[str, Tensor]]:
    """Every number in the model. The Laplace fit that is its ``pilot`` affects only its speed."""
    design, cells = pilot.design, pilot.cells
    region, area = design.region, design.area
    areas, years, _ = cells.score.shape
    typical = _typical(pilot.states)
    equations = equations_of(design, without_noise(cells, typical.noise[design.noise_band_of]))
    sds = typical.areas.sds
    alone = without_areas(equations, roots_of(equations.areas.information, sds), sds)
    of_region = _Chain(Quadratic(*(each[None] for each in alone)), typical.region.sds)
    of_areas = _Chain(equations.areas, sds)

    log_sds = np.log([state.sds for state in pilot.states])
    log_multipliers = np.log([_multipliers(state) for state in pilot.states])
    terms, families = region.terms + area.terms, len(area.families)
    of_area = np.arange(areas)[:, None] * families + area.family_of
    # A place of -1 is no multiplier.
    groups: dict[str, dict[str, Tensor]] = {
        "term": {
            "scale": [*(term.scale for term in terms), *[NOISE_SCALE] * len(design.noise_bands)],
            "pilot_sd": np.exp(log_sds).mean(axis=0),
            "sd_unit": np.maximum(log_sds.std(axis=0), _SMALLEST_UNIT).clip(max=0.8),
        },
        "family": {"pilot_multiplier": log_multipliers.mean(axis=0)},
        "of_region": {
            "region_term": region.term_of,
            "region_year": _years(region, areas * families),
            "region_information": of_region.information,
            "region_score": of_region.score,
        },
        "own": {
            "area_term": len(region.terms) + area.term_of,
            "area_year": _years(area, areas * families + region.single_years),
        },
        "area_own": {
            "area_family": of_area,
            "area_information": of_areas.information,
            "area_score": of_areas.score,
        },
        "area_year_cell": {
            "deaths": observations.deaths,
            "exposure": observations.exposure,
            "range_width": range_widths(observations.deaths, observations.most_deaths),
            "cell_information": cells.information,
            "cell_score": cells.score,
        },
        "cell": {"start": design.start, "cell_term": len(terms) + design.noise_band_of},
        "region_region": {"region_links": of_region.links},
        "area_own_own": {"area_links": of_areas.links},
        "area_own_region": {"between": of_areas.carried(equations.between)},
        "year_region": {"region_curves": region.curves},
        "cell_region": {"region_shapes": region.shapes.T},
        "year_own": {"area_curves": area.curves},
        "cell_own": {"area_shapes": area.shapes.T},
    }
    sizes = {"area_count": areas, "year_count": years}
    return {
        dimension: {name: np.ravel(values).astype(float) for name, values in group.items()}
        for dimension, group in groups.items()
    } | {"": {name: np.array(size, np.int64) for name, size in sizes.items()}}


def _years(level: Level, first: int) -> Tensor:
    return np.where(level.year_of < level.single_years, first + level.year_of, -1)


def _multipliers(state: State) -> Floats:
    return np.concatenate(
        [state.areas.of_units.ravel(), state.region.of_years, state.areas.of_years]
    )


def _typical(states: tuple[State, ...]) -> State:
    def middle(values: list[Floats]) -> Floats:
        return np.asarray(np.median(values, axis=0))

    def of_level(every: list[Spreads]) -> Spreads:
        names = "variances", "of_units", "of_years"
        return Spreads(every[0].level, *(middle([getattr(it, n) for it in every]) for n in names))

    region, areas, noise = map(list, zip(*states, strict=True))
    return State(of_level(region), of_level(areas), middle(noise))


class _Chain:
    """Each coefficient's likelihood given those before it, with those after it integrated out."""

    def __init__(self, likelihood: Quadratic, sds: Floats) -> None:
        self._sds = sds
        scaled = likelihood.information * sds[:, :, None] * sds[:, None, :] + np.eye(sds.shape[1])
        # Factored from the last coefficient backwards, the precision is U U' with U upper.
        self._upper = np.linalg.cholesky(scaled[:, ::-1, ::-1])[:, ::-1, ::-1]
        self._diagonal = np.einsum("uii->ui", self._upper)
        self.information = np.maximum(self._diagonal**2 - 1, 0) / sds**2
        rows = (self._diagonal / sds)[:, :, None]
        self.links = np.tril(rows * self._upper.swapaxes(1, 2) / sds[:, None, :], -1)
        self.score = self.carried(likelihood.score[..., None])

    def carried(self, scores: Floats) -> Floats:
        """Of (unit, coefficient, any): each takes a share of the scores of those after it."""
        solved = np.linalg.solve(self._upper, self._sds[..., None] * scores)
        return np.asarray((self._diagonal / self._sds)[..., None] * solved)
