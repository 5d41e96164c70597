"""The order sheet, and the plain list for a supplier's upload form."""

import numpy as np

from advisor.export.blocks import Block, Column, Grid, Lines, Page, Title
from advisor.language.lists import some_of
from advisor.language.voice import Voice
from advisor.purchasing.order_lines import OrderLine, Purchase
from advisor.selection.results import Results, Status


def _grid(lines: list[OrderLine], heading: str, currency: str | None, voice: Voice) -> Grid:
    """Columns B to G are what the formulas refer to."""
    columns = [
        Column(voice("order.part_number"), [line.part_number for line in lines]),
        Column(voice("order.needed"), [line.needed for line in lines], "#,##0"),
        Column(voice("order.spares"), [line.spares for line in lines], "#,##0"),
        Column(voice("order.from_stock"), [line.from_stock for line in lines], "#,##0"),
        Column(
            voice("order.to_order"),
            [line.to_order for line in lines],
            "#,##0",
            formula="=MAX(0,B{row}+C{row}-D{row})",
            total=True,
        ),
    ]
    if any(line.price is not None for line in lines):
        unit = f" ({currency})" if currency else ""
        amounts = [None if line.price is None else line.price * line.to_order for line in lines]
        columns.append(Column(voice("order.price") + unit, [line.price for line in lines], "#,##0.00"))
        columns.append(
            Column(voice("order.amount") + unit, amounts, "#,##0.00", formula="=E{row}*F{row}", total=True)
        )
    columns.append(Column(voice("order.used_by"), [_remarks(line, voice) for line in lines], prose=True))
    return Grid(columns, heading, voice("order.total"))


def _remarks(line: OrderLine, voice: Voice) -> str:
    parts = [voice.say(some_of(line.ids))]
    if line.lead_time:
        parts.append(voice("order.lead_time", time=line.lead_time))
    if line.supplier_stock is not None:
        parts.append(voice("order.supplier_stock", count=line.supplier_stock))
    return "; ".join(parts)


def order_page(results: Results, bought: Purchase, voice: Voice) -> Page:
    punches, buttons = ([line for line in bought.lines if line.is_button == kind] for kind in (False, True))
    ok, ids = results.status == Status.OK, results.jobs.id
    remarks = []
    if not ok.all():
        remarks.append(voice("order.held_back", ids=voice.say(some_of(ids[~ok].tolist()))))
    if any(not line.verified for line in punches):
        remarks.append(voice("notes.unverified"))
    if len({line.price is None for line in punches}) > 1:
        remarks.append(voice("order.part_priced"))
    if buttons:
        remarks.append(voice("order.buttons_unverified", length=results.shop.rules["button_length_mm"]))
    if (lacking := ok & np.equal(np.array(bought.buttons, object), np.array(None))).any():
        remarks.append(voice("order.no_button", ids=voice.say(some_of(ids[lacking].tolist()))))
    currency = results.shop.catalog.currency
    blocks: list[Block] = [
        Title(voice("order.title")),
        _grid(punches, voice("order.punches"), currency, voice),
        _grid(buttons, voice("order.buttons"), currency, voice),
        Lines(remarks, voice("answer.notes")),
    ]
    priced = any(line.price is not None for line in punches)
    return Page(voice("report.sheet_order"), blocks, (38, 11, 11, 11, 11, *((13, 13) if priced else ()), 32))


def upload_columns(bought: Purchase) -> list[Column]:
    """Punches only: the button dies are a suggestion, from sizes that are unverified."""
    lines = [line for line in bought.lines if line.to_order and not line.is_button]
    return [
        Column("part_number", [line.part_number for line in lines]),
        Column("quantity", [line.to_order for line in lines]),
    ]
