"""Arithmetic on several numbers at once, which writes itself as LLVM's vector instructions."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numba
from llvmlite import ir
from numba.core import cgutils

WIDTH = 8
"""More than most processors' registers hold: the rest keeps them busy while a result is awaited."""

_DOUBLES = ir.VectorType(ir.DoubleType(), WIDTH)
_INTEGERS = ir.VectorType(ir.IntType(64), WIDTH)
_FRACTION_BITS, _EXPONENT_BIAS = 52, 1023
_ROUNDER = 1.5 * 2**_FRACTION_BITS
"""Added to a small number, it leaves the nearest integer in the lowest bits."""
_LOG_2_HIGH, _LOG_2_LOW = 0.693145751953125, 1.4286068203094173e-06
"""Their sum is log 2, and the first is short enough to multiply without rounding."""
_LOG_OF_ZERO, _LOG_OF_INFINITY = -709.0, 710.0
"""Here n reaches the exponents that stand for these two."""
_PADE = [math.comb(6, power) / math.perm(12, power) for power in range(7)]
"""exp(r) = P(r) / P(−r) to the last digit, for |r| < 0.35."""


@dataclass(frozen=True)
class Lanes:
    """``WIDTH`` doubles, in the function that numba is writing. Truth is 1, and falsehood 0."""

    context: Any
    builder: Any
    value: Any = None

    def of(self, numbers: Sequence[Any]) -> "Lanes":
        vector = ir.Constant(_DOUBLES, ir.Undefined)
        for lane, number in enumerate(numbers):
            vector = self.builder.insert_element(vector, number, cgutils.int32_t(lane))
        return self._new(vector)

    def constant(self, number: float) -> "Lanes":
        return self._new(ir.Constant(_DOUBLES, [float(number)] * WIDTH))

    def numbers(self) -> list[Any]:
        return [self.builder.extract_element(self.value, cgutils.int32_t(i)) for i in range(WIDTH)]

    def __add__(self, other: "Lanes | float") -> "Lanes":
        return self._new(self.builder.fadd(self.value, self._operand(other)))

    def __sub__(self, other: "Lanes | float") -> "Lanes":
        return self._new(self.builder.fsub(self.value, self._operand(other)))

    def __mul__(self, other: "Lanes | float") -> "Lanes":
        return self._new(self.builder.fmul(self.value, self._operand(other)))

    def __truediv__(self, other: "Lanes | float") -> "Lanes":
        return self._new(self.builder.fdiv(self.value, self._operand(other)))

    def reciprocal(self) -> "Lanes":
        return self.constant(1) / self

    def compare(self, relation: str, other: "Lanes | float") -> "Lanes":
        holds = self.builder.fcmp_ordered(relation, self.value, self._operand(other))
        return self._new(self.builder.uitofp(holds, _DOUBLES))

    def choose(self, if_true: "Lanes | float", if_false: "Lanes | float") -> "Lanes":
        holds = self.builder.fcmp_unordered("!=", self.value, self._operand(0))
        return self._new(self.builder.select(holds, *map(self._operand, (if_true, if_false))))

    def built_in(self, name: str, *others: "Lanes") -> "Lanes":
        """By a function of LLVM's own, such as "sqrt"."""
        values = [each.value for each in (self, *others)]
        kind = ir.FunctionType(_DOUBLES, [_DOUBLES] * len(values))
        full_name = f"llvm.{name}.v{WIDTH}f64"
        function = cgutils.get_or_insert_function(self.builder.module, kind, full_name)
        return self._new(self.builder.call(function, values))

    def one_by_one(self, function: Callable[[float], float]) -> "Lanes":
        call = self.context.get_function(function, numba.float64(numba.float64))
        return self.of([call(self.builder, [number]) for number in self.numbers()])

    def clip(self, low: "Lanes | float", high: "Lanes | float") -> "Lanes":
        raised = self.compare("<", low).choose(low, self)
        return raised.compare(">", high).choose(high, raised)

    def exp(self) -> "Lanes":
        """As 2ⁿ exp(r), where r is small. The C library would take one lane at a time."""
        x = self.clip(_LOG_OF_ZERO, _LOG_OF_INFINITY)
        rounded = x * (1 / math.log(2)) + (_ROUNDER + _EXPONENT_BIAS)
        n = rounded - (_ROUNDER + _EXPONENT_BIAS)
        r: Lanes = x - n * _LOG_2_HIGH - n * _LOG_2_LOW
        even = (r * r)._polynomial(_PADE[::2])
        odd = (r * r)._polynomial(_PADE[1::2]) * r
        bits = self.builder.bitcast(rounded.value, _INTEGERS)
        exponent = self.builder.shl(bits, ir.Constant(_INTEGERS, [_FRACTION_BITS] * WIDTH))
        two_to_the_n = self._new(self.builder.bitcast(exponent, _DOUBLES))
        return two_to_the_n * ((even + odd) / (even - odd))

    def _polynomial(self, coefficients: Sequence[float]) -> "Lanes":
        lowest, *higher = coefficients
        return self._polynomial(higher) * self + lowest if higher else self.constant(lowest)

    def _new(self, value: Any) -> "Lanes":
        return Lanes(self.context, self.builder, value)

    def _operand(self, other: "Lanes | float") -> Any:
        return (other if isinstance(other, Lanes) else self.constant(other)).value
