"""The shop file's defaults, which fill what neither a cell nor a flag has said."""

from collections.abc import Callable
from typing import TypeVar

import numpy as np

from advisor.intake.rows import Entries, Parsed, Rows
from advisor.intake.shop.settings import place_of
from advisor.intake.table import Cell
from advisor.intake.values.numbers import Notation
from advisor.intake.values.scalars import read_yes_no
from advisor.language.errors import InputError
from advisor.model.arrays import Index, Mask
from advisor.model.fields import JOB_FIELDS
from advisor.shop.shop_file import ShopFile

T = TypeVar("T")

# A default also gives way to these fields. The strength of the shop's usual coil must not be lent to
# a job that names another sheet, and the shop's least length must not refuse a job's exact one.
_STRENGTH = ("material", "shear", "tensile")
_GIVES_WAY_TO = {
    **dict.fromkeys((*_STRENGTH, "temper"), _STRENGTH),
    "length": ("min_length",),
    "min_length": ("length",),
    "shank": ("max_shank",),
    "max_shank": ("shank",),
    "style": ("ejector",),
    "ejector": ("style",),
}
# What a part number says for itself.
_IN_PART_NUMBER = frozenset(
    ("hole", "shape", "radius", "steel", "style", "shank", "length", "punch_maker", "punch_coating")
)


class ShopRows(Rows):
    """The same rows, with the same faults and notes, read with the shop's defaults behind them."""

    def __init__(self, rows: Rows, file: ShopFile | None, *, punch_named: bool) -> None:
        vars(self).update(vars(rows))
        self._file, self._filled = file, dict[str, Mask]()
        defaults = file.defaults if file else {}
        self._defaults = {
            name: cell for name, cell in defaults.items() if not (punch_named and name in _IN_PART_NUMBER)
        }

    def parse(self, name: str, parse: Callable[[Cell, Notation], T | None]) -> Parsed[T]:
        parsed = super().parse(name, parse)
        if self._file is None or name not in self._defaults or self._flagged(name):
            return parsed
        try:
            default = Entries(self._defaults, self._file.units).read(name, parse)
        except InputError as error:
            raise error.at(place_of(self._file, f"defaults.{name}"), name) from None
        blank = ~parsed.own
        for other in _GIVES_WAY_TO.get(name, ()):
            blank &= ~self._stated(other)
        self._filled[name] = blank
        which = np.where(blank, len(parsed.distinct), parsed.which)
        return Parsed([*parsed.distinct, default], which, parsed.own)

    def _flagged(self, name: str) -> bool:
        return self.given.read(name, lambda cell, _: cell) is not None

    def _stated(self, name: str) -> Mask:
        if name == "ejector":  # "no" rules out no style
            return np.asarray(super().parse(name, lambda cell, _: read_yes_no(cell)).numbers() == 1)
        return super().parse(name, lambda cell, _: cell).given

    def filled_bits(self) -> Index:
        """For `Jobs.from_shop_file`."""
        bits = np.zeros(self.count, np.int64)
        for name, rows in self._filled.items():
            bits |= rows.astype(np.int64) << JOB_FIELDS.index(name)
        return bits
