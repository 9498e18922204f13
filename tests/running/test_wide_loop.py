import numba
import numpy as np
import pytensor
import pytensor.scalar as ps
import pytensor.tensor as pt
import pytest
from pytensor.link.numba.dispatch import numba_funcify
from scipy import special

from tfrdesk.analyses.fertility.run import engine
from tfrdesk.core.progress import ignore
from tfrdesk.running.sampling import lanes, wide_loop

X, Y, SHARED = ps.float64("x"), ps.float64("y"), ps.float64("shared")
FORMULAS = [
    (X + Y + SHARED, lambda x, y, s: x + y + s),
    (X * Y - 2.5, lambda x, y, _: x * y - 2.5),
    (X / (Y * SHARED), lambda x, y, s: x / y / s),
    (X**2, lambda x, *_: x**2),
    (ps.exp(X), lambda x, *_: np.exp(x)),
    (ps.log(X), lambda x, *_: np.log(x)),
    (ps.log1p(X), lambda x, *_: np.log1p(x)),
    (ps.sqrt(X), lambda x, *_: np.sqrt(x)),
    (ps.erf(X), lambda x, *_: special.erf(x)),
    (ps.erfc(X / 32), lambda x, *_: special.erfc(x / 32)),
    (ps.sigmoid(X), lambda x, *_: special.expit(x)),
    (ps.softplus(X), lambda x, *_: np.logaddexp(0, x)),
    (ps.maximum(X, Y), lambda x, y, _: np.maximum(x, y)),
    (ps.clip(X, -1.0, SHARED), lambda x, _, s: np.clip(x, -1, s)),
    (ps.switch(ps.gt(X, Y), X, SHARED), lambda x, y, s: np.where(x > y, x, s)),
    (ps.and_(ps.ge(X, 0), ps.le(X, Y)), lambda x, y, _: (x >= 0) & (x <= y)),
    (ps.eq(X, Y), lambda x, y, _: x == y),
]
EXP = 4


@pytest.fixture(scope="module")
def loop():
    body = ps.Composite([X, Y, SHARED], [formula for formula, _ in FORMULAS])
    node = wide_loop.WideLoop(body).make_node(pt.dvector(), pt.dvector(), SHARED)
    run = numba_funcify(node.op, node=node)
    return numba.njit(lambda x, y, shared: run(x, y, shared))


def check(loop, x, y):
    with np.errstate(all="ignore"):
        expected = np.array([formula(x, y, 3.0) for _, formula in FORMULAS])
    np.testing.assert_allclose(loop(x, y, 3.0), expected, rtol=1e-13, atol=1e-300)


@pytest.mark.parametrize("length", [0, 1, lanes.WIDTH - 1, lanes.WIDTH, lanes.WIDTH + 1, 1000])
def test_every_operation_agrees_with_numpy(loop, length):
    rng = np.random.default_rng(length)
    check(loop, *rng.normal(size=(2, length)) * 10 ** rng.uniform(-8, 2, size=(2, length)))


def test_what_is_not_finite_stays_so_and_harms_no_other_lane(loop):
    x = np.array([np.nan, 1, np.inf, 2, -np.inf, 0, 1e4, -1e4, 3, 1e150, -1e150])
    check(loop, x, np.full(len(x), 2.0))


def test_vectors_may_be_views_with_gaps(loop):
    check(loop, *np.random.default_rng(1).normal(size=(21, 2)).T)


def test_exp_is_right_to_its_last_digits_over_its_whole_range(loop):
    x = np.linspace(-708, 709, 200_001)
    np.testing.assert_allclose(loop(x, x, 1.0)[EXP], np.exp(x), rtol=3 * np.finfo(float).eps)


def test_pytensor_can_also_work_it_out_without_numba():
    op, results = wide_loop.WideLoop(ps.Composite([X, SHARED], [X * SHARED, X + 1])), [[None]]
    op.perform(None, [np.array([1.0, 2.0, 4.0]), 3.0], results)
    assert results[0][0].tolist() == [[3, 6, 12], [2, 3, 5]]


def test_a_loop_with_an_unknown_operation_is_left_alone():
    def rewritten(formula):
        vector = pt.elemwise.Elemwise(ps.Composite([X], [formula]))(pt.dvector())
        return wide_loop.widen.transform(None, vector.owner)

    assert rewritten(ps.exp(X) + 1)
    assert not rewritten(ps.sin(X) + 1)


def test_the_fertility_models_longest_loop_is_widened(monkeypatch):
    """A new PyTensor could write it with another operation, and silently halve the speed."""
    functions, compile_lazily = [], pytensor.function

    def keep(*arguments, **options):
        functions.append(compile_lazily(*arguments, **options))
        return functions[-1]

    monkeypatch.setattr(pytensor, "function", keep)
    engine._build(ignore)
    longest = max(functions[-1].maker.fgraph.apply_nodes, key=lambda node: len(node.inputs))
    assert isinstance(longest.op, wide_loop.WideLoop)
