import pytest

from tests.importing.checks import assert_has, notes, records
from tests.importing.formats.writers import CELLS, as_json, as_version_1, dimension, json_stat
from tests.importing.layouts import AREAS, GROUPS, YEARS, populations, text
from tests.importing.test_layouts import rows_of, zipped

RIGHT = populations(years=YEARS, coded=True)
WOMEN_15_19 = (len(GROUPS) + 3) * len(YEARS)
SPARSE = {str(place): cell for place, cell in reversed(list(enumerate(CELLS)))}
EUROSTAT = {
    "freq": dimension("Time frequency", {"A": "Annual"}),
    "unit": dimension("Unit of measure", {"NR": "Number"}),
}


def changed(key, replacement):
    dataset = json_stat()
    dataset["dimension"][key] = replacement
    return dataset


def with_a_metric(cells, units):
    metric = dimension("concept", {name: name for name in units})
    metric["category"]["unit"] = units
    return json_stat(cells, {"concept": metric}, role={"metric": ["concept"]})


THIRDS = [n // 3 for n in CELLS]
RESTS = [n - n // 3 for n in CELLS]
FORMS = {
    "dataset": json_stat(),
    "bundle of version 1": {"dataset": as_version_1(json_stat())},
    "collection": {"class": "collection", "link": {"item": [{"href": "x"}, json_stat()]}},
    "in a reply": {"jsonrpc": "2.0", "result": json_stat()},
    "Eurostat": json_stat(first=EUROSTAT, value=SPARSE, status={"3": "p"}),
    "numbers as text": json_stat(map(str, CELLS), status="a"),
    "index as a list": changed("geo", {"category": {"index": list(AREAS), "label": AREAS}}),
    "sexes known by their codes": changed("sex", dimension("x", {"M": "Vīrieši", "F": "Sievas"})),
    "no labels": changed("age", {"category": {"index": [f"Y{a}-{b}" for a, b in GROUPS]}}),
    "thousands beside percentages": with_a_metric(
        [n / 1000 for n in CELLS] + [1.5] * len(CELLS),
        {"population": {"base": "people", "multiplier": 3}, "share of total": {"symbol": "%"}},
    ),
    "levels to add up": json_stat(
        THIRDS + RESTS, {"x": dimension("x", {"1": "X", "2": "Y"}, extension={"elimination": True})}
    ),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_counts(read, form):
    assert_has(read(as_json(FORMS[form]), name="data.json"), RIGHT)


def test_each_dataset_of_a_bundle_can_be_chosen(read):
    bundle = {"thirds": as_version_1(json_stat(THIRDS)), "whole": as_version_1(json_stat())}
    reading = read(as_json(bundle), sheet="whole")
    assert reading.findings.sheets == ["thirds", "whole"]
    assert_has(reading, RIGHT)


def test_json_that_only_describes_the_table_beside_it_is_passed_over(read):
    content = zipped({"about.json": '{"a": 1}', "data.csv": text(rows_of("plain_long"))})
    assert_has(read(content), RIGHT)


def test_an_absent_cell_is_missing_and_statuses_are_reported(read):
    given = {place: cell for place, cell in SPARSE.items() if place != str(WOMEN_15_19)}
    legend = {"status": {"label": {"p": "provisional"}}}
    reading = read(as_json(json_stat(value=given, status={"0": "p"}, extension=legend)))
    assert records(reading)[0]["women_15_19"] == ""
    assert "1 as “provisional”" in notes(reading)


@pytest.mark.parametrize(
    ("status", "expected"), [("c", ("", "suppressed")), ("..", ("", "missing")), ("-", ("0", ""))]
)
def test_a_status_says_why_deaths_are_absent(read, status, expected):
    dataset = json_stat([None, *CELLS[1:]], label="Deaths", status={"0": status})
    rows = records(read(as_json(dataset), "deaths"))
    first = next(row for row in rows if (row["sex"], row["age"]) == ("m", "0-4"))
    assert (first["deaths"], first["note"]) == expected


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (as_json(json_stat(CELLS[1:])), "call for 216 values, but it has 215"),
        (as_json(json_stat(value={"216": 1})), "has a cell 216"),
        (as_json(json_stat(value={"-1": 1})), "has a cell -1"),
        (as_json(json_stat(size=[2, 3, 18, 2])), "doesn't agree"),
        (as_json(json_stat(size=[10**6] * 4, value={})), "more than 10,000,000 numbers"),
        (as_json(changed("sex", {"category": {"index": {"M": 0, "F": 0}}})), "from 0 up"),
        (as_json(changed("sex", {})), "lacks “category”"),
        (as_json(json_stat())[:-50], "cut short at line 1"),
        ('{"type": "FeatureCollection"}', "no JSON-stat dataset"),
        ("[" * 100_000, "nested too deeply"),
    ],
    ids=lambda value: value if len(value) < 60 else "",
)
def test_a_damaged_file_is_refused(read, content, message):
    assert message in str(read(content).problem)
