"""Name the standard tip that cuts a contour, if one does.

Each shape is fitted to the contour's points and then checked against all of them, so the result does not
depend on which entities the contour was drawn with.
"""

import cmath
import math
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
import shapely
from shapely import Polygon

from advisor.intake.die.dxf.geometry.plane import Stroke, as_rows, as_stroke
from advisor.model.arrays import Array
from advisor.model.part import Hole, free_form_hole, standard_hole
from advisor.model.shapes import Shape

# Sixteen facets or more to a full circle stand for the circle. Fewer are a polygon that was meant.
_COARSEST_FACET = math.radians(23)
# Decimals of a mm kept, so that holes drawn alike have equal sizes.
_PLACES = 4
# Coordinates written to 0.01 mm bend a slanted shape by up to this much, mm.
_ROUNDING = 0.02
# Our own judgement, mm. A circle is stored with its radius, so 5.00 beside 5.01 is meant. Other shapes are
# measured between points that may have been rounded to 0.01, in both x and y if the shape is slanted.
_SAME_CIRCLE = 0.002
_SAME_SHAPE = 0.015
_SAME_SLANTED = 0.03

_Size: TypeAlias = tuple[float, float, float]


@dataclass(frozen=True)
class _Fit:
    shape: Shape
    centre: complex
    # A unit vector along the length.
    axis: complex
    length: float
    width: float
    # Of the arcs, whatever the shape.
    radius: float

    def distance(self, points: Stroke) -> Array:
        """How far each point is from this shape's cut line."""
        local = (points - self.centre) / self.axis
        if self.shape == Shape.ROUND:
            return np.asarray(np.abs(np.abs(local) - self.radius))
        if self.shape == Shape.FLATTED:
            outside = np.maximum(np.abs(local) - self.radius, np.abs(local.imag) - self.width / 2)
            return np.asarray(np.abs(outside))
        x = np.abs(local.real) - (self.length / 2 - self.radius)
        y = np.abs(local.imag) - (self.width / 2 - self.radius)
        outside, inside = np.hypot(np.maximum(x, 0), np.maximum(y, 0)), np.minimum(np.maximum(x, y), 0)
        return np.asarray(np.abs(outside + inside - self.radius))

    @property
    def arc_length(self) -> float:
        if self.shape == Shape.FLATTED:
            return 2 * self.length * math.asin(min(self.width / self.length, 1))
        return math.tau * self.radius

    @property
    def is_slanted(self) -> bool:
        return abs(self.axis.real * self.axis.imag) > 0.01

    @property
    def tolerance(self) -> float:
        """Half a catalog step, and a little for splines, which only approach an arc."""
        return 0.005 + 0.0005 * self.width

    def hole(self) -> Hole:
        length, width, radius = (round(size, _PLACES) for size in (self.length, self.width, self.radius))
        centre = round(self.centre.real, _PLACES) + 0.0, round(self.centre.imag, _PLACES) + 0.0
        return standard_hole(self.shape, length, width, radius, centre, math.degrees(cmath.phase(self.axis)))


def recognise(polygon: Polygon) -> tuple[Hole, bool]:
    """The hole, and whether straight facets were taken for its arcs."""
    ring = as_stroke(polygon)
    best: tuple[float, _Fit, bool] | None = None
    for fit in _fits(polygon, ring):
        error, faceted = _error(fit, ring)
        # Simpler shapes come first, and give way only to one that fits much better.
        if error <= fit.tolerance and (best is None or error < best[0] / 3):
            best = error, fit, faceted
            if error <= 0.001 + 0.0004 * fit.radius:
                break
    if best is not None:
        return best[1].hole(), best[2]
    rough = [(_farthest(fit, ring), fit) for fit in _fits(polygon, ring) if fit.is_slanted]
    close = (fit.hole() for error, fit in rough if error <= _ROUNDING)
    return next(close, None) or free_form_hole(contour_of(polygon)), False


def _farthest(fit: _Fit, ring: Stroke) -> float:
    return float(fit.distance(np.concatenate([ring, (ring[1:] + ring[:-1]) / 2])).max())


def _error(fit: _Fit, ring: Stroke) -> tuple[float, bool]:
    error = float(fit.distance(ring).max())
    if error > fit.tolerance:
        return error, False
    sag = fit.distance((ring[1:] + ring[:-1]) / 2)
    deepest = float(sag.max())
    if deepest > fit.tolerance and deepest <= fit.radius * (1 - math.cos(_COARSEST_FACET / 2)) + error:
        # Facets run all along the arcs. One or two chords are flats that were meant, as on a D hole.
        facets = np.abs(np.diff(ring))[sag > deepest / 5]
        if len(facets) >= 4 and facets.sum() > 0.6 * fit.arc_length:
            return error, True
    return max(error, deepest), False


def _fits(polygon: Polygon, ring: Stroke) -> Iterator[_Fit]:
    yield _circle(ring[:-1])
    yield from _along(_long_side(polygon), ring)
    # Coarse facets can tip the least rectangle off the straight sides.
    edges = np.diff(as_stroke(shapely.simplify(polygon.exterior, 1e-4)))
    yield from _along(complex(edges[np.abs(edges).argmax()]), ring)


def _circle(points: Stroke) -> _Fit:
    """Least squares on x² + y² = 2ax + 2by + c, which unevenly spaced points do not bias."""
    mean = complex(points.mean())
    local = points - mean
    terms = np.column_stack([2 * local.real, 2 * local.imag, np.ones(len(local))])
    a, b, c = np.linalg.lstsq(terms, np.abs(local) ** 2)[0].tolist()
    radius = math.sqrt(c + a * a + b * b)
    return _Fit(Shape.ROUND, mean + complex(a, b), 1, 2 * radius, 2 * radius, radius)


def _long_side(polygon: Polygon) -> complex:
    """Of the least rectangle round a contour."""
    # Moved to the origin, since GEOS loses digits on a small contour far from it.
    origin = polygon.bounds[:2]
    corners = as_stroke(shapely.oriented_envelope(shapely.transform(polygon, lambda xy: xy - origin)))
    return complex(sorted(np.diff(corners[:3]).tolist(), key=abs)[1])


def _along(side: complex, ring: Stroke) -> Iterator[_Fit]:
    """The four shapes that have straight sides, with one of those parallel to `side`."""
    axis = side / abs(side)
    local = ring / axis
    if np.ptp(local.real) < np.ptp(local.imag):
        axis, local = axis * 1j, local / 1j
    low, high = complex(local.real.min(), local.imag.min()), complex(local.real.max(), local.imag.max())
    middle, length, width = (low + high) / 2, (high - low).real, (high - low).imag
    centre, local = middle * axis, local - middle
    x, y = np.abs(local.real), np.abs(local.imag)

    yield _Fit(Shape.RECTANGLE, centre, axis, length, width, 0.0)

    # Facets may miss the very end of an arc, so the length is worked out from the point nearest to it.
    tip = x.argmax()
    reach = float(x[tip]) + width / 2 - math.sqrt(max(width**2 / 4 - y[tip] ** 2, 0))
    yield _Fit(Shape.OBLONG, centre, axis, 2 * reach, width, width / 2)
    reach = float(np.abs(local).max())
    yield _Fit(Shape.FLATTED, centre, axis, 2 * reach, width, reach)

    # A point of a corner arc that is u and v inside the two sides has (r − u)² + (r − v)² = r².
    u, v = np.maximum(length / 2 - x, 0), np.maximum(width / 2 - y, 0)
    corner = np.minimum(u, v).argmax()
    radius = float(u[corner] + v[corner] + math.sqrt(2 * u[corner] * v[corner]))
    if 0 < radius < width / 2:
        yield _Fit(Shape.ROUNDED, centre, axis, length, width, radius)


def contour_of(polygon: Polygon) -> Array:
    ring = as_stroke(polygon)[:-1]
    return as_rows(ring if polygon.exterior.is_ccw else ring[::-1])


def made_alike(holes: list[Hole]) -> list[Hole]:
    """The holes in order, with one size for those that differ only by the rounding of coordinates.

    Among sizes that are nearly equal the commonest wins, and then the roundest.
    """
    counts: defaultdict[Shape, Counter[_Size]] = defaultdict(Counter)
    slack: defaultdict[Shape, dict[_Size, float]] = defaultdict(dict)
    for hole in holes:
        if hole.shape is not None:
            counts[hole.shape][_size(hole)] += 1
            slack[hole.shape][_size(hole)] = _slack(hole)
    leaders = {shape: _leaders(sizes, slack[shape]) for shape, sizes in counts.items()}

    def alike(hole: Hole) -> Hole:
        if hole.shape is None or (size := leaders[hole.shape][_size(hole)]) == _size(hole):
            return hole
        return standard_hole(hole.shape, *size, hole.centre, hole.angle)

    return list(map(alike, holes))


def _size(hole: Hole) -> _Size:
    return hole.length, hole.width, hole.radius


def _slack(hole: Hole) -> float:
    if hole.shape == Shape.ROUND:
        return _SAME_CIRCLE
    return _SAME_SLANTED if 0.5 < hole.angle % 90 < 89.5 else _SAME_SHAPE


def _leaders(counts: Counter[_Size], slack: dict[_Size, float]) -> dict[_Size, _Size]:
    ranked = sorted(counts, key=lambda size: (-counts[size], sum(abs(x - round(x, 1)) for x in size), size))
    figures, near = np.array(ranked), np.array([slack[size] for size in ranked])
    leaders: dict[_Size, _Size] = {}
    for size in ranked:
        if size not in leaders:
            for index in np.flatnonzero(np.abs(figures - size).max(axis=1) <= near):
                leaders.setdefault(ranked[index], size)
    return leaders
