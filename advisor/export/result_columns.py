"""Our columns of a results table, one row a job."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from advisor.export.answer import status_tones, verdict_tones
from advisor.export.document import Column
from advisor.export.job_columns import listed, with_unit
from advisor.language.voice import Voice
from advisor.model.arrays import Array, Index, Mask
from advisor.model.punches import CHECKS, Punches, Style, Verdict
from advisor.model.shapes import Shape
from advisor.selection import notes, rating
from advisor.selection.answers import Answers, Status
from advisor.selection.causes import life_message
from advisor.selection.purchasing import Purchase
from advisor.tables.bundled import rule
from advisor.tables.curves import shown_life
from advisor.tables.steels import steels


def _words(words: Sequence[str], codes: Index, shown: Mask) -> list[Any]:
    return listed(np.array(words, object)[codes], shown)


def _on_rows(count: int, rows: Mask | Sequence[int], text: Callable[[int], str]) -> list[Any]:
    cells: list[Any] = [None] * count
    for row in np.flatnonzero(rows).tolist() if isinstance(rows, np.ndarray) else rows:
        cells[row] = text(row) or None
    return cells


def status_column(answers: Answers, voice: Voice, *, as_codes: bool = False) -> Column:
    words = [status.word if as_codes else voice(f"words.status_{status.word}") for status in Status]
    return Column(
        voice("result.status"), listed(np.array(words, object)[answers.status]), tones=status_tones(voice)
    )


def life_cells(answers: Answers, voice: Voice) -> list[Any]:
    shown = shown_life(answers.ratings.life)
    cells = np.array(listed(np.nan_to_num(shown).astype(np.int64), ~np.isnan(shown)), object)
    cells[shown >= rule("most_shots")] = voice.say(life_message(rule("most_shots")))
    cells[shown < rule("least_shots")] = voice.say(life_message(0))
    return listed(cells)


def life_extrapolated(answers: Answers) -> Mask:
    r = answers.ratings
    return ~np.isnan(r.life) & answers.shop.curves.extrapolated(
        answers.punches.steel, np.fmax(r.tip_stress, r.shoulder_stress)
    )


def problem_text(answers: Answers, row: int, voice: Voice) -> str:
    return " ".join(map(voice.say, answers.problems_of(row)))


def remedy_text(answers: Answers, bought: Purchase | None, row: int, voice: Voice, between: str = " ") -> str:
    messages = [remedy.message(at) for remedy, at in answers.remedies_by_row.get(row, [])]
    messages += [each.message for each in bought.substitutes.get(row, [])] if bought else []
    return between.join(map(voice.say, messages))


def caution_cells(answers: Answers, voice: Voice) -> list[Any]:
    """Short forms, put together once for each combination that occurs."""
    remarks = notes.cautions(answers)
    bits = np.sum([remark.rows.astype(np.int64) << at for at, remark in enumerate(remarks)], axis=0)
    combinations, which = np.unique(bits, return_inverse=True)
    texts = [
        "; ".join(voice(f"tags.{r.code}") for at, r in enumerate(remarks) if each >> at & 1) or None
        for each in combinations.tolist()
    ]
    cells = listed(np.array(texts, object)[which])
    with_own = answers.jobs.readings.astype(bool) | (
        answers.named.remarks.astype(bool) if answers.named else False
    )
    for row in np.flatnonzero(with_own).tolist():
        cells[row] = " ".join([*map(voice.say, notes.own_notes(answers, row)), cells[row] or ""]).strip()
    return cells


def result_columns(answers: Answers, bought: Purchase, roomier: Punches, voice: Voice) -> list[Column]:
    """All but the status and the part number, which lead the table.

    With no fit, the checks are the nearest punch's.
    """
    jobs, p, r, count = answers.jobs, answers.punches, answers.ratings, len(answers)
    rated = ~np.isnan(r.force)

    def column(name: str, values: list[Any], number_format: str | None = None, **more: Any) -> Column:
        return Column(voice(f"result.{name}"), values, number_format, **more)

    def measure(name: str, values: Array, kind: str) -> Column:
        places = (
            {"length": 3, "stress": 0, "force": 2}[kind]
            if voice.units == "si"
            else {"length": 4, "stress": 1, "force": 0}[kind]
        )
        cells = listed(np.round(values / voice.unit(kind)[1], places), jobs.valid)
        return Column(
            with_unit(voice(f"result.{name}"), kind, voice), cells, "#,##0" + f".{'0' * places}".rstrip(".")
        )

    checks = []
    verdict_words = [*(voice(f"words.{verdict.word}") for verdict in Verdict), voice("words.marginal")]
    for name, verdict, used in zip(CHECKS, r.verdicts, r.used, strict=True):
        codes = np.where(
            (verdict == Verdict.PASS) & ~rating.within(used, rule("marginal_share")), len(Verdict), verdict
        )
        checks.append(
            column(f"{name}_verdict", _words(verdict_words, codes, rated), tones=verdict_tones(voice))
        )
        checks.append(column(f"{name}_used", listed(np.round(used, 5)), "0%"))
    opening, width = notes.die_hole(answers)
    columns = [
        column("life", life_cells(answers, voice), "#,##0"),
        column(
            "life_basis",
            _words(
                [voice("report.within_data"), voice("report.extrapolated")],
                life_extrapolated(answers).astype(np.intp),
                ~np.isnan(r.life),
            ),
        ),
        column("weakest", _words([voice(f"words.{name}") for name in CHECKS], r.weakest, rated)),
        *checks,
        column(
            "problem",
            _on_rows(count, answers.status != Status.OK, lambda row: problem_text(answers, row, voice)),
            prose=True,
        ),
        column(
            "remedies",
            _on_rows(
                count,
                [*answers.remedies_by_row, *bought.substitutes],
                lambda row: remedy_text(answers, bought, row, voice),
            ),
            prose=True,
        ),
        column(
            "offered",
            _words(
                [voice("common.no"), voice("common.yes")], answers.named.offered.astype(np.intp), jobs.valid
            ),
        )
        if answers.named
        else column("nearest", listed(p.part_number, answers.status == Status.NO_FIT)),
        column("roomier", listed(roomier.part_number)),
        column("notes", caution_cells(answers, voice), prose=True),
        column("steel", _words(list(steels().name), p.steel, p.present)),
        column("style", _words([voice(f"words.{style.word}_punch") for style in Style], p.style, p.present)),
        column("read_as", [sheet and sheet.name for sheet in jobs.sheet]),
        measure("shear_used", jobs.shear, "stress"),
        measure("force", answers.force, "force"),
        measure("tip_stress", r.tip_stress, "stress"),
        measure("shoulder_stress", r.shoulder_stress, "stress"),
        measure("stress_limit", r.fatigue_limit, "stress"),
        measure("buckling_allowed", r.allowed_load, "force"),
        measure("stripping", notes.stripping_force(answers), "force"),
        measure("clearance", jobs.clearance, "length"),
        measure("die_hole", opening, "length"),
        measure("die_width", np.where(jobs.shape == Shape.ROUND, np.nan, width), "length"),
    ]
    if not np.isnan(answers.shop.catalog.series.price).all():
        currency = answers.shop.catalog.currency
        header = voice("result.price") + (f" ({currency})" if currency else "")
        columns.append(Column(header, listed(p.price, answers.has_punch), "#,##0.00"))
    if jobs.gave("production").any():
        columns.append(
            column(
                "spares", listed(np.nan_to_num(bought.spares).astype(np.int64), bought.spares >= 0), "#,##0"
            )
        )
    if answers.shop.stock:
        columns.append(column("from_stock", listed(bought.from_stock, answers.status == Status.OK), "#,##0"))
    return columns
