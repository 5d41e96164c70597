"""The smallest and largest sizes that still pass, unrounded. Each varies one thing on a given punch."""

from dataclasses import dataclass

import numpy as np

from advisor.bundled_tables import style_figures
from advisor.checks.rating import Ratings
from advisor.checks.trial import LoadCase, Trial, end_factor
from advisor.model import shapes
from advisor.model.arrays import HAIR, Array, Columns, Mask
from advisor.model.jobs import Jobs
from advisor.model.punches import Punches, Style, headless
from advisor.shop.shop import Shop
from advisor.strength import buckling, stresses
from advisor.strength.roots import bracketed_root


@dataclass(frozen=True)
class SizeLimits(Columns):
    """NaN where a limit does not apply, cannot be rated, or no value of that one size would pass."""

    min_tip: Array
    min_tip_width: Array
    max_thickness: Array
    max_thickness_tip: Array
    min_shank: Array
    max_tip_length: Array
    max_length: Array


def smallest_tip(load_case: LoadCase, pin_hole: Array, limit: Array) -> Array:
    """The scale at which a tip of these proportions reaches `limit`: fracture alone."""

    def margin(scale: Array, force: Array, area: Array, pin_hole: Array, limit: Array) -> Array:
        return limit / stresses.tip_stress(force * scale, area * scale**2, pin_hole) - 1

    force, area = load_case.force * load_case.tip.peak_factor, load_case.tip.area
    solid = stresses.tip_stress(force, area, 0.0) / limit
    bore = np.sqrt(shapes.circle_area(pin_hole) / area)
    return bracketed_root(
        margin,
        np.maximum(0.99 * solid, bore * (1 + 1e-9)),
        1.01 * (solid + 2 * bore),
        force,
        area,
        pin_hole,
        limit,
    )


def thickest_sheet(jobs: Jobs, punches: Punches, ratings: Ratings, shop: Shop) -> Array:
    """All three checks.

    Stresses grow in step with the sheet; buckling also loses its end support at t = W.
    """

    def margin(thickness: Array, stress_share: Array, sway_share: Array, guided: Mask, width: Array) -> Array:
        return 1 - thickness * np.maximum(
            stress_share, sway_share / end_factor(guided, width, thickness, shop.rules)
        )

    stress_share = ratings.peak_stress / ratings.fatigue_limit / jobs.thickness
    sway_share = ratings["buckling"].used * ratings["buckling"].details["end_factor"] / jobs.thickness
    highest = 1.01 / stress_share
    return bracketed_root(
        margin, highest * 1e-9, highest, stress_share, sway_share, jobs.guided, punches.tip_width
    )


def smallest_shank(punches: Punches, ratings: Ratings, load: Array, column: buckling.SteppedColumn) -> Array:
    """Shoulder and buckling. The shank must also contain the tip, which is geometry and not counted here."""

    def at_shoulder(shank: Array, force: Array, screw: Array, concentration: Array, limit: Array) -> Array:
        return limit / stresses.shoulder_stress(force, shank, screw, concentration) - 1

    def in_sway(shank: Array, load: Array, screw: Array, *column: Array) -> Array:
        moment = shapes.circle_second_moment(shank) - shapes.circle_second_moment(screw)
        return buckling.stability(load, column[0], moment, *column[2:])

    concentration = np.where(headless(punches.style), np.nan, style_figures("concentration")[punches.style])
    least = punches.screw + 1e-3
    roomy = 1.01 * (punches.screw + punches.shank * np.sqrt(ratings["shoulder"].used))
    for_shoulder = bracketed_root(
        at_shoulder, least, roomy, ratings.force, punches.screw, concentration, ratings["shoulder"].capacity
    )
    for_sway = bracketed_root(in_sway, for_shoulder, 100 * for_shoulder, load, punches.screw, *column)
    return np.where(in_sway(for_shoulder, load, punches.screw, *column) >= 0, for_shoulder, for_sway)


def longest_tip(load: Array, column: buckling.SteppedColumn) -> Array:
    """At the same overall length; a tip longer than the free length takes the punch's length with it."""

    def margin(
        tip_length: Array, load: Array, modulus: Array, shank: Array, free: Array, tip: Array
    ) -> Array:
        return buckling.stability(load, modulus, shank, np.maximum(free - tip_length, 0), tip, tip_length)

    free = column.shank_length + column.tip_length
    alone = np.sqrt(buckling.euler_load(column.modulus, column.tip_moment, 1.0) / load)
    return bracketed_root(
        margin, HAIR, 1.01 * alone, load, column.modulus, column.shank_moment, free, column.tip_moment
    )


def longest_free_length(load: Array, column: buckling.SteppedColumn, straight: Mask) -> Array:
    """With the same tip."""

    def margin(
        free: Array, load: Array, modulus: Array, shank: Array, tip: Array, tip_length: Array
    ) -> Array:
        return buckling.stability(load, modulus, shank, free - tip_length, tip, tip_length)

    tip_length = np.where(straight, HAIR, column.tip_length)
    stiffer = np.maximum(column.shank_moment, column.tip_moment)
    highest = np.maximum(
        1.01 * np.sqrt(buckling.euler_load(column.modulus, stiffer, 1.0) / load), 2 * tip_length
    )
    return bracketed_root(
        margin, tip_length, highest, load, column.modulus, column.shank_moment, column.tip_moment, tip_length
    )


def size_limits(jobs: Jobs, punches: Punches, ratings: Ratings, shop: Shop) -> SizeLimits:
    rows = ratings.rated
    if not rows.all():
        return size_limits(jobs.take(rows), punches.take(rows), ratings.take(rows), shop).spread(
            rows, len(jobs)
        )
    trial = Trial.of(jobs, punches, shop)
    scale = smallest_tip(trial.load_case, punches.pin_hole, ratings.fatigue_limit)
    load = trial.load_case.load_to_carry
    column, straight = trial.column, punches.style == Style.STRAIGHT
    return SizeLimits(
        min_tip=scale * punches.tip,
        min_tip_width=scale * punches.tip_width,
        max_thickness=thickest_sheet(jobs, punches, ratings, shop),
        max_thickness_tip=jobs.thickness / ratings["tip"].used,
        min_shank=smallest_shank(punches, ratings, load, column),
        max_tip_length=longest_tip(load, column),
        max_length=trial.load_case.stack.least_length(longest_free_length(load, column, straight)),
    )
