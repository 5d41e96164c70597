"""The plate chart, in the JSON, the workbook and the layout DXF. Every size here is worked by hand."""

import io
import math
from pathlib import Path

import ezdxf
import openpyxl
import pytest
from ezdxf import bbox
from ezdxf.math import BoundingBox

from advisor.intake.table import Upload
from advisor.workflows.die import open_die
from advisor.workflows.inputs import Inputs
from advisor.workflows.setup import Setup

SWITCH_PLATE = Path(__file__).parents[2] / "examples" / "switch-plate.dxf"
SHEET = {"material": "SPCC", "thickness": 1.2, "clearance": "0.09 mm"}


def die_of(*rows, **more):
    table = Upload("holes.csv", "\n".join(["tag,x,y,size,angle", *rows]).encode())
    return open_die(table, Inputs(Setup(), SHEET | more))


def switch_plate(name="switch-plate.dxf", **more):
    given = SHEET | {"made_to_order": True, "blank": True} | more
    return open_die(Upload(name, SWITCH_PLATE.read_bytes()), Inputs(Setup(), given))


def on_layer(result, layer):
    return ezdxf.read(io.StringIO(result.dxf().decode())).modelspace().query(f'*[layer=="{layer}"]')


def diameters(result, layer, at):
    circles = on_layer(result, layer).query("CIRCLE")
    return [round(2 * e.dxf.radius, 4) for e in circles if e.dxf.center.isclose(at, abs_tol=1e-3)]


def chart(result):
    rows = openpyxl.load_workbook(io.BytesIO(result.workbook()))["Plates"].iter_rows(values_only=True)
    return [row for row in rows if isinstance(row[3], int | float)]


def test_a_shoulder_punch_and_its_button_have_one_set_of_sizes_everywhere():
    result = die_of("A,30,-20,4.5,", pin=["A=SPAS6-50-P4.50"])
    assert list(result.record.layout[0].plates.model_dump().values()) == [
        *(6, "H7", 10, 5.3, 5.0, 7, 10, 7.4, None),
        *(None, 14, 5, None),
    ]
    assert chart(result) == [
        (
            *("A", "SPAS6-50-P4.50 (pinned) + MHD10-25-P4.68", 1, 30, -20),
            *("Ø6 H7", "Ø10, 5.3 deep", None, "Ø5", "Ø7", "Ø10 H7", "Ø14, 5 deep", "Ø7.4"),
        )
    ]
    drawn = [diameters(result, e, (30, -20)) for e in ("PUNCH_PLATE", "STRIPPER", "DIE_PLATE", "SLUG_HOLE")]
    assert drawn == [[6, 10], [5, 7], [10, 14], [7.4]]


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        ({"guided": True}, {"stripper_hole_mm": 4.52}),
        ({"guided": True, "clearance": "0.015 mm"}, {"stripper_hole_mm": 4.51}),
        ({"guided": True, "located_by": "stripper"}, {"shank_bore_mm": 6.05, "shank_fit": None}),
        ({"button_type": "none"}, {"button_bore_mm": None, "die_opening_mm": 4.68, "slug_hole_mm": 6.68}),
        ({"button_type": "straight"}, {"button_bore_mm": 10, "button_counterbore_mm": None}),
    ],
)
def test_the_sizes_follow_the_stack(given, expected):
    plates = die_of("A,0,0,4.5,", pin=["A=SPAS6-50-P4.50"], **given).record.layout[0].plates
    assert {name: getattr(plates, name) for name in expected} == expected


def test_a_ball_lock_punch_has_no_bore_and_no_key_flat():
    result = die_of("A,0,0,10x6 oblong,30", style="ball_lock")
    plates = result.record.layout[0].plates
    assert (plates.shank_bore_mm, plates.counterbore_mm, plates.key_flat_deg) == (None, None, None)
    assert chart(result)[0][5:9] == ("in its retainer", None, None, "oblong 10.5 × 6.5, 30°")


def test_a_key_flat_runs_along_the_tip_and_touches_the_shank():
    result = die_of("A,0,0,10x6 oblong,30")
    plates, (flat,) = result.record.layout[0].plates, on_layer(result, "KEY_FLAT")
    assert [plates.key_flat_deg, (flat.dxf.end - flat.dxf.start).angle_deg] == pytest.approx([30, 30])
    middle = flat.dxf.start.lerp(flat.dxf.end)
    assert [middle.magnitude, middle.angle_deg] == pytest.approx([plates.shank_bore_mm / 2, -60])


def test_one_free_form_punch_turned_about_has_its_flat_turned_too():
    drawing, text = ezdxf.new(units=ezdxf.units.MM), io.StringIO()
    drawing.modelspace().add_lwpolyline([(-20, -20), (100, -20), (100, 20), (-20, 20)], close=True)
    for x, turn in ((0, 0), (40, 180), (80, 100)):
        d_hole = drawing.modelspace().add_lwpolyline([(3, -4, 0), (3, 4, 2)], "xyb", close=True)
        d_hole.rotate_z(math.radians(turn)).translate(x, 0, 0)
    drawing.write(text)
    result = open_die(
        Upload("d.dxf", text.getvalue().encode()), Inputs(Setup(), SHEET | {"made_to_order": True})
    )
    flats = [hole.plates.key_flat_deg for hole in sorted(result.record.layout, key=lambda e: e.centre_mm[0])]
    assert [(each - flats[0]) % 360 for each in flats] == pytest.approx([0, 180, 100], abs=0.1)


def test_a_hole_with_no_punch_has_no_sizes():
    result = die_of("A,0,0,0.1,", "B,40,0,5,")
    assert set(result.record.layout[0].plates.model_dump().values()) == {None}
    assert not diameters(result, "DIE_PLATE", (0, 0))


def test_pilots_and_the_blank_are_in_the_chart_and_the_plates():
    result = switch_plate(pitch="auto", pilots="auto")
    tools = [row[1] for row in chart(result)]
    assert tools[9:] == ["Blanking punch", *["Pilot"] * 4]
    free, *_, seated = result.record.pilots
    assert diameters(result, "DIE_PLATE", free.die_centre_mm) == [pytest.approx(free.diameter_mm + 0.18)]
    assert diameters(result, "STRIPPER", free.die_centre_mm)[0] == pytest.approx(free.diameter_mm + 0.5)
    assert not diameters(result, "PUNCH_PLATE", seated.die_centre_mm)
    # The part is 60 wide, its punch 0.09 less on each side, and the stripper 0.25 more than that.
    for layer, width in {"DIE_PLATE": 60, "PUNCH_PLATE": 59.82, "STRIPPER": 60.32, "SLUG_HOLE": 62}.items():
        widest = max(bbox.extents([each]).size.x for each in on_layer(result, layer))
        assert widest == pytest.approx(width, abs=0.002)


def test_a_compound_die_has_its_holes_openings_in_the_blanking_punch():
    result = switch_plate()
    assert len(on_layer(result, "DIE_PLATE")) == len(on_layer(result, "BLANK_STRIPPER")) == 1
    assert all("blanking punch" in row[10] for row in chart(result)[:9])


@pytest.mark.parametrize(("version", "code"), [("R2010", "AC1024"), ("r12", "AC1009")])
def test_a_drawing_has_its_extents_its_unit_and_its_thai_name(punch, version, code):
    Path("ฝาครอบ.dxf").write_bytes(SWITCH_PLATE.read_bytes())
    flags = ("--material", "SPCC", "--thickness", 1.2, "--made-to-order", "--dxf-version", version)
    punch("die", "ฝาครอบ.dxf", *flags, "--wire-dxf", "wire", "--dxf-out", "layout.dxf", "--json")
    for path in ("layout.dxf", "wire/P2.dxf"):
        document = ezdxf.readfile(path)
        space, header = document.modelspace(), document.header
        assert (document.dxfversion, document.audit().has_errors) == (code, False)
        box, lines = BoundingBox([header["$EXTMIN"], header["$EXTMAX"]]), bbox.extents(space.query("* !TEXT"))
        assert [box.extmin.x, box.extmax.y] == pytest.approx([lines.extmin.x, lines.extmax.y], abs=0.01)
        assert box.extmax.x >= lines.extmax.x and all(box.inside(e.dxf.insert) for e in space.query("TEXT"))
        assert space.query("TEXT")[-1].dxf.text == "This drawing is in millimetres."
    title = space.query("TEXT")[0]
    assert "ฝาครอบ" in ezdxf.decode_dxf_unicode(title.dxf.text)
    assert document.styles.get(title.dxf.style).dxf.font == "tahoma.ttf"
    if code == "AC1009":
        kinds = sorted(each.dxftype() for each in space.query('*[layer=="DIE_OPENING"]'))
        assert kinds == ["ARC"] * 4 + ["LINE"]


def test_another_dxf_version_is_refused(punch):
    ran = punch(
        "die", SWITCH_PLATE, "--material", "SPCC", "--thickness", 1.2, "--dxf-version", "R9", "--json"
    )
    assert "Give R12 or R2010" in ran.json["error"]
