"""A Chart block as a native Excel chart."""

import math
from collections.abc import Mapping
from typing import Any

from advisor.export.blocks import Axis, Chart, Series
from advisor.export.formats.excel.book import Book

_MARKERS = {"dots": "circle", "rings": "circle", "crosses": "x"}


def native_chart(book: Book, chart: Chart, live: Mapping[int, tuple[str, str]] | None = None) -> Any:
    """A NaN in a series is a gap, so one series can draw many separate lines.

    `live` gives, by a series' position, references to the cells that hold its x and y.
    """
    native = book.workbook.add_chart({"type": "scatter"})
    for at, series in enumerate(chart.series):
        native.add_series(series_options(book, series, (live or {}).get(at)))
    native.set_title({"name": chart.heading, "name_font": {"name": book.font, "size": 11}})
    native.set_x_axis(_axis(book, chart.x))
    native.set_y_axis(_axis(book, chart.y))
    unlisted = [at for at, series in enumerate(chart.series) if not series.in_legend]
    native.set_legend(
        {"position": "bottom", "delete_series": unlisted, "font": {"name": book.font, "size": 9}}
    )
    native.set_size({"width": chart.width, "height": chart.height})
    native.show_hidden_data()
    return native


def series_options(book: Book, series: Series, cells: tuple[str, str] | None = None) -> dict[str, Any]:
    x, y = cells or (book.hidden_range(series.x), book.hidden_range(series.y))
    options: dict[str, Any] = {
        "name": book.hidden_range([series.name]),  # a name given as text could be taken for a reference
        "categories": x,
        "values": y,
        # Streamed cells cannot be read back, so a viewer that does not calculate needs these copies.
        "name_data": [series.name],
        "categories_data": [None if math.isnan(value) else float(value) for value in series.x],
        "values_data": [None if math.isnan(value) else float(value) for value in series.y],
    }
    if series.mark in _MARKERS:
        fill = {"color": series.colour} if series.mark == "dots" else {"none": True}
        size = 10 if len(series.x) == 1 else 6  # a lone point must show from under another series' marker
        border = {"color": series.colour}
        marker = {"type": _MARKERS[series.mark], "size": size, "border": border, "fill": fill}
        options |= {"marker": marker, "line": {"none": True}}
    else:
        dash = "dash" if series.mark == "dashed" else "solid"
        line = {"color": series.colour, "width": 1.5, "dash_type": dash}
        options |= {"marker": {"type": "none"}, "line": line}
    if series.labels:
        custom = [{"value": text.lstrip("=")} if text else {"delete": True} for text in series.labels]
        options["data_labels"] = {"value": True, "custom": custom, "position": "right", "font": {"size": 8}}
    return options


def _axis(book: Book, axis: Axis) -> dict[str, Any]:
    return {
        "name": axis.title,
        "name_font": {"name": book.font, "size": 9, "bold": False},
        "num_font": {"name": book.font, "size": 9},
        "num_format": axis.format,
        "min": axis.low,
        "max": axis.high,
        "log_base": 10 if axis.log else None,
        "label_position": "low",
        "major_gridlines": {"visible": True, "line": {"color": "#E1E5EA"}},
    }
