import copy
import math
from dataclasses import replace

import pytest

from tests.judge import product
from tests.judge.dies import Cut, Die
from tests.judge.product import ask
from tests.judge.rules import RULES, faults_in
from tests.judge.shapes import line_of, polygon_of, section_of
from tests.judge.tools import Built
from tests.judge.trial import trials
from tests.plain_loop import section


def hole(diameter, x=0, y=0):
    return Cut("round", diameter, diameter, x=x, y=y)


def test_no_seeded_die_that_is_ready_has_a_fault(tmp_path):
    tried = [trial for seed in range(50) for trial in trials(seed, tmp_path)]
    assert [(trial.command, trial.faults) for trial in tried if trial.faults] == []
    ready = [trial for trial in tried if trial.verdict == "ready"]
    assert len(ready) > len(tried) / 2
    assert any(trial.is_revision for trial in ready)
    for trait in ("pitch", "blank", "compound", "pins", "auto_pitch", "turn", "pilots", "together"):
        assert any(getattr(trial.die, trait) for trial in ready), trait


TOOLED = {"blank": True, "made_to_order": True}
# An earlier release called each of these ready, with the fault that is named.
ONCE_WRONG = {
    "a button inside the blanking punch": (
        Die((hole(20),), hole(35), "SS400", 6, **TOOLED),
        "not ready",
    ),
    "a head that meets the blanking punch": (
        Die(
            (hole(5.9, 25.45),),
            Cut("rectangle", 60, 40),
            "SUS304",
            1,
            shots=3_000_000,
            pitch=61.5,
            button_type="none",
            **TOOLED,
        ),
        "ready",
    ),
    "one place pierced twice": (Die((hole(5), hole(5), hole(5, 20)), pitch=40), "not ready"),
    "a blanking punch sized across chords": (
        Die((hole(20),), hole(90), thickness=0.35, pitch=93, **TOOLED),
        "ready",
    ),
}


@pytest.mark.parametrize(("die", "verdict"), ONCE_WRONG.values(), ids=ONCE_WRONG)
def test_a_die_that_was_once_wrong(tmp_path, die, verdict):
    answer = ask(die, tmp_path / "part")
    assert answer.verdict == verdict
    assert verdict != "ready" or faults_in(Built(die, answer)) == []


def test_a_traceback_is_a_fault(tmp_path, monkeypatch):
    monkeypatch.setattr(product, "main", lambda _: 1 / 0)
    [trial] = trials(0, tmp_path)
    assert trial.verdict == "crashed"
    assert "ZeroDivisionError" in trial.faults[0][1]


@pytest.mark.parametrize("form", [("round", 5, 5, 0), ("rounded", 8, 5, 1), ("flatted", 8, 5, 0)])
def test_a_drawn_section_agrees_with_its_formula(form):
    drawn, bending = section_of(polygon_of(line_of(*form)))
    assert (*drawn, bending) == pytest.approx((*section(*form)[:3], 1), rel=1e-3)


def test_a_triangle_bends():
    # Base 6, height 4: the cut line's centre is 1/12 below the area's, I = 32/3, and the base is 4/3 away.
    _, bending = section_of(polygon_of(line_of("triangle", 6, 4)))
    assert math.isclose(bending, 1 + 12 * (1 / 12) * (4 / 3) / (32 / 3))


# Hole 2 is too near hole 1 to share its station, and hole 3 is free-form.
PLATE = Die(
    (hole(4, -20, 10), hole(4, -13, 10), Cut("ell", 12, 8, x=10, y=-5)),
    Cut("rectangle", 60, 40),
    blank=True,
    made_to_order=True,
    pitch=62,
)
PILOTED = replace(PLATE, holes=(*PLATE.holes, hole(5, -20, -12)), pilots="auto", together=("1", "3"))
WASHER = Die((hole(20),), hole(35), thickness=2, **TOOLED)


@pytest.fixture(scope="module")
def sound(tmp_path_factory):
    folder = tmp_path_factory.mktemp("sound")
    plate = Built(PLATE, ask(PLATE, folder / "plate", "--save", folder / "plate.die.json"))
    coated = replace(PLATE, coating="TiCN")
    return {
        "plate": plate,
        "coated": Built(coated, ask(coated, folder / "b", "--against", folder / "plate.die.json"), plate),
        "piloted": Built(PILOTED, ask(PILOTED, folder / "c", "--against", folder / "plate.die.json"), plate),
        "washer": Built(WASHER, ask(WASHER, folder / "washer")),
    }


def test_the_answers_that_are_doctored_were_sound(sound):
    assert [(built.answer.verdict, faults_in(built)) for built in sound.values()] == [("ready", [])] * len(
        sound
    )


def first_hole(**entry):
    return lambda answer: answer.json["die"]["layout"][0].update(entry)


def all_at_station_one(answer):
    for entry in answer.json["die"]["layout"]:
        entry["punch_axis_mm"][0] -= PLATE.pitch * (entry["station"] - 1)
        entry["station"] = 1


def blank_across_chords(answer):
    answer.json["die"]["made_to_order"][-1]["punch"]["tip_mm"] -= 0.017


def first_pilot(**entry):
    return lambda answer: answer.json["die"]["pilots"][0].update(entry)


DOCTORED = [
    ("strip_holds_the_parts", "plate", lambda answer: answer.json["die"]["strip"].update(width_mm=42)),
    ("strip_holds_the_parts", "washer", lambda answer: answer.json["die"]["strip"].update(pitch_mm=39)),
    ("pilots_enter_their_holes", "piloted", first_pilot(length_mm=51)),
    ("pilots_enter_their_holes", "piloted", first_pilot(diameter_mm=4)),
    ("pilots_have_room", "piloted", first_pilot(die_centre_mm=[-20, -7])),
    ("groups_share_a_station", "piloted", first_hole(station=5)),
    ("revision_orders_new_pilots", "piloted", lambda answer: answer.json["revision"]["to_order"].clear()),
    ("every_hole_is_pierced", "plate", lambda answer: answer.json["die"]["layout"].pop()),
    ("every_hole_is_pierced", "plate", lambda answer: answer.json["die"].update(stations=2)),
    ("punches_have_the_size", "plate", first_hole(part_number="SPAS6-50-P4.10")),
    ("punches_have_the_size", "washer", blank_across_chords),
    ("punches_pass", "plate", first_hole(part_number="SPAS5-150-P4.00")),
    ("punches_have_one_length", "plate", first_hole(part_number="SPAS6-60-P4.00")),
    ("punches_are_as_asked", "coated", first_hole(part_number="SPAS6-50-P4.00")),
    ("buttons_fit_their_punches", "plate", first_hole(button_die="MHD10-25-P3.90")),
    ("buttons_fit_their_punches", "plate", first_hole(button_die="HDD10-25-P4.19-W4.19")),
    ("tools_are_on_the_order", "plate", lambda answer: answer.json["order"].pop()),
    ("tools_are_on_the_order", "plate", lambda answer: answer.order_sheet.clear()),
    ("openings_are_on_the_order", "plate", lambda answer: answer.json["die"]["openings"].pop()),
    ("openings_are_on_the_order", "washer", lambda answer: answer.order_sheet.clear()),
    ("heads_are_apart", "plate", all_at_station_one),
    ("buttons_and_openings_are_apart", "plate", all_at_station_one),
    ("compound_die_has_walls", "washer", first_hole(button_die="MHD38-25-P20.32")),
    ("revision_orders_what_is_new", "coated", lambda answer: answer.json["revision"]["to_order"].clear()),
]
# The answer stays, and the die is another.
REDRAWN = [
    ("holes_are_apart", "plate", {"holes": (*PLATE.holes, hole(4, -19, 10))}),
    ("holes_are_apart", "plate", {"pitch": 59}),
    ("punches_pass", "plate", {"thickness": 4}),
    ("compound_die_has_walls", "washer", {"outline": hole(26)}),
]


@pytest.mark.parametrize(("rule", "name", "doctor"), DOCTORED)
def test_a_doctored_answer_is_caught(sound, rule, name, doctor):
    answer = copy.deepcopy(sound[name].answer)
    doctor(answer)
    assert rule in dict(faults_in(replace(sound[name], answer=answer)))


@pytest.mark.parametrize(("rule", "name", "changes"), REDRAWN)
def test_the_answer_for_another_die_is_caught(sound, rule, name, changes):
    assert rule in dict(faults_in(replace(sound[name], die=replace(sound[name].die, **changes))))


def test_every_rule_is_seen_to_fail():
    assert {rule for rule, *_ in DOCTORED + REDRAWN} == {rule.__name__ for rule in RULES}
