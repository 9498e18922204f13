"""The states of the US, by FIPS code and by name. The protocol's files go by their acronyms."""

import re

from tfrdesk.core.letters import folded

_STATES = re.findall(
    r"(\d\d) ([A-Z]{2}) ([^,]+)",
    "01 AL Alabama, 02 AK Alaska, 04 AZ Arizona, 05 AR Arkansas, 06 CA California, 08 CO Colorado, "
    "09 CT Connecticut, 10 DE Delaware, 11 DC District of Columbia, 12 FL Florida, 13 GA Georgia, "
    "15 HI Hawaii, 16 ID Idaho, 17 IL Illinois, 18 IN Indiana, 19 IA Iowa, 20 KS Kansas, "
    "21 KY Kentucky, 22 LA Louisiana, 23 ME Maine, 24 MD Maryland, 25 MA Massachusetts, "
    "26 MI Michigan, 27 MN Minnesota, 28 MS Mississippi, 29 MO Missouri, 30 MT Montana, "
    "31 NE Nebraska, 32 NV Nevada, 33 NH New Hampshire, 34 NJ New Jersey, 35 NM New Mexico, "
    "36 NY New York, 37 NC North Carolina, 38 ND North Dakota, 39 OH Ohio, 40 OK Oklahoma, "
    "41 OR Oregon, 42 PA Pennsylvania, 44 RI Rhode Island, 45 SC South Carolina, "
    "46 SD South Dakota, 47 TN Tennessee, 48 TX Texas, 49 UT Utah, 50 VT Vermont, 51 VA Virginia, "
    "53 WA Washington, 54 WV West Virginia, 55 WI Wisconsin, 56 WY Wyoming, 72 PR Puerto Rico",
)
_BY_CODE = {code: acronym for code, acronym, _ in _STATES}
_BY_NAME = {folded(name): acronym for _, acronym, name in _STATES}


def of_county(code: str) -> str | None:
    """The state of a county's FIPS code, or of a group's code that starts as those do."""
    return _BY_CODE.get(code[:2]) if len(code) == 5 else None


def named(name: str) -> str | None:
    return _BY_NAME.get(folded(name))


def is_acronym(text: str) -> bool:
    return text in _BY_CODE.values()
