"""What would make a hopeless job pass. Each remedy is run through the search, and kept only if it does."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import product
from typing import Any

import numpy as np

from advisor.checks import FATIGUE
from advisor.checks.rating import rate
from advisor.checks.trial import LoadCase
from advisor.language.sizes import outline_size
from advisor.language.voice import Message
from advisor.model.arrays import Array, Index, Mask, Objects, objects
from advisor.model.jobs import ANY, Jobs
from advisor.model.punches import Punches, Style
from advisor.selection.advised import differs, preferred
from advisor.selection.cheapest import cheapest, of_any_length
from advisor.selection.made_to_order import made_to_order
from advisor.selection.punch_names import punch_name
from advisor.selection.remedies.changes import (
    CHANGES,
    MAKING_ORDER,
    Changed,
    asks_for_carbide,
    fewer_shots,
    in_carbide,
    new_hole,
)
from advisor.selection.remedies.larger_holes import larger_hole
from advisor.selection.remedies.search import Search, passing, with_fatigue_margin, with_margin
from advisor.shop.defaults import stack_of
from advisor.shop.shop import Shop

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
    # Changes that it needs too, which its code does not name.
    also: tuple[str, ...] = ()
    # For each row: it had carbide and a guide already, so that only the allowed stress is new.
    had_carbide: Mask | None = None

    def of_rows(self, rows: Index) -> "Remedies":
        """For remedies found on `jobs.take(rows)`: the same, counted in the whole batch."""
        return replace(self, rows=rows[self.rows])

    @cached_property
    def _steps(self) -> list[str]:
        """The changes to the job; none for a remedy that only names another punch."""
        return [step for step in (*self.code.split(_AND), *self.also) if step in (*CHANGES, *_LARGER_HOLES)]

    def change(self, at: int, *, named: bool) -> dict[str, Any]:
        """The job fields to set, as a user would type them, in mm. None clears a field.

        Where the user `named` a punch, what passes is the remedy's punch, so the part number changes too.
        """
        jobs, p = self.jobs, self.punches
        change: dict[str, Any] = {} if named or p.part_number[at] else {"made_to_order": True}
        if jobs.gave("allowed_stress")[at] and np.isnan(jobs.allowed_stress[at]):
            change["allowed_stress"] = None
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
            "stress": self.jobs.allowed_stress,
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
        if not self._steps and self.code != "made_to_order":
            return Message(f"remedies.{self.code}", **fields, **(self.details[at] if self.details else {}))
        if any(step in _LARGER_HOLES for step in self._steps):
            outline: list[Any] = [column.item(at) for column in self.punches.outline]
            fields["hole"] = outline_size(*outline)
        steps = [Message(f"remedies.{step}", **fields) for step in self._steps]
        if self.had_carbide is not None and self.had_carbide[at]:
            steps[0] = Message("remedies.carbide_stress", **fields)
        if steps[1:]:
            steps = [
                Message("remedies.also" if self.also else "remedies.both", first=steps[0], second=steps[1])
            ]
        if not steps:
            said = Message("remedies.made_to_order", punch=punch_name(self.punches, at, self.shop))
        elif fields["part"]:
            said = Message("remedies.then_passes", change=steps[0], **fields)
        else:
            punch = punch_name(self.punches, at, self.shop)
            said = Message("remedies.then_made_to_order", change=steps[0], punch=punch)
        if used := float(self.marginal_use[at]):
            said = Message("remedies.but_marginal", remedy=said, used=used)
        return Message("remedies.but_carbide", remedy=said, **fields) if self.code == "carbide" else said


def remedies(jobs: Jobs, nearest: Punches, shop: Shop) -> list[Remedies]:
    """Alternatives, in the order in which a shop would try them.

    `nearest` is each job's longest-lasting punch, or a blank.
    """
    every = np.arange(len(jobs))
    changed = list(_changes(jobs, shop, nearest))
    as_it_is = _kept("made_to_order", every, jobs, made_to_order(jobs, shop), shop)
    # What helps no catalog punch may help one that is made to order.
    stuck = _left(every[~jobs.made_to_order], [*changed, as_it_is])
    changed += [each.of_rows(stuck) for each in _changes(jobs.take(stuck).but(made_to_order=True), shop)]
    one, two = ([each for each in changed if (_AND in each.code) == paired] for paired in (False, True))
    leading, later = _carbide(jobs, shop)
    found = [*leading, *one, *later, *two, *_larger_holes(jobs, shop), as_it_is]
    return [remedy for remedy in found if remedy.rows.size]


def _left(rows: Index, found: Iterable[Remedies]) -> Index:
    """Those of `rows` that none of these helps."""
    return np.setdiff1d(rows, np.concatenate([rows[:0], *(each.rows for each in found)]))


def _tried(code: str, changed: Changed, search: Search, shop: Shop) -> Remedies:
    trial = changed[1].take(changed[0])
    return _kept(code, np.flatnonzero(changed[0]), trial, search(trial, shop), shop)


def _keeps_margin(code: str) -> bool:
    return "fewer_shots" in code or code in ("larger_hole_with_margin", "carbide")


def _kept(code: str, rows: Index, jobs: Jobs, punches: Punches, shop: Shop) -> Remedies:
    works = punches.present
    jobs, punches = jobs.take(works), punches.take(works)
    if _keeps_margin(code):  # a cheaper punch may pass too, but with no margin
        jobs = jobs.but(prefers_advised=jobs.prefers_advised | differs(punches, passing(jobs, shop)))
    return Remedies(code, rows[works], jobs, preferred(jobs, punches, shop), shop)


def _search_for(code: str) -> Search:
    return with_fatigue_margin if "fewer_shots" in code else passing


def _changes(jobs: Jobs, shop: Shop, nearest: Punches | None = None) -> Iterator[Remedies]:
    """Each change that passes alone; where none does, a pair."""
    if not len(jobs):
        return
    unhelped = np.ones(len(jobs), bool)
    for code in (code for code in CHANGES if code in MAKING_ORDER):
        helps, changed = (
            fewer_shots(jobs, shop, nearest)
            if code == "fewer_shots"
            else CHANGES[code].make(jobs, shop, passing)
        )
        if code == "any_punch":  # worth saying only where freeing one of them is not enough
            helps = helps & unhelped
        if helps.any():
            remedy = _tried(code, (helps, changed), _search_for(code), shop)
            unhelped[remedy.rows] = False
            yield remedy
    yield from (each.of_rows(np.flatnonzero(unhelped)) for each in _two_changes(jobs.take(unhelped), shop))


def _two_changes(jobs: Jobs, shop: Shop) -> Iterator[Remedies]:
    """For each job, the first pair of changes that passes."""
    if not len(jobs):
        return
    # Most such jobs are past the catalog, or too much for any steel. One search rules those out.
    easiest = of_any_length(jobs).but(steel=ANY, style=ANY, shank=np.nan, max_shank=np.nan, ejector=False)
    load_case = LoadCase(easiest := easiest.but(tip_first=False, shots=1), shop)
    unhelped: Mask = jobs.made_to_order & (load_case.solid_stress <= np.fmax.reduce(load_case.limits, axis=1))
    unhelped[~jobs.made_to_order] = cheapest(easiest.take(~jobs.made_to_order), shop, checks=FATIGUE).present
    for at, first in enumerate(MAKING_ORDER[:-1]):
        if not (rows := np.flatnonzero(unhelped)).size:
            return
        helps, once = CHANGES[first].make(jobs.take(rows), shop, passing)
        rows, once = rows[helps], once.take(helps)
        for second in MAKING_ORDER[at + 1 :]:
            if not (left := unhelped[rows]).any():
                break
            code = _AND.join(name for name in CHANGES if name in (first, second))
            changed = CHANGES[second].make(once.take(left), shop, _search_for(code))
            if changed[0].any():
                remedy = _tried(code, changed, _search_for(code), shop).of_rows(rows[left])
                unhelped[remedy.rows] = False
                yield remedy


def _carbide(jobs: Jobs, shop: Shop) -> tuple[list[Remedies], list[Remedies]]:
    """First for the jobs that it should lead: it was asked for, or the run would use up too many punches."""
    helps, changed = in_carbide(jobs, shop, passing)
    asked = asks_for_carbide(jobs, shop)
    leads = asked | (jobs.shots >= shop.rules["powder_shots"])
    leading = list(_carbide_punches(changed, np.flatnonzero(helps & leads), shop))
    if (left := _left(np.flatnonzero(helps & asked), leading)).size:
        larger = larger_hole(changed.take(left).but(made_to_order=True), shop)
        leading.append(replace(_tried("carbide", larger, passing, shop), also=("larger_hole",)).of_rows(left))
    leading = [replace(each, had_carbide=(asked & jobs.guided)[each.rows]) for each in leading]
    return leading, list(_carbide_punches(changed, np.flatnonzero(helps & ~leads), shop))


def _carbide_punches(jobs: Jobs, rows: Index, shop: Shop) -> Iterator[Remedies]:
    """A catalog punch before one made to order, then one with a margin, then one with its whole tip."""
    for special, search, also in product((False, True), (with_margin, passing), ((), ("shorter_tip",))):
        if not rows.size:
            return
        trial = jobs.take(rows).but(made_to_order=special)
        changed = CHANGES[also[0]].make(trial, shop, search) if also else (np.ones(len(rows), bool), trial)
        remedy = replace(_tried("carbide", changed, search, shop), also=also).of_rows(rows)
        rows = _left(rows, [remedy])
        yield remedy


def _larger_holes(jobs: Jobs, shop: Shop) -> Iterator[Remedies]:
    """The hole with a margin is sought from the marginal one upwards, so it is never the smaller."""
    least = _tried("larger_hole", larger_hole(jobs, shop), passing, shop)
    yield least
    if (tight := least.marginal_use > 0).any():
        roomy = larger_hole(least.jobs.take(tight), shop, shop.rules["marginal_share"], least_scale=1.0)
        yield _tried("larger_hole_with_margin", roomy, with_margin, shop).of_rows(least.rows[tight])
