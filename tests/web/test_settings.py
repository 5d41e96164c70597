"""The Settings tab: its flows in Chromium, and then who may write what."""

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
