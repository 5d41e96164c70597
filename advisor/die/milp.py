"""The mixed-integer programmes that choose a set at one length."""

import time
from dataclasses import dataclass

import numpy as np
from highspy import Highs, HighsModelStatus, HighsVarType

from advisor.die.choices import Choices
from advisor.die.spacing import Neighbours, too_near
from advisor.model.arrays import Array, Index, Mask, first_of_each
from advisor.shop.rules import Rules

_PROVED = (HighsModelStatus.kOptimal, HighsModelStatus.kInfeasible)


@dataclass(frozen=True)
class Pick:
    """For each hole, its row of the choices and whether it leaves the first station."""

    choice: Index
    moved: Mask
    proved: bool


class Programme:
    """Over variables that are 0 or 1."""

    def __init__(self, size: int) -> None:
        self.size = size
        self.columns: list[int] = []
        self.weights: list[float] = []
        self.ends = [0]
        self.low: list[float] = []
        self.high: list[float] = []

    def require(self, terms: dict[int, float], high: float, low: float = -np.inf) -> None:
        self.columns += terms
        self.weights += terms.values()
        self.ends.append(len(self.columns))
        self.low.append(low)
        self.high.append(high)

    def least(self, aim: Array, deadline: float, within_share: float = 0.0) -> tuple[Mask | None, bool]:
        """The best solution found in time, if any, and whether it was proved that none is better."""
        if (seconds := deadline - time.monotonic()) <= 0:
            return None, False
        solver = Highs()  # type: ignore[no-untyped-call, unused-ignore]
        every = np.arange(self.size, dtype=np.int32)
        for option, value in (("output_flag", False), ("time_limit", seconds), ("mip_rel_gap", within_share)):
            solver.setOptionValue(option, value)
        solver.addVars(self.size, np.zeros(self.size), np.ones(self.size))
        solver.changeColsIntegrality(self.size, every, np.full(self.size, HighsVarType.kInteger))
        solver.changeColsCost(self.size, every, aim)
        low, high, weights = (np.array(each, float) for each in (self.low, self.high, self.weights))
        starts, columns = np.array(self.ends[:-1], np.int32), np.array(self.columns, np.int32)
        solver.addRows(len(low), low, high, len(weights), starts, columns, weights)
        solver.run()
        found = solver.getSolution()
        chosen = np.array(found.col_value) > 0.5 if found.value_valid else None
        return chosen, solver.getModelStatus() in _PROVED


def fewest_moved(count: int, clashing: Neighbours, deadline: float) -> tuple[Mask, bool]:
    """The fewest holes whose leaving ends every clash (a least vertex cover), and whether that was proved."""
    moved, programme = np.zeros(count, bool), Programme(count)
    if not len(clashing):
        return moved, True
    for first, second in zip(clashing.first.tolist(), clashing.second.tolist(), strict=True):
        programme.require({first: -1, second: -1}, -1)
        moved[second] |= not moved[first]
    found, proved = programme.least(np.ones(count), deadline)
    # The greedy cover stands unless it is beaten: it moves the later hole of a pair, as a designer would.
    return found if found is not None and found.sum() < moved.sum() else moved, proved


def cheapest_choice(choices: Choices) -> Index:
    """For each kind, with no regard to its neighbours."""
    return first_of_each(choices.kind, *choices.costs)


def total_costs(choices: Choices, choice: Index, rules: Rules) -> Array:
    """The aims of `Choices.costs` for a whole set, with the penalty for its part numbers."""
    used = choice[np.unique(choices.number[choice], return_index=True)[1]]
    return np.asarray(choices.costs[:, choice].sum(axis=1) + _penalties(choices, rules)[:, used].sum(axis=1))


def _penalties(choices: Choices, rules: Rules) -> Array:
    return np.asarray(choices.costs * np.array([[0], [0], [1], [1]]) * rules["part_number_penalty"])


def cheapest_set(
    kind: Index, choices: Choices, near: Neighbours, cover: Mask, rules: Rules, deadline: float
) -> Pick:
    """The cheapest set that moves no more holes than `cover`, which is enough with the smallest heads.

    `near` are the pairs that clash with the largest heads. A place is one crowded hole, or all the free
    holes of a kind. The variables are each place's choices, each part number's use, and each crowded
    hole's move.
    """
    count = len(kind)
    start, stop = choices.span(kind)
    near = _open_to_choice(count, near, choices.head[start], rules)
    crowded = np.union1d(near.first, near.second)
    key = np.where(np.isin(np.arange(count), crowded), np.arange(count), count + kind)
    _, leader, place, holes = np.unique(key, return_index=True, return_inverse=True, return_counts=True)
    sizes = (stop - start)[leader]
    offset = np.cumsum(sizes) - sizes
    choice = np.arange(sizes.sum()) + np.repeat(start[leader] - offset, sizes)
    numbers, example = np.unique(choices.number, return_index=True)
    use = len(choice) + np.searchsorted(numbers, choices.number[choice])
    move = {hole: at for at, hole in enumerate(crowded.tolist(), len(choice) + len(numbers))}

    programme = Programme(len(choice) + len(numbers) + len(crowded))
    own = [range(first, first + size) for first, size in zip(offset.tolist(), sizes.tolist(), strict=True)]
    for variables in own:
        programme.require(dict.fromkeys(variables, 1), 1, 1)
    for variable, number in enumerate(use.tolist()):
        programme.require({variable: 1, number: -1}, 0)
    head = choices.head[choice]
    for first, second, distance in zip(*(column.tolist() for column in vars(near).values()), strict=True):
        ours, theirs = np.array(own[place[first]]), np.array(own[place[second]])
        for size in np.unique(head[ours]):
            if (rivals := theirs[too_near(distance - (size + head[theirs]) / 2, rules)]).size:
                both = [*ours[head[ours] >= size].tolist(), *rivals.tolist()]
                programme.require(dict.fromkeys(both, 1.0) | {move[first]: -1, move[second]: -1}, 1)
    programme.require(dict.fromkeys(move.values(), 1), int(cover[crowded].sum()))

    aims = np.hstack(
        [
            choices.costs[:, choice] * np.repeat(holes, sizes),
            _penalties(choices, rules)[:, example],
            np.zeros((len(choices.costs), len(crowded))),
        ]
    )
    if choices.unpriced[choices.made].all():
        aims = aims[[0, -1]]
    found, proved = _in_turn(programme, aims, deadline)
    if found is None:
        return Pick(np.where(key < count, start, cheapest_choice(choices)[kind]), cover, False)
    moved = cover.copy()
    moved[crowded] = found[list(move.values())]
    return Pick(choice[found[: len(choice)]][place], moved, proved)


def _open_to_choice(count: int, near: Neighbours, smallest: Array, rules: Rules) -> Neighbours:
    """Without the clusters that clash alike whichever punches they get: the cover has settled those."""
    cluster = _clusters(count, near)[near.first]
    return near.take(np.isin(cluster, cluster[~near.clash(smallest, rules)]))


def _clusters(count: int, near: Neighbours) -> Index:
    """For each hole, the first hole that a chain of neighbours joins it to."""
    first = np.arange(count)
    while (first[near.first] != first[near.second]).any():
        np.minimum.at(first, near.first, first[near.second])
        np.minimum.at(first, near.second, first[near.first])
        first = first[first]
    return first


def _in_turn(programme: Programme, aims: Array, deadline: float) -> tuple[Mask | None, bool]:
    """Each aim without giving up any of those before it, so that a price is never added to an index."""
    best, all_proved = None, True
    for aim in [aim for aim in aims if aim.any()] or [aims[0]]:
        found, proved = programme.least(aim, deadline)
        if found is None:
            return best, False
        best, all_proved = found, all_proved and proved
        terms = {at: float(aim[at]) for at in np.flatnonzero(aim).tolist()}
        programme.require(terms, float(aim @ found) * (1 + 1e-9) + 1e-6)
    return best, all_proved
