"""Piercing jobs once they are understood: one array a field, in mm, N and MPa."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import IntEnum
from typing import Any

import numpy as np

from advisor.model.arrays import Array, Columns, Index, Mask, Objects, objects
from advisor.model.distinct import distinct_rows
from advisor.model.fields import JOB_FIELDS
from advisor.model.tip import TipSection, tip_section

ANY = -1  # in `steel` and `style`: the job does not narrow the search


class Basis(IntEnum):
    """Where a job's shear strength came from."""

    SHEAR = 0
    TENSILE = 1
    TABLE = 2


@dataclass(frozen=True)
class SheetGrade:
    """One row of the sheet-material table."""

    name: str
    grade: str
    temper: str
    suffixes: tuple[str, ...]  # that name this temper, as in A5052-H32
    family: str
    shear: float
    tensile: float
    # The shear strength is a share of the tensile strength, not a published figure.
    from_tensile: bool
    # The figure is a standard's minimum, so real coil is stronger.
    lower_bound: bool
    verified: bool
    source: str
    gauges: str
    wears_edge: bool


@dataclass(frozen=True)
class Jobs(Columns):
    """A number that was not given and has no default is NaN."""

    id: Objects
    error: Objects  # the InputErrors of a row that cannot be used, else None
    given: Index  # one bit for each of JOB_FIELDS
    from_shop_file: Index  # those of the bits in `given` that the shop file's defaults set
    readings: Objects  # Messages on how typed values were understood
    material: Objects  # as typed
    sheet: Objects  # Sheet or None
    temper: Objects
    basis: Index
    shear: Array
    tensile: Array
    thickness: Array
    shape: Index
    hole: Array  # the low end, where there is a band
    hole_width: Array
    band: Array
    radius: Array
    tip: Array  # the size aimed at, on the catalog's step
    tip_width: Array
    contour: Objects  # the Contour of a tip that has no standard shape, else None
    shots: Array
    guided: Mask
    ejector: Mask
    steel: Index
    style: Index
    shank: Array
    max_shank: Array
    length: Array
    min_length: Array
    tip_length: Array
    plate: Array
    by_stripper: Mask
    safety: Array
    safety_on_length: Mask
    tip_first: Mask
    allowed_stress: Array
    clearance: Array  # mm per side
    quantity: Array
    production: Array
    wear_life: Array
    stripper_thickness: Array
    stripper_gap: Array
    stripper_land: Array  # NaN unless given: the usual one depends on the guide
    tunnel_height: Array
    die_entry: Array
    regrind_stock: Array
    die_thickness: Array
    prefers_advised: Mask
    punch_coating: Objects  # as typed, or None
    punch_maker: Objects
    button_type: Index
    made_to_order: Mask
    hole_tolerance: Objects  # as it can be typed in any units, or None
    nominal: Array  # the size that `hole_tolerance` was applied to; NaN where it was not
    nominal_width: Array
    hits_per_grind: Array
    grind_depth: Array

    @property
    def valid(self) -> Mask:
        return ~self.error.astype(bool)

    @property
    def stated_hole(self) -> tuple[Array, Array, Array]:
        """Length, width and band, as they were before `hole_tolerance`."""
        own = np.isnan(self.nominal)
        length, width = np.where(own, [self.hole, self.hole_width], [self.nominal, self.nominal_width])
        return length, width, self.band * own

    @property
    def outline(self) -> tuple[Index, Array, Array, Array]:
        """The tip, as the functions in `shapes` take it."""
        return self.shape, self.tip, self.tip_width, self.radius

    @property
    def section(self) -> TipSection:
        return tip_section(*self.outline, self.contour)

    def gave(self, field: str) -> Mask:
        return np.asarray((self.given >> JOB_FIELDS.index(field)) & 1, bool)

    def shop_gave(self, field: str) -> Mask:
        return np.asarray((self.from_shop_file >> JOB_FIELDS.index(field)) & 1, bool)

    @property
    def demands_length(self) -> Mask:
        """`min_length` is the user's own, or their stack's, and no mere default."""
        return self.gave("min_length") | (self.gave("stripper_thickness") & ~self.gave("length"))

    @property
    def demands_tip_length(self) -> Mask:
        """The same, for `tip_length`."""
        return self.gave("tip_length") | self.gives_tip_stack

    @property
    def gives_tip_stack(self) -> Mask:
        fields = ("stripper_land", "tunnel_height", "die_entry", "regrind_stock")
        return np.asarray(np.any([self.gave(field) for field in fields], axis=0))

    def of_sheet(self, pick: Callable[[SheetGrade], Any], blank: Any = None) -> Objects:
        """Something of each row's sheet grade, asked once a grade; `blank` where the row has none."""
        first, grade = distinct_rows(len(self), self.sheet)
        return objects([blank if sheet is None else pick(sheet) for sheet in self.sheet[first]])[grade]
