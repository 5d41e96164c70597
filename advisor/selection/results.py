"""What was found for a batch of jobs."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np

from advisor.checks.interchange import with_typed_codes
from advisor.checks.job_fit import same_duty
from advisor.checks.rating import Ratings
from advisor.checks.trial import LoadCase
from advisor.checks.wear import wears_first
from advisor.language.remark import Remark
from advisor.language.voice import Message
from advisor.model.arrays import Array, Columns, Index, Mask, Objects, Worded, spread
from advisor.model.jobs import ANY, Basis, Jobs
from advisor.model.punches import Punches
from advisor.selection.advised import advised_punches, differs
from advisor.selection.alternatives import CALLED_FOR, runners_up
from advisor.selection.assumptions import assumptions
from advisor.selection.cautions import cautions, die_hole, figures
from advisor.selection.cheapest import cheapest_at_aim
from advisor.selection.limits import SizeLimits, size_limits
from advisor.selection.remedies import Remedies
from advisor.shop.shop import Shop


@dataclass(frozen=True)
class NamedPunches(Columns):
    """What is known of the numbers, where the user named the punches."""

    offered: Mask
    objections: Objects  # why the catalog does not offer it
    remarks: Objects


class Status(Worded):
    OK = 0
    NO_FIT = 1
    FAILS = 2
    UNRATED = 3
    INVALID = 4


def status_of(
    jobs: Jobs, ratings: Ratings, unsuited: Iterable[int] = (), no_fit: Mask | bool = False
) -> Index:
    """`unsuited` are the rows whose punch fails whatever its strength. For `no_fit` none was found."""
    fails = ratings.fails | np.isin(np.arange(len(jobs)), list(unsuited))
    return np.select(
        [~jobs.valid, no_fit, fails, ratings.unrated],
        [Status.INVALID, Status.NO_FIT, Status.FAILS, Status.UNRATED],
        Status.OK,
    )


@dataclass(frozen=True)
class Results:
    """What is costly to work out waits until it is asked for, and is then kept."""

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
    # The rows of a die whose punch the user named.
    pinned: tuple[int, ...] = ()

    def __len__(self) -> int:
        return len(self.jobs)

    @property
    def all_ok(self) -> bool:
        return bool(self.ok.all())

    @property
    def ok(self) -> Mask:
        return np.asarray(self.status == Status.OK)

    @property
    def no_fit(self) -> Mask:
        return np.asarray(self.status == Status.NO_FIT)

    @cached_property
    def has_punch(self) -> Mask:
        """Rows whose punch is the answer, not merely the nearest."""
        return np.asarray(self.punches.present & ~self.no_fit)

    @property
    def chosen(self) -> Mask:
        """Rows whose punch the search chose, not the user."""
        return self.has_punch & (self.named is None) & ~np.isin(np.arange(len(self)), self.pinned)

    @cached_property
    def force(self) -> Array:
        valid = self.jobs.valid
        force = np.full(len(self), np.nan)
        force[valid] = LoadCase(self.jobs.take(valid), self.shop).force
        return np.where(np.isnan(self.ratings.force), force, self.ratings.force)

    @cached_property
    def advised(self) -> Punches:
        """A blank where no punch passes. In place of a named punch it keeps what the die was built around."""
        ok = self.ok & self.ratings.rated
        rows = self.ratings.rated & self.jobs.valid if self.named else ok
        jobs, known = self.jobs.take(rows), self.punches.take(rows)
        jobs = same_duty(jobs, known, self.shop) if self.named else jobs
        found = advised_punches(jobs, self.shop, known, ok[rows], self.ratings.marginal[rows])
        other = differs(found, known)
        found = found.put(other, self._in_place_of(np.flatnonzero(rows)[other], found.take(other)))
        return found.spread(rows, len(self))

    @cached_property
    def advises_another(self) -> Mask:
        """Rows that are ok, but whose punch is not the advised one."""
        return np.asarray(self.ok & differs(self.punches, self.advised))

    @cached_property
    def lacks_advised_steel(self) -> Mask:
        """Rows that are ok, but for which no punch in the steel that suits the work could be advised."""
        wears = wears_first(self.jobs, self.advised.steel, self.shop) & (self.jobs.steel == ANY)
        return np.asarray(self.ok & self.advised.present & wears)

    @cached_property
    def head_pressure_in_doubt(self) -> Mask:
        """It is near its limit, and real coil is stronger than the least strength that was used."""
        jobs, used = self.jobs, self.ratings["head_pressure"].used
        by_least = (jobs.basis == Basis.TABLE) & jobs.of_sheet(lambda sheet: sheet.lower_bound).astype(bool)
        return np.asarray(
            self.has_punch & by_least & (used > self.shop.rules["marginal_share"]) & (used <= 1)
        )

    @cached_property
    def advised_in_place(self) -> Mask:
        """Rows on which `prefer` put the advised punch in place of the cheapest."""
        return np.zeros(len(self), bool) if self.cheapest is None else differs(self.punches, self.cheapest)

    def weighed_against(self, rows: Index) -> Punches:
        """What the advised punch is compared with: the cheapest, or the one that the user named."""
        own = self.punches.take(rows)
        cheapest = own if self.cheapest is None else self.cheapest.take(rows)
        return own.put(cheapest.present, cheapest.take(cheapest.present))

    def _in_place_of(self, rows: Index, others: Punches) -> Punches:
        return with_typed_codes(self.punches.take(rows), others, self.shop) if self.named else others

    def _open_to_others(self, rows: Index) -> tuple[Index, Jobs, Punches]:
        """Those of `rows` for which the catalog may have another punch, and what that must do."""
        rows = rows[self.ok[rows] & self.ratings.rated[rows] & ~self.punches.contour[rows].astype(bool)]
        jobs, chosen = self.jobs.take(rows), self.punches.take(rows)
        jobs = same_duty(jobs, chosen, self.shop) if self.named else jobs
        return rows, jobs.but(tip=chosen.tip, tip_width=chosen.tip_width), chosen

    def runners_up(self, rows: Index) -> tuple[Index, Objects, Jobs, Punches]:
        """The row, reason, job and punch of each. A named punch gets only those that are called for."""
        rows, jobs, chosen = self._open_to_others(rows)
        at, reason, punches = runners_up(jobs, chosen, self.ratings.take(rows), self.shop)
        shown = np.flatnonzero(np.isin(reason, CALLED_FOR) | (self.named is None))
        punches = self._in_place_of(rows[at[shown]], punches.take(shown))
        return rows[at[shown]], reason[shown], jobs.take(at[shown]), punches

    @cached_property
    def roomier(self) -> Objects:
        """For each marginal pass, the cheapest number with the same tip that is not marginal; else None."""
        rows, jobs, _ = self._open_to_others(np.flatnonzero(self.ratings.marginal))
        found = cheapest_at_aim(jobs, self.shop, self.shop.rules["marginal_share"])
        return spread(self._in_place_of(rows, found).part_number, rows, len(self))

    def size_limits(self, rows: Index) -> SizeLimits:
        return size_limits(self.jobs.take(rows), self.punches.take(rows), self.ratings.take(rows), self.shop)

    @cached_property
    def die_hole(self) -> tuple[Array, Array]:
        return die_hole(self)

    @cached_property
    def cautions(self) -> list[Remark]:
        return cautions(self)

    @cached_property
    def figures(self) -> list[Remark]:
        return figures(self)

    @cached_property
    def assumptions(self) -> list[Remark]:
        return assumptions(self)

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


class JobLimits(NamedTuple):
    job: Jobs
    sizes: SizeLimits
    rated: Results  # the job on the punch whose sizes were varied
    whole_punch: bool  # else only a tip was rated
    notes: list[Message]
    assumptions: list[Message]
