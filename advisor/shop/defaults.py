"""Defaults that depend on other fields of the job."""

import numpy as np

from advisor.model.arrays import HAIR, Array, Mask, down_to_step, to_nearest_step, up_to_step
from advisor.model.die_stack import DieStack
from advisor.model.jobs import Jobs
from advisor.shop.rules import Rules


def die_stack(plate: Array, by_stripper: Mask, sheet: Array, guided: Mask, rules: Rules) -> DieStack:
    allowance = np.where(guided, rules["guided_tip_allowance_mm"], rules["tip_allowance_mm"])
    return DieStack(plate, by_stripper, sheet, allowance)


def stack_of(jobs: Jobs, rules: Rules) -> DieStack:
    return die_stack(jobs.plate, jobs.by_stripper, jobs.thickness, jobs.guided, rules)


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
