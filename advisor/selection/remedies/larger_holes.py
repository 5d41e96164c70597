"""How large a hole must be for a punch to pass. It keeps its proportions."""

import numpy as np

from advisor.checks.trial import LoadCase
from advisor.model.arrays import Array, Index, up_to_step
from advisor.model.jobs import ANY, Jobs
from advisor.selection.remedies.changes import Changed
from advisor.selection.remedies.search import passing
from advisor.shop.shop import Shop

# A larger hole is tried at the size that the tip needs, then at these multiples of it.
_GROWTH = (1.0, 1.1, 1.25, 1.5, 2.0)
_STEP = 0.1


def _scaled(jobs: Jobs, scale: Array) -> Jobs:
    tip, width = (up_to_step(size * scale, _STEP) for size in jobs.outline[1:3])
    return jobs.but(hole=tip, hole_width=width, tip=tip, tip_width=width, band=0.0)


def larger_hole(jobs: Jobs, shop: Shop, share: float = 1.0, least_scale: float = 1.001) -> Changed:
    """Its punch uses at most `share` of every limit.

    Only a tip that is too slender is helped; a larger one loads the shoulder more.
    """
    load_case = LoadCase(jobs, shop)
    limits = load_case.limits * share
    asked = limits[np.arange(len(jobs)), jobs.steel]
    limit = np.where(jobs.steel == ANY, np.fmax.reduce(limits, axis=1), asked)
    # A solid tip's stress falls in proportion to its size.
    needed = np.fmax(load_case.solid_stress / limit, least_scale)
    failing, passed = needed.copy(), np.full(len(jobs), np.nan)

    def try_at(rows: Index, scale: Array) -> None:
        passes = passing(_scaled(jobs.take(rows), scale), shop, share).present
        passed[rows[passes]], failing[rows[~passes]] = scale[passes], scale[~passes]

    untried = ~np.isnan(limit) & ~jobs.contour.astype(bool)
    for growth in _GROWTH:
        if not (rows := np.flatnonzero(untried & np.isnan(passed))).size:
            break
        try_at(rows, needed[rows] * growth)
        untried &= jobs.tip * failing < shop.catalog.series.tip_max.max()
    while (rows := np.flatnonzero(jobs.tip * (passed - failing) > _STEP / 2)).size:
        try_at(rows, (passed[rows] + failing[rows]) / 2)
    return ~np.isnan(passed), _scaled(jobs, np.fmin(passed, needed * _GROWTH[-1]))
