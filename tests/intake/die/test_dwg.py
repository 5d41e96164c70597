"""DWG files that ezdwg writes here, and one that LibreDWG wrote, against the sizes that were drawn."""

import random
from collections import Counter
from pathlib import Path

import ezdwg
import pytest

import advisor
from advisor.intake.die.dwg.bridge import Bridge
from advisor.intake.die.dwg.decode import MODEL_SPACE, Block, Decoded, Entity, checksum
from advisor.intake.die.dxf import read_drawing
from advisor.intake.die.dxf.cad_file import document
from advisor.intake.die.dxf.cad_file.linework import Linework
from advisor.intake.table import Upload
from advisor.language.doubts import Doubt, LostHole
from advisor.language.errors import InputError

EXAMPLES = Path(__file__).parents[3] / "examples"
SHEET = ("--material", "SPCC", "--thickness", 1.2)
MIRRORED = {"extrusion": (0, 0, -1)}


def plate(unit=4, size=(100, 60), holes=((20, 20, 6), (70, 40, 8))):
    drawing, (width, height) = ezdwg.new(), size
    drawing.header["insunits"] = unit
    drawing.modelspace().add_lwpolyline([(0, 0), (width, 0), (width, height), (0, height)], closed=True)
    for x, y, diameter in holes:
        drawing.modelspace().add_circle((x, y), diameter / 2)
    return drawing


@pytest.fixture
def saved(tmp_path):
    def save(drawing, name="part.dwg"):
        drawing.save(str(tmp_path / name))
        return tmp_path / name

    return save


@pytest.fixture
def read(saved, monkeypatch):
    """In this process, which is quicker."""
    monkeypatch.setattr(document, "read_in_child", lambda read, data: read(data))

    def run(drawing, *options):
        data = drawing if isinstance(drawing, bytes) else saved(drawing).read_bytes()
        part, notices = read_drawing(Upload("part.dwg", data), *options)
        return part, {each.key: each for each in notices}

    return run


def holes_of(part):
    return sorted(tuple(round(v, 3) for v in (*hole.centre, hole.length, hole.width)) for hole in part.holes)


def with_a_wrong_radius(path):
    """The last circle's radius is a double, stored after two bits that say so. One bit of it is changed."""
    data = bytearray(path.read_bytes())
    _, offset, *_, record = ezdwg.raw.read_object_records_by_type(str(path), [0x12])[-1]
    bits = "".join(f"{byte:08b}" for byte in record)
    at = bits.index("".join(f"{byte:08b}" for byte in bytes.fromhex("0000000000001040"))) + 52  # 4.0
    data[offset + at // 8] ^= 0x80 >> at % 8
    path.write_bytes(data)
    return path


def test_every_kind_of_curve_is_read_where_it_is_drawn(read):
    drawing = plate(holes=())
    space = drawing.modelspace()
    space.add_circle((-10, 10), 2, **MIRRORED)
    space.add_arc((-25, 10), 3, 0, 180, **MIRRORED)
    space.add_arc((25, 10), 3, 180, 360)
    space.add_lwpolyline([(-40, 8), (-46, 8), (-46, 12), (-40, 12)], closed=True, **MIRRORED)
    space.add_polyline2d([(60, 8), (66, 8), (66, 12), (60, 12)], bulges=[0, 1, 0, 1], closed=True)
    space.add_polyline3d([(80, 8, 0), (85, 8, 0), (85, 11, 0), (80, 11, 0)], closed=True)
    space.add_ellipse((20, 40, 0), (4, 0, 0), 0.5)
    space.add_spline([(50, 40, 0), (56, 40, 0), (56, 44, 0), (50, 44, 0)], degree=1)
    space.add_line((50, 44), (50, 40))
    part, notes = read(drawing)
    assert holes_of(part) == [
        *((10, 10, 4, 4), (20, 40, 8, 4), (25, 10, 6, 6), (43, 10, 6, 4)),
        *((53, 42, 6, 4), (63, 10, 10, 4), (82.5, 9.5, 5, 3)),
    ]
    assert not any(isinstance(each, LostHole) for each in notes.values())


def test_blocks_are_placed_by_their_base_point_and_unused_ones_stay_out(read):
    drawing = plate(holes=())
    drawing.blocks.new("spare").add_circle((50, 30), 5)
    drawing.blocks.new("hole", base_point=(5, 7, 0)).add_circle((6, 7), 2)
    drawing.blocks.new("pair").add_blockref("hole", (10, 0))
    drawing.modelspace().add_blockref("hole", (20, 20), scale=(2, 2, 2), rotation=90)
    drawing.modelspace().add_blockref("pair", (-80, 40), **MIRRORED)
    drawing.paperspace().add_circle((40, 40), 3)
    assert holes_of(read(drawing)[0]) == [(20, 22, 8, 8), (69, 40, 4, 4)]


def test_layers_and_linetypes_decide_what_is_cut(read):
    drawing = plate()
    drawing.linetypes["Mine"] = {"dashes": [2, -1]}
    drawing.layers |= {
        "old": {"frozen": True},
        "dark": {"off": True},
        "thin": {"linetype": "Mine"},
        "寸法": {},
    }
    pens = [{"layer": name} for name in ("old", "dark", "thin", "寸法")]
    for number, pen in enumerate([*pens, {"linetype": "Mine"}, {"invisible": True}]):
        drawing.modelspace().add_circle((10 + 10 * number, 50), 2, **pen)
    part, notes = read(drawing)
    assert holes_of(part) == [(20, 20, 6, 6), (70, 40, 8, 8)]
    assert notes["drawing.ignored_frozen"].fields["layers"] == ["0", "dark", "old"]
    assert notes["drawing.ignored_by_name"].fields["layers"] == ["寸法"]
    assert (10, 50, 4, 4) in holes_of(read(drawing, ["0", "old"])[0])


def test_the_header_gives_the_unit(read):
    part, _ = read(plate(unit=1, size=(4, 2), holes=[(1, 1, 0.25)]))
    assert (part.unit, holes_of(part)) == ("inch", [(25.4, 25.4, 6.35, 6.35)])


def test_a_scale_in_a_note_is_questioned(read):
    drawing = plate()
    drawing.modelspace().add_mtext("SCALE 1:2", (0, -10))
    assert isinstance(read(drawing)[1]["drawing.scale_noted"], Doubt)


@pytest.mark.parametrize(("shown", "size"), [("100", 100), ("200,0", 200), ("50±0.1", 50), ("3.94", 100)])
def test_the_figure_that_a_dimension_shows_gives_the_scale(read, shown, size):
    drawing = plate()
    drawing.blocks.new("*D1").add_mtext(shown, (50, -10))
    drawing.modelspace().add_linear_dim((0, -10), (0, 0), (100, 0), geometry="*D1")
    assert read(drawing)[0].size[0] == pytest.approx(size)


def test_true_dimensions_of_every_kind_raise_no_doubt_and_a_typed_one_does(read):
    drawing = plate()
    space = drawing.modelspace()
    space.add_aligned_dim((0, 0), (30, 40), 5)
    space.add_circle((40, 20), 3)
    space.add_diameter_dim((20, 20), 3, text="2x <>")
    space.add_radius_dim((70, 40), 4)
    space.add_ordinate_dim((70, 40), (70, 70))
    space.add_angular_dim((0, 0), (10, 0), (0, 10), 5)
    assert not [key for key, each in read(drawing)[1].items() if isinstance(each, Doubt)]
    space.add_linear_dim((0, -10), (0, 0), (100, 0), text="103")
    assert read(drawing)[1]["drawing.dimensions_disagree"].fields == {
        "count": 1, "total": 5, "shown": 103, "drawn": 100
    }  # fmt: skip


@pytest.mark.parametrize("shown", [r"\A1;%%c6{\H0.7x;\S+0.1^ 0;}", "Ø6,0 +0,1/0", r"%%c\S6.1^ 6.0;"])
def test_the_tolerance_that_a_dimension_shows_goes_to_its_hole(read, shown):
    drawing = plate(holes=[(20, 20, 6), (70, 40, 6)])
    drawing.blocks.new("*D1").add_mtext(shown, (30, 30))
    drawing.modelspace().add_diameter_dim((20, 20), 3, geometry="*D1")
    holes = read(drawing)[0].holes
    assert {round(hole.centre[0]): round(hole.tolerance, 4) for hole in holes} == {20: 0.1, 70: 0}


def test_a_tolerance_in_a_layout_is_questioned(read):
    drawing = plate()
    drawing.paperspace().add_mtext("%%c6 +0.2/+0.1", (30, 30))
    assert type(read(drawing)[1]["drawing.paper_callouts"]) is Doubt


def test_another_programs_file_is_read_and_what_it_wrote_badly_is_named(read):
    """LibreDWG 0.11 wrote it from a DXF, and left the vertices out of a POLYLINE."""
    part, notes = read(Path(__file__).with_name("libredwg.dwg").read_bytes())
    array = [(x, y, 4, 4) for x in (20, 30, 40) for y in (30, 45)]
    assert holes_of(part) == [*array, (70, 20, 4, 4)]
    assert notes["drawing.ignored_frozen"].fields["layers"] == ["OFF"]
    assert notes["drawing.unread_entities"].fields["types"] == ["3DFACE"]
    assert isinstance(notes["dwg.not_decoded"], LostHole)
    assert notes["dwg.not_decoded"].fields["types"] == ["POLYLINE_2D"]


def test_a_spline_of_fit_points_is_questioned_only_if_it_is_cut(read):
    drawing = plate()
    drawing.layers["old"] = {"frozen": True}
    through = [(40, 20, 0), (43, 23, 0), (46, 20, 0)]
    drawing.modelspace().add_spline_fit(through, layer="old")
    assert "dwg.fit_splines" not in read(drawing)[1]
    drawing.modelspace().add_spline_fit(through)
    drawing.modelspace().add_line((46, 20), (40, 20))
    part, notes = read(drawing)
    assert (part.format, len(part.holes), notes["dwg.fit_splines"].fields["count"]) == ("dwg", 3, 1)
    assert isinstance(notes["dwg.fit_splines"], LostHole)


def test_a_kind_that_the_library_fails_on_is_named_even_if_nothing_else_closes(read, monkeypatch):
    monkeypatch.setattr(ezdwg.raw, "decode_lwpolyline_entities", lambda _: 1 / 0)
    assert read(plate())[1]["dwg.not_decoded"].fields == {"count": 1, "types": ["LWPOLYLINE"]}
    with pytest.raises(InputError, match="1 in all: LWPOLYLINE"):
        read(plate(holes=()))


def test_what_no_writer_here_can_make_is_named_too():
    pen = {"layer": "0", "linetype": "ByLayer", "invisible": False}
    placed = pen | {
        "insert": (0, 0, 0),
        "xscale": 1,
        "yscale": 1,
        "zscale": 1,
        "rotation": 0,
        "extrusion": None,
    }
    drawn = [Entity(kind, pen) for kind in ("ACAD_PROXY_ENTITY", "AMSTDPART", "WIPEOUT")]
    drawn += [Entity("INSERT", placed | {"block": handle, "clipped": handle == 6}) for handle in (5, 6, 7)]
    blocks = {5: Block("twin", (0, 0, 0), True), 6: Block("twin", (0, 0, 0), False)}
    bridge = Bridge(Decoded(4, [], {}, blocks, {MODEL_SPACE: drawn}, Counter()))
    assert [each.fields["types"] for each in bridge.doubts()] == [
        ["ACAD_PROXY_ENTITY", "AMSTDPART", "INSERT"]
    ]
    assert {each.key for each in Linework(bridge.document, ()).messages()} == {
        f"drawing.{name}" for name in ("ignored_annotation", "external_blocks", "clipped_blocks")
    }


@pytest.mark.parametrize("figures", [None, {"layer": "0", "linetype": "ByLayer", "invisible": False}])
def test_a_multileader_is_an_unread_note_and_no_lost_hole(figures):
    drawn = {MODEL_SPACE: [Entity("MULTILEADER", figures)] * 2}
    (doubt,) = Bridge(Decoded(4, [], {}, {}, drawn, Counter())).doubts()
    assert (type(doubt), doubt.key, doubt.fields) == (Doubt, "dwg.multileaders", {"count": 2})


def test_the_checksum_is_crc_16_arc_with_the_formats_seed():
    # The catalogued check value for a seed of 0. The first two bytes cancel the seed.
    assert checksum(b"\xc1\xc0" + b"123456789") == 0xBB3D


def test_no_single_wrong_bit_changes_the_part_unnoticed(read, saved):
    data = saved(plate()).read_bytes()
    true, chance, noticed = read(data)[0], random.Random(1), 0
    for bit in chance.sample(range(48, 8 * len(data)), 150):
        faulty = bytearray(data)
        faulty[bit // 8] ^= 1 << bit % 8
        try:
            part, notes = read(bytes(faulty))
        except InputError:
            continue
        noticed += (lost := any(isinstance(each, LostHole) for each in notes.values()))
        assert lost or part == true, bit
    assert noticed > 10


@pytest.mark.parametrize(
    ("start", "words"),
    [
        (b"AC1009\0", "R12 or earlier"),
        (b"HSKey.", "encrypted"),
        (b"AC1040\0", "AC1040"),
        (b"AC1032\0", "damaged"),
    ],
)
def test_a_file_that_cannot_be_read_is_refused_plainly(punch, start, words):
    Path("part.dwg").write_bytes(start + bytes(300))
    ran = punch("die", "part.dwg", *SHEET)
    assert (ran.status, ran.out) == (2, "")
    assert words in " ".join(ran.err.split())


def test_the_example_gives_the_die_of_its_dxf_twin(punch):
    dwg, dxf = (punch("die", EXAMPLES / f"bracket.{kind}", *SHEET, "--json") for kind in ("dwg", "dxf"))
    assert (dwg.status, dwg.json["results"]) == (0, dxf.json["results"])
    assert dwg.json["die"]["force_n"] == pytest.approx(dxf.json["die"]["force_n"])


def test_the_library_and_a_revision_take_a_dwg(punch, saved):
    old, new = saved(plate(), "old.dwg"), saved(plate(holes=[(20, 20, 6), (70, 40, 8), (50, 30, 6)]))
    punch("die", old, *SHEET, "--save", "old.json", "--json")
    ran = punch("die", new, "--against", "old.json", "--json")
    assert (ran.status, len(ran.json["revision"]["added"])) == (0, 1)
    assert advisor.design_die(new, material="SPCC", thickness=1.2).die.holes == 3


def test_a_failed_checksum_is_named_and_the_die_is_not_ready_even_when_reopened(punch, saved):
    first = punch("die", with_a_wrong_radius(saved(plate())), *SHEET, "--save", "die.json", "--json")
    for ran in (first, punch("die", "die.json", "--json")):
        assert (ran.status, ran.json["die"]["holes"]) == (1, 1)
        assert "(1 in all: CIRCLE)" in ran.out
