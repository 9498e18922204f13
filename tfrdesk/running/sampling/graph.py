"""From a PyMC model to a numba function of its log density and gradient."""

from collections.abc import Mapping
from typing import Any
from unittest import mock

import pymc as pm
import pytensor
import pytensor.tensor as pt
from pytensor.compile.mode import get_mode
from pytensor.graph.replace import clone_replace
from pytensor.graph.rewriting.basic import in2out, node_rewriter
from pytensor.tensor.rewriting import elemwise
from pytensor.tensor.shape import SpecifyShape

from tfrdesk.running.sampling import packing
from tfrdesk.running.sampling.wide_loop import widen

_AFTER_FUSING = 49.05  # A place in PyTensor's order of passes.


def log_density_function(
    model: pm.Model, like: packing.DataByDimension, simplify: bool = True
) -> Any:
    """A function of (packed data, coordinates) that returns (log density, gradient).

    If the model has deterministic variables, they come third, joined into one vector.
    Without ``simplify`` the algebra, the shapes and the loops stay as they are written, which
    saves much time on a model that reshapes its arrays.
    """
    packed, point = pt.dvector("data"), pt.dvector("point")
    lengths, data = packing.unpack_data(packed, like)
    dimensions = {name: dims[0] for name, dims in model.named_vars_to_dims.items()}
    free = packing.split(point, {rv.name: dimensions[rv.name] for rv in model.free_RVs}, lengths)

    def sized(name: str, part: Any) -> Any:
        # Told the length of a slice, PyTensor doesn't spend hundreds of operations deriving it.
        return pt.specify_shape(part, [lengths[dimensions[name]]]) if part.ndim else part

    coordinates = {model.rvs_to_values[model[name]]: sized(name, free[name]) for name in free}
    inputs = {model[name]: sized(name, data[name]).astype(model[name].dtype) for name in data}

    log_density = model.logp()
    gradient = pt.concatenate(pytensor.grad(log_density, list(coordinates)))
    outputs = [log_density, gradient]
    if model.deterministics:
        outputs.append(pt.concatenate(model.replace_rvs_by_values(model.deterministics)))
    outputs = clone_replace(outputs, coordinates | inputs)

    # These two passes turn shared exponentials into separate ones, and slow the result.
    mode = get_mode("NUMBA").excluding("stabilize", "specialize")
    last_passes = (_forget_length, widen) if simplify else (_forget_length,)
    mode = mode.register((in2out(*last_passes), _AFTER_FUSING))
    if not simplify:
        mode = mode.excluding("ShapeOpt", "canonicalize")
    # Without a C compiler PyTensor fuses at most 32 operands into a loop. That limit is NumPy's,
    # not numba's, and lifting it makes the model compile three times as fast.
    # Fast maths would round differently fresh and from the cache, and a seed wouldn't repeat.
    # The whole is cached, so the parts needn't be; their names would near Windows' longest path.
    with (
        mock.patch.object(elemwise, "elemwise_max_operands_fct", return_value=1024),
        pytensor.config.change_flags(cxx="", numba__fastmath=False, numba__cache=False),
    ):
        return pytensor.function([packed, point], outputs, mode=mode).vm.jit_fn


@node_rewriter([SpecifyShape])  # type: ignore[untyped-decorator]
def _forget_length(_: Any, hint: Any) -> list[Any] | None:
    """It has served its purpose by now, and would be checked again at every step."""
    part = hint.inputs[0]
    return [part] if part.type == hint.out.type else None


def data_variables(data_by_dimension: packing.DataByDimension) -> dict[str, Any]:
    """For the model that is being built."""
    return {
        name: pm.Data(name, values, dims=dimension or None)
        for dimension, group in data_by_dimension.items()
        for name, values in group.items()
    }


def parameter(dimensions: Mapping[str, str], name: str, value: Any, log_prior: Any) -> Any:
    """Of the model that is being built. ``log_prior`` includes the Jacobian."""
    pm.Potential(f"{name}_prior", log_prior)
    return pm.Deterministic(name, value.ravel(), dims=dimensions[name])
