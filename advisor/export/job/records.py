"""Rows of the arrays as the records in `model.advice`."""

import math
from collections.abc import Mapping, Sequence
from itertools import repeat
from operator import attrgetter
from typing import Any

import numpy as np

from advisor.checks import DECIDING
from advisor.checks.check import Check
from advisor.checks.rating import Rating, Ratings, Verdict
from advisor.language.remark import Remark
from advisor.language.voice import Message, Voice
from advisor.model.advice import Checks, JobAsRead, Note, Punch, Section, Stack
from advisor.model.arrays import Columns, Index, Objects, objects
from advisor.model.distinct import distinct_rows, each_distinct
from advisor.model.fields import FIELDS, Field
from advisor.model.jobs import Jobs
from advisor.model.punches import Punches, Style, headless
from advisor.model.shapes import Shape
from advisor.shop.defaults import stack_of
from advisor.shop.shop import Shop


def number(value: Any) -> float | None:
    return float(value) if math.isfinite(value) else None


def _plain(column: Objects) -> list[Any]:
    """Plain Python values, with None for NaN."""
    is_figure = column.dtype.kind == "f"
    return list((np.where(np.isnan(column), np.array(None), column) if is_figure else column).tolist())


def _rows(columns: Mapping[str, list[Any]]) -> list[dict[str, Any]]:
    return list(map(dict, map(zip, repeat(tuple(columns)), zip(*columns.values(), strict=True))))


def rows_of(columns: Columns) -> list[dict[str, Any]]:
    return _rows({name: _plain(column) for name, column in vars(columns).items()})


def note(message: Message, voice: Voice) -> Note:
    return Note(code=message.code, text=voice.say(message))


def remark_notes(remarks: Sequence[Remark], rows: Index, voice: Voice) -> list[list[Note]]:
    """For each of `rows`, the remarks that apply to it. Rows that read alike share one note."""
    notes: list[list[Note]] = [[] for _ in rows]
    for remark in remarks:
        if not (places := np.flatnonzero(remark.rows[rows])).size:
            continue
        own = rows[places]
        varying = [
            own if callable(value) else value[own]
            for value in remark.fields.values()
            if callable(value) or isinstance(value, np.ndarray)
        ]
        examples, which = distinct_rows(len(own), *varying)
        said = objects([note(remark.at(row), voice) for row in own[examples].tolist()])
        for place, each in zip(places.tolist(), said[which].tolist(), strict=True):
            notes[place].append(each)
    return notes


def job_records(jobs: Jobs, shop: Shop) -> list[JobAsRead]:
    jobs = jobs.but(stripper_land=stack_of(jobs, shop.rules).land)
    banded, grade = (jobs.band > 0) & ~np.isnan(jobs.hole), jobs.of_sheet(attrgetter("name"))
    width = np.where(banded, jobs.tip_width, jobs.hole_width)
    columns = {
        **{f.json_key: _as_read(jobs, f) for f in FIELDS.values() if f.json_key in JobAsRead.model_fields},
        "material": np.where(grade.astype(bool), grade, jobs.material),
        "hole_mm": np.where(banded, jobs.tip, jobs.hole),
        "hole_width_mm": np.where(jobs.shape == Shape.ROUND, np.nan, width),
        "hole_min_mm": jobs.hole,
        "hole_max_mm": np.round(jobs.hole + jobs.band, 6),
        "radius_mm": np.where(jobs.radius == 0, np.nan, jobs.radius),
        "clearance_per_side_mm": jobs.clearance,
    }
    return list(map(JobAsRead.model_validate, _rows({key: _plain(each) for key, each in columns.items()})))


def _as_read(jobs: Jobs, field: Field) -> Objects:
    values: Objects = getattr(jobs, field.attribute)
    # A choice that was left open, ANY, is the last.
    return objects([*field.choices, None])[values.astype(np.intp)] if field.kind == "choice" else values


def stack_records(jobs: Jobs, punches: Punches, shop: Shop) -> list[Stack | None]:
    stack = stack_of(jobs, shop.rules)
    columns = (stack.least_overall_length, stack.least_tip_length, stack.gap_on(punches.length))
    return [
        Stack(least_length_mm=length, least_tip_length_mm=tip, gap_mm=gap) if valid and tip else None
        for valid, length, tip, gap in zip(jobs.valid.tolist(), *map(_plain, columns), strict=True)
    ]


def section_records(jobs: Jobs, punches: Punches) -> list[Section | None]:
    """Of the punch's tip, or where there is no punch, of the hole."""
    by_hole = ~punches.present & jobs.valid & ((jobs.tip > 0) & (jobs.shape >= 0) | jobs.contour.astype(bool))
    tips = punches.take(punches.present).section.spread(punches.present, len(jobs))
    tips = tips.put(by_hole, jobs.take(by_hole).section)
    columns = map(_plain, (tips.perimeter, tips.area, tips.least_moment, tips.peak_factor))
    return [
        Section(perimeter_mm=cut, area_mm2=area, least_inertia_mm4=moment, peak_factor=peak) if area else None
        for cut, area, moment, peak in zip(*columns, strict=True)
    ]


def punch_records(punches: Punches, shop: Shop) -> list[Punch | None]:
    p, headed = punches, ~headless(punches.style)
    shape = objects([each.word for each in Shape])[p.shape]
    columns = {
        "part_number": p.part_number,
        "style": objects([style.word for style in Style])[p.style],
        "steel": shop.steels.name[p.steel],
        "shape": np.where(p.contour.astype(bool), "free_form", shape),
        "tip_mm": p.tip,
        "tip_width_mm": np.where(p.shape == Shape.ROUND, np.nan, p.tip_width),
        "radius_mm": np.where(p.radius == 0, np.nan, p.radius),
        "tip_length_mm": p.tip_length,
        "shank_mm": p.shank,
        "length_mm": p.length,
        "head_mm": np.where(headed, p.head, np.nan),
        "head_thickness_mm": np.where(headed, p.head_thickness, np.nan),
        "pin_hole_mm": p.pin_hole,
        "screw_mm": p.screw,
        "price": p.price,
        "currency": np.where(np.isnan(p.price), np.array(None), np.array(shop.catalog.currency, object)),
        "cost_index": p.cost_index,
        "verified": shop.catalog.confirms(p),
    }
    rows = _rows({name: _plain(column) for name, column in columns.items()})
    return [None if row["tip_mm"] is None else Punch.model_validate(row) for row in rows]


def check_records(punches: Punches, ratings: Ratings, shop: Shop, voice: Voice) -> list[Checks | None]:
    rows = rating_records(DECIDING, punches, ratings, shop, voice)
    return [Checks.model_validate(row) if row else None for row in rows]


def rating_records(
    checks: Sequence[Check], punches: Punches, ratings: Ratings, shop: Shop, voice: Voice
) -> list[dict[str, Any]]:
    """For each row, the fields of each check's record by the check's name; empty where nothing is rated."""
    by_check = {check.name: _fields(check, ratings[check.name], punches, shop, voice) for check in checks}
    rows = _rows({name: _rows(fields) for name, fields in by_check.items()})
    return [row if rated else {} for row, rated in zip(rows, ratings.rated.tolist(), strict=True)]


def _fields(check: Check, rating: Rating, punches: Punches, shop: Shop, voice: Voice) -> dict[str, list[Any]]:
    demand, capacity = ("stress_mpa", "allowed_mpa") if check.kind == "stress" else ("force_n", "allowed_n")
    figures = {"utilisation": rating.used, demand: rating.demand, capacity: rating.capacity, **rating.details}
    fields = {key: _plain(column) for key, column in figures.items()}
    fields["verdict"] = np.array([verdict.word for verdict in Verdict])[rating.verdict].tolist()
    fields["marginal"] = rating.marginal.tolist()
    if check.fatigue:
        curves, life = shop.curves, rating.life
        fields["life_shots"] = _plain(np.floor(np.minimum(life * (1 + 1e-9), curves.most_shots)))
        fields["life_text"] = each_distinct(
            _plain(curves.shown_life(life)), lambda shown: voice.say(curves.life_message(shown)), None
        )
        fields["extrapolated"] = _plain(~np.isnan(life) & curves.extrapolated(punches.steel, rating.demand))
    return fields
