"""Whether the catalog offers a part number, and if not, which field is at fault and what is nearest."""

import difflib
from collections.abc import Iterator

import numpy as np

from advisor.catalog.button_dies import button_table
from advisor.catalog.makers.misumi import known_kept
from advisor.catalog.makers.spelling import letters_of
from advisor.catalog.punch_spec import PunchSpec, code_key
from advisor.catalog.series import Catalog, Series
from advisor.language.voice import Message
from advisor.model import shapes
from advisor.model.arrays import HAIR, down_to_step, to_nearest_step
from advisor.model.punches import Style
from advisor.model.shapes import Shape


def best_row(number: PunchSpec, catalog: Catalog) -> tuple[int | None, list[Message]]:
    """The series that the number comes closest to, and what stands against it.

    No row means an unknown code.
    """
    s = catalog.series
    rows = catalog.rows_by_code.get(code_key(number.code))
    if not rows:
        return None, [_unknown_code(number, catalog)]
    shanks = sorted(set(s.shank[rows].tolist()))
    nearest = min(shanks, key=lambda shank: (abs(shank - number.shank), -shank))
    tried = [(list(_objections(number, s, row)), row) for row in rows if s.shank[row] == nearest]
    objections, row = min(tried, key=lambda each: (misses_a_size(number, s.shape[each[1]]), len(each[0])))
    if nearest != number.shank:
        listed = [f"{shank:g}" for shank in shanks]
        return row, [
            Message("parts.shank", code=number.code, shank=number.shank, shanks=listed, nearest=nearest)
        ]
    return row, objections


def similar_codes(code: str, catalog: Catalog) -> list[str]:
    key, known = code_key(code), catalog.rows_by_code
    swapped = [other for other in known if sorted(other) == sorted(key)]
    close = swapped or difflib.get_close_matches(key, known, n=3, cutoff=0.7)
    return [catalog.series.code[known[other][0]] for other in close][:3]


def _unknown_code(number: PunchSpec, catalog: Catalog) -> Message:
    if number.code in button_table()["code"].to_numpy():
        return Message("parts.button", code=number.code)
    if near := similar_codes(number.code, catalog):
        return Message("parts.code_near", code=number.code, near=near)
    return Message("parts.code", code=number.code)


def misses_a_size(number: PunchSpec, shape: int) -> bool:
    """Whether the number's P, W and R are not those that the shape takes."""
    has = (number.tip is not None, number.width is not None, number.radius is not None)
    return has != (True, shape != Shape.ROUND, shape == Shape.ROUNDED)


def _objections(number: PunchSpec, s: Series, row: int) -> Iterator[Message]:
    shape = Shape(s.shape[row])
    if number.tip is None or misses_a_size(number, shape):
        sizes = {Shape.ROUND: "P", Shape.ROUNDED: "P, W, R"}.get(shape, "P, W")
        yield Message("parts.sizes", code=number.code, shape=Message(f"words.{shape.word}"), sizes=sizes)
        return
    yield from _tip_objections(number, number.tip, s, row)
    yield from _length_objections(number, number.width or number.tip, s, row)
    for field in number.kept:
        if field not in known_kept(number):
            yield Message("parts.unknown_field", field=field)
        low, high = {"HC": (s.shank[row], s.head[row]), "TC": (0, s.head_thickness[row])}.get(
            letters_of(field), (None, 0)
        )
        if low is not None and not low < float(field[2:] or 0) <= high:
            yield Message("parts.head", field=field, low=low, high=high)


def _tip_objections(number: PunchSpec, tip: float, s: Series, row: int) -> Iterator[Message]:
    sizing = number.maker.sizing()
    shape, width, step = s.shape[row], number.width or tip, sizing.tip_step_mm
    sides = [("P", tip, number.pc, s.tip_min[row])]
    if number.width:
        sides.append(("W", width, number.wc, s.width_min[row]))
    in_range = True
    for field, size, altered, least in sides:
        if altered and not s.offers_pc[row]:
            yield Message("parts.no_alteration", field=f"{field}C", code=number.code)
            continue
        floor = max(
            float(sizing.least_under_range(shape, least)) if s.offers_pc[row] else least,
            s.pin_hole[row] + step,
        )
        low, high = max(floor, 0 if altered else least), s.tip_max[row]
        stepped = float(to_nearest_step(size, step / 10 if "PKC" in number.kept else step))
        if floor - HAIR <= size < low - HAIR:
            yield Message("parts.needs_alteration", field=field, size=size, low=low)
        elif not low - HAIR <= size <= high + HAIR:
            in_range = False
            field += "C" * altered
            yield Message(
                "parts.tip", field=field, size=size, low=low, high=high, nearest=min(max(size, low), high)
            )
        elif abs(stepped - size) > HAIR:
            yield Message("parts.step", field=field, size=size, step=step, nearest=stepped)
    across = float(shapes.circumscribed_diameter(shape, tip, width, number.radius or 0.0))
    if width > tip:
        yield Message("parts.width_over_tip")
    elif 2 * (number.radius or 0) > width + HAIR:
        yield Message("parts.radius", radius=number.radius, most=width / 2)
    elif in_range and shape != Shape.ROUND and across > s.shank[row] - sizing.shaped_land_mm + HAIR:
        yield Message("parts.corners", across=across, shank=s.shank[row])


def _length_objections(number: PunchSpec, width: float, s: Series, row: int) -> Iterator[Message]:
    sizing = number.maker.sizing()
    lengths, step, shape = s.lengths[row], sizing.length_step_mm, s.shape[row]
    if number.lc and not s.offers_lc[row]:
        yield Message("parts.no_alteration", field="LC", code=number.code)
    elif number.length > lengths[-1] if number.lc else number.length not in lengths:
        nearest = min(lengths, key=lambda length: (abs(length - number.length), -length))
        can_cut = s.offers_lc[row] and lengths[-1] > number.length >= np.nan_to_num(
            s.tip_length[row]
        ) + sizing.least_body(shape)
        key = "parts.length_or_lc" if can_cut else "parts.length"
        yield Message(key, length=number.length, lengths=[f"{each:g}" for each in lengths], nearest=nearest)
    cut, low, longest = (
        number.tip_length if number.bc else None,
        sizing.least_cut_tip_mm,
        float(sizing.longest_cut_tip(shape, width)),
    )
    if cut is not None and (not s.offers_bc[row] or s.style[row] == Style.STRAIGHT):
        yield Message("parts.no_alteration", field="BC", code=number.code)
    elif cut is not None and not low <= cut <= longest:
        yield Message(
            "parts.tip", field="BC", size=cut, low=low, high=longest, nearest=min(max(cut, low), longest)
        )
    elif cut is not None or number.lc:
        least = float((cut or np.nan_to_num(s.tip_length[row])) + sizing.least_body(shape))
        if number.length < least - HAIR:
            yield Message("parts.body", length=number.length, least=least)
    for field, size in (("BC", cut), ("LC", number.length if number.lc else None)):
        if size is not None and abs(down_to_step(size, step) - size) > HAIR:
            yield Message(
                "parts.step", field=field, size=size, step=step, nearest=float(to_nearest_step(size, step))
            )
