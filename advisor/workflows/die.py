"""A whole die, from a drawing, a hole table or a saved project. Bad input raises InputError."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from pathlib import PurePosixPath
from typing import TYPE_CHECKING, Any

from advisor.die.design import design_die
from advisor.die.die import Die
from advisor.die.job import DieJob
from advisor.die.project import DIE_OPTIONS as DIE_OPTIONS
from advisor.die.project import HOLE_FIELDS as HOLE_FIELDS
from advisor.die.project import Project as Project
from advisor.die.revision import Revision, compare, keeping, with_decisions_of, with_tooling
from advisor.export.blocks import Block, Lines, Progress
from advisor.export.die import svg
from advisor.export.die.plan import Plan, plan_of
from advisor.export.die.record import die_record
from advisor.export.die.revision import revision_blocks, revision_record, revision_upload
from advisor.export.die.summary import hole_blocks, summary_pieces
from advisor.export.formats.csv_file import csv_bytes
from advisor.export.job_list.report import Origin, Report
from advisor.intake.die import new_project, project_edits
from advisor.intake.die.dxf import is_dxf, read_drawing
from advisor.intake.die.dxf.signature import is_dwg
from advisor.intake.die.options import DrawingOptions, read_drawing_options
from advisor.intake.die.project_file import is_project
from advisor.intake.die.project_file import read_project as read_project
from advisor.intake.die.project_jobs import die_job, shared_job
from advisor.intake.rows import Entries
from advisor.intake.table import Upload
from advisor.language.doubts import Doubt, LostHole
from advisor.language.errors import InputError
from advisor.language.voice import Message
from advisor.model.arrays import objects
from advisor.model.fields import DIE_FIELDS
from advisor.purchasing.order_lines import purchase
from advisor.workflows.batch import calc_sheet_rows, json_pieces, order_csv, reading_notices
from advisor.workflows.inputs import Inputs
from advisor.workflows.outcome import File, Outcome, results_html
from advisor.workflows.setup import Setup

if TYPE_CHECKING:
    from advisor.export.formats.excel.workbook import Worksheet

_READING = ("layer", "drawing_units", "drawing_scale")
_DECISIONS = ("put_back", "leave_out", "override", "pin")
FIELDS = (*DIE_FIELDS, *DIE_OPTIONS, *_READING)
# The outcome's files for the wire cutter are of the kinds "wire/P5.dxf" and so on.
WIRE = "wire/"


@dataclass(frozen=True)
class _Source:
    """A project, with what is known only while its file is at hand."""

    project: Project
    origin: Origin
    table: DieJob | None = None
    is_saved: bool = False


@dataclass(frozen=True)
class DieResult:
    die: Die
    report: Report
    # With what was chosen. This is the one to save.
    project: Project
    revision: Revision | None = None

    @property
    def all_ok(self) -> bool:
        """More than every row being ok: no heads clash, and the press is large enough."""
        return not self.die.faults

    def row_of(self, hole: str) -> int | None:
        """In the results; None for a hole that is left out."""
        return int(self.die.row[self.die.tags.index(hole)]) if hole in self.die.tags else None

    @cached_property
    def record(self) -> dict[str, Any]:
        return die_record(self.die, self.report.voice)

    @cached_property
    def revision_record(self) -> dict[str, Any] | None:
        return self.revision and revision_record(self.revision, self.die, self.report.voice)

    @cached_property
    def pieces(self) -> dict[str, list[Block]]:
        """The summary by its parts, in the order of reading."""
        compared = revision_blocks(self.revision, self.die, self.report.voice) if self.revision else []
        return summary_pieces(self.die, self.report, compared)

    @property
    def summary(self) -> list[Block]:
        return [block for piece in self.pieces.values() for block in piece]

    @property
    def blocks(self) -> list[Block]:
        """The summary, and how the file was read. Doubts about that stand under "Needs attention"."""
        voice = self.report.voice
        read = [voice.say(each) for each in self.report.origin.notices if not isinstance(each, Doubt)]
        return [*self.summary, Lines(read, voice("report.reading"))]

    def hole_blocks(self, hole: str) -> list[Block]:
        return hole_blocks(self.die, self.report, hole)

    @cached_property
    def plan(self) -> Plan:
        return plan_of(self.die, self.report.voice)

    def plan_svg(self, *, with_key: bool = False) -> str:
        title = self.report.voice("die.plan_of", file=self.report.origin.name)
        return svg.plan_svg(self.plan, title, with_key=with_key)

    def workbook(self, more: Sequence["Worksheet"] = ()) -> bytes:
        from advisor.export.die.sheets import die_sheets
        from advisor.export.formats.excel.workbook import workbook_bytes

        sheets = die_sheets(self.die, self.report, self.blocks, self.plan)
        return workbook_bytes([*sheets, *more], self.report.voice.language)

    def dxf(self) -> bytes:
        from advisor.export.die.cad import layout_dxf

        return layout_dxf(self.die)

    def wire_files(self) -> dict[str, File]:
        """One DXF for each made-to-order punch, by its file name."""

        def drawing(at: int, _: Progress | None) -> bytes:
            from advisor.export.die.cad import wire_dxf

            return wire_dxf(self.die, self.die.specials[at])

        return {f"{each.name}.dxf": partial(drawing, at) for at, each in enumerate(self.die.specials)}


def _refuse_too_many(count: int, name: str, setup: Setup) -> None:
    if count > setup.shop.rules["most_holes"]:
        raise InputError("die.too_many_holes", count=count, limit=setup.shop.rules["most_holes"]).at(name)


def _from_drawing(upload: Upload, settings: Project, wanted: DrawingOptions, setup: Setup) -> _Source:
    part, notices = read_drawing(upload, wanted.layers, wanted.units, wanted.scale)
    if not part.holes:
        raise InputError("die.no_holes").at(upload.name).listing(notices)
    _refuse_too_many(len(part.holes), upload.name, setup)
    return _Source(new_project.drawn_project(settings, part), Origin(upload.name, notices=notices))


def _from_table(upload: Upload, settings: Project, wanted: DrawingOptions, inputs: Inputs) -> _Source:
    from advisor.intake.die.hole_table import HOLES, read_hole_table, with_length_as_hole
    from advisor.intake.spreadsheets import describe_columns, table_with_rows

    shop, flags = inputs.setup.shop, inputs.as_flags
    table = with_length_as_hole(table_with_rows(upload, HOLES, inputs.reading()))
    _refuse_too_many(len(table), upload.name, inputs.setup)
    defaults = shop.file.defaults if shop.file else {}
    given = Entries(
        new_project.with_any_sheet(settings, [*table.columns, *defaults]).job, settings.units, flags
    )
    read, notices = read_hole_table(table, given, wanted.units, shop)
    notices += [*table.notices, *([Message("die.table_has_no_layers")] if wanted.layers else [])]
    usual = shared_job(new_project.with_any_sheet(new_project.without_sheet(settings)), shop, as_flags=flags)
    project = new_project.listed_project(settings, read, table.columns, usual, shop)
    return _Source(project, Origin(upload.name, notices=notices, columns_read=describe_columns(table)), read)


def _read(upload: Upload, inputs: Inputs, old: Project | None) -> _Source:
    given, setup = inputs.entries(FIELDS), inputs.setup
    if is_project(upload):
        project = read_project(upload)
        _refuse_too_many(len(project.holes), upload.name, setup)
        unused = [inputs.name_of(name) for name in _READING if given.values[name]]
        notices = [Message("die.project_not_read_again", flags=unused)] if unused else []
        source = _Source(
            project_edits.with_settings(project, given), Origin(upload.name, notices=notices), None, True
        )
    else:
        settings = Project(name=upload.name[:255], units=setup.units, holes=[])
        settings = project_edits.with_settings(_with_settings_of(old, settings) if old else settings, given)
        wanted = read_drawing_options(given)
        drawn = is_dxf(upload.data) or is_dwg(upload.data) or upload.name.lower().endswith((".dxf", ".dwg"))
        source = (
            _from_drawing(upload, settings, wanted, setup)
            if drawn
            else _from_table(upload, settings, wanted, inputs)
        )
        doubts = [each for each in source.origin.notices if isinstance(each, Doubt)]
        for errors in source.table.unread.error if source.table else ():
            doubts.append(LostHole("die.unread_row", cause=errors[0].message))
        project = source.project.but(doubts=new_project.saved_doubts(doubts, setup.voice))
        source = replace(source, project=with_decisions_of(old, project) if old else project)
    typed = {name: inputs[name] for name in _DECISIONS if isinstance(inputs[name], list)}
    return replace(source, project=project_edits.with_decisions(source.project, given, typed))


def project_of(upload: Upload, inputs: Inputs) -> Project:
    """From a drawing, a hole table or a saved project. The sheet need not be known yet."""
    return _read(upload, inputs, None).project


def _with_settings_of(old: Project, new: Project) -> Project:
    return new.but(units=old.units, job=old.job, die=old.die)


def carry_over(old: Project, new: Project) -> Project:
    """The new holes with the old settings, and the old decisions on holes that stay in place."""
    return with_decisions_of(old, _with_settings_of(old, new))


def _job_of(source: _Source, project: Project, setup: Setup, as_flags: bool) -> DieJob:
    job, language = die_job(project, setup.shop, as_flags=as_flags), setup.voice.language
    if source.is_saved:
        doubts = [
            (LostHole if each.lost_hole else Doubt)(
                "die.saved_doubt", text=each.text.get(language) or next(iter(each.text.values()))
            )
            for each in project.doubts
        ]
        return replace(job, doubts=tuple(doubts))
    job = replace(job, doubts=tuple(each for each in source.origin.notices if isinstance(each, Doubt)))
    if source.table is None:
        return job
    used = [not hole.left_out for hole in project.holes]
    readings = objects(source.table.jobs.readings[used].tolist())
    return replace(job, jobs=job.jobs.but(readings=readings), unread=source.table.unread)


def _worked_out(source: _Source, setup: Setup, old: Project | None, *, as_flags: bool = False) -> DieResult:
    if old and not any(hole.chosen for hole in old.holes):
        old = work_out(old, setup).project
    project, origin = keeping(old, source.project) if old else source.project, source.origin
    job = _job_of(source, project, setup, as_flags)
    try:
        die = design_die(job, setup.shop)
    except InputError as error:
        place = Entries(as_flags=as_flags).name_of(error.field) if error.field else origin.name
        raise error.at(error.place or place).listing(list(origin.notices[:1])) from None
    if setup.shop.file:
        project = project_edits.with_shop_values(project, shared_job(project, setup.shop), setup.shop)
    project = with_tooling(project, die)
    origin = replace(origin, notices=[*setup.notices, *origin.notices])
    report = Report(die.results, purchase(die.results, die_name=project.name), setup.voice, origin)
    return DieResult(die, report, project, old and compare(old, project))


def work_out(project: Project, setup: Setup, against: Project | None = None) -> DieResult:
    """Punches of the earlier revision `against` are kept wherever they still pass."""
    _refuse_too_many(len(project.holes), project.name, setup)
    return _worked_out(_Source(project, Origin(project.name), is_saved=True), setup, against)


def open_die(upload: Upload, inputs: Inputs, against: Upload | None = None) -> DieResult:
    """A drawing or a table takes from the project `against` whatever is not given anew."""
    old = against and read_project(against)
    saved = read_project(upload) if is_project(upload) else old
    if saved and saved.units and not inputs.setup.units:  # a project is answered in its own units
        voice = replace(inputs.setup.voice, units=saved.units)
        inputs = replace(inputs, setup=replace(inputs.setup, units=saved.units, voice=voice))
    source = _read(upload, inputs, old)
    try:
        return _worked_out(source, inputs.setup, old, as_flags=inputs.as_flags)
    except InputError as error:
        if not source.is_saved or error.place == upload.name:
            raise
        place = Message("die.in_project", file=upload.name, place=error.place) if error.place else upload.name
        raise error.at(place) from None


def outcome_of(result: DieResult, inputs: Inputs) -> Outcome:
    report, voice = result.report, result.report.voice
    rows, lacking = calc_sheet_rows(report.results, inputs)

    def workbook(_: Progress | None) -> bytes:
        if not rows:
            return result.workbook()
        from advisor.export.job.calc_sheet import calculation_sheets

        return result.workbook(calculation_sheets(report.results, rows, voice))

    def wire_zip(_: Progress | None) -> bytes:
        from advisor.export.die.cad import zipped

        return zipped({name: file(None) for name, file in wire.items()})

    def html() -> str:
        title, *rest = result.blocks
        blocks = [title, Lines(list(map(voice.say, lacking))), *rest]
        return results_html(blocks, files, voice, plan=result.plan_svg())

    wire = result.wire_files()
    files: dict[str, File] = {
        "xlsx": workbook,
        "svg": lambda _: result.plan_svg(with_key=True).encode(),
        "dxf": lambda _: result.dxf(),
        "order_csv": order_csv(report),
        "project": lambda _: result.project.to_json().encode(),
        **({"wire_zip": wire_zip} if wire else {}),
        **{WIRE + name: file for name, file in wire.items()},
    }
    beside = {}
    if revision := result.revision:
        files["order_csv"] = lambda _: csv_bytes(revision_upload(revision), for_excel=False)
        beside["revision"] = result.revision_record
    return Outcome(
        result.all_ok,
        lambda: result.summary,
        lambda: json_pieces(report, die=result.record, **beside),
        files,
        [*reading_notices(report.origin, inputs.setup), *lacking],
        PurePosixPath(report.origin.name).stem.removesuffix(".die"),
        html,
    )


def run(upload: Upload, inputs: Inputs, against: Upload | None = None) -> Outcome:
    return outcome_of(open_die(upload, inputs, against), inputs)
