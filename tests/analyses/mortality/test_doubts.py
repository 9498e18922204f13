"""Each check fails when it should, and only then."""

from dataclasses import replace

import numpy as np
import pytest

from sample_projects.simulation import simulate
from tests.validation.mortality_cases import carried_out, spec_of
from tests.validation.mortality_truths import Truth, simulate_truth
from tfrdesk.analyses.mortality.inputs.deaths import AGE, DEATHS
from tfrdesk.analyses.mortality.run.flagging import checked
from tfrdesk.analyses.mortality.run.verdict import judge
from tfrdesk.core.form import FLAGS
from tfrdesk.core.sheet import ID, YEAR

REGION = simulate(areas=6, years=5, size=[150_000] * 6)


def verdict_with(change, where=lambda row: True, model="direct"):
    rows = enumerate(REGION.sheet.rows)
    cells = {(i, DEATHS): str(change(int(row[DEATHS]))) for i, row in rows if where(row)}
    return judge(carried_out(spec_of(REGION.sheet.with_cells(cells), model=model)))


def places(verdict, words):
    return [place for place, reasons in verdict.flags.items() if words in " ".join(reasons)]


def half(count):
    return count / 2


@pytest.mark.parametrize(
    ("change", "where", "words", "flagged"),
    [
        (half, lambda row: True, "is implausibly", range(30)),
        (lambda n: n / 3, lambda row: True, "expectancy is implausibly high", range(30)),
        (half, lambda row: row[ID] == "S002", "far fewer deaths than at the rates", range(5, 10)),
        (half, lambda row: (row[ID], row[YEAR]) == ("S002", "2017"), "jump", [7]),
        (half, lambda row: row[YEAR] == "2019", "jump", range(4, 30, 5)),
        (
            lambda n: n / 3,
            lambda row: row[AGE] == "85+",
            "Old-age mortality is implausibly low",
            range(30),
        ),
        (
            lambda n: 900,
            lambda row: (row[ID], row[AGE]) == ("S001", "0"),
            "Infant mortality is implausibly high",
            range(5),
        ),
        (
            lambda n: "50-100" if n > 60 else "<10",
            lambda row: row[ID] == "S006",
            "mostly on suppressed",
            range(25, 30),
        ),
        (lambda n: n * (n > 9), lambda row: True, "Zeros seem to stand", range(30)),
    ],
)
def test_wrong_counts_are_flagged_where_they_are(change, where, words, flagged):
    verdict = verdict_with(change, where)
    assert places(verdict, words) == list(flagged)
    assert words in " ".join(verdict.cautions)
    assert "nothing more" not in verdict.next_step


def test_missing_infants_are_flagged_under_a_model():
    verdict = verdict_with(lambda n: 0, lambda row: row[AGE] == "0", "recommended")
    assert places(verdict, "Infant mortality is implausibly low")


def test_an_estimate_far_from_the_areas_own_deaths_is_flagged():
    run = carried_out(spec_of(REGION.sheet, model="recommended"))
    assert judge(run).next_step == "It needs nothing more from you."
    medians = run.result.medians.copy()
    medians[0, 1, :, :, 4:10] /= 3
    medians[-1, 4, 2] += 4
    verdict = judge(replace(run, result=checked(run.spec, replace(run.result, medians=medians))))
    assert places(verdict, "far more deaths than the model") == [5, 6, 7, 8, 9]
    assert places(verdict, "far outside the interval") == [22]


def test_clean_counts_raise_few_alarms_though_they_have_a_shock_year():
    simulated = simulate_truth(Truth(areas=150, years=10, extreme=0, size=60_000), seed=0)
    cautions = carried_out(spec_of(simulated.sheet, model="direct")).result.flags
    doubted = {
        place // 10
        for place, reasons in cautions.items()
        if not reasons[-1].startswith("No direct")
    }
    assert len(doubted) < 0.02 * 150


def test_a_rows_flags_and_the_editors_warnings_reach_its_population():
    sheet = REGION.sheet.with_cells({(40, len(REGION.sheet.fields) + FLAGS): "Provisional."})
    flags = spec_of(sheet.with_cells({(194, DEATHS): "9000"})).observations.flags
    assert flags[1] == ("Provisional.",)
    assert "more deaths than people" in flags[5][0]
    assert np.array_equal(list(flags), [1, 5])
