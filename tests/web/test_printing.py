"""Paper keeps what the screen folds away, and the die's tab has its plates."""

import ezdxf
from playwright.sync_api import expect

from tests.web.driving import choose_file, downloaded, settled
from tests.web.test_die_bench import plate


def opened(page, *holes):
    page.goto("/die?material=SPCC&thickness=1.2")
    settled(page)
    choose_file(page, "plate.dxf", plate(*holes))


def test_one_answer_prints_its_assumptions(page):
    page.goto("/?material=SPCC&thickness=1.2&hole=2.8")
    assumed = page.locator("#background").get_by_text("no stripper guide").last
    expect(assumed).to_be_hidden()
    page.emulate_media(media="print")
    expect(assumed).to_be_visible()


def test_a_die_prints_every_decision_its_forces_and_its_assumptions(page):
    opened(page, (2, 20, 3, "0"), (6, 20, 3, "0"), (40, 20, 0.1, "0"), (60, 20, 0.2, "0"))
    folded = [
        page.locator("#more-decisions li").last,
        page.locator(".on-paper").get_by_text("no stripper guide"),
        page.locator(".on-paper").get_by_role("heading", name="Forces", include_hidden=True),
    ]
    for each in folded:
        expect(each).to_be_hidden()
    page.emulate_media(media="print")
    for each in folded:
        expect(each).to_be_visible()


def test_the_page_has_the_plate_chart_and_saves_r12(page):
    opened(page, (15, 20, 5, "0"))
    page.locator("#panel-plates").click()
    expect(page.locator("#plates tbody tr")).to_contain_text(["Ø5.5"])
    page.locator("summary", has_text="DXF").click()
    page.get_by_label("DXF version").select_option("R12")
    settled(page)
    layout = downloaded(page, page.locator('[data-download="dxf"]').inner_text())
    assert ezdxf.readfile(layout.path()).dxfversion == "AC1009"
