"""What stands around a list, and how its sheet is set up, is the same in the annotated copy."""

import io
import re
from pathlib import Path

import openpyxl
import pytest

from advisor.export.blocks import Column
from advisor.export.job_list.corrections import corrected_copy
from advisor.intake.jobs.reader import JOBS
from advisor.intake.spreadsheets import read_table
from advisor.intake.spreadsheets.formats.workbook import list_sheet
from advisor.intake.table import Upload
from tests.export.test_annotate import PICTURE, SHEET, annotate, packed, parts_of, row, saved, workbook
from tests.workbook_rules import assert_sound

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning:openpyxl")
BOOK, DRAWING, TYPES = "xl/workbook.xml", "xl/drawings/drawing1.xml", "[Content_Types].xml"
JOB = ("--material", "SPCC", "--thickness", "1")


def changed(data, part, old, new):
    parts = parts_of(data)
    parts[part], count = re.subn(old, new, parts[part], flags=re.DOTALL)
    assert count
    return packed(parts)


def first_result(sheet):
    return next(cell.coordinate for cell in sheet[3] if cell.value == "ok")


def with_box(cell):
    """160 pixels wide: two and a half columns."""
    return workbook(lambda _, sheet: sheet.insert_textbox(cell, "Burr", {"width": 160, "height": 40}))


def test_results_go_past_a_drawing_beside_the_list():
    copy, sheet, notices = annotate(data := with_box("D2"))
    assert (first_result(sheet), notices) == ("G3", ["annotate_apart"])
    assert parts_of(copy)[DRAWING] == parts_of(data)[DRAWING]


def test_results_go_past_a_picture_tied_at_one_corner():
    sheet = openpyxl.load_workbook(io.BytesIO(workbook()))["Jobs"]
    picture = openpyxl.drawing.image.Image(io.BytesIO(PICTURE))
    picture.width = 160
    sheet.add_image(picture, "C2")
    assert first_result(annotate(saved(sheet))[1]) == "F3"


def test_a_drawing_beneath_the_results_keeps_its_size():
    copy, sheet, notices = annotate(with_box("C9"))
    assert (first_result(sheet), sheet.column_dimensions["C"].width, notices) == ("C3", 12, [])
    # Column C is now 84 pixels wide, so the other 76 lie in D.
    end = b"<xdr:to><xdr:col>3</xdr:col><xdr:colOff>%d<" % (76 * 9525)
    assert end in parts_of(copy)[DRAWING]


@pytest.mark.parametrize(
    ("own", "printed"),
    [(None, "$A:$B"), ("A1:L12", "$A$1:$B$12"), ("A1:XFD12", "$A$1:$B$12"), ("A1:A9", "$A$1:$A$9")],
)
def test_a_sheet_fitted_to_the_page_prints_no_smaller(own, printed):
    def edit(_, sheet):
        sheet.fit_to_pages(1, 0)
        if own:
            sheet.print_area(own)

    copy, _, notices = annotate(workbook(edit))
    for data in (copy, annotate(copy)[0]):
        assert re.findall(r"Print_Area[^!]*!([^<]*)", parts_of(data)[BOOK].decode()) == [printed]
    assert notices == ([] if own == "A1:A9" else ["annotate_print_area"])


def test_a_sheet_at_full_size_gets_no_print_area():
    assert not annotate(workbook())[1].print_area


@pytest.mark.parametrize(("hidden", "first"), [("D:D", "E3"), ("C:XFD", "D3")])
def test_a_hidden_column_stays_hidden(hidden, first):
    def edit(_, sheet):
        sheet.set_column(hidden, None, None, {"hidden": True})
        sheet.write(f"{hidden[0]}20", "margin")

    sheet = annotate(workbook(edit))[1]
    assert first_result(sheet) == first
    assert sheet.column_dimensions[hidden[0]].hidden and not sheet.column_dimensions[first[0]].hidden


def test_a_result_that_the_user_hid_stays_hidden():
    sheet = annotate(workbook())[1]
    sheet.column_dimensions["D"].hidden = True
    again = annotate(saved(sheet), [Column("Status", [1, 2]), Column("Force (lbf)", [1, 2])])[1]
    assert again["D2"].value == "Force (lbf)" and again.column_dimensions["D"].hidden


@pytest.mark.parametrize("formula", [b't="array" ref="C3:E5"', b'ref="C3:E5" t="dataTable" r1="A1"'])
def test_nothing_is_written_inside_an_array(formula):
    cell = b'<c r="C3" t="str"><f %b>""</f><v></v></c>' % formula
    data = changed(workbook(), SHEET, rb'(<c r="B3".*?</c>)', rb"\1" + cell)
    assert first_result(annotate(data)[1]) == "F3"


@pytest.mark.parametrize("sorts", [True, False])
def test_results_are_unlocked_only_where_a_protected_sheet_may_be_sorted(sorts):
    sheet = annotate(workbook(lambda _, sheet: sheet.protect("", {"sort": sorts})))[1]
    cells = [sheet[name] for name in ("C2", "C3", "D3", "C5", "D5")]  # D5 has no value
    assert {each.protection.locked for each in [*cells, sheet.column_dimensions["D"]]} == {not sorts}
    assert sheet.protection.sheet


def test_a_filter_on_whole_columns_stays_so():
    data = changed(
        workbook(lambda _, sheet: sheet.autofilter("A2:B5")), SHEET, b'Filter ref="A2:B5', b'Filter ref="A:B'
    )
    copy, sheet, notices = annotate(data)
    assert (sheet.auto_filter.ref, notices) == ("A:D", [])
    assert b"Jobs!$A$2:$D$5<" in parts_of(copy)[BOOK]


@pytest.mark.parametrize(
    ("source", "target", "kind"),
    [
        ("xltx", "xlsx", b"openxmlformats-officedocument.spreadsheetml.%b.main"),
        ("xltm", "xlsm", b"ms-excel.%b.macroEnabled.main"),
    ],
)
def test_a_templates_copy_is_a_workbook(punch, source, target, kind):
    usual = rb"openxmlformats-officedocument.spreadsheetml.sheet.main"
    Path(f"jobs.{source}").write_bytes(changed(workbook(), TYPES, usual, kind % b"template"))
    assert punch("batch", f"jobs.{source}", *JOB, "--annotate").status == 0
    assert_sound(copy := Path(f"jobs-annotated.{target}").read_bytes())
    assert kind % b"sheet" in parts_of(copy)[TYPES]


def test_a_formula_that_gives_0_is_read_after_every_run(punch):
    def edit(_, sheet):
        sheet.write("C2", "tolerance")
        sheet.write_formula("C3", "=2-2", None, 0)

    Path("0.xlsx").write_bytes(changed(workbook(edit), BOOK, b' fullCalcOnLoad="1"', b""))
    for step in range(3):
        assert punch("batch", f"{step}.xlsx", *JOB, "--annotate", "-o", f"{step + 1}.xlsx").status == 0
    assert b'calcId="0"' in parts_of(Path("3.xlsx").read_bytes())[BOOK]


def test_a_copy_with_corrections_from_the_page_is_sound():
    upload = Upload("jobs.xlsx", workbook())
    source = list_sheet(upload, read_table(upload, JOBS))
    assert_sound(copy := corrected_copy(upload.data, source, {3: {1: "3.2"}}, removed=[5]))
    sheet = openpyxl.load_workbook(io.BytesIO(copy))["Jobs"]
    assert (sheet["A3"].value, sheet["A5"].font.strike) == (3.2, True)


def test_a_macro_module_among_the_sheets_is_passed_over():
    module = b'<sheet name="Module1" sheetId="2" state="veryHidden" r:id=""/>'
    assert first_result(annotate(changed(workbook(), BOOK, b"<sheets>", b"<sheets>" + module))[1]) == "C3"


@pytest.mark.parametrize(
    "styles",
    [
        "",
        "<styleSheet {}/>",
        "<styleSheet {}></styleSheet>",
        '<styleSheet {}><fonts count="0"/><fills count="0"/><cellXfs count="0"></cellXfs></styleSheet>',
    ],
)
def test_an_empty_style_sheet(styles):
    xml = styles.format('xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"')
    parts = parts_of(changed(workbook(), SHEET, rb' s="\d+"', b"")) | {"xl/styles.xml": xml}
    sheet = annotate(packed(parts))[1]
    assert row(sheet, 3) == [2.8, "drawn", "ok", 3.6]
    assert (sheet["A2"].font.bold, sheet["C2"].font.bold) == (False, True)
