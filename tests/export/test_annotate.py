import io
import re
import zipfile

import openpyxl
import pytest
import xlsxwriter

from advisor.export.job_list.annotate import annotated_copy
from advisor.language.errors import InputError

RESULTS = [("Status", ["ok", "=1+1"]), ("Force (kN)", [3.6, float("nan")])]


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


def annotate(data, columns=RESULTS):
    copy, losses = annotated_copy(data, "Jobs", 2, [3, 5], columns)
    assert all(map(str, losses))
    return copy, openpyxl.load_workbook(io.BytesIO(copy))["Jobs"], [loss.code for loss in losses]


def row(sheet, number):
    return [cell.value for cell in sheet[number]]


def test_results_stand_beside_their_rows_and_text_stays_text():
    _, sheet, losses = annotate(workbook())
    assert row(sheet, 2) == ["hole", "Status", "Status", "Force (kN)"]
    assert (row(sheet, 3), row(sheet, 5)) == ([2.8, "drawn", "ok", 3.6], [6, None, "=1+1", None])
    assert (sheet["C5"].data_type, sheet["A2"].font.italic, losses) == ("s", True, [])


def test_a_second_run_replaces_only_our_columns():
    _, sheet, _ = annotate(workbook())
    sheet["E2"], sheet["E3"] = "Spares", 4
    edited = io.BytesIO()
    sheet.parent.save(edited)
    _, sheet, _ = annotate(edited.getvalue(), [("Force (lbf)", [809, 1]), ("Status", ["fails", "a\x07"])])
    assert row(sheet, 2) == ["hole", "Status", "Status", "Force (lbf)", "Spares"]
    assert (row(sheet, 3), sheet["C5"].value) == ([2.8, "drawn", "fails", 809, 4], "a\ufffd")


def test_the_users_cells_and_column_spans_survive():
    def edit(_, sheet):
        sheet.write("D9", "note")
        sheet.write("XFD1048576", "stray")
        sheet.set_column("B:K", 5)

    copy, sheet, _ = annotate(workbook(edit))
    assert (sheet["D9"].value, sheet["E3"].value) == ("note", "ok")
    xml = zipfile.ZipFile(io.BytesIO(copy)).read("xl/worksheets/sheet1.xml").decode()
    spans = re.findall(r'<col [^>]*min="(\d+)" max="(\d+)"', xml)
    assert spans == [("2", "4"), ("5", "5"), ("6", "6"), ("7", "11")]


def test_formulas_and_macros_are_kept_and_losses_are_named():
    def edit(book, sheet):
        sheet.write_formula("A7", "=A3*2", None, 5.6)
        sheet.insert_textbox("H1", "Check burr")
        sheet.add_sparkline("A8", {"range": "A3:A5"})
        book.add_vba_project(io.BytesIO(b"macros"), is_stream=True)

    copy, sheet, losses = annotate(workbook(edit))
    assert sheet["A7"].value == "=A3*2"
    assert zipfile.ZipFile(io.BytesIO(copy)).read("xl/vbaProject.bin") == b"macros"
    assert losses == ["annotate_formulas", "annotate_shapes", "annotate_sparklines"]


def test_other_kinds_of_file_are_refused():
    with pytest.raises(InputError, match="xlsx or xlsm"):
        annotated_copy(b"hole\n3\n", None, 1, [2], [])


def test_recoloured_headers_are_still_replaced():
    results = [(header, [1, 2]) for header in "abcdef"]
    _, sheet, _ = annotate(workbook(lambda _, sheet: sheet.write_row("C2", "abcdef")), results)
    assert row(sheet, 2) == ["hole", "Status", *"abcdef"]
