"""Comparing text the way people do."""

import unicodedata


def folded(text: str) -> str:
    """In lower case and without accents, so that "jurua" finds "Juruá"."""
    letters = unicodedata.normalize("NFKD", text.casefold())
    if letters.isascii():
        return letters
    return "".join(letter for letter in letters if not unicodedata.combining(letter))
