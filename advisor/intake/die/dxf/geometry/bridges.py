"""Carry a cut line across a bend zone, where some programs put its short pieces on the bend layer."""

from typing import NamedTuple

import numpy as np
import shapely

from advisor.intake.die.dxf.geometry.plane import (
    GAP,
    Stroke,
    as_chains,
    as_lines,
    as_points,
    as_stroke,
    pairs,
)

# Our own judgement of the widest bend zone, mm.
_LONGEST = 30
_MOST_ENDS = 600
_PROBES = np.linspace(0, 1, 7)


class _End(NamedTuple):
    at: complex
    # A unit vector, out of the chain.
    heading: complex
    chain: int


def bridges(loose: list[Stroke], ignored: list[Stroke]) -> list[Stroke]:
    """Short stretches of the ignored lines that each join two loose ends."""
    if not loose or not ignored:
        return []
    tree = shapely.STRtree(as_lines(ignored))
    ends = _ends(loose)
    ends = [ends[index] for index in np.unique(tree.query(_places(ends), "dwithin", GAP)[0])]
    if len(ends) > _MOST_ENDS:
        return []

    links = []
    for own, other in pairs(_places(ends), _places(ends), "dwithin", _LONGEST):
        start, end = ends[own], ends[other]
        # A bend line joins ends that lie side by side. On one chain they are those of a lanced tab.
        side_by_side = (start.heading * end.heading.conjugate()).real > 0.5
        if own < other and not (side_by_side and start.chain == end.chain):
            links.append((side_by_side, abs(end.at - start.at), own, other))
    found: list[Stroke] = []
    used: set[int] = set()
    places = _places(ends)
    for *_, own, other in sorted(links):
        if used.isdisjoint((own, other)):
            path = _path(ends[own].at, ends[other].at, tree)
            if path is not None and shapely.dwithin(as_lines([path]), places, GAP).sum() == 2:
                found.append(path)
                used |= {own, other}
    return found


def _ends(loose: list[Stroke]) -> list[_End]:
    found = []
    for index, chain in enumerate(map(as_stroke, as_chains(as_lines(loose)))):
        for at, before in (chain[:2].tolist(), chain[:-3:-1].tolist()):
            if at != before:
                found.append(_End(at, (at - before) / abs(at - before), index))
    return found


def _places(ends: list[_End]) -> np.ndarray:
    return as_points([end.at for end in ends])


def _path(start: complex, end: complex, ignored: shapely.STRtree) -> Stroke | None:
    """The straight way, if ignored lines cover it; else one short ignored curve from end to end."""
    probes = as_points((start + (end - start) * _PROBES).tolist())
    probe, line = ignored.query(probes, "dwithin", GAP)
    if len(set(probe.tolist())) == len(probes):
        return np.array([start, end])
    for curve in ignored.geometries[line[probe == 0]]:
        for way in (as_stroke(curve), as_stroke(curve)[::-1]):
            if curve.length <= _LONGEST and np.abs(way[[0, -1]] - [start, end]).max() <= GAP:
                return np.concatenate([[start], way[1:-1], [end]])
    return None
