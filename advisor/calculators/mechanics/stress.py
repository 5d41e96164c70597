"""Plane stress and Mohr's circle. In mm, N and MPa; tension is positive."""

from typing import NamedTuple

import numpy as np

from advisor.model.arrays import Array, Values
from advisor.model.shapes import circle_area


class Circle(NamedTuple):
    centre: Array
    radius: Array
    # Degrees from x towards y to the direction of σ1: over −90, up to 90.
    angle: Array

    @property
    def s1(self) -> Array:
        return self.centre + self.radius

    @property
    def s2(self) -> Array:
        return self.centre - self.radius


def mohr_circle(sx: Values, sy: Values, txy: Values) -> Circle:
    """Centre (σx + σy)/2, radius √(((σx − σy)/2)² + τ²), and tan 2θ = 2τ/(σx − σy).

    >>> [round(float(value), 1) for value in mohr_circle(50, -10, 40)]
    [20.0, 50.0, 26.6]
    """
    # Adding zero clears the sign of −0.0, which would turn 90° into −90°.
    angle = np.degrees(np.arctan2(2 * txy + 0.0, sx - sy + 0.0)) / 2
    return Circle(np.asarray((sx + sy) / 2), np.asarray(np.hypot((sx - sy) / 2, txy)), np.asarray(angle))


def von_mises(s1: Values, s2: Values) -> Array:
    """√(σ1² − σ1σ2 + σ2²).

    >>> float(von_mises(80, 30))
    70.0
    """
    return np.asarray(np.sqrt(s1**2 - s1 * s2 + s2**2))


def absolute_shear(s1: Values, s2: Values) -> Array:
    """The greatest shear on any plane, counting the third principal stress, which is zero.

    >>> float(absolute_shear(80, 30))
    40.0
    """
    return np.asarray((np.maximum(s1, 0) - np.minimum(s2, 0)) / 2)


def axial_stress(force: Values, diameter: Values) -> Array:
    """F/A in a solid round bar.

    >>> round(float(axial_stress(-1000, 50)), 3)
    -0.509
    """
    return np.asarray(force / circle_area(diameter))


def bending_stress(moment: Values, diameter: Values) -> Array:
    """32M/πd³ at the surface of a solid round bar.

    >>> round(float(bending_stress(600e3, 50)), 2)
    48.89
    """
    return np.asarray(32 * moment / (np.pi * diameter**3))
