"""The ``tfrdesk`` command."""

import argparse
import io
import logging
import os
import sys
from collections.abc import Sequence
from pathlib import Path

import tfrdesk
from tfrdesk.errors import TfrDeskError, WorkError
from tfrdesk.version import APP_NAME, VERSION

_BAD_INPUT, _FAILED, _INTERRUPTED = 2, 1, 130


def main(arguments: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if arguments is None else arguments)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # A legacy console has no β.
    commands = {"estimate": _estimate, "export": _export}
    try:
        if words and words[0] in commands:
            logging.basicConfig(format="Note: %(message)s")
            return commands[words[0]](words[1:])
        return _window(words)
    except TfrDeskError as error:
        print(f"tfrdesk: {error}", file=sys.stderr)
        return _FAILED if isinstance(error, WorkError) else _BAD_INPUT
    except KeyboardInterrupt:
        print("\nStopped.", file=sys.stderr)
        return _INTERRUPTED
    except BrokenPipeError:  # The reader, such as head, has seen enough.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0


def has_display() -> bool:
    variables = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    return sys.platform in ("win32", "darwin") or any(map(os.environ.get, variables))


def _window(words: list[str]) -> int:
    parser = argparse.ArgumentParser(
        prog="tfrdesk",
        description=f"{APP_NAME}: total fertility from counts of children and women.",
        epilog="commands that need no display (each has its own --help):\n"
        "  tfrdesk estimate INPUT [--out FILE]  estimate TFR from a project or a file of counts\n"
        "  tfrdesk export PROJECT --out FILE    write a saved run as a workbook or CSV",
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("project", nargs="?", type=Path, help="a project to open in the window")
    parser.add_argument("--version", action="version", version=f"{APP_NAME} {VERSION}")
    parser.add_argument(
        "--self-test", action="store_true", help="run and export the Georgia sample, and check it"
    )
    options = parser.parse_args(words)
    if options.project and not options.project.exists():
        parser.error(f"there is no file or command named {options.project}")
    if not has_display():
        parser.error("there is no display for the window. Try: tfrdesk estimate --help")
    if options.self_test:
        from tfrdesk.gui.self_test import run_self_test  # noqa: PLC0415

        return run_self_test()

    from tfrdesk.gui.app import run_window  # noqa: PLC0415  (the other commands need no Qt)

    return run_window(options.project)


def _percentiles(text: str) -> list[float]:
    try:
        return [float(part) for part in text.split(",")]
    except ValueError:
        raise argparse.ArgumentTypeError("give numbers with commas between: 5,50,95") from None


def _add_output_options(parser: argparse.ArgumentParser, required: bool) -> None:
    formats = "a workbook (.xlsx), the estimates (.csv) or the project (.tfrproj)"
    parser.add_argument("--out", type=Path, metavar="FILE", required=required, help=formats)
    parser.add_argument(
        "--percentiles", type=_percentiles, metavar="LIST", help="for --out, such as 5,50,95"
    )


def _estimate(words: list[str]) -> int:
    parser = argparse.ArgumentParser(
        prog="tfrdesk estimate", description="Estimate TFR. Without --out, print the table."
    )
    add = parser.add_argument
    add("source", metavar="INPUT", type=Path, help="a project, or a file of counts")
    add("--method", choices=["mcmc"], default="mcmc", help="how to compute the posterior")
    add("--pool", action=argparse.BooleanOptionalAction, help="let populations borrow strength")
    add("--q5", type=float, metavar="X", help="under-five mortality (0-1), for every population")
    add("--count-error", choices=["none"], default="none", help="none: the counts are correct")
    add("--seed", type=int, metavar="N", help="the same seed gives the same draws")
    add("--chains", type=int, metavar="N", help="number of chains")
    add("--warmup", type=int, metavar="N", help="warm-up steps per chain")
    add("--draws", type=int, metavar="N", help="draws kept per chain")
    add("--thin", type=int, metavar="N", help="keep every Nth step")
    _add_output_options(parser, required=False)
    options = parser.parse_args(words)
    _check_output(parser, options, options.source)

    names = ("pool", "q5", "seed", "chains", "warmup", "draws", "thin")
    settings = {name: getattr(options, name) for name in names}
    result = tfrdesk.estimate(options.source, progress=_ProgressLines(), **settings)
    if not options.out:
        print(result, flush=True)
    print(result.verdict, file=sys.stderr)
    return _finish(result, options)


def _export(words: list[str]) -> int:
    parser = argparse.ArgumentParser(
        prog="tfrdesk export", description="Write a saved run's results, without sampling."
    )
    parser.add_argument("project", metavar="PROJECT", type=Path)
    parser.add_argument("--run", metavar="NAME", help="which run; by default the last finished")
    _add_output_options(parser, required=True)
    options = parser.parse_args(words)
    _check_output(parser, options, options.project)
    result = tfrdesk.load(options.project, run=options.run)
    if not result.converged:
        print(result.verdict, file=sys.stderr)
    return _finish(result, options)


def _check_output(
    parser: argparse.ArgumentParser, options: argparse.Namespace, source: Path
) -> None:
    from tfrdesk.exporting.output import check_destination  # noqa: PLC0415  (slows the window)
    from tfrdesk.project.document import tidy_percentiles  # noqa: PLC0415

    out: Path | None = options.out
    tidy_percentiles(options.percentiles or [])
    if out is None:
        if options.percentiles:
            parser.error("--percentiles needs --out")
        return
    check_destination(out)
    # A project only gains a run, but any other input would be lost.
    if out.suffix.lower() != ".tfrproj" and out.resolve() == source.resolve():
        parser.error("--out would overwrite the input")


def _finish(result: "tfrdesk.Estimate", options: argparse.Namespace) -> int:
    for caution in result.cautions:
        print(f"Caution: {caution}", file=sys.stderr)
    if options.out:
        result.save(options.out, options.percentiles)
        print(f"Wrote {options.out}", file=sys.stderr)
    return 0


class _ProgressLines:
    """Prints a line for each stage, and for each quarter of it."""

    def __init__(self) -> None:
        self._last: tuple[str, int] | None = None

    def __call__(self, stage: str, fraction: float | None) -> None:
        step = (stage, min(int(4 * (fraction or 0)), 3))
        if step != self._last:
            self._last = step
            print(f"{stage} ... {fraction:.0%}" if fraction else f"{stage} ...", file=sys.stderr)
