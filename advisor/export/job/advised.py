"""The advised punch as a record, with the reasons for it in words."""

import numpy as np

from advisor.checks import wear
from advisor.checks.rating import Ratings, rate
from advisor.export.job.records import check_records, note, punch_records
from advisor.language.voice import Message, Voice
from advisor.model.advice import Advised, Option
from advisor.model.arrays import Array, Index
from advisor.model.jobs import ANY, Jobs
from advisor.model.punches import Punches
from advisor.purchasing.replacements import with_typed_codes
from advisor.selection.advised import differs
from advisor.selection.results import Results, Status, once_per_results
from advisor.shop.shop import Shop

_LEAST_EXTRA_COST = 0.005  # less would read as 0 %
EXTRA_COSTS = ("extra_cost", "extra_cost_estimate")
# The reasons that have a short form for a table, `advised.short_<code>`.
IN_SHORT = ("margin", "steel", "other_shank", "margin_given_up", "unverified")


@once_per_results
def advised_to_order(results: Results) -> Punches:
    """The advised punches. One in place of a named punch keeps that number's coating and key flat."""
    advised = results.advised
    if not results.named:
        return advised
    rows = differs(advised, results.punches)
    return advised.put(rows, with_typed_codes(results.punches.take(rows), advised.take(rows), results.shop))


def compared_with(results: Results, rows: Index) -> Punches:
    """What the advised punch is weighed against: the cheapest, or the one that the user named."""
    own = results.punches.take(rows)
    if results.cheapest is None:
        return own
    cheapest = results.cheapest.take(rows)
    return own.put(cheapest.present, cheapest.take(cheapest.present))


def advice_reasons(results: Results, rows: Index) -> list[list[Message]]:
    """For each of `rows`: what the advised punch gains and costs, and what it had to give up."""
    shop, jobs = results.shop, results.jobs.take(rows)
    new, old = advised_to_order(results).take(rows), compared_with(results, rows)
    rated_new, rated_old = rate(jobs, new, shop), rate(jobs, old, shop)
    classes, needed, other = wear.steel_classes(shop), wear.least_steel(jobs, shop), differs(new, old)
    lacking, extra = classes[new.steel] < needed, _extra_cost(new, old)
    reasons = {
        "extra_cost": other & (extra > _LEAST_EXTRA_COST) & ~np.isnan(new.price + old.price),
        "extra_cost_estimate": other & (extra > _LEAST_EXTRA_COST) & np.isnan(new.price + old.price),
        "passes": other & (results.status[rows] != Status.OK),
        "margin": other & rated_old.marginal & ~rated_new.marginal,
        "steel": other & (classes[old.steel] < np.minimum(needed, classes[new.steel])),
        "other_shank": other & (new.shank != old.shank) & (results.named is not None),
        "margin_given_up": rated_new.marginal,
        "steel_given_up": lacking & (jobs.steel == ANY),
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


def advised_records(results: Results, rows: Index, voice: Voice) -> list[Advised | None]:
    shop, punches = results.shop, advised_to_order(results).take(rows)
    checks = check_records(punches, rate(results.jobs.take(rows), punches, shop), shop, voice)
    each = zip(punch_records(punches, shop), checks, advice_reasons(results, rows), strict=True)
    return [
        Advised(punch=punch, checks=checked, reasons=[note(reason, voice) for reason in reasons])
        if punch
        else None
        for punch, checked, reasons in each
    ]


def cheapest_records(results: Results, rows: Index, voice: Voice) -> list[Option | None]:
    """The cheapest punch, for the rows on which `prefer` put another in its place."""
    shop, cheapest = results.shop, compared_with(results, rows)
    passed_over = np.flatnonzero(differs(cheapest, results.punches.take(rows)))
    found: list[Option | None] = [None] * len(rows)
    if passed_over.size:
        punches, text = cheapest.take(passed_over), voice("advised.cheapest")
        checks = check_records(
            punches, rate(results.jobs.take(rows[passed_over]), punches, shop), shop, voice
        )
        for at, punch, checked in zip(passed_over, punch_records(punches, shop), checks, strict=True):
            found[at] = Option(punch=punch, checks=checked, code="cheapest", text=text) if punch else None
    return found
