"""Each target gives a reader one spoilt input, and uses what comes of it as the app would."""

import contextlib
import csv
import gzip
import io
import json
import zipfile
from functools import cache, partial
from pathlib import Path

from tests.analyses.mortality import sheets
from tests.fuzzing.mutations import spoilt_bytes, spoilt_json, spoilt_rows
from tests.importing.formats import writers
from tests.importing.layouts import GROUPS, spelt, text
from tests.importing.test_layouts import DELIMITED, rows_of, workbook, zipped
from tests.project.tampering import SAVED, rewritten
from tests.support import KINDS, fertility_of, load_project, mortality_of, project_of
from tfrdesk.analyses import schedules
from tfrdesk.analyses.catalogue import ANALYSES
from tfrdesk.analyses.fertility.analysis import FERTILITY
from tfrdesk.analyses.fertility.inputs.kinds import COUNTS, Q5
from tfrdesk.analyses.mortality.analysis import MORTALITY
from tfrdesk.analyses.mortality.inputs.areas import areas_in
from tfrdesk.analyses.mortality.inputs.grouping import Grouping
from tfrdesk.analyses.mortality.inputs.kinds import DEATHS
from tfrdesk.analyses.mortality.inputs.profiles import profiles_of
from tfrdesk.analyses.mortality.inputs.readers import area_tables
from tfrdesk.analyses.mortality.inputs.readers.death_schedules import read_reference_schedules
from tfrdesk.analyses.reproduction.analysis import REPRODUCTION
from tfrdesk.analyses.reproduction.inputs.kinds import RATES
from tfrdesk.analyses.samples import INDIA, KANAMARI
from tfrdesk.core.errors import InputError
from tfrdesk.core.places.borders import shared_borders
from tfrdesk.core.places.boundaries import read_boundaries
from tfrdesk.importing import pasting, reader
from tfrdesk.importing.choices import Choices
from tfrdesk.project.file import save_project
from tfrdesk.running.method import check_memory

SPREADSHEETS = sorted((Path(__file__).parent.parent / "importing" / "files").glob("*.*"))
AGES = ["0", "1-4", *(spelt(group) for group in GROUPS[1:-1]), "85+"]
MOTHERS = AGES[4:11]


@cache
def filled_project():
    deaths = sheets.sheet_of(sheets.lines("AB", (2000, 2001), "fm"))
    project = load_project(INDIA.path).with_study(fertility_of(load_project(KANAMARI.path)))
    return project.with_study(mortality_of(project), deaths=deaths)


def own_rows(analysis):
    sheet = filled_project().study(analysis.study).sheet
    return [[field.key for field in sheet.fields], *sheet.rows]


@cache
def tables(kind):
    places = [(name, year) for name in ("Alto", "Bajo") for year in (2010, 2011)]
    if kind is COUNTS:
        return [rows_of(name) for name in DELIMITED] + 3 * [own_rows(FERTILITY)]
    if kind is RATES:
        return [
            own_rows(REPRODUCTION),
            [("Country", "Period", *MOTHERS), *((*at, 20, 80, 120, 90, 50, 9, 1) for at in places)],
            [("Age of mother", "Births", "Women"), *((age, 90, 3000) for age in MOTHERS)],
            [("Year", "Age", "ASFR"), *((2000, age, 0.05) for age in ("12-", *range(13, 55)))],
        ]
    if kind is DEATHS:
        cells = [(*at, sex, age, 12, 5000) for at in places for sex in "FM" for age in AGES]
        return [
            own_rows(MORTALITY),
            [("County", "Year", "Sex", "Age group", "Deaths", "Population"), *cells],
            [
                ("Deaths",),
                ("Area", "Year", "Sex", *AGES),
                *((*at, "F", *[9] * 19) for at in places),
            ],
        ]
    title = "Under-five mortality" if kind is Q5 else "Total fertility rate"
    return [
        [("Name", "Year", title), *((*at, 2.5) for at in places)],
        [(title,), ("Code", "Name", 2010, 2011), ("01", "Alto", 2.5, 2.4), ("02", "Bajo", 3, 3.1)],
    ]


@cache
def a_workbook(kind):
    return workbook({"Data": tables(kind)[1]})


def look_over(project, analysis):
    """As the editor does, and then Run."""
    study = project.study(analysis.study)
    form, sheet = study.form, study.sheet
    for row in sheet.rows:
        form.row_problems(row), form.row_warnings(row), form.derived.text(row)
    study.problems()
    with contextlib.suppress(InputError):
        for run in study.plan(project.runs):
            check_memory(analysis.method, run.spec)
        if study.is_live:
            assert len(project.exhibit(study.live_run()).for_programs)


def project_file(rng, folder):
    original = rng.choice([*sorted(SAVED.iterdir()), INDIA.path])
    with zipfile.ZipFile(original) as archive:
        name = rng.choice(("manifest.json", rng.choice(archive.namelist())))

    def spoil(content):
        if name.endswith("json") and rng.random() < 0.9:
            return json.dumps(spoilt_json(json.loads(content), rng))
        if name.endswith("csv") and rng.random() < 0.8:
            return text(spoilt_rows(csv.reader(io.StringIO(content.decode())), rng))
        return spoilt_bytes(content[:128], rng) + content[128:]

    path = rewritten(folder, name, spoil, original)
    if rng.random() < 0.2:  # The zip's own directory is at its end.
        whole = original.read_bytes()
        path.write_bytes(whole[:-1500] + spoilt_bytes(whole[-1500:], rng))
    project = load_project(path)
    save_project(project, folder / "again.tfrproj")
    for run in (run for run in project.runs if run.result):
        project.exhibit(run).for_programs, project.changes_since(run)
    look_over(
        project,
        rng.choice([each for each in ANALYSES if project.study(each.study).sheet.rows] or ANALYSES),
    )


def imported(kind, rng, folder):
    rows = spoilt_rows(rng.choice(tables(kind)), rng)
    content = text(rows, rng.choice(",;\t")).encode()
    match rng.randrange(12):
        case 0:
            content = spoilt_bytes(content, rng)
        case 1:
            packed = gzip.compress(content, mtime=0), zipped({"a.csv": content}), a_workbook(kind)
            content = spoilt_bytes(rng.choice(packed), rng)
        case 2:
            content = spoilt_bytes(rng.choice(SPREADSHEETS).read_bytes(), rng)
        case 3:
            content = _with_a_spoilt_part(a_workbook(kind), rng)
    (folder / "download").write_bytes(content)
    sheet = reader.read_file(folder / "download", kind, Choices()).require_sheet()
    if kind == (analysis := project_of().importer_of(kind)).kinds[0]:
        start = rng.choice((project_of(), filled_project()))
        look_over(start.with_table(kind, sheet), analysis)


def _with_a_spoilt_part(content, rng):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        parts = {name: archive.read(name) for name in archive.namelist() if "docProps" not in name}
    name = rng.choice(list(parts))
    return zipped(parts | {name: spoilt_bytes(parts[name], rng)})


def _read_as_any_kind(content, rng, folder):
    (folder / "download").write_bytes(content)
    kind = rng.choice((COUNTS, COUNTS, DEATHS))
    sheet = reader.read_file(folder / "download", kind, Choices()).require_sheet()
    look_over(project_of().with_table(kind, sheet), project_of().importer_of(kind))


def pc_axis(rng, folder):
    content = rng.choice((writers.pc_axis(), writers.keyed()))
    if rng.random() < 0.5:
        lines = spoilt_rows((line.split('"') for line in content.splitlines()), rng)
        spoilt = "\n".join(map('"'.join, lines)).encode()
    else:
        spoilt = spoilt_bytes(content.encode("cp1252"), rng)
    _read_as_any_kind(spoilt, rng, folder)


def json_stat(rng, folder):
    # With every value given, hardly a change would fall among the dimensions.
    dataset = writers.json_stat(value={"0": 5, "7": 9}, status={"1": "c"}, role={"geo": ["geo"]})
    dataset["dimension"]["sex"]["category"] |= {"child": {"M": ["F"]}, "unit": {"M": {"base": "x"}}}
    dataset = rng.choice((dataset, dataset, {"dataset": writers.as_version_1(dataset)}))
    content = json.dumps(spoilt_json(dataset, rng)).encode()
    _read_as_any_kind(spoilt_bytes(content, rng) if rng.random() < 0.2 else content, rng, folder)


def people(rng, folder):
    frame = writers.simulated_people(60)
    rows = spoilt_rows([frame.columns, *frame.astype(str).to_numpy()], rng)
    content = text(rows, rng.choice(",;\t")).encode()
    _read_as_any_kind(spoilt_bytes(content, rng) if rng.random() < 0.2 else content, rng, folder)


@cache
def a_data_file(suffix):
    labels = {} if suffix == "parquet" else {"variable_value_labels": {"region": {1: "Alto"}}}
    return writers.data_file(writers.simulated_people(60), suffix, **labels)


def data_file(suffix, rng, folder):
    _read_as_any_kind(spoilt_bytes(a_data_file(suffix), rng), rng, folder)


def pasted(analysis, rng, folder):
    project, rows = filled_project(), own_rows(analysis)[rng.randrange(2) :]
    study = project.study(analysis.study)
    form, left = study.form, rng.choice((0, 0, 0, 3, 99))
    copied = "\n".join("\t".join(row[left:]) or row[0] for row in spoilt_rows(rows, rng))
    cells = pasting.placed(form, copied, rng.choice((0, 0, 2)), min(left, form.use_column))
    mark = pasting.mark_of(study.sheet, cells, rng.choice(".,"))
    sheet = pasting.filled(study.sheet, cells, mark)
    project = project.with_study(study.with_sheet(sheet))
    save_project(project, folder / "pasted.tfrproj")
    assert load_project(folder / "pasted.tfrproj") == project
    look_over(project, analysis)


def boundaries(rng, folder):
    def square(x):
        return [[[x, 0], [x + 1, 0], [x + 1, 1], [x, 1], [x, 0]]]

    geometries = [
        {"type": "Polygon", "coordinates": square(0)},
        {"type": "MultiPolygon", "coordinates": [square(1), square(5)]},
    ]
    features = [{"id": i, "properties": {"name": "A"}, "geometry": geometries[i]} for i in (0, 1)]
    content = json.dumps(spoilt_json({"features": features}, rng)).encode()
    path = folder / "areas.geojson"
    path.write_bytes(spoilt_bytes(content, rng) if rng.random() < 0.2 else content)
    found = read_boundaries(path)
    found.match(["0", "1"], ["A", "B"]), found.flattened(), shared_borders(found)


def area_table(rng, folder):
    read, rows = rng.choice(
        [
            (area_tables.read_groups, [("Area", "Group"), ("A", "G1"), ("B", "G1")]),
            (area_tables.read_neighbours, [("Area", "Neighbour", "Length"), ("A", "B", 3)]),
            (area_tables.read_neighbours, [("", "A", "B"), ("A", 0, 1), ("B", 1, 0)]),
            (area_tables.read_figures, [("Area", "Density", "Farm"), ("A", 5, 1), ("B", 9, 2)]),
        ]
    )
    (folder / "areas.csv").write_bytes(text(spoilt_rows(rows, rng)).encode())
    project = filled_project()
    facts = read(folder / "areas.csv", areas_in(mortality_of(project).deaths)).added_to(
        mortality_of(project).areas
    )
    Grouping.of(profiles_of(mortality_of(project).deaths), facts, None, 10**6).all_accepted()
    look_over(project.with_study(mortality_of(project), areas=facts), MORTALITY)


def references(rng, folder):
    kind, read = rng.choice(
        [
            (DEATHS, read_reference_schedules),
            (DEATHS, schedules.read_life_tables),
            (RATES, schedules.read_fertility_schedules),
        ]
    )
    (folder / "rates.csv").write_bytes(text(spoilt_rows(rng.choice(tables(kind)), rng)).encode())
    read(folder / "rates.csv")


TARGETS = {
    "project": project_file,
    **{f"import {name}": partial(imported, kind) for name, kind in KINDS.items()},
    **{f"paste {analysis.name}": partial(pasted, analysis) for analysis in ANALYSES},
    "PC-Axis": pc_axis,
    "JSON-stat": json_stat,
    "people": people,
    **{f"people in {suffix}": partial(data_file, suffix) for suffix in ("dta", "sav", "parquet")},
    "boundaries": boundaries,
    "area table": area_table,
    "references": references,
}
