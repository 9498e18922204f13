"""A command for each analysis."""

import argparse
import sys
from pathlib import Path

import tfrdesk
from tfrdesk.cli import options as shared
from tfrdesk.importing import flags


def estimate(words: list[str]) -> int:
    parser = argparse.ArgumentParser(
        prog="tfrdesk estimate", description="Estimate TFR. Without --out, print the table."
    )
    add = parser.add_argument
    add("source", metavar="INPUT", type=Path, help="a project, or a file of counts")
    add("--method", choices=["mcmc", "exact"], help="sample the posterior, or integrate it")
    add("--pool", action=argparse.BooleanOptionalAction, help="let populations borrow strength")
    add("--q5", type=float, metavar="X", help="under-five mortality (0-1), for every population")
    add("--count-error", metavar="E", help="none, national, small-area, or an SD such as 0.03")
    add(
        "--age-pattern",
        type=shared.numbers,
        metavar="LIST",
        help="seven rates to centre its prior on",
    )
    add("--fertility-schedules", type=Path, metavar="FILE", help="for the Empirical prior")
    add("--life-tables", type=Path, metavar="FILE", help="for the Empirical prior")
    add("--refit", action="store_true", help="refit the model's constants to those two files")
    add("--hiv-prevalence", type=float, metavar="P", help="in per cent, for the IDBHIV prior")
    add("--boundaries", type=Path, metavar="FILE", help="GeoJSON, for the map")
    add("--q5-from", type=Path, metavar="PROJECT", help="take q5 from its mortality runs")
    add("--skip-invalid", action="store_true", help="leave out rows that can't be run")
    shared.add_sampler(parser)
    shared.add_output(parser, "the estimates")
    shared.add_percentiles(parser)
    shared.add_joins(parser)
    flags.add_flags(parser)
    options = parser.parse_args(words)
    shared.check_output(parser, options, options.source)
    shared.check_file_to_write(options.out)
    settings = shared.given(
        options,
        *("method", "pool", "q5", "count_error", "age_pattern", "fertility_schedules"),
        *("life_tables", "refit", "hiv_prevalence", "boundaries", "q5_from", "skip_invalid"),
        *("q5_file", "tfr_file", *shared.SAMPLER),
    )
    results = tfrdesk.estimate(options.source, progress=shared.ProgressLines(), **settings)
    return shared.finish(results, options)


def reproduction(words: list[str]) -> int:
    parser = argparse.ArgumentParser(
        prog="tfrdesk reproduction",
        description="Build non-reproductive life tables. Without --out, print their indexes.",
    )
    add = parser.add_argument
    add("source", metavar="INPUT", type=Path, help="a project, or a file of fertility rates")
    add("--interpolation", choices=["linear", "log-linear"], help="from groups to single years")
    add("--highest-parity", type=int, metavar="N", help="follow births up to this order (6)")
    add("--run", metavar="NAME", help="use this fertility run of the project, for intervals")
    add("--skip-invalid", action="store_true", help="leave out rows with a wrong rate")
    shared.add_output(parser, "the indexes")
    flags.add_flags(parser)
    options = parser.parse_args(words)
    shared.check_output(parser, options, options.source)
    shared.check_file_to_write(options.out)
    settings = shared.given(options, "interpolation", "highest_parity", "run", "skip_invalid")
    results = tfrdesk.reproduction_tables(
        options.source, progress=shared.ProgressLines(), **settings
    )
    return shared.finish(results, options)


def mortality(words: list[str]) -> int:
    parser = argparse.ArgumentParser(
        prog="tfrdesk mortality", description="Estimate life tables for small areas."
    )
    add = parser.add_argument
    add("--deaths", type=Path, metavar="FILE", required=True, help="or a project, to go on with")
    add("--population", type=Path, metavar="FILE", help="unless it is with the deaths")
    formats = "a folder for the protocol's CSV files; or one .xlsx, .csv, .html or .tfrproj file"
    add("--out", type=Path, metavar="FOLDER|FILE", required=True, help=formats)
    add("--matching-file", type=Path, metavar="FILE", help="each area, and the group that it is in")
    add("--reference", type=Path, metavar="FILE", help="death rates to take the components from")
    add("--components", type=int, metavar="N", help="how many principal components (3)")
    add("--boundaries", type=Path, metavar="FILE", help="GeoJSON, for the map")
    hiding = "keep counts under 10 out of the output"
    add("--hide-small-counts", action="store_true", default=None, help=hiding)
    shared.add_sampler(parser)
    flags.add_flags(parser)
    options = parser.parse_args(words)
    shared.check_output(
        parser,
        options,
        options.deaths,
        options.population,
        options.matching_file,
        options.reference,
    )
    settings = shared.given(
        options,
        *("deaths", "population", "out", "matching_file", "reference", "components", "boundaries"),
        *("hide_small_counts", *shared.SAMPLER),
    )
    shared.tell_of(tfrdesk.mortality_tables(progress=shared.ProgressLines(), **settings))
    print(f"Wrote {options.out}", file=sys.stderr)
    return 0
