"""The Settings tab: its flows in Chromium, and then who may write what."""

import re
import tomllib

import pytest
from playwright.sync_api import expect

from advisor.web.app import create_app
from advisor.workbench.live_shop import LiveShop
from advisor.workflows.setup import Setup
from tests.web.driving import Bench, choose_file, field, settled, switch

JOB = {"material": "SPCC", "thickness": "1.2 mm", "hole": "2.8 mm"}
STOCK = b"part number,quantity\nSPAS5-50-P2.80,3\n"


def saved(shop_file):
    return tomllib.loads(shop_file.read_text(encoding="utf-8"))


def answer(web):
    return web.get("/api/select", params=JOB).json()


def written(shop_file, text):
    shop_file.parent.mkdir(exist_ok=True)
    shop_file.write_text(text, encoding="utf-8")


def test_a_first_shop_file_is_made_on_the_page_and_used_at_once(shop_page, shop_web, shop_file):
    page = shop_page
    page.goto("/settings")
    field(page, "defaults.shots").fill("many")
    page.get_by_role("button", name="Add a sheet grade").click()
    field(page, "materials[1].name").fill("Coil 7")
    field(page, "materials[1].tensile").fill("640 MPa")
    page.get_by_role("button", name="Save").click()
    expect(field(page, "defaults.shots")).to_have_attribute("aria-invalid", "true")
    assert not shop_file.exists()
    field(page, "defaults.shots").fill("20k")
    switch(page, "language", "ja")
    field(page, "lang").select_option("th")
    page.locator(".saving .leading").click()
    expect(page.locator("html")).to_have_attribute("lang", "th")
    assert saved(shop_file)["materials"] == [{"name": "Coil 7", "tensile": "640 MPa"}]
    job = shop_web.get("/api/select", params=JOB | {"material": "Coil 7"}).json()["job"]
    assert (job["shots"], job["tensile_mpa"]) == (20_000, 640)
    page.goto("/")
    expect(field(page, "shots")).to_have_attribute("placeholder", "20k")


def test_a_price_list_and_stock_are_added_and_taken_away(shop_page, shop_web, shop_file, examples):
    page = shop_page
    written(shop_file, "format = 1 # mine\n")
    page.goto("/settings")
    settled(page)
    choose_file(page, "stock.csv", STOCK, "#add-stock")
    assert answer(shop_web)["ordering"]["from_stock"] == 1
    choose_file(page, "ราคา.csv", (examples / "catalog.csv").read_bytes(), "#add-catalog")
    assert saved(shop_file)["catalog"] == ["bundled", "ราคา.csv"]
    page.get_by_role("button", name="Stop using The built-in catalog").click()
    page.get_by_role("button", name="Stop using stock.csv").click()
    page.get_by_role("button", name="Save").click()
    expect(page.locator("#summary")).to_contain_text("Saved")
    assert answer(shop_web)["punch"]["price"] > 0
    assert saved(shop_file) == {"format": 1, "catalog": ["ราคา.csv"]}
    assert "# mine" in shop_file.read_text(encoding="utf-8")


def test_a_yes_in_the_shop_file_can_be_overruled_in_the_form(shop_page, shop_file):
    written(shop_file, "[defaults]\nguided = true\n")
    shop_page.goto("/?material=SPCC&thickness=1.2&hole=2.8")
    with shop_page.expect_request("**/view/select?*guided=no*"):
        field(shop_page, "guided").select_option("no")
    expect(field(shop_page, "guided").locator("option").first).to_have_text("(yes)")


def test_no_figure_changes_its_size_with_the_units_of_the_page_or_the_file(shop_web, shop_file):
    written(shop_file, "[defaults]\nplate = 25\n")
    bench = Bench(shop_web, "settings", units="inch").set({"defaults.tip_length": "0.5"}).act("save")
    for _ in range(2):
        assert [answer(shop_web)["job"][key] for key in ("plate_mm", "tip_length_mm")] == [25, 12.7]
        bench.set({"units": "inch"}).act("save")
    assert saved(shop_file)["units"] == "inch"


def test_a_file_that_is_edited_by_hand_is_read_again_and_a_faulty_one_stops_the_answers(shop_web, shop_file):
    written(shop_file, "[defaults]\nplate = 25\n")
    assert answer(shop_web)["job"]["plate_mm"] == 25
    written(shop_file, 'stock = "gone.csv"\n[defaults]\nplate = 30\n')
    assert "gone.csv" in answer(shop_web)["error"]
    Bench(shop_web, "settings").act("remove_table", name="stock", value="gone.csv").act("save")
    assert answer(shop_web)["job"]["plate_mm"] == 30


@pytest.mark.parametrize(
    ("name", "kept_as"),
    [
        ("../../up.csv", "up.csv"),
        ("C:\\x\\a:b.CSV", "a_b.csv"),
        ("con.csv", "_con.csv"),
        ("Old.csv", "Old (2).csv"),
    ],
)
def test_a_table_lands_in_the_shops_folder_and_over_nothing(shop_web, shop_file, name, kept_as):
    written(shop_file.with_name("Old.csv"), "theirs")
    Bench(shop_web, "settings").act("stock", STOCK, name=name)
    assert {path.name for path in shop_file.parent.iterdir()} == {"Old.csv", "punch.toml", kept_as}
    assert shop_file.with_name("Old.csv").read_text() == "theirs"


@pytest.mark.parametrize(
    ("name", "data"), [("punch.toml", STOCK), ("run.bat", STOCK), ("stock.csv", b"no,such\n1,2\n")]
)
def test_a_file_that_is_refused_leaves_nothing_behind(shop_web, shop_file, name, data):
    assert name in Bench(shop_web, "settings").act("stock", data, name=name).html
    assert list(shop_file.parent.glob("*")) == []


def test_the_page_cannot_name_a_table_outside_the_shops_folder(shop_web, shop_file, tmp_path):
    (tmp_path / "elsewhere.csv").write_bytes(STOCK)
    bench = Bench(shop_web, "settings")
    for work in ({"values": {"stock": "../elsewhere.csv"}}, {"tables": {"stock": ["../elsewhere.csv"]}}):
        bench.held["work"] = work
        bench.post({"do": "save"})
    assert "stock" not in saved(shop_file)


@pytest.mark.parametrize(
    ("host", "headers"), [("toolroom.example", {}), ("127.0.0.1", {"X-Forwarded-For": "192.0.2.1"})]
)
def test_a_shared_page_shows_the_settings_and_writes_nothing(serving, shop_file, host, headers):
    written(shop_file, "[defaults]\nplate = 25\n")
    with serving(create_app(LiveShop(Setup(), shop_file), host=host)) as shared:
        shared.headers.update(headers)
        bench = Bench(shared, "settings").act("show", STOCK)
        refused = [bench.post({"do": do, "name": "a.csv"}).status_code for do in ("save", "stock", "catalog")]
    assert refused == [403] * 3
    assert 'value="25"' in bench.html
    assert " disabled " in bench.html.splitlines()[0]
    assert list(shop_file.parent.iterdir()) == [shop_file]


START = """format = 1

[[materials]]
# from Siam Steel
name = "Coil 7"
tensile = "640 MPa" # tested 3 March

# our steel
[defaults]
plate = 25
"""
COIL_8 = {"materials[2].name": "Coil 8", "materials[2].tensile": "500 MPa"}


def test_the_first_save_writes_only_what_was_set(shop_web, shop_file):
    Bench(shop_web, "settings").set({"defaults.plate": "25"}).act("save").act("stock", STOCK, name="s.csv")
    assert saved(shop_file) == {"format": 1, "stock": "s.csv", "defaults": {"plate": "25"}, "rules": {}}


def test_adding_changing_and_removing_a_grade_leaves_every_other_line(shop_web, shop_file):
    written(shop_file, START)
    bench = Bench(shop_web, "settings", units="inch").act("add_entry", name="materials").set(COIL_8)
    bench.set({"materials[1].name": "Coil 7b"}).act("save")
    added = '\n[[materials]]\nname = "Coil 8"\ntensile = "500 MPa"\n\n# our steel'
    assert shop_file.read_text() == START.replace("Coil 7", "Coil 7b").replace("\n# our steel", added)
    bench.act("remove_entry", name="materials", row=2).act("save")
    assert shop_file.read_text().split() == START.replace("Coil 7", "Coil 7b").split()


def test_an_older_tab_keeps_what_another_tab_and_notepad_changed(shop_page, shop_web, shop_file):
    written(shop_file, START)
    shop_page.goto("/settings")
    settled(shop_page)
    Bench(shop_web, "settings").act("add_entry", name="materials").set(COIL_8).act("save")
    first = '[[materials]]\nname = "Coil 1"\nshear = "300 MPa"\n[[materials]]'
    written(shop_file, shop_file.read_text().replace("[[materials]]", first, 1).replace("= 25", "= 30"))
    field(shop_page, "materials[1].tensile").fill("650 MPa")  # which still shows Coil 7
    shop_page.get_by_role("button", name="Save").click()
    expect(shop_page.locator("#summary")).to_contain_text("Saved")
    now = saved(shop_file)
    assert [each.get("tensile") for each in now["materials"]] == [None, "650 MPa", "500 MPa"]
    assert now["defaults"] == {"plate": 30}


def test_a_setting_changed_in_two_places_is_replaced_only_at_the_second_asking(shop_web, shop_file):
    written(shop_file, START)
    bench = Bench(shop_web, "settings").set({"materials[1].tensile": "650 MPa"})
    written(shop_file, START.replace("640", "700"))
    assert "in the file: Coil 7, Tensile strength." in bench.act("save").html
    assert "700" in shop_file.read_text()
    bench.act("save")
    assert shop_file.read_text() == START.replace("640", "650")


def test_a_fault_is_named_as_the_page_names_it(shop_web, shop_file):
    written(shop_file, START)
    bench = Bench(shop_web, "settings").act("add_entry", name="materials")
    html = bench.set({"materials[1].tensile": "hard", "materials[2].shear": "300"}).act("save").html
    shown = re.sub("<[^>]*>", "", html)
    assert "Coil 7, Tensile strength: " in shown
    assert "Your own sheet grades, row 2, Name: " in shown
    assert "materials[" not in shown


@pytest.mark.parametrize("lang", ["en", "th", "ja"])
def test_a_shop_with_its_own_grade_and_steel_is_shown_in_words(shop_web, lang):
    bench = Bench(shop_web, "settings", lang=lang).act("add_entry", name="materials")
    shown = re.sub("<[^>]*>", "", bench.act("add_entry", name="steels").html)
    assert [key for key in ("shear_ratio", "press_margin", "slender_tip_widths") if key in shown] == []


def test_spaces_pasted_from_a_web_page_do_not_stop_a_save(shop_web, shop_file):
    written(shop_file, '[defaults]\nplate\xa0=\xa0"25 mm"\n')
    Bench(shop_web, "settings").set({"defaults.shots": "1M"}).act("save")
    assert saved(shop_file)["defaults"] == {"plate": "25 mm", "shots": "1M"}


def test_a_file_with_a_syntax_error_is_mended_on_the_page(shop_page, shop_web, shop_file):
    written(shop_file, START.replace("25", "30 mm"))
    shop_page.goto("/settings")
    expect(shop_page.locator("#settings-fault")).to_contain_text("line 10")
    expect(field(shop_page, "text")).to_have_value(shop_file.read_text())
    for text, summary in [('stock = "../s.csv"', "Nothing was saved"), (START.replace("25", "30"), "kept")]:
        field(shop_page, "text").fill(text)
        shop_page.get_by_role("button", name="Save").click()
        expect(shop_page.locator("#summary")).to_contain_text(summary)
    expect(field(shop_page, "defaults.plate")).to_have_value("30")
    assert answer(shop_web)["job"]["plate_mm"] == 30


def test_a_save_keeps_the_files_permissions_and_respects_read_only(shop_web, shop_file):
    written(shop_file, START)
    shop_file.chmod(0o660)
    mode = shop_file.stat().st_mode
    bench = Bench(shop_web, "settings").set({"defaults.plate": "30"}).act("save")
    assert shop_file.stat().st_mode == mode
    shop_file.chmod(0o444)
    assert "read-only" in bench.set({"defaults.plate": "35"}).act("save").html
    assert saved(shop_file)["defaults"] == {"plate": "30"}
