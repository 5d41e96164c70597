"""Why a job has not even a nearest punch."""

import numpy as np

from advisor.language.voice import Message
from advisor.model.arrays import Index
from advisor.model.jobs import Jobs
from advisor.model.shapes import Shape
from advisor.selection.candidates import Candidates
from advisor.selection.cheapest import groups
from advisor.shop.shop import Shop


def nothing_stands(jobs: Jobs, shop: Shop) -> list[Message]:
    """For jobs that have not even a nearest punch: the first step of the search that left nothing."""
    candidates, s = Candidates(jobs, shop), shop.catalog.series
    low, high = np.full((2, len(jobs)), np.nan)
    reached = np.zeros(len(jobs), np.intp)
    for job, rows in groups(candidates):
        allowed = candidates.allowed(job[:, None], rows[None, :]) & np.ones((len(job), 1), bool)
        low[job] = np.where(allowed, shop.catalog.least_width[rows], np.inf).min(axis=1, initial=np.inf)
        high[job] = np.where(allowed, s.tip_max[rows], 0).max(axis=1, initial=0)
        pairs = candidates.pairs(job, rows)
        offers = candidates.offers(pairs)
        steps: list[Index] = [
            job[allowed.any(axis=1)],
            pairs.job,
            offers.job,
            offers.job[candidates.trial(offers).fatigue_limit > 0],
        ]
        for step, survivors in enumerate(steps, 1):
            reached[survivors] = step
    free_end = candidates.duty.end_factor == shop.rules["end_factor_free"]
    return [
        _cause(jobs, row, step, low[row], high[row], candidates.duty.force[row], free_end[row])
        for row, step in enumerate(reached.tolist())
    ]


def _cause(jobs: Jobs, row: int, step: int, low: float, high: float, force: float, free_end: bool) -> Message:
    shape = Message(f"words.{Shape(jobs.shape[row]).word}")
    match step:
        case 0:
            return Message("causes.no_series", shape=shape)
        case 1 if jobs.tip_width[row] < low:
            return Message("causes.too_small", size=jobs.tip_width[row], least=low)
        case 1 if jobs.tip[row] > high:
            return Message("causes.too_large", size=jobs.tip[row], most=high)
        case 1:
            return Message("causes.between_sizes")
        case 2:
            key = "causes.no_least_length" if np.isnan(jobs.length[row]) else "causes.no_length"
            if jobs.by_stripper[row]:  # the plate then takes none of the length
                key += "_free"
            length = np.fmax(jobs.length[row], jobs.min_length[row])
            return Message(key, length=length, tip_length=jobs.tip_length[row], plate=jobs.plate[row])
        case 3:
            return Message("causes.none_rated")
    return Message("causes.all_buckle_unguided" if free_end else "causes.all_buckle", force=force)
