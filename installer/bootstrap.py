#!/usr/bin/env python3
"""Sets up all that TFR Desk needs, then runs, tests or packages it. Needs Python 3.11 or later."""

import argparse
import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
GEORGIA = ROOT / "sample_projects" / "georgia_2010.tfrproj"

if sys.version_info < (3, 11):  # noqa: UP036
    sys.exit(f"TFR Desk needs Python 3.11 or later, and this is {sys.version.split()[0]}.")
sys.path[0] = str(ROOT)

from installer import environment, system_packages  # noqa: E402


def run(arguments: list[str]) -> int:
    """Open the window on the Georgia sample, or pass the arguments to the tfrdesk command."""
    needs_window = not arguments or Path(arguments[0]).is_file()
    if needs_window and has_display():
        system_packages.require(system_packages.FOR_THE_WINDOW)
    python = environment.prepare()
    if not arguments and not has_display():
        workbook = Path("georgia_2010.xlsx").absolute()
        print(f"There is no display, so the Georgia sample runs here and goes to {workbook}.")
        arguments = ["estimate", str(GEORGIA), "--out", str(workbook)]
    return subprocess.call([python, "-m", "tfrdesk", *(arguments or [str(GEORGIA)])])


def test(arguments: list[str]) -> int:
    """Run the linters, the type checker and the tests; with arguments, pass them to pytest."""
    system_packages.require(system_packages.FOR_THE_WINDOW)
    python = environment.prepare("check")
    checks = [
        ["-m", "ruff", "check"],
        ["-m", "ruff", "format", "--check"],
        ["-m", "mypy"],
        ["-c", "from importlinter.cli import lint_imports_command as lint; lint(['--no-logo'])"],
    ]
    commands = [*([] if arguments else checks), ["-m", "pytest", *arguments]]
    return max(abs(subprocess.call([python, *command], cwd=ROOT)) for command in commands)


def benchmark(arguments: list[str]) -> int:
    """Time the sampler and the window, or the benchmarks named, against their targets."""
    system_packages.require(system_packages.FOR_THE_WINDOW)
    python = environment.prepare()
    modules = [f"tests.benchmarks.{name}" for name in arguments or ["sampler", "window"]]
    return max(abs(subprocess.call([python, "-m", module], cwd=ROOT)) for module in modules)


def package(arguments: list[str]) -> int:
    """Build this system's installers into dist/, from a bundle that has passed its self-test."""
    needs = [*system_packages.FOR_THE_WINDOW, *system_packages.FOR_PACKAGING]
    if sys.base_prefix == "/usr":  # The system's own Python, which comes in parts.
        needs.append(system_packages.PYTHONS_LIBRARY)
    if not has_display():
        needs += system_packages.FOR_A_VIRTUAL_SCREEN
    system_packages.require(needs)
    if sys.version_info < (3, 13):
        print("The app samples faster when it is built with Python 3.13, as releases are.")
    python = environment.prepare("package")
    return abs(subprocess.call([python, "-m", "installer.package", *arguments], cwd=ROOT))


def has_display() -> bool:
    variables = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    return sys.platform in ("win32", "darwin") or any(map(os.environ.get, variables))


def main() -> int:
    commands = {command.__name__: command for command in (run, test, benchmark, package)}
    parser = argparse.ArgumentParser(
        description=__doc__,
        epilog="\n".join(f"{name:10} {command.__doc__}" for name, command in commands.items()),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("command", choices=commands)
    parser.add_argument("arguments", nargs=argparse.REMAINDER)
    options = parser.parse_args()
    if other := environment.other_python_if_needed():
        return subprocess.call([*other, __file__, *sys.argv[1:]])
    sys.stdout.reconfigure(line_buffering=True)  # type: ignore[union-attr]
    try:
        return commands[options.command](options.arguments)
    except subprocess.CalledProcessError as error:
        sys.exit(f"This step failed, for the reason above: {' '.join(map(str, error.cmd))}")
    except KeyboardInterrupt:
        return 130


if __name__ == "__main__":
    sys.exit(main())
