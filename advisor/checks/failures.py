"""Why a punch fails its checks, in words."""

import math
from collections import defaultdict
from typing import TypeAlias

import numpy as np

from advisor.checks import DECIDING
from advisor.checks.check import Check
from advisor.checks.rating import Ratings, Verdict
from advisor.language.voice import Message
from advisor.model.jobs import Jobs
from advisor.model.punches import Punches
from advisor.shop.shop import Shop

Problems: TypeAlias = dict[int, list[Message]]


def failed_checks(jobs: Jobs, punches: Punches, ratings: Ratings, shop: Shop) -> Problems:
    """Row → each check that fails or cannot be rated, the one that breaks first leading."""
    problems: Problems = defaultdict(list)
    for turn in ratings.breaking_order.T:
        for position, check in enumerate(DECIDING):
            rating = ratings[check.name]
            rows = np.flatnonzero((turn == position) & (rating.verdict == Verdict.FAIL))
            life = shop.curves.shown_life(rating.life)
            figures = (rating.demand, rating.capacity, ratings.fatigue_limit, life, jobs.shots)
            for row, *own in zip(rows.tolist(), *(column[rows].tolist() for column in figures), strict=True):
                problems[row].append(_failure(check, shop, *own))
    for row in np.flatnonzero(ratings.unrated).tolist():
        problems[row].append(Message("causes.unrated", steel=shop.steels.name[punches.steel[row]]))
    return problems


def _failure(
    check: Check, shop: Shop, demand: float, capacity: float, fatigue_limit: float, life: float, shots: float
) -> Message:
    key, figures = f"causes.{check.name}", {"demand": demand, "capacity": capacity, "used": demand / capacity}
    if not check.fatigue:
        return Message(key, **figures)
    if demand <= fatigue_limit:  # the steel would last, so it is the order of breaking that is wrong
        return Message("causes.tip_first", **figures)
    if math.isnan(life):
        return Message(f"{key}_over_allowed", **figures)
    return Message(key, **figures, life=shop.curves.life_message(life), shots=shots)
