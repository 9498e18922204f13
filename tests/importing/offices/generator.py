"""Lays one known table out at random, in the ways that offices do and with what gets in the way."""

from dataclasses import dataclass
from itertools import groupby, product
from random import Random

from tests.importing.layouts import text
from tests.importing.offices.census import (
    ABRIDGED,
    ALL,
    AREAS,
    FIVES,
    SINGLES,
    WHOLE,
    Truth,
    deaths,
    people,
    spelt,
    workbook,
)

# The words for area, year, sex, age; men, women, both; all ages; a group, the last, a single age.
LANGUAGES = [
    "Area|Year|Sex|Age|Males|Females|Persons|All ages|{}-{}|{}+|{}",
    "District|Period|Gender|Age group|Men|Women|Both sexes|Total|{} to {}|{} and over|{} years",
    "Provincia|Año|Sexo|Edad|Hombres|Mujeres|Ambos sexos|Total|De {} a {} años|{} y más|{} años",
    "Comune|Anno|Sesso|Età|Maschi|Femmine|Totale|Totale|{}-{} anni|{} anni e più|{} anni",
    "Kommun|År|Kön|Åldersgrupp|män|kvinnor|totalt|totalt|{}-{} år|{}+ år|{} år",
    "Регион|Год|Пол|Возраст|Мужчины|Женщины|Оба пола|Всего|{}–{} лет|{} и старше|{}",
    "地域|年次|性別|年齢|男|女|総数|総数|{}～{}歳|{}歳以上|{}歳",
]
DIMENSIONS = ("area", "year", "sex", "age")
OTHER_SERIES = (
    "Median age",
    "Dependency ratio",
    "Pensioners",
    "0-4, in day care",
    "Per cent under 15",
)


@dataclass
class Layout:
    rng: Random
    kind: str
    titles: dict
    """Each dimension's heading."""
    levels: dict
    """For each dimension, from a label to what it stands for, or to None for another series."""

    def figure(self, labels):
        area, year, sex, ages = (self.levels[x][labels[x]] for x in DIMENSIONS)
        if ages is None:
            return self.rng.randrange(30, 45)
        return (people if self.kind == "counts" else deaths)(area, sex, ages, year)

    def combinations(self, dimensions):
        return [
            dict(zip(dimensions, each, strict=True))
            for each in product(*(self.levels[x] for x in dimensions))
        ]

    def chance(self, share):
        return self.rng.random() < share


def laid_out(seed):
    """A file's content, what is true of it, and whether a label in it can't be understood."""
    rng = Random(seed)
    layout, truth, is_spoilt = _table(rng)
    order = rng.sample(DIMENSIONS, 4)
    across = order[: rng.choice([0, 1, 1, 2, 2])]
    down = sorted(order[len(across) :], key=lambda x: x == "age" and rng.random() < 0.9)
    sheets = down.pop(0) if down[0] != "age" and layout.chance(0.25) else None
    sections = down.pop(0) if down[1:] and down[0] != "age" and layout.chance(0.5) else None
    style = {
        x: layout.chance(0.5) for x in ("blocks", "merged", "split", "indented", "details", "notes")
    }
    books = {
        str(fixed.get(sheets, "Table 1")): _sheet(layout, fixed, across, sections, down, style)
        for fixed in layout.combinations([sheets] if sheets else [])
    }
    if not sheets and layout.chance(0.6):
        return text(books["Table 1"], rng.choice(",;\t")), truth, is_spoilt
    index = [
        ["Contents"],
        ["Sheet", "Title", "Rows"],
        *([n, name, len(rows)] for n, (name, rows) in enumerate(books.items())),
    ]
    return workbook(({"Index": index} if layout.chance(0.5) else {}) | books), truth, is_spoilt


def _table(rng):
    words, kind = rng.choice(LANGUAGES).split("|"), rng.choice(["counts", "counts", "deaths"])
    groups = rng.choice([FIVES, ABRIDGED, ABRIDGED, SINGLES])
    ages = [(spelt(g, *words[8:]), g) for g in groups]
    if is_spoilt := rng.random() < 0.15:
        place = rng.choice([n for n, g in enumerate(groups) if g[0] < 5 or 15 <= g[0] < 50])
        ages[place] = rng.choice(["Tots", "l5-l9", "45123", "Group B"]), groups[place]
    if rng.random() < 0.3:
        ages.insert(
            rng.choice([0, len(ages), rng.randrange(len(ages))]), (rng.choice(OTHER_SERIES), None)
        )
    if rng.random() < 0.5:
        ages.insert(rng.choice([0, len(ages)]), (words[7], ALL))
    areas = rng.choice([AREAS, (WHOLE, *AREAS), (*AREAS, WHOLE)])
    years, coded = rng.choice([(2020,), (2019, 2020)]), rng.random() < 0.3
    levels = {
        "area": {
            f"0{n + 1} " * coded + ("Greenshire" if a == WHOLE else a): a
            for n, a in enumerate(areas)
        },
        "year": dict(zip(years, years, strict=True)),
        "sex": dict(
            rng.sample(
                list(zip(words[4:7], ("m", "f", "fm"), strict=True))[: rng.choice([2, 3])], 2
            )
            + list(zip(words[4:6], "mf", strict=True))
        ),
        "age": dict(ages),
    }
    truth = Truth(kind, areas, years, names={WHOLE: "Greenshire"}, ages=groups)
    return Layout(rng, kind, dict(zip(DIMENSIONS, words, strict=False)), levels), truth, is_spoilt


def _sheet(layout, fixed, across, sections, down, style):
    subject = "Population" if layout.kind == "counts" else "Deaths"
    columns, stub = layout.combinations(across), [layout.titles[x] for x in down]
    headings = _headings(columns, across, stub, style) or [[*stub, subject]]
    rows = [[f"Table 2106. {subject} by age and sex"], ["Printed 14/03/2026"], []]
    for number, section in enumerate(layout.combinations([sections] if sections else [])):
        caption = [[label] for label in section.values()]
        rows += [*caption, *headings] if style["blocks"] else [*headings * (number == 0), *caption]
        before = {}
        for own in layout.combinations(down):
            labels = [
                ""
                if style["merged"]
                and x != down[-1]
                and all(own[y] == before.get(y) for y in down[: n + 1])
                else own[x]
                for n, x in enumerate(down)
            ]
            labels[-1] = f"   {labels[-1]}" if style["indented"] else labels[-1]
            rows.append(
                [*labels, *(layout.figure(fixed | section | own | each) for each in columns)]
            )
            before = own
    return (
        rows
        + [[], ["1", "Revised in 2024."], ["Source: 2011 census, rolled forward."]] * style["notes"]
    )


def _headings(columns, across, stub, style):
    rows = []
    for x in across:
        labels = [each[x] for each in columns]
        if style["merged"] and x != across[-1]:
            labels = [
                cell
                for label, run in groupby(labels)
                for cell in [label, *[""] * (len(list(run)) - 1)]
            ]
        if x == "age" == across[-1] and style["split"] and " and " in str(labels):
            parts = [label.partition(" and ") for label in labels]
            rows.append([f"{start}{word}".strip() for start, word, _ in parts])
            labels = [end for *_, end in parts]
        rows.append(labels)
    rows = [[*(stub if n == 0 else [""] * len(stub)), *row] for n, row in enumerate(rows)]
    if style["details"] and "age" in across:
        rows += [
            [key, *[""] * (len(stub) - 1), *[value] * len(columns)]
            for key, value in (("Frequency", "Annual"), ("Collection month", 6))
        ]
    return rows
