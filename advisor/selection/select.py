"""Choose a punch for each job, and explain those that have none."""

import numpy as np

from advisor.checks import FATIGUE
from advisor.checks.failures import Problems, failed_checks
from advisor.checks.rating import Ratings, rate
from advisor.checks.trial import fatigue_limits
from advisor.language.voice import Message
from advisor.model.arrays import HAIR, Index
from advisor.model.jobs import ANY, Jobs
from advisor.model.punches import Punches
from advisor.selection.advised import preferred
from advisor.selection.cheapest import cheapest, cheapest_unrated, longest_lasting, of_any_length, strongest
from advisor.selection.made_to_order import made_to_order, plain_bar
from advisor.selection.no_fit import nothing_stands
from advisor.selection.remedies import remedies
from advisor.selection.results import Results, Status, status_of
from advisor.shop.shop import Shop


def select_punches(jobs: Jobs, shop: Shop, *, with_remedies: bool = True) -> Results:
    jobs = jobs.compacted()
    valid = np.flatnonzero(jobs.valid)
    passing = cheapest(jobs.take(valid), shop).spread(valid, len(jobs))
    if (accepting := np.flatnonzero(jobs.valid & ~passing.present & jobs.made_to_order)).size:
        passing = passing.put(accepting, made_to_order(jobs.take(accepting), shop))
    punches = preferred(jobs, passing, shop)
    missing = np.flatnonzero(jobs.valid & ~punches.present)
    unrated = np.zeros(len(jobs), bool)
    if (asked := _asking_for_unrated(jobs, missing, shop)).size:
        punches = punches.put(asked, cheapest_unrated(jobs.take(asked), shop))
        unrated[asked] = punches.present[asked]
    if (left := missing[~unrated[missing]]).size:
        punches = punches.put(left, longest_lasting(jobs.take(left), shop))
    ratings = rate(jobs, punches, shop)
    status = status_of(jobs, ratings, no_fit=~ratings.passes & ~unrated)
    problems, found = {}, []
    if (unmet := np.flatnonzero(jobs.valid & ~ratings.passes)).size:
        problems = _causes(jobs, punches, ratings, np.flatnonzero(status == Status.NO_FIT), shop)
        if with_remedies:
            found = [each.of_rows(unmet) for each in remedies(jobs.take(unmet), punches.take(unmet), shop)]
    passed_over = passing if jobs.prefers_advised.any() else None
    return Results(jobs, shop, status, punches, ratings, problems, found, cheapest=passed_over)


def _asking_for_unrated(jobs: Jobs, rows: Index, shop: Shop) -> Index:
    rows = rows[jobs.steel[rows] != ANY]
    limits = fatigue_limits(jobs.take(rows), shop)
    return np.compress(np.isnan(limits[np.arange(len(rows)), jobs.steel[rows]]), rows)


def _causes(jobs: Jobs, punches: Punches, ratings: Ratings, no_fit: Index, shop: Shop) -> Problems:
    problems = dict(failed_checks(jobs, punches, ratings, shop))
    for row in no_fit[punches.present[no_fit]].tolist():
        binding = problems[row][0]
        problems[row] = [Message("causes.best_falls_short", part=punches.part_number[row], cause=binding)]
    if (empty := no_fit[~punches.present[no_fit]]).size:
        incurable = _too_weak(jobs.take(empty), shop)
        causes = nothing_stands(jobs.take(empty), shop)
        for at, (row, cause) in enumerate(zip(empty.tolist(), causes, strict=True)):
            problems[row] = [*incurable.get(at, []), cause]
        # Where a punch may be made to order, what the catalog lacks is not the first cause.
        for row in _specials_that_buckle(jobs, empty, shop).tolist():
            problems[row].insert(0, Message("causes.special_buckles", tip_length=jobs.tip_length[row]))
    return problems


def _specials_that_buckle(jobs: Jobs, rows: Index, shop: Shop) -> Index:
    rows = rows[jobs.made_to_order[rows]]
    return rows[made_to_order(jobs.take(rows).but(safety=HAIR), shop).present] if rows.size else rows


def _too_weak(jobs: Jobs, shop: Shop) -> Problems:
    """Where the tip or the shoulder would break whatever the length or guide, that is the first cause."""
    jobs, best = of_any_length(jobs), strongest(jobs, shop)
    best = best.put(~best.present, plain_bar(jobs.take(~best.present), shop))
    ratings = rate(jobs, best, shop).only(FATIGUE)
    failures, steels = failed_checks(jobs, best, ratings, shop), shop.steels.name[best.steel]
    return {
        row: [Message(f"causes.{ratings.weakest[row]}_too_weak", cause=failures[row][0], steel=steels[row])]
        for row in np.flatnonzero(ratings.fails).tolist()
    }
