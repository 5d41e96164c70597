"""The set of punches for a die: one length, the most holes made, the fewest moved, then the least cost."""

import time
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from advisor.die.choices import Choices, choices_at, lengths_to_try
from advisor.die.milp import Pick, cheapest_choice, cheapest_set, fewest_moved, total_costs
from advisor.die.spacing import Neighbours, clashes, stations
from advisor.model.arrays import Array, Index, Mask
from advisor.model.jobs import ANY, Jobs
from advisor.model.part import Hole
from advisor.model.punches import Punches
from advisor.shop.rules import Rules
from advisor.shop.shop import Shop


@dataclass(frozen=True)
class PunchSet:
    length: float  # NaN where no hole has a punch
    # One for each hole; a blank where none passes.
    punches: Punches
    station: Index
    # Pairs that cannot share a station.
    clashes: Neighbours
    # Holes whose punch is dearer than their cheapest at this length, for the sake of the set.
    dearer: Mask
    proved: bool


@dataclass(frozen=True)
class _Trial:
    length: float
    choices: Choices
    punches: Punches
    near: Neighbours
    cover: Mask
    cover_proved: bool


def choose_set(holes: Sequence[Hole], kind: Index, kinds: Jobs, shop: Shop) -> PunchSet:
    """`kinds` are the jobs of the different holes, and `kind` says which each hole is."""
    standard = np.flatnonzero(kinds.shape != ANY)
    lengths = lengths_to_try(kinds.take(standard), shop) or [np.nan]
    offered = [(length, *choices_at(kinds, standard, length, shop)) for length in lengths]
    made = [np.count_nonzero(choices.head[choices.span(kind)[0]]) for _, choices, _ in offered]
    seconds, started = shop.rules["solver_seconds"], time.monotonic()
    trials = _trials(
        holes,
        kind,
        [o for o, n in zip(offered, made, strict=True) if n == max(made)],
        shop.rules,
        started + seconds / 2,
    )

    def bound(trial: _Trial) -> tuple[float, ...]:
        return _score(trial.cover, trial.choices.costs[:, cheapest_choice(trial.choices)[kind]].sum(axis=1))

    solved: list[tuple[tuple[float, ...], _Trial, Pick]] = []
    for trial in sorted(trials, key=bound):
        if solved and bound(trial) > min(score for score, _, _ in solved):
            break
        pick = cheapest_set(kind, trial.choices, trial.near, trial.cover, shop.rules, started + seconds)
        solved.append(
            (
                (*_score(pick.moved, total_costs(trial.choices, pick.choice, shop.rules)), trial.length),
                trial,
                pick,
            )
        )
    proved = all(trial.cover_proved for trial in trials) and all(pick.proved for _, _, pick in solved)

    _, trial, pick = min(solved, key=lambda each: each[0])
    choices = trial.choices
    clashing = trial.near.take(trial.near.clash(choices.head[pick.choice], shop.rules))
    return PunchSet(
        length=trial.length if max(made) else np.nan,
        punches=trial.punches.take(pick.choice),
        station=stations(len(holes), clashing, pick.moved),
        clashes=clashing,
        dearer=(choices.costs[:, pick.choice] != choices.costs[:, cheapest_choice(choices)[kind]]).any(
            axis=0
        ),
        proved=proved,
    )


def _score(moved: Mask, costs: Array) -> tuple[float, ...]:
    return (int(moved.sum()), *costs.round(6).tolist())


def _trials(
    holes: Sequence[Hole],
    kind: Index,
    offered: list[tuple[float, Choices, Punches]],
    rules: Rules,
    deadline: float,
) -> list[_Trial]:
    """Which holes must move depends on the smallest heads alone, and most lengths have the same ones."""
    covers: dict[bytes, tuple[Mask, bool]] = {}
    trials = []
    for length, choices, punches in offered:
        start, stop = choices.span(kind)
        near = clashes(holes, choices.head[stop - 1], rules)
        forced = near.take(near.clash(choices.head[start], rules))
        if (key := forced.first.tobytes() + forced.second.tobytes()) not in covers:
            covers[key] = fewest_moved(len(holes), forced, deadline)
        trials.append(_Trial(length, choices, punches, near, *covers[key]))
    return trials
