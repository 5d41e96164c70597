"""From answers to an order: spares, the shelf, like numbers merged, and button dies."""

from collections import Counter
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from advisor.catalog.button_dies import button_dies
from advisor.language.voice import Voice
from advisor.model.arrays import Array, Index
from advisor.purchasing.stock import ShelfPunch, find_substitutes
from advisor.selection.cautions import die_hole
from advisor.selection.punch_use import spares_needed
from advisor.selection.results import Results, Status


@dataclass
class OrderLine:
    part_number: str
    is_button: bool
    ids: list[str] = field(default_factory=list)
    needed: int = 0
    spares: int = 0
    from_stock: int = 0
    price: float | None = None
    lead_time: str = ""
    supplier_stock: float | None = None
    verified: bool = False

    @property
    def to_order(self) -> int:
        return self.needed + self.spares - self.from_stock

    def record(self, voice: Voice) -> dict[str, object]:
        return vars(self) | {"to_order": self.to_order}


@dataclass(frozen=True)
class Purchase:
    """Only rows that are ok are ordered.

    A substitute is promised to its row, but left to the buyer to accept.
    """

    results: Results
    spares: Array  # NaN where no production is given
    from_stock: Index
    to_order: Index
    substitutes: dict[int, list[ShelfPunch]]

    @cached_property
    def buttons(self) -> list[str | None]:
        """The part number of each row's button die, where one is known."""
        jobs, p = self.results.jobs, self.results.punches
        opening, width = die_hole(self.results)
        opening = np.where(self.results.status == Status.OK, opening, np.nan)
        length = self.results.shop.rules["button_length_mm"]
        return list(button_dies(p.shape, opening, width, p.radius + jobs.clearance, length).part_number)

    @cached_property
    def lines(self) -> list[OrderLine]:
        return _lines(self.results, np.nan_to_num(self.spares).astype(np.intp), self.from_stock, self.buttons)


def purchase(results: Results) -> Purchase:
    jobs, p, ok = results.jobs, results.punches, results.status == Status.OK
    spares = np.where(ok, spares_needed(jobs, results.ratings.life, results.shop), np.nan)
    wanted = (jobs.quantity + np.nan_to_num(spares)).astype(np.intp)
    shelf = Counter({str(number): count for number, count in results.shop.stock.items()})
    from_stock = np.zeros(len(results), np.intp)
    for row in np.flatnonzero(ok).tolist() if shelf else ():
        from_stock[row] = min(shelf[p.part_number[row]], wanted[row])
        shelf[p.part_number[row]] -= int(from_stock[row])
    short = np.where(jobs.valid, wanted - from_stock, 0)
    substitutes = find_substitutes(results, short, +shelf) if +shelf else {}
    return Purchase(results, spares, from_stock, np.where(ok, short, 0), substitutes)


def _lines(results: Results, spares: Index, from_stock: Index, buttons: list[str | None]) -> list[OrderLine]:
    jobs, p, s = results.jobs, results.punches, results.shop.catalog.series
    punches: dict[str, OrderLine] = {}
    dies: dict[str, OrderLine] = {}
    rows = np.flatnonzero(results.status == Status.OK)
    columns = (p.part_number, jobs.id, jobs.quantity.astype(np.intp), spares, from_stock, p.price, p.row)
    for row, number, label, needed, spare, stocked, price, series in zip(
        rows.tolist(), *(column[rows].tolist() for column in columns), strict=True
    ):
        if (line := punches.get(number)) is None:
            line = punches[number] = OrderLine(
                number, False, lead_time=s.lead_time[series], verified=bool(s.verified[series])
            )
            line.price, line.supplier_stock = (
                None if np.isnan(value) else float(value) for value in (price, s.stock[series])
            )
        line.ids.append(label)
        line.needed += needed
        line.spares += spare
        line.from_stock += stocked
        if button := buttons[row]:
            die = dies.get(button) or dies.setdefault(button, OrderLine(button, True))
            die.ids.append(label)
            die.needed += needed
    return [*punches.values(), *dies.values()]
