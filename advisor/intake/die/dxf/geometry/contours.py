"""Join strokes end to end into closed contours."""

from collections import defaultdict
from dataclasses import dataclass, field

import numpy as np
import shapely
from shapely import Polygon

from advisor.intake.die.dxf.geometry.junctions import (
    close_gaps,
    ends,
    rounded,
    split_at_loose_ends,
    without_doubles,
)
from advisor.intake.die.dxf.geometry.plane import GAP, Stroke, as_lines, as_rows, pairs
from advisor.language.errors import InputError
from advisor.model.arrays import objects

MOST_CONTOURS = 20_000


@dataclass
class Contours:
    closed: list[Polygon] = field(default_factory=list)
    # Strokes that are part of no closed contour.
    loose: list[Stroke] = field(default_factory=list)
    # Contours taken as the outer edge of lines that branch or cross.
    tangled: list[Polygon] = field(default_factory=list)
    # The lines inside those, such as bend lines and the rules of a title block.
    ruled: list[Stroke] = field(default_factory=list)
    # Loops that were found among those lines.
    recovered: list[Polygon] = field(default_factory=list)
    # Contours that closed only where one line ends on the middle of another.
    trimmed: list[Polygon] = field(default_factory=list)
    doubled: int = 0


def join(drawn: list[Stroke]) -> Contours:
    """The strokes are in mm."""
    strokes = without_doubles(rounded(drawn))
    found = Contours(doubled=len(drawn) - len(strokes))
    # Whole contours are taken first, so that a line which merely touches one cannot spoil it.
    whole = _take_rings(close_gaps(_take_closed(strokes, found)), found)
    before = len(found.closed)
    rest = _take_rings(close_gaps(without_doubles(split_at_loose_ends(whole))), found)
    found.trimmed = found.closed[before:]
    branching, dangling = _trim(rest)
    found.loose += dangling
    drawn_whole = shapely.STRtree(as_lines(whole))
    networks = [(network, False) for network in _networks(branching)]
    # The list grows as loops are found inside an outer edge.
    for network, is_inner in networks:
        before = len(found.closed)
        if is_inner and _is_ring(network):
            _take_ring(_chain(network), found)
        else:
            _take_outer_edges(network, found)
        if taken := found.closed[before:]:
            found.recovered += taken if is_inner else []
            loops, stray = _trim(_clear_of_edge(network, taken, drawn_whole, found))
            found.loose += stray
            networks += [(inner, True) for inner in _networks(loops)]
    return found


def almost_closed(strokes: list[Stroke], gap: float) -> list[Polygon]:
    """The hull of each loop that the strokes would make if ends `gap` apart were joined."""
    scale = GAP / gap
    joined = close_gaps([stroke * scale for stroke in strokes])
    loops = [[stroke] for stroke in joined if stroke[0] == stroke[-1]]
    loops += _networks(_trim([stroke for stroke in joined if stroke[0] != stroke[-1]])[0])
    hulls = [shapely.MultiPoint(as_rows(np.concatenate(loop) / scale)).convex_hull for loop in loops]
    return [hull for hull in hulls if isinstance(hull, Polygon) and not hull.buffer(-gap / 2).is_empty]


def _clear_of_edge(
    network: list[Stroke], polygons: list[Polygon], drawn_whole: shapely.STRtree, found: Contours
) -> list[Stroke]:
    """The strokes inside an outer edge that were drawn without reaching it, as a window's sides are.

    Bend lines reach the edge, so the panels between them are never taken for windows.
    """
    edge = shapely.MultiLineString([polygon.exterior for polygon in polygons])
    area, lines = shapely.union_all(polygons), as_lines(network)
    shapely.prepare([edge, area])
    middles = shapely.line_interpolate_point(lines, 0.5, normalized=True)
    inside = np.flatnonzero(shapely.contains(area, middles) & ~shapely.dwithin(edge, middles, GAP))
    found.ruled += [network[index] for index in inside]
    piece, source = drawn_whole.query(middles[inside], "dwithin", GAP)
    drawn = drawn_whole.geometries[source]
    clear = ~shapely.dwithin(edge, drawn, GAP) & ~shapely.dwithin(edge, lines[inside[piece]], GAP)
    # A line that merely crosses a piece at its middle is not the line it was cut from.
    clear &= shapely.dwithin(drawn, shapely.get_point(lines[inside[piece]], 0), 2 * GAP)
    return [network[index] for index in np.unique(inside[piece[clear]])]


def _take_closed(strokes: list[Stroke], found: Contours) -> list[Stroke]:
    rest = []
    for stroke in strokes:
        if stroke[0] == stroke[-1]:
            _take_ring(stroke, found)
        else:
            rest.append(stroke)
    return rest


def _take_rings(strokes: list[Stroke], found: Contours) -> list[Stroke]:
    """Take every chain that closes without branching, and return the other strokes."""
    kept, rest = _trim(_take_closed(strokes, found))
    for network in _networks(kept):
        if _is_ring(network):
            _take_ring(_chain(network), found)
        else:
            rest += network
    return rest


def _is_ring(network: list[Stroke]) -> bool:
    return all(len(meeting) == 2 for meeting in _junctions(network).values())


def _junctions(strokes: list[Stroke]) -> dict[complex, set[int]]:
    junctions = defaultdict(set)
    for index, stroke in enumerate(strokes):
        for end in ends(stroke):
            junctions[end].add(index)
    return junctions


def _trim(strokes: list[Stroke]) -> tuple[list[Stroke], list[Stroke]]:
    """The strokes that lead somewhere at both ends, and those that lead only to a loose end."""
    junctions = _junctions(strokes)
    waiting, dangling = list(junctions), set()
    while waiting:
        if len(meeting := junctions[waiting.pop()]) == 1:
            (index,) = meeting
            dangling.add(index)
            for end in ends(strokes[index]):
                junctions[end].discard(index)
                waiting.append(end)
    return [s for i, s in enumerate(strokes) if i not in dangling], [strokes[i] for i in sorted(dangling)]


def _networks(strokes: list[Stroke]) -> list[list[Stroke]]:
    """The strokes in connected groups."""
    junctions, seen, networks = _junctions(strokes), set(), []
    for first in range(len(strokes)):
        waiting, network = [first], []
        while waiting:
            if (index := waiting.pop()) not in seen:
                seen.add(index)
                network.append(strokes[index])
                for end in ends(strokes[index]):
                    waiting += junctions.pop(end, ())
        if network:
            networks.append(network)
    return networks


def _chain(ring: list[Stroke]) -> Stroke:
    junctions, index, pieces = _junctions(ring), 0, [ring[0]]
    for _ in ring[1:]:
        end = complex(pieces[-1][-1])
        (index,) = junctions[end] - {index}
        pieces.append(ring[index][1:] if ring[index][0] == end else ring[index][-2::-1])
    return np.concatenate(pieces)


def _has_area(polygon: Polygon) -> bool:
    return polygon.area > GAP / 2 * polygon.length


def _take_ring(ring: Stroke, found: Contours) -> None:
    if len(found.closed) >= MOST_CONTOURS:
        raise InputError("drawing.too_many_contours", limit=MOST_CONTOURS)
    if len(ring) > 3 and (polygon := Polygon(as_rows(ring))).is_valid and _has_area(polygon):
        found.closed.append(polygon)
    elif np.abs(ring - ring[0]).max() > GAP:
        _take_outer_edges([ring], found)


def _take_outer_edges(network: list[Stroke], found: Contours) -> None:
    """Lines that branch or cross enclose several areas; those that lie side by side become one contour."""
    edges = as_lines([stroke[i : i + 2] for stroke in network for i in range(len(stroke) - 1)])
    # Refuses a scribble before its millions of crossings are worked out.
    pairs(edges, edges)
    noded = shapely.get_parts(shapely.union_all(as_lines(network)))
    faces = objects([Polygon(face.exterior) for face in shapely.get_parts(shapely.polygonize(noded))])
    depth = np.zeros(len(faces), dtype=int)
    for inner, outer in pairs(faces, faces):
        depth[inner] += faces[outer].covers(faces[inner])
    before = len(found.closed)
    for level in np.unique(depth):
        for merged in shapely.get_parts(shapely.union_all(faces[depth == level])):
            if _has_area(polygon := Polygon(merged.exterior)):
                found.closed.append(polygon)
    if len(found.closed) == before:
        found.loose += network
    elif sum(map(_has_area, faces)) > 1:
        found.tangled += found.closed[before:]
    elif len(network) > 1:
        found.doubled += 1
