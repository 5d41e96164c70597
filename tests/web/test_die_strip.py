"""The strip's offers on the page, in Chromium."""

from pathlib import Path

from playwright.sync_api import expect

from tests.web.driving import choose_file, downloaded, drop, field, settled, workbook
from tests.web.test_die_bench import plate

EXAMPLE = Path(__file__).parents[2] / "examples" / "switch-plate.dxf"


def accept(page, offer):
    with page.expect_response("**/view/bench/*"):
        page.get_by_role("button", name=offer).first.click()
    settled(page)


def test_from_a_drop_to_a_piloted_strip_and_its_workbook_in_under_ten_clicks(page):
    page.add_init_script("clicks = 0; addEventListener('click', event => clicks += event.isTrusted, true)")
    page.goto("/die")
    settled(page)
    drop(page, EXAMPLE.name, EXAMPLE.read_bytes())
    expect(page.locator("#plan")).to_be_visible()
    for name, value in (("material", "SPCC"), ("thickness", "1.2")):
        field(page, name).click()
        page.keyboard.type(value)
        page.keyboard.press("Tab")
    # The part is 60 × 56, and the bridge 1.25 × 1.2.
    expect(page.locator("#decisions")).to_contain_text("The least pitch for this part is 61.5 mm.")
    field(page, "blank").click()
    expect(page.locator("#legend")).to_contain_text("Blanking die")
    for offer in ("Order the made-to-order punches", "Give the feed pitch", "Add pilots"):
        accept(page, offer)
    expect(page.locator("#summary")).to_contain_text("Every hole has a punch that passes")
    expect(page.locator("#legend")).to_contain_text("Edge of the strip")
    expect(page.locator("#legend")).to_contain_text("Pilot")
    expect(page.locator("#order")).to_contain_text("Pilot, diameter 4.46 mm")

    book = workbook(downloaded(page, "Excel workbook"))
    text = {sheet.title: " ".join(str(cell) for row in sheet.values for cell in row) for sheet in book}
    assert "59 mm wide at a pitch of 61.5 mm" in text["Summary"]
    assert "Pilot, diameter 4.46 mm" in text["Order"]
    assert 0 < page.evaluate("clicks") < 10


def test_a_die_plate_and_the_best_turn_are_each_one_click(page):
    page.goto("/die?material=SPCC&thickness=1&pitch=auto")
    settled(page)
    holes = (20, 5, 3, "0"), (29.5, 5, 3, "0")
    choose_file(page, "link.dxf", plate(*holes, outline=((0, 0), (60, 0), (60, 10), (0, 10))))
    expect(page.locator("#decisions")).to_contain_text("The button dies need 2 stations")
    accept(page, "Use a die plate")
    expect(page.locator("#plan")).not_to_contain_text("Station 2")
    accept(page, "Turn the part")
    expect(field(page, "turn")).to_have_value("90")
