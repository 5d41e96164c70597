"""Writes the README's pictures into docs/images: python docs/make_pictures.py

Needs the test extra, Chromium, LibreOffice and pdftoppm.
"""

import json
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from urllib.parse import urlencode

import openpyxl
from playwright.sync_api import Browser, sync_playwright

from advisor.language.voice import Voice

IMAGES = Path(__file__).resolve().parent / "images"
PUNCH = [sys.executable, "-m", "advisor"]
JOB = {"material": "SPCC", "thickness": "1.2", "hole": "2.8"}
OFFLINE = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
]


def program(*names: str) -> str:
    found = next(filter(None, map(shutil.which, names)), None)
    return found or sys.exit(f"None of {', '.join(names)} is on PATH.")


def run(*command: str | Path) -> None:
    subprocess.run(command, check=True, stdout=subprocess.DEVNULL)


def picture_of_page(browser: Browser) -> None:
    command = [*PUNCH, "serve", "--port", "0", "--no-browser", "--lang", "en", "--json"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as server:
        try:
            assert server.stdout
            url = json.loads("".join(server.stdout.readline() for _ in range(3)))["url"]
            page = browser.new_page(viewport={"width": 1360, "height": 950})
            page.goto(f"{url}?{urlencode(JOB)}")
            page.wait_for_selector("#part")
            page.screenshot(path=IMAGES / "page.png")
        finally:
            server.terminate()


def sheet_pages(folder: Path) -> list[Path]:
    """The calculation sheet's pages as PNG files."""
    report = folder / "report.xlsx"
    run(*PUNCH, "select", *(f"--{name}={value}" for name, value in JOB.items()), "--report", report)
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    run(
        program("soffice", "libreoffice"),
        profile,
        "--headless",
        "--convert-to",
        "pdf",
        "--outdir",
        folder,
        report,
    )
    # The sheets before it take a page each.
    first = 1 + openpyxl.load_workbook(report).sheetnames.index(Voice()("calcsheet.sheet"))
    pages = ["-f", str(first), "-l", str(first + 1)]
    run(program("pdftoppm"), "-png", "-r", "100", *pages, report.with_suffix(".pdf"), folder / "page")
    return sorted(folder.glob("page-*.png"))


def picture_of_sheet(browser: Browser) -> None:
    with tempfile.TemporaryDirectory() as name:
        images = "".join(f'<img src="{each.name}">' for each in sheet_pages(Path(name)))
        spread = Path(name, "spread.html")
        style = "display: inline-flex; gap: 12px; padding: 12px; background: #dde2e8"
        spread.write_text(f'<div style="{style}">{images}</div>', encoding="utf-8")
        page = browser.new_page(viewport={"width": 1800, "height": 1300})
        page.goto(spread.as_uri())
        page.locator("div").screenshot(path=IMAGES / "calculation-sheet.png")


def main() -> None:
    IMAGES.mkdir(exist_ok=True)
    with sync_playwright() as playwright:
        chromium = program("chromium", "chromium-browser", "google-chrome")
        browser = playwright.chromium.launch(executable_path=chromium, args=OFFLINE)
        picture_of_page(browser)
        picture_of_sheet(browser)


if __name__ == "__main__":
    main()
