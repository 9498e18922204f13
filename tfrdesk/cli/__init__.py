"""The ``tfrdesk`` command."""

import argparse
import io
import logging
import os
import sys
from collections.abc import Sequence
from pathlib import Path

from tfrdesk.cli import analyses, files
from tfrdesk.core.errors import TfrDeskError, WorkError
from tfrdesk.version import APP_NAME, VERSION

_BAD_INPUT, _FAILED, _INTERRUPTED = 2, 1, 130
_COMMANDS = {
    "estimate": analyses.estimate,
    "reproduction": analyses.reproduction,
    "mortality": analyses.mortality,
    "export": files.export,
    "import": files.import_table,
    "template": files.template,
}


def main(arguments: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if arguments is None else arguments)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # A legacy console has no β, and a table in a pipe must keep its accents.
            encoding = stream.encoding if stream.isatty() else "utf-8"
            stream.reconfigure(encoding=encoding, errors="replace")
    try:
        if words and words[0] in _COMMANDS:
            logging.basicConfig(format="Note: %(message)s")
            return _COMMANDS[words[0]](words[1:])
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
        description=f"{APP_NAME}: total fertility, and life tables of reproduction and mortality.",
        epilog="commands that need no display (each has its own --help):\n"
        "  tfrdesk estimate INPUT [--out FILE]  estimate TFR from a project or a file of counts\n"
        "  tfrdesk reproduction INPUT           non-reproductive life tables from fertility rates\n"
        "  tfrdesk mortality --deaths FILE ...  life tables for small areas\n"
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
