"""Reads a PC-Axis file: statements of the form KEYWORD[language]("subject")=values; then DATA."""

import re
from collections.abc import Iterator
from dataclasses import replace

from tfrdesk.core.errors import InputError, require
from tfrdesk.core.progress import Progress, Report
from tfrdesk.importing.choices import Role
from tfrdesk.importing.formats import encodings
from tfrdesk.importing.formats.cubes import px_data
from tfrdesk.importing.formats.cubes.cube import Axis, Cube, checked_size
from tfrdesk.importing.grids import limits

_OPENING = re.compile(
    r"^ *(CHARSET|AXIS-VERSION|CODEPAGE|LANGUAGES?|DECIMALS|MATRIX|SUBJECT-(CODE|AREA)|STUB|"
    r"HEADING) *=.*(;|\",?)\s*$",
    re.M,
)
_CODE_PAGE = re.compile(rb'\bCODEPAGE *= *"([\w-]{1,30})"')
_STATEMENT = re.compile(
    r"[\s;]*+(?P<keyword>[\w.-]++) *+(?:\[(?P<language>[\w-]*+)\])? *+"
    r'(?:\((?P<subjects>(?:"[^"]*+"|[^")])*+)\))?\s*+='
)
_UP_TO_SEMICOLON = re.compile(r'(?:"[^"]*+"|[^";]++)*+;')
_PIECE = re.compile(r'"([^"]*)"|(,)|([^",\s]+)')
_YEARS = re.compile(r'TLIST\(A1? *\)?, *"(\d{4})"? *- *"?(\d{4})"')
_BYTES_PER_NUMBER = 40
_ROLES = {"G": Role.NAME, "T": Role.PERIOD, "C": Role.VALUE}
_ROLES |= {"GEOGRAPHICAL": Role.NAME, "TIME": Role.PERIOD, "CONTENTS": Role.VALUE}


def is_pc_axis(start: bytes) -> bool:
    text = encodings.opening_text(start).replace("\r", "\n").replace(";", ";\n")
    return bool(_STATEMENT.match(text)) and len(_OPENING.findall(text)) > 1


def read_cube(content: bytes, encoding: str | None, report: Report) -> Cube:
    report(Progress("Reading the file"))
    limits.check(len(content), _BYTES_PER_NUMBER * limits.ROWS, "bytes of PC-Axis")
    stated = None if encoding else _stated_encoding(content)
    encoding = encoding or stated or encodings.detect(content)
    text = encodings.text_of(content, encoding)
    header = _Header(text)
    names = header.get("STUB") + header.get("HEADING")
    require(bool(names), "The PC-Axis file has no STUB or HEADING.")
    own = [header.axis(name) for name in names]
    size = checked_size(len(axis.labels) for axis in own)
    is_keyed = any(header.get("KEYS", name) for name in names)
    keys = [
        (header.get("KEYS", axis.title) == ["CODES"] and axis.codes) or axis.labels
        for axis in own[: len(header.get("STUB")) if is_keyed else 0]
    ]
    values, notes = px_data.read(text, header.data_start, size, keys, report)
    axes = [header.in_english(axis, place) for place, axis in enumerate(own)]
    titles = [header.text("TITLE") or header.text("DESCRIPTION"), header.text("CONTENTS")]
    if titles[0].startswith(titles[1]):
        titles.pop()
    if not any(axis.role is Role.PERIOD for axis in axes):
        titles.append(header.text("REFPERIOD"))
    if header.english:
        notes.append("The file is in several languages. Its English was read.")
    guesses = {} if stated else {"encoding": encoding}
    return Cube(titles, axes, values, unit=header.text("UNITS"), notes=notes, guesses=guesses)


def _stated_encoding(content: bytes) -> str | None:
    """None where the bytes belie it, as they do once an editor has saved the file anew."""
    stated = _CODE_PAGE.search(content, 0, 20_000)
    if not stated or encodings.is_valid(content, "utf-8"):
        return None
    name = stated[1].decode().lower()
    # Windows programs write this name, and then the dashes and quotation marks of their own page.
    name = "cp1252" if name in ("iso-8859-1", "latin1") else name
    return name if not name.startswith("utf") and encodings.is_valid(content, name) else None


class _Header:
    def __init__(self, text: str) -> None:
        self._said: dict[tuple[str, ...], str] = {}
        place = 0
        while (start := _STATEMENT.match(text, place)) and start["keyword"].upper() != "DATA":
            if not (values := _UP_TO_SEMICOLON.match(text, start.end())):
                break
            language, subjects = (start["language"] or "").lower(), start["subjects"] or ""
            self._said[start["keyword"].upper(), language, *_items(subjects)] = values[0][:-1]
            place = values.end()
        if not start or start["keyword"].upper() != "DATA":
            rest = text[place:].lstrip()
            line = px_data.line_at(text, len(text) - len(rest))
            raise InputError(
                f"The PC-Axis file is damaged or cut short at line {line}, before its DATA. "
                "Download it again."
            )
        self.data_start = start.end()
        languages = (key[1] for key in self._said if key[0] in ("STUB", "HEADING"))
        self.english = next((each for each in languages if each.startswith("en")), "")

    def get(self, keyword: str, *subjects: str, language: str = "") -> list[str]:
        return list(_items(self._said.get((keyword, language, *subjects), "")))

    def text(self, keyword: str) -> str:
        """In English, if the file has it."""
        return " ".join(self.get(keyword, language=self.english) or self.get(keyword))

    def axis(self, name: str) -> Axis:
        labels = self.get("VALUES", name) or self._periods(name)
        require(bool(labels), f"The PC-Axis file has no VALUES for “{name}”.")
        codes = self.get("CODES", name)
        require(
            len(codes) in (0, len(labels)),
            f"“{name}” has {len(labels):,} VALUES but {len(codes):,} CODES.",
        )
        eliminated = self._said.get(("ELIMINATION", "", name), "").strip()
        total = "".join(_items(eliminated)) if eliminated.startswith('"') else None
        role = self._role(name)
        return Axis(
            name,
            labels,
            codes,
            key="".join(self.get("VARIABLECODE", name)) or name,
            role=role,
            total=next((each.index(total) for each in (labels, codes) if total in each), None),
            can_be_summed=eliminated.upper() == "YES",
            units=self._units(labels, "") if role is Role.VALUE else [],
        )

    def in_english(self, axis: Axis, place: int) -> Axis:
        english = self.english
        names = self.get("STUB", language=english) + self.get("HEADING", language=english)
        if not english or len(names) != len(self.get("STUB") + self.get("HEADING")):
            return axis
        labels = self.get("VALUES", names[place], language=english)
        if len(labels) != len(axis.labels):
            return replace(axis, title=names[place])
        units = axis.units and self._units(labels, english)
        return replace(
            axis, title=names[place], labels=labels, units=units if any(units) else axis.units
        )

    def _role(self, name: str) -> Role | None:
        if self.get("CONTVARIABLE") == [name]:
            return Role.VALUE
        if self.get("TIMEVAL", name):
            return Role.PERIOD
        stated = _ROLES.get("".join(self.get("VARIABLE-TYPE", name)).upper())
        return Role.NAME if self.get("MAP", name) else stated

    def _units(self, contents: list[str], language: str) -> list[str]:
        return [" ".join(self.get("UNITS", each, language=language)) for each in contents]

    def _periods(self, name: str) -> list[str]:
        listed = self._said.get(("TIMEVAL", "", name), "")
        if years := _YEARS.search(listed):
            return [str(year) for year in range(int(years[1]), int(years[2]) + 1)]
        return list(_items(listed.partition(")")[2].lstrip(", \r\n")))


def _items(listed: str) -> Iterator[str]:
    """Commas part the items. A long one goes on over several lines, each in its own quotes."""
    pieces: list[str] = []
    for quoted, comma, bare in _PIECE.findall(listed):
        if not comma:
            pieces.append(quoted or bare)
        elif pieces:
            yield "".join(pieces).strip()
            pieces = []
    if pieces:
        yield "".join(pieces).strip()
