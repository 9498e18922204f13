"""Made-up matching files, adjacency tables and figures."""

import pytest

from tfrdesk.analyses.mortality.inputs.areas import (
    DENSITY,
    FARM_EMPLOYMENT,
    GROUP,
    LAND_AREA,
    NEIGHBOURS,
)
from tfrdesk.analyses.mortality.inputs.readers.area_tables import (
    read_figures,
    read_groups,
    read_neighbours,
)
from tfrdesk.core.errors import InputError
from tfrdesk.core.places.matching import Area

AREAS = [
    Area("01001", "Ash County", "AL"),
    Area("01003", "Elm County", "AL"),
    Area("01005", "Red Oak County", "AL"),
    Area("13001", "Yew County", "GA"),
]


@pytest.fixture
def facts(tmp_path):
    def read(reader, content, areas=AREAS):
        (tmp_path / "table.csv").write_text(content, "utf-8")
        return reader(tmp_path / "table.csv", areas)

    return read


def column(found, number):
    return [found.columns[number].get(area) for area in AREAS]


@pytest.mark.parametrize(
    "content",
    [
        "fips,group\n1001,C\n1005,C\n",
        "01001,C\n01005,C\n",
        "Ash;C\nRed Oak;C\nElm;NA\n",
        "Our groups\nGroup name,Group code,State,County\nUp,C,Alabama,Ash\nUp,C,Alabama,Red Oak\n",
        "fips,group\n01001,C\n01005,C\n99001,D\n",
    ],
)
def test_a_matching_file_replaces_the_groups_of_its_regions(facts, content):
    found = facts(read_groups, content)
    assert column(found, GROUP) == ["C", "", "C", None]
    assert ("has no 99001" in found.summary) == ("99001" in content)


def test_a_matching_file_says_where_a_group_is_not_as_written(facts):
    summary = facts(read_groups, "fips,group\n01001,01003\n13001,01003\n").summary
    assert "were split: 01003" in summary
    assert "of Elm County take them in" in summary


@pytest.mark.parametrize(
    "content",
    [
        "from,to\n01001,01003\n01005,01003\n01005,13001\n",
        "Ash,Elm\nElm,Red Oak\n",
        "area,neighbours\nElm,Ash; Red Oak\n",
        "01003,01001,01005\n01001,01003,\n",
        ",01001,01003,01005\n01001,0,1,0\n01003,1,0,1\n01005,0,1,0\n",
        '"Elm County, AL"\t01003\t"Ash County, AL"\t01001\n\t\t"Elm County, AL"\t01003\n'
        '\t\t"Red Oak County, AL"\t01005\n"Ash County, MS"\t28001\t"Elm County, MS"\t28003\n'
        '\t\t"Ash County, AL"\t01001\n',
        "Name|GEOID|Neighbor Name|Neighbor GEOID|Length\nElm|01003|Ash|01001|1005\n"
        "Elm|01003|Red Oak|01005|70\nAsh|01001|Red Oak|01005|0\n",
    ],
)
def test_adjacency_tables(facts, content):
    found = facts(read_neighbours, content)
    assert column(found, NEIGHBOURS) == ["01003", "01001|01005", "01003", None]


def test_figures(facts):
    found = facts(
        read_figures,
        "County;Land area (km²);People per km²;Farming\nAsh;1.200,5;31,5;4,5%\nElm;900;..;2%\n",
    )
    assert column(found, LAND_AREA)[:3] == ["1200.5", "900", None]
    assert column(found, DENSITY)[:2] == ["31.5", ""]
    assert column(found, FARM_EMPLOYMENT)[:2] == ["0.045", "0.02"]


def test_a_column_of_states_tells_namesakes_apart(facts):
    namesakes = [Area("", "Ash", "AL"), Area("", "Ash", "GA")]
    found = facts(read_figures, "State,County,Density\nGeorgia,Ash,7\nAlabama,Ash,9\n", namesakes)
    assert found.columns[DENSITY] == dict(zip(namesakes, "97", strict=True))


@pytest.mark.parametrize(
    ("reader", "content", "words"),
    [
        (read_groups, "fips,group\n99001,A\n", "No column has the codes"),
        (read_groups, "", "No column has the codes"),
        (read_groups, "fips,a,b\n01001,1,2\n", "headed “Group”"),
        (read_groups, "fips,group\n01001,A\n01001,B\n", "Line 3 gives “B” for Ash County"),
        (read_neighbours, "fips,density\n01001,5\n", "No row has two"),
        (read_figures, "fips,income\n01001,5\n", "No column is headed"),
        (read_figures, "fips,density\n01001,high\n", "line 2, column B"),
    ],
)
def test_files_that_cannot_be_used(facts, reader, content, words):
    with pytest.raises(InputError, match=words):
        facts(reader, content)
