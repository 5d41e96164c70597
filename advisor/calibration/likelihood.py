"""Right-censored maximum likelihood for  ln(life) = level − slope · ln(stress) + scatter · ε,  ε ~ N(0, 1).

A breakage adds the density at its shots, and a survivor the chance of outliving them. The parameters are
divided by the scatter, which makes each standard score z linear in them and the log-likelihood concave:
a point of zero gradient is then the one maximum.
"""

from collections.abc import Callable
from functools import cache

import numpy as np
from scipy.optimize import brentq, minimize
from scipy.special import log_ndtr, ndtri, stdtrit

from advisor.model.arrays import Array, Mask, Values
from advisor.shop.rules import threshold

Interval = tuple[float, float]
_LOG_ROOT_TWO_PI = 0.5 * np.log(2 * np.pi)
_WIDEST_SCATTER = 1e3
_LEVEL_GRADIENT = 1e-3  # for each breakage; the solver aims far lower
_DOUBLINGS = 10


class NotConverged(ArithmeticError):
    """The solver stopped short of a maximum."""


def _maximise(
    design: Array, offset: Values, broke: Mask, start: Array, scatter: Interval
) -> tuple[float, Array]:
    """(log-likelihood, p) for z = design · p + offset, where p[0] is 1 / scatter."""
    count, lasted = np.count_nonzero(broke), ~broke

    def loss(p: Array) -> tuple[float, Array]:
        z = design @ p + offset
        log_density, log_survival = -0.5 * z**2 - _LOG_ROOT_TWO_PI, log_ndtr(-z[lasted])
        pull = z.copy()
        pull[lasted] = np.exp(np.minimum(log_density[lasted] - log_survival, 100))
        gradient = pull @ design / count
        gradient[0] -= 1 / p[0]
        return -(log_density[broke].sum() + log_survival.sum()) / count - np.log(p[0]), gradient

    least, most = 1 / scatter[1], 1 / scatter[0]
    bounds = [(least, most), *[(-np.inf, np.inf)] * (len(start) - 1)]
    found = minimize(loss, start, jac=True, method="L-BFGS-B", bounds=bounds, tol=1e-12)
    value, gradient = loss(found.x)
    # At a bound, only a gradient that points back inside means that there is more to gain.
    gradient[0] = found.x[0] - np.clip(found.x[0] - gradient[0], least, most)
    if not np.abs(gradient).max() <= _LEVEL_GRADIENT * max(1.0, abs(value)):
        raise NotConverged
    return -value * count, found.x


@cache
def _allowed_drop(breakages: int, coefficients: int) -> float:
    """How far the log-likelihood falls at an interval's end.

    χ²/2 is too little for few breakages. This value makes a coefficient's interval Student's, and so exact,
    when nothing is censored; it tends to χ²/2.
    """
    freedom = breakages - coefficients
    t = stdtrit(freedom, (1 + threshold("confidence")) / 2)
    return float(breakages / 2 * np.log1p(t**2 / freedom))


class LifeFit:
    """The fitted line, and profile-likelihood intervals. A `slope` that is given is kept.

    Stresses are in MPa. `scatter` is the standard deviation of ln(life).
    """

    def __init__(self, stress: Array, shots: Array, broke: Mask, slope: float | None = None) -> None:
        self.own_slope, self._broke = slope is None, broke
        self._centre = float(np.log(stress[broke]).mean()), float(np.log(shots[broke]).mean())
        self._x, self._y = np.log(stress) - self._centre[0], np.log(shots) - self._centre[1]
        self._scatters = (threshold("least_scatter"), _WIDEST_SCATTER)
        ones = np.ones(len(stress))
        columns = [self._y, -ones, self._x] if slope is None else [self._y + slope * self._x, -ones]
        self._design = np.column_stack(columns)
        self._best, self._p = _maximise(self._design, 0.0, broke, np.eye(len(columns))[0], self._scatters)
        self.scatter = float(1 / self._p[0])
        self.slope = float(self._p[2] * self.scatter) if slope is None else slope

    @property
    def scatter_is_floor(self) -> bool:
        return self.scatter <= self._scatters[0] * (1 + 1e-6)

    @property
    def scores(self) -> Array:
        """Standard deviations by which each section outlived its median life."""
        return np.asarray(self._design @ self._p)

    @property
    def expected_breakages(self) -> Array:
        """Each section's cumulative hazard."""
        return np.asarray(-log_ndtr(-self.scores))

    def _log_life(self, stress: Values, reliability: float) -> Array:
        level = (self._p[1] - ndtri(reliability)) * self.scatter
        return np.asarray(level - self.slope * (np.log(stress) - self._centre[0]))

    def _shots(self, log_life: Values) -> Array:
        return np.asarray(np.exp(np.clip(log_life + self._centre[1], -100, 100)))

    def life(self, stress: Values, reliability: float) -> Array:
        """The shots that this share of sections outlives."""
        return self._shots(self._log_life(stress, reliability))

    def life_interval(self, stress: float, reliability: float) -> Interval:
        x, score = self._x - (np.log(stress) - self._centre[0]), -float(ndtri(reliability))

        def profile(log_life: float) -> float:
            y = self._y - log_life
            design = np.column_stack([y, x] if self.own_slope else [y + self.slope * x])
            return _maximise(design, score, self._broke, np.delete(self._p, 1), self._scatters)[0]

        low, high = self._ends(profile, float(self._log_life(stress, reliability)), self.scatter / 2)
        return float(self._shots(low)), float(self._shots(high))

    def slope_interval(self) -> Interval:
        """For a fitted slope only."""

        def profile(slope: float) -> float:
            design = np.column_stack([self._y + slope * self._x, self._design[:, 1]])
            return _maximise(design, 0.0, self._broke, self._p[:2], self._scatters)[0]

        return self._ends(profile, self.slope, 1.0)

    def scatter_interval(self) -> Interval:
        def profile(log_scatter: float) -> float:
            held = float(np.clip(np.exp(log_scatter), *self._scatters))
            return _maximise(self._design, 0.0, self._broke, self._p * self.scatter / held, (held, held))[0]

        ends = np.clip(np.exp(self._ends(profile, np.log(self.scatter), 0.1)), *self._scatters)
        return float(ends[0]), float(ends[1])

    def _ends(self, profile: Callable[[float], float], estimate: float, step: float) -> Interval:
        """Where the profile has dropped far enough; an end that is never met is infinite."""
        floor = self._best - _allowed_drop(int(self._broke.sum()), len(self._p) - 1)

        @cache
        def above(value: float) -> float:
            return profile(value) - floor

        def end(direction: int) -> float:
            inner = estimate
            for outer in (estimate + direction * step * 2.0 ** np.arange(_DOUBLINGS)).tolist():
                if above(outer) < 0:
                    return float(brentq(above, inner, outer, xtol=1e-4))
                inner = outer
            return direction * np.inf

        return end(-1), end(1)
