"""Name the standard tip that cuts a contour, if one does.

Each shape is fitted to the contour's points and then checked against all of them, so the result does not
depend on which entities the contour was drawn with.
"""

import cmath
import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import islice
from typing import TypeAlias

import numpy as np
import shapely
from shapely import Polygon

from advisor.intake.die.dxf.geometry.plane import Stroke, as_rows, as_stroke
from advisor.model.arrays import Array
from advisor.model.part import Hole, free_form_hole, standard_hole
from advisor.model.shapes import Shape
from advisor.model.tip import Contour
from advisor.model.units import INCH

# Sixteen facets or more to a full circle stand for the circle. Fewer are a polygon that was meant.
_COARSEST_FACET = math.radians(23)
# Decimals of a mm kept, so that holes drawn alike have equal sizes.
_PLACES = 4
# The steps, mm, to which programs round coordinates enough to matter. Any drawing may have the first.
_STEPS = (0.01, INCH / 1000)
# mm. A circle is stored with its radius, so 5.00 beside 5.01 is meant.
_SAME_CIRCLE = 0.002
# How many free-form holes of like perimeter a hole is compared with.
_MOST_TRIED = 8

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
    # The step to which the contour's points were rounded, or 0.
    step: float = 0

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
        return 0.005 + 0.0005 * self.width + self.step

    def hole(self) -> Hole:
        length, width, radius = (round(size, _PLACES) for size in (self.length, self.width, self.radius))
        if self.step and self.shape == Shape.ROUND:
            length = width = round(width, 2)
        centre = round(self.centre.real, _PLACES) + 0.0, round(self.centre.imag, _PLACES) + 0.0
        return standard_hole(self.shape, length, width, radius, centre, math.degrees(cmath.phase(self.axis)))


def precision_of(polygon: Polygon) -> float:
    """The step to which its points seem to be rounded, or 0. The chords of a true arc are on no grid."""
    sides = np.diff(as_stroke(polygon))
    longest = as_rows(sides[np.argsort(np.abs(sides))[-2:]])
    return next((step for step in _STEPS if np.abs(longest - step * np.rint(longest / step)).max() < 3e-5), 0)


def _true_corners(polygon: Polygon, step: float) -> Stroke:
    """The ring without the points that only divide a straight side."""
    ring = as_stroke(shapely.simplify(polygon.exterior, 2e-5, preserve_topology=False))[:-1]
    before, after = ring - np.roll(ring, 1), np.roll(ring, -1) - ring
    turns = np.abs(np.angle(after * before.conj()))
    in_line = np.abs((after * before.conj()).imag) <= (step + 0.001) * np.abs(before + after)
    ring = ring[~(in_line & (4 * turns < np.minimum(np.roll(turns, 1), np.roll(turns, -1))))]
    return np.append(ring, ring[0])


def recognise(polygon: Polygon) -> tuple[Hole, bool]:
    """The hole, and whether straight facets were taken for its arcs."""
    step = precision_of(polygon)
    ring = _true_corners(polygon, step)
    best: tuple[float, _Fit, bool] | None = None
    for fit in (replace(each, step=step) for each in _fits(polygon, ring)):
        error, faceted = _error(fit, ring)
        # Simpler shapes come first, and give way only to one that fits much better.
        if error <= fit.tolerance and (best is None or error < best[0] / 3):
            best = error, fit, faceted
            if error <= 0.001 + 0.0004 * fit.radius:
                break
    if best is not None:
        return best[1].hole(), best[2]
    rough = [(_farthest(fit, ring), fit) for fit in _fits(polygon, ring) if fit.is_slanted]
    # Rounding moves a slanted side in both x and y.
    close = (fit.hole() for error, fit in rough if error <= 2 * max(step, _STEPS[0]))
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


def made_alike(holes: list[Hole], steps: Sequence[float] = ()) -> list[Hole]:
    """The holes in order, with one size for those that differ only by the rounding of coordinates.

    Among sizes that are nearly equal the commonest wins, and then the roundest. `steps` holds each hole's
    `precision_of`.
    """
    counts: defaultdict[Shape, Counter[_Size]] = defaultdict(Counter)
    slack: defaultdict[Shape, dict[_Size, float]] = defaultdict(dict)
    for hole, step in zip(holes, steps or [0] * len(holes), strict=True):
        if hole.shape is not None:
            counts[hole.shape][_size(hole)] += 1
            slack[hole.shape][_size(hole)] = _slack(hole, step)
    leaders = {shape: _leaders(sizes, slack[shape]) for shape, sizes in counts.items()}

    def alike(hole: Hole) -> Hole:
        if hole.shape is None or (size := leaders[hole.shape][_size(hole)]) == _size(hole):
            return hole
        return standard_hole(hole.shape, *size, hole.centre, hole.angle)

    return _free_forms_alike(list(map(alike, holes)), 2 * max([_STEPS[0], *steps]))


def _free_forms_alike(holes: list[Hole], slack: float) -> list[Hole]:
    contours = {at: Contour(hole.contour, hole.width) for at, hole in enumerate(holes) if hole.shape is None}
    counts = Counter(round(holes[at].perimeter, 3) for at in contours)
    ranked = np.array(sorted(contours, key=lambda at: -counts[round(holes[at].perimeter, 3)]), dtype=int)
    perimeters, leads = np.array([holes[at].perimeter for at in ranked]), np.zeros(len(ranked), dtype=bool)
    alike = list(holes)
    for rank, at in enumerate(ranked.tolist()):
        near = (
            contours[each] for each in ranked[leads & (np.abs(perimeters - perimeters[rank]) <= 4 * slack)]
        )
        for leader in islice(near, _MOST_TRIED):
            if leader.same_punch_as(contours[at]):
                break
            if (points := leader.laid_on(contours[at], slack)) is not None:
                alike[at] = free_form_hole(points)
                break
        else:
            leads[rank] = True
    return alike


def _size(hole: Hole) -> _Size:
    return hole.length, hole.width, hole.radius


def _slack(hole: Hole, step: float) -> float:
    """Both ends of a size may have been rounded, and in both x and y if the shape is slanted."""
    if hole.shape == Shape.ROUND:
        return step + _SAME_CIRCLE
    return max(step, _STEPS[0]) * (3 if 0.5 < hole.angle % 90 < 89.5 else 1.5)


def _leaders(counts: Counter[_Size], slack: dict[_Size, float]) -> dict[_Size, _Size]:
    ranked = sorted(counts, key=lambda size: (-counts[size], sum(abs(x - round(x, 1)) for x in size), size))
    figures, near = np.array(ranked), np.array([slack[size] for size in ranked])
    leaders: dict[_Size, _Size] = {}
    for size in ranked:
        if size not in leaders:
            for index in np.flatnonzero(np.abs(figures - size).max(axis=1) <= np.maximum(near, slack[size])):
                leaders.setdefault(ranked[index], size)
    return leaders
