import numpy as np
import pytest
from scipy import stats

import tfrdesk
from tests.analyses.fertility.simulated import exact_run, recommended, row_of
from tests.support import fertility_of, load_project, project_of
from tfrdesk.analyses import links
from tfrdesk.analyses.fertility.inputs import counts
from tfrdesk.analyses.fertility.model.priors import ChildMortalityPrior, Priors
from tfrdesk.analyses.links import with_q5_priors
from tfrdesk.analyses.reproduction.run.engine import compute
from tfrdesk.analyses.samples import SIMULATED
from tfrdesk.core.errors import InputError
from tfrdesk.core.sheet import ID, NAME, YEAR, CellError
from tfrdesk.demography.countries import national_figures


@pytest.fixture(scope="module")
def sample():
    return load_project(SIMULATED.path)


def test_the_prior_is_the_posterior_of_the_five_years_before_the_census(sample):
    (run,) = sample.runs
    project = sample.with_study(
        fertility_of(sample), priors=Priors(child_mortality=ChildMortalityPrior("beta"))
    )
    linked = with_q5_priors(project, [run])
    assert (linked.matched, linked.notes) == (12, ())
    spec = fertility_of(linked.project).spec
    prior = stats.beta(*spec.priors.child_mortality.beta_parameters_of(spec.populations))
    assert run.spec.observations.years[6:11] == ("2015", "2016", "2017", "2018", "2019")
    posterior = run.result.under_five_mortality[:, :, 6:11].mean(axis=2)
    for share in (0.1, 0.5, 0.9):
        gaps = prior.ppf(share) - np.quantile(posterior, share, axis=0)
        assert (abs(gaps) < 0.2 * posterior.std(axis=0)).all()
    source = fertility_of(linked.project).counts.rows[0][counts.Q5_SOURCE]
    assert source.startswith("Mortality, Sample run")
    assert source.endswith("2015 to 2019")


def test_rows_match_by_name_too_and_those_that_cannot_are_named_and_left_alone(sample):
    cells = {
        (0, ID): "",
        (1, ID): "X",
        (1, NAME): "Elsewhere",
        (2, YEAR): "2005",
        (3, YEAR): "2011",
    }
    sheet = fertility_of(sample).counts.with_cells(cells | {(2, counts.Q5): "0.02"})
    linked = with_q5_priors(sample.with_study(fertility_of(sample), counts=sheet), sample.runs)
    rows = fertility_of(linked.project).counts.rows
    assert (linked.matched, rows[1:3]) == (10, sheet.rows[1:3])
    assert rows[3][counts.Q5_SOURCE].endswith("2009 to 2010")
    assert [note.split()[-1] for note in linked.notes[:2]] == ["Elsewhere.", "C."]
    assert "fewer than five years" in linked.notes[2]


def test_with_no_match_nothing_is_changed(sample):
    sheet = fertility_of(sample).counts.with_cells({(row, YEAR): "" for row in range(12)})
    with pytest.raises(InputError, match="five years before"):
        with_q5_priors(sample.with_study(fertility_of(sample), counts=sheet), sample.runs)


@pytest.mark.parametrize(("q5", "sd"), [("", "0.001"), ("0.01", "0.02"), ("0.01", "0")])
def test_an_sd_that_gives_no_prior_is_an_error_at_its_cell(sample, q5, sd):
    with pytest.raises(CellError, match="q5 SD of County A"):
        counts.to_populations(
            fertility_of(sample).counts.with_cells({(0, counts.Q5): q5, (0, counts.Q5_SD): sd})
        )


def test_both_methods_take_the_linked_prior_and_the_workbook_records_it(sample, tmp_path):
    sampled, exact = (
        tfrdesk.estimate(SIMULATED.path, q5_from=SIMULATED.path, method=method)
        for method in ("mcmc", "exact")
    )
    assert sampled.converged
    assert (abs(sampled.table().q50 - exact.table().q50) < 0.2 * exact.table().sd).all()
    exact.save(tmp_path / "a.xlsx")
    inputs = tfrdesk.import_table(tmp_path / "a.xlsx")
    assert sampled.draws("q5").std(axis=(0, 1)) == pytest.approx(inputs.q5_sd.to_numpy(), rel=0.1)
    assert inputs.q5_source.str.contains("Sample run").all()


def test_reproduction_takes_the_national_age_pattern_of_a_recommended_run():
    source = exact_run([row_of(1.2, country="KOR", year=2020)], recommended("KOR"))
    sent = links.sent_to_reproduction(project_of().with_run(source), source)
    rates = compute(sent.spec).rates[:, 0]
    assert rates / rates.sum() == pytest.approx(national_figures("KOR", 2020)[0], abs=0.005)
