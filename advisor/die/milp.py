"""The mixed-integer programmes that choose a set at one length."""

import time
from dataclasses import dataclass

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp
from scipy.sparse import csr_array

from advisor.die.choices import Choices
from advisor.die.spacing import Neighbours, too_near
from advisor.model.arrays import Array, Index, Mask, first_of_each
from advisor.shop.rules import Rules

# The solver's work: the clashing pairs that it may untangle at once, and the branches that it may try.
MOST_PAIRS, _MOST_NODES = 200, 200
_OPTIMAL, _INFEASIBLE = 0, 2
_IS_MONEY = np.array([False, False, False, True, True])  # of the rows of `Choices.costs`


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
        self.rows: list[tuple[dict[int, float], float, float]] = []

    def require(self, terms: dict[int, float], high: float, low: float = -np.inf) -> None:
        self.rows.append((terms, low, high))

    def constraint(self) -> LinearConstraint:
        terms, low, high = zip(*self.rows, strict=True)
        cells = [(weight, row, at) for row, own in enumerate(terms) for at, weight in own.items()]
        weights, rows, columns = zip(*cells, strict=True)
        return LinearConstraint(csr_array((weights, (rows, columns)), (len(terms), self.size)), low, high)


class Solver:
    """Bounded by work, so that a busy computer gets the same answer. The clock is only a backstop."""

    def __init__(self, rules: Rules) -> None:
        self.rules, self.seconds_left, self.timed_out = rules, rules["solver_seconds"], False

    def least(self, programme: Programme, aim: Array) -> tuple[Mask | None, bool]:
        """The best solution found, if any, and whether it was proved that none is better."""
        if self.seconds_left <= 0:
            self.timed_out = True
            return None, False
        started = time.monotonic()
        found = milp(
            aim,
            integrality=np.ones(programme.size, int),
            bounds=Bounds(0, 1),
            constraints=programme.constraint(),
            options={"node_limit": _MOST_NODES, "time_limit": self.seconds_left, "mip_rel_gap": 0},
        )
        self.seconds_left -= time.monotonic() - started
        proved = found.status in (_OPTIMAL, _INFEASIBLE)
        self.timed_out |= self.seconds_left <= 0 and not proved
        return None if found.x is None else found.x > 0.5, proved


def _tangled(count: int, near: Neighbours) -> Mask:
    """The pairs whose cluster has too many for the solver to try who moves."""
    cluster = near.clusters(count)[near.first]
    return np.asarray(np.bincount(cluster)[cluster] > MOST_PAIRS)


def fewest_moved(count: int, clashing: Neighbours, solver: Solver) -> tuple[Mask, bool]:
    """The fewest holes whose leaving ends every clash (a least vertex cover), and whether that was proved."""
    moved, programme = np.zeros(count, bool), Programme(count)
    tangled = _tangled(count, clashing)
    for first, second in zip(clashing.first.tolist(), clashing.second.tolist(), strict=True):
        moved[second] |= not moved[first]
    if not len(tried := clashing.take(~tangled)):
        return moved, not tangled.any()
    for first, second in zip(tried.first.tolist(), tried.second.tolist(), strict=True):
        programme.require({first: -1, second: -1}, -1)
    found, proved = solver.least(programme, np.ones(count))
    # The greedy cover stands unless it is beaten: it moves the more crowded of a pair, as a designer would.
    if found is not None and found.sum() < moved[holes := np.union1d(tried.first, tried.second)].sum():
        moved[holes] = found[holes]
    return moved, proved and not tangled.any()


def cheapest_choice(choices: Choices) -> Index:
    """For each kind, with no regard to its neighbours."""
    return first_of_each(choices.kind, *choices.costs)


def total_costs(choices: Choices, choice: Index, rules: Rules) -> Array:
    """The aims of `Choices.costs` for a whole set, with the penalty for its part numbers."""
    used = choice[np.unique(choices.number[choice], return_index=True)[1]]
    return np.asarray(choices.costs[:, choice].sum(axis=1) + _penalties(choices, rules)[:, used].sum(axis=1))


def _penalties(choices: Choices, rules: Rules) -> Array:
    return np.asarray(choices.costs * _IS_MONEY[:, None] * rules["part_number_penalty"])


def cheapest_set(
    kind: Index, choices: Choices, stop: Index, near: Neighbours, cover: Mask, solver: Solver
) -> Pick:
    """The cheapest set that moves no more holes than `cover`, which is enough with the smallest heads.

    Each hole's choices end at its `stop`, and `near` are the pairs that clash with the largest heads.
    A place is one crowded hole, or all the free holes of a kind. The variables are each place's choices,
    each part number's use, and each crowded hole's move.
    """
    count, rules, (start, last) = len(kind), solver.rules, choices.span(kind)
    # The cover has settled the clusters that clash alike whichever punches they get, and the tangled ones.
    cluster, tangled = near.clusters(count)[near.first], _tangled(count, near)
    settled = ~np.isin(cluster, cluster[~near.clash(choices.head[start], rules)])
    settled |= tangled & (cover[near.first] | cover[near.second])
    staying = np.append(near.first[tangled], near.second[tangled])
    near = near.take(~settled)
    crowded = np.union1d(np.union1d(near.first, near.second), np.flatnonzero(stop < last))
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
    programme.require(dict.fromkeys(move.values(), 1), int(cover[np.setdiff1d(crowded, staying)].sum()))
    programme.require({move[hole]: 1 for hole in np.intersect1d(crowded, staying).tolist()}, 0)

    costs, moves = (
        choices.costs[:, choice] * np.repeat(holes, sizes),
        np.zeros((len(_IS_MONEY), len(crowded))),
    )
    aims = np.hstack([costs, _penalties(choices, rules)[:, example], moves])
    differs = (choices.costs != choices.costs[:, choices.span(choices.kind)[0]]).any(axis=1)
    found, proved = _in_turn(programme, aims[differs | _IS_MONEY], solver)
    proved &= not cover[staying].any()
    # A search that was cut short must not lose to the smallest heads, or to each hole's own cheapest punch.
    plain = cheapest_choice(choices)[kind]
    sets = [Pick(np.where(key < count, start, plain), cover, proved)]
    clashing = near.take(near.clash(choices.head[plain], rules))
    if (plain < stop).all() and (cover[clashing.first] | cover[clashing.second]).all():
        sets.append(Pick(plain, cover, proved))
    if found is not None:
        moved = cover.copy()
        moved[crowded] = found[list(move.values())]
        sets.append(Pick(choice[found[: len(choice)]][place], moved, proved))
    return min(sets, key=lambda pick: total_costs(choices, pick.choice, rules).round(6).tolist())


def _in_turn(programme: Programme, aims: Array, solver: Solver) -> tuple[Mask | None, bool]:
    """Each aim without giving up any of those before it, so that a price is never added to an index."""
    best, all_proved = None, True
    for aim in [aim for aim in aims if aim.any()] or [aims[0]]:
        found, proved = solver.least(programme, aim)
        if found is None:
            return best, False
        best, all_proved = found, all_proved and proved
        terms = {at: float(aim[at]) for at in np.flatnonzero(aim).tolist()}
        programme.require(terms, float(aim @ found) * (1 + 1e-9) + 1e-6)
    return best, all_proved
