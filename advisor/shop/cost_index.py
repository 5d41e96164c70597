"""The cost index, which ranks punches that have no price. It is our estimate, and never money."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache

import numpy as np

from advisor.bundled_tables import load_table
from advisor.model.arrays import Array, Index, Objects, Values
from advisor.model.punches import Style
from advisor.model.shapes import Shape
from advisor.shop.punch_steels import Steels


@dataclass(frozen=True)
class CostIndex:
    factors: Mapping[str, float]

    def of_series(
        self, steels: Steels, steel: Index, style: Index, shape: Index, shank: Array, tip_class: Objects
    ) -> Array:
        """The part of the index that does not depend on length or alterations."""
        factors = self.factors
        by_steel = np.array([factors.get(f"steel:{kind}", np.nan) for kind in steels.kind])
        by_style = np.array([factors[f"style:{each.word}"] for each in Style])
        by_tip = np.array([factors.get(f"tip:{letter}", 1.0) for letter in tip_class])
        by_shape = np.where(shape == Shape.ROUND, 1.0, factors["shaped"])
        size = factors["shank_offset_mm"] + shank
        return np.asarray(size * by_steel[steel] * by_style[style] * by_shape * by_tip)

    def of_punch(self, series_index: Array, length: Values, alterations: Values) -> Array:
        factors = self.factors
        by_length = factors["length_base"] + length / factors["length_divisor_mm"]
        # Rounded, so that equal costs tie whatever the order of the factors.
        return np.asarray(series_index * by_length * factors["alteration"] ** alterations, float).round(6)


@cache
def bundled_cost_index() -> CostIndex:
    table = load_table("data/cost_index.csv", numbers=["value"], key=["factor"])
    return CostIndex(dict(zip(table["factor"], table["value"], strict=True)))
