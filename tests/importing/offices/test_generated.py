"""However one known table is laid out, it gives the right table or a refusal, never another."""

import pytest

from tests.importing.offices.census import assert_true
from tests.importing.offices.generator import laid_out


@pytest.mark.parametrize("first", range(0, 120, 20))
def test_the_right_table_or_a_refusal(read, first):
    needless_refusals = []
    for seed in range(first, first + 20):
        content, truth, is_spoilt = laid_out(seed)
        reading = read(content, truth.kind)
        if reading.sheet:
            assert_true(reading, truth)
        elif not is_spoilt:
            needless_refusals.append(seed)
    assert len(needless_refusals) <= 2
