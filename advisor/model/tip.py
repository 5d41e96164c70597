"""The section of a tip, from one of the standard shapes or from a contour. All in mm."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from advisor.model import shapes
from advisor.model.arrays import Array, Columns, Index, Objects
from advisor.model.part import cut_line


@dataclass(frozen=True)
class TipSection(Columns):
    """Of the solid tip: an ejector's pin hole is not taken off."""

    perimeter: Array
    area: Array
    least_moment: Array  # the least principal second moment, which decides buckling
    width: Array
    across: Array  # the smallest circle round the tip, which the shank must contain
    peak_factor: Array  # the peak stress over P / A; 1 where the load acts at the area's centroid


@dataclass(frozen=True, eq=False)
class Contour:
    """A tip that has no standard shape. `points` are rows of x and y, anticlockwise."""

    points: Array
    width: float

    @cached_property
    def section(self) -> TipSection:
        """The load acts at the centroid of the cut line, so a lopsided tip also bends: σ = P/A + P·eᵀJ⁻¹r.

        >>> corners = np.array([(0, 0), (12, 0), (12, 2), (2, 2), (2, 8), (0, 8)], float)
        >>> found = Contour(corners, 8).section
        >>> found.area.round(3), found.least_moment.round(3), found.peak_factor.round(2)
        (array([36.]), array([105.726]), array([1.3]))
        """
        import shapely  # slow to import, and standard tips do not need it

        polygon = shapely.Polygon(self.points)
        corners = self.points - polygon.centroid.coords[0]
        perimeter, load_at = cut_line(corners)
        moments = _second_moments(corners)
        bending = polygon.area * corners @ np.linalg.solve(moments, load_at)
        least, across = np.linalg.eigvalsh(moments)[0], 2 * shapely.minimum_bounding_radius(polygon)
        figures = (perimeter, polygon.area, least, self.width, across, 1 + bending.max())
        return TipSection(*(np.array([figure], float) for figure in figures))


def _second_moments(corners: Array) -> Array:
    """J = ∫ r·rᵀ dA about the origin, summed over the triangles that each edge makes with it."""
    start, end = corners, np.roll(corners, -1, axis=0)
    areas = (start[:, 0] * end[:, 1] - start[:, 1] * end[:, 0]) / 2
    return np.asarray(sum((areas * r.T) @ r for r in (start, end, start + end)) / 12)


def tip_section(shape: Index, length: Array, width: Array, radius: Array, contour: Objects) -> TipSection:
    """A row's `contour`, where it has one, stands in place of its shape."""
    outline = shape, length, width, radius
    standard = TipSection(
        perimeter=shapes.perimeter(*outline),
        area=shapes.area(*outline),
        least_moment=shapes.least_second_moment(*outline),
        width=width,
        across=shapes.circumscribed_diameter(*outline),
        peak_factor=np.ones(len(shape)),
    )
    free_form = np.flatnonzero(contour)
    if not free_form.size:
        return standard
    return standard.put(free_form, TipSection.join([each.section for each in contour[free_form]]))
