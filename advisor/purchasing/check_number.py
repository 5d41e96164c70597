"""Rate the punches that the user names, and propose a change where one will not do."""

from collections.abc import Sequence

import numpy as np

from advisor.catalog.punch_spec import PunchSpec
from advisor.checks.failures import failed_checks
from advisor.checks.job_fit import in_place, misfits
from advisor.checks.rating import rate
from advisor.model.jobs import ANY, Jobs
from advisor.model.punches import Punches
from advisor.model.shapes import Shape
from advisor.purchasing.look_up import look_up
from advisor.purchasing.replacements import replacements
from advisor.purchasing.savings import cheaper_punches
from advisor.selection.results import Results, Status
from advisor.shop.shop import Shop


def check_punches(
    jobs: Jobs, numbers: Sequence[PunchSpec | None], shop: Shop, *, savings: bool = False
) -> Results:
    """With `savings`, a punch that passes is also compared with cheaper ones."""
    punches, named = look_up([_with_tip(number, jobs, row) for row, number in enumerate(numbers)], shop)
    punches = (
        in_place(jobs, punches, shop)
        .take(jobs.valid)
        .spread(jobs.valid, len(jobs))
        .but(part_number=punches.part_number, spec=punches.spec)
    )
    jobs = _with_holes(jobs, punches)
    ratings = rate(jobs, punches, shop)

    unsuited, weak = misfits(jobs, punches, shop), failed_checks(jobs, punches, ratings, shop)
    fails = ratings.fails | ~named.offered
    fails[list(unsuited)] = True
    status = np.select(
        [~jobs.valid, fails, ratings.unrated], [Status.INVALID, Status.FAILS, Status.UNRATED], Status.OK
    )
    problems = {
        row: [*named.objections[row], *unsuited.get(row, []), *weak.get(row, [])]
        for row in np.flatnonzero(jobs.valid & (status != Status.OK)).tolist()
    }
    results = Results(jobs, shop, status, punches, ratings, problems, named=named)
    results.remedies.extend(replacements(results, named))
    if savings:
        results.remedies.extend(cheaper_punches(results))
    return results


def _with_tip(number: PunchSpec | None, jobs: Jobs, row: int) -> PunchSpec | None:
    """Some makers give the tip apart from the number; then the job's hole is the tip."""
    if not (number and number.meaning) or number.tip is not None or np.isnan(jobs.tip[row]):
        return number
    width = None if number.meaning.shape == Shape.ROUND else float(jobs.tip_width[row])
    return number._replace(tip=float(jobs.tip[row]), width=width, radius=float(jobs.radius[row]))


def _with_holes(jobs: Jobs, punches: Punches) -> Jobs:
    """What a job does not say about its hole, the punch says."""
    p, given = punches, jobs.gave("hole")
    open_shape = ~given | (jobs.shape == ANY)
    from_punch = np.where(given & (p.shape <= Shape.ROUND), Shape.RECTANGLE, np.maximum(p.shape, Shape.ROUND))
    return jobs.but(
        shape=np.where(open_shape, from_punch, jobs.shape),
        radius=np.where(open_shape, np.nan_to_num(p.radius), jobs.radius),
        hole=np.where(given, jobs.hole, p.tip),
        hole_width=np.where(given, jobs.hole_width, p.tip_width),
        tip=np.where(given, jobs.tip, p.tip),
        tip_width=np.where(given, jobs.tip_width, p.tip_width),
    )
