"""Why the advised punch is advised."""

import numpy as np

from advisor.checks import wear
from advisor.checks.rating import Ratings, rate
from advisor.language.voice import Message
from advisor.model.arrays import Array, Index
from advisor.model.jobs import ANY, Jobs
from advisor.model.punches import Punches
from advisor.selection.advised import differs
from advisor.selection.results import Results
from advisor.shop.shop import Shop

_LEAST_EXTRA_COST = 0.005  # less would read as 0 %
# The reasons that have a short form for a table, `advised.short_<code>`.
IN_SHORT = ("margin", "steel", "other_shank", "margin_given_up", "unverified", "unpriced")


def advice_reasons(results: Results, rows: Index) -> list[list[Message]]:
    """For each of `rows`: what the advised punch gains and costs, and what it had to give up."""
    shop, jobs = results.shop, results.jobs.take(rows)
    new, old = results.advised.take(rows), results.weighed_against(rows)
    rated_new, rated_old = rate(jobs, new, shop), rate(jobs, old, shop)
    classes, needed, other = wear.steel_classes(shop), wear.least_steel(jobs, shop), differs(new, old)
    lacking, extra = classes[new.steel] < needed, _extra_cost(new, old)
    open_to_order = new.contour.astype(bool) & ~jobs.prefers_advised
    reasons = {
        "extra_cost": other & (extra > _LEAST_EXTRA_COST) & ~np.isnan(new.price + old.price),
        "extra_cost_estimate": other & (extra > _LEAST_EXTRA_COST) & np.isnan(new.price + old.price),
        "unpriced": other & np.isnan(new.price) & ~np.isnan(shop.catalog.series.price).all(),
        "passes": other & ~results.ok[rows],
        "margin": other & rated_old.marginal & ~rated_new.marginal,
        "steel": other & (classes[old.steel] < np.minimum(needed, classes[new.steel])),
        "other_shank": other & (new.shank != old.shank) & (results.named is not None),
        "margin_given_up": rated_new.marginal,
        "steel_given_up": lacking & (jobs.steel == ANY) & ~open_to_order,
        "steel_to_order": lacking & (jobs.steel == ANY) & open_to_order,
        "steel_asked": lacking & (jobs.steel != ANY),
        "unverified": other & (new.row >= 0) & ~shop.catalog.confirms(new) & shop.catalog.confirms(old),
        "carbide": (wear.run_shots(jobs) >= shop.rules["powder_shots"])
        & (classes[new.steel] < wear.SteelClass.CARBIDE),
    }
    fields = _fields(jobs, new, old, rated_new, rated_old, shop) | {"extra": extra.tolist()}
    found: list[list[Message]] = [[] for _ in rows]
    for code, applies in reasons.items():
        for at in np.flatnonzero(applies & new.present).tolist():
            found[at].append(Message(f"advised.{code}", **{name: each[at] for name, each in fields.items()}))
    return found


def _extra_cost(new: Punches, old: Punches) -> Array:
    by_price = new.price / np.where(old.price > 0, old.price, np.nan)
    return np.asarray(np.where(np.isnan(by_price), new.cost_index / old.cost_index, by_price) - 1)


def _fields(
    jobs: Jobs, new: Punches, old: Punches, rated_new: Ratings, rated_old: Ratings, shop: Shop
) -> dict[str, list[object]]:
    works = [Message(f"advised.{key}") for key in ("abrasive", "long_run", "abrasive_long_run")]
    work = wear.long_run(jobs, shop) * (1 + wear.abrasive(jobs, shop))
    suited = np.array([Message(f"advised.class_{each.name.lower()}") for each in wear.SteelClass], object)
    return {
        "used": rated_new.most_used.tolist(),
        "used_before": rated_old.most_used.tolist(),
        "steel": shop.steels.name[new.steel].tolist(),
        "steel_before": shop.steels.name[old.steel].tolist(),
        "shank": new.shank.tolist(),
        "shank_before": old.shank.tolist(),
        "suited": suited[wear.least_steel(jobs, shop)].tolist(),
        "work": [works[each] for each in work.tolist()],
    }
