"""Georgia, pooled: the app's sampler beside the textbook model under PyMC's own NUTS."""

import time
from dataclasses import replace

from tests.benchmarks.report import Report
from tests.support import fertility_of, load_project
from tfrdesk.analyses.fertility.model.priors import ModelChoice
from tfrdesk.analyses.fertility.run import engine
from tfrdesk.analyses.samples import GEORGIA
from tfrdesk.running.diagnostics import convergence_statistics
from tfrdesk.running.run import STATISTICS


def extreme(statistics, name, pick):
    return pick(pick(rows[STATISTICS.index(name)]) for rows in statistics.values())


def textbook_run(spec):
    """The seconds of sampling alone, compiled by numba as the app is, and the statistics."""
    import pymc as pm  # noqa: PLC0415  (after the engine has set PyTensor's flags)

    from tests.analyses.fertility.textbook import textbook_model  # noqa: PLC0415

    with textbook_model(spec.populations, spec.priors):
        posterior = pm.sample(
            chains=4,
            cores=2,
            random_seed=1,
            nuts_sampler="pymc",
            compile_kwargs={"mode": "NUMBA"},
            progressbar=False,
            compute_convergence_checks=False,
        ).posterior
    draws = {name: posterior[name].to_numpy() for name in spec.labels}
    return posterior.attrs["sampling_time"], convergence_statistics(draws)


def timed(spec):
    """The result, and the processor's seconds on all its threads."""
    started = time.process_time()
    return engine.sample(spec), time.process_time() - started


def compare_models(report, spec):
    priors = replace(spec.priors, model=ModelChoice("recommended", "USA"))
    (published, plain), (result, seconds) = timed(spec), timed(replace(spec, priors=priors))
    report.add("Published model: processor time, with diagnostics", plain, "s")
    report.add("Recommended model: the same, against that", seconds / plain, "x", at_most=2)
    report.add("  lowest bulk ESS", extreme(result.statistics, "ess_bulk", min), at_least=1000)
    report.add("  highest R-hat", extreme(result.statistics, "r_hat", max), at_most=1.01)
    report.add("  divergences", result.steps.diverging.sum(), at_most=0)
    report.add("  largest gap from the exact method", result.gaps.max(), "sd", at_most=0.2)
    return published


def main():
    report, spec = Report(), fertility_of(load_project(GEORGIA.path)).spec
    engine.warm_up()
    result = compare_models(report, spec)
    ess = extreme(result.statistics, "ess_bulk", min)
    report.add("Sampling, warm-up included", result.sampling_seconds, "s", at_most=5)
    report.add("Lowest bulk ESS of 797 parameters", ess, at_least=2000)
    report.add("Highest R-hat", extreme(result.statistics, "r_hat", max), at_most=1.01)
    report.add("Divergences", result.steps.diverging.sum(), at_most=0)
    seconds, statistics = textbook_run(spec)
    textbook_ess = extreme(statistics, "ess_bulk", min)
    report.add("Textbook model: sampling", seconds, "s")
    report.add("Textbook model: lowest bulk ESS", textbook_ess)
    ratio = ess / result.sampling_seconds / (textbook_ess / seconds)
    report.add("Lowest ESS per second, against the textbook model's", ratio, "x", at_least=10)
    report.finish()


if __name__ == "__main__":
    main()
