"""Lists whose headers say too little, and whose cells say more than a value."""

from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from advisor.intake.die.hole_table import HOLES, read_hole_table, with_length_as_hole
from advisor.intake.jobs.reader import JOBS, read_jobs
from advisor.intake.rows import Entries, Rows
from advisor.intake.spreadsheets import read_table
from advisor.intake.table import Upload
from advisor.model.shapes import Shape
from advisor.shop.shop import Shop

SHEET = Entries({"material": "SPCC", "thickness": "1.2"})
A, B = "SPAS6-50-P4.20", "SPAS8-60-P6.30"


def table(text, layout=JOBS):
    return read_table(Upload("list.csv", text.encode()), layout)


def jobs(text):
    return read_jobs(Rows(table(text), SHEET), Shop())


def die(text):
    return read_hole_table(table(text, HOLES), SHEET, None, Shop())[0]


@pytest.fixture
def run(punch):
    def run(command, text, *flags):
        Path("list.csv").write_text(text, encoding="utf-8")
        return punch(command, "list.csv", "--json", *flags).json

    return run


def ordered(reply):
    return {line["part_number"]: line["to_order"] for line in reply["order"]}


def said(reply):
    return " ".join(reply["notices"])


@pytest.mark.parametrize(
    "top",
    [
        "ลำดับ,เบอร์ของ,จำนวน",
        "ใบขอซื้อ\nPart No:,BR-7\nลำดับ,เบอร์ของ,จำนวน",
        "No,,Qty",
        "ITEM,CALLOUT,NO. REQ'D",
    ],
)
def test_part_numbers_are_known_by_their_cells(run, top):
    reply = run("order", f"{top}\n1,MS8-40,8\n2,{A},4\n3,{B},6\n")
    assert ordered(reply) == {"MS8-40": 8, A: 4, B: 6}
    assert "read as part_number because of what its cells hold" in said(reply)


@pytest.mark.parametrize("text", [f"was,now,qty\n{A},{B},1\n", f"1,{A},4\n2,{B},6\n"])
def test_two_such_columns_or_no_header_are_refused(punch, text):
    Path("list.csv").write_text(text)
    assert "--column" in punch("order", "list.csv").err


def test_grades_and_callouts_are_known_by_their_cells(run):
    text = "id,made of,thickness,feature,blank\nD1,SUS304,1,Ø4 THRU,80x40\nD2,SPCC,1,12x5 slot,80x40\n"
    read = [(each["job"]["material"], each["job"]["hole_mm"]) for each in run("batch", text)["results"]]
    assert read == [("SUS304", 4), ("SPCC", 12)]
    assert run("batch", text, "--material", "SPHC")["results"][0]["job"]["material"] == "SPHC"
    assert "material" not in table("thickness,hole,die material\n1,4,S45C\n").columns


def test_a_default_beside_a_column_that_could_replace_it_is_questioned(run):
    text = f"seq,part number,ea/die,price\n1,{A},4,12.5\n2,{B},6,9.8\n"
    assert said(run("order", text)).count("was not read") == 1
    assert '--column quantity="ea/die"' in said(run("order", text))
    assert ordered(run("order", text, "--column", "quantity=ea/die")) == {A: 4, B: 6}
    assert "was not read" not in said(run("order", text, "--quantity", "2"))
    life = "material,thickness,hole,goal,drawing\nSPCC,1,4,500k,48213\n"
    assert [(each.fields["header"], each.fields["field"]) for each in table(life).notices] == [
        ("goal", "shots")
    ]


@pytest.mark.parametrize(
    ("header", "live", "dead"),
    [
        ("Status", "Active", "Cancelled"),
        ("状態", "", "取消"),
        ("Deleted", "no", "x"),
        ("Rev", "B", "Obsolete C"),
        ("Order?", "Yes", "No"),
        ("Order (Y/N)", "Y", "N"),
        ("Buy", "x", "not needed"),
        ("Order?", "TRUE", "FALSE"),
        ("発注", "○", "×"),
        ("手配要否", "要", "不要"),
        ("สั่งซื้อ", "ใช่", "ไม่ใช้"),
    ],
)
def test_a_cancelled_line_is_not_ordered(run, header, live, dead):
    assert ordered(run("order", f"part number,qty,{header}\n{A},3,{live}\n{B},2,{dead}\n")) == {A: 3}


def test_a_line_on_hold_is_questioned(run):
    assert "On hold" in said(run("order", f"part number,qty,status\n{A},3,On hold\n"))


@pytest.mark.parametrize(("remark", "asked"), [("ไม่ใช้", True), ("ไม่ใช้น้ำมัน", False)])
def test_not_used_is_questioned_where_it_stands_alone(run, remark, asked):
    assert (remark in said(run("order", f"part number,qty,หมายเหตุ\n{A},3,{remark}\n"))) == asked


def test_a_quantity_of_zero_is_not_wanted(run):
    reply = run("order", f"part number,qty,spare\n{A},0,\n{B},0,2\n")
    assert (ordered(reply), len(reply["results"])) == ({B: 2}, 1)
    assert "is 0: 2." in said(reply)
    read = jobs("id,thickness,hole,qty\na,1,3,1\nb,2,4,0\nc,〃,5,2\n")
    assert (read.id.tolist(), read.thickness.tolist()) == (["a", "c"], [1, 2])


LEVELS = "level,part number,qty,status\n1,CAM-A,{},{}\n2,SLIDE-B,3,\n3," + A + ",4,\n1," + B + ",5,\n"


def test_assemblies_are_multiplied_out_once(run, punch):
    assert ordered(run("order", LEVELS.format(2, ""))) == {"CAM-A": 2, "SLIDE-B": 6, A: 24, B: 5}
    punch("order", "list.csv", "-o", "report.xlsx")
    assert ordered(punch("order", "report.xlsx", "--json").json)[A] == 24


@pytest.mark.parametrize("assembly", [(0, ""), (2, "Cancelled"), ("two", "")])
def test_parts_share_their_assemblys_fate(run, assembly):
    assert ordered(run("order", LEVELS.format(*assembly))) == {B: 5}


def test_a_punch_is_no_assembly_and_dotted_items_are_questioned(run):
    assert ordered(run("order", f"level,part number,qty\n1,{A},2\n2,MS8-40,3\n")) == {A: 2, "MS8-40": 3}
    reply = run("order", f"item,part number,qty\n1,CAM-A,2\n1.1,{A},3\n")
    assert (ordered(reply)[A], "assembly" in said(reply)) == (3, True)


@pytest.mark.parametrize("code", ["WXPAS", "WJAS", "WXJAS", "WJPAS"])
def test_a_carbide_series_with_no_table_is_ordered_for_the_supplier_to_confirm(run, code):
    reply = run("order", f"part number,qty\n{code}6-50-P4.00,2\n")
    assert ordered(reply) == {f"{code}6-50-P4.00": 2}
    assert ("confirm" in said(reply), reply["results"][0]["remedies"]) == (True, [])


@pytest.mark.parametrize("tags", ["AB", ("A1", "B1"), "12"])
@pytest.mark.parametrize(("header", "mark"), [("REF Ø", "Ø"), ("Diameter", "")])
def test_a_column_of_tags_does_not_hide_the_size(tags, header, mark):
    job = die(f"HOLE,{header},X,Y,DESCRIPTION\n{tags[0]},{mark}5,0,0,THRU\n{tags[1]},{mark}7,30,0,THRU\n")
    assert (job.jobs.id.tolist(), job.jobs.hole.tolist()) == (list(tags), [5, 7])


def test_numbered_holes_are_not_taken_for_sizes_unsaid():
    assert die("穴,X,Y,径\n1,0,0,5\n2,30,0,7\n").jobs.hole.tolist() == [5, 7]
    (doubt,) = table("HOLE,X,Y,Bore\n1,0,0,5\n2,30,0,7\n", HOLES).notices
    assert (doubt.code, doubt.fields["header"]) == ("passed_over", "Bore")
    assert table("HOLE,X,Y\n1,0,0\n2,30,0\n", HOLES).notices == []


def test_totals_are_not_multiplied_again_and_dashed_items_are_questioned(run):
    assert ordered(run("order", f"level,part number,total qty\n1,CAM-A,2\n2,{A},6\n"))[A] == 6
    assert "assembly" in said(run("order", f"item,part number,qty\n1,CAM-A,2\n1-1,{A},3\n"))


def test_a_size_is_read_past_a_count_in_words_and_a_datum():
    found = jobs("hole\n4 HOLES Ø6\nØ6 3 holes\nรู Ø6 จำนวน 2 รู\nØ6 DATUM B\nØ 6 holes\n")
    assert (found.hole.tolist(), found.quantity.tolist()) == ([6] * 5, [4, 3, 2, 1, 1])


def test_a_length_beside_a_diameter_is_never_pierced_round_unsaid():
    job = die("tag,x,y,diameter,length,shape\na,0,0,5,,\nb,30,0,5,12,slot\nc,60,0,5,12,\nd,90,0,5,5,\n")
    holes = [(hole.shape, hole.length, hole.width) for hole in job.part.holes]
    assert holes == [(Shape.ROUND, 5, 5), (Shape.OBLONG, 12, 5), (Shape.ROUND, 5, 5)]
    assert job.unread.error[0][0].reason.code == "which_shape"
    on_every_row = with_length_as_hole(table("x,y,diameter,length\n0,0,5,60\n30,0,6,60\n", HOLES))
    assert [each.code for each in on_every_row.notices] == ["second_size"]


@pytest.mark.parametrize(
    ("callout", "size", "band", "count"),
    [
        ("Ø4.5 THRU ⌵ Ø9 X 90°", 4.5, 0, 1),
        ("Ø4.5 THRU +0.1/0 CSK Ø9 X 90° 4 PLCS", 4.5, 0.1, 4),
        ("Ø6 THRU (JIG GRIND)", 6, 0, 1),
        ("2X Ø6 THRU ALL (REAM)", 6, 0, 2),
        ("6.6キリ 11深ザグリ深さ6.4", 6.6, 0, 1),
    ],
)
def test_a_job_list_reads_the_callouts_that_a_die_does(callout, size, band, count):
    read = jobs(f"hole\n{callout}\n")
    assert (read.hole[0], read.band[0], read.quantity[0]) == (size, band, count)
    assert read.readings[0][0].code == "through_size"


def test_a_callout_keeps_its_shape_and_its_rows_unit():
    assert jobs("hole\n12x5 THRU (SLOT)\n").shape[0] == Shape.OBLONG
    assert not jobs("hole\n8 THRU (HEX)\n").valid[0]
    assert jobs("hole,unit\nØ.25 THRU CSK Ø.5,in\n").hole[0] == 6.35


@settings(max_examples=60, derandomize=True, deadline=None)
@given(
    st.lists(st.lists(st.booleans(), min_size=4, max_size=4), min_size=1, max_size=4), st.sampled_from("\t,;")
)
def test_ditto_marks_are_not_taken_for_quotes(marks, separator):
    rows, meant = [["customer", "thickness", "hole", "drawing"], ["Acme", "1", "3", "D-1"]], [(1, 3)]
    for number, dittos in enumerate(marks, 2):
        own = ["Bolt", str(number), str(number + 2), "D-2"]
        rows.append(['"' if ditto else cell for ditto, cell in zip(dittos, own, strict=True)])
        meant.append((meant[-1][0] if dittos[1] else number, meant[-1][1] if dittos[2] else number + 2))
    read = jobs("\r\n".join(map(separator.join, rows)))
    assert list(zip(read.thickness, read.hole, strict=True)) == meant


def test_real_quotes_stay_quotes():
    read = table('a,thickness,hole,b\n",",1,3,"\nlate"\n"x,",2,4,"y"\n')
    assert [column.cells for column in read.carried] == [[",", "x,"], ["late", "y"]]


def test_levels_may_be_an_outline_and_a_missing_one_is_questioned(run):
    reply = run("order", f"level,part number,qty\n1,CAM-A,2\n1.1,{A},3\n,MS8-40,4\n2,{B},5\n")
    assert ordered(reply) == {"CAM-A": 2, A: 6, "MS8-40": 4, B: 5}
    assert "no level" in said(reply)


def test_a_hole_tables_total_is_no_hole():
    assert die("tag,x,y,size\na,10,10,4\n,40,10,5\nTotal,50,20,9\n").jobs.hole.tolist() == [4, 5]
