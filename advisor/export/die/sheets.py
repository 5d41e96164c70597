"""The worksheets of a die's report."""

from dataclasses import replace
from functools import partial

import numpy as np

from advisor.die.die import Die
from advisor.die.plates import PlateHole
from advisor.die.project import cuts_named
from advisor.export.blocks import Block, Column, DataSheet, Facts, Lines, Page, Title
from advisor.export.cells import listed
from advisor.export.die.findings import die_assumptions
from advisor.export.die.order import DieOrder
from advisor.export.die.plan import Plan
from advisor.export.die.plan_sheet import write_plan
from advisor.export.die.plates import plate_grid, plate_notes, plate_origin
from advisor.export.die.wording import hole_name
from advisor.export.formats.excel.workbook import Worksheet
from advisor.export.job_list.job_columns import with_unit
from advisor.export.job_list.order_sheet import order_page
from advisor.export.job_list.report import Report, not_printed
from advisor.export.job_list.result_columns import status_column
from advisor.language.voice import Voice
from advisor.model.arrays import Array

_SOURCED = (
    "head_gap_mm",
    "part_number_penalty",
    "press_margin",
    "stagger_thicknesses",
    "web_thicknesses",
    "edge_thicknesses",
    "bend_thicknesses",
    "bridge_thicknesses",
    "pilot_under_mm",
    "die_wall_mm",
    "blank_wall_mm",
    "corner_thicknesses",
    "energy_share",
    "spring_travel_share",
)
_PROSE_WIDTH = 15
_UNVERIFIED = "unverified: "


def _holes(die: Die, voice: Voice) -> DataSheet:
    holes, p, tags = die.job.part.holes, die.chosen.punches, die.tags

    def length(key: str, values: Array) -> Column:
        cells = listed(np.round(values / voice.unit("length")[1], 4))
        return Column(
            with_unit(voice(key), "length", voice), cells, "0.0000" if voice.units == "inch" else "0.000"
        )

    def partners(key: str, *rules: str) -> Column:
        others: dict[str, list[str]] = {cut: [] for cut in die.cut_ids}
        for (first, second), _ in die.breaches(*rules):
            others[first].append(second)
            others[second].append(first)
        return Column(voice(key), [voice.say(cuts_named(others[tag])) or None for tag in tags])

    edges = {each.holes[0]: each.gap for each in die.breaches("near_edge")}
    status, (x, y) = status_column(die.results, voice), np.array([hole.centre for hole in holes]).T
    marginal = (die.results.has_punch & die.results.ratings.marginal)[die.row]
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
        partners("die.clashes_with", "heads_clash"),
        length("die.head", np.where(die.heads > 0, die.heads, np.nan)),
        length("die.perimeter", np.array([hole.perimeter for hole in holes])),
        Column(with_unit(voice("result.force"), "force", voice), force, "#,##0.00"),
        Column(voice("die.level"), (1 + die.loads.later[: len(holes)]).tolist(), "0"),
        length("die.button", die.openings.buttons.diameter),
        partners("die.button_clashes_with", "buttons_overlap", "buttons_clash"),
        partners("die.thin_web_to", "thin_webs"),
        length("die.edge_gap", np.array([edges.get(tag, np.nan) for tag in tags])),
        length("die.die_x", die.axes[:, 0]),
        length("die.die_y", die.axes[:, 1]),
        Column(voice("die.button_number"), listed(die.openings.buttons.part_number)),
        length("die.grind", np.where(die.loads.ground, die.stagger_step, np.nan)),
        Column(voice("die.margin"), listed(np.full(len(holes), voice("words.marginal"), object), marginal)),
    ]
    return DataSheet(voice("die.sheet_holes"), columns, printed=False)


def _source(source: str, voice: Voice) -> str:
    if source.startswith(_UNVERIFIED):
        return voice("report.unverified", source=source.removeprefix(_UNVERIFIED))
    return voice("die.our_rule") if source == "our rule" else source


def _plate_chart(die: Die, plates: list[PlateHole], report: Report) -> Page:
    voice, file = report.voice, report.origin.name
    warning = [voice("die.title_bad", file=file)] if die.faults else []
    title = Title(
        voice("plates.title", file=file), "bad" if warning else "plain", [*warning, plate_origin(die, voice)]
    )
    blocks: list[Block] = [title, plate_grid(die, plates, voice), plate_notes(die, plates, voice)]
    widths = (9, 37, 9, 10, 10, 18, 17, 8, 20, 10, 21, 14, 18)
    return Page(voice("plates.sheet"), blocks, widths, landscape=True, pages=1, repeats_header=True)


def die_sheets(
    die: Die, report: Report, wanted: DieOrder, summary: list[Block], plan: Plan, plates: list[PlateHole]
) -> list[Worksheet]:
    voice = report.voice
    table, _, basis = report.detail_sheets()
    order = order_page(die.results, wanted, voice, [each.text for each in wanted.openings])
    title, *rest = order.blocks
    assert isinstance(title, Title)
    if wanted.revision:
        title = replace(title, below=[*title.below, voice("die.only_new", file=wanted.revision.old_name)])
    if die.faults:
        title = Title(title.text, "bad", [*title.below, voice("die.title_bad", file=report.origin.name)])
    # Whoever orders from this sheet alone must still learn that parts clash or may be missing.
    clashes = [
        voice.say(message)
        for each in die.findings
        if each.is_fault or each.rule.name in ("buttons_clash", "buttons_in_blank")
        for message in each.messages
    ]
    order = replace(order, blocks=[title, *rest, Lines(clashes, voice("report.attention"))])
    sources = [
        (voice(f"die.source_{name}"), _source(die.results.shop.rules.source(name), voice))
        for name in _SOURCED
    ]
    assumed = Lines(list(map(voice.say, die_assumptions(die))), voice("die.assumed"))
    basis = replace(basis, blocks=[*basis.blocks, assumed, Facts(sources, voice("die.sources"))])
    # Made-to-order tools have long descriptions, and wider text columns keep them to one page.
    wider = 1.7 if die.specials or die.pilots else 1
    widths = [
        width * wider if at and width >= _PROSE_WIDTH else width for at, width in enumerate(order.widths)
    ]
    holes = _holes(die, voice)
    summary = [*summary, not_printed([holes, table], voice)]
    return [
        Page(voice("report.sheet_summary"), summary, (19, 13, 29, 9, 23, 9, 17, 14), pages=2),
        partial(write_plan, plan, voice("die.plan_of", file=report.origin.name), voice),
        holes,
        table,
        _plate_chart(die, plates, report),
        replace(order, widths=widths, pages=1),
        basis,
    ]
