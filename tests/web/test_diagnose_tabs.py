"""From a broken punch to the shop's own curves, with no terminal."""

import io
import tomllib
from urllib.parse import urlencode

import openpyxl
import pytest
from playwright.sync_api import expect

from advisor.web.app import create_app
from advisor.workbench.live_shop import LiveShop
from advisor.workflows.setup import Setup
from tests.web.driving import downloaded, drop, field, open_tab

PUNCH = {"part_number": "SPAS6-50-P2.8", "material": "SUS304", "thickness": "1.2"}
FAILURE = PUNCH | {"symptom": "tip-broke", "after": "20000"}


@pytest.fixture
def log(examples):
    return (examples / "breakages-simulated.csv").read_bytes()


def test_the_routes_give_the_json_of_their_commands(web, punch, examples, log):
    flags = [f"--{name}={value}" for name, value in FAILURE.items() if name != "part_number"]
    diagnosed = punch("diagnose", PUNCH["part_number"], *flags, "--json").json
    assert web.get("/api/diagnose", params=FAILURE).json() == diagnosed
    fitted = punch("calibrate", str(examples / "breakages-simulated.csv"), "--reliability=95", "--json").json
    assert web.post("/api/calibrate?reliability=95", content=log).json() == fitted


def test_failures_are_logged_and_the_shops_log_is_fitted(shop_page, shop_web, shop_file):
    page = shop_page
    page.goto("/diagnose")
    page.get_by_role("link", name="Show an example").click()
    expect(page.locator("#answer h2").first).to_have_text("The figures explain this failure: fatigue")
    field(page, "after").fill("3k")
    expect(page.locator("#answer h2").first).to_contain_text("look at the die first")
    page.get_by_role("button", name="Add this failure").click()
    expect(page.locator("#answer [role=status]")).to_contain_text("Added row 2")
    for shots in (2000, 4000, 5000, 6000):
        assert shop_web.post("/view/log-failure", params=FAILURE | {"after": shots}).status_code == 200
    rows = list(openpyxl.load_workbook(shop_file.with_name("breakages.xlsx")).worksheets[0].values)
    assert [row[4:6] for row in rows[1:6]] == [(shots, "tip") for shots in (3000, 2000, 4000, 5000, 6000)]

    open_tab(page, "Life curves")
    page.get_by_role("link", name="The shop's log").click()
    expect(page.locator("#answer")).to_contain_text("Punches: 5. Breakages: 5.")
    assert shop_web.get("/api/check", params=PUNCH | {"shots": 10_000}).json()["status"] == "ok"
    page.get_by_role("button", name="Use these curves").click()
    expect(page.locator("#answer [role=status]")).to_contain_text("every answer now uses them")
    assert shop_web.get("/api/check", params=PUNCH | {"shots": 10_000}).json()["status"] == "fails"


def test_a_dropped_log_gives_the_curves_that_the_shop_then_uses(shop_page, shop_file, log):
    shop_page.goto("/calibrate")
    drop(shop_page, "log.csv", log)
    expect(shop_page.locator("#answer h2").first).to_have_text("SKD11: a curve fitted to your breakages")
    curves = downloaded(shop_page, "Download the curve file")
    shop_page.get_by_role("button", name="Use these curves").click()
    expect(shop_page.locator("#answer [role=status]")).to_be_visible()
    saved = shop_file.with_name(tomllib.loads(shop_file.read_text(encoding="utf-8"))["curves"])
    assert (curves.suggested_filename, curves.path().read_bytes()) == ("curves.csv", saved.read_bytes())


def test_a_log_that_gives_no_curve_changes_nothing(shop_web, shop_file, log):
    short = b"\n".join(log.splitlines()[:3])
    assert "use-curves" not in shop_web.post("/view/calibrate", content=short).text
    for route in ("/view/use-curves", "/api/calibrate?format=curves.csv"):
        assert shop_web.post(route, content=short).json()["code"] == "nothing_written"
    assert shop_web.get("/api/calibrate/log").json()["code"] == "no_own_log"
    assert not shop_file.parent.exists()


def test_the_empty_log_has_the_columns_that_a_fit_needs(web):
    book = openpyxl.load_workbook(io.BytesIO(web.get("/view/empty-log").content))
    assert {"Part number", "Shots", "Outcome"} <= set(next(book.worksheets[0].values))


def test_a_shared_page_answers_and_writes_nothing(serving, shop_file, log):
    with serving(create_app(LiveShop(Setup(), shop_file), host="0.0.0.0")) as web:
        for shown in (web.get("/view/diagnose", params=FAILURE), web.post("/view/calibrate", content=log)):
            assert (shown.status_code, "data-post" in shown.text) == (200, False)
        assert web.post("/view/log-failure", params=FAILURE).status_code == 403
        assert web.post("/view/use-curves", content=log).status_code == 403
    assert not shop_file.parent.exists()


def test_a_failure_is_logged_twice_only_when_the_user_says_that_there_were_two(shop_page, shop_file):
    page, log = shop_page, shop_file.with_name("breakages.xlsx")
    page.goto(f"/diagnose?{urlencode(FAILURE)}")
    for said in ("Added row 2", "Row 2 of"):
        page.reload()
        page.get_by_role("button", name="Add this failure").click()
        expect(page.locator("#answer [role=status]")).to_contain_text(said)
    assert openpyxl.load_workbook(log).worksheets[0]["E3"].value is None
    page.get_by_role("button", name="Another punch failed").click()
    expect(page.locator("#answer [role=status]")).to_contain_text("Added row 3")


def test_a_hole_cannot_overrule_the_tip_of_the_punch_that_failed(web):
    refusal = web.get("/api/diagnose", params=FAILURE | {"hole": "5"}).json()
    assert (refusal["code"], refusal["field"]) == ("other_hole", "hole")
    assert web.get("/api/diagnose", params=FAILURE | {"hole": "2.8"}).status_code == 200
