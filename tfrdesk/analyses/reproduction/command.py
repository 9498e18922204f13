"""The reproduction command."""

import argparse
from pathlib import Path

from tfrdesk.analyses.reproduction.api import reproduction_tables
from tfrdesk.importing import flags
from tfrdesk.project.output import check_destination
from tfrdesk.scripting import options as shared


def main(words: list[str]) -> int:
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
    shared.check_output(
        parser, options.out, options.source, options.women_file and Path(options.women_file)
    )
    if options.out:
        check_destination(options.out)
    return shared.finish(reproduction_tables(**shared.keywords(options, "out")), options.out)
