"""The smallest and largest sizes that still pass, unrounded. Each varies one thing on a given punch."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy.optimize.elementwise import find_root

from advisor.checks import DECIDING
from advisor.checks.check import Check, Stage
from advisor.checks.rating import Ratings
from advisor.checks.trial import LoadCase, Trial
from advisor.model.arrays import HAIR, Array, Columns, Index, Values
from advisor.model.jobs import Jobs
from advisor.model.punches import Punches, Style, headless
from advisor.model.shapes import circle_area
from advisor.shop.shop import Shop

_FAR = 1e5  # in mm, or as a scale: no limit lies beyond it
_OF_LENGTH = [check for check in DECIDING if check.stage == Stage.LENGTH]
_OF_SECTION = [check for check in DECIDING if check.stage == Stage.SERIES]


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


def _edge(
    checks: Sequence[Check], tried: Callable[[Array, Index], Trial], easy: Values, hard: Values, count: int
) -> Array:
    """The last size on the way from `easy` to `hard` at which `tried(size, rows)` still passes.

    A check counts only where the easy end eases it: a tip that breaks sets no limit on the shank.
    """

    def margins(log_size: Array, rows: Index) -> Array:
        trial = tried(np.exp(log_size), rows)
        return np.array([check.margin(trial) for check in checks])

    def least_margin(log_size: Array, rows: Index) -> Array:
        return np.asarray(np.where(ignored[:, rows], np.inf, margins(log_size, rows)).min(axis=0))

    rows = np.arange(count)
    ends = [np.log(np.broadcast_to(end, count)) for end in (easy, hard)]
    ignored = margins(ends[0], rows) <= margins(ends[1], rows)
    with np.errstate(invalid="ignore"):
        found = find_root(
            least_margin, (np.minimum(*ends), np.maximum(*ends)), args=(rows,), tolerances={"xatol": 1e-12}
        )
    # A margin may jump, as buckling's does where the sheet stops holding the tip: keep to the passing side.
    passing = np.where(found.f_x >= 0, found.x, np.where(found.f_bracket[0] >= 0, *found.bracket))
    return np.exp(np.where(found.success, passing, np.nan))


def smallest_tip(jobs: Jobs, punches: Punches, shop: Shop) -> Array:
    """The least scale of a tip of these proportions. Buckling is not counted."""
    section = punches.section

    def tried(scale: Array, rows: Index) -> Trial:
        own = jobs.take(rows).but(tip=punches.tip[rows] * scale, tip_width=punches.tip_width[rows] * scale)
        load_case = LoadCase(own, shop, section.take(rows).scaled(scale))
        return Trial(load_case, np.arange(len(rows)), punches, rows, punches.shank[rows])

    all_bore = np.sqrt(circle_area(punches.pin_hole) / section.area)
    return _edge(_OF_SECTION, tried, _FAR, all_bore + HAIR, len(jobs))


def size_limits(jobs: Jobs, punches: Punches, ratings: Ratings, shop: Shop) -> SizeLimits:
    rated, count = ratings.rated, len(jobs)
    if not rated.all():
        found = size_limits(jobs.take(rated), punches.take(rated), ratings.take(rated), shop)
        return found.spread(rated, count)
    load_case, straight = LoadCase(jobs, shop, punches.section), punches.style == Style.STRAIGHT
    held = load_case.stack.held_length

    def as_built(rows: Index) -> Trial:
        lengths = punches.length[rows], punches.tip_length[rows]
        return Trial(load_case, rows, punches, rows, punches.shank[rows], lengths)

    def with_sheet(thickness: Array, rows: Index) -> Trial:
        # No sheet changes which of tip and shoulder breaks first.
        own = jobs.take(rows).but(thickness=thickness, tip_first=False)
        other = LoadCase(own, shop, load_case.tip.take(rows))
        return replace(as_built(rows), load_case=other, job=np.arange(len(rows)))

    def with_shank(shank: Array, rows: Index) -> Trial:
        """It must also contain the tip, which is geometry and not counted here."""
        return replace(as_built(rows), shank=shank)

    def with_tip_length(tip_length: Array, rows: Index) -> Trial:
        """A tip longer than the free length takes the punch's length with it."""
        length = np.maximum(punches.length[rows], held[rows] + tip_length)
        return replace(as_built(rows), lengths=(length, tip_length))

    def with_free_length(free: Array, rows: Index) -> Trial:
        tip_length = np.where(straight[rows], free, punches.tip_length[rows])
        return replace(as_built(rows), lengths=(held[rows] + free, tip_length))

    scale, all_tip = smallest_tip(jobs, punches, shop), np.where(straight, HAIR, punches.tip_length)
    shank = _edge(DECIDING, with_shank, 100 * punches.shank, punches.screw + 1e-3, count)
    return SizeLimits(
        min_tip=scale * punches.tip,
        min_tip_width=scale * punches.tip_width,
        max_thickness=_edge(DECIDING, with_sheet, HAIR, _FAR, count),
        max_thickness_tip=jobs.thickness / ratings["tip"].used,
        min_shank=np.where(headless(punches.style), np.nan, shank),
        max_tip_length=_edge(_OF_LENGTH, with_tip_length, HAIR, _FAR, count),
        max_length=held + _edge(_OF_LENGTH, with_free_length, all_tip, _FAR, count),
    )
