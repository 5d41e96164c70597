"""Every check, for punches on their jobs."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from advisor.checks import CHECKS, DECIDING, FATIGUE
from advisor.checks.check import Check, within
from advisor.checks.trial import Trial
from advisor.model.arrays import Array, Index, Mask, Objects, Worded, spread
from advisor.model.jobs import Jobs
from advisor.model.punches import Punches
from advisor.shop.shop import Shop


class Verdict(Worded):
    PASS = 0
    FAIL = 1
    UNRATED = 2
    NOT_APPLICABLE = 3


@dataclass(frozen=True)
class Rating:
    """One check. What cannot be rated is NaN; a life is not yet held to the range that is shown."""

    demand: Array
    capacity: Array
    verdict: Index
    marginal: Mask
    life: Array
    details: Mapping[str, Array]

    @property
    def used(self) -> Array:
        return self.demand / self.capacity

    def mapped(self, change: Callable[[Any], Any]) -> "Rating":
        columns = {name: change(column) for name, column in vars(self).items() if name != "details"}
        return Rating(**columns, details={key: change(column) for key, column in self.details.items()})


@dataclass(frozen=True)
class Ratings:
    """The checks by name. Its own properties speak of the checks that decide."""

    force: Array
    fatigue_limit: Array
    by_name: Mapping[str, Rating]

    def __getitem__(self, name: str) -> Rating:
        return self.by_name[name]

    def _mapped(self, change: Callable[[Any], Any]) -> "Ratings":
        by_name = {name: rating.mapped(change) for name, rating in self.by_name.items()}
        return Ratings(change(self.force), change(self.fatigue_limit), by_name)

    def take(self, rows: Index | Mask) -> "Ratings":
        return self._mapped(lambda column: column[rows])

    def spread(self, rows: Mask, count: int) -> "Ratings":
        return self._mapped(lambda column: spread(column, rows, count))

    def only(self, checks: Sequence[Check]) -> "Ratings":
        """As if no other check applied."""
        idle, names = np.full(len(self.force), Verdict.NOT_APPLICABLE), [check.name for check in checks]
        others = {
            name: replace(each, verdict=idle) for name, each in self.by_name.items() if name not in names
        }
        return replace(self, by_name={**self.by_name, **others})

    def _any(self, verdict: Verdict) -> Mask:
        return np.asarray(np.any([self[check.name].verdict == verdict for check in DECIDING], axis=0))

    @cached_property
    def rated(self) -> Mask:
        return ~np.isnan(self.force)

    @cached_property
    def fails(self) -> Mask:
        return self._any(Verdict.FAIL)

    @cached_property
    def unrated(self) -> Mask:
        return self._any(Verdict.UNRATED)

    @cached_property
    def passes(self) -> Mask:
        return self.rated & ~self.fails & ~self.unrated

    @cached_property
    def marginal(self) -> Mask:
        return np.asarray(self.passes & np.any([self[check.name].marginal for check in DECIDING], axis=0))

    @cached_property
    def most_used(self) -> Array:
        return np.asarray(np.fmax.reduce([self[check.name].used for check in DECIDING]))

    @cached_property
    def life(self) -> Array:
        return np.asarray(np.fmin.reduce([self[check.name].life for check in DECIDING]))

    @cached_property
    def peak_stress(self) -> Array:
        """The highest on the fatigue curve, which decides the life."""
        return np.asarray(np.fmax.reduce([self[check.name].demand for check in FATIGUE]))

    @cached_property
    def breaking_order(self) -> Index:
        """For each row, positions in DECIDING: what gives way at once, then the sections by their stress."""

        def urgency(check: Check) -> Array:
            rating = self[check.name]
            if check.fatigue:
                return np.nan_to_num(rating.demand)
            return np.where(rating.verdict == Verdict.FAIL, np.inf, -1.0)

        return np.argsort([-urgency(check) for check in DECIDING], axis=0, kind="stable").T

    @cached_property
    def weakest(self) -> Objects:
        """The name of the check that breaks first."""
        return np.array([check.name for check in DECIDING], object)[self.breaking_order[:, 0]]


def _rating(check: Check, trial: Trial) -> Rating:
    demand, capacity, details = check.measure(trial)
    holds = check.holds(trial) if check.quick_test else within(demand, capacity)
    verdict = np.select(
        [np.isnan(demand), np.isnan(capacity), holds],
        [Verdict.NOT_APPLICABLE, Verdict.UNRATED, Verdict.PASS],
        Verdict.FAIL,
    )
    near_limit = ~within(demand / capacity, trial.rules["marginal_share"])
    life = np.full(len(demand), np.nan)
    if check.fatigue:  # an allowed stress replaces the curve, so no life is claimed
        by_curve = np.isnan(trial.load_case.jobs.allowed_stress)
        life = np.where(by_curve, trial.load_case.shop.curves.life(trial.steel, demand), life)
    marginal = (verdict == Verdict.PASS) & near_limit & (not check.caution)
    return Rating(demand, capacity, verdict, marginal, life, details)


def rate(jobs: Jobs, punches: Punches, shop: Shop) -> Ratings:
    """Rows with no punch, or no sheet, are left blank."""
    rows = punches.present & ~np.isnan(jobs.thickness * jobs.shear)
    if not rows.all():
        return rate(jobs.take(rows), punches.take(rows), shop).spread(rows, len(jobs))
    trial = Trial.of(jobs, punches, shop)
    return Ratings(trial.force, trial.fatigue_limit, {check.name: _rating(check, trial) for check in CHECKS})
