"""Flat patterns worked out by hand: a bend takes its angle × (inner radius + K × thickness)."""

import math
import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from advisor.intake.die.step import survey_model
from advisor.intake.table import Upload
from advisor.language.doubts import Doubt, NotUnfolded
from advisor.language.errors import InputError


def allowance(degrees, radius, thickness, k=0.44):
    return math.radians(abs(degrees)) * (radius + k * thickness)


def near(figures):
    return pytest.approx(figures, abs=0.01)


@pytest.fixture
def read(cad):
    """In this process, which is quicker than a child for each."""
    from advisor.intake.die.step.reader import read_solids

    def read(shape, k=0.44, solid=None, unit="MM"):
        model = read_solids(shape if isinstance(shape, bytes) else cad.as_step(shape, unit), k, solid)
        if model.refusal:
            raise model.refusal
        return model

    return read


def holes(model):
    return [figure for hole in model.part.holes for figure in (*hole.centre, hole.length, hole.width)]


def doubts(model, kind=Doubt):
    return [each.code for each in model.notices if isinstance(each, kind)]


def refusal(read, *given, **more):
    with pytest.raises(InputError) as raised:
        read(*given, **more)
    return raised.value


@pytest.mark.parametrize(("k", "unit"), [(0.44, "MM"), (0.33, "MM"), (0.5, "INCH")])
def test_an_l(cad, read, k, unit):
    model, bend = read(cad.bracket(), k, unit=unit), allowance(90, 2, 2, k)
    part, x = model.part, 40 + bend + 15
    assert (part.thickness, part.k_factor, part.unit, part.format) == (2, k, unit.lower(), "step")
    assert part.size == near((65 + bend, 50))
    assert holes(model) == near([15, 38, 6.6, 6.6, x, 38, 4.5, 4.5, 15, 12, 6.6, 6.6, x, 12, 4.5, 4.5])
    (line,) = part.bends
    assert [*line.start, *line.end, line.radius, line.width] == near(
        [40 + bend / 2, 0, 40 + bend / 2, 50, 2, bend]
    )
    assert doubts(model) == []


def test_a_u(cad, read):
    shape = cad.strip([20, (90, 1), 60, (90, 3), 25], 1.5, 40)
    model = read(cad.cut(shape, cad.rod(4, (8, 10, 0)), cad.rod(5, (5, 30, 66))))
    first, second = allowance(90, 1, 1.5), allowance(90, 3, 1.5)
    assert sorted(model.part.size) == near([40, 105 + first + second])
    # The second flange starts at x = 20 + 1 − 3.
    centres = [hole.centre for hole in model.part.holes]
    assert math.dist(*centres) == near(math.hypot(12 + first + 60 + second + 13, 20))
    assert (sorted(bend.radius for bend in model.part.bends), doubts(model)) == ([1, 3], [])


def test_a_box_with_reliefs(cad, read):
    def wall(width):
        return cad.cut(cad.strip([5, (90, 1), 20], 1, width), cad.rod(4, (6.5, width / 2, 12), cad.X, 4))

    # Each wall starts 5 mm inside the 80 × 60 floor, and leaves 3 mm of it at each corner.
    walls = [(wall(54), (75, 3, 0), 0), (wall(74), (77, 55, 0), 90), (wall(54), (5, 57, 0), 180)]
    walls.append((wall(74), (3, 5, 0), 270))
    reliefs = [cad.box((4, 4, 1), (x, y, 0)) for x in (-1, 77) for y in (-1, 57)]
    model = read(cad.cut(cad.fused(cad.box((80, 60, 1)), *(cad.moved(*each) for each in walls)), *reliefs))
    out = allowance(90, 1, 1) + 10
    assert model.part.size == near((100 + 2 * out, 80 + 2 * out))
    assert holes(model) == near([40, 60 + out, 4, 4, -out, 30, 4, 4, 80 + out, 30, 4, 4, 40, -out, 4, 4])
    assert (len(model.part.bends), doubts(model)) == (4, [])


@pytest.mark.parametrize("bends", [[(180, 0.05)], [(90, 0.05), (90, 0.05)]], ids=["one face", "two faces"])
def test_a_hem(cad, read, bends):
    model = read(cad.cut(cad.strip([50, *bends, 12], 1, 30), cad.rod(4, (44, 15, 1))))
    bend = allowance(180, 0.05, 1)
    assert model.part.size == near((62 + bend, 30))
    assert holes(model) == near([44, 15, 4, 4, 56 + bend, 15, 4, 4])
    assert ([each.width for each in model.part.bends], doubts(model)) == (near([bend]), [])


def test_countersinks_and_counterbores_are_pierced_at_their_narrowest(cad, read):
    def sinks(x):
        return cad.cone(5, 8, (x, 10, 2), 1), cad.cone(8, 5, (x, 10, 0), 1)

    drilled = cad.cut(cad.box((60, 20, 3)), *(cad.rod(5, (x, 10, 0)) for x in (8, 22, 36, 50)))
    model = read(cad.cut(drilled, sinks(8)[0], sinks(22)[1], *sinks(36), cad.rod(9, (50, 10, 3), length=2)))
    assert holes(model) == near([figure for x in (8, 22, 36, 50) for figure in (x, 10, 5, 5)])
    assert doubts(model) == []
    assert "countersunk" in [each.code for each in model.notices]


@pytest.mark.parametrize(
    "where",
    [
        lambda a, b: a[2] == b[2],
        lambda a, b: a[2] == b[2] == 3,
        lambda a, b: a[2] == b[2] and a[0] == b[0] == 0,
    ],
    ids=["both sides", "one side", "one end"],
)
def test_a_chamfered_outline_has_its_full_size(cad, read, where):
    model = read(cad.cut(cad.chamfered(cad.box((60, 40, 3)), 0.8, where), cad.rod(5, (30, 20, 0))))
    assert (model.part.size, model.part.outlines[0].perimeter, doubts(model)) == (
        near((60, 40)),
        near(200),
        [],
    )


def test_a_slot_across_a_bend(cad, read):
    middle = cad.moved(cad.strip([6, (90, 2), 4], 2, 5, y=10), (34, 0, 0))
    ends = cad.rod(5, (34, 12.5, 1)), cad.rod(5, (43, 12.5, 8), cad.X, 4)
    model, bend = read(cad.cut(cad.strip([40, (90, 2), 25], 2, 30), middle, *ends)), allowance(90, 2, 2)
    assert holes(model) == near([34 + (10 + bend) / 2, 12.5, 15 + bend, 5])
    assert (model.part.holes[0].shape.word, len(model.part.bends), doubts(model)) == ("oblong", 1, [])


def test_a_bend_that_is_sharp_only_on_its_inside(cad, read):
    model = read(cad.strip([40, (90, 0), 25], 2, 30))
    assert (model.part.size, model.part.bends[0].radius) == (near((65 + allowance(90, 0, 2), 30)), 0)
    assert doubts(model) == []


@settings(max_examples=15, deadline=None, derandomize=True)
@given(
    bends=st.lists(st.tuples(st.integers(10, 80), st.floats(0.3, 5)), min_size=1, max_size=4),
    thickness=st.floats(0.3, 4),
    degrees=st.floats(0, 360),
)
def test_any_zigzag_unfolds_however_it_lies(cad, bends, thickness, degrees):
    from advisor.intake.die.step.reader import read_solids

    steps = [step for at, (angle, r) in enumerate(bends) for step in ((angle * (-1) ** at, r), 15)]
    shape = cad.moved(cad.strip([50, *steps], thickness, 30), (7, -300, 11), degrees, (1, 2, 3))
    model = read_solids(cad.as_step(shape), 0.44, None)
    length = 50 + sum(15 + allowance(angle, radius, thickness) for angle, radius in bends)
    assert (model.part.outlines[0].perimeter, model.part.thickness) == near((2 * length + 60, thickness))
    assert (len(model.part.bends), doubts(model)) == (len(bends), [])


def _formed(cad):
    plate = cad.box((300, 200, 1))
    corner = cad.fused(plate, cad.box((1, 200, 30), (299, 0, 0)))
    rounded = cad.cut(cad.box((3, 200, 3), (297, 0, 0)), cad.rod(6, (297, 100, 3), cad.Y, 200))
    return {
        "sharp corner": (corner, (300, 100)),
        "radii not concentric": (cad.cut(corner, rounded), (297, 100)),
        "small sharp tab": (cad.fused(plate, cad.box((1, 4, 5), (299, 48, 0))), (300, 50)),
        "half shear": (
            cad.cut(cad.fused(plate, cad.rod(6, (40, 50, 1), length=1)), cad.rod(6, (40, 50, 0), length=1)),
            (40, 50),
        ),
        "stand-off": (
            cad.cut(cad.fused(plate, cad.rod(6, (40, 50, 5))), cad.rod(3, (40, 50, 0), length=30)),
            (40, 50),
        ),
    }


@pytest.mark.parametrize(
    "kind", ["sharp corner", "radii not concentric", "small sharp tab", "half shear", "stand-off"]
)
def test_what_is_not_laid_flat_is_a_fault_with_its_place(cad, read, kind):
    shape, place = _formed(cad)[kind]
    (told,) = (each for each in read(shape).notices if each.code == "not_flat")
    assert isinstance(told, NotUnfolded)
    assert [float(each) for each in re.findall(r"[xy] ([\d.]+) mm", str(told))] == pytest.approx(
        place, abs=2.1
    )


def test_the_volume_check_finds_a_thinned_area_and_passes_a_small_mark(cad, read):
    plate = cad.box((100, 50, 2))
    thinned = read(cad.cut(plate, cad.box((20, 50, 1), (80, 0, 1))))
    assert doubts(thinned, NotUnfolded) == ["volume"]
    assert "111.1 %" in " ".join(map(str, thinned.notices))
    marked = read(cad.cut(plate, cad.rod(3, (10, 10, 2), length=0.4)))
    assert (doubts(marked), doubts(marked, NotUnfolded), holes(marked)) == (["recesses"], [], [])


def test_flanges_that_overlap_on_the_flat_are_a_fault(cad, read):
    floor = cad.cut(cad.box((100, 60, 1)), cad.box((20, 30, 1), (40, 30, 0)))
    model = read(cad.fused(floor, cad.moved(cad.strip([5, (90, 1), 30], 1, 10), (35, 40, 0))))
    assert "overlap" in doubts(model, NotUnfolded)


def test_a_slanted_hole_is_questioned(cad, read):
    assert doubts(read(cad.cut(cad.box((60, 40, 2)), cad.rod(5, (30, 20, 1), (0.6, 0, 0.8), 20)))) == [
        "slanted"
    ]


def test_the_one_sheet_among_inserts_is_taken(cad, read):
    nut = cad.cut(cad.rod(7, (15, 12, 3), length=2), cad.rod(3, (15, 12, 3)))
    model = read(cad.together(nut, cad.bracket(), cad.rod(3, (15, 38, 8), length=12)))
    assert (len(model.part.holes), doubts(model)) == (4, ["one_of_solids"])


def test_a_file_as_windows_saves_it_reads_alike(cad):
    plain = cad.as_step(cad.bracket())
    saved = b"\xef\xbb\xbf/* rev B */\r\n" + plain.replace(b"\n", b"\r\n").replace(
        b"Author", "表".encode("cp932")
    )
    part = survey_model(Upload("part.stp", saved)).part
    assert (len(part.holes), part.size) == (4, near((65 + allowance(90, 2, 2), 50)))


def test_an_insert_is_not_taken_for_the_part(cad, read):
    nut = cad.cut(cad.rod(7, (15, 12, 31), length=2), cad.rod(3, (15, 12, 31)))
    curved = cad.strip([(120, 50)], 1, 5)
    for shape in (cad.together(nut, cad.box((30, 30, 30))), curved):
        assert refusal(read, shape).reason.code == "no_sheet"


def test_a_hole_drilled_straight_through_a_bend(cad, read):
    middle = (40 + 21 * math.sqrt(0.5), 15, 22 - 21 * math.sqrt(0.5))
    model = read(
        cad.cut(cad.strip([40, (90, 20), 25], 2, 30), cad.rod(3, middle, (0.5**0.5, 0, -(0.5**0.5))))
    )
    (hole,) = model.part.holes
    assert hole.centre == near((40 + allowance(90, 20, 2) / 2, 15))
    # It is narrowest on the outside, whose radius of 22 mm shrinks to 20.88 mm on the flat.
    assert (hole.length, hole.width) == near((3, 2 * 20.88 * math.asin(1.5 / 22)))
    assert doubts(model, NotUnfolded) == []


def test_of_several_sheets_the_user_picks_one(cad, read):
    both = cad.together(cad.bracket(), cad.box((30, 20, 1), (0, 0, 50)))
    asked = refusal(read, both)
    assert (asked.reason.code, str(asked.details[1])) == (
        "several_sheets",
        "Solid 2: 30 × 20 mm, 1 mm thick, bends: 0",
    )
    assert [read(both, solid=number).part.thickness for number in (1, 2)] == [2, 1]
    assert refusal(read, both, solid=3).reason.code == "wrong_solid"


def test_what_is_no_sheet_is_refused(cad, read):
    tube = cad.strip([20, (180, 5), 20], 1, 30)
    tube = cad.fused(tube, cad.moved(cad.strip([(180, 5)], 1, 30), (0, 30, 0), 180))
    shapes = [cad.box((30, 20, 15)), cad.rod(20, (0, 0, 0), length=80), cad.surfaces_of(cad.bracket()), tube]
    codes = [refusal(read, shape).reason.code for shape in shapes]
    assert codes == ["no_sheet", "no_sheet", "surfaces", "not_unfolded"]


@pytest.mark.parametrize(
    "entity", [b"CYLINDRICAL_SURFACE", b"CIRCLE", b"ADVANCED_FACE", b"FACE_BOUND", b"VERTEX_POINT"]
)
def test_a_model_that_lacks_an_entity_or_its_end_is_refused(cad, read, entity):
    whole = cad.as_step(cad.bracket())
    *_, last = re.finditer(rb"#\d+ = " + entity + rb"\([^;]*;", whole)
    for damaged in (whole[: last.start()] + whole[last.end() :], whole[: last.start()]):
        assert refusal(read, damaged).reason.code == "damaged"


def test_a_hole_whose_rim_is_damaged_is_refused(cad, read):
    whole = cad.as_step(cad.bracket())
    assert b"(42.,38.,19.)" in whole
    assert refusal(read, whole.replace(b"(42.,38.,19.)", b"(42.,38.,719.)")).reason.code == "damaged"
