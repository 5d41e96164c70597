"""The shape of an answer, and of a list's report."""

import csv
import re
from pathlib import Path

import openpyxl

DP980 = "select --material DP980 --thickness 1.4 --hole 8 --shots 500k"
JOBS = "id,material,thickness,hole,shots,mine\nA,DP980,1.4,8,500k,x\nB,SPCC,1.2,2.8,,y\nC,SUS430,0.5,8,,z\n"


def test_the_advised_punch_leads_then_the_set_the_checks_and_the_cautions(punch):
    shown = punch(*DP980.split()).out
    landmarks = [
        "Advised: PHAS13-50-P8.00",
        "Cheapest that passes: SPAS13-50-P8.00 (marginal: 92 %",
        "PHAS13-50-P8.00 (advised) or SPAS13-50-P8.00 (cheapest)",
        *("Button die", "Die hole", "Clearance", "Forces", "Buckling", "Cautions", "Assumed"),
    ]
    assert sorted(landmarks, key=shown.index) == landmarks
    assert len(re.findall("^- ", shown, re.MULTILINE)) == 3  # a least strength, a backing plate, slug pulling
    assert "strength unverified" in shown
    assert "Longest tip" not in shown  # 70 mm, on a 50 mm punch
    codes = {note["code"] for note in punch(*DP980.split(), "--json").json["notes"]}
    assert codes >= {"marginal", "wear", "extrapolated", "die_hole", "stripping", "breakage_life"}


def test_a_punch_too_short_for_its_stack_is_said_in_the_headline(punch):
    shown = punch(*DP980.split(), "--prefer", "advised", "--stripper-thickness", 30, "--length", 50).out
    assert "the die stack needs 57.4 mm" in shown.splitlines()[1]


def test_an_inch_answer_has_no_millimetres(punch):
    job = "--units inch --material 1008 --shape oblong --hole 0.5x0.25 --stripper-thickness 0.75 --thickness"
    for call in (
        f"select {job} 0.06",
        f"select {job} 0.4",
        f"limits {job} 0.06",
        f"check SPAS8-50-P5 {job} 0.06",
    ):
        shown = punch(*call.split()).out
        assert "0.5 × 0.25 in" in shown
        assert not re.search(r"\bmm\b|MPa|kN", shown), call


def test_a_list_counts_the_advised_punches_and_has_their_column_last(punch):
    Path("jobs.csv").write_text(JOBS)
    shown = punch("batch", "jobs.csv", "-o", "out.csv", "--die-entry", 1).out
    assert "another punch is advised: 2" in shown
    assert re.search(r"A +OK, marginal +SPAS13-50-P8.00 +PHAS13-50-P8.00 +uses 82 %", shown)
    assert "Needs attention" not in shown
    with Path("out.csv").open(encoding="utf-8-sig") as file:
        rows = list(csv.DictReader(file))
    assert [row["Advised punch's steel"] for row in rows] == ["HAP40", "SKD11", "SKH51"]
    headers = list(rows[0])
    assert headers.index("mine") < headers.index("Advised punch") < headers.index("Die entry (mm)")


def test_prefer_puts_the_advised_punch_on_the_order_and_results_print_legibly(punch):
    Path("jobs.csv").write_text(JOBS)
    punch("batch", "jobs.csv", "--prefer", "advised", "-o", "out.xlsx")
    book = openpyxl.load_workbook("out.xlsx")
    ordered = {cell for row in book["Order"].values for cell in row}
    assert "PHAS13-50-P8.00" in ordered
    assert "SPAS13-50-P8.00" not in ordered
    results = book["Results"]
    assert (results.page_setup.scale, results.print_title_cols) == (80, "$A:$C")
    assert not (results.sheet_properties.pageSetUpPr and results.sheet_properties.pageSetUpPr.fitToPage)
