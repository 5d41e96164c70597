"""Ball-lock dies before the judge, which gives each punch its retainer's nose and wants it on the order."""

import copy
from dataclasses import replace

import pytest

from tests.judge.dies import Cut, Die, draw
from tests.judge.product import ask
from tests.judge.rules import faults_in
from tests.judge.tools import Built


def two_holes(apart, size=6, **more):
    return Die((Cut("round", 6, 6), Cut("round", size, size, x=apart)), style="ball_lock", **more)


def rules_broken(answer):
    return {each["rule"] for each in answer.json["die"]["findings"]}


# CLN-P 10 has a nose of R9.5, and its far corner is √(35² + 18.5²) = 39.6 from the axis.
@pytest.mark.parametrize(
    ("apart", "broken"),
    [
        (19.4, {"heads_clash"}),
        (19.5, {"retainers_near"}),
        (79, {"retainers_near"}),
        (80, set()),
    ],
)
def test_noses_clash_and_bodies_may_meet(tmp_path, apart, broken):
    assert rules_broken(ask(two_holes(apart), tmp_path / "a")) == broken


def test_seeded_dies_have_no_fault(tmp_path):
    ready = 0
    for seed in range(12):
        plain = {"ejector": False, "coating": None, "pins": {}, "blank": False, "made_to_order": False}
        die = replace(draw(seed)[0], style="ball_lock", material="SPCC", thickness=1, shots=20_000, **plain)
        if (answer := ask(die, tmp_path / str(seed))).verdict == "ready":
            assert faults_in(Built(die, answer)) == [], answer.command
            ready += 1
    assert ready >= 3


def test_the_judge_sees_a_lost_retainer_and_noses_that_meet(tmp_path):
    answer = ask(die := two_holes(25), tmp_path / "a")
    assert faults_in(Built(die, answer)) == []
    spoilt = copy.deepcopy(answer)
    spoilt.json["order"][:] = [line for line in spoilt.json["order"] if line["kind"] != "retainer"]
    for axis in spoilt.json["die"]["layout"]:
        axis["punch_axis_mm"][0] *= 0.7
    assert {"tools_are_on_the_order", "heads_are_apart"} <= dict(faults_in(Built(die, spoilt))).keys()


@pytest.mark.parametrize(("size", "retainers"), [(7, []), (12, ["CLN-P 13"])])
def test_a_revision_orders_a_retainer_only_for_another_shank(tmp_path, size, retainers):
    project, old, new = tmp_path / "a.die.json", two_holes(40), two_holes(40, size)
    earlier = Built(old, ask(old, tmp_path / "a", "--save", project))
    answer = ask(new, tmp_path / "b", "--against", project)
    bought = [line["part_number"] for line in answer.json["revision"]["to_order"]]
    assert [number for number in bought if number.startswith("CLN")] == retainers
    assert faults_in(Built(new, answer, earlier)) == []
