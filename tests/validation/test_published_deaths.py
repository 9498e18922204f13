"""Published deaths and population, from their files to the model's observations."""

import numpy as np
import pandas as pd
import pytest

from tests.analyses.mortality.sheets import notes, observed
from tfrdesk.analyses.mortality.inputs.deaths import AGE, POPULATION
from tfrdesk.analyses.mortality.inputs.kinds import DEATHS
from tfrdesk.analyses.mortality.inputs.readers.death_schedules import read_reference_schedules
from tfrdesk.analyses.mortality.inputs.readers.deaths_input import as_deaths_sheet, merged
from tfrdesk.analyses.mortality.model.components import principal_components
from tfrdesk.analyses.mortality.model.priors import ComponentsPrior
from tfrdesk.core.errors import InputError
from tfrdesk.demography.life_table import life_table
from tfrdesk.importing.choices import Choices
from tfrdesk.importing.reader import read_file


def sheet_in(folder, pattern):
    reading = read_file(next(folder.glob(pattern)), DEATHS, Choices())
    return as_deaths_sheet(reading.require_sheet())


@pytest.fixture(scope="module")
def sweden(outside):
    return merged(*(sheet_in(outside, f"validation/SE{part}.csv") for part in ("deaths", "pop")))


def test_the_protocols_pair_of_files_cell_by_cell(outside, sweden):
    seen, key = observed(sweden), ["PopCode", "Year", "Sex", "Age"]
    areas = [members[0][0] for members in seen.members]
    cells = pd.MultiIndex.from_product([areas, map(int, seen.years), seen.sexes, seen.ages])
    for part, found in (("deaths", seen.deaths), ("pop", seen.exposure)):
        published = pd.read_csv(outside / "validation" / f"SE{part}.csv").set_index(key).iloc[:, -1]
        assert found.ravel().tolist() == published.reindex(cells, fill_value=0).tolist()
    assert (seen.region, seen.deaths.size, seen.notes) == ("SE", 27_132, ())


def test_an_estimated_oldest_population_keeps_life_expectancy_within_half_a_year(sweden):
    old = {(n, POPULATION): "" for n, row in enumerate(sweden.rows) if row[AGE] == "85+"}
    true, estimated = (
        life_table(seen.deaths / seen.exposure, seen.ages).ex[..., 0]
        for seen in map(observed, (sweden, sweden.with_cells(old)))
    )
    assert np.sqrt(np.mean((estimated - true) ** 2)) < 0.5


def test_wonders_suppressed_counts_and_oldest_ages(outside):
    seen = observed(sheet_in(outside, "deaths/Multiple*"))
    cell = seen.members.index((("50", "Vermont"),)), seen.years.index("2019"), 0
    assert seen.deaths[cell][[0, 1, -2]].tolist() == [15, 1, 728]
    assert (seen.most_deaths[cell][1], seen.ages[-1]) == (9, 85)
    assert "no population at ages 85+" in notes(seen)


@pytest.mark.parametrize(
    ("file", "region", "shape", "censored"),
    [("derived_CA_mortality*", "CA", (58, 1, 2, 18), 843), ("sweden*", "", (21, 48, 2, 19), 0)],
)
def test_deaths_with_their_population(outside, file, region, shape, censored):
    seen = observed(sheet_in(outside / "deaths", file))
    assert (seen.region, seen.deaths.shape, seen.is_censored.sum()) == (region, shape, censored)


@pytest.mark.parametrize(
    ("file", "words"),
    [
        ("derived_CA_county*", "no population for both sexes in Alameda County, CA, 2005, at age"),
        ("MOCK*", "No row gives the population"),
        ("KY*", "can be reference schedules"),
        ("wpp2019*", "can be reference schedules"),
    ],
)
def test_files_that_are_not_enough_say_why(outside, file, words):
    with pytest.raises(InputError, match=words):
        observed(sheet_in(outside / "deaths", file))


@pytest.mark.parametrize(("file", "count"), [("KY*", 57), ("wpp2019*", 300), ("sweden*", 96)])
def test_reference_schedules_give_the_shape_of_swedish_mortality(outside, sweden, file, count):
    references = read_reference_schedules(next((outside / "deaths").glob(file)))
    seen = observed(sweden)
    first = principal_components(seen, ComponentsPrior(references=references)).vectors[0]
    assert len(references.rates) == count
    assert first @ principal_components(seen, ComponentsPrior()).vectors[0] > 0.99


def test_too_few_deaths_in_the_open_age_group_are_pointed_out(outside, sweden):
    california = observed(sheet_in(outside / "deaths", "derived_CA_mortality*"))
    assert "85+ is too low beside that at 80-84" in " ".join(california.notes)
    assert "too low" not in " ".join(observed(sweden).notes)
