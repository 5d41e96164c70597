import zipfile
from pathlib import Path

import numpy as np
import openpyxl
import pytest

import advisor

EXAMPLE = Path(__file__).parents[2] / "examples" / "breakages-simulated.csv"
HEAD = "part_number,shear (MPa),thickness,shots,outcome\n"
LIVES = [31_000, 42_000, 47_000, 55_000, 58_000, 64_000, 71_000, 83_000, 96_000, 130_000]
# σ = 4tτ/d = 4 × 1 × 500 / 2 = 1,000 MPa at the tip; the shoulder bears a third of that.
TEN = HEAD + "".join(f"SPAS6-50-P2,500,1,{shots},tip\n" for shots in LIVES)
JOB = ("--shear", "500MPa", "--thickness", 1)


def log(text):
    Path("log.csv").write_text(text, encoding="utf-8")
    return "log.csv"


@pytest.mark.parametrize(
    ("flags", "score", "file"), [((), 1.28155, "c.csv"), (("--reliability", "99%"), 2.32635, "c.xlsx")]
)
def test_the_written_curve_drives_a_check(punch, flags, score, file):
    assert punch("calibrate", log(TEN), "-o", file, *flags).status == 0
    life = int(np.exp(np.log(LIVES).mean() - score * np.log(LIVES).std()))
    answer = punch("check", "SPAS6-50-P2", *JOB, "--shots", life, "--curves", file, "--json")
    assert answer.json["checks"]["tip"]["allowed_mpa"] == pytest.approx(1000, rel=1e-3)
    assert f"in {file}" in answer.out
    assert "fatigue limit extrapolated" in punch("check", "SPAS6-50-P2", *JOB, "--curves", file).out


def test_carbide_becomes_rated(punch):
    rows = [
        f"WPAS6-50-P2,500,{sheet},{shots * times},tip\n"
        for sheet, times in ((1, 20), (1.3, 2))
        for shots in LIVES
    ]
    fit = punch("calibrate", log(HEAD + "".join(rows)), "-o", "c.csv", "--json").json["steels"][0]["fit"]
    assert fit["slope"] == pytest.approx(np.log(10) / np.log(1.3), rel=1e-3)
    assert advisor.check("WPAS6-50-P2", shear=500, thickness=1).status == "unrated"
    assert advisor.check("WPAS6-50-P2", shear=500, thickness=1, curves="c.csv").checks.tip.verdict == "pass"


@pytest.mark.parametrize(
    ("row", "said"),
    [
        ("SPAS6-50-P2,500,1,,running", "cell D12 (shots): The shots are missing"),
        ("SPAS6-50-P2,500,1,900,broken", "is not an outcome"),
        ("SPAS6-50-P2,500,1,900,", "The outcome is missing"),
        ("SPAS6-50-P2,500,10,900000,running", "too high to believe"),
        ("ZZZ6-50-P2,500,1,900,tip", "cell A12 (part_number)"),
        ("ACME6-50-P3.00,500,1,900,tip", "pass that with --catalog"),
        ("SPAS6-50-P2,500,1,0,tip", "cell D12 (shots)"),
        ("GPSR 13-13-71 P10.1,500,1,900,tip", "does not tell the punch's steel"),
    ],
)
def test_a_bad_row_is_left_out_and_named(punch, row, said):
    ran = punch("calibrate", log(TEN + row), "--json")
    assert (ran.status, ran.json["status"], ran.json["steels"][0]["punches"]) == (1, "partial", 10)
    assert said in ran.json["left_out"][0]["error"]


def test_accidents_other_languages_and_unlisted_punches_are_evidence(punch):
    rows = (
        "SPAS6-50-P2,500,1,900,misfeed\nSPAS6-53-P2,500,1,5万,刃先折れ\nGPSR 13-13-71 P10.1,500,1,9000,สึกหรอ"
    )
    (steel,) = punch("calibrate", log(TEN + rows), "--steel", "D2", "--json").json["steels"]
    assert (steel["punches"], steel["breakages"]) == (13, 11)


def test_a_thin_log_leaves_the_old_curves_alone(punch):
    Path("c.csv").write_text("old")
    ran = punch("calibrate", log(HEAD + "SPAS6-50-P2,500,1,9000,tip\n"), "-o", "c.csv", "--report", "r.xlsx")
    assert (ran.status, Path("c.csv").read_text()) == (1, "old")
    assert "at least 5 breakages" in ran.out


def test_typed_curves_are_carried_over(punch):
    Path("maker.csv").write_text("steel,shots,stress (MPa),source\nV30,1e4,1500,maker\nV30,1e6,1100,maker\n")
    punch("calibrate", log(TEN), "--curves", "maker.csv", "-o", "c.csv")
    assert "1,V30,1000000,1100,1100,1500,maker" in Path("c.csv").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("text", "flags", "said"),
    [
        (TEN, ("--reliability", "100"), "--reliability"),
        (TEN, ("-o", "log.csv"), "never changed"),
        ("part_number,material,thickness,outcome\nSPAS6-50-P2,SPCC,1,tip\n", (), "No column gives the shots"),
        (HEAD + "SPAS6-50-P2,500,1,,tip\n", (), "No row of the log"),
    ],
)
def test_an_unusable_call_is_refused(punch, text, flags, said):
    ran = punch("calibrate", log(text), *flags)
    assert (ran.status, said in ran.err) == (2, True)


def test_the_report_plots_each_steel(punch):
    assert punch("calibrate", EXAMPLE, "--report", "r.xlsx").status == 0
    assert sum("charts/chart" in name for name in zipfile.ZipFile("r.xlsx").namelist()) == 2
    drawn = {row[0] for row in openpyxl.load_workbook("r.xlsx")["Lists"].values}
    assert {"Survived", "Tip broke", "90 % interval of the fit", "Handbook, SKD11"} <= drawn


@pytest.mark.parametrize("language", ["en", "th", "ja"])
def test_the_empty_log_can_be_filled_in(punch, language):
    punch("template", "--log", "log.xlsx", "--lang", language)
    assert "no rows beneath" in punch("calibrate", "log.xlsx").err
    book = openpyxl.load_workbook("log.xlsx")
    for shots in LIVES:
        book.worksheets[0].append([None, "SPAS6-50-P2", "SUS304", "1", shots, "tip"])
    book.save("log.xlsx")
    assert punch("calibrate", "log.xlsx", "--json").json["steels"][0]["breakages"] == 10


def test_a_long_log_is_not_cut_down_to_a_few_hopeful_shoulders(punch):
    head, *rows = EXAMPLE.read_text().splitlines(keepends=True)
    once, often = (
        punch("calibrate", log(head + "".join(rows * times)), "--json").json["steels"][0]
        for times in (1, 130)
    )
    # Repeating every row leaves a maximum-likelihood estimate where it was.
    assert often["fit"]["slope"] == pytest.approx(once["fit"]["slope"], rel=1e-3)
    assert [note["code"] for note in often["notes"]] == ["sections_differ"]


def test_the_steel_flag_yields_to_a_part_number(punch):
    text = TEN + "SHAS6-50-P2,500,1,900,tip\nGPSR 13-13-71 P10.1,500,1,9000,worn\n"
    answer = punch("calibrate", log(text), "--steel", "SKD11", "--json").json
    assert {each["steel"]: each["punches"] for each in answer["steels"]} == {"SKD11": 11, "SKH51": 1}
    assert answer["left_out"] == []


def test_a_steel_cell_must_agree_with_its_part_number(punch):
    text = TEN.replace("outcome", "outcome,steel") + "SHAS6-50-P2,500,1,900,tip,SKD11\n"
    assert "cell F12 (steel)" in punch("calibrate", log(text), "--json").json["left_out"][0]["error"]


def test_a_series_of_the_shops_own_is_read_with_its_catalog(punch):
    text, catalog = TEN + "DEMO6-50-P2,500,1,900,worn\n", EXAMPLE.with_name("catalog.csv")
    assert punch("calibrate", log(text), "--catalog", catalog, "--json").json["steels"][0]["punches"] == 11


def test_a_punch_just_fitted_is_skipped_with_a_note(punch):
    fitted = "SPAS6-50-P2,500,1,0,running\n"
    ran = punch("calibrate", log(TEN + fitted), "--json", "--report", "r.xlsx")
    assert (ran.status, ran.json["left_out"], ran.json["steels"][0]["punches"]) == (0, [], 10)
    assert (
        ran.json["notes"][0]["text"]
        == "These rows were skipped, because a punch with 0 shots tells nothing yet: 12."
    )
    assert "nothing to fit yet" in punch("calibrate", log(HEAD + fitted)).err


def test_a_level_end_is_carried_over_as_it_was_read(punch):
    Path("maker.csv").write_text("steel,shots,stress (MPa)\nV30,1e4,1500\nV30,1e6,1100\nV30,1e7,1100\n")
    assert "falling to 1,089 MPa" in punch("calibrate", log(TEN), "--curves", "maker.csv", "-o", "c.csv").err
    answer = punch("check", "WPAS6-50-P2", *JOB, "--shots", "1e7", "--curves", "c.csv", "--json").json
    assert answer["checks"]["tip"]["allowed_mpa"] == pytest.approx(1089)
