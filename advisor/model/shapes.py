"""The five tip shapes and their sections.

`length` is the longer side (P, or the diameter), `width` the shorter (W), both in mm.
A flatted tip is a circle of diameter P with two parallel flats W apart.
"""

import numpy as np

from advisor.model.arrays import Array, Values, Worded


class Shape(Worded):
    ROUND = 0
    OBLONG = 1
    RECTANGLE = 2
    ROUNDED = 3
    FLATTED = 4


def corner_radius(shape: Values, width: Values, radius: Values) -> Array:
    """Every shape but the flatted is a rectangle with corners of this radius."""
    return np.where(shape == Shape.ROUNDED, radius, np.where(shape == Shape.RECTANGLE, 0.0, width / 2))


def _flat_angle(length: Values, width: Values) -> Array:
    """Half the angle that each remaining arc of a flatted tip spans."""
    return np.asarray(np.arcsin(np.minimum(width / length, 1.0)))


def perimeter(shape: Values, length: Values, width: Values, radius: Values) -> Array:
    """Length of the cut line, mm.

    >>> float(perimeter(Shape.RECTANGLE, 30, 25, 0))
    110.0
    """
    r, angle = corner_radius(shape, width, radius), _flat_angle(length, width)
    flatted = 2 * length * (angle + np.cos(angle))
    return np.where(shape == Shape.FLATTED, flatted, 2 * (length + width) - (8 - 2 * np.pi) * r)


def area(shape: Values, length: Values, width: Values, radius: Values) -> Array:
    """True section, mm².

    >>> round(float(area(Shape.ROUND, 2, 2, 0)), 4)
    3.1416
    """
    r, angle = corner_radius(shape, width, radius), _flat_angle(length, width)
    flatted = length**2 / 2 * (angle + np.sin(2 * angle) / 2)
    return np.where(shape == Shape.FLATTED, flatted, length * width - (4 - np.pi) * r**2)


def least_second_moment(shape: Values, length: Values, width: Values, radius: Values) -> Array:
    """Second moment about the long axis, mm⁴.

    >>> round(float(least_second_moment(Shape.ROUND, 8, 8, 0)))
    201
    """
    r, angle = corner_radius(shape, width, radius), _flat_angle(length, width)
    flatted = length**4 / 32 * (angle - np.sin(4 * angle) / 4)
    # A full-width middle, two shorter side strips, and four quarter circles centred `arm` off the axis.
    arm = width / 2 - r
    middle = (length - 2 * r) * width**3 / 12
    strips = 2 * r * (2 * arm) ** 3 / 12
    corners = np.pi * r**4 / 4 + 8 * arm * r**3 / 3 + np.pi * r**2 * arm**2
    return np.where(shape == Shape.FLATTED, flatted, middle + strips + corners)


def circumscribed_diameter(shape: Values, length: Values, width: Values, radius: Values) -> Array:
    """The smallest circle round the tip, which the shank must contain."""
    r = corner_radius(shape, width, radius)
    return np.where(shape == Shape.FLATTED, length, np.hypot(length - 2 * r, width - 2 * r) + 2 * r)


def _reach(shape: Array, length: Array, width: Array, radius: Array) -> Array:
    """How far each outline reaches from its centre in each degree of a quarter turn: its support function."""
    angle = np.radians(np.arange(91))[:, None]
    cos, sin, r = np.cos(angle), np.sin(angle), np.minimum(corner_radius(shape, width, radius), width / 2)
    flatted = length / 2 * np.cos(np.maximum(angle - _flat_angle(length, width), 0))
    return np.where(shape == Shape.FLATTED, flatted, (length / 2 - r) * cos + (width / 2 - r) * sin + r)


def gaps_round(tip: Array, opening: Array) -> tuple[Array, Array]:
    """The least and the most gap between a tip and a die opening; negative where the tip would hit the die.

    Each has the rows shape, length, width and radius. All five shapes are convex, so their reaches decide it.

    >>> gaps_round(np.c_[[Shape.ROUNDED, 8, 5, 0.3]], np.c_[[Shape.ROUNDED, 8.18, 5.18, 2]])[0].round(2)
    array([-0.58])
    """
    gaps = _reach(*opening) - _reach(*tip)
    return gaps.min(axis=0), gaps.max(axis=0)


def circle_area(diameter: Values) -> Array:
    return np.asarray(np.pi / 4 * diameter**2)


def circle_second_moment(diameter: Values) -> Array:
    return np.asarray(np.pi / 64 * np.square(np.square(diameter)))
