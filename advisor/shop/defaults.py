"""Defaults that depend on other fields of the job."""

import numpy as np

from advisor.model.arrays import HAIR, Array, down_to_step, to_nearest_step, up_to_step
from advisor.model.die_stack import DieStack
from advisor.model.jobs import Jobs
from advisor.shop.rules import Rules


def stack_of(jobs: Jobs, rules: Rules) -> DieStack:
    usual = np.where(jobs.guided, rules["guided_land_mm"], rules["unguided_land_mm"])
    land = np.where(np.isnan(jobs.stripper_land), np.fmin(usual, jobs.stripper_thickness), jobs.stripper_land)
    return DieStack(
        plate=jobs.plate,
        by_stripper=jobs.by_stripper,
        gap=jobs.stripper_gap,
        stripper=jobs.stripper_thickness,
        land=land,
        reach=np.where(np.isnan(jobs.tunnel_height), jobs.thickness, jobs.tunnel_height),
        entry=jobs.die_entry,
        regrind=jobs.regrind_stock,
    )


def least_length(stack: DieStack, rules: Rules) -> Array:
    """The shortest punch that reaches the die. With no stripper given, it leaves room for a thin one."""
    standing_out = np.round(stack.plate + stack.reach + rules["least_stand_out_mm"], 6)
    return np.where(np.isnan(stack.stripper), standing_out, stack.least_overall_length)


def with_stack_lengths(jobs: Jobs, rules: Rules) -> Jobs:
    """The jobs, with the least length and tip length of their stacks where they give none of their own."""
    stack = stack_of(jobs, rules)
    usual = np.where(np.isnan(stack.stripper), rules["default_min_length_mm"], 0.0)
    return jobs.but(
        min_length=np.select(
            [jobs.gave("min_length"), jobs.gave("length")],
            [jobs.min_length, 0.0],
            np.fmax(usual, least_length(stack, rules)),
        ),
        tip_length=np.where(jobs.gave("tip_length"), jobs.tip_length, stack.least_tip_length),
    )


def aimed_tip(hole: Array, band: Array, rules: Rules) -> Array:
    """The catalog step nearest the aim, within the band where a step lies within it.

    >>> from advisor.shop.rules import bundled_rules
    >>> aimed_tip(np.array([2.8, 2.381]), np.array([0.1, 0]), bundled_rules()).tolist()
    [2.87, 2.38]
    """
    step = rules["tip_step_mm"]
    aim = np.maximum(to_nearest_step(hole + rules["band_aim"] * band, step), step)
    lowest, highest = up_to_step(hole, step), down_to_step(hole + band, step)
    return np.where(lowest <= highest + HAIR, np.minimum(np.maximum(aim, lowest), highest), aim)
