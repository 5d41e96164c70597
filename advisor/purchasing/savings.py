"""Cheaper punches for a named one that passes. None is of a kind that would be advised against."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from advisor.checks.interchange import interchange, with_typed_codes
from advisor.checks.job_fit import lacks_coating, least_tip_length, same_duty
from advisor.checks.rating import rate
from advisor.checks.wear import SteelClass, least_steel, steel_classes
from advisor.language.numbers import money
from advisor.language.voice import Message
from advisor.model.arrays import Array
from advisor.model.jobs import Jobs
from advisor.model.punches import Punches
from advisor.purchasing.replacements import proposal
from advisor.selection.cheapest import cheapest
from advisor.selection.punch_use import change_interval, parts_used
from advisor.selection.remedies import Remedies
from advisor.selection.results import Results, Status
from advisor.shop.shop import Shop


def cheaper_punches(results: Results) -> Iterator[Remedies]:
    """For rows that pass: the cheapest that drops into the same die, then any cheaper still that needs a
    change.
    """
    rows = np.flatnonzero((results.status == Status.OK) & results.ratings.rated & (results.punches.row >= 0))
    jobs, old, shop = results.jobs.take(rows), results.punches.take(rows), results.shop
    duty = same_duty(jobs, old, shop, shorter_tip=True).but(band=0.0)
    best = old
    drop_in = duty.but(shank=old.shank, tip_length=least_tip_length(jobs, old))
    for code, trial in (("cheaper", drop_in), ("cheaper_redesign", duty)):
        new = with_typed_codes(old, _cheapest_sound(trial, old, shop), shop)
        saves = interchange(old, new, duty).drops_in if code == "cheaper" else ~lacks_coating(duty, new)
        saves &= _cost_ratio(duty, best, new, shop) < 1 - 1e-9
        best = best.put(saves, new.take(saves))
        ratio = _cost_ratio(duty, old, new, shop)[saves]
        remedy = proposal(code, rows[saves], duty.take(saves), old.take(saves), new.take(saves), shop)
        amounts = (old.price - new.price)[saves]
        for details, share, amount in zip(remedy.details or [], 1 - ratio, amounts, strict=True):
            details |= _saving(float(share), float(amount), shop)
        yield remedy


def _cheapest_sound(jobs: Jobs, old: Punches, shop: Shop) -> Punches:
    """With a margin, and in a steel that suits the work. A stress allowed for carbide holds for no steel."""
    has = steel_classes(shop)[old.steel]
    needed = np.where(has == SteelClass.CARBIDE, has, least_steel(jobs, shop))
    found = old.take([]).spread(np.arange(0), len(jobs))
    for least in np.unique(needed).tolist():
        rows = needed == least
        found = found.put(rows, cheapest(jobs.take(rows), shop, shop.rules["marginal_share"], least))
    return found


def _cost_ratio(jobs: Jobs, old: Punches, new: Punches, shop: Shop) -> Array:
    """NaN where one has a price and the other only an index."""
    unpriced = np.isnan(old.price) & np.isnan(new.price)
    ratio = np.where(unpriced, new.cost_index / old.cost_index, new.price / old.price)
    if not shop.rank_by_run:
        return ratio
    lives = (change_interval(jobs, p, rate(jobs, p, shop), shop) for p in (old, new))
    used = [np.fmax(parts_used(jobs.production, life), 1) for life in lives]
    return np.asarray(ratio * used[1] / used[0])


def _saving(share: float, amount: float, shop: Shop) -> dict[str, Any]:
    if shop.rank_by_run:
        text = Message("remedies.saving_run", share=share)
    elif np.isnan(amount):
        text = Message("remedies.saving_index", share=share)
    else:
        text = Message("remedies.saving_money", share=share, amount=money(amount, shop.catalog.currency))
    each = None if np.isnan(amount) else round(amount, 6)
    return {"saving": text, "saving_share": share, "saving_each": each}
