"""How many pages a whole workbook takes, as LibreOffice prints it."""

import io
import re
from pathlib import Path

import openpyxl

from tests.export.test_calc_sheet import convert

EXAMPLES = Path(__file__).parents[2] / "examples"
SHEET = ("--material", "SPCC", "--thickness", 1.2)
DIE = ("die", EXAMPLES / "switch-plate.dxf", *SHEET)
PILOTED = (*DIE, "--made-to-order", "--blank", "--pitch", "auto", "--pilots", "auto")
# Each with its least pages, one for each sheet of the pack, and its most.
PACKS = {
    "die": (DIE, 5, 7),
    "piloted": (PILOTED, 5, 7),
    "thai": ((*PILOTED, "--lang", "th"), 5, 7),
    "japanese": ((*PILOTED, "--lang", "ja"), 5, 7),
    "list": (("batch", EXAMPLES / "jobs.xlsx"), 3, 6),
    "job": (("select", *SHEET, "--hole", 2.8), 3, 3),
}


def test_a_workbook_prints_as_a_short_pack_and_hides_nothing(punch, soffice, tmp_path):
    files = {}
    for name, (command, *_) in PACKS.items():
        punch(*command, "-o", f"{name}.xlsx")
        files[name] = Path(f"{name}.xlsx").read_bytes()
    for name, pdf in convert(soffice, tmp_path, "pdf", files).items():
        _, least, most = PACKS[name]
        assert least <= len(re.findall(rb"/Type\s*/Page\b", pdf)) <= most, name
    book = openpyxl.load_workbook(io.BytesIO(files["die"]))
    for sheet in (book["Holes"], book["Results"]):
        assert sheet.sheet_state == "visible"
        assert not any(column.hidden for column in sheet.column_dimensions.values())
