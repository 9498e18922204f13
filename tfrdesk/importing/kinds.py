"""A first guess at what a file holds, for the dialog to start from."""

import contextlib
import re
from pathlib import Path

from tfrdesk.importing.choices import Kind

_BYTES_TO_LOOK_AT = 2000
_SIGNS = {
    Kind.COUNTS: re.compile(r"children.0.4"),
    Kind.DEATHS: re.compile(r"deaths?(?![a-z])|defuncion|obitos|sterbe|gestorben"),
    Kind.RATES: re.compile(r"asfr|fertility|natality|fecundi|fecondit"),
}


def likely_kind(path: Path, otherwise: Kind) -> Kind:
    """By the words in its name and first lines. The user sees the guess, and can change it."""
    start = b""
    with contextlib.suppress(OSError), path.open("rb") as file:
        start = file.read(_BYTES_TO_LOOK_AT)
    words = f"{path.name} {start.decode('latin-1')}".replace("\0", "").lower()
    return next((kind for kind, signs in _SIGNS.items() if signs.search(words)), otherwise)
