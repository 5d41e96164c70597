"""Punches that the user names by part number, with their dimensions and what stands against them."""

from collections.abc import Sequence
from dataclasses import fields
from typing import Any, TypeAlias

import numpy as np

from advisor.bundled_tables import style_figures
from advisor.catalog.availability import best_row, misses_a_size
from advisor.catalog.makers.misumi import kept_codes
from advisor.catalog.makers.spelling import letters_of
from advisor.catalog.punch_spec import PunchSpec, code_key
from advisor.language.voice import Message
from advisor.model.arrays import objects
from advisor.model.punches import MADE_TO_ORDER, Punches, Style
from advisor.model.shapes import Shape
from advisor.selection.results import NamedPunches
from advisor.shop.punch_steels import UNKNOWN_STEEL
from advisor.shop.shop import Shop, bundled_catalog

_WHOLE_NUMBERS = ("row", "style", "steel", "shape", "alterations")
_ABSURD_TIP = 10  # times the shank
Found: TypeAlias = tuple[dict[str, Any], list[Message], list[Message]]


def look_up(numbers: Sequence[PunchSpec | None], shop: Shop) -> tuple[Punches, NamedPunches]:
    """A number that is not offered is still given dimensions where it has them, so that it can be rated."""
    position = {number: at for at, number in enumerate(dict.fromkeys(numbers))}
    found: list[Found] = [
        ({}, [], [])
        if n is None
        else _foreign(n, shop)
        if n.meaning
        and n.meaning.style is not None
        and n.meaning.shape is not None
        and not _is_listed(n, shop)
        else _own(n, shop)
        for n in position
    ]
    columns: dict[str, Any] = {"part_number": objects([n and str(n) for n in position])}
    columns |= {"spec": objects(list(position)), "contour": np.full(len(position), None)}
    for name in [field.name for field in fields(Punches) if field.name not in columns]:
        blank, kind = (-1, np.intp) if name in _WHOLE_NUMBERS else (np.nan, float)
        columns[name] = np.array([sizes.get(name, blank) for sizes, _, _ in found], kind)
    named = NamedPunches(
        offered=np.array([bool(sizes) and not objections for sizes, objections, _ in found], bool),
        objections=objects([tuple(objections) for _, objections, _ in found]),
        remarks=objects([tuple(remarks) for _, _, remarks in found]),
    )
    rows = [position[number] for number in numbers]
    return Punches(**columns).take(rows), named.take(rows)


def _is_listed(number: PunchSpec, shop: Shop) -> bool:
    rows = shop.catalog.rows_by_code.get(code_key(number.code))
    return rows is not None and shop.catalog.maker_of(rows[0]) is number.maker


def _own(number: PunchSpec, shop: Shop) -> Found:
    catalog = shop.catalog
    row, objections = best_row(number, catalog)
    if row is None:  # a shop's own catalog replaces ours, but our codes still tell the dimensions
        catalog = bundled_catalog()
        row, _ = best_row(number, catalog)
    s = catalog.series
    if row is None or misses_a_size(number, s.shape[row]):
        return {}, objections, []
    straight = s.style[row] == Style.STRAIGHT
    shank = number.tip if straight else number.shank
    sizes = _outline(s.shape[row], number.tip, number.width, number.radius) | {
        "row": row if catalog is shop.catalog else MADE_TO_ORDER,
        "style": s.style[row],
        "steel": s.steel[row],
        "tip_length": number.length if straight else number.tip_length or s.tip_length[row],
        "shank": shank,
        "length": number.length,
        "head": shank if straight else s.head[row] - s.shank[row] + shank,
        "head_thickness": s.head_thickness[row],
        "pin_hole": s.pin_hole[row],
        "screw": s.screw[row],
        "alterations": number.alterations,
    }
    if not objections:
        price, index = shop.costs(np.array([row]), number.length, number.alterations)
        sizes |= {"price": price[0], "cost_index": index[0]}
    remarks = []
    if changed := [field for field in number.kept if kept_codes("suffix").get(letters_of(field))]:
        remarks.append(Message("notes.head_altered", fields=changed))
    if others := [field for field in (number.prefix, *number.kept) if field and field not in changed]:
        remarks.append(Message("notes.codes_kept", fields=others))
    if s.shank[row] != number.shank:
        remarks.append(Message("notes.sizes_borrowed", shank=s.shank[row]))
    return _if_possible(sizes, objections), objections, remarks


def _foreign(number: PunchSpec, shop: Shop) -> Found:
    assert number.meaning
    style, shape, verified = number.meaning[1:4]
    objections = [Message("parts.foreign", maker=number.maker.name, shank=number.shank, length=number.length)]
    if number.tip is None or (number.width is None) != (shape == Shape.ROUND):
        return {}, [*objections, Message("parts.foreign_no_tip")], []
    remarks = [] if verified else [Message("notes.foreign_unverified", maker=number.maker.name)]
    # What the number leaves unsaid is taken from our own series of that style and the nearest shank.
    s = bundled_catalog().series
    alike = np.flatnonzero(s.style == style)
    like = alike[
        np.lexsort((-s.tip_length[alike], -s.shank[alike], np.abs(s.shank[alike] - number.shank)))[0]
    ]
    if style == Style.EJECTOR:
        remarks.append(Message("notes.bore_estimated", pin_hole=s.pin_hole[like], screw=s.screw[like]))
    if number.tip_length is None:
        remarks.append(Message("notes.foreign_tip_length", tip_length=s.tip_length[like]))
    if number.steel is None:
        remarks.append(Message("notes.foreign_steel"))
    if number.kept:
        remarks.append(Message("notes.codes_kept", fields=list(number.kept)))
    sizes = _outline(shape, number.tip, number.width, number.radius) | {
        "style": style,
        "steel": UNKNOWN_STEEL if number.steel is None else shop.steels.find(number.steel),
        "tip_length": number.tip_length or s.tip_length[like],
        "shank": number.shank,
        "length": number.length,
        "head": number.shank + style_figures("head_extra_mm")[style],
        "head_thickness": style_figures("head_thickness_mm")[style],
        "pin_hole": s.pin_hole[like],
        "screw": s.screw[like],
        "alterations": 0,
    }
    return _if_possible(sizes, objections), objections, remarks


def _outline(shape: int, tip: float | None, width: float | None, radius: float | None) -> dict[str, Any]:
    sides = [side for side in (tip, width) if side]
    corner = min(radius or 0.0, min(sides) / 2) if shape == Shape.ROUNDED else 0.0
    return {"shape": shape, "tip": max(sides), "tip_width": min(sides), "radius": corner}


def _if_possible(sizes: dict[str, Any], objections: list[Message]) -> dict[str, Any]:
    """A slip of the decimal point, or a bore that leaves no steel, gives a punch that cannot be rated."""
    if sizes["pin_hole"] >= sizes["tip_width"] or sizes["screw"] >= sizes["shank"]:
        objections.append(Message("parts.no_steel_left"))
        return {}
    return sizes if sizes["tip"] < _ABSURD_TIP * sizes["shank"] else {}
