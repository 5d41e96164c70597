"""A sheet-metal part: its holes and outlines, in mm, in the drawing's coordinates."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from typing import Literal, TypeAlias

import numpy as np
import shapely

from advisor.model.arcs import ARC_STEP, reach
from advisor.model.arrays import HAIR, Array
from advisor.model.shapes import Shape, corner_radius, perimeter

Point: TypeAlias = tuple[float, float]
FileFormat: TypeAlias = Literal["dxf", "dwg", "step", "table"]

# Holes whose centres differ by less than this in y, mm, stand in one row.
_ROW = 0.05


@dataclass(frozen=True)
class Hole:
    """One cut-out. `shape` is None for a special, whose sizes are those of the least rectangle round it."""

    centre: Point
    # Of the cut line, where the cutting force acts. It differs from the centre only for a special.
    centroid: Point
    shape: Shape | None
    length: float
    width: float
    # Of a rounded rectangle's corners; 0 for every other shape.
    radius: float
    # Of the long axis, in degrees anticlockwise from x: under 180, and under 90 for a square.
    angle: float
    perimeter: float
    # Rows of x and y, anticlockwise; the first point is not repeated.
    contour: Array = field(repr=False, compare=False)
    # How much larger than its sizes the drawing lets it be.
    tolerance: float = 0.0

    @cached_property
    def axis(self) -> Point:
        """Where the shank stands: the middle of the smallest circle round the hole."""
        if self.shape is not None:
            return self.centre
        circle = shapely.minimum_bounding_circle(shapely.Polygon(self.contour - self.centre))
        x, y = circle.centroid.coords[0]
        return self.centre[0] + x, self.centre[1] + y


@dataclass(frozen=True)
class Outline:
    """The edge of a blank."""

    contour: Array = field(repr=False, compare=False)
    perimeter: float
    centroid: Point


@dataclass(frozen=True)
class Bend:
    """A bend line on the flat part: the middle of the zone that is bent. A figure not known is None."""

    start: Point
    end: Point
    # On the inside.
    radius: float | None = None
    # Of the zone, on the flat: the bend allowance.
    width: float | None = None


@dataclass(frozen=True)
class Part:
    """What one file shows. A hole table has no outline; a drawing of several parts has one for each."""

    holes: tuple[Hole, ...]
    outlines: tuple[Outline, ...] = ()
    # The unit that the file's figures were read in, and its size in mm.
    unit: str = "mm"
    unit_mm: float = 1.0
    format: FileFormat = "dxf"
    bends: tuple[Bend, ...] = ()
    # Only a model has these: its sheet's thickness, and the K-factor that its bends were unfolded with.
    thickness: float | None = None
    k_factor: float | None = None

    @cached_property
    def bounds(self) -> tuple[Point, Point]:
        """The lower left and upper right corners of everything that is cut."""
        contours = [hole.contour for hole in self.holes]
        for line in (outline.contour for outline in self.outlines):
            contours.append(
                np.array([[-reach(line, -1), -reach(line, -1j)], [reach(line, 1), reach(line, 1j)]])
            )
        points = np.concatenate(contours or [np.zeros((1, 2))])
        x, y = points[:, 0], points[:, 1]
        return (float(x.min()), float(y.min())), (float(x.max()), float(y.max()))

    @property
    def size(self) -> tuple[float, float]:
        """Overall, along x and along y."""
        (left, bottom), (right, top) = self.bounds
        return right - left, top - bottom


def cut_line(contour: Array) -> tuple[float, Point]:
    """The length of a closed contour, and the centroid of the line (not of the area inside it).

    >>> cut_line(np.array([[0.0, 0.0], [4.0, 0.0], [0.0, 3.0]]))
    (12.0, (1.5, 1.0))
    """
    following = np.roll(contour, -1, axis=0)
    lengths = np.hypot(*(following - contour).T)
    x, y = lengths @ (contour + following) / 2 / lengths.sum()
    return float(lengths.sum()), (float(x), float(y))


def axis_angle(degrees: float, period: float = 180.0) -> float:
    """An axis has no direction, and one a hair under the period is at 0.

    >>> axis_angle(-30), axis_angle(179.99999)
    (150.0, 0.0)
    """
    return round(degrees % period, 3) % period


@lru_cache(maxsize=256)
def _at_origin(shape: Shape, length: float, width: float, radius: float) -> tuple[Array, float]:
    if shape == Shape.FLATTED:
        half = math.asin(min(width / length, 1.0))
        end = length / 2 * np.exp(1j * np.linspace(-half, half, 2 * math.ceil(half / ARC_STEP) + 1))
    else:
        r = float(corner_radius(shape, width, radius))
        corner = complex(length / 2 - r, width / 2 - r) + r * np.exp(
            1j * np.linspace(0, math.pi / 2, round(math.pi / 2 / ARC_STEP) + 1)
        )
        end = np.concatenate([corner[::-1].conj(), corner])
    ring = np.concatenate([end, -end])
    ring = ring[np.abs(ring - np.roll(ring, 1)) > HAIR * width]
    return np.column_stack([ring.real, ring.imag]), float(perimeter(shape, length, width, radius))


def standard_contour(
    shape: Shape, length: float, width: float, radius: float = 0, centre: Point = (0, 0), angle: float = 0
) -> Array:
    """The cut line of a standard tip whose long axis is `angle` degrees from x.

    >>> standard_contour(Shape.RECTANGLE, 4, 2, centre=(10, 0)).tolist()
    [[12.0, -1.0], [12.0, 1.0], [8.0, 1.0], [8.0, -1.0]]
    """
    cos, sin = math.cos(math.radians(angle)), math.sin(math.radians(angle))
    return np.asarray(_at_origin(shape, length, width, radius)[0] @ [[cos, sin], [-sin, cos]] + centre)


def standard_hole(
    shape: Shape, length: float, width: float, radius: float = 0, centre: Point = (0, 0), angle: float = 0
) -> Hole:
    """A hole that a standard tip makes. Sizes are positive, and `length` is at least `width`.

    >>> standard_hole(Shape.RECTANGLE, 30, 25).perimeter
    110.0
    """
    radius = radius if shape == Shape.ROUNDED else 0.0
    angle = 0.0 if shape == Shape.ROUND else axis_angle(angle, 90.0 if length == width else 180.0)
    cut_length = _at_origin(shape, length, width, radius)[1]
    contour = standard_contour(shape, length, width, radius, centre, angle)
    return Hole(centre, centre, shape, length, width, radius, angle, cut_length, contour)


def free_form_hole(contour: Array) -> Hole:
    """A hole that no standard tip makes. `contour` is anticlockwise."""
    # Moved to the origin, since GEOS loses digits on a small contour far from it.
    polygon = shapely.Polygon(contour - contour[0])
    sides = np.diff(shapely.get_coordinates(shapely.oriented_envelope(polygon))[:3] @ [1, 1j])
    long = max(sides.tolist(), key=abs)
    ways = long / abs(long), 1j * long / abs(long)
    width, length = sorted(round(reach(contour, way) + reach(contour, -way), 4) for way in ways)
    x, y = (contour[0] + polygon.centroid.coords[0]).tolist()
    cut_length, centroid = cut_line(contour)
    angle = axis_angle(math.degrees(math.atan2(long.imag, long.real)))
    return Hole((x, y), centroid, None, length, width, 0.0, angle, cut_length, contour)


def in_reading_order(holes: Iterable[Hole]) -> tuple[Hole, ...]:
    """Row by row from the top, each from the left, however the file happened to list them."""
    rows: list[list[Hole]] = []
    for hole in sorted(holes, key=lambda hole: -hole.centre[1]):
        if not rows or rows[-1][0].centre[1] - hole.centre[1] > _ROW:
            rows.append([])
        rows[-1].append(hole)
    return tuple(hole for row in rows for hole in sorted(row, key=lambda h: (h.centre[0], h.perimeter)))
