"""Defaults that depend on other fields of the job."""

import numpy as np

from advisor.model.arrays import HAIR, Array, Mask, down_to_step, to_nearest_step, up_to_step
from advisor.tables.bundled import rule


def default_tip_length(thickness: Array, guided: Mask) -> Array:
    return thickness + np.where(guided, rule("guided_tip_allowance_mm"), rule("tip_allowance_mm"))


def aimed_tip(hole: Array, band: Array) -> Array:
    """The catalog step nearest the aim, within the band where a step lies within it.

    >>> aimed_tip(np.array([2.8, 2.381]), np.array([0.1, 0])).tolist()
    [2.87, 2.38]
    """
    step = rule("tip_step_mm")
    aim = np.maximum(to_nearest_step(hole + rule("band_aim") * band, step), step)
    lowest, highest = up_to_step(hole, step), down_to_step(hole + band, step)
    return np.where(lowest <= highest + HAIR, np.minimum(np.maximum(aim, lowest), highest), aim)
