"""A die project from whatever was given: a drawing, a hole table or a saved project, and what was typed."""

from dataclasses import dataclass, replace
from pathlib import PurePosixPath
from typing import Any

from advisor.die.job import DieJob
from advisor.die.project import DIE_OPTIONS, Project
from advisor.die.revision import with_decisions_of
from advisor.export.job_list.report import Origin
from advisor.intake.die import new_project, project_edits
from advisor.intake.die.dxf import is_dxf, read_drawing
from advisor.intake.die.dxf.reading import is_dwg
from advisor.intake.die.hole_table import HOLES, read_hole_table, with_length_as_hole
from advisor.intake.die.options import DrawingOptions, read_drawing_options
from advisor.intake.die.project_file import is_project, read_project
from advisor.intake.die.project_jobs import die_job, shared_job, thickness_doubts
from advisor.intake.die.step import SUFFIXES, is_step, read_model
from advisor.intake.jobs.doubts import drawing_unit_doubts
from advisor.intake.rows import Entries
from advisor.intake.spreadsheets import describe_columns, table_with_rows
from advisor.intake.table import Table, Upload
from advisor.intake.values.scalars import read_yes_no
from advisor.language.doubts import Doubt, LostHole, NotUnfolded
from advisor.language.errors import InputError
from advisor.language.voice import Message, Voice
from advisor.model.arrays import objects
from advisor.model.fields import DIE_FIELDS
from advisor.workflows.die.differences import setup_for
from advisor.workflows.inputs import Inputs
from advisor.workflows.setup import Setup

_OF_DRAWING, _OF_MODEL = ("layer", "drawing_units", "drawing_scale"), ("k_factor", "solid")
_READING = (*_OF_DRAWING, *_OF_MODEL)
# What a project keeps of how its file was read.
READING = (*_READING, "sheet", "encoding", "column")
_STRENGTH = ("material", "shear", "tensile")
_TAKEN_OVER = ("units", "job", "die", "shop", "punch_ids_used")
_DECISIONS = ("put_back", "leave_out", "override", "pin")
FIELDS = (*DIE_FIELDS, *DIE_OPTIONS, *_READING, "use_shop")


@dataclass(frozen=True)
class Source:
    """A project, with what is known only while its file is at hand."""

    project: Project
    origin: Origin
    table: DieJob | None = None
    is_saved: bool = False


def refuse_too_many(count: int, name: str, setup: Setup) -> None:
    if count > setup.shop.rules["most_holes"]:
        raise InputError("die.too_many_holes", count=count, limit=setup.shop.rules["most_holes"]).at(name)


def _from_drawing(upload: Upload, settings: Project, wanted: DrawingOptions, setup: Setup) -> Source:
    if is_step(upload):
        part, notices = read_model(upload, wanted.k_factor, wanted.solid)
    else:
        part, notices = read_drawing(upload, wanted.layers, wanted.units, wanted.scale)
    if not part.holes:
        raise InputError("die.no_holes").at(upload.name).listing(notices)
    refuse_too_many(len(part.holes), upload.name, setup)
    return Source(new_project.drawn_project(settings, part), Origin(upload.name, notices=notices))


def _of_another_sheet(settings: Project, table: Table, inputs: Inputs) -> list[str]:
    """The strengths that belong to a sheet that the table does not name."""
    columns = ((name, table.columns[name].cells) for name in _STRENGTH if name in table.columns)
    stated = {name: first for name, cells in columns if (first := next(filter(None, cells), None))}
    stale = project_edits.stale_values(settings.job, stated)
    # One that is typed now, and with no material, is meant for the table's.
    return [name for name in stale if not inputs[name] or (inputs["material"] and "material" in stated)]


def _from_table(upload: Upload, settings: Project, wanted: DrawingOptions, inputs: Inputs) -> Source:
    shop, flags = inputs.setup.shop, inputs.as_flags
    table = with_length_as_hole(table_with_rows(upload, HOLES, inputs.reading()))
    refuse_too_many(len(table), upload.name, inputs.setup)
    stale = _of_another_sheet(settings, table, inputs)
    settings = project_edits.without(settings, stale)
    defaults = shop.file.defaults if shop.file else {}
    with_sheet = new_project.with_any_sheet(settings, [*table.columns, *defaults])
    given = Entries(with_sheet.job, settings.units, flags)
    read, notices = read_hole_table(table, given, wanted.units, shop)
    notices += [*table.notices, *([Message("die.table_has_no_layers")] if wanted.layers else [])]
    if stale:
        notices.append(Doubt("die.of_another_sheet", names=[Message(f"field.{name}") for name in stale]))
    usual = shared_job(new_project.with_any_sheet(new_project.without_sheet(settings)), shop, as_flags=flags)
    project = new_project.listed_project(settings, read, table.columns, usual, shop)
    return Source(project, Origin(upload.name, notices=notices, columns_read=describe_columns(table)), read)


def _read_as_before(upload: Upload, inputs: Inputs, old: Project | None) -> dict[str, Any]:
    """What is not given anew of the old project's way of reading, if its file was of this kind."""
    kinds = {PurePosixPath(name.lower()).suffix for name in (upload.name, old.name)} if old else set()
    if not (old and (len(kinds) == 1 or kinds in ({".dxf", ".dwg"}, set(SUFFIXES)))):
        return {}
    return {name: value for name, value in old.reading.items() if name in READING and not inputs[name]}


def _from_file(upload: Upload, inputs: Inputs, old: Project | None) -> Source:
    given, setup = inputs.entries(FIELDS), inputs.setup
    reading = {
        name: value if isinstance(value, list) else str(value) for name in READING if (value := inputs[name])
    }
    settings = Project(name=upload.name[:255], units=setup.units, holes=[], reading=reading)
    if old:
        settings = settings.but(**{name: getattr(old, name) for name in _TAKEN_OVER})
        if not is_step(upload) and (modelled := old.details.get("thickness")):
            settings = settings.but(job={"thickness": f"{modelled:.4f} mm"} | settings.job)
    settings = project_edits.with_settings(settings, given)
    wanted = read_drawing_options(given)
    drawn = is_dxf(upload.data) or is_dwg(upload.data) or upload.name.lower().endswith((".dxf", ".dwg"))
    if drawn or is_step(upload):
        source = _from_drawing(upload, settings, wanted, setup)
    else:
        source = _from_table(upload, settings, wanted, inputs)
    key, others = ("not_for_model", _OF_DRAWING) if is_step(upload) else ("only_for_model", _OF_MODEL)
    if unused := [inputs.name_of(name) for name in others if inputs[name]]:
        notices = [*source.origin.notices, Message(f"model.{key}", flags=unused)]
        source = replace(source, origin=replace(source.origin, notices=notices))
    return source


def _with_doubts(source: Source, voice: Voice, *, of_layers: bool) -> Source:
    """`of_layers`: the layers were chosen for another revision, so a new one may hold holes."""
    unread = [each for each in source.origin.notices if of_layers and each.code == "ignored_not_chosen"]
    notices = [each for each in source.origin.notices if each not in unread]
    notices += [Doubt("die.layers_as_before", layers=each.fields["layers"]) for each in unread]
    doubts = [each for each in notices if isinstance(each, Doubt)]
    for errors in source.table.unread.error if source.table else ():
        doubts.append(LostHole("die.unread_row", cause=errors[0].message))
    project = source.project.but(doubts=new_project.saved_doubts(doubts, voice))
    return replace(source, project=project, origin=replace(source.origin, notices=notices))


def _revised(upload: Upload, inputs: Inputs, old: Project | None) -> Source:
    """A revised drawing may have lost one of the layers that were read."""
    before = _read_as_before(upload, inputs, old)
    while True:
        try:
            return _from_file(upload, replace(inputs, values={**inputs.values, **before}), old)
        except InputError as error:
            layers, lost = before.get("layer", []), error.reason.fields.get("layer")
            if error.reason.code != "unknown_layer" or lost not in layers or len(layers) == 1:
                raise
            before["layer"] = [each for each in layers if each != lost]


def read_source(upload: Upload, inputs: Inputs, old: Project | None, *, is_same_file: bool = False) -> Source:
    """A drawing or a table takes from `old` whatever is not given anew. Its sheet need not be known yet."""
    given = inputs.entries(FIELDS)
    use_shop = given.read("use_shop", lambda cell, _: read_yes_no(cell))
    if is_project(upload):
        project = read_project(upload)
        refuse_too_many(len(project.holes), upload.name, inputs.setup)
        unused = [inputs.name_of(name) for name in _READING if given.values[name]]
        notices = [Message("die.project_not_read_again", flags=unused)] if unused else []
        project = project.but(shop=None) if use_shop else project
        origin = Origin(upload.name, notices=notices)
        source = Source(project_edits.with_settings(project, given), origin, is_saved=True)
    else:
        old = old.but(shop=None) if old and use_shop else old
        source = _revised(upload, replace(inputs, setup=setup_for(old, inputs.setup)), old)
        is_inherited = not (is_same_file or inputs["layer"])
        source = _with_doubts(source, inputs.setup.voice, of_layers=is_inherited)
        if old:
            source = replace(
                source, project=with_decisions_of(old, source.project, is_same_file=is_same_file)
            )
    typed = {name: inputs[name] for name in _DECISIONS if isinstance(inputs[name], list)}
    return replace(source, project=project_edits.with_decisions(source.project, given, typed))


def sheet_doubts(source: Source, project: Project, setup: Setup) -> list[Doubt]:
    """On the thickness as it now stands, so they are not saved. A table's rows have their own."""
    given = Entries(project.job, project.units)
    if project.part.get("thickness"):
        return thickness_doubts(project, setup.shop)
    return [] if source.table else drawing_unit_doubts(given, project.drawing_units)


def job_of(source: Source, project: Project, setup: Setup, as_flags: bool) -> DieJob:
    job = die_job(project, setup.shop, as_flags=as_flags)
    if source.is_saved:
        doubts = [
            (NotUnfolded if each.not_unfolded else LostHole if each.lost_hole else Doubt)(
                "model.saved_fault" if each.not_unfolded else "die.saved_doubt",
                text=each.said(setup.voice),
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
