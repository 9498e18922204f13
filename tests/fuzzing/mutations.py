"""Seeded ways to spoil bytes, tables and JSON."""

import copy

AWKWARD_TEXTS = (
    *("", " ", "-", "..", "0", "-1", "-0", "0.5", "1,5", "1.234,5", "1 000", "12%", "<10", "(5)"),
    *(
        "nan",
        "inf",
        "-inf",
        "1e308",
        "1e999",
        "1e-320",
        "9" * 30,
        "9" * 5000,
        "²",
        "½",
        "٣",
        "１２",
    ),
    *("0-4", "49-15", "85+", "999+", "0-99999999999", "15–19", "<1", "Total", "Unknown", "age"),
    *("2020", "0000", "99999", "2020-2010", "2020-13-45", "f", "Male", "no", "Year", "Deaths"),
    *('"', "'", "=1+1", "\x00", "\n", "\r", "\t", ";", "\ufeff", "\u202e", "İß", "😀", "x" * 500),
)
AWKWARD_VALUES = (
    *(None, True, 0, -1, 2, 0.5, 1e-300, 10**9, 10**400, 1e308, float("inf"), float("nan")),
    *("", "text", "../..", "\ud800", "0001-01-01T00:00:00+23:59", [], [[]], [0], [[1, 2]], {}),
)


def spoilt_bytes(content, rng):
    place, length = rng.randrange(len(content) + 1), rng.choice((1, 1, 4, 50))
    before, after = content[:place], content[place + length :]
    return rng.choice(
        (
            before,
            before + after,
            before + rng.randbytes(length) + after,
            before + rng.choice((b"\x00", b"\xff")) * length + after,
            before + rng.choice(AWKWARD_TEXTS).encode() + content[place:],
        )
    )


def spoilt_rows(rows, rng):
    rows = [list(map(str, row)) or [""] for row in rows]
    for _ in range(rng.randint(1, 3)):
        # Headings are few, and most of a reader's decisions hang on them.
        place = rng.randrange(min(len(rows), rng.choice((3, len(rows)))))
        column, text = rng.randrange(len(rows[place])), rng.choice(AWKWARD_TEXTS)
        match rng.randrange(10):
            case 0:
                rows.insert(place, list(rng.choice(rows)))
            case 1:
                rows = rows[:place] + rows[place + 1 :] or rows
            case 2:
                rows = rows[: place + 1]
            case 3:
                rows = [row[:column] + row[column + 1 :] or [""] for row in rows]
            case 4:
                rows[place + 1 :] = [[*row[:column], text, *row[column + 1 :]] for row in rows[1:]]
            case 5:
                rows[place][column] = rng.choice(rng.choice(rows))
            case _:
                rows[place][column] = text
    return rows


def spoilt_json(value, rng):
    value = copy.deepcopy(value)
    for _ in range(rng.randint(1, 2)):
        holder, key = rng.choice(list(_places_in(value)) or [([0], 0)])
        if rng.random() < 0.15:
            del holder[key]
        else:
            holder[key] = copy.deepcopy(rng.choice(AWKWARD_VALUES))
    return value


def _places_in(value):
    keys = (
        value if isinstance(value, dict) else range(len(value)) if isinstance(value, list) else ()
    )
    for key in keys:
        yield value, key
        yield from _places_in(value[key])
