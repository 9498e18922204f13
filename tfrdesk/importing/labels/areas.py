"""Gives each area one code and one name, from however many columns describe it."""

import re

from tfrdesk.importing.choices import Findings
from tfrdesk.importing.grids import dimension
from tfrdesk.importing.grids.dimension import Dimension
from tfrdesk.importing.grids.grid import Ints
from tfrdesk.importing.labels.labelled import NO_NAME
from tfrdesk.importing.words import cells, vocabulary

_CODE_THEN_NAME = re.compile(
    r"[.>\[ ]*((?:[A-Z]-)?\d[\dAB]*|[A-Z\d_]+(?=[:\]]))(?:[:\]]| -)? ?(?<=\W)(\D.*)"
)
_US_COUNTY = re.compile(r"\b(county|parish|borough|municipio)\b", re.I)
_FIPS_PARTS = {"state": 2, "county": 3, "tract": 6}


def identify(
    codes: list[Dimension], names: list[Dimension], size: int, findings: Findings
) -> tuple[Ints, list[tuple[str, str]]]:
    """Each row's area, and each area's code and name."""
    key = dimension.crossed([each.codes for each in codes + names], size)
    first = dimension.first_of_each(key)

    def texts(column: Dimension) -> list[str]:
        levels = ["" if x in cells.DASHES or cells.is_error(x) else x for x in column.levels]
        return [levels[code] for code in column.codes[first].tolist()]

    code = _code({each.title: texts(each) for each in codes}) or [""] * len(first)
    name = _name([texts(each) for each in names], code) or [""] * len(first)
    if any(name) and cells.look_like_codes([a for a, b in zip(code, name, strict=True) if b]):
        # The name of a total may be merged over both columns, and so stand among the codes.
        is_name = [
            not b and not cells.look_like_codes([a]) for a, b in zip(code, name, strict=True)
        ]
        name = [a if moves else b for a, b, moves in zip(code, name, is_name, strict=True)]
        code = ["" if moves else a for a, moves in zip(code, is_name, strict=True)]
    if not any(code):
        parts = [_CODE_THEN_NAME.fullmatch(each) for each in name]
        if sum(map(bool, parts)) > 0.7 * len(parts):
            code = [part[1] if part else "" for part in parts]
            name = [part[2] if part else each for part, each in zip(parts, name, strict=True)]
    if _are_shortened_fips_codes(code, name):
        findings.note("US county codes that had lost their leading zero were given it back.")
        code = [each.zfill(5) for each in code]
    lacking = NO_NAME if any(name) else ""
    return key, [(own, each or own or lacking) for own, each in zip(code, name, strict=True)]


def parted(text: str) -> tuple[str, str]:
    """The code, if any, and the name in "01 Kent"."""
    match = _CODE_THEN_NAME.fullmatch(text)
    return (match[1], match[2]) if match else ("", text)


def _code(columns: dict[str, list[str]]) -> list[str]:
    """The column that tells most areas apart, or else several columns run together."""
    fips = {
        part: texts
        for title, texts in columns.items()
        for part in _FIPS_PARTS
        if vocabulary.tokens(title) == (part,)
    }
    if len(fips) > 1 and all(
        len(text) <= _FIPS_PARTS[part] for part, texts in fips.items() for text in texts
    ):
        padded = [
            [text.zfill(width) for text in fips[part]]
            for part, width in _FIPS_PARTS.items()
            if part in fips
        ]
        return ["".join(parts) for parts in zip(*padded, strict=True)]
    if not columns:
        return []
    ranks = {
        title: (len(set(texts)), vocabulary.mentions(title, vocabulary.CODE))
        for title, texts in columns.items()
    }
    best = columns[max(ranks, key=ranks.__getitem__)]
    together = list(zip(*columns.values(), strict=True))
    return best if len(set(best)) == len(set(together)) else ["-".join(parts) for parts in together]


def _name(columns: list[list[str]], codes: list[str]) -> list[str]:
    """The finest name. Namesakes without a code get the names of their parents too."""
    if not columns:
        return []
    # Sorting is stable, so of equals the rightmost comes last: a county follows its state.
    *parents, names = sorted(columns, key=lambda texts: len(set(texts)))
    for parent in reversed(parents):
        names = [name or above for name, above in zip(names, parent, strict=True)]
        if len(set(zip(codes, names, strict=True))) < len(names) and len(set(parent)) > 1:
            pairs = zip(names, parent, strict=True)
            names = [name if above in ("", name) else f"{name}, {above}" for name, above in pairs]
    return names


def _are_shortened_fips_codes(codes: list[str], names: list[str]) -> bool:
    lengths = {len(code) if code.isdigit() else 0 for code in codes}
    counties = sum(bool(_US_COUNTY.search(name)) for name in names)
    return (
        4 in lengths
        and lengths <= {4, 5}
        and counties > len(names) / 2
        and any("county" in name.lower() for name in names)
    )
