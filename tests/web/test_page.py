"""The tabs that are one form, in Chromium."""

import re

import pytest
from playwright.sync_api import expect

from advisor.language.labels import LANGUAGES, area_labels
from tests.web.driving import downloaded, field, open_tab, sheet_names, switch

JOB = "material=SPCC&thickness=1.2&hole=2.8"
PART = "SPAS5-50-P2.80"
NUMBER = re.compile(r"[A-Z]+[\d.]+-[\w.-]+\w")


def title(page):
    return page.locator("#answer:not([inert]) h2").first


def test_a_job_by_keyboard_alone_then_sent_to_a_colleague(page):
    page.goto("/")
    field(page, "material").focus()
    page.keyboard.type("SPC")
    page.keyboard.type("C")
    expect(page.get_by_role("listbox").get_by_role("option").first).to_contain_text("SPCC")
    for key in ("ArrowDown", "Enter", "Tab", *"1.2", "Tab", *"2.8"):
        page.keyboard.press(key)
    expect(title(page)).to_have_text(f"Order {PART}")
    # 4 × 1.2 mm × 344 MPa / 2.8 mm = 590 MPa, of 814 MPa
    expect(page.locator(".margin").first).to_contain_text("72 %")
    expect(page.locator(".bar")).to_have_count(4)
    page.locator("#figures summary").click()
    expect(page.locator("#answer").get_by_role("img")).to_have_count(3)  # die, punch and curve
    page.get_by_role("button", name="Copy part number").press("Enter")
    expect(page.get_by_role("button", name="Copied")).to_be_visible()
    assert page.evaluate("navigator.clipboard.readText()") == PART
    page.goto(page.url)
    expect(title(page)).to_have_text(f"Order {PART}")
    download = downloaded(page, "Download calculation sheet")
    assert download.suggested_filename == f"{PART}.xlsx"
    assert "Summary" in sheet_names(download)


def test_a_material_is_found_by_another_name(page):
    page.goto("/")
    field(page, "material").fill("1.4301")
    page.get_by_role("listbox").get_by_role("option").first.click()
    expect(field(page, "material")).to_have_value("SUS304")


def test_an_error_stands_beside_its_field_and_takes_the_answer_away(page):
    page.goto(f"/?{JOB}")
    expect(title(page)).to_contain_text(PART)
    field(page, "thickness").fill("<b>thin")
    expect(page.locator("#thickness-error")).to_contain_text('"<b>thin"')
    expect(field(page, "thickness")).to_have_attribute("aria-invalid", "true")
    expect(page.locator("#answer")).to_be_empty()
    field(page, "thickness").fill("1.2")
    expect(title(page)).to_contain_text(PART)
    expect(page.locator("#thickness-error")).to_be_hidden()


def test_a_bad_value_in_the_address_is_not_dropped(page):
    for name in ("style", "tip_first", "length"):
        page.goto(f"/?{JOB}&{name}=perhaps")
        expect(page.locator(f"#{name}-error")).to_be_visible()


def test_a_late_reply_never_replaces_a_newer_one(page):
    page.goto(f"/?{JOB}")
    expect(title(page)).to_contain_text(PART)
    # A fetch that ignores being cancelled, and holds one reply until it is released.
    page.evaluate("""() => {
        const real = fetch;
        window.fetch = async (address) => {
            const text = await (await real(address)).text();
            if (address.includes("hole=4")) await new Promise((release) => (window.release = release));
            return { status: 200, text: async () => text };
        };
    }""")
    field(page, "hole").fill("4")
    expect(page.locator("#answer")).to_have_attribute("inert", "")
    while not page.evaluate("'release' in window"):
        page.wait_for_timeout(20)
    field(page, "hole").fill("5")
    expect(title(page)).to_contain_text("P5.00")
    page.evaluate("() => { release(); return new Promise((done) => setTimeout(done)); }")
    assert "P5.00" in title(page).inner_text()


def test_a_stopped_server_takes_the_answer_away(page):
    page.goto(f"/?{JOB}")
    expect(title(page)).to_contain_text(PART)
    page.route("**/view/**", lambda route: route.abort())
    field(page, "hole").fill("4")
    expect(page.get_by_role("alert")).to_contain_text("does not answer")
    expect(page.locator("#answer")).to_be_empty()


@pytest.mark.parametrize(
    "address",
    [
        "/?material=SS400&thickness=6&hole=10",
        "/?material=SUS304&thickness=0.1&hole=0.2x0.08&shape=oblong&units=inch",
        "/?material=SPCC&thickness=0.04&hole=0.06&length=3.937&units=inch",
        "/check?part_number=SPAS6-50-P2.8&tensile=80kgf/mm2&thickness=1.2",
        "/check?part_number=SPAS4-50-P2.8&material=SPCC&thickness=1.2",
    ],
)
def test_each_remedy_gives_the_punch_that_it_names_and_back_undoes_it(page, address):
    page.goto(address)
    # A punch that only lasts too few shots is headed by its change interval, not as a failure.
    refusal = (
        title(page).filter(has_text="change it every").or_(page.locator("#answer:not([inert]) .title.bad"))
    )
    expect(refusal).to_be_visible()
    remedies = page.locator("#answer:not([inert]) #remedies li:has(button)").filter(has_text=NUMBER)
    promised = [NUMBER.search(text)[0] for text in remedies.all_inner_texts()]
    assert promised
    for at, part in enumerate(promised):
        remedies.nth(at).get_by_role("button").click()
        expect(title(page)).to_have_text(re.compile(f"Order {part}|{part} passes"))
        page.go_back()
        expect(refusal).to_be_visible()


def test_a_runner_up_opens_in_the_check_tab_with_the_job(page):
    page.goto(f"/?{JOB}")
    link = page.locator("#runners-up a").first
    part = link.inner_text()
    link.click()
    expect(title(page)).to_contain_text(f"{part} passes")
    page.get_by_role("link", name="Choose a punch").click()
    expect(title(page)).to_have_text(f"Order {PART}")


def test_the_calculators(page):
    page.goto("/")
    open_tab(page, "Calculators")
    for name in ("Riveted joint", "Shaft in torsion", "Combined stress"):
        page.get_by_role("link", name=name).click()
        page.get_by_role("link", name="Show an example").click()
        expect(title(page)).to_be_visible()
    field(page, "sx").fill("-10")  # -10 ± 40
    expect(title(page)).to_contain_text("30 MPa and -50 MPa")
    expect(page.get_by_role("img", name="Mohr's circle")).to_be_visible()
    assert sheet_names(downloaded(page, "Download workbook"))[0] == "Combined stress"


def test_the_switches_keep_the_job(page):
    page.goto(f"/?{JOB}")
    page.get_by_label("Units", exact=True).select_option("kgf")
    expect(page.locator(".margin").first).to_contain_text("60.1 kgf/mm²")  # 590 MPa
    page.get_by_label("Language").select_option("ja")
    expect(page.locator("html")).to_have_attribute("lang", "ja")
    expect(title(page)).to_have_text(area_labels("ja", "answer")["title_ok"].format(part=PART))
    open_tab(page, area_labels("ja", "web")["tab_calc"])
    expect(page).to_have_url(re.compile("calc.*lang=ja"))


def test_a_change_of_units_converts_what_was_typed_and_keeps_the_answer(page):
    page.goto(f"/?{JOB}&length=50&shear=344")
    switch(page, "units", "inch")
    # 1.2 / 25.4, 2.8 / 25.4 and 50 / 25.4; 344 / 6.894757
    shown = {"thickness": "0.0472", "hole": "0.1102", "length": "1.9685", "shear": "49.89 ksi"}
    for _ in range(2):
        expect(title(page)).to_have_text(f"Order {PART}")
        assert {name: field(page, name).input_value() for name in shown} == shown
        page.reload()
    field(page, "hole").fill("0.125")
    expect(title(page)).to_contain_text("P3.1")
    switch(page, "units", "auto")
    assert [field(page, name).input_value() for name in shown] == ["1.2", "3.175", "50", "344 MPa"]


def test_inches_that_were_typed_in_a_metric_form_can_be_kept(page):
    page.goto("/?material=SPCC&thickness=0.04&hole=0.25")
    switch(page, "units", "inch")
    page.get_by_role("link", name="Keep the numbers").click()
    expect(title(page)).to_contain_text("P6.35")


def test_a_tab_comes_back_as_it_was_left_in_the_units_of_now(page):
    page.goto("/calc/shaft?power=300&rpm=100&shear=80")
    expect(title(page)).to_be_visible()
    page.get_by_role("link", name="Choose a punch").click()
    switch(page, "units", "inch")
    open_tab(page, "Calculators")
    expect(field(page, "power")).to_have_value("300 kW")
    expect(field(page, "shear")).to_have_value("11.6 ksi")


@pytest.mark.parametrize("language", LANGUAGES)
def test_nothing_runs_off_a_tablet(page, language):
    page.set_viewport_size({"width": 768, "height": 1024})
    page.goto(f"/?{JOB}&lang={language}&steel=SKD11&safety=3&quantity=2&temper=soft")
    expect(title(page)).to_contain_text(PART)
    assert page.evaluate("document.documentElement.scrollWidth") <= 768


def test_paper_shows_what_was_filled_in_and_no_controls(page):
    page.goto(f"/?{JOB}&safety=4")
    expect(title(page)).to_contain_text(PART)
    page.emulate_media(media="print")
    assert page.locator("label:visible").all_inner_texts() == ["Material", "Thickness", "Hole", "Safety"]
    expect(page.locator("button:visible, nav:visible")).to_have_count(0)


def test_four_tabs_lead_and_the_menu_has_the_rest(page):
    page.goto("/diagnose")
    shown = page.locator(".masthead nav :is(a, summary):visible")
    expect(shown).to_have_text(["Choose a punch", "Die", "List", "Forecast", "More: Diagnose"])
    for close in (lambda: page.keyboard.press("Escape"), page.locator("h1").click):
        page.locator("#more summary").click()
        expect(shown).to_have_count(10)
        close()
        expect(shown).to_have_count(5)


@pytest.mark.parametrize("tab", ["/", "/file"])
def test_a_strength_goes_with_its_material(page, tab):
    page.goto(tab)
    page.get_by_text("Sheet strength and hole details").click()
    field(page, "tensile").fill("270 MPa")
    field(page, "material").press_sequentially("SPCC")
    field(page, "thickness").fill("1.2")
    page.wait_for_load_state("networkidle")
    expect(field(page, "tensile")).to_have_value("270 MPa")
    field(page, "material").fill("SUS304")
    expect(page.locator("#result")).to_contain_text("earlier sheet were cleared: Tensile.")
    expect(field(page, "tensile")).to_have_value("")
