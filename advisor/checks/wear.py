"""Which steel and coating suit the work. These are rules of choice: no wear life is ever predicted."""

from enum import IntEnum
from functools import cache

import numpy as np

from advisor.bundled_tables import load_table
from advisor.checks.job_fit import tensile_of
from advisor.model.arrays import HAIR, Array, Index, Mask
from advisor.model.jobs import Jobs
from advisor.shop.shop import Shop


class SteelClass(IntEnum):
    """The kinds in `data/tool_steels.csv`, from the least to the most resistant to wear."""

    TOOL = 0
    HIGH_SPEED = 1
    POWDER = 2
    CARBIDE = 3


def steel_classes(shop: Shop) -> Index:
    """For each of the shop's steels. One of no known kind counts as a tool steel."""
    return np.array([SteelClass.__members__.get(kind.upper(), 0) for kind in shop.steels.kind], np.intp)


@cache
def _habits() -> dict[str, tuple[bool, float]]:
    table = load_table("data/sheet_habits.csv", numbers=["least_hole_thicknesses"], key=["family"])
    rows = table[["family", "galls", "least_hole_thicknesses"]].to_numpy()
    return {family: (sticks == "yes", least) for family, sticks, least in rows}


def galls(jobs: Jobs) -> Mask:
    """The sheet tends to stick to the punch."""
    return jobs.of_sheet(lambda sheet: _habits().get(sheet.family, (False,))[0], False).astype(bool)


def rule_of_thumb(jobs: Jobs) -> Array:
    """The smallest hole by the usual shop rule, in sheet thicknesses; NaN where there is no such rule."""
    return jobs.of_sheet(lambda sheet: _habits().get(sheet.family, (False, np.nan))[1], np.nan).astype(float)


def run_shots(jobs: Jobs) -> Array:
    return np.fmax(jobs.shots, jobs.production)


def abrasive(jobs: Jobs, shop: Shop) -> Mask:
    strong = tensile_of(jobs, shop) >= shop.rules["wear_tensile_mpa"] - HAIR
    return np.asarray(strong | jobs.of_sheet(lambda sheet: sheet.wears_edge, False).astype(bool))


def long_run(jobs: Jobs, shop: Shop) -> Mask:
    return run_shots(jobs) >= shop.rules["wear_shots"]


def least_steel(jobs: Jobs, shop: Shop) -> Index:
    """The least `SteelClass` that suits each job."""
    wears, long = abrasive(jobs, shop), long_run(jobs, shop)
    very_strong = tensile_of(jobs, shop) >= shop.rules["powder_tensile_mpa"] - HAIR
    very_long = run_shots(jobs) >= shop.rules["powder_shots"]
    return np.select(
        [(wears & long) | very_strong | very_long, wears | long],
        [SteelClass.POWDER, SteelClass.HIGH_SPEED],
        SteelClass.TOOL,
    )


def needs_powder_button(jobs: Jobs, steel: Index, shop: Shop) -> Mask:
    """The advised punch is of powder steel or better, and a tool-steel die would wear out under it."""
    return np.asarray(jobs.prefers_advised & (steel_classes(shop)[steel] >= SteelClass.POWDER))


def wears_first(jobs: Jobs, steel: Index, shop: Shop) -> Mask:
    """Jobs on which an edge of this steel tends to wear or chip before it breaks."""
    return np.asarray(steel_classes(shop)[steel] < least_steel(jobs, shop))
