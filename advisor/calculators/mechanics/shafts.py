"""Elastic torsion of a round shaft, solid or hollow: T/J = τ/r = Gθ/L.

In mm, N·mm, MPa, W, rpm and radians.
"""

import numpy as np

from advisor.model.arrays import Array, Values

_NMM_IN_A_JOULE = 1000
# Each pass leaves at most a quarter of the error.
_PASSES = 40


def polar_moment(diameter: Values, bore: Values) -> Array:
    """J = π(D⁴ − d⁴)/32 in mm⁴.

    >>> round(float(polar_moment(20, 0)))
    15708
    """
    return np.asarray(np.pi * (diameter**4 - bore**4) / 32)


def shear_stress(torque: Values, diameter: Values, polar: Values) -> Array:
    """At the surface: τ = T·r/J.

    >>> round(float(shear_stress(78540, 20, 15708)))
    50
    """
    return np.asarray(torque * (diameter / 2) / polar)


def twist_angle(torque: Values, length: Values, modulus: Values, polar: Values) -> Array:
    """θ = TL/GJ.

    >>> float(twist_angle(1e6, 1000, 80e3, 1e6))
    0.0125
    """
    return np.asarray(torque * length / (modulus * polar))


def power(torque: Values, rpm: Values) -> Array:
    """P = 2πNT/60.

    >>> round(float(power(78540, 1000)))
    8225
    """
    return np.asarray(2 * np.pi * rpm * torque / _NMM_IN_A_JOULE / 60)


def diameter_for_shear(torque: Values, shear: Values, bore: Values = 0.0, ratio: Values = 0.0) -> Array:
    """The D that solves D⁴ − d⁴ = 16TD/πτ, where d is a fixed `bore` or else `ratio` × D.

    >>> round(float(diameter_for_shear(78540, 50)), 3)
    20.0
    """
    cube = 16 * torque / (np.pi * shear * (1 - ratio**4))
    diameter = cube ** (1 / 3)
    for _ in range(_PASSES):
        diameter = (bore**4 + cube * diameter) ** (1 / 4)
    return np.asarray(diameter)


def diameter_for_polar(polar: Values, bore: Values = 0.0, ratio: Values = 0.0) -> Array:
    """The D that gives this J, where d is a fixed `bore` or else `ratio` × D.

    >>> round(float(diameter_for_polar(15708)), 3)
    20.0
    """
    return np.asarray((32 * polar / (np.pi * (1 - ratio**4)) + bore**4) ** (1 / 4))
