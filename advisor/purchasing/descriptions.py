"""What an order line is, in words that a supplier can quote on."""

from functools import cache

import numpy as np

from advisor.language.voice import Message
from advisor.model.arcs import round_diameter
from advisor.model.punches import Punches, Style, headless
from advisor.model.shapes import Shape
from advisor.purchasing.unlisted import button_table_of
from advisor.selection.results import Results
from advisor.shop.punch_steels import UNKNOWN_STEEL


def description(results: Results, row: int) -> Message | str:
    """A part number says the sizes itself. A punch that is made to order is described in full."""
    p = results.punches
    if np.isnan(p.tip[row]):
        return "" if p.spec[row].kind == "other" else Message(f"order.kind_{p.spec[row].kind}")
    if p.contour[row] is not None and round_diameter(p.contour[row].points):
        p = p.but(shape=Shape.ROUND, contour=None)
    described = _described(p.style.item(row), p.shape.item(row))
    if p.part_number[row]:
        return described
    if p.contour[row] is not None:
        return Message("order.free_form", id=results.jobs.id[row], sizes=_punch_sizes(p, row))
    return Message("order.with_sizes", **described.fields, sizes=_punch_sizes(p, row))


@cache
def _described(style: int, shape: int) -> Message:
    words = {"style": f"words.{Style(style).word}_punch", "shape": f"words.{Shape(shape).word}"}
    return Message("order.described", **{name: Message(key) for name, key in words.items()})


def outline_sizes(shape: int, length: float, width: float, radius: float) -> list[Message]:
    sizes = {"P": length, "W": shape != Shape.ROUND and width, "R": shape == Shape.ROUNDED and radius}
    return [Message("order.size", name=name, size=size) for name, size in sizes.items() if size]


def _punch_sizes(p: Punches, row: int) -> list[Message]:
    sizes = {"length": p.length}
    if p.style[row] != Style.STRAIGHT:
        sizes |= {"tip_length": p.tip_length, "shank": p.shank}
    if not headless(p.style[row]):
        sizes |= {"head": p.head, "head_thickness": p.head_thickness}
    if p.pin_hole[row]:
        sizes |= {"pin_hole": p.pin_hole}
    own = [Message("order.size", name=Message(f"order.size_{name}"), size=sizes[name][row]) for name in sizes]
    return [*outline_sizes(*(column[row] for column in p.outline)), *own]


def steel_of(results: Results, row: int) -> str | None:
    """As its own maker names it. None where the number does not tell."""
    p, spec = results.punches, results.punches.spec[row]
    if spec and spec.steel:
        return str(spec.steel)
    if p.steel[row] > UNKNOWN_STEEL:
        return str(results.shop.steels.name[p.steel[row]])
    if spec and (series := button_table_of(spec)):
        return next((size.steel for size in series.sizes if size.diameter == spec.shank), None)
    return None
