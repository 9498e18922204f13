"""The ``tfrdesk`` command."""

import argparse
import io
import logging
import os
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import tfrdesk
from tfrdesk.errors import TfrDeskError, WorkError
from tfrdesk.importing import flags
from tfrdesk.importing.choices import Kind
from tfrdesk.version import APP_NAME, VERSION

_BAD_INPUT, _FAILED, _INTERRUPTED = 2, 1, 130


def main(arguments: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if arguments is None else arguments)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # A legacy console has no β, and a table in a pipe must keep its accents.
            encoding = stream.encoding if stream.isatty() else "utf-8"
            stream.reconfigure(encoding=encoding, errors="replace")
    commands = {"estimate": _estimate, "export": _export, "import": _import, "template": _template}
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
        "  tfrdesk export PROJECT --out FILE    write a saved run as a workbook or CSV\n"
        "  tfrdesk import FILE --kind KIND      reshape published counts, rates or deaths\n"
        "  tfrdesk template --out FILE.xlsx     write an empty workbook for counts",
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


def _numbers(text: str) -> list[float]:
    try:
        return [float(part) for part in text.split(",")]
    except ValueError:
        raise argparse.ArgumentTypeError("give numbers with commas between: 5,50,95") from None


def _add_output_options(parser: argparse.ArgumentParser, required: bool) -> None:
    formats = "a workbook (.xlsx), the estimates (.csv), a report (.html) or the project (.tfrproj)"
    parser.add_argument("--out", type=Path, metavar="FILE", required=required, help=formats)
    parser.add_argument(
        "--percentiles", type=_numbers, metavar="LIST", help="for --out, such as 5,50,95"
    )


def _add_input_options(parser: argparse.ArgumentParser) -> None:
    for name, what in (("q5", "q5"), ("tfr", "registered TFR")):
        explanation = f"a second file, with {what} for each code or name"
        parser.add_argument(f"--{name}-file", type=Path, metavar="FILE", help=explanation)
    flags.add_flags(parser)


def _input_options(options: argparse.Namespace) -> dict[str, Any]:
    return {"q5_file": options.q5_file, "tfr_file": options.tfr_file, **flags.choices_from(options)}


def _estimate(words: list[str]) -> int:
    parser = argparse.ArgumentParser(
        prog="tfrdesk estimate", description="Estimate TFR. Without --out, print the table."
    )
    add = parser.add_argument
    add("source", metavar="INPUT", type=Path, help="a project, or a file of counts")
    add("--method", choices=["mcmc", "exact"], help="sample the posterior, or integrate it")
    add("--pool", action=argparse.BooleanOptionalAction, help="let populations borrow strength")
    add("--q5", type=float, metavar="X", help="under-five mortality (0-1), for every population")
    add("--count-error", metavar="E", help="none, national, small-area, or an SD such as 0.03")
    add("--age-pattern", type=_numbers, metavar="LIST", help="seven rates to centre its prior on")
    add("--fertility-schedules", type=Path, metavar="FILE", help="for the Empirical prior")
    add("--life-tables", type=Path, metavar="FILE", help="for the Empirical prior")
    add("--refit", action="store_true", help="refit the model's constants to those two files")
    add("--hiv-prevalence", type=float, metavar="P", help="in per cent, for the IDBHIV prior")
    add("--boundaries", type=Path, metavar="FILE", help="GeoJSON, for the map")
    add("--seed", type=int, metavar="N", help="the same seed gives the same draws")
    add("--chains", type=int, metavar="N", help="number of chains")
    add("--warmup", type=int, metavar="N", help="warm-up steps per chain")
    add("--draws", type=int, metavar="N", help="draws kept per chain")
    add("--thin", type=int, metavar="N", help="keep every Nth step")
    add("--skip-invalid", action="store_true", help="leave out rows that can't be run")
    _add_output_options(parser, required=False)
    _add_input_options(parser)
    options = parser.parse_args(words)
    _check_output(parser, options, options.source)

    names: tuple[str, ...] = (
        "pool",
        "q5",
        "seed",
        "chains",
        "warmup",
        "draws",
        "thin",
        "skip_invalid",
    )
    names += ("method", "count_error", "age_pattern", "fertility_schedules", "life_tables")
    names += ("refit", "hiv_prevalence", "boundaries")
    settings = {name: getattr(options, name) for name in names} | _input_options(options)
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


def _import(words: list[str]) -> int:
    parser = argparse.ArgumentParser(
        prog="tfrdesk import", description="Reshape a published table. Without --out, print it."
    )
    parser.add_argument("source", metavar="FILE", type=Path)
    parser.add_argument("--kind", choices=[kind.value for kind in Kind], default=Kind.COUNTS.value)
    parser.add_argument("--out", type=Path, metavar="FILE.csv")
    _add_input_options(parser)
    options = parser.parse_args(words)
    out: Path | None = options.out
    if out and (out.suffix.lower() != ".csv" or out.resolve() == options.source.resolve()):
        parser.error("--out must be a .csv file, and not the input")
    table = tfrdesk.import_table(
        options.source,
        options.kind,
        out=out or sys.stdout,
        progress=_ProgressLines(),
        **_input_options(options),
    )
    if out:
        print(f"Wrote {len(table):,} row{'s' * (len(table) != 1)} to {out}", file=sys.stderr)
    return 0


def _template(words: list[str]) -> int:
    from tfrdesk.exporting.fertility.template import write_template  # noqa: PLC0415  (slows the window)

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
