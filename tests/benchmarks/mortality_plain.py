"""Sweden: the app's model beside the plain non-centred one under nutpie, with the same settings."""

import time

import numpy as np

from tests.benchmarks.report import Report
from tests.validation.mortality_cases import sheet_of_counts, spec_of, swedish_counts
from tfrdesk.analyses.mortality.run import engine
from tfrdesk.demography.life_table import life_table
from tfrdesk.running.diagnostics import convergence_statistics
from tfrdesk.running.run import STATISTICS

SHARED = ("trend", "area_sd", "smoothing_sd", "error_sd", "correlation")


def extreme(statistics, name, pick):
    return pick([pick(rows[STATISTICS.index(name)]) for rows in statistics.values()])


def plain_run(spec, components):
    """The processor time of sampling alone, the divergences, and draws as (chain, draw, entry)."""
    import nutpie  # noqa: PLC0415  (after the engine has set PyTensor's flags)

    from tests.analyses.mortality.textbook import non_centred_model  # noqa: PLC0415

    observations, settings = spec.observations, spec.settings
    model = non_centred_model(observations, components, spec.priors.variation)
    crude = np.log(observations.deaths.sum((0, 1)) / observations.exposure.sum((0, 1)))
    start = np.array([crude @ components.T, np.zeros((2, len(components)))])
    compiled = nutpie.compile_pymc_model(
        model, initial_points={"lines": start}, var_names=[*SHARED, "rate"]
    )
    seconds, divergences, chains = 0, 0, []
    for seed in range(settings.chains):  # One at a time, since nutpie keeps every draw.
        started = time.process_time()
        trace = nutpie.sample(
            compiled,
            chains=1,
            tune=settings.warmup,
            draws=settings.draws,
            target_accept=settings.target_accept,
            seed=seed,
            save_warmup=False,
            progress_bar=False,
        )
        seconds += time.process_time() - started
        divergences += int(trace.sample_stats["diverging"].sum())
        draws = {name: trace.posterior[name].to_numpy()[0] for name in (*SHARED, "rate")}
        draws["e0"] = np.array(
            [life_table(each, observations.ages).ex[..., 0] for each in draws.pop("rate")]
        )
        chains.append({name: each.reshape(settings.draws, -1) for name, each in draws.items()})
        print(f"The plain model's chain {seed + 1} has ended.", flush=True)
    return (
        seconds,
        divergences,
        {name: np.array([each[name] for each in chains]) for name in chains[0]},
    )


def main():
    report, spec = Report(), spec_of(sheet_of_counts(swedish_counts()))
    engine.published_model()
    started = time.process_time()
    result = engine.sample(spec)
    seconds, ess = time.process_time() - started, extreme(result.statistics, "ess_bulk", np.min)
    report.add("Processor time, life tables and checks included", seconds, "s")
    report.add("Lowest bulk ESS", ess)

    plain_seconds, divergences, draws = plain_run(spec, result.components)
    statistics = convergence_statistics(draws)
    plain_ess = extreme(statistics, "ess_bulk", np.min)
    report.add("Plain model: processor time of sampling alone", plain_seconds, "s")
    report.add("Plain model: lowest bulk ESS", plain_ess)
    report.add("Plain model: highest R-hat", extreme(statistics, "r_hat", np.max))
    report.add("Plain model: divergences", divergences)
    ratio = ess / seconds / (plain_ess / plain_seconds)
    report.add("Lowest ESS per second, against the plain model's", ratio, "x", at_least=5)

    sd = draws["e0"].std(axis=(0, 1))
    gaps = (result.life_table.ex[:, :, :2, 0].ravel() - np.median(draws["e0"], axis=(0, 1))) / sd
    ratios = np.sqrt(result.uncertainty("ex").variance[:, :, :2, 0].ravel()) / sd
    report.add("The two models' medians of e0: mean gap", abs(gaps).mean(), "sd", at_most=0.1)
    report.add("  the largest gap", abs(gaps).max(), "sd")
    report.add("  mean ratio of their SDs", ratios.mean(), at_least=0.98, at_most=1.02)
    report.finish()


if __name__ == "__main__":
    main()
