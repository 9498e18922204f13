"""Runs a frozen app as it would run on a computer that has no Python and no compiler."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

from installer.bootstrap import has_display
from tfrdesk.project.samples import KANAMARI

_PATIENCE_SECONDS = 1200


def check_bundle(command: Path) -> None:
    """Exit with the reason, unless a first launch works and a second reuses what it compiled."""
    with tempfile.TemporaryDirectory(prefix="tfrdesk é ") as name:
        home = Path(name)
        print("Self-testing it with an empty PATH.", flush=True)
        if _run(command, ["--self-test"], home, home).returncode:
            sys.exit("The bundle failed its self-test.")

        compiled = _compiled_code(home)
        (elsewhere := home / "elsewhere").mkdir()
        estimate = ["estimate", str(KANAMARI.path), "--out", "estimates.csv"]
        second = _run(command, estimate, home, elsewhere, subprocess.PIPE)
        if second.returncode or not (elsewhere / "estimates.csv").exists():
            sys.exit(f"The bundle's command line failed:\n{second.stdout}")
        if not compiled or _compiled_code(home) != compiled:
            sys.exit(f"The bundle compiled the model again at its second launch:\n{second.stdout}")
        print("Its command line works, and reuses the compiled model.", flush=True)


def _compiled_code(home: Path) -> dict[Path, int]:
    return {path: path.stat().st_mtime_ns for path in home.rglob("*.nbc")}


def _run(
    command: Path, arguments: list[str], home: Path, folder: Path, output: int | None = None
) -> subprocess.CompletedProcess[str]:
    environment = os.environ | {"TFRDESK_HOME": str(home)}
    words = [str(command), *arguments]
    if has_display():
        environment["PATH"] = ""
    else:
        words = ["xvfb-run", "--auto-servernum", "env", "PATH=", *words]
    return subprocess.run(
        words,
        cwd=folder,
        env=environment,
        stdout=output,
        stderr=subprocess.STDOUT,
        text=True,
        errors="replace",
        timeout=_PATIENCE_SECONDS,
        check=False,
    )


if __name__ == "__main__":
    check_bundle(Path(sys.argv[1]).absolute())
