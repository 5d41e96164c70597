"""A calculation as it would be set out by hand: what was given, each step, and what came of it."""

from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

from advisor.bundled_tables import rule_table
from advisor.intake.values.loads import HORSEPOWER
from advisor.language.voice import Message
from advisor.model.arrays import Values
from advisor.model.units import DISPLAY_TORQUE, DISPLAY_UNITS, INCH, PSI, UnitSystem

QuantityKind = Literal[
    "length", "stress", "force", "torque", "power", "speed", "angle", "polar", "share", "number"
]
WORKING_UNITS: dict[QuantityKind, str] = {
    "length": "mm",
    "stress": "MPa",
    "force": "N",
    "torque": "N·mm",
    "power": "W",
    "speed": "rpm",
    "angle": "°",
    "polar": "mm⁴",
    "share": "",
    "number": "",
}
_SHOWN: dict[UnitSystem, dict[str, tuple[str, float]]] = {
    "si": {"power": ("kW", 1000.0)},
    "kgf": {"power": ("kW", 1000.0)},
    "inch": {"power": ("hp", HORSEPOWER), "polar": ("in⁴", INCH**4)},
}


class Quantity(NamedTuple):
    symbol: str
    kind: QuantityKind


_SYMBOLS: dict[QuantityKind, dict[str, str]] = {
    "length": {
        "diameter": "d", "thickness": "t", "pitch": "p", "width": "w", "edge": "a", "bore": "di",
        "length": "L", "best_pitch": "p*", "edge_steel": "a1", "edge_other": "a2",
        "diameter_for_shear": "dτ", "diameter_for_twist": "dθ",
    },
    "stress": {
        "shear": "τ", "tensile": "σt", "bearing": "σc", "modulus": "G", "sx": "σx", "sy": "σy",
        "txy": "τxy", "axial_stress": "σa", "bending_stress": "σb", "other_side": "σx′", "mean": "σm",
        "s1": "σ1", "s2": "σ2", "max_shear": "τmax", "absolute_shear": "τabs", "von_mises": "σv",
    },
    "force": {
        "axial": "F", "shear_load": "Fs", "bearing_load": "Fc", "tearing_load": "Ft", "edge_load": "Fe",
        "inner_shear_load": "Fis", "inner_bearing_load": "Fic", "strength": "F", "solid_plate": "F0",
    },
    "torque": {
        "torque": "T", "moment": "M", "peak_torque": "Tp", "torque_for_shear": "Tτ",
        "torque_for_twist": "Tθ",
    },
    "power": {"power": "P"},
    "speed": {"rpm": "N"},
    "angle": {"twist": "θ", "angle": "θ1", "second_angle": "θ2"},
    "polar": {"polar": "J"},
    "share": {"efficiency": "η"},
    "number": {
        "rivets": "n", "planes": "m", "holes": "k", "inner_holes": "ki", "bore_ratio": "c", "peak": "K",
    },
}  # fmt: skip
# Held in mm, MPa, N, N·mm, W, rpm, degrees and mm⁴. Each has the label `calc.field_<name>`.
QUANTITIES = {
    name: Quantity(symbol, kind) for kind, group in _SYMBOLS.items() for name, symbol in group.items()
}


class Step(NamedTuple):
    """`formula` names its terms in braces, so that it can be shown in symbols and again in numbers."""

    name: str
    formula: str
    terms: dict[str, float]
    value: float


@dataclass
class Working:
    given: dict[str, float]
    assumed: list[Message] = field(default_factory=list)
    notes: list[Message] = field(default_factory=list)
    steps: list[Step] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.values = dict(self.given)

    def __getitem__(self, name: str) -> float:
        return self.values[name]

    def has(self, *names: str) -> bool:
        return all(name in self.values for name in names)

    def lacking(self, *names: str) -> list[Message]:
        return [named(name) for name in names if name not in self.values]

    def assume(self, name: str, value: float, why: str | None = None) -> None:
        """A default. It needs no `why` where it changes nothing."""
        if name not in self.values:
            self.values[name] = value
            self.assumed += [Message(why)] if why else []

    def find(self, name: str, formula: str, value: Values) -> float:
        self.steps.append(Step(name, formula, dict(self.values), float(value)))
        self.values[name] = float(value)
        return self.values[name]

    def choose(self, name: str, pick: Literal["min", "max"], among: list[str]) -> str:
        """Finds `name` as the least or greatest of several, and says which that was."""
        chosen = {"min": min, "max": max}[pick](among, key=self.__getitem__)
        terms = "; ".join(f"{{{each}}}" for each in among)
        self.find(name, f"{pick}({terms})" if among[1:] else terms, self[chosen])
        return chosen


@dataclass(frozen=True)
class Solution:
    working: Working
    headline: Message
    # The quantities to list under the headline, where they are known.
    results: list[str]
    record: dict[str, Any]
    fails: bool = False


def named(name: str) -> Message:
    return Message(f"calc.field_{name}")


def calculator_rule(name: str) -> float:
    return rule_table("data/calculator_rules.csv")[name][0]


def shown_unit(kind: QuantityKind, units: UnitSystem) -> tuple[str, float]:
    """The symbol, and its size in working units."""
    shown = {"share": ("%", 0.01), "torque": DISPLAY_TORQUE[units]} | DISPLAY_UNITS[units] | _SHOWN[units]
    return shown.get(kind, (WORKING_UNITS[kind], 1.0))


def working_unit(kind: QuantityKind, units: UnitSystem) -> tuple[str, float]:
    """One of a set in which the formulas hold as they are written, and its size."""
    if units != "inch" or kind == "share":
        return WORKING_UNITS[kind], 1.0
    return ("psi", PSI) if kind == "stress" else shown_unit(kind, units)


def bare_unit(kind: QuantityKind, units: UnitSystem) -> tuple[str, float]:
    """As shown, except that a bare force is N beside mm and MPa."""
    return ("N", 1.0) if (kind, units) == ("force", "si") else shown_unit(kind, units)
