"""The shelf: parts that need not be ordered, and punches that could stand in for the one a row wants."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from advisor.catalog.punch_spec import PunchSpec
from advisor.checks.interchange import changes_between, interchange
from advisor.checks.job_fit import in_place, makes_hole, misfits
from advisor.checks.rating import rate
from advisor.language.voice import Message
from advisor.model.arrays import HAIR, Index, Mask
from advisor.model.jobs import Jobs
from advisor.model.punches import Punches, headless
from advisor.purchasing.look_up import look_up
from advisor.selection.results import Results
from advisor.shop.shop import Shop


@dataclass(frozen=True)
class ShelfPunch:
    part_number: str
    count: int
    differences: list[Message]
    fits_plate: bool

    @property
    def message(self) -> Message:
        key = "order.substitute" if self.fits_plate else "order.substitute_redesign"
        return Message(key, part=self.part_number, count=self.count, differences=self.differences)


def by_identity(counts: Mapping[PunchSpec, int]) -> Counter[str]:
    merged: Counter[str] = Counter()
    for number, count in counts.items():
        merged[number.identity] += count
    return merged


def shelf_of(shop: Shop) -> Counter[str]:
    return by_identity(shop.stock)


def take(shelf: Counter[str], identity: str, wanted: int) -> int:
    """Removes as many as the shelf has, and returns that count."""
    if count := min(shelf[identity], wanted):
        shelf[identity] -= count
    return count


def find_substitutes(results: Results, short: Index, shelf: Counter[str]) -> dict[int, list[ShelfPunch]]:
    """Punches that drop into the same plate are given out first; then rows are served in order."""
    shop = results.shop
    stocked, _ = look_up([number for number in shop.stock if shelf[number.identity]], shop)
    stocked = stocked.take(stocked.present)
    row, item = _same_tips(results, short, stocked)
    jobs, old = results.jobs.take(row), results.punches.take(row)
    new = in_place(jobs, stocked.take(item), shop)
    swap = interchange(old, new, jobs, built=results.named is not None)
    # For a punch that is being chosen, the plate is still to be drawn, unless the job gives the shank.
    free_seat = (results.named is None) & (~old.present | np.isnan(jobs.shank))
    fits, suits = swap.fits_plate, swap.drops_in | (free_seat & swap.reaches & swap.equipped)
    changes = {
        at: changes_between(old, new, at, shop) if not np.isnan(old.tip[at]) else [Message("words.passes")]
        for at in np.flatnonzero(suits & _does_the_job(jobs, old, new, shop)).tolist()
    }
    found: dict[int, list[ShelfPunch]] = {}
    left = short.copy()
    for at in sorted(changes, key=lambda at: (not fits[at], row[at], len(changes[at]))):
        if count := take(shelf, new.spec[at].identity, int(left[row[at]])):
            left[row[at]] -= count
            punch = ShelfPunch(new.part_number[at], count, changes[at], bool(fits[at]))
            found.setdefault(int(row[at]), []).append(punch)
    return found


def _same_tips(results: Results, short: Index, stocked: Punches) -> tuple[Index, Index]:
    """Each row that is short, paired with each stocked punch whose tip is about its hole's size."""
    jobs, slack = results.jobs, results.shop.rules["tip_step_mm"]
    order = np.argsort(stocked.tip)
    first = np.searchsorted(stocked.tip[order], jobs.hole - slack)
    last = np.searchsorted(stocked.tip[order], jobs.hole + jobs.band + slack)
    # A pilot, or a punch whose dimensions we do not know, has no substitute.
    comparable = results.punches.present | (results.named is None)
    counts = np.where((short > 0) & comparable, last - first, 0)
    row = np.repeat(np.arange(len(jobs)), counts)
    return row, order[np.arange(len(row)) - np.repeat(np.cumsum(counts) - counts - first, counts)]


def _does_the_job(jobs: Jobs, old: Punches, new: Punches, shop: Shop) -> Mask:
    suits = makes_hole(jobs, new, shop) & (new.part_number != old.part_number)
    suits[list(misfits(jobs, new, shop))] = False
    suits &= ~headless(new.style) | (new.style == old.style)
    # With no job to rate it on, only the same punch in a steel that is at least as strong can stand in.
    strength, each = shop.curves.strengths(jobs.shots), np.arange(len(jobs))
    same_build = (new.style == old.style) & (np.abs(new.tip_length - old.tip_length) < HAIR)
    no_weaker = (new.steel == old.steel) | (strength[each, new.steel] >= strength[each, old.steel])
    passes = np.where(np.isnan(jobs.thickness), same_build & no_weaker, rate(jobs, new, shop).passes)
    return np.asarray(suits & passes)
