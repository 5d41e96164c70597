"""The forces on a whole die, in N."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from advisor.checks.check import within
from advisor.model.arrays import Array, Mask
from advisor.model.part import Point
from advisor.shop.rules import Rules


def centre_of_pressure(force: Array, centroid: Array) -> Point:
    """x̄ = ΣPx / ΣP, and so ȳ, where each cut's force acts at the centroid of its line.

    >>> centre_of_pressure(np.array([100.0, 300.0]), np.array([[0.0, 0.0], [40.0, 8.0]]))
    (30.0, 6.0)
    """
    x, y = force @ centroid / force.sum()
    return float(x), float(y)


def second_level(force: Array) -> Mask:
    """The cuts to make later, so that two levels share the force most evenly.

    The larger cuts go first: the metal that they push aside would bend a small punch that was already in.

    >>> second_level(np.array([2.0, 5.0, 2.0])).tolist()
    [True, False, True]
    """
    order = np.argsort(-force, kind="stable")
    early = np.cumsum(force[order])
    later = np.zeros(len(force), bool)
    later[order[np.argmin(np.maximum(early, early[-1] - early)) + 1 :]] = True
    return later


@dataclass(frozen=True)
class Loads:
    holes: Array
    # One for each outline, or none where the die does not blank.
    outlines: Array
    centre: Point
    press: float | None
    rules: Rules

    @property
    def cuts(self) -> Array:
        return np.concatenate([self.holes, self.outlines])

    @property
    def cutting(self) -> float:
        return float(self.cuts.sum())

    @property
    def stripping(self) -> float:
        return self.rules["stripping_share"] * self.cutting

    @property
    def on_press(self) -> float:
        """A spring stripper is compressed during the cut, so the press carries both."""
        return self.cutting + self.stripping

    @property
    def press_needed(self) -> float:
        return self.on_press * (1 + self.rules["press_margin"])

    @property
    def press_verdict(self) -> Literal["pass", "marginal", "fail"] | None:
        if self.press is None:
            return None
        if within(self.press_needed, self.press):
            return "pass"
        return "marginal" if within(self.on_press, self.press) else "fail"

    @property
    def later(self) -> Mask:
        return second_level(self.cuts)

    @property
    def staggered(self) -> float:
        """The peak cutting force with the punches on two levels."""
        return float(np.bincount(self.later, self.cuts).max())
