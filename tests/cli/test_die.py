import math
from pathlib import Path

import ezdxf
import openpyxl
import pytest

from benchmarks.dies import write_plate

EXAMPLES = Path(__file__).parents[2] / "examples"
SHEET = ("--shear", "300MPa", "--thickness", 1)


@pytest.fixture
def table(punch):
    def run(rows, *flags, header="tag,x,y,size"):
        Path("holes.csv").write_text("\n".join([header, *rows]), encoding="utf-8")
        return punch("die", "holes.csv", *SHEET, "--json", *flags)

    return run


def draw(*polygons, circles=()):
    document = ezdxf.new(units=ezdxf.units.MM)
    for corners in ([(0, 0), (100, 0), (100, 60), (0, 60)], *polygons):
        document.modelspace().add_lwpolyline(corners, close=True)
    for x, y, diameter in circles:
        document.modelspace().add_circle((x, y), diameter / 2)
    document.saveas("part.dxf")
    return "part.dxf"


def test_force_and_centre_by_hand(table):
    ran = table(["A,0,0,4", "B,40,0,4", "C,20,30,8"])
    die = ran.json["die"]
    assert (ran.status, die["holes"], die["part_numbers"], die["optimum_proved"]) == (0, 3, 2, True)
    assert die["force_n"] == pytest.approx(16 * math.pi * 300)
    assert die["centre_mm"] == pytest.approx([20, 15])
    assert die["press_needed_n"] == pytest.approx(16 * math.pi * 300 * 1.2 * 1.25)
    assert [result["job"]["quantity"] for result in ran.json["results"]] == [2, 1]


def test_a_special_counts_with_its_true_cut_line(punch):
    ran = punch("die", draw([(20, 20), (32, 20), (20, 29)], circles=[(70, 30, 5)]), *SHEET, "--json")
    special = next(result for result in ran.json["results"] if result["job"]["shape"] is None)
    assert (ran.status, special["status"], special["force_n"]) == (1, "no_fit", pytest.approx(36 * 300))
    # The line of a 9-12-15 triangle has its centroid 4.5 along the long leg and 3 along the short.
    round_cut = 5 * math.pi
    centre = [(36 * own + round_cut * other) / (36 + round_cut) for own, other in ((24.5, 70), (23, 30))]
    assert ran.json["die"]["centre_mm"] == pytest.approx(centre)
    assert sorted(result["status"] for result in ran.json["results"]) == ["no_fit", "ok"]


def test_a_die_of_specials_alone_still_gets_every_output(punch):
    ran = punch(
        "die", draw([(20, 20), (32, 20), (20, 29)]), *SHEET, "--dxf-out", "o.dxf", "--calc-sheets", "all"
    )
    assert (ran.status, Path("part-report.xlsx").exists(), Path("o.dxf").exists()) == (1, True, True)
    assert "Its perimeter is 36 mm" in " ".join(ran.out.split())


def test_a_clash_is_not_all_well_but_both_punches_are_ordered(table):
    ran = table(["A,0,0,4", "B,6.5,0,4"])
    die = ran.json["die"]
    assert (ran.status, die["ok"], [hole["station"] for hole in die["layout"]]) == (1, False, [1, 2])
    assert die["head_clashes"][0]["holes"] == ["A", "B"]
    assert "other_station" in [note["code"] for note in ran.json["results"][0]["notes"]]
    assert ran.json["order"][0]["to_order"] == 2


def test_webs_edges_and_buttons_are_cautions(punch):
    ran = punch("die", draw(circles=[(3, 30, 5), (50, 30, 5), (61, 30, 5), (80, 30, 5)]), *SHEET, "--json")
    die = ran.json["die"]
    assert (ran.status, die["near_edge"]) == (0, [{"holes": ["1"], "gap_mm": 0.5}])
    assert (die["button_clashes"], die["thin_webs"]) == ([], [])
    # Heads of 13 mm clash at 11 mm apart, and straight bodies of 10 mm do not.
    assert [hole["button_die"][:5] for hole in die["layout"]] == ["MHD10", "MSD10", "MSD10", "MHD10"]
    thick = punch("die", "part.dxf", "--shear", "100MPa", "--thickness", 4, "--json").json["die"]
    assert thick["thin_webs"] == [{"holes": ["2", "3"], "gap_mm": 6}]


@pytest.mark.parametrize(("press", "verdict"), [("11kN", "fail"), ("14kN", "marginal"), ("14.2kN", "pass")])
def test_a_press_needs_the_margin(table, press, verdict):
    ran = table(["A,0,0,10"], "--press", press)  # 9.42 kN; 11.31 with stripping; 14.14 with the margin
    assert (ran.json["die"]["press_verdict"], ran.status) == (verdict, int(verdict != "pass"))


def test_a_bad_row_and_an_impossible_hole_do_not_stop_the_rest(table):
    ran = table(["A,0,0,5", "B,x,0,5", "C,40,0,0.3"], "-o", "die.xlsx")
    assert [result["status"] for result in ran.json["results"]] == ["ok", "no_fit", "invalid"]
    assert (ran.status, ran.json["die"]["faults"]) == (1, ["unread_rows", "holes_without_punch"])


@pytest.mark.parametrize(
    "flags",
    [
        (),
        ("--length", 70),
        ("--guided", "--shots", "1M"),
        ("--steel", "V30"),
        ("--style", "straight"),
        ("--min-length", 63),
    ],
)
def test_a_lone_hole_gets_what_select_gives(table, punch, flags):
    (result,) = table(["A,0,0,2.8 +0.1/0"], *flags).json["results"]
    alone = punch("select", "--hole", "2.8 +0.1/0", *SHEET, "--json", *flags).json
    assert (result["status"], result["punch"], result["checks"]) == (
        alone["status"],
        alone["punch"],
        alone["checks"],
    )


def test_a_hole_that_the_common_length_shuts_out_is_told_so(table):
    Path("own.csv").write_text(
        "code,style,steel,shape,shank,lengths,tip_min,tip_max,tip_length,head,head_thickness,price,source\n"
        "A,shoulder,SKD11,round,6,50,2,4,8,9,5,100,test\nB,shoulder,SKD11,round,10,60,5,9,8,13,5,100,test\n"
    )
    first, *others = table(["A,0,0,3", "B,40,0,6", "C,80,0,7"], "--catalog", "own.csv").json["results"]
    assert [result["punch"]["length_mm"] for result in others] == [60, 60]
    assert (first["status"], first["problems"][0]["code"]) == ("no_fit", "other_length")
    assert "A6-50-P3.00" in first["problems"][0]["text"]


def test_a_row_may_ask_for_its_own_punch(table):
    results = table(["A,0,0,5,", "B,40,0,5,yes"], header="tag,x,y,size,ejector").json["results"]
    assert [result["punch"]["style"] for result in results] == ["shoulder", "ejector"]


@pytest.mark.parametrize(
    ("flags", "told"),
    [
        (("--blank",), "nothing to blank"),
        (("--press", 60), "has no unit"),
        (("--drawing-units", "feet"), "--drawing-units"),
        (("--dxf-out", "layout.dwg"), ".dxf"),
        (("-o", "plan.svg", "--calc-sheets", "all"), ".xlsx"),
    ],
)
def test_calls_that_are_refused(table, flags, told):
    ran = table(["A,0,0,5"], *flags)
    assert (ran.status, told in ran.err) == (2, True)


@pytest.mark.parametrize(("rows", "told"), [(5001, "limit for one die"), (500, "pairs of holes")])
def test_dies_past_the_limits_are_refused(table, rows, told):
    ran = table([f"{at},{at / 1000:.4f},0,5" for at in range(rows)])
    assert (ran.status, told in ran.err) == (2, True)


def test_a_drawing_needs_holes_and_a_sheet_and_is_never_overwritten(punch):
    assert "No hole was found" in punch("die", draw(), *SHEET).err
    assert "--thickness" in punch("die", draw(circles=[(50, 30, 5)]), "--material", "SPCC").err
    before = Path("part.dxf").read_bytes()
    assert punch("die", "part.dxf", *SHEET, "--dxf-out", "part.dxf").status == 2
    assert Path("part.dxf").read_bytes() == before


def test_the_example_as_a_workbook(punch):
    ran = punch(
        "die", EXAMPLES / "bracket.dxf", *SHEET, "--layer", "CUT", "-o", "die.xlsx", "--calc-sheets", "P1"
    )
    book = openpyxl.load_workbook("die.xlsx")
    assert (ran.status, book.sheetnames[:7]) == (
        0,
        ["Summary", "Plan", "Holes", "Results", "Plates", "Order", "Assumptions"],
    )
    assert "P1" in book.sheetnames[7]
    assert [cell.value for cell in book["Holes"][2][:4]] == ["1", 12, 58, "round Ø6.6 mm"]


def test_the_benchmark_plate_has_the_holes_asked_for(punch):
    write_plate("plate.dxf", holes=60)
    assert punch("die", "plate.dxf", *SHEET, "--json").json["die"]["holes"] == 60


def test_doubts_stand_in_the_workbook_and_rules_are_marked_in_the_readers_language(punch):
    part = draw([(20, 20), (80, 20), (80, 40), (20, 40)], circles=[(30, 30, 4)])
    punch("die", part, *SHEET, "--lang", "ja", "-o", "die.xlsx")
    book = openpyxl.load_workbook("die.xlsx")
    shown = [sheet for sheet in book if sheet.sheet_state == "visible"]
    summary, *_, basis = ([str(c) for row in sheet.values for c in row if c] for sheet in shown)
    assert sum("エンボス" in text for text in summary) == 1
    assert "独自基準" in basis
    assert any(text.startswith("【未検証】written") for text in basis)


@pytest.mark.parametrize("flags", [(), ("--json",)])
def test_a_doubtful_unit_is_asked_about_once(punch, tmp_path, flags):
    (holes := tmp_path / "tiny.csv").write_text("x,y,size\n.5,.5,.25\n2.5,.5,.25\n")
    ran = punch("die", str(holes), "--material=SPCC", "--thickness=0.2", *flags)
    assert (ran.err if flags else ran.out + ran.err).count("really in mm?") == 1
