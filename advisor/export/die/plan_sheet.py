"""The plan as a worksheet: a chart with one scale on both axes, and its key under it."""

import math
from typing import Any

import numpy as np

from advisor.export.blocks import Axis, Chart, Series, text_width
from advisor.export.die.plan import Plan
from advisor.export.formats.excel.book import HEADER_FILL, RULE, Book
from advisor.export.formats.excel.chart import native_chart
from advisor.export.formats.excel.page import row_height
from advisor.export.job_list.job_columns import with_unit
from advisor.language.voice import Voice
from advisor.model.arrays import Array

# In pixels. The plot area is fixed so that both axes have one scale.
_PLOT_WIDTH, _LEAST_HEIGHT, _MOST_HEIGHT = 900, 200, 540
_ABOVE_LEFT, _MARGINS = np.array([70, 45]), np.array([100, 140])
_SHEET_WIDTH, _ROW, _LETTER = 1020, 20, 7
# Of the key and the remarks, if they are to print on the plan's page: sideways, and upright.
_MOST_ROWS_SIDEWAYS, _MOST_ROWS_UPRIGHT = 16, 44


def _series(plan: Plan, voice: Voice) -> list[Series]:
    size = voice.unit("length")[1]

    def broken(paths: list[Array]) -> tuple[list[float], list[float]]:
        x, y = np.concatenate([each for path in paths for each in (path, [[np.nan] * 2])]).T / size
        return x.round(4).tolist(), y.round(4).tolist()

    series = [
        Series(layer.name, *broken(layer.paths), "dashed" if layer.dashed else "line", layer.colour)
        for layer in plan.layers
    ]
    named = [*plan.labels, *plan.stations]
    labels = [each for tag, _ in named for each in (tag, "")]
    points = broken([np.array([point]) for _, point in named])
    return [*series, Series(voice("die.hole_number"), *points, labels=labels, in_legend=False)]


def _tick(span: float) -> float:
    """1, 2 or 5 times a power of ten, for at most 25 ticks.

    >>> _tick(190), _tick(7.5)
    (10.0, 0.5)
    """
    power = 10.0 ** math.floor(math.log10(span / 25))
    return next(power * each for each in (1, 2, 5, 10) if power * each * 25 >= span)


def _insert_chart(book: Book, sheet: Any, plan: Plan, title: str, voice: Voice) -> int:
    """Returns its height."""
    low, high = (np.array(each) / voice.unit("length")[1] for each in (plan.low, plan.high))
    tick = _tick(((high - low) * [1, _PLOT_WIDTH / _MOST_HEIGHT]).max())
    # Excel counts its ticks from the low end, which is therefore a round figure.
    span = high - np.floor(low / tick) * tick
    scale = (span / (_PLOT_WIDTH, _MOST_HEIGHT)).max()
    plot = np.array([_PLOT_WIDTH, max(math.ceil(span[1] / scale), _LEAST_HEIGHT)])
    low = (np.floor(low / tick) - np.floor((scale * plot - span).clip(0) / 2 / tick)) * tick
    x, y = (
        Axis(with_unit(voice(key), "length", voice), round(float(start), 6), float(start + scale * pixels))
        for key, start, pixels in zip(("die.x", "die.y"), low, plot, strict=True)
    )
    width, height = whole = (plot + _MARGINS).tolist()
    chart = native_chart(book, Chart(title, x, y, _series(plan, voice), width, height))
    chart.x_axis["major_unit"] = chart.y_axis["major_unit"] = tick
    shares = np.concatenate([_ABOVE_LEFT / whole, plot / whole]).tolist()
    chart.set_plotarea({"layout": dict(zip(("x", "y", "width", "height"), shares, strict=True))})
    sheet.insert_chart(0, 0, chart)
    return int(height)


def write_plan(plan: Plan, title: str, voice: Voice, book: Book) -> None:
    under = len(plan.key) + len(plan.remarks)
    is_upright = _MOST_ROWS_SIDEWAYS < under <= _MOST_ROWS_UPRIGHT
    sheet = book.add_sheet(voice("die.sheet_plan"), landscape=not is_upright)
    sheet.hide_gridlines(2)
    # A chart is sized by the cells under it, so their sizes are all set in pixels.
    widths = np.array([2 + max(map(text_width, column)) for column in zip(*plan.key, strict=True)] or [1, 1])
    for at, pixels in enumerate((widths / widths.sum() * _SHEET_WIDTH).round().tolist()):
        sheet.set_column_pixels(at, at, pixels)
    first = math.ceil(_insert_chart(book, sheet, plan, title, voice) / _ROW) + 1
    for row in range(first):
        sheet.set_row_pixels(row, _ROW + 1)
        book.put(sheet, row, 0, None, book.format())  # a streamed row with no cell would lose its height
    if under > _MOST_ROWS_UPRIGHT:
        sheet.set_h_pagebreaks([first])
    else:
        sheet.fit_to_pages(1, 1)
    for row, cells in enumerate(plan.key, first):
        look = {"bold": True, "bg_color": HEADER_FILL} if row == first else {}
        for at, text in enumerate(cells):
            book.put(sheet, row, at, text, book.format(bottom=1, bottom_color=RULE, shrink=True, **look))
    wrapped = book.format(text_wrap=True, valign="top")
    for row, text in enumerate(plan.remarks, first + len(plan.key) + 1):
        sheet.set_row(row, row_height(text, _SHEET_WIDTH / _LETTER))
        sheet.merge_range(row, 0, row, len(widths) - 1, "", wrapped)
        book.put(sheet, row, 0, text, wrapped)
