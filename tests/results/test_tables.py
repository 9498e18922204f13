import numpy as np
import pytest

from tfrdesk.analyses.fertility.outputs import posterior_tables


def test_percentiles_are_numpys(georgia):
    run = georgia.runs[-1]
    table = posterior_tables.estimates(run, (0.5, 33.3, 50, 99.9))
    tfr = run.result.draws["tfr"].astype(float)
    for percentile in (0.5, 33.3, 50, 99.9):
        expected = np.percentile(tfr, percentile, axis=(0, 1))
        assert table[f"q{percentile}"].values == pytest.approx(expected)
    assert table["sd"].values == pytest.approx(tfr.std(axis=(0, 1), ddof=1))


def test_each_countys_mean_rates_add_up_to_its_mean_tfr(georgia):
    run = georgia.runs[-1]
    rates = posterior_tables.age_specific_rates(run, [50]).to_frame()
    tfr = posterior_tables.estimates(run, [50]).to_frame().set_index("name")["mean"]
    totals = 5 * rates.groupby("name")["mean"].sum()
    assert totals[tfr.index].to_numpy() == pytest.approx(tfr.to_numpy(), rel=1e-5)
    assert rates.groupby("age")["mean"].mean().idxmax() == "25-29"


def test_the_multipliers_are_extreme_where_the_paper_says(georgia):
    table = posterior_tables.parameters(georgia.runs[-1], [50]).to_frame()
    medians = table.pivot_table("q50", "name", "quantity")
    structure = medians["Age-structure multiplier"]
    assert (structure.idxmin(), structure.idxmax()) == ("Chattahoochee", "Fayette")
    assert medians["Child-survival multiplier"].idxmax() == "Quitman"


def test_the_classical_estimates_stand_beside_the_posterior(georgia):
    appling = posterior_tables.estimates(georgia.runs[-1], [50]).to_frame().iloc[0]
    assert appling.itfr == pytest.approx(2.334525)
    assert appling.xtfr == pytest.approx((10.65 - 12.55 * 1065 / 3916) * 1306 / 3916)
    assert appling.itfr_plus == pytest.approx(2.334525 / (1 - 0.75 * 0.010571))
    assert appling.tfr_registered == 2.57
