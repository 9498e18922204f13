"""Numbers as people write them."""

import ast
import math
import operator
import re
from collections.abc import Callable, Iterable
from typing import Literal, TypeAlias

DecimalMark: TypeAlias = Literal[".", ","]

_PLAIN = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?", re.ASCII)
_SPACERS = " \u00a0\u202f\u2009'\u2019"
_NUMBER_IN_A_FORMULA = re.compile(r"[\d.,]+(?:[eE][+-]?\d+)?", re.ASCII)
_ARITHMETIC = re.compile(r"[-+*/%()\d.,eE ]{1,500}", re.ASCII)
_OPERATIONS: dict[type, Callable[[float, float], float]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
}


def _grouped(mark: str, other_mark: str) -> re.Pattern[str]:
    # Groups of three, or of two before the last as in India's 1,23,456.
    return re.compile(
        rf"[+-]?[1-9]\d{{0,2}}(?P<gap>[{other_mark}{_SPACERS}])(\d{{2,3}}(?P=gap))*\d{{3}}"
        rf"([{mark}]\d+)?",
        re.ASCII,
    )


_GROUPED = {".": _grouped(".", ","), ",": _grouped(",", ".")}


def parse(text: str) -> float | None:
    """The value of a number in plain form (1306, 0.5, 1e-3). None for any other text."""
    if _PLAIN.fullmatch(text) and math.isfinite(value := float(text)):
        return value
    return None


def texts_of(values: Iterable[float]) -> list[str]:
    """Numbers as a sheet holds them. NaN is a blank."""
    return ["" if math.isnan(value) else f"{value:.12g}" for value in values]


def plain_form(text: str, mark: DecimalMark) -> str | None:
    """``text`` without digit groups and with a decimal point, or None if it is no number."""
    if text.isascii() and text.isdigit():
        return text
    text = text.strip().replace("\u2212", "-")
    if grouped := _GROUPED[mark].fullmatch(text):
        text = text.replace(grouped["gap"], "")
    if mark == ",":
        if "." in text:
            return None
        text = text.replace(",", ".")
    return text if parse(text) is not None else None


def is_ambiguous(text: str) -> bool:
    """Whether ``text``, like 1.286, is one number with decimal points and another with commas."""
    with_point, with_comma = plain_form(text, "."), plain_form(text, ",")
    return with_point is not None and with_comma is not None and with_point != with_comma


def evident_mark(texts: Iterable[str]) -> DecimalMark | None:
    """The decimal mark that most of these numbers show, or None if none of them settles it."""
    votes = 0
    for text in texts:
        if "." in text or "," in text:
            votes += (plain_form(text, ".") is not None) - (plain_form(text, ",") is not None)
    return None if votes == 0 else "." if votes > 0 else ","


def stored_form(text: str, mark: DecimalMark) -> str:
    """The plain form of a number. Other text stays as it is, but never passes for a number."""
    if plain := plain_form(text, mark):
        return plain
    # 0.5 among decimal commas: something is off, and the user should look.
    return f"{text}?" if parse(text) is not None else text


def numbers_written_in(text: str) -> list[str]:
    """The text itself, or the numbers in it if it is a formula or a percentage."""
    return _NUMBER_IN_A_FORMULA.findall(text) if text[:1] == "=" or text[-1:] == "%" else [text]


def worked_out(text: str, mark: DecimalMark) -> str | None:
    """The plain form of 4.5%, or of arithmetic such as =300+300. None for any other text."""
    if text.startswith("="):
        formula = text[1:].replace("\u2212", "-")
    elif text.endswith("%") and (plain := plain_form(text[:-1], mark)):
        formula, mark = f"{plain}%", "."
    else:
        return None
    if not _ARITHMETIC.fullmatch(formula):
        return None
    try:
        formula = _NUMBER_IN_A_FORMULA.sub(
            lambda number: repr(float(plain_form(number[0], mark) or "no number")), formula
        )
        formula = re.sub(r"([\d.]+(?:e[+-]?\d+)?) *%", r"(\1/100.0)", formula).strip()
        value = _value_of(ast.parse(formula, mode="eval").body)
    except (SyntaxError, ValueError, ZeroDivisionError, RecursionError, MemoryError):
        return None
    return texts_of([value + 0.0])[0] if math.isfinite(value) else None


def _value_of(node: ast.expr) -> float:
    match node:
        case ast.Constant(value=float(number)):
            return number
        case ast.UnaryOp(op=ast.USub() | ast.UAdd() as sign, operand=operand):
            return -_value_of(operand) if isinstance(sign, ast.USub) else _value_of(operand)
        case ast.BinOp(left=left, op=operation, right=right) if type(operation) in _OPERATIONS:
            return _OPERATIONS[type(operation)](_value_of(left), _value_of(right))
    raise ValueError("Not arithmetic")
