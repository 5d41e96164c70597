"""Take the manual's pictures again: `python docs/make_pictures.py`. It needs the test extra and Chromium."""

import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from playwright.sync_api import Page, expect, sync_playwright

IMAGES = Path(__file__).resolve().parent / "images"
EXAMPLES = IMAGES.parents[1] / "examples"
SHEET = "material=SPCC&thickness=1.2"
SIDE_BY_SIDE = """() => {
    const row = document.createElement("div");
    row.id = "lettered";
    Object.assign(row.style, {display: "grid", grid: "auto / 500px 420px", alignItems: "center"});
    Object.assign(row.style, {width: "952px", padding: "16px", background: "white"});
    row.append(...[...document.querySelectorAll(".drawing")].reverse());
    document.querySelector("#result").replaceChildren(row);
}"""


def show(page: Page, address: str, file: str = "") -> None:
    page.goto(address)
    if file:
        with page.expect_response("**/view/bench/*"):
            page.set_input_files("#open", EXAMPLES / file)
    page.wait_for_load_state("networkidle")
    expect(page.locator("#result")).to_have_attribute("aria-busy", "false")


def take_pictures(page: Page) -> None:
    show(page, f"/?{SHEET}&hole=2.8")
    page.screenshot(path=IMAGES / "page.png")
    show(page, f"/?{SHEET}&hole=12x5&shape=oblong")
    page.evaluate(SIDE_BY_SIDE)
    page.locator("#lettered").screenshot(path=IMAGES / "punch.png")
    show(page, "/file", "hard-jobs.xlsx")
    page.screenshot(path=IMAGES / "list.png")
    show(page, f"/die?{SHEET}&pitch=64&made_to_order=yes", "switch-plate.dxf")
    page.screenshot(path=IMAGES / "die.png")


def main() -> None:
    command = [sys.executable, "-m", "advisor", "serve", "--port", "0", "--no-browser"]
    with (
        tempfile.TemporaryDirectory() as no_shop_file,
        subprocess.Popen(command, cwd=no_shop_file, stdout=subprocess.PIPE, text=True) as server,
        sync_playwright() as playwright,
    ):
        try:
            address = server.stdout.readline().strip()
            browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
            take_pictures(browser.new_page(base_url=address, viewport={"width": 1366, "height": 860}))
        finally:
            server.terminate()


if __name__ == "__main__":
    main()
