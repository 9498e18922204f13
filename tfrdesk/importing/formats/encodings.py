"""Works out how a file's bytes stand for letters."""

import codecs
import io
import re
import unicodedata
from typing import TextIO

import charset_normalizer

from tfrdesk.core.errors import InputError
from tfrdesk.importing.choices import Doubt
from tfrdesk.importing.formats import east_asian

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_LATIN = ("cp1252", "mac_roman", "cp850", "cp1250", "latin-1")
_OTHER_SCRIPTS = ("cp1251", "cp1253", "cp1256", "cp932", "gb18030", "cp950", "cp949")
_USUAL_SIGNS = "áàâãäåçéèêíîñóôõöøúüß\u00a0–’±"
_CHUNK = 1 << 22
_FLAG = "--encoding NAME, such as cp1252"


def detect(content: bytes) -> str:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    start = content[:4000]
    for offset, encoding in enumerate(("utf-16-be", "utf-16-le")):
        if start[offset::2].count(0) > len(start) / 4 > start[1 - offset :: 2].count(0):
            return encoding
    if start.startswith(b"%PDF") or len(re.findall(rb"[\x00-\x06]", start)) > len(start) / 200:
        raise InputError("This isn't a table. Import CSV, text, a workbook or a data file.")
    if _first_bad_byte(content, "utf-8") is None:
        return "utf-8"
    # UTF-8 with a damaged byte is reported at its line, rather than garbled throughout.
    sample = content[:_CHUNK].decode("utf-8", "replace")
    damaged = sample.count("\ufffd")
    if len(re.findall("[^\0-\x7f\ufffd]", sample)) >= 5 * damaged > 0:
        return "utf-8"
    if eastern := east_asian.likely_encoding(content):
        return eastern
    is_mostly_utf_8 = len(re.findall("[\u00a0-\u017f]", sample)) >= damaged > 0
    return "utf-8" if is_mostly_utf_8 else _legacy_encoding(content)


def text_of(content: bytes, encoding: str) -> str:
    with lines_of(content, encoding) as text:
        return text.read().removeprefix("\ufeff")


def is_valid(content: bytes, encoding: str) -> bool:
    try:
        io.TextIOWrapper(io.BytesIO(), encoding)  # Some codecs, such as hex, aren't for text.
        return _first_bad_byte(content, encoding) is None
    except (LookupError, ValueError):
        return False


def opening_text(start: bytes) -> str:
    """Right in its ASCII letters, which is enough to tell one format from another."""
    marked = (encoding for mark, encoding in _MARKS if start.startswith(mark))
    return start[:4000].decode(next(marked, "latin-1"), "ignore").replace("\0", "").lstrip()


def lines_of(content: bytes, encoding: str) -> TextIO:
    try:
        text = io.TextIOWrapper(io.BytesIO(content), encoding, newline="")
        place = _first_bad_byte(content, encoding)
    except LookupError:
        raise Doubt(f"There is no encoding “{encoding}”.", _FLAG) from None
    if place is not None:
        line = content.count(b"\n", 0, place) + 1
        raise Doubt(f"Line {line} isn't valid {encoding} text.", _FLAG)
    return text


def _first_bad_byte(content: bytes, encoding: str) -> int | None:
    decoder = codecs.getincrementaldecoder(encoding)()
    for start in range(0, len(content), _CHUNK):
        try:
            decoder.decode(content[start : start + _CHUNK], start + _CHUNK >= len(content))
        except UnicodeError as error:
            return start + getattr(error, "start", 0)
    return None


def _legacy_encoding(content: bytes) -> str:
    # A table is nearly all digits, which would drown the evidence: look only at accented words.
    runs = re.finditer(rb"[\x80-\xff][\x80-\xffA-Za-z]{0,30}", content)
    places = [run.span() for run, _ in zip(runs, range(5000), strict=False)]
    words = b" ".join({content[max(start - 1, 0) : end]: None for start, end in places})
    unbroken = sum(map(len, re.findall(rb"[\x80-\xff]{3,}", words)))
    if unbroken > len(words) / 3:
        matches = charset_normalizer.from_bytes(words * 3, cp_isolation=list(_OTHER_SCRIPTS))
        if best := matches.best():
            return str(best.encoding)
    readable = [each for each in _LATIN if _first_bad_byte(words, each) is None]
    return max(readable, key=lambda each: _plausibility(words.decode(each)))


def _plausibility(text: str) -> float:
    """A wrong code page gives rare letters, and signs or capitals in the middle of words."""
    score = 0.0
    for before, sign, after in zip(f" {text}", text, f"{text[1:]} ", strict=False):
        if not sign.isascii():
            is_stray_capital = (
                sign.isupper() and before.isalpha() and (before + after).upper() != before + after
            )
            is_stray_sign = not sign.isalpha() and (before.isalpha() or after.isalpha())
            is_latin = unicodedata.name(sign, "").startswith("LATIN")
            score += (
                (sign.lower() in _USUAL_SIGNS) + is_latin - 3 * is_stray_capital - is_stray_sign
            )
    return score
