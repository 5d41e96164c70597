import json
import shutil
from pathlib import Path

import pytest

EXAMPLES = Path(__file__).parents[2] / "examples"
FORMAT_1 = Path(__file__).parents[1] / "release" / "files" / "format-1.die.json"
HOLES = [(20, 30, 5), (50, 30, 5), (80, 30, 8)]


def numbers(ran):
    return {hole["id"]: hole["part_number"] for hole in ran.json["die"]["layout"]}


def ordered(lines, count="to_order"):
    return sorted((line["part_number"] or "special", line[count]) for line in lines)


def test_a_project_reopens_with_no_other_file_and_keeps_its_decisions(die, punch):
    decisions = ("--pin", "1=SHAS10-60-P5.00", "--override", "2:steel=SKH51", "--leave-out", 3)
    first = die(*decisions, "--save", "a.die.json", circles=HOLES)
    Path("part.dxf").unlink()
    again = punch("die", "a.die.json", "--json")
    assert numbers(again) == numbers(first)
    assert (numbers(again)["1"], numbers(again)["2"][:4]) == ("SHAS10-60-P5.00", "SHAS")
    assert again.json["die"]["left_out"] == ["3"]
    assert list(numbers(punch("die", "a.die.json", "--put-back", 3, "--json"))) == ["1", "2", "3"]


@pytest.mark.parametrize(
    ("number", "flags"), [("SPAS6-50-P5.00", ("--shots", 10_000_000)), ("SPAS8-50-P6.00", ())]
)
def test_a_pinned_punch_that_fails_is_named_and_never_swapped(die, number, flags):
    ran = die("--pin", f"1={number}", *flags, circles=HOLES)
    assert (ran.status, numbers(ran)["1"]) == (1, number)
    assert number not in [line["part_number"] for line in ran.json["order"]]


def test_format_1_opens_whole(punch):
    ran = punch("die", shutil.copy(FORMAT_1, "old.die.json"), "--json")
    found = ran.json["die"]
    assert (ran.status, found["left_out"], found["pitch_mm"], found["springs"]["count"]) == (0, ["6"], 64, 6)
    assert (numbers(ran)["7"], numbers(ran)["9"][:4]) == ("SPAS8-50-P4.50", "SHAS")
    assert [each["holes"] for each in found["made_to_order"]] == [["5"], ["8"], ["outline"]]


@pytest.mark.parametrize(
    ("change", "named"),
    [
        (lambda project: project.update(format=3), "newer"),
        (lambda project: project.update(kind="other"), "not a"),
        (lambda project: project["job"].update(thicknes="1"), "job.thicknes"),
        (lambda project: project["holes"][2].update(x="left"), "holes[3].x"),
        (lambda project: project["holes"][0].pop("size"), "holes[1].size"),
        (lambda project: project["holes"][4].update(contour=[[0, 0, 0]] * 3), "holes[5].contour"),
    ],
)
def test_a_faulty_or_newer_project_is_refused_by_name(punch, change, named):
    project = json.loads(FORMAT_1.read_text(encoding="utf-8"))
    change(project)
    Path("bad.die.json").write_text(json.dumps(project), encoding="utf-8")
    ran = punch("die", "bad.die.json")
    assert (ran.status, "bad.die.json" in ran.err, named in " ".join(ran.err.split())) == (2, True, True)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_project_that_notepad_saved_again_is_the_same_die(punch, encoding):
    Path("a.die.json").write_text(FORMAT_1.read_text(encoding="utf-8"), encoding=encoding, newline="\r\n")
    assert numbers(punch("die", "a.die.json", "--json")) == numbers(punch("die", FORMAT_1, "--json"))


def test_a_revision_reuses_what_a_removed_hole_frees(die):
    die("--save", "a.die.json", circles=HOLES)
    revision = die("--against", "a.die.json", circles=[HOLES[0], (50, 12, 5), HOLES[2]]).json["revision"]
    assert [len(revision[key]) for key in ("added", "removed", "to_order")] == [1, 1, 0]


def test_an_unchanged_drawing_needs_nothing(die):
    die("--save", "a.die.json", circles=HOLES)
    assert not any(die("--against", "a.die.json", circles=HOLES[::-1]).json["revision"].values())


def test_the_example_goes_from_a_drawing_to_an_order_and_to_a_revised_order(punch):
    sheet = ("--material", "SPCC", "--thickness", 1.2, "--blank", "--made-to-order", "--pitch", 64)
    first = punch("die", EXAMPLES / "switch-plate.dxf", *sheet, "--save", "a.die.json", "--json")
    punches = [line for line in first.json["order"] if not line["is_button"]]
    assert (first.status, sum(line["to_order"] for line in punches)) == (0, 9 + 1)
    second = punch("die", EXAMPLES / "switch-plate-b.dxf", "--against", "a.die.json", "--json")
    revision = second.json["revision"]
    assert [(hole["was"]["hole_mm"], hole["hole_mm"]) for hole in revision["changed"]] == [(4.5, 5.5)]
    # The added Ø4.5 hole takes the punch that the enlarged hole gives up. 7.5 % a side makes 5.68.
    assert ordered(revision["to_order"], "quantity") == [("MHD10-25-P5.68", 1), ("SPAS6-50-P5.50", 1)]
