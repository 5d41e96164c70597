"""A tool's line as a wire cutter wants it: few lines and arcs, and the same again at a constant gap.

Vertices are those of `model/arcs.py`. Lines run anticlockwise, so the outside is on their right.
"""

import cmath
import math
from itertools import groupby, pairwise
from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray

from advisor.die.contours import offset
from advisor.model.arcs import as_chords, with_arcs
from advisor.model.arrays import Array

# In mm: what a wire can follow, how far a line may stray, and how far a spline's chords lie inside it.
_SHORTEST, _STRAY, _SAG = 0.02, 0.0018, 0.001
_MOST_PROBES = 20_000


class _Side(NamedTuple):
    """A line, an arc, or a corner, which is an arc with no radius."""

    start: complex
    # Outwards, at its two ends.
    first_normal: complex
    last_normal: complex
    end: complex
    sweep: float
    centre: complex | None

    def away(self, point: complex) -> tuple[float, complex]:
        """How far outside the whole line or circle the point is, and the way outwards there."""
        if self.centre is None:
            return ((point - self.start) / self.first_normal).real, self.first_normal
        spoke, sign = point - self.centre, math.copysign(1, self.sweep)
        return sign * (abs(spoke) - abs(self.start - self.centre)), sign * cmath.rect(1, cmath.phase(spoke))

    def span(self, start: complex, end: complex) -> tuple[float, float]:
        """The length and the angle between two points beside it. The length is negative if they cross."""
        if self.centre is None:
            return ((end - start) / self.first_normal).imag, 0.0
        turned = (end - self.centre) * (start - self.centre).conjugate() * cmath.rect(1, -self.sweep / 2)
        sweep = cmath.phase(turned) + self.sweep / 2
        return math.copysign(1, self.sweep) * sweep * abs(start - self.centre), sweep


def _side(start: complex, end: complex, sweep: float) -> _Side:
    normal, half = cmath.rect(1, cmath.phase(end - start) - math.pi / 2), cmath.rect(1, sweep / 2)
    centre = start - (end - start) / (half**2 - 1) if abs(sweep) > 1e-7 else None
    return _Side(start, normal / half, normal * half, end, sweep, centre)


def _one_side(points: NDArray[np.complex128]) -> float | None:
    """The angle of one line or arc that follows all these chords, if there is one."""
    start, end = complex(points[0]), complex(points[-1])
    along = np.abs(np.diff(points)).cumsum()
    middle = complex(points[1 + np.abs(along[:-1] - along[-1] / 2).argmin()])
    if np.abs(((points - start) * cmath.rect(1, -cmath.phase(end - start))).imag).max() < _SAG / 4:
        return 0.0
    sweep = 2 * cmath.phase((end - middle) * (middle - start).conjugate())
    if (centre := _side(start, end, sweep).centre) is None or abs(sweep) > math.pi:
        return None
    corners, middles = (
        np.abs(np.abs(each - centre) - abs(start - centre)).max()
        for each in (points, (points[1:] + points[:-1]) / 2)
    )
    return sweep if corners <= _STRAY - _SAG / 4 and middles <= _STRAY + _SAG else None


def _fitted_run(points: NDArray[np.complex128]) -> list[tuple[complex, float]]:
    """Each side as long as it can be, unless that would leave a stub."""
    found = []
    while (left := len(points) - 1) > 0:
        count, sweep = 1, 0.0
        while count < left and (longer := _one_side(points[: count + 2 + count // 16])) is not None:
            count, sweep = min(count + 1 + count // 16, left), longer
        if 4 <= count < left and np.abs(np.diff(points[count:])).sum() < _SHORTEST:
            half = _one_side(points[: count // 2 + 1])
            count, sweep = (count, sweep) if half is None else (count // 2, half)
        found.append((complex(points[0]), sweep))
        points = points[count:]
    return found


def _fitted(contour: Array) -> list[_Side]:
    """Lines and arcs that were drawn stay as they are. The chords of a spline between them become arcs."""
    x, y, bulge = with_arcs(contour).T
    ring = contour @ np.array([1, 1j])
    index = {point: at for at, point in enumerate(ring.tolist())}
    starts = np.array([index[point] for point in (x + 1j * y).tolist()])
    ring, starts = np.roll(ring, -starts[0]), np.append((starts - starts[0]) % len(ring), len(ring))
    chords, ring = np.abs(np.roll(ring, -1) - ring), np.append(ring, ring[0])
    is_long = chords > 4 * np.minimum(np.roll(chords, 1), np.roll(chords, -1))
    sweeps = 4 * np.arctan(bulge)
    # A stretch of a spline may pass for an arc, but only for a shallow one with fine chords.
    sags = chords[starts[:-1]] * np.abs(sweeps) / np.diff(starts) / 8
    drawn = np.where(bulge == 0, is_long[starts[:-1]], (sags > _SAG) | (np.abs(sweeps) > math.radians(30)))
    found: list[tuple[complex, float]] = []
    for is_drawn, group in groupby(range(len(drawn)), drawn.__getitem__):
        run = list(group)
        own = [(complex(ring[starts[at]]), float(sweeps[at])) for at in run]
        refitted = own if is_drawn else _fitted_run(ring[starts[run[0]] : starts[run[-1] + 1] + 1])
        found += refitted if len(refitted) < len(own) else own
    return [_side(start, end, sweep) for (start, sweep), (end, _) in pairwise([*found, found[0]])]


def _vertices(points: list[complex], sweeps: list[float]) -> Array:
    return np.column_stack([np.real(points), np.imag(points), np.tan(np.array(sweeps) / 4)])


def _surviving(sides: list[_Side], distance: float) -> list[tuple[_Side, complex]] | None:
    """The sides and corners that the offset line follows, each with about where it begins to."""
    chords = [as_chords(_vertices([each.start, each.end], [each.sweep, 0]))[:-1] for each in sides]
    owner, points = np.repeat(np.arange(len(sides)), list(map(len, chords))), np.concatenate(chords)
    if (rough := offset(points, distance)) is None:
        return None
    ring = shapely.LinearRing(rough)
    marks = shapely.get_coordinates(ring.segmentize(max(_SHORTEST, ring.length / _MOST_PROBES)))
    probes = (marks[1:] + marks[:-1]) / 2
    lines = shapely.linestrings(np.stack([points, np.roll(points, -1, axis=0)], axis=1))
    nearest = shapely.STRtree(np.asarray(lines)).nearest(shapely.points(probes))
    start, end = (points[at % len(points)] @ np.array([1, 1j]) for at in (nearest, nearest + 1))
    along = ((probes @ np.array([1, 1j]) - start) / (end - start)).real
    # Corner n, which side n begins at, is 2n. The side is 2n + 1.
    before = (along < 0) & (owner[nearest - 1] != owner[nearest])
    after = (along > 1) & (owner[(nearest + 1) % len(points)] != owner[nearest])
    follows = (2 * owner[nearest] + 1 - before + after) % (2 * len(sides))
    found = []
    for at in np.flatnonzero(follows != np.roll(follows, 1)).tolist():
        side, previous = sides[follows[at] // 2], sides[follows[at] // 2 - 1]
        if not follows[at] % 2:
            kink = cmath.phase(side.first_normal / previous.last_normal)
            side = _Side(side.start, previous.last_normal, side.first_normal, side.start, kink, side.start)
            if kink * distance < 1e-4:
                continue
        found.append((side, complex(*marks[at])))
    return found


def _joint(first: _Side, second: _Side, near: complex, distance: float) -> complex | None:
    """Where the two meet once they are offset, by Newton's method from a point near it."""
    if first.end == second.start and abs(first.last_normal - second.first_normal) < 0.02:
        return first.end + distance * 2 / (first.last_normal + second.first_normal).conjugate()
    point = near
    for _ in range(12):
        (a, one), (b, other) = first.away(point), second.away(point)
        if max(abs(a - distance), abs(b - distance)) < 1e-7:
            return point
        if abs(cross := (one.conjugate() * other).imag) < 1e-9:
            break
        point += 1j * ((distance - b) * one - (distance - a) * other) / cross
    return None


def _without_stubs(path: list[tuple[_Side, complex]], distance: float) -> None:
    """A side too short for a wire gives way to its neighbours, or takes from them. The gap comes first."""
    # The sides that have given way at each joint. It must stay true to them as well.
    gone: dict[complex, list[_Side]] = {}
    for at in reversed(range(len(path))):
        (before, _), (side, start), (after, end) = (path[(at + step) % len(path)] for step in (-1, 0, 1))
        if (length := side.span(start, end)[0]) >= _SHORTEST or len(path) <= 3:
            continue
        middle, around = (start + end) / 2, [before, side, after, *gone.get(start, ()), *gone.get(end, ())]
        for point in (_joint(before, after, middle, distance), middle):
            if point is None or abs(point - middle) > _SHORTEST:
                continue
            if length < 0 or all(abs(each.away(point)[0] - distance) <= _STRAY for each in around):
                gone[point] = [side, *around[3:]]
                path[(at + 1) % len(path)] = after, point
                del path[at]
                break
        else:
            # A corner's arc gets the larger radius that makes it long enough.
            radius = math.copysign(1.001 * _SHORTEST / abs(side.sweep or 1), distance)
            if (
                before.end == side.start == side.end == after.start
                and abs(radius - distance) * (1 / math.cos(side.sweep / 2) - 1) <= _STRAY
            ):
                centre = (
                    side.start - (radius - distance) * 2 / (side.first_normal + side.last_normal).conjugate()
                )
                path[at] = side._replace(centre=centre), centre + radius * side.first_normal
                path[(at + 1) % len(path)] = after, centre + radius * side.last_normal


def tool_line(contour: Array, distance: float = 0.0) -> Array | None:
    """The vertices of the line `distance` outside the contour. None if that is not one ring.

    >>> tool_line(np.array([(0.0, 0), (4, 0), (4, 2), (0, 2)]), -0.5).round(6).tolist()
    [[0.5, 0.5, 0.0], [3.5, 0.5, 0.0], [3.5, 1.5, 0.0], [0.5, 1.5, 0.0]]
    """
    sides = _fitted(contour)
    if not distance:
        return _vertices([each.start for each in sides], [each.sweep for each in sides])
    if not (rough := _surviving(sides, distance)):
        return None
    path = []
    for (before, _), (side, near) in pairwise([rough[-1], *rough]):
        joint = _joint(before, side, near, distance)
        path.append((side, near if joint is None else joint))
    _without_stubs(path, distance)
    sweeps = [side.span(start, end)[1] for (side, start), (_, end) in pairwise([*path, path[0]])]
    return _vertices([start for _, start in path], sweeps)
