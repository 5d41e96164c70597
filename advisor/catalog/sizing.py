"""The steps that a maker's sizes go in, and how far it alters a standard punch."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from advisor.model.arrays import HAIR, Array, Values
from advisor.model.shapes import Shape


@dataclass(frozen=True)
class Sizing:
    """The defaults are those of a maker who alters nothing."""

    tip_step_mm: float
    length_step_mm: float
    shaped_land_mm: float
    under_range_share: float = 1.0
    least_shaped_mm: float = 0.0
    least_cut_tip_mm: float = 0.0
    round_body_mm: float = 0.0
    shaped_body_mm: float = 0.0
    # For "round" and "shaped": rows of (least side, longest chosen tip length from that side on).
    longest_tips: Mapping[str, Array] = field(default_factory=dict)

    def least_under_range(self, shape: Values, least_standard: Values) -> Array:
        """The smallest under-range tip (PC or WC) of a series."""
        floor = np.where(shape == Shape.ROUND, 0.0, self.least_shaped_mm)
        return np.minimum(least_standard, np.maximum(least_standard * self.under_range_share, floor))

    def longest_cut_tip(self, shape: Values, width: Values) -> Array:
        """The longest chosen tip length (BC) for a tip of this least side; 0 where there is none."""

        def longest(kind: str) -> Array:
            sides, lengths = self.longest_tips.get(kind, np.zeros((0, 2))).T
            return np.asarray(np.append(0.0, lengths)[np.searchsorted(sides, width + HAIR)])

        return np.where(shape == Shape.ROUND, longest("round"), longest("shaped"))

    def least_body(self, shape: Values) -> Array:
        """How much longer than its tip a punch must be, once either length is altered."""
        return np.where(shape == Shape.ROUND, self.round_body_mm, self.shaped_body_mm)

    def land(self, shape: Values) -> Array:
        """How far a tip's corners must stay inside the shank."""
        return np.where(shape == Shape.ROUND, 0.0, self.shaped_land_mm)
