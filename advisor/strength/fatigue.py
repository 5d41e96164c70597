"""Fatigue curves: straight lines between points on log-log axes, with the end segments extended."""

import numpy as np

from advisor.model.arrays import Array, Values


def _along(x: Values, points_x: Array, points_y: Array) -> Array:
    log_x, xs, ys = np.log(x), np.log(points_x), np.log(points_y)
    segment = np.clip(np.searchsorted(xs, log_x) - 1, 0, len(xs) - 2)
    slope = np.diff(ys) / np.diff(xs)
    # A nearly flat curve would overflow; any life that long is shown as "over" anyway.
    return np.asarray(np.exp(np.minimum(ys[segment] + slope[segment] * (log_x - xs[segment]), 100)))


def fatigue_strength(shots: Values, curve_shots: Array, curve_stress: Array) -> Array:
    """The stress that breaks the steel at `shots`. The curve's shots rise and its stresses fall.

    >>> round(float(fatigue_strength(1e4, np.array([1e3, 1e5]), np.array([400.0, 100.0]))))
    200
    """
    return _along(shots, curve_shots, curve_stress)


def breakage_life(stress: Values, curve_shots: Array, curve_stress: Array) -> Array:
    """The shots at which `stress` breaks the steel: the inverse of `fatigue_strength`.

    >>> round(float(breakage_life(200, np.array([1e3, 1e5]), np.array([400.0, 100.0]))))
    10000
    """
    return _along(stress, curve_stress[::-1], curve_shots[::-1])
