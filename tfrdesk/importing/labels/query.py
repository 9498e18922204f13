"""The settings of a query, as CDC WONDER prints them under its table."""

import re
from collections.abc import Mapping
from dataclasses import replace

from tfrdesk.importing.words.labels import Label, read_label

_SETTING = re.compile(r"([A-Z][\w /()'.-]{1,60}):(?: (.*))?")
_YEAR = re.compile(r"(?<![\d-])(?:19|20)\d\d(?!\d)")
_AREA = re.compile(r"(.+) \((\w+)\)")


def settings_in(footnotes: list[str]) -> dict[str, str]:
    if "Query Parameters:" not in footnotes:
        return {}
    settings, key = {}, ""
    for line in footnotes[: [*footnotes, "---"].index("---", footnotes.index("Query Parameters:"))]:
        if setting := _SETTING.fullmatch(line):
            key = setting[1]
            settings[key] = setting[2] or ""
        elif key:
            settings[key] += f" {line}"  # A long list goes on.
    return settings


def completed(context: Label, settings: Mapping[str, str]) -> Label:
    """With the area, years and sex that the query asked for, which outrank a file's name."""
    if not settings:
        return context
    sex = read_label(settings.get("Sex") or settings.get("Gender") or "").sex
    places = settings.get("States") or settings.get("Counties") or "All"
    areas = [_AREA.fullmatch(each) for each in places.split("; ")]
    name = "; ".join(area[1] for area in areas if area) or context.rest
    if len(areas) == 1 and areas[0]:
        name = f"{areas[0][2]} {name}"
    return replace(context, sex=sex, period=_period(settings), rest=name)


def _period(settings: Mapping[str, str]) -> str:
    asked = " ".join(value for key, value in settings.items() if key.startswith("Year"))
    years = sorted({int(year) for year in _YEAR.findall(asked)})
    if not years:
        return read_label(settings.get("Dataset", "")).period
    is_span = len(years) > 1 and years[-1] - years[0] == len(years) - 1
    return f"{years[0]}-{years[-1]}" if is_span else ", ".join(map(str, years))
