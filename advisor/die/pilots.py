"""Pilots, which enter pierced holes to place the strip before the punches cut."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import shapely

from advisor.bundled_tables import style_figures
from advisor.catalog.ball_lock import Retainer, retainer_for, retainer_room
from advisor.die.job import DieJob
from advisor.die.loads import Loads, least_travel
from advisor.die.punch_set import PunchSet
from advisor.die.spacing import polygons
from advisor.die.stations import piloted_stations
from advisor.model.arrays import HAIR, Array, Mask, up_to_step
from advisor.model.jobs import Jobs
from advisor.model.part import Point
from advisor.model.punches import Punches, Style
from advisor.model.shapes import Shape
from advisor.selection.made_to_order import next_shank
from advisor.shop.rules import Rules
from advisor.shop.shop import Shop


@dataclass(frozen=True)
class Pilot:
    """In mm."""

    hole: str
    station: int
    # In the die, after the feed.
    centre: Point
    diameter: float
    # From the back of the head, as a punch's length is, to where the full diameter ends and the nose begins.
    length: float
    # How much of that stands beyond the punches' ends.
    lead: float
    # It sits in the blanking punch's face, and has nothing in any plate: the sizes below are then 0.
    is_seated: bool
    shank: float = 0.0
    head: float = 0.0
    head_thickness: float = 0.0
    # Right through the die plate.
    opening: float = 0.0
    # The least, so that the shank stays as far from the sheet as a punch's does.
    tip_length: float = 0.0
    # A ball-lock pilot has this in place of a head.
    retainer: Retainer | None = None
    # The diameter that its head, or its retainer's nose, takes in the punch plate.
    room: float = 0.0

    @property
    def pocket(self) -> tuple[float, float, float]:
        """Its die opening or its seat, as x, y and diameter."""
        return *self.centre, self.opening or self.diameter


class PilotSizes(NamedTuple):
    """Of the pilot that each hole would get."""

    diameter: Array
    shank: Array
    head: Array
    head_thickness: Array
    opening: Array
    room: Array


def pilot_sizes(jobs: Jobs, punches: Punches, shop: Shop) -> PilotSizes:
    """It has the body of its hole's punch if that is ball lock or in inches, else a shoulder punch's."""
    tip = np.where(punches.present, punches.tip, jobs.tip)
    diameter = np.round(tip - shop.rules["pilot_under_mm"], 4)
    shank = next_shank(diameter + 0.01, shop)
    head = shank + style_figures("head_extra_mm")[Style.SHOULDER]
    thickness = np.full(len(jobs), style_figures("head_thickness_mm")[Style.SHOULDER])
    held = punches.present & (punches.style == Style.BALL_LOCK)
    is_metric = np.isclose(next_shank(np.where(punches.present, punches.shank, shank), shop), punches.shank)
    in_inches = ~is_metric & (punches.head > punches.shank) & (punches.shank > diameter)
    own = np.array([punches.shank, punches.head * ~held, punches.head_thickness * ~held])
    shank, head, thickness = np.where(held | in_inches, own, [shank, head, thickness])
    opening = np.round(diameter + 2 * jobs.clearance, 4)
    return PilotSizes(diameter, shank, head, thickness, opening, np.fmax(head, retainer_room(punches)[0]))


def least_pilot_hole(thickness: float, rules: Rules) -> float:
    return max(rules["pilot_hole_mm"], rules["pilot_hole_thicknesses"] * thickness)


def may_be_piloted(jobs: Jobs, rules: Rules) -> Mask:
    least = least_pilot_hole(float(jobs.thickness[0]), rules)
    return np.asarray((jobs.shape == Shape.ROUND) & (jobs.hole >= least - HAIR))


def _lead(jobs: Jobs, loads: Loads, rules: Rules) -> float:
    """A sprung stripper stands ahead of the punches, and would clamp the strip before it was placed."""
    ahead = 0.0 if jobs.gave("tunnel_height")[0] else rules["stripper_lead_mm"]
    if loads.springs:
        ahead = max(loads.springs.travel - least_travel(jobs, loads.ground, rules), 0.0)
    return round(float(up_to_step(ahead + rules["pilot_lead_thicknesses"] * jobs.thickness[0], 0.01)), 2)


def placed_pilots(job: DieJob, chosen: PunchSet, loads: Loads, shop: Shop) -> list[Pilot]:
    """By station. With no punch in the die, there is no length to give them."""
    if not chosen.stations.piloted or np.isnan(chosen.length):
        return []
    sizes, lead = pilot_sizes(job.jobs, chosen.punches, shop), _lead(job.jobs, loads, shop.rules)
    p, pilots = chosen.punches, []
    for station in piloted_stations(count := chosen.stations.count):
        for at in sorted(chosen.stations.piloted):
            (x, y), (diameter, shank, head, thick, opening, room) = (
                job.part.holes[at].centre,
                (float(s[at]) for s in sizes),
            )
            seated = station == count and bool(shapely.contains_xy(polygons(job.blanked), x, y).any())
            centre, length = (x + (station - 1) * (job.options.pitch or 0), y), round(chosen.length + lead, 3)
            tip_length = round(float(job.jobs.tip_length[at]) + lead, 3)
            retainer = None if head else retainer_for(p.spec[at], shank)
            in_plates = () if seated else (shank, head, thick, opening, tip_length, retainer, room)
            pilots.append(Pilot(job.jobs.id[at], station, centre, diameter, length, lead, seated, *in_plates))
    return pilots
