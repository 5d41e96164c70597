"""Files that the release wrote still open, with nothing lost. Expected values are those of their inputs."""

import csv
from pathlib import Path

import openpyxl
import pytest

JOB_KEYS = ("id", "thickness_mm", "hole_min_mm", "hole_max_mm", "shape", "shots", "guided", "ejector")
# The rows of jobs.csv that can be read.
JOBS = [
    ("J1", 1.2, 2.8, 2.8, "round", 100_000, False, False),
    ("J2", 1, 6, 6.1, "round", 50_000, True, False),
    ("J3", 1.5, 12, 12, "oblong", 100_000, False, True),
    ("J4", 1, 5.5, 5.5, "round", 100_000, False, False),
    ("J5", 6, 3, 3, "round", 100_000, False, False),
]
SHEET = ("--material", "SPCC", "--thickness", 1.2)


def rows_of(name):
    if name.endswith(".csv"):
        with Path(name).open(encoding="utf-8-sig", newline="") as file:
            return list(csv.DictReader(file))
    header, *rows = openpyxl.load_workbook(name).worksheets[0].values
    return [dict(zip(header, row, strict=True)) for row in rows]


def jobs_of(ran, key):
    return [row["job"][key] for row in ran.json["results"]]


@pytest.mark.parametrize(
    "name", ["report-en.xlsx", "report-th.xlsx", "report-ja.xlsx", "report.csv", "annotated.xlsx"]
)
def test_a_report_is_read_back_as_its_jobs(punch, name):
    ran = punch("batch", f"written-{name}", "--json")
    results = ran.json["results"]
    assert [row["status"] for row in results] == ["ok", "ok", "ok", "ok", "no_fit", "invalid"]
    for row, job in zip(results, JOBS, strict=False):
        assert tuple(row["job"][key] for key in JOB_KEYS) == pytest.approx(job)
    assert jobs_of(ran, "quantity")[:5] == [4, 2, 1, 3, 1]
    assert jobs_of(ran, "shear_mpa")[:5] == jobs_of(punch("batch", "jobs.csv", "--json"), "shear_mpa")[:5]
    assert results[0]["ordering"]["spares"] is not None


@pytest.mark.parametrize("name", ["report-en.xlsx", "report-th.xlsx", "report.csv"])
def test_a_report_fed_back_carries_only_the_users_own_column(punch, name):
    """A released result column that was no longer recognised would be carried along as the user's."""
    punch("batch", "jobs.csv", "-o", "direct.csv")
    punch("batch", f"written-{name}", "-o", "again.csv")
    direct, again = rows_of("direct.csv"), rows_of("again.csv")
    assert list(again[0]) == list(direct[0])
    assert [row["Die"] for row in again] == ["Bracket"] * 2 + ["Cover"] * 4


def test_the_workbook_of_one_answer_is_read_back_as_its_job(punch):
    ran = punch("batch", "written-answer.xlsx", "--json")
    assert (ran.status, jobs_of(ran, "hole_mm"), jobs_of(ran, "thickness_mm")) == (0, [2.8], [1.2])


@pytest.mark.parametrize("name", ["written-template.xlsx", "written-template.csv"])
def test_a_template_is_read_with_every_column(punch, name):
    ran = punch("batch", name, "--json")
    assert (ran.status, jobs_of(ran, "id"), jobs_of(ran, "quantity")) == (0, ["A1", "A2", "A3"], [4, 2, 1])
    assert len(ran.json["columns_read"]) >= len(rows_of(name)[0])


def test_an_empty_log_can_be_filled_in_and_fitted(punch):
    book = openpyxl.load_workbook("written-log.xlsx")
    sheet = book.worksheets[0]
    fields = [cell.value.split(" (")[0].lower().replace(" ", "_") for cell in sheet[1]]
    for number, row in enumerate(rows_of("log.csv"), start=2):
        for column, field in enumerate(fields, start=1):
            sheet.cell(number, column).value = row.get(field)
    book.save("filled.xlsx")
    assert punch("calibrate", "filled.xlsx", "-o", "curves.csv").status == 0
    assert {row["steel"] for row in rows_of("curves.csv")} == {"SKD11", "HAP40"}


@pytest.mark.parametrize("name", ["written-catalog.csv", "written-catalog.xlsx"])
def test_an_exported_catalog_keeps_every_row_and_its_own_sizes(punch, name):
    def sizes(row):
        numbers = [float(row[key] or 0) for key in ("shank", "tip_min", "tip_max", "tip_length", "head")]
        return row["style"], row["steel"], row["shape"], row["lengths"], *numbers

    assert punch("catalog", "--catalog", name, "--export", "again.csv").status == 0
    assert sorted(map(sizes, rows_of("again.csv"))) == sorted(map(sizes, rows_of(name)))
    chosen = punch("select", *SHEET, "--hole", 8, "--style", "heavy", "--catalog", name, "--json").json
    assert (chosen["status"], chosen["punch"]["style"]) == ("ok", "heavy")
    assert punch("check", chosen["part_number"], *SHEET, "--catalog", name).status == 0


def test_an_exported_catalog_can_be_laid_over_the_bundled_one(punch):
    catalogs = ("--catalog", "written-catalog.csv", "--catalog", "bundled")
    assert punch("select", *SHEET, "--hole", 2.8, *catalogs).status == 0


@pytest.mark.parametrize("name", ["written-curves.csv", "written-curves.xlsx"])
@pytest.mark.parametrize(("steel", "shots", "stress"), [("SKD11", 92_760, 920), ("HAP40", 102_000, 1248)])
def test_a_curve_file_sets_the_limit_at_its_own_points(punch, name, steel, shots, stress):
    ran = punch("limits", *SHEET, "--steel", steel, "--shots", shots, "--curves", name, "--json")
    assert ran.json["allowed_mpa"] == pytest.approx(stress)


def test_an_order_report_is_read_back_as_its_lines(punch):
    ran = punch("order", "written-order.xlsx", "--json")
    results = ran.json["results"]
    assert jobs_of(ran, "id") == [f"L{line}" for line in range(1, 8)]
    assert jobs_of(ran, "quantity")[:4] == [5, 2, 1, 1]
    assert [row["part_number"] for row in results[:4]] == [
        row["part_number"] for row in rows_of("order.csv")[:4]
    ]
    assert [row["status"] for row in results] == ["ok"] * 3 + ["fails"] * 2 + ["ok", "invalid"]


def test_an_upload_file_is_read_as_an_order(punch):
    ran = punch("order", "written-upload.csv", "--json")
    assert [(row["part_number"], row["job"]["quantity"]) for row in ran.json["results"]] == [
        (row["part_number"], int(row["quantity"])) for row in rows_of("written-upload.csv")
    ]


def test_a_stock_list_is_taken_off_the_order(punch):
    """Five are wanted and three are on the shelf."""
    ordering = punch("order", "order.csv", "--stock", "stock.csv", "--json").json["results"][0]["ordering"]
    assert (ordering["from_stock"], ordering["to_order"]) == (3, 2)


@pytest.mark.parametrize("command", ["batch", "order"])
def test_a_die_workbook_is_read_back_as_its_punches(punch, command):
    header, *rows = openpyxl.load_workbook("written-die.xlsx")["Results"].values
    ran = punch(command, "written-die.xlsx", "--json")
    assert "invalid" not in [row["status"] for row in ran.json["results"]]
    assert jobs_of(ran, "id") == [row[header.index("ID")] for row in rows]
    assert jobs_of(ran, "quantity") == [row[header.index("Quantity")] for row in rows]


@pytest.mark.parametrize("name", ["report.csv", "report-th.xlsx", "report-ja.xlsx"])
def test_a_second_release_report_keeps_its_newer_fields_and_the_users_column(punch, name):
    punch("batch", "stack-jobs.csv", "-o", "direct.csv")
    punch("batch", f"written-2-{name}", "-o", "again.csv")
    direct, again = rows_of("direct.csv"), rows_of("again.csv")
    assert list(again[0]) == list(direct[0])
    assert [row["Part number"] for row in again] == [row["Part number"] for row in direct]
    assert [row["Die"] for row in again] == ["Cover"] * 2


def test_a_second_release_project_keeps_its_decisions(punch):
    """It was saved with --blank --pitch 64 --pin 7=SPAS8-50-P4.50 --override 1:steel=SKH51 --leave-out 9."""
    answer = punch("die", "written-2-plate.die.json", "--json").json
    results = {row["job"]["id"]: row for row in answer["results"]}
    punch_of = {hole["id"]: results[hole["result"]] for hole in answer["die"]["layout"]}
    assert list(punch_of) == list("12345678")
    assert punch_of["7"]["part_number"] == "SPAS8-50-P4.50"
    assert punch_of["1"]["punch"]["steel"] == "SKH51"
    assert answer["die"]["pitch_mm"] == 64


def test_a_second_release_project_of_a_hole_table_is_the_same_die(punch):
    reopened, direct = (
        punch("die", "written-2-holes.die.json", "--json"),
        punch("die", "holes.csv", *SHEET, "--json"),
    )
    assert reopened.json["die"]["layout"] == direct.json["die"]["layout"]


def test_a_second_release_shop_file_sets_its_units(punch):
    ran = punch(
        "select",
        "--material",
        "SPCC",
        "--thickness",
        0.04,
        "--hole",
        0.25,
        "--json",
        "--shop",
        "written-2-punch.toml",
    )
    assert ran.json["job"]["hole_mm"] == pytest.approx(6.35)


def test_a_second_release_order_template_catalog_log_and_die_workbook_are_read(punch):
    assert jobs_of(punch("order", "written-2-order.xlsx", "--json"), "quantity")[:2] == [2, 2]
    assert jobs_of(punch("batch", "written-2-template.xlsx", "--json"), "id") == ["A1", "A2", "A3"]
    chosen = punch("select", *SHEET, "--hole", 2.8, "--catalog", "written-2-catalog.csv", "--json")
    assert chosen.json["part_number"] == "SPAS5-50-P2.80"
    assert [each["steel"] for each in punch("calibrate", "written-2-log.xlsx", "--json").json["steels"]] == [
        "SKD11"
    ]
    assert "SPAS8-50-P4.50" in punch("order", "written-2-die.xlsx", "--json").out
