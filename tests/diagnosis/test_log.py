"""`--log` adds one row that `calibrate` reads, and keeps all that was there."""

import zipfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import openpyxl
import pytest
import xlsxwriter

from advisor.calibration.evidence import gather
from advisor.intake.breakage_log import LOG, read_log
from advisor.intake.rows import Entries, Rows
from advisor.intake.spreadsheets import load, read_table
from advisor.language.errors import InputError
from advisor.shop.shop import Shop
from advisor.workflows.diagnose import diagnose_one
from advisor.workflows.log_failure import _turn_at, log_failure
from advisor.workflows.setup import Setup

EVENT = (
    "SPAS6-50-P2.8",
    "--material",
    "SUS304",
    "--thickness",
    "1.2",
    "--symptom",
    "tip-broke",
    "--after",
    "3k",
)
IN_HOUSE = (
    "--hole",
    "0.2x0.1",
    "--shape",
    "oblong",
    "--steel",
    "DC53",
    "--shank",
    "0.375",
    "--units",
    "inch",
)
TIP_STRESS = 4 * 1.2 * 520 / 2.8


def logged(name):
    """Each row's tip stress, shots and outcome."""
    table = read_table(load(Path(name)), LOG)
    evidence = gather(log := read_log(table, rows := Rows(table, Entries()), Shop()), Shop())
    assert (rows.errors, evidence.faults) == ({}, [])
    return list(zip(evidence.results.ratings["tip"].demand, log.jobs.shots, log.outcome, strict=True))


@pytest.mark.parametrize(("name", "lang"), [("log.csv", "th"), ("log.xlsx", "ja"), ("log.xlsx", "en")])
def test_a_new_log_takes_catalog_and_in_house_punches(punch, name, lang):
    punch("diagnose", *EVENT, "--log", name, "--lang", lang)
    sheet = ("--shear", "300MPa", "--thickness", "1mm", "--symptom", "chipped", "--after", "900")
    assert "Added row 3" in punch("diagnose", *IN_HOUSE, *sheet, "--log", name).err
    perimeter, area = 3.14159 * 2.54 + 2 * 2.54, 3.14159 * 2.54**2 / 4 + 2.54**2
    assert logged(name) == [
        (pytest.approx(TIP_STRESS), 3000, "tip"),
        (pytest.approx(300 * perimeter / area, rel=1e-4), 900, "removed"),
    ]
    assert [path.name for path in Path().iterdir()] == [name]


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("part_number,material,thickness,shots,outcome\nSPAS6-50-P3,SPCC,1.5,500,worn", "utf-8"),
        (
            "Log\r\nnote;outcome;shots;material;thickness;part_number\r\nดี;worn;500;SPCC;1,5;SPAS6-50-P3\r\n",
            "cp874",
        ),
        (
            "\ufeffpart_number\tmaterial\tt (in)\tshots\t結果\r\nSPAS6-50-P3\tSPCC\t0.06\t500\t摩耗\r\n",
            "utf-16-le",
        ),
    ],
)
def test_a_csv_keeps_its_bytes_its_separator_and_its_encoding(punch, text, encoding):
    Path("log.csv").write_bytes(before := text.encode(encoding))
    old = logged("log.csv")
    punch("diagnose", *EVENT, "--log", "log.csv")
    assert Path("log.csv").read_bytes().startswith(before)
    assert logged("log.csv") == [*old, (pytest.approx(TIP_STRESS), 3000, "tip")]


def test_a_workbook_keeps_its_formulas_and_charts_and_its_table_grows(punch):
    with xlsxwriter.Workbook("log.xlsx") as book:
        sheet = book.add_worksheet("Log")
        columns = [{"header": name} for name in ("part_number", "material", "thickness", "shots", "outcome")]
        sheet.add_table("A1:E2", {"columns": columns, "data": [["SPAS6-50-P3", "SPCC", 1, None, "worn"]]})
        sheet.write_formula("D2", "=250*2", None, 500)
        (chart := book.add_chart({"type": "bar"})).add_series({"values": "=Log!$D$2:$D$9"})
        sheet.insert_chart("H2", chart)
    before = zipfile.ZipFile("log.xlsx").read("xl/charts/chart1.xml")
    punch("diagnose", *EVENT, "--log", "log.xlsx")
    sheet = openpyxl.load_workbook("log.xlsx")["Log"]
    assert (sheet["D2"].value, sheet["D3"].value, sheet.tables["Table1"].ref) == ("=250*2", 3000, "A1:E3")
    assert zipfile.ZipFile("log.xlsx").read("xl/charts/chart1.xml") == before
    assert [shots for _, shots, _ in logged("log.xlsx")] == [500, 3000]


@pytest.mark.parametrize(
    "text",
    [
        "part_number,quantity\nSPAS6-50-P3,2\n",
        "part_number,material,thickness,shots (k),outcome\nSPAS6-50-P3,SPCC,1,5,worn\n",
    ],
)
def test_a_file_that_would_misread_the_row_is_left_alone(punch, text):
    Path("log.csv").write_text(text)
    ran = punch("diagnose", *EVENT, "--log", "log.csv")
    assert (ran.status, "not changed" in ran.err, Path("log.csv").read_text()) == (2, True, text)


def test_a_name_that_looks_like_a_formula_stays_text(punch):
    punch("diagnose", *EVENT, "--material", "=1+1", "--shear", "520", "--log", "log.csv")
    assert ",'=1+1," in Path("log.csv").read_text(encoding="utf-8")


def test_failures_that_are_logged_at_once_are_all_kept(tmp_path):
    job = {"part_number": "SPAS6-50-P2.8", "material": "SPCC", "thickness": 1, "symptom": "worn"}
    events = [diagnose_one(Entries(job | {"after": shots}), Setup()) for shots in range(1, 5)]
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(lambda event: log_failure(event, tmp_path / "log.csv"), events))
    assert sorted(shots for _, shots, _ in logged(tmp_path / "log.csv")) == [1, 2, 3, 4]


def test_the_shop_files_defaults_are_no_evidence(punch):
    Path("punch.toml").write_text("[defaults]\nshots = 5000")
    Path("log.csv").write_text("part_number,material,thickness,shots,outcome\nSPAS6-50-P3,SPCC,1,,tip\n")
    assert "The shots are missing" in punch("calibrate", "log.csv").err


def test_a_lock_left_by_a_crash_is_passed_but_a_slow_writer_keeps_its_turn(tmp_path, monkeypatch):
    for name, seconds in {"_BEAT": 0.02, "_STILL": 1, "_LONGEST_WAIT": 2}.items():
        monkeypatch.setattr(f"advisor.workflows.log_failure.{name}", seconds)
    job = {"part_number": "SPAS6-50-P2.8", "material": "SPCC", "thickness": 1, "symptom": "worn", "after": 5}
    event, log = diagnose_one(Entries(job), Setup()), tmp_path / "log.csv"
    (tmp_path / ".log.csv.lock").touch()
    log_failure(event, log)
    with _turn_at(log), pytest.raises(InputError, match="Someone else is writing"):
        log_failure(event, log)
    assert len(logged(log)) == 1
