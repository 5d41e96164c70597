"""Loading and validating the bundled CSV tables."""

from collections.abc import Sequence
from functools import cache

import numpy as np
import pandas as pd

from advisor.language.errors import InputError
from advisor.model.arrays import Array, Mask
from advisor.model.punches import Style
from advisor.model.units import KGF
from advisor.resources import bundled_root

_STRESS_UNITS = {"MPa": 1.0, "kgf/mm2": KGF}


def load_table(name: str, *, numbers: Sequence[str] = (), key: Sequence[str] = ()) -> pd.DataFrame:
    """A table whose rows each name a source, whose `numbers` are blank or not negative, and whose `key`
    is unique.
    """
    frame = pd.read_csv(bundled_root() / name, dtype=object, na_filter=False, encoding="utf-8-sig")
    for column in ("source", *numbers, *key):
        if column not in frame:
            raise InputError("tables.no_column", file=name, column=column)
    require(name, "source", frame["source"].to_numpy() != "")
    for column in numbers:
        texts = frame[column].to_numpy()
        values = np.asarray(pd.to_numeric(texts, errors="coerce"), float)
        require(name, column, (texts == "") | (np.isfinite(values) & (values >= 0)))
        frame[column] = values
    if key:
        require(name, key[0], ~frame.duplicated(list(key)).to_numpy())
    return frame


def require(name: str, column: str, sound: Mask) -> None:
    if not sound.all():
        raise InputError("tables.bad_row", file=name, row=int(np.argmin(sound)) + 2, column=column)


def in_mpa(name: str, frame: pd.DataFrame, column: str) -> Array:
    """A stress column, converted by the row's `unit`."""
    size = np.array([_STRESS_UNITS.get(unit, np.nan) for unit in frame["unit"]])
    require(name, "unit", ~np.isnan(size))
    return np.asarray(frame[column].to_numpy(float) * size)


@cache
def rule_table(file: str) -> dict[str, tuple[float, str]]:
    """A table of named constants: name → (value, source)."""
    table = load_table(file, numbers=["value"], key=["name"])
    rows = table[["name", "value", "source"]].to_numpy()
    return {name: (float(value), source) for name, value, source in rows}


@cache
def style_figures(column: str) -> Array:
    """A column of `data/punch_styles.csv`, indexed by Style."""
    table = load_table("data/punch_styles.csv", numbers=[column], key=["style"])
    by_style = dict(zip(table["style"], table[column], strict=True))
    return np.array([by_style[style.word] for style in Style])
