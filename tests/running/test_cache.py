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


def test_shipped_code_fills_an_empty_cache_and_mends_a_damaged_one(tmp_path):
    shipped, own = tmp_path / "shipped", tmp_path / "own"
    for folder in (shipped, own):
        folder.mkdir()
    fill(shipped)
    for _ in range(2):
        with cache.verified(own, shipped):
            assert (own / "model.1.nbc").read_bytes() == b"machine code"
        (own / "model.1.nbc").write_bytes(b"machine")
    (shipped / "model.1.nbc").write_bytes(b"damaged too")
    with cache.verified(own, shipped):
        assert not (own / "model.1.nbc").exists()
