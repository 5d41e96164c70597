"""A project reopens with the same verdict anywhere, or says what differs."""

import json
from pathlib import Path

import pytest

from advisor.intake.die.project_file import read_project
from advisor.intake.die.project_jobs import die_job
from advisor.intake.table import Upload
from advisor.model.part import Bend, Part
from advisor.shop.shop import Shop

OWN_SPCC = '[[materials]]\nname = "SPCC"\ntensile = "640 MPa"'
SPCC = ("--material", "SPCC", "--thickness", 2)
ELL = [(40, 30), (52, 30), (52, 34), (44, 34), (44, 40), (40, 40)]
HOLES = [(20, 50, 5), (80, 50, 5), (20, 10, 8)]


@pytest.fixture
def saved(punch):
    """Saves two holes as a.die.json, under a shop file of this text."""

    def save(shop, *flags):
        Path("holes.csv").write_text("id,x,y,size\nA,10,10,6\nB,50,10,8\n")
        Path("curves.csv").write_text("steel,shots,stress (MPa)\nSKD11,10000,500\nSKD11,1000000,300\n")
        Path("own.toml").write_text(shop)
        return punch("die", "holes.csv", "--shop", "own.toml", *flags, "--save", "a.die.json", "--json")

    return save


def verdict(ran):
    rows = [(row["part_number"], row["job"]["shear_mpa"], row["punch"]) for row in ran.json["results"]]
    return ran.status, rows, ran.json["die"]


def shear(ran):
    return ran.json["results"][0]["job"]["shear_mpa"]


@pytest.mark.parametrize(
    ("shop", "flags", "named"),
    [
        (OWN_SPCC, SPCC, "SPCC"),
        (OWN_SPCC.replace("SPCC", "Coil 7"), ("--material", "Coil 7", "--thickness", 2), "Coil 7"),
        (
            "[rules]\nshear_ratio = 1.0\npress_margin = 0.6",
            ("--tensile", "500MPa", "--thickness", 1, "--press", "30kN"),
            "Press margin",
        ),
        ('units = "inch"\n[defaults]\nmin_length = 2.5', (*SPCC, "--units", "si"), "length"),
        ('curves = "curves.csv"', SPCC, "curve of SKD11"),
        ('[[steels]]\nname = "Own"\ncurve_of = "SKH51"', (*SPCC, "--steel", "Own", "--made-to-order"), "Own"),
    ],
)
def test_it_reopens_as_it_was_saved_and_names_what_the_shop_has_otherwise(punch, saved, shop, flags, named):
    first = saved(shop, *flags)
    elsewhere = punch("die", "a.die.json", "--json", "--save", "a.die.json")
    assert verdict(elsewhere) == verdict(first)
    assert named in elsewhere.err.partition("differ in")[2]
    at_home = punch("die", "a.die.json", "--shop", "own.toml", "--units", "si", "--json")
    assert (verdict(at_home), "differ" in at_home.err) == (verdict(first), False)


def test_another_shop_s_settings_are_taken_only_when_asked_for(punch, saved):
    bundled = shear(saved("", *SPCC))
    Path("own.toml").write_text(OWN_SPCC + "\n[defaults]\nshots = 5000000")
    reopen = ("die", "a.die.json", "--shop", "own.toml", "--json")
    kept = punch(*reopen)
    assert (shear(kept), kept.json["results"][0]["job"]["shots"]) == (bundled, 100_000)
    assert shear(punch(*reopen, "--use-shop")) == 0.8 * 640


@pytest.mark.parametrize(("material", "keeps"), [("SUS304", False), ("sphc", True)])
def test_a_strength_stays_with_its_own_material(punch, saved, material, keeps):
    saved("", "--material", "SPHC", "--tensile", "400MPa", "--thickness", 2)
    Path("b.csv").write_text(f"id,x,y,size,material\nA,10,10,6,{material}\n")
    ran = punch("die", "b.csv", "--against", "a.die.json", "--json")
    alone = shear(punch("die", "b.csv", "--thickness", 2, "--json"))
    assert (shear(ran), "earlier sheet" in ran.err) == (0.8 * 400 if keeps else alone, not keeps)


@pytest.mark.parametrize(
    "shop",
    [
        {"rules": {"shear_ration": 1}},
        {"rules": {"shear_ratio": -1}},
        {"materials": [{"name": "SPCC"}]},
        {"curves": [{"steel": "SKD11", "points": [[10, 1], [5, 2]], "covered": [1, 2]}]},
        {"curves": [{"steel": "None", "points": [[10, 2], [50, 1]], "covered": [1, 2]}]},
    ],
)
def test_faulty_settings_in_a_project_are_refused(punch, saved, shop):
    saved("", *SPCC)
    path = Path("a.die.json")
    path.write_text(json.dumps(json.loads(path.read_text()) | {"shop": shop}))
    ran = punch("die", path)
    assert (ran.status, "a.die.json" in ran.err) == (2, True)


def test_every_detail_of_a_part_is_saved(saved):
    saved("", *SPCC)
    details = {"format": "step", "bends": (Bend((0, 1), (2, 3), 1.5),), "k_factor": 0.0}
    project = read_project(Upload("a.json", Path("a.die.json").read_bytes())).of_part(Part((), **details))
    part = die_job(read_project(Upload("a.json", project.to_json().encode())), Shop()).part
    assert {name: getattr(part, name) for name in details} == details


def punch_ids(ran):
    return [hole["result"] for hole in ran.json["die"]["layout"]]


def test_a_punch_keeps_its_id_through_edits_and_no_id_is_given_twice(die, punch):
    first = die("--made-to-order", "--save", "a.die.json", circles=HOLES, polygons=[ELL])
    assert punch_ids(first) == ["P1", "P1", "P2", "P3"]
    edit = ("die", "a.die.json", "--save", "a.die.json", "--json")
    assert punch_ids(punch(*edit, "--override", "1:steel=SKH51")) == ["P4", "P1", "P2", "P3"]
    assert punch_ids(punch(*edit, "--override", "1:steel=")) == ["P1", "P1", "P2", "P3"]
    revised = die("--against", "a.die.json", circles=[*HOLES[:2], (20, 10, 9)], polygons=[ELL])
    assert punch_ids(revised) == ["P1", "P1", "P2", "P5"]


def test_a_revised_drawing_is_read_in_the_saved_units(die):
    die("--drawing-units", "cm", "--save", "a.die.json", circles=[(20, 20, 0.5)])
    assert not any(die("--against", "a.die.json", circles=[(20, 20, 0.5)]).json["revision"].values())


def test_a_value_that_is_only_retyped_is_no_change(die):
    blank = ("--blank", "--made-to-order")
    die(*blank, "--pitch", "104", "--shots", "200000", "--save", "a.die.json", circles=HOLES)
    retyped = ("--pitch", "104 mm", "--thickness", "1.0mm", "--shots", "200k")
    assert not any(die("--against", "a.die.json", *retyped, circles=HOLES).json["revision"].values())
    longer = die("--against", "a.die.json", "--pitch", 110, circles=HOLES).json["revision"]
    assert longer["settings_changed"] == ["pitch"]


@pytest.mark.parametrize(
    ("circles", "is_new"), [(HOLES, False), (HOLES[:2], True), ([*HOLES[:2], (30, 10, 8)], True)]
)
def test_other_holes_need_another_blanking_punch_in_a_compound_die(die, circles, is_new):
    die("--blank", "--made-to-order", "--save", "a.die.json", circles=HOLES)
    lines = die("--against", "a.die.json", circles=circles).json["revision"]["to_order"]
    assert [line["holes"] for line in lines] == [["outline"]] * is_new
