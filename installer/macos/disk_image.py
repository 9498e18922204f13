"""The ``.dmg``: the application, beside a link to the folder to drag it to."""

import subprocess
import tempfile
from pathlib import Path

from installer.product import download_name
from tfrdesk.version import APP_NAME


def build(application: Path, folder: Path) -> Path:
    image = folder / download_name("macos", ".dmg")
    with tempfile.TemporaryDirectory(dir=application.parent) as name:
        contents = Path(name)
        contents.chmod(0o755)
        # Unlike a plain copy, ditto keeps all that the application's signature covers.
        subprocess.run(["ditto", application, contents / application.name], check=True)
        (contents / "Applications").symlink_to("/Applications")
        options = ["-volname", APP_NAME, "-fs", "HFS+", "-format", "ULMO", "-ov"]
        subprocess.run(["hdiutil", "create", "-srcfolder", contents, *options, image], check=True)
    return image
