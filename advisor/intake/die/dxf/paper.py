"""Whether a rectangle has the size of a drawing sheet, or of the border on one."""

from functools import cache

import numpy as np

from advisor.bundled_tables import load_table
from advisor.model.arrays import Array

# Our own judgement, mm: the usual margins, the wider one left for filing, and the scales of a frame.
_MARGINS = (5, 6.35, 10, 12.7, 20)
_FILING = (20, 25)
_SCALES = (1, 2, 5, 10)
_NEAR = 0.6


@cache
def _sizes() -> Array:
    table = load_table("data/paper_sizes.csv", numbers=["long_mm", "short_mm"], key=["name"])
    sheets = np.column_stack([table["long_mm"], table["short_mm"]])
    less: list[tuple[float, float]] = [(0, 0)]
    for margin in _MARGINS:
        both = 2 * margin
        less.append((both, both))
        less += [pair for edge in _FILING for pair in ((margin + edge, both), (both, margin + edge))]
    return np.concatenate([(sheets - each) * scale for each in less for scale in _SCALES])


def is_paper(length: float, width: float) -> bool:
    """
    >>> is_paper(297, 210), is_paper(390, 277), is_paper(120, 80)
    (True, True, False)
    """
    return bool((np.abs(_sizes() - (length, width)).max(axis=1) <= _NEAR).any())
