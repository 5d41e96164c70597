"""Punches that would outlast one that failed, those that fit the same punch plate first."""

from itertools import product
from typing import NamedTuple

import numpy as np

from advisor.checks.interchange import changes_between, interchange, with_typed_codes
from advisor.checks.job_fit import least_tip_length, same_duty
from advisor.checks.rating import Ratings, rate
from advisor.checks.wear import least_steel
from advisor.language.voice import Message
from advisor.model.jobs import ANY, Jobs
from advisor.model.punches import Punches
from advisor.selection.cheapest import cheapest, longest_lasting
from advisor.selection.results import Results
from advisor.shop.shop import Shop

# What a punch asks of the die, from the least work to the most.
SEATS = ("same_plate", "other_reach", "new_counterbore", "new_hole")


class Replacement(NamedTuple):
    punch: Punches
    seat: str
    ratings: Ratings
    changes: list[Message]

    @property
    def life(self) -> float:
        return float(self.ratings.life[0])


def replacements(results: Results, shots: float, shortfall: float) -> list[Replacement]:
    """Each is predicted to last `shots`, and if it can, `shortfall` times that.

    The failed punch fell that far short of its own prediction, and the same die will treat the next alike.
    """
    old, duty = results.punches, _duty(results)
    found: dict[str, Replacement] = {}
    for job in (duty.but(shank=old.shank, style=old.style), duty.but(shank=old.shank), duty):
        new = _soundest(job, old, (shots * shortfall, shots), results.shop)
        if new.present[0]:
            option = _in_place_of(results, new)
            if option.life > results.ratings.life[0] or not results.ratings.passes[0]:
                found.setdefault(new.part_number[0], option)
    options = sorted(found.values(), key=lambda option: SEATS.index(option.seat))
    # More work on the die is worth it only for a longer life.
    return [new for at, new in enumerate(options) if not any(old.life >= new.life for old in options[:at])]


def longest_in_same_shank(results: Results) -> Replacement | None:
    """The best that can be had without a new hole, if that is better than the failed punch."""
    for job in _tip_lengths(_duty(results).but(shank=results.punches.shank), results.punches):
        new = longest_lasting(job, results.shop)
        if new.present[0] and (option := _in_place_of(results, new)).life > results.ratings.life[0]:
            return option
    return None


def _in_place_of(results: Results, new: Punches) -> Replacement:
    old, jobs, shop = results.punches, results.jobs, results.shop
    new = with_typed_codes(old, new, shop)
    swap = interchange(old, new, jobs)
    will_do = (swap.fits_plate & swap.reaches, swap.fits_plate, swap.shank, new.present)
    seat = next(seat for seat, does in zip(SEATS, will_do, strict=True) if does[0])
    return Replacement(new, seat, rate(jobs, new, shop), changes_between(old, new, 0, shop))


def _duty(results: Results) -> Jobs:
    """Steel, shank and style described the failed punch. They are no wish for the next one."""
    jobs = results.jobs.but(steel=ANY, shank=np.nan, style=ANY)
    return same_duty(jobs, results.punches, results.shop, shorter_tip=True)


def _tip_lengths(job: Jobs, old: Punches) -> tuple[Jobs, Jobs]:
    """A tip that reaches as the old one did comes first. A shorter one may be the only cure for buckling."""
    return job.but(tip_length=least_tip_length(job, old)), job


def _soundest(job: Jobs, old: Punches, lives: tuple[float, ...], shop: Shop) -> Punches:
    """After a failure, a margin and a steel that suits the sheet come before cost. They are given up last."""
    margin, suited = shop.rules["marginal_share"], int(least_steel(job, shop)[0])
    standards = ((margin, suited), (margin, 0), (1.0, 0))
    for trial, shots, (share, steel) in product(_tip_lengths(job, old), lives, standards):
        if (new := cheapest(trial.but(shots=shots), shop, share, steel)).present[0]:
            break
    return new
