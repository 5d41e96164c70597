"""The plates that a punch passes through, and the lengths that they ask of it with the die closed, in mm."""

from dataclasses import dataclass

import numpy as np

from advisor.model.arrays import Array, Columns, Mask, Values


@dataclass(frozen=True)
class DieStack(Columns):
    plate: Array
    by_stripper: Mask  # the stripper locates the punch, so the plate does not hold it straight
    gap: Array  # the least, between punch plate and stripper
    stripper: Array  # NaN where it is not known
    land: Array  # the part of the stripper that only the tip passes through
    reach: Array  # from the stripper to the die: the strip tunnel, or else the sheet
    entry: Array
    regrind: Array

    @property
    def held_length(self) -> Array:
        """The part of the punch that cannot bend."""
        return np.where(self.by_stripper, 0.0, self.plate)

    @property
    def least_tip_length(self) -> Array:
        return np.round(self.land + self.reach + self.entry + self.regrind, 6)

    @property
    def least_overall_length(self) -> Array:
        """NaN with no stripper. A reground punch is shimmed, so regrinding adds nothing here."""
        return np.round(self.plate + self.gap + self.stripper + self.reach + self.entry, 6)

    def gap_on(self, length: Values) -> Array:
        """The gap between punch plate and stripper that a punch of this length leaves."""
        return np.asarray(np.round(self.gap + length - self.least_overall_length, 6))

    def left_by(self, tip_length: Values) -> tuple[Array, Array]:
        """The land and the regrinding stock that a tip of this length leaves. Regrinding gives way first."""
        spare = np.maximum(tip_length - self.reach - self.entry, 0.0)
        land = np.minimum(self.land, spare)
        return land, spare - land

    def least_length(self, tip_length: Values) -> Array:
        """The tip must not start inside the plate."""
        return np.asarray(self.held_length + tip_length)

    def free_length(self, length: Values) -> Array:
        """The part of the punch that can bend."""
        return np.asarray(length - self.held_length)
