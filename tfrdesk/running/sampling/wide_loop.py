"""Runs a model's loops over populations on several of them at a time.

PyTensor fuses a density and its gradient into a loop of hundreds of operations, most of which wait
for the one before. numba doesn't vectorise that, as it calls the C library and has so many arrays.
"""

import math
import operator
from collections.abc import Callable, Sequence
from functools import partial, reduce
from typing import Any

import numba
import numpy as np
import pytensor.scalar as ps
import pytensor.tensor as pt
from numba.core import cgutils
from numba.extending import intrinsic
from pytensor.graph import Apply, Constant, Op
from pytensor.graph.rewriting.basic import node_rewriter
from pytensor.link.numba.dispatch import numba_funcify
from pytensor.tensor.elemwise import DimShuffle, Elemwise

from tfrdesk.core.arrays import Tensor
from tfrdesk.running.sampling.lanes import WIDTH, Lanes

_OPERATIONS: dict[type, Callable[..., Lanes]] = {
    ps.Add: lambda *terms: reduce(operator.add, terms),
    ps.Mul: lambda *factors: reduce(operator.mul, factors),
    ps.Sub: operator.sub,
    ps.Pow: lambda x, power: x.built_in("pow", power),
    ps.Sqrt: lambda x: x.built_in("sqrt"),
    ps.Log: lambda x: x.built_in("log"),
    ps.Log1p: lambda x: x.one_by_one(math.log1p),
    ps.Erf: lambda x: x.one_by_one(math.erf),
    ps.Erfc: lambda x: x.one_by_one(math.erfc),
    ps.Exp: Lanes.exp,
    ps.Sigmoid: lambda x: ((x * -1).exp() + 1).reciprocal(),
    ps.Softplus: lambda x: (
        x.compare("<", 0).choose(0, x) + (x.built_in("fabs") * -1).exp().one_by_one(math.log1p)
    ),
    ps.Maximum: lambda x, y: x.built_in("maximum", y),
    ps.Clip: Lanes.clip,
    ps.EQ: lambda x, y: x.compare("==", y),
    ps.GE: lambda x, y: x.compare(">=", y),
    ps.GT: lambda x, y: x.compare(">", y),
    ps.LE: lambda x, y: x.compare("<=", y),
    ps.AND: operator.mul,
    ps.Switch: Lanes.choose,
}


class WideLoop(Op):  # type: ignore[misc]
    """``body`` at each entry of its vectors, as a matrix with a row for each result."""

    def __init__(self, body: ps.Composite) -> None:
        self.body = body

    def make_node(self, *inputs: Tensor) -> Apply:
        return Apply(self, inputs, [pt.dmatrix()])

    def perform(self, node: Apply, inputs: Sequence[Tensor], outputs: Sequence[Any]) -> None:
        entries = zip(*np.broadcast_arrays(*inputs), strict=True)
        by_entry = [self.body.impl(*entry) for entry in entries]
        outputs[0][0] = np.array(by_entry, float).reshape(-1, len(self.body.outputs)).T


@node_rewriter([Elemwise])  # type: ignore[untyped-decorator]
def widen(_: Any, loop: Apply) -> list[Tensor] | None:
    """A loop with an operation that isn't listed above stays as it is."""
    body = loop.op.scalar_op
    if not isinstance(body, ps.Composite) or loop.outputs[0].type.broadcastable != (False,):
        return None
    if {type(node.op) for node in body.fgraph.apply_nodes} - {ps.TrueDiv, *_OPERATIONS}:
        return None
    results = WideLoop(body)(*map(_operand, loop.inputs))
    return [results[row].astype(old.dtype) for row, old in enumerate(loop.outputs)]


def _operand(vector: Tensor) -> Tensor:
    """What holds for every entry is passed as a number, which needs no array."""
    if not vector.type.broadcastable[0]:
        return vector.astype("float64")
    is_expanded = vector.owner and isinstance(vector.owner.op, DimShuffle)
    number = vector.owner.inputs[0] if is_expanded else vector
    return pt.scalar_from_tensor(number.squeeze().astype("float64"))


@numba_funcify.register(WideLoop)  # type: ignore[untyped-decorator]
def _compiled(loop: WideLoop, node: Apply, **_: Any) -> Any:
    a_vector, rows = [each.type.ndim for each in node.inputs].index(1), len(loop.body.outputs)
    write = partial(_write_loop, loop.body)
    fill = intrinsic(lambda _, inputs, results: (numba.void(inputs, results), write))

    def run(*inputs: Any) -> Any:
        results = np.empty((rows, len(inputs[a_vector])))
        fill(inputs, results)
        return results

    return numba.njit(run, no_cpython_wrapper=True, no_cfunc_wrapper=True)


def _write_loop(
    body: ps.Composite, context: Any, builder: Any, signature: Any, arguments: Sequence[Any]
) -> None:
    inputs = list(zip(signature.args[0], cgutils.unpack_tuple(builder, arguments[0]), strict=True))
    results = signature.args[1], arguments[1]

    def address(kind: Any, value: Any, *indices: Any) -> Any:
        array = context.make_array(kind)(context, builder, value)
        return cgutils.get_item_pointer(context, builder, kind, array, indices)

    def read(kind: Any, value: Any, entries: Sequence[Any]) -> Lanes:
        if kind == numba.float64:
            return Lanes(context, builder).of([value] * WIDTH)
        return Lanes(context, builder).of([builder.load(address(kind, value, i)) for i in entries])

    shape = context.make_array(results[0])(context, builder, results[1]).shape
    length, integer = builder.extract_value(shape, 1), cgutils.intp_t
    last = builder.sub(length, integer(1))
    with cgutils.for_range_slice(builder, integer(0), length, integer(WIDTH)) as (first, _):
        # Lanes beyond the end repeat the last entry.
        wanted = (builder.add(first, integer(lane)) for lane in range(WIDTH))
        entries = [builder.select(builder.icmp_signed("<", i, last), i, last) for i in wanted]
        for row, lanes in enumerate(_evaluate(body, [read(*each, entries) for each in inputs])):
            for entry, number in zip(entries, lanes.numbers(), strict=True):
                builder.store(number, address(*results, integer(row), entry))


def _evaluate(body: ps.Composite, inputs: Sequence[Lanes]) -> list[Lanes]:
    known = dict(zip(body.fgraph.inputs, inputs, strict=True))

    def value(variable: Any) -> Lanes:
        is_constant = isinstance(variable, Constant)
        return inputs[0].constant(variable.data) if is_constant else known[variable]

    def reciprocal(variable: Any) -> Lanes:
        # A gradient divides by the same few numbers and their products, and dividing is slow.
        if variable.owner and isinstance(variable.owner.op, ps.Mul):
            return reduce(operator.mul, map(reciprocal, variable.owner.inputs))
        return value(variable).reciprocal()

    for node in body.fgraph.toposort():
        if isinstance(node.op, ps.TrueDiv):
            known[node.out] = value(node.inputs[0]) * reciprocal(node.inputs[1])
        else:
            known[node.out] = _OPERATIONS[type(node.op)](*map(value, node.inputs))
    return [value(output) for output in body.fgraph.outputs]
