import zipfile
from pathlib import Path

import openpyxl
import pytest

from tests.workbook_rules import assert_sound

EXAMPLES = Path(__file__).parents[2] / "examples"
SHEET = ("--material", "SPCC", "--thickness", "1.2")
BROKE = ("diagnose", "SPAS6-50-P2.80", *SHEET, "--symptom", "tip-broke", "--after", "3000")
# Every kind of workbook that we write, as a command that lacks only the file's name. A new kind gets a line
# here, and `.ci/run` then puts it through Microsoft's validator too.
COMMANDS = {
    "answer": ("select", *SHEET, "--hole", "2.8", "-o"),
    "check": ("check", "SPAS6-50-P2.80", *SHEET, "-o"),
    "batch": ("batch", EXAMPLES / "jobs.xlsx", "--calc-sheets", "all", "--lang", "th", "-o"),
    "annotated": ("batch", EXAMPLES / "jobs.xlsx", "--annotate", "-o"),
    "order": ("order", EXAMPLES / "order.xlsx", "--lang", "ja", "-o"),
    "annotated order": ("order", EXAMPLES / "order.xlsx", "--annotate", "-o"),
    "die": ("die", EXAMPLES / "holes.csv", *SHEET, "-o"),
    "calibration": ("calibrate", EXAMPLES / "breakages-simulated.csv", "--report"),
    "curves": ("calibrate", EXAMPLES / "breakages-simulated.csv", "-o"),
    "catalog": ("catalog", "--export"),
    "template": ("template",),
    "log": ("template", "--log"),
    "price list": ("template", "--price-list"),
    "plan": ("template", "--plan"),
    "forecast": ("forecast", EXAMPLES / "plan.csv", "--prices", EXAMPLES / "prices.csv", "-o"),
    "diagnosis": (*BROKE, "-o"),
    "log with a row added": (*BROKE, "--log"),
    "die from a drawing": (
        "die",
        EXAMPLES / "bracket.dxf",
        *SHEET,
        "--pitch",
        "200",
        "--calc-sheets",
        "all",
        "-o",
    ),
    "compound die": ("die", EXAMPLES / "switch-plate.dxf", *SHEET, "--blank", "--made-to-order", "yes", "-o"),
    "rivet": ("calc", "rivet", "--diameter", "20", "--thickness", "10", "--shear", "450", "--report"),
    "shaft": ("calc", "shaft", "--diameter", "20", "--shear", "80", "--rpm", "1000", "--report"),
    "stress": ("calc", "stress", "--sx", "50", "--txy", "40", "--report"),
}


@pytest.mark.parametrize("kind", COMMANDS)
def test_excel_would_open_it_without_repair(punch, kind):
    ran = punch(*COMMANDS[kind], "out.xlsx")
    assert ran.status < 2, ran.err
    assert_sound(Path("out.xlsx").read_bytes())


def test_the_longest_texts_fit_their_cells_and_rows(punch):
    lines = "\n".join("注" * 30 for _ in range(30))
    text = f'id,material,thickness,hole,"{lines}"\n"{lines}",SPCC,1,x,{"𠮷" * 20_000}\n'
    Path("jobs.csv").write_text(text, encoding="utf-8")
    assert punch("batch", "jobs.csv", "-o", "out.xlsx").status == 1
    assert_sound(Path("out.xlsx").read_bytes())


@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
def test_a_list_written_in_pieces_is_the_list_written_whole(punch, monkeypatch, suffix):
    def written():
        punch("batch", EXAMPLES / "hard-jobs.xlsx", "-o", path := Path(f"out.{suffix}"))
        if suffix == "csv":
            return path.read_bytes()
        with zipfile.ZipFile(path) as book:
            return [book.read(name) for name in book.namelist() if name.startswith("xl/")]

    whole = written()
    monkeypatch.setattr("advisor.export.cells._PIECE", 3)
    assert written() == whole


def test_a_sheet_says_how_far_its_rows_go(punch):
    """A program that streams a sheet stops at the extent that the sheet declares."""
    punch("batch", EXAMPLES / "hard-jobs.xlsx", "-o", "out.xlsx")
    whole, streamed = (openpyxl.load_workbook("out.xlsx", read_only=each) for each in (False, True))
    assert [list(sheet.values) for sheet in streamed] == [list(sheet.values) for sheet in whole]
    streamed.close()
