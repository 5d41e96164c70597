"""What to order and to cut for a die: everything, or for a revision only what the old set cannot supply.

The terminal, the workbook, the JSON and the page all print this one order.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from advisor.die.cut_openings import CutOpening, openings_to_cut
from advisor.die.die import Die
from advisor.die.pilots import Pilot
from advisor.die.project import cuts_named
from advisor.die.revision import Revision
from advisor.die.spacing import SURE_TO_MM
from advisor.export.blocks import Block, Column, Grid, Lines
from advisor.export.die.strip import pilot_lines
from advisor.export.die.wording import MOST_ROWS, cut_name, holes_named
from advisor.export.job_list.upload_list import UploadList
from advisor.language.voice import Message, Voice
from advisor.model.die import Opening
from advisor.purchasing.order_lines import OrderLine, Purchase
from advisor.purchasing.totals import open_orders, total_of

_ITEMS = {"retainer": "ball_lock.item", "button_die": "die.button_number", "pilot": "die.plan_pilots"}


@dataclass(frozen=True, kw_only=True)
class DieOrder(Purchase):
    """Its lines are cut down to the tools that are wanted."""

    die: Die
    voice: Voice
    revision: Revision | None
    # Whether the wire-cut drawings are written with it. Only then does it name their files.
    has_drawings: bool

    def cuts(self, line: OrderLine) -> list[str]:
        """The holes and outlines that the line is ordered for."""
        if line.kind == "pilot":
            holes = dict.fromkeys(each.hole for each in self._new_pilots)
            return [hole for hole in holes if self.die.result_of[hole] in line.ids]
        wanted = None
        if self.revision:
            wanted = self.revision.new_buttons if line.added else self.revision.new_punches
            wanted = self.revision.new_retainers if line.kind == "retainer" else wanted
        cuts = [cut for cut, row in self.die.result_of.items() if row in line.ids]
        cuts = cuts if wanted is None else [cut for cut in cuts if cut in wanted]
        if line.kind != "retainer":
            return cuts
        # A hole is named again for each of its pilots, which has a retainer of its own.
        pilots = self.die.pilots
        pilots = [pilots[at] for at in self.revision.new_pilot_retainers] if self.revision else pilots
        return cuts + [it.hole for it in pilots if it.retainer and self.die.result_of[it.hole] in line.ids]

    @cached_property
    def lines(self) -> list[OrderLine]:
        tools = (line for line in super().lines if line.kind != "pilot")
        lines = [self._only_for(line, cuts) for line in tools if (cuts := self.cuts(line))]
        for line in pilot_lines(self.die, self._new_pilots):
            lines.append(replace(line, cuts=self.voice.say(holes_named(self.cuts(line)))))
        return lines

    @property
    def _new_pilots(self) -> list[Pilot]:
        return [self.die.pilots[at] for at in self.revision.new_pilots] if self.revision else self.die.pilots

    def _only_for(self, line: OrderLine, cuts: list[str]) -> OrderLine:
        """The old punches have their spares already."""
        spares = math.ceil(line.spares * len(cuts) / line.needed)
        rows = {self.die.result_of[cut] for cut in cuts}
        ids, stocked = [row for row in line.ids if row in rows], min(line.from_stock, len(cuts) + spares)
        drawn = [each for each in self.die.specials if each.name in ids and line.kind == "punch"]
        remarks = self._on_drawings([each.name for each in drawn], any(e.punch.contour[0] for e in drawn))
        line = replace(line, cuts=self.voice.say(holes_named(cuts)))
        line.on_order = min(line.on_order, len(cuts) + spares - stocked)
        return replace(line, ids=ids, needed=len(cuts), spares=spares, from_stock=stocked, remarks=remarks)

    def _on_drawings(self, names: Sequence[str], is_needed: bool) -> list[str]:
        if names and self.has_drawings:
            return [self.voice("die.see_drawing", files=list(map(drawing_file, names)))]
        return [self.voice("die.needs_drawing")] if names and is_needed else []

    @cached_property
    def openings(self) -> list[Opening]:
        wanted = openings_to_cut(self.die, self.revision.new_openings if self.revision else None)
        return [
            Opening(
                holes=cuts,
                text=self._opening_text(each, cuts),
                drawing=drawing_file(each.drawn_with) if each.drawn_with and self.has_drawings else None,
            )
            for each, cuts in wanted.items()
        ] + self._pilot_openings()

    def _pilot_openings(self) -> list[Opening]:
        """A seat is on a new blanking punch's drawing, so it is listed only for a punch that is kept."""
        revision, outlines = self.revision, self.die.cut_ids[len(self.die.tags) :]
        cut = revision.old_pilot_openings if revision else []
        keeps_blank = revision is not None and revision.new_punches.isdisjoint(outlines)
        alike: dict[tuple[int, float], list[str]] = {}
        for each in self.die.pilots:
            is_cut = any(math.dist(old, each.pocket) < SURE_TO_MM for old in cut)
            if not is_cut and (keeps_blank or not each.is_seated):
                alike.setdefault((each.station, each.opening), []).append(each.hole)
        found = []
        for (station, size), holes in alike.items():
            key = "plates.pilot_opening" if size else "strip.pilot_in_blank"
            text = self.voice(key, station=station, opening=size, holes=cuts_named(holes), count=len(holes))
            found.append(Opening(holes=holes, text=text, drawing=None, for_pilots=True))
        return found

    def _opening_text(self, opening: CutOpening, cuts: list[str]) -> str:
        voice, is_free_form, gap = self.voice, opening.shape is None, opening.clearance
        size = cut_name(opening.shape, opening.length, opening.width, opening.radius)
        place = Message(f"die.{opening.place}")
        key = "die.opening_to_size" if gap is None else "die.opening_for"
        said = [voice(key, holes=holes_named(cuts), count=len(cuts), size=size, place=place)]
        if is_free_form and gap is not None:
            said.append(voice("die.opening_follows" if opening.drawn_with else "die.opening_closes", gap=gap))
        said += self._on_drawings([opening.drawn_with] if opening.drawn_with else [], is_free_form)
        why = gap is not None and self.die.openings.buttons.missing[self.die.tags.index(cuts[0])]
        return " ".join([*said, voice.say(why)] if why else said)

    @cached_property
    def upload_list(self) -> UploadList:
        return UploadList(self, with_added=True)

    @property
    def left_off(self) -> list[str]:
        """The holes whose punch does not pass."""
        failing = set(self.results.jobs.id[~self.ordered])
        cuts = [cut for cut, row in self.die.result_of.items() if row in failing]
        return [self.voice("bench.holes_left_off", holes=cuts_named(cuts))] if cuts else []

    @property
    def heading(self) -> str:
        return self.voice("die.revision_order" if self.revision else "die.order")

    def used_for(self, line: OrderLine) -> str:
        return self.voice.say(cuts_named(list(dict.fromkeys(self.cuts(line)))))

    @property
    def total(self) -> list[str]:
        """The sum, then what it lacks. Empty if nothing has a price."""
        return list(map(self.voice.say, total_of(self.lines)))


def drawing_file(punch: str) -> str:
    return f"{punch}.dxf"


def _made_as(line: OrderLine, voice: Voice) -> str:
    if isinstance(sizes := line.description, Message) and line.kind == "pilot":
        return voice(f"{sizes.key}_short", **sizes.fields)
    return voice.show(line.description) if line.kind == "retainer" else voice("die.made_as", name=line.ids)


def order_blocks(order: DieOrder) -> list[Block]:
    """In short. The workbook's order sheet is the one to send."""
    voice, shown = order.voice, order.lines[:MOST_ROWS]
    items = [voice(_ITEMS.get(each.kind, "die.punch")) for each in shown]
    numbers = [each.part_number or _made_as(each, voice) for each in shown]
    columns = [
        Column(voice("die.item"), items),
        Column(voice("order.to_order"), [each.to_order for each in shown], "#,##0"),
        Column(voice("result.part_number"), numbers),
    ]
    for name in ("spares", "from_stock"):
        if any(counts := [getattr(each, name) or None for each in shown]):
            columns.append(Column(voice(f"die.order_{name}"), counts, "#,##0"))
    for currency in dict.fromkeys(each.currency for each in shown if each.price is not None):
        amounts = [each.amount if each.currency == currency else None for each in shown]
        unit = f" ({currency})" if currency else ""
        columns.append(Column(voice("order.amount") + unit, amounts, "#,##0.00"))
    columns.append(Column(voice("die.holes"), list(map(order.used_for, shown)), prose=True))
    more = [voice("report.more_rows", count=hidden)] if (hidden := len(order.lines) - len(shown)) else []
    more += [*order.total, *map(voice.say, open_orders(order.lines))]
    openings = Lines([each.text for each in order.openings], voice("order.openings"))
    return [Grid(columns, order.heading), Lines(more), openings]
