"""Whether the catalog offers a part number, and if not, which field is at fault and what is nearest."""

from collections.abc import Iterator

import numpy as np

from advisor.catalog.faults import NO_SUCH_FAMILY
from advisor.catalog.makers import known_kept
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
        if right := renamed(number, catalog):
            return None, [Message("catalogs.no_ah_family", code=number.code, part=str(right))]
        return None, [Message("parts.code", code=number.code)]
    shanks = sorted(set(s.shank[rows].tolist()))
    nearest = min(shanks, key=lambda shank: (abs(shank - number.shank), -shank))
    rows = [row for row in rows if s.shank[row] == nearest]
    tried = {row: list(_objections(number, catalog, row, rows)) for row in rows}
    misses = {row: (misses_a_size(number, s.shape[row]), _is_another_tip(number, s, row)) for row in rows}
    row = min(rows, key=lambda row: (misses[row], len(tried[row])))
    if abs(nearest - number.shank) > HAIR:
        listed = [f"{shank:g}" for shank in shanks]
        return row, [
            Message("parts.shank", code=number.code, shank=number.shank, shanks=listed, nearest=nearest)
        ]
    return row, tried[row]


def renamed(number: PunchSpec, catalog: Catalog) -> PunchSpec | None:
    """The right number for one of the AH family, which version 0.1.0 printed and which does not exist."""
    found = NO_SUCH_FAMILY.fullmatch(code_key(number.code))
    if not found or code_key(number.code) in catalog.rows_by_code:
        return None
    return number._replace(code=f"AP{found[1]}", typed="", meaning=None)


def _is_another_tip(number: PunchSpec, s: Series, row: int) -> tuple[bool, bool]:
    """Whether the steel, and the tip length, that a callout spells out differ from the row's."""
    if not number.maker.spells_out_tip:
        return False, False
    steel = number.steel or number.maker.default_steel
    unsaid = number.bc or number.tip_length is None
    return (
        steel is not None and steel != s.steel_code[row],
        not unsaid and abs((number.tip_length or 0) - s.tip_length[row]) > HAIR,
    )


def misses_a_size(number: PunchSpec, shape: int) -> bool:
    """Whether the number's P, W and R are not those that the shape takes."""
    has = (number.tip is not None, number.width is not None, number.radius is not None)
    return has != (True, shape != Shape.ROUND, shape == Shape.ROUNDED)


def _objections(number: PunchSpec, catalog: Catalog, row: int, alike: list[int]) -> Iterator[Message]:
    """`alike` are all the rows of this code and shank."""
    s = catalog.series
    shape = Shape(s.shape[row])
    if number.tip is None or misses_a_size(number, shape):
        sizes = {Shape.ROUND: "P", Shape.ROUNDED: "P, W, R"}.get(shape, "P, W")
        yield Message("parts.sizes", code=number.code, shape=Message(f"words.{shape.word}"), sizes=sizes)
        return
    other_steel, other_tip = _is_another_tip(number, s, row)
    if other_steel:
        steels = list(dict.fromkeys(s.steel_code[alike]))
        yield Message("catalogs.other_steel", code=number.code, steels=steels)
    if other_tip:
        listed = sorted(set(s.tip_length[alike].tolist()))
        yield Message("catalogs.other_tip_length", code=number.code, lengths=listed)
    yield from _tip_objections(number, number.tip, catalog, row)
    yield from _length_objections(number, number.width or number.tip, s, row, alike)
    for field in number.kept if number.maker.further_codes() else ():
        if field not in known_kept(number):
            yield Message("parts.unknown_field", field=field)
        limits = {"HC": (s.shank[row], s.head[row]), "TC": (0, s.head_thickness[row])}
        low, high = limits.get(letters_of(field), (None, 0))
        if low is not None and not low < float(field[2:] or 0) <= high:
            yield Message("parts.head", field=field, low=low, high=high)


def _tip_objections(number: PunchSpec, tip: float, catalog: Catalog, row: int) -> Iterator[Message]:
    s, sizing = catalog.series, number.maker.sizing()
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
            field, nearest = field + "C" * altered, min(max(size, low), high)
            yield Message("parts.tip", field=field, size=size, low=low, high=high, nearest=nearest)
        elif abs(stepped - size) > HAIR and not catalog.in_inches[row]:
            yield Message("parts.step", field=field, size=size, step=step, nearest=stepped)
    across = float(shapes.circumscribed_diameter(shape, tip, width, number.radius or 0.0))
    if width > tip:
        yield Message("parts.width_over_tip")
    elif 2 * (number.radius or 0) > width + HAIR:
        yield Message("parts.radius", radius=number.radius, most=width / 2)
    elif (number.radius or 0) < catalog.least_radius[row] - HAIR:
        least = catalog.least_radius[row]
        yield Message("catalogs.radius_range", radius=number.radius, least=least, most=width / 2)
    elif in_range and shape != Shape.ROUND and across > catalog.most_across[row] + HAIR:
        yield Message("parts.corners", across=across, shank=s.shank[row])


def _length_objections(
    number: PunchSpec, width: float, s: Series, row: int, alike: list[int]
) -> Iterator[Message]:
    sizing = number.maker.sizing()
    lengths, step, shape = s.lengths[row], sizing.length_step_mm, s.shape[row]
    if number.lc and not s.offers_lc[row]:
        yield Message("parts.no_alteration", field="LC", code=number.code)
    elif number.length > lengths[-1] if number.lc else number.length not in lengths:
        same_punch = [
            each for each in alike if (s.tip_min[each], s.steel[each]) == (s.tip_min[row], s.steel[row])
        ]
        lengths = sorted({length for each in same_punch for length in s.lengths[each]})
        nearest = min(lengths, key=lambda length: (abs(length - number.length), -length))
        shortest = np.nan_to_num(s.tip_length[row]) + sizing.least_body(shape)
        can_cut = s.offers_lc[row] and lengths[-1] > number.length >= shortest
        key = "parts.length_or_lc" if can_cut else "parts.length"
        yield Message(key, length=number.length, lengths=[f"{each:g}" for each in lengths], nearest=nearest)
    cut = number.tip_length if number.bc else None
    low, longest = sizing.least_cut_tip_mm, float(sizing.longest_cut_tip(shape, width))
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
