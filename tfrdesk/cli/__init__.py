"""The ``tfrdesk`` command."""

import argparse
import contextlib
import errno
import gc
import io
import logging
import os
import pkgutil
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from tfrdesk.core.errors import TfrDeskError, WorkError
from tfrdesk.version import APP_NAME, VERSION

_BAD_INPUT, _FAILED, _INTERRUPTED = 2, 1, 130
_EXPORT, _IMPORT = f"{__name__}.files:export", f"{__name__}.files:import_table"


def main(arguments: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if arguments is None else arguments)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # A legacy console has no β, and a table in a pipe must keep its accents.
            encoding = stream.encoding if stream.isatty() else "utf-8"
            stream.reconfigure(encoding=encoding, errors="replace")
    commands = _commands()
    try:
        if words and words[0] in commands:
            return _carry_out(commands[words[0]].main, words[1:])
        return _window(words)
    except TfrDeskError as error:
        print(f"tfrdesk: {error}", file=sys.stderr)
        return _FAILED if isinstance(error, WorkError) else _BAD_INPUT
    except KeyboardInterrupt:
        print("\nStopped.", file=sys.stderr)
        return _INTERRUPTED
    except OSError as error:
        # The reader, such as head, has seen enough. Windows calls that an invalid argument.
        is_closed_pipe = sys.platform == "win32" and error.errno == errno.EINVAL
        if not (isinstance(error, BrokenPipeError) or (is_closed_pipe and not error.filename)):
            raise
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0


def _commands() -> dict[str, Any]:
    # Not at the top, since every child process imports this module.
    with _collecting_no_garbage():
        from tfrdesk.analyses import catalogue  # noqa: PLC0415
        from tfrdesk.project.analysis import Command  # noqa: PLC0415

    commands = [
        *(command for analysis in catalogue.ANALYSES for command in analysis.commands),
        Command("export PROJECT --out FILE", "write a saved run as a workbook or CSV", _EXPORT),
        Command("import FILE --kind KIND", "reshape published counts, rates or deaths", _IMPORT),
    ]
    return {command.usage.split()[0]: command for command in commands}


@contextlib.contextmanager
def _collecting_no_garbage() -> Iterator[None]:
    """Imports leave none, and looking for it takes a tenth of their time."""
    thresholds = gc.get_threshold()
    gc.set_threshold(0)
    try:
        yield
    finally:
        gc.set_threshold(*thresholds)


def _carry_out(command: str, words: list[str]) -> int:
    from tfrdesk.scripting.inputs import printing_accounts  # noqa: PLC0415  (slows the window)

    logging.basicConfig(format="Note: %(message)s")
    with printing_accounts():
        return int(pkgutil.resolve_name(command)(words))


def has_display() -> bool:
    variables = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    return sys.platform in ("win32", "darwin") or any(map(os.environ.get, variables))


def _window(words: list[str]) -> int:
    parser = argparse.ArgumentParser(
        prog="tfrdesk",
        description=f"{APP_NAME}: total fertility, and life tables of reproduction and mortality.",
        epilog="commands that need no display (each has its own --help):\n"
        + "\n".join(f"  tfrdesk {it.usage:28} {it.summary}" for it in _commands().values()),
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

    with _collecting_no_garbage():
        from tfrdesk.gui.app import run_window  # noqa: PLC0415  (the other commands need no Qt)

    return run_window(options.project)
