import contextlib
import datetime
import io
import struct

import openpyxl
import xlwt

from advisor.intake.spreadsheets.formats import package
from advisor.intake.table import Layout, Unreadable
from advisor.language.errors import InputError
from advisor.language.labels import area_labels

JOBS = [["id", "thickness", "hole", "clearance"], ["P1", 1.2, 2.8], ["P2", None, 6]]


def shown(table, name):
    return [f"!{cell}" if isinstance(cell, Unreadable) else cell for cell in table.columns[name].cells]


def saved(book):
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def test_a_cover_is_passed_over_and_a_second_list_is_named(read, refusal, xlsx):
    data = xlsx(Cover=[["Material", "SPCC"], ["Thickness", 1.2], ["By", "Somchai"]], A=JOBS, B=JOBS)
    assert read(data).sheet == "A" and read(data).notices[0].fields["others"] == ["B"]
    assert (read(data, sheet="b").sheet, read(data, sheet="b").notices) == ("B", [])
    assert '"Cover", "A", "B"' in refusal(data, sheet="C")


def test_our_own_report(read, xlsx):
    results = list(area_labels("en", "result").values())
    data = xlsx(
        Summary=[["ID", "Status", "Problem"], ["P1", "no fit", "x"]],
        Results=[["ID", "Thickness (mm)", "Hole (mm)", "Remarks", *results], ["P1", 1, 3, "a", *results]],
        Order=[["Part number", "Quantity"], ["SPAS5-50-P3", 1]],
        Assumptions=[["Thickness", "as given"], ["Shots", 100000]],
    )
    table = read(data)
    assert (table.sheet, table.notices, [c.header for c in table.carried]) == ("Results", [], ["Remarks"])
    order = read(data, Layout(("part_number", "quantity", "hole"), ("part_number",), "order"))
    assert (order.sheet, order.notices, list(order.columns)) == ("Results", [], ["hole", "part_number"])


def test_xlsx_damage_merges_and_formats(read, xlsx):
    def edit(book, sheet):
        sheet.merge_range("B2:B4", 0.048, book.add_format({"num_format": '0.000\\"'}))
        sheet.write("C2", datetime.date(2026, 3, 8), book.add_format({"num_format": "d-mmm"}))
        sheet.write("D2", 0.1, book.add_format({"num_format": "0%"}))
        sheet.write("D3", 0.1)
        sheet.set_row(2, options={"hidden": True})
        sheet.write_formula("C5", "=Gone!A1", None, "#REF!")
        sheet.write_formula("C6", "=1+2")
        sheet.write_formula("C7", "=1+2", None, 3)
        sheet.write_formula("D8", "=NA()", None, "#N/A")

    table = read(xlsx(edit, Jobs=JOBS))
    assert table.row_numbers == [2, 3, 5, 6, 7, 8]
    assert shown(table, "thickness")[:3] == ['0.0480 "', '0.0480 "', None]
    assert shown(table, "hole") == [datetime.date(2026, 3, 8), 6, "!#REF!", "!=1+2", 3, None]
    assert shown(table, "clearance") == ["10%", 0.1, None, None, None, "!#N/A"]


def test_a_formula_saved_without_its_value(read):
    book = openpyxl.Workbook()
    book.active.append(["hole", "shots"])
    book.active.append([3, "=5*1000"])
    assert "has no stored value" in str(read(saved(book)).columns["shots"].cells[0].reason)


def test_xml_with_prefixes_and_no_cell_references(read, xlsx, zipped):
    sheet = """<x:worksheet xmlns:x="http://schemas.openxmlformats.org/spreadsheetml/2006/main"><x:sheetData>
    <x:row><x:c t="inlineStr"><x:is><x:t>hole</x:t></x:is></x:c><x:c t="str"><x:v>shots</x:v></x:c></x:row>
    <x:row><x:c><x:v>3</x:v></x:c><x:c t='e'><x:v>#REF!</x:v></x:c></x:row>
    <x:row><x:c><x:v>4</x:v></x:c><x:c t="str" r="B3"><x:f>""</x:f><x:v></x:v></x:c></x:row>
    </x:sheetData></x:worksheet>"""
    table = read(zipped({"xl/worksheets/sheet1.xml": sheet}, xlsx(Jobs=JOBS)))
    assert (shown(table, "hole"), shown(table, "shots")) == ([3, 4], ["!#REF!", None])


def test_a_stray_cell_in_the_far_corner(read, xlsx):
    table = read(xlsx(lambda _, sheet: sheet.write("XFD1048576", "x"), Jobs=JOBS))
    assert (table.row_numbers, shown(table, "hole")) == ([2, 3], [2.8, 6])
    assert "1048576" in str(table.notices[0])


def test_xls(read, refusal):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Jobs")
    for column, header in enumerate(JOBS[0]):
        sheet.write(0, column, header)
    sheet.write_merge(1, 2, 1, 1, 1.2)
    sheet.write(1, 2, 2.8)
    sheet.row(2).set_cell_error(2, "#REF!")
    sheet.write(1, 3, 0.075, xlwt.easyxf(num_format_str="0.0%"))
    table = read(saved(book))
    assert [shown(table, name) for name in JOBS[0][1:]] == [[1.2, 1.2], [2.8, "!#REF!"], ["7.5%", None]]
    encrypted = saved(book).replace(
        "Workbook".encode("utf-16-le").ljust(32, b"\0"), "EncryptedPackage".encode("utf-16-le")
    )
    assert "password" in refusal(encrypted)
    sheet.write(65535, 255, "x")
    assert "IV65536" in refusal(saved(book))


def test_xlsb(read, zipped):
    def record(kind, body=b""):
        return bytes([kind] if kind < 128 else [kind & 127 | 128, kind >> 7]) + bytes([len(body)]) + body

    def text(value):
        return struct.pack("<I", len(value)) + value.encode("utf-16-le")

    def row(number, *cells):
        records = [record(kind, struct.pack("<2I", i, 0) + body) for i, (kind, body) in enumerate(cells)]
        return record(0, struct.pack("<I", number) + bytes(13)) + b"".join(records)

    book = record(131) + record(143) + record(156, bytes(8) + text("r1") + text("Jobs")) + record(144)
    sheet = record(129) + record(148, struct.pack("<4I", 0, 1, 0, 1)) + record(145)
    sheet += row(0, (6, text("hole")), (6, text("shots"))) + row(1, (5, struct.pack("<d", 2.8)), (3, b"\x17"))
    relations = '<Relationships><Relationship Id="r1" Target="worksheets/sheet1.bin"/></Relationships>'
    parts = {
        "xl/workbook.bin": book + record(157, bytes(26)) + record(132),
        "xl/_rels/workbook.bin.rels": relations,
        "xl/worksheets/sheet1.bin": sheet + record(146) + record(130),
    }
    table = read(zipped(parts))
    assert (shown(table, "hole"), shown(table, "shots")) == ([2.8], ["!#REF!"])


def test_ods(read, refusal, zipped):
    def cell(text="", attributes=""):
        return f"<table:table-cell {attributes}><text:p>{text}</text:p></table:table-cell>"

    def ods(*rows):
        body = "".join(
            f'<table:table-row table:number-rows-repeated="{n}">{cells}</table:table-row>'
            for n, cells in rows
        )
        content = f'<document><table:table table:name="Jobs">{body}</table:table></document>'
        return zipped({"mimetype": "application/vnd.oasis.opendocument.spreadsheet", "content.xml": content})

    header = (1, cell("hole") + cell("clearance"))
    number = cell("3", 'office:value-type="float" office:value="2.8"')
    share = cell("10%", 'office:value-type="percentage" office:value="0.1" table:number-rows-spanned="2"')
    blanks = (1_000_000, cell("", 'table:number-columns-repeated="16384"'))
    table = read(
        ods(
            header, (1, number + share), (1, cell("#REF!", 'calcext:value-type="error"')), blanks, (2, number)
        )
    )
    assert table.row_numbers == [2, 3, 1_000_004, 1_000_005]
    assert shown(table, "hole") == [2.8, "!#REF!", 2.8, 2.8]
    assert shown(table, "clearance") == ["10%", "10%", None, None]
    assert "1,048,576 rows" in refusal(ods(header, (10**9, number)))


def test_damaged_workbooks(read, refusal, xlsx, zipped, monkeypatch):
    data = xlsx(Jobs=JOBS)
    assert "damaged" in refusal(data[:-200])
    assert "damaged" in refusal(zipped({"xl/worksheets/sheet1.xml": "<worksheet><sheetData><row"}, data))
    assert "not a spreadsheet" in refusal(zipped({"word/document.xml": "<a/>"}))
    for at in range(0, len(data), 197):
        with contextlib.suppress(InputError):
            assert shown(read(data[:at] + b"\xff" + data[at + 1 :]), "hole") == [2.8, 6]
    monkeypatch.setattr(package, "MAX_UNPACKED_BYTES", 1000)
    assert "unpacks to more than" in refusal(data)
