"""A shop's curve file: one row for each point of each steel's curve."""

from contextlib import suppress
from dataclasses import replace
from functools import partial

import numpy as np

from advisor.intake.rows import Entries, Rows
from advisor.intake.shop.files import refuse_faults
from advisor.intake.spreadsheets import read_table
from advisor.intake.table import Cell, Layout, Table, Upload
from advisor.intake.values.numbers import Notation, Span, read_measure, split_unit, typed_text
from advisor.intake.values.scalars import read_count, read_strength, read_text
from advisor.language.errors import InputError
from advisor.language.voice import Message
from advisor.model.arrays import Array, Index
from advisor.shop.fatigue_curves import CURVE_FILE_VERSION, Curve
from advisor.shop.rules import threshold
from advisor.shop.shop import Shop

_NEEDED = ("steel", "shots", "stress")
_COVERED = ("covered_from", "covered_to")
# `version` is a key field, so that a later format is recognised whatever its other columns are.
_CURVES = Layout(("version", *_NEEDED, *_COVERED, "source"), ("stress", "steel", "version"), kind="curves")
_VERSION = partial(read_measure, units={}, bare=1.0, span=Span(1, 1e9), like="1")
_MOST_FAULTS_SHOWN = 30


def _stress(cell: Cell, notation: Notation) -> float:
    """--units plays no part: a stored curve must mean the same on every call."""
    try:
        return read_strength(cell, notation, Span(10, threshold("most_curve_mpa"), "MPa"))
    except InputError as error:
        if error.reason.key == "values.which_unit":
            raise InputError("calibration.which_unit", value=cell) from None
        raise


def _stress_unit(table: Table) -> str | None:
    """That of the header, else the one that the cells agree on."""
    column, units = table.columns["stress"], set()
    for cell in column.cells:
        with suppress(InputError):  # reported when the cell is read
            units.add(split_unit(typed_text(cell), cell)[2])
    return column.unit or (units.pop() if len(units) == 1 else None)


def _covered(unit: str | None, cell: Cell, notation: Notation) -> float:
    return _stress(cell, replace(notation, header_unit=notation.header_unit or unit))


def read_curves(upload: Upload, shop: Shop, notices: list[Message]) -> list[Curve]:
    """Any fault refuses the whole file: a curve with a point left out is another curve."""
    table = read_table(upload, _CURVES)
    rows = Rows(table, Entries())
    version = np.nanmax(rows.parse("version", _VERSION).numbers(), initial=0)
    if version > CURVE_FILE_VERSION:
        raise InputError("calibration.newer_file", found=version, known=CURVE_FILE_VERSION).at(table.place)
    if missing := [name for name in _NEEDED if name not in table.columns]:
        raise InputError("calibration.curve_columns", missing=missing).at(table.place)
    if not len(table):
        raise InputError("calibration.no_points").at(table.place)
    notices += table.notices

    values = {
        "steel": rows.parse("steel", lambda cell, _: shop.steels.find(read_text(cell))).numbers(),
        "shots": rows.parse("shots", partial(read_count, span=Span(1, 1e15))).numbers(),
        "stress": rows.parse("stress", _stress).numbers(),
        **{name: rows.parse(name, partial(_covered, _stress_unit(table))).numbers() for name in _COVERED},
    }
    sources = rows.parse("source", lambda cell, _: str(cell)).each(blank="")
    for name in _NEEDED:
        rows.fault_where(np.isnan(values[name]), name, "calibration.point_incomplete")
    refuse_faults([rows], _MOST_FAULTS_SHOWN)

    curves = []
    for steel in dict.fromkeys(values["steel"].astype(int).tolist()):
        own = np.flatnonzero(values["steel"] == steel)
        own = own[np.argsort(values["shots"][own], kind="stable")]
        name, shots, stress = shop.steels.name[steel], values["shots"][own], values["stress"][own]
        _check_points(rows, own, name, shots, stress)
        # Where rows differ the narrowest holds, and a range never goes past the points.
        low = np.nanmax(values["covered_from"][own], initial=stress.min())
        high = np.nanmin(values["covered_to"][own], initial=stress.max())
        if low > high:
            rows.fault(int(own[0]), "covered_from", InputError("calibration.covers_nothing", steel=name))
        source = "; ".join(dict.fromkeys(filter(None, sources[own]))) or table.file
        curves.append(Curve(name, shots, stress, (float(low), float(high)), source, table.file))
    refuse_faults([rows], _MOST_FAULTS_SHOWN)
    return [_with_falling_end(curve, shop, notices) for curve in curves]


def _level_from(stress: Array) -> int:
    """The first of the points at the end that share one stress."""
    return int(np.flatnonzero(~np.isclose(stress, stress[-1], rtol=1e-9)).max(initial=-1)) + 1


def _with_falling_end(curve: Curve, shop: Shop, notices: list[Message]) -> Curve:
    """A level end gives no life for a stress, so it is tilted: always downwards from what was typed."""
    start, level, last = _level_from(curve.stress), curve.stress[-1], curve.shots[-1]
    if start == len(curve.stress) - 1:
        return curve
    end = level * (1 - threshold("level_end_fall"))
    shots, stress = [*curve.shots[: start + 1], last], [*curve.stress[: start + 1], end]
    if start:
        slope = np.log(shots[-2] / shots[-3]) / np.log(stress[-3] / stress[-2])
    else:  # level throughout, so it must not rise towards fewer shots either
        slope, shots[0] = threshold("least_slope"), min(shots[0], shop.rules["least_shots"])
    if last < shop.rules["most_shots"]:  # nothing typed says that it stays level
        shots.append(last * 10)
        stress.append(end / 10 ** (1 / slope))
    stretch = {"first": curve.shots[start], "last": last}
    notices.append(Message("calibration.level_end", steel=curve.steel, stress=level, **stretch, end=end))
    low, high = curve.covered
    covered = (float(end) if np.isclose(low, level) else low, high)
    return replace(curve, shots=np.array(shots), stress=np.array(stress), covered=covered)


def _check_points(rows: Rows, own: Index, steel: str, shots: Array, stress: Array) -> None:
    if len(own) < 2:
        rows.fault(int(own[0]), "steel", InputError("calibration.one_point", steel=steel))
    longer, lower = np.diff(np.log(shots)), -np.diff(np.log(stress))
    before_level_end = np.arange(len(lower)) < _level_from(stress)
    faults = (
        (longer == 0, "shots", "calibration.same_shots"),
        ((longer > 0) & (lower <= 0) & before_level_end, "stress", "calibration.not_falling"),
        ((longer > 0) & (longer < threshold("least_typed_slope") * lower), "stress", "calibration.too_steep"),
    )
    for segments, name, key in faults:
        for at in np.flatnonzero(segments).tolist():
            error = InputError(key, steel=steel, shots=shots[at], stress=stress[at])
            rows.fault(int(own[at + 1]), name, error)
