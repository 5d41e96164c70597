"""Rows of the arrays as the records in `model.advice`."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from advisor.checks import DECIDING
from advisor.checks.check import Check
from advisor.checks.rating import Rating, Ratings, Verdict
from advisor.language.voice import Message, Voice
from advisor.model.advice import Checks, JobAsRead, Note, Punch, Section, Stack
from advisor.model.arrays import Columns, Objects
from advisor.model.fields import FIELDS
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


def rows_of(columns: Columns) -> list[dict[str, Any]]:
    lists = map(_plain, vars(columns).values())
    return [dict(zip(vars(columns), row, strict=True)) for row in zip(*lists, strict=True)]


def note(message: Message, voice: Voice) -> Note:
    return Note(code=message.code, text=voice.say(message))


def job_records(jobs: Jobs, shop: Shop) -> list[JobAsRead]:
    return [_job(job) for job in rows_of(jobs.but(stripper_land=stack_of(jobs, shop.rules).land))]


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


def _job(j: dict[str, Any]) -> JobAsRead:
    banded, shaped = j["band"] > 0 and j["hole"] is not None, j["shape"] != Shape.ROUND
    return JobAsRead(
        id=j["id"],
        material=j["sheet"].name if j["sheet"] else j["material"],
        thickness_mm=j["thickness"],
        shear_mpa=j["shear"],
        tensile_mpa=j["tensile"],
        shots=j["shots"],
        shape=Shape(j["shape"]).word if j["shape"] >= 0 else None,
        hole_mm=j["tip"] if banded else j["hole"],
        hole_width_mm=(j["tip_width"] if banded else j["hole_width"]) if shaped else None,
        hole_min_mm=j["hole"],
        hole_max_mm=j["hole"] and round(j["hole"] + j["band"], 6),
        radius_mm=j["radius"] or None,
        quantity=j["quantity"],
        guided=j["guided"],
        ejector=j["ejector"],
        tip_length_mm=j["tip_length"],
        plate_mm=j["plate"],
        located_by="stripper" if j["by_stripper"] else "plate",
        safety=j["safety"],
        safety_on="length" if j["safety_on_length"] else "load",
        tip_first=j["tip_first"],
        allowed_stress_mpa=j["allowed_stress"],
        clearance_per_side_mm=j["clearance"],
        stripper_thickness_mm=j["stripper_thickness"],
        stripper_gap_mm=j["stripper_gap"],
        stripper_land_mm=j["stripper_land"],
        tunnel_height_mm=j["tunnel_height"],
        die_entry_mm=j["die_entry"],
        regrind_stock_mm=j["regrind_stock"],
        die_thickness_mm=j["die_thickness"],
        prefer="advised" if j["prefers_advised"] else "cheapest",
        button_type=FIELDS["button_type"].choices[j["button_type"]],
        made_to_order=j["made_to_order"],
    )


def punch_records(punches: Punches, shop: Shop) -> list[Punch | None]:
    each = zip(rows_of(punches), shop.catalog.confirms(punches).tolist(), strict=True)
    return [None if p["tip"] is None else _punch(p, verified, shop) for p, verified in each]


def _punch(p: dict[str, Any], verified: bool, shop: Shop) -> Punch:
    headed = not headless(p["style"])
    return Punch(
        part_number=p["part_number"],
        style=Style(p["style"]).word,
        steel=shop.steels.name[p["steel"]],
        shape="free_form" if p["contour"] else Shape(p["shape"]).word,
        tip_mm=p["tip"],
        tip_width_mm=None if p["shape"] == Shape.ROUND else p["tip_width"],
        radius_mm=p["radius"] or None,
        tip_length_mm=p["tip_length"],
        shank_mm=p["shank"],
        length_mm=p["length"],
        head_mm=p["head"] if headed else None,
        head_thickness_mm=p["head_thickness"] if headed else None,
        pin_hole_mm=p["pin_hole"],
        screw_mm=p["screw"],
        price=p["price"],
        currency=p["price"] and shop.catalog.currency,
        cost_index=p["cost_index"],
        verified=verified,
    )


def check_records(punches: Punches, ratings: Ratings, shop: Shop, voice: Voice) -> list[Checks | None]:
    rows = rating_records(DECIDING, punches, ratings, shop, voice)
    return [Checks(**row) if row else None for row in rows]


def rating_records(
    checks: Sequence[Check], punches: Punches, ratings: Ratings, shop: Shop, voice: Voice
) -> list[dict[str, Any]]:
    """For each row, the fields of each check's record by the check's name; empty where nothing is rated."""
    by_check = {check.name: _fields(check, ratings[check.name], punches, shop, voice) for check in checks}
    return [
        {name: {key: column[row] for key, column in fields.items()} for name, fields in by_check.items()}
        if rated
        else {}
        for row, rated in enumerate(ratings.rated.tolist())
    ]


def _fields(check: Check, rating: Rating, punches: Punches, shop: Shop, voice: Voice) -> dict[str, list[Any]]:
    demand, capacity = ("stress_mpa", "allowed_mpa") if check.kind == "stress" else ("force_n", "allowed_n")
    figures = {"utilisation": rating.used, demand: rating.demand, capacity: rating.capacity, **rating.details}
    fields = {key: _plain(column) for key, column in figures.items()}
    fields["verdict"] = np.array([verdict.word for verdict in Verdict])[rating.verdict].tolist()
    fields["marginal"] = rating.marginal.tolist()
    if check.fatigue:
        curves, life = shop.curves, rating.life
        fields["life_shots"] = _plain(np.floor(np.minimum(life * (1 + 1e-9), curves.most_shots)))
        fields["life_text"] = [
            None if shown is None else voice.say(curves.life_message(shown))
            for shown in _plain(curves.shown_life(life))
        ]
        fields["extrapolated"] = (
            ~np.isnan(life) & curves.extrapolated(punches.steel, rating.demand)
        ).tolist()
    return fields
