"""The passing punches that are open to each different hole, at each length worth trying."""

from dataclasses import dataclass

import numpy as np

from advisor.checks.trial import fatigue_limits
from advisor.die.job import numbered
from advisor.model.arrays import HAIR, Array, Columns, Index, Mask
from advisor.model.jobs import ANY, Jobs
from advisor.model.punches import Punches, Style
from advisor.selection.candidates import Candidates, Offers
from advisor.selection.cheapest import best_offers, cheapest, passing_offers
from advisor.shop.shop import Shop, rank_of


@dataclass(frozen=True)
class Choices(Columns):
    """Sorted by kind, then head. A kind that no punch makes has one choice, with no head and no cost."""

    kind: Index
    head: Array
    cost: Array  # a price, or where `unpriced` a cost index
    unpriced: Mask
    number: Index  # equal for equal part numbers

    def span(self, kind: Index) -> tuple[Index, Index]:
        """Where each kind's choices start and stop."""
        return np.searchsorted(self.kind, kind), np.searchsorted(self.kind, kind, side="right")

    @property
    def costs(self) -> Array:
        """One row for each aim, in order: few punches without a price, least price, least cost index."""
        return np.array([self.unpriced, self.cost * ~self.unpriced, self.cost * self.unpriced], float)


def _offers(jobs: Jobs, shop: Shop) -> tuple[Candidates, Offers]:
    """As `select` would search: a band's tip moves if it must, and an unrated steel need only not buckle."""
    limit = fatigue_limits(jobs, shop)[np.arange(len(jobs)), jobs.steel]
    jobs = jobs.but(
        allowed_stress=np.where((jobs.steel != ANY) & np.isnan(limit), np.inf, jobs.allowed_stress)
    )
    if (banded := np.flatnonzero(jobs.band > 0)).size:
        found = cheapest(jobs.take(banded), shop).spread(banded, len(jobs))
        jobs = jobs.but(
            tip=np.where(found.present, found.tip, jobs.tip),
            tip_width=np.where(found.present, found.tip_width, jobs.tip_width),
        )
    return passing_offers(jobs, shop)


def lengths_to_try(jobs: Jobs, shop: Shop) -> list[float]:
    """A longer punch is dearer and weaker, so the best length is a standard one or some punch's shortest."""
    if not len(jobs):
        return []
    if not np.isnan(jobs.length[0]):
        return [float(jobs.length[0])]
    shortest = _offers(jobs, shop)[1].length
    standard = np.unique(shop.catalog.length_table)
    longer = standard[np.isfinite(standard) & (standard > shortest.min(initial=np.inf))]
    return [float(length) for length in np.union1d(shortest, longer)]


def choices_at(kinds: Jobs, standard: Index, length: float, shop: Shop) -> tuple[Choices, Punches]:
    """`standard` are the kinds that are not specials. The punches line up with the choices."""
    candidates, offers = _offers(kinds.take(standard).but(length=length), shop)
    offers = _worth_having(candidates, offers.take(np.abs(offers.length - length) < HAIR))
    punches, made = candidates.punches(offers), standard[offers.job]
    unpriced = np.isnan(punches.price)
    cost = offers.rank / np.where(unpriced, rank_of(np.array(np.nan), np.array(1.0)), 1.0)
    unmade = np.setdiff1d(np.arange(len(kinds)), made)
    nothing = np.zeros(len(unmade))
    choices = Choices.join(
        [
            Choices(
                made, punches.head, cost, unpriced, numbered([[each] for each in punches.part_number]) + 1
            ),
            Choices(unmade, nothing, nothing, nothing > 0, nothing.astype(np.intp)),
        ]
    )
    order = np.lexsort((choices.cost, choices.unpriced, choices.head, choices.kind))
    return choices.take(order), punches.spread(np.arange(len(made)), len(choices)).take(order)


def _worth_having(candidates: Candidates, offers: Offers) -> Offers:
    """A larger head must be cheaper. Kinds with the same tip keep all, as a dearer punch could serve both."""
    tip = numbered(np.column_stack(candidates.jobs.outline).tolist())
    shares = (np.bincount(tip)[tip] > 1)[offers.job]
    kept, offers = [offers.take(shares)], offers.take(~shares)
    series = candidates.series
    head = np.where(series.style[offers.row] == Style.STRAIGHT, offers.shank, series.head[offers.row])
    to_beat = np.full(len(candidates.jobs), np.inf)
    for size in np.unique(head):
        kept.append(
            best_offers(candidates, offers.take((head == size) & (offers.rank < to_beat[offers.job])))
        )
        to_beat[kept[-1].job] = kept[-1].rank
    return Offers.join(kept)
