from pathlib import Path

import ezdxf
import pytest
from hypothesis import given
from hypothesis import strategies as st

from advisor.intake.jobs.doubts import drawing_unit_doubts, list_doubts
from advisor.intake.jobs.reader import JOBS, read_jobs
from advisor.intake.rows import Entries, Rows
from advisor.intake.spreadsheets import describe_columns, is_obvious, read_table
from advisor.intake.table import Upload
from advisor.language.doubts import Doubt
from advisor.model.shapes import Shape
from advisor.workflows.setup import load_setup

HEADER = "id,material,thickness,hole"
SHEET = ("--material", "SPCC", "--thickness", "1.2")
SHOP = load_setup().shop


def read(text, **entries):
    table = read_table(Upload("jobs.csv", text.encode()), JOBS)
    jobs = read_jobs(Rows(table, Entries(**entries)), SHOP)
    doubts = [each for each in [*list_doubts(jobs), *table.notices] if isinstance(each, Doubt)]
    assert all(map(str, doubts))
    return jobs, [each.fields.get("doubt", each).code for each in doubts]


@pytest.mark.parametrize(
    ("thickness", "hole", "doubt"),
    [
        ("0.25", "0.25 in", "thickness_maybe_inches"),
        (".06", "1/4", "thickness_maybe_inches"),
        ("0.5", "3/4inx1/4in slot", "thickness_maybe_inches"),
        ("16", "1/2", "thickness_maybe_gauge"),
        ("0.06 in", "1.25", "hole_maybe_inches"),
        ("16 ga", ".5", "hole_maybe_inches"),
        (".048", "1.25", "sizes_maybe_inches"),
        ("0.25", "0.75", "sizes_maybe_inches"),
        ("0.12", "0.75", "sizes_maybe_inches"),
        ("0.125", "1", "sizes_maybe_inches"),
        ("0.06", "4", "thickness_maybe_inches"),
        ("0.134", "6.5", "thickness_maybe_inches"),
        ("0.5", "0.8", None),
        ("0.15", "1", None),
        ("0.25 mm", "0.25 in", None),
        ("1.2", "1/4", None),
        ("0.3", "0.8", None),
        ("0.5", "3 +0.1/0", None),
        ("16 ga", "6", None),
    ],
)
def test_bare_sizes_that_may_be_inches(thickness, hole, doubt):
    assert read(f"{HEADER}\nA,304,{thickness},{hole}")[1] == ([doubt] if doubt else [])


@given(st.integers(10, 750), st.integers(4, 64), st.sampled_from(["{} in", '{}"', "Ø{}in"]))
def test_no_inch_sheet_is_read_as_mm_without_a_doubt(thou, sixty_fourths, form):
    text = f"{HEADER}\nA,A36,{thou / 1000},{form.format(sixty_fourths / 64)}"
    assert read(text)[1] == ["thickness_maybe_inches"]
    jobs, doubts = read(text, units="inch")
    assert (jobs.thickness[0], doubts) == (pytest.approx(thou * 0.0254), [])


def test_a_unit_in_one_header_only_or_in_a_drawing():
    assert read("material,hole (in)\n304,0.25", values={"thickness": "0.25"})[1] == ["thickness_maybe_inches"]
    cases = [("0.06", "inch"), ("0.06 in", "inch"), ("1.5", "inch"), ("0.25", "mm"), ("0.06", "mm")]
    found = [len(drawing_unit_doubts(Entries({"thickness": t}), unit)) for t, unit in cases]
    assert found == [1, 0, 0, 0, 1]


@pytest.mark.parametrize(
    ("header", "cell", "doubt"),
    [
        ("Strength (MPa)", "980", "strength_not_read"),
        ("Yield", "700", "strength_not_read"),
        ("硬さ", "HV370", "strength_not_read"),
        ("Remarks", "full hard", "strength_not_read"),
        ("", "980 MPa", "strength_not_read"),
        ("Spec", "SUS304", "other_grade"),
        ("Grade", "DP980", "passed_over"),
        ("Remarks", "square hole for the bolt", "shape_not_read"),
        ("Type", "hex", "shape_not_read"),
        ("W", "3", "second_size"),
        ("Status", "Cancelled 3 May", "said_cancelled"),
        ("Qty", "50000", "maybe_lot_size"),
        ("Qty", "500", "maybe_lot_size"),
        ("Rp0.2", "900", "strength_not_read"),
        ("Rockwell", "C45", "strength_not_read"),
        ("備考", "ハイテン980", "strength_not_read"),
        ("Remarks", "high tensile", "strength_not_read"),
        ("Notes", "changed to SUS304", "other_grade"),
        ("備考", "SUS304に変更", "other_grade"),
        ("Max thickness", "2.3", "passed_over"),
        ("実測板厚", "2.2", "passed_over"),
        ("Notes", "SPCC from the old coil", None),
        ("Min thickness", "1.9", None),
        ("Plating thickness", "8", None),
        ("Part name", "Slot cover", None),
        ("Customer", "Square D", None),
        ("Drawing", "BRK-304", None),
        ("Qty", "12", None),
        ("Punch hardness", "60 HRC", None),
        ("Remarks", "replaces the deleted hole", None),
        ("備考", "角度に注意", None),
        ("Hardness", "", None),
        *((name, "2", None) for name in ("Stripper", "Maker", "Coating", "Gap", "Regrind")),
    ],
)
def test_a_column_that_would_change_the_answer(header, cell, doubt):
    jobs, doubts = read(f"{HEADER},{header},By\nA,SPCC,2,8,{cell},me")
    assert (bool(jobs.valid[0]), doubts) == (True, [doubt] if doubt else [])


def test_a_given_strength_settles_the_hardness():
    assert read(f"{HEADER},tensile (MPa),Hardness\nA,SUS304,1,5,1270,full hard")[1] == []


def test_a_column_of_shape_words_is_read():
    jobs, doubts = read(f"{HEADER},穴種\nA,SPCC,2,8,角\nB,SPCC,2,8,丸\nC,SPCC,2,8x4,slot")
    assert (jobs.shape.tolist(), doubts) == ([Shape.RECTANGLE, Shape.ROUND, Shape.OBLONG], [])


@pytest.mark.parametrize(
    ("headers", "punches"), [("Holes per part,Qty", 4), ("穴数,数量", 4), ("Holes,Punch qty", 60)]
)
def test_a_count_of_holes_goes_before_a_lot_size(headers, punches):
    jobs, doubts = read(f"{HEADER},{headers}\nA,SPCC,2,8,4,60")
    assert (jobs.quantity[0], doubts) == (punches, ["passed_over"])


def test_a_report_keeps_the_count_that_it_was_made_with(punch):
    Path("jobs.csv").write_text(f"{HEADER},Holes,Qty\nA,SPCC,2,8,4,600\n")
    punch("batch", "jobs.csv", "-o", "report.csv")
    assert punch("batch", "report.csv", "--json").json["results"][0]["job"]["quantity"] == 4


def test_a_note_about_inches_beneath_the_list():
    assert read(f"{HEADER}\nA,SPCC,0.5,1.5\nAll sizes in inches,,,")[1] == ["note_about_inches"]


def test_subtotals_that_name_their_group_are_not_jobs():
    rows = [
        "A,SPCC,1,4,2",
        ",SPCC Total,,,2",
        "Grand total bracket,SPCC,1,5,1",
        ",SPCC 集計,,,1",
        "設計,SPCC,,,",
    ]
    assert read("\n".join([f"{HEADER},qty", *rows]))[0].id.tolist() == ["A", "Grand total bracket", "設計"]


@pytest.mark.parametrize("gauge", ["No. 10 gauge", "no.10", "10th ga.", "gauge no. 10", "#10"])
def test_gauges_with_a_number_sign(gauge):
    assert read(f"{HEADER}\nA,CRS,{gauge},8")[0].thickness[0] == pytest.approx(0.1345 * 25.4)


def test_a_header_past_the_limit_is_named_as_such(punch):
    Path("jobs.csv").write_text("note\n" * 100 + f"{HEADER}\nA,SPCC,1,4\n")
    assert "first 100 rows" in punch("batch", "jobs.csv").err


def test_a_doubt_reaches_the_terminal_and_the_json(punch):
    Path("jobs.csv").write_text(f"{HEADER}\nA,304,0.25,0.25 in\n")
    ran = punch("batch", "jobs.csv")
    assert " ".join((ran.out + ran.err).split()).count("25 times larger") == 1
    assert "25 times larger" in punch("batch", "jobs.csv", "--json").json["notices"][0]


def test_a_hole_tables_counts_depths_and_callouts(punch):
    rows = ["0;0;Ø6,6 DURCH ALLES;4;thru", "30;0;φ5 全貫通;1;0,5", "1.040;10,5;Ø6,6;1;"]
    Path("holes.csv").write_text("\n".join(["x;y;size;qty;depth", *rows]), encoding="utf-8")
    found = punch("die", "holes.csv", *SHEET, "--json").json
    assert [(row["job"]["hole_mm"], row["job"]["quantity"]) for row in found["results"]] == [(6.6, 2), (5, 1)]
    said = " ".join(found["notices"])
    assert "has positions for, in these rows: 2." in said and "sheet thickness, in these rows: 3." in said


def test_each_column_may_have_its_own_decimal_mark():
    jobs, _ = read("material;thickness;hole\nSPCC;1.5;2,5\nSPCC;1.250;3,125")
    assert (jobs.thickness.tolist(), jobs.hole.tolist()) == ([1.5, 1.25], [2.5, 3.125])


@pytest.mark.parametrize("display", [("--units", "inch"), ("--lang", "th"), ("--lang", "ja")])
def test_a_dies_workbook_is_a_hole_table(punch, display):
    def layout(ran):
        return [(hole["centre_mm"], hole["part_number"]) for hole in ran.json["die"]["layout"]]

    Path("holes.csv").write_text("x (mm),y (mm),hole (mm),angle\n0,0,5.08,\n50.8,0,12.7x5.08 slot,90\n")
    job = ("--material", "SPCC", "--thickness", "1.2mm", "--json")
    first = punch("die", "holes.csv", *job, *display, "-o", "die.xlsx")
    again = punch("die", "die.xlsx", *job)
    assert layout(again) == layout(first) and len(layout(first)) == 2
    assert len(again.json["notices"]) == 1  # The part's size.


def test_bare_positions_beside_holes_in_inches(punch):
    Path("holes.csv").write_text("x,y,hole\n0,0,1/4\n30,0,1/2\n")
    notices = punch("die", "holes.csv", *SHEET, "--json").json["notices"]
    assert any("--drawing-units" in each for each in notices)


@pytest.mark.parametrize(
    ("headers", "said"),
    [
        ("No.,Material,Thk (mm),Hole dia (mm),Qty,Remarks", []),
        ("番号,材質,板厚,穴径,数量,備考", []),
        ("ลำดับ,วัสดุ,ความหนา (มม.),ขนาดรู,จำนวน,หมายเหตุ", []),
        ("id,Grade,t,Dia,qty,Press", ["Grade", "Dia", ["Press"]]),
    ],
)
def test_only_a_header_that_could_mean_something_else_is_explained(headers, said):
    table = read_table(Upload("jobs.csv", f"{headers}\n1,SPCC,1.2,6,2,x".encode()), JOBS)
    shown = [each.fields for each in describe_columns(table) if not is_obvious(each)]
    assert ([each.get("header") or each["headers"] for each in shown], table.notices) == (said, [])


@pytest.mark.parametrize(("thickness", "warned"), [("0.25", True), ("0.25 in", False), ("0.25 mm", False)])
def test_a_bare_thickness_beside_a_drawing_in_inches_is_questioned_first(punch, thickness, warned):
    drawing = ezdxf.new(units=ezdxf.units.IN)
    drawing.modelspace().add_lwpolyline([(0, 0), (4, 0), (4, 2), (0, 2)], close=True)
    drawing.modelspace().add_circle((1, 1), 0.25)
    drawing.saveas("part.dxf")
    ran = punch("die", "part.dxf", "--material", "304", "--thickness", thickness, "--save", "part.die.json")
    assert ("Needs attention\n- The thickness has no unit" in ran.out) == warned
    for again, expected in (((), warned), (("--thickness", "0.06 in"), False)):
        notices = punch("die", "part.die.json", *again, "--json").json["notices"]
        assert any("may be meant as inches" in each for each in notices) == expected


@pytest.mark.parametrize(
    ("number", "thickness", "warned"),
    [
        ("KPX 37-B250 M2 P.250", "0.25", True),
        ("KPX 37-B250 M2 P.250", "0.25 mm", False),
        ("SPAS8-50-P6.35", "0.25", False),
    ],
)
def test_a_bare_thickness_beside_a_punch_in_inches_is_questioned(punch, number, thickness, warned):
    Path("order.csv").write_text(f"part_number,material,thickness\n{number},304,{thickness}\n")
    sheet = ("--material", "304", "--thickness", thickness)
    for command in (
        ("order", "order.csv"),
        ("check", number, *sheet),
        ("diagnose", number, *sheet, "--symptom", "tip-broke", "--after", "500"),
    ):
        assert ("may be meant as inches" in " ".join(punch(*command).out.split())) == warned, command
    Path("log.csv").write_text(
        f"part_number,material,thickness,shots,outcome\n{number},304,{thickness},500,tip\n"
    )
    assert ("may be meant as inches" in punch("calibrate", "log.csv").err) == warned


def test_half_a_character_spoils_only_its_own_row_of_the_json(punch):
    Path("jobs.csv").write_text("material,thickness,hole\n,1,4\nSPCC,1,4\n")
    found = punch("batch", "jobs.csv", "--material", "\udcff", "--json").json["results"]
    assert [each["status"] for each in found] == ["invalid", "ok"]
