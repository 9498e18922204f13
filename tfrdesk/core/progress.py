"""How long work says where it is, and how it is stopped."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeAlias


@dataclass(frozen=True)
class Progress:
    stage: str
    fraction: float | None = None
    """Of this stage; None where nobody can tell."""


class Stopped(Exception):  # noqa: N818  (not an error)
    """The user asked for the work to end."""


Report: TypeAlias = Callable[[object], None]
"""Long work calls this often, with ``Progress`` or partial results. It may raise ``Stopped``.

Work that has no news passes None, which only gives it the chance to be stopped.
"""


def ignore(message: object) -> None:
    """The ``Report`` for work that nobody watches."""
