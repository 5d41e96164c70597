"""What differs on Windows, as far as it can be shown on any system. `windows/under_wine.py` does the rest."""

import csv
import json
import os
import re
import runpy
import subprocess
import sys
from pathlib import Path

import pytest
from packaging.requirements import Requirement

import advisor
from advisor.export.formats import files

PROJECT = Path(__file__).parents[2]


@pytest.mark.parametrize("name", ["report 10:30.xlsx", "what?.xlsx", "nul.xlsx", "COM1.old.xlsx"])
def test_a_name_that_windows_forbids_is_refused_there(punch, monkeypatch, name):
    monkeypatch.setattr(files, "ON_WINDOWS", True)
    assert "Windows does not allow this file name" in punch("template", name).err
    assert not list(Path().iterdir())


def test_a_name_that_only_starts_like_a_device_is_written(punch, monkeypatch):
    monkeypatch.setattr(files, "ON_WINDOWS", True)
    punch("template", "connector.xlsx")
    assert Path("connector.xlsx").exists()


@pytest.mark.parametrize(
    ("language", "code_page", "written_in", "word"),
    [("th", "cp1252", "utf-8", "พั้นช์"), ("ja", "cp874", "utf-8", "パンチ"), ("th", "cp874", "cp874", "พั้นช์")],
)
def test_a_language_that_the_code_page_lacks_is_written_in_utf8(language, code_page, written_in, word):
    job = f"select --material SPCC --thickness 1.2 --hole 2.8 --lang {language}"
    printed = subprocess.check_output(
        [sys.executable, "-m", "advisor", *job.split()],
        cwd=PROJECT,
        env=os.environ | {"PYTHONIOENCODING": code_page},
    )
    assert word in printed.decode(written_in)


def test_what_the_solver_prints_from_c_stays_out_of_the_json(tmp_path):
    script = """if True:
        import os, scipy.optimize as scipy
        solve = scipy.milp
        scipy.milp = lambda *a, **k: os.write(1, b"stray") and os.write(2, b"solved") and solve(*a, **k)
        from advisor.cli.main import run
        run()"""
    job = ["die", "examples/bracket.dxf", "--material=SPCC", "--thickness=1.2", "--json"]
    call = [sys.executable, "-c", script, *job, "-o", tmp_path / "die.xlsx"]
    done = subprocess.run(call, cwd=PROJECT, capture_output=True, check=True)
    assert b"solved" in done.stderr
    assert json.loads(done.stdout)["die"]["ok"]


@pytest.mark.parametrize("launcher", ["punch.bat", "Start Punch Advisor.bat"])
def test_the_settings_stay_where_they_were_and_the_zip_unpacks_elsewhere(monkeypatch, launcher):
    monkeypatch.syspath_prepend(PROJECT / "windows")
    script = (PROJECT / "windows/files" / launcher).read_text("ascii")
    assert re.findall(r'set "PUNCH_SHOP=(.*?)"', script) == [r"%USERPROFILE%\Punch Advisor\punch.toml"]
    build = runpy.run_path(str(PROJECT / "windows/build.py"))
    assert build["FOLDER"] == f"Punch Advisor {advisor.__version__}"


def test_the_version_is_the_changelogs_newest():
    assert (
        re.findall(r"^## (.*)", (PROJECT / "CHANGELOG.md").read_text("utf-8"), re.M)[0] == advisor.__version__
    )


def test_the_zips_lock_meets_every_requirement_of_the_project():
    lock = runpy.run_path(str(PROJECT / "windows/lock.py"))
    versions = dict(each.split("==") for each in lock["pinned"](lock["PACKAGES_LOCK"]))
    for wanted in map(Requirement, lock["requirements"]()):
        version = versions.get(wanted.name.lower())
        assert version and version in wanted.specifier, f"{wanted}: run python windows/lock.py"
    pythons = {each.split("==")[0]: each for each in lock["pinned"](lock["PYTHON_LOCK"])}
    assert set(pythons) == {*lock["LIBRARIES"], *lock["RUNTIME"]}
    assert pythons["python"].startswith(f"python=={lock['PYTHON']}.")


@pytest.mark.parametrize("name", ["packages.lock", "python.lock"])
def test_a_lock_holds_only_versions_and_hashes(name):
    _, *lines = (PROJECT / "windows" / name).read_text("utf-8").splitlines()
    assert lines
    assert all(re.fullmatch(r"[\w.-]+==[\w.=]+ --hash=sha256:[0-9a-f]{64}", line) for line in lines)


def test_each_bundled_library_has_its_licence_and_each_lgpl_one_its_source():
    with (PROJECT / "windows/bundled.csv").open(encoding="utf-8") as table:
        rows = list(csv.DictReader(table))
    named = {name for row in rows for name in row["texts"].split()}
    assert named | {"source-code"} == {each.stem for each in (PROJECT / "windows/licences").iterdir()}
    assert all(row["version"] and row["source_code"] for row in rows if "LGPL-2.1" in row["texts"])
