"""Piercing force and the stresses it causes. Handbook sections 1, 2 and 5."""

import numpy as np

from advisor.model.arrays import Array, Values
from advisor.model.shapes import circle_area


def piercing_force(perimeter: Values, thickness: Values, shear: Values) -> Array:
    """P = ℓtτ in N, from mm and MPa.

    >>> float(piercing_force(110, 1.5, 450))
    74250.0
    """
    return np.asarray(perimeter * thickness * shear)


def tip_stress(force: Values, tip_area: Values, pin_hole: Values) -> Array:
    """σ = P / A in MPa, with A the tip's section less the ejector pin hole.

    >>> round(float(tip_stress(6620, 6.158, 0)))
    1075
    """
    return np.asarray(force / (tip_area - circle_area(pin_hole)))


def shoulder_stress(force: Values, shank: Values, screw: Values, concentration: Values) -> Array:
    """Peak stress under the head in MPa: σw = 4Pα / π(D² − M²).

    >>> round(float(shoulder_stress(6620, 6, 0, 3)))
    702
    """
    return np.asarray(4 * force * concentration / (np.pi * (shank**2 - screw**2)))


def head_pressure(force: Values, head: Values, screw: Values) -> Array:
    """Mean pressure of the punch's back face on its backing plate, MPa.

    >>> round(float(head_pressure(6620, 9, 0)))
    104
    """
    return np.asarray(force / (circle_area(head) - circle_area(screw)))


def die_opening(tip: Values, clearance_per_side: Values) -> Array:
    """In piercing the punch sizes the hole, and the die takes the clearance.

    >>> float(die_opening(24, 0.2))
    24.4
    """
    return np.asarray(tip + 2 * clearance_per_side)
