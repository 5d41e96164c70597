"""Blocks, and entities whose own z axis points down."""

import pytest

from advisor.language.errors import InputError

DOWN = {"extrusion": (0, 0, -1)}


def test_nested_scaled_and_mirrored(plate):
    plate.doc.blocks.new("PIN", base_point=(1, 1)).add_circle((4, 1), 1)
    plate.doc.blocks.new("SET").add_blockref("PIN", (10, 0), {"rotation": 90, "xscale": 2, "yscale": 2})
    plate.space.add_blockref("SET", (0, 0), {"xscale": -1.5, "yscale": 1.5})
    assert plate.holes() == [("round", 6, 6, -15, 9)]


def test_an_uneven_scale_makes_a_circle_a_special(plate):
    plate.doc.blocks.new("PIN").add_circle((0, 0), 2)
    plate.space.add_blockref("PIN", (0, 0), {"xscale": 2})
    assert plate.holes() == [("special", 8, 4, 0, 0)]


@pytest.mark.parametrize(("attributes", "xs"), [({}, (-15, 5)), (DOWN, (-5, 15))])
def test_a_minsert_grid_is_turned_but_not_scaled(plate, attributes, xs):
    plate.doc.blocks.new("PIN").add_circle((0, 0), 1)
    reference = plate.space.add_blockref("PIN", (5, 0), {"rotation": 90, **attributes})
    reference.set_scale(2).grid(size=(2, 3), spacing=(20, 10))
    assert plate.holes() == [("round", 4, 4, x, y) for y in (20, 10, 0) for x in xs]


def test_extrusion_down_reverses_x(plate):
    plate.circle(20, 10, 4, **DOWN)
    plate.box(30, 0, 40, 4, **DOWN)
    assert plate.holes() == [("round", 4, 4, -20, 10), ("rectangle", 10, 4, -35, 2)]


def test_what_is_not_flat_is_reported(plate):
    plate.circle(0, 0, 4, extrusion=(0, 1, 1))
    assert plate.holes() == []
    assert "tilted" in plate.notes


def test_contents_inherit_layer_and_linetype(plate):
    plate.doc.layers.add("OLD").freeze()
    plate.doc.blocks.new("PIN").add_circle((0, 0), 2, {"linetype": "BYBLOCK"})
    plate.doc.blocks.new("OWN").add_circle((0, 0), 2, {"layer": "CUT"})
    plate.space.add_blockref("PIN", (0, 0))
    plate.space.add_blockref("PIN", (10, 0), {"layer": "HIDDEN"})
    plate.space.add_blockref("PIN", (20, 0), {"linetype": "DASHED"})
    plate.space.add_blockref("OWN", (30, 0), {"layer": "OLD"})
    assert plate.holes() == [("round", 4, 4, 0, 0)]
    assert {"ignored_by_name", "ignored_dashed", "ignored_frozen"} <= plate.notes.keys()


def test_external_and_clipped_blocks_are_reported(plate):
    plate.doc.add_xref_def("other.dxf", "OTHER")
    plate.space.add_blockref("OTHER", (0, 0)).new_extension_dict().add_dictionary("ACAD_FILTER")
    plate.read()
    assert {"external_blocks", "clipped_blocks"} <= plate.notes.keys()


def test_a_block_that_contains_itself(plate):
    plate.doc.blocks.new("A").add_blockref("B", (0, 0))
    plate.doc.blocks.new("B").add_blockref("a", (0, 0))
    plate.space.add_blockref("A", (0, 0))
    with pytest.raises(InputError, match="contains itself"):
        plate.read()


@pytest.mark.parametrize(("levels", "copies", "text"), [(30, 10, "100,000 entities"), (1200, 1, "50 deep")])
def test_blocks_that_explode_or_go_too_deep(plate, levels, copies, text):
    plate.doc.blocks.new("B0").add_circle((0, 0), 1)
    for level in range(1, levels):
        block = plate.doc.blocks.new(f"B{level}")
        for copy in range(copies):
            block.add_blockref(f"B{level - 1}", (copy, 0))
    plate.space.add_blockref(f"B{levels - 1}", (0, 0))
    with pytest.raises(InputError, match=text):
        plate.read()


def test_a_vast_grid_of_an_empty_block(plate):
    plate.doc.blocks.new("EMPTY")
    plate.space.add_blockref("EMPTY", (0, 0)).grid(size=(30000, 30000), spacing=(1, 1))
    with pytest.raises(InputError, match="100,000 entities"):
        plate.read()


def test_a_missing_block(plate):
    plate.space.add_blockref("GONE", (0, 0))
    with pytest.raises(InputError, match='"GONE" is used but is not defined'):
        plate.read()
