"""From answers to an order: spares, the shelf, like numbers merged, and button dies."""

from collections import Counter
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from advisor.catalog.ball_lock import Retainer, retainer_for
from advisor.catalog.button_dies import Buttons, buttons_for
from advisor.catalog.makers import USUAL_MAKER
from advisor.catalog.punch_spec import Kind
from advisor.checks.job_fit import lacks_coating
from advisor.checks.wear import needs_powder_button
from advisor.language.lists import some_of
from advisor.language.voice import Message, Voice
from advisor.model.arrays import Array, Columns, Index, Mask, Objects
from advisor.model.lists import OrderItem
from advisor.model.punches import Style
from advisor.purchasing.button_pairs import ButtonPairs, pair_buttons
from advisor.purchasing.descriptions import description, steel_of
from advisor.purchasing.stock import ShelfPunch, by_identity, find_substitutes, shelf_of, take
from advisor.selection.punch_use import button_life, change_interval, spare_punches, spares_for
from advisor.selection.results import Results, Status


@dataclass(frozen=True)
class ListedLines(Columns):
    """What a buyer's list says of each line, beside its number and its job. Blank text is None."""

    description: Objects
    maker: Objects
    material: Objects
    remarks: Objects
    unit: Objects  # where it is not pieces, and was not multiplied out
    quote: Objects  # the list's own price for one piece
    spares: Array
    in_house: Mask
    count_open: Mask  # "as required"

    @classmethod
    def blank(cls, count: int) -> "ListedLines":
        text, no = np.broadcast_to(np.array(None), count), np.zeros(count, bool)
        return cls(text, text, text, text, text, text, np.full(count, np.nan), no, no)


@dataclass(slots=True)
class OrderLine:
    part_number: str | None  # None for an item that is ordered by its description
    kind: Kind = "punch"
    ids: list[str] = field(default_factory=list)
    cuts: str = ""  # in a die: its holes or outlines, in words
    needed: int = 0
    spares: int = 0
    from_stock: int = 0
    price: float | None = None
    lead_time: str = ""
    supplier_stock: float | None = None
    verified: bool = False
    maker: str = ""
    description: Message | str = ""
    steel: str = ""
    unit: str = ""
    remarks: list[str] = field(default_factory=list)
    made_to_order: bool = False
    added: bool = False  # a button die that we chose, and the list did not name
    rows: list[int] = field(default_factory=list)  # of the results
    on_order: int = 0
    currency: str = ""

    @property
    def to_order(self) -> int:
        return self.needed + self.spares - self.from_stock - self.on_order

    @property
    def amount(self) -> float | None:
        return None if self.price is None else self.price * self.to_order

    @property
    def name(self) -> Message | str:
        """In a sentence about several lines."""
        return self.part_number or Message("order.rows", ids=some_of(self.ids, most=3))

    def record(self, voice: Voice) -> OrderItem:
        said = {"is_button": self.kind == "button_die", "description": voice.show(self.description)}
        own = {name: getattr(self, name) for name in OrderItem.model_fields.keys() - said}
        return OrderItem.model_validate(own | said)


@dataclass(frozen=True)
class Purchase:
    """Only rows that are ok are ordered.

    A substitute is promised to its row, but left to the buyer to accept.
    """

    results: Results
    spares: Array  # NaN where neither the list nor a planned production gives any
    from_stock: Index
    to_order: Index
    substitutes: dict[int, list[ShelfPunch]]
    left_on_shelf: Counter[str]
    on_order: Index  # taken from what is on its way, once the shelf has no more
    left_on_order: Counter[str]
    listed: ListedLines
    coatings: Objects  # those that the supplier must be asked for, as no part number says them
    die_name: str = ""
    source: str = ""  # the file that the order was made from
    pilots: tuple[OrderLine, ...] = ()  # a die's, which have no row of their own
    held_pilots: tuple[str, ...] = ()  # for each ball-lock pilot, the ID of its hole's punch

    @cached_property
    def ordered(self) -> Mask:
        return np.asarray((self.results.status == Status.OK) & ~self.listed.in_house)

    @cached_property
    def pairs(self) -> ButtonPairs:
        """Of the button dies that the list itself names."""
        return _pairs(self.results)

    @cached_property
    def change_every(self) -> Array:
        return _change_every(self.results)

    @cached_property
    def added_buttons(self) -> Buttons:
        wanted = self.ordered & (self.pairs.button_row < 0)
        jobs, p, shop = self.results.jobs, self.results.punches, self.results.shop
        return buttons_for(jobs, p, wanted, in_powder=needs_powder_button(jobs, p.steel, shop))

    @cached_property
    def buttons(self) -> list[str | None]:
        """The part number of each row's button die, where one is known."""
        paired = self.pairs.button_row
        own = self.results.punches.part_number[paired]
        return list(np.where(paired >= 0, own, self.added_buttons.part_number))

    @cached_property
    def lines(self) -> list[OrderLine]:
        lines = [*self._part_lines(), *self._retainer_lines(), *self.pilots, *self._button_lines()]
        return list(map(self.priced, lines))

    def priced(self, line: OrderLine) -> OrderLine:
        """The list's own price comes first, then the price lists', then the catalog's."""
        shop = self.results.shop
        if line.price is not None:
            line.currency = shop.catalog.currency or ""
        rows = [] if line.added else line.rows
        spec = self.results.punches.spec[rows[0]] if rows and line.part_number and shop.prices.lists else None
        listed = shop.prices.quote_for(line.part_number, spec.identity if spec and spec.code else None)
        own = next(filter(None, (self.listed.quote[row] for row in rows)), None)
        for quote in filter(None, (listed, own)):
            line.lead_time = quote.lead_time or line.lead_time
            if quote.price is not None:
                line.price, line.currency = quote.price, quote.currency
        return line

    @property
    def held_back(self) -> list[Message]:
        ids = self.results.jobs.id[self.results.status != Status.OK].tolist()
        return [Message("order.held_back", ids=some_of(ids))] if ids else []

    @property
    def made_in_house(self) -> list[Message]:
        ids = self.results.jobs.id[self.listed.in_house & self.results.jobs.valid].tolist()
        return [Message("order.in_house", ids=some_of(ids))] if ids else []

    def _part_lines(self) -> list[OrderLine]:
        jobs, p, listed = self.results.jobs, self.results.punches, self.listed
        confirmed = self.results.shop.catalog.confirms(p)
        counts = (np.where(listed.count_open, 0, jobs.quantity), np.nan_to_num(self.spares), self.from_stock)
        columns = (p.part_number, listed.maker, listed.remarks, jobs.id, *(c.astype(np.intp) for c in counts))
        rows = np.flatnonzero(self.ordered)
        lines: dict[Any, OrderLine] = {}
        for row, number, maker, remark, label, needed, spares, stocked in zip(
            rows.tolist(), *(column[rows].tolist() for column in columns), strict=True
        ):
            identity = self._identity(row, number, maker)
            if (line := lines.get(identity)) is None:
                line = lines[identity] = self._new_line(row, bool(confirmed[row]))
            line.ids.append(label)
            line.rows.append(row)
            line.needed += needed
            line.spares += spares
            line.from_stock += stocked
            line.on_order += int(self.on_order[row])
            if remark and remark not in line.remarks:
                line.remarks.append(remark)
        return list(lines.values())

    def _identity(self, row: int, number: str | None, maker: str | None) -> Any:
        """What two rows must share to be one line."""
        p, listed = self.results.punches, self.listed
        if (spec := p.spec[row]) is None or (spec.code and not number):
            sizes = (*p.outline, p.steel, p.style, p.shank, p.length, p.tip_length, p.head, p.pin_hole)
            # A mirror image has equal sizes.
            return *(column[row] for column in sizes), id(p.contour[row]), self.coatings[row]
        if spec.to_drawing:
            return row
        if not spec.code:  # "8 x 40" is a dowel or a screw, and "4" may be sets or pieces
            return number, maker, listed.description[row], listed.material[row], listed.unit[row]
        same_part = spec.identity if spec.typed else number
        return same_part, (maker or spec.maker.name).casefold(), listed.unit[row], self.coatings[row]

    def _new_line(self, row: int, confirmed: bool) -> OrderLine:
        results, listed = self.results, self.listed
        p, s, spec = results.punches, results.shop.catalog.series, results.punches.spec[row]
        line = OrderLine(
            p.part_number[row],
            spec.kind if spec else "punch",
            maker=listed.maker[row] or (spec.maker.name if spec and p.part_number[row] else ""),
            description=listed.description[row] or description(results, row),
            steel=steel_of(results, row) or listed.material[row] or "",
            unit=listed.unit[row] or "",
            made_to_order=p.part_number[row] is None and not np.isnan(p.tip[row]),
            verified=confirmed,
        )
        if coating := self.coatings[row]:
            line.description = Message("order.coated", punch=line.description, coating=coating)
        if spec and spec.to_drawing:  # what stands in place of the number names the drawing
            line.part_number, line.made_to_order, line.remarks = None, True, [spec.typed]
        if line.kind in ("button_die", "retainer") and results.named:
            line.verified = bool(results.named.offered[row])
        if (series := p.row[row]) >= 0:
            line.maker, line.lead_time = listed.maker[row] or s.brand[series], s.lead_time[series]
            line.price, line.supplier_stock = (
                None if np.isnan(value) else float(value) for value in (p.price[row], s.stock[series])
            )
        return line

    def _retainer_lines(self) -> list[OrderLine]:
        """One for each ball-lock punch and pilot. A buyer's list may be of spares, and names its own."""
        jobs, p = self.results.jobs, self.results.punches
        lines: dict[Retainer, OrderLine] = {}
        held = self.ordered & self.results.has_punch & (p.style == Style.BALL_LOCK)
        for row in np.flatnonzero(held & (self.results.named is None)).tolist():
            wanted = retainer_for(p.spec[row], p.shank[row])
            line = lines.setdefault(wanted, OrderLine(wanted.number, "retainer", maker=wanted.maker))
            line.description, line.verified = wanted.description, bool(wanted.number)
            line.ids.append(jobs.id[row])
            line.needed += int(jobs.quantity[row]) + self.held_pilots.count(jobs.id[row])
        return list(lines.values())

    def _button_lines(self) -> list[OrderLine]:
        jobs, buttons = self.results.jobs, self.added_buttons
        rows = np.flatnonzero(buttons.part_number.astype(bool))
        planned = np.nan_to_num(spares_for(jobs, button_life(jobs, self.results.shop)))
        counts = (jobs.quantity.astype(np.intp), planned.astype(np.intp))
        columns = (np.arange(len(jobs)), buttons.part_number, buttons.steel, jobs.id, *counts)
        lines: dict[str, OrderLine] = {}
        for row, number, steel, label, needed, spares in zip(
            *(column[rows].tolist() for column in columns), strict=True
        ):
            if (line := lines.get(number)) is None:
                line = lines[number] = OrderLine(number, "button_die", verified=True, steel=steel, added=True)
                line.maker, line.description = USUAL_MAKER.name, Message("order.kind_button_die")
            line.ids.append(label)
            line.rows.append(row)
            line.needed += needed
            line.spares += spares
            line.from_stock = min(self.left_on_shelf[number], line.needed + line.spares)
            line.on_order = min(self.left_on_order[number], line.needed + line.spares - line.from_stock)
        return list(lines.values())


def _pairs(results: Results) -> ButtonPairs:
    if results.named is None:
        return ButtonPairs(np.full(len(results), -1))
    return pair_buttons(results.jobs, results.punches)


def _change_every(results: Results) -> Array:
    """The shots after which each row's part is changed, or NaN. Only punches and buttons are reground."""
    jobs, p = results.jobs, results.punches
    life = change_interval(jobs, p, results.ratings, results.shop)
    if results.named is None:
        return np.where(p.present, life, np.nan)
    kind = np.array([spec.kind if spec else "" for spec in p.spec])
    under_punch, paired = button_life(jobs, results.shop), _pairs(results).button_row
    of_button = np.full(len(jobs), np.nan)
    np.fmin.at(of_button, paired[paired >= 0], under_punch[paired >= 0])
    of_button = np.where(np.isnan(of_button), under_punch, of_button)
    by_wear = np.where((kind == "button_die") & np.isnan(jobs.wear_life), of_button, jobs.wear_life)
    return np.select([kind == "punch", (kind == "other") | (kind == "")], [life, np.nan], by_wear)


def _planned_spares(results: Results) -> Array:
    jobs, p = results.jobs, results.punches
    of_punches = spare_punches(jobs, p, results.ratings, results.shop)
    if results.named is None or np.isnan(jobs.production).all():
        return np.where(p.present, of_punches, np.nan)
    return np.where(p.present, of_punches, spares_for(jobs, _change_every(results)))


def purchase(
    results: Results, listed: ListedLines | None = None, *, die_name: str = "", source: str = ""
) -> Purchase:
    jobs, p = results.jobs, results.punches
    listed = ListedLines.blank(len(results)) if listed is None else listed
    ok = (results.status == Status.OK) & ~listed.in_house
    spares = np.where(ok, np.fmax(_planned_spares(results), listed.spares), np.nan)
    wanted = (np.where(listed.count_open, 0, jobs.quantity) + np.nan_to_num(spares)).astype(np.intp)
    shelf, from_stock = shelf_of(results.shop), np.zeros(len(results), np.intp)
    coming, on_order = by_identity(results.shop.on_order), np.zeros(len(results), np.intp)
    coatings = np.where(unsaid := lacks_coating(jobs, p), jobs.punch_coating, np.array(None))
    for row in np.flatnonzero(ok & p.part_number.astype(bool) & ~unsaid).tolist() if shelf or coming else ():
        from_stock[row] = take(shelf, p.spec[row].identity, int(wanted[row]))
        on_order[row] = take(coming, p.spec[row].identity, int(wanted[row] - from_stock[row]))
    short = np.where(jobs.valid & ~listed.in_house, wanted - from_stock - on_order, 0)
    substitutes = find_substitutes(results, short, shelf) if shelf.total() else {}
    counts = spares, from_stock, np.where(ok, short, 0)
    return Purchase(
        results, *counts, substitutes, shelf, on_order, coming, listed, coatings, die_name, source
    )
