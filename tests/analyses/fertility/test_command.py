"""The recommended model's flags."""

import io

import pandas as pd
import pytest

import tfrdesk
from tests.support import load_project
from tfrdesk.cli import main
from tfrdesk.core.locations import SAMPLE_PROJECTS

GEORGIA = SAMPLE_PROJECTS / "sources" / "georgia_2010.csv"
RECOMMENDED = ("--model", "recommended", "--country", "US")


@pytest.fixture
def run(tmp_path, capsys):
    """The estimates, or None if they were refused; and what was said."""

    def run(*words, source=GEORGIA):
        out = tmp_path / "out.csv"
        status = main(["estimate", str(source), "--method", "exact", "--out", str(out), *words])
        table = None if status else pd.read_csv(io.StringIO(out.read_text("utf-8-sig")))
        return table, capsys.readouterr().err

    return run


def test_the_default_is_the_published_model_and_one_line_names_the_other(run):
    (default, said), (published, unsaid), (other, _) = (
        run(),
        run("--model", "published"),
        run(*RECOMMENDED),
    )
    assert default.equals(published)
    assert (said.count("--model recommended"), unsaid.count("--model recommended")) == (1, 0)
    assert list(other.columns) == list(default.columns)
    assert other.id.equals(default.id)
    assert "student town" in other.set_index("name").loc["Clarke", "flags"]


def test_a_country_that_is_evident_is_suggested_and_not_assumed(run):
    without, said = run("--model", "recommended")
    assert "confirm that under Model, or with --country USA" in said
    by_codes, told = run("--model", "recommended", "--country", "auto")[0], run(*RECOMMENDED)[0]
    assert by_codes.equals(told)
    assert (without.sd / told.sd).median() > 1.3


def test_a_count_error_of_your_own_replaces_the_models_and_an_undercount_adds_to_it(run):
    own, none = run(*RECOMMENDED)[0], run(*RECOMMENDED, "--count-error", "none")[0]
    under = run(*RECOMMENDED, "--undercount", "0.05", "--undercount-sd", "0.03")[0]
    assert (none.sd < own.sd).all()
    assert (under.q50 / own.q50).to_numpy() == pytest.approx(1 / 0.95, abs=0.002)
    assert (under.sd / under.q50 > own.sd / own.q50).all()


@pytest.mark.parametrize(
    ("words", "reason"),
    [
        (("--model", "recommended", "--country", "Narnia"), "isn't a country"),
        (("--smooth", "years"), "options of the recommended model"),
        ((*RECOMMENDED, "--no-pool", "--smooth", "years"), "options of the recommended model"),
        ((*RECOMMENDED, "--smooth", "ages"), "neighbours, years or both"),
        ((*RECOMMENDED, "--covariates", "income"), "no column “income”"),
        (("--total-tfr", "0"), "can't be 0"),
        (("--total-tfr", "nan"), "must be from"),
    ],
)
def test_what_cannot_be_done_is_refused_with_a_reason(run, words, reason):
    table, said = run(*words)
    assert table is None
    assert reason in said


def test_a_refined_run_is_saved_whole_and_explains_its_steps(tmp_path):
    counts = pd.read_csv(GEORGIA, dtype={"id": str})
    counts.assign(size=counts.women_30_34**0.5).to_csv(source := tmp_path / "in.csv", index=False)
    options = {"covariates": ["size"], "smooth": ["neighbours"], "total_tfr": 2.1}
    found = tfrdesk.estimate(source, model="recommended", country="USA", method="exact", **options)
    for name in ("a.tfrproj", "a.xlsx", "a.html"):
        found.save(tmp_path / name)
    assert tfrdesk.load(tmp_path / "a.tfrproj").table().equals(found.table())
    project = load_project(tmp_path / "a.tfrproj")
    exhibit = project.exhibit(project.runs[0])
    assert exhibit.headline.whole.values[0] == pytest.approx(2.1, rel=0.005)
    assert "the known total of 2.1 raises every TFR by" in " ".join(exhibit.headline.notes)
    effects = exhibit.table(exhibit.outputs.tables["Covariates and smoothing"])
    assert list(effects["predictor"].values) == ["Covariate 1", "Neighbours' TFR"]
