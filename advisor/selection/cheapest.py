"""The exact searches: the cheapest punch that passes, and the longest-lasting where none does."""

from collections.abc import Iterator, Sequence

import numpy as np

from advisor.checks import DECIDING, FATIGUE
from advisor.checks.check import Check, within
from advisor.checks.trial import Trial
from advisor.checks.wear import SteelClass, steel_classes
from advisor.model.arrays import (
    HAIR,
    Array,
    Index,
    chunks,
    down_to_step,
    first_of_each,
    least_of_each,
    up_to_step,
)
from advisor.model.jobs import Jobs
from advisor.model.punches import Punches
from advisor.selection.candidates import Candidates, Offers, Pairs
from advisor.selection.punch_use import fatigue_interval, parts_used, wear_life
from advisor.shop.shop import Shop

# Jobs × series looked at in one go. It bounds memory, and keeps the arrays in the processor's cache.
_GRID = 200_000
_FEWEST_ROWS = 16


def groups(
    candidates: Candidates, job: Index | None = None, size: int | None = None
) -> Iterator[tuple[Index, Index]]:
    """(jobs, series) of one shape, few enough to be paired in full unless a `size` is given."""
    job = np.arange(len(candidates.jobs)) if job is None else job
    for shape in np.unique(candidates.jobs.shape[job]):
        alike = job[candidates.jobs.shape[job] == shape]
        rows = candidates.rows_for(alike)
        for chunk in chunks(alike, size or max(1, _GRID // max(len(rows), 1))):
            yield chunk, rows


def cheapest(
    jobs: Jobs,
    shop: Shop,
    share: float = 1.0,
    least_steel: int = SteelClass.TOOL,
    checks: Sequence[Check] = DECIDING,
) -> Punches:
    """For each job the cheapest punch that uses at most `share` of every limit, or a blank.

    A hole band is tried at its aim, then at each step above, and last at each step below.
    """
    found = cheapest_at_aim(jobs, shop, share, least_steel, checks)
    for banded in chunks(np.flatnonzero(~found.present & (jobs.band > 0)), 200):
        if banded.size:
            job, trials = _across_band(jobs.take(banded), shop)
            tried = cheapest_at_aim(trials, shop, share, least_steel, checks)
            hits = np.flatnonzero(tried.present)
            first = hits[first_of_each(job[hits], hits)]
            found = found.put(banded[job[first]], tried.take(first))
    return found


def _across_band(jobs: Jobs, shop: Shop) -> tuple[Index, Jobs]:
    """Each job at every other tip size within its band, in order of preference."""
    step = shop.rules["tip_step_mm"]
    room_below = np.minimum(jobs.tip - jobs.hole, jobs.tip_width - jobs.hole_width)
    room_above = jobs.band - np.maximum(jobs.tip - jobs.hole, jobs.tip_width - jobs.hole_width)
    above, below = (
        np.rint(down_to_step(np.maximum(room, 0), step) / step).astype(np.intp)
        for room in (room_above, room_below)
    )
    counts = above + below
    job = np.repeat(np.arange(len(jobs)), counts)
    turn = np.arange(len(job)) - np.repeat(np.cumsum(counts) - counts, counts) + 1
    change = step * np.where(turn <= above[job], turn, above[job] - turn)
    trials = jobs.take(job)
    return job, trials.but(
        tip=up_to_step(trials.tip + change - HAIR, step),
        tip_width=up_to_step(trials.tip_width + change - HAIR, step),
    )


def cheapest_at_aim(
    jobs: Jobs,
    shop: Shop,
    share: float = 1.0,
    least_steel: int = SteelClass.TOOL,
    checks: Sequence[Check] = DECIDING,
) -> Punches:
    """Branch and bound: series are taken in order of their least cost, and a job stops when none can beat
    its best.
    """
    candidates = Candidates(jobs, shop, checks)
    load_case = candidates.load_case
    hopeful = np.flatnonzero(within(load_case.solid_stress, np.fmax.reduce(load_case.limits, axis=1) * share))
    best = np.full(len(jobs), np.inf)
    kept = [candidates.no_offers()]
    for active, rows in groups(candidates, hopeful, _GRID // _FEWEST_ROWS):
        leaders = [candidates.no_offers()]
        rows = rows[steel_classes(shop)[candidates.series.steel[rows]] >= least_steel]
        rows = rows[np.argsort(candidates.least_rank[rows], kind="stable")]
        while rows.size and (active := active[best[active] >= candidates.least_rank[rows[0]]]).size:
            tried, rows = np.split(rows, [_GRID // active.size])
            pairs = candidates.pairs(active, tried)
            pairs = pairs.take(candidates.least_rank[pairs.row] <= best[pairs.job])
            leaders += _leaders(candidates, pairs.take(candidates.strong(pairs, share)), best, share)
        kept.append(best_offers(candidates, Offers.join(leaders)))
    return winners(candidates, Offers.join(kept))


def _leaders(
    candidates: Candidates, pairs: Pairs, best: Array, share: float = 1.0, *, by_run: bool = True
) -> list[Offers]:
    """The offers that stand, and that match or beat their job's `best` rank, which is lowered to them.

    Each job's most promising series goes first, since it mostly rules out the others.
    """
    least, found = candidates.least_rank[pairs.row], []
    promising = least_of_each(pairs.job, least)
    for turn in (promising, ~promising):
        if (tried := turn & (least <= best[pairs.job])).any():
            offers = candidates.offers(pairs.take(tried))
            offers = ranked(candidates, offers) if by_run else offers
            offers = offers.take(offers.rank <= best[offers.job])
            offers = offers.take(candidates.stiff(offers, share))
            np.minimum.at(best, offers.job, offers.rank)
            found.append(offers.take(offers.rank == best[offers.job]))
    return found


def ranked(candidates: Candidates, offers: Offers) -> Offers:
    """With the rank multiplied by the punches that the run will use up, where the shop asks for that."""
    by_run = candidates.shop.rank_by_run
    return offers.but(rank=offers.rank * punches_bought(candidates, offers)) if by_run else offers


def punches_bought(candidates: Candidates, offers: Offers) -> Array:
    jobs = candidates.jobs
    life = np.where(np.isnan(jobs.allowed_stress[offers.job]), _life(candidates, offers), np.nan)
    steel, stress = candidates.series.steel[offers.row], candidates.peak_stress(offers)
    interval = np.fmin(fatigue_interval(steel, stress, life, candidates.shop), wear_life(jobs)[offers.job])
    return np.fmax(parts_used(jobs.production[offers.job], interval), 1)


def _life(candidates: Candidates, pairs: Pairs) -> Array:
    return candidates.shop.curves.life(candidates.series.steel[pairs.row], candidates.peak_stress(pairs))


def winners(candidates: Candidates, offers: Offers) -> Punches:
    """Each job's cheapest offer, or a blank."""
    best = best_offers(candidates, offers)
    return candidates.punches(best).spread(best.job, len(candidates.jobs))


def best_offers(candidates: Candidates, offers: Offers) -> Offers:
    """Each job's cheapest. Ties go to fewer alterations of unknown charge, then to the larger margin."""
    offers, s = offers.take(least_of_each(offers.job, offers.rank)), candidates.series
    charge_unknown = ~np.isnan(s.price[offers.row]) & np.isnan(s.alteration_price[offers.row])
    hidden_charges = np.where(charge_unknown, offers.alterations, 0)
    tied = np.bincount(offers.job)[offers.job] > 1
    most_used, next_most_used = np.zeros((2, len(offers)))
    if tied.any():
        trial = candidates.trial(offers.take(tied))
        used = [np.nan_to_num(_share_used(check, trial)) for check in candidates.checks]
        *_, next_most_used[tied], most_used[tied] = np.sort(used, axis=0).round(9)
    return offers.take(
        first_of_each(offers.job, hidden_charges, most_used, next_most_used, offers.length, offers.row)
    )


def _share_used(check: Check, trial: Trial) -> Array:
    """A fatigue check counts against the steel's limit, even where `tip_first` holds it lower."""
    demand, capacity, _ = check.measure(trial)
    return demand / (trial.fatigue_limit if check.fatigue else capacity)


def longest_lasting(jobs: Jobs, shop: Shop, checks: Sequence[Check] = DECIDING) -> Punches:
    """For each job the rated punch with the longest life of those that do not buckle, or a blank."""
    candidates = Candidates(jobs, shop, checks)
    kept, best = [candidates.no_offers()], np.full(len(jobs), np.inf)
    for job, rows in groups(candidates):
        pairs = candidates.pairs(job, rows)
        shortfall = _shortfall(candidates, pairs)
        # The longest-lasting series nearly always stands; the others are tried only where it does not.
        first = least_of_each(pairs.job, shortfall) & np.isfinite(shortfall)
        kept += _leaders(candidates, pairs.take(first), best, by_run=False)
        if (others := ~first & np.isfinite(shortfall) & np.isinf(best[pairs.job])).any():
            offers = candidates.offers(pairs.take(others))
            offers = offers.take(candidates.stiff(offers))
            kept.append(offers.take(least_of_each(offers.job, _shortfall(candidates, offers))))
    return winners(candidates, Offers.join(kept))


def of_any_length(jobs: Jobs) -> Jobs:
    return jobs.but(length=np.nan, min_length=0.0, tip_length=1.0, plate=0.0)


def strongest(jobs: Jobs, shop: Shop) -> Punches:
    """For each job the longest-lasting punch, whatever its length, or a blank."""
    return longest_lasting(of_any_length(jobs), shop, FATIGUE)


def _shortfall(candidates: Candidates, pairs: Pairs) -> Array:
    """Smaller is better; infinite for an unrated steel.

    Under `allowed_stress` there is no life, only stress.
    """
    own_limit = ~np.isnan(candidates.jobs.allowed_stress[pairs.job])
    return np.nan_to_num(
        np.where(own_limit, candidates.peak_stress(pairs), -_life(candidates, pairs)), nan=np.inf
    )


def cheapest_unrated(jobs: Jobs, shop: Shop) -> Punches:
    """For jobs that ask for a steel with no curve: the cheapest punch that does not buckle."""
    return cheapest(jobs.but(allowed_stress=np.inf), shop)


def passing_offers(jobs: Jobs, shop: Shop) -> tuple[Candidates, Offers]:
    """Every punch worth considering that passes at each job's tip size."""
    candidates = Candidates(jobs, shop)
    found = [candidates.passing(job, rows) for job, rows in groups(candidates)]
    return candidates, ranked(candidates, Offers.join([candidates.no_offers(), *found]))
