"""Units, file formats and files that cannot be used."""

import random
from contextlib import suppress

import pytest
from pytest import approx

from advisor.intake.die.dxf import is_dxf
from advisor.language.errors import InputError

NONE, INCH, MM, CM, METRE = 0, 1, 4, 5, 6


@pytest.mark.parametrize(
    ("header", "length", "hole", "given", "unit", "length_mm", "codes"),
    [
        (INCH, 4, 0.25, None, "inch", 101.6, ["units_from_header"]),
        (INCH, 160, 5, None, "mm", 160, ["units_overruled"]),
        (INCH, 60, 4, None, "inch", 1524, ["units_from_header", "units_doubtful"]),
        (INCH, 60, 4, "mm", "mm", 60, ["units_given"]),
        (MM, 4, 0.25, None, "mm", 4, ["units_from_header", "units_doubtful"]),
        (MM, 4, 0.25, "inch", "inch", 101.6, ["units_given"]),
        (MM, 9000, 5, None, "mm", 9000, ["units_from_header", "units_doubtful"]),
        (NONE, 40, 4, None, "mm", 40, ["units_assumed"]),
        (NONE, 14, 0.25, None, "inch", 355.6, ["units_assumed"]),
        (METRE, 100, 5, None, "mm", 100, ["units_overruled"]),
        (NONE, 0.13, 0.0065, None, "m", 130, ["units_assumed", "units_doubtful"]),
        (NONE, 0.024, 0.003, None, "m", 24, ["units_assumed", "units_doubtful"]),
        (NONE, 0.13, 0.0065, "m", "m", 130, ["units_given"]),
        (MM, 0.13, 0.0065, None, "m", 130, ["units_overruled", "units_doubtful"]),
        (NONE, 0.25, 0.04, None, "inch", 6.35, ["units_assumed", "units_doubtful"]),
        (CM, 10, 0.5, None, "cm", 100, ["units_from_header", "units_doubtful"]),
    ],
)
def test_units(new_sketch, header, length, hole, given, unit, length_mm, codes):
    sketch = new_sketch(header)
    sketch.box(0, 0, length, length / 2)
    sketch.circle(length / 4, length / 4, hole)
    part = sketch.read(drawing_units=given)
    assert (part.unit, list(sketch.notes)) == (unit, codes)
    assert part.size == approx((length_mm, length_mm / 2))
    assert part.holes[0].length == approx(hole * part.unit_mm)
    assert f"{length_mm} mm ×" in sketch.notes[codes[0]]


def test_a_file_with_no_header_names_no_unit(sketch):
    data = b"999\nby hand\n0\nSECTION\n2\nENTITIES\n0\nCIRCLE\n10\n0\n20\n0\n40\n10\n0\nENDSEC\n0\nEOF\n"
    assert sketch.read(data).size == approx((20, 20))
    assert list(sketch.notes) == ["units_assumed", "no_holes"]


def test_a_unit_that_could_be_either_needs_attention(new_sketch):
    sketch = new_sketch(NONE)
    sketch.box(0, 0, 12, 8)
    sketch.circle(4, 4, 1)
    assert (sketch.read().unit, sketch.doubts) == ("mm", {"units_assumed"})


def test_binary(plate):
    plate.circle(0, 0, 5)
    assert plate.holes(data=plate.data(binary=True)) == [("round", 5, 5, 0, 0)]


@pytest.mark.parametrize(
    ("line_end", "encoding"),
    [*((end, "utf-8") for end in ("\r", "\r\r\n", "\n\r", "\r\n\r\n", " \r\n")),
     ("\r\n", "utf-8-sig"), ("\r\n", "utf-16"), ("\r", "cp932")],
)  # fmt: skip
def test_line_ends_and_encodings(plate, line_end, encoding):
    plate.circle(0, 0, 5)
    plate.circle(20, 0, 5, layer="寸法")
    data = ("999\nby hand\n" + plate.data().decode()).replace("\n", line_end).encode(encoding)
    assert is_dxf(data)
    assert plate.holes(data=data) == [("round", 5, 5, 0, 0)]


@pytest.mark.parametrize(
    ("clean", "blemished"),
    [
        (b"DEBURR\n", b"DEBURR\n\n"),
        (b"DEBURR\n", b"DEBURR\nALL EDGES\n"),
        (b"  0\nCIRCLE\n", b"\n\n  0\nCIRCLE\n"),
        (b"1e+20", b"1.0E 20"),
        (b"1e+20", b"1.#INF"),
        (b"\n12.5\n", b"\n12,5\n"),
        (b"\n7.75\n", b"\n\n"),
        (b"$LTSCALE\n 40\n1.0\n", b"$LTSCALE\n"),
        (b"CIRCLE\n  5\n", b"CIRCLE\n  5\n0\n999\n"),
        (b"AcDbEntity\n  8\n0\n", b"AcDbEntity\n  8\nA/B\n"),
        (b"  0\nEOF\n", b""),
        (b"EOF\n", b"EOF\x1a"),
    ],
)
def test_a_harmless_blemish_is_read_and_named(plate, clean, blemished):
    plate.space.add_text("DEBURR", height=7.75)
    plate.circle(12.5, 0, 5)
    assert clean in (data := plate.data())
    assert plate.holes(data=data.replace(clean, blemished)) == [("round", 5, 5, 12.5, 0)]
    assert "blemishes" in plate.notes
    assert not plate.doubts


def test_a_lost_line_never_changes_a_hole_unnoticed(plate):
    plate.space.add_text("NOTE").set_placement((0, 20))
    plate.circle(12.5, 1.5, 5)
    lines = plate.data().split(b"\n")
    first = lines.index(b"TEXT", lines.index(b"ENTITIES"))
    for lost in range(first - 1, lines.index(b"ENDSEC", first)):
        with suppress(InputError):
            assert plate.holes(data=b"\n".join(lines[:lost] + lines[lost + 1 :])) == [
                ("round", 5, 5, 12.5, 1.5)
            ]


@pytest.mark.parametrize(
    ("data", "text"),
    [(b"", "not a DXF"), (b"x,y,hole\n0,0,3\n", "not a DXF")],
)
def test_other_files(sketch, data, text):
    assert not is_dxf(data)
    with pytest.raises(InputError, match=f"^part.dxf: This is .*{text}"):
        sketch.read(data)


def test_an_oversized_file(sketch):
    with pytest.raises(InputError, match="limit is 20 MB"):
        sketch.read(b"0\nSECTION\n" + bytes(20_000_000))


@pytest.mark.parametrize("binary", [False, True])
@pytest.mark.parametrize("share", [0.01, 0.5, 0.99])
def test_a_file_cut_short(plate, binary, share):
    data = plate.data(binary)
    with pytest.raises(InputError, match="damaged"):
        plate.read(data[: int(len(data) * share)])


@pytest.mark.parametrize("figure", [b"nan", b"inf", b"1e300", b"abc", b"", b"1.0E 2", b"12,375"])
def test_a_damaged_figure(plate, figure):
    plate.circle(12.375, 0, 5)
    with pytest.raises(InputError, match="damaged"):
        plate.read(plate.data().replace(b"12.375", figure))


def test_random_damage_is_never_a_traceback(plate):
    plate.circle(0, 0, 5)
    plate.space.add_lwpolyline([(10, 0, 1), (14, 0, 1)], "xyb", close=True)
    plate.space.add_spline([(20, 0), (25, 3), (30, 0)])
    lines = plate.data().split(b"\n")
    first = lines.index(b"ENTITIES")
    chance = random.Random(1)
    for _ in range(40):
        damaged = lines.copy()
        damaged[chance.randrange(first, lines.index(b"ENDSEC", first))] = chance.choice([b"0", b"-1", b"1e8"])
        try:
            plate.read(b"\n".join(damaged))
        except InputError as error:
            assert str(error).startswith("part.dxf: ")


def test_nothing_to_cut_says_why(sketch):
    with pytest.raises(InputError, match="model space"):
        sketch.read()
    sketch.box(0, 0, 50, 50, layer="FRAME")
    with pytest.raises(InputError, match=r'no closed contour.*"FRAME"'):
        sketch.read()


def test_too_many_lines_in_one_spot(plate):
    for step in range(1100):
        plate.circle(0, 0, 1 + step / 20)
    with pytest.raises(InputError, match="on top of each other"):
        plate.read()
