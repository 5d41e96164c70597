"""Punches and their ratings: one array a field, in mm, N and MPa."""

from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from advisor.model.arrays import Array, Columns, Index, Mask, Objects

MADE_TO_ORDER = -1  # in `row`: no catalog row stands behind the punch


class Style(IntEnum):
    SHOULDER = 0
    EJECTOR = 1
    HEAVY = 2
    TAPERED = 3
    STRAIGHT = 4

    @property
    def word(self) -> str:
        return self.name.lower()


class Verdict(IntEnum):
    PASS = 0
    FAIL = 1
    UNRATED = 2
    NOT_APPLICABLE = 3

    @property
    def word(self) -> str:
        return self.name.lower()


CHECKS = ("tip", "shoulder", "buckling")


@dataclass(frozen=True)
class Punches(Columns):
    """A straight punch has `shank` equal to `tip`, and its whole free length counts as tip."""

    part_number: Objects  # None where there is none to order
    row: Index
    style: Index
    steel: Index
    shape: Index
    tip: Array
    tip_width: Array
    radius: Array
    tip_length: Array
    shank: Array
    length: Array
    head: Array
    head_thickness: Array
    pin_hole: Array
    screw: Array
    alterations: Index  # how many of PC, BC and LC
    price: Array  # NaN where the catalog has none
    cost_index: Array

    @property
    def present(self) -> Mask:
        return ~np.isnan(self.tip)

    @property
    def outline(self) -> tuple[Index, Array, Array, Array]:
        return self.shape, self.tip, self.tip_width, self.radius


@dataclass(frozen=True)
class Ratings(Columns):
    """The three checks. What cannot be rated is NaN; lives are not yet held to the range that is shown."""

    force: Array
    fatigue_limit: Array
    tip_stress: Array
    tip_life: Array
    tip_verdict: Index
    shoulder_stress: Array
    shoulder_limit: Array
    shoulder_life: Array
    shoulder_verdict: Index
    end_factor: Array
    tip_load: Array
    whole_load: Array
    allowed_load: Array
    buckling_verdict: Index

    @property
    def used(self) -> Array:
        """The share of each limit in use, one row for each of CHECKS."""
        return np.array(
            [
                self.tip_stress / self.fatigue_limit,
                self.shoulder_stress / self.shoulder_limit,
                self.force / self.allowed_load,
            ]
        )

    @property
    def verdicts(self) -> Index:
        return np.array([self.tip_verdict, self.shoulder_verdict, self.buckling_verdict])

    @property
    def most_used(self) -> Array:
        return np.asarray(np.fmax.reduce(self.used))

    @property
    def life(self) -> Array:
        return np.fmin(self.tip_life, self.shoulder_life)

    @property
    def fails(self) -> Mask:
        return np.asarray((self.verdicts == Verdict.FAIL).any(axis=0))

    @property
    def unrated(self) -> Mask:
        return np.asarray((self.verdicts == Verdict.UNRATED).any(axis=0))

    @property
    def weakest(self) -> Index:
        """Which of CHECKS goes first. Tip and shoulder share a curve, so the higher stress decides."""
        return np.where(self.buckling_verdict == Verdict.FAIL, 2, self.shoulder_stress > self.tip_stress)
