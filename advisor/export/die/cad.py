"""The punch-plate layout as a DXF that lies over the part's own drawing."""

import io
import math
import re
from typing import Any

import numpy as np
from ezdxf import units, zoom
from ezdxf.filemanagement import new
from ezdxf.math import Matrix44

from advisor.die.design import Die
from advisor.export.die.plan import cross, label_points, links, short_tag, text_height
from advisor.model.part import Point
from advisor.model.shapes import Shape, corner_radius
from advisor.model.units import INCH

# Layer → AutoCAD colour number.
LAYERS = {
    "OUTLINE": 7,
    "PUNCH_TIP": 5,
    "PUNCH_SHANK": 4,
    "PUNCH_HEAD": 8,
    "NO_PUNCH": 30,
    "BUTTON_DIE": 9,
    "HEAD_CLASH": 1,
    "BUTTON_CLASH": 6,
    "HOLE_NUMBER": 7,
    "CENTRE_OF_PRESSURE": 3,
}
_AS_TEXT = {"%": "%%%", "^": "^ ", "\\": "\\U+005C"}


def _literal(text: str) -> str:
    """CAD reads %%d, ^J and \\U+ in text as codes."""
    return re.sub(r"[%^\\]", lambda found: _AS_TEXT[found[0]], text)


def _corners(shape: int, length: float, width: float, radius: float) -> list[tuple[complex, float]]:
    """A shaped tip at the origin as (corner, bulge of the side that follows), so that its arcs are true."""
    if shape == Shape.FLATTED:
        half = math.asin(width / length)
        end = complex(length / 2 * math.cos(half), width / 2)
        side = [(end.conjugate(), math.tan(half / 2)), (end, 0.0)]
    else:
        r, x, y = float(corner_radius(shape, width, radius)), length / 2, width / 2
        quarter = math.tan(math.pi / 8)
        side = [
            (complex(x - r, -y), quarter),
            (complex(x, r - y), 0),
            (complex(x, y - r), quarter),
            (complex(x - r, y), 0),
        ]
    ring = side + [(-corner, bulge) for corner, bulge in side]
    return [
        own
        for own, following in zip(ring, ring[1:] + ring[:1], strict=True)
        if abs(own[0] - following[0]) > 1e-9
    ]


class _Layout:
    def __init__(self) -> None:
        self.document = new("R2010")
        self.space = self.document.modelspace()

    def on(self, name: str, station: int = 1) -> dict[str, Any]:
        layer = name if station == 1 else f"{name}_STATION_{station}"
        if layer not in self.document.layers:
            self.document.layers.add(layer, color=LAYERS[name])
        return {"layer": layer}

    def circle(self, centre: Point, diameter: float, name: str, station: int = 1) -> None:
        if diameter > 0:
            self.space.add_circle(centre, diameter / 2, dxfattribs=self.on(name, station))

    def hole(self, die: Die, at: int) -> None:
        hole, p, station = die.job.part.holes[at], die.chosen.punches, int(die.chosen.station[at])
        made = not np.isnan(p.tip[at])
        name = "PUNCH_TIP" if made else "NO_PUNCH"
        shape, length, width, radius = (column[at] for column in (p if made else die.job.jobs).outline)
        if hole.shape is None:
            self.space.add_lwpolyline(hole.contour.tolist(), close=True, dxfattribs=self.on(name, station))
        elif shape == Shape.ROUND or (shape == Shape.FLATTED and width >= length):
            self.circle(hole.centre, length, name, station)
        else:
            turn, centre = np.exp(1j * math.radians(hole.angle)), complex(*hole.centre)
            placed = [
                (centre + corner * turn, bulge) for corner, bulge in _corners(shape, length, width, radius)
            ]
            points = [(corner.real, corner.imag, bulge) for corner, bulge in placed]
            self.space.add_lwpolyline(points, "xyb", close=True, dxfattribs=self.on(name, station))
        self.circle(hole.centre, p.shank[at], "PUNCH_SHANK", station)
        self.circle(hole.centre, p.head[at], "PUNCH_HEAD", station)
        self.circle(hole.centre, die.buttons.diameter[at], "BUTTON_DIE", station)


def layout_dxf(die: Die) -> bytes:
    """In inches if the part was, else in mm."""
    layout, part, height = _Layout(), die.job.part, text_height(die)
    space, document = layout.space, layout.document
    for outline in part.outlines:
        space.add_lwpolyline(outline.contour.tolist(), close=True, dxfattribs=layout.on("OUTLINE"))
    for at, (tag, point) in enumerate(zip(die.tags, label_points(die).tolist(), strict=True)):
        layout.hole(die, at)
        space.add_text(
            _literal(short_tag(tag)), height=height, dxfattribs=layout.on("HOLE_NUMBER") | {"insert": point}
        )
    lines = {
        "HEAD_CLASH": links(die, die.chosen.clashes),
        "BUTTON_CLASH": links(die, die.button_clashes),
        "CENTRE_OF_PRESSURE": cross(die.loads.centre, 2 * height),
    }
    for name, own in lines.items():
        for line in own:
            space.add_line(line[0].tolist(), line[1].tolist(), dxfattribs=layout.on(name))
    layout.circle(die.loads.centre, 2 * height, "CENTRE_OF_PRESSURE")

    in_inches = part.unit_mm == INCH
    document.units = units.IN if in_inches else units.MM
    document.header["$MEASUREMENT"] = int(not in_inches)
    if in_inches:
        for entity in space:
            entity.transform(Matrix44.scale(1 / INCH))
    margin = np.array([[-1], [1]]) * (die.heads.max() + 4 * height)
    zoom.window(space, *((np.array(part.bounds) + margin) / (INCH if in_inches else 1)).tolist())
    text = io.StringIO()
    document.write(text)
    return document.encode(text.getvalue())
