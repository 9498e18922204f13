"""The commands that only read and write files."""

import argparse
import sys
from functools import partial
from pathlib import Path

from tfrdesk import api
from tfrdesk.analyses import catalogue
from tfrdesk.analyses.fertility.command import add_joins, add_percentiles, check_percentiles
from tfrdesk.core.files import resolved
from tfrdesk.importing import flags
from tfrdesk.scripting import options as shared


def export(words: list[str]) -> int:
    parser = argparse.ArgumentParser(
        prog="tfrdesk export", description="Write a saved run's results, without sampling."
    )
    parser.add_argument("project", metavar="PROJECT", type=Path)
    parser.add_argument("--run", metavar="NAME", help="which run; by default the last finished")
    analyses = [each.name for each in catalogue.ANALYSES]
    parser.add_argument("--analysis", choices=analyses, help="if the project has several")
    shared.add_output(parser, "the main table", required=True)
    add_percentiles(parser)
    profiles = "write a page for each area instead, as .pdf or .html"
    parser.add_argument("--profiles", action="store_true", help=profiles)
    options = parser.parse_args(words)
    check_percentiles(parser, options)
    shared.check_output(parser, options.out, options.project)
    results = api.load(options.project, run=options.run, analysis=options.analysis)
    save = partial(api.save, results, percentiles=options.percentiles)
    save = results.save_profiles if options.profiles else save
    return shared.finish(results, options.out, not results.converged, save)


def import_table(words: list[str]) -> int:
    parser = argparse.ArgumentParser(
        prog="tfrdesk import", description="Reshape a published table. Without --out, print it."
    )
    parser.add_argument("source", metavar="FILE", type=Path)
    parser.add_argument("--kind", choices=list(api.kinds()), default="counts")
    parser.add_argument("--out", type=Path, metavar="FILE.csv")
    add_joins(parser)
    flags.add_flags(parser)
    options = parser.parse_args(words)
    out: Path | None = options.out
    read = [resolved(Path(each)) for each in (options.source, options.women_file) if each]
    if out and (out.suffix.lower() != ".csv" or resolved(out) in read):
        parser.error("--out must be a .csv file, and not the input")
    table = api.import_table(out=out or sys.stdout, **shared.keywords(options, "out"))
    if out:
        print(f"Wrote {len(table):,} row{'s' * (len(table) != 1)} to {out}", file=sys.stderr)
    return 0
