"""Answers in full, one `Advice` a row, with the runners-up, windows and text that a table leaves out."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from advisor.checks import ADVISORY
from advisor.checks.job_fit import in_place
from advisor.checks.rating import rate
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
from advisor.language.note_table import worst_first
from advisor.language.voice import Message, Voice
from advisor.model import advice as record
from advisor.model.advice import Advice, Note, Option, Remedy
from advisor.model.arrays import Columns, Index
from advisor.model.jobs import Jobs
from advisor.model.punches import Punches
from advisor.model.shapes import Shape
from advisor.purchasing.order_lines import Purchase
from advisor.selection.advice_reasons import advice_reasons
from advisor.selection.cautions import own_notes, stripping_force
from advisor.selection.results import JobLimits, Results, Status
from advisor.shop.shop import Shop


def advise(
    results: Results, voice: Voice, rows: Index | None = None, bought: Purchase | None = None
) -> list[Advice]:
    """For all rows, or just for `rows`."""
    rows = np.arange(len(results)) if rows is None else rows
    jobs, punches, ratings = results.jobs.take(rows), results.punches.take(rows), results.ratings.take(rows)
    shop, named = results.shop, results.named
    windows = _windows(results.size_limits(rows))
    alternatives, remedies = _alternatives(results, rows, voice), _remedies(results, rows, voice)
    remarks = remark_notes(results.cautions + results.figures, rows, voice)
    assumed = remark_notes(results.assumptions, rows, voice)
    opening, stripping = results.die_hole, stripping_force(results)
    advisory = rating_records(ADVISORY, punches, ratings, shop, voice)
    advised, cheapest = _advised(results, rows, voice), _cheapest(results, rows, voice)
    stacks, sections = stack_records(jobs, punches, shop), section_records(jobs, punches)
    as_read, checked = job_records(jobs, shop), check_records(punches, ratings, shop, voice)
    advice = []
    for at, (row, punch) in enumerate(zip(rows.tolist(), punch_records(punches, shop), strict=True)):
        job, checks, status = as_read[at], checked[at], Status(results.status[row])
        problems = [note(problem, voice) for problem in results.problems_of(row)]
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
                weakest=checks and ratings.weakest[at],
                marginal=bool(ratings.marginal[at]),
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
                advised=advised.get(row),
                cheapest=cheapest.get(row),
                stack=stacks[at],
                section=sections[at],
                kind=punches.spec[at].kind if punches.spec[at] else "punch",
            )
        )
    return advice


def _notes(own: Sequence[Message], remarks: list[Note], voice: Voice) -> list[Note]:
    every: list[Message | Note] = [*own, *remarks]
    return [note(each, voice) if isinstance(each, Message) else each for each in worst_first(every)]


def _windows(windows: Columns) -> list[record.Window]:
    return [record.Window(**{f"{name}_mm": value for name, value in row.items()}) for row in rows_of(windows)]


def limits_record(found: JobLimits, voice: Voice) -> record.Limits:
    results, shop = found.rated, found.rated.shop
    return record.Limits(
        **vars(_windows(found.sizes)[0]),
        status=Status(results.status[0]).word,
        job=job_records(found.job, shop)[0],
        steel=shop.steels.name[results.punches.steel[0]],
        allowed_mpa=number(results.ratings.fatigue_limit[0]),
        punch=punch_records(results.punches, shop)[0] if found.whole_punch else None,
        notes=[note(message, voice) for message in found.notes],
        assumptions=[note(message, voice) for message in found.assumptions],
    )


def _checked(
    jobs: Jobs, punches: Punches, shop: Shop, voice: Voice
) -> Iterator[tuple[int, record.Punch, record.Checks | None]]:
    """The place, record and checks of each punch that is present."""
    if punches.present.any():
        checks = check_records(punches, rate(jobs, punches, shop), shop, voice)
        yield from ((at, punch, checks[at]) for at, punch in enumerate(punch_records(punches, shop)) if punch)


def _advised(results: Results, rows: Index, voice: Voice) -> dict[int, record.Advised]:
    reasons = [[note(reason, voice) for reason in each] for each in advice_reasons(results, rows)]
    jobs, punches = results.jobs.take(rows), results.advised.take(rows)
    return {
        int(rows[at]): record.Advised(punch=punch, checks=checks, reasons=reasons[at])
        for at, punch, checks in _checked(jobs, punches, results.shop, voice)
    }


def _cheapest(results: Results, rows: Index, voice: Voice) -> dict[int, Option]:
    """For the rows on which `prefer` put another punch in its place."""
    rows = rows[results.advised_in_place[rows]]
    jobs, punches = results.jobs.take(rows), results.weighed_against(rows)
    return {
        int(rows[at]): Option(punch=punch, checks=checks, code="cheapest", text=voice("advised.cheapest"))
        for at, punch, checks in _checked(jobs, punches, results.shop, voice)
    }


def _alternatives(results: Results, rows: Index, voice: Voice) -> dict[int, list[Option]]:
    found: dict[int, list[Option]] = defaultdict(list)
    rows, reasons, jobs, punches = results.runners_up(rows)
    for at, punch, checks in _checked(jobs, punches, results.shop, voice):
        text = voice(f"words.{reasons[at]}")
        found[int(rows[at])].append(Option(punch=punch, checks=checks, code=reasons[at], text=text))
    return found


def _remedies(results: Results, rows: Index, voice: Voice) -> dict[int, list[Remedy]]:
    found: dict[int, list[Remedy]] = defaultdict(list)
    shop = results.shop
    for remedy in results.remedies:
        if not (shown := np.flatnonzero(np.isin(remedy.rows, rows))).size:
            continue
        jobs = remedy.jobs.take(shown)
        punches = in_place(jobs, remedy.punches.take(shown), shop)
        for place, punch, checks in _checked(jobs, punches, shop, voice):
            at = int(shown[place])
            details = remedy.details[at] if remedy.details else {}
            found[int(remedy.rows[at])].append(
                Remedy(
                    punch=punch,
                    checks=checks,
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
        on_order=int(bought.on_order[row]),
        to_order=int(bought.to_order[row]),
        button_die=bought.buttons[row],
        change_every_shots=None if np.isnan(life := bought.change_every[row]) else int(life),
        substitutes=[
            record.Substitute(part_number=each.part_number, count=each.count, text=voice.say(each.message))
            for each in bought.substitutes.get(row, [])
        ],
    )
