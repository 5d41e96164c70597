"""Answers in full, one `Advice` a row, with the runners-up, windows and text that a table leaves out."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from advisor.checks import ADVISORY
from advisor.checks.job_fit import in_place, same_duty
from advisor.checks.rating import rate
from advisor.export.job.advised import advised_records, cheapest_records
from advisor.export.job.note_order import worst_first
from advisor.export.job.records import (
    check_records,
    job_records,
    note,
    number,
    punch_records,
    rating_records,
    remark_notes,
    rows_of,
    section_records,
    stack_records,
)
from advisor.language.voice import Message, Voice
from advisor.model import advice as record
from advisor.model.advice import Advice, Note, Option, Remedy
from advisor.model.arrays import Index
from advisor.model.shapes import Shape
from advisor.purchasing.order_lines import Purchase
from advisor.selection.alternatives import REASONS, runners_up
from advisor.selection.assumptions import assumptions
from advisor.selection.cautions import cautions, die_hole, figures, own_notes, stripping_force
from advisor.selection.limits import SizeLimits, size_limits
from advisor.selection.results import Results, Status


def advise(
    results: Results, voice: Voice, rows: Index | None = None, bought: Purchase | None = None
) -> list[Advice]:
    """For all rows, or just for `rows`."""
    rows = np.arange(len(results)) if rows is None else rows
    jobs, punches, ratings = results.jobs.take(rows), results.punches.take(rows), results.ratings.take(rows)
    shop, named = results.shop, results.named
    windows = window_records(size_limits(jobs, punches, ratings, shop))
    alternatives, remedies = _alternatives(results, rows, voice), _remedies(results, rows, voice)
    remarks = remark_notes(cautions(results) + figures(results), rows, voice)
    assumed = remark_notes(assumptions(results), rows, voice)
    opening, stripping = die_hole(results), stripping_force(results)
    marginal, weakest = ratings.marginal, ratings.weakest
    advisory = rating_records(ADVISORY, punches, ratings, shop, voice)
    advised, cheapest = advised_records(results, rows, voice), cheapest_records(results, rows, voice)
    stacks, sections = stack_records(jobs, punches, shop), section_records(jobs, punches)
    each = zip(
        rows.tolist(),
        job_records(jobs, shop),
        punch_records(punches, shop),
        check_records(punches, ratings, shop, voice),
        strict=True,
    )
    advice = []
    for at, (row, job, punch, checks) in enumerate(each):
        status, problems = (
            Status(results.status[row]),
            [note(problem, voice) for problem in results.problems_of(row)],
        )
        is_nearest = status == Status.NO_FIT
        advice.append(
            Advice(
                status=status.word,
                error=" ".join(problem.text for problem in problems) if status == Status.INVALID else None,
                job=job,
                force_n=number(results.force[row]),
                punch=None if is_nearest else punch,
                checks=None if is_nearest else checks,
                advisory_checks=advisory[at],
                part_number=None if is_nearest else punches.part_number[at],
                offered=bool(named.offered[row]) if named and status != Status.INVALID else None,
                problems=problems,
                weakest=checks and weakest[at],
                marginal=bool(marginal[at]),
                window=checks and windows[at],
                alternatives=alternatives[row],
                nearest=Option(punch=punch, checks=checks, code="nearest", text=voice("words.nearest"))
                if is_nearest and punch
                else None,
                remedies=remedies[row],
                notes=_notes(own_notes(results, row), remarks[at], voice),
                assumptions=assumed[at],
                die_hole_mm=number(opening[0][row]),
                die_hole_width_mm=None if job.shape == Shape.ROUND.word else number(opening[1][row]),
                stripping_force_n=number(stripping[row]),
                ordering=bought and _ordering(bought, row, voice),
                advised=advised[at],
                cheapest=cheapest[at],
                stack=stacks[at],
                section=sections[at],
                kind=punches.spec[at].kind if punches.spec[at] else "punch",
            )
        )
    return advice


def _notes(own: Sequence[Message], remarks: list[Note], voice: Voice) -> list[Note]:
    every: list[Message | Note] = [*own, *remarks]
    return [note(each, voice) if isinstance(each, Message) else each for each in worst_first(every)]


def window_records(windows: SizeLimits) -> list[record.Window]:
    return [record.Window(**{f"{name}_mm": value for name, value in row.items()}) for row in rows_of(windows)]


def _alternatives(results: Results, rows: Index, voice: Voice) -> dict[int, list[Option]]:
    """Runners-up to a chosen punch; for a named one, only a roomier or harder-wearing one, where that is
    called for.
    """
    found: dict[int, list[Option]] = defaultdict(list)
    standard_tip = ~results.punches.contour[rows].astype(bool)
    rows = rows[(results.status[rows] == Status.OK) & results.ratings.rated[rows] & standard_tip]
    if not rows.size:
        return found
    jobs, chosen, shop = results.jobs.take(rows), results.punches.take(rows), results.shop
    if results.named:
        jobs = same_duty(jobs, chosen, shop)
    job, reason, punches = runners_up(jobs, chosen, results.ratings.take(rows), shop)
    checks = check_records(punches, rate(jobs.take(job), punches, shop), shop, voice)
    for at, why, punch, checked in zip(job, reason, punch_records(punches, shop), checks, strict=True):
        if punch and not (results.named and REASONS[why].startswith("other")):
            text = voice(f"words.{REASONS[why]}")
            found[int(rows[at])].append(Option(punch=punch, checks=checked, code=REASONS[why], text=text))
    return found


def _remedies(results: Results, rows: Index, voice: Voice) -> dict[int, list[Remedy]]:
    found: dict[int, list[Remedy]] = defaultdict(list)
    shop = results.shop
    for remedy in results.remedies:
        if not (shown := np.flatnonzero(np.isin(remedy.rows, rows))).size:
            continue
        jobs = remedy.jobs.take(shown)
        punches = in_place(jobs, remedy.punches.take(shown), shop)
        checks = check_records(punches, rate(jobs, punches, shop), shop, voice)
        for at, punch, checked in zip(shown.tolist(), punch_records(punches, shop), checks, strict=True):
            details = remedy.details[at] if remedy.details else {}
            if punch:
                found[int(remedy.rows[at])].append(
                    Remedy(
                        punch=punch,
                        checks=checked,
                        code=remedy.code,
                        text=voice.say(remedy.message(at)),
                        change=remedy.change(at, named=results.named is not None),
                        saving_share=details.get("saving_share"),
                        saving_each=details.get("saving_each"),
                    )
                )
    return found


def _ordering(bought: Purchase, row: int, voice: Voice) -> record.Ordering:
    return record.Ordering(
        spares=None if np.isnan(bought.spares[row]) else int(bought.spares[row]),
        from_stock=int(bought.from_stock[row]),
        to_order=int(bought.to_order[row]),
        button_die=bought.buttons[row],
        substitutes=[
            record.Substitute(part_number=each.part_number, count=each.count, text=voice.say(each.message))
            for each in bought.substitutes.get(row, [])
        ],
    )
