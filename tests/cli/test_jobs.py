import os
import subprocess
import sys

import openpyxl
import pytest

JOB = ("--material", "SPCC", "--thickness", "1.2", "--hole", "2.8")


def test_the_answer_leads_with_the_part_number(punch):
    ran = punch("select", *JOB)
    assert (ran.status, ran.out.splitlines()[0], ran.err) == (0, "Order SPAS5-50-P2.80", "")
    assert "590 MPa" in ran.out  # 4 × 1.2 × 344 / 2.8


def test_the_json_keys_that_scripts_rely_on(punch):
    result = punch(
        "select", *JOB, "--units", "inch", "--thickness", "1.2mm", "--hole", "2.8mm", "--json"
    ).json
    stress = {"verdict", "utilisation", "stress_mpa", "allowed_mpa", "life_shots"}
    assert {
        "status",
        "error",
        "job",
        "force_n",
        "punch",
        "checks",
        "alternatives",
        "nearest",
        "remedies",
        "notes",
    } <= result.keys()
    assert {
        "id",
        "thickness_mm",
        "shear_mpa",
        "shots",
        "shape",
        "hole_mm",
        "hole_width_mm",
        "quantity",
    } <= result["job"].keys()
    assert {
        *("part_number", "style", "steel", "shape", "tip_mm", "tip_width_mm", "tip_length_mm"),
        *("shank_mm", "length_mm", "pin_hole_mm", "screw_mm", "price"),
    } <= result["punch"].keys()
    assert stress <= result["checks"]["tip"].keys() & result["checks"]["shoulder"].keys()
    assert {"verdict", "utilisation", "tip_load_n", "whole_load_n", "allowed_n"} <= result["checks"][
        "buckling"
    ].keys()
    assert (result["job"]["thickness_mm"], result["punch"]["price"]) == (1.2, None)


@pytest.mark.parametrize(
    ("arguments", "status", "word"),
    [
        (("select", "--material", "SS400", "--thickness", "6", "--hole", "10"), 1, "no_fit"),
        (("select", *JOB, "--steel", "V30"), 1, "unrated"),
        (("select", *JOB, "--tensile", "80"), 2, "invalid"),
        (("select", "--material", "SPCC"), 2, "invalid"),
        (("check", "SPAS", "6-50", "P2.8", *JOB), 0, "ok"),
        (("check", "SPAS6-50-P2.8", "--tensile", "80kgf/mm2", "--thickness", "1.2"), 1, "fails"),
        (("check", "nonsense", *JOB), 2, "invalid"),
        (("limits", *JOB), 0, "ok"),
    ],
)
def test_exit_status(punch, arguments, status, word):
    ran = punch(*arguments, "--json")
    assert (ran.status, ran.json["status"]) == (status, word)
    assert punch(*arguments).status == status


def test_an_error_names_the_flag_the_value_and_the_fix(punch):
    ran = punch("select", *JOB, "--tensile", "80")
    assert (ran.out, ran.err.strip()) == (
        "",
        '--tensile: "80" has no unit. Write "80 kgf/mm2", "80 ksi" or "80 MPa", or pass --units.',
    )


@pytest.mark.parametrize(
    ("typed", "guided"), [(["--guided"], True), (["--guided", "あり"], True), (["--guided=no"], False)]
)
def test_a_switch_also_takes_a_word(punch, typed, guided):
    assert punch("select", *typed, *JOB, "--json").json["job"]["guided"] is guided


def test_units_set_the_display(punch):
    assert "60.1 kgf/mm²" in punch("select", *JOB, "--units", "kgf").out  # 589.7 / 9.80665


def test_markup_and_control_codes_stay_text(punch):
    ran = punch("select", *JOB, "--material", "[bold]x[/y]:smile:\x1b[2J", "--shear", "300")
    assert "[bold]x[/y]:smile:" in ran.out
    assert "\x1b" not in ran.out


@pytest.mark.parametrize("command", [("select",), ("check", "SPAS6-50-P2.8")])
def test_a_report_for_one_job(punch, command):
    punch(*command, *JOB, "--report", "one.xlsx")
    book = openpyxl.load_workbook("one.xlsx")
    assert {"Summary", "Results", "Order", "Assumptions"} <= set(book.sheetnames)
    assert "-50-P2.80" in book.active["A1"].value


@pytest.mark.parametrize("code_page", ["ascii", "cp874", "cp932"])
def test_a_legacy_code_page_loses_no_meaning(code_page):
    command = [sys.executable, "-m", "advisor", "select", *JOB, "--material", "黄銅", "--units", "kgf"]
    ran = subprocess.run(
        command, capture_output=True, env=os.environ | {"PYTHONIOENCODING": code_page}, check=True
    )
    assert b"dia 2.8 mm" in ran.stdout
    assert b"kgf/mm2" in ran.stdout


def test_help_imports_nothing_heavy():
    code = (
        "import sys, advisor.cli.main; print([m for m in ('numpy', 'pydantic', 'rich') if m in sys.modules])"
    )
    assert (
        subprocess.run(
            [sys.executable, "-c", code], capture_output=True, text=True, check=True
        ).stdout.strip()
        == "[]"
    )


def test_materials_and_catalog_listings(punch):
    assert [each["name"] for each in punch("materials", "1.4301", "--json").json["materials"]] == ["SUS304"]
    missing = punch("materials", "SUS034")
    assert (missing.status, "SUS304" in missing.err) == (1, True)
    assert "ss400" in punch("materials").out.lower()
    assert "unverified" in punch("catalog").out
    assert punch("catalog", "ZZZ", "--json").json == {"catalog": []}
    rows = punch("catalog", "SJAS", "--json").json["catalog"]
    assert [(row["pin_hole"], row["screw"]) for row in rows if row["shank"] == 6] == [(0.7, 3)]
