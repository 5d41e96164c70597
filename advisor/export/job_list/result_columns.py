"""Our columns of a results table, one row a job."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from advisor.checks import DECIDING, FIRST_CHECKS
from advisor.checks.check import Check
from advisor.checks.rating import Verdict
from advisor.export.blocks import Caveat, Column
from advisor.export.cells import Cells, listed
from advisor.export.job.answer import status_tones, verdict_tones
from advisor.export.job.wording import numbered
from advisor.export.job_list.job_columns import with_unit
from advisor.language.note_table import marked
from advisor.language.voice import Voice
from advisor.model.arrays import Array, Index, Mask
from advisor.model.punches import Style
from advisor.model.shapes import Shape
from advisor.purchasing.order_lines import Purchase
from advisor.selection.cautions import own_notes, stripping_force
from advisor.selection.punch_names import punch_name
from advisor.selection.results import Results, Status

_PLACES = {"length": (3, 4), "stress": (0, 1), "force": (2, 0)}  # in SI, and in other units


def _words(words: Sequence[str], codes: Index, shown: Mask) -> Cells:
    choices = np.array(words, object)
    return Cells(len(codes), lambda rows: listed(choices[codes[rows]], shown[rows]))


def _figures(values: Array, places: int, size: float = 1.0, shown: Mask | None = None) -> Cells:
    """In a unit of this `size`."""
    return Cells(
        len(values),
        lambda rows: listed(np.round(values[rows] / size, places), None if shown is None else shown[rows]),
    )


def _texts(wanted: Mask, text: Callable[[int], str]) -> Cells:
    def make(rows: slice) -> list[Any]:
        each = zip(range(len(wanted))[rows], wanted[rows].tolist(), strict=True)
        return [text(row) or None if is_wanted else None for row, is_wanted in each]

    return Cells(len(wanted), make)


def status_column(results: Results, voice: Voice, *, as_codes: bool = False) -> Column:
    words = [status.word if as_codes else voice(f"words.status_{status.word}") for status in Status]
    caveat = Caveat(words[Status.OK], voice("words.marginal"), voice("words.status_marginal"))
    values = listed(np.array(words, object)[results.status])
    return Column(voice("result.status"), values, tones=status_tones(voice), caveat=caveat)


def status_to_read(results: Results, voice: Voice) -> Column:
    """For people, not for formulas: a marginal pass has a status of its own."""
    column = status_column(results, voice)
    words = np.array(column.values, object)
    words[results.ok & results.ratings.marginal] = voice("words.status_marginal")
    return replace(column, values=words.tolist(), caveat=None)


def life_cells(results: Results, voice: Voice) -> list[Any]:
    curves, rules = results.shop.curves, results.shop.rules
    shown = curves.shown_life(results.ratings.life)
    cells = np.array(listed(np.nan_to_num(shown).astype(np.int64), ~np.isnan(shown)), object)
    cells[shown >= rules["most_shots"]] = voice.say(curves.life_message(rules["most_shots"]))
    cells[shown < rules["least_shots"]] = voice.say(curves.life_message(0))
    return listed(cells)


def life_extrapolated(results: Results) -> Mask:
    r = results.ratings
    return ~np.isnan(r.life) & results.shop.curves.extrapolated(results.punches.steel, r.peak_stress)


def problem_text(results: Results, row: int, voice: Voice) -> str:
    return " ".join(map(voice.say, results.problems_of(row)))


def has_remedy(results: Results, bought: Purchase) -> Mask:
    return np.isin(np.arange(len(results)), [*results.remedies_by_row, *bought.substitutes])


def remedy_texts(results: Results, bought: Purchase | None, row: int, voice: Voice) -> list[str]:
    remedies = [voice.say(remedy.message(at)) for remedy, at in results.remedies_by_row.get(row, [])]
    substitutes = bought.substitutes.get(row, []) if bought else []
    return [*numbered(remedies, voice), *(voice.say(each.message) for each in substitutes)]


def caution_cells(results: Results, voice: Voice) -> list[Any]:
    """Short forms, put together once for each combination that occurs."""
    remarks = results.cautions
    bits = np.zeros(len(results), np.int64)
    for at, remark in enumerate(remarks):
        bits |= remark.rows.astype(np.int64) << at
    combinations, which = np.unique(bits, return_inverse=True)
    texts = [
        "; ".join(voice(f"tags.{r.code}") for at, r in enumerate(remarks) if each >> at & 1) or None
        for each in combinations.tolist()
    ]
    cells = listed(np.array(texts, object)[which])
    with_own = results.jobs.readings.astype(bool) | (
        results.named.remarks.astype(bool) if results.named else False
    )
    for row in np.flatnonzero(with_own).tolist():
        cells[row] = " ".join([*map(voice.say, own_notes(results, row)), cells[row] or ""]).strip()
    return cells


def advice_columns(results: Results, voice: Voice) -> list[Column]:
    """The advised punch, on every row that has one, and the coating that suits the sheet."""
    advised, count = results.advised, len(results)
    names = listed(advised.part_number)
    for row in np.flatnonzero(advised.present & ~advised.part_number.astype(bool)).tolist():
        names[row] = voice.show(punch_name(advised, row, results.shop))
    coatings = np.full(count, None)
    for each in marked(results.figures, "coating"):
        coatings[each.rows] = voice(f"tags.{each.code}")
    return [
        Column(voice("result.advised"), names),
        Column(
            voice("result.advised_steel"), listed(results.shop.steels.name[advised.steel], advised.present)
        ),
        Column(voice("result.coating"), listed(coatings)),
    ]


def check_columns(results: Results, checks: Sequence[Check], voice: Voice) -> Iterator[Column]:
    words = [*(voice(f"words.{verdict.word}") for verdict in Verdict), voice("words.marginal")]
    for check in checks:
        rating = results.ratings[check.name]
        verdicts = _words(
            words, np.where(rating.marginal, len(Verdict), rating.verdict), results.ratings.rated
        )
        yield Column(voice(f"result.{check.name}_verdict"), verdicts, tones=verdict_tones(voice))
        yield Column(voice(f"result.{check.name}_used"), _figures(rating.used, 5), "0%")


def result_columns(results: Results, bought: Purchase, voice: Voice) -> list[Column]:
    """All but the status and the part number, which lead the table.

    With no fit, the checks are the nearest punch's.
    """
    jobs, p, r = results.jobs, results.punches, results.ratings

    def column(name: str, values: Sequence[Any], number_format: str | None = None, **more: Any) -> Column:
        return Column(voice(f"result.{name}"), values, number_format, **more)

    def measure(name: str, values: Array, kind: str) -> Column:
        places = _PLACES[kind][voice.units != "si"]
        cells = _figures(values, places, voice.unit(kind)[1], jobs.valid)
        return Column(
            with_unit(voice(f"result.{name}"), kind, voice), cells, "#,##0" + f".{'0' * places}".rstrip(".")
        )

    opening, width = results.die_hole
    bases = [voice("report.within_data"), voice("report.extrapolated")]
    no_yes = [voice("common.no"), voice("common.yes")]
    checks, helped = [voice(f"words.{check.name}") for check in DECIDING], has_remedy(results, bought)
    remedies = _texts(helped, lambda row: " ".join(remedy_texts(results, bought, row, voice)))
    columns = [
        column("life", life_cells(results, voice), "#,##0"),
        column("life_basis", _words(bases, life_extrapolated(results).astype(np.intp), ~np.isnan(r.life))),
        column("weakest", _words(checks, r.breaking_order[:, 0], r.rated)),
        *check_columns(results, FIRST_CHECKS, voice),
        column("problem", _texts(~results.ok, lambda row: problem_text(results, row, voice)), prose=True),
        column("remedies", remedies, prose=True),
        column("offered", _words(no_yes, results.named.offered.astype(np.intp), jobs.valid))
        if results.named
        else column("nearest", listed(p.part_number, results.no_fit)),
        column("roomier", listed(results.roomier)),
        column("notes", caution_cells(results, voice), prose=True),
        column("steel", _words(list(results.shop.steels.name), p.steel, p.present)),
        column("style", _words([voice(f"words.{style.word}_punch") for style in Style], p.style, p.present)),
        column("read_as", [sheet and sheet.name for sheet in jobs.sheet]),
        measure("shear_used", jobs.shear, "stress"),
        measure("force", results.force, "force"),
        measure("tip_stress", r["tip"].demand, "stress"),
        measure("shoulder_stress", r["shoulder"].demand, "stress"),
        measure("stress_limit", r.fatigue_limit, "stress"),
        measure("buckling_allowed", r["buckling"].capacity, "force"),
        measure("stripping", stripping_force(results), "force"),
        measure("clearance", jobs.clearance, "length"),
        measure("die_hole", opening, "length"),
        measure("die_width", np.where(jobs.shape == Shape.ROUND, np.nan, width), "length"),
    ]
    if not np.isnan(results.shop.catalog.series.price).all():
        currency = results.shop.catalog.currency
        header = voice("result.price") + (f" ({currency})" if currency else "")
        columns.append(Column(header, listed(p.price, results.has_punch), "#,##0.00"))
    if jobs.gave("production").any():
        spares = listed(np.nan_to_num(bought.spares).astype(np.int64), bought.spares >= 0)
        columns.append(column("spares", spares, "#,##0"))
    if results.shop.stock:
        columns.append(column("from_stock", listed(bought.from_stock, results.ok), "#,##0"))
    return columns
