"""What a drawing's words say of its holes."""

import json
import re
from pathlib import Path

import pytest
from ezdxf.math import Vec2
from ezdxf.render.mleader import ConnectionSide


def limits(sketch, **options):
    """Each hole's least width and its tolerance."""
    return [(round(hole.width, 4), round(hole.tolerance, 4)) for hole in sketch.read(**options).holes]


def dimension(sketch, text="<>", at=(0, 0), diameter=6, **style):
    style = {"dimlfac": 1, **style}
    sketch.space.add_diameter_dim(at, radius=diameter / 2, angle=45, text=text, override=style).render()


def note(sketch, text, at=(20, 30)):
    return sketch.space.add_mtext(text, {"insert": at, "char_height": 2.5})


@pytest.mark.parametrize(
    ("text", "style", "expected"),
    [
        (r"<>{\H0.7x;\S+0.2^ +0.1;}", {}, (6.1, 0.1)),
        (r"<>\S 0^ -0.1;", {}, (5.9, 0.1)),
        ("%%c6%%p0.05", {}, (5.95, 0.1)),
        (r"%%c\S6.08^5.98;", {}, (5.98, 0.1)),
        ("<>", {"dimtol": 1, "dimtp": 0.2, "dimtm": -0.1}, (6.1, 0.1)),
        ("<>", {"dimlim": 1, "dimtp": 0.1, "dimtm": 0}, (6, 0.1)),
        ("<>", {"dimtp": 0.1, "dimtm": 0.1}, (6, 0)),
        ("<> +0,1/0 THRU", {}, (6, 0.1)),
    ],
)
def test_a_dimension_gives_its_hole_a_tolerance(plate, text, style, expected):
    plate.circle(0, 0, 6)
    dimension(plate, text, **style)
    assert (limits(plate), plate.doubts) == ([expected], set())


@pytest.mark.parametrize(
    ("text", "second", "doubts"),
    [
        ("2-<> +0.1/0", 0.1, set()),
        ("<> +0.1/0 TYP", 0.1, set()),
        ("<> +0.1/0", 0, {"tolerance_of_one"}),
    ],
)
def test_a_count_spreads_the_tolerance(plate, text, second, doubts):
    for x, diameter in ((0, 6), (30, 6), (60, 8)):
        plate.circle(x, 0, diameter)
    dimension(plate, text)
    assert (limits(plate), plate.doubts) == ([(6, 0.1), (6, second), (8, 0)], doubts)


def test_a_hole_with_its_own_dimension_keeps_it(plate):
    for x in (0, 30, 60):
        plate.circle(x, 0, 6)
    dimension(plate, "2X <> +0.1/0")
    dimension(plate, "<> +0.02/0", at=(60, 0))
    assert (limits(plate), plate.doubts) == ([(6, 0.1), (6, 0.1), (6, 0.02)], set())


@pytest.mark.parametrize("way", ["leader", "multileader", "linear"])
def test_other_ways_to_point_at_a_hole(plate, way):
    plate.circle(0, 0, 6)
    plate.circle(30, 0, 6)
    if way == "leader":
        leader = plate.space.add_leader([(30, 3), (20, 30)])
        leader.dxf.annotation_handle = note(plate, "φ６ ＋０．１／０").dxf.handle
    elif way == "multileader":
        builder = plate.space.add_multileader_mtext("Standard")
        builder.set_content("%%c6 +0.1/0")
        builder.add_leader_line(ConnectionSide.left, [Vec2(30, 3)])
        builder.build(insert=Vec2(50, 30))
    else:
        plate.space.add_linear_dim(
            (30, 9), (27, 0), (33, 0), text="<> +0.1/0", override={"dimlfac": 1}
        ).render()
    assert limits(plate) == [(6, 0), (6, 0.1)]


@pytest.mark.parametrize(
    ("text", "tolerance", "doubts"),
    [
        ("2-Ø6 +0.1/0", 0.1, set()),
        ("2-Ø6 +0.1/0 DATUM B", 0.1, set()),
        ("2-Ø6 +0.1/0 THRU (PILOT HOLES)", 0.1, set()),
        ("2-Ø6 +0.1/0 基準穴", 0.1, set()),
        ("2-Ø6 +0.1/0 FROM DATUM B", 0, {"tolerance_not_applied"}),
        ("2-6キリ", 0, set()),
        ("Ø6 +0.1/0", 0, {"tolerance_not_applied"}),
        ("ALL HOLES +0.1/0", 0, {"tolerance_not_applied"}),
        ("2-Ø6 +0.1/0 AFTER PLATING", 0, {"tolerance_not_applied"}),
        ("2-Ø6 P7", 0, {"tolerance_not_applied"}),
        ("3-Ø6", 0, {"callout_count"}),
        ("2-Ø9", 0, {"callout_count"}),
        ("2-Ø6 THRU, DEBURR", 0, set()),
        ("GENERAL TOLERANCE ±0.2", 0, set()),
    ],
)
def test_a_note_that_points_at_nothing(plate, text, tolerance, doubts):
    plate.circle(0, 0, 6)
    plate.circle(30, 0, 6)
    note(plate, text)
    assert (limits(plate), plate.doubts) == ([(6, tolerance)] * 2, doubts)


def test_a_tolerance_in_a_text_of_its_own_is_questioned(plate):
    plate.circle(0, 0, 6)
    note(plate, "Ø6")
    note(plate, "+0.2", at=(26, 31))
    assert (limits(plate), plate.doubts) == ([(6, 0)], {"tolerance_not_applied"})


def test_two_tolerances_on_one_hole_are_questioned(plate):
    plate.circle(0, 0, 6)
    dimension(plate, "<> +0.1/0")
    dimension(plate, "<> +0.3/+0.2")
    assert (limits(plate), plate.doubts) == ([(6, 0)], {"tolerance_not_applied"})


def test_positions_outlines_and_counterbores_give_no_tolerance(plate):
    for x in (0, 6):
        plate.circle(x * 2, 0, 6)
    plate.circle(50, 0, 5)
    plate.circle(50, 0, 9)
    dimension(plate, "<> +0.2/0", at=(50, 0), diameter=9)
    for ends in (((3, 0), (9, 0)), ((0, 0), (12, 0)), ((-100, 50), (100, 50))):
        plate.space.add_linear_dim((0, 60), *ends, text="<>%%p0.1", override={"dimlfac": 1}).render()
    assert (limits(plate), plate.doubts) == ([(6, 0), (6, 0), (5, 0)], set())


@pytest.mark.parametrize(("both", "expected"), [(True, (5, 0.1)), (False, (5, 0))])
def test_a_window_needs_a_tolerance_on_both_sides(plate, both, expected):
    plate.box(0, 0, 12, 5)
    for end, angle in [((12, 0), 0), ((0, 5), 90)][: 1 + both]:
        plate.space.add_linear_dim(
            (-5, -5), (0, 0), end, angle=angle, text="<> +0.1/0", override={"dimlfac": 1}
        )
    assert (limits(plate), "tolerance_not_applied" in plate.doubts) == ([expected], not both)


def test_inches_on_a_drawing_at_half_size(new_sketch):
    sketch = new_sketch(units=1)
    sketch.box(-1, -1, 1, 1)
    sketch.circle(0, 0, 0.125)
    dimension(sketch, "<> +.005/-.000", diameter=0.125, dimlfac=2)
    assert limits(sketch) == [(6.35, 0.127)]


@pytest.mark.parametrize("text", ["4-<>", "4X <> THRU ALL", "4-M8"])
def test_holes_that_are_counted_but_not_drawn_stop_the_die(plate, punch, text):
    plate.circle(0, 0, 6)
    dimension(plate, text)
    Path("part.dxf").write_bytes(plate.data())
    ran = punch("die", "part.dxf", "--shear", "300MPa", "--thickness", 1, "--json")
    assert (ran.status, ran.json["die"]["faults"]) == (1, ["holes_lost"])


def test_the_tolerance_reaches_the_job_and_the_saved_project_as_a_tables_does(plate, punch):
    plate.circle(0, 0, 6)
    dimension(plate, "<> +0.2/+0.1")
    Path("part.dxf").write_bytes(plate.data())
    Path("part.csv").write_text("x,y,size\n0,0,6 +0.2/+0.1\n")
    sheet = ("--shear", "300MPa", "--thickness", 1, "--json")
    runs = [
        punch("die", "part.csv", *sheet),
        punch("die", "part.dxf", *sheet, "--save", "saved.json"),
        punch("die", "saved.json", "--json"),
    ]
    (tip,) = {float(size) for ran in runs for size in re.findall(r"-P(6\.\d+)", json.dumps(ran.json))[:1]}
    assert 6.1 <= tip <= 6.2
    assert all(f"-P{tip:.2f}" in json.dumps(ran.json) for ran in runs)


def test_a_count_of_a_slots_ends_is_only_questioned(plate, punch):
    plate.space.add_lwpolyline([(0, -3, 1), (0, 3, 0), (-9, 3, 1), (-9, -3, 0)], "xyb", close=True)
    plate.space.add_leader([(3, 0), (20, 30)]).dxf.annotation_handle = note(plate, "2-Ø6").dxf.handle
    Path("part.dxf").write_bytes(plate.data())
    ran = punch("die", "part.dxf", "--shear", "300MPa", "--thickness", 1, "--json")
    assert (ran.status, ran.json["die"]["notes"][0]["code"]) == (0, "callout_count")


@pytest.mark.parametrize(
    ("text", "doubts"),
    [
        *(
            (text, {"callout_count"})
            for text in ("4 HOLES Ø6", "Ø6 4 HOLES", "4 OFF Ø6", "Ø6 TYP 4", "Ø6 x4")
        ),
        *((text, {"callout_count"}) for text in ("4 รู Ø6", "Ø6 จำนวน 4 รู")),
        ("Ø6.5", {"callout_size"}),
        ("Ø6.05", set()),
        ("Ø6 MIN", {"tolerance_not_applied"}),
        ("Ø6 THRU, BURR 0.1 MAX", set()),
    ],
)
def test_a_leader_that_says_more_than_is_drawn_is_questioned(plate, text, doubts):
    plate.circle(0, 0, 6)
    plate.space.add_leader([(0, 3), (20, 30)]).dxf.annotation_handle = note(plate, text).dxf.handle
    assert (limits(plate), plate.doubts) == ([(6, 0)], doubts)


def test_a_blocks_attribute_is_a_note(plate):
    plate.circle(0, 0, 6)
    plate.space.doc.blocks.new("TAG")
    plate.space.add_blockref("TAG", (20, 30)).add_attrib("SIZE", "%%c6 +0.2/+0.1", (20, 30))
    assert (limits(plate), plate.doubts) == ([(6.1, 0.1)], set())


@pytest.mark.parametrize(("text", "doubts"), [("%%c6 +0.2/+0.1", {"paper_callouts"}), ("%%c6", set())])
def test_a_tolerance_in_a_layout_is_questioned(plate, text, doubts):
    plate.circle(0, 0, 6)
    plate.space.doc.paperspace().add_mtext(text)
    assert (limits(plate), plate.doubts) == ([(6, 0)], doubts)
