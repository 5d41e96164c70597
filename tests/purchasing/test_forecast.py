import datetime
import io
from pathlib import Path

import openpyxl
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import advisor
from advisor.intake.values.dates import read_date
from tests.export.test_calc_sheet import convert
from tests.workbook_rules import assert_sound

# Every punch here outlasts its wear life in fatigue, but for E's Ø4.
FILES = {
    "plan.csv": """Die,Part number,Qty,Shear,Thickness,Production,Wear life,Hits per grind,Need by
A,,,,,300000,,40000,2099-03-10
B.csv,,,,,500000,,,2099-02-01
C,SPAS8-50-P5.00,8,300MPa,1,150000,300000,,2099-04-01
C,SWM25-50,8,,,,,,
D,SPAS13-50-P9.00,3,300MPa,1,220000,,10000,2001-01-20
D,MHD16-25-P9.15,3,,,,,,
E,SPAS8-50-P4.00,1,90kgf/mm2,1,60000,500000,,2099-05-01
""",
    "holes.csv": "x,y,size,shank\n" + "".join(f"{30 * at},0,5,8\n" for at in range(4)),
    "B.csv": "part_number,quantity,wear_life\nspas8-50-p5,2,440000\nSPAS13-50-P9.00,1,125000\n",
    "shelf.csv": "part_number,count,min,on order\n"
    "SPAS8-50-P5.00,3,2,1\nSPAS13-50-P9.00,4,0,0\nSWM25-50,1,4,0\n",
    "prices.csv": "part_number,price,currency,lead_time\n"
    "SPAS8,200,THB,3 days\nSPAS13,400,THB,2 weeks\nMHD16,10,USD,10 days\n",
}
LISTS = ("--stock", "shelf.csv", "--prices", "prices.csv")
# Worked by hand: use, to order, order by, dies.
BY_HAND = {
    # 4 × 300,000 / 440,000 + 2 × 500,000 / 440,000 + 8 × 150,000 / 300,000; 9 + 2 − 3 − 1
    "SPAS8-50-P5.00": (9, 7, "2099-01-29", ["A", "B.csv", "C"]),
    # 500,000 / 125,000 + 3 × 220,000 / 110,000; 10 − 4
    "SPAS13-50-P9.00": (10, 6, "2001-01-06", ["B.csv", "D"]),
    "MHD16-25-P9.15": (3, 3, "2001-01-10", ["D"]),  # 3 × 220,000 / 220,000
    "MHD10-25-P5.16": (15 / 11, 2, None, ["A"]),  # 4 × 300,000 / 880,000
    # Its 90 kgf/mm² is 85 % of 105.9, which SKD11 bears for 9,000 × (110 / 105.9)^8.545, or 12,000 shots.
    "SPAS8-50-P4.00": (5, 5, "2099-04-28", ["E"]),
    "SWM25-50": (None, 3, None, ["C"]),
}


def write(name, text):
    Path(name).write_text(text, encoding="utf-8")
    return name


@pytest.fixture
def five_dies(punch):
    for name, text in FILES.items():
        write(name, text)
    advisor.design_die("holes.csv", shear="300 MPa", thickness=1, clearance="0.08 mm", save="A.die.json")
    return lambda *flags: punch("forecast", "plan.csv", *LISTS, *flags)


def test_two_dies_that_share_a_punch(five_dies):
    write("plan.csv", "die,part_number,quantity,production\nA,SPAS8-50-P5,4,300k\nB,SPAS8-50-P5.00,2,500k\n")
    (line,) = five_dies("--hits-per-grind", "40000", "--json").json["forecast"]
    counts = [line[name] for name in ("use", "minimum", "on_shelf", "on_order", "to_order")]
    assert counts == [pytest.approx(5), 2, 3, 1, 3]


def test_five_dies_agree_with_the_hand_calculation(five_dies):
    found = five_dies("--json").json
    lines = {e["part_number"]: (e["use"], e["to_order"], e["order_by"], e["dies"]) for e in found["forecast"]}
    assert lines == {part: (pytest.approx(use), *rest) for part, (use, *rest) in BY_HAND.items()}
    assert [line["late"] for line in found["forecast"]] == [True, True, False, False, False, False]
    assert [(die["cost"], die["cost_per_1000"], die["lacks"]) for die in found["dies"]] == [
        (pytest.approx(6000 / 11), pytest.approx(20 / 11), ["MHD10-25-P5.16"]),
        (pytest.approx(5000 / 11 + 1600), pytest.approx(10 / 11 + 3.2), []),
        (800, pytest.approx(16 / 3), ["SWM25-50"]),
        (None, None, []),
        (1000, pytest.approx(50 / 3), []),
    ]
    assert found["dies"][3]["costs"] == {"THB": 2400, "USD": 30}
    assert "4,800.00 THB + 30.00 USD" in five_dies().out
    library = advisor.forecast("plan.csv", stock="shelf.csv", prices="prices.csv")
    assert library.model_dump()["forecast"] == found["forecast"]


def cells(data):
    book = openpyxl.load_workbook(io.BytesIO(data), data_only=True)
    return {(sheet.title, c.coordinate): c.value for sheet in book for row in sheet for c in row}


def test_the_workbook_follows_a_change_of_shots(five_dies, soffice, tmp_path):
    five_dies("-o", "buy.xlsx")
    assert_sound(issued := Path("buy.xlsx").read_bytes())
    book, files = openpyxl.load_workbook("buy.xlsx"), {}  # it saves no stored values
    for name, shots in (("same", 150_000), ("changed", 450_000)):
        book["Dies"]["B4"] = shots
        book.save(data := io.BytesIO())
        files[name] = data.getvalue()
    worked = convert(soffice, tmp_path, "xlsx", files)
    figures = {at: value for at, value in cells(issued).items() if isinstance(value, int | float)}
    same = cells(worked["same"])
    assert {at: same[at] for at in figures} == pytest.approx(figures)

    changed = openpyxl.load_workbook(io.BytesIO(worked["changed"]), data_only=True)
    rows = {name: {row[0]: row for row in changed[name].values} for name in ("Buy", "Dies", "Order", "Costs")}
    # C now uses 12, not 4.
    assert rows["Buy"]["SPAS8-50-P5.00"][1:5:3] == (15, pytest.approx(17))
    assert rows["Order"]["SPAS8-50-P5.00"][1:7] == (17, 2, 3, 15, 200, 3000)
    assert rows["Dies"]["C"][3] == pytest.approx(2400)
    assert rows["Costs"]["SPAS8-50-P5.00"][1] == pytest.approx(3400)


def test_a_die_that_cannot_be_read_is_named_and_the_rest_go_on(five_dies):
    write("broken.die.json", "{")
    write("plan.csv", "die,production,needed by\nbroken,1,\nlost,1,\nA,,\nA,many,\nB,500k,3/4/2099\n")
    ran = five_dies("--json")
    assert (ran.status, [die["die"] for die in ran.json["dies"]]) == (1, ["B"])
    for place in ("A2", "A3", "B4", "B5", "C6"):
        assert sum(f"cell {place}" in fault for fault in ran.json["faults"]) == 1


def test_a_life_past_the_curve_is_no_known_life(five_dies):
    write("plan.csv", "die,part_number,quantity,production\nA,SPAS13-50-P9.00,2,1M\n")
    (line,) = five_dies("--material", "SPCC", "--thickness", "0.5", "--json").json["forecast"]
    assert (line["use"], line["to_order"], line["lacks_life"]) == (None, None, ["A"])


def test_a_number_that_is_not_offered_stays_off_the_order_sheet(five_dies):
    write("plan.csv", "die,part_number,quantity,production,wear_life\nA,SPAS8-55-P5.00,2,1M,100k\n")
    assert five_dies("-o", "buy.xlsx").status == 1
    book = openpyxl.load_workbook("buy.xlsx")
    assert [any(row[0] == "SPAS8-55-P5.00" for row in book[name].values) for name in ("Buy", "Order")] == [
        True,
        False,
    ]


def test_a_saved_die_keeps_its_punches_however_long_it_runs(punch):
    write("holes.csv", "x,y,size\n0,0,8\n")
    saved = advisor.design_die("holes.csv", material="SPCC", thickness=1, prefer="advised", save="A.die.json")
    found = advisor.forecast(write("plan.csv", "die,production,wear_life\nA,50M,1M\n")).forecast
    assert {line.part_number for line in found} == {line.part_number for line in saved.order}


def test_a_dies_own_file_is_never_written_over(five_dies):
    assert five_dies("-o", "B.csv").status == 2
    assert Path("B.csv").read_text(encoding="utf-8") == FILES["B.csv"]


@settings(max_examples=10)
@given(st.lists(st.tuples(st.integers(1, 9), st.integers(0, 10**6)), min_size=1, max_size=4))
def test_use_is_the_sum_over_the_dies(dies):
    rows = [(f"D{at}", "SPAS8-50-P5.00", count, shots) for at, (count, shots) in enumerate(dies)]
    plan = pd.DataFrame(rows, columns=["die", "part_number", "quantity", "production"])
    (line,) = advisor.forecast(plan, wear_life=30_000).forecast
    assert line.to_order == -(-sum(count * shots for count, shots in dies) // 30_000)


@pytest.mark.parametrize(
    "typed",
    [
        *("2027/1/15", "15.01.2027", "15/1/2570", "Jan 15, 2027", datetime.datetime(2027, 1, 15, 8)),
        *("15 ม.ค. 2570", "๑๕ มกราคม พ.ศ. ๒๕๗๐", "令和9年1月15日", "R9.1.15", "20270115", 46402.0, "46402"),
    ],
)
def test_dates_as_buyers_write_them(typed):
    assert read_date(typed) == datetime.date(2027, 1, 15)


@pytest.mark.parametrize("typed", ["3/4/2027", "2027-02-30", "soon", 5, "15/1/27", 30000, "15 ม.ค. 27"])
def test_a_date_is_not_guessed(typed):
    with pytest.raises(advisor.InputError):
        read_date(typed)


def test_a_bad_flag_is_refused_once(five_dies):
    ran = five_dies("--hits-per-grind", "often")
    assert (ran.status, ran.err.count("often")) == (2, 1)


def test_a_dies_pilots_wear_and_its_retainers_do_not(punch):
    write("holes.csv", "x,y,size\n0,0,8\n60,0,8\n")
    job = {"material": "SPCC", "thickness": 1, "style": "ball_lock", "pitch": 100, "pilots": "auto"}
    saved = advisor.design_die("holes.csv", **job, save="A.die.json")
    pilots = sum(line.needed for line in saved.order if line.kind == "pilot")
    found = advisor.forecast(write("plan.csv", "die,production,wear_life\nA,1M,100k\n")).forecast
    assert {line.kind for line in saved.order} - {line.kind for line in found} == {"retainer"}
    assert sum(line.use for line in found if line.kind == "pilot") == 10 * pilots > 0


def test_a_cancelled_die_is_not_counted_and_an_idle_quantity_is_said(punch):
    write("A.csv", "part_number,quantity,wear_life\nSPAS8-50-P5.00,2,1000\n")
    reply = advisor.forecast(write("plan.csv", "die,production,qty,status\nA,5000,,Cancelled\nA,3000,4,\n"))
    assert [line.to_order for line in reply.forecast] == [6]
    assert ["Cancelled" in fault for fault in reply.faults] == [True]
    assert any("one whole die: A." in notice for notice in reply.notices)


def test_a_die_that_lacks_holes_is_a_fault(punch):
    write("holes.csv", "x,y,size\n0,0,8\n60,0,big\n")
    advisor.design_die("holes.csv", material="SPCC", thickness=1, save="A.die.json")
    (fault,) = advisor.forecast(write("plan.csv", "die,production,wear_life\nA,1M,100k\n")).faults
    assert "their punches are not counted" in fault


@pytest.mark.parametrize(("delivery", "needed_by"), [("2027/1/15", "2027-01-15"), ("3日", None)])
def test_one_die_in_two_spellings_with_its_delivery_date(punch, delivery, needed_by):
    rows = f"D1 lid,SPAS8-50-P5.00,2,3000,{delivery}\nd1\xa0lid,SPAS8-50-P5.00,1,,\n"
    reply = advisor.forecast(write("plan.csv", "金型,型番,数量,生産数,納期\n" + rows), wear_life=1000)
    assert [(e.to_order, e.needed_by, e.dies) for e in reply.forecast] == [(9, needed_by, ["D1 lid"])]
    assert not reply.faults


def test_a_saved_die_takes_the_shops_depth_of_grind_with_its_hits(punch):
    write("holes.csv", "x,y,size\n0,0,8\n")
    advisor.design_die("holes.csv", material="SPCC", thickness=1, save="A.die.json")
    shop = write("s.toml", 'format = 1\n[defaults]\nhits_per_grind = 10000\ngrind_depth = "0.5 mm"\n')
    found = advisor.forecast(write("plan.csv", "die,production\nA,1M\n"), shop=shop).forecast
    assert [line.to_order for line in found if line.kind == "punch"] == [20]  # 10,000 × (1 + 2 / 0.5) each


def test_the_workbook_does_not_show_an_unknown_count_as_none(five_dies, soffice, tmp_path):
    rows = "A,SPAS13-50-P9.00,2,1M,\nB,SPAS8-50-P5.00,2,1M,500k\n"
    write("plan.csv", "die,part_number,quantity,production,wear_life\n" + rows)
    five_dies("-o", "buy.xlsx")
    worked = convert(soffice, tmp_path, "xlsx", {"buy": Path("buy.xlsx").read_bytes()})
    book = openpyxl.load_workbook(io.BytesIO(worked["buy"]), data_only=True)
    for name, column, use in (("Buy", "B", "E"), ("Order", "E", "B")):
        sheet = book[name]
        row = next(cell.row for cell in sheet["A"] if cell.value == "SPAS13-50-P9.00")
        (rule,) = (r for each in sheet.conditional_formatting if f"{column}{row}" in each for r in each.rules)
        assert "?" in rule.dxf.numFmt.formatCode
        assert (sheet[f"{column}{row}"].value, sheet[f"{use}{row}"].value) == (0, 0)
