"""The units that the calculators work in, show, and take a bare number to be in."""

from advisor.calculators.mechanics.working import QuantityKind
from advisor.intake.values.loads import HORSEPOWER
from advisor.model.units import DISPLAY_UNITS, INCH, KGF, LBF, UnitSystem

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
    "si": {"torque": ("N·m", 1000.0), "power": ("kW", 1000.0)},
    "kgf": {"torque": ("kgf·m", 1000 * KGF), "power": ("kW", 1000.0)},
    "inch": {"torque": ("lbf·in", LBF * INCH), "power": ("hp", HORSEPOWER), "polar": ("in⁴", INCH**4)},
}


def shown_unit(kind: QuantityKind, units: UnitSystem) -> tuple[str, float]:
    """The symbol, and its size in working units."""
    shown = {"share": ("%", 0.01)} | DISPLAY_UNITS[units] | _SHOWN[units]
    return shown.get(kind, (WORKING_UNITS[kind], 1.0))


def bare_unit(kind: QuantityKind, units: UnitSystem) -> tuple[str, float]:
    """As shown, except that a bare force is N beside mm and MPa."""
    return ("N", 1.0) if (kind, units) == ("force", "si") else shown_unit(kind, units)
