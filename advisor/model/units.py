"""Unit definitions. Inside the product everything is mm, N and MPa."""

from typing import Literal

UnitSystem = Literal["si", "kgf", "inch"]

INCH = 25.4  # mm
KGF = 9.80665  # N; so too MPa in one kgf/mm²
LBF = 4.4482216152605  # N
PSI = LBF / INCH**2  # MPa
KSI = 1000 * PSI
TONNE_FORCE = 1000 * KGF
US_TON_FORCE = 2000 * LBF

DISPLAY_TORQUE: dict[UnitSystem, tuple[str, float]] = {  # sizes in N·mm
    "si": ("N·m", 1000.0),
    "kgf": ("kgf·m", 1000 * KGF),
    "inch": ("lbf·in", LBF * INCH),
}
# For each system and kind of quantity: the symbol shown, and its size in mm, N or MPa.
DISPLAY_UNITS: dict[UnitSystem, dict[str, tuple[str, float]]] = {
    "si": {"length": ("mm", 1.0), "stress": ("MPa", 1.0), "force": ("kN", 1000.0)},
    "kgf": {"length": ("mm", 1.0), "stress": ("kgf/mm²", KGF), "force": ("kgf", KGF)},
    "inch": {"length": ("in", INCH), "stress": ("ksi", KSI), "force": ("lbf", LBF)},
}
