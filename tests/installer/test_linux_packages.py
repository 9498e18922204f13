"""The real packages around a small stand-in for the bundle."""

import shutil
import subprocess
import tarfile
from pathlib import Path

import PySide6
import pytest

from installer.linux import debian, libraries, portable

pytestmark = pytest.mark.skipif(
    not all(map(shutil.which, ("dpkg-deb", "objdump", "xz"))), reason="Needs Debian's build tools"
)

QT = Path(PySide6.__file__).parent / "Qt/lib"


@pytest.fixture
def bundle(tmp_path):
    bundle = tmp_path / "tfrdesk"
    (bundle / "_internal").mkdir(parents=True, mode=0o700)
    shutil.copy("/bin/true", bundle / "tfrdesk")
    (bundle / "_internal/link").symlink_to("../tfrdesk")
    return bundle


def test_the_deb_has_a_command_a_menu_entry_and_a_file_type_for_every_user(bundle, tmp_path):
    package, root = debian.build(bundle, tmp_path), tmp_path / "root"
    subprocess.run(["dpkg-deb", "--raw-extract", package, root], check=True)
    assert (root / "usr/bin/tfrdesk").readlink() == Path("/opt/tfrdesk/tfrdesk")
    assert (root / "opt/tfrdesk/_internal").stat().st_mode & 0o777 == 0o755
    assert "Depends: libc6 (>= 2." in (root / "DEBIAN/control").read_text()

    share = root / "usr/share"
    entry = (share / "applications/tfrdesk.desktop").read_text().splitlines()
    fields = dict(line.split("=") for line in entry[1:])
    assert (share / f"icons/hicolor/48x48/apps/{fields['Icon']}.png").exists()
    file_type = (share / "mime/packages/tfrdesk.xml").read_text()
    assert f'type="{fields["MimeType"].rstrip(";")}"' in file_type
    assert 'pattern="*.tfrproj"' in file_type


def test_the_archive_unpacks_to_one_folder_and_keeps_its_links(bundle, tmp_path):
    with tarfile.open(portable.build(bundle, tmp_path)) as archive:
        assert {name.split("/")[0] for name in archive.getnames()} == {"tfrdesk"}
        assert archive.getmember("tfrdesk/tfrdesk").mode == 0o755
        assert archive.getmember("tfrdesk/_internal/link").issym()


def test_a_needed_library_is_carried_or_declared_or_else_stops_the_build(bundle):
    shutil.copy(QT / "libQt6Core.so.6", bundle)
    with pytest.raises(SystemExit, match="needs libicu"):
        libraries.debian_dependencies(bundle)
    for library in QT.glob("libicu*"):
        (bundle / library.name).symlink_to(library)
    assert {"libglib2.0-0", "libstdc++6"} <= set(libraries.debian_dependencies(bundle))


def test_only_the_system_libraries_that_a_desktop_may_lack_are_carried():
    names = ["libstdc++.so.6", "libfontconfig.so.1", "libffi.so.8", "libxcb-cursor.so.0"]
    found = [(name, f"/lib/x86_64-linux-gnu/{name}", "BINARY") for name in names]
    found.append(("libQt6Core.so.6", str(QT / "libQt6Core.so.6"), "BINARY"))
    assert libraries.without_the_systems_own(found) == found[2:]
