"""Why a punch fails its job, and why a job has no punch."""

import math
from collections import defaultdict
from typing import TypeAlias

import numpy as np

from advisor.bundled_tables import rule
from advisor.catalog.alterations import least_under_range
from advisor.checks import rating
from advisor.language.voice import Message
from advisor.model.arrays import Index
from advisor.model.jobs import Jobs
from advisor.model.punches import Punches, Ratings, Verdict
from advisor.model.shapes import Shape
from advisor.selection.candidates import Candidates
from advisor.selection.cheapest import groups
from advisor.shop.fatigue_curves import shown_life
from advisor.shop.punch_steels import steels
from advisor.shop.shop import Shop

Problems: TypeAlias = dict[int, list[Message]]


def life_message(shown: float) -> Message:
    """`shown` is from `shown_life`."""
    if shown >= rule("most_shots"):
        return Message("words.life_over", shots=rule("most_shots"))
    if shown < rule("least_shots"):
        return Message("words.life_under", shots=rule("least_shots"))
    return Message("words.life", shots=shown)


def failed_checks(jobs: Jobs, punches: Punches, ratings: Ratings) -> Problems:
    """Row → each check that fails or cannot be rated, the one that goes first leading."""
    r, problems = ratings, defaultdict(list)
    used = r.used
    for row in np.flatnonzero(r.buckling_verdict == Verdict.FAIL).tolist():
        problems[row].append(
            Message("causes.buckling", used=used[2, row], force=r.force[row], allowed=r.allowed_load[row])
        )
    sections = {
        "tip": (r.tip_verdict, r.tip_stress, r.tip_life),
        "shoulder": (r.shoulder_verdict, r.shoulder_stress, r.shoulder_life),
    }
    shoulder_leads = r.shoulder_stress > r.tip_stress
    for name, turn in (("shoulder", shoulder_leads), ("tip", True), ("shoulder", ~shoulder_leads)):
        verdict, stress, life = sections[name]
        rows = np.flatnonzero((verdict == Verdict.FAIL) & turn)
        figures = (stress, r.fatigue_limit, r.tip_stress, shown_life(life), jobs.shots)
        for row, *own in zip(rows.tolist(), *(column[rows].tolist() for column in figures), strict=True):
            problems[row].append(_overstressed(name, *own))
    for row in np.flatnonzero(r.unrated).tolist():
        problems[row].append(Message("causes.unrated", steel=steels().name[punches.steel[row]]))
    return problems


def _overstressed(
    section: str, stress: float, limit: float, at_tip: float, life: float, shots: float
) -> Message:
    if stress <= limit:
        return Message("causes.tip_first", stress=stress, limit=at_tip)
    if math.isnan(life):
        return Message(f"causes.{section}_over_allowed", stress=stress, limit=limit)
    return Message(f"causes.{section}", stress=stress, limit=limit, life=life_message(life), shots=shots)


def nothing_stands(jobs: Jobs, shop: Shop) -> list[Message]:
    """For jobs that have not even a nearest punch: the first step of the search that left nothing."""
    candidates, s = Candidates(jobs, shop), shop.catalog.series
    least = np.where(s.offers_pc, least_under_range(s.shape, s.width_min), s.width_min)
    low, high = np.full((2, len(jobs)), np.nan)
    reached = np.zeros(len(jobs), np.intp)
    for job, rows in groups(candidates):
        allowed = candidates.allowed(job[:, None], rows[None, :]) & np.ones((len(job), 1), bool)
        low[job] = np.where(allowed, least[rows], np.inf).min(axis=1, initial=np.inf)
        high[job] = np.where(allowed, s.tip_max[rows], 0).max(axis=1, initial=0)
        pairs = candidates.pairs(job, rows)
        offers = candidates.offers(pairs)
        steps: list[Index] = [
            job[allowed.any(axis=1)],
            pairs.job,
            offers.job,
            offers.job[candidates.limit_of(offers) > 0],
        ]
        for step, survivors in enumerate(steps, 1):
            reached[survivors] = step
    free_end = rating.end_factor(jobs.guided, jobs.tip_width, jobs.thickness) == rule("end_factor_free")
    return [
        _cause(jobs, row, step, low[row], high[row], candidates.force[row], free_end[row])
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
            length = np.fmax(jobs.length[row], jobs.min_length[row])
            return Message(key, length=length, tip_length=jobs.tip_length[row], plate=jobs.plate[row])
        case 3:
            return Message("causes.none_rated")
    return Message("causes.all_buckle_unguided" if free_end else "causes.all_buckle", force=force)
