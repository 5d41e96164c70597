"""Parts that the user names by number, with their dimensions and what stands against them."""

from collections.abc import Sequence
from dataclasses import fields
from typing import Any

import numpy as np

from advisor.catalog.availability import best_row, misses_a_size, renamed
from advisor.catalog.makers import changes_head
from advisor.catalog.punch_spec import CodeMeaning, PunchSpec, code_key
from advisor.catalog.series import Catalog
from advisor.language.voice import Message
from advisor.model.arrays import objects
from advisor.model.punches import MADE_TO_ORDER, Punches, Style
from advisor.model.shapes import Shape
from advisor.purchasing.misspellings import meant_codes
from advisor.purchasing.unlisted import (
    NamedPart,
    if_possible,
    impossible_sizes,
    kept_remarks,
    outline,
    unlisted,
)
from advisor.selection.results import NamedPunches
from advisor.shop.rules import order_rule
from advisor.shop.shop import Shop, bundled_catalog

_WHOLE_NUMBERS = ("row", "style", "steel", "shape", "alterations")


def look_up(numbers: Sequence[PunchSpec | None], shop: Shop) -> tuple[Punches, NamedPunches]:
    """A number that is not offered is still given dimensions where it has them, so that it can be rated.

    One with no objection can be ordered. It is `offered` only if a table here lists it.
    """
    position = {number: at for at, number in enumerate(dict.fromkeys(numbers))}
    found = [NamedPart({}, [], []) if number is None else _find(number, shop) for number in position]
    columns: dict[str, Any] = {"part_number": objects([(n and str(n)) or None for n in position])}
    columns |= {"spec": objects(list(position)), "contour": np.full(len(position), None)}
    for name in [field.name for field in fields(Punches) if field.name not in columns]:
        blank, kind = (-1, np.intp) if name in _WHOLE_NUMBERS else (np.nan, float)
        columns[name] = np.array([each.sizes.get(name, blank) for each in found], kind)
    named = NamedPunches(
        offered=np.array([each.listed and not each.objections for each in found], bool),
        objections=objects([tuple(each.objections) for each in found]),
        remarks=objects([tuple(each.remarks) for each in found]),
    )
    rows = [position[number] for number in numbers]
    return Punches(**columns).take(rows), named.take(rows)


def _lists(catalog: Catalog, number: PunchSpec) -> bool:
    rows = catalog.rows_by_code.get(code_key(number.code))
    return rows is not None and catalog.maker_of(rows[0]) is number.maker


def _find(number: PunchSpec, shop: Shop) -> NamedPart:
    catalog, bundled = shop.catalog, bundled_catalog()
    if _lists(catalog, number):
        return _in_catalog(number, catalog, shop)
    if number.meaning:
        return unlisted(number, number.meaning, shop)
    if _lists(catalog, solid := number._replace(code=number.code.removesuffix(number.maker.dowel_hole))):
        return _with_dowel_hole(number, _in_catalog(solid, catalog, shop))
    if right := renamed(number, catalog):
        return _not_offered(_in_catalog(right, catalog, shop), best_row(number, catalog)[1])
    # A shop's own catalog replaces ours, but our codes still tell the dimensions.
    if _lists(bundled, number):
        return _not_offered(_in_catalog(number, bundled, shop), [Message("parts.code", code=number.code)])
    if near := meant_codes(number.code, catalog):
        return NamedPart({}, [Message("parts.code_near", code=number.code, near=near)], [])
    return NamedPart({}, [Message("parts.code", code=number.code)], [])


def _unpriced(sizes: dict[str, Any]) -> dict[str, Any]:
    return sizes and sizes | {"row": MADE_TO_ORDER, "price": np.nan, "cost_index": np.nan}


def _not_offered(found: NamedPart, objections: list[Message]) -> NamedPart:
    return NamedPart(_unpriced(found.sizes), objections, found.remarks)


def _with_dowel_hole(number: PunchSpec, solid: NamedPart) -> NamedPart:
    """No table has these, so the solid punch lends its dimensions, but not its limits."""
    if not solid.sizes:
        return solid
    objections = list(impossible_sizes(number, CodeMeaning("punch", shape=Shape(solid.sizes["shape"]))))
    objections += [each for each in solid.objections if each.code in ("unknown_field", "head")]
    hole = order_rule("dowel_hole_mm")
    sizes = if_possible(_unpriced(solid.sizes) | {"screw": max(solid.sizes["screw"], hole)}, objections)
    remarks = [Message("parts.size_unconfirmed", code=number.code), Message("parts.dowel_hole", hole=hole)]
    return NamedPart(sizes, objections, remarks + solid.remarks)


def _in_catalog(number: PunchSpec, catalog: Catalog, shop: Shop) -> NamedPart:
    row, objections = best_row(number, catalog)
    s = catalog.series
    if row is None or misses_a_size(number, s.shape[row]):
        return NamedPart({}, objections, [])
    straight = s.style[row] == Style.STRAIGHT
    shank = number.tip if straight else number.shank
    sizes = outline(s.shape[row], number) | {
        "row": row,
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
    remarks = kept_remarks(number, list(filter(changes_head, number.kept)))
    # An ejector punch takes PC, WC and BC too, within limits that we do not know.
    refused = [each for each in objections if each.code == "no_alteration"]
    unknown_limits = [each for each in refused if s.pin_hole[row] and each.fields["field"] != "LC"]
    if unknown_limits:
        objections = [each for each in objections if each not in unknown_limits]
        objections = objections or list(impossible_sizes(number, CodeMeaning("punch", shape=s.shape[row])))
        remarks.append(Message("parts.ejector_altered", fields=[e.fields["field"] for e in unknown_limits]))
    if not objections and catalog is shop.catalog:
        price, index = shop.costs(np.array([row]), number.length, number.alterations)
        sizes |= {"price": price[0], "cost_index": index[0]}
    if s.shank[row] != number.shank:
        remarks.append(Message("notes.sizes_borrowed", shank=s.shank[row]))
    return NamedPart(if_possible(sizes, objections), objections, remarks, listed=True)
