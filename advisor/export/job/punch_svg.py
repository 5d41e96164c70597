"""The drawings as SVG: the punch with its weakest place marked, and the punch in its die."""

from markupsafe import Markup

from advisor.export.formats.svg.element import INK, MUTED, element, path_through, picture
from advisor.export.job.punch_drawing import Label, Line, Point, PunchDrawing, punch_drawing
from advisor.export.job.stack_drawing import stack_drawing
from advisor.export.job.strength_charts import JOB
from advisor.language.voice import Message, Voice
from advisor.model.advice import Advice, Punch

_WIDTH, _MARGIN, _KEY_HEIGHT = 470, 6, 26
_STEEL = "#dfe6ee"
_FILLS = {"plate": "#f3f0e8", "button": "#c9d4e0", "sheet": "#c98f14", "room": "none"}


def punch_svg(punch: Punch, weakest: str | None, voice: Voice) -> Markup:
    title = voice("answer.drawing", unit=voice.unit("length")[0])
    return _svg(punch_drawing(punch, voice), title, weakest, voice)


def stack_svg(advice: Advice, voice: Voice) -> Markup | None:
    if not (drawing := stack_drawing(advice, voice)):
        return None
    return _svg(drawing, voice("section.title", unit=voice.unit("length")[0]), None, voice)


def _svg(drawing: PunchDrawing, title: str, weakest: str | None, voice: Voice) -> Markup:
    left, bottom, right, top = drawing.bounds
    scale = (_WIDTH - 2 * _MARGIN) / (right - left)
    height = (top - bottom) * scale + 2 * _MARGIN

    def placed(point: Point) -> Point:
        return _MARGIN + (point[0] - left) * scale, _MARGIN + (top - point[1]) * scale

    def stroke(line: Line, colour: str = MUTED, fill: str = "none", **style: str | float) -> Markup:
        return element("path", d=path_through(map(placed, line)), stroke=colour, fill=fill, **style)

    def label(each: Label) -> Markup:
        (x, y), size = placed(each.at), min(1.15 * drawing.text_height * scale, 13)
        return element("text", each.text, x=x, y=y + 0.35 * size, text_anchor=each.anchor, font_size=size)

    def plate(kind: str, outline: Line) -> Markup:
        dashes = "4 3" if kind == "room" else "none"
        return stroke(outline, fill=_FILLS[kind], stroke_width=0.8, stroke_dasharray=dashes)

    parts = [
        *(plate(*each) for each in drawing.plates),
        *(stroke(line, INK, _STEEL, stroke_width=1.4) for line in (drawing.profile, drawing.section) if line),
        *(stroke(line, stroke_dasharray="4 2") for line in drawing.bores),
        stroke(drawing.axis, stroke_width=0.6, stroke_dasharray="12 3 2 3"),
        *(stroke(line, stroke_width=0.7) for line in drawing.thin_lines),
        *map(label, drawing.labels),
    ]
    if weakest in drawing.marks:
        key_y = height + _KEY_HEIGHT / 2
        for x, y in (placed(drawing.marks[weakest]), (_MARGIN + 8, key_y)):
            parts.append(element("circle", cx=x, cy=y, r=6, stroke=JOB, stroke_width=1.75, fill="none"))
        key = voice("answer.weakest", check=Message(f"words.{weakest}"))
        parts.append(element("text", key, x=_MARGIN + 21, y=key_y + 4))
        height += _KEY_HEIGHT
    return picture(title, _WIDTH, height, *parts)
