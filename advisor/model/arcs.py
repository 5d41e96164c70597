"""A contour as short chords, which is how it is measured, and as lines and arcs, which is how CAD holds it.

A vertex is x, y and the bulge of the side that follows: the tangent of a quarter of its angle, as in DXF.
"""

import cmath
import math

import numpy as np
from numpy.typing import NDArray

from advisor.model.arrays import Array

# Arcs are held as chords of at most this angle, which are 0.005 % shorter than the arc.
ARC_STEP = math.radians(2)
_TRUE_TO_MM = 2e-4
_ROUND_TO_MM = 1e-3
_FEWEST_CHORDS = 4


def as_chords(vertices: Array) -> Array:
    """Rows of x and y.

    >>> len(as_chords(np.array([[1.0, 0, 1], [-1, 0, 0]])))  # a half disc
    91
    """
    corners = (vertices[:, 0] + 1j * vertices[:, 1]).tolist()
    points: list[complex] = []
    for start, end, bulge in zip(corners, corners[1:] + corners[:1], vertices[:, 2].tolist(), strict=True):
        points.append(start)
        sweep = 4 * math.atan(bulge)
        # With fewer chords, a shallow arc could not be told from corners again.
        fewest = _FEWEST_CHORDS if abs(bulge * (end - start)) / 2 > _TRUE_TO_MM else 1
        if (count := max(math.ceil(abs(sweep) / ARC_STEP - 1e-3), fewest)) > 1:
            radius = (end - start) / (cmath.exp(1j * sweep) - 1)
            points += (start + radius * (np.exp(1j * sweep * np.arange(1, count) / count) - 1)).tolist()
    return np.column_stack([np.real(points), np.imag(points)])


def with_arcs(contour: Array) -> Array:
    """The vertices of the same line, with each run of chords that follows a circle made one arc.

    >>> with_arcs(as_chords(np.array([[1.0, 0, 1], [-1, 0, 0]]))).round(6).tolist()
    [[-1.0, 0.0, 0.0], [1.0, 0.0, 1.0]]
    """
    ring = contour[:, 0] + 1j * contour[:, 1]
    ring = np.roll(ring, -int(np.abs(np.roll(ring, -1) - ring).round(6).argmax()))
    ring = np.append(ring, ring[0])
    vertices, start = [], 0
    while start < len(ring) - 1:
        count, sweep = _longest_arc(ring[start:])
        vertices.append((ring[start].real, ring[start].imag, math.tan(sweep / 4)))
        start += count
    return np.array(vertices)


def round_diameter(contour: Array) -> float | None:
    """Of the circle that the chords stand for; None for any other shape.

    >>> round_diameter(np.array([[-2.0, -1], [2, -1], [2, 0], [0, 0], [0, 1], [-2, 1]]))  # an L
    """
    left, right, bottom, top = (reach(contour, direction) for direction in (-1, 1, -1j, 1j))
    spokes = contour[:, 0] + 1j * contour[:, 1] - complex(right - left, top - bottom) / 2
    even = np.abs(np.angle(spokes * np.roll(spokes, 1).conj())).max() <= 1.25 * ARC_STEP
    return round(left + right, 4) if even and np.ptp(np.abs(spokes)) < _ROUND_TO_MM else None


def reach(contour: Array, direction: complex) -> float:
    """How far the true line goes along a unit vector. An arc bulges past the ends of its chords.

    >>> round(reach(as_chords(np.array([[45.0, 0, 1], [-45, 0, 1]])), cmath.exp(1j * math.radians(1))), 6)
    45.0
    """
    ring = (contour[:, 0] + 1j * contour[:, 1]) / direction
    farthest = int(ring.real.argmax())
    for first in range(farthest - _FEWEST_CHORDS, farthest + 1):
        run = ring.take(range(first, first + _FEWEST_CHORDS + 1), mode="wrap")
        if len(ring) > _FEWEST_CHORDS and (sweep := _sweep(run)):
            spoke = (run[-1] - run[0]) / (cmath.exp(1j * sweep) - 1)
            if 0 <= -cmath.phase(spoke) / sweep <= 1:
                return float((run[0] - spoke).real + abs(spoke))
    return float(ring[farthest].real)


def _longest_arc(points: NDArray[np.complex128]) -> tuple[int, float]:
    """How many chords from the first point make one arc, and its angle; (1, 0) for a straight side."""
    best, too_many, count = (1, 0.0), len(points), _FEWEST_CHORDS
    while best[0] < count < too_many:
        if (sweep := _sweep(points[: count + 1])) is not None:
            best = count, sweep
        elif count == _FEWEST_CHORDS:
            break
        else:
            too_many = count
        count = min(2 * best[0], (best[0] + too_many) // 2)
    return best


def _sweep(points: NDArray[np.complex128]) -> float | None:
    """The angle of the arc through all these points, if there is one of at most half a turn."""
    local = points - points[0]
    middle, end = complex(local[len(local) // 2]), complex(local[-1])
    if abs(turn := (middle.conjugate() * end).imag) < 1e-12:
        return None
    centre = (abs(middle) ** 2 * end - abs(end) ** 2 * middle) / (2j * turn)
    spokes, radius = local - centre, abs(centre)
    if np.abs(np.abs(spokes) - radius).max() > _TRUE_TO_MM:
        return None
    steps = np.angle(spokes[1:] / spokes[:-1])
    *_, usual, _, _, widest = np.sort(np.abs(steps)).tolist()
    # One long chord among short ones is a straight side that was meant.
    even = widest <= min(1.25 * ARC_STEP, 1.5 * usual)
    close = radius * (1 - math.cos(widest / 2)) <= _TRUE_TO_MM
    sweep = float(steps.sum())
    return sweep if (even or close) and abs(sweep) <= math.pi + 1e-6 else None
