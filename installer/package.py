"""Freezes the app, checks it, and wraps it in this system's installers. Runs inside ``.venv``."""

import argparse
import subprocess
import sys
from pathlib import Path

from installer.bundle import check
from installer.environment import ROOT
from installer.linux import debian, portable
from installer.macos import disk_image
from installer.product import COMMAND
from installer.windows import setup_program
from tfrdesk.version import APP_NAME

BUILD, DIST = ROOT / "build", ROOT / "dist"
MOST_MEGABYTES = 250


def main() -> None:
    parser = argparse.ArgumentParser(prog="bootstrap.py package")
    parser.add_argument(
        "--bundle-only", action="store_true", help="stop once the bundle has passed its checks"
    )
    options = parser.parse_args()
    check_tools()
    bundle = freeze()
    check.check_bundle(command_in(bundle))
    print(f"The bundle is {bundle}", flush=True)
    if not options.bundle_only:
        DIST.mkdir(exist_ok=True)
        for download in wrap(bundle):
            check_size(download)


def check_tools() -> None:
    """Now, and not after minutes of freezing."""
    if sys.platform == "win32":
        setup_program.find_compiler()
    elif sys.platform == "linux" and not Path("/etc/debian_version").exists():
        sys.exit("Build the Linux installers on Debian or Ubuntu. The archive then runs elsewhere.")


def freeze() -> Path:
    print("Freezing the app. This takes a few minutes.", flush=True)
    recipe = ROOT / "installer" / "bundle" / "tfrdesk.spec"
    options = ["--noconfirm", "--clean", "--log-level=WARN"]
    folders = [f"--workpath={BUILD / 'work'}", f"--distpath={BUILD}"]
    subprocess.run([sys.executable, "-m", "PyInstaller", *options, *folders, recipe], check=True)
    return BUILD / (f"{APP_NAME}.app" if sys.platform == "darwin" else COMMAND)


def command_in(bundle: Path) -> Path:
    places = {"win32": f"{COMMAND}.exe", "darwin": f"Contents/MacOS/{COMMAND}"}
    return bundle / places.get(sys.platform, COMMAND)


def wrap(bundle: Path) -> list[Path]:
    print("Compressing it. This takes a few minutes too.", flush=True)
    if sys.platform == "win32":
        return [setup_program.build(bundle, DIST)]
    if sys.platform == "darwin":
        return [disk_image.build(bundle, DIST)]
    return [debian.build(bundle, DIST), portable.build(bundle, DIST)]


def check_size(download: Path) -> None:
    megabytes = download.stat().st_size / 1e6
    if megabytes > MOST_MEGABYTES:
        sys.exit(
            f"{download} is {megabytes:.0f} MB, and the limit is {MOST_MEGABYTES}. "
            "See what installer/bundle/pruning.py could leave out."
        )
    print(f"Wrote {download} ({megabytes:.0f} MB)")


if __name__ == "__main__":
    main()
