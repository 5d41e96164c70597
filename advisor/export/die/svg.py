"""The plan as an SVG image that can go to the toolroom by itself: the page's drawing, with its key."""

from collections.abc import Sequence
from html import escape
from itertools import accumulate

from advisor.export.blocks import text_width
from advisor.export.die.plan import Plan
from advisor.export.formats.html import render
from advisor.language.voice import Voice

_WIDTH, _WIDEST, _TALLEST, _LINE, _FONT, _MARGIN = 900, 1400, 700, 22, 13, 10  # pixels
_LETTER = 0.58 * _FONT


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

    def legend(self, plan: Plan, voice: Voice) -> None:
        marks = [(voice(f"bench.hole_{each.state}"), each.colours[0], 8, False) for each in plan.marked]
        marks += [(layer.name, layer.colour, 1.2, layer.dashed) for layer in plan.layers]
        across, self.down = float(_MARGIN), self.down + _LINE
        for name, colour, thickness, dashed in marks:
            if across + (width := 46 + text_width(name) * _LETTER) > self.width:
                across, self.down = _MARGIN, self.down + _LINE
            pen = f'stroke="{colour}" stroke-width="{thickness}"' + ' stroke-dasharray="5 3"' * dashed
            self.body.append(f'<path {pen} d="M{across:.0f},{self.down - 4:.0f}h24"/>')
            self.body.append(_text(across + 30, self.down, name))
            across += width

    def table(self, rows: Sequence[list[str]]) -> None:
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

    def lines(self, remarks: Sequence[str]) -> None:
        self.down += _LINE / 2
        for line in (
            each for text in remarks for each in _wrapped(text, (self.width - 2 * _MARGIN) / _LETTER)
        ):
            self.down += _LINE
            self.body.append(_text(_MARGIN, self.down, line))


def plan_svg(plan: Plan, title: str, voice: Voice) -> str:
    """No script, style or link, and all text is escaped."""
    (left, bottom), (right, top) = plan.low, plan.high
    width = _WIDEST if plan.stations[1:] else _WIDTH
    pixel = max((right - left) / width, (top - bottom) / _TALLEST)
    height, letters = round((top - bottom) / pixel), min(plan.text_height, _FONT * pixel)
    drawing = render("plan_drawing.html", plan=plan, pixel=pixel, text_height=letters)
    body = [
        f'<svg y="{2 * _LINE}" width="{width}" height="{height}" viewBox="{plan.view_box}">{drawing}</svg>',
        _text(_MARGIN, 1.3 * _LINE, title, 'font-weight="bold"', 18),
    ]
    sheet = _Sheet(width, 2 * _LINE + height)
    sheet.legend(plan, voice)
    sheet.table(plan.key)
    sheet.lines(plan.remarks)
    box = f"{sheet.width:.0f}", f"{sheet.down + _LINE / 2:.0f}"
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {" ".join(box)}" role="img" '
        f'font-family="sans-serif" fill="#222"><title>{escape(title)}</title>'
        f'<rect width="{box[0]}" height="{box[1]}" fill="#fff"/>{"".join(body + sheet.body)}</svg>'
    )
