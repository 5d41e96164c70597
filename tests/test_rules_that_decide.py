"""Small rules that each decide an answer, tried on both sides. Expected values are worked by hand."""

from pathlib import Path

import pytest

import advisor

COLUMNS = (
    "code,style,steel,shape,shank,lengths,tip_min,tip_max,tip_length,"
    "head,head_thickness,pin_hole,screw,price,alterations"
)
# π × 4 × 1 × 300 = 3,770 N: 300 MPa at the tip, and with α = 3 only 400 MPa under the head of a 6 mm shank.
LIGHT_JOB = {"hole": 4, "thickness": 1, "shear": 300}


@pytest.fixture
def catalog(tmp_path):
    def write(*rows):
        path = tmp_path / "catalog.csv"
        path.write_text("\n".join([COLUMNS, *rows]), encoding="utf-8")
        return path

    return write


def codes(notes):
    return [note.code for note in notes]


@pytest.mark.parametrize(
    ("head", "head_thickness", "code"),
    [
        (11, 5, "cheaper"),
        (12, 5, "cheaper_redesign"),
        (10, 5, "cheaper_redesign"),
        (11, 8, "cheaper_redesign"),
    ],
)
def test_a_cheaper_punch_fits_the_same_plate_only_with_the_same_head(
    punch, catalog, head, head_thickness, code
):
    prices = catalog(
        "DEAR,shoulder,SKH51,round,8,50,3,7.99,13,11,5,,,200,",
        f"CHEAP,shoulder,SKD11,round,8,50,3,7.99,13,{head},{head_thickness},,,150,",
    )
    Path("order.csv").write_text("part_number,thickness,shear\nDEAR8-50-P4.00,1,300\n", encoding="utf-8")
    (remedy,) = punch("order", "order.csv", "--catalog", prices, "--json").json["results"][0]["remedies"]
    assert (remedy["code"], remedy["punch"]["part_number"]) == (code, "CHEAP8-50-P4.00")
    assert (remedy["saving_each"], remedy["saving_share"]) == pytest.approx((50, 0.25))


# An 11 mm head has 95.03 mm², and 75.40 mm² round a 5 mm screw. A backing plate is needed over 157 MPa.
HEADS = {
    "SOLID": "SOLID,shoulder,SKH51,round,8,50,3,7.99,13,11,5,,,100,",
    "BORED": "BORED,ejector,SKH51,round,8,50,3,7.99,13,11,5,1,5,100,",
}


@pytest.mark.parametrize(
    ("code", "shear", "needs_plate"),
    [
        ("BORED", 350, True),  # π × 6 × 2 × 350 = 13,195 N: 175 MPa
        ("SOLID", 350, False),  # 139 MPa
        ("BORED", 300, False),  # 11,310 N: 150 MPa
    ],
)
def test_the_screw_hole_carries_none_of_the_head_pressure(catalog, code, shear, needs_plate):
    advice = advisor.select(
        hole=6, thickness=2, shear=shear, allowed_stress=2500, catalog=catalog(HEADS[code])
    )
    assert advice.status == "ok"
    assert ("backing_plate" in codes(advice.notes)) == needs_plate


@pytest.mark.parametrize(("code", "pressure"), [("BORED", 175.0), ("SOLID", 138.84)])
def test_a_die_gives_the_head_pressure_round_the_screw_hole(punch, catalog, code, pressure):
    """4 × 6 × 2 × 350 = 16,800, over 11² − 5² = 96 or over 11² = 121."""
    Path("holes.csv").write_text("x,y,hole\n0,0,6\n", encoding="utf-8")
    job = ("--thickness", 2, "--shear", 350, "--allowed-stress", 2500)
    die = punch("die", "holes.csv", *job, "--catalog", catalog(HEADS[code]), "--json").json["die"]
    assert die["head_pressure_mpa"] == pytest.approx(pressure, abs=0.01)


@pytest.mark.parametrize(
    ("least_tip", "lengths", "chosen"),
    [
        (3, 50, "STOUT8-50-P4.00"),
        (6, 50, "SLIM6-50-P4.00"),  # the stout one would need PC
        (3, 60, "SLIM6-50-P4.00"),  # or LC
    ],
)
def test_at_one_price_a_standard_punch_beats_an_altered_one_with_more_margin(
    catalog, least_tip, lengths, chosen
):
    """The stout punch's worst stress is 300 MPa and the slim one's 400. No surcharge is listed."""
    prices = catalog(
        f"STOUT,shoulder,SKD11,round,8,{lengths},{least_tip},7.99,8,11,5,,,100,PC LC",
        "SLIM,shoulder,SKD11,round,6,50,2,5.99,8,9,5,,,100,",
    )
    assert advisor.select(**LIGHT_JOB, length=50, catalog=prices).part_number == chosen


@pytest.mark.parametrize(("shear", "doubted"), [(200, True), (240, True), (242, False), (344, False)])
def test_a_strength_under_seven_tenths_of_the_tables_is_doubted(shear, doubted):
    """The table gives SPCC 344 MPa in shear, and 0.7 × 344 = 240.8."""
    advice = advisor.select(material="SPCC", thickness=1, hole=4, shear=shear)
    assert ("weaker_than_table" in codes(advice.notes)) == doubted
