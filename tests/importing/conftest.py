import pytest

from tfrdesk.importing.choices import Choices, Kind
from tfrdesk.importing.reader import read_file


@pytest.fixture
def read(tmp_path):
    """Reads text or bytes as a file."""

    def read(content, kind="counts", name="download.csv", **choices):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return read_file(tmp_path / name, Kind(kind), Choices(**choices))

    return read
