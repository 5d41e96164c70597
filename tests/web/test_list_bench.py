"""The list workbench: its flows in Chromium, and then its route alone."""

import csv
import io
import json
import re

import openpyxl
import pytest
from playwright.sync_api import expect

from tests.web.driving import Bench, choose_file, downloaded, drop, field, settled, switch, workbook

PART = "SPAS5-50-P2.80"
SHEET = b"id,material,thickness,hole\nA,SPCC,1.2,2.8\nB,SPCC,thin,3\nC,SS400,6,10\n"


@pytest.fixture
def page(page):
    page.goto("/file")
    settled(page)
    return page


def cell(page, row, name):
    return page.locator(f"#cell{row}-{name}")


def punch_of(page, row):
    return page.locator(f"#row{row} > tr > td > button[data-view]")


def paste(page, text):
    page.evaluate("(text) => navigator.clipboard.writeText(text)", text)
    page.keyboard.press("Control+V")


def test_a_list_from_nothing_by_keyboard_survives_a_reload_a_language_and_units(page):
    cell(page, -1, "id").focus()
    for key in ("A", "Tab", *"SPCC", "Tab", *"1.2", "Tab", *"2.8", "Enter"):
        page.keyboard.press(key)
    expect(cell(page, -2, "hole")).to_be_focused()
    expect(punch_of(page, -1)).to_have_text(PART)
    settled(page)
    page.reload()
    switch(page, "language", "th")
    switch(page, "units", "inch")
    expect(cell(page, -1, "thickness")).to_have_value("0.0472")  # 1.2 / 25.4
    expect(punch_of(page, -1)).to_have_text(PART)
    cell(page, -1, "hole").fill("0.25")
    page.keyboard.press("Enter")
    expect(punch_of(page, -1)).to_contain_text("P6.35")
    switch(page, "units", "auto")
    assert [cell(page, -1, name).input_value() for name in ("thickness", "hole")] == ["1.2", "6.35"]
    page.keyboard.press("Control+Z")
    expect(cell(page, -1, "hole")).to_have_value("2.8")
    page.keyboard.press("Control+Y")
    expect(cell(page, -1, "hole")).to_have_value("6.35")


def test_cells_from_excel_with_and_without_their_headers(page):
    cell(page, -1, "material").focus()
    paste(page, "SPCC\t1.2\t2.8\r\nSPCC\t1.2\t5\r\n")
    expect(punch_of(page, -1)).to_have_text(PART)
    expect(punch_of(page, -2)).to_contain_text("P5.00")
    expect(cell(page, -1, "material")).to_have_value("SPCC")
    paste(page, "穴径\t板厚\t材質\r\n4\t1.2\tSPCC\r\n")
    expect(punch_of(page, -3)).to_contain_text("P4.00")
    expect(punch_of(page, -2)).to_contain_text("P5.00")
    page.get_by_role("button", name="Undo").click()
    expect(punch_of(page, -3)).to_have_count(0)
    expect(punch_of(page, -1)).to_have_text(PART)


def test_rows_that_need_attention_are_mended_where_they_stand(page):
    drop(page, "งาน.csv", SHEET)
    page.get_by_role("button", name="Need attention (2)").click()
    expect(page.locator("#row2")).to_have_count(0)
    expect(cell(page, 3, "thickness")).to_have_attribute("aria-invalid", "true")
    cell(page, 3, "thickness").fill("1")
    page.keyboard.press("Enter")
    expect(punch_of(page, 3)).to_contain_text("P3.00")
    remedy = page.locator("#row4 .choices li:has(button)").first
    promised = re.search(r"[A-Z]+[\d.]+-[\w.-]+\w", remedy.inner_text())[0]
    remedy.get_by_role("button").click()
    expect(punch_of(page, 4)).to_have_text(promised)
    punch_of(page, 4).click()
    expect(page.locator("#row4")).to_contain_text("Buckling")
    page.get_by_role("button", name="Order", exact=True).click()
    expect(page.locator("#order")).to_contain_text(promised)
    order = downloaded(page, "Order for upload")
    assert order.suggested_filename == "งาน-order.csv"
    # Changed every 25,000 of its 100,000 shots, it takes four punches.
    assert {f"{PART},1", f"{promised},4"} <= set(order.path().read_text().splitlines())
    assert "Results" in workbook(downloaded(page, "Excel workbook")).sheetnames


def test_an_unread_column_is_given_its_meaning_and_the_form_fills_a_blank(page):
    choose_file(page, "jobs.csv", b"id,hole,Stock used\nA,2.8,1.2\n")
    expect(page.locator("#material-error")).to_be_visible()
    field(page, "material").fill("SPCC")
    page.get_by_label("C: Stock used").select_option("thickness")
    expect(punch_of(page, 2)).to_have_text(PART)
    expect(page.locator("#unread")).to_have_count(0)


def test_a_files_cells_keep_their_size_when_the_answer_is_shown_in_inches(page):
    choose_file(page, "jobs.csv", b"material,thickness,hole\nSPCC,0.04,0.25\n")
    page.get_by_label("Units of this list").select_option("inch")
    expect(punch_of(page, 2)).to_contain_text("P6.35")
    switch(page, "units", "kgf")
    expect(punch_of(page, 2)).to_contain_text("P6.35")


def test_the_template_comes_back_as_the_users_own_workbook_with_answers(page):
    with page.expect_download() as waiting:
        page.get_by_role("link", name="template").click()
    choose_file(page, "jobs.xlsx", waiting.value.path().read_bytes())
    cell(page, 2, "hole").fill("4")
    row = [each.value for each in workbook(downloaded(page, "Your workbook with answers")).active[2]]
    assert 4 in row
    assert any(str(value).endswith(": 2.8 → 4") for value in row)
    assert any("P4.00" in str(value) for value in row)


def test_an_order_list_is_known_as_one_and_a_file_that_is_no_table_is_named(page, examples):
    choose_file(page, "order.xlsx", (examples / "order.xlsx").read_bytes())
    expect(page.get_by_label("An order: check")).to_be_checked()
    choose_file(page, "scan.pdf", b"%PDF-1.4")
    expect(page.locator("#list-fault")).to_contain_text("scan.pdf")
    expect(page.locator("[data-download]")).to_have_count(0)


def test_a_list_that_is_dropped_on_the_first_tab_can_take_the_advised_punch(page):
    page.goto("/")
    settled(page)
    drop(page, "jobs.csv", b"material,thickness,hole,shear\nSPCC,1.2,3,450 MPa\nSS400,6,1,\n")
    page.locator("#row2").get_by_role("button", name="Order the advised punch").click()
    expect(page.locator("#row2 .part")).to_contain_text("P3.00")
    expect(page.locator("#row2 .finding")).to_have_count(0)
    downloaded(page, "Order for upload")
    expect(page.get_by_role("alert")).to_contain_text("must be solved first: rows 3")


def test_the_example_is_a_list_that_can_be_undone(page):
    page.goto("/file?units=inch")
    page.get_by_role("button", name="Show an example").click()
    expect(page.locator("#row-1")).to_contain_text("P2.80")
    page.get_by_role("button", name="Undo").click()
    expect(page.locator("#panel-rows")).to_contain_text("(0)")


def test_a_stopped_server_takes_the_verdict_and_the_downloads_away(page):
    choose_file(page, "jobs.csv", SHEET)
    page.route("**/view/**", lambda route: route.abort())
    field(page, "shots").fill("5000")
    expect(page.get_by_role("alert")).to_contain_text("does not answer")
    expect(page.get_by_role("button", name="Excel workbook")).to_be_hidden()


def results(bench):
    return list(csv.DictReader(io.StringIO(bench.file("csv").decode("utf-8-sig"))))


def test_a_corrected_list_is_answered_as_the_corrected_file_would_be(web):
    bench = Bench(web, "list").act("open", SHEET, name="jobs.csv").act("remove", row=4)
    bench.act("cell", row=3, name="thickness", value="1").act("cell", row=2, name="steel", value="SKH51")
    bench.act("paste", row=-1, name="id", value="D\tSUS304\t1\t5\n")
    mended = b"id,material,thickness,hole,steel\nA,SPCC,1.2,2.8,SKH51\nB,SPCC,1,3,\nD,SUS304,1,5,\n"
    assert bench.file("csv") == web.post("/api/batch?format=csv", content=mended).content


def test_a_remedy_keeps_its_size_in_a_column_of_inches(web):
    bench = Bench(web, "list").act(
        "open", b"material,thickness (mm),hole (in)\nSUS304,1,0.04\n", name="a.csv"
    )
    hole = json.loads(re.search(r'"values": (\{"hole": .*?\})', bench.html)[1])["hole"]
    assert hole.endswith(" mm")
    assert results(bench.act("cell", row=2, values={"hole": hole}))[0]["Status"] == "ok"


def test_a_products_own_part_numbers_do_not_make_an_order_list(web):
    sheet = b"part number,material,thickness,hole\nBRK-100,SPCC,1.2,2.8\n"
    assert Bench(web, "list").act("open", sheet, name="a.csv").held["work"]["kind"] == "batch"


def test_corrections_stay_with_their_worksheet(web):
    book, data = openpyxl.Workbook(), io.BytesIO()
    for sheet in (book.active, book.create_sheet("Second")):
        sheet.append(["material", "thickness", "hole"])
        sheet.append(["SPCC", 1.2, 2.8])
    book.save(data)
    bench = (
        Bench(web, "list")
        .act("open", data.getvalue(), name="a.xlsx")
        .act("cell", row=2, name="hole", value="5")
    )
    assert results(bench.set({"sheet": "Second"}))[0]["Part number"] == PART
    bench.act("cell", row=2, name="hole", value="4")
    for sheet, tip in [("", "P5.00"), ("Sheet", "P5.00"), ("2", "P4.00"), ("1", "P5.00")]:
        assert tip in results(bench.set({"sheet": "Sec"}).set({"sheet": sheet}))[0]["Part number"]


@pytest.mark.parametrize(
    ("text", "code"),
    [("1\t" * 20 + "\n", "paste_too_wide"), ("1\t2\n" * 5001, "too_many_rows")],
    ids=["wide", "long"],
)
def test_a_paste_that_does_not_fit_is_refused_whole(web, text, code):
    assert Bench(web, "list").post({"do": "paste", "value": text}).json()["code"] == code


def test_a_long_list_is_shown_a_page_at_a_time(web):
    bench = Bench(web, "list").act(
        "open", b"material,thickness,hole\n" + b"SPCC,1.2,2.8\n" * 120, name="a.csv"
    )
    bench.held["view"]["page"] = 99
    assert re.findall(r'<tbody id="row(\d+)', bench.act("show").html) == list(map(str, range(102, 122)))


def test_a_users_text_stays_text(web):
    mark = "\"'><img src=x>"
    sheet = "id,material,thickness,hole,<img src=x>\n<img src=x>,<img src=x>,1,3,<img src=x>\n"
    bench = (
        Bench(web, "list").act("open", sheet.encode(), name=mark).act("cell", row=2, name="hole", value=mark)
    )
    for each in (bench.html, bench.set({"material": mark, "column": mark, "steel": mark}).html):
        assert "<img src=x" not in each
        assert "&lt;img src=x" in each


def sizes(bench):
    return [(row["ID"], float(row["Thickness (mm)"]), float(row["Hole (mm)"])) for row in results(bench)]


@pytest.mark.parametrize(
    ("pasted", "added"),
    [
        ("hole\tid\tthickness\tmaterial\n4\tD\t1.5\tSPCC\n", ("D", 1.5, 4)),
        ("id\tmaterial\tthickness (in)\thole (in)\nD\tSPCC\t0.05\t1/4\n", ("D", 1.27, 6.35)),
        ("id\tmaterial\tthickness\thole\nD\tSPCC\t1,5\t4,125\n", ("D", 1.5, 4.125)),
    ],
)
def test_rows_with_headers_join_the_list_and_keep_their_meaning(web, pasted, added):
    bench = Bench(web, "list").act("open", SHEET, name="jobs.csv").act("paste", value=pasted)
    assert sizes(bench.act("remove", row=3)) == [("A", 1.2, 2.8), ("C", 6, 10), added]


def test_what_cannot_join_the_list_is_named(web):
    bench = Bench(web, "list").act("example")
    order = f"part number\tquantity\n{PART}\t2\n"
    assert bench.post({"do": "paste", "value": order}).json()["code"] == "paste_other_kind"
    bench.act("paste", value="thickness\thole\tCustomer\n1\t3\tAcme\n")
    assert re.search("left out: .*Customer", bench.html)


def test_a_paste_fills_only_the_rows_that_are_shown(web):
    sheet = b"id,material,thickness,hole\nA,SPCC,x,3\nB,SPCC,1.2,3\nC,SPCC,x,3\nD,SPCC,1.2,3\n"
    bench = Bench(web, "list").act("open", sheet, name="jobs.csv")
    bench.held["view"]["panel"] = "attention"
    column = {"row": 2, "name": "thickness"}
    assert bench.post({"do": "paste", "value": "1\n1\n1\n", **column}).json()["code"] == "paste_too_long"
    bench.act("paste", value="0.8\n1\n", **column)
    assert [row[1] for row in sizes(bench)] == [0.8, 1.2, 1, 1.2]


def test_a_ditto_mark_outlives_the_row_above_it(web):
    sheet = "id,material,thickness,hole\nA,SPCC,1,3\nB,SPCC,1.6,4\nC,SPCC,〃,5\n".encode()
    bench = Bench(web, "list").act("open", sheet, name="jobs.csv").act("remove", row=3)
    assert sizes(bench) == [("A", 1, 3), ("C", 1.6, 5)]


def own_workbook(*rows):
    book, data = openpyxl.Workbook(), io.BytesIO()
    for row in (("id", "material", "thickness", "hole"), *rows):
        book.active.append(row)
    book.active["C2"].number_format = "d-mmm"
    book.save(data)
    return data.getvalue()


def test_the_annotated_copy_holds_each_correction_and_marks_it(web):
    data = own_workbook(("A", "SPCC", 46024, 3), ("B", "SPCC", 1, 4), ("C", "SPCC", 1, 5))
    bench = Bench(web, "list").act("open", data, name="a.xlsx").act("remove", row=3)
    bench.act("cell", row=2, values={"thickness": "1.2", "id": "=A9"}).act(
        "cell", row=4, values={"shots": "5000"}
    )
    copy = bench.file("annotated")
    sheet = openpyxl.load_workbook(io.BytesIO(copy)).active
    assert [(each.value, each.data_type) for each in (sheet["A2"], sheet["C2"])] == [("=A9", "s"), (1.2, "n")]
    assert [each.fill.fill_type for each in sheet[2][:4]] == ["solid", None, "solid", None]
    assert [bool(sheet[f"D{row}"].font.strike) for row in (2, 3)] == [False, True]
    again = results(Bench(web, "list").act("open", copy, name="a.xlsx"))
    assert [(float(row["Thickness (mm)"]), int(row["Shots"])) for row in again] == [(1.2, 100_000), (1, 5000)]


def test_a_copy_that_is_corrected_again_tells_of_both_corrections_and_raises_no_doubt(web):
    data = own_workbook(("A", "SPCC", "1 mm", 3))
    for cells in ({"material": "SUS304"}, {"hole": "4"}):
        bench = Bench(web, "list").act("open", data, name="a.xlsx")
        assert 'id="doubts"' not in bench.html
        data = bench.act("cell", row=2, values=cells).file("annotated")
    row = list(openpyxl.load_workbook(io.BytesIO(data)).active.values)[1]
    assert row[-1] == "material: SPCC → SUS304; hole: 3 → 4"


def test_a_correction_never_overwrites_a_formula(web):
    bench = Bench(web, "list").act("open", own_workbook(("A", "SPCC", 1, "=1+2")), name="a.xlsx")
    refusal = bench.act("cell", row=2, name="hole", value="4").post({}, params={"format": "annotated"}).json()
    assert (refusal["code"], "D2" in refusal["error"]) == ("cannot_correct", True)


@pytest.mark.parametrize(("kind", "language"), [("batch", "th"), ("order", "ja")])
def test_a_downloaded_workbook_comes_back_as_the_kind_of_list_that_it_was(web, kind, language):
    sheets = {"batch": SHEET, "order": f"part number,material,thickness,hole\n{PART},SPCC,1.2,2.8\n".encode()}
    report = Bench(web, "list", lang=language).act("open", sheets[kind], name="a.csv").file("xlsx")
    assert Bench(web, "list").act("open", report, name="a.xlsx").held["work"]["kind"] == kind
