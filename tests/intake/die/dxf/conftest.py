import io
from itertools import pairwise

import ezdxf
import pytest

from advisor.intake.die.dxf import read_drawing
from advisor.intake.table import Upload
from advisor.language.doubts import Doubt


class Sketch:
    """A drawing in the making.

    After `read`, `notes` holds the text of each message by its code, and `doubts` the codes of the doubts.
    """

    def __init__(self, units=4, version="R2010"):
        self.doc = ezdxf.new(version, setup=["linetypes"], units=units)
        self.space = self.doc.modelspace()
        self.notes = {}

    def box(self, left, bottom, right, top, **attributes):
        corners = [(left, bottom), (right, bottom), (right, top), (left, top)]
        return self.space.add_polyline2d(corners, close=True, dxfattribs=attributes)

    def lines(self, *points, **attributes):
        for start, end in pairwise(points):
            self.space.add_line(start, end, attributes)

    def circle(self, x, y, diameter, **attributes):
        return self.space.add_circle((x, y), diameter / 2, attributes)

    def data(self, binary=False):
        stream = io.BytesIO() if binary else io.StringIO()
        self.doc.write(stream, fmt="bin" if binary else "asc")
        return stream.getvalue() if binary else self.doc.encode(stream.getvalue())

    def read(self, data=None, **options):
        part, messages = read_drawing(Upload("part.dxf", self.data() if data is None else data), **options)
        self.notes = {message.code: str(message) for message in messages}
        self.doubts = {message.code for message in messages if isinstance(message, Doubt)}
        return part

    def perimeters(self, **options):
        return [round(outline.perimeter, 1) for outline in self.read(**options).outlines]

    def holes(self, **options):
        """Each hole as (shape, length, width, x, y), to 0.01 mm."""
        return [
            (
                "special" if hole.shape is None else hole.shape.word,
                *(round(figure, 2) for figure in (hole.length, hole.width, *hole.centre)),
            )
            for hole in self.read(**options).holes
        ]


@pytest.fixture(scope="session")
def new_sketch():
    return Sketch


@pytest.fixture
def sketch():
    return Sketch()


@pytest.fixture
def plate(sketch):
    """An outline of 200 × 100 round the origin."""
    sketch.box(-100, -50, 100, 50)
    return sketch
