"""Take out closed contours that only help to place holes or to show bends."""

from collections import Counter

import shapely

from advisor.intake.die.dxf.geometry.contours import Contours
from advisor.intake.die.dxf.geometry.nesting import CONCENTRIC, Loop
from advisor.intake.die.dxf.geometry.plane import pairs
from advisor.intake.die.dxf.panels import Panels
from advisor.model.arrays import objects
from advisor.model.shapes import Shape


def remove_construction(
    outermost: list[Loop], contours: Contours
) -> tuple[list[Loop], list[Loop], list[Loop]]:
    """The outermost contours that are left, and the pitch lines and the panels that were taken out."""
    is_panel = Panels(contours).is_panel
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
