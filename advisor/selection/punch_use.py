"""How many punches a production run uses up."""

import numpy as np

from advisor.model.arrays import Array
from advisor.model.jobs import Jobs
from advisor.shop.shop import Shop


def punches_used(production: Array, breakage_life: Array, wear_life: Array, shop: Shop) -> Array:
    """For one position in the die, the first punch included; NaN with no production or no life to count by.

    The life is the one that is shown, so that a buyer can redo the division.

    >>> punches_used(np.array([1e6, 1e6]), np.array([250e3, 9e9]), np.array([np.nan, 300e3]), Shop()).tolist()
    [4.0, 4.0]
    """
    return np.ceil(production / np.fmin(np.maximum(shop.curves.shown_life(breakage_life), 1), wear_life))


def spares_needed(jobs: Jobs, life: Array, shop: Shop) -> Array:
    """For all of a row's positions; NaN with no production.

    At least one while wear or breakage is not counted.
    """
    known = np.where(life < shop.rules["least_shots"], np.nan, life)
    spares = (punches_used(jobs.production, known, jobs.wear_life, shop) - 1) * jobs.quantity
    spares = np.where(np.isnan(jobs.wear_life) | np.isnan(known), np.fmax(spares, 1), spares)
    return np.where(np.isnan(jobs.production), np.nan, spares)
