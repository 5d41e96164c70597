"""Records held as one numpy array a field, so that one job is a batch of one."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import IntEnum
from typing import Any, Self, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[np.float64]
Mask: TypeAlias = NDArray[np.bool_]
Index: TypeAlias = NDArray[np.intp]
Objects: TypeAlias = NDArray[Any]
Values: TypeAlias = float | NDArray[Any]

# Lengths closer than this are one length: 1.2 + 5 must not exceed 6.2.
HAIR = 1e-6


class Worded(IntEnum):
    """A code in an array, which files and labels know by its word."""

    @property
    def word(self) -> str:
        return self.name.lower()


@dataclass(frozen=True)
class Columns:
    """A base for dataclasses whose fields are arrays of one length."""

    def __len__(self) -> int:
        return len(next(iter(vars(self).values())))

    def take(self, rows: Index | Mask | slice | list[int]) -> Self:
        positions = _positions(rows, len(self))
        if _is_every_row(positions, len(self)):
            return self
        return type(self)(**{name: _taken(column, positions) for name, column in vars(self).items()})

    def compacted(self) -> Self:
        """The same, with a field that is alike in every row held once. Most fields of a long list are."""
        alike = {name: column[:1].copy() for name, column in vars(self).items() if _all_alike(column)}
        return self.but(**alike)

    def but(self, **changes: Any) -> Self:
        """A copy with some fields changed; a single value goes to every row."""
        count = len(self)
        columns = {
            name: np.broadcast_to(np.asarray(value, getattr(self, name).dtype), count)
            for name, value in changes.items()
        }
        return replace(self, **columns)

    def put(self, rows: Index | Mask, other: Self) -> Self:
        """A copy whose `rows` are replaced by `other`."""
        columns = {name: column.copy() for name, column in vars(self).items()}
        for name, column in columns.items():
            column[rows] = getattr(other, name)
        return type(self)(**columns)

    def spread(self, rows: Index | Mask, count: int) -> Self:
        if _is_every_row(_positions(rows, count), count):
            return self
        return type(self)(**{name: spread(column, rows, count) for name, column in vars(self).items()})

    @classmethod
    def join(cls, parts: Sequence[Self]) -> Self:
        return cls(**{name: np.concatenate([getattr(p, name) for p in parts]) for name in vars(parts[0])})


def _positions(rows: Index | Mask | slice | list[int], count: int) -> Index:
    """A mask is searched once, not once for each column."""
    if isinstance(rows, slice):
        return np.arange(*rows.indices(count))
    rows = np.asarray(rows)
    return np.flatnonzero(rows) if rows.dtype == bool else rows.astype(np.intp, copy=False)


def _is_every_row(positions: Index, count: int) -> bool:
    """Then no copy is needed, since a record's arrays are never changed."""
    return len(positions) == count and np.array_equal(positions, np.arange(count))


def _all_alike(column: NDArray[Any]) -> bool:
    """By their bytes, so that NaN is like NaN."""
    return column.tobytes() == column[:1].tobytes() * len(column)


def _taken(column: NDArray[Any], rows: Index) -> NDArray[Any]:
    held_once = column.strides == (0,) and 1 < len(rows) <= len(column)
    return column[: len(rows)] if held_once else column[rows]


def spread(column: NDArray[Any], rows: Index | Mask, count: int) -> NDArray[Any]:
    """The values at `rows` of `count`; the others are NaN, -1, False or None."""
    whole = np.full(count, {"f": np.nan, "i": -1, "b": False, "O": None}[column.dtype.kind], column.dtype)
    whole[rows] = column
    return whole


def objects(items: Sequence[Any]) -> Objects:
    """An object array that keeps tuples and lists as single items."""
    return np.fromiter(items, dtype=object, count=len(items))


def to_nearest_step(value: Values, step: float) -> Array:
    """Halves go up, as on a drawing: 2.385 is 2.39."""
    return np.asarray(np.round(np.floor(value / step + 0.5 + HAIR) * step, 6))


def up_to_step(value: Values, step: Values) -> Array:
    return np.asarray(np.round(np.ceil(value / step - HAIR) * step, 6))


def down_to_step(value: Values, step: float) -> Array:
    return np.asarray(np.round(np.floor(value / step + HAIR) * step, 6))


def first_of_each(group: Index, *keys: NDArray[Any]) -> Index:
    """For each group, the position of the row that sorts first by `keys`, most important first."""
    order = np.lexsort((*reversed(keys), group))
    return order[np.flatnonzero(np.diff(group[order], prepend=-1))]


def least_of_each(group: Index, key: Array) -> Mask:
    """The rows whose key is the least in their group, ties included."""
    least = np.full(group.max(initial=0) + 1, np.inf)
    np.minimum.at(least, group, key)
    return key <= least[group]


def chunks(rows: Index, size: int) -> list[Index]:
    """At least one piece, so that an empty batch takes the same path as any other."""
    return [rows[start : start + size] for start in range(0, max(len(rows), 1), size)]
