"""The forces on a whole die, in N."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from advisor.checks.check import within
from advisor.die.job import DieOptions
from advisor.language.errors import InputError
from advisor.model.arrays import HAIR, Array, Mask
from advisor.model.jobs import Jobs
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
class Springs:
    """Of the stripper. Their preload alone must strip the sheet (MISUMI). Lengths are in mm.

    >>> six = Springs(6, stripping=900, travel=3, deflection=8)
    >>> six.preload_each, six.rate, six.bottom_force
    (150.0, 30.0, 1440.0)
    """

    count: int
    stripping: float
    travel: float
    deflection: float  # the most that a spring allows

    @property
    def preload_length(self) -> float:
        return self.deflection - self.travel

    @property
    def preload_each(self) -> float:
        return self.stripping / self.count

    @property
    def rate(self) -> float:
        return self.preload_each / self.preload_length

    @property
    def bottom_force(self) -> float:
        return self.count * self.rate * self.deflection


def least_travel(jobs: Jobs, ground: Mask, rules: Rules) -> float:
    """Of the stripper: from when the longest punch meets the sheet to when the shortest is in the die."""
    thickness = float(jobs.thickness[0])
    return thickness + float(jobs.die_entry[0]) + ground.any() * rules["stagger_thicknesses"] * thickness


def springs_for(options: DieOptions, stripping: float, needed: float, rules: Rules) -> Springs | None:
    if options.springs is None:
        return None
    travel = options.spring_travel or needed + rules["stripper_lead_mm"]
    deflection = options.spring_deflection or float(np.ceil(travel / rules["spring_travel_share"] - HAIR))
    if deflection < travel + HAIR:
        raise InputError("die.no_preload", travel=travel, deflection=deflection).at(None, "spring_deflection")
    return Springs(options.springs, stripping, travel, deflection)


@dataclass(frozen=True)
class Loads:
    holes: Array
    # One for each outline, or none where the die does not blank.
    outlines: Array
    centre: Point
    press: float | None
    thickness: float
    # The holes whose punches are ground shorter because they stand beside large ones.
    ground: Mask
    rules: Rules
    springs: Springs | None = None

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
    def energy(self) -> float:
        """In J, for one stroke."""
        return self.cutting * self.thickness / 1000 * self.rules["energy_share"]

    @property
    def on_press(self) -> float:
        """A spring stripper is compressed during the cut, so the press carries both."""
        return self.cutting + (self.springs.bottom_force if self.springs else self.stripping)

    @property
    def needs_gas_springs(self) -> bool:
        each = self.springs.bottom_force / self.springs.count if self.springs else 0.0
        return not within(each, self.rules["coil_spring_n"])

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
        return second_level(self.cuts) | np.pad(self.ground, (0, len(self.outlines)))

    @property
    def staggered(self) -> float:
        """The peak cutting force with the punches on two levels."""
        return float(np.bincount(self.later, self.cuts).max())
