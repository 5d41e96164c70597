import math
import re
from xml.etree import ElementTree

import pytest
from hypothesis import given
from hypothesis import strategies as st

import advisor
from advisor.export.blocks import Axis, Chart, Column, Facts, Grid, Lines, Series, Title
from advisor.export.formats.html import blocks_html
from advisor.export.formats.svg.chart import chart_svg
from advisor.export.job.punch_svg import punch_svg
from advisor.language.voice import Voice, printable


def found(svg, tag):
    return ElementTree.fromstring(svg).findall(f".//{{*}}{tag}")


def chart_of(*series, x=None, y=None):
    return chart_svg(Chart("", x or Axis(""), y or Axis(""), series, 400, 400))


def test_points_lie_where_their_axes_put_them():
    dots = Series("", [10, 100, 1000], [0, 1, 4], "dots", in_legend=False)
    svg = chart_of(dots, x=Axis("", 10, 1000, log=True), y=Axis("", 0, 4))
    first, middle, last = (complex(float(c.get("cx")), float(c.get("cy"))) for c in found(svg, "circle"))
    side = (last - first).real
    assert last - first == pytest.approx(side * (1 - 1j))  # a square chart has a square plot, with y up
    assert middle - first == pytest.approx(side * (0.5 - 0.25j))


def test_a_nan_breaks_a_line():
    line = Series("", [1, 2, math.nan, 3, 4], [1, 2, math.nan, 3, 4], colour="#123456", in_legend=False)
    assert chart_of(line).count("#123456") == 2


@given(st.lists(st.integers(-(10**9), 10**9).map(lambda n: n / 1000), max_size=5), st.booleans())
def test_open_axes_hold_every_point(values, log):
    svg = chart_of(Series("", values, values, "dots", in_legend=False), x=Axis("", log=log))
    width, height = map(float, ElementTree.fromstring(svg).get("viewBox").split()[2:])
    dots = found(svg, "circle")
    assert len(dots) == sum(value > 0 or not log for value in values)
    assert all(0 < float(dot.get("cx")) < width and 0 < float(dot.get("cy")) < height for dot in dots)


@given(st.text(min_size=1).map(lambda text: f'<b>&"{text}'))
def test_any_text_stays_text_in_a_chart(text):
    svg = chart_svg(Chart(text, Axis(text), Axis(text), [Series(text, [1], [1], "dots", labels=[text])]))
    assert [each.text for each in found(svg, "text")].count(printable(text)) == 4


def test_text_stays_text_in_every_block():
    text = "<b>"
    blocks = [
        Title(text, below=[text]),
        Facts([(text, text)], text),
        Lines([text]),
        Grid([Column(text, [text])]),
    ]
    assert blocks_html(blocks).count("&lt;b&gt;") == 8


def test_the_punch_is_drawn_to_one_scale():
    punch = advisor.check("SPAS6-50-P2.80", material="SPCC", thickness=1).punch
    profile = found(punch_svg(punch, "tip", Voice()), "path")[0].get("d")
    figures = list(map(float, re.findall(r"[\d.]+", profile)))
    xs, ys = figures[::2], figures[1::2]
    tip = [y for x, y in zip(xs, ys, strict=True) if x == max(xs)]
    assert (max(tip) - min(tip)) / (max(xs) - min(xs)) == pytest.approx(2.8 / 50, rel=0.01)
