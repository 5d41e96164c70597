"""Forces in N, torques in N·mm, powers in W, speeds in rpm and angles in degrees."""

import math
import re
from collections.abc import Mapping

from advisor.intake.table import Cell
from advisor.intake.values.numbers import Notation, Span, read_measure, split_unit, typed_text
from advisor.language.errors import InputError
from advisor.language.words import plain
from advisor.model.units import INCH, KGF, LBF, TONNE_FORCE, US_TON_FORCE

FOOT = 12 * INCH
HORSEPOWER = 550 * FOOT * LBF / 1000  # W: 550 ft·lbf/s
METRIC_HORSEPOWER = 75 * KGF  # W: 75 kgf·m/s

FORCE_UNITS = {
    **{"n": 1.0, "dan": 10.0, "kn": 1e3, "tf": TONNE_FORCE, "ozf": LBF / 16, "oz": LBF / 16},
    **dict.fromkeys(("kgf", "kg", "กก"), KGF),
    **dict.fromkeys(("lbf", "lb", "lbs"), LBF),
    **dict.fromkeys(("kip", "kips"), 1000 * LBF),
}
_METRIC_ARMS = {"mm": 1.0, "cm": 10.0, "m": 1000.0}
_INCH_ARMS = {"in": INCH, "ft": FOOT}
_JOINS = ("", "-", "⋅", "∙", "・", "•", "×")
TORQUE_UNITS = {
    join.join(pair): size * arm_size
    for force, size in FORCE_UNITS.items()
    for arm, arm_size in (_METRIC_ARMS | _INCH_ARMS).items()
    # Only inch units are also written arm first: "m·N" would read as a millinewton.
    for pair in ([(force, arm), (arm, force)] if arm in _INCH_ARMS else [(force, arm)])
    for join in _JOINS
}
TORQUE_UNITS |= {f"t{key[2:]}": size for key, size in TORQUE_UNITS.items() if key[:2] + key[-1] == "tfm"}
_TONS = {
    **dict.fromkeys(
        ("t", "tf", "tonne", "tonnes", "metricton", "metrictons", "トン", "ตัน", "吨"), TONNE_FORCE
    ),
    **dict.fromkeys(("uston", "ustons", "shortton", "shorttons"), US_TON_FORCE),
}
_PLAIN_TON = ("ton", "tons")
_PRESS_UNITS = {"n": 1.0, "kn": 1e3, "mn": 1e6, "kgf": KGF, "lbf": LBF}
_BARE_PRESS = {"si": 1e3, "kgf": TONNE_FORCE, "inch": US_TON_FORCE}
POWER_UNITS = {"w": 1.0, "kw": 1e3, "hp": HORSEPOWER, "ps": METRIC_HORSEPOWER}
SPEED_UNITS = {
    **dict.fromkeys(("rpm", "r/min", "rev/min", "/min", "min-1", "รอบ/นาที", "回転/分"), 1.0),
    **dict.fromkeys(("rps", "rev/s"), 60.0),
    "rad/s": 60 / math.tau,
}
ANGLE_UNITS = {
    **dict.fromkeys(("°", "deg", "degree", "degrees", "度", "องศา"), 1.0),
    **dict.fromkeys(("rad", "radian", "radians"), math.degrees(1)),
}
_PREFIXED = re.compile(r"[\d\s.(\[](m[nw])", re.IGNORECASE)
_PREFIXES = {"MN": 1e6, "MW": 1e6, "mN": 1e-3, "mW": 1e-3}


def with_prefix(cell: Cell, units: Mapping[str, float]) -> Mapping[str, float]:
    """`units`, with the mega or milli that this cell's capitals ask for. Unit keys alone have no case.

    >>> with_prefix("2 MW", POWER_UNITS)["mw"], with_prefix("2 mW", POWER_UNITS)["mw"]
    (1000000.0, 0.001)
    """
    found = _PREFIXED.search(plain(cell)) if isinstance(cell, str) else None
    if not found:
        return units
    letter = found[1][1].lower()
    prefixed = {f"m{key}": size for key, size in units.items() if key.startswith(letter)}
    if prefixed and found[1] not in _PREFIXES:
        raise InputError("calc.mega_or_milli", value=cell, unit=letter.upper())
    return {**units, **{key: size * _PREFIXES[found[1]] for key, size in prefixed.items()}}


def _tons(notation: Notation) -> dict[str, float]:
    """A plain "ton" is the US ton, the smaller of the two, unless the units are metric."""
    return _TONS | dict.fromkeys(_PLAIN_TON, TONNE_FORCE if notation.units in ("si", "kgf") else US_TON_FORCE)


def load_tons(cell: Cell, notation: Notation) -> dict[str, float]:
    """The tons that a load may be given in. To guess the smaller, as for a press, would understate it."""
    if split_unit(typed_text(cell), cell)[2] in _PLAIN_TON and notation.units is None:
        raise InputError("calc.which_ton", value=cell)
    return _tons(notation)


def read_press(cell: Cell, notation: Notation) -> float:
    """A capacity in N.

    >>> read_press("600 kN", Notation()), read_press("60t", Notation())
    (600000.0, 588399.0)
    """
    if not split_unit(typed_text(cell), cell)[2] and notation.units is None:
        raise InputError("die.press_unit", value=cell)
    units, bare = _PRESS_UNITS | _tons(notation), _BARE_PRESS[notation.units or "si"]
    return read_measure(cell, notation, units, bare, Span(100, 1e9, "N"), "600 kN, 60 tonnes, 66 US tons")
