"""What was found for a batch of jobs."""

from collections.abc import Callable
from dataclasses import dataclass, field
from enum import IntEnum
from functools import cached_property
from typing import Any

import numpy as np

from advisor.checks.rating import Ratings
from advisor.checks.trial import Duty
from advisor.language.voice import Message
from advisor.model.arrays import Array, Columns, Index, Mask, Objects, objects
from advisor.model.jobs import Jobs, SheetGrade
from advisor.model.punches import Punches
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
        force[valid] = Duty(self.jobs.take(valid), self.shop).force
        return np.where(np.isnan(self.ratings.force), force, self.ratings.force)

    def of_sheet(self, pick: Callable[[SheetGrade], Any]) -> Objects:
        """Something of each row's sheet grade; None where the row has none."""
        grades = {id(sheet): sheet for sheet in self.jobs.sheet}
        picked = {key: sheet and pick(sheet) for key, sheet in grades.items()}
        return objects([picked[id(sheet)] for sheet in self.jobs.sheet])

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
