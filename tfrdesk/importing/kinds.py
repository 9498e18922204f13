"""The kinds of table that a file can be read as. Each analysis describes its own."""

import contextlib
import re
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

_BYTES_TO_LOOK_AT = 2000


@dataclass(frozen=True)
class Kind:
    name: str
    title: str
    recipe: str
    """Its ``Recipe``, as "module:name": that needs pandas, which would slow the window's start."""
    units: tuple[str, ...]
    signs: str = ""
    """A pattern of words that such a file often has in its name or first lines."""
    takes_women: bool = False
    """Whether its recipe can use a second file, of women."""


def likely_kind(path: Path, kinds: Iterable[Kind], otherwise: Kind) -> Kind:
    """One whose signs the file has. The user sees the guess, and can change it."""
    start = b""
    with contextlib.suppress(OSError), path.open("rb") as file:
        start = file.read(_BYTES_TO_LOOK_AT)
    words = f"{path.name} {start.decode('latin-1')}".replace("\0", "").lower()
    fitting = (kind for kind in kinds if kind.signs and re.search(kind.signs, words))
    return min(fitting, key=lambda kind: kind.name, default=otherwise)
