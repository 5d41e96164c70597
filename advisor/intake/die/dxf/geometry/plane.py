"""Plane geometry that the other steps share. A point is the complex number x + iy."""

from collections.abc import Sequence
from typing import Any, Literal, TypeAlias

import numpy as np
import shapely
from numpy.typing import NDArray

from advisor.language.errors import InputError
from advisor.model.arrays import Array, Objects, objects

# The points along one drawn line or curve, in order.
Stroke: TypeAlias = NDArray[np.complexfloating[Any, Any]]

# Ends this near, mm, are joined, and lines this near are one line.
GAP = 0.02
_MOST_PAIRS = 500_000


def as_rows(stroke: Stroke) -> Array:
    return np.column_stack([stroke.real, stroke.imag])


def as_stroke(geometry: shapely.Geometry) -> Stroke:
    x, y = shapely.get_coordinates(geometry).T
    return np.asarray(x + 1j * y)


def as_lines(strokes: Sequence[Stroke]) -> Objects:
    if not strokes:
        return objects([])
    owners = np.repeat(np.arange(len(strokes)), [len(stroke) for stroke in strokes])
    return np.asarray(shapely.linestrings(as_rows(np.concatenate(strokes)), indices=owners))


def as_points(points: Sequence[complex]) -> Objects:
    return np.asarray(shapely.points(as_rows(np.array(points, dtype=complex))))


def as_chains(lines: Objects) -> Objects:
    """The lines joined wherever just two of them meet."""
    return np.asarray(shapely.get_parts(shapely.line_merge(shapely.MultiLineString(list(lines)))))


def place(geometry: shapely.Geometry) -> dict[str, float]:
    """The `x` and `y` of a message about this geometry."""
    centre = shapely.centroid(geometry)
    return {"x": centre.x, "y": centre.y}


def pairs(
    these: Objects, those: Objects, predicate: Literal["dwithin"] | None = None, distance: float = GAP
) -> list[tuple[int, int]]:
    """Positions of geometries that are near each other, or with no predicate whose bounding boxes meet."""
    tree = shapely.STRtree(those)
    found: list[tuple[int, int]] = []
    # In batches, so that thousands of lines in one spot are refused before they fill the memory.
    for start in range(0, len(these), 64):
        batch = these[start : start + 64]
        own, other = tree.query(batch, predicate, distance) if predicate else tree.query(batch)
        found += zip((own + start).tolist(), other.tolist(), strict=True)
        if len(found) > _MOST_PAIRS:
            raise InputError("drawing.too_dense")
    return found
