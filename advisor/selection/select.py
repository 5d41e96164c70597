"""Choose a punch for each job, and explain those that have none."""

import numpy as np

from advisor.checks.failures import failed_checks
from advisor.checks.rating import rate
from advisor.checks.trial import fatigue_limits
from advisor.language.voice import Message
from advisor.model.arrays import Index
from advisor.model.jobs import ANY, Jobs
from advisor.selection.cheapest import cheapest, cheapest_unrated, longest_lasting
from advisor.selection.no_fit import nothing_stands
from advisor.selection.remedies import remedies
from advisor.selection.results import Results, Status
from advisor.shop.shop import Shop


def select_punches(jobs: Jobs, shop: Shop, *, with_remedies: bool = True) -> Results:
    valid = np.flatnonzero(jobs.valid)
    punches = cheapest(jobs.take(valid), shop).spread(valid, len(jobs))
    missing = np.flatnonzero(jobs.valid & ~punches.present)
    unrated = np.zeros(len(jobs), bool)
    if (asked := _asking_for_unrated(jobs, missing, shop)).size:
        punches = punches.put(asked, cheapest_unrated(jobs.take(asked), shop))
        unrated[asked] = punches.present[asked]
    if (left := missing[~unrated[missing]]).size:
        punches = punches.put(left, longest_lasting(jobs.take(left), shop))
    ratings = rate(jobs, punches, shop)
    status = np.select(
        [~jobs.valid, ratings.passes, unrated], [Status.INVALID, Status.OK, Status.UNRATED], Status.NO_FIT
    )
    unmet, no_fit = np.flatnonzero(jobs.valid & ~ratings.passes), np.flatnonzero(status == Status.NO_FIT)
    if not unmet.size:
        return Results(jobs, shop, status, punches, ratings)

    problems = dict(failed_checks(jobs, punches, ratings, shop))
    for row in no_fit[punches.present[no_fit]].tolist():
        binding = problems[row][0]
        problems[row] = [Message("causes.best_falls_short", part=punches.part_number[row], cause=binding)]
    empty = no_fit[~punches.present[no_fit]]
    problems |= {
        row: [cause]
        for row, cause in zip(empty.tolist(), nothing_stands(jobs.take(empty), shop), strict=True)
    }
    found = remedies(jobs.take(unmet), ratings.take(unmet), shop) if with_remedies else []
    return Results(
        jobs, shop, status, punches, ratings, problems, [remedy.of_rows(unmet) for remedy in found]
    )


def _asking_for_unrated(jobs: Jobs, rows: Index, shop: Shop) -> Index:
    rows = rows[jobs.steel[rows] != ANY]
    limits = fatigue_limits(jobs.take(rows), shop)
    return np.compress(np.isnan(limits[np.arange(len(rows)), jobs.steel[rows]]), rows)
