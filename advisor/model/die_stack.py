"""The plates that a punch passes through, and the lengths that they ask of it. All in mm."""

from dataclasses import dataclass

import numpy as np

from advisor.model.arrays import Array, Columns, Mask, Values


@dataclass(frozen=True)
class DieStack(Columns):
    plate: Array
    by_stripper: Mask  # the stripper locates the punch, so the plate does not hold it straight
    sheet: Array
    # How much longer than the sheet the tip must be: for the stripper, the die entry and regrinding.
    tip_allowance: Array

    @property
    def held_length(self) -> Array:
        """The part of the punch that cannot bend."""
        return np.where(self.by_stripper, 0.0, self.plate)

    @property
    def least_tip_length(self) -> Array:
        return self.sheet + self.tip_allowance

    def least_length(self, tip_length: Values) -> Array:
        """The tip must not start inside the plate."""
        return np.asarray(self.held_length + tip_length)

    def free_length(self, length: Values) -> Array:
        """The part of the punch that can bend."""
        return np.asarray(length - self.held_length)
