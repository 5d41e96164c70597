"""Holes, outlines, and everything else on a drawing."""

import pytest
from pytest import approx

from advisor.language.errors import InputError

PIN = ("round", 6, 6, 20, 10)
SQUARE = ("rectangle", 10, 10, 5, 5)


def test_a_plain_plate_needs_only_the_unit_said(plate):
    plate.circle(20, 10, 6)
    part = plate.read()
    (outline,) = part.outlines
    assert (outline.perimeter, *outline.centroid, *part.size) == approx((600, 0, 0, 200, 100))
    assert list(plate.notes) == ["units_from_header"]


def test_holes_come_row_by_row_from_the_top(plate):
    for x, y in [(10, 0), (10, 20.01), (-10, 0), (-10, 20)]:
        plate.circle(x, y, 3)
    assert [hole[3:] for hole in plate.holes()] == [(-10, 20), (10, 20.01), (-10, 0), (10, 0)]


@pytest.mark.parametrize(
    "layer",
    [
        *("DIM", "BendLines", "IV_BEND_DOWN", "Hidden holes", "CENTER1", "ＤＩＭ", "Bemaßung", "BIEGELINIE"),
        *("寸法線", "曲げ線", "ｾﾝﾀｰ", "เส้นประ", "แนวพับ", "เส้นศูนย์กลาง"),
        *("IV_FEATURE_PROFILES_DOWN", "IV_ALTREP_FRONT", "Dimples", "エンボス", "辅助线", "标注", "折弯线"),
    ],
)
def test_layers_ignored_by_name(plate, layer):
    plate.circle(20, 10, 6, layer=layer)
    assert plate.holes() == []
    assert layer in plate.notes["ignored_by_name"]
    assert layer in plate.notes["ignored_holes"]


@pytest.mark.parametrize(
    "layer",
    [
        "Dime",
        "FRAME_CUT",
        "Centre holes",
        "Texture",
        "外形",
        "รูเจาะ",
        "IV_INTERIOR_PROFILES",
        "Features",
        "中心孔",
    ],
)
def test_layers_that_only_sound_alike_are_read(plate, layer):
    plate.circle(20, 10, 6, layer=layer)
    assert plate.holes() == [PIN]


@pytest.mark.parametrize(("encoding", "layer"), [("cp932", "寸法"), ("cp874", "แนวพับ"), ("cp1252", "寸法")])
def test_layer_names_in_old_code_pages(new_sketch, encoding, layer):
    sketch = new_sketch(version="R2000")
    sketch.doc.encoding = encoding
    sketch.box(0, 0, 50, 50)
    sketch.circle(20, 10, 6, layer=layer)
    assert sketch.holes() == []
    assert layer in sketch.notes["ignored_by_name"]


@pytest.mark.parametrize("header", [b"ANSI_1252", b"", None])
@pytest.mark.parametrize(
    ("encoding", "layer"),
    [("cp932", "ケガキ"), ("cp932", "補助線2"), ("cp932", "ｾﾝﾀｰ"), ("cp874", "เส้นร่าง"), ("gbk", "辅助线"),
     ("gbk", "标注"), ("cp1252", "Bemaßung")],
)  # fmt: skip
def test_layer_names_in_a_code_page_that_is_not_declared(new_sketch, header, encoding, layer):
    sketch = new_sketch(version="R2000")
    sketch.box(0, 0, 50, 50)
    sketch.circle(20, 10, 6)
    sketch.circle(20, 30, 9, layer="NAME")
    data = sketch.data().replace(b"\nNAME\n", b"\n%b\n" % layer.encode(encoding))
    data = data.replace(b"$DWGCODEPAGE", b"$MENU") if header is None else data.replace(b"ANSI_1252", header)
    assert sketch.holes(data=data) == [PIN]
    assert layer in sketch.notes["ignored_by_name"]


@pytest.mark.parametrize("saved", ["binary", "by a Western program", "with a note cut in mid-character"])
def test_garbled_layer_names(new_sketch, saved):
    sketch = new_sketch(version="R2000")
    sketch.box(0, 0, 50, 50)
    sketch.circle(20, 30, 9, layer="QQ")
    sketch.space.add_text("ZZ")
    data = sketch.data(saved == "binary").replace(b"QQ", "ケガキ".encode("cp932"))
    if saved == "by a Western program":
        data = data.decode("cp1252").encode()
    elif saved != "binary":
        data = data.replace(b"ZZ", "図面名称".encode("cp932")[:-1])
    assert sketch.holes(data=data) == []
    assert "ケガキ" in sketch.notes["ignored_by_name"]


@pytest.mark.parametrize("drawn", [{"layer": "Center bore"}, {"linetype": "DASHED"}])
def test_an_ignored_contour_in_bare_metal_needs_attention(plate, drawn):
    plate.circle(20, 10, 6)
    # A counterbore, a pitch circle, a balloon beside the part and a panel are no holes.
    plate.circle(20, 10, 11, **drawn)
    plate.circle(20, 0, 20, **drawn)
    plate.circle(150, 0, 8, **drawn)
    plate.box(-90, -40, -10, 40, **drawn)
    assert (plate.holes(), plate.doubts) == ([PIN], set())
    plate.space.add_arc((60, -20), 4, 0, 180, dxfattribs=drawn)
    plate.space.add_arc((60, -20), 4, 180, 0, dxfattribs=drawn)
    assert (plate.holes(), plate.doubts) == ([PIN], {"ignored_holes"})
    assert "(60 mm, -20 mm)" in plate.notes["ignored_holes"]


def test_dashed_frozen_off_and_annotation(plate):
    plate.doc.layers.add("A", linetype="DASHED")
    plate.doc.layers.add("B").freeze()
    plate.doc.layers.add("C").off()
    for x, layer in enumerate("ABC"):
        plate.circle(10 * x, -20, 4, layer=layer)
    plate.circle(50, 0, 4, linetype="DIVIDE")
    plate.circle(20, 10, 6)
    plate.space.add_text("SPCC")
    plate.space.add_linear_dim((0, 60), (-100, 50), (100, 50)).render()
    plate.space.add_3dface([(0, 0), (1, 0), (1, 1)])
    assert plate.holes() == [PIN]
    assert {"ignored_dashed", "ignored_frozen", "ignored_annotation", "unread_entities"} <= plate.notes.keys()


def test_named_layers_override_everything_about_the_layer(plate):
    plate.doc.layers.add("Hidden", linetype="DASHED").freeze()
    plate.circle(20, 10, 6, layer="Hidden")
    plate.circle(0, 0, 4, layer="Other")
    assert plate.holes(layers=["0", "HIDDEN"]) == [PIN]
    assert '"Other"' in plate.notes["ignored_not_chosen"]
    assert plate.holes(layers=["hidden"]) == [PIN]
    assert "no_outline" in plate.notes
    with pytest.raises(InputError, match='"0", "Hidden", "Other"'):
        plate.read(layers=["Holes"])


def test_solid_centre_marks_and_bend_lines(sketch):
    sketch.lines((-50, -50), (50, -50), (50, 50), (-50, 50), (-50, -50))
    sketch.circle(20, 10, 6)
    sketch.lines((15, 10), (25, 10))
    sketch.lines((20, 5), (20, 15))
    sketch.lines((-20, -50), (-20, 50))
    assert sketch.holes() == [PIN]
    assert "2" in sketch.notes["centre_marks"]
    assert "loose_lines" in sketch.notes


def test_a_bend_line_between_corners_does_not_split_the_outline(sketch):
    sketch.lines((0, 0), (30, 0), (60, 0), (60, 40), (30, 40), (0, 40), (0, 0))
    sketch.lines((30, 0), (30, 40))
    sketch.circle(20, 10, 6)
    assert sketch.holes() == [PIN]
    assert [outline.perimeter for outline in sketch.read().outlines] == [200]
    assert "branching" in sketch.notes


def test_crossing_lines_make_no_hole(plate):
    for at in (0, 10):
        plate.lines((at, -5), (at, 15))
        plate.lines((-5, at), (15, at))
    assert plate.holes() == []


def test_doubled_lines_count_once(plate):
    plate.box(-100, -50, 100, 50)
    plate.circle(20, 10, 6)
    plate.circle(20.003, 10, 6)
    plate.space.add_arc((20, 10), 3, 15, 100)
    plate.lines((0, 0), (10, 0), (10, 10), (0, 10), (0, 0), (0, 10))
    plate.lines((2, 0), (7, 0))
    plate.lines((10, 0), (10, 4), (10, 10))
    assert plate.holes() == [PIN, SQUARE]
    assert set(plate.notes) == {"units_from_header", "doubled"}


@pytest.mark.parametrize(
    "bottom",
    [
        [((0, 0), (6, 0)), ((4, 0), (10, 0))],
        [((0, 0), (9.99, 0))],
        [((0, 0), (10.01, 0))],
        [((0, 0), (12, 0))],
    ],
    ids=["overlap", "gap", "small overshoot", "overshoot"],
)
def test_untidy_corners(plate, bottom):
    plate.lines((10, 0), (10, 10), (0, 10), (0, 0))
    for line in bottom:
        plate.lines(*line)
    assert plate.holes() == [SQUARE]


def test_an_open_hole_is_reported_with_its_gap(plate):
    plate.lines((0, 0), (10, 0), (10, 10), (0, 10), (0, 0.5))
    assert plate.holes() == []
    assert "0.5 mm from the other" in plate.notes["open_contour"]


def test_an_open_outline_leaves_the_holes(sketch):
    sketch.lines((-9, -9), (90, -9), (90, 40), (-9, 40), (-9, -8))
    sketch.circle(20, 10, 6)
    sketch.circle(20, 10, 9)
    sketch.box(0, 0, 10, 10)
    assert sketch.holes() == [PIN, SQUARE]
    assert {"no_outline", "open_contour"} <= sketch.notes.keys()


def test_the_inner_of_concentric_circles_is_pierced(plate):
    for diameter in (6, 11, 12):
        plate.circle(20, 10, diameter)
    assert plate.holes() == [PIN]
    assert "6 mm inside 12 mm" in plate.notes["concentric"]


@pytest.mark.parametrize("side_view", [False, True])
def test_a_washer_is_a_part(sketch, side_view):
    sketch.circle(20, 10, 6)
    sketch.circle(20, 10, 18)
    if side_view:
        sketch.box(40, 1, 42, 19)
    assert sketch.holes() == [PIN]
    assert len(sketch.read().outlines) == 1


def test_several_parts_and_a_side_view(plate):
    plate.circle(20, 10, 6)
    plate.box(150, 0, 190, 30)
    plate.circle(160, 5, 4)
    plate.box(-100, -70, 100, -68)
    assert plate.holes() == [PIN, ("round", 4, 4, 160, 5)]
    assert {"several_parts", "beside_part"} <= plate.notes.keys()


def test_overlapping_holes_and_islands_are_reported(plate):
    plate.circle(20, 10, 6)
    plate.circle(24, 10, 6)
    plate.box(0, 0, 10, 10)
    plate.circle(3, 3, 2)
    assert len(plate.holes()) == 3
    assert {"overlapping", "inside_hole"} <= plate.notes.keys()


@pytest.mark.parametrize("double", [False, True])
@pytest.mark.parametrize("title", [None, "lines", "boxes"])
def test_a_frame_and_title_block(plate, title, double):
    plate.circle(20, 10, 6)
    plate.lines((-200, -140), (200, -140), (200, 137), (-200, 137), (-200, -140))
    if double:
        plate.box(-210, -150, 210, 147)
        plate.lines((0, 137), (0, 147))
    if title == "lines":
        plate.lines((80, -140), (80, -100), (200, -100))
        plate.lines((80, -120), (200, -120))
    if title == "boxes":
        plate.box(80, -140, 200, -120)
        plate.box(80, -120, 200, -100)
    if title:
        plate.space.add_text("BRACKET").set_placement((90, -130))
        plate.circle(180, -110, 8)  # the projection symbol
        plate.circle(180, -110, 4)
    assert plate.holes() == [PIN]
    assert plate.read().size == (200, 100)
    assert plate.notes.keys() - {"ignored_annotation"} == {
        "units_from_header",
        "frame_and_title" if title else "frame",
    }


def test_naming_the_layer_keeps_a_rectangle_that_looks_like_a_frame(sketch):
    sketch.box(-100, -100, 197, 110)
    sketch.box(-20, -20, 40, 30)
    sketch.circle(20, 10, 6)
    assert sketch.read().size == (60, 50)
    assert sketch.holes(layers=["0"]) == [PIN]
    assert sketch.read(layers=["0"]).size == (297, 210)


def test_a_plate_with_text_and_a_bend_line_is_not_a_frame(plate):
    plate.box(0, 0, 10, 10)
    plate.lines((80, -50), (80, 50))
    plate.space.add_text("UP 90").set_placement((80, 0))
    assert plate.holes() == [SQUARE]
