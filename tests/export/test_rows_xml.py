"""Our own worksheet XML, as read by two other libraries."""

import datetime
import io

import openpyxl
from hypothesis import given
from hypothesis import strategies as st
from python_calamine import CalamineWorkbook

from advisor.export.blocks import Column, DataSheet
from advisor.export.formats.excel.workbook import workbook_bytes


def written(values):
    columns = [Column("row", list(range(len(values)))), Column("value", values)]
    return io.BytesIO(workbook_bytes([DataSheet("first", columns[:1]), DataSheet("second", columns)], "en"))


def test_every_kind_of_cell_keeps_its_kind():
    values = [
        *(1, True, 0, False, -2.5, 1e-7, None, "=1+1", " a < b & c ", "1", "ทองเหลือง\n黄銅"),
        *(datetime.datetime(2027, 1, 5, 6, 30), datetime.time(6, 30), datetime.timedelta(hours=30)),
    ]
    sheet = openpyxl.load_workbook(written([*values, datetime.date(2027, 1, 5)]), read_only=True)["second"]
    read = [row[1] for row in sheet.iter_rows(min_row=2, values_only=True)]
    assert [(type(cell), cell) for cell in read[:-1]] == [(type(value), value) for value in values]
    assert read[-1] == datetime.datetime(2027, 1, 5)


@given(
    st.lists(st.text(min_size=1) | st.sampled_from(["_x0041_", "a\x00b", "a\x00c", "<r>x</r>"]), min_size=1)
)
def test_any_text_comes_back(texts):
    texts = [text.replace("\ufffe", "?").replace("\uffff", "?") for text in texts]
    rows = CalamineWorkbook.from_filelike(written(texts)).get_sheet_by_name("second").to_python()
    assert [row[1] for row in rows[1:]] == texts


def test_rows_keep_their_order_across_chunks():
    rows = CalamineWorkbook.from_filelike(written(["x"] * 20_001)).get_sheet_by_name("second").to_python()
    assert [row[0] for row in rows[1:]] == list(range(20_001))
