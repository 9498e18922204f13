"""The bundle as an archive, for people who can't install a package."""

import subprocess
from pathlib import Path

from installer.product import download_name


def build(bundle: Path, folder: Path) -> Path:
    archive = folder / download_name("linux", ".tar.xz")
    anonymous = ["--owner=0", "--group=0", "--numeric-owner", "--mode=u=rwX,go=rX"]
    on_every_core = "--use-compress-program=xz --threads=0"  # Python's tarfile would use one.
    command = ["tar", "--create", f"--file={archive}", on_every_core, *anonymous, bundle.name]
    subprocess.run(command, cwd=bundle.parent, check=True)
    return archive
