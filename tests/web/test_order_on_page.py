import io
import re
from urllib.parse import unquote

import openpyxl

from tests.web.driving import Bench

A, DAYTON = "SPAS8-60-P5.00", "KPX 37-C250 M2 P.250"
ROWS = [
    ["No.", "Part number", "Qty", "Unit", "Remarks"],
    [1, A, 2, "doz", "rush"],
    [2, DAYTON, 3, "", ""],
    [3, "SPAS8-60-P50", 1, "", ""],
]
LIST = "\n".join(",".join(map(str, row)) for row in ROWS).encode()


def opened(web, data=LIST, name="order.csv"):
    return Bench(web, "list").act("open", data, name=name)


def uploaded(bench, kind="order_csv"):
    return bench.file(kind).decode().splitlines()[1:]


def test_unit_spare_maker_and_remarks_are_seen_and_corrected(web):
    bench = opened(web)
    assert re.search(r'id="cell2-unit" name="unit" value="doz"', bench.html)
    assert 'to-order">24<' in bench.html
    bench.act("cell", row=2, values={"quantity": "24", "unit": ""})
    assert uploaded(bench)[0] == f"{A},24"
    bench.act("add_field", value="spare").act("cell", row=2, values={"spare": "2"})
    bench.act("cell", row=3, values={"maker": "in-house"})
    assert uploaded(bench) == [f"{A},26"]
    bench.act("cell", row=2, values={"remarks": "cancelled"})
    assert uploaded(bench) == []


def test_a_corrected_copy_reads_back_the_same(web):
    book = openpyxl.Workbook()
    for row in ROWS:
        book.active.append(row)
    book.save(data := io.BytesIO())
    bench = opened(web, data.getvalue(), "order.xlsx")
    bench.act("cell", row=2, values={"unit": "pair", "spare": "1"})
    assert uploaded(opened(web, bench.file("annotated"), "copy.xlsx"))[0] == f"{A},6"


def test_a_notice_names_the_row_on_the_screen(web):
    assert "in these rows: 2 (No. 1)." in opened(web).html


def test_the_order_has_prices_from_settings_totals_and_what_is_left_off(shop_web):
    settings = Bench(shop_web, "settings")
    settings.act("prices", f"part_number,price\n{A},฿100".encode(), name="2025.csv")
    settings.act("prices", b"part_number,price,currency\nSPAS8,185,THB", name="2026.csv")
    assert shop_web.get(re.search(r'"price-template" href="(.*?)&', settings.html)[1]).content[:2] == b"PK"
    bench = opened(shop_web)
    bench.held["view"]["panel"] = "order"
    html = bench.act("").html
    assert re.search(r"(?s)<tfoot>.*?Total.*?4,440.00.*?</tfoot>", html)  # 24 × 185
    assert "solved first: rows 4 (No. 3)" in html
    assert f"which have no price: {DAYTON}" in html
    assert 'data-download="order_csv/Dayton"' in html
    assert uploaded(bench, "order_csv/Dayton") == [f"{DAYTON},3"]
    assert "solved first" in unquote(bench.post({}, params={"format": "order_csv"}).headers["Punch-Notice"])
    assert bench.post({}, params={"format": "order_csv/Nobody"}).status_code == 404


def test_one_click_changes_between_the_cheapest_and_the_advised(web):
    for route, data in (("list", b"hole\n2.8"), ("die", b"id,x,y,hole\nA,0,0,2.8")):
        bench = (
            Bench(web, route).set({"material": "SUS304", "thickness": "1"}).act("open", data, name="a.csv")
        )
        assert 'id="prefer-cheapest" aria-pressed="true"' in bench.html
        cheapest = uploaded(bench)
        assert 'id="prefer-advised" aria-pressed="true"' in bench.set({"prefer": "advised"}).html
        assert uploaded(bench) != cheapest


def test_a_die_names_the_holes_that_are_left_off(web):
    holes = b"id,x,y,hole\nA,0,0,8\nB,40,0,0.6"
    bench = Bench(web, "die").set({"material": "SUS304", "thickness": "3"}).act("open", holes, name="a.csv")
    assert re.search(r'id="left-off">[^<]*: B\.', bench.html)
