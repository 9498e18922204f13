"""The ``.dmg``: the application, beside a link to the folder to drag it to."""

import subprocess
import tempfile
import time
from pathlib import Path

from installer.product import download_name
from tfrdesk.version import APP_NAME

_TRIES, _SECONDS_BETWEEN_TRIES = 5, 10


def build(application: Path, folder: Path) -> Path:
    image = folder / download_name("macos", ".dmg")
    with tempfile.TemporaryDirectory(dir=application.parent) as name:
        contents = Path(name)
        contents.chmod(0o755)
        # Unlike a plain copy, ditto keeps all that the application's signature covers.
        subprocess.run(["ditto", application, contents / application.name], check=True)
        (contents / "Applications").symlink_to("/Applications")
        options = ["-volname", APP_NAME, "-fs", "HFS+", "-format", "ULMO", "-ov"]
        _run_patiently(["hdiutil", "create", "-srcfolder", contents, *options, image])
    return image


def _run_patiently(command: list[str | Path]) -> None:
    """hdiutil fails with "Resource busy" while the system is still scanning the new files."""
    for _ in range(_TRIES - 1):
        if subprocess.run(command, check=False).returncode == 0:
            return
        time.sleep(_SECONDS_BETWEEN_TRIES)
    subprocess.run(command, check=True)
