"""A whole die, from the part's drawing or hole table. Bad input raises InputError."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import PurePosixPath
from typing import TYPE_CHECKING, Any

from advisor.die.design import Die, design_die
from advisor.die.job import DieJob
from advisor.export.blocks import Block, Lines, Progress
from advisor.export.die import svg
from advisor.export.die.plan import plan_of
from advisor.export.die.record import die_record
from advisor.export.die.summary import summary_blocks
from advisor.export.job_list.report import Origin, Report
from advisor.intake.die.drawn_holes import drawn_jobs
from advisor.intake.die.dxf import is_dxf, read_drawing
from advisor.intake.die.dxf.signature import is_dwg
from advisor.intake.die.hole_table import HOLES, read_hole_table, with_length_as_hole
from advisor.intake.die.options import DieOptions, read_die_options
from advisor.intake.rows import Entries
from advisor.intake.spreadsheets import describe_columns, table_with_rows
from advisor.intake.table import ReadOptions, Upload
from advisor.language.doubts import Doubt
from advisor.language.errors import InputError
from advisor.language.voice import Message
from advisor.model.fields import DIE_FIELDS
from advisor.purchasing.order_lines import purchase
from advisor.workflows.batch import calc_sheet_rows, json_pieces, order_csv, reading_notices
from advisor.workflows.inputs import Inputs
from advisor.workflows.outcome import File, Outcome, results_html
from advisor.workflows.setup import Setup

if TYPE_CHECKING:
    from advisor.export.formats.excel.workbook import Worksheet

FIELDS = (*DIE_FIELDS, "blank", "press", "layer", "drawing_units")


@dataclass(frozen=True)
class DieResult:
    die: Die
    report: Report

    @property
    def all_ok(self) -> bool:
        """More than every row being ok: no heads clash, and the press is large enough."""
        return not self.die.faults

    @cached_property
    def record(self) -> dict[str, Any]:
        return die_record(self.die, self.report.voice)

    @cached_property
    def summary(self) -> list[Block]:
        return summary_blocks(self.die, self.report)

    @property
    def blocks(self) -> list[Block]:
        """The summary, with how the file was read under its title."""
        voice, (title, *rest) = self.report.voice, self.summary
        # Doubts stand under "Needs attention".
        read = [voice.say(each) for each in self.report.origin.notices if not isinstance(each, Doubt)]
        return [title, Lines(read, voice("report.reading")), *rest]

    def plan_svg(self) -> str:
        voice = self.report.voice
        return svg.plan_svg(plan_of(self.die, voice), voice("die.plan_title"))

    def workbook(self, more: Sequence["Worksheet"] = ()) -> bytes:
        from advisor.export.die.sheets import die_sheets
        from advisor.export.formats.excel.workbook import workbook_bytes

        return workbook_bytes(
            [*die_sheets(self.die, self.report, self.blocks), *more], self.report.voice.language
        )

    def dxf(self) -> bytes:
        from advisor.export.die.cad import layout_dxf

        return layout_dxf(self.die)


def _refuse_too_many(count: int, name: str, setup: Setup) -> None:
    if count > setup.shop.rules["most_holes"]:
        raise InputError("die.too_many_holes", count=count, limit=setup.shop.rules["most_holes"]).at(name)


def _from_drawing(upload: Upload, wanted: DieOptions, setup: Setup) -> tuple[DieJob, Origin]:
    part, notices = read_drawing(upload, wanted.layers, wanted.drawing_units)
    if not part.holes:
        raise InputError("die.no_holes").at(upload.name).listing(notices)
    _refuse_too_many(len(part.holes), upload.name, setup)
    return drawn_jobs(part, wanted.job, setup.shop), Origin(upload.name, notices=notices)


def _from_table(
    upload: Upload, wanted: DieOptions, options: ReadOptions, setup: Setup
) -> tuple[DieJob, Origin]:
    table = with_length_as_hole(table_with_rows(upload, HOLES, options))
    _refuse_too_many(len(table), upload.name, setup)
    job, notices = read_hole_table(table, wanted.job, wanted.drawing_units, setup.shop)
    notices += [*table.notices, *([Message("die.table_has_no_layers")] if wanted.layers else [])]
    return job, Origin(upload.name, notices=notices, columns_read=describe_columns(table))


def run_die(upload: Upload, given: Entries, options: ReadOptions, setup: Setup) -> DieResult:
    """`given` also holds `layer` (names between commas), `drawing_units`, `blank` and `press`."""
    wanted = read_die_options(given)
    drawn = is_dxf(upload.data) or is_dwg(upload.data) or upload.name.lower().endswith((".dxf", ".dwg"))
    job, origin = (
        _from_drawing(upload, wanted, setup) if drawn else _from_table(upload, wanted, options, setup)
    )
    job = replace(job, doubts=tuple(each for each in origin.notices if isinstance(each, Doubt)))
    if wanted.blank and not job.part.outlines:
        raise InputError("die.no_outline").at(given.name_of("blank"), "blank")
    try:
        die = design_die(job, setup.shop, blank=wanted.blank, press=wanted.press)
    except InputError as error:
        raise error.at(error.place or upload.name).listing(list(origin.notices[:1])) from None
    origin = replace(origin, notices=[*setup.notices, *origin.notices])
    return DieResult(die, Report(die.results, purchase(die.results), setup.voice, origin))


def run(upload: Upload, inputs: Inputs) -> Outcome:
    result = run_die(upload, inputs.entries(FIELDS), inputs.reading(), inputs.setup)
    report, voice = result.report, inputs.setup.voice
    rows, lacking = calc_sheet_rows(report.results, inputs)

    def workbook(_: Progress | None) -> bytes:
        from advisor.export.job.calc_sheet import calculation_sheets

        return result.workbook(calculation_sheets(report.results, rows, voice))

    def html() -> str:
        title, *rest = result.blocks
        blocks = [title, Lines(list(map(voice.say, lacking))), *rest]
        return results_html(blocks, files, voice, plan=result.plan_svg())

    files: dict[str, File] = {
        "xlsx": workbook,
        "svg": lambda _: result.plan_svg().encode(),
        "dxf": lambda _: result.dxf(),
        "order_csv": order_csv(report),
    }
    return Outcome(
        result.all_ok,
        lambda: result.summary,
        lambda: json_pieces(report, die=result.record),
        files,
        [*reading_notices(report.origin, inputs.setup), *lacking],
        PurePosixPath(upload.name).stem,
        html,
    )
