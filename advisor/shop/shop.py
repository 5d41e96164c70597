"""Everything that a shop may replace with its own. Nothing else in the process holds a shop's values."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

import numpy as np

from advisor.catalog.punch_spec import PunchSpec
from advisor.catalog.series import Catalog, read_bundled
from advisor.model.arrays import Array, Index, Values
from advisor.model.jobs import SheetGrade
from advisor.shop.cost_index import CostIndex, bundled_cost_index
from advisor.shop.fatigue_curves import Curve, Curves
from advisor.shop.price_list import PriceLists
from advisor.shop.punch_steels import Steels, bundled_steels
from advisor.shop.rules import Rules, bundled_rules
from advisor.shop.sheet_grades import Grades, bundled_grades
from advisor.shop.shop_file import ShopFile

# A price is never ranked against the index: every unpriced punch comes after every priced one.
# Scaling by a power of two keeps the index's own order and ties exact.
_AFTER_ANY_PRICE = 2.0**100


def bundled_catalog() -> Catalog:
    return read_bundled(tuple(bundled_steels().name))


def rank_of(price: Array, cost_index: Array) -> Array:
    return np.where(np.isnan(price), cost_index * _AFTER_ANY_PRICE, price)


@dataclass(frozen=True)
class Shop:
    rules: Rules = field(default_factory=bundled_rules)
    steels: Steels = field(default_factory=bundled_steels)
    own_grades: Sequence[SheetGrade] = ()
    own_grade_names: Mapping[str, Sequence[str]] = field(default_factory=dict)  # grade → its other names
    catalog: Catalog = field(default_factory=bundled_catalog)
    own_curves: Sequence[Curve] = ()
    cost_index: CostIndex = field(default_factory=bundled_cost_index)
    # Punches on the shelf and how many of each; those on their way; and the fewest to keep.
    stock: Mapping[PunchSpec, int] = field(default_factory=dict)
    on_order: Mapping[PunchSpec, int] = field(default_factory=dict)
    stock_minimum: Mapping[PunchSpec, int] = field(default_factory=dict)
    prices: PriceLists = field(default_factory=PriceLists)
    # Rank by cost over the planned production, not by the cost of one punch.
    rank_by_run: bool = False
    file: ShopFile | None = None
    # The catalogs and every other table, whether the shop file or a flag named them.
    tables_read: Sequence[Path] = ()

    @cached_property
    def curves(self) -> Curves:
        return Curves(self.steels, self.rules, self.own_curves)

    @cached_property
    def grades(self) -> Grades:
        bundled = bundled_grades(self.rules["shear_ratio"])
        return bundled.including(self.own_grades, self.own_grade_names) if self.own_grades else bundled

    @cached_property
    def series_index(self) -> Array:
        s = self.catalog.series
        return self.cost_index.of_series(self.steels, s.steel, s.style, s.shape, s.shank, s.tip_class)

    def costs(self, row: Index, length: Values, alterations: Values) -> tuple[Array, Array]:
        """(price or NaN, cost index) of punches from the catalog."""
        s = self.catalog.series
        price = np.round(s.price[row] + alterations * np.nan_to_num(s.alteration_price)[row], 6)
        return price, self.cost_index.of_punch(self.series_index[row], length, alterations)
