"""Answers in full, one `Advice` a row, with the runners-up, windows and text that a table leaves out."""

from collections import defaultdict

import numpy as np

from advisor.language.voice import Voice
from advisor.model import advice as record
from advisor.model.advice import Advice, Option, Remedy
from advisor.model.arrays import Index
from advisor.model.punches import CHECKS
from advisor.model.shapes import Shape
from advisor.selection import notes, rating
from advisor.selection.answers import Answers, Status
from advisor.selection.assumptions import assumptions
from advisor.selection.fit import in_place
from advisor.selection.limits import Window, window
from advisor.selection.purchasing import Purchase
from advisor.selection.records import check_records, job_records, note, number, punch_records, rows_of
from advisor.selection.replacements import same_duty
from advisor.selection.runners_up import REASONS, runners_up


def advise(
    answers: Answers, voice: Voice, rows: Index | None = None, bought: Purchase | None = None
) -> list[Advice]:
    """For all rows, or just for `rows`."""
    rows = np.arange(len(answers)) if rows is None else rows
    jobs, punches, ratings = answers.jobs.take(rows), answers.punches.take(rows), answers.ratings.take(rows)
    shop, named = answers.shop, answers.named
    windows = window_records(window(jobs, punches, ratings))
    alternatives, remedies = _alternatives(answers, rows, voice), _remedies(answers, rows, voice)
    remarks, assumed = notes.cautions(answers) + notes.figures(answers), assumptions(answers)
    opening, stripping = notes.die_hole(answers), notes.stripping_force(answers)
    marginal, weakest = rating.marginal(ratings), ratings.weakest
    each = zip(
        rows.tolist(),
        job_records(jobs),
        punch_records(punches, shop),
        check_records(punches, ratings, shop, voice),
        strict=True,
    )
    advice = []
    for at, (row, job, punch, checks) in enumerate(each):
        status, problems = (
            Status(answers.status[row]),
            [note(problem, voice) for problem in answers.problems_of(row)],
        )
        is_nearest = status == Status.NO_FIT
        advice.append(
            Advice(
                status=status.word,
                error=" ".join(problem.text for problem in problems) if status == Status.INVALID else None,
                job=job,
                force_n=number(answers.force[row]),
                punch=None if is_nearest else punch,
                checks=None if is_nearest else checks,
                part_number=None if is_nearest else punches.part_number[at],
                offered=bool(named.offered[row]) if named and status != Status.INVALID else None,
                problems=problems,
                weakest=checks and CHECKS[weakest[at]],
                marginal=bool(marginal[at]),
                window=checks and windows[at],
                alternatives=alternatives[row],
                nearest=Option(punch=punch, checks=checks, code="nearest", text=voice("words.nearest"))
                if is_nearest and punch
                else None,
                remedies=remedies[row],
                notes=[
                    note(m, voice)
                    for m in (*notes.own_notes(answers, row), *(r.at(row) for r in remarks if r.rows[row]))
                ],
                assumptions=[note(remark.at(row), voice) for remark in assumed if remark.rows[row]],
                die_hole_mm=number(opening[0][row]),
                die_hole_width_mm=None if job.shape == Shape.ROUND.word else number(opening[1][row]),
                stripping_force_n=number(stripping[row]),
                ordering=bought and _ordering(bought, row, voice),
            )
        )
    return advice


def window_records(windows: Window) -> list[record.Window]:
    return [record.Window(**{f"{name}_mm": value for name, value in row.items()}) for row in rows_of(windows)]


def _alternatives(answers: Answers, rows: Index, voice: Voice) -> dict[int, list[Option]]:
    """Runners-up to a chosen punch; for a named one, only a roomier or harder-wearing one, where that is
    called for.
    """
    found: dict[int, list[Option]] = defaultdict(list)
    rows = rows[(answers.status[rows] == Status.OK) & ~np.isnan(answers.jobs.thickness[rows])]
    if not rows.size:
        return found
    jobs, chosen, shop = answers.jobs.take(rows), answers.punches.take(rows), answers.shop
    if answers.named:
        jobs = same_duty(jobs, chosen)
    job, reason, punches = runners_up(jobs, chosen, answers.ratings.take(rows), shop)
    checks = check_records(punches, rating.rate(jobs.take(job), punches, shop.curves), shop, voice)
    for at, why, punch, checked in zip(job, reason, punch_records(punches, shop), checks, strict=True):
        if punch and not (answers.named and REASONS[why].startswith("other")):
            text = voice(f"words.{REASONS[why]}")
            found[int(rows[at])].append(Option(punch=punch, checks=checked, code=REASONS[why], text=text))
    return found


def _remedies(answers: Answers, rows: Index, voice: Voice) -> dict[int, list[Remedy]]:
    found: dict[int, list[Remedy]] = defaultdict(list)
    shop = answers.shop
    for remedy in answers.remedies:
        if not (shown := np.flatnonzero(np.isin(remedy.rows, rows))).size:
            continue
        jobs = remedy.jobs.take(shown)
        punches = in_place(jobs, remedy.punches.take(shown))
        checks = check_records(punches, rating.rate(jobs, punches, shop.curves), shop, voice)
        for at, punch, checked in zip(shown.tolist(), punch_records(punches, shop), checks, strict=True):
            details = remedy.details[at] if remedy.details else {}
            if punch:
                found[int(remedy.rows[at])].append(
                    Remedy(
                        punch=punch,
                        checks=checked,
                        code=remedy.code,
                        text=voice.say(remedy.message(at)),
                        change=remedy.change(at, named=answers.named is not None),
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
