import json
import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import advisor

EXAMPLES = Path(__file__).parents[2] / "examples"
HOLES = pd.DataFrame({"id": ["A", "B"], "x": [0, 50], "y": [0, 0], "hole": [4, 6]})
SHEET = {"thickness": 1, "shear": 300}


def test_the_public_names():
    assert {"select", "check", "limits", "select_many", "Job", "Advice", "InputError"} <= set(advisor.__all__)
    assert all(getattr(advisor, name) for name in advisor.__all__)


def test_keywords_override_the_job():
    job = advisor.Job(material="SPCC", thickness=1.2, hole=2.8)
    assert advisor.select(job, steel="M2").punch.steel == "SKH51"


@pytest.mark.parametrize("fields", [{"thikness": 1}, {"thickness": [1]}, {"units": "metric"}, {"shear": 40}])
def test_bad_input_raises_one_kind_of_error(fields):
    with pytest.raises(advisor.InputError):
        advisor.select(**{"material": "SPCC", "thickness": 1, "hole": 5} | fields)


def test_select_many_keeps_the_index_the_order_and_other_columns():
    jobs = pd.DataFrame(
        {"Hole (mm)": [2.8, np.nan, 10], "thickness": [np.nan, 1, 6], "Die": list("abc")}, index=[7, 7, 3]
    )
    before = jobs.copy()
    found = advisor.select_many(jobs, material="SS400", thickness=1, remedies=True)
    assert (list(found.index), list(found.status), list(found.Die)) == (
        [7, 7, 3],
        ["ok", "invalid", "no_fit"],
        ["a", "b", "c"],
    )
    assert found.force_n.iloc[0] == pytest.approx(np.pi * 2.8 * 42 * 9.80665)
    assert "25,000 shots" in found.remedies.iloc[2]
    pd.testing.assert_frame_equal(jobs, before)


def test_an_empty_frame_gives_an_empty_frame():
    found = advisor.select_many(pd.DataFrame({"material": [], "thickness": [], "hole": []}))
    assert (len(found), "part_number" in found) == (0, True)


def test_an_order_is_checked_and_like_lines_are_merged():
    lines = pd.DataFrame(
        {"Item": ["SPAS6-50-P2.8", "SPAS6-50-P2.80", "SPAS6-50-P9"], "quantity": [2, 3, 1]}, index=[5, 5, 1]
    )
    checked = advisor.check_order(lines, columns={"part_number": "Item"}, thickness=1, shear=300)
    assert [each.status for each in checked.results] == ["ok", "ok", "fails"]  # a Ø9 tip on a Ø6 shank
    assert checked.results[0].force_n == pytest.approx(np.pi * 2.8 * 1 * 300)
    punches = [(line.part_number, line.to_order) for line in checked.order if line.kind == "punch"]
    assert punches == [("SPAS6-50-P2.80", 5)]


def test_a_frames_blank_rows_and_totals_are_not_ordered():
    lines = pd.DataFrame({"品番": ["SPAS6-50-P3", None, "SWF10-30", "Total"], "Qty": [2, None, 4, 6]})
    ordered = [(line.part_number, line.to_order) for line in advisor.check_order(lines).order]
    assert ordered == [("SPAS6-50-P3.00", 2), ("SWF10-30", 4)]


def test_a_frames_numbers_are_read_as_they_are():
    """In text, 1.125 could be a thousand and more."""
    lines = pd.DataFrame({"part_number": ["SPAS6-50-P3"], "thickness": [1.125], "shots": [2e5]})
    (job,) = (each.job for each in advisor.check_order(lines, shear=300, rank="").results)
    assert (job.thickness_mm, job.shots) == (1.125, 200_000)


def test_a_dies_force_and_centre_are_those_of_its_holes():
    die = advisor.design_die(HOLES, **SHEET).die
    assert (die.ok, die.holes, [hole.id for hole in die.layout]) == (True, 2, ["A", "B"])
    assert die.force_n == pytest.approx(np.pi * (4 + 6) * 1 * 300)
    assert die.centre_mm == pytest.approx([50 * 6 / (4 + 6), 0])
    assert advisor.design_die(HOLES, **SHEET, press="5 kN").die.faults == ["press_too_small"]


def test_a_hole_is_pinned_changed_or_left_out():
    found = advisor.design_die(HOLES, **SHEET, pin="A=SPAS8-50-P4.00", override=["B:steel=SKH51"])
    assert found.die.layout[0].part_number == "SPAS8-50-P4.00"
    assert [each.punch.steel for each in found.results] == ["SKD11", "SKH51"]
    assert advisor.design_die(HOLES.assign(id=[1, 2]), **SHEET, leave_out=iter([2])).die.left_out == ["2"]


def test_a_saved_die_opens_again_and_is_revised(tmp_path):
    first = advisor.design_die(HOLES, **SHEET, save=(saved := tmp_path / "a.die.json"))
    assert (first.revision, advisor.design_die(saved).die.layout) == (None, first.die.layout)
    revision = advisor.design_die(HOLES.assign(hole=[4, 7]), against=saved).revision
    assert [(each.id, each.was.hole_mm, each.hole_mm) for each in revision.changed] == [("B", 6, 7)]
    before = saved.read_bytes()
    with pytest.raises(advisor.InputError):
        advisor.design_die(HOLES, against=saved, save=saved, output=tmp_path / "a.xlsx")
    assert (saved.read_bytes(), list(tmp_path.iterdir())) == (before, [saved])


def test_the_drawings_that_an_answer_cites_are_written(tmp_path):
    (tmp_path / "P99.dxf").touch()
    found = advisor.design_die(EXAMPLES / "switch-plate.dxf", **SHEET, made_to_order=True, wire_dxf=tmp_path)
    (cited,) = (each.drawing for each in found.die.openings if each.holes == ["5"])
    assert "ENTITIES" in (tmp_path / cited).read_text(encoding="utf-8")
    assert "P99.dxf" in found.notices[-1]


def test_a_log_gives_back_the_curve_that_made_it(tmp_path):
    """Lives lie evenly about N = 60,000 (σ / 1000)^-8, and a Ø3 tip's stress is σ = 4 t τ / d."""
    rows = [
        (
            "SPAS6-50-P3.00",
            1.5,
            f"{stress / 2} MPa",
            round(60_000 * (stress / 1000) ** -8 * np.exp(off)),
            "tip",
        )
        for stress in (800, 900, 1000, 1100, 1200)
        for off in (-0.3, -0.1, 0.1, 0.3)
    ]
    log = pd.DataFrame(rows, columns=["part_number", "thickness", "shear", "shots", "outcome"])
    found = advisor.calibrate(log, reliability=95, output=(curves := tmp_path / "curves.csv"))
    (steel,) = found.steels
    assert (found.status, found.reliability, steel.steel, steel.breakages) == ("ok", 0.95, "SKD11", 20)
    assert steel.fit.slope == pytest.approx(8, abs=0.01)
    for life in steel.fit.lives:
        assert life.median_shots == pytest.approx(60_000 * (life.stress_mpa / 1000) ** -8, rel=0.01)
    # The handbook allows SKD11 814 MPa for 100,000 shots. This log's median for that life is 938 MPa.
    assert 814 < advisor.select(**SHEET, hole=3, curves=curves).checks.tip.allowed_mpa < 938


@pytest.mark.parametrize(
    ("function", "command", "file", "fields"),
    [
        (advisor.check_order, "order", "order.xlsx", {"stock": EXAMPLES / "stock.csv", "lang": "ja"}),
        (advisor.calibrate, "calibrate", "breakages-simulated.csv", {"reliability": 95}),
        (advisor.design_die, "die", "switch-plate.dxf", {"material": "SPCC", "thickness": 1.2, "springs": 4}),
    ],
)
def test_a_record_is_the_commands_json(punch, function, command, file, fields):
    """Only the name of a setting differs: `tip_length=` for `--tip-length`."""
    printed = punch(
        command, EXAMPLES / file, "--json", *(f"--{name}={value}" for name, value in fields.items())
    )
    record = function(EXAMPLES / file, **fields)
    assert not re.search(r"--[a-z]", record.model_dump_json())
    as_keywords = re.sub(r"--([a-z][a-z-]*)", lambda flag: flag[1].replace("-", "_") + "=", printed.out)
    assert json.loads(record.model_dump_json()) == json.loads(as_keywords)


@pytest.mark.parametrize(
    ("function", "fields"),
    [
        (advisor.design_die, {"spring_travel": "far", "springs": 4}),
        (advisor.design_die, {"tip_length": -1}),
        (advisor.design_die, {"leave_out": "Z"}),
        (advisor.design_die, {"pin": {"A": "SPAS8-50-P4.00"}}),
        (advisor.design_die, {"press": 600}),
        (advisor.design_die, {"hole": 5}),
        (advisor.design_die, {"against": 5}),
        (advisor.check_order, {"wear_life": "long"}),
        (advisor.check_order, {"rank": "best"}),
        (advisor.check_order, {"columns": ["hole"]}),
        (advisor.calibrate, {"reliability": 20}),
        (advisor.calibrate, {"shots": 1000}),
    ],
)
def test_an_error_names_the_keyword(function, fields):
    table = HOLES if function is advisor.design_die else pd.DataFrame({"part_number": ["SPAS6-50-P2.80"]})
    with pytest.raises(advisor.InputError) as raised:
        function(table, **SHEET | fields)
    name = next(iter(fields))
    assert (raised.value.field, str(raised.value).split(":")[0]) == (name, name)
    assert "--" not in str(raised.value)


@pytest.mark.parametrize("function", [advisor.design_die, advisor.check_order, advisor.calibrate])
@pytest.mark.parametrize(
    "file", [None, b"x,y", "missing.csv", pd.DataFrame(), HOLES.assign(part_number="")[:0]]
)
def test_what_is_no_table_is_refused(function, file):
    with pytest.raises(advisor.InputError):
        function(file, **SHEET)
