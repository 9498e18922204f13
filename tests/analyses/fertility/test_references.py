import numpy as np
import pytest

from tests.importing.layouts import text
from tests.support import KANAMARI_WOMEN, area, sheet_of
from tfrdesk.analyses.fertility.inputs import counts
from tfrdesk.analyses.fertility.model import references, schedules
from tfrdesk.analyses.fertility.model.assumptions import assumptions_of
from tfrdesk.analyses.fertility.model.exact.posterior import exact_posterior
from tfrdesk.analyses.fertility.model.priors import AgePatternPrior, Priors
from tfrdesk.analyses.schedules import read_fertility_schedules, read_life_tables
from tfrdesk.core.errors import InputError
from tfrdesk.demography.log_quadratic import death_rate

KNOWN = (30, 80, 110, 100, 50, 10, 1)


def simulated_schedules(count):
    return np.transpose(
        schedules.fertility_rates(2, *np.random.default_rng(0).normal(size=(2, count)))
    )


def test_a_known_schedule_becomes_the_centre_and_narrows_a_large_populations_interval():
    priors = Priors(age_pattern=references.centred_on(AgePatternPrior(), KNOWN))
    assert schedules.fertility_shares(0, 0, priors.constants) == pytest.approx(
        np.divide(KNOWN, sum(KNOWN)), rel=1e-5
    )
    populations = counts.to_populations(
        sheet_of(area(6e5, [n * 10_000 for n in KANAMARI_WOMEN], 0.005))
    )
    before, after = (
        exact_posterior(assumptions_of(populations, each))[0].summary([])[1]
        for each in (Priors(), priors)
    )
    assert after < 0.5 * before
    with pytest.raises(InputError, match="seven"):
        references.centred_on(AgePatternPrior(), KNOWN[:6])


def test_refitting_simulated_schedules_recovers_their_mean_and_covariance():
    fitted = np.array(references.refitted_pattern(simulated_schedules(20_000), "").components)
    truth = np.array(schedules.PAPERS_PATTERN)
    assert fitted[:, 0] == pytest.approx(truth[:, 0], abs=0.03)
    assert fitted[:, 1:] @ fitted[:, 1:].T == pytest.approx(truth[:, 1:] @ truth[:, 1:].T, abs=0.1)


def test_an_empirical_prior_simulated_from_the_papers_gives_the_papers_posterior():
    rng = np.random.default_rng(1)
    q5, k = rng.uniform(0.002, 0.2, 4000), rng.normal(size=4000)
    infants, *others = (death_rate(each, q5, k) for each in schedules.PAPERS_MORTALITY)
    tables = np.transpose([infants, -(infants + np.log1p(-q5)) / 4, *others])
    known = references.References(
        tuple(map(tuple, simulated_schedules(8000))), life_tables=tuple(map(tuple, tables))
    )
    priors = Priors(age_pattern=AgePatternPrior(cut=False))
    populations = counts.to_populations(
        sheet_of(area(1910, [10 * n for n in KANAMARI_WOMEN], 0.04))
    )
    empirical = references.alternative_priors(priors, known)["Empirical"]
    own, other = (
        exact_posterior(assumptions_of(populations, priors), nodes)[0].summary([10, 90])
        for nodes in (None, empirical)
    )
    assert other == pytest.approx(own, abs=0.03)


def test_made_up_files_in_the_databases_layouts_are_read(tmp_path):
    rates = [
        f"{year}  {age:>4}  0.0{age // 5}000" for year in (2000, 2001) for age in range(12, 56)
    ]
    (tmp_path / "asfr.txt").write_text("\n".join(["Made up", "", "Year  Age  ASFR", *rates]))
    assert read_fertility_schedules(tmp_path / "asfr.txt")[1][1:6] == pytest.approx(
        [0.04, 0.05, 0.06, 0.07, 0.08]
    )
    ages = ["0", "1-4", *(f"{age}-{age + 4}" for age in range(5, 60, 5)), "60+"]
    rows = [(2000, age, (number + 1) / 10_000, 0.5) for number, age in enumerate(ages)]
    (tmp_path / "lt.txt").write_text(
        text([("Nowhere, Life tables, Females",), ("Year", "Age", "mx", "qx"), *rows], "\t")
    )
    assert read_life_tables(tmp_path / "lt.txt") == (tuple(n / 10_000 for n in range(1, 12)),)
