"""The fatigue curve in force for each steel: the handbook's, unless the shop has its own."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from advisor.bundled_tables import in_mpa, load_table, require
from advisor.language.voice import Message
from advisor.model.arrays import Array, Index, Mask, Values
from advisor.model.distinct import distinct_rows
from advisor.shop.punch_steels import Steels
from advisor.shop.rules import Rules, threshold
from advisor.strength.fatigue import breakage_life, fatigue_strength

_FILE = "data/fatigue_points.csv"
# Raise this only when an older release would misread a new curve file, and go on reading the old ones.
CURVE_FILE_VERSION = 1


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

    @property
    def reach(self) -> float:
        """The highest stress that the curve vouches for. A line on log-log axes would rise for ever."""
        if self.file is None:
            return np.inf
        return max(float(self.stress[0]), self.covered[1] * threshold("reach_ratio"))

    def strength(self, shots: Values) -> Array:
        return fatigue_strength(shots, self.shots, self.stress)

    def life(self, stress: Values) -> Array:
        return breakage_life(stress, self.shots, self.stress)


@cache
def handbook_curves() -> tuple[Curve, ...]:
    table = load_table(_FILE, numbers=["shots", "stress"], key=["steel", "shots"])
    names, shots = table["steel"].to_numpy(), table["shots"].to_numpy()
    stress = in_mpa(_FILE, table, "stress")
    same_steel = names[1:] == names[:-1]
    require(_FILE, "stress", np.append(True, ~same_steel | ((np.diff(shots) > 0) & (np.diff(stress) < 0))))
    curves = []
    for name in dict.fromkeys(names):
        own = names == name
        source = "; ".join(dict.fromkeys(table["source"].to_numpy()[own]))
        curves.append(Curve(name, shots[own], stress[own], (stress[own][-1], stress[own][0]), source))
    return tuple(curves)


class Curves:
    """Curves by steel, evaluated on arrays. A steel with no curve gives NaN.

    Above its reach, a shop's curve allows only what the handbook's allows too.
    """

    def __init__(self, steels: Steels, rules: Rules, own: Iterable[Curve] = ()) -> None:
        self.steels, self.least_shots, self.most_shots = steels, rules["least_shots"], rules["most_shots"]
        self.by_steel = {steels.find(curve.steel): curve for curve in (*handbook_curves(), *own)}
        for steel, lender in enumerate(steels.curve_of):
            if lender and steel not in self.by_steel and (lent := self.by_steel.get(steels.find(lender))):
                self.by_steel[steel] = replace(lent, stand_in=True)

    def handbook(self, steel: int) -> Curve | None:
        """The handbook's curve for the steel, or the one that stands in for it."""
        by_name = {curve.steel: curve for curve in handbook_curves()}
        lender = self.steels.named(self.steels.curve_of[steel])
        names = (self.steels.name[steel], *((lender.name, lender.curve_of) if lender else ()))
        return next((by_name[name] for name in names if name in by_name), None)

    def held(self, shots: Values) -> Array:
        """Strength is constant outside the range of shots that is claimed."""
        return np.asarray(np.clip(shots, self.least_shots, self.most_shots))

    def strengths(self, shots: Array) -> Array:
        """One row for each of `shots`, one column for each steel."""
        examples, which = distinct_rows(len(shots), shots)
        held = self.held(shots[examples])
        table = np.full((len(held), len(self.steels)), np.nan)
        by_lender: dict[str, Array] = {}  # stand-ins share a curve, which is worked out once
        for steel, curve in self.by_steel.items():
            if curve.steel not in by_lender:
                by_lender[curve.steel] = curve.strength(held)
            table[:, steel] = by_lender[curve.steel]
            if curve.file is not None:
                handbook = self.handbook(steel)
                most = np.maximum(curve.reach, handbook.strength(held) if handbook else 0.0)
                table[:, steel] = np.minimum(table[:, steel], most)
        return table.take(which, axis=0)

    def life(self, steel: Index, stress: Array) -> Array:
        life = np.full(len(stress), np.nan)
        for index, curve in self.by_steel.items():
            if not (own := steel == index).any():
                continue
            life[own] = curve.life(stress[own])
            if (above := own & (stress > curve.reach)).any():
                handbook = self.handbook(index)
                # Where nothing vouches for the stress, the life is under the least shown, and still falls.
                unknown = self.least_shots * curve.reach / stress[above]
                most = np.maximum(unknown, handbook.life(stress[above]) if handbook else 0.0)
                life[above] = np.minimum(life[above], most)
        return life

    def extrapolated(self, steel: Index, stress: Array) -> Mask:
        outside = np.zeros(len(stress), bool)
        for index, curve in self.by_steel.items():
            low, high = curve.covered
            outside |= (steel == index) & ((stress < low * (1 - 1e-9)) | (stress > high * (1 + 1e-9)))
        return outside

    def shown_life(self, life: Values) -> Array:
        """Two significant digits, rounded down so that a punch that just fails never seems to last.

        >>> from advisor.shop.shop import Shop
        >>> Shop().curves.shown_life(np.array([99_700, 1e5, 3e9])).tolist()
        [99000.0, 100000.0, 10000000.0]
        """
        held = np.clip(life, 1e-3, self.most_shots) * (1 + 1e-9)
        step = np.maximum(10 ** (np.floor(np.log10(held)) - 1), 1)
        return np.asarray(np.floor(held / step) * step)

    def life_message(self, shown: float) -> Message:
        """`shown` is from `shown_life`."""
        if shown >= self.most_shots:
            return Message("words.life_over", shots=self.most_shots)
        if shown < self.least_shots:
            return Message("words.life_under", shots=self.least_shots)
        return Message("words.life", shots=shown)
