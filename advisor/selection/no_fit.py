"""Why a job has not even a nearest punch."""

from enum import IntEnum

import numpy as np

from advisor.catalog import ball_lock
from advisor.catalog.button_dies import LEAST_RADIUS_MM
from advisor.checks import NEWER_CHECKS
from advisor.checks.buckling import BUCKLING
from advisor.checks.check import Stage
from advisor.checks.job_fit import tensile_of
from advisor.language.voice import Message
from advisor.model.arrays import HAIR, Index
from advisor.model.jobs import Jobs
from advisor.model.punches import Style
from advisor.model.shapes import Shape
from advisor.selection.candidates import Candidates
from advisor.selection.cheapest import groups
from advisor.shop.shop import Shop


class Reached(IntEnum):
    """The last step of the search that still left a punch."""

    NOTHING = 0
    SERIES = 1
    TIP = 2
    LENGTH = 3
    RATED = 4
    STANDING = 5


def nothing_stands(jobs: Jobs, shop: Shop) -> list[Message]:
    """For jobs that have not even a nearest punch: the first step of the search that left nothing."""
    candidates, s = Candidates(jobs, shop), shop.catalog.series
    low, high = np.full((2, len(jobs)), np.nan)
    reached = np.zeros(len(jobs), np.intp)
    # A series that is too short for the job must still be tried, so that its length is named as the cause.
    for job, rows in groups(Candidates(jobs.but(min_length=0.0), shop)):
        allowed = candidates.allowed(job[:, None], rows[None, :]) & np.ones((len(job), 1), bool)
        low[job] = np.where(allowed, shop.catalog.least_width[rows], np.inf).min(axis=1, initial=np.inf)
        high[job] = np.where(allowed, s.tip_max[rows], 0).max(axis=1, initial=0)
        pairs = candidates.pairs(job, rows)
        offers = candidates.offers(pairs)
        trial = candidates.trial(offers)
        rated = trial.fatigue_limit > 0
        survivors: dict[Reached, Index] = {
            Reached.SERIES: job[allowed.any(axis=1)],
            Reached.TIP: pairs.job,
            Reached.LENGTH: offers.job,
            Reached.RATED: offers.job[rated],
            Reached.STANDING: offers.job[rated & BUCKLING.holds(trial)],
        }
        for step, left in survivors.items():
            reached[left] = step
    maker, of_maker = candidates.of_maker
    heavy = np.any(of_maker & shop.catalog.heavy_duty, axis=1).take(maker)  # its maker has such a line
    past_ball_lock = (jobs.style == Style.BALL_LOCK) & ~np.choose(heavy, candidates.duties)
    tensile = tensile_of(jobs, shop)
    return [
        ball_lock.out_of_range(jobs.thickness[row], tensile[row], heavy=heavy[row])
        if past_ball_lock[row]
        else _cause(candidates, row, step, low[row], high[row])
        for row, step in enumerate(reached.tolist())
    ]


def _cause(candidates: Candidates, row: int, step: int, low: float, high: float) -> Message:
    jobs, load_case = candidates.jobs, candidates.load_case
    match step:
        case Reached.NOTHING:
            return Message("causes.no_series", shape=Message(f"words.{Shape(jobs.shape[row]).word}"))
        case Reached.SERIES if jobs.tip_width[row] < low:
            return Message("causes.too_small", size=jobs.tip_width[row], least=low)
        case Reached.SERIES if jobs.tip[row] > high:
            return Message("causes.too_large", size=jobs.tip[row], most=high)
        case Reached.SERIES if 0 < jobs.radius[row] < LEAST_RADIUS_MM - HAIR:
            return Message("catalogs.radius_too_small", radius=jobs.radius[row], least=LEAST_RADIUS_MM)
        case Reached.SERIES:
            return Message("causes.between_sizes")
        case Reached.TIP:
            key = "causes.no_least_length" if np.isnan(jobs.length[row]) else "causes.no_length"
            if jobs.by_stripper[row]:  # the plate then takes none of the length
                key += "_free"
            length = np.fmax(jobs.length[row], jobs.min_length[row])
            return Message(key, length=length, tip_length=jobs.tip_length[row], plate=jobs.plate[row])
        case Reached.LENGTH:
            return Message("causes.none_rated")
        case Reached.STANDING:
            others = [each for each in NEWER_CHECKS if each.stage == Stage.LENGTH]
            return Message("causes.all_fail", checks=[Message(f"words.{each.name}") for each in others])
    free_end = load_case.end_factor[row] == candidates.shop.rules["end_factor_free"]
    key = "causes.all_buckle_unguided" if free_end else "causes.all_buckle"
    return Message(key, force=load_case.force[row], tip_length=jobs.tip_length[row])
