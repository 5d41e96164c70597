"""Take out closed contours that only help to place holes or to show bends."""

from collections import Counter

import shapely
from shapely import Polygon

from advisor.intake.die.dxf.geometry.contours import Contours
from advisor.intake.die.dxf.geometry.nesting import CONCENTRIC, Loop
from advisor.intake.die.dxf.geometry.plane import GAP, as_lines, as_points, as_stroke, pairs
from advisor.model.arrays import objects
from advisor.model.shapes import Shape

# Our own judgement. A panel is at least this share of the part, and its bend lines stop at most so many mm
# short of the part's edge.
_PANEL_SHARE = 0.15
_RELIEF = 6
_MOST_SIDES = 8


def remove_construction(
    outermost: list[Loop], contours: Contours
) -> tuple[list[Loop], list[Loop], list[Loop]]:
    """The outermost contours that are left, and the pitch lines and the panels that were taken out."""
    is_panel = _Panels(contours).is_panel
    pitch_lines: list[Loop] = []
    all_panels: list[Loop] = []
    top = list(outermost)
    waiting: list[tuple[Loop | None, list[Loop]]] = [(None, top)]
    while waiting:
        outer, level = waiting.pop()
        while True:
            # An outline may well pass through the centres of its notches.
            pitches = [loop for loop in _pitch_lines(level) if level is not top or not loop.inside]
            panels = [loop for loop in level if outer and is_panel(loop, outer)]
            if not (gone := {*pitches, *panels}):
                break
            all_panels += panels
            pitch_lines += pitches
            level[:] = [each for loop in level for each in (loop.inside if loop in gone else [loop])]
            _mark_crossings(level)
        waiting += [(loop, loop.inside) for loop in level if loop.inside]
    return top, pitch_lines, all_panels


def _pitch_lines(level: list[Loop]) -> list[Loop]:
    """A circle through the centres of two much smaller contours, or another shape through three."""
    if not (crossing := [loop for loop in level if loop.crosses]):
        return []
    centres = objects([shapely.Point(loop.hole.centre) for loop in crossing])
    edges = objects([loop.polygon.exterior for loop in level])
    through = Counter(
        level[edge]
        for small, edge in pairs(centres, edges, "dwithin", CONCENTRIC)
        if 2 * crossing[small].innermost.hole.width <= level[edge].hole.width
    )
    return [loop for loop in level if through[loop] >= (2 if loop.hole.shape == Shape.ROUND else 3)]


def _mark_crossings(level: list[Loop]) -> None:
    crossing = [loop for loop in level if loop.crosses]
    these, those = (objects([loop.polygon for loop in loops]) for loops in (crossing, level))
    still = {own for own, other in pairs(these, those) if these[own].overlaps(those[other])}
    for index, loop in enumerate(crossing):
        loop.crosses = index in still


def has_panel_shape(shape: Polygon, part: Polygon) -> bool:
    return shape.area >= _PANEL_SHARE * part.area and _has_few_sides(shape)


def _has_few_sides(shape: Polygon) -> bool:
    return len(as_stroke(shape.simplify(GAP))) <= _MOST_SIDES + 1


class _Panels:
    """Tells the solid bend lines round a panel, such as the base of a tray, from a window."""

    def __init__(self, contours: Contours) -> None:
        self._recovered = set(map(id, contours.recovered))
        self._trimmed = set(map(id, contours.trimmed))
        self._loose = shapely.STRtree(as_lines(contours.loose))

    def is_panel(self, loop: Loop, outline: Loop) -> bool:
        shape, part = loop.polygon, outline.polygon
        likely = bool(loop.inside) or has_panel_shape(shape, part)
        trimmed = id(shape) in self._trimmed
        if likely and id(shape) in self._recovered:
            return True
        if not (likely or trimmed) or not _has_few_sides(shape):
            return False
        # No window has sides that were drawn on to the edge of the part.
        if self._sides_running_on(shape, part) >= (1 if likely and trimmed else 2):
            return True
        return likely and _spans_notches(shape, part)

    def _sides_running_on(self, shape: Polygon, part: Polygon) -> int:
        ring = as_stroke(shape.simplify(GAP))
        sides = ring[1:] - ring[:-1]
        count = 0
        for line in self._loose.geometries[self._loose.query(shape.exterior, "dwithin", GAP)]:
            if line.distance(part.exterior) <= min(_RELIEF, line.length / 2):
                offsets = ((as_stroke(line)[:, None] - ring[:-1]) * abs(sides) / sides).imag
                count += bool((abs(offsets).max(axis=0) <= GAP).any())
        return count


def _spans_notches(shape: Polygon, part: Polygon) -> bool:
    """Whether, were it cut out, the flanges would hang on by little or nothing at its corners."""
    ring = as_stroke(shape.simplify(GAP))
    corners, middles = as_points(ring[1:].tolist()), as_points(((ring[1:] + ring[:-1]) / 2).tolist())
    gaps, flange = shapely.distance(part.exterior, corners), shapely.distance(part.exterior, middles).max()
    notched = shapely.distance(part.convex_hull.boundary, corners) > 2 * gaps + GAP
    at_notch = notched & (gaps <= min(_RELIEF, flange / 2))
    return bool(at_notch.sum() >= 2 and (at_notch | (gaps <= GAP)).sum() >= 3)
