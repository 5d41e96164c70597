"""The punch drawing as SVG, with its weakest place marked."""

from collections.abc import Iterator

from markupsafe import Markup

from advisor.export.formats.svg.element import INK, MUTED, element, path_through, picture
from advisor.export.job.punch_drawing import Line, Point, punch_drawing
from advisor.export.job.strength_charts import JOB
from advisor.language.voice import Message, Voice
from advisor.model.advice import Punch

_WIDTH, _MARGIN, _KEY_HEIGHT = 470, 6, 26
_STEEL = "#dfe6ee"


def punch_svg(punch: Punch, weakest: str | None, voice: Voice) -> Markup:
    drawing = punch_drawing(punch)
    left, bottom, right, top = drawing.bounds
    scale = (_WIDTH - 2 * _MARGIN) / (right - left)
    height = (top - bottom) * scale + 2 * _MARGIN

    def placed(point: Point) -> Point:
        return _MARGIN + (point[0] - left) * scale, _MARGIN + (top - point[1]) * scale

    def stroke(line: Line, colour: str = MUTED, fill: str = "none", **style: str | float) -> Markup:
        return element("path", d=path_through(map(placed, line)), stroke=colour, fill=fill, **style)

    def labels() -> Iterator[Markup]:
        size = min(1.15 * drawing.text_height * scale, 13)
        for label in drawing.labels:
            x, y = placed(label.at)
            yield element(
                "text", label.text, x=x, y=y + 0.35 * size, text_anchor=label.anchor, font_size=size
            )

    parts = [
        *(stroke(line, INK, _STEEL, stroke_width=1.4) for line in (drawing.profile, drawing.section)),
        *(stroke(line, stroke_dasharray="4 2") for line in drawing.bores),
        stroke(drawing.axis, stroke_width=0.6, stroke_dasharray="12 3 2 3"),
        *(stroke(line, stroke_width=0.7) for each in drawing.dimensions for line in each.lines),
        *labels(),
    ]
    if weakest in drawing.marks:
        key_y = height + _KEY_HEIGHT / 2
        for x, y in (placed(drawing.marks[weakest]), (_MARGIN + 8, key_y)):
            parts.append(element("circle", cx=x, cy=y, r=6, stroke=JOB, stroke_width=1.75, fill="none"))
        key = voice("web.weakest", check=Message(f"words.{weakest}"))
        parts.append(element("text", key, x=_MARGIN + 21, y=key_y + 4))
        height += _KEY_HEIGHT
    return picture(voice("web.drawing"), _WIDTH, height, *parts)
