"""Punches that would outlast one that failed, those that fit the same punch plate first."""

from typing import NamedTuple

import numpy as np

from advisor.checks.job_fit import differences, same_duty
from advisor.checks.rating import rate
from advisor.checks.wear import least_steel
from advisor.language.voice import Message
from advisor.model.arrays import HAIR
from advisor.model.jobs import ANY, Jobs
from advisor.model.punches import Punches
from advisor.selection.cheapest import cheapest, longest_lasting
from advisor.selection.results import Results
from advisor.shop.shop import Shop

# What a punch asks of the plate, from the least work to the most.
SEATS = ("same_plate", "new_counterbore", "new_hole")


class Lasting(NamedTuple):
    punch: Punches
    seat: str
    life: float
    changes: list[Message]


def lasting_punches(results: Results, shots: float, shortfall: float) -> list[Lasting]:
    """Each is predicted to last `shots`, and if it can, `shortfall` times that.

    The failed punch fell that far short of its own prediction, and the same die will treat the next alike.
    """
    old, shop = results.punches, results.shop
    duty = _duty(results)
    found: dict[str, Lasting] = {}
    for held in (duty.but(shank=old.shank, style=old.style), duty.but(shank=old.shank), duty):
        new = _soundest(held, (shots * shortfall, shots), shop)
        if not new.present[0]:
            continue
        ratings = rate(held, new, shop)
        if ratings.life[0] > results.ratings.life[0] or not results.ratings.passes[0]:
            option = Lasting(new, _seat(old, new), ratings.life[0], differences(old, new, 0, shop))
            found.setdefault(new.part_number[0], option)
    options = sorted(found.values(), key=lambda option: SEATS.index(option.seat))
    # More work on the plate is worth it only for a longer life.
    return [new for at, new in enumerate(options) if not any(old.life >= new.life for old in options[:at])]


def longest_in_same_shank(results: Results) -> Lasting | None:
    """The best that can be had without a new hole, if that is better than the failed punch."""
    old, shop = results.punches, results.shop
    held = _duty(results).but(shank=old.shank)
    new = longest_lasting(held, shop)
    life = rate(held, new, shop).life[0]
    if not life > results.ratings.life[0]:
        return None
    return Lasting(new, _seat(old, new), life, differences(old, new, 0, shop))


def _duty(results: Results) -> Jobs:
    """Steel, shank and style described the failed punch. They are no wish for the next one."""
    return same_duty(results.jobs.but(steel=ANY, shank=np.nan, style=ANY), results.punches, results.shop)


def _soundest(job: Jobs, lives: tuple[float, ...], shop: Shop) -> Punches:
    """After a failure, a margin and a steel that suits the sheet come before cost. They are given up last."""
    margin, suited = shop.rules["marginal_share"], int(least_steel(job, shop)[0])
    for shots in lives:
        for share, steel in ((margin, suited), (margin, 0), (1.0, 0)):
            if (new := cheapest(job.but(shots=shots), shop, share, steel)).present[0]:
                return new
    return new


def _seat(old: Punches, new: Punches) -> str:
    def same(*names: str) -> bool:
        sizes = [(getattr(old, name)[0], getattr(new, name)[0]) for name in names]
        return all(np.isclose(was, now, rtol=0, atol=HAIR, equal_nan=True) for was, now in sizes)

    if not same("shank"):
        return "new_hole"
    return "same_plate" if same("head", "head_thickness") else "new_counterbore"
