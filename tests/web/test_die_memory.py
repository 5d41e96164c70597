"""What the die workbench remembers: layers, decisions, punches' IDs and saved dies."""

import json
import re
from dataclasses import replace

import pytest
from playwright.sync_api import expect

from advisor.web.app import create_app
from advisor.workflows.die import work_out
from advisor.workflows.die.saved import saved_dies
from advisor.workflows.setup import Setup, load_setup
from tests.web.driving import Bench, choose_file, field, settled
from tests.web.test_die_bench import HOLES, SHEET, hole, opened, plate

LAYERED = (*HOLES, (30, 30, 4, "Ears"), (60, 8, 6, "CENTER"))
PIN = "SHAS10-60-P4.00"


def holes(bench):
    return {
        each["id"]: (each["size"], each.get("pin")) for each in json.loads(bench.file("project"))["holes"]
    }


def reopened(web, data):
    return Bench(web, "die").act("open", data, name="a.die.json")


def test_a_layer_that_is_ticked_again_has_its_numbers_and_pins(web):
    bench = opened(web, plate(*LAYERED)).act("hole", hole="1", name="part_number", value=PIN)
    first = holes(bench)
    assert first["1"] == (4, PIN)
    assert holes(bench.act("layer", name="Ears")).keys() == {"2", "3", "4"}
    assert holes(bench.act("layer", name="Ears", value="yes")) == first
    assert holes(bench.set({"drawing_units": "cm"}))["1"] == (40, PIN)


@pytest.mark.parametrize(("revised", "sizes"), [(LAYERED, [5, 5, 8, 6]), (LAYERED[:4], [5, 5, 8])])
def test_a_revised_drawing_is_read_with_the_saved_layers(web, revised, sizes):
    bench = opened(web, plate(*LAYERED)).act("layer", name="Ears").act("layer", name="CENTER", value="yes")
    again = reopened(web, bench.file("project")).act("compare", plate(*revised), name="b.dxf")
    assert [size for size, _ in holes(again).values()] == sizes
    assert re.search("earlier revision, so lines on[^.]*Ears", again.html)


def test_a_damaged_revision_is_refused(web):
    bench = opened(web, plate(*HOLES))
    bench.data = plate(*HOLES)[:900]
    assert "b.dxf" in bench.post({"do": "compare", "name": "b.dxf"}).json()["error"]


@pytest.mark.parametrize(
    ("name", "data"),
    [
        ("b.dxf", plate(*HOLES)[:900]),
        ("b.dxf", b"a,b"),
        ("b.step", b"x"),
        ("b.xlsx", b"PK\x03\x04x"),
        ("b.csv", b""),
    ],
    ids=["cut short", "no drawing", "no model", "no workbook", "empty"],
)
def test_opening_a_damaged_file_leaves_the_die(web, name, data):
    bench = opened(web, plate(*HOLES))
    bench.data = data
    assert name in bench.post({"do": "open", "name": name}).json()["error"]


def test_a_drawing_that_other_layers_could_mend_is_opened(web):
    bench = opened(web, plate(*HOLES)).act("open", plate((15, 20, 5, "CENTER")), name="b.dxf")
    assert [size for size, _ in holes(bench.act("layer", name="CENTER", value="yes")).values()] == [5]


def test_another_material_is_not_rated_at_the_old_one_s_strength(web):
    bench = opened(web, plate(*HOLES)).set({"shear": ""})
    stainless = bench.set({"material": "SUS304"}).file("order_csv")
    bench.set({"material": "SPHC", "tensile": "200 MPa"})
    assert bench.file("order_csv") != stainless
    for typed in ("SU", "SUS304"):
        assert "were cleared: Tensile" in bench.set({"material": typed}).html
    assert bench.file("order_csv") == stainless
    assert "were cleared" not in bench.set({"shots": "1000"}).html


def test_a_strength_that_is_typed_before_its_material_stays(web):
    bench = Bench(web, "die").set({"tensile": "640 MPa"})
    for typed in ("Co", "Coil ", "Coil 7"):
        assert bench.set({"material": typed}).held["work"]["given"]["tensile"] == "640 MPa"


def test_a_fault_names_the_page_s_own_controls(web):
    bench = opened(web, plate(*HOLES))
    assert '"fault">“Feed pitch”: ' in bench.set({"pitch": "wide"}).html
    html = bench.set({"pitch": "", "material": "Zzyzx"}).html
    assert ("add the grade in Settings" in html, "[[materials]]" in html) == (True, False)


def test_the_order_names_each_punch_by_a_lasting_id_and_a_new_special_by_its_sizes(web):
    def order(bench):
        return " ".join(re.sub("<[^>]*>", " ", bench.html.partition('id="order"')[2]).split())

    bench = opened(web, plate(*HOLES)).set({"made_to_order": "yes"})
    bench.act("compare", plate(*HOLES[:2], (70, 20, 33.3, "0")), name="b.dxf")
    assert re.search(r"1 × [^·]*33\.3[^·]* P3 · [^·]*4", order(bench))
    assert "None" not in order(bench)
    for shots in ("1000", "2000"):
        bench.act("hole", hole="1", values={"steel": "SKH51", "shots": shots})
        assert [each["punch_id"] for each in json.loads(bench.file("project"))["holes"]] == [4, 1, 3]


def test_under_another_catalog_the_page_says_so_and_offers_the_saved_tools(web, serving):
    data = opened(web, plate(*HOLES)).file("project")
    assert "other tools" not in reopened(web, data).set({"steel": "SKH51"}).html
    shop = Setup().shop
    series = shop.catalog.series
    fewer = replace(shop.catalog, series=series.take(series.shank > 10), names=("large.csv",))
    with serving(create_app(Setup(replace(shop, catalog=fewer)))) as elsewhere:
        html = reopened(elsewhere, data).html
    assert re.search("other tools.*large.csv.*Keep the saved tools", html, re.S)


def test_a_project_keeps_its_settings_until_the_shop_s_are_chosen(web, serving, tmp_path):
    (tmp_path / "own.toml").write_text('[[materials]]\nname = "SPCC"\ntensile = "640 MPa"')
    with serving(create_app(load_setup(shop=tmp_path / "own.toml"))) as home:
        first = opened(home, plate(*HOLES)).set({"shear": "", "thickness": "2"})
        data, order = first.file("project"), first.file("order_csv")
    bench = reopened(web, data)
    assert ("Use this shop" in bench.html, bench.file("order_csv")) == (True, order)
    assert "Use this shop" not in bench.act("use_shop").html
    assert bench.file("order_csv") != order


def test_dies_are_saved_by_name_and_none_is_replaced_unasked(shop_web, shop_file):
    def thickness():
        (die,) = saved_dies(shop_file.parent)
        return die.name, work_out(die.open(), Setup()).die.thickness

    bench = opened(shop_web, plate(*HOLES)).set({"die_name": "ฝา A"}).act("save")
    other = Bench(shop_web, "die").act("open_saved", value="ฝา A")
    bench.set({"thickness": "1"}).act("save")
    assert "Replace it" in other.set({"thickness": "2", "die_name": "ฝา a"}).act("save").html
    assert thickness() == ("ฝา A", 1)
    other.act("save", value="replace")
    assert thickness() == ("ฝา A", 2)


def test_a_name_that_no_file_can_have_is_refused(shop_web, shop_file):
    bench = opened(shop_web, plate(*HOLES))
    for name in ("../up", "a\\b", "NUL", "a.", "x" * 81):
        assert bench.set({"die_name": name}).post({"do": "save"}).json()["code"] == "bad_name"
    assert not shop_file.parent.exists()


def test_another_computer_neither_sees_nor_saves_dies(shop_web):
    bench, relayed = opened(shop_web, plate(*HOLES)).act("save"), {"headers": {"via": "a proxy"}}
    assert "saved-dies" not in bench.post({}, **relayed).json()["html"]
    for action in ({"do": "save"}, {"do": "open_saved", "value": "plate"}):
        assert bench.post(action, **relayed).json()["code"] == "read_only"


def test_undo_takes_back_one_pin_and_a_saved_die_opens_from_the_list(shop_page):
    page, pin = shop_page, "SHAS10-60-P5.00"
    page.goto("/die?" + "&".join(f"{name}={value}" for name, value in SHEET.items()))
    settled(page)
    choose_file(page, "plate.dxf", plate(*HOLES))
    for name in (1, 2):
        hole(page, name).click()
        settled(page)
        field(page, "hole-part_number").fill(pin)
        expect(page.locator("#order li", has_text=pin)).to_contain_text(f"{name} ×")
    page.get_by_role("button", name="Undo").click()
    expect(page.locator("#order li", has_text=pin)).to_contain_text("1 ×")
    page.get_by_label("Name of the die").fill("Cover")
    page.get_by_role("button", name="Save in the shop").click()
    expect(page.locator("#saving")).to_contain_text("Saved as")
    page.get_by_role("button", name="Start again").click()
    settled(page)
    page.get_by_role("button", name="Cover").click()
    expect(page.locator("#order li", has_text=pin)).to_contain_text("1 ×")
