"""The layers as a page shows them."""

import math

from pytest import approx

from advisor.intake.die.dxf import picture, survey_drawing
from advisor.intake.table import Upload


def survey(sketch, *options):
    reading = survey_drawing(Upload("part.dxf", sketch.data()), *options)
    return reading, {layer.name: layer for layer in reading.layers()}


def why_not(layers):
    return {name: layer.why_not and layer.why_not.code for name, layer in layers.items()}


def test_every_layer_says_whether_it_was_read(plate):
    plate.doc.layers.add("Off").off()
    plate.doc.layers.add("Dots", linetype="DASHED")
    for x, layer in enumerate(["Off", "Dots", "BEND", "Pins", "PINS"]):
        plate.circle(10 * x, 0, 4, layer=layer)
    plate.lines((0, 20), (9, 20), linetype="DASHED")
    _, layers = survey(plate)
    assert why_not(layers) == {
        "0": None, "BEND": "layer_named", "Dots": "layer_dashed", "Off": "layer_frozen", "Pins": None
    }  # fmt: skip
    assert layers["0"].ignored_lines == [[(0, 20), (9, 20)]]
    reading, layers = survey(plate, ["0", "Off"])
    assert [name for name, layer in layers.items() if layer.read] == ["0", "Off"]
    assert [hole.centre for hole in reading.part.holes] == [(0, 0)]


def test_lines_are_in_the_coordinates_of_the_part(new_sketch):
    sketch = new_sketch(1)
    sketch.box(0, 0, 4, 2)
    sketch.circle(1, 1, 0.5, layer="Pins")
    reading, layers = survey(sketch)
    assert layers["0"].lines == [[(0, 0), (101.6, 0), (101.6, 50.8), (0, 50.8), (0, 0)]]
    (ring,) = layers["Pins"].lines
    assert [math.dist(point, reading.part.holes[0].centre) for point in ring] == approx(
        [6.35] * len(ring), abs=0.002
    )


def test_layers_are_listed_when_nothing_was_read(sketch):
    sketch.box(0, 0, 50, 50, layer="FRAME")
    reading, layers = survey(sketch)
    assert (reading.refusal.reason.code, why_not(layers)) == ("nothing_closed", {"FRAME": "layer_named"})


def test_a_dense_drawing_keeps_its_largest_lines(plate, monkeypatch):
    monkeypatch.setattr(picture, "MOST_SHOWN", 100)
    for x in range(30):
        plate.circle(3 * x, 0, 2, layer="Pins")
    _, layers = survey(plate)
    assert sum(len(line) for layer in layers.values() for line in layer.lines) <= 100
    assert (len(layers["0"].lines), len(layers["Pins"].lines) + layers["Pins"].not_shown) == (1, 30)
