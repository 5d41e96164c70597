"""Choose a punch for each job, and explain those that have none."""

import numpy as np

from advisor.checks.rating import fatigue_limits, rate
from advisor.language.voice import Message
from advisor.model.arrays import Index
from advisor.model.jobs import ANY, Jobs
from advisor.selection.cheapest import cheapest, cheapest_unrated, longest_lasting
from advisor.selection.no_fit import failed_checks, nothing_stands
from advisor.selection.remedies import remedies
from advisor.selection.results import Results, Status
from advisor.shop.shop import Shop


def select_punches(jobs: Jobs, shop: Shop, *, with_remedies: bool = True) -> Results:
    valid = np.flatnonzero(jobs.valid)
    punches = cheapest(jobs.take(valid), shop).spread(valid, len(jobs))
    status = np.where(jobs.valid, np.where(punches.present, Status.OK, Status.NO_FIT), Status.INVALID)

    unmet = np.flatnonzero(status == Status.NO_FIT)
    if (asked := _asking_for_unrated(jobs, unmet, shop)).size:
        punches = punches.put(asked, cheapest_unrated(jobs.take(asked), shop))
        status[asked[punches.present[asked]]] = Status.UNRATED
    if (no_fit := np.flatnonzero(status == Status.NO_FIT)).size:
        punches = punches.put(no_fit, longest_lasting(jobs.take(no_fit), shop))
    ratings = rate(jobs, punches, shop.curves)
    if not unmet.size:
        return Results(jobs, shop, status, punches, ratings)

    problems = dict(failed_checks(jobs, punches, ratings))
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
    limits = fatigue_limits(jobs.take(rows), shop.curves)
    return np.compress(np.isnan(limits[np.arange(len(rows)), jobs.steel[rows]]), rows)
