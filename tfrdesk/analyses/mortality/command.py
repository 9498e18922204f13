"""The mortality command."""

import argparse
from pathlib import Path

from tfrdesk.analyses.mortality.api import mortality_tables
from tfrdesk.analyses.mortality.model.priors import METHODS, MODELS
from tfrdesk.importing import flags
from tfrdesk.scripting import options as shared


def main(words: list[str]) -> int:
    parser = argparse.ArgumentParser(
        prog="tfrdesk mortality", description="Estimate life tables for small areas."
    )
    add = parser.add_argument
    add("--deaths", type=Path, metavar="FILE", required=True, help="or a project, to go on with")
    add("--population", type=Path, metavar="FILE", help="unless it is with the deaths")
    formats = "a folder for the protocol's CSV files; or one .xlsx, .csv, .html or .tfrproj file"
    add("--out", type=Path, metavar="FOLDER|FILE", required=True, help=formats)
    add("--model", choices=MODELS, help="by default published; recommended is more accurate")
    add("--method", choices=METHODS, help="of the recommended model; by default laplace")
    add("--pool-years", type=int, metavar="N", help="rolling periods, for the direct method")
    add("--suppressed", metavar="1-9", help="the range that a suppressed count stands for")
    add("--compare-with", type=Path, metavar="FILE", help="published life tables of the region")
    add("--matching-file", type=Path, metavar="FILE", help="each area, and the group that it is in")
    add("--reference", type=Path, metavar="FILE", help="death rates to take the components from")
    add("--components", type=int, metavar="N", help="how many principal components (3)")
    add("--boundaries", type=Path, metavar="FILE", help="a shapefile or the like, for the map")
    hiding = "keep counts under 10 out of the output"
    add("--hide-small-counts", action="store_true", default=None, help=hiding)
    shared.add_sampler(parser)
    flags.add_flags(parser)
    options = parser.parse_args(words)
    sources = options.deaths, options.population, options.matching_file, options.reference
    shared.check_output(parser, options.out, *sources, options.compare_with)
    # Each region is written as it ends.
    return shared.finish(
        mortality_tables(**shared.keywords(options)), options.out, save=lambda _: None
    )
