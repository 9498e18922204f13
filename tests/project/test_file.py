import io
import json
import zipfile
from dataclasses import asdict, replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import tfrdesk
from tests.project.tampering import SAVED
from tests.support import (
    fertility_of,
    load_project,
    mortality_of,
    project_of,
    reproduction_of,
    sheet_of,
)
from tfrdesk.analyses.fertility.inputs.counts import FIELDS, Q5_SD, Q5_SOURCE
from tfrdesk.analyses.fertility.model import priors
from tfrdesk.analyses.fertility.study import FertilityStudy
from tfrdesk.analyses.mortality.study import SmallNumbers
from tfrdesk.analyses.reproduction.model.settings import ReproductionSettings
from tfrdesk.project.file import save_project
from tfrdesk.project.manifest import FORMAT_VERSION
from tfrdesk.running.run import RunState, new_run
from tfrdesk.running.settings import SamplerSettings


def test_a_project_comes_back_whole(awkward_project, tmp_path):
    save_project(awkward_project, tmp_path / "a.tfrproj")
    opened = load_project(tmp_path / "a.tfrproj")
    assert replace(opened, runs=()) == replace(awkward_project, runs=())
    (before,), (after,) = awkward_project.runs, opened.runs
    assert vars(after) | {"result": None} == vars(before) | {"result": None}
    np.testing.assert_equal(asdict(after.result), asdict(before.result))


@given(st.lists(st.lists(st.text(), min_size=len(FIELDS), max_size=len(FIELDS)), max_size=3))
def test_any_text_in_any_cell_survives(tmp_path_factory, rows):
    path = tmp_path_factory.getbasetemp() / "cells.tfrproj"
    save_project(project_of(FertilityStudy(sheet_of(*rows))), path)
    assert fertility_of(load_project(path)).counts == sheet_of(*rows)


def test_an_unfinished_run_is_saved_as_stopped(awkward_project, tmp_path):
    waiting = new_run(awkward_project.runs, fertility_of(awkward_project).spec)
    save_project(awkward_project.with_run(waiting), tmp_path / "a.tfrproj")
    assert load_project(tmp_path / "a.tfrproj").runs[1].state is RunState.STOPPED


def test_the_file_is_readable_without_the_app():
    with zipfile.ZipFile(SAVED / "format_1.tfrproj") as archive:
        run = json.loads(archive.read("manifest.json"))["runs"][0]
        draws = np.load(io.BytesIO(archive.read(f"runs/{run['id']}/draws/tfr.npy")))
    assert draws.shape == (run["sampler"]["chains"], run["sampler"]["draws"], 3)


def test_there_is_a_saved_project_of_every_format():
    expected = {f"format_{version}.tfrproj" for version in range(1, FORMAT_VERSION + 1)}
    assert {path.name for path in SAVED.iterdir()} == expected


def test_format_1_opens_whole():
    project = load_project(SAVED / "format_1.tfrproj")
    assert (project.title, project.description) == ("Format 1", "Made-up counts.")
    assert fertility_of(project).counts.rows[0][:4] == ("007", "=São", "2020", "120.5")
    assert fertility_of(project).counts.rows[3][3] == "not yet"
    assert fertility_of(project).percentiles == (5, 50, 95)
    assert fertility_of(project).settings == SamplerSettings(3, 200, 700, 1, 42, 0.9)
    assert fertility_of(project).priors == priors.Priors(
        priors.TfrBounds(0.5, 12),
        priors.AgePatternPrior(0.25, 0.8, -0.5, 1.1, cut=False),
        priors.ChildMortalityPrior("table", 0.01, 0.03, 5, 200),
        priors.AdultMortalityPrior(0.5, 0.75),
        priors.PoolingPrior(True, 2.5, 1.5, 0.5),
    )
    assert (fertility_of(project).threshold, fertility_of(project).references.hiv_prevalence) == (
        2.5,
        5,
    )
    assert fertility_of(project).references.fertility_schedules == ((1, 2, 3, 4, 3, 2, 1),)
    assert project.boundaries.match(["007"], [""]) == [0]
    done, failed, exact = project.runs
    assert (exact.spec.is_exact, exact.spec.priors.count_error.sd) == (True, 0.05)
    assert exact.spec.priors.age_pattern.origin == "centred on 1 2 3 4 3 2 1"
    assert exact.result.exact.summary([])[1, 0] > exact.result.exact.apparent.summary([])[1, 0]
    assert (failed.state, failed.failure) == (RunState.FAILED, "A made-up reason.")
    assert (done.name, done.spec.settings.thin, done.spec.priors) == (
        "First",
        2,
        fertility_of(project).priors,
    )
    assert project.changes_since(done) == "counts"
    assert done.result.draws["tfr"].shape == (2, 50, 3)
    assert done.result.draws["tfr"][1, 49, 2] == pytest.approx(2.2511120)
    assert done.result.draws["sigma"].shape == (2, 50, 1)
    assert "Third" in done.result.cautions[0]


def test_format_1_gains_two_empty_analyses():
    project, new = load_project(SAVED / "format_1.tfrproj"), project_of()
    assert (
        reproduction_of(project).rates,
        mortality_of(project).deaths,
        mortality_of(project).areas,
    ) == (reproduction_of(new).rates, mortality_of(new).deaths, mortality_of(new).areas)
    assert (
        fertility_of(project).counts.fields
        == project.runs[0].spec.counts.fields
        == fertility_of(new).counts.fields
    )
    assert not any(row[Q5_SD] or row[Q5_SOURCE] for row in fertility_of(project).counts.rows)


@pytest.mark.parametrize("is_saved_again", [False, True])
def test_format_2_opens_whole(is_saved_again, tmp_path):
    project = load_project(SAVED / "format_2.tfrproj")
    if is_saved_again:
        save_project(project, tmp_path / "a.tfrproj")
        project = load_project(tmp_path / "a.tfrproj")
    assert fertility_of(project).counts.rows[0][Q5_SD] == "0.0009986"
    assert fertility_of(project).counts.rows[0][Q5_SOURCE].endswith("2017 to 2019")
    assert reproduction_of(project).rates.rows[1] == (
        "02",
        "Unfinished",
        "",
        *["not yet"] * 35,
        *("", "", "no"),
    )
    assert reproduction_of(project).settings == ReproductionSettings("per-1000", "log-linear", 7)
    assert mortality_of(project).deaths.rows[1][:8:7] == ("007", "suppressed")
    assert mortality_of(project).areas.rows[0] == (
        "008",
        "B",
        "North",
        "G1",
        "12.5",
        "",
        "0.1",
        "007|009",
    )
    assert mortality_of(project).settings == SamplerSettings(2, 100, 30, 2, 9, 0.9)
    assert mortality_of(project).small_numbers == SmallNumbers(5000, hide_counts=True)
    given = asdict(mortality_of(project).priors)
    assert (*given["variation"].values(), *given["suppression"].values()) == (
        0.5,
        -1,
        0.4,
        0.2,
        1,
        4,
    )
    assert (given["components"]["count"], len(given["components"]["references"]["rates"])) == (2, 4)

    mortality, fertility, sent, unfinished = project.runs
    assert not any(map(project.changes_since, project.runs))
    assert mortality.spec.populations.ids == ("007",) * 3 + ("G1",) * 3
    assert mortality.result.life_table.ex[1, 2, 2, 0] == pytest.approx(76.68393)
    assert mortality.result.uncertainty("qx").upper[0, 0, 0, 0] == pytest.approx(0.011478031)
    assert mortality.result.draws["e0"][1, 29, 5] == pytest.approx(77.31495)
    assert mortality.result.components_origin == "4 reference schedules from made up"
    assert fertility.result.exact.summary([50])[2, 0] == pytest.approx(1.8100786)
    assert sent.result.summaries["afb"][5, 0] == pytest.approx(25.499113)
    assert (unfinished.state, unfinished.spec.source) == (RunState.STOPPED, fertility)


@pytest.mark.parametrize("is_saved_again", [False, True])
def test_format_3_opens_whole(is_saved_again, tmp_path):
    path = SAVED / "format_3.tfrproj"
    if is_saved_again:
        save_project(load_project(path), path := tmp_path / "a.tfrproj")
    project = load_project(path)
    study = fertility_of(project)
    first, *_, flagged, total = (
        dict(zip((field.key for field in FIELDS), row, strict=True)) for row in study.counts.rows
    )
    assert (first["country"], first["children_0_4_se"], first["covariate_1"]) == (
        "KEN",
        "12.5",
        "1",
    )
    assert (flagged["flags"], total["is_sum"]) == ("A made-up doubt", "yes")
    assert study.priors.model == priors.ModelChoice("recommended", "UGA")
    assert study.priors.refinements == priors.Refinements(True, True, (("01", "02"),), 2.5)
    assert [tuple(asdict(run.spec.model).values()) for run in project.runs[2:]] == [
        ("recommended", "laplace", 1),
        ("recommended", "mcmc", 1),
        ("direct", "laplace", 2),
    ]
    for name, column, saved in [
        ("Exact", "q50", 2.20866),
        ("Sampled", "q50", 2.20857),
        ("Laplace", "ex", 80.54987),
        ("PyMC", "ex", 80.47268),
        ("Direct", "ex", 81.25475),
    ]:
        assert tfrdesk.load(path, run=name).table()[column][0] == pytest.approx(saved, abs=1e-5)
