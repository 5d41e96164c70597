"""Button dies: the one to order for an opening, and whether a named one is listed."""

from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

import numpy as np

from advisor.catalog.size_tables import SHAPES, lengths_of, span, table_rows
from advisor.language.voice import Message
from advisor.model.arrays import (
    HAIR,
    Array,
    Columns,
    Index,
    Mask,
    Objects,
    Values,
    down_to_step,
    objects,
    to_nearest_step,
)
from advisor.model.fields import FIELDS
from advisor.model.jobs import Jobs
from advisor.model.punches import Punches
from advisor.model.shapes import Shape, circumscribed_diameter, gaps_round
from advisor.strength.stresses import die_opening

BUTTON_TYPES = FIELDS["button_type"].choices
LEAST_RADIUS_MM = 0.2  # on every sheet, for punches and dies alike
_STEP_MM = 0.01
# Smaller buttons have thin walls, and are a last resort.
_LEAST_USUAL_DIAMETER = 6.0
# The printed note makes MHD3 to MHD5 of this steel.
_SMALL_BUTTON_STEEL = "SKH51"
_POWDER_STEEL = "HAP40"


class ButtonSize(NamedTuple):
    diameter: float
    head: float  # the diameter, where it has no head
    least: float  # a round hole, or a shaped hole's width
    most: float  # across the corners
    lengths: tuple[float, ...]
    steel: str | None


class ButtonSeries(NamedTuple):
    code: str
    body: str  # one of BUTTON_TYPES, or "ball_lock"
    shape: Shape
    steel: str | None
    maker: str
    source: str
    sizes: tuple[ButtonSize, ...]


@dataclass(frozen=True)
class Buttons(Columns):
    """Blank where no button is wanted, or none is listed."""

    part_number: Objects
    diameter: Array
    head: Array
    length: Array
    steel: Objects
    missing: Objects  # why none is listed, where one is wanted


def _within(size: float, spans: str) -> bool:
    return any(low <= size <= high for low, high in map(span, spans.split()))


@cache
def _families() -> dict[str, tuple[Shape, dict[str, str]]]:
    return {
        family[shape.word]: (shape, family)
        for family in table_rows("button_families")
        for shape in SHAPES
        if shape.word in family
    }


def button_series(code: str) -> ButtonSeries | None:
    return _series(code) if code in _families() else None


@cache
def _series(code: str) -> ButtonSeries:
    (shape, family), sizes = _families()[code], []
    for row in table_rows(f"sizes/{family['sizes']}"):
        diameter, is_round = float(row["D"]), shape == Shape.ROUND
        if _within(diameter, family["diameters"]) and (is_round or diameter >= float(family["shaped_from"])):
            least, most = span(row["round_P"]) if is_round else (float(row["W_min"]), float(row["K_max"]))
            head = float(row["H"]) if family["body"] == "headed" else diameter
            lengths = tuple(each for each in lengths_of(row["L"]) if _within(each, family["lengths"]))
            steel = family.get("steel") if diameter >= _LEAST_USUAL_DIAMETER else _SMALL_BUTTON_STEEL
            sizes.append(ButtonSize(diameter, head, least, most, lengths, steel))
    return ButtonSeries(
        code, family["body"], shape, family.get("steel"), family["maker"], family["source"], tuple(sizes)
    )


def _usual_series(body: str, shape: int, steel: str) -> ButtonSeries:
    """The first that the table lists, in this steel if it has one: it is not the economy type."""
    alike = [code for code, (own, family) in _families().items() if (family["body"], own) == (body, shape)]
    return _series(next((code for code in alike if _families()[code][1].get("steel") == steel), alike[0]))


def buttons_for(
    jobs: Jobs, punches: Punches, wanted: Mask, *, numbered: bool = True, in_powder: Mask | bool = False
) -> Buttons:
    """The button of each wanted row's punch, as long as the die plate is thick.

    It is `in_powder` steel only where that is listed in the same size, so that the die's layout holds.
    """
    p, gap = punches, jobs.clearance
    is_wanted = wanted & p.present & (jobs.button_type != BUTTON_TYPES.index("none"))
    unsuited = is_wanted & np.array([bool(spec and spec.maker.no_button) for spec in p.spec], bool)
    opening = die_opening(p.tip, gap), die_opening(p.tip_width, gap), p.radius + gap
    hits = is_wanted & (gap < _STEP_MM)  # rounding to the step could leave these no clearance
    stepped = np.array([p.shape, *(to_nearest_step(size, _STEP_MM) for size in opening)])
    hits[hits] = gaps_round(np.array(p.outline, float)[:, hits], stepped[:, hits])[0] <= HAIR
    length = np.where(is_wanted & ~unsuited & ~hits, opening[0], np.nan)
    sizes = (*opening[1:], jobs.die_thickness, jobs.button_type)
    found = button_dies(p.shape, length, *sizes, numbered=numbered)
    if np.any(in_powder):
        powder = button_dies(p.shape, np.where(in_powder, length, np.nan), *sizes, steel=_POWDER_STEEL)
        found = found.put(same := powder.diameter == found.diameter, powder.take(same))
    found.missing[hits] = Message("catalogs.no_button_size")
    found.missing[unsuited] = objects([Message(spec.maker.no_button) for spec in p.spec[unsuited]])
    return found


def button_dies(
    shape: Index,
    length: Array,
    width: Array,
    radius: Array,
    button_length: Values,
    button_type: Values = 0,
    *,
    numbered: bool = True,
    steel: str = "SKD11",
) -> Buttons:
    """The smallest usual button for each opening, else a smaller one that holds it."""
    count, step = len(length), _STEP_MM
    button_length, button_type = np.broadcast_to(button_length, count), np.broadcast_to(button_type, count)
    length, width = to_nearest_step(length, step), to_nearest_step(width, step)
    radius = np.minimum(to_nearest_step(radius, step), down_to_step(width / 2, step))
    wanted = ~np.isnan(length) & (button_type != BUTTON_TYPES.index("none"))
    nothing, blank = np.full(count, None), np.full(count, np.nan)
    missing = np.where(wanted, np.array(Message("catalogs.no_button_size")), nothing)
    found = Buttons(nothing, blank, blank.copy(), blank.copy(), nothing.copy(), missing)
    for kind in np.unique(button_type[wanted]):
        for each in SHAPES:
            if (rows := np.flatnonzero(wanted & (button_type == kind) & (shape == each))).size:
                series = _usual_series(BUTTON_TYPES[kind], each, steel)
                opening = (length[rows], width[rows], radius[rows])
                chosen = _choose(series, opening, button_length[rows])
                found = found.put(rows, _numbered(chosen, series, opening) if numbered else chosen)
    return found


def _choose(series: ButtonSeries, opening: tuple[Array, Array, Array], length: Array) -> Buttons:
    usual = [size for size in series.sizes if size.diameter >= _LEAST_USUAL_DIAMETER]
    sizes = usual + [size for size in reversed(series.sizes) if size not in usual]
    diameter, head, least, most, _, steel = map(list, zip(*sizes, strict=True))
    _, width, radius = opening
    across = circumscribed_diameter(series.shape, *opening)
    holds = (width[:, None] >= np.array(least) - HAIR) & (across[:, None] <= np.array(most) + HAIR)
    if series.shape == Shape.ROUNDED:
        holds &= radius[:, None] >= LEAST_RADIUS_MM - HAIR
    length = length.round(6)
    listed = holds & np.column_stack([np.isin(length, size.lengths) for size in sizes])
    rows = np.flatnonzero(listed.any(axis=1))
    best = listed.argmax(axis=1)[rows]

    found = Buttons(
        np.full(len(rows), None),
        np.array(diameter)[best],
        np.array(head)[best],
        length[rows],
        np.array(steel, object)[best],
        np.full(len(rows), None),
    ).spread(rows, len(length))
    found.missing[~holds.any(axis=1)] = Message("catalogs.no_button_size")
    for row in np.flatnonzero(holds.any(axis=1) & ~listed.any(axis=1)).tolist():
        lengths = [float(each) for each in sizes[holds[row].argmax()].lengths]
        found.missing[row] = Message("catalogs.no_button_length", length=length[row], lengths=lengths)
    return found


def _numbered(buttons: Buttons, series: ButtonSeries, opening: tuple[Array, Array, Array]) -> Buttons:
    letters = {Shape.ROUND: "P", Shape.ROUNDED: "PWR"}.get(series.shape, "PW")
    form = series.code + "{:g}-{:g}" + "".join(f"-{letter}{{:.2f}}" for letter in letters)
    listed = ~np.isnan(buttons.diameter)
    sizes = (size[listed].tolist() for size in (buttons.diameter, buttons.length, *opening))
    buttons.part_number[listed] = list(map(form.format, *sizes))
    return buttons


def button_objections(
    code: str,
    diameter: float,
    length: float,
    hole: float,
    width: float | None = None,
    radius: float | None = None,
) -> list[Message]:
    """What stands against a button of a known series; nothing, where it is listed."""
    series = _series(code)
    size = min(series.sizes, key=lambda size: (abs(size.diameter - diameter), -size.diameter))
    if size.diameter != diameter:
        listed = [f"{each.diameter:g}" for each in series.sizes]
        return [Message("catalogs.button_diameter", code=code, diameter=diameter, diameters=listed)]
    found = []
    if length not in size.lengths:
        nearest = min(size.lengths, key=lambda each: (abs(each - length), -each))
        listed = [f"{each:g}" for each in size.lengths]
        found.append(Message("parts.length", length=length, lengths=listed, nearest=nearest))
    return found + _hole_objections(series, size, hole, width, radius)


def _hole_objections(
    series: ButtonSeries, size: ButtonSize, hole: float, width: float | None, radius: float | None
) -> list[Message]:
    shape = series.shape
    if (width is not None, radius is not None) != (shape != Shape.ROUND, shape == Shape.ROUNDED):
        sizes = {Shape.ROUND: "P", Shape.ROUNDED: "P, W, R"}.get(shape, "P, W")
        return [
            Message(
                "catalogs.button_sizes", code=series.code, shape=Message(f"words.{shape.word}"), sizes=sizes
            )
        ]
    width = width or hole
    if width > hole:
        return [Message("parts.width_over_tip")]
    if radius is not None and not LEAST_RADIUS_MM - HAIR <= radius <= width / 2 + HAIR:
        return [Message("catalogs.radius_range", radius=radius, least=LEAST_RADIUS_MM, most=width / 2)]
    across = float(circumscribed_diameter(shape, hole, width, radius or 0.0))
    holding = [each for each in series.sizes if width >= each.least - HAIR and across <= each.most + HAIR]
    if size in holding:
        return []
    key = "catalogs.button_hole" if shape == Shape.ROUND else "catalogs.button_shaped_hole"
    found = [
        Message(key, diameter=size.diameter, least=size.least, most=size.most, width=width, across=across)
    ]
    if holding:
        found.append(
            Message("catalogs.button_that_holds", diameters=[f"{each.diameter:g}" for each in holding])
        )
    return found
