"""How often a punch or a button die is changed, and how many a production run uses up."""

import numpy as np

from advisor.checks.rating import Ratings
from advisor.model.arrays import HAIR, Array, Index
from advisor.model.jobs import Jobs
from advisor.model.punches import Punches
from advisor.shop.shop import Shop


def wear_life(jobs: Jobs) -> Array:
    """A punch's: the one given, else hits_per_grind × (1 + ⌊regrind_stock / grind_depth⌋), else NaN."""
    grinds = np.floor((jobs.regrind_stock + HAIR) / jobs.grind_depth)
    return np.where(np.isnan(jobs.wear_life), jobs.hits_per_grind * (1 + grinds), jobs.wear_life)


def button_life(jobs: Jobs, shop: Shop) -> Array:
    """Of the button die under each job's punch."""
    return wear_life(jobs) * shop.rules["button_life_ratio"]


def shots_with_margin(steel: Index, stress: Array, shop: Shop) -> Array:
    """The N of "change the punch every N shots": up to it, the punch is not marginal in fatigue.

    It is rounded as it is shown, so that a buyer can redo a division by it.
    """
    return shop.curves.shown_life(shop.curves.life(steel, stress / shop.rules["marginal_share"]))


def fatigue_interval(steel: Index, stress: Array, breakage_life: Array, shop: Shop) -> Array:
    """N, but no less than the curves' first point. NaN with no breakage life on the curve."""
    least = shop.rules["least_shots"]
    return np.where(breakage_life >= least, np.fmax(shots_with_margin(steel, stress, shop), least), np.nan)


def change_interval(jobs: Jobs, punches: Punches, ratings: Ratings, shop: Shop) -> Array:
    """The shots after which a punch is changed: when it is worn out, and before it breaks."""
    return np.fmin(fatigue_interval(punches.steel, ratings.peak_stress, ratings.life, shop), wear_life(jobs))


def parts_used(production: Array, interval: Array) -> Array:
    """For one position in the die, the first part included; NaN with no production or no interval.

    >>> parts_used(np.array([1e6, 1e6]), np.array([250e3, 300e3])).tolist()
    [4.0, 4.0]
    """
    return np.asarray(np.ceil(production / interval))


def spares_for(jobs: Jobs, interval: Array) -> Array:
    """For all of a row's positions."""
    return (parts_used(jobs.production, interval) - 1) * jobs.quantity


def spare_punches(jobs: Jobs, punches: Punches, ratings: Ratings, shop: Shop) -> Array:
    """Spare punches; NaN with no production. At least one while wear or breakage is not counted."""
    if np.isnan(jobs.production).all():
        return np.full(len(jobs), np.nan)
    spares = spares_for(jobs, change_interval(jobs, punches, ratings, shop))
    both_counted = ~np.isnan(wear_life(jobs)) & (ratings.life >= shop.rules["least_shots"])
    return np.where(np.isnan(jobs.production), np.nan, np.where(both_counted, spares, np.fmax(spares, 1)))
