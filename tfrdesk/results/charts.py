"""Native Excel charts, drawn from the cells beside them."""

import math
from itertools import cycle
from typing import Any

import numpy as np
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
from openpyxl.chart import LineChart, Reference, ScatterChart, Series
from openpyxl.chart.data_source import NumDataSource, NumRef
from openpyxl.chart.error_bar import ErrorBars
from openpyxl.chart.marker import Marker
from openpyxl.chart.shapes import GraphicalProperties
from openpyxl.drawing.line import LineProperties

from tfrdesk.results.table import Table

_BLUE, _PALE_BLUE, _ORANGE, _GRID = "0072B2", "8FBFDB", "D55E00", "E3E3E3"
_SERIES = (_BLUE, "E69F00", "009E73", "CC79A7", "56B4E9", _ORANGE)
_MOST_NAMES = 40


def chart_of(table: Table, worksheet: Any) -> Any:
    keys = [column.key for column in table.filled_columns]
    cells = {
        key: Reference(worksheet, min_col=number, min_row=2, max_row=len(table) + 1)
        for number, key in enumerate(keys, start=1)
    }
    assert table.chart
    chart = (_ranking_chart if table.chart.kind == "ranking" else _curves_chart)(table, cells)
    chart.title, chart.y_axis.title = table.chart.title, table.chart.y_title
    chart.width, chart.height = 24, 13
    chart.roundedCorners = False
    chart.y_axis.majorGridlines.spPr = _line(_GRID)
    for part in (chart, chart.x_axis, chart.y_axis):
        part.title.overlay = False
    for axis in (chart.x_axis, chart.y_axis):
        axis.delete = False
    return chart


def _line(colour: str) -> GraphicalProperties:
    return GraphicalProperties(ln=LineProperties(solidFill=colour))


def _ranking_chart(table: Table, cells: dict[str, Reference]) -> Any:
    chart: Any = LineChart()
    chart.y_axis.number_format = "0.0"
    size = 7 if len(table) <= _MOST_NAMES else 4
    medians = _points(cells["q50"], table["q50"].title, "circle", size, _BLUE)
    medians.errBars = ErrorBars(
        errDir="y",
        errValType="cust",
        noEndCap=True,
        plus=NumDataSource(NumRef(f=str(cells["above"]))),
        minus=NumDataSource(NumRef(f=str(cells["below"]))),
        spPr=_line(_PALE_BLUE),
    )
    others = table.columns[3:-2]
    chart.series.append(medians)
    chart.series += [_points(cells[it.key], it.title, "diamond", size, _ORANGE) for it in others]
    if len(table) <= _MOST_NAMES:
        chart.set_categories(cells["name"])
        chart.x_axis.title = "From highest to lowest"
    else:
        chart.set_categories(cells["rank"])
        chart.x_axis.title = "Rank (1 is highest)"
        chart.x_axis.tickLblSkip = chart.x_axis.tickMarkSkip = len(table) // 10
    lows = np.subtract(table["q50"].values, table["below"].values)
    chart.y_axis.scaling.min = (
        math.floor(2 * np.nanmin([table["q50"].values, lows, *(it.values for it in others)])) / 2
    )
    highs = np.add(table["q50"].values, table["above"].values)
    chart.y_axis.scaling.max = (
        math.ceil(2 * np.nanmax([table["q50"].values, highs, *(it.values for it in others)])) / 2
    )
    chart.legend.position = "b"
    return chart


def _points(values: Reference, title: str, symbol: Any, size: int, colour: str) -> Any:
    series: Any = Series(values, title=title)
    look = GraphicalProperties(solidFill=colour, ln=LineProperties(solidFill=colour))
    series.marker = Marker(symbol=symbol, size=size, spPr=look)
    series.graphicalProperties = GraphicalProperties(
        solidFill=colour, ln=LineProperties(noFill=True)
    )
    return series


def _curves_chart(table: Table, cells: dict[str, Reference]) -> Any:
    across, *curves = table.filled_columns
    chart: Any = ScatterChart()
    chart.x_axis.title = across.title
    chart.x_axis.number_format = chart.y_axis.number_format = "General"
    chart.x_axis.majorGridlines = None
    chart.x_axis.scaling.min = math.floor(10 * across.values[0]) / 10
    chart.x_axis.scaling.max = math.ceil(10 * across.values[-1]) / 10
    for column, colour in zip(curves, cycle(_SERIES)):
        curve: Any = Series(
            cells[column.key], cells[across.key], title=ILLEGAL_CHARACTERS_RE.sub(" ", column.title)
        )
        curve.marker, curve.smooth = Marker(symbol="none"), False
        curve.graphicalProperties = _line(colour)
        chart.series.append(curve)
    if len(curves) == 1:
        chart.legend = None
    return chart
