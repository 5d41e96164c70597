"""Pilots, retainers and tolerances on a die's order. Every size here is worked by hand."""

import io
from pathlib import Path

import ezdxf
import numpy as np
import pandas as pd
import pytest

import advisor
from advisor.export.die.plan import plan_of
from advisor.intake.table import Upload
from advisor.selection.advice_reasons import advice_reasons
from advisor.workflows.die import open_die
from advisor.workflows.inputs import Inputs
from advisor.workflows.setup import Setup

EXAMPLES = Path(__file__).parents[2] / "examples"
SHEET = {"material": "SPCC", "thickness": 1.2, "clearance": "0.09 mm"}
STRIP = {"pitch": 200, "pilots": "A,B"}


def die_of(table="tag,x,y,size\nA,0,0,8\nB,0,100,8", against=None, **more):
    old = against and Upload("old.die.json", against.project.to_json().encode())
    return open_die(Upload("holes.csv", table.encode()), Inputs(Setup(), SHEET | more), old)


def bought(lines, kind):
    return [(line.part_number, line.needed) for line in lines if line.kind == kind]


def test_a_ball_lock_pilot_has_its_punchs_shank_and_a_retainer():
    result = die_of(style="ball_lock", **STRIP)
    for lines in (result.order.lines, result.report.bought.lines):
        assert bought(lines, "retainer") == [("CLN-P 10", 4)]
    (line,) = (each for each in result.order.lines if each.kind == "pilot")
    text = result.report.voice.say(line.description)
    assert "shank 10 mm" in text
    assert "CLN-P 10" in text
    assert "head" not in text
    plates = result.record.pilots[0].plates
    assert (plates.shank_bore_mm, plates.counterbore_mm, plates.stripper_relief_mm) == (None, None, 11)
    names = [layer.name for layer in plan_of(result.die, result.report.voice).layers]
    assert "Retainer's nose" in names
    assert "Punch head" not in names
    layout = ezdxf.read(io.StringIO(result.dxf().decode())).modelspace()
    drawn = layout.query('CIRCLE[layer=="PILOT_STATION_2"]')
    assert [each.dxf.radius for each in drawn].count(9.5) == 2


def test_retainers_of_pilots_keep_their_room():
    # The noses are 19 across, so at this pitch a pilot's would meet its own hole's punch's.
    with pytest.raises(advisor.InputError):
        die_of(style="ball_lock", pitch=18, pilots="A,B")
    # The bodies reach 39.6 from each axis.
    near = [die_of(style="ball_lock", pitch=pitch, pilots="A,B").record.findings for pitch in (79, 80)]
    assert ["retainers_near" in [each.rule for each in found] for found in near] == [True, False]


def test_a_pinned_ball_lock_punch_keeps_its_retainer():
    number = die_of(style="ball_lock").record.layout[0].part_number
    assert bought(die_of(style="ball_lock", pin=[f"A={number}"]).order.lines, "retainer") == [("CLN-P 10", 2)]


def test_pilots_openings_are_listed():
    (opening,) = die_of(**STRIP).record.openings
    assert (opening.holes, opening.for_pilots) == (["A", "B"], True)
    assert "Ø8.14 mm" in opening.text  # 8 − 0.04 + 2 × 0.09


def test_a_revision_orders_only_what_its_pilots_lack():
    plain, piloted = die_of(style="ball_lock", pitch=200), die_of(style="ball_lock", **STRIP)
    added = die_of(against=plain, **STRIP).order
    assert (bought(added.lines, "retainer"), len(added.openings)) == ([("CLN-P 10", 2)], 1)
    same = die_of(against=piloted).order
    assert (same.lines, same.openings) == ([], [])
    longer = die_of(against=piloted, pitch=210).order
    assert (longer.lines, len(longer.openings)) == ([], 1)


def test_a_buyers_retainer_is_known_and_its_size_checked():
    checked = advisor.check_order(pd.DataFrame({"part_number": ["CLN-P 16", "CLN-P 17"], "quantity": 2}))
    assert [(line.part_number, line.kind) for line in checked.order] == [("CLN-P 16", "retainer")]
    assert [each.status for each in checked.results] == ["ok", "fails"]


def test_a_tol_column_can_be_overridden():
    table = "tag,x,y,size,Tol\nA,0,0,6,±0.1\nB,0,100,6,±0.1"
    result = die_of(table, override=["A:hole_tolerance=+0.1/0"])
    # 70 % of the way from 6 to 6.1, and from 5.9 to 6.1.
    assert [hole.part_number[-5:] for hole in result.record.layout] == ["P6.07", "P6.04"]
    in_inches = die_of("tag,x,y,size,Tol\nA,0,0,0.25,+0.004/0", drawing_units="inch")
    assert in_inches.record.layout[0].part_number.endswith("P6.42")  # 6.35 + 0.7 × 0.1016


def test_a_pilot_among_inch_punches_has_an_inch_shank():
    result = die_of(punch_maker="dayton", **STRIP)
    assert {each.plates.shank_bore_mm for each in (*result.record.layout, *result.record.pilots)} == {9.525}


def test_a_kept_blanking_punch_gets_the_seat_of_a_pilot_that_moved():
    def plate(name, against=None):
        given = SHEET | {"blank": True, "made_to_order": True, "pitch": "auto", "pilots": "auto"}
        return open_die(Upload(name, (EXAMPLES / name).read_bytes()), Inputs(Setup(), given), against)

    old = Upload("a.die.json", plate("switch-plate.dxf").project.to_json().encode())
    revised = plate("switch-plate-b.dxf", old)
    seats = [each.holes for each in revised.order.openings if "seat" in each.text]
    assert seats == [["10"]]


def test_a_free_form_punch_is_not_denied_its_steel_by_the_catalog():
    def blank(**more):
        given = SHEET | {"blank": True, "made_to_order": True, "pitch": "auto", "shots": 20_000_000} | more
        drawing = Upload("plate.dxf", (EXAMPLES / "switch-plate.dxf").read_bytes())
        results = open_die(drawing, Inputs(Setup(), given)).die.results
        return [each.code for each in advice_reasons(results, np.array([len(results) - 1]))[0]]

    assert blank() == ["steel_to_order", "carbide"]
    assert blank(prefer="advised") == ["carbide"]


def test_a_pilots_opening_is_stated_once(punch, tmp_path):
    (holes := tmp_path / "holes.csv").write_text("id,x,y,size\nA,0,0,8\nB,0,60,8\n")
    ran = punch("die", str(holes), "--material=SPCC", "--thickness=1.2", "--pitch=200", "--pilots=A,B")
    assert ran.out.count("8.14") == 1
