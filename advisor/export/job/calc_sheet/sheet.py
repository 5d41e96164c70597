"""One calculation sheet: the working on the first page; charts, basis and signatures on the second."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from advisor.checks.job_fit import misfits
from advisor.export.blocks import Chart
from advisor.export.formats.excel.book import INK, TONES, Book
from advisor.export.job.answer import assumed_facts, verdict_tones
from advisor.export.job.calc_sheet import rows
from advisor.export.job.calc_sheet.figures import quoted
from advisor.export.job.calc_sheet.layout import (
    COLUMN_PIXELS,
    COLUMNS,
    POINTS_PER_PIXEL,
    Canvas,
    Row,
    as_pages,
    side_margin,
)
from advisor.export.job.calc_sheet.live_charts import DRAWING_PIXELS, LiveCharts
from advisor.export.job.calc_sheet.working import Working
from advisor.export.job.order_set import other_punch_advised
from advisor.export.job.punch_drawing import punch_drawing
from advisor.export.job.stack_drawing import stack_drawing
from advisor.export.job.strength_charts import LimitCharts, fatigue_chart, rated_punch
from advisor.export.job.wording import job_line, punch_line, punch_title
from advisor.export.job_list.assumptions import sources
from advisor.language.note_table import unmarked
from advisor.language.voice import Message, Voice
from advisor.model.advice import Advice, Checks, Punch
from advisor.resources import __version__
from advisor.selection.results import Results

_CHART_PIXELS = 300
_PUNCH_COLUMNS = 14  # the section through the die takes the rest
_LINES_OF_TEXT = 23
_MOST_POINTS_LISTED = 12


@dataclass(frozen=True)
class CalculationSheet:
    """For a row that has a rated punch."""

    name: str
    results: Results
    row: int
    advice: Advice
    voice: Voice

    @cached_property
    def _alone(self) -> Results:
        a, row = self.results, np.array([self.row])
        return Results(a.jobs.take(row), a.shop, a.status[row], a.punches.take(row), a.ratings.take(row))

    @cached_property
    def _rated(self) -> tuple[Punch, Checks]:
        rated = rated_punch(self.advice)
        assert rated
        return rated

    @property
    def _part(self) -> str:
        return self._rated[0].part_number or self.voice("answer.special")

    def _objections(self) -> list[Message]:
        """Why a named punch fails whatever its strength. The tip's reach is worked out live."""
        if not (named := self.results.named):
            return []
        unsuited = misfits(self._alone.jobs, self._alone.punches, self._alone.shop).get(0, [])
        return [*named.objections[self.row], *(each for each in unsuited if each.code != "tip_under_sheet")]

    def __call__(self, book: Book) -> None:
        one, voice = self._alone, self.voice
        working = Working(one.jobs, one.punches, one.ratings, self._objections(), one.shop, voice)
        canvas = Canvas(book, self.name, voice.language)
        drawing = Row(least_height=DRAWING_PIXELS * POINTS_PER_PIXEL)
        charts = [Row(least_height=_CHART_PIXELS * POINTS_PER_PIXEL) for _ in range(2)]
        pages = [self._working(working, drawing), self._basis(working, charts)]
        first, second = as_pages(pages, voice.language)
        helpers = map(rows.helper_row, working.helpers)
        below = [rows.GAP, rows.heading_row(voice("calcsheet.workings")), *helpers]

        live = LiveCharts(canvas, working.figures, len(first) + len(second) + len(below))
        punch = punch_drawing(self._rated[0], voice)
        drawing.charts.append((0, live.drawing(punch, _PUNCH_COLUMNS, self.advice.weakest or "tip")))
        if in_die := stack_drawing(self.advice, voice, _LINES_OF_TEXT):
            drawing.charts.append((_PUNCH_COLUMNS, live.drawing(in_die, COLUMNS - _PUNCH_COLUMNS)))
        for at, chart in enumerate(self._charts()):
            sized = replace(chart, width=COLUMNS * COLUMN_PIXELS // 2, height=_CHART_PIXELS)
            charts[at // 2].charts.append((at % 2 * COLUMNS // 2, live.chart(sized)))
        for row in (*first, *second, *below, *live.rows):
            canvas.write(row)
        canvas.define_names()
        self._guard(canvas, working)
        canvas.sheet.print_area(0, 0, len(first) + len(second) - 1, COLUMNS - 1)
        canvas.sheet.set_h_pagebreaks([len(first)])
        canvas.sheet.fit_to_pages(1, 0)  # with a height too, the break above is ignored
        margin = side_margin(first, voice.language)
        canvas.sheet.set_margins(margin, margin, 0.6, 0.7)
        canvas.sheet.center_horizontally()

    def _working(self, working: Working, drawing: Row) -> list[Row]:
        voice, advice = self.voice, self.advice
        title = voice("calcsheet.title_nearest" if advice.nearest else "calcsheet.title", part=self._part)
        job = job_line(advice, voice)
        if len(self.results) > 1 or self._alone.jobs.gave("id")[0]:
            job = voice("common.placed", place=Message("calcsheet.row", id=advice.job.id), reason=job)
        caption = voice("calcsheet.drawing", unit=voice.unit("length")[0])
        page = [
            rows.title_row(title, TONES["bad"]["font_color"] if advice.nearest else INK),
            rows.text_row(job),
            rows.text_row(punch_line(self._rated[0], voice)),
            rows.text_row(working.state, **rows.QUIET, shrink=True),
            rows.GAP,
            rows.heading_row(voice("calcsheet.inputs"), voice("calcsheet.punch")),
            *rows.given_rows(working.figures, working.inputs, working.constants),
            rows.GAP,
            drawing,
            rows.text_row(caption, **rows.SMALL, **rows.QUIET, align="center"),
        ]
        for heading, steps in working.sections.items():
            page += [rows.heading_row(voice(heading)), *(rows.step_row(working.figures, s) for s in steps)]
        return page

    def _charts(self) -> list[Chart]:
        one, voice = self._alone, self.voice
        fatigue = fatigue_chart(self.advice, one.shop, voice)
        sheet = one.jobs.thickness[0], one.jobs.shear[0], one.ratings.force[0]
        limits = LimitCharts(*self._rated, *sheet, one.shop, voice)
        # The axis is left free to grow with the job.
        fatigue = replace(fatigue, y=replace(fatigue.y, high=None))
        return [fatigue, limits.piercing_limit(), limits.tip_endurance(), limits.shank_choice()]

    def _basis(self, working: Working, charts: list[Row]) -> list[Row]:
        voice, advice = self.voice, self.advice
        key, found = [voice("calcsheet.chart_key")], sources(self._alone, voice)
        if not working.applies("shoulder"):
            key.append(voice("calcsheet.headless"))
        if not (curve := working.curve.curve):
            key.append(voice("calcsheet.no_curve", steel=self._rated[0].steel))
        elif len(curve.shots) <= _MOST_POINTS_LISTED:
            points = zip(curve.shots, curve.stress, strict=True)
            listed = "; ".join(voice("calcsheet.curve_point", shots=n, stress=s) for n, s in points)
            found.append((voice("calcsheet.curve_points"), voice("calcsheet.curve_source", points=listed)))
        if curve and working.curve.is_shops:
            found.append(("σmax, Nmax", voice("calcsheet.reach", stress=curve.reach)))
        found.append((voice("calcsheet.stepped"), voice("calcsheet.stepped_source")))
        notes = [note.text for note in unmarked([*advice.problems, *advice.notes], "ordering")]
        if advice.advised and other_punch_advised(advice):
            advised = voice("report.advised", part=punch_title(advice.advised.punch, voice, in_full=True))
            notes.insert(0, " ".join([advised, *(reason.text for reason in advice.advised.reasons)]))
        return [
            rows.title_row(voice("calcsheet.title_charts", part=self._part)),
            rows.text_row(
                replace(working.state, name="state_again", formula="state"), **rows.QUIET, shrink=True
            ),
            *charts,
            rows.text_row(" ".join(key), **rows.SMALL, **rows.QUIET),
            rows.heading_row(voice("calcsheet.notes_issued")),
            *(rows.text_row(f"• {note}", **rows.SMALL) for note in notes),
            rows.heading_row(voice("answer.assumed")),
            *(rows.fact_row(*each) for each in assumed_facts(advice.assumptions, voice).rows),
            rows.heading_row(voice("report.sources")),
            *(rows.fact_row(*each) for each in found),
            rows.fact_row(voice("calcsheet.program"), voice("report.version", version=__version__)),
            rows.GAP,
            *rows.signature_rows(voice),
        ]

    def _guard(self, canvas: Canvas, working: Working) -> None:
        """Colour the verdicts, check what is typed, and lock the punch, since P₁ would not follow it."""
        sheet, voice = canvas.sheet, self.voice

        def highlight(name: str, criteria: str, text: str, look: dict[str, object]) -> None:
            rule = {"type": "cell", "criteria": criteria, "value": quoted(text)}
            cell = canvas.places[name][0]
            sheet.conditional_format(*cell, *cell, rule | {"format": canvas.book.workbook.add_format(look)})

        for name in (name for name in canvas.places if name.endswith("_verdict")):
            for text, tone in verdict_tones(voice).items():
                highlight(name, "==", text, TONES[tone])
        for name in ("state", "state_again"):
            highlight(name, "!=", voice("calcsheet.as_issued"), TONES["warn"])
        for each in working.inputs:
            rule: dict[str, object]
            if isinstance(each.value, str):
                rule = {"validate": "list", "source": [voice("common.yes"), voice("common.no")]}
            else:
                need = "calcsheet.need_number" if each.least else "calcsheet.need_positive"
                rule = {"validate": "decimal", "criteria": ">=" if each.least else ">", "value": each.least}
                rule["error_message"] = voice(need, least=each.least)
            cell = canvas.places[each.name][0]
            sheet.data_validation(*cell, *cell, rule)
        sheet.protect("", {"format_columns": True, "format_rows": True, "objects": True})
