"""What a die is asked for beyond its job fields: layers, the drawing's unit, blanking and the press."""

from dataclasses import dataclass, replace
from typing import Literal

from advisor.intake.rows import Entries
from advisor.intake.table import Cell
from advisor.intake.values.lengths import LENGTH_UNITS
from advisor.intake.values.loads import read_press
from advisor.intake.values.numbers import Notation, typed_text, unit_key
from advisor.intake.values.scalars import read_yes_no
from advisor.language.errors import InputError
from advisor.model.fields import DIE_FIELDS
from advisor.model.units import INCH


@dataclass(frozen=True)
class DieOptions:
    layers: tuple[str, ...]
    drawing_units: Literal["mm", "inch"] | None
    blank: bool
    press: float | None
    # The job fields that hold for every hole.
    job: Entries


def _drawing_units(cell: Cell, _: Notation) -> Literal["mm", "inch"]:
    size = LENGTH_UNITS.get(unit_key(typed_text(cell)))
    if size not in (1.0, INCH):
        raise InputError("values.unknown_word", value=cell, choices=["mm", "inch"])
    return "inch" if size == INCH else "mm"


def _layers(cell: Cell, _: Notation) -> tuple[str, ...]:
    """A comma cannot be part of a layer's name."""
    return tuple(filter(None, (name.strip() for name in str(cell).split(","))))


def read_die_options(given: Entries) -> DieOptions:
    shared = {name: given.values.get(name) for name in DIE_FIELDS}
    return DieOptions(
        layers=given.read("layer", _layers) or (),
        drawing_units=given.read("drawing_units", _drawing_units),
        blank=bool(given.read("blank", lambda cell, _: read_yes_no(cell))),
        press=given.read("press", read_press),
        job=replace(given, values=shared),
    )
