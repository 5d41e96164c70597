"""What would make a hopeless job pass. Each remedy is run through the search, and kept only if it does."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from advisor.checks import FATIGUE
from advisor.checks.rating import rate
from advisor.checks.trial import LoadCase, load_factor
from advisor.language.sizes import outline_size
from advisor.language.voice import Message
from advisor.model.arrays import Array, Index, Mask, Objects, objects, up_to_step
from advisor.model.jobs import ANY, Jobs
from advisor.model.punches import Punches, Style
from advisor.selection.advised import differs, preferred
from advisor.selection.cheapest import cheapest, cheapest_at_aim, of_any_length
from advisor.selection.made_to_order import made_to_order
from advisor.selection.punch_names import punch_name
from advisor.selection.remedies.changes import CHANGES, MAKING_ORDER, Changed, Search, fewer_shots, new_hole
from advisor.shop.defaults import stack_of
from advisor.shop.shop import Shop

# A larger hole is tried at the size that the tip needs, then at these multiples of it.
_HOLE_GROWTH = (1.0, 1.1, 1.25, 1.5, 2.0)
_HOLE_STEP = 0.1
_LARGER_HOLES = ("larger_hole", "larger_hole_with_margin")
_AND = "_and_"  # joins the codes of two changes


@dataclass(frozen=True)
class Remedies:
    """One kind of remedy, for the rows that it helps."""

    code: str
    rows: Index
    jobs: Jobs  # as changed
    punches: Punches
    shop: Shop
    # More fields for each row's message, such as a saving.
    details: list[dict[str, Any]] | None = None

    def of_rows(self, rows: Index) -> "Remedies":
        """For remedies found on `jobs.take(rows)`: the same, counted in the whole batch."""
        return replace(self, rows=rows[self.rows])

    @cached_property
    def _steps(self) -> list[str]:
        """The changes to the job; none for a remedy that only names another punch."""
        return [step for step in self.code.split(_AND) if step in CHANGES or step in _LARGER_HOLES]

    def change(self, at: int, *, named: bool) -> dict[str, Any]:
        """The job fields to set, as a user would type them, in mm. None clears a field.

        Where the user `named` a punch, what passes is the remedy's punch, so the part number changes too.
        """
        jobs, p = self.jobs, self.punches
        change: dict[str, Any] = {"made_to_order": True} if self.code == "made_to_order" and not named else {}
        for step in self._steps:
            change |= (
                CHANGES[step].fields(jobs, p, at, self.shop) if step in CHANGES else new_hole(jobs, p, at)
            )
        if _keeps_margin(self.code) and jobs.prefers_advised[at] and not named:
            change["prefer"] = "advised"
        number = p.part_number[at]
        return change | ({"part_number": number} if named and number else {})

    @cached_property
    def _fields(self) -> dict[str, Objects]:
        p, styles = self.punches, objects([Message(f"words.{style.word}_punch") for style in Style])
        columns = {"part": p.part_number, "steel": self.shop.steels.name[p.steel], "style": styles[p.style]}
        columns |= {
            "shots": self.jobs.shots,
            "shank": p.shank,
            "length": p.length,
            "tip_length": p.tip_length,
        }
        if "shorter_tip" in self._steps:
            columns["land"], columns["regrind"] = stack_of(self.jobs, self.shop.rules).left_by(p.tip_length)
        return columns

    @cached_property
    def marginal_use(self) -> Array:
        """The share of its limit that each punch uses where that is marginal, else 0."""
        ratings = rate(self.jobs, self.punches, self.shop)
        return np.where(ratings.marginal, ratings.most_used, 0.0)

    def message(self, at: int) -> Message:
        fields = {name: column.item(at) for name, column in self._fields.items()}
        if self.code in _LARGER_HOLES:
            outline: list[Any] = [column.item(at) for column in self.punches.outline]
            fields["hole"] = outline_size(*outline)
        if self.code == "made_to_order":
            said = Message("remedies.made_to_order", punch=punch_name(self.punches, at, self.shop))
        elif self.code == "larger_hole_with_margin":
            said = Message("remedies.larger_hole_with_margin", **fields)
        elif steps := [Message(f"remedies.{step}", **fields) for step in self._steps]:
            change = Message("remedies.both", first=steps[0], second=steps[1]) if steps[1:] else steps[0]
            said = Message("remedies.then_passes", change=change, **fields)
        else:
            return Message(f"remedies.{self.code}", **fields, **(self.details[at] if self.details else {}))
        used = float(self.marginal_use[at])
        return Message("remedies.but_marginal", remedy=said, used=used) if used else said


def remedies(jobs: Jobs, nearest: Punches, shop: Shop) -> list[Remedies]:
    """`nearest` is each job's longest-lasting punch, or a blank."""
    every, found = np.arange(len(jobs)), list[Remedies]()
    unhelped = np.ones(len(jobs), bool)
    for code, change in CHANGES.items():
        helps, changed = (
            fewer_shots(jobs, shop, nearest) if code == "fewer_shots" else change.make(jobs, shop, cheapest)
        )
        if code == "any_punch":  # worth saying only where freeing one of them is not enough
            helps = helps & unhelped
        if helps.any():
            trial = changed.take(helps)
            found.append(_kept(code, every[helps], trial, _search_for(code)(trial, shop), shop))
            unhelped[found[-1].rows] = False
    found.extend(remedy.of_rows(every[unhelped]) for remedy in _two_changes(jobs.take(unhelped), shop))
    holes = _larger_holes("larger_hole", jobs, shop, 1.0)
    tight = np.concatenate([every[:0], *(each.rows[each.marginal_use > 0] for each in holes)])
    roomy = _larger_holes("larger_hole_with_margin", jobs.take(tight), shop, shop.rules["marginal_share"])
    found += [*holes, *(remedy.of_rows(tight) for remedy in roomy)]
    found.append(_kept("made_to_order", every, jobs, made_to_order(jobs, shop), shop))
    return [remedy for remedy in found if remedy.rows.size]


def _keeps_margin(code: str) -> bool:
    return "fewer_shots" in code or code == "larger_hole_with_margin"


def _kept(code: str, rows: Index, jobs: Jobs, punches: Punches, shop: Shop) -> Remedies:
    works = punches.present
    jobs, punches = jobs.take(works), punches.take(works)
    if _keeps_margin(code):  # a cheaper punch may pass too, but with no margin
        jobs = jobs.but(prefers_advised=jobs.prefers_advised | differs(punches, cheapest(jobs, shop)))
    return Remedies(code, rows[works], jobs, preferred(jobs, punches, shop), shop)


def _search_for(code: str) -> Search:
    return _with_margin if "fewer_shots" in code else cheapest


def _with_margin(jobs: Jobs, shop: Shop) -> Punches:
    """A punch that is changed every so often must not be marginal in fatigue, nor in buckling if possible."""
    share = shop.rules["marginal_share"]
    found = cheapest(jobs, shop, share)
    rest = jobs.take(~found.present)
    buckling_in_full = rest.but(safety=share * load_factor(rest), safety_on_length=False)
    return found.put(~found.present, cheapest(buckling_in_full, shop, share))


def _two_changes(jobs: Jobs, shop: Shop) -> Iterator[Remedies]:
    """For each job, the first pair of changes that passes."""
    if not len(jobs):
        return
    # Most such jobs are past the catalog, or too much for any steel. One search rules those out.
    easiest = of_any_length(jobs).but(steel=ANY, style=ANY, shank=np.nan, max_shank=np.nan, ejector=False)
    unhelped: Mask = cheapest(easiest.but(tip_first=False, shots=1), shop, checks=FATIGUE).present
    for at, first in enumerate(MAKING_ORDER[:-1]):
        if not (rows := np.flatnonzero(unhelped)).size:
            return
        helps, once = CHANGES[first].make(jobs.take(rows), shop, cheapest)
        rows, once = rows[helps], once.take(helps)
        for second in MAKING_ORDER[at + 1 :]:
            if not (left := unhelped[rows]).any():
                break
            code = _AND.join(name for name in CHANGES if name in (first, second))
            search = _search_for(code)
            changed: Changed = CHANGES[second].make(once.take(left), shop, search)
            if changed[0].any():
                twice = changed[1].take(changed[0])
                remedy = _kept(code, rows[left][changed[0]], twice, search(twice, shop), shop)
                unhelped[remedy.rows] = False
                yield remedy


def _larger_holes(code: str, jobs: Jobs, shop: Shop, share: float) -> list[Remedies]:
    """The hole keeps its proportions, and its punch uses at most `share` of every limit.

    Only a tip that is too slender is helped; a larger one loads the shoulder more.
    """
    if not len(jobs):
        return []
    load_case = LoadCase(jobs, shop)
    limits = load_case.limits * share
    limit = np.where(
        jobs.steel == ANY, np.fmax.reduce(limits, axis=1), limits[np.arange(len(jobs)), jobs.steel]
    )
    # A solid tip's stress falls in proportion to its size.
    least_scale = np.fmax(load_case.solid_stress / limit, 1 + 1e-3)
    rows = np.flatnonzero(~np.isnan(limit))
    found = []
    for growth in _HOLE_GROWTH:
        trial = jobs.take(rows)
        tip, width = (
            up_to_step(size * least_scale[rows] * growth, _HOLE_STEP) for size in trial.outline[1:3]
        )
        trial = trial.but(hole=tip, hole_width=width, tip=tip, tip_width=width, band=0.0)
        found.append(_kept(code, rows, trial, cheapest_at_aim(trial, shop, share), shop))
        rows = np.setdiff1d(rows, found[-1].rows)
        rows = rows[jobs.tip[rows] * least_scale[rows] * growth < shop.catalog.series.tip_max.max()]
        if not rows.size:
            break
    return [remedy for remedy in found if remedy.rows.size]
