import io
import struct
import subprocess
import zipfile

import pytest
import xlwt

from advisor.intake.table import Layout, Unreadable
from advisor.language.doubts import Doubt

ORDER = Layout(("id", "part_number", "quantity"), ("part_number",), "order")
HEADER = ["id", "material", "thickness", "hole", "quantity"]


def said(table):
    return {notice.code: notice.fields for notice in table.notices}


def saved(book):
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


@pytest.fixture(scope="module")
def revised(xlsx):
    def edit(book, sheet):
        struck, plain = book.add_format({"font_strikeout": True}), book.add_format({"bold": True})
        sheet.write_row("A3", ["B", "SUS304", 2, 5, 1], struck)
        sheet.write_rich_string("D4", struck, "5.2", plain, "6")
        sheet.write_rich_string("E4", "4", plain, " → 8", struck)  # The first run takes the cell's font.
        sheet.write("E5", 3, struck)
        sheet.set_row(5, options={"hidden": True})
        sheet.set_column("C:C", options={"hidden": True})

    rows = [["A", "SPCC", 1, 4, 2], [], ["C", "〃", 1], ["D", "SPCC", 1, 7], ["E", "SPCC", 1, 9, 1]]
    return xlsx(edit, Jobs=[HEADER, *rows])


def check_revised(table):
    cells = {name: column.cells for name, column in table.columns.items()}
    assert (cells["id"], cells["hole"]) == (["A", "C", "D", "E"], [4, "6", 7, 9])
    assert (cells["material"][1], cells["quantity"][1]) == ("SUS304", "8")
    assert '"3" is struck through' in str(cells["quantity"][2].reason)
    assert said(table) == {
        "struck_rows": {"rows": [3]},
        "struck_text": {"cells": ["D4", "E4"]},
        "hidden_rows": {"count": 1, "rows": [6]},
        "hidden_columns": {"headers": ["thickness"]},
    }
    assert [isinstance(notice, Doubt) for notice in table.notices] == [True, False, True, True]


def test_xlsx(read, revised):
    check_revised(read(revised))


@pytest.mark.parametrize("kind", ["ods", "xls", "xlsx"])
def test_as_libreoffice_saves_it(read, revised, soffice, tmp_path, kind):
    (tmp_path / "in.xlsx").write_bytes(revised)
    profile = f"-env:UserInstallation={(tmp_path.parent / 'profile').as_uri()}"
    command = [soffice, profile, "--headless", "--convert-to", kind, "--outdir", "out", "in.xlsx"]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)
    check_revised(read((tmp_path / "out" / f"in.{kind}").read_bytes()))


def test_xls_text_that_runs_over_several_records(read):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Order")
    for column, header in enumerate(["part number", "qty", "remark"]):
        sheet.write(0, column, header)
    for row in range(1, 60):
        sheet.write(row, 0, f"P{row}")
        sheet.write(row, 2, f"{row}" + ("ก" if row % 2 else "a") * 700)
        old, new = xlwt.easyfont("struck_out on"), xlwt.easyfont("bold on")
        sheet.write_rich_text(row, 1, [("4", old), (str(row), new)])
    assert read(saved(book), ORDER).columns["quantity"].cells == [str(row) for row in range(1, 60)]


def test_xlsb(read, zipped):
    def record(kind, body=b""):
        return bytes([kind] if kind < 128 else [kind & 127 | 128, kind >> 7]) + bytes([len(body)]) + body

    def text(value):
        return struct.pack("<I", len(value)) + value.encode("utf-16-le")

    def row(number, kind, body, style=0, flags=0):
        head = record(0, struct.pack("<I", number) + bytes([0] * 7 + [flags] + [0] * 5))
        return head + record(kind, struct.pack("<2I", 0, style) + body)

    styles = b"".join(record(43, struct.pack("<2H", 220, flags)) for flags in (0, 8))
    styles += record(617, struct.pack("<I", 2))
    styles += b"".join(record(47, struct.pack("<3H", 0, 0, font) + bytes(10)) for font in (0, 1))
    strings = record(159, struct.pack("<2I", 1, 1))
    strings += record(19, b"\1" + text("5.26") + struct.pack("<I4H", 2, 0, 1, 3, 0))
    sheet = record(129) + record(148, struct.pack("<4I", 0, 3, 0, 0)) + record(145) + row(0, 6, text("hole"))
    sheet += row(1, 6, text("3"), style=1) + row(2, 7, bytes(4)) + row(3, 6, text("9"), flags=0x10)
    book = record(131) + record(143) + record(156, bytes(8) + text("r1") + text("Jobs")) + record(144)
    parts = {
        "xl/workbook.bin": book + record(157, bytes(26)) + record(132),
        "xl/_rels/workbook.bin.rels": '<Relationships><Relationship Id="r1" Target="s.bin"/></Relationships>',
        "xl/s.bin": sheet + record(146) + record(130),
        "xl/styles.bin": styles,
        "xl/sharedStrings.bin": strings,
    }
    table = read(zipped(parts))
    assert table.columns["hole"].cells == ["6", "9"]
    assert (said(table)["struck_rows"]["rows"], said(table)["hidden_rows"]["rows"]) == ([2], [4])


def test_one_struck_cell_cancels_a_line_only_if_it_is_the_part_number(read, xlsx):
    def edit(book, sheet):
        struck = book.add_format({"font_strikeout": True})
        for cell, value in (("B2", "SPAS6-50-P3"), ("A3", 2), ("D4", 9)):
            sheet.write(cell, value, struck)
        sheet.conditional_format("A2:D4", {"type": "formula", "criteria": '=$E2="x"', "format": struck})

    rows = [["no", "part number", "qty", "spare"], [1, "", 4], [2, "SPAS6-50-P4", 4], [3, "SPAS6-50-P5", 4]]
    table = read(xlsx(edit, Order=rows), ORDER)
    assert table.row_numbers == [3, 4] and table.extra("spare").cells == [None, None]
    assert [isinstance(cell, Unreadable) for cell in table.columns["part_number"].cells] == [True, False]
    assert list(said(table)) == ["struck_rows", "struck_by_rule"]


def test_a_list_on_a_hidden_sheet(read, xlsx):
    data = xlsx(lambda _, sheet: sheet.hide(), Cover=[["Jobs for May"]], Old=[["hole"], [3]])
    assert (list(said(read(data))), said(read(data, sheet="Old"))) == (["hidden_sheet"], {})


def test_parts_are_found_by_their_relationships(read, revised, zipped):
    moves = {"xl/worksheets/sheet1": "data/my list", "xl/_rels/workbook": "_rels/book", "xl/workbook": "book"}
    moves |= {"xl/styles": "looks", "xl/sharedStrings": "words"}
    old, parts = zipfile.ZipFile(io.BytesIO(revised)), {}
    for name in old.namelist():
        content = old.read(name).decode()
        for before, after in moves.items():
            name = name.replace(before, after)
            for target in (before, before.removeprefix("xl/")):
                content = content.replace(f'Target="{target}', f'Target="{after.replace(" ", "%20")}')
        parts[name] = content
    check_revised(read(zipped(parts)))
