"""The plan as an SVG image that can stand alone or inside a page."""

from html import escape
from itertools import accumulate

from advisor.export.blocks import text_width
from advisor.export.die.plan import Layer, Plan
from advisor.language.voice import printable
from advisor.model.arrays import Array

_WIDTH, _WIDEST, _TALLEST, _LINE, _FONT, _MARGIN = 900, 1400, 700, 22, 13, 10  # pixels
_LETTER = 0.58 * _FONT
_FILLS = {"ok": "#DCE8F3", "fault": "#FBE3C2", "left_out": "#FFFFFF"}


def _stroke(layer: Layer) -> str:
    dashes = ' stroke-dasharray="5 3"' if layer.dashed else ""
    return f'fill="none" stroke="{layer.colour}" stroke-width="1.2" stroke-linejoin="round"{dashes}'


def _text(x: float, y: float, text: str, more: str = "", size: float = _FONT) -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" font-size="{size:.1f}" {more}>{escape(text)}</text>'


def _wrapped(text: str, letters: float) -> list[str]:
    """At a space where there is one near the end of the line, which in Japanese there may not be."""
    lines = []
    while text_width(text) > letters:
        end = next(at for at in range(len(text) + 1) if text_width(text[:at]) > letters) - 1
        end = space + 1 if (space := text.rfind(" ", 0, end)) > end / 2 else end
        lines.append(text[:end])
        text = text[end:]
    return [*lines, text]


class _Sheet:
    """What is written under the drawing, from the top down."""

    def __init__(self, width: float, down: float) -> None:
        self.width, self.down, self.body = width, down, list[str]()

    def legend(self, layers: list[Layer]) -> None:
        across, self.down = float(_MARGIN), self.down + _LINE
        for layer in layers:
            if across + (width := 46 + text_width(layer.name) * _LETTER) > self.width:
                across, self.down = _MARGIN, self.down + _LINE
            self.body.append(f'<path {_stroke(layer)} d="M{across:.0f},{self.down - 4:.0f}h24"/>')
            self.body.append(_text(across + 30, self.down, layer.name))
            across += width

    def table(self, rows: list[list[str]]) -> None:
        widths = [18 + _LETTER * max(map(text_width, column)) for column in zip(*rows, strict=True)]
        self.width, self.down = max(self.width, sum(widths) + _MARGIN), self.down + _LINE / 2
        for at, row in enumerate(rows):
            self.down += _LINE
            starts, weight = accumulate(widths, initial=float(_MARGIN)), "" if at else 'font-weight="bold"'
            self.body += [
                _text(x, self.down, cell, weight) for x, cell in zip(starts, row, strict=False) if cell
            ]
            self.body.append(
                f'<path stroke="#CCC" d="M{_MARGIN},{self.down + 6:.0f}h{sum(widths) - _MARGIN:.0f}"/>'
            )

    def lines(self, remarks: list[str]) -> None:
        self.down += _LINE / 2
        for line in (
            each for text in remarks for each in _wrapped(text, (self.width - 2 * _MARGIN) / _LETTER)
        ):
            self.down += _LINE
            self.body.append(_text(_MARGIN, self.down, line))


def plan_svg(plan: Plan, title: str, *, with_key: bool = False) -> str:
    """No script, style or link, and all text is escaped. With its key it can go to the toolroom by itself."""
    (left, bottom), (right, top) = plan.low, plan.high
    width = _WIDEST if plan.stations[1:] else _WIDTH
    scale = min(width / (right - left), _TALLEST / (top - bottom))
    indent, above = (width - (right - left) * scale) / 2, 2 * _LINE if with_key else 0

    def place(x: float, y: float) -> tuple[float, float]:
        return indent + (x - left) * scale, above + (top - y) * scale

    def path(points: Array) -> str:
        return "M" + " ".join("{:.1f},{:.1f}".format(*place(x, y)) for x, y in points.tolist())

    body = [
        f'<g class="hole" data-hole="{escape(printable(hole.id))}" data-state="{hole.state}">'
        f'<path fill="{_FILLS[hole.state]}" d="{path(hole.contour)}"/></g>'
        for hole in plan.holes
    ]
    body += [f'<path {_stroke(layer)} d="{"".join(map(path, layer.paths))}"/>' for layer in plan.layers]
    size = min(plan.text_height * scale, _FONT)
    body += [_text(*place(*point), tag, 'dx="1" dy="-1"', size) for tag, point in plan.labels]
    body += [
        _text(*place(*at), name, 'text-anchor="middle" font-weight="bold"') for name, at in plan.stations
    ]
    sheet = _Sheet(width, place(left, bottom)[1])
    sheet.legend(plan.layers)
    if with_key:
        body.append(_text(_MARGIN, 1.3 * _LINE, title, 'font-weight="bold"', 18))
        sheet.table(plan.key)
        sheet.lines(plan.remarks)
    box = f"{sheet.width:.0f}", f"{sheet.down + _LINE / 2:.0f}"
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {" ".join(box)}" role="img" '
        f'font-family="sans-serif" fill="#222"><title>{escape(title)}</title>'
        f'<rect width="{box[0]}" height="{box[1]}" fill="#fff"/>{"".join(body + sheet.body)}</svg>'
    )
