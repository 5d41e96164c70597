"""Order lists as buyers keep them."""

import csv
import datetime
from pathlib import Path

import openpyxl
import pytest

SHEET = ("--material", "SPCC", "--thickness", "2")  # 7.5 % of 2 mm: a clearance of 0.15 mm per side


@pytest.fixture
def order(punch):
    def run(text, *flags):
        Path("list.csv").write_text(text, encoding="utf-8")
        return punch("order", "list.csv", "--json", *flags).json

    return run


def ordered(reply):
    return {line["part_number"] or line["description"]: line["to_order"] for line in reply["order"]}


def statuses(reply):
    return [result["status"] for result in reply["results"]]


def codes(result):
    return [note["code"] for note in result["notes"]]


def one_a_line(*numbers):
    return "part_number,qty\n" + "".join(f'"{number}",1\n' for number in numbers)


def test_each_makers_numbers_are_accepted_as_their_kind(order):
    kinds = {
        "SSHAS5-30-P3.00": "punch",
        "S-SPAS13-120-P9.00": "punch",
        "ELPAS13-71-P8.00": "punch",
        "GH-APHAS10-60-P6.00": "punch",
        "SPAS-C13-60-P8.00": "punch",
        "SJAS8-50-PC2.50-BC10": "punch",
        "SPAS8-LCT52.5-P5.00-TKC": "punch",
        "SPM8-50-P4.20": "punch",
        "HW-MPHAS10-70-P6.20": "punch",
        "GPSS 16-19-80 M2 P10 W6 K3": "punch",
        "BJX 13-1980 PS4 P9.1": "punch",
        "HPO 62-C300 M2 P.500 W.250": "punch",
        "STAS8-62-P5.97-R0": "pilot",
        "KPT 37-B275 M2 P.248": "pilot",
        "EHDE16-25-P9.20-W5.20-KC90": "button_die",
        "PMSD10-22-P4.10": "button_die",
        "GBPO16-5-30-P8.00-W4.00": "button_die",
        "GBSO 20-25 A2 P9.9 W4.3 K2": "button_die",
        "ADX 13-25 A2 P5.2": "button_die",
        "KDR 75-100 A2 P.400 W.200": "button_die",
        "SWF12-40": "other",
        "MSTM6-30": "other",
        "91251A540": "other",
        "M8 x P1.25 x 30 bolt": "other",
    }
    reply = order(one_a_line(*kinds))
    assert statuses(reply) == ["ok"] * len(kinds)
    assert {line["part_number"]: line["kind"] for line in reply["order"]} == kinds


@pytest.mark.parametrize(
    "slip",
    [
        *("SPSA6-50-P4.00", "SPAS6-5O-P4.00", "SPAS6-50", "SPSA6-50", "SPAS650P4", "5PAS6-50-P4.00", "SPAS"),
        *("XYZ6-50-4.00", "6-50-P4.00", "MHD10-25", "MDH10-25-P4.44", "MHD10-25-P7.00", "MHD11-25-P4.00"),
        *("KPX 37-S250 P2.50", "KPX 36-S250 P.250", "KPX 37-Q250", "APX 13-1371 M2", "GPSR 13-13-7 M2 P10.1"),
        *(
            "MHD10-LC230-P4.20",
            "KPW 37-B250",
            "STAS6-52-P49.8",
            "MPHAL13-800-P8",
            "SJAS8-50-PC9.00",
            "???",
            "-",
            "TBD",
            "pierce punch 5mm",
        ),
    ],
)
def test_a_slip_is_never_ordered(order, slip):
    reply = order(one_a_line("SPAS8-50-P5.00", slip))
    assert statuses(reply)[1] != "ok"
    assert ordered(reply) == {"SPAS8-50-P5.00": 1}


def test_a_maker_before_the_number_and_a_blank_quantity(order):
    reply = order("part_number,qty\nミスミ SPAS6-50-P4,2\nDayton KPX 37-B250 M2 P.250,\n")
    assert ordered(reply) == {"SPAS6-50-P4.00": 2, "KPX 37-B250 M2 P.250": 1}
    assert "These rows have no quantity, so 1 of each is ordered: 3." in reply["notices"]


def test_a_description_decides_what_an_unknown_number_is(order):
    reply = order(
        "No,Description,Part number,Qty\n1,Pierce punch,77-1204,2\n2,Punch retainer,77-1205,2\n"
        "3,Pierce punch,,2\n4,Cap screw M6 x 20,,12\n5,Pilot punch,SPSA6-50-P4.00,2\n"
    )
    assert statuses(reply) == ["invalid", "ok", "invalid", "ok", "invalid"]
    assert ordered(reply) == {"77-1205": 2, "Cap screw M6 x 20": 12}
    assert "SPAS" not in reply["results"][4]["error"]


@pytest.mark.parametrize(
    ("typed", "pieces"),
    [
        *(
            ("3+1", 4),
            ("３＋１", 4),
            ("3 + 1 spare", 4),
            ("3(+1)", 4),
            ("3+予備1", 4),
            ("0+2", 2),
            ("4ヶ", 4),
        ),
        *(("2 doz", 24), ("2 โหล", 24), ("1.5ダース", 18), ("1+1 doz", 24), ("3 pairs", 6), ("2 sets", 2)),
        *(("1.2E+01", 12), ("2 packs of 10", 20), ("2箱(5本入)", 10), ("3 แพ็คละ 10", 30)),
        *(("2 packs", None), ("2.5", None), ("A/R", None), ("2+x", None), ("2+2+2", None), ("-1", None)),
    ],
)
def test_quantities(order, typed, pieces):
    assert ordered(order(f"part_number,qty\nSPAS6-50-P4.00,{typed}\n")).get("SPAS6-50-P4.00") == pieces


def test_side_columns_count_and_the_report_reads_back_the_same(order, punch):
    reply = order(
        "part number,alteration,qty,spare,UoM\nSPES8-50-P6.00-W3.00,KC90,2,1,DOZ\nSPAS6-50-P4.00,,3+2,2,EA\n"
        "SPAS6-50-P4.10,PKC / LKC,2,,PK10\nSPAS6-50-P4.20,,3+2,1,EA\n"
        "SPAS6-50-P4.30,,2,,BOX\nMS8-40,,2,,BOX\n",
        *("-o", "report.xlsx"),
    )
    wanted = {"SPES8-50-P6.00-W3.00-KC90": 36, "SPAS6-50-P4.00": 5, "SPAS6-50-P4.10-LKC-PKC": 20, "MS8-40": 2}
    assert ordered(reply) == wanted
    assert reply["order"][-1]["unit"] == "BOX"
    assert any('"DOZ" was read as 12' in notice for notice in reply["notices"])
    assert ordered(punch("order", "report.xlsx", "--json").json) == wanted


def test_spares_within_the_quantity_survive_reading_back(order, punch):
    order("part_number,qty\nSPAS6-50-P4.00,2+2\n", "-o", "report.xlsx", "--lang", "th")
    line = punch("order", "report.xlsx", "--json").json["order"][0]
    assert (line["needed"], line["spares"]) == (2, 2)


def test_a_remark_that_cancels_a_line_holds_it_back(order):
    reply = order(
        "part_number,qty,remarks\nSPAS6-50-P4.00,1,Deleted rev B\nSPAS6-50-P4.10,1,replaces the deleted one\n"
    )
    assert ordered(reply) == {"SPAS6-50-P4.10": 1}


def test_the_material_column_is_held_against_each_number(order):
    text = "part_number,qty,material\nSPAS8-50-P5,1,SKD11相当\nSPAS8-50-P5,1,M2\nMS8-40,4,SUJ2\nSWM25-60,4,\n"
    assert statuses(order(text)) == ["ok", "fails", "ok", "ok"]
    assert order(text, *SHEET)["results"][0]["job"]["material"] == "SPCC"


@pytest.mark.parametrize(
    ("title", "flags"),
    [
        ("Stock:,.048 CRS", '--material "CRS" and --thickness .048in'),
        ("Material:,SUS304 t1.5", '--material "SUS304" and --thickness 1.5mm'),
        ("Material:,304,Thickness:,2", '--material "304" and --thickness 2mm'),
        ("Stock:,16 ga 5052-H32", '--material "5052-H32" and --thickness 16ga'),
        ("วัสดุ,SPHC หนา 2.3 มม.", '--material "SPHC" and --thickness 2.3mm'),
        ("材質,SPCC 厚さ1.6ミリ", '--material "SPCC" and --thickness 1.6mm'),
        ("Stock:,.060 x 4 wide CRS", '--material "CRS" and --thickness .060in'),
        ("Material:,1.4301", "--material and --thickness"),
    ],
)
def test_the_title_blocks_sheet_is_suggested_and_not_assumed(order, title, flags):
    reply = order(f"{title}\n\npart_number,qty,remarks\nSPAS8-50-P5,1,\n")
    assert reply["results"][0]["checks"] is None
    assert any(flags in notice for notice in reply["notices"])


@pytest.mark.parametrize(
    ("opening", "code"),
    [("5.30", "pair_clearance"), ("5.06", "pair_far"), ("5.80", "pair_far")],
)
def test_a_punch_with_its_own_button_gets_no_second(order, opening, code):
    reply = order(one_a_line("SHAS10-50-P5.00", f"MSD13-25-P{opening}", "SHAS13-50-P9.00"), *SHEET)
    assert list(ordered(reply)) == [
        *("SHAS10-50-P5.00", f"MSD13-25-P{opening}", "SHAS13-50-P9.00"),
        "MHD16-25-P9.30",
    ]
    assert [code in codes(result) for result in reply["results"]] == [True, True, False]
    assert reply["results"][0]["ordering"]["button_die"] == f"MSD13-25-P{opening}"


def test_with_no_sheet_close_sizes_pair_by_their_common_clearance(order):
    punches = ("SPAS8-50-P5.00", "SPAS8-50-P5.10", "SPES13-50-P9.00-W5.00")
    buttons = ("MHD10-25-P5.20", "MHD10-25-P5.30", "HDE16-25-P9.20-W5.40")
    reply = order(one_a_line(*punches, *buttons, "MHD25-25-P15.00"))
    assert tuple(result["ordering"]["button_die"] for result in reply["results"][:3]) == buttons
    assert "0.1 mm per side" in reply["results"][0]["notes"][0]["text"]
    assert "pair_uneven" in codes(reply["results"][2])
    assert "button_alone" in codes(reply["results"][6])


def test_a_long_list_is_searched_in_pieces_without_mixing_its_rows(order, monkeypatch):
    monkeypatch.setattr("advisor.purchasing.replacements._ROWS_AT_ONCE", 2)
    nearest = {
        "SPAS6-50-P6.50": "SPAS8-50-P6.50",
        "SHAS6-55-P4.00": "SHAS6-LC55-P4.00",
        "PHAS7-60-P4.00": "PHAS8-60-P4.00",
        "SHAL25-80-P28.00": "S-SPAL32-LC80-P28.00",  # only the long SKD11 punch is that large
        "SPES6-50-P6.00-W3.00": "SPES8-50-P6.00-W3.00",
    }
    results = order(one_a_line(*nearest))["results"]
    assert [each["remedies"][0]["punch"]["part_number"] for each in results] == list(nearest.values())


def order_sheet(name):
    rows = openpyxl.load_workbook(name, data_only=True)["Order"].iter_rows(values_only=True)
    return [row for row in rows if row[0]]


def test_a_whole_parts_list_gives_a_sheet_to_send(punch):
    book = openpyxl.Workbook()
    for row in (
        ["Die no:", "P-88", None, "Stock:", "SPHC t2.3"],
        [],
        ["No.", "Description", "Maker", "Part number", "Material", "Qty", "Remarks"],
        ["Punches"],
        [1, "Pierce punch", "ミスミ", "SHAS10-60-P6.00", "SKH51", "4+1"],
        [2, "Pierce punch", "dayton", "KPX 50-C300 M2 P.375", "M2", 2],
        [3, "Trim punch", "in-house", None, "SKD11", 1, "drawing 88-3"],
        [None, "Subtotal", None, None, None, 8],
        [4, "Die button", "Misumi", "MHD13-25-P6.60", "SKD11", 4],
        [5, "Dowel", "〃", "MS8-40", "SUJ2", "1 doz"],
        [6, "Shim", None, None, None, "A/R"],
    ):
        book.active.append(row)
    book.save("bom.xlsx")
    assert punch("order", "bom.xlsx", "-o", "out.xlsx", "--order-csv", "upload.csv").status == 0
    _, about, *rows = order_sheet("out.xlsx")
    assert "P-88" in about[0]
    assert str(datetime.date.today().year) in about[0]
    assert [(row[0], row[4], *row[6:8]) for row in rows[:12] if row[0] not in ("Part number", "Total")] == [
        ("MISUMI", None, None, None),
        ("SHAS10-60-P6.00", 5, "Pierce punch", "SKH51"),
        ("MHD13-25-P6.60", 4, "Die button", "SKD11"),
        ("MS8-40", 12, "Dowel", "SUJ2"),
        ("Dayton", None, None, None),
        ("KPX 50-C300 M2 P.375", 2, "Pierce punch", "M2"),
        ("No maker named", None, None, None),
        ("–", None, "Shim", None),
    ]
    assert any("in-house, so they are not ordered: 3" in row[0] for row in rows)
    assert len(list(csv.DictReader(Path("upload.csv").read_text().splitlines()))) == 4


def test_a_made_to_order_punch_is_ordered_by_its_sizes(punch):
    Path("jobs.csv").write_text("hole,quantity\n60,2\n60,1\n")
    punch("batch", "jobs.csv", *SHEET, "--made-to-order", "-o", "out.xlsx")
    rows = order_sheet("out.xlsx")
    at = [row[0] for row in rows].index("Made to order")
    assert rows[at + 2][4] == 3
    assert all(size in rows[at + 2][6] for size in ("P 60 mm", "shank D", "length L", "head H"))
    assert any("P 60.3 mm" in row[0] for row in rows)  # the opening to cut, as no button is that large


@pytest.mark.parametrize(
    "header", ["品番,名称,規格・型番,数量", "品番,名称,型番,数量", "Part no,Name,Size,Qty"]
)
def test_the_dies_own_part_numbers_are_not_taken_for_the_makers(order, header):
    reply = order(f"{header}\nP-1,パンチ,SPAS6-50-P4.00,2\nS-1,ノックピン,MS8-40,4\n")
    assert ordered(reply) == {"SPAS6-50-P4.00": 2, "MS8-40": 4}


def test_a_column_of_slips_is_not_passed_over_for_another(order):
    assert ordered(order("part number,was,qty\nSPSA6-50-P4.10,SPAS6-50-P4.00,2\n")) == {}


def test_two_columns_of_makers_numbers_are_refused(punch):
    Path("list.csv").write_text("part no,catalog no,qty\nSPAS6-50-P4.10,SPAS6-50-P4.00,2\n")
    assert punch("order", "list.csv").status == 2


@pytest.mark.parametrize("typed", ["SEE DWG 12", "図面参照", "สั่งทำตามแบบ"])
def test_a_punch_to_a_drawing_is_made_to_order(order, typed):
    reply = order(f"Description,Part number,Qty\nTrim punch,{typed},1\nTrim punch,{typed},2\n")
    lines = [
        (e["kind"], e["part_number"], e["made_to_order"], e["remarks"], e["to_order"]) for e in reply["order"]
    ]
    assert lines == [("punch", None, True, [typed], 1), ("punch", None, True, [typed], 2)]
    assert any("on the order unchecked" in notice for notice in reply["notices"])


def test_an_unknown_series_is_ordered_only_where_the_list_vouches_for_it(order):
    reply = order(
        "No,Maker,Part number,Qty,Remarks\n1,Moeller,MEC013-080 P=8.5,2,\n2,Acme Trading,XYZ8-50-P4.00,1,\n"
        "3,MISUMI,HG8-13-P3.01,4,as typed\n4,MISUMI,SPAS6-50-P9.00,1,as typed\n"
    )
    assert ordered(reply) == {"MEC013-080 P=8.5": 2, "HG8-13-P3.01": 4}
    assert [line["kind"] for line in reply["order"]] == ["punch", "punch"]
    assert any("not known here: 2." in notice for notice in reply["notices"])


def test_the_lists_steel_goes_on_a_callout_that_names_none(order):
    reply = order("part number,qty,material\nKPX 37-C250 P.251,2,M-2\nKPX37 C250 P.2510 M2,1,M2\n")
    assert ordered(reply) == {"KPX 37-C250 M2 P.251": 3}


def test_a_callout_whose_tip_is_in_the_hole_column_is_ordered_with_that_tip(order):
    reply = order("part number,hole,qty\nKPX 37-C250 M2,0.25 in,2\nKPX 37-C250 M2,0.281 in,1\n", *SHEET)
    assert ordered(reply) == {"KPX 37-C250 M2 P.250": 2, "KPX 37-C250 M2 P.281": 1}


def test_a_button_in_another_steel_than_the_lists_is_questioned(order):
    reply = order("part number,qty,material\nSPAS6-50-P4,1,D2\nMHD10-25-P4.20,1,M2\nMHD10-25-P4.30,1,D2\n")
    assert sum("is made of SKD11" in notice for notice in reply["notices"]) == 1
