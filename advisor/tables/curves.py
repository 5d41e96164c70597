"""The fatigue curve in force for each steel: the handbook's, unless the shop has its own."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from advisor.model.arrays import Array, Index, Mask, Values
from advisor.strength.fatigue import breakage_life, fatigue_strength
from advisor.tables.bundled import in_mpa, load_table, require, rule
from advisor.tables.steels import find_steel, steels

_FILE = "data/fatigue_points.csv"


@dataclass(frozen=True)
class Curve:
    steel: str
    shots: Array  # rising
    stress: Array  # falling, MPa
    # The stresses that the evidence covers. Outside them a figure is extrapolated.
    covered: tuple[float, float]
    source: str
    # The user's file; None for the handbook's curves.
    file: str | None = None
    # Set on a copy that is borrowed by a steel with no curve of its own.
    stand_in: bool = False


@cache
def handbook_curves() -> tuple[Curve, ...]:
    table = load_table(_FILE, numbers=["shots", "stress"], key=["steel", "shots"])
    names, shots, stress = (
        table["steel"].to_numpy(),
        table["shots"].to_numpy(),
        in_mpa(_FILE, table, "stress"),
    )
    same_steel = names[1:] == names[:-1]
    require(_FILE, "stress", np.append(True, ~same_steel | ((np.diff(shots) > 0) & (np.diff(stress) < 0))))
    curves = []
    for name in dict.fromkeys(names):
        own = names == name
        source = "; ".join(dict.fromkeys(table["source"].to_numpy()[own]))
        curves.append(Curve(name, shots[own], stress[own], (stress[own][-1], stress[own][0]), source))
    return tuple(curves)


class Curves:
    """Curves by steel, evaluated on arrays. A steel with no curve gives NaN."""

    def __init__(self, own: Iterable[Curve] = ()) -> None:
        self.by_steel = {find_steel(curve.steel): curve for curve in (*handbook_curves(), *own)}
        for steel, lender in enumerate(steels().curve_of):
            if lender and steel not in self.by_steel:
                self.by_steel[steel] = replace(self.by_steel[find_steel(lender)], stand_in=True)

    def strengths(self, shots: Array) -> Array:
        """One row for each of `shots`, one column for each steel."""
        held = np.clip(shots, rule("least_shots"), rule("most_shots"))
        table = np.full((len(shots), len(steels())), np.nan)
        for steel, curve in self.by_steel.items():
            table[:, steel] = fatigue_strength(held, curve.shots, curve.stress)
        return table

    def life(self, steel: Index, stress: Array) -> Array:
        life = np.full(len(stress), np.nan)
        for index, curve in self.by_steel.items():
            own = steel == index
            life[own] = breakage_life(stress[own], curve.shots, curve.stress)
        return life

    def extrapolated(self, steel: Index, stress: Array) -> Mask:
        outside = np.zeros(len(stress), bool)
        for index, curve in self.by_steel.items():
            low, high = curve.covered
            outside |= (steel == index) & ((stress < low * (1 - 1e-9)) | (stress > high * (1 + 1e-9)))
        return outside


def shown_life(life: Values) -> Array:
    """Two significant digits, rounded down so that a punch that just fails never seems to reach its target.

    >>> shown_life(np.array([99_700, 1e5, 3e9])).tolist()
    [99000.0, 100000.0, 10000000.0]
    """
    held = np.clip(life, 1e-3, rule("most_shots")) * (1 + 1e-9)
    step = np.maximum(10 ** (np.floor(np.log10(held)) - 1), 1)
    return np.asarray(np.floor(held / step) * step)
