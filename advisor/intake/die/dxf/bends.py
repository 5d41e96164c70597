"""The bend lines of a flat pattern: the straight lines on the part whose layer is named for bends."""

import re
from collections.abc import Sequence
from itertools import pairwise

import shapely

from advisor.intake.die.dxf.cad_file.layers import kinds_named
from advisor.intake.die.dxf.cad_file.linework import Linework
from advisor.intake.die.dxf.geometry.plane import GAP
from advisor.model.part import Bend, Outline

# These layers hold the two edges of a bend's zone, and count only where no layer holds its middle.
_ZONE_EDGES = re.compile("tangent|extent|roll", re.IGNORECASE)
# A line with more corners is a curve, and a shorter one, in mm, is a mark.
_MOST_POINTS, _SHORTEST = 9, 1.0


def bend_lines(linework: Linework, scale: float, outlines: Sequence[Outline]) -> tuple[Bend, ...]:
    """`scale` is one unit's real size in mm. A piece of the outline that crosses a zone is no bend."""
    drawn = [each for each in linework.drawn if "bend" in kinds_named(each.layer)]
    drawn = [each for each in drawn if not _ZONE_EDGES.search(each.layer)] or drawn
    if not (drawn := [each for each in drawn if each.ignored and len(each.points) <= _MOST_POINTS]):
        return ()
    metal = shapely.union_all([shapely.Polygon(each.contour).buffer(-GAP) for each in outlines])
    shapely.prepare(metal)
    bends = []
    for line in drawn:
        for ends in pairwise((round(z.real, 6), round(z.imag, 6)) for z in (line.points * scale).tolist()):
            piece = shapely.LineString(ends)
            if piece.length >= _SHORTEST and (not outlines or metal.intersects(piece)):
                bends.append(Bend(min(ends), max(ends)))
    return tuple(dict.fromkeys(bends))
