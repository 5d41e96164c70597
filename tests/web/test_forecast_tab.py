import io

import openpyxl
import pandas as pd
from playwright.sync_api import expect

import advisor

PLAN = "Die,Part number,Qty,Production,Wear life,Need by\n"
FILES = {
    "plan": PLAN + "A,SPAS8-50-P5.00,4,300000,440000,2099-02-01\nB,,,500000,440000,2099-03-01\n",
    "stock": "part_number,count,min,on order\nSPAS8-50-P5.00,3,2,1\n",
    "prices": "part_number,price,currency,lead_time\nSPAS8,185,THB,3 days\n",
    "dies": "part_number,quantity\nSPAS8-50-P5.00,2\n",
}


def choose(page, role):
    file = {"name": "B.csv" if role == "dies" else f"{role}.csv", "mimeType": "text/csv"}
    page.set_input_files(f"[data-role={role}] input", file | {"buffer": FILES[role].encode()})
    expect(page.locator(f"[data-role={role}]")).to_contain_text(file["name"])


def test_a_buyer_gets_from_the_files_to_an_order_with_prices_and_dates(page):
    page.goto("/")
    page.get_by_role("link", name="Forecast").click()
    page.wait_for_load_state()
    for role in ("stock", "plan", "prices"):
        choose(page, role)
    expect(page.locator("#answer")).to_contain_text('the die "B" is not counted')
    choose(page, "dies")
    page.reload()
    expect(page.locator("#answer")).to_contain_text("The order comes to 555.00 THB.")
    expect(page.locator("#answer tr", has_text="SPAS8-50-P5.00")).to_contain_text("2099-01-29")
    with page.expect_download() as saved:
        page.locator("[data-download=xlsx]").click()
    book = openpyxl.load_workbook(io.BytesIO(saved.value.path().read_bytes()), data_only=True)
    (line,) = (row for row in book["Order"].values if row[0] == "SPAS8-50-P5.00")
    assert (line[4:7], "order by 2099-01-29" in line) == ((3, 185, 555), True)
    page.get_by_role("button", name="Remove the files").click()
    expect(page.locator("#answer")).to_be_empty()


def test_the_page_reads_only_the_shops_saved_dies(shop_web, shop_file):
    (dies := shop_file.parent / "dies").mkdir(parents=True)
    holes = pd.DataFrame({"x": [0], "y": [0], "size": [5]})
    for path in (dies / "Cover.die.json", other := shop_file.parent / "other.die.json"):
        advisor.design_die(holes, material="SPCC", thickness=1, save=path)
    plan = f"die,production\ncover,1000\n../other.die.json,1000\n{other},1000\n"
    found = shop_web.post("/api/forecast?name=plan.csv", content=plan.encode()).json()
    assert ([die["die"] for die in found["dies"]], len(found["faults"])) == (["cover"], 2)

    book = openpyxl.load_workbook(io.BytesIO(shop_web.get("/view/empty-plan").content))
    book.active["B2"] = 5000
    book.save(filled := io.BytesIO())
    found = shop_web.post("/api/forecast?name=plan.xlsx", content=filled.getvalue()).json()
    assert [(die["die"], die["production"]) for die in found["dies"]] == [("Cover", 5000)]


def test_files_that_arrive_cut_short_are_refused(web):
    reply = web.post("/api/forecast", content=b'punch-files [["plan", "p.csv", 99]]\ndie,production\n')
    assert (reply.status_code, reply.json()["code"]) == (422, "bad_bundle")
