"""Numbers that no punch table here lists: other makers' punches, button dies, pilots and other parts."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from advisor.bundled_tables import style_figures
from advisor.catalog.ball_lock import retainer_shanks, shank_held_by
from advisor.catalog.button_dies import ButtonSeries, button_objections, button_series
from advisor.catalog.makers.spelling import letters_of
from advisor.catalog.other_tools import other_tool, tool_objections
from advisor.catalog.punch_spec import CodeMeaning, PunchSpec
from advisor.language.voice import Message
from advisor.model.arrays import HAIR
from advisor.model.punches import Style
from advisor.model.shapes import Shape, circumscribed_diameter
from advisor.shop.punch_steels import UNKNOWN_STEEL
from advisor.shop.rules import order_rule
from advisor.shop.shop import Shop, bundled_catalog

_ABSURD_TIP = 10  # times the shank


class NamedPart(NamedTuple):
    sizes: dict[str, Any]  # fields of `Punches`; empty where there is nothing to rate
    objections: list[Message]
    remarks: list[Message]
    listed: bool = False


def unlisted(number: PunchSpec, meaning: CodeMeaning, shop: Shop) -> NamedPart:
    if meaning.kind == "retainer" and (shank := shank_held_by(number.typed)) is not None:
        shanks = [f"{each:g}" for each in retainer_shanks()]
        unmade = [Message("parts.tool_sizes", code="CLN-P", field="D", sizes=shanks)]
        return NamedPart({}, [] if shank in retainer_shanks() else unmade, [], listed=True)
    if not number.code:
        key = "parts.not_checked" if meaning.kind == "other" else "parts.tooling_unchecked"
        return NamedPart({}, [], [Message(key)])
    if meaning.kind == "button_die" and number.tip and (series := button_table_of(number)):
        return _listed_button(number, number.tip, series)
    if other_tool(number.code):
        remark = Message("parts.burring" if meaning.burring else "parts.pilot")
        return NamedPart({}, list(tool_objections(number)), [remark], listed=True)
    objections = list(impossible_sizes(number, meaning))
    remarks = [] if objections else [Message("parts.size_unconfirmed", code=number.code)]
    if not meaning.verified:
        remarks.append(Message("parts.grammar_unverified", maker=number.maker.name))
    if meaning.kind == "pilot":
        remarks.append(Message("parts.pilot"))
    elif meaning.burring:
        remarks.append(Message("parts.burring"))
    elif meaning.kind == "punch":
        if meaning.style is None or meaning.shape is None:
            remarks.append(Message("parts.not_rated", code=number.code))
        elif number.tip and (number.width is None) == (meaning.shape == Shape.ROUND):
            sizes = _dimensions(number, meaning.style, meaning.ejector, shop, remarks)
            sizes |= outline(meaning.shape, number)
            return NamedPart(if_possible(sizes, objections), objections, remarks)
    return NamedPart({}, objections, remarks)


def button_table_of(number: PunchSpec) -> ButtonSeries | None:
    """Dayton has codes that are also MISUMI's."""
    series = button_series(number.code)
    return series if series and series.maker == number.maker.name else None


def _listed_button(number: PunchSpec, opening: float, series: ButtonSeries) -> NamedPart:
    objections = button_objections(
        number.code, number.shank, number.length, opening, number.width, number.radius
    )
    if number.lc and number.length < max(size.lengths[-1] for size in series.sizes):  # cut down
        objections = [each for each in objections if each.code != "length"]
    # The tables give a key flat, and no other alteration.
    codes = (number.prefix, "LC" * number.lc, "BC" * number.bc, *number.kept)
    altered = [code for code in codes if code and letters_of(code) != "KC"]
    remarks = [Message("notes.codes_kept", fields=altered)] if altered else []
    return NamedPart({}, objections, remarks, listed=not altered)


def impossible_sizes(number: PunchSpec, meaning: CodeMeaning) -> Iterator[Message]:
    """What no maker could supply. With no table, this is all that tells a slip."""
    longest = order_rule("longest_part_mm")
    if not max(order_rule("shortest_part_mm"), number.tip_length or 0) < number.length <= longest:
        yield Message("parts.odd_length", length=number.length)
    if meaning.shape is None or (meaning.no_tip and number.tip is None):
        return
    if number.tip is None or (number.width is None) != (meaning.shape == Shape.ROUND):
        yield Message("parts.no_tip")
        return
    width = number.width or number.tip
    if width > number.tip:
        yield Message("parts.width_over_tip")
        return
    across = float(circumscribed_diameter(meaning.shape, number.tip, width, number.radius or 0.0))
    if across > number.shank * (_ABSURD_TIP if meaning.large_tip else 1) + HAIR:
        yield Message("parts.over_body", across=across, shank=number.shank)


def _dimensions(
    number: PunchSpec, style: Style, ejector: bool, shop: Shop, remarks: list[Message]
) -> dict[str, Any]:
    """What the number leaves unsaid is taken from our own series of the nearest shank, with a remark."""
    s = bundled_catalog().listed
    alike = np.flatnonzero(s.style == (Style.EJECTOR if ejector else style))
    order = np.lexsort((-s.tip_length[alike], -s.shank[alike], np.abs(s.shank[alike] - number.shank)))
    like = alike[order[0]]
    pin_hole, screw = (s.pin_hole[like], s.screw[like]) if ejector else (0.0, 0.0)
    if ejector:
        remarks.append(Message("notes.bore_estimated", pin_hole=pin_hole, screw=screw))
    if (tip_length := number.tip_length) is None:
        room = max(number.length - order_rule("least_body_mm"), number.length / 4)
        tip_length = round(min(s.tip_length[like], room), 1)
        remarks.append(Message("parts.tip_length_assumed", tip_length=tip_length))
    steel = number.steel or number.maker.default_steel or ""
    if steel not in shop.steels:
        remarks.append(Message("parts.steel_unknown"))
    elif number.steel is None:
        remarks.append(Message("parts.default_steel", maker=number.maker.name, steel=steel))
    remarks += kept_remarks(number, [f for f in number.kept if letters_of(f) in number.maker.seating_codes])
    return {
        "style": style,
        "steel": shop.steels.find(steel) if steel in shop.steels else UNKNOWN_STEEL,
        "tip_length": tip_length,
        "shank": number.shank,
        "length": number.length,
        "head": number.shank + style_figures("head_extra_mm")[style],
        "head_thickness": style_figures("head_thickness_mm")[style],
        "pin_hole": pin_hole,
        "screw": screw,
        "alterations": 0,
    }


def kept_remarks(number: PunchSpec, changes_head: list[str]) -> list[Message]:
    remarks = [Message("notes.head_altered", fields=changes_head)] if changes_head else []
    if others := [field for field in (number.prefix, *number.kept) if field and field not in changes_head]:
        remarks.append(Message("notes.codes_kept", fields=others))
    return remarks


def outline(shape: int, number: PunchSpec) -> dict[str, Any]:
    sides = [side for side in (number.tip, number.width) if side]
    corner = min(number.radius or 0.0, min(sides) / 2) if shape == Shape.ROUNDED else 0.0
    return {"shape": shape, "tip": max(sides), "tip_width": min(sides), "radius": corner}


def if_possible(sizes: dict[str, Any], objections: list[Message]) -> dict[str, Any]:
    """A slip of the decimal point, or a bore that leaves no steel, gives a punch that cannot be rated."""
    if sizes["pin_hole"] >= sizes["tip_width"] or sizes["screw"] >= sizes["shank"]:
        objections.append(Message("parts.no_steel_left"))
        return {}
    return sizes if sizes["tip"] < _ABSURD_TIP * sizes["shank"] else {}
