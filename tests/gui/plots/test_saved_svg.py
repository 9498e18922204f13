import io
import os
import shutil
import subprocess

import numpy as np
import pytest
from PIL import Image

from tfrdesk.gui.plots import saving
from tfrdesk.results.figures.figure import Figure, bars, marks
from tfrdesk.results.figures.svg import figure_as_svg

FIGURE = Figure(
    "A\x07 <b>",
    "",
    "Rank",
    "TFR",
    (bars(2, 1.9, 2, 2.1, "#000000", "Interval"), marks("line", [1, 3], [1.95, 1.95], "#000000")),
)


def ink_by_librsvg(svg):
    if not (shutil.which("rsvg-convert") or os.environ.get("CI")):
        pytest.skip("rsvg-convert isn't installed")
    png = subprocess.run(
        ["rsvg-convert", "-b", "white"], input=svg, capture_output=True, check=True
    )
    return 1 - np.asarray(Image.open(io.BytesIO(png.stdout)).convert("L")) / 255


@pytest.mark.parametrize("painter", ["window", "report"])
def test_another_renderer_draws_lines_as_thick_as_they_are_meant(new_window, painter):
    plot = new_window().workspace.plots.figure.plot
    plot.show_figure(FIGURE, 0)
    svg = saving.as_svg(plot) if painter == "window" else figure_as_svg(FIGURE).encode()
    assert b"non-scaling-stroke" not in svg
    ink = ink_by_librsvg(svg.replace(b"\x07", b"") if painter == "report" else svg)
    assert np.median(ink[150:250, 150:550].sum(axis=1)) == pytest.approx(1.5, abs=0.2)
    line = ink[250:370, 150:250]
    assert np.median((line * (line > 0.15)).sum(axis=0)) == pytest.approx(2, abs=0.2)
