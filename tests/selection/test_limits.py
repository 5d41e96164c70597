"""Each limit passes just inside and fails just outside, as judged by the plain loop's formulas."""

import math
from dataclasses import replace

import pytest
from hypothesis import assume, given

import advisor
from tests.job_strategies import jobs
from tests.plain_loop import section, shares_used, strength

NUDGE = 1e-4


@given(jobs())
def test_each_limit_is_an_edge(job):
    job = replace(job, tip_first=False)
    found = advisor.limits(**job.fields(), units="si")
    p = found.punch
    assume(p.part_number)
    row = {
        "style": p.style,
        "steel": p.steel,
        "shank": p.shank_mm,
        "pin_hole": p.pin_hole_mm,
        "screw": p.screw_mm,
    }
    held = job.plate if job.located_by == "plate" else 0

    def used(job=job, row=row, tip_length=p.tip_length_mm, length=p.length_mm):
        return shares_used(job, row, tip_length, length)

    def tip_share(tip):
        perimeter, area, *_ = section(
            job.shape, *(size * tip / job.tip for size in (job.tip, job.width, job.radius))
        )
        stress = perimeter * job.thickness * job.shear / (area - math.pi * p.pin_hole_mm**2 / 4)
        return stress / (job.allowed_stress or strength(p.steel, job.shots))

    edges = [
        (found.min_tip_mm, -1, tip_share),
        (found.max_thickness_mm, 1, lambda thickness: max(used(replace(job, thickness=thickness)))),
        (found.max_length_mm, 1, lambda length: used(length=length)[2]),
    ]
    if p.style != "straight":
        edges += [
            (found.min_shank_mm, -1, lambda shank: max(used(row=row | {"shank": shank})[1:])),
            (found.max_tip_length_mm, 1, lambda b: used(tip_length=b, length=max(p.length_mm, b + held))[2]),
        ]
    for limit, outwards, share in edges:
        assert share(limit * (1 - outwards * NUDGE)) <= 1 < share(limit * (1 + outwards * NUDGE))


def test_the_thickest_sheet_stops_where_an_unguided_tip_loses_its_support():
    found = advisor.limits(shear=60, units="si", thickness=1, hole=2)
    assert found.max_thickness_mm == pytest.approx(2, abs=1e-5)


def test_with_no_hole_and_no_steel_it_is_skd11():
    found = advisor.limits(shear="26 kgf/mm2", thickness=2)
    assert (found.steel, found.punch, found.max_thickness_mm) == ("SKD11", None, None)
    assert found.min_tip_mm == pytest.approx(4 * 2 * 26 / 83.0, rel=1e-3)


def test_an_ejector_tip_must_be_larger():
    # 4 d t τ / (d² − 0.5²) = 1000 with 4 t τ = 2000 gives d = 1 + √1.25.
    found = advisor.limits(shear=250, thickness=2, allowed_stress=1000, ejector=True)
    assert found.min_tip_mm == pytest.approx(2.118034)


def test_an_unrated_steel_has_no_smallest_tip():
    found = advisor.limits(material="SPCC", thickness=2, steel="V30")
    assert (found.status, found.min_tip_mm) == ("unrated", None)


def test_the_longest_flat_bar_buckles_about_its_weak_axis():
    found = advisor.limits(
        shear=320, thickness=30, hole="12x3", shape="rectangle", allowed_stress=1500, safety=3, plate=20
    )
    modulus, moment, force, free_end = 21000 * 9.80665, 12 * 3**3 / 12, 30 * 30 * 320, 0.25
    assert found.max_length_mm == pytest.approx(
        20 + math.pi * math.sqrt(free_end * modulus * moment / (3 * force))
    )
