"""The die openings that the toolroom cuts itself, because no button die on the order has them."""

from collections.abc import Collection, Iterator
from typing import NamedTuple

import numpy as np
import shapely

from advisor.die.die import Die
from advisor.language.voice import Message
from advisor.model.arcs import round_diameter
from advisor.model.shapes import Shape
from advisor.selection.results import Status
from advisor.strength.stresses import die_opening


class CutOpening(NamedTuple):
    place: str  # in_plate, in_insert or in_blanking_punch
    # None for a free form, whose sizes are those of the least rectangle round it.
    shape: Shape | None
    length: float
    width: float
    radius: float
    # Per side. None for a blank, whose opening is to size.
    clearance: float | None
    # The made-to-order punch whose drawing shows it.
    drawn_with: str | None
    # Where a button die was wanted, and none is listed.
    no_button: Message | None = None


def holes_in_blanking_punches(die: Die) -> dict[str, list[int]]:
    """By the outline's id. Only a compound die has any."""
    outlines = zip(die.cut_ids[len(die.tags) :], die.job.blanked, strict=True) if die.job.is_compound else ()
    return {
        name: np.flatnonzero(shapely.intersects(shapely.Polygon(outline.contour), die.holes.shape)).tolist()
        for name, outline in outlines
    }


def _each_opening(die: Die) -> Iterator[tuple[str, CutOpening]]:
    p, tags, openings = die.results.punches, die.tags, die.openings
    drawn = {name: each.name for each in die.specials if each.die_line is not None for name in each.ids}
    usual = "in_blanking_punch" if die.job.is_compound else "in_plate"
    for outline, inside in holes_in_blanking_punches(die).items():
        drawn |= {tags[at]: drawn[outline] for at in inside if outline in drawn and tags[at] not in drawn}
    reasons: dict[str, Message] = {}
    for at in np.flatnonzero((die.results.status[die.row] == Status.OK) & ~openings.has_button).tolist():
        row, gap, why = die.row[at], float(die.job.jobs.clearance[at]), openings.buttons.missing[at]
        yield (
            tags[at],
            CutOpening(
                "in_insert" if openings.in_insert[at] else usual,
                None if p.contour[row] else Shape(p.shape[row]),
                length=float(die_opening(p.tip[row], gap)),
                width=float(die_opening(p.tip_width[row], gap)),
                radius=float(p.radius[row] and p.radius[row] + gap),
                clearance=gap,
                drawn_with=drawn.get(tags[at]),
                no_button=why and reasons.setdefault(repr(why), why),
            ),
        )
    if blanks := die.job.blanks:
        for name, outline in zip(blanks.id, die.job.blanked, strict=True):
            shape = Shape.ROUND if round_diameter(outline.contour) else None
            yield name, CutOpening("in_plate", shape, outline.length, outline.width, 0, None, drawn.get(name))


def openings_to_cut(die: Die, only: Collection[str] | None = None) -> dict[CutOpening, list[str]]:
    """Each with the holes or outlines that it is for. A hole whose punch does not pass has no size yet."""
    found: dict[CutOpening, list[str]] = {}
    for name, opening in _each_opening(die):
        if only is None or name in only:
            found.setdefault(opening, []).append(name)
    return found
