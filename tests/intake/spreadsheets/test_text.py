import contextlib

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from advisor.intake.spreadsheets import limits, load
from advisor.intake.table import Unreadable
from advisor.language.errors import InputError


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
@pytest.mark.parametrize(("separator", "newline"), [(",", "\r\n"), (";", "\n"), ("\t", "\r"), ("|", "\n")])
def test_unicode_forms_and_separators(read, encoding, separator, newline):
    text = "Punch list\n\nid,板厚,hole\nP1, 1.2 ,φ2.8\n".replace(",", separator).replace("\n", newline)
    table = read(text.encode(encoding))
    assert [column.cells for column in table.columns.values()] == [["P1"], ["1.2"], ["φ2.8"]]
    assert (table.header_row, table.row_numbers, table.notices) == (3, [4], [])


@pytest.mark.parametrize(
    ("encoding", "header", "value"),
    [
        ("cp874", "ขนาดรู,วัสดุ", "ทองเหลือง"),
        ("cp874", "hole,material", "มี"),
        ("cp874", "hole,material", "ตรวจครีบก่อนส่ง"),
        ("cp932", "穴径,被加工材", "黄銅"),
        ("cp932", "hole,material", "φ2.8"),
        ("cp932", "hole,material", "ﾊﾞﾘ注意"),
        ("cp932", "hole,material", "ｽﾃﾝﾚｽ"),
        ("gb18030", "孔径,材料", "不锈钢"),
        ("gb18030", "hole,material", "5×20"),
        ("gb18030", "hole,material", "注意毛刺"),
        ("cp1252", "Lochgröße,Werkstoff", "Weißblech"),
        ("cp1252", "hole,material", "Ø2.8"),
        ("cp1252", "hole,material", "5×20"),
        ("cp1252", "hole,material", "5±0.05"),
        ("cp1252", "hole,material", "1 ¼”"),
    ],
)
def test_code_pages(read, encoding, header, value):
    assert read(f"{header}\n3,{value}\n".encode(encoding)).columns["material"].cells == [value]


def test_a_guessed_code_page_is_announced_and_can_be_overridden(read, refusal):
    data = "hole,material\n3,сталь\n".encode("cp1251")
    assert [notice.code for notice in read(data).notices] == ["guessed_code_page"]
    assert read(data, encoding="cp1251").columns["material"].cells == ["сталь"]
    assert "Line 2 is not valid utf-8" in refusal(data, encoding="utf8")
    assert "not an encoding" in refusal(data, encoding="hex")


def test_sep_line(read):
    table = read("sep=;\r\nthickness;hole\r\n1,2;3\r\n")
    assert (table.columns["thickness"].cells, table.row_numbers) == (["1,2"], [2])


@pytest.mark.parametrize(
    ("thickness", "shots", "expected"),
    [
        ("1,2", "100.000", True),
        ("0,125", "1", True),
        ("2", "1.000.000", True),
        ("1.2", "100,000", False),
        (".048", "1", False),
        ("2", "1,000,000", False),
        ("2", "100.000", None),
        ("2", "10.000", None),
        ("1,250", "100,000", None),
        ("1,2", "1.5M", None),
        ("2..3", "1", None),
    ],
)
def test_decimal_mark_needs_evidence(read, thickness, shots, expected):
    assert read(f"material;thickness;shots;note\n1.4301;{thickness};{shots};1.5").decimal_comma is expected


@pytest.mark.parametrize("row", ["P2,1,2,3,x", "P2,1,2,3,"])
def test_an_unquoted_comma_does_not_shift_values(read, row):
    table = read(f"id,thickness,hole,note\nP1,1.5,4,\n{row}\n")
    first, second = table.columns["hole"].cells
    assert (first, table.columns["id"].cells) == ("4", ["P1", "P2"])
    assert "has 5 cells but the header has 4" in str(second.reason)


def test_trailing_commas_are_harmless(read):
    assert read("thickness,hole\n1.5,4.5,\n2,6,\n").columns["hole"].cells == ["4.5", "6"]


def test_quotes(read, refusal):
    assert read('id,hole,note\nP1,3/32","two\nlines"\n').columns["hole"].cells == ['3/32"']
    assert read('id,material,hole\nP1,SPCC,3\nP2,",4\nP3,",5\n').columns["hole"].cells == ["3", "4", "5"]
    assert "row 2" in refusal('id,material,hole\nP1,"SPCC,3\nP2,SPCC,4\n')


def test_damaged_and_guarded_cells(read):
    table = read(f"id,hole\n'=A1,#REF!\n#7,####\n'x,{'1' * 1001}\n")
    assert table.columns["id"].cells == ["=A1", "#7", "'x"]
    assert all(isinstance(cell, Unreadable) for cell in table.columns["hole"].cells)


@pytest.mark.parametrize(
    ("data", "said"),
    [
        (b"", "is empty"),
        (b"%PDF-1.7", "not a spreadsheet"),
        (b"<html><table>", "web page"),
        (b"a,b\n1,2\n", "No header row"),
        (b"hole" + b"," * 600, "512 columns"),
    ],
)
def test_refusals_name_the_file(refusal, data, said):
    message = refusal(data)
    assert message.startswith("jobs.dat: ") and said in message


def test_load(tmp_path, monkeypatch):
    path = tmp_path / "jobs.csv"
    path.write_bytes(b"hole\n3\n")
    assert (load(path).name, load(path).data) == ("jobs.csv", b"hole\n3\n")
    monkeypatch.setattr(limits, "MAX_FILE_BYTES", 3)
    for bad, said in [(tmp_path, "folder"), (tmp_path / "none.csv", "no such file"), (path, "larger than")]:
        with pytest.raises(InputError, match=said):
            load(bad)


@settings(derandomize=True, max_examples=100, deadline=None)
@given(st.binary(max_size=60) | st.text(',;"\n\r1.# mhole', max_size=40).map(str.encode))
def test_any_bytes_give_a_table_or_a_message(read, tail):
    with contextlib.suppress(InputError):
        table = read(b"id,thickness,hole\n" + tail)
        assert all(len(column.cells) == len(table) for column in table.columns.values())
