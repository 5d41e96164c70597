"""A whole die, from a drawing, a hole table or a saved project. Bad input raises InputError."""

import io
from dataclasses import replace
from pathlib import Path, PurePosixPath
from typing import Any
from zipfile import ZIP_DEFLATED, ZipFile

from advisor.die.design import design_die
from advisor.die.project import Project
from advisor.die.revision import Revision, compare, keeping, with_tooling
from advisor.export.blocks import Lines, Progress
from advisor.export.die.result import DXF_VERSIONS, DieResult
from advisor.export.die.strip import pilot_lines
from advisor.export.job.calc_sheet import calculation_sheets
from advisor.export.job_list.report import Origin, Report
from advisor.intake.die.project_file import is_project, read_project
from advisor.intake.die.project_jobs import settings_of
from advisor.intake.die.project_shop import saved_shop
from advisor.intake.rows import Entries
from advisor.intake.table import Upload
from advisor.language.errors import InputError
from advisor.language.voice import Message
from advisor.model.die import DieAdvice
from advisor.purchasing.order_lines import purchase
from advisor.workflows.batch import calc_sheet_rows, json_pieces, list_parts, reading_notices
from advisor.workflows.die import source as sources
from advisor.workflows.die.differences import drift, settings_differ, setup_for
from advisor.workflows.die.source import FIELDS, Source, job_of, read_source
from advisor.workflows.inputs import Inputs
from advisor.workflows.outcome import File, Outcome, results_html
from advisor.workflows.setup import Setup

__all__ = [
    "DXF_VERSIONS",
    "FIELDS",
    "DieResult",
    "is_project",
    "open_die",
    "outcome_of",
    "read_source",
    "run",
    "work_out",
]

# The outcome's files for the wire cutter are of the kinds "wire/P5.dxf" and so on.
WIRE = "wire/"


def _compared(old: Project, new: Project, setup: Setup) -> Revision:
    was, now = (settings_of(each, setup_for(each, setup).shop) for each in (old, new))
    return compare(old, new, {name: (was.get(name), now.get(name)) for name in was | now})


def _worked_out(source: Source, here: Setup, old: Project | None, *, as_flags: bool = False) -> DieResult:
    setup = setup_for(source.project, here)
    if old and not any(hole.chosen for hole in old.holes):
        old = work_out(old, here).project
    project, origin = keeping(old, source.project) if old else source.project, source.origin
    job, doubts = job_of(source, project, setup, as_flags), sources.sheet_doubts(source, project, setup)
    job = replace(job, doubts=(*doubts, *job.doubts))
    try:
        die = design_die(job, setup.shop)
    except InputError as error:
        place = Entries(as_flags=as_flags).name_of(error.field) if error.field else origin.name
        raise error.at(error.place or place).listing(list(origin.notices[:1])) from None
    project = with_tooling(project, die).but(shop=saved_shop(setup.shop, job.jobs.material[0]))
    origin = replace(origin, notices=[*setup.notices, *origin.notices, *doubts])
    bought = replace(
        purchase(die.results, die_name=project.name),
        pilots=tuple(pilot_lines(die, die.pilots)),
        held_pilots=tuple(die.result_of[each.hole] for each in die.pilots if each.retainer),
    )
    report = Report(die.results, bought, setup.voice, origin)
    return DieResult(die, report, project, _compared(old, project, here) if old else None)


def work_out(project: Project, setup: Setup, against: Project | None = None) -> DieResult:
    """Punches of the earlier revision `against` are kept wherever they still pass."""
    sources.refuse_too_many(len(project.holes), project.name, setup)
    return _worked_out(Source(project, Origin(project.name), is_saved=True), setup, against)


def open_die(upload: Upload, inputs: Inputs, against: Upload | None = None) -> DieResult:
    """A drawing or a table takes from the project `against` whatever is not given anew."""
    old = read_project(against) if against else None
    saved = read_project(upload) if is_project(upload) else old
    if saved and saved.units and not inputs.setup.units:  # a project is answered in its own units
        voice = replace(inputs.setup.voice, units=saved.units)
        inputs = replace(inputs, setup=replace(inputs.setup, units=saved.units, voice=voice))
    source = read_source(upload, inputs, old)
    try:
        result = _worked_out(source, inputs.setup, old, as_flags=inputs.as_flags)
    except InputError as error:
        if not source.is_saved or error.place == upload.name:
            raise
        place = Message("die.in_project", file=upload.name, place=error.place) if error.place else upload.name
        raise error.at(place) from None
    result = replace(result, has_drawings=bool(inputs["wire_dxf"]))
    told = settings_differ(result.project, inputs.setup)
    told += [Message("die.how_to_use_shop")] if told else []
    if not old and (changed := drift(source.project, result.project)):
        told += [*changed, Message("die.how_to_keep_saved", file=upload.name)]
    origin = replace(result.report.origin, notices=[*result.report.origin.notices, *told])
    return replace(result, report=replace(result.report, origin=origin))


def die_parts(result: DieResult) -> dict[str, Any]:
    """The fields of a `DieAdvice`."""
    return list_parts(result.report) | {"die": result.record, "revision": result.revision_record}


def _dxf_version(inputs: Inputs) -> str:
    if (version := str(typed := inputs["dxf_version"]).strip().upper()) not in DXF_VERSIONS:
        raise InputError("plates.bad_dxf_version", value=typed).at(inputs.name_of("dxf_version"))
    return version


def outcome_of(result: DieResult, inputs: Inputs) -> Outcome:
    if inputs["dxf_version"]:
        result = replace(result, dxf_version=_dxf_version(inputs))
    report, voice = result.report, result.report.voice
    rows, lacking = calc_sheet_rows(report.results, inputs)

    def workbook(_: Progress | None) -> bytes:
        return result.workbook(calculation_sheets(report.results, rows, voice) if rows else ())

    def wire_zip(_: Progress | None) -> bytes:
        with ZipFile(data := io.BytesIO(), "w", ZIP_DEFLATED) as archive:
            for name, file in wire.items():
                archive.writestr(name, file(None))
        return data.getvalue()

    def html() -> str:
        title, *rest = result.blocks
        blocks = [title, Lines(list(map(voice.say, lacking))), *rest]
        return results_html(blocks, files, voice)

    wire, to_upload = result.wire_files(), result.order.upload_list
    files: dict[str, File] = {
        "xlsx": workbook,
        "svg": lambda _: result.plan_svg().encode(),
        "dxf": lambda _: result.dxf(),
        "flat.dxf": lambda _: result.flat_dxf(),
        "order_csv": lambda _: to_upload.csv(),
        "project": lambda _: result.project.to_json().encode(),
        **({"wire_zip": wire_zip} if wire else {}),
        **{WIRE + name: file for name, file in wire.items()},
    }
    return Outcome(
        result.all_ok,
        lambda: result.summary,
        lambda: json_pieces(die_parts(result), DieAdvice),
        files,
        [*reading_notices(report.origin, inputs.setup), *lacking],
        PurePosixPath(report.origin.name).stem.removesuffix(".die"),
        html,
        upload_list=to_upload,
    )


def wire_paths(folder: Path | None, outcome: Outcome) -> tuple[dict[str, Path], list[Message]]:
    """Where each wire-cut drawing goes, by its kind, and what to say of the folder, which is made."""
    if folder is None:
        return {}, []
    paths = {kind: folder / kind.removeprefix(WIRE) for kind in outcome.files if kind.startswith(WIRE)}
    if not paths:
        return {}, [Message("die.no_wire_files")]
    try:
        folder.mkdir(exist_ok=True)
    except (OSError, ValueError):
        raise InputError("die.no_wire_folder").at(str(folder)) from None
    stale = sorted(each.name for each in folder.glob("P[0-9]*.dxf") if each not in paths.values())
    return paths, [Message("die.stale_wire_files", folder=str(folder), files=stale)] if stale else []


def run(upload: Upload, inputs: Inputs, against: Upload | None = None) -> Outcome:
    return outcome_of(open_die(upload, inputs, against), inputs)
