"""Every verified answer is in the printed tables, and every printed size is in the catalog."""

import random
from collections import Counter

import pandas as pd
import pytest

import advisor
from advisor.catalog.faults import faults
from advisor.shop.shop import bundled_catalog
from tests.catalog import printed_tables as printed


def seeded_job(pick):
    tip = round(pick.choice([pick.uniform(0.6, 6), pick.uniform(3, 25), pick.uniform(20, 46)]), 2)
    shape = pick.choice(["round"] * 4 + ["oblong", "rectangle", "rounded", "flatted"])
    width = round(tip * pick.uniform(0.25, 0.95), 2)
    job = {
        "material": pick.choice(["SPCC", "SPCC", "SUS304", "A5052", "SS400"]),
        "thickness": round(pick.uniform(0.3, min(4, max(0.5, width * 0.7))), 1),
        "hole": f"{tip}" if shape == "round" else f"{tip}x{width}",
        "shape": shape,
        "radius": max(round(width * pick.uniform(0.02, 0.45), 2), 0.05) if shape == "rounded" else None,
        "shots": pick.choice([1e4, 1e5, 1e6]),
        "guided": pick.random() < 0.5,
        "button_type": pick.choice(["headed", "straight", "dowel"]),
        "die_thickness": pick.choice([16, 20, 25, 25, 28, 40]),
    }
    more = [
        {},
        {},
        {"style": pick.choice(["heavy", "ball_lock", "tapered", "ejector"])},
        {"steel": pick.choice(["SKD11", "SKH51", "HAP40"])},
        {"length": pick.choice([40, 55, 63, 80, 90, 100, 120, 150])},
        {"min_length": pick.choice([25, 30, 35]), "plate": 10},
        {"tip_length": pick.choice([6, 15, 22, 28, 38])},
        {"punch_coating": pick.choice(["TiCN", "Dicoat", "DLC"])},
    ]
    return job | pick.choice(more)


def test_every_verified_answer_to_2000_jobs_is_in_the_printed_tables(punch, tmp_path):
    pick = random.Random(13)
    jobs = [seeded_job(pick) for _ in range(2000)]
    pd.DataFrame(jobs).to_csv(tmp_path / "jobs.csv", index=False)
    results = punch("batch", "jobs.csv", "--json").json["results"]
    families, buttons = Counter(), 0
    for job, result in zip(jobs, results, strict=True):
        if result["status"] != "ok":
            continue
        chosen, warned = result["punch"], any(note["code"] == "unverified" for note in result["notes"])
        listed = printed.printed_punch(chosen["part_number"])
        assert chosen["verified"] == (listed is not None) == (not warned), chosen["part_number"]
        if listed:
            assert (chosen["steel"], chosen["tip_length_mm"]) == listed[:2], chosen["part_number"]
            families[printed.PUNCH.fullmatch(chosen["part_number"])[2]] += 1
        if result["ordering"]["button_die"]:
            buttons += 1
            body, length, hole = printed.printed_button(result["ordering"]["button_die"])
            assert (body, length) == (job["button_type"], job["die_thickness"])
            assert hole == pytest.approx(
                chosen["tip_mm"] + 2 * result["job"]["clearance_per_side_mm"], abs=0.0051
            )
        else:
            assert "no_button" in [note["code"] for note in result["notes"]]
    assert families.total() > 1000
    assert buttons > 1000
    assert families.keys() >= {"SP", "SH", "PH", "AP", "APH", "S-SP", "SS", "ELP"}


def test_the_verified_rows_are_exactly_the_printed_ones(punch):
    letters = {"round": "A", "rectangle": "D", "rounded": "R", "oblong": "E", "flatted": "G"}
    expected = {}
    for family in printed.STEELS:
        for tip in "SLX":
            for d in range(3, 46):
                if not (row := printed.printed_row(family, tip, d)):
                    continue
                least_p, most_p, least_w, k_max, b, lengths, head = row
                for shape, letter in letters.items():
                    least, most = (least_p, most_p) if shape == "round" else (least_w, k_max)
                    if least:
                        sizes = (least, round(most, 2), b, sorted(lengths), head)
                        expected[family + letter + tip, d] = (printed.STEELS[family], shape, *sizes)
    found = {
        (row["code"], row["shank"]): (
            *(row[name] for name in ("steel", "shape", "tip_min", "tip_max", "tip_length", "lengths")),
            row["head"] or row["shank"],
        )
        for row in punch("catalog", "--json").json["catalog"]
        if row["verified"]
    }
    assert found == expected


def test_no_bundled_row_contradicts_itself_or_another():
    assert faults(bundled_catalog().series) == []


SPCC = {"material": "SPCC", "thickness": 1.2}


def codes(advice):
    return [note.code for note in advice.notes]


def test_a_listed_size_comes_before_a_cheaper_unverified_one():
    # By the index SPEX8-60 costs 11 × 1.8 × 1.05 × 1.15 = 23.9, and this 11 × 1.8 × 1.05 × 1.25 = 26.0.
    advice = advisor.select(**SPCC, hole="6x4", shape="oblong", tip_length=25, min_length=60)
    assert (advice.punch.part_number, advice.punch.verified) == ("SPES8-60-P6.00-W4.00-BC25", True)
    assert "key_flat" in codes(advice)


@pytest.mark.parametrize(
    "number",
    ["SPAS4-100-P2.00", "SPEX8-60-P6.00-W4.00", "APAS6-90-P4.00", "SJAS6-50-P4.00", "TSSHAS8-60-P5.00"],
)
def test_a_released_unverified_size_is_still_read_and_carries_the_warning(number):
    advice = advisor.check(number, material="A5052", thickness=0.5, guided=True)
    assert (advice.status, advice.punch.verified, "unverified" in codes(advice)) == ("ok", False, True)


def test_the_dowel_hole_of_a_long_punch_weakens_its_shoulder():
    advice = advisor.check("S-SPAS10-110-P5.00", thickness=1, shear="300 MPa", guided=True)
    # 4 × (π × 5 × 1 × 300) × 3 / (π × (10² − 6²))
    assert advice.checks.shoulder.stress_mpa == pytest.approx(281.25)
    assert advice.punch.screw_mm == 6


def test_a_long_and_a_short_code_that_differ_by_a_dash_are_two_punches():
    steels = [advisor.check(each, **SPCC).punch.steel for each in ("S-SPAS6-90-P4.00", "SSPAS6-35-P4.00")]
    assert steels == ["SKD11", "HAP40"]


def test_an_ah_number_is_explained_and_leads_to_the_ap_number():
    advice = advisor.check("AHAS16-60-P10.00", **SPCC)
    assert advice.status == "fails"
    assert "becomes APAS16-60-P10.00" in advice.problems[0].text
    assert advice.remedies[0].punch.part_number == "APAS16-60-P10.00"


def test_a_corner_radius_under_the_tables_least_is_named():
    advice = advisor.select(**SPCC, hole="8x6 R0.1")
    assert (advice.status, advice.problems[0].code) == ("no_fit", "radius_too_small")


@pytest.mark.parametrize(
    ("fields", "number", "note"),
    [
        ({"punch_coating": "TiCN"}, "H-APAS8-50-P6.00", None),
        ({"punch_coating": "ディコート"}, "T-APHAS8-50-P6.00", None),
        ({"punch_coating": "ticn coated", "style": "shoulder"}, "H-SHAS8-50-P6.00", "unverified"),
        ({"punch_coating": "DLC", "steel": "SKH51"}, "N-SHAS8-50-P6.00", "unverified"),
        ({"punch_coating": "TiCN", "steel": "SKD11"}, "SPAS8-50-P6.00", "coating_not_ordered"),
        ({"punch_coating": "CrN"}, "SPAS8-50-P6.00", "coating_not_ordered"),
        ({"punch_coating": "none"}, "SPAS8-50-P6.00", None),
    ],
)
def test_a_coating_is_ordered_where_its_code_is_known(fields, number, note):
    advice = advisor.select(**SPCC, hole=6, **fields)
    assert advice.punch.part_number == number
    assert {"unverified", "coating_not_ordered"} & set(codes(advice)) == {note} - {None}


@pytest.mark.parametrize(
    ("thickness", "tensile", "within"),
    [(0.9, 450, True), (3.2, 300, True), (0.8, 300, False), (3.3, 300, False), (1.5, 460, False)],
)
def test_a_ball_lock_punch_keeps_to_the_light_duty_range(thickness, tensile, within):
    sheet = {"thickness": thickness, "tensile": f"{tensile} MPa"}
    chosen, named = (
        advisor.select(**sheet, hole=8, style="ball lock"),
        advisor.check("ELPAS10-63-P8.00", **sheet),
    )
    if within:
        assert (chosen.punch.part_number, named.status) == ("ELPAS10-63-P8.00", "ok")
        assert chosen.checks.shoulder.verdict == "not_applicable"
    else:
        assert (chosen.status, named.status) == ("no_fit", "fails")
        assert chosen.problems[0].code == named.problems[0].code == "ball_lock_range"


@pytest.mark.parametrize(
    ("hole", "callout"),
    [
        ({"hole": "0.201 in"}, "KPX 25-B200 M2 P.201"),
        ({"hole": "3/16 in"}, "KPX 25-B200 M2 P.1875"),
        ({"hole": "0.25..0.254 in"}, "KPX 31-B200 M2 P.253"),
        ({"hole": "0.4 x 0.25 in", "radius": "0.06 in"}, "KPK 43-B200 M2 P.400 W.250 R.060"),
    ],
)
def test_dayton_answers_in_inches_and_says_that_the_size_was_not_checked(hole, callout):
    sheet = {"material": "SPCC", "thickness": "0.036 in"}
    advice = advisor.select(**sheet, **hole, punch_maker="Dayton")
    assert (advice.punch.part_number, advice.punch.verified, advice.ordering.button_die) == (
        callout,
        False,
        None,
    )
    assert "not_checked_by_maker" in codes(advice)
    assert advisor.check(callout, **sheet).checks.buckling == advice.checks.buckling


def test_an_unknown_maker_is_refused_with_the_known_ones():
    with pytest.raises(advisor.InputError, match="MISUMI, Dayton"):
        advisor.select(**SPCC, hole=6, punch_maker="Acme")
