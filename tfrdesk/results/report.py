"""A run as one HTML page that needs nothing else: no scripts, fonts or other files."""

from html import escape
from pathlib import Path

from tfrdesk.core import files
from tfrdesk.core.progress import Progress, Report, ignore
from tfrdesk.results import records
from tfrdesk.results.figures.svg import figure_as_svg
from tfrdesk.results.outputs import Exhibit, Focus
from tfrdesk.results.table import Table
from tfrdesk.version import APP_NAME, VERSION

_MOST_ROWS = 5000
_STYLE = """
body { font: 15px/1.5 system-ui, sans-serif; color: #1c2127 }
body { max-width: 62em; margin: 2em auto; padding: 0 1em }
h2 { margin-top: 1.8em; border-bottom: 1px solid #d5d9de }
figure { margin: 1.5em 0; max-width: 52em; break-inside: avoid }
figcaption, .about { color: #5c6670 }
.table { overflow: auto; max-height: 32em }
table { border-collapse: collapse; font-size: 13px; font-variant-numeric: tabular-nums }
th { position: sticky; top: 0; background: #1f4e79; color: #fff }
th, td { padding: 3px 8px; text-align: right; vertical-align: top }
.text { text-align: left }
tr:nth-child(even) { background: #f3f5f8 }
@media print { .table { max-height: none } }
"""


def write_report(exhibit: Exhibit, path: Path, report: Report = ignore) -> None:
    title, _, run, _, outputs, options, _ = exhibit
    unwanted = outputs.left_out_of_report(run)
    parts = [
        f"<h1>{escape(title)}: {outputs.subject}</h1>",
        f'<p class="about">{escape(run.name)}, {run.created:%Y-%m-%d}. {APP_NAME} {VERSION}.</p>',
        f"<h2>Methods</h2><p>{escape(outputs.methods_paragraph(run))}</p>",
        _section(records.summary(exhibit)),
        "<h2>Figures</h2>",
    ]
    for number, (name, drawing) in enumerate(outputs.figures.items()):
        report(Progress("Drawing the figures", number / len(outputs.figures)))
        if name not in unwanted and (figure := drawing.make(run, options, Focus())).marks:
            caption = f"<b>{escape(figure.title)}.</b> {escape(figure.caption)}"
            parts.append(
                f"<figure>{figure_as_svg(figure)}<figcaption>{caption}</figcaption></figure>"
            )
    for number, (name, build) in enumerate(outputs.tables.items()):
        report(Progress("Writing the tables", number / len(outputs.tables)))
        if name not in unwanted and not (table := build(run, options)).is_note:
            parts.append(_section(table))
    parts += map(_section, (records.priors_and_settings(run, outputs), records.method(outputs)))
    head = f'<meta charset="utf-8"><title>{escape(title)}</title><style>{_STYLE}</style>'
    page = "\n".join(
        ['<!doctype html><html lang="en">', f"<head>{head}</head><body>", *parts, "</body></html>"]
    )
    with files.replacing(path) as file:
        file.write(page.encode("utf-8", "replace"))


def _section(table: Table) -> str:
    columns = table.filled_columns
    kinds = [' class="text"' if column.decimals is None else "" for column in columns]

    def line(tag: str, texts: list[str]) -> str:
        cells = (
            f"<{tag}{kind}>{escape(text)}</{tag}>" for kind, text in zip(kinds, texts, strict=True)
        )
        return f"<tr>{''.join(cells)}</tr>"

    rows = (
        line("td", [column.text(row) for column in columns])
        for row in range(min(len(table), _MOST_ROWS))
    )
    cut = f" These are the first {_MOST_ROWS:,} rows; the workbook has all." * (
        len(table) > _MOST_ROWS
    )
    return (
        f'<h2>{escape(table.title)}</h2><p class="about">{escape(table.description)}{cut}</p>'
        '<div class="table">'
        f"<table>{line('th', [column.title for column in columns])}{''.join(rows)}</table></div>"
    )
