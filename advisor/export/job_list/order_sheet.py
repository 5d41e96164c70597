"""The order sheet."""

import datetime
from collections import defaultdict

import numpy as np

from advisor.catalog.faults import released_mistakes
from advisor.export.blocks import Block, Column, Grid, Lines, Page, Title
from advisor.language.doubts import Doubt
from advisor.language.lists import some_of
from advisor.language.voice import Message, Voice
from advisor.model.distinct import each_distinct
from advisor.model.shapes import Shape
from advisor.purchasing.descriptions import outline_sizes
from advisor.purchasing.findings import pair_findings
from advisor.purchasing.order_lines import OrderLine, Purchase
from advisor.purchasing.totals import lacking_prices, open_orders
from advisor.selection.results import Results
from advisor.strength.stresses import die_opening


def _grid(
    lines: list[OrderLine], heading: str, voice: Voice, *, priced: bool, summed: bool, netted: bool
) -> Grid:
    """Columns B to G are what the formulas refer to, here and in users' own sheets."""

    def counts(name: str) -> list[int | None]:
        return [getattr(line, name) if line.needed else None for line in lines]  # blank for "as required"

    less_on_order = f"-{'L' if priced else 'J'}{{row}}" if netted else ""
    to_order = f"=MAX(0,B{{row}}+C{{row}}-D{{row}}{less_on_order})"
    descriptions = each_distinct([line.description for line in lines], voice.show, "")
    columns = [
        Column(voice("order.part_number"), [line.part_number or "–" for line in lines]),
        *(Column(voice(f"order.{n}"), counts(n), "#,##0") for n in ("needed", "spares", "from_stock")),
        Column(voice("order.to_order"), counts("to_order"), "#,##0", formula=to_order, total=summed),
    ]
    if priced:
        unit = next((f" ({line.currency})" for line in lines if line.currency), "")
        amounts = [line.amount for line in lines]
        columns.append(Column(voice("order.price") + unit, [line.price for line in lines], "#,##0.00"))
        header, total = voice("order.amount") + unit, summed and any(amounts)
        columns.append(Column(header, amounts, "#,##0.00", formula="=E{row}*F{row}", total=total))
    columns += [
        Column(voice("order.used_by"), [_rows_text(line, voice) for line in lines], prose=True),
        Column(voice("order.description"), descriptions, prose=True),
        Column(voice("order.steel"), [line.steel for line in lines]),
        Column(voice("order.remarks"), [_remarks(line, voice) for line in lines], prose=True),
    ]
    if netted:
        columns.append(Column(voice("order.on_order"), counts("on_order"), "#,##0"))
    return Grid(columns, heading, voice("order.total"))


def _rows_text(line: OrderLine, voice: Voice) -> str:
    ids = some_of(line.ids)
    parts = [
        voice("die.result_at", holes=line.cuts, result=ids) if line.cuts else voice("order.rows", ids=ids)
    ]
    if line.lead_time:
        parts.append(voice("order.lead_time", time=line.lead_time))
    if line.supplier_stock is not None:
        parts.append(voice("order.supplier_stock", count=line.supplier_stock))
    return "; ".join(parts)


def _remarks(line: OrderLine, voice: Voice) -> str:
    parts = []
    if line.unit:
        parts.append(voice("order.in_unit" if line.needed else "order.count_open", unit=line.unit))
    if line.remarks:
        parts.append(voice.say(some_of(line.remarks, most=3)))
    if line.part_number and line.kind != "other" and not line.verified:
        parts.append(voice("order.confirm_size"))
    return "; ".join(parts)


def _groups(lines: list[OrderLine], voice: Voice) -> dict[str, list[OrderLine]]:
    """By heading: each maker in the list's order, what has no maker or is made to order, then our buttons."""
    groups: dict[str, list[OrderLine]] = defaultdict(list)
    for line in sorted(lines, key=lambda line: (line.added, line.made_to_order, not line.maker)):
        if line.made_to_order:
            heading = voice("order.made_by", maker=line.maker) if line.maker else voice("order.made_to_order")
        elif line.added:
            heading = voice("order.buttons", maker=line.maker)
        else:
            heading = line.maker or voice("order.no_maker")
        groups[heading].append(line)
    return groups


def _by_currency(lines: list[OrderLine]) -> list[list[OrderLine]]:
    """So that no column adds two currencies. What has no price goes with the first."""
    first = next((line.currency for line in lines if line.price is not None), "")
    groups: dict[str, list[OrderLine]] = defaultdict(list)
    for line in lines:
        groups[first if line.price is None else line.currency].append(line)
    return list(groups.values())


def _openings(bought: Purchase, voice: Voice) -> list[str]:
    """What to cut for each punch that wants a button, where none is listed."""
    jobs, p, missing = bought.results.jobs, bought.results.punches, bought.added_buttons.missing
    ids: dict[tuple[str, str], list[str]] = defaultdict(list)
    for row in np.flatnonzero(missing.astype(bool) & ~np.isnan(jobs.clearance)).tolist():
        gap, shape = jobs.clearance[row], Shape(p.shape[row])
        length, width = (round(float(die_opening(side[row], gap)), 2) for side in (p.tip, p.tip_width))
        sizes = outline_sizes(shape, length, width, round(p.radius[row] + gap, 2))
        opening = voice("order.opening", shape=Message(f"words.{shape.word}"), sizes=sizes)
        ids[opening, voice.say(missing[row])].append(jobs.id[row])
    return [
        voice("order.cut_opening", ids=some_of(labels), opening=opening, reason=reason)
        for (opening, reason), labels in ids.items()
    ]


def _notes(bought: Purchase, voice: Voice) -> list[str]:
    jobs, lines = bought.results.jobs, bought.lines
    notes = [voice.say(each) for each in pair_findings(bought) if isinstance(each, Doubt)]
    notes += map(voice.say, [*lacking_prices(lines), *open_orders(lines), *bought.made_in_house])
    if any(line.part_number and line.kind != "other" for line in lines):
        notes.append(voice("order.quotation"))
    assumed = bought.added_buttons.part_number.astype(bool) & ~jobs.gave("die_thickness")
    if assumed.any():
        notes.append(voice("order.button_length", length=bought.added_buttons.length[assumed][0]))
    wants_button = bought.ordered & bought.results.punches.present & (bought.pairs.button_row < 0)
    if (no_sheet := wants_button & np.isnan(jobs.clearance)).any():
        notes.append(voice("order.no_button", ids=some_of(jobs.id[no_sheet].tolist())))
    return notes


def _mistaken_rows(bought: Purchase, voice: Voice) -> list[str]:
    results, row = bought.results, bought.results.punches.row
    mistakes = released_mistakes(results.shop.catalog.series, results.shop.steels.kind == "powder")
    return [
        voice("order.mistaken", ids=some_of(results.jobs.id[rows].tolist()), advice=Message(key))
        for key, series in mistakes.items()
        if (rows := bought.ordered & (row >= 0) & series[row]).any()
    ]


def order_page(results: Results, bought: Purchase, voice: Voice, openings: list[str] | None = None) -> Page:
    """A die gives its own `openings` to cut."""
    about = [
        bought.die_name and voice("order.die", name=bought.die_name),
        voice("order.date", date=datetime.date.today().isoformat()),
        bought.source and voice("order.source", file=bought.source),
    ]
    below = ["    ".join(filter(None, about))]
    below += map(voice.say, bought.held_back)
    below += _mistaken_rows(bought, voice)
    netted = any(line.on_order for line in bought.lines)
    blocks: list[Block] = [
        Title(voice("order.title"), below=below),
        *(grid for grid, _ in order_grids(bought.lines, voice, netted=netted)),
        Lines(_openings(bought, voice) if openings is None else openings, voice("order.openings")),
        Lines(_notes(bought, voice), voice("answer.notes")),
    ]
    return Page(
        voice("report.sheet_order"), blocks, order_widths(bought.lines, netted=netted), landscape=True
    )


def order_grids(lines: list[OrderLine], voice: Voice, *, netted: bool) -> list[tuple[Grid, list[OrderLine]]]:
    """Each table with its lines. `netted` adds the column of what is on order."""
    priced = any(line.price is not None for line in lines)
    groups = [(name, each) for name, own in _groups(lines, voice).items() for each in _by_currency(own)]
    return [
        (_grid(own, heading, voice, priced=priced, summed=at == 0 or len(own) > 1, netted=netted), own)
        for at, (heading, own) in enumerate(groups)
    ]


def order_widths(lines: list[OrderLine], *, netted: bool) -> tuple[float, ...]:
    longest = max((len(line.part_number or "") for line in lines), default=0)
    prices = (13, 14) if any(line.price is not None for line in lines) else ()
    return (
        min(max(longest + 5, 24), 48),
        10,
        10,
        13,
        11,
        *prices,
        15,
        32,
        11,
        27,
        *((10,) if netted else ()),
    )
