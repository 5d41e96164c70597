"""Make one contour of those that share an edge, as a base does with its flanges."""

import shapely
from shapely import Polygon

from advisor.intake.die.dxf.geometry.nesting import Loop, nest
from advisor.intake.die.dxf.geometry.plane import GAP, pairs
from advisor.model.arrays import objects
from advisor.model.shapes import Shape

# Contours that share less of an edge than this, mm, only touch.
_LEAST_SHARED = 2


def merge_abutting(outermost: list[Loop]) -> tuple[list[Loop], list[Polygon]]:
    """The outermost contours afterwards, and the contours that were made by merging."""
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
