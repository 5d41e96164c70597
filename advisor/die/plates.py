"""What to machine in the punch plate, the stripper and the die plate for each tool. In mm and degrees."""

from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

import numpy as np
import shapely

from advisor.catalog.size_tables import table_rows
from advisor.die.cut_openings import place_of
from advisor.die.die import Die
from advisor.die.pilots import Pilot
from advisor.die.specials import is_block, tip_line
from advisor.model.arcs import round_diameter
from advisor.model.arrays import Array
from advisor.model.jobs import Jobs
from advisor.model.part import Hole, Point, standard_contour
from advisor.model.punches import Punches, Style
from advisor.model.shapes import Shape
from advisor.selection.results import Status
from advisor.shop.rules import Rules

_FIT = "H7"
_MOST_TURNS_TRIED = 90


class Pocket(NamedTuple):
    """A free form has no shape, and the sizes of the least rectangle round it."""

    shape: int | None
    length: float
    width: float
    radius: float = 0.0
    # How far outside the cut line it lies, per side. None for a bore on the tool's axis.
    gap: float | None = None
    fit: str | None = None
    # None where it goes right through, or as far as a land.
    depth: float | None = None

    def grown(self, by: float) -> "Pocket":
        length, width, radius = (
            round(float(e), 4) for e in (self.length + 2 * by, self.width + 2 * by, self.radius)
        )
        return Pocket(self.shape, length, width, radius and round(radius + by, 4), (self.gap or 0.0) + by)


@dataclass(frozen=True)
class PlateHole:
    """A feature is None where it does not apply, and all are for a hole that has no passing punch."""

    id: str
    kind: Literal["punch", "pilot", "blank"]
    station: int
    # In the die, after the feed.
    axis: Point
    line: Array
    angle: float = 0.0
    in_retainer: bool = False
    shank_bore: Pocket | None = None
    counterbore: Pocket | None = None
    # The direction that the head's flat runs in. The flat is on the right of it, flush with the shank.
    key_flat: float | None = None
    stripper_hole: Pocket | None = None
    stripper_relief: Pocket | None = None
    button_bore: Pocket | None = None
    button_counterbore: Pocket | None = None
    opening: Pocket | None = None
    # Of the opening: in_plate, in_insert or in_blanking_punch.
    place: str = "in_plate"
    slug_hole: Pocket | None = None


def _bore(diameter: float, fit: str | None = None, depth: float | None = None) -> Pocket:
    diameter = round(float(diameter), 4)
    return Pocket(Shape.ROUND, diameter, diameter, fit=fit, depth=depth and round(float(depth), 4))


def _counterbore(head: float, thickness: float, rules: Rules) -> Pocket:
    return _bore(head + rules["counterbore_over_mm"], depth=thickness + rules["counterbore_deeper_mm"])


def _stripper_gap(jobs: Jobs, at: int, rules: Rules) -> float:
    if not jobs.guided[at]:
        return rules["stripper_hole_gap_mm"]
    return min(rules["guide_gap_share"] * float(jobs.clearance[at]), rules["guide_gap_mm"])


def _held(
    hole: PlateHole, shank: float, head: float, thickness: float, loose: bool, rules: Rules
) -> PlateHole:
    """With the holes for a round shank. It is `loose` in the plate where the stripper locates it."""
    hole = replace(hole, stripper_relief=_bore(shank + rules["stripper_relief_mm"]))
    if hole.in_retainer:
        return hole
    bore = _bore(shank + rules["loose_shank_mm"]) if loose else _bore(shank, _FIT)
    return replace(
        hole, shank_bore=bore, counterbore=_counterbore(head, thickness, rules) if head > shank else None
    )


def _with_punch(hole: PlateHole, tip: Pocket, p: Punches, jobs: Jobs, at: int, rules: Rules) -> PlateHole:
    hole = replace(
        hole,
        in_retainer=bool(p.style[at] == Style.BALL_LOCK),
        stripper_hole=tip.grown(_stripper_gap(jobs, at, rules)),
    )
    loose = bool(jobs.by_stripper[at])
    if is_block(p)[at]:
        return replace(
            hole, shank_bore=tip.grown(rules["loose_shank_mm"] / 2) if loose else tip._replace(fit=_FIT)
        )
    hole = _held(hole, p.shank[at], p.head[at], p.head_thickness[at], loose, rules)
    return replace(hole, key_flat=hole.angle) if hole.counterbore and tip.shape != Shape.ROUND else hole


def _drawn(cut: Hole) -> Pocket:
    shape = Shape.ROUND if round_diameter(cut.contour) else cut.shape
    return Pocket(shape, cut.length, cut.width, cut.radius, 0.0)


def _turn_between(first: Hole, other: Hole) -> float:
    """Of two like free forms. Their long sides cannot tell a half turn, which one key flat must."""
    own, turned = ((cut.contour - cut.centre) @ np.array([1, 1j]) for cut in (first, other))
    farthest = turned[np.argsort(-np.abs(turned))[:_MOST_TURNS_TRIED]]
    turns = np.angle(farthest / own[np.abs(own).argmax()])
    tried = own[:: 1 + len(own) // _MOST_TURNS_TRIED] * np.exp(1j * turns)[:, None]
    ring = shapely.LinearRing(other.contour - other.centre)
    misfit = shapely.distance(ring, shapely.points(tried.real, tried.imag)).max(axis=1)
    return float(np.degrees(turns[np.lexsort((np.abs(turns), misfit.round(3)))[0]]))


def _keyed_as(hole: PlateHole, cut: Hole, first: Hole) -> PlateHole:
    """`first` is the cut that the punch's own drawing shows."""
    if hole.key_flat is None or cut.shape is not None or cut is first:
        return hole
    return replace(hole, key_flat=round(first.angle + _turn_between(first, cut), 2) % 360)


def _pierced(die: Die, at: int, axis: Point, fed: float) -> PlateHole:
    cut, p, jobs, rules = die.job.part.holes[at], die.chosen.punches, die.job.jobs, die.rules
    line = tip_line(cut, p, at) + np.array([fed, 0])
    hole = PlateHole(jobs.id[at], "punch", int(die.chosen.station[at]), axis, line, cut.angle)
    if die.results.status[die.row[at]] != Status.OK or np.isnan(p.tip[at]):
        return hole
    shape, *sizes = (column[at].item() for column in p.outline)
    tip = _drawn(cut) if cut.shape is None else Pocket(shape, *sizes)._replace(gap=0.0)
    hole = _with_punch(hole, tip, p, jobs, at, rules)
    hole = _keyed_as(hole, cut, die.job.part.holes[int((die.row == die.row[at]).argmax())])
    buttons = die.openings.buttons
    if np.isnan(diameter := buttons.diameter[at]):
        opening = tip.grown(float(jobs.clearance[at]))
        slug = opening.grown(rules["slug_over_opening_mm"] / 2)
        return replace(hole, opening=opening, place=place_of(die, at), slug_hole=slug)
    size = next(row for row in table_rows("sizes/buttons") if float(row["D"]) == diameter)
    head = buttons.head[at]
    # A button's head is not sunk deeper than it is thick, or the button would ride up with the strip.
    seat = _bore(head + rules["counterbore_over_mm"], depth=float(size["T"])) if head > diameter else None
    slug = _bore(float(size["d"]) + rules["slug_over_relief_mm"])
    return replace(hole, button_bore=_bore(diameter, _FIT), button_counterbore=seat, slug_hole=slug)


def _piloted(die: Die, pilot: Pilot) -> PlateHole:
    at, rules, size = die.tags.index(pilot.hole), die.rules, pilot.diameter
    line = standard_contour(Shape.ROUND, size, size, centre=pilot.centre)
    hole = PlateHole(pilot.hole, "pilot", pilot.station, pilot.centre, line)
    if pilot.is_seated:
        return replace(hole, opening=_bore(size, _FIT), place="in_blanking_punch")
    stripper = _bore(size + 2 * _stripper_gap(die.job.jobs, at, rules))
    hole = replace(
        hole, stripper_hole=stripper, opening=_bore(pilot.opening), in_retainer=bool(pilot.retainer)
    )
    return _held(hole, pilot.shank, pilot.head, pilot.head_thickness, die.job.jobs.by_stripper[at], rules)


def _blanked(die: Die, at: int) -> PlateHole:
    cut, jobs, rules = die.job.blanked[at], die.job.blanks, die.rules
    assert jobs
    (x, y), line, opening = (
        die.blank_axes[at].tolist(),
        cut.contour + np.array([die.blank_fed, 0]),
        _drawn(cut),
    )
    hole = PlateHole(jobs.id[at], "blank", die.blank_station, (x, y), line, cut.angle, opening=opening)
    if die.blank_punches.present[at]:
        hole = _with_punch(
            hole, opening.grown(-float(jobs.clearance[at])), die.blank_punches, jobs, at, rules
        )
        first = next((each.ids[0] for each in die.specials if hole.id in each.ids), hole.id)
        hole = _keyed_as(hole, cut, die.job.blanked[list(jobs.id).index(first)])
    # A compound die's blank is knocked back out of its opening.
    return (
        hole
        if die.job.is_compound
        else replace(hole, slug_hole=opening.grown(rules["slug_over_opening_mm"] / 2))
    )


def plate_holes(die: Die) -> list[PlateHole]:
    """The holes in their order, then the outlines that are blanked, then the pilots."""
    places = enumerate(zip(die.axes.tolist(), die.fed.tolist(), strict=True))
    return [
        *(_pierced(die, at, (x, y), fed) for at, ((x, y), fed) in places),
        *(_blanked(die, at) for at in range(len(die.job.blanked))),
        *(_piloted(die, pilot) for pilot in die.pilots),
    ]
