"""The estimate and template commands."""

import argparse
import sys
from pathlib import Path
from typing import get_args

from tfrdesk.analyses.fertility.api import estimate
from tfrdesk.analyses.fertility.model.priors import ModelName
from tfrdesk.analyses.fertility.study import tidy_percentiles
from tfrdesk.importing import flags
from tfrdesk.project.output import check_destination
from tfrdesk.scripting import options as shared

_OTHER_MODEL = (
    "This is the published model. For national priors and intervals that allow for migration, "
    "add --model recommended and --country."
)


def main(words: list[str]) -> int:
    parser = argparse.ArgumentParser(
        prog="tfrdesk estimate", description="Estimate TFR. Without --out, print the table."
    )
    add = parser.add_argument
    add("source", metavar="INPUT", type=Path, help="a project, or a file of counts")
    add(
        "--model",
        choices=get_args(ModelName),
        help="the paper's (the default), or with national priors and a calibrated error",
    )
    add("--country", metavar="C", help="a name or ISO code, or auto to go by the areas' codes")
    add("--method", choices=["mcmc", "exact"], help="sample the posterior, or integrate it")
    add("--pool", action=argparse.BooleanOptionalAction, help="let populations borrow strength")
    add("--q5", type=float, metavar="X", help="under-five mortality (0-1), for every population")
    add("--count-error", metavar="E", help="none, national, small-area, or an SD such as 0.03")
    add("--undercount", type=float, metavar="U", help="the share of children missed, such as 0.05")
    add("--undercount-sd", type=float, metavar="S", help="how uncertain that is, such as 0.02")
    add("--total-tfr", type=float, metavar="X", help="the known TFR of all the areas together")
    add(
        "--covariates",
        nargs="?",
        const=True,
        metavar="LIST",
        help="columns to pool by, such as income,urban",
    )
    add("--smooth", metavar="LIST", help="pool over neighbours, years or both")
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
    add(
        "--boundaries",
        type=Path,
        metavar="FILE",
        help="a shapefile, GeoPackage, GeoJSON or TopoJSON file, for the map",
    )
    add("--q5-from", type=Path, metavar="PROJECT", help="take q5 from its mortality runs")
    add("--skip-invalid", action="store_true", help="leave out rows that can't be run")
    shared.add_sampler(parser)
    shared.add_output(parser, "the estimates")
    add_percentiles(parser)
    add_joins(parser)
    flags.add_flags(parser)
    options = parser.parse_args(words)
    check_percentiles(parser, options)
    shared.check_output(parser, options.out, options.source)
    if options.out:
        check_destination(options.out)
    results = estimate(**shared.keywords(options, "out", "percentiles"))
    if not options.model and results.model == "published":
        print(_OTHER_MODEL, file=sys.stderr)
    return shared.finish(
        results, options.out, save=lambda out: results.save(out, options.percentiles)
    )


def template(words: list[str]) -> int:
    from tfrdesk.analyses.fertility.inputs.template import write_template  # noqa: PLC0415  (slow to import)

    parser = argparse.ArgumentParser(
        prog="tfrdesk template", description="Write an empty workbook to fill in with counts."
    )
    parser.add_argument("--out", type=Path, metavar="FILE.xlsx", required=True)
    out = parser.parse_args(words).out
    if out.suffix.lower() != ".xlsx":
        parser.error("--out must be an .xlsx file")
    write_template(out)
    print(f"Wrote {out}", file=sys.stderr)
    return 0


def add_percentiles(parser: argparse.ArgumentParser) -> None:
    explanation = "of TFR, for --out, such as 5,50,95"
    parser.add_argument("--percentiles", type=shared.numbers, metavar="LIST", help=explanation)


def add_joins(parser: argparse.ArgumentParser) -> None:
    for name, what in (("q5", "q5"), ("tfr", "registered TFR")):
        explanation = f"a second file, with {what} for each code or name"
        parser.add_argument(f"--{name}-file", type=Path, metavar="FILE", help=explanation)


def check_percentiles(parser: argparse.ArgumentParser, options: argparse.Namespace) -> None:
    tidy_percentiles(options.percentiles or [])
    if options.percentiles and not options.out:
        parser.error("--percentiles needs --out")
