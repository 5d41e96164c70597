"""ISO 286 hole classes, from `data/iso_fits.csv`."""

from functools import cache

import numpy as np

from advisor.bundled_tables import load_table
from advisor.model.arrays import HAIR, Array, Values

LETTERS, GRADES = "CDEFGH", range(6, 17)


@cache
def _table() -> dict[str, Array]:
    columns = ["up_to_mm", *LETTERS, *(f"IT{grade}" for grade in GRADES)]
    table = load_table("data/iso_fits.csv", numbers=columns, key=["up_to_mm"])
    return {name: table[name].to_numpy(float) for name in columns}


def _figure(column: str, size: Values) -> Array:
    """In mm. NaN where the table has no such column or size."""
    steps = _table()["up_to_mm"]
    microns = np.append(_table().get(column, steps * np.nan), np.nan)
    return np.asarray(microns[np.searchsorted(steps, np.subtract(size, HAIR))] / 1000)


def grade_width(grade: int, size: Values) -> Array:
    return _figure(f"IT{grade}", size)


def deviations(fit: str, size: Values) -> tuple[Array, Array]:
    """The lower and the upper, in mm. NaN for a class or a size that is not listed.

    >>> [round(float(each), 3) for each in deviations("E9", 8)]
    [0.025, 0.061]
    """
    letters = fit.rstrip("0123456789")
    width = grade_width(int(fit.removeprefix(letters)), size)
    lower = -width / 2 if letters == "JS" else _figure(letters, size) + 0 * width
    return lower, lower + width
