"""Doing the work on a long column once for each value that occurs in it."""

from collections.abc import Callable, Sequence
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray
from pandas import factorize

from advisor.model.arrays import Index

T = TypeVar("T")


def each_distinct(values: Sequence[Any], convert: Callable[[Any], T], blank: T) -> list[T]:
    """`convert` of every value, called once for each distinct one; None gives `blank`.

    >>> each_distinct([1, None, True, 1], str, "")
    ['1', '', 'True', '1']
    """
    values = list(values)  # a column may make its values anew each time that it is read
    distinct = dict.fromkeys(values)
    if (0 in distinct or 1 in distinct) and bool in set(map(type, values)):  # True and 1 are one key
        return [blank if value is None else convert(value) for value in values]
    known = {value: blank if value is None else convert(value) for value in distinct}
    return list(map(known.__getitem__, values))


def distinct_rows(count: int, *columns: NDArray[Any]) -> tuple[Index, Index]:
    """One row for each combination of values that occurs, and for every row which of those it is like.

    >>> distinct_rows(3, np.array([2.5, 1, 2.5]), np.array(["a", "a", "a"], object))
    (array([2, 1]), array([0, 1, 0]))
    """
    which = np.zeros(count, np.intp)
    for column in columns:
        if column.dtype == object:  # by identity, which is quick and holds for any object
            column = np.frombuffer(column.tobytes(), np.uintp)
        codes, values = factorize(column, use_na_sentinel=False)
        if len(values) > 1:
            which = factorize(which * len(values) + codes)[0]
    examples = np.zeros(which.max(initial=-1) + 1, np.intp)
    examples[which] = np.arange(count)
    return examples, which
