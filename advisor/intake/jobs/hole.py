"""What a job says about its hole: the text, the `shape` and the `radius`, made to agree."""

from dataclasses import replace
from operator import attrgetter
from typing import Any, NamedTuple

import numpy as np

from advisor.intake.jobs.doubts import note_unit_doubts
from advisor.intake.rows import Parsed, Rows
from advisor.intake.table import Cell
from advisor.intake.values.callouts import pierced_part
from advisor.intake.values.holes import HOLE, SQUARE_WORDS, Hole, Tolerance, read_hole, read_tolerance
from advisor.intake.values.lengths import read_length, written_in
from advisor.intake.values.numbers import Notation, Span, typed_text
from advisor.intake.values.scalars import read_word
from advisor.language.doubts import Doubt
from advisor.language.errors import InputError
from advisor.language.voice import Message
from advisor.model.arrays import HAIR, Array, Index, Mask, down_to_step
from advisor.model.fields import FIELDS
from advisor.model.jobs import ANY
from advisor.model.shapes import Shape
from advisor.shop.defaults import aimed_tip
from advisor.shop.fits import deviations
from advisor.shop.shop import Shop

_RADIUS = Span(*FIELDS["radius"].span, "mm")


class _NamedShape(NamedTuple):
    shape: Shape
    square: bool  # so one size is enough


def _named_shape(cell: Cell, _: Notation) -> _NamedShape:
    return _NamedShape(Shape[read_word(cell, "shape").upper()], typed_text(cell) in SQUARE_WORDS)


def _hole(cell: Cell, notation: Notation) -> Hole:
    cell = pierced_part(cell)
    hole, unit = read_hole(cell, notation), written_in(cell, notation)
    return hole._replace(written_in=unit) if unit else hole


def hole_fields(rows: Rows, given: dict[str, Mask], shop: Shop, *, punch_named: bool) -> dict[str, Any]:
    """The `Jobs` fields that describe the hole, and the `quantity` that its text gives.

    Where a punch is named, two sizes with no shape are left as ANY: the part number settles it.
    """
    hole = rows.parse("hole", _hole)
    note_unit_doubts(rows, hole)
    is_cut = rows.parse("hole", lambda cell, _: pierced_part(cell) is not cell).numbers() == 1
    rows.note(np.flatnonzero(is_cut & hole.given), Doubt("values.through_size"))
    named = rows.parse("shape", _named_shape)
    shape = named.numbers(attrgetter("shape"), ANY).astype(np.intp)
    corner = rows.parse("radius", lambda cell, notation: read_length(cell, notation, _RADIUS))
    given |= {"hole": hole.given, "shape": named.given, "radius": corner.given}
    length, width, band = (hole.numbers(attrgetter(name)) for name in ("length", "width", "band"))
    two_sizes = hole.numbers(lambda h: h.sizes) == 2
    written = hole.numbers(lambda h: ANY if h.shape is None else h.shape, ANY).astype(np.intp)
    length, width, two_sizes = _with_width_column(rows, shape, length, width, two_sizes, written)
    written_radius = hole.numbers(lambda h: np.nan if h.radius is None else h.radius)

    # A shape or radius given for a whole list, or by the shop, is meant for the holes that need one.
    fills = rows.table is not None or not (rows.given.values.get("shape") or rows.given.values.get("radius"))
    shape[fills & ~named.own & (~two_sizes | (written != ANY))] = ANY
    radius = corner.numbers()
    needs_none = (np.where(shape == ANY, written, shape) != Shape.ROUNDED) | (written_radius >= 0)
    radius[fills & ~corner.own & needs_none] = np.nan
    rows.fault_where(np.abs(radius - written_radius) > HAIR, "radius", "values.radius_twice")
    radius = np.fmax(radius, written_radius)

    cornered = np.isin([written, shape], (Shape.RECTANGLE, Shape.ROUNDED)).all(axis=0)
    full_radius = (shape == Shape.OBLONG) & (np.abs(2 * radius - width) < HAIR)
    clash = (written != ANY) & (shape != ANY) & (written != shape) & ~cornered & ~full_radius
    rows.fault_where(clash, "shape", "values.shape_clash")
    shape = np.where(shape == ANY, written, shape)
    shape = np.where((radius > 0) & two_sizes & np.isin(shape, (ANY, Shape.RECTANGLE)), Shape.ROUNDED, shape)
    shape = np.where((shape == ANY) & ~two_sizes & hole.given, Shape.ROUND, shape)

    unsettled = ~rows.faulted("shape", "radius")
    if not punch_named:
        rows.fault_where((shape == ANY) & two_sizes & unsettled, "hole", "values.which_shape")
    rows.fault_where((shape == Shape.ROUND) & (length > width), "hole", "values.round_two_sizes")
    square = named.numbers(attrgetter("square")) == 1
    one_size = hole.given & ~two_sizes & ~square
    rows.fault_where((shape > Shape.ROUND) & one_size, "hole", "values.needs_two_sizes")
    no_radius, too_large = np.isnan(radius) & hole.given, 2 * radius > width + band + HAIR
    rows.fault_where((shape == Shape.ROUNDED) & no_radius, "radius", "values.needs_radius")
    rows.fault_where(too_large, "radius", "values.radius_too_large", radius=radius, width=width)
    uncornered = np.isin(shape, (Shape.ROUND, Shape.OBLONG, Shape.FLATTED))
    is_corner = (radius > 0) & (2 * radius < width - HAIR)
    rows.fault_where(uncornered & is_corner, "radius", "values.radius_not_rounded")

    # One outline has one name.
    shape = np.where((shape == Shape.ROUNDED) & (2 * radius >= width - HAIR), Shape.OBLONG, shape)
    radius = down_to_step(radius, shop.rules["tip_step_mm"])
    shape = np.where((shape == Shape.ROUNDED) & (radius == 0), Shape.RECTANGLE, shape)
    shape = np.where(np.isin(shape, (Shape.OBLONG, Shape.FLATTED)) & (length == width), Shape.ROUND, shape)
    for at, each in enumerate(hole.distinct):
        if each and each.fit and not each.band:
            rows.note(np.flatnonzero(hole.which == at), Message("notes.fit_class", fit=each.fit))
    toleranced = _toleranced(rows, given, hole, length, width, band)
    length, width, band = (toleranced[name] for name in ("hole", "hole_width", "band"))
    tip_width = aimed_tip(width, band, shop.rules)
    radius = np.minimum(radius, down_to_step(tip_width / 2, shop.rules["tip_step_mm"]))
    return {
        "shape": shape,
        **toleranced,
        "radius": np.where(shape == Shape.ROUNDED, radius, 0.0),
        "tip": aimed_tip(length, band, shop.rules),
        "tip_width": tip_width,
        "quantity": hole.numbers(lambda h: h.quantity or np.nan),
    }


def _toleranced(
    rows: Rows, given: dict[str, Mask], hole: Parsed[Hole], length: Array, width: Array, band: Array
) -> dict[str, Any]:
    """The hole's limits, with `hole_tolerance` where its text states none."""
    # Typed beside one inch hole, a bare tolerance is in inches too.
    beside = rows.table is None and rows.given.values.get("hole_tolerance") and hole.distinct[0]
    unit = "in" if beside and beside.written_in == "inch" else None

    def read(cell: Cell, notation: Notation) -> Tolerance:
        return read_tolerance(cell, replace(notation, header_unit=unit) if unit else notation)

    tolerance = rows.parse("hole_tolerance", read)
    given["hole_tolerance"] = tolerance.given
    states_own = (band > 0) | (hole.numbers(lambda each: bool(each.fit)) == 1)
    wanted = tolerance.numbers(any) == 1
    overruled = wanted & states_own & (tolerance.own | (rows.table is None))
    rows.note(np.flatnonzero(overruled), Doubt("values.own_tolerance"))
    applies, sides = wanted & ~states_own & ~np.isnan(length), np.array([length, width])
    lower, upper = np.zeros((2, *sides.shape))
    for at, each in enumerate(tolerance.distinct):
        if each and (own := applies & (tolerance.which == at)).any():
            lower[:, own], upper[:, own] = deviations(each.fit, sides[:, own]) if each.fit else each[1:]
    unsound = np.isnan(lower[0]) | (lower[1] < -width / 4)
    rows.fault_where(unsound, "hole_tolerance", "values.tolerance_misfit", size=length)
    least = np.where(unsound, sides, sides + lower).round(6)
    return {
        "hole": least[0],
        "hole_width": least[1],
        "band": np.nan_to_num(np.where(applies, (upper - lower).min(axis=0).round(6), band)),
        "hole_tolerance": tolerance.each(lambda each: str(each) if any(each) else None),
        "nominal": np.where(applies, length, np.nan),
        "nominal_width": np.where(applies, width, np.nan),
    }


def _with_width_column(
    rows: Rows, shape: Index, length: Array, width: Array, two_sizes: Mask, written: Index
) -> tuple[Array, Array, Mask]:
    """A `width` column is a hole's second side, unless the hole is round or the width is the strip's."""

    def side(cell: Cell, notation: Notation) -> float | None:
        try:
            return read_length(cell, notation, HOLE)
        except InputError:  # a shaped hole then lacks its second side, and says so
            return None

    own = rows.parse("width", side).numbers()
    unshaped = (shape == ANY) & (written == ANY)
    may_be_side = np.where(unshaped, own < length, np.maximum(shape, written) > Shape.ROUND)
    second = ~two_sizes & (own > 0) & ~np.isnan(length) & may_be_side
    longer, shorter = np.maximum(length, own), np.minimum(length, own)
    return np.where(second, longer, length), np.where(second, shorter, width), two_sizes | second
