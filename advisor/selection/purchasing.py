"""From answers to an order: spares, the shelf, like numbers merged, and button dies."""

from collections import Counter
from dataclasses import dataclass, field

import numpy as np

from advisor.language.voice import Message
from advisor.model.arrays import HAIR, Array, Index, Mask
from advisor.model.punches import Punches, Style
from advisor.selection.answers import Answers, Status
from advisor.selection.fit import differences, in_place, makes_hole, misfits
from advisor.selection.named import look_up
from advisor.selection.notes import die_hole
from advisor.selection.rating import passes, rate
from advisor.selection.spares import spares_needed
from advisor.tables.bundled import rule
from advisor.tables.buttons import button_dies


@dataclass(frozen=True)
class Substitute:
    part_number: str
    count: int
    differences: list[Message]

    @property
    def message(self) -> Message:
        return Message(
            "remedies.substitute", part=self.part_number, count=self.count, differences=self.differences
        )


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


@dataclass(frozen=True)
class Purchase:
    """Only rows that are ok are ordered.

    A substitute is promised to its row, but left to the buyer to accept.
    """

    spares: Array  # NaN where no production is given
    from_stock: Index
    to_order: Index
    buttons: list[str | None]
    substitutes: dict[int, list[Substitute]]
    lines: list[OrderLine]


def purchase(answers: Answers) -> Purchase:
    jobs, p, ok = answers.jobs, answers.punches, answers.status == Status.OK
    spares = np.where(ok, spares_needed(jobs, answers.ratings.life), np.nan)
    wanted = (jobs.quantity + np.nan_to_num(spares)).astype(np.intp)
    shelf = Counter({str(number): count for number, count in answers.shop.stock.items()})
    from_stock = np.zeros(len(answers), np.intp)
    for row in np.flatnonzero(ok).tolist() if shelf else ():
        from_stock[row] = min(shelf[p.part_number[row]], wanted[row])
        shelf[p.part_number[row]] -= int(from_stock[row])
    short = np.where(jobs.valid, wanted - from_stock, 0)
    opening, width = die_hole(answers)
    buttons = button_dies(p.shape, np.where(ok, opening, np.nan), width, p.radius + jobs.clearance)
    substitutes = _substitutes(answers, short, +shelf) if +shelf else {}
    lines = _lines(answers, np.nan_to_num(spares).astype(np.intp), from_stock, buttons.part_number.tolist())
    return Purchase(
        spares, from_stock, np.where(ok, short, 0), buttons.part_number.tolist(), substitutes, lines
    )


def _lines(answers: Answers, spares: Index, from_stock: Index, buttons: list[str | None]) -> list[OrderLine]:
    jobs, p, s = answers.jobs, answers.punches, answers.shop.catalog.series
    punches: dict[str, OrderLine] = {}
    dies: dict[str, OrderLine] = {}
    rows = np.flatnonzero(answers.status == Status.OK)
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


def _substitutes(answers: Answers, short: Index, shelf: Counter[str]) -> dict[int, list[Substitute]]:
    """Punches that drop into the same plate are given out first; then rows are served in order."""
    stocked, _ = look_up([number for number in answers.shop.stock if shelf[str(number)]], answers.shop)
    stocked = stocked.take(stocked.present)
    jobs, slack = answers.jobs, rule("tip_step_mm")
    order = np.argsort(stocked.tip)
    first, last = (
        np.searchsorted(stocked.tip[order], size)
        for size in (jobs.hole - slack, jobs.hole + jobs.band + slack)
    )
    counts = np.where(short > 0, last - first, 0)
    row = np.repeat(np.arange(len(jobs)), counts)
    item = order[np.arange(len(row)) - np.repeat(np.cumsum(counts) - counts - first, counts)]
    old, new = answers.punches.take(row), in_place(jobs.take(row), stocked.take(item))
    suits = np.flatnonzero(_stands_in(answers, row, old, new))
    changes = {
        at: differences(old, new, at) if old.present[at] else [Message("words.passes")]
        for at in suits.tolist()
    }
    found: dict[int, list[Substitute]] = {}
    left = short.copy()
    for at in sorted(changes, key=lambda at: (new.shank[at] != old.shank[at], row[at], len(changes[at]))):
        number = new.part_number[at]
        if count := min(shelf[number], int(left[row[at]])):
            shelf[number] -= count
            left[row[at]] -= count
            found.setdefault(int(row[at]), []).append(Substitute(number, count, changes[at]))
    return found


def _stands_in(answers: Answers, row: Index, old: Punches, new: Punches) -> Mask:
    jobs, curves = answers.jobs.take(row), answers.shop.curves
    suits = makes_hole(jobs, new) & (new.part_number != old.part_number)
    suits[list(misfits(jobs, new))] = False
    suits &= (new.style != Style.STRAIGHT) | (old.style == Style.STRAIGHT)
    if answers.named is None:
        suits &= (new.length >= jobs.min_length - HAIR) & (new.tip_length >= jobs.tip_length - HAIR)
    else:
        suits &= (np.abs(new.length - old.length) < HAIR) & (
            new.tip_length >= np.fmin(old.tip_length, jobs.tip_length) - HAIR
        )
        suits &= (old.style != Style.EJECTOR) | (new.style == Style.EJECTOR)
        suits &= np.array(
            [_extras(a) == _extras(b) for a, b in zip(old.part_number, new.part_number, strict=True)], bool
        )
    # With no job to rate it on, only the same punch in a steel that is at least as strong can stand in.
    strength = curves.strengths(jobs.shots)
    each = np.arange(len(row))
    same_build = (new.style == old.style) & (
        np.abs(new.shank - old.shank) + np.abs(new.tip_length - old.tip_length) < HAIR
    )
    no_weaker = same_build & (
        (new.steel == old.steel) | (strength[each, new.steel] >= strength[each, old.steel])
    )
    return np.asarray(suits & np.where(np.isnan(jobs.thickness), no_weaker, passes(rate(jobs, new, curves))))


def _extras(part_number: str | None) -> set[str]:
    """Key flats decide whether a punch goes into the plate at all."""
    return {
        field
        for field in (part_number or "").split("-")
        if field.startswith(("KC", "WKC", "KFC", "HC", "TC"))
    }
