"""The ``.deb``: the bundle in /opt, with a command, a menu entry, icons and a file type."""

import shutil
import subprocess
import tempfile
from pathlib import Path

from installer import icons
from installer.environment import ROOT
from installer.linux import libraries
from installer.product import COMMAND, PUBLISHER, SUMMARY, download_name
from tfrdesk.version import APP_NAME, VERSION

_HERE = Path(__file__).parent
_ICON_SIZES = (16, 32, 48, 128, 256)
# All but the fonts refresh the desktop's menus and file types when this package comes or goes.
_FOR_THE_DESKTOP = (
    "desktop-file-utils",
    "fonts-dejavu-core",
    "hicolor-icon-theme",
    "shared-mime-info",
)


def build(bundle: Path, folder: Path) -> Path:
    package = folder / download_name("linux", ".deb")
    with tempfile.TemporaryDirectory(dir=bundle.parent) as name:
        root = Path(name)
        shutil.copytree(bundle, root / "opt" / COMMAND, symlinks=True)
        for place, content in _files_for_the_desktop().items():
            _with_parents(root / "usr/share" / place).write_bytes(content)
        _with_parents(root / "usr/bin" / COMMAND).symlink_to(f"/opt/{COMMAND}/{COMMAND}")
        _with_parents(root / "DEBIAN/control").write_text(_control(bundle), "utf-8")
        subprocess.run(["chmod", "-R", "u=rwX,go=rX", root], check=True)  # Whatever the umask.
        command = ["dpkg-deb", "--root-owner-group", "-Zxz", "--build", str(root), str(package)]
        subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
    return package


def _files_for_the_desktop() -> dict[str, bytes]:
    others = f"\nThe licences of what it carries are in /opt/{COMMAND}/_internal/licences.\n"
    return {
        f"applications/{COMMAND}.desktop": (_HERE / "tfrdesk.desktop").read_bytes(),
        f"mime/packages/{COMMAND}.xml": (_HERE / "file_type.xml").read_bytes(),
        f"doc/{COMMAND}/copyright": (ROOT / "LICENSE").read_bytes() + others.encode(),
        f"icons/hicolor/scalable/apps/{COMMAND}.svg": icons.DRAWING.read_bytes(),
    } | {f"icons/hicolor/{size}x{size}/apps/{COMMAND}.png": icons.png(size) for size in _ICON_SIZES}


def _control(bundle: Path) -> str:
    architecture = subprocess.check_output(["dpkg", "--print-architecture"], text=True)
    fields = {
        "Package": COMMAND,
        "Version": VERSION,
        "Architecture": architecture.strip(),
        "Maintainer": PUBLISHER,
        "Section": "science",
        "Priority": "optional",
        "Installed-Size": sum(path.lstat().st_size for path in bundle.rglob("*")) // 1024,
        "Depends": ", ".join([*libraries.debian_dependencies(bundle), *_FOR_THE_DESKTOP]),
        "Recommends": "xdg-utils",
        "Description": f"{SUMMARY}\n {APP_NAME} estimates the total fertility rate of small or "
        "large populations,\n and writes the results to an Excel workbook.",
    }
    return "".join(f"{name}: {value}\n" for name, value in fields.items())


def _with_parents(path: Path) -> Path:
    path.parent.mkdir(parents=True, exist_ok=True)
    return path
