"""A table's cells from arrays. A long column is made and written a piece at a time, to keep memory low."""

from collections.abc import Callable, Iterator, Sequence
from itertools import chain
from typing import Any

import numpy as np

from advisor.model.arrays import Mask, Objects

_PIECE = 1000  # rows, which take about 5 kB each while they are written


def pieces(count: int) -> Iterator[slice]:
    return (slice(start, min(start + _PIECE, count)) for start in range(0, count, _PIECE))


class Cells(Sequence[Any]):
    """Values that are made each time that they are asked for. `make` is given a slice of the rows.

    >>> squares = Cells(4, lambda rows: [row * row for row in range(4)[rows]])
    >>> list(squares), squares[-1], squares[1:3]
    ([0, 1, 4, 9], 9, [1, 4])
    """

    def __init__(self, count: int, make: Callable[[slice], list[Any]]) -> None:
        self._rows, self._make = range(count), make

    def __len__(self) -> int:
        return len(self._rows)

    def __getitem__(self, at: Any) -> Any:
        if isinstance(at, slice):
            return self._make(at)
        return self._make(slice(self._rows[at], self._rows[at] + 1))[0]

    def __iter__(self) -> Iterator[Any]:
        return chain.from_iterable(map(self._make, pieces(len(self))))


def listed(values: Objects, shown: Mask | None = None) -> list[Any]:
    """Python values, with None where a value is NaN or not shown."""
    if values.dtype.kind == "f":
        shown = np.isfinite(values) if shown is None else shown & np.isfinite(values)
    if shown is None or shown.all():
        return list(values.tolist())
    cells = values.astype(object)
    cells[~shown] = None
    return list(cells.tolist())
