"""The worksheets of a die's report."""

from dataclasses import replace
from functools import partial

import numpy as np

from advisor.die.die import Die
from advisor.die.spacing import Neighbours
from advisor.export.blocks import Axis, Block, Chart, Column, DataSheet, Facts, Lines, Page, Series
from advisor.export.die.findings import die_assumptions, findings
from advisor.export.die.plan import Plan
from advisor.export.die.wording import hole_name
from advisor.export.formats.excel.book import Book
from advisor.export.formats.excel.chart import native_chart
from advisor.export.formats.excel.workbook import Worksheet
from advisor.export.job_list.job_columns import listed, with_unit
from advisor.export.job_list.report import Report
from advisor.export.job_list.result_columns import status_column
from advisor.language.doubts import LostHole
from advisor.language.lists import some_of
from advisor.language.voice import Voice
from advisor.model.arrays import Array

_SOURCED = (
    "head_gap_mm",
    "part_number_penalty",
    "press_margin",
    "stagger_thicknesses",
    "web_thicknesses",
    "edge_thicknesses",
    "die_wall_mm",
    "corner_thicknesses",
    "energy_share",
    "spring_travel_share",
)
_UNVERIFIED = "unverified: "
# The chart and its plot area in pixels. The area is fixed so that both axes have one scale.
_CHART, _PLOT, _CORNER = (1000, 680), (900, 540), (70, 45)


def _holes(die: Die, voice: Voice) -> DataSheet:
    holes, p, tags = die.job.part.holes, die.chosen.punches, die.tags

    def length(key: str, values: Array) -> Column:
        cells = listed(np.round(values / voice.unit("length")[1], 4))
        return Column(
            with_unit(voice(key), "length", voice), cells, "0.0000" if voice.units == "inch" else "0.000"
        )

    def partners(key: str, near: Neighbours) -> Column:
        others: list[list[str]] = [[] for _ in holes]
        for first, second in zip(near.first.tolist(), near.second.tolist(), strict=True):
            others[first].append(tags[second])
            others[second].append(tags[first])
        return Column(voice(key), [voice.say(some_of(each)) or None for each in others])

    status, (x, y) = status_column(die.results, voice), np.array([hole.centre for hole in holes]).T
    force = listed(np.round(die.loads.holes / voice.unit("force")[1], 2))
    columns = [
        Column(voice("die.hole_number"), tags),
        length("die.x", x),
        length("die.y", y),
        Column(voice("die.cut_out"), [hole_name(hole, voice) for hole in holes]),
        Column(voice("die.angle"), [hole.angle for hole in holes], "0.0"),
        Column(voice("field.id"), listed(die.results.jobs.id[die.row])),
        replace(status, values=[status.values[row] for row in die.row]),
        Column(voice("result.part_number"), listed(p.part_number)),
        Column(voice("die.station"), die.chosen.station.tolist(), "0"),
        partners("die.clashes_with", die.chosen.clashes),
        length("die.head", np.where(die.heads > 0, die.heads, np.nan)),
        length("die.perimeter", np.array([hole.perimeter for hole in holes])),
        Column(with_unit(voice("result.force"), "force", voice), force, "#,##0.00"),
        Column(voice("die.level"), (1 + die.loads.later[: len(holes)]).tolist(), "0"),
        length("die.button", die.openings.buttons.diameter),
        partners("die.button_clashes_with", die.openings.clashes),
        partners("die.thin_web_to", die.thin_webs),
        length("die.edge_gap", np.array([die.near_edges.get(at, np.nan) for at in range(len(holes))])),
        length("die.die_x", x + die.fed),
        Column(voice("die.button_number"), listed(die.openings.buttons.part_number)),
        length("die.grind", np.where(die.loads.ground, die.stagger_step, np.nan)),
    ]
    return DataSheet(voice("die.sheet_holes"), columns)


def _chart(plan: Plan, voice: Voice) -> Chart:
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
    series.append(Series(voice("die.hole_number"), *points, labels=labels, in_legend=False))

    # Excel counts its ticks from the low end, which is therefore a round figure.
    low, high = np.array(plan.low) / size, np.array(plan.high) / size
    step = 10 ** np.floor(np.log10((high - low).max() / 10))
    scale = ((high - low + 2 * step) / _PLOT).max()
    low = np.round(((low + high) / 2 - scale * np.array(_PLOT) / 2) / step) * step
    x, y = (
        Axis(with_unit(voice(key), "length", voice), round(float(start), 6), float(start + scale * pixels))
        for key, start, pixels in zip(("die.x", "die.y"), low, _PLOT, strict=True)
    )
    return Chart(voice("die.plan_title"), x, y, series, *_CHART)


def _write_plan(plan: Plan, voice: Voice, book: Book) -> None:
    sheet = book.add_sheet(voice("die.sheet_plan"), landscape=True)
    sheet.hide_gridlines(2)
    sheet.fit_to_pages(1, 1)
    # A chart is sized by the cells under it, and those by the font. Within one column, no font stretches it.
    sheet.set_column_pixels(0, 0, _CHART[0] * 1.15)
    sheet.set_default_row(18)
    chart = native_chart(book, _chart(plan, voice))
    shares = np.concatenate([np.divide(_CORNER, _CHART), np.divide(_PLOT, _CHART)]).tolist()
    chart.set_plotarea({"layout": dict(zip(("x", "y", "width", "height"), shares, strict=True))})
    sheet.insert_chart(0, 0, chart)


def _source(source: str, voice: Voice) -> str:
    if source.startswith(_UNVERIFIED):
        return voice("report.unverified", source=source.removeprefix(_UNVERIFIED))
    return voice("die.our_rule") if source == "our rule" else source


def die_sheets(die: Die, report: Report, summary: list[Block], plan: Plan) -> list[Worksheet]:
    voice = report.voice
    table, order, basis = report.detail_sheets()
    # Whoever orders from this sheet alone must still learn that parts clash or may be missing.
    clashes = [
        voice.say(each)
        for each in findings(die)
        if each.code in ("heads_clash", "buttons_clash") or isinstance(each, LostHole)
    ]
    order = replace(order, blocks=[*order.blocks, Lines(clashes, voice("report.attention"))])
    sources = [
        (voice(f"die.source_{name}"), _source(die.results.shop.rules.source(name), voice))
        for name in _SOURCED
    ]
    assumed = Lines(list(map(voice.say, die_assumptions(die))), voice("die.assumed"))
    basis = replace(basis, blocks=[*basis.blocks, assumed, Facts(sources, voice("die.sources"))])
    return [
        Page(voice("report.sheet_summary"), summary, (23, 11, 34, 8, 33, 8, 20, 30), landscape=True),
        partial(_write_plan, plan, voice),
        _holes(die, voice),
        table,
        order,
        basis,
    ]
