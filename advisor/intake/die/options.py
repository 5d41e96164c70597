"""What a die is asked for beyond its job fields: layers, the drawing's unit, blanking and the press."""

from dataclasses import dataclass, replace
from typing import Literal

from advisor.intake.rows import Entries
from advisor.intake.table import Cell
from advisor.intake.values.lengths import LENGTH_UNITS
from advisor.intake.values.numbers import Notation, Span, read_measure, split_unit, typed_text, unit_key
from advisor.intake.values.scalars import read_yes_no
from advisor.language.errors import InputError
from advisor.model.fields import JOB_FIELDS
from advisor.model.units import INCH, KGF, LBF, TONNE_FORCE, US_TON_FORCE

# The file gives these, hole by hole.
_OF_ONE_HOLE = ("id", "hole", "shape", "radius", "quantity")
_FORCE_UNITS = {
    "n": 1.0,
    "kn": 1e3,
    "mn": 1e6,
    "kgf": KGF,
    "lbf": LBF,
    **dict.fromkeys(
        ("t", "tf", "tonne", "tonnes", "metricton", "metrictons", "トン", "ตัน", "吨"), TONNE_FORCE
    ),
    **dict.fromkeys(("uston", "ustons", "shortton", "shorttons"), US_TON_FORCE),
}
_BARE_PRESS = {"si": 1e3, "kgf": TONNE_FORCE, "inch": US_TON_FORCE}


@dataclass(frozen=True)
class DieOptions:
    layers: tuple[str, ...]
    drawing_units: Literal["mm", "inch"] | None
    blank: bool
    press: float | None
    # The job fields that hold for every hole.
    job: Entries


def read_press(cell: Cell, notation: Notation) -> float:
    """A capacity in N. "Ton" is the US ton, the smaller of the two, unless the units are metric.

    >>> read_press("600 kN", Notation()), read_press("60t", Notation())
    (600000.0, 588399.0)
    """
    if not split_unit(typed_text(cell), cell)[2] and notation.units is None:
        raise InputError("die.press_unit", value=cell)
    ton = TONNE_FORCE if notation.units in ("si", "kgf") else US_TON_FORCE
    units, bare = _FORCE_UNITS | {"ton": ton, "tons": ton}, _BARE_PRESS[notation.units or "si"]
    return read_measure(cell, notation, units, bare, Span(100, 1e9, "N"), "600 kN, 60 tonnes, 66 US tons")


def _drawing_units(cell: Cell, _: Notation) -> Literal["mm", "inch"]:
    size = LENGTH_UNITS.get(unit_key(typed_text(cell)))
    if size not in (1.0, INCH):
        raise InputError("values.unknown_word", value=cell, choices=["mm", "inch"])
    return "inch" if size == INCH else "mm"


def _layers(cell: Cell, _: Notation) -> tuple[str, ...]:
    """A comma cannot be part of a layer's name."""
    return tuple(filter(None, (name.strip() for name in str(cell).split(","))))


def read_die_options(given: Entries) -> DieOptions:
    shared = {name: given.values.get(name) for name in JOB_FIELDS if name not in _OF_ONE_HOLE}
    return DieOptions(
        layers=given.read("layer", _layers) or (),
        drawing_units=given.read("drawing_units", _drawing_units),
        blank=bool(given.read("blank", lambda cell, _: read_yes_no(cell))),
        press=given.read("press", read_press),
        job=replace(given, values=shared),
    )
