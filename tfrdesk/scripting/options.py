"""The options and the messages that several commands share."""

import argparse
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

from tfrdesk.core.files import resolved
from tfrdesk.importing import flags
from tfrdesk.project.file import SUFFIX, note_version
from tfrdesk.scripting.calls import Results


def numbers(text: str) -> list[float]:
    try:
        return [float(part) for part in text.split(",")]
    except ValueError:
        raise argparse.ArgumentTypeError("give numbers with commas between: 5,50,95") from None


def keywords(options: argparse.Namespace, *others: str) -> dict[str, Any]:
    """The options that were given, but for the ``others``, as keywords of a public function."""
    given = {
        name: it for name, it in vars(options).items() if it is not None and name not in others
    }
    return given | flags.choices_from(options) | {"progress": ProgressLines()}


def add_sampler(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--seed", type=int, metavar="N", help="the same seed gives the same draws")
    add("--chains", type=int, metavar="N", help="number of chains")
    add("--warmup", type=int, metavar="N", help="warm-up steps per chain")
    add("--draws", type=int, metavar="N", help="draws kept per chain")
    add("--thin", type=int, metavar="N", help="keep every Nth step")


def add_output(parser: argparse.ArgumentParser, table: str, required: bool = False) -> None:
    formats = (
        f"a workbook (.xlsx), {table} (.csv), a report (.html, .pdf) or the project (.tfrproj)"
    )
    parser.add_argument("--out", type=Path, metavar="FILE", required=required, help=formats)


def check_output(parser: argparse.ArgumentParser, out: Path | None, *sources: Path | None) -> None:
    # A project only gains a run, but any other input would be lost.
    inputs = [resolved(source) for source in sources if source]
    if out and out.suffix.lower() != SUFFIX and resolved(out) in inputs:
        parser.error("--out would overwrite the input")
    if out:
        note_version(out)


def finish(
    results: Results,
    out: Path | None,
    with_verdict: bool = True,
    save: Callable[[Path], None] | None = None,
) -> int:
    """Print the results or write them, and say what the user should know of them."""
    if not out:
        print(results, flush=True)
    if with_verdict:
        print(results.summary, results.verdict, sep="\n", file=sys.stderr)
    for caution in results.cautions:
        print(f"Caution: {caution}", file=sys.stderr)
    if out:
        (save or results.save)(out)
        print(f"Wrote {out}", file=sys.stderr)
    return 0


class ProgressLines:
    """Prints a line for each stage, and for each quarter of it."""

    def __init__(self) -> None:
        self._last: tuple[str, int] | None = None

    def __call__(self, stage: str, fraction: float | None) -> None:
        step = (stage, min(int(4 * (fraction or 0)), 3))
        if step != self._last:
            self._last = step
            print(f"{stage} ... {fraction:.0%}" if fraction else f"{stage} ...", file=sys.stderr)
