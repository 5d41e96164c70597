"""Take out closed contours that only help to place holes or to show bends."""

from collections import Counter

import shapely
from shapely import Polygon

from advisor.intake.die.dxf.geometry.nesting import CONCENTRIC, Loop
from advisor.intake.die.dxf.geometry.plane import GAP, as_points, as_stroke, pairs
from advisor.model.arrays import objects
from advisor.model.shapes import Shape

# Our own judgement: an empty panel is at least this share of the part, and its bend lines stop at most so
# many mm short of the notches between its flanges.
PANEL_SHARE = 0.15
_RELIEF = 6
_MOST_SIDES = 8


def remove_construction(
    outermost: list[Loop], recovered: list[Polygon]
) -> tuple[list[Loop], list[Loop], list[Loop]]:
    """The outermost contours that are left, and the pitch lines and the panels that were taken out."""
    among_branches = set(map(id, recovered))
    pitch_lines: list[Loop] = []
    all_panels: list[Loop] = []
    top = list(outermost)
    waiting: list[tuple[Loop | None, list[Loop]]] = [(None, top)]
    while waiting:
        outer, level = waiting.pop()
        while True:
            # An outline may well pass through the centres of its notches.
            pitches = [loop for loop in _pitch_lines(level) if level is not top or not loop.inside]
            panels = [
                loop for loop in level if outer and _is_panel(loop, outer, id(loop.polygon) in among_branches)
            ]
            if not (gone := {*pitches, *panels}):
                break
            all_panels += panels
            pitch_lines += pitches
            level[:] = [each for loop in level for each in (loop.inside if loop in gone else [loop])]
            _mark_crossings(level)
        waiting += [(loop, loop.inside) for loop in level if loop.inside]
    return top, pitch_lines, all_panels


def _is_panel(loop: Loop, outline: Loop, among_branches: bool) -> bool:
    """Whether a loop is solid bend lines round the base of a tray, and so no window."""
    if not loop.inside and loop.polygon.area < PANEL_SHARE * outline.polygon.area:
        return False
    if among_branches:
        return True
    ring = as_stroke(loop.polygon.simplify(GAP))
    if len(ring) > _MOST_SIDES + 1:
        return False
    edge, hull = outline.polygon.exterior, outline.polygon.convex_hull.exterior
    corners, middles = as_points(ring[1:].tolist()), as_points(((ring[1:] + ring[:-1]) / 2).tolist())
    gaps = shapely.distance(edge, corners)
    # Were it cut out, the flanges would hang on by these gaps alone.
    flange = shapely.distance(edge, middles).max()
    at_notch = (gaps <= min(_RELIEF, flange / 2)) & (shapely.distance(hull, corners) > 2 * gaps + GAP)
    return bool(at_notch.sum() >= 2 and (at_notch | (gaps <= GAP)).sum() >= 3)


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
