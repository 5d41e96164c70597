"""Punches: one array a field, in mm, N and MPa."""

from dataclasses import dataclass

import numpy as np

from advisor.model.arrays import Array, Columns, Index, Mask, Objects, Worded
from advisor.model.tip import TipSection, tip_section

MADE_TO_ORDER = -1  # in `row`: no catalog row stands behind the punch


class Style(Worded):
    SHOULDER = 0
    EJECTOR = 1
    HEAVY = 2
    TAPERED = 3
    STRAIGHT = 4
    BALL_LOCK = 5


def has_ejector(style: Index, pin_hole: Array) -> Mask:
    """A ball-lock punch may have one too."""
    return np.asarray((style == Style.EJECTOR) | ((style == Style.BALL_LOCK) & (pin_hole > 0)))


def headless(style: Index | int) -> Mask:
    return np.asarray((style == Style.STRAIGHT) | (style == Style.BALL_LOCK))


@dataclass(frozen=True)
class Punches(Columns):
    """A straight punch has `shank` equal to `tip`, and its whole free length counts as tip."""

    part_number: Objects  # None where there is none to order
    spec: Objects  # the PunchSpec that the part number spells
    row: Index
    style: Index
    steel: Index
    shape: Index
    tip: Array
    tip_width: Array
    radius: Array
    contour: Objects  # as in `Jobs`
    tip_length: Array
    shank: Array
    length: Array
    head: Array
    head_thickness: Array
    pin_hole: Array
    screw: Array  # an ejector's screw, or the dowel hole in a head
    alterations: Index  # how many of PC, BC and LC
    price: Array  # NaN where the catalog has none
    cost_index: Array

    @property
    def present(self) -> Mask:
        return ~np.isnan(self.tip)

    @property
    def outline(self) -> tuple[Index, Array, Array, Array]:
        return self.shape, self.tip, self.tip_width, self.radius

    @property
    def section(self) -> TipSection:
        return tip_section(*self.outline, self.contour)
