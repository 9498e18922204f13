import pytest

from tfrdesk.running.sampling import cache


def fill(folder):
    with cache.verified(folder):
        (folder / "model.nbi").write_bytes(b"index")
        (folder / "model.1.nbc").write_bytes(b"machine code")


def left_to_load(folder):
    with cache.verified(folder):
        return sorted(each.name for each in folder.glob("model.*"))


def test_a_whole_cache_is_left_alone(tmp_path, caplog):
    fill(tmp_path)
    assert left_to_load(tmp_path) == ["model.1.nbc", "model.nbi"]
    assert not caplog.messages


@pytest.mark.parametrize("content", [b"", b"machine", b"machine cobe"])
def test_a_damaged_file_is_removed_before_it_can_be_loaded(tmp_path, caplog, content):
    fill(tmp_path)
    (tmp_path / "model.1.nbc").write_bytes(content)
    assert left_to_load(tmp_path) == ["model.nbi"]
    assert "damaged" in caplog.text


def test_nothing_is_trusted_without_its_checksum(tmp_path):
    fill(tmp_path)
    (tmp_path / "checksums.txt").write_bytes(b"\xff\x00garbled")
    assert left_to_load(tmp_path) == []


def test_parts_that_another_model_added_to_are_dropped_without_alarm(tmp_path, caplog):
    (part := tmp_path / "pytensor" / "part.nbi").parent.mkdir()
    with cache.verified(tmp_path):
        part.write_bytes(b"index")
    part.write_bytes(b"longer index")
    left_to_load(tmp_path)
    assert (part.exists(), caplog.messages) == (False, [])
