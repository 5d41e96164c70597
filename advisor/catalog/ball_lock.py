"""The sheets that a ball-lock punch may pierce. Past them, stripping can pull it out of its retainer."""

import numpy as np

from advisor.catalog.size_tables import table_rows
from advisor.language.voice import Message
from advisor.model.arrays import HAIR, Array, Mask


def _ranges(heavy: bool) -> list[tuple[float, ...]]:
    return [
        tuple(float(row[column]) for column in ("most_tensile_mpa", "least_sheet_mm", "most_sheet_mm"))
        for row in table_rows("ball_lock_range")
        if (row["duty"] == "heavy") == heavy
    ]


def in_range(thickness: Array, tensile: Array, *, heavy: bool = False) -> Mask:
    within = [
        (tensile <= most + HAIR) & (thickness >= thinnest - HAIR) & (thickness <= thickest + HAIR)
        for most, thinnest, thickest in _ranges(heavy)
    ]
    return np.asarray(np.any(within, axis=0))


def out_of_range(thickness: float, tensile: float, *, heavy: bool = False) -> Message:
    ranges = [
        Message("catalogs.ball_lock_sheet", tensile=most, thinnest=thinnest, thickest=thickest)
        for most, thinnest, thickest in _ranges(heavy)
    ]
    return Message("catalogs.ball_lock_range", thickness=thickness, tensile=tensile, ranges=ranges)
