"""What the PC, BC and LC alterations allow."""

from functools import cache

import numpy as np

from advisor.bundled_tables import load_table, rule
from advisor.model.arrays import HAIR, Array, Values
from advisor.model.shapes import Shape


@cache
def _longest_tips() -> dict[str, tuple[Array, Array]]:
    table = load_table("catalog/longest_tips.csv", numbers=["from_mm", "longest_mm"], key=["tip", "from_mm"])
    kinds, sizes, longest = (table[name].to_numpy() for name in ("tip", "from_mm", "longest_mm"))
    return {kind: (sizes[kinds == kind], np.append(0.0, longest[kinds == kind])) for kind in set(kinds)}


def longest_cut_tip(shape: Values, width: Values) -> Array:
    """The longest BC for a tip of this least side; 0 where there is none.

    >>> float(longest_cut_tip(Shape.ROUND, 2.0)), float(longest_cut_tip(Shape.OBLONG, 1.99))
    (35.0, 13.0)
    """
    longest = {
        kind: lengths[np.searchsorted(sizes, width + HAIR)]
        for kind, (sizes, lengths) in _longest_tips().items()
    }
    return np.where(shape == Shape.ROUND, longest["round"], longest["shaped"])


def least_under_range(shape: Values, least_standard: Values) -> Array:
    """The smallest PC or WC of a series."""
    floor = np.where(shape == Shape.ROUND, 0.0, rule("least_shaped_mm"))
    return np.minimum(least_standard, np.maximum(least_standard * rule("under_range_share"), floor))


def least_body(shape: Values) -> Array:
    """How much longer than its tip a punch with BC or LC must be."""
    return np.where(shape == Shape.ROUND, rule("round_body_mm"), rule("shaped_body_mm"))
