"""Account for the lines that are not cut: those of no closed contour, and those that were ignored."""

from collections import Counter, defaultdict
from contextlib import suppress

import numpy as np
import shapely
from shapely import Polygon

from advisor.intake.die.dxf.cad_file.linework import Linework
from advisor.intake.die.dxf.construction import has_panel_shape
from advisor.intake.die.dxf.geometry.contours import Contours, almost_closed, join
from advisor.intake.die.dxf.geometry.plane import (
    GAP,
    Stroke,
    as_chains,
    as_lines,
    as_points,
    as_rows,
    as_stroke,
    pairs,
    place,
)
from advisor.intake.die.dxf.roles import Roles
from advisor.language.doubts import Doubt, LostHole
from advisor.language.errors import InputError
from advisor.language.voice import Message
from advisor.model.arrays import Objects, objects

_MOST_LISTED = 5
# Our own judgement of what was meant to close: one gap of this share of its length, or gaps of so many mm.
_NEARLY_CLOSED = 0.15
_SLOPPY_JOINT = 0.5
# Shares of a line's length at which it is compared with the contours.
_PROBES = np.linspace(0, 1, 9)


def without_retraced(lines: Objects, roles: Roles) -> Objects:
    """Drop the lines that only go over part of a contour again."""
    edges = objects([loop.polygon.exterior for loop in roles.outlines + roles.holes + roles.counterbores])
    shapely.prepare(edges)
    kept = np.ones(len(lines), dtype=bool)
    for line, edge in pairs(lines, edges, "dwithin"):
        probes = shapely.line_interpolate_point(lines[line], _PROBES, normalized=True)
        if shapely.dwithin(edges[edge], probes, GAP).all():
            kept[line] = False
    return lines[kept]


def unclosed_contours(lines: Objects) -> list[Polygon]:
    """The hulls of contours that lack one short stretch, or that have small gaps at several joints."""
    chains = as_chains(lines)
    nearly = np.array([_gap(chain) <= _NEARLY_CLOSED * chain.length for chain in chains], dtype=bool)
    hulls = [hull for hull in shapely.convex_hull(chains[nearly]) if hull.area > GAP * hull.length]
    return hulls + almost_closed([as_stroke(chain) for chain in chains[~nearly]], _SLOPPY_JOINT)


def lost_hole_messages(unclosed: list[Polygon], contours: Contours, roles: Roles) -> list[Message]:
    """Holes that were probably meant, and are not in the part as they were drawn."""
    holes = objects([loop.polygon for loop in roles.holes])
    hulls = objects([hull for hull in unclosed if _on_part(hull, roles)])
    # Round a hole it is a thread, a counterbore or the outline; in a hole it is scrap.
    explained = {
        own
        for own, other in pairs(hulls, holes)
        if hulls[own].covers(holes[other].centroid) or holes[other].covers(hulls[own])
    }
    notes: list[Message] = []
    if lost := [hull for index, hull in enumerate(hulls) if index not in explained]:
        notes.append(LostHole("drawing.unclosed_hole", count=len(lost), **place(lost[0])))

    # Lines across a hole that miss its centre divide it into cut-outs and the metal between them.
    branched = set(map(id, contours.tangled))
    tangled = objects([hole for hole in holes if id(hole) in branched])
    ruled = as_lines(contours.ruled)
    dividers = Counter(
        own
        for own, line in pairs(tangled, ruled)
        if tangled[own].contains(ruled[line].centroid)
        and not ruled[line].dwithin(tangled[own].centroid, GAP)
        and not tangled[own].exterior.dwithin(ruled[line].centroid, GAP)
    )
    if merged := [tangled[own] for own, count in dividers.items() if count > 1]:
        notes.append(LostHole("drawing.merged_holes", count=len(merged), **place(merged[0])))
    return notes


def _on_part(shape: shapely.Geometry, roles: Roles) -> bool:
    return not roles.outlines or any(loop.polygon.intersects(shape) for loop in roles.outlines)


def _may_be_cut(chain: shapely.LineString, roles: Roles) -> bool:
    """Not so for what lies beside the part, or for the arc that marks a hole's thread."""
    hull = chain.convex_hull
    return _on_part(hull, roles) and not any(
        chain.length < 2 * loop.hole.perimeter and hull.contains(loop.polygon.centroid)
        for loop in roles.holes
    )


def leftover_messages(lines: Objects, roles: Roles) -> list[Message]:
    marks = _centre_marks(lines, roles)
    chains = as_chains(np.delete(lines, list(marks)))
    straight = [chain for chain in chains if _is_straight(chain)]
    # Those on the part that come nearest to closing are the likeliest to be a hole or an outline.
    bent = sorted(
        (chain for chain in chains if not _is_straight(chain)),
        key=lambda chain: (not _on_part(chain.envelope, roles), _gap(chain) / chain.length, chain.bounds),
    )

    notes = []
    for chain in bent[:_MOST_LISTED]:
        x, y = chain.coords[0]
        kind = Doubt if _may_be_cut(chain, roles) else Message
        notes.append(kind("drawing.open_contour", x=x, y=y, gap=_gap(chain), length=chain.length))
    if rest := bent[_MOST_LISTED:]:
        kind = Doubt if any(_may_be_cut(chain, roles) for chain in rest) else Message
        notes.append(kind("drawing.more_open_contours", count=len(rest)))
    if straight:
        notes.append(Message("drawing.loose_lines", count=len(straight), **place(straight[0])))
    if marks:
        notes.append(Message("drawing.centre_marks", count=len(marks)))
    return notes


def _gap(line: shapely.LineString) -> float:
    points = as_stroke(line)
    return float(abs(points[-1] - points[0]))


def _is_straight(line: shapely.LineString) -> bool:
    return line.length - _gap(line) < GAP / 10


def _centre_marks(lines: Objects, roles: Roles) -> set[int]:
    """Straight lines that touch a hole and point at its centre."""
    marks = set()
    for line, hole in pairs(lines, objects([loop.polygon for loop in roles.holes]), "dwithin"):
        if line not in marks and _is_straight(lines[line]):
            first, *_, last = as_stroke(lines[line]).tolist()
            to_centre = complex(*roles.holes[hole].hole.centre) - first
            if abs((to_centre * (last - first).conjugate()).imag) <= GAP * abs(last - first):
                marks.add(line)
    return marks


def set_aside_messages(linework: Linework, scale: float, roles: Roles) -> list[Message]:
    """Question the ignored lines that look like holes, since a name or a linetype can mislead.

    Nothing is said of what the user left out, or switched off in the drawing.
    """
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

    unexplained = (shape for index, shape in enumerate(contours) if index not in explained)
    return [shape for shape in unexplained if not parts or on_part(shape)]
