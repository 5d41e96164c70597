"""The die workbench: its flows in Chromium, and then its route alone."""

import io
import json
import math
import re
import zipfile
from pathlib import Path

import ezdxf
import pytest
from playwright.sync_api import expect

from tests.web.driving import Bench, choose_file, downloaded, drop, field, settled, sheet_names, switch

SHEET = {"material": "SPCC", "thickness": "1.2", "shear": "300 MPa"}


def plate(*circles, outline=((0, 0), (90, 0), (90, 40), (0, 40))):
    """Each circle is x, y, diameter and layer."""
    drawing, text = ezdxf.new(units=ezdxf.units.MM), io.StringIO()
    drawing.modelspace().add_lwpolyline(outline, close=True)
    for x, y, diameter, layer in circles:
        drawing.modelspace().add_circle((x, y), diameter / 2, dxfattribs={"layer": layer})
    drawing.write(text)
    return text.getvalue().encode()


HOLES = [(15, 20, 5, "0"), (45, 20, 5, "0"), (75, 20, 8, "0")]


def force(*diameters):
    """By hand: perimeter × thickness × shear strength."""
    return f"{math.pi * sum(diameters) * 1.2 * 300 / 1000:.3g} kN"


@pytest.fixture
def die(page):
    page.goto("/die?material=SPCC&thickness=1.2&shear=300 MPa")
    settled(page)
    choose_file(page, "plate.dxf", plate(*HOLES))
    return page


def hole(page, name):
    return page.locator("#plan").get_by_role("button", name=re.compile(f"^{name}:"))


def figures(page):
    return page.locator("#key-figures")


def ordered(page):
    lines = downloaded(page, "Order for upload").path().read_text().splitlines()
    return {
        number: int(count)
        for number, count in (line.split(",") for line in lines[1:])
        if number[0] in "SA" and "-25-" not in number
    }


def test_a_drawing_becomes_an_order_in_three_clicks(page):
    page.goto("/")
    page.get_by_role("link", name="Die", exact=True).click()
    with page.expect_file_chooser() as choosing:
        page.get_by_text("Drop the part's drawing").click()
    choosing.value.set_files({"name": "แผ่น.dxf", "mimeType": "image/vnd.dxf", "buffer": plate(*HOLES)})
    expect(field(page, "material")).to_be_focused()
    expect(page.locator("#plan .hole")).to_have_count(3)
    for key in (*"SPCC", "Tab", *"1.2"):
        page.keyboard.press(key)
    expect(page.locator("#summary")).to_contain_text("1.2 mm SPCC")
    assert {number.split("-P")[1]: count for number, count in ordered(page).items()} == {"5.00": 2, "8.00": 1}


def test_a_hole_is_changed_pinned_left_out_and_all_of_it_undone(die):
    first = ordered(die)
    hole(die, 3).click()
    field(die, "hole-steel").select_option("SKH51")
    expect(die.locator("#hole-answer")).to_contain_text(re.compile(r"SHA\w+-\d+-P8.00"))
    field(die, "hole-part_number").fill("SHAS13-50-P8.00")
    expect(die.locator("#order")).to_contain_text("SHAS13-50-P8.00")
    field(die, "hole-left_out").check()
    expect(figures(die)).to_contain_text(force(5, 5))
    expect(die.locator("#order")).not_to_contain_text("SHAS13")
    for _ in range(3):
        die.get_by_role("button", name="Undo").click()
    expect(figures(die)).to_contain_text(force(5, 5, 8))
    assert ordered(die) == first


def test_by_keyboard_a_runner_up_is_pinned_on_all_holes_of_a_size(die):
    hole(die, 1).focus()
    for key in ("ArrowRight", "Enter"):
        die.keyboard.press(key)
    expect(hole(die, 2)).to_have_attribute("aria-pressed", "true")
    expect(hole(die, 2)).to_be_focused()
    die.get_by_label("Change all 2 holes").press("Space")
    other = die.locator("#others li").first
    number = other.locator("b").inner_text()
    other.get_by_role("button").press("Enter")
    expect(field(die, "hole-part_number")).to_have_value(number)
    assert ordered(die)[number] == 2


def test_a_bad_value_stands_beside_its_hole_and_takes_the_order_away(die):
    hole(die, 2).click()
    field(die, "hole-shots").fill("<b>lots")
    expect(die.locator("#hole-shots-error")).to_contain_text("<b>lots")
    expect(hole(die, 2)).to_have_class(re.compile("fault"))
    expect(die.locator("[data-download], #order")).to_have_count(0)
    field(die, "hole-shots").fill("")
    expect(die.locator("#order")).to_be_visible()


def test_layers_are_ticked_against_the_picture_and_decisions_stay(die):
    choose_file(die, "plate.dxf", plate(*HOLES, (30, 8, 4, "Marks"), (60, 8, 6, "Construction")))
    die.get_by_role("button", name="One hole").click()
    die.locator("#which-hole").select_option(label="3: round Ø8 mm")
    settled(die)
    field(die, "hole-left_out").check()
    die.get_by_role("button", name="Layers", exact=True).click()
    expect(die.get_by_role("checkbox", name="Construction")).not_to_be_checked()
    die.get_by_role("checkbox", name="Construction").check()
    die.get_by_role("checkbox", name="Marks").uncheck()
    expect(figures(die)).to_contain_text(force(5, 5, 6))
    settled(die)
    die.reload()
    die.get_by_role("checkbox", name="Construction").uncheck()
    expect(figures(die)).to_contain_text(force(5, 5))
    die.get_by_role("checkbox", name="0", exact=True).click()
    expect(die.get_by_role("alert")).to_contain_text("At least one layer")
    expect(die.get_by_role("checkbox", name="0", exact=True)).to_be_checked()


def test_the_die_survives_a_language_units_and_a_new_window(die):
    hole(die, 1).click()
    field(die, "hole-left_out").check()
    first = ordered(die)
    switch(die, "language", "th")
    switch(die, "units", "inch")
    expect(field(die, "hole-left_out")).to_be_checked()
    die.locator("#pane-die").click()
    expect(field(die, "thickness")).to_have_value("0.0472")
    settled(die)
    again = die.context.new_page()
    again.goto("/die")
    expect(field(again, "thickness")).to_have_value("0.0472")
    again.goto("/die?lang=en&units=si")
    expect(field(again, "thickness")).to_have_value("1.2")
    assert ordered(again) == first


def test_a_project_is_saved_opened_and_compared_with_a_revised_drawing(die):
    saved = downloaded(die, "Save project")
    assert saved.suggested_filename == "plate.die.json"
    assert "Results" in sheet_names(downloaded(die, "Excel workbook"))
    assert b"ENTITIES" in downloaded(die, "Layout DXF").path().read_bytes()
    die.get_by_role("button", name="Start again").click()
    expect(field(die, "material")).to_have_value("")
    drop(die, "plate.die.json", saved.path().read_bytes())
    expect(figures(die)).to_contain_text(force(5, 5, 8))
    choose_file(die, "plate-b.dxf", plate(*HOLES[:2], (75, 20, 9, "0")), "#compare")
    expect(die.locator("#revision")).to_contain_text("Ø8 mm → round Ø9 mm")
    new_parts = downloaded(die, "New parts only").path().read_text()
    assert "P9.00" in new_parts
    assert "P5.00" not in new_parts


@pytest.mark.parametrize("tab", ["/", "/file"])
def test_a_drawing_that_is_dropped_on_another_tab_opens_as_a_die(page, tab):
    page.goto(tab)
    settled(page)
    drop(page, "plate.dxf", plate(*HOLES))
    expect(page.locator("#plan .hole")).to_have_count(3)


def test_the_example_is_an_order_that_is_in_view_and_points_at_its_holes(page):
    page.goto("/die")
    page.get_by_role("button", name="Show an example").click()
    corners = page.locator("#order li", has_text="P6.60")
    expect(corners).to_be_in_viewport()
    expect(corners).to_contain_text("4 ×")
    corners.hover()
    expect(page.locator("#plan .lit")).to_have_text([re.compile("Ø6.6 mm")] * 4)
    corners.get_by_role("button").click()
    expect(page.locator("#hole-answer")).to_contain_text("P6.60")


def test_each_decision_is_settled_from_its_own_button(die, examples):
    choose_file(die, "plate.dxf", (examples / "switch-plate.dxf").read_bytes())
    downloaded(die, "Order for upload")
    expect(die.get_by_role("alert")).to_contain_text("the die is not ready")
    hole(die, 7).click()
    die.get_by_role("button", name="Give the feed pitch").first.click()
    expect(die.get_by_role("button", name="Give the feed pitch")).to_have_count(0)
    die.get_by_role("button", name="Order the made-to-order punches").click()
    expect(die.locator("#summary")).not_to_contain_text("NOT READY")
    expect(die.locator("#plan .fault")).to_have_count(0)


def test_the_plan_zooms_and_stays_zoomed(die):
    whole = hole(die, 2).bounding_box()["width"]
    die.get_by_role("button", name="Zoom in").click()
    hole(die, 2).click()
    settled(die)
    assert hole(die, 2).bounding_box()["width"] > 1.3 * whole


def opened(web, data, name="plate.dxf"):
    return Bench(web, "die").set(SHEET).act("open", data, name=name)


def test_the_page_orders_what_the_command_does(web, punch, tmp_path):
    (tmp_path / "plate.dxf").write_bytes(plate(*HOLES))
    bench = opened(web, plate(*HOLES)).act("hole", hole="1", name="steel", value="SKH51")
    flags = [f"--{name}={value}" for name, value in SHEET.items()]
    punch("die", "plate.dxf", *flags, "--override", "1:steel=SKH51", "--order-csv", "order.csv")
    assert bench.file("order_csv") == (tmp_path / "order.csv").read_bytes()


def test_a_blanked_outline_has_its_drawing_for_the_wire_cutter(web):
    bench = opened(web, plate(*HOLES, outline=((0, 0), (90, 0), (90, 40), (8, 40), (0, 32)))).set(
        {"blank": "yes"}
    )
    names = zipfile.ZipFile(io.BytesIO(bench.file("wire_zip"))).namelist()
    assert [name.rpartition(".")[2] for name in names] == ["dxf"]


def test_a_marginal_hole_is_marked_until_the_advised_punch_is_ordered(web):
    # By hand: the tip's stress is 4 × 1.2 × 450 / 3 = 720 MPa, or 88 % of SKD11's 814 MPa.
    bench = opened(web, plate((15, 20, 3, "0"))).set({"shear": "450 MPa"})
    assert 'class="hole marginal"' in bench.html
    assert "Order the advised punches" in bench.html
    assert 'class="hole ok"' in bench.set({"prefer": "advised"}).html
    assert "Order the advised punches" not in bench.html


def test_a_thickness_that_looks_like_inches_is_questioned_until_it_is_changed(web):
    bench = opened(web, plate(*HOLES))
    assert re.search(
        'id="decisions".*may be meant as inches.*id="order"', bench.set({"thickness": "0.048"}).html, re.S
    )
    assert "may be meant as inches" not in bench.set({"thickness": "0.048 in"}).html


def test_a_remedy_on_a_hole_makes_it_pass(web):
    bench = opened(web, plate((15, 20, 1.3, "0"), (45, 20, 5, "0")))
    bench.held["view"]["hole"] = "1"
    assert 'class="hole fault"' in bench.act("show").html
    remedy = json.loads(re.search(r"data-act='(\{[^']*\"values\"[^']*)'", bench.html)[1])
    assert 'class="hole fault"' not in bench.act(**remedy).html


def test_a_hole_table_brings_its_sheet_into_the_form(web):
    table = b"id,x,y,hole,material,thickness\n<img src=x>,0,0,5,SUS304,1\n"
    bench = Bench(web, "die").act("open", table, name="holes.csv")
    bench.held["view"]["hole"] = "<img src=x>"
    assert bench.held["work"]["given"]["material"] == "SUS304"
    assert "<img src=x" not in bench.act("show").html
    assert "&lt;img src=x" in bench.html


def test_a_drawing_with_nothing_read_shows_its_layers(web):
    bench = opened(web, plate((15, 20, 5, "Construction")))
    assert 'name="Construction"' in bench.html
    assert "P5.00" in bench.act("layer", name="Construction", value="yes").html


def test_a_dwg_is_opened_and_its_layers_are_chosen(web):
    bench = opened(web, (Path(__file__).parents[1] / "intake/die/libredwg.dwg").read_bytes(), "part.dwg")
    assert "1 in all: POLYLINE_2D" in bench.html
    assert force(*[4] * 7) in bench.html
    assert force(*[4] * 8) in bench.act("layer", name="OFF", value="yes").html


def test_a_picture_that_leaves_out_lines_says_so(web, monkeypatch):
    dense = plate(*((5 + 3 * at, 20, 2, "Construction") for at in range(25)))
    assert "leaves out its smallest lines" not in opened(web, dense).html
    monkeypatch.setattr("advisor.intake.die.dxf.picture.MOST_SHOWN", 60)
    assert "leaves out its smallest lines" in opened(web, dense).html


def test_a_faulty_project_is_refused_and_the_die_stays(web):
    bench = opened(web, plate(*HOLES))
    bench.data = b'{"kind": "punch-advisor die", "format": 99}'
    assert bench.post({"do": "open", "name": "a.die.json"}).json()["code"] == "project_newer"
