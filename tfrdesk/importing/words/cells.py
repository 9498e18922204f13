"""Tells numbers, and the marks that stand in for numbers, from other text."""

import re

BLANK, NUMBER, PLACEHOLDER, TEXT = range(4)

DASHES = ("-", "–", "—", "−")
# Eurostat's letters, and the usual signs for a footnote.
_FLAG = r"(?:\s+[bcdefinprsuz]{1,3}|\s*\([bcdeprsu]\)|\s*[*†‡]+)"
_NUMBER = re.compile(
    rf"(?P<number>[-+−±]?(?:\d[\d.,'’ ]*|[.,]\d+)(?:[eE][-+]?\d+)?)(?:\s*%)?{_FLAG}?",
    re.ASCII | re.I,
)
_GROUPED_YEAR = re.compile(r"1[ ,.]9\d\d|2[ ,.]0\d\d")
_NO_QUANTITY = re.compile(r"\d{1,2}\.\d{1,2}\.\d{2,4}|\d{1,3} \d")
"""A date, or an age and the mark of its footnote."""
_SUPPRESSED = re.compile(r"suppressed|confidential|[<≤] ?\d+|\*+|[xsc]|: c|[(\[][sdcx][)\]]", re.I)
_MISSING = re.compile(
    r"[-–—−.…:_/#?]+(?: [a-z]{1,3})?|[(\[][a-z][)\]]|n[./]?[ad]\.?|s/[di]|nan|null|none|#n/a|"
    r"missing|unreliable|not (?:available|applicable)",
    re.I,
)

_ERROR = re.compile(r"#(?:N/[AD]|NV|[^\W\d]+(?:/0)?[!?]|¡[^\W\d]+!)", re.I)


def classify(text: str) -> int:
    if text.isdigit():
        return NUMBER
    if not text:
        return BLANK
    if _NUMBER.fullmatch(text) and not _NO_QUANTITY.fullmatch(text):
        return NUMBER
    return (
        PLACEHOLDER if _MISSING.fullmatch(text) or is_suppressed(text) or is_error(text) else TEXT
    )


def is_error(text: str) -> bool:
    """Whether it is what a spreadsheet shows for a broken formula."""
    return _ERROR.fullmatch(text) is not None


def is_suppressed(text: str) -> bool:
    return _SUPPRESSED.fullmatch(text) is not None


def without_flag(text: str) -> str:
    """The number in "1430817 e". A percentage stays as it is, so that it is never a count."""
    match = None if text.isdigit() or "%" in text else _NUMBER.fullmatch(text)
    return match["number"].strip() if match else text


def as_label(text: str) -> str:
    """A code or a year without what a program added in taking it for a quantity: 2010.0, 2,010."""
    if _GROUPED_YEAR.fullmatch(text):
        return text[0] + text[2:]
    return text[:-2] if text.endswith(".0") and text[:-2].isdigit() else text


def look_like_codes(texts: list[str]) -> bool:
    codes = [text for text in texts if re.fullmatch(r"[A-Za-z]{0,5}\d[\w.-]*|[A-Z]{2,3}", text)]
    return len(codes) > 0.8 * len(texts)
