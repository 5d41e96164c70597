"""What the browser keeps, through other windows, reloads, a stopped server and blocked site data."""

import random

from playwright.sync_api import expect

from tests.web.driving import drop, field, open_tab, settled, switch

BLOCKED = """for (const name of ["sessionStorage", "localStorage", "indexedDB"]) {
    Object.defineProperty(window, name, { get() { throw new DOMException("Denied", "SecurityError"); } });
}"""


def visit(page, address="/file"):
    page.goto(address)
    settled(page)
    return page


def reload(page):
    page.reload()
    settled(page)
    return page


def first_id(page):
    return page.locator("#cell-1-id")


def type_in(page, text, cell="#cell-1-id"):
    page.locator(cell).fill(text)
    page.keyboard.press("Enter")
    settled(page)


def go(page, name):
    with page.expect_navigation():
        open_tab(page, name)
    settled(page)


def test_a_duplicated_window_starts_from_its_original_and_then_has_its_own_work(page):
    type_in(visit(page), "original")
    type_in(visit(page.context.new_page()), "newer")
    with page.expect_popup() as opening:
        page.evaluate("open(location.href)")  # with a copy of the window's storage, as "Duplicate" makes
    expect(first_id(duplicate := opening.value)).to_have_value("original")
    type_in(duplicate, "copy")
    assert [first_id(reload(each)).input_value() for each in (page, duplicate)] == ["original", "copy"]


def test_later_windows_do_not_evict_an_old_one_and_loading_it_does_not_make_it_the_newest(page):
    type_in(visit(page), "old")
    for number in range(9):
        with page.context.new_page() as later:
            type_in(visit(later), f"later {number}")
    expect(first_id(reload(page))).to_have_value("old")
    expect(first_id(visit(page.context.new_page()))).to_have_value("later 8")


def test_edits_wait_for_a_stopped_server_and_are_each_made_once(page):
    visit(page).route("**/view/**", lambda route: route.abort())
    type_in(page, "A")
    type_in(page, "B", "#cell-2-id")
    expect(page.get_by_role("alert")).to_contain_text("does not answer")
    reload(page).unroute("**/view/**")
    expect(page.locator("#cell-2-id")).to_have_value("B")
    expect(page.get_by_role("alert")).to_be_hidden()
    settled(page)
    reload(page).get_by_role("button", name="Undo").click()
    expect(page.locator("#cell-2-id")).to_have_value("")
    expect(first_id(page)).to_have_value("A")


def test_an_edit_that_waited_and_is_then_refused_says_so(page):
    visit(page).route("**/view/**", lambda route: route.abort())
    page.evaluate("(text) => navigator.clipboard.writeText(text)", "1\t" * 20)
    page.keyboard.press("Control+V")
    type_in(page, "A")
    page.unroute("**/view/**")
    expect(page.get_by_role("alert")).to_contain_text("Nothing was pasted")
    settled(page)
    expect(page.get_by_role("alert")).to_contain_text("Nothing was pasted")


def test_a_cell_that_is_being_typed_outlasts_a_reload(page):
    first_id(visit(page)).fill("A")
    expect(first_id(reload(page))).to_have_value("A")


def test_with_site_data_blocked_the_page_works_and_asks_before_work_is_lost(page):
    page.add_init_script(BLOCKED)
    expect(visit(page, "/?material=SPCC&thickness=1.2&hole=2.8").locator("#answer")).to_contain_text("P2.80")
    drop(page, "jobs.csv", b"hole\n3\n")
    expect(page.get_by_role("alert")).to_contain_text("drop it there")
    type_in(visit(page), "A")
    expect(page.locator("#not-kept")).to_be_visible()
    with page.expect_event("dialog") as asking:
        page.evaluate("setTimeout(() => location.reload())")
    asking.value.dismiss()
    expect(first_id(page)).to_have_value("A")


def test_undo_takes_back_each_of_some_random_actions_and_redo_makes_it_again(page):
    def shown():
        settled(page)
        return page.locator("#cells").evaluate(
            "(cells) => [cells.innerText, ...[...cells.querySelectorAll('input')].map((each) => each.value)]"
        )

    visit(page).get_by_role("button", name="Show an example").click()
    chance, screens = random.Random(1), [shown()]
    for step in range(6):
        if step % 3 == 2:
            chance.choice(page.locator("#cells [data-act*=remove]").all()).click()
        else:
            type_in(
                page,
                f"{step + 3}.1",
                "#" + chance.choice(page.locator("[name=hole]").all()).get_attribute("id"),
            )
        screens.append(shown())
    reload(page)
    for button, expected in [("Undo", screens[-2::-1]), ("Redo", screens[1:])]:
        for screen in expected:
            page.get_by_role("button", name=button).click()
            assert shown() == screen


def test_each_form_comes_back_as_it_was_left(page):
    visit(page, "/calc/shaft?power=300")
    go(page, "Riveted joint")
    field(page, "pitch").fill("60")
    go(page, "Shaft in torsion")
    expect(field(page, "power")).to_have_value("300")
    go(page, "Riveted joint")
    expect(field(page, "pitch")).to_have_value("60")

    visit(page, "/check?part_number=SPAS6-50-P2.80&material=SPCC&thickness=1.2&hole=5")
    go(page, "Choose a punch")
    go(page, "Diagnose")
    carried = {name: field(page, name).input_value() for name in ("part_number", "material", "hole")}
    assert carried == {"part_number": "SPAS6-50-P2.80", "material": "SPCC", "hole": ""}
    field(page, "after").fill("20000")
    go(page, "Choose a punch")
    expect(field(page, "hole")).to_have_value("5")
    field(page, "thickness").fill("2")
    go(page, "Diagnose")
    assert [field(page, name).input_value() for name in ("after", "thickness")] == ["20000", "1.2"]


def test_a_fresh_visit_has_the_language_and_units_last_chosen_unless_its_address_names_others(page):
    switch(visit(page, "/"), "units", "inch")
    switch(page, "language", "th")
    fresh = page.context.new_page()
    fresh.goto("/?thickness=1.27")
    expect(fresh.locator("html")).to_have_attribute("lang", "th")
    expect(field(fresh, "thickness")).to_have_value("0.05")
    visit(fresh, "/?units=kgf&lang=ja")
    assert [fresh.locator(each).input_value() for each in ("#units", "#language")] == ["kgf", "ja"]


def test_an_open_list_follows_a_change_of_the_shops_units(shop_page):
    switch(visit(shop_page), "units", "kgf")
    type_in(shop_page, "12.7", "#cell-1-hole")
    settings = visit(shop_page.context.new_page(), "/settings?units=kgf")
    field(settings, "units").select_option("inch")
    settings.get_by_role("button", name="Save", exact=True).click()
    expect(shop_page.locator("#units")).to_have_value("inch")
    expect(shop_page.locator("#cell-1-hole")).to_have_value("0.5")
    expect(settings.locator("#units")).to_have_value("inch")
