"""Account for the lines that are part of no closed contour."""

import numpy as np
import shapely

from advisor.intake.dxf.plane import GAP, as_stroke, pairs, place
from advisor.intake.dxf.roles import Roles
from advisor.language.voice import Message
from advisor.model.arrays import Objects, objects

_MOST_LISTED = 5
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


def leftover_messages(lines: Objects, roles: Roles) -> list[Message]:
    marks = _centre_marks(lines, roles)
    rest = [line for index, line in enumerate(lines) if index not in marks]
    chains = shapely.get_parts(shapely.line_merge(shapely.MultiLineString(rest)))
    straight = [chain for chain in chains if _is_straight(chain)]
    # Those that come nearest to closing are the likeliest to be a hole or an outline.
    bent = sorted((c for c in chains if not _is_straight(c)), key=lambda c: (_gap(c) / c.length, c.bounds))

    notes = []
    for chain in bent[:_MOST_LISTED]:
        x, y = chain.coords[0]
        notes.append(Message("drawing.open_contour", x=x, y=y, gap=_gap(chain), length=chain.length))
    if len(bent) > _MOST_LISTED:
        notes.append(Message("drawing.more_open_contours", count=len(bent) - _MOST_LISTED))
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
