"""Root finding on arrays."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from advisor.model.arrays import Array, Index, Values, chunks

_TOLERANCE = 1e-11  # as a share of the root
_MOST_STEPS = 200
_AT_ONCE = 10_000  # keeps the arrays in the processor's cache


def bracketed_root(margin: Callable[..., Array], low: Values, high: Values, *args: NDArray[Any]) -> Array:
    """Where `margin(x, *args)` changes sign between `low` and `high`; NaN where it does not.

    The end of the last bracket with a positive margin is returned, so a limit is never on the failing side,
    even where the margin jumps.
    """
    columns = np.broadcast_arrays(*map(np.atleast_1d, (low, high, *args)))
    pieces = chunks(np.arange(len(columns[0])), _AT_ONCE)
    return np.concatenate([_roots(margin, *(column[rows] for column in columns)) for rows in pieces])


def _roots(margin: Callable[..., Array], a: Array, b: Array, *args: NDArray[Any]) -> Array:
    """Chandrupatla's method (1997), as in SciPy's `find_root`, which takes longer to import than a whole
    answer. `a` is the newest point, `b` the bracket's other end, and `c` the point dropped last.
    """
    roots = np.full(len(a), np.nan)
    rows: Index = np.arange(len(a))
    fa, fb = margin(a, *args), margin(b, *args)
    c, fc = np.full((2, len(a)), np.nan)
    for _ in range(_MOST_STEPS):
        width, tolerance = np.abs(b - a), np.abs(np.where(np.abs(fa) < np.abs(fb), a, b)) * _TOLERANCE
        bracketed = (np.sign(fa) * np.sign(fb) <= 0) & np.isfinite(width)
        found = bracketed & ((fa == 0) | (fb == 0) | (width < tolerance))
        roots[rows[found]] = np.where((fa >= 0) & (fb != 0), a, b)[found]
        if not (left := np.flatnonzero(bracketed & ~found)).size:
            break
        least = 0.5 * tolerance[left] / width[left]
        if left.size < rows.size:
            rows = rows[left]
            a, b, c, fa, fb, fc = (each[left] for each in (a, b, c, fa, fb, fc))
            args = tuple(each[left] for each in args)
        x = a + np.clip(_step(a, b, c, fa, fb, fc), least, 1 - least) * (b - a)
        fx = margin(x, *args)
        same_side = np.sign(fx) == np.sign(fa)
        c, fc = np.where(same_side, a, b), np.where(same_side, fa, fb)
        b, fb = np.where(same_side, b, a), np.where(same_side, fb, fa)
        a, fa = x, fx
    return roots


def _step(a: Array, b: Array, c: Array, fa: Array, fb: Array, fc: Array) -> Array:
    """The share of the way from `a` to `b`: by inverse quadratic interpolation where that is safe, else ½."""
    with np.errstate(all="ignore"):
        xi, phi = (a - b) / (c - b), (fa - fb) / (fc - fb)
        quadratic = fa / (fa - fb) * fc / (fc - fb) - (c - a) / (b - a) * fa / (fc - fa) * fb / (fb - fc)
        return np.where((1 - np.sqrt(1 - xi) < phi) & (phi < np.sqrt(xi)), quadratic, 0.5)
