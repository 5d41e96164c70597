"""One punch in place of another: in a diagnosis, on an order and from the shelf."""

from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import advisor

SHEET = {"material": "SPCC", "thickness": 1.2}
STRONG = {"material": "SPFH590", "thickness": 2, "guided": True}


def test_a_replacement_keeps_the_key_flat_and_the_tip_length_and_says_how_little_it_has_to_spare():
    answer = advisor.diagnose("SPAL8-70-P4.00-KC", symptom="tip-broke", after=8000, **STRONG)
    first = answer.diagnosis.lasting[0]
    assert (first.punch.part_number, first.seat) == ("SHAL8-70-P4.00-KC", "same_plate")
    assert "marginal, at 99 %" in first.text
    assert "falls as far short" in first.text


@settings(max_examples=20)
@given(
    st.sampled_from(["SPAL8-70", "SPAS8-60", "SJAL8-70", "H-SHAL8-70", "G-SPAL10-80", "GN-SHAL8-60"]),
    st.sampled_from(["", "-KC", "-WKC", "-HC10"]),
    st.floats(1.5, 2.1),
)
def test_what_is_said_to_fit_the_same_plate_drops_into_the_die(body, codes, thickness):
    job = STRONG | {"thickness": round(thickness, 2)}
    answer = advisor.diagnose(f"{body}-P4.00{codes}", symptom="tip-broke", after=50_000, **job)
    old, prefix = answer.punch, body.split("S")[0]
    for option in answer.diagnosis.lasting:
        new = option.punch
        assert advisor.check(new.part_number, **job).status == "ok"
        if option.seat == "same_plate":
            assert (new.part_number.startswith(prefix), new.part_number.endswith(codes)) == (True, True)
            sizes = ("shank_mm", "head_mm", "head_thickness_mm", "length_mm")
            assert [getattr(new, size) for size in sizes] == [getattr(old, size) for size in sizes]
            assert new.tip_length_mm >= old.tip_length_mm


def test_a_shorter_tip_that_cures_buckling_is_not_said_to_fit():
    # The handbook's Ex. 5: a Ø2 tip 20 mm long buckles, in any steel.
    job = {"shear": "26 kgf/mm2", "thickness": 1}
    first = advisor.diagnose("SHAL5-60-P2.00-BC20", symptom="bent", **job).diagnosis.lasting[0]
    assert (first.seat, first.punch.tip_length_mm < 20) == ("other_reach", True)


def test_a_weak_punch_is_replaced_by_one_that_reaches_as_far():
    answer = advisor.check("SPAL8-70-P4.00-KC", **STRONG)
    assert [each.punch.part_number for each in answer.remedies] == ["SHAL8-70-P4.00-KC"]


@pytest.mark.parametrize(
    ("number", "coating", "right"),
    [
        ("APAS10-60-P5.00", "TiCN", "H-APAS10-60-P5.00"),
        ("SPAS8-50-P5.00", "TiCN", "H-SHAS8-50-P5.00"),  # SKD11 is not made with it
        ("GH-SHAS8-50-P5.00-KC", "DLC", "GN-SHAS8-50-P5.00-KC"),
    ],
)
def test_a_number_without_the_jobs_coating_fails(number, coating, right):
    answer = advisor.check(number, punch_coating=coating, **SHEET)
    assert (answer.status, [each.code for each in answer.problems]) == ("fails", ["wrong_coating"])
    assert answer.remedies[0].punch.part_number == right
    assert advisor.check(right, punch_coating=coating, **SHEET).status == "ok"


@pytest.mark.parametrize(
    ("number", "job"),
    [
        ("SPAS8-50-P5.00", {"punch_coating": "CrN"}),
        ("SPAS8-50-P5.00", {"punch_coating": "TiCN", "steel": "SKD11"}),
        ("KPX 37-C250 M2 P.250", {"punch_coating": "TiCN"}),
    ],
)
def test_a_coating_that_no_number_can_say_is_asked_of_the_supplier(number, job):
    answer = advisor.check(number, **job, **SHEET)
    assert (answer.status, "coating_not_shown" in [note.code for note in answer.notes]) == ("ok", True)


def test_such_a_coating_is_on_the_order_and_is_not_taken_from_the_shelf(punch):
    Path("list.csv").write_text("part_number,qty,punch_coating\nSPAS8-50-P5.00,1,CrN\nSPAS8-50-P5.00,2,\n")
    Path("shelf.csv").write_text("part_number,count\nSPAS8-50-P5.00,9\nSHAS8-50-P5.00,9\n")
    reply = punch("order", "list.csv", "--stock", "shelf.csv", "--json").json
    lines = [(line["to_order"], "CrN" in line["description"]) for line in reply["order"]]
    assert (lines, reply["results"][0]["ordering"]["substitutes"]) == ([(1, True), (0, False)], [])


def test_the_buyers_own_description_does_not_hide_the_coating(punch):
    Path("list.csv").write_text(
        "part_number,description,qty\nSPAS8-50-P5.00,pierce,1\nMHD10-25-P5.20,die,1\n"
    )
    reply = punch("order", "list.csv", "--punch-coating", "CrN", "--json").json
    assert [line["description"] for line in reply["order"]] == ["pierce, coated with CrN", "die"]
    assert any("ask the supplier" in notice for notice in reply["notices"])


def test_a_punch_for_a_changed_job_keeps_the_key_flat():
    answer = advisor.check("SPAS6-50-P2.80-KC", tensile="80 kgf/mm2", thickness=1.2)
    numbers = [each.punch.part_number for each in answer.remedies if each.punch.part_number]
    assert {number[-3:] for number in numbers} == {"-KC"}


def test_a_cheaper_punch_keeps_the_coating_in_a_family_that_is_made_with_it(punch):
    Path("list.csv").write_text("part_number\nH-PHAS10-60-P5.00-KC\n")
    (result,) = punch("order", "list.csv", "--material", "SPCC", "--thickness", 1, "--json").json["results"]
    assert not [each for each in result["remedies"] if "SPAS" in each["punch"]["part_number"]]
