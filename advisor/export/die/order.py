"""What to order for a die: everything, or for a revision only what the old set cannot supply."""

import math
from dataclasses import dataclass, field, replace
from functools import cached_property

from advisor.die.die import Die
from advisor.die.revision import Revision
from advisor.export.blocks import Block, Column, Grid, Lines
from advisor.export.die.wording import MOST_ROWS, cuts_named
from advisor.language.voice import Voice
from advisor.purchasing.order_lines import OrderLine, Purchase


@dataclass(frozen=True)
class DieOrder(Purchase):
    """Its lines are cut down to the tools that are wanted."""

    # Each cut's row of the results, by their ids.
    result_of: dict[str, str] = field(default_factory=dict)
    revision: Revision | None = None

    @classmethod
    def of(cls, die: Die, whole: Purchase, revision: Revision | None) -> "DieOrder":
        shared = {name: getattr(whole, name) for name in Purchase.__dataclass_fields__}
        return cls(**shared, result_of=die.result_of, revision=revision)

    def cuts(self, line: OrderLine) -> list[str]:
        """The holes and outlines that the line is ordered for."""
        wanted = None
        if self.revision:
            wanted = self.revision.new_buttons if line.added else self.revision.new_punches
        return [
            cut
            for cut, row in self.result_of.items()
            if row in line.ids and (wanted is None or cut in wanted)
        ]

    @cached_property
    def lines(self) -> list[OrderLine]:
        return [self._only_for(line, cuts) for line in super().lines if (cuts := self.cuts(line))]

    def _only_for(self, line: OrderLine, cuts: list[str]) -> OrderLine:
        """The old punches have their spares already."""
        spares, rows = math.ceil(line.spares * len(cuts) / line.needed), {self.result_of[cut] for cut in cuts}
        ids, stocked = [row for row in line.ids if row in rows], min(line.from_stock, len(cuts) + spares)
        return replace(line, ids=ids, needed=len(cuts), spares=spares, from_stock=stocked)


def order_blocks(order: DieOrder, voice: Voice) -> list[Block]:
    """In short. The workbook's order sheet is the one to send."""
    shown, currency = order.lines[:MOST_ROWS], order.results.shop.catalog.currency
    columns = [
        Column(
            voice("die.item"), [voice("die.button_number" if each.added else "die.punch") for each in shown]
        ),
        Column(voice("order.to_order"), [each.to_order for each in shown], "#,##0"),
        Column(
            voice("result.part_number"),
            [each.part_number or voice("die.made_as", name=each.ids) for each in shown],
        ),
    ]
    for name in ("spares", "from_stock"):
        if any(counts := [getattr(each, name) or None for each in shown]):
            columns.append(Column(voice(f"die.order_{name}"), counts, "#,##0"))
    if any(each.price is not None for each in shown):
        amounts = [None if each.price is None else each.price * each.to_order for each in shown]
        columns.append(
            Column(voice("order.amount") + (f" ({currency})" if currency else ""), amounts, "#,##0.00")
        )
    holes = [voice.say(cuts_named(order.cuts(each))) for each in shown]
    columns.append(Column(voice("die.holes"), holes, prose=True))
    more = [voice("report.more_rows", count=hidden)] if (hidden := len(order.lines) - len(shown)) else []
    return [Grid(columns, voice("die.revision_order" if order.revision else "die.order")), Lines(more)]
