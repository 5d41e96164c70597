"""What must hold on every screen: axe-core finds nothing, nothing runs off the side, and no flag is named."""

import re

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from advisor.language.errors import InputError
from advisor.language.flags import with_flags_for
from advisor.language.labels import LANGUAGES, area_labels
from advisor.language.voice import Voice
from advisor.resources import bundled_root
from advisor.web.tabs import TABS
from tests.web.driving import choose_file, settled

SHEET = "material=SPCC&thickness=1.2"
SIZES = [(1366, 768), (1280, 720), (1024, 768), (768, 1024)]


def forms(page, _):
    for tab in TABS:
        yield tab.path
    yield f"/?{SHEET}&hole=2.8"
    yield f"/?{SHEET}&hole=0.5&safety=3"
    yield f"/?{SHEET}&hole=wide"
    yield f"/check?{SHEET}&part_number=SPAS6-50-P2.8"
    yield "/calc/stress?sx=50&sy=-10&txy=40"


def die(page, examples):
    yield f"/die?{SHEET}&pitch=130&blank=yes"
    choose_file(page, "plate.dxf", (examples / "switch-plate.dxf").read_bytes())
    yield None
    page.locator("#pane-hole").click()
    yield None
    page.locator("#pane-drawing").click()
    page.locator("#panel-forces").click()
    yield None
    choose_file(page, "plate-b.dxf", (examples / "switch-plate-b.dxf").read_bytes(), "#compare")
    yield None


def job_list(page, examples):
    yield "/file"
    choose_file(
        page, "jobs.csv", b"material,thickness,hole,Die\nSPCC,1.2,2.8,A\nSPCC,thin,3,A\nSS400,6,10,B\n"
    )
    page.locator("#unread summary").click()
    page.locator("#row2 [data-view]").click()
    yield None
    choose_file(page, "order.xlsx", (examples / "order.xlsx").read_bytes())
    page.locator("#panel-order").click()
    yield None


def settings(page, _):
    yield "/settings"
    for button in ("#materials-entries button", "#steels-entries button", "#rules summary"):
        page.locator(button).click()
    yield None


@pytest.mark.parametrize("screens", [forms, die, job_list, settings])
@pytest.mark.parametrize("language", LANGUAGES)
def test_a_screen_is_accessible_and_fits(shop_page, examples, screens, language):
    page = shop_page
    for address in screens(page, examples):
        if address:
            page.goto(f"{address}{'&' if '?' in address else '?'}lang={language}")
        settled(page)
        assert not re.search(r"--[a-z]", page.inner_text("body")), page.url
        if language == "en":  # the others have the same elements
            page.wait_for_function("() => !document.getAnimations().length")
            found = Axe().run(page).response["violations"]
            assert [(each["id"], each["nodes"][0]["html"]) for each in found] == [], page.url
        for width, height in reversed(SIZES):
            page.set_viewport_size({"width": width, "height": height})
            assert page.evaluate("document.documentElement.scrollWidth") <= width, (page.url, width)
        if page.locator("#files").count():
            redo, files = (page.locator(each).bounding_box() for each in ("#redo", "#files"))
            assert redo["x"] + redo["width"] < files["x"]


# Only a command has these, so the messages that name them are never shown on the page.
COMMAND_ONLY = {"port", "output", "json", "annotate", "order_csv", "export"}


def test_every_flag_in_a_message_has_a_name_on_the_page():
    areas = [path.stem for path in (bundled_root() / "reports" / "labels" / "en").glob("*.toml")]
    texts = [
        with_flags_for("page", "en", text)
        for area in areas
        for text in area_labels("en", area).values()
        if "--" in text
    ]
    assert {name for text in texts for name in re.findall("“([a-z_]+)”", text)} <= {*COMMAND_ONLY, "none"}


# These name a column or a key that users write in a file of their own.
IN_THEIR_FILES = ("tables.", "shop.about_", "calibration.covers_nothing")


@pytest.mark.parametrize("language", LANGUAGES)
def test_no_label_shows_the_page_an_internal_name(language):
    areas = [path.stem for path in (bundled_root() / "reports" / "labels" / "en").glob("*.toml")]
    internal = r"--[a-z]|\b[a-z]+_[a-z_]+\b|tip-broke" + ("" if language == "en" else "|advised|cheapest")
    for area in areas:
        for name, text in area_labels(language, area).items():
            shown = re.sub(r"\{.*?\}", "", with_flags_for("page", language, text))
            if not f"{area}.{name}".startswith(IN_THEIR_FILES):
                assert set(re.findall(internal, shown)) <= COMMAND_ONLY, (area, name)
            for tab in re.findall(r"\b(?:the|or) ([A-Z][a-z ]+?) tab\b", shown):
                assert tab in [area_labels("en", "web")[f"tab_{each.name}"] for each in TABS], (area, name)


def test_a_field_in_a_message_is_called_by_its_label_which_reads_back(web):
    voice = Voice(surface="page")
    said = voice("sheets.possible_column", header="Code", field="part_number")
    assert said.endswith('If it holds Part number, use “Columns”: Part number="Code".')
    assert voice.say(InputError("web.parameter_twice").at("spring_deflection").message).startswith(
        "“Spring deflection”:"
    )
    mapped = {"name": "a.csv", "column": 'Part number="Mine"'}
    assert "SPAS6-50" in web.post("/api/order", params=mapped, content=b"Mine,Qty\nSPAS6-50-P2.80,1\n").text
    assert "tip-broke" not in web.get(f"/view/diagnose?{SHEET}&part_number=SPAS6-50-P2.80").text


@pytest.mark.parametrize("screens", [forms, die, job_list])
def test_a_screen_holds_with_the_browsers_text_enlarged(page, examples, screens):
    page.set_viewport_size({"width": 1280, "height": 720})
    page.context.new_cdp_session(page).send("Page.setFontSizes", {"fontSizes": {"standard": 24}})
    for address in screens(page, examples):
        if address:
            page.goto(address)
        settled(page)
        expect(page.locator("html")).to_have_css("font-size", "22.5px")
        assert page.evaluate("document.documentElement.scrollWidth") <= 1280, page.url
