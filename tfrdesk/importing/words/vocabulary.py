"""The words that statistical offices use, from a file for each language in resources/vocabulary."""

import re
import tomllib
import unicodedata
from functools import lru_cache

from tfrdesk.core.letters import folded
from tfrdesk.core.locations import RESOURCES


def _plain(text: str) -> str:
    """In lower case and without accents. Korean syllables are put together again."""
    return unicodedata.normalize("NFC", folded(text))


_LANGUAGES = [
    tomllib.loads(path.read_text(encoding="utf-8"))
    for path in sorted((RESOURCES / "vocabulary").glob("*.toml"))
]


def _words(meaning: str) -> frozenset[str]:
    """In every language. An underscore joins the words of a phrase."""
    spellings = " ".join(language.get(meaning, "") for language in _LANGUAGES)
    return frozenset(word.replace("_", " ") for word in _plain(spellings).split())


def any_of(meaning: str, *signs: str) -> str:
    """A pattern for these words, or these signs, among tokens that are joined by spaces."""
    spellings = sorted({*_words(meaning), *signs}, key=lambda word: (-len(word), word))
    return f"(?:{'|'.join(map(re.escape, spellings))})"


FEMALE, MALE, BOTH_SEXES = _words("female"), _words("male"), _words("both_sexes")
OTHER_SEX, CHILDREN = _words("other_sex"), _words("children")
TOTAL, REMAINDER = _words("total"), _words("remainder")
UNKNOWN_AGE = re.compile(rf"(?<!\S){any_of('unknown')}(?!\S)")

AGE, SEX, PERIOD, COHORT = _words("age"), _words("sex"), _words("period"), _words("cohort")
CODE, AREA_CODE, NAME = _words("code"), _words("area_code"), _words("name")
AREA, COUNTRY = _words("area"), _words("country")
BREAKDOWN, BREAKDOWN_LEVELS = _words("breakdown"), _words("breakdown_levels")
USUAL_LEVELS = _words("usual_levels")
"""Of a projection's variants, the one to take."""
ASIDES = _words("asides")
"""A column with one of these in its heading says something about a row, but isn't its identity."""
DETAILS = ASIDES | {"obs"}
"""Words that head a line of details about each series, such as its frequency."""

MEASURE, VALUE, RATE = _words("measure"), _words("value"), _words("rate")
POPULATION, DEATHS, BIRTHS = _words("population"), _words("deaths"), _words("births")
PEOPLE = _words("people")
"""Words for a population that are also the unit of deaths and births."""
FERTILITY, MORTALITY = _words("fertility"), _words("mortality")
NOT_COUNTS = _words("not_counts")
NOT_COUNTS_ALONE = _words("not_counts_alone")
"""Beside a word that we don't know, these are part of a name: Lower Saxony, or Dallas, TX."""
FILLER = (AGE | SEX | _words("filler")) - _words("also_names")
CITATION = re.compile(rf"{any_of('citation')}\b", re.I)
"""How a source or a footnote starts."""

NUMBERS = dict.fromkeys(_words("one"), 1) | dict.fromkeys(_words("five"), 5)
MONTHS = {
    spelling: number
    for language in _LANGUAGES
    for number, month in enumerate(_plain(language.get("months", "")).split(), start=1)
    for spelling in (month, month[:3], month[:4])
}

_GLUED = sorted(_words("run_together"), key=lambda word: (-len(word), word))
_PIECE = re.compile("|".join(_GLUED) + "|(?:(?<=pop)|(?<=mx))[fm]$")
_UNSPACED = re.compile("[\u3040-\u30ff\u3400-\u9fff\uac00-\ud7af]+")
"""Japanese, Chinese and Korean, which run their words together."""
_UNSPACED_WORDS = sorted(
    {
        word
        for language in _LANGUAGES
        for word in _plain(" ".join(language.values())).split()
        if _UNSPACED.fullmatch(word)
    },
    key=lambda word: (-len(word), word),
)
_UNSPACED_PIECE = re.compile("|".join(_UNSPACED_WORDS))
_LONG_UNSPACED_PIECE = re.compile(f"({'|'.join(x for x in _UNSPACED_WORDS if len(x) > 1)})")
_SPREAD_OUT = re.compile(r"(?<=^[\u3400-\u9fff]) (?=[\u3400-\u9fff]$)")
"""The space that widens a word of two characters to fill its cell."""
_ERAS = {"令和": 2018, "平成": 1988, "昭和": 1925, "民國": 1911}
_YEAR_OF_AN_ERA = re.compile(rf"({'|'.join(_ERAS)}) ?(\d{{1,3}}|元) ?(?=年)")
_EASTERN_DATE = re.compile(r"(\d{4}) ?[年년] ?(\d\d?) ?[月월](?: ?(\d\d?) ?[日일])?")
_UNLIKE_ENGLISH = {"malé": "atoll", "män": "menn"}
"""Words that would be "male" and "man" without their accents."""
_ACCENTED = re.compile(rf"\b({'|'.join(_UNLIKE_ENGLISH)})\b", re.I)
_TOKEN = re.compile(r"[^\W\d_]+|\d+|[<>]=?|-(?!-)|[+%\[)]")
_SIGNS = str.maketrans(
    {"≤": "<=", "≥": ">=", "‰": " per 1000"}
    | dict.fromkeys("–—−‑‐~〜∼", "-")
    | {chr(zero + digit): str(digit) for zero in (0x660, 0x6F0) for digit in range(10)}
)


@lru_cache(maxsize=20_000)
def tokens(text: str) -> tuple[str, ...]:
    """Words, numbers and signs. Words run together, as in PopFemale, come apart in any case."""
    text = _plain(_ACCENTED.sub(lambda word: _UNLIKE_ENGLISH[word[0].casefold()], text)).translate(
        _SIGNS
    )
    if _UNSPACED.search(text):
        text = _UNSPACED.sub(_spaced, _with_western_dates(closed_up(text)))
    found: list[str] = []
    for token in _TOKEN.findall(text):
        pieces = _PIECE.findall(token)
        found += pieces if "".join(pieces) == token and token != "geoid" else [token]
    return tuple(found)


def closed_up(text: str) -> str:
    return _SPREAD_OUT.sub("", text)


def _with_western_dates(text: str) -> str:
    text = _YEAR_OF_AN_ERA.sub(lambda x: f" {_ERAS[x[1]] + int(x[2].replace('元', '1'))}", text)
    return _EASTERN_DATE.sub(lambda x: "-".join(n.zfill(2) for n in x.groups() if n), text)


def _spaced(run: re.Match[str]) -> str:
    """A word of one character counts only among known words: 八女市 is a city, not women."""
    pieces = _UNSPACED_PIECE.findall(run[0])
    if "".join(pieces) != run[0]:
        pieces = _LONG_UNSPACED_PIECE.split(run[0])
    return f" {' '.join(pieces)} "


def mentions(text: str, words: frozenset[str]) -> bool:
    return not words.isdisjoint(tokens(text))
