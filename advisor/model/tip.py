"""The section of a tip, from one of the standard shapes or from a contour. All in mm."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely
from numpy.typing import NDArray

from advisor.model import shapes
from advisor.model.arrays import Array, Columns, Index, Objects
from advisor.model.part import cut_line

_SAME_TO_MM = 0.005  # half a catalog step
_HARMONICS = 64  # enough to find the turn of a gear with this many teeth


@dataclass(frozen=True)
class TipSection(Columns):
    """Of the solid tip: an ejector's pin hole is not taken off."""

    perimeter: Array
    area: Array
    least_moment: Array  # the least principal second moment, which decides buckling
    width: Array
    across: Array  # the smallest circle round the tip, which the shank must contain
    peak_factor: Array  # the peak stress over P / A; 1 where the load acts at the area's centroid

    def scaled(self, by: Array) -> "TipSection":
        sizes = {name: getattr(self, name) * by for name in ("perimeter", "width", "across")}
        return self.but(**sizes, area=self.area * by**2, least_moment=self.least_moment * by**4)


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
        polygon = shapely.Polygon(self.points)
        corners = self.points - polygon.centroid.coords[0]
        perimeter, load_at = cut_line(corners)
        moments = _second_moments(corners)
        bending = polygon.area * corners @ np.linalg.solve(moments, load_at)
        least, across = np.linalg.eigvalsh(moments)[0], 2 * shapely.minimum_bounding_radius(polygon)
        figures = (perimeter, polygon.area, least, self.width, across, 1 + bending.max())
        return TipSection(*(np.array([figure], float) for figure in figures))

    @cached_property
    def _about_centroid(self) -> NDArray[np.complex128]:
        return np.asarray((self.points - cut_line(self.points)[1]) @ [1, 1j])

    @cached_property
    def _harmonics(self) -> NDArray[np.complex128]:
        """∮ zᵏ ds for k from 1. Turning the contour by θ turns the k-th by kθ."""
        start = self._about_centroid / np.abs(self._about_centroid).max()
        end, power = np.roll(start, -1), np.arange(2, _HARMONICS + 2)[:, None]
        along = np.exp(-1j * np.angle(end - start))
        return np.asarray(((end**power - start**power) / power * along).sum(axis=1))

    def same_punch_as(self, other: "Contour") -> bool:
        """Whether it can be moved and turned onto the other. A mirror image cannot: it is another punch.

        >>> ell = np.array([(0, 0), (12, 0), (12, 2), (2, 2), (2, 8), (0, 8)], float)
        >>> turned, mirrored = ell[:, ::-1] * [-1, 1] + 50, ell[::-1] * [-1, 1]
        >>> [Contour(ell, 8).same_punch_as(Contour(each, 8)) for each in (turned, mirrored)]
        [True, False]
        """
        return self.laid_on(other) is not None

    def laid_on(self, other: "Contour", within: float = _SAME_TO_MM) -> Array | None:
        """Its points, moved and turned to lie on the other. None if they would stray by over `within`."""
        if abs(self.section.perimeter[0] - other.section.perimeter[0]) > 10 * within:
            return None
        at = int(np.abs(self._harmonics).argmax())
        lead = np.angle(other._harmonics[at] * self._harmonics[at].conjugate())
        target = _as_rows(other._about_centroid)
        for turn in [0.0, *(lead + 2 * np.pi * np.arange(at + 1)) / (at + 1)]:
            turned = _as_rows(self._about_centroid * np.exp(1j * turn))
            if _lies_on(turned, target, within) and _lies_on(target, turned, within):
                return np.asarray(turned + cut_line(other.points)[1])
        return None


def _as_rows(points: NDArray[np.complex128]) -> Array:
    return np.column_stack([points.real, points.imag])


def _lies_on(points: Array, contour: Array, within: float) -> bool:
    """A prepared line is indexed. The Hausdorff distance would try every point against every side."""
    ring = shapely.LinearRing(contour)
    shapely.prepare(ring)
    return bool(shapely.dwithin(ring, shapely.points(points), within).all())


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
