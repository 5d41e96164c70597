"""Buckling of the tip alone (handbook section 4) and of the whole punch as a stepped column (ours)."""

from typing import NamedTuple

import numpy as np
from scipy.optimize.elementwise import find_root

from advisor.model.arrays import Array, Mask, Values


class SteppedColumn(NamedTuple):
    """Clamped at the plate; the tip may sway but not rotate. E in MPa, I in mm⁴, lengths in mm."""

    modulus: Array
    shank_moment: Array
    shank_length: Array
    tip_moment: Array
    tip_length: Array


def euler_load(modulus: Values, second_moment: Values, length: Values) -> Array:
    """P = π²EI / ℓ² in N, before the end factor n.

    >>> round(float(euler_load(22000, 0.785, 20)))
    426
    """
    return np.asarray(np.pi**2 * modulus * second_moment / length**2)


def load_factor(safety: Values, on_length: Values) -> Array:
    """A factor on the length is its square on the load."""
    return np.where(on_length, safety**2, safety)


def stability(load: Values, *column: Array) -> Array:
    """Positive below the column's first buckling load P₁, zero at it and negative above.

    This is √I₁·cot(k₁l₁) + √I₂·cot(k₂l₂) with kᵢ = √(P / EIᵢ), multiplied by both sines so that it has no
    poles and holds for l₁ = 0. P₁ lies below either section's own Euler load, where kᵢlᵢ = π.
    """
    modulus, shank_moment, shank_length, tip_moment, tip_length = column
    root_1, root_2, root_strain = np.sqrt(shank_moment), np.sqrt(tip_moment), np.sqrt(load / modulus)
    kl_1, kl_2 = root_strain * shank_length / root_1, root_strain * tip_length / root_2
    value = (root_1 * np.cos(kl_1) * np.sin(kl_2) + root_2 * np.sin(kl_1) * np.cos(kl_2)) / (root_1 + root_2)
    widest = np.maximum(kl_1, kl_2)
    return np.asarray(np.where(widest < np.pi, value, np.pi - widest - np.abs(value)))


def carries(load: Values, column: SteppedColumn) -> Mask:
    """Whether P₁ is at least `load`, without finding P₁."""
    load, *sizes = np.broadcast_arrays(load, *column)
    stands = np.asarray(load < 0.99 * _uniform_load(column, np.minimum))  # which settles most, and quickly
    close = np.flatnonzero(~stands)
    stands[close] = stability(*(each[close] for each in (load, *sizes))) >= 0
    return stands


def _uniform_load(column: SteppedColumn, choose: np.ufunc) -> Array:
    """Of a plain bar with one of the two sections. P₁ lies between the weaker's and the stiffer's."""
    length = column.shank_length + column.tip_length
    return euler_load(column.modulus, choose(column.shank_moment, column.tip_moment), length)


def stepped_column_load(column: SteppedColumn) -> Array:
    """P₁ in N, before the end factor n.

    >>> uniform = SteppedColumn(*np.array([[21000], [201.06], [250], [201.06], [12]]))
    >>> round(float(stepped_column_load(uniform)[0]), 1)
    607.1
    """
    weaker, stiffer = _uniform_load(column, np.minimum), _uniform_load(column, np.maximum)
    tip_alone = euler_load(column.modulus, column.tip_moment, column.tip_length)
    bracket = 0.99 * weaker, 1.01 * np.minimum(stiffer, tip_alone)
    return np.asarray(find_root(stability, bracket, args=column, tolerances={"xrtol": 1e-11}).x)
