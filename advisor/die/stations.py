"""Which station pierces each hole. Stations count from 1, and the strip is fed along x."""

import math
from dataclasses import dataclass

import numpy as np
import shapely

from advisor.die.milp import Programme
from advisor.die.spacing import SURE_TO_MM, Footprints, Neighbours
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


def fed_to(station: Index, pitch: float | None) -> Array:
    """How far the strip has moved along x since the first station."""
    return np.asarray((station - 1) * (pitch or 0.0), float)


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
    cores = Footprints(shapely.buffer(shapes, -SURE_TO_MM), np.full(len(shapes), 2 * SURE_TO_MM))
    least = math.inf
    for feeds in range(1, _feeds_within(shapes, within, pitch) + 1):
        near = cores.near(within - SURE_TO_MM, rules, cores.fed(feeds * pitch))
        if (least := min(least, near.gap(cores.extra).min(initial=math.inf))) < -SURE_TO_MM:
            break
    return least


@dataclass(frozen=True)
class Tools:
    """The room that is taken at each hole, and at each outline that the last station blanks."""

    heads: Footprints
    buttons: Footprints
    openings: Footprints
    blank_heads: Footprints
    blanks: Footprints


@dataclass(frozen=True)
class Strip:
    """A progressive die's fixed facts."""

    pitch: float
    wall: float
    # Each hole's station in a die that is already built, or 0. To move it means new plates.
    kept: list[int]
    rules: Rules

    def fewest_stations(self, tools: Tools, deadline: float) -> Stations:
        """That keep the heads, the button dies and the die openings apart."""
        rivals, barred = self._rivals(tools)
        proved = True
        for count in range(1, int(self.rules["most_stations"]) + 1):
            allowed = [[k for k in range(1, count + 1) if count - k not in own] for own in barred]
            if not all(allowed):
                continue
            found, sure = _assigned(rivals, allowed, self.kept, deadline)
            if found is not None:
                return Stations(found, count, proved)
            proved &= sure
        raise InputError("die.too_many_stations", limit=self.rules["most_stations"])

    def _rivals(self, tools: Tools) -> tuple[Rivals, list[set[int]]]:
        """And for each hole, the numbers of stations before the blank's at which it cannot stand."""
        heads, buttons = tools.heads, tools.buttons
        rivals: Rivals = [set() for _ in range(len(heads))]
        barred: list[set[int]] = [set() for _ in range(len(heads))]
        gap, wall = self.rules["head_gap_mm"], self.wall - SURE_TO_MM
        has_button = shapely.get_type_id(buttons.body) == shapely.GeometryType.POINT
        for room, blanks, least in (
            (heads, tools.blank_heads, gap),
            (buttons, tools.blanks, wall),
            (tools.openings, tools.blanks, wall),
        ):
            both_rooms = Footprints.join([room, blanks])
            feeds = _feeds_within(both_rooms.body, both_rooms.extra.max() + least, self.pitch)
            for later in range(min(feeds, int(self.rules["most_stations"])) + 1):
                near = room.near(least, self.rules, room.fed(later * self.pitch) if later else None)
                if room is buttons:  # two buttons carry their own walls
                    both = has_button[near.first] & has_button[near.second]
                    near = near.take(~both | (near.gap(room.extra) < gap - HAIR))
                for first, second in zip(near.first.tolist(), near.second.tolist(), strict=True):
                    if first != second:
                        rivals[first].add((second, later))
                        rivals[second].add((first, -later))
                for hole in room.near(least, self.rules, blanks.fed(later * self.pitch)).first.tolist():
                    barred[hole].add(later)
        return rivals, barred


def _first_fit(rivals: Rivals, allowed: list[list[int]], kept: list[int]) -> Index | None:
    """None if a hole finds no station, or has to leave the one that it had."""
    station = [0] * len(rivals)
    for hole in sorted(range(len(rivals)), key=lambda hole: not kept[hole]):
        taken = {station[other] - later for other, later in rivals[hole] if station[other]}
        wanted = [kept[hole]] if kept[hole] in allowed[hole] else allowed[hole]
        station[hole] = next((k for k in wanted if k not in taken), 0)
        if not station[hole]:
            return None
    return np.array(station, np.intp)


def _assigned(
    rivals: Rivals, allowed: list[list[int]], kept: list[int], deadline: float
) -> tuple[Index | None, bool]:
    """A station for each hole, or None and whether it is sure that there is no way."""
    if (simple := _first_fit(rivals, allowed, kept)) is not None:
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
    station = np.array([k for _, k in places], np.intp)
    if any(kept):
        moves = np.array([kept[hole] not in (0, k) for hole, k in places], float)
        found, sure = programme.least(moves, deadline)
    else:  # early stations are only tidier, so a rough optimum will do
        found, sure = programme.least(station.astype(float), deadline, within_share=0.2)
    if found is not None:
        return station[found], True
    return _first_fit(rivals, allowed, [0] * len(kept)), sure
