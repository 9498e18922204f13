"""The commands that only read and write files."""

import argparse
import sys
from pathlib import Path

import tfrdesk
from tfrdesk.analyses.catalogue import KINDS
from tfrdesk.analysis import Analysis
from tfrdesk.cli import options as shared
from tfrdesk.importing import flags


def export(words: list[str]) -> int:
    parser = argparse.ArgumentParser(
        prog="tfrdesk export", description="Write a saved run's results, without sampling."
    )
    parser.add_argument("project", metavar="PROJECT", type=Path)
    parser.add_argument("--run", metavar="NAME", help="which run; by default the last finished")
    analyses = [each.value for each in Analysis]
    parser.add_argument("--analysis", choices=analyses, help="if the project has several")
    shared.add_output(parser, "the main table", required=True)
    shared.add_percentiles(parser)
    options = parser.parse_args(words)
    shared.check_output(parser, options, options.project)
    results = tfrdesk.load(options.project, run=options.run, analysis=options.analysis)
    return shared.finish(results, options, with_verdict=not results.converged)


def import_table(words: list[str]) -> int:
    parser = argparse.ArgumentParser(
        prog="tfrdesk import", description="Reshape a published table. Without --out, print it."
    )
    parser.add_argument("source", metavar="FILE", type=Path)
    parser.add_argument("--kind", choices=list(KINDS), default="counts")
    parser.add_argument("--out", type=Path, metavar="FILE.csv")
    shared.add_joins(parser)
    flags.add_flags(parser)
    options = parser.parse_args(words)
    out: Path | None = options.out
    if out and (out.suffix.lower() != ".csv" or out.resolve() == options.source.resolve()):
        parser.error("--out must be a .csv file, and not the input")
    table = tfrdesk.import_table(
        options.source,
        options.kind,
        out=out or sys.stdout,
        progress=shared.ProgressLines(),
        **shared.given(options, "q5_file", "tfr_file"),
    )
    if out:
        print(f"Wrote {len(table):,} row{'s' * (len(table) != 1)} to {out}", file=sys.stderr)
    return 0


def template(words: list[str]) -> int:
    from tfrdesk.analyses.fertility.inputs.template import write_template  # noqa: PLC0415  (slows the window)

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
