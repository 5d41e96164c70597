"""Formatting a long column without formatting every cell."""

from collections.abc import Callable, Sequence
from typing import Any, TypeVar

import pandas as pd

from advisor.model.arrays import objects

T = TypeVar("T")


def each_distinct(values: Sequence[Any], convert: Callable[[Any], T], blank: T) -> list[T]:
    """`convert` of every value, called once for each distinct one; None gives `blank`."""
    if bool in set(map(type, values)):  # True and 1 would be one value
        return [blank if value is None else convert(value) for value in values]
    # The None keeps pandas off its all-text path, which ends a string at its first NUL.
    which, distinct = pd.factorize(objects([*values, None]))
    return list(objects([*map(convert, distinct), blank])[which[:-1]].tolist())
