"""Punch steels. A steel is its position in a shop's `Steels`; the shop's own follow the bundled ones."""

from dataclasses import dataclass
from functools import cache, cached_property
from typing import NamedTuple

import numpy as np

from advisor.bundled_tables import in_mpa, load_table, require
from advisor.language.errors import InputError
from advisor.language.words import name_key, restored_number
from advisor.model.arrays import Array, Mask, Objects, objects

_FILE = "data/tool_steels.csv"
# For a part number that names no steel. It has no curve, and is no stiffer than any steel in the table.
UNKNOWN_STEEL = 0
USUAL_STEEL = 1  # the table's first row, SKD11
KINDS = ("tool", "high_speed", "powder", "carbide")


class Steel(NamedTuple):
    name: str
    kind: str  # one of KINDS
    modulus: float
    curve_of: str = ""  # the steel whose curve stands in until this one has its own
    other_names: tuple[str, ...] = ()
    source: str = ""
    verified: bool = True  # its modulus
    # A punch may be made to order in it unasked. The rest are used only where a job or a catalog names them.
    usual: bool = True


@dataclass(frozen=True, eq=False)
class Steels:
    listed: tuple[Steel, ...]

    @cached_property
    def rows(self) -> tuple[Steel, ...]:
        return Steel("unknown", "unknown", min(steel.modulus for steel in self.listed)), *self.listed

    def __len__(self) -> int:
        return len(self.rows)

    @cached_property
    def name(self) -> Objects:
        return objects([steel.name for steel in self.rows])

    @cached_property
    def kind(self) -> Objects:
        return objects([steel.kind for steel in self.rows])

    @cached_property
    def modulus(self) -> Array:
        return np.array([steel.modulus for steel in self.rows])

    @cached_property
    def curve_of(self) -> Objects:
        return objects([steel.curve_of for steel in self.rows])

    @cached_property
    def usual(self) -> Mask:
        return np.array([False, *(steel.usual for steel in self.listed)])

    @property
    def choices(self) -> list[str]:
        """The names that a user may ask for."""
        return [steel.name for steel in self.listed]

    @cached_property
    def _by_key(self) -> dict[str, int]:
        each = enumerate(self.listed, USUAL_STEEL)
        return {name_key(name): at for at, steel in each for name in (steel.name, *steel.other_names)}

    def __contains__(self, name: str) -> bool:
        return restored_number(name_key(name)) in self._by_key

    def find(self, name: str) -> int:
        """
        >>> bundled_steels().name[bundled_steels().find("1.2379")]
        'SKD11'
        """
        if name not in self:
            raise InputError("shop.steel_unknown", value=name, steels=self.choices)
        return self._by_key[restored_number(name_key(name))]

    def position(self, name: str) -> int:
        """Of one of `name`, which may be the unknown steel."""
        return list(self.name).index(name)

    def named(self, name: str) -> Steel | None:
        """By any of its names."""
        return self.rows[self.find(name)] if name in self else None

    def including(self, steel: Steel) -> "Steels":
        """In the place of the steel of its name, else at the end, so that no position changes."""
        return Steels(tuple(({each.name: each for each in self.listed} | {steel.name: steel}).values()))


@cache
def bundled_steels() -> Steels:
    table = load_table(_FILE, numbers=["modulus"], key=["steel"])
    modulus = in_mpa(_FILE, table, "modulus")
    require(_FILE, "modulus", modulus != 0)
    # Where no modulus was found, the lowest is on the safe side.
    table["modulus"] = np.where(np.isnan(modulus), np.nanmin(modulus), modulus)
    rows = table[["steel", "kind", "modulus", "curve_of", "names", "source", "verified", "usual"]].to_numpy()
    steels = (
        Steel(name, kind, stiffness, lender, split_names(names), source, verified == "yes", usual == "yes")
        for name, kind, stiffness, lender, names, source, verified, usual in rows
    )
    return Steels(tuple(steels))


def split_names(names: str) -> tuple[str, ...]:
    return tuple(filter(None, names.split("|")))
