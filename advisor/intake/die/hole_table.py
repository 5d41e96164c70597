"""A part's holes from a sheet with x and y, such as a CAD program's hole table."""

from collections import Counter
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np

from advisor.die.job import DieJob
from advisor.intake.die.cad_rows import plain_rows
from advisor.intake.die.dxf.scale import UNIT_MM, USUAL_HOLE, Extent
from advisor.intake.jobs.doubts import list_doubts
from advisor.intake.jobs.reader import SIGNS, read_jobs
from advisor.intake.rows import Entries, Rows
from advisor.intake.spreadsheets.cells import number_text
from advisor.intake.spreadsheets.headers.vocabulary import is_of_the_tool
from advisor.intake.table import Cell, Layout, Table, TableColumn
from advisor.intake.values.callouts import pierced_part
from advisor.intake.values.holes import read_hole
from advisor.intake.values.lengths import LENGTH_UNITS, bare_length, read_length, written_in
from advisor.intake.values.numbers import Notation, Span, header_size, read_measure
from advisor.intake.values.scalars import read_count
from advisor.language.doubts import Doubt
from advisor.language.errors import InputError
from advisor.language.lists import some_of
from advisor.language.voice import Message
from advisor.language.words import meanings, name_key
from advisor.model.arrays import HAIR, Array, Index, Mask
from advisor.model.fields import NEWER_HOLE_FIELDS
from advisor.model.jobs import Jobs
from advisor.model.part import Part, standard_hole
from advisor.model.shapes import Shape
from advisor.model.units import INCH
from advisor.shop.shop import Shop

# The punch's length and the plate belong to the whole die, so a column "Length" is a slot's.
_SHEET = ("material", "temper", "shear", "tensile", "thickness")
_PUNCH = ("shots", "guided", "ejector", "steel", "style", "shank", "max_shank", "tip_length")
_NEEDED = ("x", "y", "hole")
_SIZES = ("hole", "width", "radius")
_PLACE_AND_SHAPE = ("id", *_NEEDED, "length", "width", "angle", "shape", "radius")
HOLES = Layout((*_PLACE_AND_SHAPE, *_SHEET, *_PUNCH, *NEWER_HOLE_FIELDS), _NEEDED, "holes", SIGNS)

_POSITION = Span(-1e5, 1e5, "mm")
_DEGREES = dict.fromkeys(("°", "deg", "degree", "degrees", "grad", "度", "องศา"), 1.0)
_MOST_LISTED = 5


def _position(cell: Cell, notation: Notation) -> float:
    return read_length(cell, notation, _POSITION)


def _angle(cell: Cell, notation: Notation) -> float:
    return read_measure(cell, notation, _DEGREES | {"rad": 180 / np.pi}, 1.0, Span(-360, 360, "°"), "45°")


def with_length_as_hole(table: Table) -> Table:
    """Beside a width, a length is the hole's first side. Beside a diameter, it makes the hole a slot."""
    columns = dict(table.columns)
    if (length := columns.pop("length", None)) is None:
        return table
    hole = columns.get("hole")
    if hole is None and "width" in columns:
        return replace(table, columns=columns | {"hole": length})
    if hole is None or is_of_the_tool(length.header):
        return replace(table, columns=columns, carried=[*table.carried, length])

    def text(cell: Cell) -> str:
        return number_text(cell, table.decimal_comma) if isinstance(cell, float) else str(cell)

    cells, has_unread = list(hole.cells), False
    same_unit, has_blanks = hole.unit == length.unit, None in length.cells
    shapes, widths = (columns[n].cells if n in columns else [None] * len(table) for n in ("shape", "width"))
    for row, side in enumerate(length.cells):
        if same_unit and cells[row] is None and "width" in columns:
            cells[row] = side
        elif side and cells[row] and widths[row] is None and _is_longer(side, cells[row], table, same_unit):
            shape = meanings("shape").get(name_key(str(shapes[row])))
            # A length on every row may be the punch's.
            if same_unit and shape != "round" and (shape or has_blanks):
                cells[row] = f"{text(side)} x {text(cells[row])}"
            else:
                has_unread |= shape != "round"
    unread = [Doubt("sheets.second_size", header=length.header)] if has_unread else []
    return replace(
        table,
        columns=columns | {"hole": replace(hole, cells=cells)},
        carried=[*table.carried, *([length] if cells == hole.cells else [])],
        notices=[*table.notices, *unread],
    )


def _is_longer(side: Cell, size: Cell, table: Table, same_unit: bool) -> bool:
    """Whether a hole that is given by one size has a length beyond it."""
    with suppress(InputError):
        notation = Notation(None, table.decimal_comma)
        hole = read_hole(pierced_part(size), notation)
        return hole.sizes == 1 and (not same_unit or _position(side, notation) > hole.length + HAIR)
    return False


def _headed_unit(table: Table, names: Sequence[str]) -> str | None:
    """The unit of length in the header of the first of these columns to name one."""
    for unit in (table.columns[name].unit for name in names if name in table.columns):
        # A header that cannot be understood is reported with its cells.
        with suppress(InputError):
            if header_size(Notation(header_unit=unit), LENGTH_UNITS):
                return unit
    return None


def _with_units(table: Table, drawing_units: str | None) -> Table:
    """A bare column takes the unit asked for, or else that of its fellow: y that of x, a width the hole's."""
    columns = dict(table.columns)
    for names in (("x", "y"), _SIZES):
        if unit := drawing_units or _headed_unit(table, names):
            for name in columns.keys() & names:
                columns[name] = replace(columns[name], unit=columns[name].unit or unit)
    if (band := columns.get("hole_tolerance")) and not band.unit:
        columns["hole_tolerance"] = replace(band, unit=drawing_units or _headed_unit(table, _SIZES))
    return replace(table, columns=columns)


def _cell_units(table: Table, name: str) -> set[str]:
    """What the column's cells are written in by themselves: "inch", "metric", or "" for a bare one."""
    units = set()
    for cell in set(table.columns[name].cells) - {None}:
        with suppress(InputError):
            units.add(written_in(cell, Notation()))
    return units


def _unit_doubts(table: Table, given: Entries, part: Part) -> list[Message]:
    """Only what no header, no cell and no flag has settled is questioned."""
    positions, sizes = (_headed_unit(table, [name]) for name in ("x", "hole"))
    if (positions or "" not in _cell_units(table, "x")) and (sizes or "" not in _cell_units(table, "hole")):
        return []
    size_mm = bare_length(Notation(given.units, header_unit=sizes))
    size_unit = "inch" if size_mm == INCH or _cell_units(table, "hole") == {"inch"} else "mm"
    if size_unit != part.unit:
        return [Doubt("die.mixed_units", positions=part.unit, sizes=size_unit)]
    hole = float(np.median([each.width for each in part.holes]))
    # One hole says nothing of the part's size.
    span = max(part.size) if len(part.holes) > 1 else USUAL_HOLE[1]
    if positions or sizes or Extent(span, hole).usual("mm"):
        return []
    other = "mm" if part.unit == "inch" else "inch"
    width, height = (side * UNIT_MM[other] / part.unit_mm for side in part.size)
    return [Doubt("die.table_units_doubtful", unit=part.unit, other=other, width=width, height=height)]


def read_hole_table(
    table: Table, given: Entries, drawing_units: str | None, shop: Shop
) -> tuple[DieJob, list[Message]]:
    """A row that cannot be read is kept apart. `drawing_units` is the unit of bare positions and sizes."""
    table = with_length_as_hole(table)
    for name in _NEEDED:
        if name not in table.columns:
            raise InputError("die.no_column", field=name).at(table.place)
    table, row_notes = plain_rows(_with_units(table, drawing_units))
    rows = Rows(table, given)
    x, y = (rows.parse(name, _position).numbers() for name in "xy")
    angle = rows.parse("angle", _angle).numbers()
    for name, position in (("x", x), ("y", y)):
        rows.fault_where(np.isnan(position), name, "die.needs_position")
    jobs = read_jobs(rows, shop)
    jobs = _with_counts_checked(jobs, rows)
    if not (good := np.flatnonzero(jobs.valid)).size:
        faults = [errors[0].message for errors in jobs.error[:_MOST_LISTED]]
        raise InputError("die.no_usable_row").at(table.place).listing(faults)
    _require_one_sheet(jobs, table)

    columns = (column[good].tolist() for column in (*jobs.outline, x, y, np.nan_to_num(angle)))
    holes = [
        standard_hole(Shape(shape), p, w, r, (at_x, at_y), turn)
        for shape, p, w, r, at_x, at_y, turn in zip(*columns, strict=True)
    ]
    in_inches = bare_length(Notation(given.units, header_unit=table.columns["x"].unit)) == INCH
    in_inches |= _cell_units(table, "x") == {"inch"}
    part = Part(tuple(holes), (), *(("inch", INCH) if in_inches else ("mm", 1.0)), format="table")
    (width, height), least = part.size, jobs.tip_width[good].min()
    notes = [Message("die.table_size", unit=part.unit, width=width, height=height, least=least)]
    notes += _unit_doubts(table, given, part) + list_doubts(jobs) + _column_doubts(table, jobs) + row_notes
    if unturned := np.count_nonzero(np.isnan(angle[good]) & (jobs.shape[good] != Shape.ROUND)):
        notes.append(Message("die.no_angle", count=unturned))
    return DieJob(part, jobs.take(good), jobs.take(~jobs.valid)), notes


def _rows_of_its_size(jobs: Jobs) -> Index:
    sizes = [tuple(each) for each in np.nan_to_num(np.column_stack(jobs.outline)).tolist()]
    listed = Counter(sizes)
    return np.array([listed[size] for size in sizes])


def _column_doubts(table: Table, jobs: Jobs) -> list[Message]:
    """A count of holes that have no row, and a depth that does not go through the sheet."""

    def figures(column: TableColumn, size: Callable[[Cell, Notation], float]) -> Array:
        found = np.full(len(table), np.nan)
        for row, cell in enumerate(column.cells):
            with suppress(InputError):  # Such as "THRU".
                found[row] = size(cell, Notation(None, table.decimal_comma, table.columns["hole"].unit))
        return found

    def numbers(rows: Mask) -> Message:
        return some_of([str(table.row_numbers[row]) for row in np.flatnonzero(rows)])

    doubts: list[Message] = []
    if column := table.extra("count"):
        counts = figures(column, lambda cell, _: read_count(cell, Notation(), Span(0, 1e9)))
        if (short := jobs.valid & (counts > _rows_of_its_size(jobs))).any():
            doubts.append(Doubt("sheets.count_without_rows", header=column.header, rows=numbers(short)))
    if column := table.extra("depth"):
        depths = figures(column, _position)
        if (blind := (depths > 0) & (depths < jobs.thickness - HAIR)).any():
            doubts.append(Doubt("sheets.blind_holes", header=column.header, rows=numbers(blind)))
    return doubts


def _with_counts_checked(jobs: Jobs, rows: Rows) -> Jobs:
    """CAD may write "4X Ø5" on each of four rows. On fewer rows it means holes that have no position."""
    unplaced = jobs.valid & (jobs.quantity > _rows_of_its_size(jobs))
    rows.fault_where(unplaced, "hole", "die.row_each", count=jobs.quantity)
    return jobs.but(error=rows.error_column(), quantity=1)


def _require_one_sheet(jobs: Jobs, table: Table) -> None:
    good = np.flatnonzero(jobs.valid)
    for name, values in (("thickness", jobs.thickness), ("material", jobs.shear)):
        if (other := good[np.abs(values[good] - values[good[0]]) > HAIR]).size:
            place = table.place_of(other[0], name)
            raise InputError("die.one_sheet", row=table.row_numbers[good[0]]).at(place)
