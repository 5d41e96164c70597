"""A specification for jobs past the catalog. It passes, and it has no part number."""

import numpy as np

from advisor.bundled_tables import style_figures
from advisor.catalog.series import standard_shanks
from advisor.checks import DECIDING
from advisor.checks.check import within
from advisor.checks.shoulder_crack import SHOULDER
from advisor.checks.trial import LoadCase, Trial, fatigue_limits
from advisor.checks.wear import SteelClass, steel_classes
from advisor.model.arrays import HAIR, Array, Index, first_of_each, up_to_step
from advisor.model.jobs import ANY, Jobs
from advisor.model.punches import MADE_TO_ORDER, Punches, Style
from advisor.model.shapes import Shape
from advisor.shop.defaults import stack_of
from advisor.shop.shop import Shop

_SHANKS_TRIED = 6


def specified(jobs: Jobs, steel: Index, style: Index, shank: Array, shop: Shop) -> Punches:
    """Solid punches with the shortest tip and length that the jobs allow."""
    count, straight, stack = len(jobs), style == Style.STRAIGHT, stack_of(jobs, shop.rules)
    tip_length = up_to_step(jobs.tip_length, shop.rules["length_step_mm"])
    shortest = up_to_step(np.fmax(jobs.min_length, stack.least_length(tip_length)), 1.0)
    length = np.where(np.isnan(jobs.length), shortest, jobs.length)
    series_index = shop.cost_index.of_series(shop.steels, steel, style, jobs.shape, shank, np.array([""]))
    return Punches(
        part_number=np.full(count, None),
        spec=np.full(count, None),
        row=np.full(count, MADE_TO_ORDER),
        style=style,
        steel=steel,
        shape=jobs.shape,
        tip=jobs.tip,
        tip_width=jobs.tip_width,
        radius=jobs.radius,
        contour=jobs.contour,
        tip_length=np.where(straight, np.maximum(stack.free_length(length), tip_length), tip_length),
        shank=shank,
        length=length,
        head=shank + style_figures("head_extra_mm")[style],
        head_thickness=style_figures("head_thickness_mm")[style],
        pin_hole=np.zeros(count),
        screw=np.zeros(count),
        alterations=np.zeros(count, np.intp),
        price=np.full(count, np.nan),
        cost_index=shop.cost_index.of_punch(series_index, length, 0),
    )


def plain_bar(jobs: Jobs, shop: Shop) -> Punches:
    """Of the best steel that each job allows. It shows what the tip alone would bear."""
    best_steel = np.nan_to_num(fatigue_limits(jobs, shop) * shop.steels.usual).argmax(axis=1)
    steel = np.where(jobs.steel == ANY, best_steel, jobs.steel)
    return specified(jobs, steel, np.full(len(jobs), Style.STRAIGHT), jobs.section.across, shop)


def next_shank(least: Array, shop: Shop) -> Array:
    standard = standard_shanks()
    listed = standard[np.minimum(np.searchsorted(standard, least - HAIR), len(standard) - 1)]
    large = up_to_step(least, shop.rules["large_shank_step_mm"])
    return np.where(least <= standard[-1] + HAIR, listed, large)


def made_to_order(jobs: Jobs, shop: Shop, share: float = 1.0, least_steel: int = SteelClass.TOOL) -> Punches:
    """The cheapest by the index that uses at most `share` of every limit, or a blank.

    Ejector punches are left out: their bores are the maker's choice.
    """
    load_case = LoadCase(jobs, shop)
    styles = np.array([Style.SHOULDER, Style.HEAVY, Style.TAPERED, Style.STRAIGHT])
    steel_suits = within(load_case.solid_stress[:, None], load_case.limits * share) & ~jobs.ejector[:, None]
    steel_suits &= steel_classes(shop) >= least_steel
    steel_asked, style_asked = jobs.steel[:, None], jobs.style[:, None]
    steel_suits &= np.where(steel_asked == ANY, shop.steels.usual, steel_asked == np.arange(len(shop.steels)))
    style_suits = np.where(style_asked == ANY, styles != Style.STRAIGHT, styles == style_asked)
    job, steel, at_style = np.nonzero(steel_suits[:, :, None] & style_suits[:, None, :])
    trials, style = jobs.take(job), styles[at_style]
    straight = style == Style.STRAIGHT

    def tried(shank: Array) -> tuple[Punches, Trial]:
        punches = specified(trials, steel, style, shank, shop)
        lengths = punches.length, punches.tip_length
        return punches, Trial(load_case, job, punches, np.arange(len(job)), shank, lengths)

    # The shoulder's stress falls with the square of the shank, so a unit shank tells the least.
    on_unit_shank = SHOULDER.measure(tried(np.ones(len(job)))[1])
    land = np.where(trials.shape == Shape.ROUND, shop.rules["tip_step_mm"], shop.rules["shaped_land_mm"])
    least = np.fmax(
        np.sqrt(on_unit_shank.demand / (on_unit_shank.capacity * share)), load_case.tip.across[job] + land
    )
    free_choice = ~straight & np.isnan(trials.shank)
    shank = np.select([straight, free_choice], [trials.tip, next_shank(least, shop)], trials.shank)
    for _ in range(_SHANKS_TRIED + 1):
        punches, trial = tried(shank)
        good = np.asarray(np.all([check.holds(trial, share) for check in DECIDING], axis=0))
        if not (grow := free_choice & ~good).any():
            break
        shank = np.where(grow, next_shank(shank + 0.5, shop), shank)
    is_bar = (trials.shape == Shape.ROUND) | trials.contour.astype(bool)  # turned, or wire-cut to a contour
    good &= np.where(straight, is_bar, punches.shank >= least - HAIR)
    good &= ~(punches.shank > trials.max_shank + HAIR) & ~(np.abs(punches.shank - trials.shank) > HAIR)
    good &= punches.length >= load_case.stack.take(job).least_length(punches.tip_length) - HAIR
    sound = np.flatnonzero(good)
    best = sound[first_of_each(job[sound], punches.cost_index[sound])]
    return punches.take(best).spread(job[best], len(jobs))
