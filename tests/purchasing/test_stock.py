"""What comes off the shelf, and what may stand in for a punch."""

from pathlib import Path

import pytest

SHEET = ("--material", "SPCC", "--thickness", "2")


@pytest.fixture
def run(punch):
    def with_shelf(shelf, *arguments):
        Path("shelf.csv").write_text("part_number,count\n" + "".join(f"{each},3\n" for each in shelf))
        return punch(*arguments, *SHEET, "--stock", "shelf.csv", "--json").json

    return with_shelf


def substitutes(result):
    return {each["part_number"]: each["text"] for each in result["ordering"]["substitutes"]}


@pytest.mark.parametrize(
    ("stocked", "fits"),
    [
        ("PHAS10-60-P5.00", True),  # head 13 × 5, as the wanted punch's
        ("APAS10-60-P5.00", False),  # 15 × 8
        ("TSSHAS10-60-P5.00", False),  # 13 × 7
        ("PHAS10-60-P5.00-HC11", False),
        ("PHAS10-60-P5.00-TC3", False),
        ("PHAS8-60-P5.00", False),
        ("ELPAS10-LC60-P5.00", False),
    ],
)
def test_a_substitute_fits_the_same_plate(run, stocked, fits):
    named = run([stocked], "check", "SHAS10-60-P5.00")
    chosen = run([stocked], "select", "--hole", "5", "--shank", "10", "--length", "60")
    assert list(substitutes(named)) == list(substitutes(chosen)) == [stocked] * fits


def test_before_the_plate_is_drawn_another_head_will_do_and_that_is_said(run):
    (text,) = substitutes(run(["APAS10-60-P5.00"], "select", "--hole", "5")).values()
    assert "if you make the punch plate to suit it" in text


def test_a_substitute_without_the_coating_says_so(run):
    (text,) = substitutes(run(["APAS10-60-P5.00"], "check", "H-APAS10-60-P5.00")).values()
    assert "without H" in text


def test_any_part_comes_off_the_shelf_however_it_is_spelt(run):
    Path("list.csv").write_text("part_number,qty\nKPX 37-C250 M2 P.250,4\n9-1612-26,4\nSHAS8-60-P6,4\n")
    reply = run(["kpx37 c250 P.2500 M2", "9-1612-26", "MHD13-25-P6.3"], "order", "list.csv")
    assert {line["part_number"]: line["to_order"] for line in reply["order"]} == {
        "KPX 37-C250 M2 P.250": 1,
        "9-1612-26": 1,
        "SHAS8-60-P6.00": 4,
        "MHD13-25-P6.30": 1,  # the button that was added
    }


def test_an_ah_number_on_the_shelf_is_explained(run):
    Path("list.csv").write_text("part_number,qty\nAPAS16-60-P10.00,2\n")
    reply = run(["AHAS16-60-P10.00"], "order", "list.csv")
    assert reply["order"][0]["to_order"] == 2
    assert any("If it says APAS16-60-P10.00" in notice for notice in reply["notices"])


@pytest.mark.parametrize(("named", "fits"), [("SHAS10-60-P5.00", True), ("APAS10-60-P5.00", False)])
def test_a_cheaper_punch_fits_the_same_plate_only_with_the_same_head(punch, named, fits):
    Path("list.csv").write_text(f"part_number,qty\n{named},1\n")
    (result,) = punch("order", "list.csv", *SHEET, "--json").json["results"]
    drop_in = [each["punch"]["part_number"] for each in result["remedies"] if each["code"] == "cheaper"]
    assert drop_in == ["SPAS10-60-P5.00"] * fits


@pytest.mark.parametrize(
    ("named", "stocked", "fits"),
    [
        ("PJAS10-60-P5.00", "SHAS10-60-P5.00", False),  # nothing would push the slug off
        ("SHAS10-60-P5.00", "PJAS10-60-P5.00", True),
        ("SPAL10-60-P5.00", "SHAS10-60-P5.00", False),  # a tip of 13 mm for one of 19
        ("SPAS10-60-P5.00", "SHAL10-60-P5.00", True),
        ("SPAS10-60-P5.00", "SHAS10-70-P5.00", False),
        ("SPAS10-60-P5.00-KC", "SHAS10-60-P5.00", False),
        ("G-SPAS10-60-P5.00", "SHAS10-60-P5.00", False),
    ],
)
def test_a_substitute_keeps_the_ejector_the_reach_and_the_key_flat(run, named, stocked, fits):
    assert list(substitutes(run([stocked], "check", named))) == [stocked] * fits


def test_no_more_buttons_come_off_the_shelf_than_are_needed(run):
    Path("list.csv").write_text("part_number,qty\nSHAS8-60-P6,2\n")
    button = run(["MHD13-25-P6.3"], "order", "list.csv")["order"][1]
    assert (button["needed"], button["from_stock"], button["to_order"]) == (2, 2, 0)
