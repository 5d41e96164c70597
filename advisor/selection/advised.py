"""The advised punch: the cheapest that passes, is not marginal, and has a steel that suits the work.

Where none has both, the steel is given up first, one class at a time, and only then the margin.
"""

from itertools import product

import numpy as np

from advisor.checks.rating import rate
from advisor.checks.wear import SteelClass, least_steel, steel_classes
from advisor.model.arrays import Index, Mask
from advisor.model.jobs import Jobs
from advisor.model.punches import Punches
from advisor.selection.candidates import Candidates, Offers
from advisor.selection.cheapest import cheapest
from advisor.selection.made_to_order import made_to_order
from advisor.shop.shop import Shop

_BEST_FIRST = (SteelClass.POWDER, SteelClass.HIGH_SPEED, SteelClass.TOOL)


def advised_punches(jobs: Jobs, shop: Shop, known: Punches, passes: Mask, marginal: Mask) -> Punches:
    """A blank where nothing passes.

    `known` is each job's cheapest punch, or the one that the user named. It stands unless a search finds a
    sounder one, so a row whose punch is already sound is never searched.
    """
    needed, has = least_steel(jobs, shop), steel_classes(shop)[known.steel]
    special = passes & ~known.part_number.astype(bool)
    undecided = ~known.contour.astype(bool)
    rows_found, found = [np.arange(0)], [known.take([])]
    for with_margin, least in product((True, False), _BEST_FIRST):
        in_turn = undecided & (needed >= least)
        will_do = in_turn & passes & (has >= least) & ~(marginal & with_margin)
        undecided &= ~will_do
        share = shop.rules["marginal_share"] if with_margin else 1.0
        for search, among in ((cheapest, ~special), (made_to_order, special)):
            if (rows := np.flatnonzero(in_turn & undecided & among)).size:
                better = search(jobs.take(rows), shop, share, least)
                rows_found.append(rows[better.present])
                found.append(better.take(better.present))
                undecided[rows_found[-1]] = False
    standing = known.take(passes).spread(passes, len(jobs))
    return standing.put(np.concatenate(rows_found), Punches.join(found))


def preferred(jobs: Jobs, punches: Punches, shop: Shop) -> Punches:
    """The cheapest passing `punches`, with the advised one in its place where the job prefers that."""
    if not (rows := np.flatnonzero(jobs.prefers_advised & punches.present)).size:
        return punches
    jobs, known = jobs.take(rows), punches.take(rows)
    ratings = rate(jobs, known, shop)
    return punches.put(rows, advised_punches(jobs, shop, known, known.present, ratings.marginal))


def shortcoming(candidates: Candidates, offers: Offers) -> Index:
    """How far each passing offer is from sound, in the order of `advised_punches`.

    It is 0 for a sound one, and for every offer to a job that prefers the cheapest.
    """
    shop, share = candidates.shop, candidates.shop.rules["marginal_share"]
    marginal = ~(candidates.strong(offers, share) & candidates.stiff(offers, share))
    has = steel_classes(shop)[candidates.series.steel[offers.row]]
    classes_short = np.maximum(least_steel(candidates.jobs, shop)[offers.job] - has, 0)
    prefers_advised = candidates.jobs.prefers_advised[offers.job]
    return np.where(prefers_advised, marginal * len(SteelClass) + classes_short, 0)


def differs(one: Punches, other: Punches) -> Mask:
    """Rows that have both punches, and not the same one."""
    unlike = (one.part_number != other.part_number) | (one.steel != other.steel) | (one.style != other.style)
    return np.asarray(one.present & other.present & (unlike | (one.shank != other.shank)))
