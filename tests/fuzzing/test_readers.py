import io
import json
import zipfile

import pytest

from tests.fuzzing.search import search
from tests.fuzzing.targets import AGES, TARGETS
from tests.importing.checks import notes
from tests.importing.layouts import text
from tests.importing.test_layouts import workbook
from tests.support import load_project, project_of
from tfrdesk.analyses.mortality.inputs.kinds import DEATHS
from tfrdesk.core.errors import InputError
from tfrdesk.core.places.boundaries import Boundaries
from tfrdesk.importing import reader
from tfrdesk.importing.choices import Choices
from tfrdesk.project.file import save_project

SEEDS = range(60)


@pytest.mark.parametrize("target", TARGETS)
def test_a_spoilt_input_is_read_or_refused_and_never_crashes(target, tmp_path):
    accepted, crashes = search(target, SEEDS, tmp_path)
    assert crashes == {}
    assert 0 < accepted < len(SEEDS)


def read_deaths(folder, *rows):
    (folder / "deaths.csv").write_text(text(rows), "utf-8")
    return reader.read_file(folder / "deaths.csv", DEATHS, Choices())


def test_an_endless_number_is_pointed_out(tmp_path):
    reading = read_deaths(tmp_path, ("Age", "Deaths"), (0, "9" * 5000), ("1+", 2))
    assert "line 2, column B can't be a count" in notes(reading)
    reading = read_deaths(tmp_path, ("Age", "Deaths"), (0, 1), ("9" * 5000, 2))
    assert "line 3, column A" in str(reading.problem)


def test_an_age_among_the_sexes_of_a_table_with_ages_across_is_asked_about(tmp_path):
    sexes = {("A", 2010): "F", ("A", 2011): "15-19", ("B", 2010): "F", ("B", 2011): "F"}
    rows = [(*place, sex, *[9] * len(AGES)) for place, sex in sexes.items()]
    reading = read_deaths(tmp_path, ("Area", "Year", "Sex", *AGES), *rows)
    assert "“15-19” (line 3, column C)" in str(reading.problem)


def test_boundaries_with_an_endless_number_are_refused():
    ring = [[10**400, 0]] * 4
    feature = {"geometry": {"type": "Polygon", "coordinates": [ring]}}
    with pytest.raises(InputError, match="isn't a GeoJSON"):
        Boundaries("a.json", json.dumps({"features": [feature]})).flattened()


def test_a_title_from_a_file_name_in_another_encoding_can_be_saved(tmp_path):
    save_project(project_of(title="R\udce9union"), tmp_path / "a.tfrproj")
    assert load_project(tmp_path / "a.tfrproj").title == "R?union"


def test_a_workbook_whose_sheet_cannot_be_unpacked_is_refused(tmp_path):
    content = bytearray(workbook({"Data": [("Age", "Deaths"), *((age, 9) for age in AGES)]}))
    member = zipfile.ZipFile(io.BytesIO(content)).getinfo("xl/worksheets/sheet1.xml")
    content[member.header_offset + 30 + len(member.filename)] = 0xFF  # No such kind of block.
    (tmp_path / "a.xlsx").write_bytes(content)
    assert "damaged" in str(reader.read_file(tmp_path / "a.xlsx", DEATHS, Choices()).problem)
