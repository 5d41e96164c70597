"""The recipe "Add a check", followed for two checks that decide and one that warns."""

import csv
import json
import math
from contextlib import chdir
from pathlib import Path

import pandas as pd
import pytest

import advisor
from tests.recipes.package_copy import PackageCopy, punch, sheets, web_client

MODULE = """
import numpy as np

from advisor.checks.check import Check, Line, Measure, Stage


def seat(trial):
    stress = 4 * trial.force / (np.pi * trial.shank**2)
    return Measure(stress, np.full(len(trial.job), trial.rules["seat_mpa"]))


def sag(trial):
    return Measure(trial.force, 200_000 / trial.lengths[0])


def noise(trial):
    return Measure(trial.force, np.full(len(trial.job), 1000.0))


def check(measure, kind, stage, **more):
    load, limit = names = f"{measure.__name__}_load", f"{measure.__name__}_limit"

    def lines(trial, shape, found):
        return [Line(load, "F", kind, found.demand[0]), Line(limit, "Fa", kind, found.capacity[0])]

    return Check(measure.__name__, kind, stage, measure, lines, names, "A made-up rule", **more)


SEAT = check(seat, "stress", Stage.SERIES)
SAG = check(sag, "force", Stage.LENGTH)
NOISE = check(noise, "force", Stage.SERIES, caution="loud")
"""
JOB = "--shear 400MPa --thickness 1 --hole 2.8"
FORCE = math.pi * 2.8 * 1 * 400


def headers():
    Path("jobs.csv").write_text("shear (MPa),thickness,hole,prefer,Remark\n400,1,2.8,cheapest,mine\n")
    pd.read_csv("jobs.csv").to_excel("jobs.xlsx", index=False)
    for line in ("jobs.csv -o out.csv", "jobs.csv -o out.xlsx", "jobs.xlsx --annotate -o annotated.xlsx"):
        punch(f"batch {line}")
    return {
        "csv": next(csv.reader(Path("out.csv").read_text("utf-8-sig").splitlines())),
        "workbook": list(sheets("out.xlsx")["Results"][0]),
        "annotated": list(sheets("annotated.xlsx")["Sheet1"][0]),
        "frame": list(advisor.select_many(pd.read_csv("jobs.csv").drop(columns="Remark"))),
    }


def outputs():
    Path("holes.csv").write_text("x,y,hole\n0,0,2.8\n30,0,2.8\n")
    Path("shop.toml").write_text("[rules]\nseat_mpa = 200\n")
    named, form = f"check SPAS5-50-P2.80 {JOB}", {"shear": "400MPa", "thickness": 1, "hole": 2.8}
    answers = {
        "select": f"select {JOB}",
        "check": f"{named} -o check.xlsx",
        "own_rule": f"select {JOB} --shop shop.toml",
        "small_shank": f"select {JOB} --max-shank 6",
        "too_long": f"select {JOB} --min-length 60",
        "limits": f"limits {JOB}",
        "die": "die holes.csv --shear 400MPa --thickness 1 -o die.xlsx",
    }
    return {
        **{name: json.loads(punch(f"{line} --json")) for name, line in answers.items()},
        "headers": headers(),
        "read_back": punch("batch out.csv -o again.csv") and Path("again.csv").read_text("utf-8-sig"),
        "terminal": punch(named),
        "page": web_client().get("/view/check", params=form | {"part_number": "SPAS5-50-P2.80"}).text,
        "working": str(list(sheets("check.xlsx").values())[1]),
        "die_results": sheets("die.xlsx")["Results"][0],
        "report": str(sheets("out.xlsx")),
    }


@pytest.fixture(scope="module")
def found(tmp_path_factory):
    copy = PackageCopy(tmp_path_factory.mktemp("check"), "Add a check")
    copy.append("advisor/checks/made_up.py", MODULE)
    listed = "advisor/checks/__init__.py"
    copy.insert(listed, "from advisor.checks.made_up import NOISE, SAG, SEAT\n", before="^from")
    copy.insert(listed, ", SEAT, SAG, NOISE", before=r"\)\nDECIDING")
    copy.append("data/rules.csv", "seat_mpa,100,made up,our rule\n")
    for name in ("seat", "sag", "noise"):
        copy.label(f"words.{name}", f"Made-up {name}")
        copy.label(f"calcsheet.{name}_load", f"Load of {name}")
        copy.label(f"calcsheet.{name}_limit", f"Limit of {name}")
    for name in ("seat", "sag"):
        copy.label(f"causes.{name}", f"The {name} is overloaded.")
        copy.label(f"result.{name}_verdict", f"The {name} check")
        copy.label(f"result.{name}_used", f"The {name} used")
    copy.label("notes.loud", "It is loud.")
    copy.label("tags.loud", "loud")
    return copy.run(outputs)


def test_the_search_honours_it(found):
    # The seat needs Ø6.69 at 100 MPa, and Ø4.73 at 200 MPa.
    assert found["select"]["punch"]["shank_mm"] == 8
    assert found["select"]["checks"]["seat"]["stress_mpa"] == pytest.approx(FORCE / (math.pi * 4**2))
    assert found["own_rule"]["punch"]["shank_mm"] == 5
    assert {each["punch"]["shank_mm"] for each in found["die"]["results"]} == {8}


def test_the_limits_honour_it(found):
    limits = found["limits"]
    assert limits["min_shank_mm"] == pytest.approx(math.sqrt(4 * FORCE / (math.pi * 100)))
    assert limits["max_length_mm"] == pytest.approx(200_000 / FORCE)
    assert limits["max_thickness_mm"] == pytest.approx(200_000 / 50 / FORCE)


def test_its_failure_is_headed_as_its_own(found):
    assert (found["check"]["status"], found["check"]["weakest"]) == ("fails", "seat")
    assert found["check"]["problems"][0]["text"] == "The seat is overloaded."
    assert found["small_shank"]["problems"][0]["text"].startswith("The seat is overloaded.")
    assert [each["text"] for each in found["too_long"]["problems"]] == [
        "Every punch for this hole that does not buckle fails another check: Made-up sag."
    ]


def test_one_with_a_caution_only_warns(found):
    assert (found["select"]["status"], found["select"]["advisory_checks"]["noise"]["verdict"]) == (
        "ok",
        "fail",
    )
    assert {"code": "loud", "text": "It is loud."} in found["select"]["notes"]
    assert "It is loud." in found["report"]


@pytest.mark.parametrize("output", ["terminal", "page", "working"])
@pytest.mark.parametrize("name", ["seat", "sag", "noise"])
def test_it_is_shown(found, output, name):
    assert f"Made-up {name}" in found[output]


def test_its_columns_go_last_and_shift_none(found, tmp_path):
    with chdir(tmp_path):
        before = headers()
    added = ["The seat check", "The seat used", "The sag check", "The sag used"]
    keys = ["seat_verdict", "seat_utilisation", "sag_verdict", "sag_utilisation"]
    assert found["headers"] == {
        name: [*old, *(keys if name == "frame" else added)] for name, old in before.items()
    }
    assert set(added) <= set(found["die_results"])
    assert found["read_back"].count("The seat check") == 1
