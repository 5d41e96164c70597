"""The die openings that the toolroom cuts itself, because no button die on the order has them."""

from collections.abc import Collection
from typing import NamedTuple

import numpy as np
import shapely

from advisor.die.die import Die
from advisor.model.arcs import round_diameter
from advisor.model.shapes import Shape
from advisor.selection.results import Status
from advisor.strength.stresses import die_opening


class CutOpening(NamedTuple):
    place: str
    # None for a free form, whose sizes are those of the least rectangle round it.
    shape: int | None
    length: float
    width: float
    radius: float
    # Per side. None for a blank, whose opening is to size.
    clearance: float | None
    # The made-to-order punch whose drawing shows it.
    drawn_with: str | None


def place_of(die: Die, at: int) -> str:
    """What a hole's opening is cut in, where it has no button die."""
    usual = "in_blanking_punch" if die.job.is_compound else "in_plate"
    return "in_insert" if die.openings.in_insert[at] else usual


def holes_in_blanking_punches(die: Die) -> dict[str, list[int]]:
    """By the outline's id. Only a compound die has any."""
    outlines = zip(die.cut_ids[len(die.tags) :], die.job.blanked, strict=True) if die.job.is_compound else ()
    return {
        name: np.flatnonzero(shapely.intersects(shapely.Polygon(outline.contour), die.holes.shape)).tolist()
        for name, outline in outlines
    }


def openings_to_cut(die: Die, only: Collection[str] | None = None) -> dict[CutOpening, list[str]]:
    """Each with the holes or outlines that it is for. A hole whose punch does not pass has no size yet."""
    p, ids, openings, found = die.results.punches, die.cut_ids, die.openings, dict[str, CutOpening]()
    drawn = {name: each.name for each in die.specials if each.die_line is not None for name in each.ids}
    for outline, inside in holes_in_blanking_punches(die).items():
        drawn |= {ids[at]: drawn[outline] for at in inside if outline in drawn and not p.contour[die.row[at]]}
    for at in np.flatnonzero((die.results.status[die.row] == Status.OK) & ~openings.has_button).tolist():
        row, gap = die.row[at], float(die.job.jobs.clearance[at])
        shape = None if p.contour[row] else p.shape[row]
        length, width = (float(die_opening(side[row], gap)) for side in (p.tip, p.tip_width))
        radius = float(p.radius[row] and p.radius[row] + gap)
        found[ids[at]] = CutOpening(place_of(die, at), shape, length, width, radius, gap, drawn.get(ids[at]))
    for name, blank in zip(ids[len(die.row) :], die.job.blanked, strict=True):
        shape = Shape.ROUND if round_diameter(blank.contour) else None
        found[name] = CutOpening("in_plate", shape, blank.length, blank.width, 0, None, drawn.get(name))
    alike: dict[CutOpening, list[str]] = {}
    for name, opening in found.items():
        if only is None or name in only:
            alike.setdefault(opening, []).append(name)
    return alike
