"""From a cube to a long table, whose headings say in plain English what each axis is."""

import math
import re
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from tfrdesk.core.arrays import Floats
from tfrdesk.core.identities import name_some
from tfrdesk.core.letters import folded
from tfrdesk.importing.choices import EACH, SUM, Choices, Findings, Role
from tfrdesk.importing.formats import long_table
from tfrdesk.importing.formats.cubes.cube import Axis, Cube
from tfrdesk.importing.formats.long_table import Column
from tfrdesk.importing.grids.grid import Grid
from tfrdesk.importing.words import vocabulary
from tfrdesk.importing.words.labels import Label, Measure, Sex, read_label, read_labels
from tfrdesk.importing.words.units import stated_multiple
from tfrdesk.importing.words.vocabulary import mentions

_LABELS_TO_SAMPLE = 200
_ABOUT_THE_NUMBERS = re.compile(r"unit|freq|statistic|contentscode|indic.*|tiedot", re.I)
_OWN_CODE = re.compile(r"[.>\- ]*(\d+) +\D")
_BARE_THOUSAND = re.compile(r"1[ ,.']?000")

_Labels = list[tuple[str, list[str]]]
"""The columns that stand for an axis: each one's heading, and its text for each level."""


def flattened(name: str, cube: Cube, choices: Choices, findings: Findings) -> Grid:
    for note in cube.notes:
        findings.note(note)
    cube = replace(cube, axes=_with_roles(cube.axes))
    cube = _with_evident_zeros(cube, findings)
    for place in reversed(range(len(cube.axes))):
        cube = _settled(cube, place, choices, findings)
    has_areas = any(axis.role is Role.NAME for axis in cube.axes)
    titles, columns = list(cube.titles), []
    for place, axis in enumerate(cube.axes):
        if len(axis.labels) == 1 and _goes_in_the_title(axis, has_areas):
            is_unit = axis.key.lower() == "unit"
            said = axis.labels[0] if axis.role is Role.VALUE else f"{axis.title}: {axis.labels[0]}"
            titles += _unit_lines(axis.labels[0]) if is_unit else [said]
            titles += _unit_lines("".join(axis.units))
            continue
        before, size, after = _shape_about(cube, place)
        codes = np.tile(np.repeat(np.arange(size, dtype=np.int32), after), before)
        columns += [Column(heading, texts, codes) for heading, texts in _labels_of(axis)]
    if not any(any(axis.units) for axis in cube.axes):
        titles += _unit_lines(cube.unit)
    long_table.check_size(len(cube.values), len(columns) + 1)
    columns.append(long_table.of_numbers("Value", cube.values, cube.signs))
    return replace(long_table.long_grid(name, titles, columns), guesses=cube.guesses)


def _with_roles(axes: list[Axis]) -> list[Axis]:
    """No two have the same role. What the file states goes before what their words suggest."""
    roles: dict[Role, int] = {}
    stated = [(axis.role, place) for place, axis in enumerate(axes) if axis.role]
    # Of several areas, as of residence and of birth, the plainly named one is the table's.
    stated.sort(key=lambda pair: _is_about_people(axes[pair[1]]))
    by_brevity = sorted(range(len(axes)), key=lambda place: len(axes[place].title))
    likely = [(role, place) for place in by_brevity for role in _likely_roles(axes[place])]
    for role, place in stated + likely:
        if role not in roles and place not in roles.values():
            roles[role] = place
    of_place = {place: role for role, place in roles.items()}
    return [replace(axis, role=of_place.get(place)) for place, axis in enumerate(axes)]


def _is_about_people(axis: Axis) -> bool:
    return mentions(axis.title, vocabulary.BREAKDOWN | vocabulary.COHORT)


def _likely_roles(axis: Axis) -> Iterator[Role]:
    called, labels = f"{axis.title} {axis.key}", _read(axis.labels)
    sexes = {each.sex for each in labels if not each.rest and not each.measure}
    has_ages = max(_share_of_ages(labels), _share_of_ages(_read(axis.codes))) > 0.25
    plain_ages = sum(bool(x.age and x.age.form != "bare" and not x.rest) for x in labels)
    if (has_ages and mentions(called, vocabulary.AGE)) or plain_ages >= 7:
        yield Role.AGE
    elif len(labels) <= 4 and (mentions(called, vocabulary.SEX) or Sex.FEMALE in sexes):
        yield Role.SEX
    elif not _is_about_people(axis):
        if all(each.period and not each.rest for each in labels):
            yield Role.PERIOD
        if mentions(called, vocabulary.AREA):
            yield Role.NAME


def _read(texts: list[str]) -> list[Label]:
    return read_labels(texts[:_LABELS_TO_SAMPLE])


def _share_of_ages(labels: list[Label]) -> float:
    return sum(bool(each.age) for each in labels) / max(len(labels), 1)


def _shape_about(cube: Cube, place: int) -> tuple[int, int, int]:
    sizes = [len(axis.labels) for axis in cube.axes]
    return math.prod(sizes[:place]), sizes[place], math.prod(sizes[place + 1 :])


def _with_evident_zeros(cube: Cube, findings: Findings) -> Cube:
    """Some offices write "nobody" as they write "not known". A total that is reached tells."""
    values = cube.values.copy()
    if cube.signs or not np.isnan(values).any() or (values % 1 > 0).any():
        return cube
    # Twice, since a zero that one axis shows may be the total along another.
    for place, axis in 2 * list(enumerate(cube.axes)):
        if axis.total is not None and len(axis.labels) > 2:
            lines = values.reshape(_shape_about(cube, place))
            is_reached = np.nansum(lines, axis=1) == 2 * lines[:, axis.total]
            lines[np.isnan(lines) & is_reached[:, None]] = 0
    if found := int(np.isnan(cube.values).sum() - np.isnan(values).sum()):
        findings.note(
            f"Cells without a number were read as zero where the rest reach their total: {found:,}."
        )
    return replace(cube, values=values)


def _settled(cube: Cube, place: int, choices: Choices, findings: Findings) -> Cube:
    """Finds a breakdown's total, or adds its levels up where the file says that they may be."""
    axis, others = cube.axes[place], cube.axes[:place] + cube.axes[place + 1 :]
    if axis.role not in (None, Role.SEX) or len(axis.labels) < 2 or axis.total is not None:
        return cube
    values = cube.values.reshape(_shape_about(cube, place))
    if (total := _level_that_is_the_sum(values)) is not None:
        return replace(cube, axes=[*others[:place], replace(axis, total=total), *others[place:]])
    # Until these three are known, this axis could be one of them in words that we lack.
    is_breakdown = {Role.NAME, Role.AGE, Role.SEX} <= {each.role for each in others}
    has_total = any(mentions(label, vocabulary.TOTAL) for label in axis.labels)
    chosen = {folded(title): folded(level) for title, level in choices.groups.items()}
    are_counts = not (values % 1 > 0).any()
    if not (axis.can_be_summed and is_breakdown and are_counts) or has_total or cube.signs:
        return cube
    if chosen.get(folded(axis.title), SUM) != SUM:
        return cube
    findings.groups[axis.title] = (axis.labels[:500], SUM)
    findings.note(
        f"The file has {name_some(axis.labels, 4)}. They were added up, as it says they may be.",
        f'--group "{axis.title}=LEVEL" or ={EACH}',
    )
    return replace(cube, axes=others, values=values.sum(axis=1).ravel())


def _level_that_is_the_sum(values: Floats) -> int | None:
    """Along the middle axis. Numbers show a total in any language."""
    whole = values.sum(axis=1)
    is_telling = whole > 0
    if values.shape[1] < 3 or is_telling.sum() < 10:
        return None
    level = int(np.nansum(values, axis=(0, 2)).argmax())
    return level if np.allclose(2 * values[:, level][is_telling], whole[is_telling]) else None


def _goes_in_the_title(axis: Axis, has_areas: bool) -> bool:
    """With one level, it is the same in every row, and must not be taken for the area's name."""
    if axis.role:
        return axis.role is Role.VALUE
    return bool(_ABOUT_THE_NUMBERS.fullmatch(axis.key)) or (has_areas and axis.total == 0)


def _unit_lines(unit: str) -> list[str]:
    return [f"Unit: {said}"] if (said := _telling_unit(unit)) else []


def _telling_unit(unit: str) -> str:
    """Deaths are counted in "persons" too, which would make them pass for the population."""
    if _BARE_THOUSAND.fullmatch(unit):
        return "thousands"
    is_plain = read_label(unit).measure is Measure.POPULATION and not stated_multiple(unit)
    return "" if is_plain else unit


def _labels_of(axis: Axis) -> _Labels:
    labels, codes = _with_total(axis), axis.codes
    match axis.role:
        case Role.NAME:
            return _areas(axis)
        case Role.PERIOD:
            are_dated = all(each.period for each in _read(axis.labels))
            is_coded = codes and not are_dated and all(each.period for each in _read(codes))
            return [("Period", codes if is_coded else axis.labels)]
        case Role.AGE:
            # Bare numbers as codes may be serial numbers, so only ranges can stand in for labels.
            ranges = sum(bool(each.age and each.age.form == "range") for each in _read(codes))
            is_coded = _share_of_ages(_read(labels)) < 0.5 and 2 * ranges > len(codes)
            return [("Age", _with_total(replace(axis, labels=codes)) if is_coded else labels)]
        case Role.SEX:
            is_known = any(each.sex is Sex.FEMALE for each in _read(labels))
            if not is_known and {"F", "M"} <= set(codes):
                words = {"F": "Female", "M": "Male", "T": "Total"}
                labels = [words.get(code, label) for code, label in zip(codes, labels, strict=True)]
            return [("Sex", labels)]
        case Role.VALUE:
            units = list(map(_telling_unit, axis.units))
            return [("Indicator", axis.labels), *[("Unit", units)] * any(units)]
    return [(axis.title, labels)]


def _with_total(axis: Axis) -> list[str]:
    """The level that is the total says so, whatever the file calls it."""
    labels = list(axis.labels)
    if axis.total is not None and not mentions(labels[axis.total], vocabulary.TOTAL):
        labels[axis.total] = "Total" if axis.role else f"Total: {labels[axis.total]}"
    return labels


def _areas(axis: Axis) -> _Labels:
    if axis.codes == axis.labels:
        return [("Area", axis.labels)]
    pairs = list(zip(axis.codes, axis.labels, strict=False))
    names = [label.lstrip(".>- ").removeprefix(f"{code} ") for code, label in pairs]
    # Labels that bring other codes along show that the file's are only serial numbers.
    if not pairs or 2 * sum(bool(_OWN_CODE.match(name)) for name in names) > len(names):
        return [("Area", axis.labels)]
    codes = ["" if code == "null" else code for code in axis.codes]
    return [("Code", codes), ("Area", [name.lstrip("- ") for name in names])]
