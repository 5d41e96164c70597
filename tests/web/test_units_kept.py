"""What was loaded or typed means the same after the page's units are switched."""

import csv
import io
import tomllib

from playwright.sync_api import expect

from tests.web.driving import drop, field, switch


def test_an_inch_log_gives_the_same_curves_on_a_page_in_mm(shop_page, shop_web, shop_file, examples):
    metric = (examples / "breakages-simulated.csv").read_bytes()
    header, *rows = csv.reader(io.StringIO(metric.decode()))
    csv.writer(log := io.StringIO()).writerows(
        [header, *([*row[:3], f"{float(row[3]) / 25.4:.9f}", *row[4:]] for row in rows)]
    )
    shop_page.goto("/calibrate?units=inch")
    drop(shop_page, "log.csv", log.getvalue().encode())
    expect(shop_page.locator("#answer h2").first).to_contain_text("a curve fitted")
    switch(shop_page, "units", "auto")
    expect(shop_page.locator("#answer")).to_contain_text("in the units that it was opened in")
    shop_page.get_by_role("button", name="Use these curves").click()
    expect(shop_page.locator("#answer [role=status]")).to_be_visible()
    adopted = shop_file.with_name(tomllib.loads(shop_file.read_text(encoding="utf-8"))["curves"])
    in_mm = shop_web.post("/api/calibrate?format=curves.csv&name=log.csv", content=metric)
    assert adopted.read_bytes() == in_mm.content


def test_a_box_shows_its_unit_unless_the_value_has_its_own(page):
    page.goto("/calc/shaft?units=inch&diameter=1/4&torque=20")
    switch(page, "units", "auto")
    expect(field(page, "diameter")).to_have_value("1/4")
    expect(page.locator("[data-field=diameter] .unit")).to_be_hidden()
    expect(field(page, "torque")).to_have_value("20 lbf·in")
    expect(page.locator("[data-field=power] .unit")).to_have_text("kW")
