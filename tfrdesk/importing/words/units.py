"""What a text says of the unit of counts, or of what rates are per."""

import re

from tfrdesk.core.letters import folded
from tfrdesk.importing.choices import MULTIPLES

MARGIN = 1.645
"""Standard errors in a 90% margin of error, which is what the US Census Bureau prints."""
_THOUSAND = r"1[ ,.']?000(?![ ,.']?\d)"
_PER = re.compile(
    r"\b(?:per|por|pour|je|pro|cada|auf|на) (?:cada )?"
    r"(10?0?(?:[ ,.']?000)?(?!\d)|mille|mil|thousand)|‰|"
    r"%\)"
)
_PEOPLE = r"(?:persons?|people|personas|personnes|personen|pessoas|einwohner|habitantes)"
_SIGNS = {
    "millions": (
        r"\b(?:in|en|em) (?:millions?|millones|milhoes|millionen)\b",
        r"\(millions?\)|^millions?$",
    ),
    "ten-thousands": (
        r"\bten thousands?\b",
        rf"(?:\(|: ?|\bin )10[ ,.']?000 {_PEOPLE}",
        "[万萬]人",
    ),
    "thousands": (
        r"(?<!to )(?<!to the nearest )\bthousands\b(?! sep)|\(thousand\b|^thousand$|^ths",
        rf"(?:^|: ?|\bin )thousand {_PEOPLE}",
        rf"\b(?:in|en|em|x|×) ?{_THOUSAND}",
        rf"\({_THOUSAND}s?\)|(?:^|\(|: ?){_THOUSAND} {_PEOPLE}",
        r"(?<!\d)['’(]000|\b000s",
        r"\ben miles\b|\(miles\b|\bmiles de\b",
        r"milliers|milhares|\bmil pessoas|tausend|migliaia",
        r"tusental|\btusen\b|\btusinde?\b|tuhatta|duizend|\bтыс(?:\b|яч)|千人|بالالف|الاف",
        folded("천 ?명"),
    ),
    "hundreds": (rf"\bhundreds\b(?! of (?!{_PEOPLE}))",),
}
# SDMX, the standard of many offices, gives the unit as a power of ten.
_POWER_OF_TEN = re.compile(r"^unit[_ ]mult.*?: (\d)\b", re.M)


def stated_multiple(about: str) -> str | None:
    text = _PER.sub("", folded(about))
    if power := _POWER_OF_TEN.search(text):
        scale = 10 ** int(power[1])
        return next((unit for unit, size in MULTIPLES.items() if size == scale > 1), None)
    found = (unit for unit, signs in _SIGNS.items() if re.search("|".join(signs), text, re.M))
    return next(found, None)


def stated_bases(about: str) -> list[int]:
    named = (match[1] or match[0] for match in _PER.finditer(folded(about)))
    return [int(re.sub(r"\D", "", text) or (100 if "%" in text else 1000)) for text in named]
