"""Other punches that pass and really differ from the one chosen."""

import numpy as np

from advisor.checks.rating import Ratings
from advisor.checks.wear import steel_classes, wears_first
from advisor.model.arrays import Array, Index, Mask, Objects, chunks
from advisor.model.jobs import Jobs
from advisor.model.punches import Punches, Style
from advisor.selection.candidates import Candidates, Offers
from advisor.selection.cheapest import best_offers, passing_offers
from advisor.shop.shop import Shop

CALLED_FOR = ("roomier", "high_speed")
REASONS = (*CALLED_FOR, "other_steel", "other_style", "other_shank")
_MOST = 3


def runners_up(jobs: Jobs, chosen: Punches, ratings: Ratings, shop: Shop) -> tuple[Index, Objects, Punches]:
    """(job, reason, punch) for up to three punches a job, each the cheapest that has its reason."""
    parts = []
    for rows in chunks(np.arange(len(jobs)), 500):
        job, reason, punches = _of_chunk(jobs.take(rows), chosen.take(rows), ratings.take(rows), shop)
        parts.append((rows[job], reason, punches))
    jobs_of, reasons, found = zip(*parts, strict=True)
    return np.concatenate(jobs_of), np.concatenate(reasons), Punches.join(found)


def _of_chunk(jobs: Jobs, chosen: Punches, ratings: Ratings, shop: Shop) -> tuple[Index, Objects, Punches]:
    candidates, offers = passing_offers(jobs, shop)
    s, job, share = candidates.series, offers.job, shop.rules["marginal_share"]
    steel, style, classes = s.steel[offers.row], s.style[offers.row], steel_classes(shop)
    fresh = ~_same_build(candidates, offers, chosen.steel, chosen.style, chosen.shank)
    # An ejector punch is weaker and costs more, so it is no alternative where the job does not want one.
    fresh &= (style != Style.EJECTOR) | (chosen.style[job] == Style.EJECTOR)
    wanted = (
        ratings.marginal[job] & candidates.strong(offers, share) & candidates.stiff(offers, share),
        wears_first(jobs, chosen.steel, shop)[job] & (classes[steel] > classes[chosen.steel[job]]),
        steel != chosen.steel[job],
        style != chosen.style[job],
        offers.shank != chosen.shank[job],
    )
    count = np.zeros(len(jobs), np.intp)
    picks: list[Offers] = []
    steel_shown = np.zeros((len(jobs), len(shop.steels)), bool)
    for reason, suits in zip(REASONS, wanted, strict=True):
        if reason in ("high_speed", "other_steel"):
            suits = suits & ~_has_other(steel_shown, chosen, shop)[job]
        is_open = (fresh | (reason == "roomier")) & (count[job] < _MOST)
        pick = best_offers(candidates, offers.take(suits & is_open))
        picks.append(pick)
        count[pick.job] += 1
        steel_shown[pick.job, candidates.series.steel[pick.row]] = True
        spread = pick.spread(pick.job, len(jobs))
        fresh &= ~_same_build(candidates, offers, s.steel[spread.row], s.style[spread.row], spread.shank)
    reasons = np.repeat(np.array(REASONS, object), [len(pick) for pick in picks])
    joined = Offers.join(picks)
    return joined.job, reasons, candidates.punches(joined)


def _has_other(steel_shown: Mask, chosen: Punches, shop: Shop) -> Mask:
    """Jobs that already show a harder-wearing steel than the chosen punch's."""
    others = steel_shown & (shop.steels.kind != "tool")
    others[np.arange(len(chosen)), chosen.steel] = False
    return np.asarray(others.any(axis=1))


def _same_build(candidates: Candidates, offers: Offers, steel: Index, style: Index, shank: Array) -> Mask:
    s, job, row = candidates.series, offers.job, offers.row
    return np.asarray(
        (s.steel[row] == steel[job]) & (s.style[row] == style[job]) & (offers.shank == shank[job])
    )
