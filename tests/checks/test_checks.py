"""A check that is declared once reaches every answer, and a shop's values stay in that shop."""

import math
from dataclasses import replace
from pathlib import Path

import openpyxl
import pytest
from fastapi.testclient import TestClient

from advisor.intake.rows import Entries
from advisor.web.app import create_app
from advisor.workflows.select import select_one
from advisor.workflows.setup import Setup

JOB = ("--shear", "400MPa", "--thickness", "1")


def test_head_pressure_is_in_the_terminal_the_json_the_page_and_the_calculation_sheet(punch):
    # π × 5 × 1 × 400 N on a Ø11 head.
    pressure = math.pi * 5 * 400 / (math.pi * 11**2 / 4)
    found = punch("check", "SPAS8-50-P5", *JOB, "--json", "-o", "a.xlsx").json["advisory_checks"]
    assert found["head_pressure"]["stress_mpa"] == pytest.approx(pressure, abs=0.05)
    assert "Head pressure" in punch("check", "SPAS8-50-P5", *JOB).out
    client = TestClient(create_app(Setup()), base_url="http://127.0.0.1")
    page = client.get("/view/check", params={"part_number": "SPAS8-50-P5", "shear": "400MPa", "thickness": 1})
    assert "Head pressure" in page.text
    working = openpyxl.load_workbook("a.xlsx", data_only=True).worksheets[1]
    assert pytest.approx(pressure) in [
        cell for row in working.values for cell in row if isinstance(cell, float)
    ]


def test_an_advisory_check_that_fails_only_warns(punch):
    # π × 9 × 3 × 300 N on a Ø13 head is 192 MPa, over 157.
    answer = punch(
        "check", "SHAS10-50-P9", "--shear", "300MPa", "--thickness", 3, "--shots", 1000, "--json"
    ).json
    assert (answer["status"], answer["advisory_checks"]["head_pressure"]["verdict"]) == ("ok", "fail")
    assert "backing_plate" in [note["code"] for note in answer["notes"]]


def test_a_number_with_no_steel_does_not_pass_on_a_shops_curve(punch):
    Path("curves.csv").write_text("steel,shots,stress (MPa)\nA2,10000,1500\nA2,1000000,1200\n")
    named, unnamed = (
        punch("check", number, *JOB, "--curves", "curves.csv", "--json").json["checks"]["tip"]["verdict"]
        for number in ("GPSR 13-13-80-A2 P10", "GPSR 13-13-80 P10")
    )
    assert (named, unnamed) == ("pass", "unrated")


def test_a_plate_that_is_not_counted_is_not_blamed(punch):
    answer = punch("select", *JOB, "--hole", 5, "--length", 400, "--located-by", "stripper", "--json").json
    assert answer["status"] == "no_fit"
    assert "plate" not in answer["problems"][0]["text"]


def test_two_shops_in_one_process_keep_their_own_rules():
    usual = Setup()
    other = replace(usual, shop=replace(usual.shop, rules=usual.shop.rules.but({"shear_ratio": 0.5}, "test")))
    job = Entries({"tensile": "600 MPa", "thickness": 1, "hole": 5})
    assert [select_one(job, each).advice.job.shear_mpa for each in (usual, other, usual)] == [480, 300, 480]
