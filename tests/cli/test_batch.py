import csv
import datetime
import errno
import os
from pathlib import Path

import openpyxl
import pytest

EXAMPLES = Path(__file__).parents[2] / "examples"
CLEAN = (
    "id,material,thickness,hole,shots,guided\nA,SPCC,1.6,3.5,200000,no\n"
    "B,SUS430,1,6,100000,yes\nC,SS400,6,10,100000,no\n"
)


def write(name, text, encoding="utf-8"):
    Path(name).write_text(text, encoding=encoding)
    return name


def essentials(ran):
    return [(r["status"], r["job"] | {"id": None}, r["part_number"]) for r in ran.json["results"]]


def results_of(path):
    header, *rows = openpyxl.load_workbook(path)["Results"].iter_rows(values_only=True)
    return [dict(zip(header, row, strict=True)) for row in rows]


def test_a_report_opens_on_what_needs_attention(punch):
    ran = punch("batch", EXAMPLES / "hard-jobs.xlsx", "-o", "report.xlsx")
    book = openpyxl.load_workbook("report.xlsx")
    assert (ran.status, book.active.title) == (1, "Summary")
    ids = [row[0] for row in book.active.iter_rows(values_only=True) if row[0] in ("C1", "C3", "F1", "F2")]
    assert ids[:2] == ["C3", "F1"]


def test_every_row_of_the_example_passes(punch):
    assert punch("batch", EXAMPLES / "jobs.xlsx", "-o", "report.xlsx").status == 0
    sheet = openpyxl.load_workbook("report.xlsx")["Results"]
    assert (sheet.freeze_panes, sheet.auto_filter.ref[:3], sheet.max_row) == ("D2", "A1:", 19)
    first = results_of("report.xlsx")[0]
    assert (first["Part number"], first["Force (kN)"], first["Die"]) == ("SPAS5-50-P2.80", 3.63, "Bracket")


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (
            "Nr.;Werkstoff;Dicke [mm];Loch;Hübe;geführt\nA;SPCC;1,6;3,5;200.000;nein\n"
            "B;1.4016;1;Ø6;100.000;ja\nC;SS400;6;10;100.000;nein\n",
            "cp1252",
        ),
        (
            "番号,材質,板厚,穴径,ショット数,ガイド\nA,ＳＰＣＣ,t1.6,φ3.5,20万,×\n"
            "B,SUS430,t1,φ6,10万,○\nC,SS400,t6,φ10,〃,×\n",
            "cp932",
        ),
        (
            "ลำดับ,วัสดุ,ความหนา,ขนาดรู,จำนวนช็อต,ไกด์\nA,spcc,๑.๖,3.5 มม.,2 แสน,ไม่มี\n"
            "B,430,1,6,1 แสน,มี\nC,ss400,6,10,-,\n",
            "cp874",
        ),
        (
            "Die 7\n\nNo\tMATERIAL\tThk\tHole Dia\tHits (x1000)\tGuided\n"
            "A\tSPCC\t1.6\t3.5\t200\tN\nB\tSUS430\t1\t6\t100\tY\nC\tSS400\t6\t10\t100\tN\n",
            "utf-16",
        ),
    ],
)
def test_a_list_as_people_save_it_gives_the_clean_results(punch, text, encoding):
    clean = punch("batch", write("clean.csv", CLEAN), "--json")
    assert essentials(punch("batch", write("saved.csv", text, encoding), "--json")) == essentials(clean)


def test_a_bad_row_is_named_and_the_rest_go_on(punch):
    ran = punch("batch", write("jobs.csv", "hole,thickness,tensile\n5,1,400\n5,1,80\n6,1,400\n"), "--json")
    assert (ran.status, [r["status"] for r in ran.json["results"]]) == (1, ["ok", "invalid", "ok"])
    assert ran.json["results"][1]["error"].startswith('jobs.csv, cell C3 (tensile): "80" has no unit')


def test_a_list_with_only_bad_rows_still_gets_a_report(punch):
    assert punch("batch", write("jobs.csv", "hole,thickness,material\nx,y,z\n"), "-o", "out.xlsx").status == 1
    assert results_of("out.xlsx")[0]["Status"] == "INVALID"


def test_flags_fill_only_the_gaps(punch):
    text = "hole,thickness,tensile\n5,,\n5,2,\n5,,980\n"
    results = punch("batch", write("holes.csv", text), "--thickness", "1.2", "--shear", "300", "--json").json[
        "results"
    ]
    assert [(r["job"]["thickness_mm"], r["job"]["shear_mpa"]) for r in results] == [
        (1.2, 300),
        (2, 300),
        (1.2, 784),
    ]


def test_a_shape_flag_is_for_the_holes_that_need_one(punch):
    ran = punch(
        "batch",
        write("holes.csv", "hole\n5\n12x5\n□6\n"),
        "--material",
        "SPCC",
        "--thickness",
        "1",
        "--shape",
        "oblong",
        "--json",
    )
    assert [r["job"]["shape"] for r in ran.json["results"]] == ["round", "oblong", "rectangle"]


@pytest.mark.parametrize(
    ("flags", "says"),
    [
        (("--material", "SPCC"), "No column gives the thickness"),
        (("--material", "SPC0", "--thickness", "1"), "--material"),
    ],
)
def test_a_fault_in_every_row_is_one_error(punch, flags, says):
    ran = punch("batch", write("holes.csv", "hole\n5\n6\n"), *flags)
    assert (ran.status, says in ran.err, len(ran.err.splitlines())) == (2, True, 1)


def test_it_says_how_each_column_was_read(punch):
    ran = punch(
        "batch",
        write("jobs.csv", "Stock size,hole,material,Who\n1,5,SPCC,me\n"),
        "--column",
        "thickness=Stock size",
        "--json",
    )
    assert '"Stock size" was read as thickness' in ran.err
    assert 'not used in the calculation: "Who"' in ran.err


VARIED = """id,material,temper,tensile,thickness,hole,shape,length,steel,clearance,guided,Status,Remarks
1,brass,soft,,16 thou,2.8 +0.1/0,,,,10%,yes,new,=1+1
2,,,80 kgf/mm2,1.2mm,12x5mm,slot,60mm,M2,,,,@me
3,304,,,18 ga,4-Ø5mm,,,,,,,
4,SPCC,,,1mm,20mm x 6mm R1.5,,,,,,,
5,SPCC,,700,1mm,5mm,,,,,,,
6,SPCC,,,1mm,5x20mm,,,,,,,
7,SUS034,,,16 ga,5mm,,,,,,,
"""


@pytest.mark.parametrize("report", ["report.xlsx", "report.csv"])
@pytest.mark.parametrize("flags", [("--units", "inch"), ("--lang", "th"), ("--lang", "ja")])
def test_our_own_report_can_be_fed_back_in(punch, report, flags):
    first = punch("batch", write("jobs.csv", VARIED), *flags, "-o", report, "--json")
    again = punch("batch", report, "-o", "again.xlsx", "--json")
    for before, after in zip(first.json["results"], again.json["results"], strict=True):
        assert (after["status"], after["part_number"]) == (before["status"], before["part_number"])
        assert (after["force_n"], after["job"]["quantity"]) == (
            pytest.approx(before["force_n"]),
            before["job"]["quantity"],
        )
    assert again.json["notices"] == []
    carried = [value for value in results_of("again.xlsx")[0].values() if value in ("new", "=1+1")]
    assert carried == ["new", "=1+1"]


HOSTILE = [
    "=cmd|' /C calc'!A0",
    "+1+1",
    "-2+3",
    "@SUM(A1)",
    "<r><t>x</t></r>",
    "http://example.invalid",
    "a\x07b",
    "{=1}",
]


def test_users_text_stays_text(punch):
    with Path("jobs.csv").open("w", newline="") as file:
        csv.writer(file).writerows(
            [("id", "material", "thickness", "hole", "=head"), *((t, "SPCC", 1, 5, t) for t in HOSTILE)]
        )
    punch("batch", "jobs.csv", "-o", "out.xlsx")
    book = openpyxl.load_workbook("out.xlsx")
    formulas = [c.value for sheet in book for row in sheet.iter_rows() for c in row if c.data_type == "f"]
    assert all(formula.startswith(("=MAX(", "=SUM(E")) for formula in formulas)
    assert [row["=head"].strip() for row in results_of("out.xlsx")][:6] == HOSTILE[:6]
    punch("batch", "jobs.csv", "-o", "out.csv")
    with Path("out.csv").open(encoding="utf-8-sig", newline="") as file:
        cells = [cell for row in csv.reader(file) for cell in row]
    assert "'=head" in cells
    assert not [cell for cell in cells if cell.startswith(("=", "+", "-", "@")) or "\x07" in cell]


def test_carried_cells_keep_their_kind(punch):
    book = openpyxl.Workbook()
    book.active.append(["material", "thickness", "hole", "Due", "Done", "Cost"])
    book.active.append(["SPCC", 1, 5, datetime.datetime(2027, 1, 5), True, -2.5])
    book.save("jobs.xlsx")
    punch("batch", "jobs.xlsx")
    row = results_of("jobs-report.xlsx")[0]
    assert (row["Due"], row["Done"], row["Cost"]) == (datetime.datetime(2027, 1, 5), True, -2.5)


def test_annotate_adds_to_a_copy(punch):
    before = (EXAMPLES / "jobs.xlsx").read_bytes()
    punch("batch", EXAMPLES / "jobs.xlsx", "--annotate", "-o", "copy.xlsx")
    sheet = openpyxl.load_workbook("copy.xlsx")["Jobs"]
    assert [cell.value for cell in sheet[2] if cell.value][7:10] == ["Bracket", "OK", "SPAS5-50-P2.80"]
    assert (EXAMPLES / "jobs.xlsx").read_bytes() == before
    assert essentials(punch("batch", "copy.xlsx", "--json")) == essentials(
        punch("batch", EXAMPLES / "jobs.xlsx", "--json")
    )


@pytest.mark.parametrize(
    "output", ["jobs.csv", "./sub/../jobs.csv", "shelf.csv", "report.pdf", "nowhere/report.xlsx"]
)
def test_a_bad_output_is_refused_and_inputs_are_untouched(punch, output):
    Path("sub").mkdir()
    ran = punch(
        "batch",
        write("jobs.csv", CLEAN),
        "--stock",
        write("shelf.csv", "part_number,count\nSPAS5-50-P3,1\n"),
        "-o",
        output,
    )
    assert (ran.status, Path("jobs.csv").read_text(), Path("shelf.csv").read_text()[:4]) == (2, CLEAN, "part")


@pytest.mark.parametrize(
    ("failure", "status", "says"),
    [
        (OSError(errno.ENOSPC, "full"), 2, "disk is full"),
        (PermissionError(), 2, "open in Excel"),
        (KeyboardInterrupt(), 130, ""),
    ],
)
def test_a_failed_write_leaves_the_old_report_whole(punch, monkeypatch, failure, status, says):
    def fail(_):
        raise failure

    write("report.xlsx", "the old report")
    monkeypatch.setattr(os, "fsync", fail)
    ran = punch("batch", write("jobs.csv", CLEAN), "-o", "report.xlsx")
    assert (ran.status, says in ran.err) == (status, True)
    assert (Path("report.xlsx").read_text(), len(list(Path().iterdir()))) == ("the old report", 2)


@pytest.mark.parametrize("units", ["si", "inch"])
def test_the_template_runs_as_it_is_and_is_never_overwritten(punch, units):
    punch("template", "jobs.xlsx", "--units", units)
    assert any(
        rule.type == "list"
        for rule in openpyxl.load_workbook("jobs.xlsx").active.data_validations.dataValidation
    )
    ran = punch("batch", "jobs.xlsx", "--json")
    assert (ran.status, len(ran.json["results"]), ran.json["notices"]) == (0, 3, [])
    assert punch("template", "jobs.xlsx").status == 2


def test_a_dash_beside_a_circle_means_no_whatever_the_flag(punch):
    jobs = write("jobs.csv", "hole,guided\n5,○\n5,－\n5,\n")
    ran = punch("batch", jobs, "--material", "SPCC", "--thickness", "1", "--guided", "--json")
    assert [result["job"]["guided"] for result in ran.json["results"]] == [True, False, True]


def test_a_width_column_is_a_second_side_or_the_strips_own(punch):
    jobs = write("jobs.csv", "hole,width,shape\n10,6,rectangle\n10,6,\n10,120,\n10,,rectangle\n10,,square\n")
    results = punch("batch", jobs, "--material", "SPCC", "--thickness", "1", "--json").json["results"]
    tips = [
        result["punch"] and (result["punch"]["tip_mm"], result["punch"]["tip_width_mm"]) for result in results
    ]
    assert tips == [(10, 6), None, (10, None), None, (10, 10)]
