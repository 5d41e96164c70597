"""Question the ignored lines that look like holes, since a name or a linetype can mislead."""

from collections import defaultdict
from contextlib import suppress

import shapely
from shapely import Polygon

from advisor.intake.die.dxf.cad_file.linework import Linework
from advisor.intake.die.dxf.geometry.contours import join
from advisor.intake.die.dxf.geometry.plane import Stroke, as_points, as_rows, pairs, place
from advisor.intake.die.dxf.panels import has_panel_shape
from advisor.intake.die.dxf.roles import Roles
from advisor.language.doubts import Doubt
from advisor.language.errors import InputError
from advisor.language.voice import Message
from advisor.model.arrays import objects


def set_aside_messages(linework: Linework, scale: float, roles: Roles) -> list[Message]:
    """Nothing is said of what the user left out, or switched off in the drawing."""
    by_layer: defaultdict[str, list[Stroke]] = defaultdict(list)
    for line in linework.drawn:
        if line.ignored in ("named", "broken"):
            by_layer[line.layer].append(line.points * scale)
    notes: list[Message] = []
    for layer, strokes in sorted(by_layer.items()):
        with suppress(InputError):  # Too dense to join, as hatching is.
            if found := _in_bare_metal(join(strokes).closed, roles):
                notes.append(Doubt("drawing.ignored_holes", layer=layer, count=len(found), **place(found[0])))

    # An arc of no length that starts on a cut line is only a leftover of that line.
    circles = [circle * scale for circle in linework.unswept]
    edges = objects([loop.polygon.exterior for loop in roles.outlines + roles.holes])
    on_edge = {own for own, _ in pairs(as_points([circle[0] for circle in circles]), edges, "dwithin")}
    whole = [Polygon(as_rows(circle)) for index, circle in enumerate(circles) if index not in on_edge]
    if found := _in_bare_metal(whole, roles):
        notes.append(Doubt("drawing.unswept_arcs", count=len(found), **place(found[0])))
    return notes


def _in_bare_metal(contours: list[Polygon], roles: Roles) -> list[Polygon]:
    """Those on the part that meet no hole, as a counterbore or a pitch circle would, and are no panel."""
    if not contours:
        return []
    shapes, holes = objects(contours), objects([loop.polygon for loop in roles.holes])
    explained = {own for own, _ in pairs(shapes, holes, "dwithin")}
    parts = [loop.polygon for loop in roles.outlines]
    shapely.prepare(parts)

    def on_part(shape: Polygon) -> bool:
        return any(part.contains_properly(shape) and not has_panel_shape(shape, part) for part in parts)

    return [
        shape
        for index, shape in enumerate(contours)
        if index not in explained and (not parts or on_part(shape))
    ]
