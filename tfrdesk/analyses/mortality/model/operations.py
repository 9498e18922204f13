"""The kernels as PyTensor operations."""

from collections.abc import Callable, Sequence
from typing import Any

import pytensor.tensor as pt
from pytensor.gradient import grad_undefined
from pytensor.graph import Apply, Op
from pytensor.link.numba.dispatch import numba_funcify

from tfrdesk.analyses.mortality.model import kernels
from tfrdesk.core.arrays import Tensor

_Slopes = Callable[[Sequence[Tensor], Sequence[Tensor], Sequence[Tensor]], Sequence[Tensor]]


class Kernel(Op):  # type: ignore[misc]
    """``slopes`` gives the gradient by the first few inputs. The rest are data."""

    __props__ = ("function",)

    def __init__(self, function: Any, ranks: Sequence[int], slopes: _Slopes | None = None) -> None:
        self.function, self._ranks, self._slopes = function, ranks, slopes

    def make_node(self, *inputs: Tensor) -> Apply:
        return Apply(self, inputs, [pt.tensor(shape=(None,) * rank) for rank in self._ranks])

    def perform(self, node: Apply, inputs: Sequence[Tensor], outputs: Sequence[Any]) -> None:
        results = self.function(*inputs)
        for output, values in zip(outputs, results if outputs[1:] else [results], strict=True):
            output[0] = values

    def pullback(
        self, inputs: Sequence[Tensor], outputs: Sequence[Tensor], by_outputs: Sequence[Tensor]
    ) -> list[Tensor]:
        slopes = self._slopes(inputs, outputs, by_outputs) if self._slopes else ()
        data = range(len(slopes), len(inputs))
        return [*slopes, *(grad_undefined(self, place, inputs[place]) for place in data)]

    L_op = pullback  # Its name in PyMC 5.


numba_funcify.register(Kernel, lambda kernel, *_, **__: kernel.function)


def _effects(forward: Any, gradient: Any, ranks: Sequence[int], sd_rank: int) -> Kernel:
    backward = Kernel(gradient, (ranks[0], ranks[0], sd_rank))
    return Kernel(
        forward, ranks, lambda inputs, outputs, by: backward(*inputs, *by[:2], *outputs[2:])
    )


poisson = Kernel(kernels.poisson, (0, 1), lambda _, outputs, by: [by[0] * outputs[1]])
single_effects = _effects(kernels.single_effects, kernels.single_effects_gradient, (3, 0), 2)
joint_effects = _effects(kernels.joint_effects, kernels.joint_effects_gradient, (2, 0, 3, 2), 2)
