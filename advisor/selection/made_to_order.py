"""A specification for jobs past the catalog. It passes, and it has no part number."""

import numpy as np

from advisor.bundled_tables import rule, style_figures
from advisor.catalog.series import standard_shanks
from advisor.checks import rating
from advisor.model import shapes
from advisor.model.arrays import HAIR, Array, Index, first_of_each, up_to_step
from advisor.model.jobs import ANY, Jobs
from advisor.model.punches import MADE_TO_ORDER, Punches, Style
from advisor.model.shapes import Shape
from advisor.shop.punch_steels import UNKNOWN_STEEL, steels
from advisor.shop.shop import Shop
from advisor.strength import buckling, stresses

_SHANKS_TRIED = 6


def specified(jobs: Jobs, steel: Index, style: Index, shank: Array, shop: Shop) -> Punches:
    """Solid punches with the shortest tip and length that the jobs allow."""
    count, straight = len(jobs), style == Style.STRAIGHT
    tip_length = up_to_step(jobs.tip_length, rule("length_step_mm"))
    shortest = up_to_step(np.fmax(jobs.min_length, jobs.held_length + tip_length), 1.0)
    length = np.where(np.isnan(jobs.length), shortest, jobs.length)
    series_index = shop.cost_index.of_series(steel, style, jobs.shape, shank, np.array([""]))
    return Punches(
        part_number=np.full(count, None),
        row=np.full(count, MADE_TO_ORDER),
        style=style,
        steel=steel,
        shape=jobs.shape,
        tip=jobs.tip,
        tip_width=jobs.tip_width,
        radius=jobs.radius,
        tip_length=np.where(straight, np.maximum(length - jobs.held_length, tip_length), tip_length),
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


def next_shank(least: Array) -> Array:
    standard = standard_shanks()
    listed = standard[np.minimum(np.searchsorted(standard, least - HAIR), len(standard) - 1)]
    return np.where(least <= standard[-1] + HAIR, listed, up_to_step(least, rule("large_shank_step_mm")))


def made_to_order(jobs: Jobs, shop: Shop) -> Punches:
    """The cheapest by the index, or a blank.

    Ejector punches are left out: their bores are the maker's choice.
    """
    force = rating.force_on(jobs, jobs.outline)
    tip_stress = stresses.tip_stress(force, shapes.area(*jobs.outline), 0.0)
    limits = rating.fatigue_limits(jobs, shop.curves)
    styles = np.array([Style.SHOULDER, Style.HEAVY, Style.TAPERED, Style.STRAIGHT])
    steel_suits = rating.within(tip_stress[:, None], limits) & ~jobs.ejector[:, None]
    steel_suits &= (jobs.steel[:, None] == ANY) | (jobs.steel[:, None] == np.arange(len(steels())))
    steel_suits[:, UNKNOWN_STEEL] = False
    style_suits = np.where(
        jobs.style[:, None] == ANY, styles != Style.STRAIGHT, styles == jobs.style[:, None]
    )
    job, steel, at_style = np.nonzero(steel_suits[:, :, None] & style_suits[:, None, :])
    trials, style, force = jobs.take(job), styles[at_style], force[job]

    limit = rating.shoulder_limit(limits[job, steel], tip_stress[job], trials.tip_first)
    # The shoulder's stress falls with the square of the shank.
    for_shoulder = np.sqrt(
        stresses.shoulder_stress(force, 1.0, 0.0, style_figures("concentration")[style]) / limit
    )
    land = np.where(trials.shape == Shape.ROUND, rule("tip_step_mm"), rule("shaped_land_mm"))
    least = np.maximum(for_shoulder, trials.across + land)
    straight = style == Style.STRAIGHT
    shank = np.where(straight, trials.tip, np.where(np.isnan(trials.shank), next_shank(least), trials.shank))
    punches = specified(trials, steel, style, shank, shop)
    load = rating.load_to_carry(trials, force, trials.tip_width)
    column = rating.column_of(trials, punches)
    for _ in range(_SHANKS_TRIED):
        grow = ~buckling.carries(load, column) & ~straight & np.isnan(trials.shank)
        shank = np.where(grow, next_shank(shank + 0.5), shank)
        column = column._replace(shank_moment=shapes.circle_second_moment(shank))
    punches = specified(trials, steel, style, shank, shop)
    good = buckling.carries(load, column) & np.where(
        straight, trials.shape == Shape.ROUND, shank >= least - HAIR
    )
    good &= ~(shank > trials.max_shank + HAIR) & ~(np.abs(shank - trials.shank) > HAIR)
    good &= punches.length >= trials.held_length + punches.tip_length - HAIR
    sound = np.flatnonzero(good)
    best = sound[first_of_each(job[sound], punches.cost_index[sound])]
    return punches.take(best).spread(job[best], len(jobs))
