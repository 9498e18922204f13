import random

import numpy as np
import pytest

from sample_projects.simulation import simulate
from tests.analyses.mortality.sheets import AGES, areas_of, lines, notes, observed, sheet_of
from tfrdesk.analyses.mortality.inputs import areas
from tfrdesk.analyses.mortality.inputs.deaths import AGE, BIRTHS, DEATHS, NOTE, POPULATION, SEX
from tfrdesk.analyses.mortality.inputs.preparation import by_region, problems
from tfrdesk.analyses.mortality.model.priors import Suppression
from tfrdesk.core.errors import InputError
from tfrdesk.core.sheet import YEAR, CellError


def failure(sheet, *groups):
    with pytest.raises(CellError) as caught:
        observed(sheet, *groups)
    return caught.value


def test_every_count_lands_in_its_cell_whatever_the_order_of_the_rows():
    rows = list(simulate(3, 4, seed=1).sheet.rows)
    random.Random(1).shuffle(rows)
    seen = observed(sheet_of(rows))
    codes = [members[0][0] for members in seen.members]
    for code, _, year, sex, age, dead, people, *_ in rows:
        cell = codes.index(code), int(year) - 2016, "fm".index(sex), seen.age_labels.index(age)
        assert (seen.deaths[cell], seen.exposure[cell]) == (float(dead), float(people))
    who = zip(seen.populations.rows, seen.populations.ids, seen.populations.years, strict=True)
    assert all((rows[row][0], rows[row][YEAR]) == (code, year) for row, code, year in who)


def test_suppressed_counts_are_ranges_and_fractions_are_kept():
    cells = {(0, DEATHS): "", (0, NOTE): "suppressed", (1, DEATHS): "", (1, NOTE): "absent"}
    sheet = sheet_of(lines()).with_cells(cells | {(2, DEATHS): "<5", (3, DEATHS): "76.25"})
    seen = observed(sheet, fewest=1, most=9)
    assert seen.deaths.ravel().tolist() == [1, 0, 1, 76.25]
    assert seen.most_deaths.ravel().tolist() == [9, 9, 4, 76.25]
    assert "absent from their file" in notes(seen)


@pytest.mark.parametrize(("column", "words"), [(POPULATION, "no population"), (DEATHS, "Type 0")])
def test_a_blank_is_never_zero(column, words):
    error = failure(sheet_of(lines("AB", (2000, 2001), "fm")).with_cells({(29, column): ""}))
    assert (error.row, error.column) == (29, column)
    assert words in str(error)
    assert "males in B, 2001, at age 1-4" in str(error)


def test_losing_any_row_or_repeating_it_is_an_error():
    whole = sheet_of(lines("AB", (2000, 2001), "fm"))
    for number, row in enumerate(whole.rows):
        assert "no population" in str(failure(whole.without_rows([number])))
        error = failure(sheet_of(whole.rows, [row]))
        assert (error.row, "Two rows" in str(error)) == (len(whole.rows), True)


@pytest.mark.parametrize(
    ("parts", "column", "words"),
    [
        ([lines("A", (2000, 2001)), lines("B")], POPULATION, "in B, 2001, at any age"),
        ([lines(years=(2000, 2001, 2003))], YEAR, "2003 follows 2001"),
        ([lines(years=("1959-", "1959+"))], YEAR, "the same time"),
        ([lines(years=(2000, ""))], YEAR, "year is missing"),
        ([lines(ages=("0", "1-4", "5-64", "65-84"))], AGE, "must be open"),
        ([lines(ages=(*AGES, "0-14"))], AGE, "overlap"),
        ([lines(ages=("0-64", "65+"))], AGE, "at least 3 age groups"),
        ([lines(ages=AGES[1:])], POPULATION, "at age 0."),
        ([lines(sexes="fb")], SEX, "some for both sexes"),
        ([lines(population="")], POPULATION, "No row gives the population"),
        ([lines(deaths="")], DEATHS, "No row gives the deaths"),
        ([lines(deaths=0)], DEATHS, "no deaths in any row"),
        ([lines(population=9.5)], POPULATION, "in thousands"),
    ],
)
def test_rows_that_do_not_fit_together(parts, column, words):
    error = failure(sheet_of(*parts))
    assert (error.column, words in str(error)) == (column, True)


def test_an_empty_sheet_and_several_regions_are_refused():
    for sheet in (sheet_of(), sheet_of(lines(region="X"), lines(region="Y"))):
        with pytest.raises(InputError, match=r"no deaths yet|on its own"):
            observed(sheet)


def test_periods_are_put_in_order_and_one_year_may_be_blank():
    periods = ("2010-2014", "2000-2004", "2005-2009")
    assert observed(sheet_of(lines(years=periods))).years == tuple(sorted(periods))
    assert observed(sheet_of(lines(years=[""]))).years == ("",)


def test_years_with_population_alone_are_left_out_with_a_note():
    seen = observed(sheet_of(lines(years=[1999], deaths=""), lines()))
    assert (seen.years, "given for 1999" in notes(seen)) == (("2000",), True)


def test_rows_for_both_sexes_serve_only_where_each_sex_lacks_something():
    seen = observed(sheet_of(lines(sexes="b", deaths=20), lines(sexes="mf")))
    assert (seen.sexes, seen.deaths.sum()) == (("f", "m"), 80)
    seen = observed(sheet_of(lines(sexes="b", deaths=25), lines(sexes="mf", deaths="")))
    assert (seen.sexes, seen.deaths.sum()) == (("b",), 100)


def test_lone_ages_open_groups_unless_one_is_lacking():
    starts = [0, 1, *range(5, 90, 5)]
    assert observed(sheet_of(lines(ages=starts))).ages == tuple(starts)
    assert "at age 15-19" in str(failure(sheet_of(lines(ages=starts[:4] + starts[5:]))))


def test_different_age_groups_give_way_to_the_coarser():
    finer = lines(years=[2001], ages=("0", "1-4", "5-14", "15-64", "65-84", "85+"))
    seen = observed(sheet_of(lines(ages=("0-4", "5-64", "65+")), finer))
    assert seen.ages == (0, 5, 65)
    assert seen.deaths[0, :, 0].tolist() == [[10, 10, 10], [20, 20, 20]]
    assert "0-4, 5-64 and 65+" in notes(seen)


def test_deaths_of_unknown_age_stay_in_their_area_year_and_sex():
    unknown = lines("B", ages=["unknown"], deaths=7, population="")
    sheet = sheet_of(lines("AB", sexes="fm"), unknown).with_cells({(11, DEATHS): "40"})
    seen = observed(sheet)
    assert seen.deaths[1, 0, 0] == pytest.approx([11, 11, 11, 44])
    assert seen.deaths.sum() == pytest.approx(197)
    assert not seen.is_censored.any()
    assert "25.0% of the combinations of area, year and sex, and are 3.6% of all" in notes(seen)


def test_without_a_known_age_the_regions_pattern_is_used():
    unknown = lines("B", ages=["unknown"], deaths=2, population="")
    seen = observed(sheet_of(lines("A"), lines("B", deaths=0), unknown))
    assert seen.deaths[1].ravel() == pytest.approx([0.5] * 4)


def test_people_of_unknown_age_are_spread_and_suppressed_deaths_are_left_out():
    seen = observed(sheet_of(lines(), lines(ages=["unknown"], deaths="suppressed", population=400)))
    assert seen.exposure.ravel() == pytest.approx([10_100] * 4)
    assert (seen.most_deaths.sum(), "left out" in notes(seen)) == (40, True)


def with_children_together(**births):
    dead = lines(ages=AGES[:2], population="")
    return sheet_of(lines(ages=["0-4"], deaths="", **births), dead, lines(ages=AGES[2:]))


def test_infants_are_births_less_lower_triangle_deaths():
    seen = observed(with_children_together(births=2100, infant_deaths=8))
    assert seen.exposure.ravel()[:2].tolist() == [2092, 7908]
    error = failure(with_children_together(births=12_000, infant_deaths=8))
    assert (error.row, error.column) == (0, BIRTHS)


def test_without_births_ages_under_five_stay_together():
    seen = observed(with_children_together(births=2100))
    assert (seen.ages, seen.deaths.ravel()[0]) == ((0, 5, 65), 20)
    assert "Ages 0-4 stay together" in notes(seen)


def test_a_population_that_stops_at_85_is_estimated_and_says_so():
    simulated = simulate(2, 2, seed=3, size=[2e6, 1e6])
    old = [n for n, row in enumerate(simulated.sheet.rows) if row[AGE] == "85+"]
    seen = observed(simulated.sheet.with_cells({(n, POPULATION): "" for n in old}))
    assert seen.exposure == pytest.approx(simulated.observations.exposure, rel=0.15)
    assert "no population at ages 85+" in notes(seen)
    assert "at age 85+" in str(failure(simulated.sheet.with_cells({(old[0], POPULATION): ""})))


def test_a_group_adds_up_its_areas_and_their_ranges():
    sheet = sheet_of(lines("AB", deaths="<10", population=1000), lines("C", population=500))
    assert "fewer than 5,000 females in A, B and C" in notes(observed(sheet))
    seen = observed(sheet, areas_of({"name": "A", "group": "G"}, {"name": "B", "group": "G"}))
    assert (seen.populations.ids, seen.populations.names) == (("G", ""), ("A and B", "C"))
    assert seen.members == ((("", "A"), ("", "B")), (("", "C"),))
    assert (seen.most_deaths[0].max(), seen.exposure[0].max()) == (18, 2000)
    assert "females in C." in notes(seen)


def test_deaths_among_nobody_are_an_error_until_the_area_is_grouped():
    sheet = sheet_of(lines("AB")).with_cells({(6, POPULATION): "0"})
    assert (failure(sheet).row, failure(sheet).column) == (6, POPULATION)
    assert observed(sheet, areas_of({"name": "B", "group": "A"})).deaths.shape == (1, 1, 1, 4)


def test_a_gap_among_many_deaths_gets_a_note():
    sheet = sheet_of(lines("AB", deaths=400)).with_cells({(7, DEATHS): "suppressed"})
    assert "females aged 65+ in B 2000" in notes(observed(sheet))


def test_a_higher_limit_of_suppression_gets_a_note():
    sheet = sheet_of(lines("ABCDE", deaths="suppressed"), lines("FGH", deaths=20))
    assert "may run up to 19" in notes(observed(sheet))
    assert "may run up" not in notes(observed(sheet, most=19))


def test_problems_point_into_the_whole_sheet():
    sheet = sheet_of(lines(use="no"), lines(), lines(region="X"), lines(region="Y"))
    sheet = sheet.with_cells({(9, SEX): "?", (10, AGE): "?", (14, POPULATION): ""})
    assert {region: len(part.rows) for region, part in by_region(sheet).items()} == dict.fromkeys(
        ["", "X", "Y"], 4
    )
    found = problems(sheet, areas.EMPTY_SHEET, Suppression())
    assert [(each.row, each.column) for each in found] == [(9, SEX), (10, AGE), (14, POPULATION)]


def test_any_damage_gives_sound_observations_or_a_cell_to_blame():
    rng, outcomes = random.Random(7), set()
    texts = ["", "0", "7", "1e9", "-1", "<3", "absent", "b", "m", "0-4", "unknown", "90+", "2001"]
    whole = sheet_of(lines("AB", (2000, 2001), "fm"))
    for _ in range(600):
        cells = {(rng.randrange(32), rng.randrange(12)): rng.choice(texts) for _ in range(2)}
        for part in by_region(whole.with_cells(cells)).values():
            try:
                seen = observed(part)
            except CellError as error:
                outcomes.add(0 <= error.row < len(part.rows) and "error")
            else:
                assert np.isfinite([seen.deaths, seen.most_deaths, seen.exposure]).all()
                assert (seen.most_deaths >= seen.deaths).all()
                assert not seen.most_deaths[seen.exposure == 0].any()
                outcomes.add("observations")
    assert outcomes == {"error", "observations"}
