"""Rows of the arrays as the records in `model.advice`."""

import math
from typing import Any

import numpy as np

from advisor.bundled_tables import rule
from advisor.language.voice import Message, Voice
from advisor.model.advice import BucklingCheck, Checks, JobAsRead, Note, Punch, StressCheck
from advisor.model.arrays import Columns
from advisor.model.jobs import Jobs
from advisor.model.punches import Punches, Ratings, Style, Verdict
from advisor.model.shapes import Shape
from advisor.selection.no_fit import life_message
from advisor.shop.fatigue_curves import shown_life
from advisor.shop.punch_steels import steels
from advisor.shop.shop import Shop


def number(value: Any) -> float | None:
    return float(value) if math.isfinite(value) else None


def rows_of(columns: Columns) -> list[dict[str, Any]]:
    """Plain Python values, with None for NaN."""
    lists = [
        np.where(np.isnan(c), np.array(None), c).tolist() if c.dtype.kind == "f" else c.tolist()
        for c in vars(columns).values()
    ]
    return [dict(zip(vars(columns), row, strict=True)) for row in zip(*lists, strict=True)]


def note(message: Message, voice: Voice) -> Note:
    return Note(code=message.code, text=voice.say(message))


def job_records(jobs: Jobs) -> list[JobAsRead]:
    return [_job(job) for job in rows_of(jobs)]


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
    )


def punch_records(punches: Punches, shop: Shop) -> list[Punch | None]:
    return [None if p["tip"] is None else _punch(p, shop) for p in rows_of(punches)]


def _punch(p: dict[str, Any], shop: Shop) -> Punch:
    headed = p["style"] != Style.STRAIGHT
    return Punch(
        part_number=p["part_number"],
        style=Style(p["style"]).word,
        steel=steels().name[p["steel"]],
        shape=Shape(p["shape"]).word,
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
        verified=p["row"] >= 0 and bool(shop.catalog.series.verified[p["row"]]),
    )


def check_records(punches: Punches, ratings: Ratings, shop: Shop, voice: Voice) -> list[Checks | None]:
    r = ratings
    sections = [
        (shown_life(life).tolist(), shop.curves.extrapolated(punches.steel, stress).tolist())
        for life, stress in ((r.tip_life, r.tip_stress), (r.shoulder_life, r.shoulder_stress))
    ]
    records: list[Checks | None] = []
    for row, each in enumerate(rows_of(r)):
        if each["force"] is None:
            records.append(None)
            continue
        tip, shoulder = (
            _stress_check(each, name, each[limit], shown[row], outside[row], voice)
            for name, limit, (shown, outside) in zip(
                ("tip", "shoulder"), ("fatigue_limit", "shoulder_limit"), sections, strict=True
            )
        )
        buckling = BucklingCheck(
            verdict=Verdict(each["buckling_verdict"]).word,
            utilisation=each["force"] / each["allowed_load"],
            tip_load_n=each["tip_load"],
            whole_load_n=each["whole_load"],
            allowed_n=each["allowed_load"],
            end_factor=each["end_factor"],
        )
        records.append(Checks(tip=tip, shoulder=shoulder, buckling=buckling))
    return records


def _stress_check(
    rated: dict[str, Any], name: str, limit: float | None, shown: float, outside: bool, voice: Voice
) -> StressCheck:
    stress, life = rated[f"{name}_stress"], rated[f"{name}_life"]
    return StressCheck(
        verdict=Verdict(rated[f"{name}_verdict"]).word,
        utilisation=stress / limit if stress and limit else None,
        stress_mpa=stress,
        allowed_mpa=limit,
        life_shots=None if life is None else int(min(life * (1 + 1e-9), rule("most_shots"))),
        life_text=None if life is None else voice.say(life_message(shown)),
        extrapolated=life is not None and outside,
    )
