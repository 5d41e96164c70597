import io
import re
import zipfile
from pathlib import Path
from unittest import mock

import openpyxl
import pytest
import xlsxwriter

from advisor.export.blocks import Column
from advisor.export.job_list.annotate import annotated_copy
from advisor.intake.jobs.reader import JOBS
from advisor.intake.spreadsheets import read_table
from advisor.intake.spreadsheets.formats.workbook import list_sheet
from advisor.intake.table import Upload
from advisor.language.errors import InputError
from tests.workbook_rules import assert_sound

RESULTS = [Column("Status", ["ok", "=1+1"]), Column("Force (kN)", [3.6, float("nan")], "0.00")]
# openpyxl, which reads the copies here, warns of what it would itself drop.
pytestmark = pytest.mark.filterwarnings("ignore::UserWarning:openpyxl")
SHEET = "xl/worksheets/sheet1.xml"
PICTURE = bytes.fromhex(
    "89504e470d0a1a0a0000000d4948445200000001000000010802000000907753de"
    "0000000c49444154789c63606060000000040001f61738550000000049454e44ae426082"
)


def workbook(edit=None):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        sheet = book.add_worksheet("Jobs")
        sheet.write_row("A2", ["hole", "Status"], book.add_format({"italic": True}))
        sheet.write_row("A3", [2.8, "drawn"])
        sheet.write("A5", 6)
        if edit:
            edit(book, sheet)
    return file.getvalue()


def as_table(_, sheet):
    sheet.add_table("A2:B5", {"name": "List", "columns": [{"header": "hole"}, {"header": "Status"}]})


def parts_of(data):
    package = zipfile.ZipFile(io.BytesIO(data))
    return {name: package.read(name) for name in package.namelist()}


def packed(parts):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as package:
        for name, content in parts.items():
            package.writestr(name, content)
    return file.getvalue()


def copy_of(data, columns=RESULTS):
    upload = Upload("jobs.xlsx", data)
    return annotated_copy(data, list_sheet(upload, read_table(upload, JOBS)), columns)


def annotate(data, columns=RESULTS):
    copy, notices = copy_of(data, columns)
    assert all(map(str, notices))
    assert_sound(copy)
    return copy, openpyxl.load_workbook(io.BytesIO(copy))["Jobs"], [notice.code for notice in notices]


def saved(sheet):
    file = io.BytesIO()
    # openpyxl's own order of a font's properties does not pass the validator.
    order = ("b", "i", "strike", "sz", "color", "name", "family", "scheme")
    with mock.patch.object(openpyxl.styles.Font, "__elements__", order):
        sheet.parent.save(file)
    return file.getvalue()


def row(sheet, number):
    return [cell.value for cell in sheet[number]]


def test_results_stand_beside_their_rows_and_text_stays_text():
    _, sheet, notices = annotate(workbook())
    assert row(sheet, 2) == ["hole", "Status", "Status", "Force (kN)"]
    assert (row(sheet, 3), row(sheet, 5)) == ([2.8, "drawn", "ok", 3.6], [6, None, "=1+1", None])
    assert (sheet["C5"].data_type, sheet["C5"].quotePrefix, sheet["D3"].number_format) == ("s", True, "0.00")
    assert (sheet["A2"].font.italic, sheet["C2"].font.bold, notices) == (True, True, [])


def test_a_second_run_replaces_only_our_columns():
    _, sheet, _ = annotate(workbook())
    sheet["E2"], sheet["E3"], sheet["C6"], sheet["D7"] = "Spares", 4, "stale", "=SUM(D3:D5)"
    again = [Column("Force (lbf)", [809, 1]), Column("Status", ["fails", "a\x07"])]
    _, sheet, _ = annotate(saved(sheet), again)
    assert row(sheet, 2) == ["hole", "Status", "Status", "Force (lbf)", "Spares"]
    assert (row(sheet, 3), sheet["C5"].value) == ([2.8, "drawn", "fails", 809, 4], "a\ufffd")
    assert (sheet["C6"].value, sheet["D7"].value) == (None, "=SUM(D3:D5)")


def test_running_again_adds_no_styles():
    once = annotate(workbook())[0]
    assert parts_of(annotate(once)[0])["xl/styles.xml"] == parts_of(once)["xl/styles.xml"]


def test_the_users_cells_and_column_spans_survive():
    def edit(_, sheet):
        sheet.write("D4", "note")
        sheet.write("E9", "below")
        sheet.set_column("B:K", 5)

    copy, sheet, notices = annotate(workbook(edit))
    assert [sheet[cell].value for cell in ("D4", "E9", "E3")] == ["note", "below", "ok"]
    spans = re.findall(rb'<col [^>]*min="(\d+)" max="(\d+)"', parts_of(copy)[SHEET])
    assert spans == [(b"2", b"4"), (b"5", b"5"), (b"6", b"6"), (b"7", b"11")]
    assert notices == ["annotate_apart"]  # Column C is empty, and a sort stops there.


def test_all_else_is_kept_to_the_byte():
    def edit(book, sheet):
        sheet.write_formula("A5", "=A3*2", None, 5.6)
        sheet.write_rich_string("A1", "Rev", book.add_format({"bold": True}), " ", "C")
        sheet.insert_textbox("H1", "Check burr")
        sheet.insert_image("H9", "logo.png", {"image_data": io.BytesIO(PICTURE)})
        sheet.insert_checkbox("B5", True)
        sheet.write_comment("A3", "ask")
        sheet.add_sparkline("A8", {"range": "A3:A5"})
        sheet.print_area(0, 0, 1_048_575, 1)
        book.add_vba_project(io.BytesIO(b"macros"), is_stream=True)

    before = parts_of(workbook(edit)) | {"xl/printerSettings/printerSettings1.bin": b"tray 2"}
    copy, _, notices = annotate(packed(before))
    after = parts_of(copy)
    assert list(after) == list(before) and not notices
    assert [name for name in before if before[name] != after[name]] == [SHEET, "xl/styles.xml"]
    assert after[SHEET].partition(b"</sheetData>")[2] == before[SHEET].partition(b"</sheetData>")[2]
    assert b"<f>A3*2</f><v>5.6</v>" in after[SHEET]


def test_a_filter_takes_the_results_in():
    copy, sheet, notices = annotate(workbook(lambda _, sheet: sheet.autofilter("A2:B5")))
    assert (sheet.auto_filter.ref, notices) == ("A2:D5", [])
    assert b"Jobs!$A$2:$D$5<" in parts_of(copy)["xl/workbook.xml"]


def test_a_table_takes_the_results_in_and_follows_their_names():
    _, sheet, notices = annotate(workbook(as_table))
    assert (sheet.tables["List"].ref, row(sheet, 2)[2:], notices) == (
        "A2:D5",
        ["Status (2)", "Force (kN)"],
        [],
    )
    sheet["H1"] = "=SUM(List[Force (kN)])+ROWS(List[[#All],[Status]])+Other[Force (kN)]"
    _, sheet, _ = annotate(saved(sheet), [Column(name, [1, 2]) for name in ("สถานะ", "แรง (kN)", "อายุ")])
    assert sheet.tables["List"].column_names == ["hole", "Status", "สถานะ", "แรง (kN)", "อายุ"]
    assert sheet["H1"].value == "=SUM(List[แรง (kN)])+ROWS(List[[#All],[Status]])+Other[Force (kN)]"


def test_a_table_that_cannot_grow_is_named():
    def edit(book, sheet):
        as_table(book, sheet)
        sheet.write("C3", "note")

    _, sheet, notices = annotate(workbook(edit))
    assert (sheet.tables["List"].ref, sheet["D3"].value, notices) == ("A2:B5", "ok", ["annotate_apart"])


def test_formatting_down_to_the_last_row():
    parts = parts_of(workbook())
    rest = b"".join(b'<row r="%d" s="1" customFormat="1"/>' % number for number in range(6, 1_048_577))
    parts[SHEET] = parts[SHEET].replace(b"</sheetData>", rest + b"</sheetData>")
    sheet = parts_of(copy_of(packed(parts))[0])[SHEET]
    assert rest in sheet and re.search(rb'<c r="D3"[^>]*><v>3.6<', sheet)


def test_a_bare_workbook_from_another_program():
    parts = parts_of(workbook())
    del parts["xl/styles.xml"]
    for name in ("[Content_Types].xml", "xl/_rels/workbook.xml.rels"):
        parts[name] = re.sub(rb"<[^<]*styles\.xml[^>]*>", b"", parts[name])
    parts[SHEET] = """<x:worksheet xmlns:x="http://schemas.openxmlformats.org/spreadsheetml/2006/main">
    <x:sheetData><x:row><x:c t="str"><x:v>hole</x:v></x:c></x:row><x:row><x:c><x:v>3</x:v></x:c></x:row>
    <x:row><x:c><x:v>4</x:v></x:c></x:row></x:sheetData></x:worksheet>"""
    _, sheet, _ = annotate(packed(parts))
    assert (row(sheet, 2), sheet["B1"].font.bold) == ([3, "ok", 3.6], True)


def test_other_kinds_of_file_are_refused():
    with pytest.raises(InputError, match="xlsx or xlsm"):
        copy_of(b"hole\n3\n")


def test_recoloured_headers_are_still_replaced():
    results = [Column(header, [1, 2]) for header in "abcdef"]
    _, sheet, _ = annotate(workbook(lambda _, sheet: sheet.write_row("C2", "abcdef")), results)
    assert row(sheet, 2) == ["hole", "Status", *"abcdef"]


def test_a_copy_annotated_in_three_languages_has_one_set_of_results(punch):
    Path("0.xlsx").write_bytes(workbook(as_table))
    widths = []
    for step, language in enumerate(("en", "th", "ja", "en")):
        job = ("--material", "SPCC", "--thickness", "1", "--lang", language)
        assert punch("batch", f"{step}.xlsx", *job, "--annotate", "-o", f"{step + 1}.xlsx").status == 0
        assert_sound(Path(f"{step + 1}.xlsx").read_bytes())
        sheet = openpyxl.load_workbook(f"{step + 1}.xlsx")["Jobs"]
        assert sheet["D3"].value.endswith("P2.80")
        widths.append((sheet.tables["List"].ref, sheet.max_column))
    assert len(set(widths)) == 1
