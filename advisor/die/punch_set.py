"""The set of punches for a die: one length, the most holes made, the fewest moved, then the least cost."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import TypeAlias

import numpy as np

from advisor.die.choices import Choices, HoleGroups, choices_at, lengths_to_try
from advisor.die.job import first_of, numbered
from advisor.die.milp import Pick, Solver, cheapest_choice, cheapest_set, fewest_moved, total_costs
from advisor.die.spacing import Footprints, HoleLayout, Neighbours
from advisor.die.stations import Stations, Strip, Tools, fed_to, without_pitch
from advisor.language.errors import InputError
from advisor.model.arrays import HAIR, Array, Index, Mask
from advisor.model.punches import Punches
from advisor.shop.shop import Shop

_Offered: TypeAlias = tuple[float, Choices, Punches]  # at one length


@dataclass(frozen=True)
class PunchSet:
    length: float  # NaN where no hole has a punch
    # One for each hole; a blank where none passes.
    punches: Punches
    stations: Stations
    # Holes whose punch costs more than their cheapest at this length, for the sake of the set.
    dearer: Mask
    proved: bool
    # The clock stopped the search, so another run may find another set.
    timed_out: bool
    # How many stations would do with a die plate in place of the button dies, where that is fewer.
    stations_with_plate: int | None = None

    @property
    def station(self) -> Index:
        return self.stations.of_hole


@dataclass(frozen=True)
class Feed:
    strip: Strip
    # The room that these punches take, one for each hole, at this length.
    tools_for: Callable[[Punches, float], Tools]


@dataclass(frozen=True)
class _Trial:
    length: float
    choices: Choices
    punches: Punches
    # Where each hole's choices end. A head that would reach a blanking punch or a pilot is past that.
    stop: Index
    # The pairs that clash with the largest heads, and the holes that leave so that the smallest do not.
    near: Neighbours
    cover: Mask
    proved: bool
    stations: Stations | None = None  # with a pitch

    def score(self, costs: Array) -> tuple[float, ...]:
        crowding = self.stations.count if self.stations else int(self.cover.sum())
        return (crowding, *costs.round(6).tolist(), self.length)


class _Search:
    """It takes the holes in `order`, so that no tie depends on how the part was drawn."""

    def __init__(self, places: HoleLayout, kind: Index, order: Index, solver: Solver) -> None:
        self.places, self.kind, self.order = places.take(order), kind, order
        self.solver, self.rules = solver, solver.rules

    def _near(self, head: Array, along: Array | float = 0.0) -> Neighbours:
        return self.places.room(head).fed(along).near(self.rules["head_gap_mm"], self.rules)

    def in_one_station(self, offered: list[_Offered]) -> list[_Trial]:
        trials, covers = [], {}  # most lengths have the same heads
        for length, choices, punches in offered:
            start, stop = choices.span(self.kind)
            near = self._near(choices.head[stop - 1])
            forced = near.take(near.clash(choices.head[start], self.rules))
            if (key := forced.first.tobytes() + forced.second.tobytes()) not in covers:
                covers[key] = fewest_moved(len(self.kind), forced, self.solver)
            trials.append(_Trial(length, choices, punches, stop, near, *covers[key]))
        return trials

    def with_pitch(self, offered: list[_Offered], feed: Feed) -> list[_Trial]:
        """The smallest heads need the fewest stations. Where the cheapest need no more, they are laid out."""
        strip, back = feed.strip.in_order(self.order), self.order.argsort()
        tools = [
            feed.tools_for(punches.take(choice[back]), length).take(self.order)
            for length, choices, punches in offered
            for choice in (choices.span(self.kind)[0], cheapest_choice(choices)[self.kind])
        ]
        layouts, trials, nobody = strip.layouts(tools, self.solver), [], np.zeros(len(self.kind), bool)
        for at, (length, choices, punches) in enumerate(offered):
            fewest, roomy = layouts[2 * at : 2 * at + 2]
            if fewest:
                layout = roomy if roomy and roomy.count <= fewest.count else fewest
                fed = fed_to(layout.of_hole, strip.pitch)
                stop = self._clear_of(tools[2 * at].fixed_heads(layout, strip.pitch), choices, fed)
                near = self._near(choices.head[stop - 1], fed)
                # Another layout with as few stations might leave room for cheaper punches.
                has_other = layout is not roomy and layout.count > 1 + bool(len(tools[2 * at].blanks))
                proved, layout = fewest.proved and not has_other, replace(layout, proved=fewest.proved)
                trials.append(_Trial(length, choices, punches, stop, near, nobody, proved, layout))
        if not trials:
            raise InputError("die.too_many_stations", limit=self.rules["most_stations"])
        return trials

    def stations_with_plate(self, trial: _Trial, feed: Feed) -> int | None:
        """With its own solver, so that an offer cannot use up the set's time."""
        smallest = trial.choices.span(self.kind)[0][self.order.argsort()]
        tools = feed.tools_for(trial.punches.take(smallest), trial.length).take(self.order)
        count = trial.stations.count if trial.stations else 0
        if count <= 1 + bool(len(tools.blanks)) or np.array_equal(tools.buttons.extra, tools.openings.extra):
            return None
        plate = replace(tools, buttons=tools.openings)
        with suppress(InputError):  # the pilots that are named fit only at another length
            (layout,) = feed.strip.in_order(self.order).layouts([plate], Solver(self.rules))
            return layout.count if layout and layout.count < count else None
        return None

    def _clear_of(self, fixed: Footprints, choices: Choices, fed: Array) -> Index:
        """Where each hole's choices end, if its head must keep clear of blanking punches and pilots."""
        (start, stop), gap = choices.span(self.kind), self.rules["head_gap_mm"]
        near = self.places.room(choices.head[stop - 1]).fed(fed).near(gap, self.rules, fixed)
        largest = 2 * (near.distance - gap + HAIR) - fixed.extra[near.second]
        for hole, head in zip(near.first.tolist(), largest.tolist(), strict=True):
            stop[hole] = start[hole] + max((choices.head[start[hole] : stop[hole]] <= head).sum(), 1)
        return stop

    def best(self, trials: list[_Trial]) -> tuple[_Trial, Pick, bool]:
        def bound(trial: _Trial) -> tuple[float, ...]:
            return trial.score(trial.choices.costs[:, cheapest_choice(trial.choices)[self.kind]].sum(axis=1))

        solved: list[tuple[tuple[float, ...], _Trial, Pick]] = []
        for trial in sorted(trials, key=bound):
            if solved and bound(trial) > min(score for score, _, _ in solved):
                break
            pick = cheapest_set(self.kind, trial.choices, trial.stop, trial.near, trial.cover, self.solver)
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
    order, solver = places.search_order(groups.jobs.section.perimeter[kind]), Solver(shop.rules)
    back, in_order = order.argsort(), numbered(kind[order, None].tolist())
    groups, kind = groups.take(kind[order][first_of(in_order)]), in_order
    offered = [(each, *choices_at(groups, each, shop)) for each in lengths_to_try(groups, shop) or [np.nan]]
    least = min(_lacking(choices) for _, choices, _ in offered)
    offered = [each for each in offered if _lacking(each[1]) == least]
    search = _Search(places, kind, order, solver)
    trials = search.with_pitch(offered, feed) if feed else search.in_one_station(offered)
    trial, pick, proved = search.best(trials)

    choices, choice = trial.choices, pick.choice[back]
    clashing = trial.near.take(trial.near.clash(choices.head[pick.choice], shop.rules))
    stations = trial.stations or without_pitch(len(kind), clashing, pick.moved)
    return PunchSet(
        length=trial.length if choices.made.any() else np.nan,
        punches=trial.punches.take(choice),
        stations=replace(
            stations, of_hole=stations.of_hole[back], piloted=tuple(order[list(stations.piloted)].tolist())
        ),
        dearer=(choices.costs[:, choice] != choices.costs[:, cheapest_choice(choices)[kind[back]]]).any(
            axis=0
        ),
        proved=proved,
        timed_out=solver.timed_out,
        stations_with_plate=search.stations_with_plate(trial, feed) if feed else None,
    )
