"""The changes to a job that a remedy may make. Each has the label `remedies.<code>`."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np

from advisor.checks.rating import rate
from advisor.checks.trial import LoadCase
from advisor.checks.wear import SteelClass, steel_classes
from advisor.language.numbers import hole_text
from advisor.model.arrays import HAIR, Array, Mask, up_to_step
from advisor.model.jobs import ANY, Jobs
from advisor.model.punches import Punches, Style
from advisor.model.shapes import Shape
from advisor.selection.cheapest import longest_lasting, strongest
from advisor.selection.made_to_order import plain_bar
from advisor.selection.punch_use import shots_with_margin
from advisor.selection.remedies.search import Search
from advisor.shop.defaults import least_length, stack_of
from advisor.shop.shop import Shop

# The rows that a change can be made to, and the jobs with it made.
Changed: TypeAlias = tuple[Mask, Jobs]


@dataclass(frozen=True)
class Change:
    make: Callable[[Jobs, Shop, Search], Changed]
    # For one row of the changed jobs and their punches: the job fields to set, in mm. None clears a field.
    fields: Callable[[Jobs, Punches, int, Shop], dict[str, Any]]


def _guide(jobs: Jobs, shop: Shop, _: Search) -> Changed:
    """A guide needs a longer tip, so the changed job has the tip that it would have if it were typed so."""
    guided = jobs.but(guided=True)
    usual = stack_of(guided, shop.rules).least_tip_length
    return ~jobs.guided, guided.but(tip_length=np.where(jobs.gave("tip_length"), jobs.tip_length, usual))


def _wanted_run(jobs: Jobs) -> Array:
    """Kept as the production where a punch is not shown to last it, so that spares are ordered."""
    return np.where(np.isnan(jobs.production), jobs.shots, jobs.production)


def asks_for_carbide(jobs: Jobs, shop: Shop) -> Mask:
    return np.asarray((jobs.steel != ANY) & (steel_classes(shop)[jobs.steel] == SteelClass.CARBIDE))


def in_carbide(jobs: Jobs, shop: Shop, search: Search) -> Changed:
    """Where it was asked for and is unrated, or in thin strip where no steel lasts the shots."""
    load_case, asked = LoadCase(jobs, shop), asks_for_carbide(jobs, shop)
    unrated = np.isnan(load_case.limits[np.arange(len(jobs)), jobs.steel])
    too_weak = load_case.solid_stress > np.fmax.reduce(load_case.limits[:, shop.steels.usual], axis=1)
    thin = jobs.thickness <= shop.rules["carbide_sheet_mm"] + HAIR
    guided = _guide(jobs, shop, search)[1]
    return np.where(asked, unrated, thin & too_weak & np.isnan(jobs.allowed_stress)), guided.but(
        steel=np.where(asked, jobs.steel, shop.steels.find("V30")),
        allowed_stress=shop.rules["carbide_stress_mpa"],
        production=_wanted_run(jobs),
    )


def _any_steel(jobs: Jobs, shop: Shop) -> Jobs:
    """A stress that is allowed for carbide says nothing of steel."""
    own_limit = np.where(asks_for_carbide(jobs, shop), np.nan, jobs.allowed_stress)
    return jobs.but(steel=ANY, allowed_stress=own_limit)


def _shank_held(jobs: Jobs) -> Mask:
    return ~np.isnan(jobs.shank) | ~np.isnan(jobs.max_shank)


def _any_punch(jobs: Jobs, shop: Shop, _: Search) -> Changed:
    held = (jobs.steel != ANY).astype(int) + (jobs.style != ANY) + _shank_held(jobs)
    return held > 1, _any_steel(jobs, shop).but(style=ANY, shank=np.nan, max_shank=np.nan)


def _length(jobs: Jobs, shop: Shop, _: Search) -> Changed:
    """Any length that still reaches the die."""
    least = least_length(stack_of(jobs, shop.rules), shop.rules)
    held = ~np.isnan(jobs.length) | (jobs.min_length > least + HAIR)
    return held, jobs.but(length=np.nan, min_length=least)


def _shorter_tip(jobs: Jobs, shop: Shop, search: Search) -> Changed:
    """The longest tip that passes, by bisection: what passes with one least tip length does with any less."""
    stack, step = stack_of(jobs, shop.rules), shop.rules["length_step_mm"]
    shortest = np.fmax(jobs.thickness + shop.rules["least_tip_allowance_mm"], stack.reach + stack.entry)
    passing, failing = up_to_step(shortest, step), up_to_step(jobs.tip_length, step)
    helps = passing < failing - HAIR
    helps[helps] = search(jobs.but(tip_length=passing).take(helps), shop).present
    while (rows := np.flatnonzero(helps & (failing - passing > step + HAIR))).size:
        middle = up_to_step((passing[rows] + failing[rows]) / 2, step)
        passes = search(jobs.take(rows).but(tip_length=middle), shop).present
        passing[rows[passes]], failing[rows[~passes]] = middle[passes], middle[~passes]
    return helps, jobs.but(tip_length=passing)


def fewer_shots(jobs: Jobs, shop: Shop, nearest: Punches | None = None) -> Changed:
    """The shots at which the longest-lasting punch is not marginal. `nearest` is that punch, if known."""
    share, least_shots = shop.rules["marginal_share"], shop.rules["least_shots"]
    greatest_strength = np.fmax.reduce(shop.curves.strengths(np.array([least_shots])), axis=None)
    hopeful = np.isnan(jobs.allowed_stress) & (LoadCase(jobs, shop).solid_stress <= share * greatest_strength)
    trial = jobs.take(hopeful)
    best = longest_lasting(trial, shop) if nearest is None else nearest.take(hopeful)
    # Where every punch buckles, a second change may cure that.
    best = best.put(~best.present, strongest(trial.take(~best.present), shop))
    if (special := trial.made_to_order & (~best.present | trial.contour.astype(bool))).any():
        best = best.put(special, plain_bar(trial.take(special), shop))
    shots = np.full(len(jobs), np.nan)
    shots[hopeful] = shots_with_margin(best.steel, rate(trial, best, shop).peak_stress, shop)
    helps = (shots >= least_shots) & (shots < jobs.shots)
    return helps, jobs.but(shots=np.where(helps, shots, jobs.shots), production=_wanted_run(jobs))


def new_hole(jobs: Jobs, p: Punches, at: int) -> dict[str, Any]:
    """The text that is replaced may have held the shape and the count as well."""
    change: dict[str, Any] = {"hole": hole_text(p.shape[at], p.tip[at], p.tip_width[at], p.radius[at])}
    if p.shape[at] != Shape.ROUND:
        change |= {"shape": Shape(p.shape[at]).word, "radius": None}
    return change | ({"quantity": int(jobs.quantity[at])} if jobs.quantity[at] > 1 else {})


# In the order in which they are shown.
CHANGES = {
    "guide": Change(_guide, lambda *_: {"guided": True}),
    "steel": Change(
        lambda jobs, shop, _: (jobs.steel != ANY, _any_steel(jobs, shop)),
        lambda jobs, p, at, shop: {"steel": shop.steels.name[p.steel[at]]},
    ),
    "style": Change(
        lambda jobs, *_: ((jobs.style != ANY) & ~jobs.ejector, jobs.but(style=ANY)),
        lambda jobs, p, at, _: {"style": Style(p.style[at]).word, "ejector": False},
    ),
    "shank": Change(
        lambda jobs, *_: (_shank_held(jobs), jobs.but(shank=np.nan, max_shank=np.nan)),
        lambda jobs, p, at, _: {"shank": float(p.shank[at]), "max_shank": None},
    ),
    "any_punch": Change(_any_punch, lambda *_: dict.fromkeys(("steel", "style", "shank", "max_shank"))),
    "no_ejector": Change(
        lambda jobs, *_: (jobs.ejector, jobs.but(ejector=False, style=ANY)),
        lambda *_: {"style": None, "ejector": False},
    ),
    "no_tip_first": Change(
        lambda jobs, *_: (jobs.tip_first, jobs.but(tip_first=False)), lambda *_: {"tip_first": False}
    ),
    "length": Change(_length, lambda jobs, p, at, _: {"length": float(p.length[at]), "min_length": None}),
    "shorter_tip": Change(_shorter_tip, lambda jobs, p, at, _: {"tip_length": float(jobs.tip_length[at])}),
    "fewer_shots": Change(
        lambda jobs, shop, _: fewer_shots(jobs, shop),
        lambda jobs, p, at, _: {"shots": int(jobs.shots[at]), "production": int(jobs.production[at])},
    ),
    "carbide": Change(
        in_carbide,
        lambda jobs, p, at, shop: {
            "steel": shop.steels.name[p.steel[at]],
            "guided": True,
            "allowed_stress": float(jobs.allowed_stress[at]),
            "production": int(jobs.production[at]),
        },
    ),
}
# Two changes are made in this order, since the life depends on the punches allowed, and the tip on all else.
MAKING_ORDER = (
    *("steel", "style", "shank", "any_punch", "no_ejector", "no_tip_first"),
    *("fewer_shots", "guide", "length", "shorter_tip"),
)
