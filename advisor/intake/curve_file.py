"""A shop's curve file: one row for each point of each steel's curve."""

from functools import partial

import numpy as np

from advisor.intake.rows import Given, Rows
from advisor.intake.sheets import read_table
from advisor.intake.table import Cell, Layout, Upload
from advisor.intake.values.numbers import Notation, Span, read_measure
from advisor.intake.values.scalars import read_count, read_strength, read_text
from advisor.language.errors import InputError
from advisor.language.voice import Message
from advisor.model.arrays import Array, Index
from advisor.tables.calibration import threshold
from advisor.tables.curves import CURVE_FILE_VERSION, Curve
from advisor.tables.steels import find_steel, steels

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


def read_curves(upload: Upload, notices: list[Message]) -> list[Curve]:
    """Any fault refuses the whole file: a curve with a point left out is another curve."""
    table = read_table(upload, _CURVES)
    rows = Rows(table, Given())
    version = np.nanmax(rows.parse("version", _VERSION).numbers(), initial=0)
    if version > CURVE_FILE_VERSION:
        raise InputError("calibration.newer_file", found=version, known=CURVE_FILE_VERSION).at(table.place)
    if missing := [name for name in _NEEDED if name not in table.columns]:
        raise InputError("calibration.curve_columns", missing=missing).at(table.place)
    if not len(table):
        raise InputError("calibration.no_points").at(table.place)
    notices += table.notices

    values = {
        "steel": rows.parse("steel", lambda cell, _: find_steel(read_text(cell))).numbers(),
        "shots": rows.parse("shots", partial(read_count, span=Span(1, 1e15))).numbers(),
        **{name: rows.parse(name, _stress).numbers() for name in ("stress", *_COVERED)},
    }
    sources = rows.parse("source", lambda cell, _: str(cell)).each(blank="")
    for name in _NEEDED:
        rows.fault_where(np.isnan(values[name]), name, "calibration.point_incomplete")
    _refuse_faults(rows)

    curves = []
    for steel in dict.fromkeys(values["steel"].astype(int).tolist()):
        own = np.flatnonzero(values["steel"] == steel)
        own = own[np.argsort(values["shots"][own], kind="stable")]
        name, shots, stress = steels().name[steel], values["shots"][own], values["stress"][own]
        _check_points(rows, own, name, shots, stress)
        # Where rows differ the narrowest holds, and a range never goes past the points.
        low = np.nanmax(values["covered_from"][own], initial=stress.min())
        high = np.nanmin(values["covered_to"][own], initial=stress.max())
        if low > high:
            rows.fault(int(own[0]), "covered_from", InputError("calibration.covers_nothing", steel=name))
        source = "; ".join(dict.fromkeys(filter(None, sources[own]))) or table.file
        curves.append(Curve(name, shots, stress, (float(low), float(high)), source, table.file))
    _refuse_faults(rows)
    return curves


def _check_points(rows: Rows, own: Index, steel: str, shots: Array, stress: Array) -> None:
    if len(own) < 2:
        rows.fault(int(own[0]), "steel", InputError("calibration.one_point", steel=steel))
    longer, lower = np.diff(np.log(shots)), -np.diff(np.log(stress))
    faults = (
        (longer == 0, "shots", "calibration.same_shots"),
        ((longer > 0) & (lower <= 0), "stress", "calibration.not_falling"),
        ((longer > 0) & (longer < threshold("least_typed_slope") * lower), "stress", "calibration.too_steep"),
    )
    for segments, name, key in faults:
        for at in np.flatnonzero(segments).tolist():
            rows.fault(
                int(own[at + 1]), name, InputError(key, steel=steel, shots=shots[at], stress=stress[at])
            )


def _refuse_faults(rows: Rows) -> None:
    if found := [error.message for _, errors in sorted(rows.errors.items()) for error in errors.values()]:
        raise InputError("catalogs.faulty", count=len(found)).listing(found[:_MOST_FAULTS_SHOWN])
