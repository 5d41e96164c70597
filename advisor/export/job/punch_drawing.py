"""A dimensioned drawing of a punch, as geometry in mm.

The punch lies along x with its back face at 0, and y points up. The tip's section stands to its right.
"""

from dataclasses import dataclass, field
from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from advisor.export.blocks import text_width
from advisor.language.numbers import trimmed
from advisor.language.voice import Voice
from advisor.model.advice import Punch
from advisor.model.shapes import Shape, corner_radius

Point: TypeAlias = tuple[float, float]
# A closed line repeats its first point.
Line: TypeAlias = list[Point]
Anchor: TypeAlias = Literal["start", "middle", "end"]

_LETTER_WIDTH = 0.6  # of the text's height


@dataclass(frozen=True)
class Label:
    """Horizontal text, centred vertically on `at`. `anchor` is as SVG's text-anchor."""

    text: str
    at: Point
    anchor: Anchor = "middle"


@dataclass(frozen=True)
class Dimension:
    start: Point
    end: Point
    label: Label
    # Everything to stroke: the dimension line, its two arrowheads and any extension lines.
    lines: list[Line]


class Plate(NamedTuple):
    kind: str  # plate, button, sheet, or the room that is left for a stripper
    outline: Line


@dataclass(frozen=True)
class PunchDrawing:
    profile: Line
    section: Line
    # Hidden lines, in both views. Catalogs give no depths, so they are as the checks take them.
    bores: list[Line]
    axis: Line
    dimensions: list[Dimension]
    # Sizes that have no dimension line: the bores and a corner radius.
    callouts: list[Label]
    # Where "tip", "shoulder" and "buckling" are marked. A straight punch has no "shoulder".
    marks: dict[str, Point]
    # The height of text that the spacing allows for.
    text_height: float
    # What stands round the punch in its die, and the lines from the callouts to their places.
    plates: list[Plate] = field(default_factory=list)
    leaders: list[Line] = field(default_factory=list)

    @property
    def thin_lines(self) -> list[Line]:
        return [*(line for each in self.dimensions for line in each.lines), *self.leaders]

    @property
    def labels(self) -> list[Label]:
        return [*(dimension.label for dimension in self.dimensions), *self.callouts]

    @property
    def bounds(self) -> tuple[float, float, float, float]:
        """Left, bottom, right and top, with room for the texts."""
        points = [*self.profile, *self.section, *self.axis]
        points += [point for line in self.thin_lines for point in line]
        for label in self.labels:
            (x, y), width = label.at, text_width(label.text) * _LETTER_WIDTH * self.text_height
            left = x - width * {"start": 0, "middle": 0.5, "end": 1}[label.anchor]
            points += [(left, y - self.text_height), (left + width, y + self.text_height)]
        xs, ys = zip(*points, strict=True)
        return min(xs), min(ys), max(xs), max(ys)


def shape_of(punch: Punch) -> Shape:
    """A free-form tip is drawn as the rectangle round it."""
    return Shape.__members__.get(punch.shape.upper(), Shape.RECTANGLE)


def tip_label(punch: Punch, voice: Voice) -> str:
    tip = voice.show(punch.tip_mm, "size")
    return f"P {tip} × W {voice.show(punch.tip_width_mm, 'size')}" if punch.tip_width_mm else f"P Ø{tip}"


def half_profile(punch: Punch) -> Line:
    """From the back face to the tip: (distance along the punch, radius)."""
    length, shank, tip = punch.length_mm, punch.shank_mm, punch.tip_mm
    head, seat = punch.head_mm or shank, punch.head_thickness_mm or 0.0
    upper = [(0.0, head / 2)]
    if seat:
        # Catalogs give the head's size, not its cone, so a taper is drawn over the head's lower half.
        upper += [(seat / 2 if punch.style == "tapered" else seat, head / 2), (seat, shank / 2)]
    if punch.style != "straight":
        step = max(length - punch.tip_length_mm, seat)
        upper += [(step, shank / 2), (step, tip / 2)]
    return [*upper, (length, tip / 2)]


def punch_drawing(punch: Punch, voice: Voice) -> PunchDrawing:
    """Lettered as the catalog does. The sizes are written in the voice's unit."""

    def size(mm: float) -> str:
        return voice.show(mm, "size")

    length, shank, tip = punch.length_mm, punch.shank_mm, punch.tip_mm
    straight, width = punch.style == "straight", punch.tip_width_mm or tip
    head, seat = punch.head_mm or shank, punch.head_thickness_mm or 0.0
    step = max(length - punch.tip_length_mm, seat)
    text = max(length / 36, head / 6.5)
    centre, below = length + 6 * text + width / 2, -head / 2 - 2 * text

    round_sign = "" if punch.tip_width_mm else "Ø"
    dimensions = [
        _along(f"L {size(length)}", (0, -head / 2), (length, -tip / 2), below - 2 * text, text),
        _across(f"P {round_sign}{size(tip)}", tip, length + 2.5 * text, length, text),
    ]
    marks = {"tip": ((step + length) / 2, tip / 2), "buckling": (step, shank / 2)}
    if straight:
        marks = {"tip": (0.9 * length, tip / 2), "buckling": ((step + length) / 2, tip / 2)}
    else:
        middle = (seat + step) / 2
        dimensions += [
            _along(f"B {size(punch.tip_length_mm)}", (step, -shank / 2), (length, -tip / 2), below, text),
            _across(f"D Ø{size(shank)}", shank, middle, middle, text),
        ]
    if seat:
        marks["shoulder"] = (seat, shank / 2)
        dimensions += [
            _across(f"H Ø{size(head)}", head, -2.5 * text, 0, text),
            _along(f"T {size(seat)}", (0, -head / 2), (seat, -head / 2), below, text),
        ]
    if punch.tip_width_mm:
        sides = (centre - width / 2, 0.0), (centre + width / 2, 0.0)
        dimensions.append(_along(f"W {size(width)}", *sides, below, text))

    bores = []
    if punch.screw_mm:
        bores.append(_mirrored([(0.0, punch.screw_mm / 2), (step, punch.screw_mm / 2)]))
    if pin := punch.pin_hole_mm:
        bores += [_mirrored([(step, pin / 2), (length, pin / 2)]), _section(Shape.ROUND, pin, pin, 0, centre)]
    # The hole in the head is an ejector's screw, or else a dowel hole.
    sizes = [("R ", punch.radius_mm), ("d₁ Ø", pin), ("Ø", 0 if pin else punch.screw_mm)]
    texts = [f"{symbol}{size(mm)}" for symbol, mm in sizes if mm]
    texts += [f"M{trimmed(punch.screw_mm)}"] if pin and punch.screw_mm else []
    return PunchDrawing(
        profile=_mirrored(half_profile(punch)),
        section=_section(shape_of(punch), tip, width, punch.radius_mm or 0, centre),
        bores=bores,
        axis=[(-text, 0.0), (centre + width / 2 + text, 0.0)],
        dimensions=dimensions,
        callouts=[
            Label(each, (centre + width / 2 + 1.5 * text, (1 - at) * 1.5 * text), "start")
            for at, each in enumerate(texts)
        ],
        marks=marks,
        text_height=text,
    )


def _mirrored(upper: Line) -> Line:
    return [*upper, *((x, -y) for x, y in reversed(upper)), upper[0]]


def _section(shape: Shape, length: float, width: float, radius: float, centre: float) -> Line:
    """The long side is upright, as in the side view."""
    if shape == Shape.FLATTED:
        turn = np.linspace(np.arccos(min(width / length, 1)), np.pi / 2, 13)
        x, y = length / 2 * np.cos(turn), length / 2 * np.sin(turn)
    else:
        r, turn = corner_radius(shape, width, radius), np.linspace(0, np.pi / 2, 13)
        x, y = width / 2 - r + r * np.cos(turn), length / 2 - r + r * np.sin(turn)
    xs, ys = centre + np.concatenate([x, -x[::-1]]), np.concatenate([y, y[::-1]])
    return _mirrored(list(zip(xs.tolist(), ys.tolist(), strict=True)))


def dimension(start: Point, end: Point, label: Label, extensions: list[Line], text: float) -> Dimension:
    a, b = complex(*start), complex(*end)
    barb = (b - a) / (abs(b - a) or 1) * min(0.6 * text, abs(b - a) / 3)
    arrows = [
        [(z.real, z.imag) for z in (point + back * (1 + 0.3j), point, point + back * (1 - 0.3j))]
        for point, back in ((a, barb), (b, -barb))
    ]
    return Dimension(start, end, label, [[start, end], *arrows, *extensions])


def _along(words: str, left: Point, right: Point, y: float, text: float) -> Dimension:
    """Below the punch. The text stands over the line, or beside it where the line is too short."""
    extensions = [[(x, edge - 0.3 * text), (x, y - 0.3 * text)] for x, edge in (left, right)]
    label = Label(words, ((left[0] + right[0]) / 2, y + 0.8 * text))
    if right[0] - left[0] < len(words) * _LETTER_WIDTH * text:
        label = Label(words, (right[0] + 0.4 * text, y), "start")
    return dimension((left[0], y), (right[0], y), label, extensions, text)


def _across(words: str, size: float, x: float, edge: float, text: float) -> Dimension:
    """A diameter at `x`, taken from the face at `edge`."""
    gap = 0.3 * text * float(np.sign(x - edge))
    extensions = [[(edge + gap, y), (x + gap, y)] for y in (-size / 2, size / 2) if gap]
    return dimension((x, -size / 2), (x, size / 2), Label(words, (x, size / 2 + text)), extensions, text)
