import re
from dataclasses import replace
from xml.etree import ElementTree

import numpy as np
import pytest
from scipy import stats

from tests.support import area, fertility_of, load_project, project_of, sheet_of
from tests.validation.test_exact import POOLED, exact_run, made_up_areas
from tfrdesk.analyses.fertility.analysis import FERTILITY
from tfrdesk.analyses.fertility.model.count_error import PRESETS
from tfrdesk.analyses.fertility.outputs import comparison_tables
from tfrdesk.analyses.fertility.run import summaries
from tfrdesk.analyses.fertility.run.exact_run import integrate
from tfrdesk.analyses.fertility.study import FertilityStudy
from tfrdesk.analyses.samples import GEORGIA, KANAMARI
from tfrdesk.project.output import write_output
from tfrdesk.results.figures.svg import figure_as_svg
from tfrdesk.results.outputs import Focus


def figure(name, project, population=0, **focus):
    run = project.runs[-1]
    return FERTILITY.outputs.figures[name].make(
        run, project.options_for(run), Focus(population, ("tfr", population), **focus)
    )


@pytest.fixture(scope="module")
def years():
    rows = [row for year in (2000, 2010, 2020) for row in made_up_areas(3, 200, year, year)]
    sheet = sheet_of(
        *((str(i % 3 + 1), f"A{i % 3}", *row[2:]) for i, row in enumerate(rows)), area(0, [5] * 7)
    )
    return project_of(FertilityStudy(sheet), runs=(exact_run(sheet, POOLED),))


@pytest.mark.parametrize("name", FERTILITY.outputs.figures)
def test_every_figure_is_valid_svg_or_says_why_it_is_empty(name, years, awkward_project):
    for project in (
        load_project(GEORGIA.path),
        load_project(KANAMARI.path),
        years,
        awkward_project,
    ):
        drawn = figure(name, project)
        assert drawn.title
        assert drawn.caption
        if drawn.marks:
            svg = figure_as_svg(drawn).replace("\x07", "")
            assert ElementTree.fromstring(svg).findall(".//{*}path")
            assert "nan" not in re.sub(r"<title>.*?</title>|>[^<]*<", "", svg, flags=re.S)


def test_the_multiplier_spans_the_papers_range(georgia):
    points = figure("Multiplier", georgia).marks[-1]
    assert (points.y.min(), points.y.max()) == pytest.approx((5.75, 9.50), abs=0.05)


def test_an_area_is_followed_through_the_years(years):
    (line,) = (each for each in figure("Over time", years, 4).marks if each.kind == "line")
    assert list(line.x) == [2000, 2010, 2020]
    assert line.y == pytest.approx(summaries.tfr_summary(years.runs[0], [50])[2, [1, 4, 7]])


def test_chances_and_ranks_agree_between_the_methods_and_with_theory(georgia):
    runs = georgia.runs[-1], exact_run(fertility_of(georgia).counts, POOLED)
    assert summaries.chance_above(runs[0], 2.1) == pytest.approx(
        summaries.chance_above(runs[1], 2.1), abs=0.05
    )
    mean, sd = summaries.tfr_summary(runs[1], [])[:, :3]
    nearly_normal = stats.norm.sf(0, mean[0] - mean[2], np.hypot(sd[0], sd[2]))
    for run in runs:
        assert summaries.chance_above_another(run, 2)[0] == pytest.approx(nearly_normal, abs=0.03)
        ranks = dict(zip(run.spec.populations.names, summaries.rank_summary(run)[1], strict=True))
        assert (ranks["Chattahoochee"], ranks["Clarke"]) == (1, 159)


def test_the_sample_shows_what_allowing_for_error_does_for_coverage():
    project = load_project(GEORGIA.path)
    exact, sampled = (run.spec for run in project.runs)
    spec = replace(exact, priors=replace(sampled.priors, count_error=PRESETS["small-area"]))
    runs = (*project.runs, replace(project.runs[0], spec=spec, result=integrate(spec)))
    tables = (comparison_tables.accuracy(run, project.options_for(run)) for run in runs)
    recommended, published, fitted_here = (table["cover80"].values[0] for table in tables)
    assert 75 <= fitted_here <= 85
    assert published < 50 < recommended


def test_georgias_map_has_every_county(georgia):
    owners = [owner for each in figure("Map", georgia).marks for owner in each.owners]
    assert sorted(owners) == list(range(159))


def test_the_report_stands_alone_and_keeps_text_as_text(awkward_project, tmp_path):
    write_output(awkward_project, awkward_project.runs[0], tmp_path / "a.html")
    page = (tmp_path / "a.html").read_text("utf-8")
    assert page.count("<svg") >= 5
    assert "TFR) of 4 populations" in page
    assert "&lt;b&gt;São Tomé" in page
    assert not re.search(r"<b>São|<script|src=|href=|url\(", page)
