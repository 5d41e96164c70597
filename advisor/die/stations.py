"""Which station pierces each hole. Stations count from 1, and the strip is fed along x."""

import heapq
import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import combinations, islice

import numpy as np
import shapely

from advisor.die.milp import MOST_PAIRS, Programme, Solver
from advisor.die.spacing import SURE_TO_MM, Footprints, Neighbours
from advisor.language.errors import InputError
from advisor.model.arrays import HAIR, Array, Index, Mask, Objects
from advisor.shop.rules import Rules

# For each hole, the (other hole, d) that it clashes with when the other is d stations later.
Rivals = list[set[tuple[int, int]]]
Holes = tuple[int, ...]
# Of the outermost holes, and of their pairs, that are tried for pilots.
_MOST_PILOT_HOLES, _MOST_PILOT_TRIES = 200, 20


@dataclass(frozen=True)
class Stations:
    of_hole: Index
    # With the one that blanks.
    count: int
    proved: bool = True
    piloted: Holes = ()


def piloted_stations(count: int) -> list[int]:
    return sorted({2, count})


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
    # What a pilot would take at each hole.
    pilot_heads: Footprints
    pilot_openings: Footprints

    def take(self, holes: Index) -> "Tools":
        of_holes = ("heads", "buttons", "openings", "pilot_heads", "pilot_openings")
        return replace(self, **{name: getattr(self, name).take(holes) for name in of_holes})

    def fixed_heads(self, layout: Stations, pitch: float) -> Footprints:
        """Those that no choice of punches changes, where they stand in the die."""
        pilots = self.pilot_heads.take(list(layout.piloted))
        standing = [k for k in piloted_stations(layout.count) if k < layout.count or not len(self.blanks)]
        blanks = self.blank_heads.fed((layout.count - 1) * pitch)
        return Footprints.join([blanks, *(pilots.fed((k - 1) * pitch) for k in standing)])


@dataclass(frozen=True)
class Conflicts:
    """All that a layout must keep to."""

    rivals: Rivals
    # For each hole, the numbers of stations before the last at which it cannot stand.
    barred: list[set[int]]
    # For each hole, the stations at which it cannot stand, for the sake of the pilots.
    closed: list[set[int]]
    # The numbers of stations that leave the pilots no room.
    too_few: frozenset[int] = frozenset()
    together: tuple[Holes, ...] = ()

    def allowed(self, count: int) -> list[list[int]]:
        stations = () if count in self.too_few else range(1, count + 1)
        each = zip(self.barred, self.closed, strict=True)
        return [
            [k for k in stations if count - k not in barred and k not in closed] for barred, closed in each
        ]

    def rivals_in(self, count: int) -> Rivals:
        """Holes that go together clash at any distance but none."""
        rivals, apart = list(self.rivals), [later for later in range(1 - count, count) if later]
        for first, *others in self.together:
            for one, other in (pair for each in others for pair in ((first, each), (each, first))):
                rivals[one] = rivals[one] | {(other, later) for later in apart}
        return rivals

    def can_share(self, groups: Sequence[Holes]) -> bool:
        """Whether each can have one station. Groups with a hole in common need the same."""
        joined: list[set[int]] = []
        for group in map(set, groups):
            met = [each for each in joined if each & group]
            joined = [*(each for each in joined if each not in met), group.union(*met)]
        return not any(
            other in group and not later
            for group in joined
            for at in group
            for other, later in self.rivals[at]
        )

    def allow(self, layout: Stations) -> bool:
        at, count = layout.of_hole.tolist(), layout.count
        return all(
            k in allowed and not any(at[other] == k + later for other, later in rivals)
            for k, rivals, allowed in zip(at, self.rivals_in(count), self.allowed(count), strict=True)
        )

    def least_stations(self) -> int:
        """No layout has fewer: this many holes all clash with each other, and none may share the last."""
        beside, least = [{other for other, later in own if not later} for own in self.rivals], 1
        for hole, common in enumerate(beside):
            clique = [hole]
            while common and len(clique) + len(common) >= least:
                clique.append(max(sorted(common), key=lambda other: len(beside[other] & common)))
                common = common & beside[clique[-1]]
            least = max(least, len(clique) + all(0 in self.barred[each] for each in clique))
        return least


@dataclass(frozen=True)
class Strip:
    """A progressive die's fixed facts."""

    pitch: float
    wall: float
    # Each hole's station in a die that is already built, or 0. To move it means new plates.
    kept: list[int]
    rules: Rules
    # Each group shares a station, if its tools can.
    together: tuple[Holes, ...] = ()
    # The holes to pilot on, or with `picks_pilots` those to choose among.
    pilots: Holes = ()
    picks_pilots: bool = False

    def in_order(self, order: Index) -> "Strip":
        back = order.argsort()
        pilots, *together = (
            tuple(sorted(back[list(each)].tolist())) for each in (self.pilots, *self.together)
        )
        return replace(self, kept=[self.kept[at] for at in order], together=tuple(together), pilots=pilots)

    def layouts(self, tool_sets: Sequence[Tools], solver: Solver) -> list[Stations | None]:
        """For each set the fewest stations that keep heads, button dies and openings apart, if any do."""
        known: dict[tuple[bytes, ...], tuple[Neighbours, ...]] = {}
        plain = [self._conflicts(tools, known) for tools in tool_sets]
        together: tuple[Holes, ...] = ()
        needed = [] if self.picks_pilots else [self.pilots]
        for group in self.together:
            if any(each.can_share([*needed, *together, group]) for each in plain):
                together += (group,)
        piloted, conflicts = self._piloted([replace(each, together=together) for each in plain], tool_sets)
        different = [each for at, each in enumerate(conflicts) if conflicts.index(each) == at]
        found = [self._fewest_stations(each, solver) if each else None for each in different]
        # A search that is cut short may miss a layout that it found for larger heads.
        by_count = sorted(filter(None, found), key=lambda layout: layout.count)
        for at, (own, each) in enumerate(zip(found, different, strict=True)):
            fewer = (it for it in by_count if not own or it.count < own.count)
            if each and (better := next(filter(each.allow, fewer), None)):
                found[at] = replace(better, proved=False)
        found = [each and replace(each, piloted=piloted) for each in found]
        return [found[different.index(each)] for each in conflicts]

    def _pilot_choices(self, tools: Tools) -> list[Holes]:
        """Pairs, the farthest apart first."""
        places = shapely.get_coordinates(tools.pilot_heads.body) @ [1, 1j]
        out = abs(places - places[list(self.pilots)].mean()).round(6)
        outermost = sorted(self.pilots, key=lambda at: -out[at])[:_MOST_PILOT_HOLES]
        z = places.tolist()
        return sorted(combinations(outermost, 2), key=lambda two: -round(abs(z[two[0]] - z[two[1]]), 6))

    def _piloted(
        self, plain: list[Conflicts], tool_sets: Sequence[Tools]
    ) -> tuple[Holes, list[Conflicts | None]]:
        """The pilot holes, and each set's conflicts with those; None for a set that leaves no way."""

        def fits(each: Conflicts, holes: Holes) -> bool:
            return each.can_share([holes, *each.together])

        choices = [self.pilots] if self.pilots else []
        if self.pilots and self.picks_pilots:
            pairs = (two for two in self._pilot_choices(tool_sets[0]) if any(fits(it, two) for it in plain))
            choices = [*islice(pairs, _MOST_PILOT_TRIES), *((at,) for at in self.pilots[:_MOST_PILOT_TRIES])]
        for holes in choices:
            each_set = zip(plain, tool_sets, strict=True)
            found = [
                self._with_pilots(it, tools, holes) if fits(it, holes) else None for it, tools in each_set
            ]
            if any(found):
                return holes, found
        if choices and not self.picks_pilots:
            raise InputError("strip.pilots_crowded").at(None, "pilots")
        return (), [each if fits(each, ()) else None for each in plain]

    def _with_pilots(self, plain: Conflicts, tools: Tools, holes: Holes) -> Conflicts | None:
        """The last station's pilots take no room where they sit in a blanking punch."""
        most, gap, wall = int(self.rules["most_stations"]), self.rules["head_gap_mm"], self.wall - SURE_TO_MM
        heads, openings = tools.pilot_heads.take(list(holes)), tools.pilot_openings.take(list(holes))
        barred, too_few = [set(each) for each in plain.barred], {1}
        closed = [set(range(2, most + 1)) if at in holes else set() for at in range(len(barred))]
        for room, pilots, blanks, least in (
            (tools.heads, heads, tools.blank_heads, gap),
            (tools.buttons, openings, tools.blanks, wall),
            (tools.openings, openings, tools.blanks, wall),
        ):
            if len(pilots.near(least, self.rules)):
                return None
            at_last, every = blanks if len(blanks) else pilots, Footprints.join([room, pilots, blanks])
            feeds = min(_feeds_within(every.body, every.extra.max() + least, self.pitch), most)
            for later in range(-feeds, feeds + 1):
                for hole in pilots.fed(later * self.pitch).near(least, self.rules, room).second.tolist():
                    closed[hole].add(2 - later)
                    barred[hole] |= set() if len(blanks) else {later}
                if later > 0 and len(pilots.near(least, self.rules, at_last.fed(later * self.pitch))):
                    too_few.add(2 + later)
        if any(1 in closed[at] for at in holes):
            return None
        return replace(plain, barred=barred, closed=closed, too_few=frozenset(too_few))

    def _fewest_stations(self, conflicts: Conflicts, solver: Solver) -> Stations | None:
        proved = True
        for count in range(conflicts.least_stations(), int(self.rules["most_stations"]) + 1):
            if all(allowed := conflicts.allowed(count)):
                found, sure = _assigned(conflicts.rivals_in(count), allowed, self.kept, solver)
                if found is not None:
                    return Stations(found, count, proved)
                proved &= sure
        return None

    def _conflicts(self, tools: Tools, known: dict[tuple[bytes, ...], tuple[Neighbours, ...]]) -> Conflicts:
        """`known` holds what was measured for other sets, which mostly differ only in their heads."""
        count, gap, wall = len(tools.heads), self.rules["head_gap_mm"], self.wall - SURE_TO_MM
        found = Conflicts([set() for _ in range(count)], [set() for _ in range(count)], [set()] * count)
        has_button = shapely.get_type_id(tools.buttons.body) == shapely.GeometryType.POINT
        for room, blanks, least in (
            (tools.heads, tools.blank_heads, gap),
            (tools.buttons, tools.blanks, wall),
            (tools.openings, tools.blanks, wall),
        ):
            both = Footprints.join([room, blanks])
            feeds = _feeds_within(both.body, both.extra.max() + least, self.pitch)
            for later in range(min(feeds, int(self.rules["most_stations"])) + 1):
                key = (both.body.tobytes(), both.extra.tobytes(), np.array([least, later]).tobytes())
                if key not in known:
                    near = room.near(least, self.rules, room.fed(later * self.pitch) if later else None)
                    known[key] = near, room.near(least, self.rules, blanks.fed(later * self.pitch))
                near, near_blank = known[key]
                if room is tools.buttons:  # two buttons carry their own walls
                    two = has_button[near.first] & has_button[near.second]
                    near = near.take(~two | (near.gap(room.extra) < gap - HAIR))
                for first, second in zip(near.first.tolist(), near.second.tolist(), strict=True):
                    if first != second:
                        found.rivals[first].add((second, later))
                        found.rivals[second].add((first, -later))
                for hole in near_blank.first.tolist():
                    found.barred[hole].add(later)
        return found


def _first_fit(rivals: Rivals, allowed: list[list[int]], kept: list[int]) -> Index:
    """Kept holes first, then always the hole with the fewest stations left. 0 where it finds none."""
    left = [{k} if k in own else set(own) for k, own in zip(kept, allowed, strict=True)]
    queue = sorted((0 if kept[hole] else len(own), hole) for hole, own in enumerate(left))
    station = np.full(len(rivals), -1)
    while queue:
        if station[hole := heapq.heappop(queue)[1]] < 0:
            station[hole] = k = min(left[hole], default=0)
            for other, later in rivals[hole] if k else ():
                if k + later in left[other]:
                    left[other].remove(k + later)
                    heapq.heappush(queue, (len(left[other]) or 1, other))
    return station


def _assigned(
    rivals: Rivals, allowed: list[list[int]], kept: list[int], solver: Solver
) -> tuple[Index | None, bool]:
    """A station for each hole, or None and whether it is sure that there is no way.

    Only the clusters that a first fit leaves unfinished go to the solver, and only if they are small enough.
    """
    if (station := _first_fit(rivals, allowed, kept)).all():
        return station, True
    pairs = np.array([(hole, other) for hole, own in enumerate(rivals) for other, _ in own if other > hole])
    cluster = Neighbours(pairs[:, 0], pairs[:, 1], np.zeros(len(pairs))).clusters(len(rivals))
    stuck, sure = np.isin(cluster, cluster[station == 0]), False
    if stuck[pairs[:, 0]].sum() <= MOST_PAIRS:
        places = [(hole, k) for hole in np.flatnonzero(stuck).tolist() for k in allowed[hole]]
        variable, programme = {place: at for at, place in enumerate(places)}, Programme(len(places))
        for hole in np.flatnonzero(stuck).tolist():
            programme.require({variable[hole, k]: 1 for k in allowed[hole]}, 1, 1)
        for (hole, k), at in variable.items():
            for other, later in sorted(rivals[hole]):
                if other > hole and (other, k + later) in variable:
                    programme.require({at: 1, variable[other, k + later]: 1}, 1)
        moves = np.array([kept[hole] not in (0, k) for hole, k in places], float)
        found, sure = solver.least(programme, moves)
        if found is not None:
            station[stuck] = np.array(places)[found, 1]
            return station, True
    # Kept holes give way only where they must: those that found no station, and at last their clusters.
    for freed in (station == 0, stuck) if any(kept) else ():
        if (again := _first_fit(rivals, allowed, np.where(freed, 0, kept).tolist())).all():
            return again, True
    return None, sure
