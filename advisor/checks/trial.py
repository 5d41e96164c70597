"""Punches on their jobs, as every check sees them. The search and the rating share it, so they agree."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from advisor.catalog.series import Series
from advisor.model.arrays import HAIR, Array, Index, Mask
from advisor.model.jobs import Jobs
from advisor.model.punches import Punches
from advisor.model.shapes import circle_second_moment
from advisor.model.tip import TipSection
from advisor.shop.defaults import stack_of
from advisor.shop.rules import Rules
from advisor.shop.shop import Shop
from advisor.strength import buckling, stresses


def end_factor(guided: Mask, tip_width: Array, thickness: Array, rules: Rules) -> Array:
    """n. The sheet cannot be counted on to hold an unguided tip that is narrower than it is thick."""
    unguided = np.where(tip_width < thickness - HAIR, rules["end_factor_free"], rules["end_factor_unguided"])
    return np.where(guided, rules["end_factor_guided"], unguided)


def fatigue_limits(jobs: Jobs, shop: Shop) -> Array:
    """The stress allowed, one row a job and one column a steel; NaN where a steel is unrated."""
    limits, has_own = shop.curves.strengths(jobs.shots), ~np.isnan(jobs.allowed_stress)
    limits[has_own] = jobs.allowed_stress[has_own, None]
    return limits


def load_factor(jobs: Jobs) -> Array:
    return buckling.load_factor(jobs.safety, jobs.safety_on_length)


class LoadCase:
    """What each job asks of any punch with this tip, by default the job's own."""

    def __init__(self, jobs: Jobs, shop: Shop, tip: TipSection | None = None) -> None:
        self.jobs, self.shop, self.tip = jobs, shop, jobs.section if tip is None else tip
        self.stack = stack_of(jobs, shop.rules)
        self.force = stresses.piercing_force(self.tip.perimeter, jobs.thickness, jobs.shear)

    @cached_property
    def limits(self) -> Array:
        return fatigue_limits(self.jobs, self.shop)

    @cached_property
    def solid_stress(self) -> Array:
        """The least stress that any punch's tip can have."""
        return self.tip.peak_factor * stresses.tip_stress(self.force, self.tip.area, 0.0)

    @cached_property
    def end_factor(self) -> Array:
        return end_factor(self.jobs.guided, self.tip.width, self.jobs.thickness, self.shop.rules)

    @cached_property
    def load_factor(self) -> Array:
        return load_factor(self.jobs)

    @cached_property
    def load_to_carry(self) -> Array:
        """The P₁ that a punch needs."""
        return self.force * self.load_factor / self.end_factor


@dataclass(frozen=True)
class Trial:
    """For each punch, its `job` in the load case and its `row` in the build. Figures are made on demand."""

    load_case: LoadCase
    job: Index
    build: Series | Punches
    row: Index
    shank: Array
    # None while the search has not chosen them.
    lengths: tuple[Array, Array] | None = None  # (overall, of the tip)

    @classmethod
    def of(cls, jobs: Jobs, punches: Punches, shop: Shop) -> "Trial":
        """Each punch on the job in its own row."""
        each, lengths = np.arange(len(jobs)), (punches.length, punches.tip_length)
        return cls(LoadCase(jobs, shop, punches.section), each, punches, each, punches.shank, lengths)

    @property
    def rules(self) -> Rules:
        return self.load_case.shop.rules

    @cached_property
    def force(self) -> Array:
        return self.load_case.force[self.job]

    @cached_property
    def steel(self) -> Index:
        return self.build.steel[self.row]

    @cached_property
    def style(self) -> Index:
        return self.build.style[self.row]

    @cached_property
    def pin_hole(self) -> Array:
        return self.build.pin_hole[self.row]

    @cached_property
    def screw(self) -> Array:
        return self.build.screw[self.row]

    @cached_property
    def fatigue_limit(self) -> Array:
        return self.load_case.limits[self.job, self.steel]

    @cached_property
    def tip_stress(self) -> Array:
        tip = self.load_case.tip
        return tip.peak_factor[self.job] * stresses.tip_stress(self.force, tip.area[self.job], self.pin_hole)

    @cached_property
    def column(self) -> buckling.SteppedColumn:
        assert self.lengths, "a check that reads the lengths has the stage Stage.LENGTH"
        length, tip_length = self.lengths
        free_length = self.load_case.stack.take(self.job).free_length(length)
        return buckling.SteppedColumn(
            modulus=self.load_case.shop.steels.modulus[self.steel],
            shank_moment=circle_second_moment(self.shank) - circle_second_moment(self.screw),
            shank_length=np.maximum(free_length - tip_length, 0.0),
            tip_moment=self.load_case.tip.least_moment[self.job] - circle_second_moment(self.pin_hole),
            tip_length=tip_length,
        )
