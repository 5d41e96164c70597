"""The searches that a changed job is run through."""

from collections.abc import Callable
from typing import TypeAlias

import numpy as np

from advisor.checks.trial import load_factor
from advisor.model.jobs import Jobs
from advisor.model.punches import Punches
from advisor.selection.cheapest import cheapest
from advisor.selection.made_to_order import made_to_order
from advisor.shop.shop import Shop

Search: TypeAlias = Callable[[Jobs, Shop], Punches]


def passing(jobs: Jobs, shop: Shop, share: float = 1.0) -> Punches:
    """The catalog's cheapest, or else one made to order where the job accepts that."""
    standard = ~jobs.contour.astype(bool)
    found = cheapest(jobs.take(standard), shop, share).spread(standard, len(jobs))
    if (accepting := np.flatnonzero(~found.present & jobs.made_to_order)).size:
        return found.put(accepting, made_to_order(jobs.take(accepting), shop, share))
    return found


def with_margin(jobs: Jobs, shop: Shop) -> Punches:
    return passing(jobs, shop, shop.rules["marginal_share"])


def with_fatigue_margin(jobs: Jobs, shop: Shop) -> Punches:
    """A punch that is changed every so often must not be marginal in fatigue, nor in buckling if possible."""
    found = with_margin(jobs, shop)
    rest = jobs.take(~found.present)
    in_full = rest.but(safety=shop.rules["marginal_share"] * load_factor(rest), safety_on_length=False)
    return found.put(~found.present, with_margin(in_full, shop))
