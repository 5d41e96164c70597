"""Values that can be read but may be meant otherwise: inches with no unit, a lot size as the quantity."""

import numpy as np

from advisor.intake.rows import Entries, Parsed, Rows
from advisor.intake.table import Cell
from advisor.intake.values.holes import Hole
from advisor.intake.values.lengths import Gauge, read_thickness, written_in
from advisor.intake.values.numbers import Notation
from advisor.language.doubts import Doubt
from advisor.language.lists import some_of
from advisor.language.voice import Message
from advisor.model.arrays import Array, Mask
from advisor.model.jobs import Jobs

# Larger figures are not meant as inches: catalog punches pierce no such sheet and no such hole.
_THICKEST_INCHES, _WIDEST_INCHES = 1.0, 2.0
_THINNEST_USUAL_MM = 0.1
_LEAST_USUAL_GAUGE = 7
_MOST_PUNCHES = 1000


def _thickness(cell: Cell, notation: Notation) -> tuple[float, str]:
    thickness = read_thickness(cell, notation)
    return (np.nan, "inch") if isinstance(thickness, Gauge) else (thickness, written_in(cell, notation))


def _off_step(figures: Array, step: float) -> Mask:
    return np.abs(figures / step - np.round(figures / step)) > 1e-6


def note_unit_doubts(rows: Rows, hole: Parsed[Hole]) -> None:
    """A sheet in inches that is read as mm is 25 times too thin, so any punch passes."""
    if rows.given.units == "inch":
        return
    sheet = rows.parse("thickness", _thickness)
    thickness, size = sheet.numbers(lambda each: each[0]), hole.numbers(lambda each: each.length)
    sheet_unit, hole_unit = sheet.each(lambda each: each[1]), hole.each(lambda each: each.written_in)
    thin = (sheet_unit == "") & (thickness < _THICKEST_INCHES)
    like_gauge = (sheet_unit == "") & (thickness >= _LEAST_USUAL_GAUGE) & ~_off_step(thickness, 1)
    small = (hole_unit == "") & (size <= _WIDEST_INCHES)
    # Metric sizes are whole hundredths, where inches have three decimals or are sixteenths.
    like_inches = _off_step(size, 0.01) | _off_step(thickness, 0.005)
    like_inches |= (size < 1) & ((thickness < _THINNEST_USUAL_MM) | ~_off_step(thickness, 1 / 16))
    like_inches |= (hole_unit == "inch").any() | (sheet_unit == "inch").any()
    for doubtful, doubt in (
        (thin & (hole_unit == "inch"), Doubt("values.thickness_maybe_inches")),
        (like_gauge & (hole_unit == "inch"), Doubt("values.thickness_maybe_gauge")),
        (small & (sheet_unit == "inch"), Doubt("values.hole_maybe_inches")),
        (thin & small & like_inches, Doubt("values.sizes_maybe_inches")),
    ):
        rows.note(np.flatnonzero(doubtful), doubt)


def drawing_unit_doubts(given: Entries, drawing_unit: str) -> list[Message]:
    """The same for a thickness that is typed beside a drawing in inches."""
    sheet = given.read("thickness", _thickness) if drawing_unit == "inch" and given.units != "inch" else None
    doubtful = sheet is not None and not sheet[1] and sheet[0] < _THICKEST_INCHES
    return [Doubt("values.thickness_maybe_inches")] if doubtful else []


def list_doubts(jobs: Jobs) -> list[Message]:
    """Each doubt about single rows, said once for the list."""
    found: dict[str, tuple[Message, list[str]]] = {}
    for row in np.flatnonzero(jobs.readings.astype(bool)).tolist():
        for reading in jobs.readings[row]:
            if isinstance(reading, Doubt):
                found.setdefault(reading.key, (reading, []))[1].append(jobs.id[row])
    doubts: list[Message] = [
        Doubt("values.doubt_in_rows", doubt=doubt, ids=some_of(ids)) for doubt, ids in found.values()
    ]
    if (lots := jobs.id[jobs.quantity >= _MOST_PUNCHES]).size:
        lot = Message("values.maybe_lot_size", most=_MOST_PUNCHES)
        doubts.append(Doubt("values.doubt_in_rows", doubt=lot, ids=some_of(lots.tolist())))
    return doubts
