"""The bend lines of a flat pattern: the straight lines on a layer for bends, and the sides of panels."""

import re
from collections.abc import Sequence
from itertools import pairwise

import shapely

from advisor.intake.die.dxf.cad_file.layers import kinds_named
from advisor.intake.die.dxf.cad_file.linework import Linework
from advisor.intake.die.dxf.geometry.plane import GAP, as_rows
from advisor.model.part import Bend, Outline

# These layers hold the two edges of a bend's zone, and count only where no layer holds its middle.
_ZONE_EDGES = re.compile("tangent|extent|roll", re.IGNORECASE)
# A line with more corners is a curve, and a shorter one, in mm, is a mark.
_MOST_POINTS, _SHORTEST = 9, 1.0


def bend_lines(
    linework: Linework, scale: float, outlines: Sequence[Outline], panels: Sequence[shapely.Polygon]
) -> tuple[Bend, ...]:
    """`scale` is one unit's real size in mm. A piece of the outline that crosses a zone is no bend."""
    drawn = [each for each in linework.drawn if "bend" in kinds_named(each.layer)]
    drawn = [each for each in drawn if not _ZONE_EDGES.search(each.layer)] or drawn
    lines = [
        as_rows(each.points * scale) for each in drawn if each.ignored and len(each.points) <= _MOST_POINTS
    ]
    if not (lines := lines + [shapely.get_coordinates(each.exterior.simplify(GAP)) for each in panels]):
        return ()
    metal = shapely.union_all([shapely.Polygon(each.contour).buffer(-GAP) for each in outlines])
    shapely.prepare(metal)
    bends = []
    for line in lines:
        for ends in pairwise((x, y) for x, y in line.round(6).tolist()):
            piece = shapely.LineString(ends)
            if piece.length >= _SHORTEST and (not outlines or metal.intersects(piece)):
                bends.append(Bend(min(ends), max(ends)))
    return tuple(dict.fromkeys(bends))
