"""A die from a STEP model, through the command, the library and a project."""

import math

import ezdxf
import pytest

import advisor
from advisor.intake.die import step

# The example's one bend: a quarter turn at 2 mm inner radius + 0.44 × 2 mm.
BEND = math.pi / 2 * 2.88


@pytest.fixture
def bracket(cad, pytestconfig):
    return pytestconfig.rootpath / "examples/bracket.step"


@pytest.fixture
def without_the_extra(monkeypatch, tmp_path):
    """Call it, and the next child finds no OCP."""

    def remove(error="ModuleNotFoundError"):
        (tmp_path / "bare").mkdir()
        (tmp_path / "bare/OCP.py").write_text(f"raise {error}('libGL.so.1')")
        monkeypatch.syspath_prepend(tmp_path / "bare")
        step._surveyed.cache_clear()

    yield remove
    step._surveyed.cache_clear()


def rules(die):
    return {each["rule"]: each["text"] for each in die["findings"]}


def test_the_model_gives_the_thickness_and_its_flat_pattern_reads_back(punch, bracket):
    answer = punch("die", bracket, "--material", "SPCC", "--json", "--flat-dxf", "flat.dxf").json
    die = answer["die"]
    assert die["ok"] and die["source"] == {"format": "step", "bends": 1, "k_factor": 0.44}
    assert die["size_mm"] == pytest.approx([65 + BEND, 50], abs=0.001)
    assert {each["job"]["thickness_mm"] for each in answer["results"]} == {2}
    assert any("try-out" in note["text"] for note in die["notes"])

    (line,) = ezdxf.readfile("flat.dxf").modelspace().query("LINE[layer=='BEND']")
    assert line.dxf.start.x == pytest.approx(40 + BEND / 2, abs=0.001)
    drawn = punch("die", "flat.dxf", "--material", "SPCC", "--thickness", 2, "--json").json["die"]
    assert (drawn["layout"], drawn["source"]["format"]) == (die["layout"], "dxf")


@pytest.mark.parametrize(
    ("typed", "used", "is_questioned"), [(1.6, 2, True), (2.3, 2.3, True), (2, 2, False)]
)
def test_of_two_thicknesses_the_greater_is_used(bracket, typed, used, is_questioned):
    answer = advisor.design_die(bracket, material="SPCC", thickness=typed)
    assert answer.results[0].job.thickness_mm == used
    assert any("the model's is 2 mm" in each.text for each in answer.die.findings) == is_questioned


def test_the_models_thickness_in_thousandths_of_an_inch_is_not_questioned(bracket):
    answer = advisor.design_die(bracket, material="SPCC", thickness="0.079 in")
    assert not any("the model's is" in each.text for each in answer.die.findings)


def test_a_revision_keeps_the_k_factor_and_takes_its_own_thickness(punch, cad, bracket, tmp_path):
    punch("die", bracket, "--material", "SPCC", "--k-factor", "0,33", "--save", "a.die.json", "--json")
    thinner = cad.cut(cad.strip([40, (90, 2), 25], 1.6, 50), *(cad.rod(6.6, (15, y, 1)) for y in (12, 38)))
    (tmp_path / "b.STP").write_bytes(cad.as_step(thinner))
    answer = punch("die", "b.STP", "--against", "a.die.json", "--json").json
    assert answer["die"]["source"]["k_factor"] == 0.33
    assert answer["results"][0]["job"]["thickness_mm"] == 1.6
    assert (len(answer["revision"]["removed"]), answer["revision"]["added"]) == (2, [])
    assert "thickness" in answer["revision"]["settings_changed"]


def test_a_doubtful_unfolding_is_a_fault_even_when_reopened_without_the_extra(
    punch, cad, tmp_path, without_the_extra
):
    sharp = cad.fused(cad.box((60, 40, 1)), cad.box((1, 40, 20), (59, 0, 0)))
    (tmp_path / "l.step").write_bytes(cad.as_step(cad.cut(sharp, cad.rod(5, (20, 20, 0)))))
    fresh = punch("die", "l.step", "--material", "SPCC", "--save", "l.die.json", "--json")
    without_the_extra()
    for ran in (fresh, punch("die", "l.die.json", "--json")):
        die = ran.json["die"]
        assert (ran.status, die["faults"], die["source"]["format"]) == (1, ["doubtful_unfolding"], "step")
        assert "75.8 % of the model's volume" in rules(die)["doubtful_unfolding"]  # 2,380 of 3,140 mm³


@pytest.mark.parametrize(
    ("error", "told"),
    [("ModuleNotFoundError", 'pip install "punch-advisor[step]"'), ("ImportError", "libgl1")],
)
def test_without_the_extra_a_model_is_refused_with_the_fix(pytestconfig, without_the_extra, error, told):
    without_the_extra(error)
    with pytest.raises(advisor.InputError) as refusal:
        advisor.design_die(pytestconfig.rootpath / "examples/bracket.step", material="SPCC")
    assert told in str(refusal.value)


@pytest.mark.parametrize(
    ("flags", "told"),
    [((), "not a STEP file"), (("--k-factor", "44"), "not a K-factor"), (("--solid", "0"), "--solid")],
)
def test_bad_input_is_named(punch, tmp_path, flags, told):
    (tmp_path / "part.stp").write_bytes(b"PK\3\4")
    ran = punch("die", "part.stp", "--material", "SPCC", *flags)
    assert ran.status == 2 and told in ran.err


@pytest.mark.parametrize(
    ("key", "tries"), [("cad.crashed", 2), ("model.not_installed", 2), ("model.not_step", 1)]
)
def test_a_refusal_that_may_be_the_computers_fault_is_soon_forgotten(monkeypatch, key, tries):
    asked, upload = [], step.Upload("a.step", f"ISO-10303-21; {key}".encode())

    def refuse(*what):
        asked.append(what)
        raise step.InputError(key)

    monkeypatch.setattr(step, "read_in_child", refuse)
    for now, expected in ((0, 1), (1, 1), (30, tries)):
        monkeypatch.setattr(step, "monotonic", lambda now=now: now)
        assert (step.survey_model(upload).refusal.reason.key, len(asked)) == (key, expected)
