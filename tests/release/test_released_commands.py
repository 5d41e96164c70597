"""The release's commands, flags, exit statuses, JSON keys and columns are still there."""

import csv
import io
import re
from collections import defaultdict
from pathlib import Path
from xml.etree import ElementTree

import ezdxf
import openpyxl
import pytest

SHEET = ("--material", "SPCC", "--thickness", "1.2")
# Flags, and what they make of the job.
JOB_FLAGS = {
    "--material SPCC --temper hard": {"material": "SPCC"},
    "--thickness 0.04in": {"thickness_mm": 1.016},
    "--shear 300 --tensile 400": {"shear_mpa": 300, "tensile_mpa": 400},
    "--shots 50k --guided --no-ejector": {"shots": 50_000, "guided": True, "ejector": False},
    "--plate 22 --located-by stripper": {"plate_mm": 22, "located_by": "stripper"},
    "--safety 2 --safety-on length --tip-first": {"safety": 2, "safety_on": "length", "tip_first": True},
    "--allowed-stress 900 --clearance 0.1mm": {"allowed_stress_mpa": 900, "clearance_per_side_mm": 0.1},
    "--tip-length 9 --min-length 50 --max-shank 13 --production 1M --wear-life 200k": {"tip_length_mm": 9},
}


def test_the_version_and_the_help_are_shown(punch, released):
    assert re.fullmatch(r"punch-advisor \d\S*\n", punch("--version").out)
    for flag in ("-h", "--help"):
        ran = punch(flag)
        assert ran.status == 0
        assert {name.split()[0] for name in released["commands"]} <= set(ran.out.split())


def test_a_command_takes_all_its_flags(punch, released, each_commands):
    """An unknown flag is refused before the help is shown, so this covers hidden flags and `serve` too."""
    name, command = each_commands
    given = [word for flag in command["flags"] for word in (flag, released["choices"].get(flag, ["1"])[0])]
    for flag in ("-h", "--help"):
        assert punch(*name.split(), *given, *command["switches"], flag).status == 0
    assert punch(*name.split(), "--never-a-flag", "--help").status == 2


def test_every_choice_is_taken(punch, each_choices):
    flag, choices = each_choices
    for choice in choices:
        ran = punch("select", "--material", "SPCC", "--thickness", "1mm", "--hole", "4mm", flag, choice)
        assert ran.status == 0, choice


def test_every_word_is_understood(punch, each_words):
    flag, words = each_words
    for word in words:
        hole = "10x6" if flag == "--shape" and word != "round" else "6"
        radius = ("--radius", "1") if word == "rounded" else ()
        sheet = ("--material", "brass", "--thickness", 1)
        answer = punch("select", *sheet, "--hole", hole, *radius, flag, word, "--json").json
        assert answer["status"] in ("ok", "unrated"), word
        if flag != "--temper":
            assert (answer["job"] | answer["punch"])[flag[2:].replace("-", "_")] == word


@pytest.mark.parametrize(
    "call",
    ["select --hole 5", "check SPAS8-50-P5", "limits --hole 5", "batch bare", "order bare", "die bare"],
)
def test_a_job_flag_reaches_the_job(punch, call):
    Path("bare").write_text(
        {"order": "part_number,quantity\nSPAS8-50-P5,1\n", "die": "x,y,hole\n0,0,5\n"}.get(
            call.split()[0], "id,hole\nA,5\n"
        )
    )
    answer = punch(*call.split(), *" ".join(JOB_FLAGS).split(), "--json").json
    job = answer.get("results", [answer])[0]["job"]
    wanted = {key: value for each in JOB_FLAGS.values() for key, value in each.items()}
    assert {key: job[key] for key in wanted} == pytest.approx(wanted)


def test_the_flags_that_narrow_the_search_do(punch):
    flags = "--hole 5 --shank 10 --length 70 --ejector --no-guided --no-tip-first --quantity 3 --id H7"
    answer = punch("select", *SHEET, *flags.split(), "--json").json
    assert [answer["punch"][key] for key in ("shank_mm", "length_mm", "style")] == [10, 70, "ejector"]
    assert [answer["job"][key] for key in ("quantity", "id", "guided")] == [3, "H7", False]


def test_a_cost_index_file_changes_the_ranking(punch):
    """The file makes high-speed steel half the cost of tool steel."""
    answer = punch("select", *SHEET, "--hole", 5, "--cost-index", "cost-index.csv", "--json").json
    assert answer["punch"]["steel"] == "SKH51"


def test_the_reading_flags_choose_the_sheet_and_the_columns(punch):
    ran = punch("batch", "jobs.xlsx", "--sheet", "Holes", "--column", "id=Die", "--json")
    assert ran.json["results"][0]["job"]["id"] == "Bracket"


def objects_by_place(value, place, found):
    if isinstance(value, dict):
        found[place].append(value)
        for key, each in value.items():
            objects_by_place(each, f"{place}.{key}", found)
    elif isinstance(value, list):
        for each in value:
            objects_by_place(each, f"{place}[]", found)


def test_the_json_has_its_keys_and_the_call_its_exit_status(punch, released, each_json):
    _, command = each_json
    found = defaultdict(list)
    for call, status in command["calls"].items():
        ran = punch(*call.split(), "--json")
        assert ran.status == status, call
        objects_by_place(ran.json, "$", found)
    for place, record in command["places"].items():
        assert found[place], place
        for key in released["records"][record]:
            enough = any if key.endswith("?") else all
            assert enough(key.rstrip("?") in each for each in found[place]), f"{place}.{key}"


@pytest.mark.parametrize(
    ("call", "status", "word"),
    [
        ("select --hole 2.8", 0, "ok"),
        ("select --hole 400", 1, "no_fit"),
        ("select --hole 4 --steel V30", 1, "unrated"),
        ("check SJAS6-50-P4", 1, "fails"),
        ("select --hole wide", 2, "invalid"),
    ],
)
def test_each_status_word_has_its_exit_status(punch, call, status, word):
    ran = punch(*call.split(), *SHEET, "--json")
    assert (ran.status, ran.json["status"]) == (status, word)
    assert punch(*call.split(), *SHEET).status == status


def test_csv_columns_keep_their_places(punch, each_csv):
    call, columns = each_csv
    assert punch(*call.split()).status in (0, 1)
    with Path("out.csv").open(encoding="utf-8-sig", newline="") as file:
        header = next(csv.reader(file))
    assert header[: len(columns)] == columns


def test_a_workbook_has_its_sheets_and_their_columns(punch, each_workbooks):
    call, sheets = each_workbooks
    assert punch(*call.split()).status in (0, 1)
    book = openpyxl.load_workbook(io.BytesIO(Path("out.xlsx").read_bytes()), read_only=True)
    assert [name for name in book.sheetnames if name in sheets] == list(sheets)
    for name, columns in sheets.items():
        rows = book[name].iter_rows(max_row=20, values_only=True)
        header = max(([cell for cell in row if cell in columns] for row in rows), key=len, default=[])
        assert header == columns, name


def test_a_list_with_no_output_is_reported_beside_itself_unless_json_is_asked_for(punch):
    punch("batch", "jobs.csv", "--json")
    assert not Path("jobs-report.xlsx").exists()
    punch("batch", "jobs.csv")
    assert Path("jobs-report.xlsx").exists()


def test_a_die_is_drawn_as_svg_and_dxf(punch):
    ran = punch("die", "bracket.dxf", *SHEET, "--layer", "CUT", "-o", "plan.svg", "--dxf-out", "plate.dxf")
    assert ran.status == 0
    assert ElementTree.parse("plan.svg").getroot().tag.endswith("svg")
    assert ezdxf.readfile("plate.dxf").modelspace().query("CIRCLE")
