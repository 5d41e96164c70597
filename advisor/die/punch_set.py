"""The set of punches for a die: one length, the most holes made, the fewest moved, then the least cost."""

import time
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from advisor.die.choices import Choices, HoleGroups, choices_at, lengths_to_try
from advisor.die.milp import Pick, cheapest_choice, cheapest_set, fewest_moved, total_costs
from advisor.die.spacing import HoleLayout, Neighbours
from advisor.die.stations import Stations, fed_to, without_pitch
from advisor.model.arrays import Array, Index, Mask
from advisor.model.punches import Punches
from advisor.shop.rules import Rules
from advisor.shop.shop import Shop


@dataclass(frozen=True)
class PunchSet:
    length: float  # NaN where no hole has a punch
    # One for each hole; a blank where none passes.
    punches: Punches
    stations: Stations
    # Pairs that cannot share a station. With a pitch there are none.
    clashes: Neighbours
    # Holes whose punch costs more than their cheapest at this length, for the sake of the set.
    dearer: Mask
    proved: bool

    @property
    def station(self) -> Index:
        return self.stations.of_hole


@dataclass(frozen=True)
class Feed:
    pitch: float
    # The fewest stations for these punches, one for each hole, at this length, by a deadline.
    stations_for: Callable[[Punches, float, float], Stations]


@dataclass(frozen=True)
class _Trial:
    length: float
    choices: Choices
    punches: Punches
    # The pairs that clash with the largest heads, and the holes that leave so that the smallest do not.
    near: Neighbours
    cover: Mask
    proved: bool
    stations: Stations | None = None  # with a pitch

    def score(self, costs: Array) -> tuple[float, ...]:
        crowding = self.stations.count if self.stations else int(self.cover.sum())
        return (crowding, *costs.round(6).tolist(), self.length)


class _Search:
    def __init__(self, places: HoleLayout, kind: Index, rules: Rules, feed: Feed | None) -> None:
        self.places, self.kind, self.rules, self.feed = places, kind, rules, feed
        self.deadline = time.monotonic() + rules["solver_seconds"]
        self.half_time = self.deadline - rules["solver_seconds"] / 2
        # Most lengths have the same heads.
        self._covers: dict[bytes, tuple[Mask, bool]] = {}
        self._stations: dict[bytes, Stations] = {}

    def _near(self, head: Array, along: Array | float = 0.0) -> Neighbours:
        return self.places.room(head).fed(along).near(self.rules["head_gap_mm"], self.rules)

    def trial(self, length: float, choices: Choices, punches: Punches) -> _Trial:
        start, stop = choices.span(self.kind)
        if self.feed:
            return self._with_pitch(self.feed, length, choices, punches)
        near = self._near(choices.head[stop - 1])
        forced = near.take(near.clash(choices.head[start], self.rules))
        if (key := forced.first.tobytes() + forced.second.tobytes()) not in self._covers:
            self._covers[key] = fewest_moved(len(self.kind), forced, self.half_time)
        return _Trial(length, choices, punches, near, *self._covers[key])

    def _with_pitch(self, feed: Feed, length: float, choices: Choices, punches: Punches) -> _Trial:
        """The smallest heads need the fewest stations. Where the cheapest need no more, they are laid out."""

        def stations_for(choice: Index) -> Stations:
            if (key := choices.head[choice].tobytes() + punches.tip[choice].tobytes()) not in self._stations:
                self._stations[key] = feed.stations_for(punches.take(choice), length, self.half_time)
            return self._stations[key]

        start, stop = choices.span(self.kind)
        fewest, roomy = stations_for(start), stations_for(cheapest_choice(choices)[self.kind])
        stations = roomy if roomy.count <= fewest.count else fewest
        near = self._near(choices.head[stop - 1], fed_to(stations.of_hole, feed.pitch))
        nobody = np.zeros(len(self.kind), bool)
        return _Trial(length, choices, punches, near, nobody, fewest.proved and stations is roomy, stations)

    def best(self, trials: list[_Trial]) -> tuple[_Trial, Pick, bool]:
        def bound(trial: _Trial) -> tuple[float, ...]:
            return trial.score(trial.choices.costs[:, cheapest_choice(trial.choices)[self.kind]].sum(axis=1))

        solved: list[tuple[tuple[float, ...], _Trial, Pick]] = []
        for trial in sorted(trials, key=bound):
            if solved and bound(trial) > min(score for score, _, _ in solved):
                break
            pick = cheapest_set(self.kind, trial.choices, trial.near, trial.cover, self.rules, self.deadline)
            solved.append((trial.score(total_costs(trial.choices, pick.choice, self.rules)), trial, pick))
        _, trial, pick = min(solved, key=lambda each: each[0])
        return trial, pick, all(each.proved for each in trials) and all(each.proved for *_, each in solved)


def _lacking(choices: Choices) -> tuple[int, int, int]:
    """Of the different holes: those with no punch, those made to order, and the shortcoming of the rest."""
    each = choices.take(cheapest_choice(choices))
    return int((~each.made).sum()), int(each.special.sum()), int(each.shortcoming.sum())


def choose_set(
    places: HoleLayout, kind: Index, groups: HoleGroups, shop: Shop, feed: Feed | None = None
) -> PunchSet:
    """`kind` says which of the `groups` each hole is."""
    offered = [
        (length, *choices_at(groups, length, shop)) for length in lengths_to_try(groups, shop) or [np.nan]
    ]
    least = min(_lacking(choices) for _, choices, _ in offered)
    search = _Search(places, kind, shop.rules, feed)
    trial, pick, proved = search.best([search.trial(*each) for each in offered if _lacking(each[1]) == least])

    choices = trial.choices
    clashing = trial.near.take(trial.near.clash(choices.head[pick.choice], shop.rules))
    alone = choices.costs[:, cheapest_choice(choices)[kind]]
    return PunchSet(
        length=trial.length if choices.made.any() else np.nan,
        punches=trial.punches.take(pick.choice),
        stations=trial.stations or without_pitch(len(kind), clashing, pick.moved),
        clashes=clashing,
        dearer=(choices.costs[:, pick.choice] != alone).any(axis=0),
        proved=proved,
    )
