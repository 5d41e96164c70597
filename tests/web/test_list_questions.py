"""What the page makes of a list whose headers say too little."""

from playwright.sync_api import expect

from tests.web.driving import settled
from tests.web.test_list_bench import cell, paste, punch_of


def start(page, text):
    page.goto("/file")
    settled(page)
    cell(page, -1, "id").focus()
    paste(page, text)


def test_one_click_reads_the_column_that_is_asked_about(page):
    start(page, "item\tcallout\tea/die\n1\tSPAS6-50-P4.20\t4\n2\tSPAS8-60-P6.30\t6\n")
    expect(page.locator("#doubts")).to_contain_text("ea/die")
    page.get_by_role("button", name="Read the column").click()
    expect(cell(page, 3, "quantity")).to_have_value("6")
    expect(page.locator("#doubts")).not_to_contain_text("ea/die")


def test_a_job_list_that_notes_its_punches_stays_a_job_list(page):
    start(page, "material\tthickness\thole\tin use\nSPCC\t1.2\t2.8\tSHAS8-60-P2.80\n")
    expect(punch_of(page, 2)).to_have_text("SPAS5-50-P2.80")


def test_pasted_ditto_marks_keep_their_columns(page):
    start(page, 'A\tSPCC\t1.2\t2.8\nB\t"\t"\t3\n')
    expect(cell(page, -2, "hole")).to_have_value("3")
    expect(punch_of(page, -2)).to_have_text("SPAS5-50-P3.00")
