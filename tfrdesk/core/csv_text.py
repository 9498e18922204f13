"""Keeps text in a CSV file from being taken for a formula by a spreadsheet."""

from tfrdesk.core import numerals

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def _needs_guard(text: str) -> bool:
    bare = text.lstrip("'")
    return bare.startswith(_FORMULA_STARTS) and numerals.parse(bare) is None


def guard(text: str) -> str:
    return f"'{text}" if _needs_guard(text) else text


def unguard(text: str) -> str:
    """The exact inverse of ``guard``."""
    return text[1:] if text.startswith("'") and _needs_guard(text) else text
