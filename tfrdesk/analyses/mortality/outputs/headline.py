"""A mortality run's main figure."""

import numpy as np

from tfrdesk.analyses.mortality.outputs.tables import life_expectancy_of
from tfrdesk.analyses.mortality.run.spec import SEX_NAMES, MortalityRun
from tfrdesk.analyses.mortality.run.verdict import judge
from tfrdesk.results.headline import Headline, Whole


def headline(run: MortalityRun, sex: str = "") -> Headline:
    """By default, of both sexes or the only one."""
    seen, sex = run.spec.observations, sex or run.spec.table_sexes[-1]
    points, place = life_expectancy_of(run, sex), run.spec.table_sexes.index(sex)
    of_region = np.tile(run.require_result().region_e0[1, :, place], len(seen.members))
    whole = Whole.compared("the whole region", of_region, points[0], points[2])
    quantity = f"{SEX_NAMES[sex]} " * (sex != "b") + "life expectancy at birth"
    return Headline(
        quantity,
        "years",
        seen.populations,
        points,
        95,
        1,
        judge(run).flags,
        whole if len(seen.members) > 1 else None,
        _notes(run),
    )


def _notes(run: MortalityRun) -> tuple[str, ...]:
    model, seen = run.spec.model, run.spec.observations
    notes = {
        "Small areas are drawn towards their region, less so where a difference lasts over the "
        "years.": model.name == "recommended" and len(seen.members) > 1,
        "The published model draws small areas towards their region afresh each year, so it "
        "understates lasting differences.": model.name == "published" and len(seen.members) > 1,
        f"Each period pools {model.pooled_years} years, so neighbouring periods share "
        "deaths.": run.spec.is_direct and model.pooled_years > 1,
        "Suppressed counts of deaths were taken to lie in their range, and not as "
        "0.": seen.is_censored.any(),
    }
    return tuple(note for note, applies in notes.items() if applies)
