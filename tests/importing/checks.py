"""Shorthand for what a reading should hold."""

from tests.importing.layouts import LAYOUTS


def assert_reads_as(reading, name):
    assert_has(reading, LAYOUTS[name][1])


def assert_has(reading, populations):
    """The reading has just these populations, with the right counts."""
    expected = sorted(populations, key=lambda each: each[3])
    rows = sorted(reading.require_sheet().rows, key=lambda row: float(row[3] or 0))
    assert [[float(cell or "nan") for cell in row[3:11]] for row in rows] == [
        each[3] for each in expected
    ]
    for row, identity in zip(rows, expected, strict=True):
        assert all(said in (None, read) for said, read in zip(identity[:3], row, strict=False)), row


def notes(reading):
    return " ".join(text for text, _ in reading.findings.notes)


def records(reading):
    sheet = reading.require_sheet()
    return [
        dict(zip((field.key for field in sheet.fields), row, strict=True)) for row in sheet.rows
    ]
