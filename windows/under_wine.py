"""Use the zip as a user would, under Wine: `python3 windows/under_wine.py ZIP`.

It needs Debian's wine, wine64, binutils-mingw-w64-x86-64 and locales.
"""

import json
import os
import subprocess
import sys
import tempfile
import threading
import time
import zipfile
from pathlib import Path
from urllib.error import HTTPError
from urllib.request import ProxyHandler, build_opener

JOB = "--material SPCC --thickness 1.2"
PATIENCE_S = 300
# Wine 8 lacks a function of ucrtbase that numpy calls, and aborts in the WMI that `platform` asks.
OVERRIDES = "mscoree,mshtml,wbemprox,winedbg.exe=;ucrtbase=n,b"


def set_up_wine(scratch: Path) -> Path:
    """A Windows 10 in code page 1252, whose browser only notes each address. Returns that note."""
    opened, browser = scratch / "opened.txt", scratch / "bin/xdg-open"
    browser.parent.mkdir()
    browser.write_text(f'#!/bin/sh\necho "$1" >> "{opened}"\n')
    browser.chmod(0o755)
    opened.touch()
    subprocess.run(["localedef", "-i", "en_US", "-f", "UTF-8", scratch / "en_US.UTF-8"], check=True)
    os.environ.pop("PUNCH_SHOP", None)
    os.environ.update(
        PATH=f"{browser.parent}:{os.environ['PATH']}",
        LOCPATH=str(scratch),
        LC_ALL="en_US.UTF-8",
        WINEPREFIX=str(scratch / "wine"),
        WINEDEBUG="-all",
        WINEDLLOVERRIDES=OVERRIDES,
    )
    # Wine 8 also lacks bcryptprimitives.dll, from which libraries written in Rust take random numbers.
    (scratch / "random.def").write_text(
        "LIBRARY bcryptprimitives.dll\nEXPORTS\nProcessPrng = advapi32.SystemFunction036\n"
    )
    for command in (
        "wineboot -i",
        "wine winecfg -v win10",
        "x86_64-w64-mingw32-as /dev/null -o empty.o",
        "x86_64-w64-mingw32-ld --shared -e 0 empty.o random.def"
        " -o wine/drive_c/windows/system32/bcryptprimitives.dll",
    ):
        quiet = subprocess.DEVNULL
        subprocess.run(command.split(), cwd=scratch, check=True, stdout=quiet, stderr=quiet)
    return opened


def expect(holds: object, what: str, evidence: object = "") -> None:
    if not holds:
        sys.exit(f"FAILED: {what}\n{evidence}")
    print(f"ok: {what}", flush=True)


def prompt(*words: str, status: int = 0) -> str:
    """What a line typed at Command Prompt prints."""
    done = subprocess.run(
        ["wine", "cmd", "/c", *words], input=b"", capture_output=True, timeout=PATIENCE_S, check=False
    )
    printed = (done.stdout if status == 0 else done.stdout + done.stderr).decode("utf-8", "replace")
    expect(done.returncode == status, f"{' '.join(words)} ends with {status}", (printed, done.stderr))
    return printed


def punch(line: str, *more: str, status: int = 0) -> str:
    return prompt("punch.bat", *line.split(), *more, status=status)


def use_commands() -> None:
    answer = json.loads(punch(f"select {JOB} --hole 2.8 --json"))
    expect(answer["punch"]["part_number"].endswith("-P2.80"), "select finds a punch", answer)
    expect("พั้นช์" in punch(f"select {JOB} --hole 2.8 --lang th"), "Thai comes out in UTF-8")
    plain = prompt(r"python\python.exe", "-I", "-m", "advisor", *f"select {JOB} --hole 2.8 --lang th".split())
    expect("พั้นช์" in plain, "Thai survives code page 1252 without punch.bat", plain)
    for line, output, status in (
        (r"batch examples\jobs.xlsx", "รายงาน 1.xlsx", 0),
        (r"order examples\order.xlsx", "ใบสั่งซื้อ 1.xlsx", 1),
        (rf"die examples\bracket.dxf {JOB}", "แม่พิมพ์ 1.xlsx", 0),
    ):
        punch(line, "-o", output, status=status)
        expect(zipfile.is_zipfile(output), f"{output} is written")
    expect("one file at a time" in punch(r"batch examples\*.xlsx", status=2), "a wildcard is explained")
    expect("Windows" in punch("template", "report 10:30.xlsx", status=2), "a colon in a name is refused")


def use_cad_files() -> None:
    dxf, dwg = (json.loads(punch(rf"die examples\bracket.{kind} {JOB} --json")) for kind in ("dxf", "dwg"))
    expect(dwg["results"] == dxf["results"], "a DWG gives the punches of its DXF twin", dwg)
    model = json.loads(punch(r"die examples\bracket.step --material SPCC --json"))
    expect(model["die"]["holes"] and model["die"]["force_n"] > 0, "a STEP model gives a die", model)


def use_old_settings(scratch: Path, program: Path) -> None:
    """Release 0.2.0, unpacked in the user's folder, shares its own folder with the settings."""
    (user,) = (each for each in (scratch / "wine/drive_c/users").iterdir() if each.name != "Public")
    old = user / "Punch Advisor"
    (old / "python").mkdir(parents=True)
    (old / "python/python.exe").touch()
    (old / "punch.toml").write_text("format = 1\n[defaults]\nlength = 70\n")
    expect(program.name != old.name, "the zip's folder is not the settings folder")
    expect("-70-P2.80" in punch(f"select {JOB} --hole 2.8"), "the command keeps the old settings")


def fetch(address: str) -> tuple[int, str]:
    try:
        with build_opener(ProxyHandler({})).open(address, timeout=PATIENCE_S) as reply:
            return reply.status, reply.read().decode()
    except HTTPError as refusal:
        return refusal.code, ""


def await_browser(opened: Path, times: int) -> list[str]:
    deadline = time.monotonic() + PATIENCE_S
    while len(addresses := opened.read_text().split()) < times and time.monotonic() < deadline:
        time.sleep(0.2)
    expect(len(addresses) == times, f"double-click {times} opens the browser", addresses)
    return addresses


def use_page(opened: Path) -> None:
    double_click = "Start Punch Advisor.bat"
    pipe = subprocess.PIPE  # Wine cannot start a program whose output goes to a file
    first = subprocess.Popen(["wine", "cmd", "/c", double_click], stdin=pipe, stdout=pipe, stderr=pipe)
    threading.Thread(target=first.communicate, daemon=True).start()
    page = await_browser(opened, 1)[0].rstrip("/")
    expect("พั้นช์" in fetch(f"{page}/?lang=th")[1], "the page is served")
    found = fetch(f"{page}/api/select?material=SPCC&thickness=1.2&hole=2.8")
    expect("-70-P2.80" in found[1], "the page finds a punch, with the old settings", found)
    expect(fetch(f"{page}/static/a%3Fb")[0] == 404, "a name that Windows forbids is not found")
    prompt(double_click)
    expect(len(set(await_browser(opened, 2))) == 1, "the second double-click opens the running page")


def main(archive: Path) -> None:
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        try:
            opened = set_up_wine(scratch)
            folder = scratch / "wine/drive_c/งาน แม่พิมพ์"
            with zipfile.ZipFile(archive) as packed:
                packed.extractall(folder)
            (program,) = folder.iterdir()
            os.chdir(program)
            compiled = set(Path().rglob("*.pyc"))
            use_commands()
            use_cad_files()
            use_old_settings(scratch, program)
            use_page(opened)
            expect(set(Path().rglob("*.pyc")) == compiled, "nothing had to be compiled")
        finally:
            if os.environ.get("WINEPREFIX") == str(scratch / "wine"):
                subprocess.run(["wineserver", "-k"], check=False)
                subprocess.run(["wineserver", "-w"], check=False)


if __name__ == "__main__":
    main(Path(sys.argv[1]).resolve())
