"""The options and the messages that several commands share."""

import argparse
import sys
from pathlib import Path
from typing import Any

from tfrdesk.importing import flags

SAMPLER = ("seed", "chains", "warmup", "draws", "thin")


def numbers(text: str) -> list[float]:
    try:
        return [float(part) for part in text.split(",")]
    except ValueError:
        raise argparse.ArgumentTypeError("give numbers with commas between: 5,50,95") from None


def given(options: argparse.Namespace, *names: str) -> dict[str, Any]:
    """These options, and the choices for reading a file, as keywords."""
    return {name: getattr(options, name) for name in names} | flags.choices_from(options)


def add_sampler(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--seed", type=int, metavar="N", help="the same seed gives the same draws")
    add("--chains", type=int, metavar="N", help="number of chains")
    add("--warmup", type=int, metavar="N", help="warm-up steps per chain")
    add("--draws", type=int, metavar="N", help="draws kept per chain")
    add("--thin", type=int, metavar="N", help="keep every Nth step")


def add_output(parser: argparse.ArgumentParser, table: str, required: bool = False) -> None:
    formats = f"a workbook (.xlsx), {table} (.csv), a report (.html) or the project (.tfrproj)"
    parser.add_argument("--out", type=Path, metavar="FILE", required=required, help=formats)


def add_percentiles(parser: argparse.ArgumentParser) -> None:
    explanation = "of TFR, for --out, such as 5,50,95"
    parser.add_argument("--percentiles", type=numbers, metavar="LIST", help=explanation)


def add_joins(parser: argparse.ArgumentParser) -> None:
    for name, what in (("q5", "q5"), ("tfr", "registered TFR")):
        explanation = f"a second file, with {what} for each code or name"
        parser.add_argument(f"--{name}-file", type=Path, metavar="FILE", help=explanation)


def check_output(
    parser: argparse.ArgumentParser, options: argparse.Namespace, *sources: Path | None
) -> None:
    from tfrdesk.project.document import tidy_percentiles  # noqa: PLC0415  (slows the window)

    out: Path | None = options.out
    tidy_percentiles(percentiles := getattr(options, "percentiles", None) or [])
    if percentiles and not out:
        parser.error("--percentiles needs --out")
    # A project only gains a run, but any other input would be lost.
    inputs = [source.resolve() for source in sources if source]
    if out and out.suffix.lower() != ".tfrproj" and out.resolve() in inputs:
        parser.error("--out would overwrite the input")


def check_file_to_write(out: Path | None) -> None:
    from tfrdesk.results.output import check_destination  # noqa: PLC0415  (slows the window)

    if out:
        check_destination(out)


def finish(results: Any, options: argparse.Namespace, with_verdict: bool = True) -> int:
    """Print the results or write them, and say what the user should know of them."""
    from tfrdesk.api.files import save  # noqa: PLC0415  (slows the window)

    if not options.out:
        print(results, flush=True)
    tell_of(results, with_verdict)
    if options.out:
        save(results, options.out, getattr(options, "percentiles", None))
        print(f"Wrote {options.out}", file=sys.stderr)
    return 0


def tell_of(results: Any, with_verdict: bool = True) -> None:
    if with_verdict:
        print(results.verdict, file=sys.stderr)
    for caution in results.cautions:
        print(f"Caution: {caution}", file=sys.stderr)


class ProgressLines:
    """Prints a line for each stage, and for each quarter of it."""

    def __init__(self) -> None:
        self._last: tuple[str, int] | None = None

    def __call__(self, stage: str, fraction: float | None) -> None:
        step = (stage, min(int(4 * (fraction or 0)), 3))
        if step != self._last:
            self._last = step
            print(f"{stage} ... {fraction:.0%}" if fraction else f"{stage} ...", file=sys.stderr)
