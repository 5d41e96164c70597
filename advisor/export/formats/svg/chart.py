"""A Chart block as SVG."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import groupby

from markupsafe import Markup

from advisor.export.blocks import Axis, Chart, Series, text_width
from advisor.export.formats.svg.element import MUTED, RULE, element, path_through, picture
from advisor.language.numbers import significant

_MOST_TICKS = 8
_WIDTH, _LEFT, _RIGHT, _TOP = 470, 58, 436, 10
_CHARACTER = 6.6  # the width of a half-width character, a little over
_LEGEND_ROW = 19
_LINES = ("line", "dashed")

Point = tuple[float, float]


@dataclass(frozen=True)
class Scale:
    low: float
    high: float
    log: bool
    start: float
    end: float

    def __call__(self, value: float) -> float:
        low, high, at = (math.log10(v) if self.log else v for v in (self.low, self.high, value))
        return self.start + (at - low) / (high - low) * (self.end - self.start)

    def can_place(self, value: float) -> bool:
        return math.isfinite(value) and (value > 0 or not self.log)

    def ticks(self) -> list[float]:
        """
        >>> Scale(0, 2000, False, 0, 1).ticks(), Scale(100, 1e4, True, 0, 1).ticks()
        ([0.0, 500.0, 1000.0, 1500.0, 2000.0], [100.0, 1000.0, 10000.0])
        """
        if self.log:
            powers = _multiples(math.log10(self.low), math.log10(self.high), 1)
            return [10**power for power in powers[:: math.ceil(len(powers) / _MOST_TICKS) or 1]]
        return _multiples(self.low, self.high, _step(self.high - self.low))


def _multiples(low: float, high: float, step: float) -> list[float]:
    return [float(n * step) for n in range(math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9) + 1)]


def _step(span: float) -> float:
    power = 10.0 ** math.floor(math.log10(span / _MOST_TICKS))
    return next(each * power for each in (1, 2, 5, 10, 20) if span / (each * power) <= _MOST_TICKS)


def scale_of(axis: Axis, values: Sequence[float], start: float, end: float) -> Scale:
    """An end that the axis leaves open is rounded outwards from the values."""
    usable = [value for value in values if math.isfinite(value) and (value > 0 or not axis.log)] or [1.0]
    least, most = min(usable), max(usable)
    if axis.log:
        low, high = 10.0 ** math.floor(math.log10(least)), 10.0 ** math.ceil(math.log10(most))
    else:
        step = _step(most - least or abs(most) or 1)
        low, high = math.floor(least / step) * step, math.ceil(most / step) * step
    low, high = low if axis.low is None else axis.low, high if axis.high is None else axis.high
    if high <= low:
        high = low * 10 if axis.log else low + 1
    return Scale(low, high, axis.log, start, end)


def chart_svg(chart: Chart) -> Markup:
    """The plot has the chart's proportions, so that a circle stays round."""
    bottom = _TOP + (_RIGHT - _LEFT) * chart.height / chart.width
    across = scale_of(chart.x, [x for series in chart.series for x in series.x], _LEFT, _RIGHT)
    up = scale_of(chart.y, [y for series in chart.series for y in series.y], bottom, _TOP)
    marks = [mark for series in chart.series for mark in _series(series, across, up)]
    legend, height = _legend([series for series in chart.series if series.in_legend], bottom + 56)
    # A nested svg clips its content, and needs no id that two charts on a page might share.
    box = {"x": _LEFT - 6, "y": _TOP - 6, "width": _RIGHT - _LEFT + 12, "height": round(bottom - _TOP + 12)}
    plot = element("svg", *marks, **box, role="none", viewBox=" ".join(map(str, box.values())))
    return picture(chart.heading, _WIDTH, height, *_axes(chart, across, up), plot, *legend)


def _axes(chart: Chart, across: Scale, up: Scale) -> Iterator[Markup]:
    bottom, figure = up.start, partial(element, "text", fill=MUTED, font_size=11)
    ticks = across.ticks()
    names = [significant(tick, 6) for tick in ticks]
    room = (_RIGHT - _LEFT) / max(len(ticks) - 1, 1)
    every = 1 + int(max(map(len, names), default=0) * _CHARACTER // room)
    for at, (tick, name) in enumerate(zip(ticks, names, strict=True)):
        yield element("path", d=path_through([(across(tick), _TOP), (across(tick), bottom)]), stroke=RULE)
        if at % every == 0:
            yield figure(name, x=across(tick), y=bottom + 16, text_anchor="middle")
    for tick in up.ticks():
        yield element("path", d=path_through([(_LEFT, up(tick)), (_RIGHT, up(tick))]), stroke=RULE)
        yield figure(significant(tick, 6), x=_LEFT - 7, y=up(tick) + 4, text_anchor="end")
    corner = path_through([(_LEFT, _TOP), (_LEFT, bottom), (_RIGHT, bottom)])
    yield element("path", d=corner, stroke=MUTED, fill="none")
    yield element("text", chart.x.title, x=(_LEFT + _RIGHT) / 2, y=bottom + 35, text_anchor="middle")
    turned = f"translate(14 {(_TOP + bottom) / 2:.0f}) rotate(-90)"
    yield element("text", chart.y.title, transform=turned, text_anchor="middle")


def _series(series: Series, across: Scale, up: Scale) -> Iterator[Markup]:
    """A NaN is a gap in a line."""
    points = [
        (across(x), up(y)) if across.can_place(x) and up.can_place(y) else None
        for x, y in zip(series.x, series.y, strict=True)
    ]
    for placed, run in groupby(points, bool):
        if placed:
            yield from _marks(series, list(filter(None, run)))
    halo = {"stroke": "#fff", "stroke_width": "3", "paint_order": "stroke"}
    for point, text in zip(points, series.labels, strict=False):
        if point and text:
            fits = point[0] + 7 + text_width(text) * _CHARACTER < _RIGHT
            x, anchor = (point[0] + 7, "start") if fits else (point[0] - 7, "end")
            yield element("text", text, x=x, y=point[1] - 6, text_anchor=anchor, fill=series.colour, **halo)


def _marks(series: Series, points: Sequence[Point]) -> Iterator[Markup]:
    fill = series.colour if series.mark == "dots" else "none"
    mark = partial(element, stroke=series.colour, stroke_width=1.75, fill=fill)
    if series.mark in _LINES:
        yield mark(
            "path", d=path_through(points), stroke_dasharray="6 4" if series.mark == "dashed" else None
        )
    elif series.mark == "crosses":
        yield from (mark("path", d=f"M{x - 4:.2f} {y - 4:.2f}l8 8m0 -8l-8 8") for x, y in points)
    else:
        yield from (mark("circle", cx=x, cy=y, r=4) for x, y in points)


def _legend(listed: Sequence[Series], y: float) -> tuple[list[Markup], float]:
    """Its entries, wrapped, and the picture's height with them."""
    drawn: list[Markup] = []
    x = float(_LEFT)
    for series in listed:
        width = 40 + text_width(series.name) * _CHARACTER
        if x > _LEFT and x + width > _WIDTH:
            x, y = _LEFT, y + _LEGEND_ROW
        drawn += _marks(series, [(x, y), (x + 18, y)] if series.mark in _LINES else [(x + 12, y)])
        drawn.append(element("text", series.name, x=x + 24, y=y + 4))
        x += width
    return drawn, y + 12 if listed else y - 12
