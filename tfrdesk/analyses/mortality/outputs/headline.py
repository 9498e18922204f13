"""A mortality run's main figure."""

import numpy as np

from tfrdesk.analyses.mortality.outputs.tables import life_expectancy_of
from tfrdesk.analyses.mortality.run.spec import MortalityRun
from tfrdesk.analyses.mortality.run.verdict import judge
from tfrdesk.results.headline import Headline, Whole


def headline(run: MortalityRun) -> Headline:
    seen, points = run.spec.observations, life_expectancy_of(run)
    of_region = np.tile(run.require_result().region_e0[1, :, -1], len(seen.members))
    whole = Whole.compared("the whole region", of_region, points[0], points[2])
    whose = {"f": "female ", "m": "male "}.get(run.spec.table_sexes[-1], "")
    quantity = f"{whose}life expectancy at birth"
    return Headline(quantity, "years", seen.populations, points, 95, 1, judge(run).flags, whole)
