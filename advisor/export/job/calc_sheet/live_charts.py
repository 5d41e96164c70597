"""Native charts whose points follow the sheet's cells."""

from collections.abc import Sequence
from typing import Any

from advisor.export.blocks import Chart, Series
from advisor.export.formats.excel.chart import native_chart, series_options
from advisor.export.job.calc_sheet.figures import Figure, Figures, quoted
from advisor.export.job.calc_sheet.layout import COLUMN_PIXELS, Canvas, Row, Span
from advisor.export.job.punch_drawing import Line, PunchDrawing
from advisor.export.job.strength_charts import JOB, Follows, Moving

DRAWING_PIXELS = 280
_LABEL_SIDES = {"start": "right", "middle": "center", "end": "left"}
_PLATE_LINES = {
    "plate": ("#55606B", 0.75, "solid"),
    "room": ("#55606B", 0.75, "dash"),
    "button": ("#1F4E79", 1.0, "solid"),
    "sheet": ("#C98F14", 1.0, "solid"),
}


class LiveCharts:
    """The cells behind the moving points are `rows`, to be written from `first_row` down."""

    def __init__(self, canvas: Canvas, figures: Figures, first_row: int) -> None:
        self.canvas, self.figures, self.first_row = canvas, figures, first_row
        self.rows: list[Row] = []

    def _cells(self, name: str, x: Sequence[Figure], y: Sequence[Figure]) -> tuple[str, str]:
        first = self.first_row + len(self.rows)
        self.rows += [Row([Span(8, name), Span(4, a), Span(4, b)]) for a, b in zip(x, y, strict=True)]
        last = first + len(x) - 1
        return self.canvas.reference((first, 8), (last, 8)), self.canvas.reference((first, 12), (last, 12))

    def _scaled(self, values: Sequence[float], follows: Follows | None) -> list[Figure]:
        if follows is None:
            return [Figure("", value) for value in values]
        name, power = follows
        issued = float(self.figures.by_name[follows.figure].value or 1)
        term = f"*{name}" if power == 1 else f"*{name}^({power})"
        # A chart leaves out a point that is #N/A, where it would draw text as zero.
        return [Figure("", value, f"IFERROR({value / issued**power:.15G}{term},NA())") for value in values]

    def chart(self, chart: Chart) -> Any:
        live = {
            at: self._cells(
                each.name, self._scaled(each.x, each.x_follows), self._scaled(each.y, each.y_follows)
            )
            for at, each in enumerate(chart.series)
            if isinstance(each, Moving)
        }
        return native_chart(self.canvas.book, chart, live)

    def drawing(self, drawing: PunchDrawing, columns: int, weakest: str | None = None) -> Any:
        """A scatter chart with hidden axes of one scale, so it stays sharp and its mark can move."""
        book = self.canvas.book
        native = book.workbook.add_chart({"type": "scatter"})

        def stroke(lines: Sequence[Line], colour: str, width: float, dash: str = "solid") -> None:
            gap = (float("nan"), float("nan"))
            x, y = zip(*(point for line in lines for point in (*line, gap)), strict=True)
            line = {"color": colour, "width": width, "dash_type": dash}
            native.add_series(series_options(book, Series("", x, y)) | {"line": line})

        stroke([drawing.axis], "#8A949E", 0.5, "long_dash_dot")
        stroke(drawing.thin_lines, "#55606B", 0.5)
        for kind, look in _PLATE_LINES.items():
            if outlines := [plate.outline for plate in drawing.plates if plate.kind == kind]:
                stroke(outlines, *look)
        if drawing.bores:
            stroke(drawing.bores, "#55606B", 0.75, "dash")
        stroke([drawing.profile, drawing.section], "#000000", 1.25)
        for label in drawing.labels:
            options = series_options(book, Series(label.text, [label.at[0]], [label.at[1]]))
            font = {"name": book.font, "size": 9}
            text = {"series_name": True, "position": _LABEL_SIDES[label.anchor], "font": font}
            native.add_series(options | {"line": {"none": True}, "data_labels": text})

        if weakest and weakest in drawing.marks:
            native.add_series(self._ring(drawing, weakest))

        left, bottom, right, top = drawing.bounds
        wide = columns * COLUMN_PIXELS
        scale = max((right - left) / wide, (top - bottom) / DRAWING_PIXELS) * 1.02
        for set_axis, middle, pixels in (
            (native.set_x_axis, (left + right) / 2, wide),
            (native.set_y_axis, (bottom + top) / 2, DRAWING_PIXELS),
        ):
            ends = {"min": middle - scale * pixels / 2, "max": middle + scale * pixels / 2}
            set_axis(ends | {"visible": False, "major_gridlines": {"visible": False}})
        native.set_title({"none": True})
        native.set_legend({"none": True})
        native.set_chartarea({"border": {"none": True}})
        native.set_plotarea({"layout": {"x": 0.005, "y": 0.005, "width": 0.99, "height": 0.99}})
        native.set_size({"width": wide, "height": DRAWING_PIXELS})
        native.show_hidden_data()
        return native

    def _ring(self, drawing: PunchDrawing, weakest: str) -> dict[str, Any]:
        book, voice = self.canvas.book, self.figures.voice

        def place(axis: int) -> Figure:
            formula = "NA()"
            for part, point in drawing.marks.items():
                formula = f"IF(weakest={quoted(voice(f'words.{part}'))},{point[axis]:.15G},{formula})"
            return Figure("", drawing.marks[weakest][axis], formula)

        x, y = drawing.marks[weakest]
        ring = Series(voice("answer.breaks_first"), [x], [y], "rings", JOB)
        options = series_options(book, ring, self._cells(ring.name, [place(0)], [place(1)]))
        options["marker"] |= {"size": 14, "border": {"color": JOB, "width": 1.75}}
        return options
