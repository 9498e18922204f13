"""A model's coordinates, and its data, each as one flat vector.

The data vector opens with the length of each dimension, so one compiled function serves any size.
"""

from collections.abc import Mapping
from typing import TypeAlias

import numpy as np

from tfrdesk.core.arrays import Floats, Tensor

DataByDimension: TypeAlias = dict[str, dict[str, Tensor]]
"""Arrays by name, grouped by the dimension that they run over; "" holds the scalars."""


def dimension_lengths(data: DataByDimension) -> dict[str, int]:
    return {name: len(next(iter(group.values()))) for name, group in data.items() if name}


def pack_data(data: DataByDimension) -> Floats:
    """Its first entry says how many follow, for machine code that has only its address."""
    arrays = [np.ravel(values) for group in data.values() for values in group.values()]
    arrays.insert(0, np.array(list(dimension_lengths(data).values())))
    return np.concatenate([[sum(map(len, arrays))], *arrays], dtype=float)


def unpack_data(
    packed: Tensor, like: DataByDimension
) -> tuple[dict[str, Tensor], dict[str, Tensor]]:
    """The dimensions' lengths and the arrays, from what follows that first entry."""
    lengths = {name: packed[i].astype("int64") for i, name in enumerate(dimension_lengths(like))}
    dimensions = {name: dimension for dimension, group in like.items() for name in group}
    return lengths, split(packed, dimensions, lengths, start=len(lengths))


def split(
    vector: Tensor, dimensions: Mapping[str, str], lengths: Mapping[str, Tensor], start: int = 0
) -> dict[str, Tensor]:
    """The named parts of ``vector``, cut along its last axis."""
    parts = {}
    for name, dimension in dimensions.items():
        end = start + (lengths[dimension] if dimension else 1)
        parts[name] = vector[..., start:end] if dimension else vector[..., start]
        start = end
    return parts
