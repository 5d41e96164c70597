"""Which station pierces each hole. Stations count from 1, and the strip is fed along x."""

import math
from dataclasses import dataclass

import numpy as np
import shapely

from advisor.die.milp import Programme
from advisor.die.spacing import SURE_TO_MM, Neighbours, Room
from advisor.language.errors import InputError
from advisor.model.arrays import HAIR, Array, Index, Mask, Objects
from advisor.shop.rules import Rules

# For each hole, the (other hole, d) that it clashes with when the other is d stations later.
Rivals = list[set[tuple[int, int]]]


@dataclass(frozen=True)
class Stations:
    of_hole: Index
    # With the one that blanks.
    count: int
    proved: bool = True


def wall_between_openings(thickness: float, rules: Rules) -> float:
    return max(rules["die_wall_thicknesses"] * thickness, rules["die_wall_mm"])


def without_pitch(count: int, clashing: Neighbours, moved: Mask) -> Stations:
    """Each moved hole goes to the first station where it clashes with nothing."""
    rivals: list[list[int]] = [[] for _ in range(count)]
    for first, second in zip(clashing.first.tolist(), clashing.second.tolist(), strict=True):
        rivals[first].append(second)
        rivals[second].append(first)
    station = np.where(moved, 0, 1)
    for hole in np.flatnonzero(moved).tolist():
        taken = set(station[rivals[hole]].tolist())
        station[hole] = min(set(range(1, len(taken) + 2)) - taken)
    return Stations(station, int(station.max()))


def _feeds_within(bodies: Objects, reach: float, pitch: float) -> int:
    """After more feeds than this, nothing is within reach of where anything was."""
    left, _, right, _ = shapely.total_bounds(bodies).tolist()
    return int((right - left + reach) / pitch)


def least_gap_in_strip(shapes: Objects, pitch: float, within: float, rules: Rules) -> float:
    """Between the cuts of different strokes: negative where they overlap, and infinite over `within`."""
    cores = Room(shapely.buffer(shapes, -SURE_TO_MM), np.full(len(shapes), 2 * SURE_TO_MM))
    least = math.inf
    for feeds in range(1, _feeds_within(shapes, within, pitch) + 1):
        near = cores.near(within - SURE_TO_MM, rules, cores.fed(feeds * pitch))
        if (least := min(least, near.gap(cores.extra).min(initial=math.inf))) < -SURE_TO_MM:
            break
    return least


@dataclass(frozen=True)
class Strip:
    """A progressive die's fixed facts. `blanks` are cut at the last station."""

    pitch: float
    blanks: Room
    wall: float
    rules: Rules

    def fewest_stations(self, heads: Room, buttons: Room, openings: Room, deadline: float) -> Stations:
        """That keep the heads, the button dies and the die openings apart."""
        rivals, barred = self._rivals(heads, buttons, openings)
        proved = True
        for count in range(1, int(self.rules["most_stations"]) + 1):
            allowed = [[k for k in range(1, count + 1) if count - k not in own] for own in barred]
            if not all(allowed):
                continue
            found, sure = _assigned(rivals, allowed, deadline)
            if found is not None:
                return Stations(found, count, proved)
            proved &= sure
        raise InputError("die.too_many_stations", limit=self.rules["most_stations"])

    def _rivals(self, heads: Room, buttons: Room, openings: Room) -> tuple[Rivals, list[set[int]]]:
        """And for each hole, the numbers of stations before the blank's at which it cannot stand."""
        rivals: Rivals = [set() for _ in range(len(heads))]
        barred: list[set[int]] = [set() for _ in range(len(heads))]
        gap, wall = self.rules["head_gap_mm"], self.wall - SURE_TO_MM
        has_button = shapely.get_type_id(buttons.body) == shapely.GeometryType.POINT
        for room, least in ((heads, gap), (buttons, wall), (openings, wall)):
            bodies = np.concatenate([room.body, self.blanks.body])
            feeds = _feeds_within(bodies, room.extra.max() + least, self.pitch)
            for later in range(min(feeds, int(self.rules["most_stations"])) + 1):
                near = room.near(least, self.rules, room.fed(later * self.pitch) if later else None)
                if room is buttons:  # two buttons carry their own walls
                    both = has_button[near.first] & has_button[near.second]
                    near = near.take(~both | (near.gap(room.extra) < gap - HAIR))
                for first, second in zip(near.first.tolist(), near.second.tolist(), strict=True):
                    if first != second:
                        rivals[first].add((second, later))
                        rivals[second].add((first, -later))
                for hole in room.near(least, self.rules, self.blanks.fed(later * self.pitch)).first.tolist():
                    barred[hole].add(later)
        return rivals, barred


def _first_fit(rivals: Rivals, allowed: list[list[int]]) -> Index | None:
    station = [0] * len(rivals)
    for hole, own in enumerate(rivals):
        taken = {station[other] - later for other, later in own if station[other]}
        station[hole] = next((k for k in allowed[hole] if k not in taken), 0)
        if not station[hole]:
            return None
    return np.array(station, np.intp)


def _assigned(rivals: Rivals, allowed: list[list[int]], deadline: float) -> tuple[Index | None, bool]:
    """A station for each hole, or None and whether it is sure that there is no way."""
    if (simple := _first_fit(rivals, allowed)) is not None:
        return simple, True
    places = [(hole, k) for hole, own in enumerate(allowed) for k in own]
    variable = {place: at for at, place in enumerate(places)}
    programme = Programme(len(places))
    for hole, own in enumerate(allowed):
        programme.require({variable[hole, k]: 1 for k in own}, 1, 1)
    for (hole, k), at in variable.items():
        for other, later in rivals[hole]:
            if other > hole and (other, k + later) in variable:
                programme.require({at: 1, variable[other, k + later]: 1}, 1)
    station: Array = np.array([k for _, k in places], float)
    found, sure = programme.least(station, deadline, within_share=0.2)
    return None if found is None else station[found].astype(np.intp), sure
