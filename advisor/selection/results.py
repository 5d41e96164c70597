"""What was found for a batch of jobs."""

from collections.abc import Callable
from dataclasses import dataclass, field
from enum import IntEnum
from functools import cached_property, wraps
from typing import Any, TypeVar

import numpy as np

from advisor.checks.job_fit import same_duty
from advisor.checks.rating import Ratings
from advisor.checks.trial import LoadCase
from advisor.language.voice import Message
from advisor.model.arrays import Array, Columns, Index, Mask, Objects
from advisor.model.jobs import Jobs, SheetGrade
from advisor.model.punches import Punches
from advisor.selection.advised import advised_punches, differs
from advisor.selection.remedies import Remedies
from advisor.shop.shop import Shop


@dataclass(frozen=True)
class NamedPunches(Columns):
    """What is known of the numbers, where the user named the punches."""

    offered: Mask
    objections: Objects  # why the catalog does not offer it
    remarks: Objects


class Status(IntEnum):
    OK = 0
    NO_FIT = 1
    FAILS = 2
    UNRATED = 3
    INVALID = 4

    @property
    def word(self) -> str:
        return self.name.lower()


@dataclass(frozen=True)
class Results:
    jobs: Jobs
    shop: Shop
    status: Index
    # The punch chosen or named; where nothing fits, the nearest.
    punches: Punches
    ratings: Ratings
    # Row → why it is not ok, for valid rows.
    problems: dict[int, list[Message]] = field(default_factory=dict)
    remedies: list[Remedies] = field(default_factory=list)
    # Set where the user named the punches.
    named: NamedPunches | None = None
    # The cheapest that passes. It is kept only where some job prefers the advised punch.
    cheapest: Punches | None = None

    def __len__(self) -> int:
        return len(self.jobs)

    @property
    def all_ok(self) -> bool:
        return bool((self.status == Status.OK).all())

    @cached_property
    def has_punch(self) -> Mask:
        """Rows whose punch is the answer, not merely the nearest."""
        return np.asarray(self.punches.present & (self.status != Status.NO_FIT))

    @cached_property
    def force(self) -> Array:
        valid = self.jobs.valid
        force = np.full(len(self), np.nan)
        force[valid] = LoadCase(self.jobs.take(valid), self.shop).force
        return np.where(np.isnan(self.ratings.force), force, self.ratings.force)

    @cached_property
    def advised(self) -> Punches:
        """A blank where no punch passes. In place of a named punch it keeps what the die was built around."""
        ok = (self.status == Status.OK) & self.ratings.rated
        rows = self.ratings.rated & self.jobs.valid if self.named else ok
        jobs, known = self.jobs.take(rows), self.punches.take(rows)
        jobs = same_duty(jobs, known, self.shop) if self.named else jobs
        found = advised_punches(jobs, self.shop, known, ok[rows], self.ratings.marginal[rows])
        return found.spread(rows, len(self))

    @cached_property
    def advises_another(self) -> Mask:
        """Rows that are ok, but whose punch is not the advised one."""
        return np.asarray((self.status == Status.OK) & differs(self.punches, self.advised))

    @cached_property
    def advised_in_place(self) -> Mask:
        """Rows on which `prefer` put the advised punch in place of the cheapest."""
        return np.zeros(len(self), bool) if self.cheapest is None else differs(self.punches, self.cheapest)

    def of_sheet(self, pick: Callable[[SheetGrade], Any]) -> Objects:
        return self.jobs.of_sheet(pick)

    def problems_of(self, row: int) -> list[Message]:
        if errors := self.jobs.error[row]:
            return [error.message for error in errors]
        return self.problems.get(row, [])

    @cached_property
    def remedies_by_row(self) -> dict[int, list[tuple[Remedies, int]]]:
        by_row: dict[int, list[tuple[Remedies, int]]] = {}
        for remedy in self.remedies:
            for at, row in enumerate(remedy.rows.tolist()):
                by_row.setdefault(row, []).append((remedy, at))
        return by_row


Found = TypeVar("Found")


def once_per_results(find: Callable[[Results], Found]) -> Callable[[Results], Found]:
    """As `cached_property` does, for a function: a long list is written in pieces that each ask."""

    @wraps(find)
    def cached(results: Results) -> Found:
        kept: dict[str, Found] = vars(results)
        if find.__name__ not in kept:
            kept[find.__name__] = find(results)
        return kept[find.__name__]

    return cached
