"""The values typed into a calculator."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial

from advisor.calculators.mechanics.working import (
    QUANTITIES,
    WORKING_UNITS,
    QuantityKind,
    Working,
    bare_unit,
    named,
)
from advisor.intake.rows import Entries
from advisor.intake.table import Cell
from advisor.intake.values import loads
from advisor.intake.values.lengths import LENGTH_UNITS, read_length
from advisor.intake.values.numbers import Notation, Span, read_measure, read_number, split_unit, typed_text
from advisor.intake.values.scalars import STRESS_UNITS, ksi_or_psi, read_count
from advisor.language.errors import InputError
from advisor.language.voice import Message

_UNITS: dict[QuantityKind, tuple[Mapping[str, float], str]] = {
    "length": (LENGTH_UNITS | {"ft": loads.FOOT}, "20 mm, 2.5 m, 0.75 in"),
    "stress": (
        STRESS_UNITS | {"pa": 1e-6, "n/m2": 1e-6, "kpa": 1e-3, "gn/m2": 1e3},
        "80 MPa, 83 GPa, 12e6 psi",
    ),
    "force": (loads.FORCE_UNITS, "2 kN, 200 kgf, 5 t, 450 lbf"),
    "torque": (loads.TORQUE_UNITS, "1.5 kNm, 20 kgf-m, 150 lbf-ft"),
    "power": (loads.POWER_UNITS, "300 kW, 750 W, 5 hp"),
    "speed": (loads.SPEED_UNITS, "120 rpm"),
    "angle": (loads.ANGLE_UNITS, "0.5 deg, 0.01 rad"),
    "number": ({"%": 0.01}, "1.5"),
}
# Wide enough for any machine part; they catch a wrong unit and keep the arithmetic finite.
_SPANS = {
    **dict.fromkeys(("diameter", "thickness", "pitch", "width", "edge"), (0.01, 1e4)),
    **dict.fromkeys(("rivets", "holes", "inner_holes"), (1, 1000)),
    **dict.fromkeys(("shear", "tensile", "bearing"), (0.01, 1e4)),
    **dict.fromkeys(("sx", "sy", "txy"), (-1e5, 1e5)),
    "planes": (1, 2),
    "bore": (0, 1e4),
    "bore_ratio": (0, 0.99),
    "length": (0.01, 1e7),
    "modulus": (200, 1e6),
    "torque": (1e-3, 1e12),
    "moment": (-1e12, 1e12),
    "axial": (-1e10, 1e10),
    "power": (1e-6, 1e10),
    "rpm": (1e-3, 1e6),
    "twist": (1e-6, 3600),
    "peak": (1, 100),
}
_COUNTS = ("rivets", "planes", "holes", "inner_holes")
_IN_DOUBT = ("stress", "force", "torque", "power", "angle")
# A modulus turns from ksi to psi at figures this many times a stress's.
_MODULUS_SCALE = 100


def read_values(names: Sequence[str], given: Entries, signed: Sequence[str] = ()) -> Working:
    """The values that are filled in, with a note of the unit that each bare one was taken in."""
    values: dict[str, float] = {}
    bare: dict[str, list[Message]] = {}
    for name in names:
        kind, (low, high) = QUANTITIES[name].kind, _SPANS[name]
        span = Span(-high if name in signed else low, high, WORKING_UNITS[kind])
        if (value := given.read(name, partial(_read, name, span))) is None:
            continue
        values[name], cell = value + 0.0, given.values[name]
        if value and kind in _IN_DOUBT and not split_unit(typed_text(cell), cell)[2]:
            unit = "deg" if kind == "angle" else _bare_unit(name, cell, Notation(given.units))[0]
            bare.setdefault(unit, []).append(named(name))
    return Working(values, [Message("calc.bare", unit=unit, fields=fields) for unit, fields in bare.items()])


def _read(name: str, span: Span, cell: Cell, notation: Notation) -> float:
    kind = QUANTITIES[name].kind
    if name in _COUNTS:
        return read_count(cell, notation, span)
    if kind == "length" and not typed_text(cell).endswith("ft"):
        return read_length(cell, notation, span)  # which also knows Ø20 and 3/8
    units, like = _UNITS[kind]
    units = loads.with_prefix(cell, units)
    _, number, unit = split_unit(typed_text(cell), cell)
    if kind == "force":
        units = {**units, **loads.load_tons(cell, notation)}
    # Those who write pounds group thousands with a comma.
    in_pounds = (unit == "psi" or "lb" in unit) if unit else notation.units == "inch"
    if in_pounds and "," in number:
        notation = replace(notation, decimal_comma=False)
    bare = 1.0 if unit else _bare_unit(name, cell, notation)[1]
    return read_measure(cell, notation, units, bare, span, like)


def _bare_unit(name: str, cell: Cell, notation: Notation) -> tuple[str, float]:
    """The unit of a bare value, and its size."""
    kind = QUANTITIES[name].kind
    if (kind, notation.units) != ("stress", "inch"):
        return bare_unit(kind, notation.units or "si")
    number = split_unit(typed_text(cell), cell)[1]
    size = read_number(number, False) / (_MODULUS_SCALE if name == "modulus" else 1)
    if not (unit := ksi_or_psi(size)):
        raise InputError("calc.ksi_or_psi", value=cell)
    return unit, STRESS_UNITS[unit]
