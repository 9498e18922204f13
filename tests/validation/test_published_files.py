"""Files exactly as statistical offices publish them, read with no choices made."""

import pandas as pd
import pytest

import tfrdesk
from tests.support import KINDS
from tfrdesk.analyses.mortality.inputs.kinds import DEATHS
from tfrdesk.importing.kinds import likely_kind

# File, then the name, the period, and the children and women of one population in it.
COUNTS = """
ACSDT5Y2023*|Census Tract 1001; Beaver County; Utah|2023|369 228 101 131 99 203 36 237
ACSST5Y*|United States|2021|19423121 10578036 10555359 11262567 11141071 10885210 10226931 10311454
cc-est2019*|Alameda County|12|94728 46967 48541 66425 71962 68335 58999 56979
cc-est2023*|Kent County|5|10880 6946 6597 5885 6544 6236 6019 5429
USCENSUS*|Autauga County|2010|3579 2077 1541 1614 1736 2153 2112 2158
Bridged*|Bridged|2017|19938860 10331169 10769493 11468230 10883081 10616012 9890258 10587683
WPP2019*|Kenya|2018|6992981 2850826 2444783 2122267 1947738 1620629 1281881 988198
WPP2015*|India|2010|128485000 56748000 54770000 50755000 44652000 39796000 35221000 31227000
demo_r*|PT170|2015|147347 68491 70026 76584 97206 117698 114274 100837
BR_sidra*|Niterói (RJ)|2022|21643 12360 15978 17176 17814 19120 20981 18027
Brazil*|Brazil|2019|14571950 8097851 8494800 8432526 8639595 8661714 7780880 6981933
""".strip().splitlines()
COUNTS.append(
    "Population5*|The United States|2010|20222463.23 10750295.71 10535714.48 10472173.99 "
    "9915797.86 10188603.03 10524538.47 11520805.12"
)


@pytest.fixture
def table(outside):
    return lambda kind, name: tfrdesk.import_table(next((outside / kind).glob(name)), kind)


def rows_of(table, name, year):
    return table[table.name.str.startswith(name) & (table.year == year)]


@pytest.mark.parametrize("case", COUNTS, ids=lambda case: case.split("*")[0])
def test_counts(table, case):
    file, name, year, numbers = case.split("|")
    (row,) = rows_of(table("counts", file), name, year).to_numpy()
    assert list(row[3:11]) == pytest.approx(list(map(float, numbers.split())), abs=0.001)


def test_areas_keep_their_codes_and_stay_apart(table):
    counties = table("counts", "USCENSUS*")
    assert (counties.id.nunique(), counties.id[0]) == (3221, "01001")
    assert table("counts", "cc-est2019*").id[0] == "06001"
    rio = table("counts", "BR_sidra*").query("name.str.startswith('Rio de Janeiro')")
    assert (rio.name.nunique(), rio.children_0_4.nunique()) == (4, 4)


def test_a_file_without_women_is_refused(table):
    with pytest.raises(tfrdesk.InputError, match="no counts of women"):
        table("counts", "estat_demo*")


@pytest.mark.parametrize(
    ("file", "name", "year", "tfr", "note"),
    [
        ("Natality*", "Fulton", "2010", 1.8809, "missing at age 45-49"),
        ("WPP2015*", "India", "2010-2015", 2.48, "per 1,000"),
        ("asfrRR*", "USA", "2010", 1.92462, "Births before age 15"),
    ],
)
def test_rates(table, caplog, file, name, year, tfr, note):
    assert rows_of(table("rates", file), name, year).tfr.tolist() == pytest.approx([tfr])
    assert note in caplog.text


def test_every_un_schedule_adds_up_to_its_published_tfr(table, outside):
    published = pd.read_csv(next((outside / "rates").glob("wpp2019*")))
    assert table("rates", "wpp2019*").tfr.to_numpy() == pytest.approx(published.tfr, abs=0.0001)


def test_suppressed_deaths_are_not_zero(table):
    vermont = rows_of(table("deaths", "Multiple*"), "Vermont", "2019").set_index("age")
    assert (vermont.deaths["0"], vermont.deaths["80-84"], vermont.note["1-4"]) == (
        15,
        728,
        "suppressed 1-9",
    )
    assert pd.isna([vermont.deaths["1-4"], vermont.population["85-89"]]).all()


def test_suppressed_deaths_stored_as_zero_get_a_warning(table, caplog):
    assert table("deaths", "derived_CA_mortality*").age[0] == "0-4"
    assert "843 counts of deaths are 0" in caplog.text


@pytest.mark.parametrize(
    ("file", "column", "read_as", "blanks"),
    [
        ("derived_CA_county*", "Deaths", "deaths", 780),
        ("MOCK*", "Deaths", "deaths", 0),
        ("sweden*", "deaths", "deaths", 0),
        ("sweden*", "population", "population", 0),
        ("KY*", "mx", "mx", 0),
    ],
)
def test_deaths_add_up_to_the_files_own_column(table, outside, file, column, read_as, blanks):
    published = pd.read_csv(next((outside / "deaths").glob(file)))[column]
    found = table("deaths", file)[read_as]
    assert (found.sum(), found.isna().sum()) == (pytest.approx(published.sum()), blanks)


def test_death_rates_with_periods_across(table):
    world = rows_of(table("deaths", "wpp2019_mxF*"), "World", "1955-1960").set_index("age")
    assert (world.sex["1-4"], world.mx["1-4"]) == ("f", pytest.approx(0.020262729))


@pytest.mark.parametrize("kind", ["counts", "rates"])
def test_the_dialog_starts_at_the_right_kind(outside, kind):
    assert {
        likely_kind(path, KINDS.values(), KINDS["counts"]) for path in (outside / kind).iterdir()
    } == {KINDS[kind]}
    assert (
        likely_kind(outside / "validation" / "SEdeaths.csv", KINDS.values(), KINDS["counts"])
        is DEATHS
    )
    assert likely_kind(outside / "validation" / "SEpop.csv", KINDS.values(), DEATHS) is DEATHS
