"""Punches on the shelf that could stand in for the one a row wants."""

from collections import Counter
from dataclasses import dataclass

import numpy as np

from advisor.checks.job_fit import in_place, makes_hole, misfits
from advisor.checks.rating import rate
from advisor.language.voice import Message
from advisor.model.arrays import HAIR, Index, Mask
from advisor.model.punches import Punches, Style, headless
from advisor.purchasing.look_up import look_up
from advisor.purchasing.replacements import changes_between, same_head
from advisor.selection.results import Results


@dataclass(frozen=True)
class ShelfPunch:
    part_number: str
    count: int
    differences: list[Message]

    @property
    def message(self) -> Message:
        return Message(
            "remedies.substitute", part=self.part_number, count=self.count, differences=self.differences
        )


def find_substitutes(results: Results, short: Index, shelf: Counter[str]) -> dict[int, list[ShelfPunch]]:
    """Punches that drop into the same plate are given out first; then rows are served in order."""
    shop = results.shop
    stocked, _ = look_up([number for number in results.shop.stock if shelf[str(number)]], results.shop)
    stocked = stocked.take(stocked.present)
    jobs, slack = results.jobs, shop.rules["tip_step_mm"]
    order = np.argsort(stocked.tip)
    first, last = (
        np.searchsorted(stocked.tip[order], size)
        for size in (jobs.hole - slack, jobs.hole + jobs.band + slack)
    )
    # A pilot, or a punch whose dimensions we do not know, has no substitute.
    comparable = results.punches.present | (results.named is None)
    counts = np.where((short > 0) & comparable, last - first, 0)
    row = np.repeat(np.arange(len(jobs)), counts)
    item = order[np.arange(len(row)) - np.repeat(np.cumsum(counts) - counts - first, counts)]
    old, new = results.punches.take(row), in_place(jobs.take(row), stocked.take(item), shop)
    suits = np.flatnonzero(_stands_in(results, row, old, new))
    changes = {
        at: changes_between(old, new, at, shop) if not np.isnan(old.tip[at]) else [Message("words.passes")]
        for at in suits.tolist()
    }
    found: dict[int, list[ShelfPunch]] = {}
    left = short.copy()
    for at in sorted(changes, key=lambda at: (new.shank[at] != old.shank[at], row[at], len(changes[at]))):
        number = new.part_number[at]
        if count := min(shelf[number], int(left[row[at]])):
            shelf[number] -= count
            left[row[at]] -= count
            found.setdefault(int(row[at]), []).append(ShelfPunch(number, count, changes[at]))
    return found


def _stands_in(results: Results, row: Index, old: Punches, new: Punches) -> Mask:
    jobs, shop = results.jobs.take(row), results.shop
    suits = makes_hole(jobs, new, shop) & (new.part_number != old.part_number)
    suits[list(misfits(jobs, new, shop))] = False
    suits &= ~headless(new.style) | (new.style == old.style)
    # The plate's counterbore is made, or drawn, for the head of the punch that is wanted.
    if results.named is not None:
        suits &= (np.abs(new.shank - old.shank) > HAIR) | same_head(old, new)
        suits &= ~headless(old.style) | (new.style == old.style)
    if results.named is None:
        suits &= (new.length >= jobs.min_length - HAIR) & (new.tip_length >= jobs.tip_length - HAIR)
    else:
        suits &= (np.abs(new.length - old.length) < HAIR) & (
            new.tip_length >= np.fmin(old.tip_length, jobs.tip_length) - HAIR
        )
        suits &= (old.style != Style.EJECTOR) | (new.style == Style.EJECTOR)
        suits &= np.array(
            [was.seating == now.seating for was, now in zip(old.spec, new.spec, strict=True)], bool
        )
    # With no job to rate it on, only the same punch in a steel that is at least as strong can stand in.
    strength = shop.curves.strengths(jobs.shots)
    each = np.arange(len(row))
    same_build = (new.style == old.style) & (
        np.abs(new.shank - old.shank) + np.abs(new.tip_length - old.tip_length) < HAIR
    )
    no_weaker = same_build & (
        (new.steel == old.steel) | (strength[each, new.steel] >= strength[each, old.steel])
    )
    return np.asarray(suits & np.where(np.isnan(jobs.thickness), no_weaker, rate(jobs, new, shop).passes))
