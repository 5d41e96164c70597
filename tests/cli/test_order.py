from pathlib import Path

import openpyxl
import pytest

EXAMPLES = Path(__file__).parents[2] / "examples"
HEAD = (
    "code,style,steel,shape,shank,lengths,tip_min,tip_max,tip_length,head,"
    "head_thickness,pin_hole,screw,price,source\n"
)
ACME = "ACME,shoulder,SKD11,round,6,40 50 60,2,5.99,8,8,5,,,4.20,price list\n"
HSS = "A-2H,shoulder,SKH51,round,6,40 50 60,2,5.99,8,8,5,,,6.00,price list\n"
JOB = ("--material", "SPCC", "--thickness", "1.2", "--hole", "2.8")


def write(name, text, encoding="utf-8"):
    Path(name).write_text(text, encoding=encoding)
    return name


def test_the_example_order_has_each_fault_caught(punch):
    ran = punch("order", EXAMPLES / "order.xlsx", "--stock", EXAMPLES / "stock.csv", "--json")
    by_line = {int(result["job"]["id"]): result for result in ran.json["results"]}
    caught = {
        line: result["problems"][0]["code"] for line, result in by_line.items() if result["status"] != "ok"
    }
    assert (ran.status, len(by_line)) == (1, 50)
    assert caught == {
        6: "code_near",
        9: "placed",
        12: "tip",
        15: "shoulder",
        21: "wrong_tip",
        24: "length_or_lc",
    }
    assert (by_line[3]["part_number"], by_line[33]["part_number"]) == (
        "SPAS5-50-P2.80",
        "SPES13-50-P12.00-W5.00",
    )
    cheaper = by_line[18]["remedies"][0]
    assert (cheaper["punch"]["part_number"], cheaper["saving_share"]) == (
        "SPAS8-50-P5.00",
        pytest.approx(1 - 1 / 2.2),
    )
    assert (cheaper["saving_each"], by_line[30]["notes"][0]["code"]) == (None, "strength_unchecked")


def test_a_list_of_bare_numbers(punch):
    ran = punch(
        "order",
        write("o.csv", "part_number,quantity\nSPAS6-50-P4,2\nSPAS6-50-P7,1\n,3\n"),
        "-o",
        "o.xlsx",
        "--json",
    )
    assert [(r["status"], r["checks"]) for r in ran.json["results"]] == [
        ("ok", None),
        ("fails", None),
        ("invalid", None),
    ]
    assert ran.json["results"][1]["remedies"][0]["punch"]["part_number"] == "SPAS8-50-P7.00"


def test_half_a_job_is_an_error_not_an_unchecked_pass(punch):
    ran = punch("order", write("o.csv", "part_number,thickness\nSPAS6-50-P4,6\n"), "--json")
    assert ran.json["results"][0]["status"] == "invalid"


def test_a_shops_catalog_replaces_ours_and_ranks_by_price(punch):
    dear_steel_cheap = HSS.replace("6.00", "3.90")
    assert (
        punch("select", *JOB, "--catalog", write("a.csv", HEAD + ACME + HSS), "--json").json["punch"][
            "part_number"
        ]
        == "ACME6-50-P2.80"
    )
    found = punch("select", *JOB, "--catalog", write("b.csv", HEAD + ACME + dear_steel_cheap), "--json").json
    assert (found["punch"]["part_number"], found["punch"]["price"], found["punch"]["verified"]) == (
        "A-2H6-50-P2.80",
        3.9,
        True,
    )
    assert punch("check", "a-2h 6-50-p2.8", *JOB, "--catalog", "b.csv").status == 0
    assert (
        punch("select", *JOB, "--length", "45", "--catalog", "b.csv").status == 1
    )  # it names no alterations


def test_equal_prices_go_to_the_larger_margin(punch):
    catalog = write("a.csv", HEAD + ACME + HSS.replace("6.00", "4.20"))
    assert punch("select", *JOB, "--catalog", catalog, "--json").json["punch"]["steel"] == "SKH51"


@pytest.mark.parametrize("price", ["0.01", "99999"])
def test_a_price_is_never_ranked_against_the_index(punch, price):
    both = ("--catalog", "bundled", "--catalog", write("a.csv", HEAD + ACME.replace("4.20", price)), "--json")
    assert punch("select", *JOB, *both).json["punch"]["part_number"] == "ACME6-50-P2.80"
    beyond = punch("select", *JOB, "--hole", "8", *both).json
    assert (beyond["punch"]["price"], "unpriced" in [note["code"] for note in beyond["notes"]]) == (
        None,
        True,
    )


def test_a_suppliers_row_replaces_the_bundled_one(punch):
    own = write("a.csv", HEAD + "SPAS,shoulder,SKD11,round,5,50,2,4.99,10,8,5,,,,supplier\n")
    found = punch("select", *JOB, "--catalog", "bundled", "--catalog", own, "--json").json["punch"]
    assert (found["part_number"], found["tip_length_mm"], found["verified"]) == ("SPAS5-50-P2.80", 10, True)


def test_a_catalog_as_a_german_excel_saves_it(punch):
    text = (
        (HEAD + ACME)
        .replace(",", ";")
        .replace(".", ",")
        .replace("4,20", "4,20 €")
        .replace("SKD11", "1.2379")
        .upper()
    )
    found = punch("select", *JOB, "--catalog", write("a.csv", text, "cp1252"), "--json").json["punch"]
    assert (found["price"], found["currency"]) == (4.2, "EUR")


def test_a_faulty_catalog_is_reported_row_by_row(punch):
    rows = [
        ACME.replace("4.20", "$4.20"),
        "B,shoulder,SKD11,round,6,50,5.99,2,8,8,5,,,$4,x\n",
        "C,ejector,SKD11,round,6,50,2,5.99,8,8,5,0.7,8,$4,x\n",
        ACME,
        "D,shoulder,SKD11,round,6,50,2,5.99,8,8,5,,,140 THB,x\n",
        "E,ejector,SKD11,round,6,50,2,5.99,8,8,5,,,,x\n",
    ]
    ran = punch("select", *JOB, "--catalog", write("a.csv", HEAD + "".join(rows)))
    assert ran.status == 2
    for fault in (
        "G3 (tip_min): The tip range is upside",
        "M4 (screw)",
        "A5 (code): This is a duplicate",
        "N6 (price)",
        "L7 (pin_hole)",
    ):
        assert fault in ran.err


@pytest.mark.parametrize("name", ["catalog.csv", "catalog.xlsx"])
def test_an_exported_catalog_reads_back_whole(punch, name):
    punch("catalog", "--export", name)
    assert punch("catalog", "--catalog", name, "--json").json == punch("catalog", "--json").json


def test_a_shops_cost_index(punch):
    index = write("index.csv", "factor,value\nsteel:high_speed,0.5\n")
    assert punch("select", *JOB, "--cost-index", index, "--json").json["punch"]["steel"] == "SKH51"


def test_a_punch_on_the_shelf_is_promised_once(punch):
    order = write(
        "o.csv", "part_number,quantity\nSPAS6-50-P4,2\nspas6-50-p4.00,2\nSPAS6-50-P4,2\nSPAS8-50-P4,1\n"
    )
    shelf = write("s.csv", "part_number,count\nSPAS6-50-P4,3\nSHAS6-50-P4,2\nSJAS6-50-P4,9\nrubbish,1\n")
    ran = punch("order", order, "--stock", shelf, "--order-csv", "upload.csv", "--json")
    ordering = [result["ordering"] for result in ran.json["results"]]
    assert [(each["from_stock"], each["to_order"]) for each in ordering] == [(2, 0), (1, 1), (0, 2), (0, 1)]
    offered = [[(s["part_number"], s["count"]) for s in each["substitutes"]] for each in ordering]
    assert offered == [[], [("SHAS6-50-P4.00", 1)], [("SHAS6-50-P4.00", 1)], []]
    assert Path("upload.csv").read_text().split() == [
        "part_number,quantity",
        "SPAS6-50-P4.00,3",
        "SPAS8-50-P4.00,1",
    ]
    assert "cell A5" in ran.err


def test_a_substitute_must_pass_the_job(punch):
    shelf = write("s.csv", "part_number,count\nSPAS3-50-P2.8,5\nSHAS6-50-P2.8,1\n")
    substitutes = punch("select", *JOB, "--quantity", "4", "--stock", shelf, "--json").json["ordering"][
        "substitutes"
    ]
    assert [(each["part_number"], each["count"]) for each in substitutes] == [("SHAS6-50-P2.80", 1)]


# 4 × 1 × 90 / 4 = 90 kgf/mm² at the tip: 50,000 shots in SKD11, and 172,000 (shown as 170,000) in SKH51.
RUN = (
    "--shear",
    "90kgf/mm2",
    "--thickness",
    "1",
    "--hole",
    "4",
    "--shots",
    "20k",
    "--guided",
    "--shank",
    "8",
    "--json",
)


@pytest.mark.parametrize(
    ("flags", "spares", "wear_note"),
    [
        # 90 kgf/mm² is 85 % of 105.9, which SKD11 bears for 9,000 × (110 / 105.9)^8.545, or 12,000 shots.
        (("--production", "1M"), 83, True),
        (("--production", "1M", "--quantity", "2"), 166, True),
        (("--production", "10k"), 1, True),
        (("--production", "10k", "--wear-life", "20k"), 0, False),
        (("--production", "1M", "--wear-life", "20k"), 83, False),
        (("--production", "1M", "--wear-life", "10k"), 99, False),
        ((), None, False),
    ],
)
def test_spares(punch, flags, spares, wear_note):
    found = punch("select", *RUN, *flags).json
    assert (found["ordering"]["spares"], "wear_not_counted" in [note["code"] for note in found["notes"]]) == (
        spares,
        wear_note,
    )


def test_over_a_long_run_the_dearer_steel_wins(punch):
    assert punch("select", *RUN, "--production", "1M").json["punch"]["steel"] == "SKD11"
    found = punch("select", *RUN, "--production", "1M", "--rank", "run").json
    assert (found["punch"]["steel"], found["ordering"]["spares"]) == ("SKH51", 19)  # 20 × 1.4 against 84


def test_the_order_sheet_merges_and_totals_with_live_formulas(punch):
    jobs = write("j.csv", "hole,quantity\n2.8,2\n2.8,3\n4,1\n30,1\n")
    shelf = write("s.csv", "part_number,count\nACME6-50-P2.8,1\n")
    punch("batch", jobs, *JOB[:4], "--catalog", write("a.csv", HEAD + ACME), "--stock", shelf, "-o", "r.xlsx")
    live, stored = (
        {
            row[0]: row
            for row in reversed(
                list(openpyxl.load_workbook("r.xlsx", data_only=values)["Order"].iter_rows(values_only=True))
            )
        }
        for values in (False, True)
    )
    assert stored["ACME6-50-P2.80"][1:7] == (5, 0, 1, 4, 4.2, pytest.approx(16.8))
    assert (stored["Total"][6], live["Total"][6]) == (pytest.approx(21), "=SUM(G7:G8)")
    assert live["ACME6-50-P2.80"][4:7:2] == ("=MAX(0,B7+C7-D7)", "=E7*F7")
    assert stored["MHD6-25-P2.98"][4] == 5  # 2.8 + 2 × 7.5 % of 1.2
    assert any("Not ordered" in (text or "") for text in stored)


def test_a_missing_or_bad_quantity_is_never_silent(punch):
    ran = punch("order", write("o.csv", "part_number,quantity\nSPAS6-50-P4,-1\nSPAS6-50-P4,\n"), "--json")
    bad, blank = ran.json["results"]
    assert (bad["status"], blank["notes"][0]["code"]) == ("invalid", "quantity_assumed")
    ran = punch("order", write("o.csv", "part_number\nSPAS6-50-P4\n"))
    assert "No column gives the quantity" in ran.out


def test_a_buyers_material_column_may_hold_the_punch_steel(punch):
    ran = punch(
        "order", write("o.csv", "型番,数量,材質\nSPAS6-50-P3,2,SKD11\nSPAS6-50-P3,2,SKH51\n"), "--json"
    )
    assert [result["status"] for result in ran.json["results"]] == ["ok", "fails"]


def test_a_price_on_request_is_no_price(punch):
    catalog = write("a.csv", HEAD + ACME.replace("4.20", "on request"))
    assert punch("select", *JOB, "--catalog", catalog, "--json").json["punch"]["price"] is None


def test_a_list_names_the_shops_curve_and_not_the_handbooks(punch):
    curves = write("own.csv", "steel,shots,stress (MPa)\nSKD11,10000,1200\nSKD11,1000000,800\n")
    said = punch("order", write("o.csv", "part_number\nSPAS6-50-P2.8\n"), *JOB, "--curves", curves).out
    assert ("SKD11 is rated on your own curve, from own.csv" in said, "handbook" in said) == (True, False)
