"""The passing punches that are open to each different hole, at each length worth trying."""

from dataclasses import dataclass

import numpy as np

from advisor.checks.trial import fatigue_limits
from advisor.die.job import numbered
from advisor.die.specials import head_room, special_punches
from advisor.model.arrays import HAIR, Array, Columns, Index, Mask, least_of_each
from advisor.model.jobs import ANY, Jobs
from advisor.model.punches import Punches, Style
from advisor.selection.advised import shortcoming
from advisor.selection.candidates import Candidates, Offers
from advisor.selection.cheapest import best_offers, cheapest, passing_offers, punches_bought
from advisor.shop.shop import Shop


@dataclass(frozen=True)
class HoleGroups:
    """The different holes. `pinned` and `kept` have a row for each, which is blank where it has none."""

    jobs: Jobs
    pinned: Punches
    kept: Punches
    pin_passes: Mask

    def take(self, rows: Index) -> "HoleGroups":
        pinned, kept = self.pinned.take(rows), self.kept.take(rows)
        return HoleGroups(self.jobs.take(rows), pinned, kept, self.pin_passes[rows])

    @property
    def searched(self) -> Index:
        """Those that the catalog is searched for."""
        return np.flatnonzero((self.jobs.shape != ANY) & np.equal(self.pinned.spec, np.array(None)))


@dataclass(frozen=True)
class Choices(Columns):
    """Sorted by kind, then head. A kind that no punch makes has one choice, with no head and no cost."""

    kind: Index
    made: Mask
    special: Mask  # made to order, and not yet in the die
    shortcoming: Index  # how far it falls short of the advised punch, where that is preferred
    head: Array
    uncoated: Mask
    unpriced: Mask
    unverified: Mask
    cost: Array  # a price, or where `unpriced` a cost index
    number: Index  # equal for equal part numbers

    def span(self, kind: Index) -> tuple[Index, Index]:
        """Where each kind's choices start and stop."""
        return np.searchsorted(self.kind, kind), np.searchsorted(self.kind, kind, side="right")

    @property
    def costs(self) -> Array:
        """A row for each aim, in the order that `select` has them: the last two are price and index."""
        priced, indexed = self.cost * ~self.unpriced, self.cost * self.unpriced
        return np.array([self.uncoated, self.unpriced, self.unverified, priced, indexed], float)


def _offers(jobs: Jobs, shop: Shop) -> tuple[Candidates, Offers]:
    """As `select` would search: a band's tip moves if it must, and an unrated steel need only not buckle."""
    limit = fatigue_limits(jobs, shop)[np.arange(len(jobs)), jobs.steel]
    unrated = (jobs.steel != ANY) & np.isnan(limit)
    jobs = jobs.but(allowed_stress=np.where(unrated, np.inf, jobs.allowed_stress))
    if (banded := np.flatnonzero(jobs.band > 0)).size:
        found = cheapest(jobs.take(banded), shop).spread(banded, len(jobs))
        jobs = jobs.but(
            tip=np.where(found.present, found.tip, jobs.tip),
            tip_width=np.where(found.present, found.tip_width, jobs.tip_width),
        )
    return passing_offers(jobs, shop)


def lengths_to_try(groups: HoleGroups, shop: Shop) -> list[float]:
    """A longer punch costs more and is weaker, so the best length is standard or some punch's shortest."""
    jobs = groups.jobs
    if not np.isnan(jobs.length[0]):
        return [float(jobs.length[0])]
    if groups.pin_passes.any():
        lengths, counts = np.unique(groups.pinned.length[groups.pin_passes], return_counts=True)
        return [float(lengths[counts.argmax()])]
    offers = _offers(jobs.take(groups.searched), shop)[1]
    unlisted = np.setdiff1d(np.flatnonzero(jobs.made_to_order), groups.searched[offers.job])
    shortest = np.append(offers.length, special_punches(jobs.take(unlisted), shop).length)
    standard = shop.catalog.length_table[np.unique(offers.row)]
    longer = standard[standard > np.nanmin(shortest, initial=np.inf)]
    lengths = np.unique(np.concatenate([shortest, longer, groups.kept.length]))
    return [float(length) for length in lengths[np.isfinite(lengths)]]


def choices_at(groups: HoleGroups, length: float, shop: Shop) -> tuple[Choices, Punches]:
    """The punches line up with the choices."""
    jobs = groups.jobs.but(length=length)
    pinned = np.flatnonzero(groups.pinned.present)
    kept = np.flatnonzero(np.abs(groups.kept.length - length) < HAIR)
    found = [
        _from_catalog(jobs, groups.searched, shop),
        _at_no_cost(pinned, groups.pinned.take(pinned)),
        _at_no_cost(kept, groups.kept.take(kept)),
    ]
    left = np.setdiff1d(np.arange(len(jobs)), np.concatenate([choices.kind for choices, _ in found]))
    accepted = jobs.made_to_order[left] & np.equal(groups.pinned.spec[left], np.array(None))
    specials = special_punches(jobs.take(left[accepted]), shop).spread(accepted, len(left))
    choices, specials = _at_no_cost(left, specials)
    found.append((choices.but(special=specials.present), specials))

    choices, punches = Choices.join([each for each, _ in found]), Punches.join([each for _, each in found])
    names = zip(punches.part_number.tolist(), choices.kind.tolist(), choices.cost > 0, strict=True)
    choices = choices.but(number=numbered((number or kind, bought) for number, kind, bought in names))
    order = np.lexsort((*choices.costs[::-1], choices.head, choices.kind))
    return choices.take(order), punches.take(order)


def _at_no_cost(kind: Index, punches: Punches) -> tuple[Choices, Punches]:
    """Punches that the die has already, or that have no rival."""
    nothing, zero, no = (np.zeros(len(kind), each) for each in (float, np.intp, bool))
    return Choices(kind, punches.present, no, zero, head_room(punches), no, no, no, nothing, zero), punches


def _from_catalog(jobs: Jobs, kind: Index, shop: Shop) -> tuple[Choices, Punches]:
    candidates, offers = _offers(jobs.take(kind), shop)
    offers = offers.take(np.abs(offers.length - candidates.jobs.length[offers.job]) < HAIR)
    offers = offers.take(least_of_each(offers.job, shortcoming(candidates, offers).astype(float)))
    offers = _worth_having(candidates, offers)
    choices, punches = _at_no_cost(kind[offers.job], candidates.punches(offers))
    unpriced, bought = np.isnan(punches.price), punches_bought(candidates, offers) if shop.rank_by_run else 1
    return choices.but(
        shortcoming=shortcoming(candidates, offers),
        uncoated=candidates.uncoated(offers),
        unpriced=unpriced,
        unverified=candidates.unverified(offers),
        cost=np.where(unpriced, punches.cost_index, punches.price) * bought,
    ), punches


def _worth_having(candidates: Candidates, offers: Offers) -> Offers:
    """A larger head must be cheaper. Groups with one tip keep all, as a dearer punch could serve both."""
    tip = numbered(np.column_stack(candidates.jobs.outline).tolist())
    shares = (np.bincount(tip)[tip] > 1)[offers.job]
    kept, offers = [offers.take(shares)], offers.take(~shares)
    series = candidates.series
    head = np.where(series.style[offers.row] == Style.STRAIGHT, offers.shank, series.head[offers.row])
    to_beat = np.full(len(candidates.jobs), np.inf)
    for size in np.unique(head):
        cheaper = offers.take((head == size) & (offers.rank < to_beat[offers.job]))
        kept.append(best_offers(candidates, cheaper))
        to_beat[kept[-1].job] = kept[-1].rank
    return Offers.join(kept)
