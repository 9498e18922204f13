"""The made-up census of ``layouts`` as cubes, and simulated people. None is from an office."""

import io
import json
import tempfile
from itertools import product
from pathlib import Path

import numpy as np
import pandas as pd
import pyreadstat

from tests.importing.layouts import AREAS, GROUPS, YEARS, people, spelt

AGES = [spelt(group) for group in GROUPS]
CELLS = [people(c, y, s, a) for c, s, a, y in product(AREAS, "mf", GROUPS, YEARS)]
"""By area, sex, age and year."""
ROW = len(AGES) * len(YEARS)


def quoted(texts):
    return ",".join(f'"{text}"' for text in texts)


def pc_axis(data=None, **changes):
    """``changes`` adds or replaces statements, or with None removes them."""
    statements = {
        "CHARSET": '"ANSI"',
        "AXIS-VERSION": '"2010"',
        "CREATION-DATE": '"20260102 09:00"',
        "DECIMALS": "0",
        "MATRIX": '"A2019"',
        "TITLE": '"Population by region; sex,"\n" age and year"',
        "CONTENTS": '"Population"',
        "UNITS": '"persons"',
        "STUB": '"region","sex"',
        "HEADING": '"age","year"',
        'VALUES("region")': quoted(f"{code} {name}" for code, name in AREAS.items()),
        'VALUES("sex")': '"men",\n"women"',
        'VALUES("age")': quoted(AGES),
        'VALUES("year")': quoted(YEARS),
        'TIMEVAL("year")': f"TLIST(A1),{quoted(YEARS)}",
        'CODES("region")': quoted(AREAS),
        'CODES("sex")': '"1","2"',
        "NOTE": '"Revised in 2025; DATA=final#See (1)."',
    } | changes
    lines = [f"{key}={value};" for key, value in statements.items() if value is not None]
    return "\n".join([*lines, "DATA=", data or spaced(CELLS), ";\n"])


def keyed(skipped=()):
    keys = product(AREAS, ("men", "women"))
    rows = [f"{quoted(key)},{spaced(CELLS[n * ROW :][:ROW])}" for n, key in enumerate(keys)]
    data = "\n".join(reversed([row for n, row in enumerate(rows) if n not in skipped]))
    return pc_axis(data, **{'KEYS("region")': "CODES", 'KEYS("sex")': "VALUES"})


def spaced(cells):
    return "\n".join(" ".join(map(str, cells[at : at + 12])) for at in range(0, len(cells), 12))


def dimension(label, labels, **more):
    index = {code: place for place, code in enumerate(labels)}
    # The order of an object means nothing.
    category = {"index": dict(reversed(index.items())), "label": dict(reversed(labels.items()))}
    return {"label": label, "category": category} | more


def json_stat(cells=CELLS, first=None, **changes):
    """``first`` is further dimensions, which come before the others."""
    dimensions = (first or {}) | {
        "geo": dimension("Geopolitical entity (reporting)", AREAS),
        "sex": dimension("Sex", {"M": "Males", "F": "Females"}),
        "age": dimension("Age class", {f"Y{a}": f"From {a} to {b} years" for a, b in GROUPS}),
        "time": dimension("Time", {str(year): str(year) for year in YEARS}),
    }
    sizes = [len(each["category"]["index"]) for each in dimensions.values()]
    return {
        "version": "2.0",
        "class": "dataset",
        "label": "Population on 1 January by age group and sex",
        "updated": "2026-03-01",
        "id": list(dimensions),
        "size": sizes,
        "dimension": dimensions,
        "value": list(cells),
    } | changes


def as_version_1(dataset):
    listing = {"id": dataset["id"], "size": dataset["size"], "role": {"time": ["time"]}}
    kept = {key: dataset[key] for key in ("label", "value")}
    return kept | {"dimension": dataset["dimension"] | listing}


def as_json(value):
    return json.dumps(value, ensure_ascii=False)


def simulated_people(count=3000, seed=0):
    rng = np.random.default_rng(seed)
    return pd.DataFrame(
        {
            "serial": np.arange(count) // 3 + 1,
            "region": rng.integers(1, 4, count),
            "sex": rng.integers(1, 3, count),
            "age": rng.triangular(0, 0, 95, count).astype(int),
            "income": rng.integers(0, 90_000, count),
            "weight": rng.integers(500, 30_000, count) / 100,
        }
    )


def counts_among(frame, weights=1):
    """Children, and women in each group, by region."""
    frame = frame.assign(weight=weights)
    chosen = [frame.age < 5]
    chosen += [(frame.sex == 2) & frame.age.between(age, age + 4) for age in range(15, 50, 5)]
    regions = sorted(set(frame.region))
    return [[frame.weight[x & (frame.region == at)].sum() for x in chosen] for at in regions]


def data_file(frame, suffix, **options):
    if suffix == "parquet":
        frame.to_parquet(content := io.BytesIO(), **options)
        return content.getvalue()
    write = pyreadstat.write_dta if suffix == "dta" else pyreadstat.write_sav
    with tempfile.TemporaryDirectory() as folder:
        write(frame, path := Path(folder) / "file", **options)
        return path.read_bytes()
