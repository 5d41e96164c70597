import math
from pathlib import Path

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import advisor
from advisor.shop.price_list import PriceLists, Quote, lead_days, price_key

SHEET = ("--material", "SPCC", "--thickness", "1.2")
A, B, C = "SPAS8-60-P5.00", "SHAS6-60-P3.00", "SPAS6-50-P2.80"
DAYTON = "KPX 37-C250 M2 P.250"


def write(name, *lines):
    Path(name).write_text("\n".join(lines) + "\n", encoding="utf-8")
    return name


def lines_of(ran, *keys):
    return {line["part_number"]: tuple(line[key] for key in keys) for line in ran.json["order"]}


@pytest.fixture
def order(punch):
    return write("order.csv", "part_number,quantity", f"{A},20", f"{B},10", f"{C},1")


def test_the_longest_beginning_gives_price_currency_and_lead_time(punch, order):
    prices = write(
        "p.csv",
        "Part No,Unit price (THB),Lead time (days),Supplier",
        "SPAS8,100,9,x",
        "spas 8-60 P5,185,3,x",
        "SPAS6-5,1,1,x",
        "SPAS6,90,5,x",
        "SHAS,1,1,x",
    )
    ran = punch("order", order, "--prices", prices, "--json")
    assert lines_of(ran, "price", "currency", "lead_time") == {
        A: (185, "THB", "3 days"),
        B: (None, "", ""),
        C: (90, "THB", "5 days"),
    }
    assert "These columns of p.csv were not used: Supplier." in ran.json["notices"]
    said = punch("order", order, "--prices", prices).out
    assert "comes to 3,790.00 THB" in said  # 20 × 185 + 90
    assert f"lacks these lines, which have no price: {B}" in said


def test_a_newer_list_replaces_prices_and_keeps_the_rest(punch, order):
    old = write("old.csv", "part_number,price", f"{A},185", f"{B},230", f"{C},70")
    new = write("new.csv", "part_number,price", "SPAS8,200", f"{C},#REF!")
    expected = {A: (200,), B: (230,), C: (None,)}
    assert lines_of(punch("order", order, "--prices", old, "--prices", new, "--json"), "price") == expected
    write("punch.toml", 'prices = ["old.csv", "new.csv"]')
    assert lines_of(punch("order", order, "--json"), "price") == expected
    assert [line.price for line in advisor.check_order(order, prices=Path(old)).order] == [185, 230, 70]


def test_prices_never_change_the_punch(punch):
    jobs = write("jobs.csv", "material,thickness,hole", "SPCC,1.2,5")
    chosen = punch("batch", jobs, "--json").json["results"][0]["part_number"]
    prices = write("p.csv", "part_number,price", f"{chosen},9999", "SHAS8,1", "SPAS10,1")
    assert lines_of(punch("batch", jobs, "--prices", prices, "--json"), "price")[chosen] == (9999,)


def test_a_lists_own_price_wins_and_is_for_its_own_unit(punch):
    listed = write(
        "o.csv", "Part number,Qty,Unit,Unit price (THB),Price", f"{A},2,doz,2400,4800", f"{B},1,,,"
    )
    prices = write("p.csv", "part_number,price,currency", f"{A},185,THB", f"{B},230,THB")
    ran = punch("order", listed, "--prices", prices, "--json", "-o", "report.xlsx")
    assert lines_of(ran, "to_order", "price", "currency") == {A: (24, 200, "THB"), B: (1, 230, "THB")}
    assert lines_of(punch("order", "report.xlsx", "--json"), "to_order", "price")[A] == (24, 200)


def test_currencies_are_never_added(punch, order):
    prices = write("p.csv", "part_number,price,currency", f"{A},10,THB", f"{B},3,USD", f"{C},7,")
    said = punch("order", order, "--prices", prices, "-o", "out.xlsx").out
    assert "200.00 THB, 30.00 USD, 7.00 in a currency that is not named" in " ".join(said.split())
    rows = list(openpyxl.load_workbook("out.xlsx", data_only=True)["Order"].values)
    amounts = [row[6] for row in rows if row[6] is not None]
    assert amounts == ["Amount (THB)", 200, 200, "Amount (USD)", 30, "Amount", 7]


def test_a_price_list_given_as_a_catalog_is_named(punch, order):
    ran = punch("order", order, "--catalog", write("p.csv", "part_number,price", f"{A},185"))
    assert ran.status == 2
    assert "is a price list" in ran.err
    assert "--prices" in ran.err


@pytest.mark.parametrize("lang", ["en", "th", "ja"])
def test_the_template_reads_back(punch, order, lang):
    punch("template", "p.xlsx", "--price-list", "--lang", lang)
    book = openpyxl.load_workbook("p.xlsx")
    for column, value in enumerate(["SPAS8", 185, "THB", "3 days"], 1):
        book.worksheets[0].cell(2, column, value)
    book.save("p.xlsx")
    ran = punch("order", order, "--prices", "p.xlsx", "--json")
    assert lines_of(ran, "price", "currency", "lead_time")[A] == (185, "THB", "3 days")
    assert not [each for each in ran.json["notices"] if "p.xlsx" in each]


def test_what_is_on_order_is_not_ordered_again(punch, order):
    shelf = write("s.csv", "part_number,count,min,on order,bin", f"{A},10,6,4,K1", f"{B},,x,12,K2")
    ran = punch("order", order, "--stock", shelf, "--json", "-o", "out.xlsx")
    assert lines_of(ran, "from_stock", "on_order", "to_order") == {A: (10, 4, 6), B: (0, 10, 0), C: (0, 0, 1)}
    assert [each["ordering"]["on_order"] for each in ran.json["results"]] == [4, 10, 0]
    notices = " ".join(ran.json["notices"])
    assert "not used: bin" in notices
    assert "taken as 0. s.csv, cell C3" in notices
    sheet = openpyxl.load_workbook("out.xlsx")["Order"]
    row = next(cell.row for cell in sheet["A"] if cell.value == A)
    assert (sheet[f"E{row}"].value, sheet[f"J{row}"].value) == (f"=MAX(0,B{row}+C{row}-D{row}-J{row})", 4)
    assert any(
        f"already on order, so they are not ordered again: 4 × {A}" in str(c.value) for c in sheet["A"]
    )


def test_a_dies_upload_list_has_its_buttons_less_those_on_order(punch):
    holes = write("h.csv", "id,x,y,hole", "A,0,0,6", "B,40,0,6")
    shelf = write("s.csv", "part_number,count,on_order", "MHD13-25-P6.18,0,1")
    punch("die", holes, *SHEET, "--clearance", "0.09mm", "--stock", shelf, "--order-csv", "up.csv")
    assert Path("up.csv").read_text().split() == [
        "part_number,quantity",
        "SPAS8-50-P6.00,2",
        "MHD13-25-P6.18,1",
    ]
    assert not list(Path().glob("up-*"))


def test_each_maker_gets_an_upload_list_and_what_is_left_out_is_said(punch):
    listed = write(
        "o.csv",
        "No.,Part number,Qty,Maker",
        f"1,{A},2,",
        f"2,{DAYTON},3,",
        "3,SWF10-30,4,../Acme",
        "4,see drawing,1,",
        "5,SPAS8-60-P50,1,",
    )
    said = punch("order", listed, *SHEET, "--order-csv", "up.csv").err
    assert {path.name: path.read_text().splitlines()[1:] for path in Path().glob("up*.csv")} == {
        "up.csv": [f"{A},2", f"{DAYTON},3", "SWF10-30,4"],
        "up-MISUMI.csv": [f"{A},2"],
        "up-Dayton.csv": [f"{DAYTON},3"],
        "up-Acme.csv": ["SWF10-30,4"],
    }
    for words in ("no part number: No. 4", "solved first: rows 5", "button dies that were added"):
        assert words in said


def test_a_makers_list_of_an_earlier_run_is_named_and_kept(punch):
    write("up-notes.csv", "mine")
    listed = write("o.csv", "Part number,Qty", f"{A},2", f"{DAYTON},3")
    assert "earlier run" not in punch("order", listed, "--order-csv", "up.csv").err
    said = punch("order", write("o.csv", "Part number,Qty", f"{A},5"), "--order-csv", "up.csv").err
    assert "earlier run: up-Dayton.csv, up-MISUMI.csv." in said
    assert Path("up-Dayton.csv").exists()


def test_a_count_that_is_not_known_is_said_beside_what_is_on_order(punch, order):
    shelf = write("s.csv", "part_number,count,on order", f"{A},n/a,4", f"{B},-,3")
    ran = punch("order", order, "--stock", shelf, "--json")
    assert lines_of(ran, "on_order", "to_order") == {A: (4, 16), B: (3, 7), C: (0, 1)}
    (said,) = (each for each in ran.json["notices"] if "s.csv" in each)
    assert "taken as 0. s.csv, cell B2" in said


def test_a_makers_list_is_not_written_over_an_input(punch):
    listed = write("up-MISUMI.csv", "Part number,Qty", f"{A},2", f"{DAYTON},3")
    assert punch("order", listed, "--order-csv", "up.csv").status == 2
    assert DAYTON in Path(listed).read_text()


@settings(derandomize=True, max_examples=60)
@given(st.lists(st.sampled_from(["SPAS6", "50", "5", "P2.8", "KC"]), min_size=1, max_size=4), st.data())
def test_the_longest_listed_beginning_always_wins(fields, data):
    listed = data.draw(st.sets(st.integers(1, len(fields)), min_size=1))
    quotes = {price_key("-".join(fields[:count])): Quote(count, "", "") for count in listed}
    assert PriceLists([quotes]).quote_for("-".join(fields).lower()).price == max(listed)


def test_lead_times():
    typed = ["3 days", "๕ วัน", "2週間", "4 working days", "3-5 days", "in stock", ""]
    assert list(map(lead_days, typed)) == [3, 5, 14, math.ceil(4 * 7 / 5), 5, None, None]
