"""Small made-up sheets of deaths."""

from itertools import product

from tfrdesk.analyses.mortality.inputs import areas, deaths
from tfrdesk.analyses.mortality.inputs.preparation import observations_of
from tfrdesk.analyses.mortality.model.priors import Suppression
from tfrdesk.core.sheet import Sheet

AGES = ("0", "1-4", "5-64", "65+")


def row(fields=deaths.FIELDS, **cells):
    return tuple(str(cells.get(field.key, "")) for field in fields)


def lines(names="A", years=(2000,), sexes="f", ages=AGES, **cells):
    cells = {"deaths": 10, "population": 10_000} | cells
    every = product(names, years, sexes, ages)
    return [row(name=n, year=year, sex=sex, age=age, **cells) for n, year, sex, age in every]


def sheet_of(*parts):
    return Sheet(deaths.FIELDS, tuple(each for part in parts for each in part))


def areas_of(*rows):
    return Sheet(areas.FIELDS, tuple(row(areas.FIELDS, **cells) for cells in rows))


def observed(sheet, groups=areas.EMPTY_SHEET, **suppression):
    return observations_of(sheet, groups, Suppression(**suppression))


def notes(observations):
    return " ".join(observations.notes)
