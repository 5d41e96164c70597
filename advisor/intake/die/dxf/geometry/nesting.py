"""Which closed contour lies inside which, and which are one because they share an edge."""

import math
from dataclasses import dataclass, field

import numpy as np
import shapely
from shapely import Polygon

from advisor.intake.die.dxf.geometry.plane import GAP, pairs
from advisor.intake.die.dxf.geometry.recognise import recognise
from advisor.model.arrays import objects
from advisor.model.part import Hole
from advisor.model.shapes import Shape

# Centres this near, mm, are concentric.
CONCENTRIC = 0.05
# Our own judgement: a counterbore or countersink is at most this many times as wide as its hole, and
# a slip of the hand puts it off centre by at most this share of the hole's width.
_COUNTERBORE = 2.5
_SLIP = 0.1
# Contours that share less of an edge than this, mm, only touch.
_LEAST_SHARED = 2
# The widest pen, mm, whose two edges are taken for one line. No part is so thin a ring.
_WIDEST_PEN = 0.51


@dataclass(eq=False)
class Loop:
    """A closed contour, the hole it would be, and the contours directly inside it."""

    polygon: Polygon
    hole: Hole
    faceted: bool
    inside: list["Loop"] = field(default_factory=list)
    # Whether it partly overlaps another contour.
    crosses: bool = False

    @property
    def is_box(self) -> bool:
        """An upright rectangle."""
        return self.hole.shape == Shape.RECTANGLE and abs((self.hole.angle + 45) % 90 - 45) < 0.01

    @property
    def innermost(self) -> "Loop":
        """The last of a run of contours of one standard shape, one round the other as in a counterbore."""
        loop = self
        while len(loop.inside) == 1 and loop.hole.shape is not None:
            outer, inner = loop.hole, loop.inside[0].hole
            centred = math.dist(outer.centre, inner.centre) <= max(CONCENTRIC, _SLIP * inner.width)
            snug = outer.shape == Shape.ROUND and outer.width <= _COUNTERBORE * inner.width
            if inner.shape != outer.shape or not (centred or snug):
                break
            loop = loop.inside[0]
        return loop

    @property
    def is_plain_counterbore(self) -> bool:
        outer, inner = self.hole, self.innermost.hole
        concentric = math.dist(outer.centre, inner.centre) <= CONCENTRIC
        return concentric and outer.width <= _COUNTERBORE * inner.width

    @property
    def has_holes(self) -> bool:
        """Whether it holds anything more than a counterbore would."""
        return bool(self.innermost.inside)

    def is_view_of(self, part: "Loop") -> bool:
        """Whether it is projected from the part: it spans the same x, or the same y."""
        same = np.abs(np.subtract(self.polygon.bounds, part.polygon.bounds)) <= CONCENTRIC
        return self.hole.shape != Shape.ROUND and bool(same[::2].all() or same[1::2].all())


def nest(polygons: list[Polygon]) -> tuple[list[Loop], int]:
    """The outermost contours, and how many were dropped for repeating another."""
    ordered = objects(sorted(polygons, key=lambda polygon: (-polygon.area, polygon.bounds)))
    shapely.prepare(ordered)
    corners = shapely.bounds(ordered) * [-1, -1, 1, 1]
    parents: dict[int, int] = {}
    doubled, crossing = set(), set()
    # Nearest in size first, so that the first contour found round another is its parent.
    for small, large in sorted(pairs(ordered, ordered), key=lambda pair: (pair[0], -pair[1])):
        if large >= small or large in doubled or small in doubled or small in parents:
            continue
        inner, outer = ordered[small], ordered[large]
        # Clipping is slow, and tells nothing new once a contour is known to cross and cannot be inside.
        sticks_out = small in crossing and (corners[small] - corners[large]).max() > GAP
        if sticks_out or not outer.intersects(inner):
            continue
        sliver = GAP / 2 * inner.length
        outside = 0.0 if outer.covers(inner) else inner.difference(outer).area
        if outside > min(sliver, inner.area / 10):
            if inner.area - outside > sliver:
                crossing.add(small)
        elif outer.area - inner.area < sliver:
            doubled.add(small)
        else:
            parents[small] = large

    loops: dict[int, Loop] = {}
    outermost: list[Loop] = []
    for index, polygon in enumerate(ordered):
        if index not in doubled:
            loops[index] = Loop(polygon, *recognise(polygon), crosses=index in crossing)
            (loops[parents[index]].inside if index in parents else outermost).append(loops[index])
    return outermost, len(doubled)


def centre_lines(outermost: list[Loop]) -> tuple[list[Loop], list[Polygon]]:
    """The outermost contours once the two edges of each plotted stroke are one line, and those lines.

    A hole's chamfer looks the same, so it takes an outline that is drawn in this way too.
    """
    if not any(_pen_width(loop) and loop.inside[0].inside for loop in outermost):
        return outermost, []
    kept: list[Polygon] = []
    middles: list[Polygon] = []
    waiting = list(outermost)
    for loop in waiting:
        if width := _pen_width(loop):
            middles.append(loop.inside[0].polygon.buffer(width / 2, join_style="mitre"))
        else:
            kept.append(loop.polygon)
        waiting += loop.inside[0].inside if width else loop.inside
    return nest(kept + [Polygon(each.exterior) for each in middles])[0], middles


def _pen_width(loop: Loop) -> float:
    """The even gap between a contour and the only one in it, if a pen could be so wide; else 0."""
    if len(loop.inside) != 1:
        return 0
    outer, inner = loop.polygon, loop.inside[0].polygon
    width = 2 * (outer.area - inner.area) / (outer.length + inner.length)
    thin = width <= min(_WIDEST_PEN, loop.hole.width / 4)
    return width if thin and inner.buffer(1.5 * width).covers(outer) else 0


def merge_abutting(outermost: list[Loop]) -> tuple[list[Loop], list[Polygon]]:
    """The outermost contours once a base and its flanges are one, and those that were made by merging."""
    kept: list[Polygon] = []
    merged: list[Polygon] = []
    waiting = [outermost]
    for level in waiting:
        abutting = _abutting(level)
        kept += [loop.polygon for loop in level if loop not in abutting]
        waiting += [loop.inside for loop in level if loop.inside]
        if abutting:
            grown = [loop.polygon.buffer(GAP, join_style="mitre") for loop in level if loop in abutting]
            whole = shapely.union_all(grown).buffer(-GAP, join_style="mitre").simplify(1e-6)
            for piece in shapely.get_parts(whole):
                merged.append(Polygon(piece.exterior))
                # Notches that face each other across a fold make a window.
                kept += map(Polygon, piece.interiors)
    return (nest(kept + merged)[0] if merged else outermost), merged


def _abutting(level: list[Loop]) -> set[Loop]:
    sided = [loop for loop in level if loop.hole.shape != Shape.ROUND]
    polygons = objects([loop.polygon for loop in sided])
    found = set()
    for own, other in pairs(polygons, polygons, "dwithin"):
        if own < other:
            shared = polygons[own].exterior.intersection(polygons[other].exterior.buffer(GAP)).length
            if shared >= _LEAST_SHARED and polygons[own].intersection(polygons[other]).area < GAP * shared:
                found |= {sided[own], sided[other]}
    return found
