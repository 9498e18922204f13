"""Pages as one HTML file that needs nothing else: no scripts, fonts or other files."""

from collections.abc import Iterable, Iterator
from html import escape
from pathlib import Path

from tfrdesk.core import files
from tfrdesk.core.progress import Report, ignore
from tfrdesk.results.pages import MOST_ROWS, Block, Pages, Picture, Text
from tfrdesk.results.table import Table

_TAGS = {"title": "h1", "heading": "h2"}
_STYLE = """
body { font: 15px/1.5 system-ui, sans-serif; color: #1c2127 }
body { max-width: 62em; margin: 2em auto; padding: 0 1em }
h1 { color: #1f4e79; margin: 2em 0 0.2em; line-height: 1.2; break-before: page }
h1:first-child { margin-top: 0; break-before: auto }
h2 { margin: 1.8em 0 0.3em; border-bottom: 1px solid #d5d9de }
p { margin: 0.5em 0; overflow-wrap: anywhere }
figure { margin: 1.5em 0; max-width: 52em; break-inside: avoid }
figcaption, .muted { color: #5c6670 }
.lead { font-size: 18px; margin: 0.8em 0 }
.alarm, .flag { padding: 0.5em 0.8em; border-left: 4px solid }
.alarm { background: #fde3e0; border-color: #b3261e; font-weight: 600 }
.flag, tr.flagged { background: #fff3d1; border-color: #9a6700 }
.table { overflow: auto; max-height: 32em }
table { border-collapse: collapse; font-size: 13px; font-variant-numeric: tabular-nums }
th { position: sticky; top: 0; background: #1f4e79; color: #fff }
th, td { padding: 3px 8px; text-align: right; vertical-align: top }
.text { text-align: left }
.long { min-width: 24em }
tr:nth-child(even):not(.flagged) { background: #f3f5f8 }
@media print { .table { max-height: none } .profiles svg { max-height: 6cm } }
"""


def write_html(pages: Pages, path: Path, report: Report = ignore) -> None:
    head = f'<meta charset="utf-8"><title>{escape(pages.title)}</title><style>{_STYLE}</style>'
    body = '<body class="profiles">' if pages.fits_a_page else "<body>"
    parts = [
        '<!doctype html><html lang="en">',
        f"<head>{head}</head>{body}",
        *map(_html, pages.blocks),
        "</body></html>",
    ]
    with files.replacing(path) as file:
        file.write("\n".join(parts).encode("utf-8", "replace"))


def _html(block: Block) -> str:
    if isinstance(block, Text):
        tag = _TAGS.get(block.kind, "p")
        return f'<{tag} class="{block.kind}">{escape(block.text)}</{tag}>'
    if isinstance(block, Picture):
        caption = f"<b>{escape(block.title)}.</b> {escape(block.caption)}"
        return f"<figure>{block.svg}<figcaption>{caption}</figcaption></figure>"
    return f'<div class="table"><table>{"".join(_rows(block))}</table></div>'


def _rows(table: Table) -> Iterator[str]:
    columns, flagged = table.filled_columns, table.flagged_rows
    kinds = [' class="text"' if column.decimals is None else "" for column in columns]
    if flagged:
        kinds[columns.index(table["flags"])] = ' class="text long"'

    def cells(tag: str, texts: Iterable[str]) -> str:
        pairs = zip(kinds, texts, strict=True)
        return "".join(f"<{tag}{kind}>{escape(text)}</{tag}>" for kind, text in pairs)

    yield f"<tr>{cells('th', (column.title for column in columns))}</tr>"
    for row in range(min(len(table), MOST_ROWS)):
        start = '<tr class="flagged">' if row in flagged else "<tr>"
        yield f"{start}{cells('td', (column.text(row) for column in columns))}</tr>"
