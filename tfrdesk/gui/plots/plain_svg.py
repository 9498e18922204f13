"""Rewrites Qt's SVG so that every program draws its lines equally thick.

Qt writes a plot in the data's own units, stretched by a matrix, and marks the lines as
``non-scaling-stroke``. LibreOffice and librsvg ignore that mark, and stretch the lines too.
"""

import re
from xml.etree import ElementTree

from tfrdesk.results.figures.svg import NAMESPACE

_NUMBER = r"[-+]?[\d.]+(?:e[-+]?\d+)?"
_PAIR = re.compile(f"({_NUMBER}),({_NUMBER})")


def with_plain_strokes(svg: bytes) -> bytes:
    """Such lines are moved to where the matrix would put them, which then stretches nothing."""
    # Qt passes on the control characters that a name may have, and XML forbids them.
    root = ElementTree.fromstring(re.sub(rb"[\x00-\x08\x0b\x0c\x0e-\x1f]", b"", svg))
    for group in root.iter(f"{{{NAMESPACE}}}g"):
        is_marked = [each.attrib.pop("vector-effect", "") == "non-scaling-stroke" for each in group]
        if not any(is_marked) or not (transform := group.attrib.pop("transform", "")):
            continue
        matrix = [float(each) for each in re.findall(_NUMBER, transform)]
        for shape, is_line in zip(group, is_marked, strict=True):
            if not (is_line and _move(shape, matrix)):
                shape.set("transform", transform)
    ElementTree.register_namespace("", NAMESPACE)
    return bytes(ElementTree.tostring(root, "utf-8", xml_declaration=True))


def _move(shape: ElementTree.Element, matrix: list[float]) -> bool:
    a, b, c, d, e, f = matrix

    def moved(pair: re.Match[str]) -> str:
        x, y = float(pair[1]), float(pair[2])
        return f"{a * x + c * y + e:.2f},{b * x + d * y + f:.2f}"

    if shape.tag.endswith("}rect"):
        x, y, width, height = (float(shape.attrib.pop(it)) for it in ("x", "y", "width", "height"))
        shape.tag = f"{{{NAMESPACE}}}path"
        shape.set("d", f"M{x},{y} {x + width},{y} {x + width},{y + height} {x},{y + height} Z")
    for name in {"d", "points"} & shape.attrib.keys():
        shape.set(name, _PAIR.sub(moved, shape.attrib[name]))
        return True
    return False
