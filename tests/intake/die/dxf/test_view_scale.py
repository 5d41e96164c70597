"""Parts that are not drawn at full size."""

import pytest

from advisor.intake.die.dxf import read_scale
from advisor.language.errors import InputError


def drawn(sketch, factors=(), texts=("<>", "<>")):
    """A plate of 60 × 40 with a hole of 4, and a dimension on each for every factor."""
    sketch.box(0, 0, 60, 40)
    sketch.circle(10, 10, 4)
    if factors:
        length, hole = ({"dimlfac": factor} for factor in factors)
        sketch.space.add_linear_dim((0, -9), (0, 0), (60, 0), text=texts[0], override=length).render()
        sketch.space.add_diameter_dim(
            (10, 10), radius=2, angle=45, text=texts[1], override=hole, dimstyle="Standard"
        ).render()
    return sketch


def diameter(sketch, **options):
    ((_, size, *_),) = sketch.holes(**options)
    return size


@pytest.mark.parametrize(("factor", "size", "ratio"), [(2, 8, "1:2"), (2.5, 10, "1:2.5"), (0.5, 2, "2:1")])
def test_the_dimensions_give_the_scale(sketch, factor, size, ratio):
    assert drawn(sketch, [factor] * 2).holes() == [("round", size, size, 10 * factor, 10 * factor)]
    assert sketch.doubts == {"scale_from_dimensions"}
    assert ratio in sketch.notes["scale_from_dimensions"]
    assert (diameter(sketch, drawing_scale=1), sketch.doubts) == (4, set())


def test_a_factor_in_the_dimension_style(sketch):
    sketch.doc.dimstyles.new("Fifth", {"dimlfac": 5})
    drawn(sketch).space.add_aligned_dim((0, 0), (60, 40), 9, dimstyle="Fifth").render()
    sketch.space.add_angular_dim_cra((0, 0), 20, 0, 90, 5, dimstyle="Standard").render()
    assert diameter(sketch) == 20


def test_figures_typed_over_every_dimension(sketch):
    assert diameter(drawn(sketch, [1, 1], ["120", "2-%%c8"])) == 8


def test_a_dimensioned_block_inserted_at_half_size(sketch):
    model, sketch.space = sketch.space, sketch.doc.blocks.new("View")
    drawn(sketch, [1, 1])
    model.add_blockref("View", (0, 0)).set_scale(0.5)
    assert diameter(sketch) == 4


@pytest.mark.parametrize(
    ("units", "factor", "size"),
    [(4, 1 / 25.4, 4), (4, 0.03937, 4), (1, 25.4, 101.6), (5, 10, 40), (4, -2, 4)],
)
def test_a_factor_that_only_changes_the_unit_or_holds_on_paper(new_sketch, units, factor, size):
    sketch = drawn(new_sketch(units), [factor] * 2)
    assert diameter(sketch) == size
    assert not sketch.doubts - {"units_doubtful"}


@pytest.mark.parametrize(("factors", "texts"), [([1, 0.5], ["<>"] * 2), ([1, 1], ["<>", "%%c4.2"])])
def test_dimensions_that_disagree_change_nothing_but_need_attention(sketch, factors, texts):
    assert (diameter(drawn(sketch, factors, texts)), sketch.doubts) == (4, {"dimensions_disagree"})


@pytest.mark.parametrize("note", ["SCALE 1:2", "尺度 1/2", "มาตราส่วน 1 : 2", "1:2"])
def test_a_note_alone_is_only_a_doubt(new_sketch, note):
    bare, dimensioned = drawn(new_sketch()), drawn(new_sketch(), [1, 1])
    for sketch in (bare, dimensioned):
        sketch.space.add_mtext(note).set_location((0, -30))
    assert (diameter(bare), bare.doubts) == (4, {"scale_noted"})
    assert (diameter(bare, drawing_scale=read_scale("1:2")), bare.doubts) == (8, set())
    assert (diameter(dimensioned), dimensioned.doubts) == (4, set())


@pytest.mark.parametrize("typed", ["2", "1:0", "half"])
def test_a_scale_must_be_a_ratio(typed):
    with pytest.raises(InputError, match="such as 1:2"):
        read_scale(typed)
