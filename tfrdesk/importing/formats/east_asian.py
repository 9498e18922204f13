"""Tells the encodings of Japanese, Chinese and Korean apart, even by a few words.

The same bytes are often valid in several. But each national standard has a block of everyday
characters, which a wrong reading soon leaves, and every table has words for age, sex or year.
"""

import re
from itertools import islice
from typing import NamedTuple


class _Script(NamedTuple):
    encoding: str
    everyday: tuple[range, ...]
    """The two-byte codes of its signs and of its first level of characters."""
    telling: str
    """Characters that tables of people have."""


_JAPANESE = "年齢歳男女性人口総数計市町村県区都道府"
_SCRIPTS = (
    # Korean is first, as it wins a tie: all of it reads as Chinese, but little Chinese as Korean.
    _Script(
        "cp949", (range(0xA1A1, 0xA3FF), range(0xB0A1, 0xC8FF)), "연령세남여자성별인구계년시군"
    ),
    _Script("cp932", (range(0x8140, 0x8397), range(0x889F, 0x9873)), _JAPANESE),
    _Script(
        "gb18030", (range(0xA1A1, 0xA3FF), range(0xB0A1, 0xD7FA)), "年龄岁男女性人口总合计市县区省"
    ),
    _Script(
        "cp950", (range(0xA140, 0xA344), range(0xA440, 0xC67F)), "年齡歲男女性人口總合計市縣區鄉"
    ),
    _Script("euc_jp", (range(0xA1A1, 0xA5F7), range(0xB0A1, 0xCFD4)), _JAPANESE),
)
_WORD = re.compile(rb"[\x80-\xff][\x40-\xff]*")
_HALF_WIDTH_KANA = set(map(chr, range(0xFF61, 0xFFA0)))
"""Japanese lists spell names out in these, but nearly any other bytes read as them too."""
_MOST_WORDS = 5000
_LEAST_EVERYDAY = 0.7
_ENOUGH_WITHOUT_TELLING = 0.9


def likely_encoding(content: bytes) -> str | None:
    """None if the text seems to be in none of these."""
    words = b" ".join({word[0]: None for word in islice(_WORD.finditer(content), _MOST_WORDS)})
    scores = {script.encoding: _score(words, script) for script in _SCRIPTS}
    best = max(scores, key=scores.__getitem__)
    return best if scores[best] else None


def _score(words: bytes, script: _Script) -> float:
    try:
        text = words.decode(script.encoding)
    except UnicodeError:
        return 0
    signs = {sign for sign in text if not sign.isascii()}
    telling = len(signs.intersection(script.telling))
    if telling > 1:
        signs -= _HALF_WIDTH_KANA
    codes = [int.from_bytes(sign.encode(script.encoding, "ignore")) for sign in signs]
    share = sum(any(code in block for block in script.everyday) for code in codes) / len(codes)
    # An accent and the letter after it may be one such character, but hardly ever two in a row.
    in_words = sum(map(len, re.findall(r"[^\0-\x7f]{2,}", text)))
    are_words = 2 * in_words > sum(not sign.isascii() for sign in text)
    if telling > 1 or (telling and are_words):
        return share + 0.1 * telling if share >= _LEAST_EVERYDAY else 0
    # Russian or Greek in capitals keeps to the bytes from C0, and reads as Chinese too.
    is_told_apart = are_words and re.search(rb"[\x81-\xbf]", words)
    return share if is_told_apart and share >= _ENOUGH_WITHOUT_TELLING else 0
