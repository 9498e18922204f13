import errno

import pytest

from tfrdesk import files
from tfrdesk.errors import FileError


def write_then_fail(path):
    with files.replacing(path) as file:
        file.write(b"half of the new")
        raise OSError(errno.ENOSPC, "No space left on device")


def test_a_failed_write_leaves_the_old_file_and_nothing_else(tmp_path):
    path = tmp_path / "work.tfrproj"
    path.write_bytes(b"old")
    with pytest.raises(FileError, match="No space left"):
        write_then_fail(path)
    assert [each.read_bytes() for each in tmp_path.iterdir()] == [b"old"]


def test_a_missing_file_is_named(tmp_path):
    with pytest.raises(FileError, match=r"absent\.csv"), files.opened(tmp_path / "absent.csv"):
        pass
