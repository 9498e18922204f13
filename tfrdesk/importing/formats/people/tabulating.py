"""Turns a file of people into a table of counts, and lets any other file pass as it is."""

from dataclasses import replace
from functools import lru_cache, partial

import numpy as np
import pandas as pd

from tfrdesk.core import numerals
from tfrdesk.core.errors import require
from tfrdesk.core.identities import name_some
from tfrdesk.core.letters import folded
from tfrdesk.importing.choices import Choices, Doubt, Findings
from tfrdesk.importing.formats import long_table
from tfrdesk.importing.formats.long_table import Column
from tfrdesk.importing.formats.people import categories, recognising
from tfrdesk.importing.formats.people.populations import populations_of
from tfrdesk.importing.formats.people.roles import Roles, settle
from tfrdesk.importing.formats.people.rows import Rows, Variable
from tfrdesk.importing.formats.people.tally import Tally, tally_of
from tfrdesk.importing.grids import dimension, limits
from tfrdesk.importing.grids.grid import Grid
from tfrdesk.importing.words.labels import Sex

_IN_MILLIONTHS = ("hv005", "v005")
"""The weights of the Demographic and Health Surveys."""
_PREVIEW_ROWS, _PREVIEW_COLUMNS = 100, 300


class Tabulator:
    def __init__(self, rows: Rows) -> None:
        self._rows = rows
        self._tally = lru_cache(maxsize=1)(partial(tally_of, rows))

    def grid(self, choices: Choices, findings: Findings) -> Grid:
        try:
            columns = self._counts(choices, findings)
        except Doubt:
            self._show(findings)
            raise
        if not columns:
            return self._rows.as_grid()
        grid = long_table.long_grid(self._rows.name, [], columns)
        return replace(grid, guesses=self._rows.guesses)

    def _counts(self, choices: Choices, findings: Findings) -> list[Column]:
        """None at all if the rows aren't people."""
        variables = self._rows.variables
        if not (variables and variables[0].sample):
            require(choices.rows != "people", "The file has no row of headings with people below.")
            return []
        findings.guesses["rows"] = choices.rows or ""
        if not choices.rows:
            are_people = bool(choices.variables) or recognising.are_people(variables)
            findings.guesses["rows"] = "people" if are_people else "counts"
        if findings.guesses["rows"] == "counts":
            return []
        roles = settle(variables, choices, findings)
        tally = self._tally(roles, self._decimal_mark(roles.weight, choices))
        return _counted(tally, roles, choices, findings)

    def _show(self, findings: Findings) -> None:
        """The file as it stands, to go with a question about it."""
        shown = self._rows.variables[:_PREVIEW_COLUMNS]
        rows = zip(*([each.name, *each.sample[:_PREVIEW_ROWS]] for each in shown), strict=True)
        findings.preview = [(line, list(row)) for line, row in enumerate(rows, start=1)]
        findings.layout = findings.layout or "a heading for each column"

    def _decimal_mark(self, weight: Variable | None, choices: Choices) -> numerals.DecimalMark:
        if weight is None or weight.is_typed:
            return "."
        if choices.decimal:
            return "," if choices.decimal == "comma" else "."
        mark = numerals.evident_mark(weight.sample)
        unsure = next(filter(numerals.is_ambiguous, weight.sample), None)
        if mark is None and unsure and self._rows.guesses.get("separator") != "comma":
            raise Doubt(
                f"The weight “{unsure}” could be thousands or a decimal.",
                "--decimal point or --decimal comma",
            )
        return mark or "."


def _counted(tally: Tally, roles: Roles, choices: Choices, findings: Findings) -> list[Column]:
    """A row for every population, sex and age group, so that one without people is zero."""
    frame, sex_key, age_key = tally.frame, len(tally.levels) - 2, len(tally.levels) - 1
    sex_levels, age_levels = tally.levels[-2:]
    # Footnotes, and headings that come again, are nobody.
    is_nobody = np.isin(sex_levels, ["", roles.sex.name])[frame[sex_key]]
    frame = frame[~(is_nobody & np.isin(age_levels, ["", roles.age.name])[frame[age_key]])]
    require(len(frame) > 0, "The file has nobody with a sex, an age and any weight.")

    def people(key: int) -> list[int]:
        counts = np.bincount(frame[key], frame["rows"], len(tally.levels[key]))
        return [int(count) for count in counts]

    sexes = categories.sexes_of(roles.sex, sex_levels, people(sex_key), choices, findings)
    present = [sex for sex in (Sex.MALE, Sex.FEMALE) if sex in sexes]
    sex = np.array([present.index(x) if x in present else -1 for x in sexes])[frame[sex_key]]
    sexless = int(frame["rows"][sex < 0].sum())
    frame, sex = frame[sex >= 0], sex[sex >= 0]
    groups, places = categories.age_groups_of(
        roles.age, age_levels, people(age_key), choices, findings
    )
    age = np.array(places)[frame[age_key]]
    population, identities = populations_of(frame, tally, roles, findings)
    shape = (dimension.distinct(population), len(present), len(groups))
    limits.check(shape[0], limits.POPULATIONS, "areas and periods")
    long_table.check_size(size := int(np.prod(shape)), len(identities) + 4)
    cell = np.ravel_multi_index((population, sex, age), shape)
    scale = 1e-6 if roles.weight and _is_in_millionths(roles.weight, frame) else 1
    weight = np.bincount(cell, frame["weight"], size) * scale
    of_population, of_sex, of_age = np.unravel_index(np.arange(size), shape)
    columns = [Column(heading, texts, of_population) for heading, texts in identities.items()]
    columns += [
        Column("Sex", [each.name.capitalize() for each in present], of_sex),
        Column("Age", groups, of_age),
        long_table.of_numbers("Value", weight.round(6)),
    ]
    if roles.weight:
        # Each person is taken to be drawn alone, with a chance of one in their weight.
        variance = np.bincount(cell, frame["square"], size) * scale**2 - weight
        columns.append(long_table.of_numbers("Standard error", np.sqrt(variance.clip(0)).round(6)))
    _tell(roles, int(frame["rows"].sum()), float(weight.sum()), scale, findings)
    ageless = int(frame["rows"][np.array(groups)[age] == categories.UNKNOWN].sum())
    for count, text in (
        (sexless, "sex were left out"),
        (tally.weightless, "weight were left out"),
        (ageless, "age are in no age group"),
    ):
        if count:
            findings.note(f"Rows without a known {text}: {count:,}.")
    return columns


def _is_in_millionths(weight: Variable, frame: pd.DataFrame) -> bool:
    is_said = folded(weight.name) in _IN_MILLIONTHS or "6 decimals" in weight.label
    return is_said and bool(frame["weight"].sum() > 1000 * frame["rows"].sum())


def _tell(roles: Roles, rows: int, total: float, scale: float, findings: Findings) -> None:
    by = name_some([f"“{each.name}”" for each in roles.keys], 8)
    findings.note(
        f"Each row was read as one person, and {rows:,} were counted by {by}. An age that nobody "
        "has is zero.",
        "--rows counts or --variable ROLE=COLUMN",
    )
    if not roles.areas:
        findings.note("No column of areas was found, so all are as one.", "--variable area=COLUMN")
    if roles.weight is None:
        findings.note(
            "No weights were used. If the file is a sample that needs them, name their column.",
            "--variable weight=COLUMN",
        )
        return
    divided = ", divided by a million" if scale != 1 else ""
    findings.note(
        f"People were weighted by “{roles.weight.name}”{divided}, to {total:,.0f} in all. The "
        "counts are estimates from a sample, and less certain than a census's. Their standard "
        "errors allow for the weights, but not for clusters or strata.",
        "--variable weight=COLUMN or weight=none",
    )
