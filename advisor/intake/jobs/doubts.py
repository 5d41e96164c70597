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
# From these on a quantity may be a lot size. A buyer orders for several dies, and a job is one hole size.
_MOST_IN_JOB, _MOST_ON_ORDER = 100, 1000


def _thickness(cell: Cell, notation: Notation) -> tuple[float, str]:
    thickness = read_thickness(cell, notation)
    return (np.nan, "inch") if isinstance(thickness, Gauge) else (thickness, written_in(cell, notation))


def _off_step(figures: Array, step: float) -> Mask:
    return np.abs(figures / step - np.round(figures / step)) > 1e-6


def _is_odd_in_mm(thickness: Array) -> Mask:
    """Metric sheet comes in steps of 0.005 mm at the finest, and is seldom foil."""
    return (thickness < _THINNEST_USUAL_MM) | _off_step(thickness, 0.005)


def _note(rows: Rows, doubtful: Mask, key: str) -> None:
    found = np.flatnonzero(doubtful).tolist()
    new = [row for row in found if all(each.key != key for each in rows.readings.get(row, ()))]
    rows.note(np.array(new, np.intp), Doubt(key))


def note_inch_tools(rows: Rows, in_inches: Mask) -> None:
    """`in_inches` holds the rows whose hole or punch is sized in inches."""
    if rows.given.units != "inch" and in_inches.any():
        bare = rows.parse("thickness", _thickness).numbers(lambda each: np.nan if each[1] else each[0])
        _note(rows, in_inches & (bare < _THICKEST_INCHES), "values.thickness_maybe_inches")
        like_gauge = (bare >= _LEAST_USUAL_GAUGE) & ~_off_step(bare, 1)
        _note(rows, in_inches & like_gauge, "values.thickness_maybe_gauge")


def note_unit_doubts(rows: Rows, hole: Parsed[Hole]) -> None:
    """A sheet in inches that is read as mm is 25 times too thin, so any punch passes."""
    if rows.given.units == "inch":
        return
    sheet = rows.parse("thickness", _thickness)
    thickness, size = sheet.numbers(lambda each: each[0]), hole.numbers(lambda each: each.length)
    sheet_unit, hole_unit = sheet.each(lambda each: each[1]), hole.each(lambda each: each.written_in)
    thin = (sheet_unit == "") & (thickness < _THICKEST_INCHES)
    small = (hole_unit == "") & (size <= _WIDEST_INCHES)
    # Metric holes are whole hundredths and sheets twentieths. Inches have three decimals or are sixteenths.
    like_inches = _off_step(size, 0.01) | _is_odd_in_mm(thickness)
    sheet_in_inches = _off_step(thickness, 0.05) | ((size < 1) & ~_off_step(thickness, 1 / 16))
    like_inches |= ~_off_step(size, 1 / 16) & sheet_in_inches
    like_inches |= (hole_unit == "inch").any() | (sheet_unit == "inch").any()
    note_inch_tools(rows, hole_unit == "inch")
    _note(rows, small & (sheet_unit == "inch"), "values.hole_maybe_inches")
    _note(rows, thin & small & like_inches, "values.sizes_maybe_inches")
    _note(rows, thin & ~small & _is_odd_in_mm(thickness), "values.thickness_maybe_inches")


def drawing_unit_doubts(given: Entries, drawing_unit: str) -> list[Doubt]:
    """The same for a thickness that is typed beside a drawing."""
    rows = Rows(None, given)
    note_inch_tools(rows, np.array([drawing_unit == "inch"]))
    note_unit_doubts(rows, Parsed([None], np.zeros(1, np.intp), np.zeros(1, bool)))
    return [each for each in rows.readings.get(0, ()) if isinstance(each, Doubt)]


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
    most = np.where(jobs.gave("hole"), _MOST_IN_JOB, _MOST_ON_ORDER)
    if (lots := jobs.id[jobs.gave("quantity") & (jobs.quantity >= most)]).size:
        lot = Message("values.maybe_lot_size")
        doubts.append(Doubt("values.doubt_in_rows", doubt=lot, ids=some_of(lots.tolist())))
    return doubts
