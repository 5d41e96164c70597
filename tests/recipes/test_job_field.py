"""The recipe "Add a job field", for a length that one hole may have, and a choice for a whole die."""

import csv
import json
from pathlib import Path

import pytest

import advisor
from advisor.model.advice import JobAsRead
from advisor.model.fields import FIELDS, JOB_FIELDS
from tests.recipes.package_copy import PackageCopy, punch, sheets, web_client

ROWS = """    Field("oil_film", "length", "method", "Of the lubricant.", (0.01, 5), "default_oil_film_mm"),
    Field("oil_kind", "choice", "method", "thin or thick.", choices=("thin", "thick"), whole_die=True),
"""
SHEET = "--material SPCC --thickness 1.2"


def outputs():
    Path("jobs.csv").write_text("hole,Oil film (in),Oil kind,prefer\n2.8,0.01,thick,cheapest\n3,,,\n")
    Path("holes.csv").write_text("x,y,hole,Oil film\n0,0,3,0.3\n30,0,3,\n60,0,3,\n")
    Path("shop.toml").write_text('[defaults]\noil_film = "0.7 mm"\n')
    job, client = {"material": "SPCC", "thickness": 1.2, "hole": 2.8}, web_client()
    answers = {
        "default": f"select {SHEET} --hole 2.8",
        "flag": f"select {SHEET} --hole 2.8 --oil-film 0.5 --oil-kind thick",
        "shop": f"select {SHEET} --hole 2.8 --shop shop.toml",
        "list": f"batch jobs.csv {SHEET} -o out.csv",
        "die": f"die holes.csv {SHEET} --oil-film 0.4 --oil-kind thin "
        "--override 3:oil_film=0.6 --save die.json",
        "project": "die die.json",
    }
    punch("template template.xlsx")
    with pytest.raises(advisor.InputError) as refused:
        advisor.design_die("holes.csv", material="SPCC", thickness=1.2, override="3:oil_kind=thick")
    return {
        **{name: json.loads(punch(f"{line} --json")) for name, line in answers.items()},
        "library": advisor.select(**job, oil_film=0.8).job.oil_film_mm,
        "record": advisor.select(advisor.Job(**job, oil_film=0.8)).job.oil_film_mm,
        "route": client.get("/api/select", params=job | {"oil_film": 0.9}).json(),
        "forms": {path: client.get(path).text for path in ("/", "/check", "/diagnose")},
        "table": list(csv.reader(Path("out.csv").read_text("utf-8-sig").splitlines())),
        "template": next(iter(sheets("template.xlsx").values()))[0],
        "refused": str(refused.value),
    }


@pytest.fixture(scope="module")
def found(tmp_path_factory):
    copy = PackageCopy(tmp_path_factory.mktemp("field"), "Add a job field")
    copy.insert("advisor/model/fields.py", ROWS, before=r"^\)\n# fmt: on")
    copy.append("data/rules.csv", "default_oil_film_mm,0.1,made up,our rule\n")
    for path, lines in (
        ("advisor/model/job.py", "    oil_film: Typed\n    oil_kind: str | None\n"),
        ("advisor/model/jobs.py", "    oil_film: Array\n    oil_kind: Index\n"),
        ("advisor/model/advice.py", "    oil_film_mm: float | None\n    oil_kind: str | None\n"),
    ):
        copy.insert(path, lines, before="^    made_to_order:")
    for name in ("film", "kind"):
        copy.label(f"field.oil_{name}", f"Oil {name}")
        copy.label(f"hints.oil_{name}", f"The oil's {name}.")
    for choice in ("thin", "thick"):
        copy.label(f"web.oil_kind_{choice}", choice)
    return copy.run(outputs)


def oil(answer):
    return [(each["job"]["oil_film_mm"], each["job"]["oil_kind"]) for each in answer.get("results", [answer])]


def test_it_is_a_flag_a_keyword_a_route_parameter_and_a_shop_setting(found):
    assert oil(found["default"]) == [(0.1, None)]
    assert oil(found["flag"]) == [(0.5, "thick")]
    assert oil(found["shop"]) == [(0.7, None)]
    assert oil(found["route"]) == [(0.9, None)]
    assert found["library"] == found["record"] == 0.8


def test_it_is_a_column_that_goes_last(found):
    assert oil(found["list"]) == [(0.254, "thick"), (0.1, None)]
    assert [row[-2:] for row in found["table"]] == [
        ["Oil film (mm)", "Oil kind"],
        ["0.254", "thick"],
        ["", ""],
    ]
    assert found["template"][-2:] == ("Oil film (mm)", "Oil kind")


@pytest.mark.parametrize("source", ["die", "project"])
def test_a_hole_has_it_from_its_table_the_die_or_an_override(found, source):
    assert sorted(oil(found[source])) == [(0.3, "thin"), (0.4, "thin"), (0.6, "thin")]


def test_no_hole_has_a_whole_dies_field_of_its_own(found):
    assert "oil_film" in found["refused"]  # among the fields that it may have


def test_it_is_a_control_of_each_form(found):
    for path, page in found["forms"].items():
        assert 'name="oil_film"' in page and 'name="oil_kind"' in page, path


def test_no_field_since_the_second_release_is_missing_from_the_json():
    newest = JOB_FIELDS[JOB_FIELDS.index("made_to_order") :]
    assert {FIELDS[name].json_key for name in newest} <= set(JobAsRead.model_fields)
