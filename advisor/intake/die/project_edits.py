"""Making a project from what was read, and changing it by what was typed."""

import re
from collections import Counter
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from advisor.die.job import DieJob
from advisor.die.project import (
    DIE_OPTIONS,
    HOLE_FIELDS,
    Project,
    ProjectHole,
    ProjectOutline,
    SavedDoubt,
    Typed,
    vertices_of,
)
from advisor.intake.rows import Entries
from advisor.intake.table import Cell
from advisor.intake.values.holes import HOLE
from advisor.intake.values.lengths import Gauge, read_clearance, read_length, read_thickness
from advisor.intake.values.loads import read_press
from advisor.intake.values.numbers import Notation, Span
from advisor.intake.values.scalars import read_strength
from advisor.language.doubts import LostHole
from advisor.language.errors import InputError
from advisor.language.labels import LANGUAGES
from advisor.language.lists import some_of
from advisor.language.voice import Message, Voice
from advisor.model.fields import DIE_FIELDS, FIELDS
from advisor.model.jobs import ANY, Jobs
from advisor.model.part import Hole, Part
from advisor.model.shapes import Shape
from advisor.shop.shop import Shop

SHEET = (("material", "temper", "shear", "tensile"), ("thickness",))
_ANY_SHEET: Typed = {"shear": "300 MPa", "thickness": "1 mm"}
_SHEET_GROUP = {"shear": {"material", "shear", "tensile"}, "thickness": {"thickness"}}
# A value that is typed makes these saved ones stale.
_REPLACES = {
    "material": ("temper", "shear", "tensile"),
    "shear": ("tensile",),
    "tensile": ("shear",),
    "length": ("min_length",),
    "min_length": ("length",),
}
_LENGTH_OPTIONS = ("pitch", "spring_travel", "spring_deflection")
_LONGEST_TEXT = 1000


def _drawn_hole(name: str, hole: Hole) -> ProjectHole:
    """One beyond the sizes that a job can have is free-form."""
    x, y = (round(each, 6) for each in hole.centre)
    if hole.shape is None or not (HOLE.holds(hole.length) and HOLE.holds(hole.width)):
        return ProjectHole(id=name, x=x, y=y, contour=vertices_of(hole.contour))
    sizes = (round(each, 3) for each in (hole.length, hole.width, hole.radius))
    return _standard_hole(name, hole, hole.shape, *sizes, 0.0)


def _standard_hole(name: str, hole: Hole, shape: Shape, *sizes: float) -> ProjectHole:
    size, width, radius, tolerance = (round(float(each), 6) for each in sizes)
    return ProjectHole.model_validate(
        {"id": name, "x": round(hole.centre[0], 6), "y": round(hole.centre[1], 6), "angle": hole.angle}
        | {"shape": shape.word, "size": size, "width": None if shape == Shape.ROUND else width}
        | {"radius": radius, "tolerance": tolerance}
    )


def drawn_project(settings: Project, part: Part) -> Project:
    """Holes are numbered from 1."""
    return settings.but(
        drawing_units=part.unit,
        holes=[_drawn_hole(str(number), hole) for number, hole in enumerate(part.holes, 1)],
        outlines=[ProjectOutline(contour=vertices_of(each.contour)) for each in part.outlines],
    )


def listed_project(
    settings: Project, read: DieJob, columns: Collection[str], usual: Jobs, shop: Shop
) -> Project:
    """From a hole table. A hole's own values are those that differ from the `usual` job's."""
    jobs, seen, holes = read.jobs, Counter[str](), []

    def stated(name: str, jobs: Jobs, row: int) -> Any:
        return spelled(name, jobs, row, shop) if jobs.gave(name)[row] else None

    shared = {name: stated(name, usual, 0) for name in HOLE_FIELDS if name in columns}
    for row, hole in enumerate(read.part.holes):
        seen[tag := jobs.id[row]] += 1
        sizes = (column[row] for column in (jobs.hole, jobs.hole_width, jobs.radius, jobs.band))
        name = tag if seen[tag] == 1 else f"{tag} ({seen[tag]})"
        own = {field: value for field in shared if (value := stated(field, jobs, row)) != shared[field]}
        own = {field: "any" if value is None else value for field, value in own.items()}
        holes.append(_standard_hole(name, hole, Shape(jobs.shape[row]), *sizes).but(job=own))
    sheet = {name: stated(name, jobs, 0) for group in SHEET if set(group) & set(columns) for name in group}
    job = {name: value for name, value in (settings.job | sheet).items() if value is not None}
    return settings.but(holes=holes, job=job, drawing_units=read.part.unit)


def without_sheet(project: Project) -> Project:
    sheet = {"clearance", *(name for group in SHEET for name in group)}
    return project.but(job={name: value for name, value in project.job.items() if name not in sheet})


def with_any_sheet(project: Project, columns: Collection[str] = ()) -> Project:
    """Stand-ins for a sheet that is not known yet, so that a table's holes can be read without it."""
    known = {*columns, *(name for name, value in project.job.items() if value)}
    lacking = {name: value for name, value in _ANY_SHEET.items() if not known & _SHEET_GROUP[name]}
    return project.but(job=project.job | lacking)


def _measure(value: float, unit: str) -> str:
    """Never with three decimals, since 1.250 could be read as a thousand and more."""
    number = np.format_float_positional(value, 6, trim="-")
    return f"{number}{'0' * (len(number.partition('.')[2]) == 3)} {unit}".strip()


def spelled(name: str, jobs: Jobs, row: int, shop: Shop) -> Any:
    """A job's value as it could be typed in any system of units."""
    field = FIELDS[name]
    value = getattr(jobs, field.attribute)[row]
    if field.kind == "text" or name == "temper":
        return value
    if field.kind == "choice":
        choices = shop.steels.name if name == "steel" else field.choices
        return "any" if value == ANY else choices[int(value)]
    if field.kind == "yes_no":
        return bool(value)
    unit = {"length": "mm", "stress": "MPa"}.get(field.measure or "", "")
    return _measure(value, unit) if np.isfinite(value) else "any"


def saved_doubts(doubts: Iterable[Message], voice: Voice) -> list[SavedDoubt]:
    return [
        SavedDoubt(
            lost_hole=isinstance(doubt, LostHole),
            text={each: replace(voice, language=each).say(doubt) for each in LANGUAGES},
        )
        for doubt in doubts
    ]


def _with_unit(name: str, cell: Cell, notation: Notation) -> Cell:
    """The same value, such that it does not depend on the system of units."""
    kind = FIELDS[name].kind if name in FIELDS else "length" if name in _LENGTH_OPTIONS else name
    if name == "thickness":
        thickness = read_thickness(cell, notation)
        return cell if isinstance(thickness, Gauge) else _measure(thickness, "mm")
    if kind == "length" and str(cell).strip().lower() != "any":
        return _measure(read_length(cell, notation, Span(0, 5000, "mm")), "mm")
    if kind == "stress":
        return _measure(read_strength(cell, notation, Span(*FIELDS[name].span, "MPa")), "MPa")
    if kind == "gap" and re.search(r"\d", str(cell)):
        share, length = read_clearance(cell, notation)
        return _measure(share * 100, "%") if share else _measure(length, "mm")
    return _measure(read_press(cell, notation) / 1000, "kN") if name == "press" else cell


def _typed(given: Entries, names: Iterable[str], project: Project) -> Typed:
    """The values that are not blank, as the project must hold them."""

    def held(name: str) -> Any:
        same_units = given.units == project.units
        value = given.read(
            name, lambda cell, notation: cell if same_units else _with_unit(name, cell, notation)
        )
        return value[:_LONGEST_TEXT] if isinstance(value, str) else value

    return {name: value for name in names if (value := held(name)) is not None}


def with_settings(project: Project, given: Entries) -> Project:
    """What is typed beats what the project holds."""
    job = _typed(given, DIE_FIELDS, project)
    stale = {
        other
        for name in job
        if str(job[name]) != str(project.job.get(name))
        for other in _REPLACES.get(name, ())
    }
    saved = {name: value for name, value in project.job.items() if name not in stale}
    return project.but(job=saved | job, die=project.die | _typed(given, DIE_OPTIONS, project))


def with_shop_values(project: Project, shared: Jobs, shop: Shop) -> Project:
    """With what the shop file gave, so that the project needs no other file."""
    job = {name: value for name, value in project.job.items() if value not in (None, "")}
    if shop.file:
        taken = [name for name in DIE_FIELDS if shared.shop_gave(name)[0]]
        job |= _typed(Entries(shop.file.defaults, shop.file.units), taken, project)
    if any(shared.sheet[0] is grade for grade in shop.own_grades):
        lent = [name for name in ("shear", "tensile", "thickness") if np.isfinite(getattr(shared, name)[0])]
        job |= {name: spelled(name, shared, 0, shop) for name in lent}
        job.setdefault("clearance", _measure(shared.clearance[0] / shared.thickness[0] * 100, "%"))
    return project.but(job=job)


def with_decisions(project: Project, given: Entries, typed: Mapping[str, Sequence[str]]) -> Project:
    """`pin` holds HOLES=NUMBER, `override` HOLES:FIELD=VALUE, and `leave_out` and `put_back` hold HOLES."""
    holes = {hole.id: hole for hole in project.holes}
    for flag, entries in typed.items():
        for entry in entries:
            try:
                named, change = _decision(flag, entry, given, project)
                for name in _holes_named(named, holes):
                    job = {
                        k: v for k, v in (holes[name].job | change.get("job", {})).items() if v is not None
                    }
                    holes[name] = holes[name].but(**change | {"job": job})
            except InputError as error:
                raise error.at(given.name_of(flag), flag) from None
    return project.but(holes=list(holes.values()))


def _decision(flag: str, entry: str, given: Entries, project: Project) -> tuple[str, dict[str, Any]]:
    if flag in ("leave_out", "put_back"):
        return entry, {"left_out": flag == "leave_out"}
    target, equals, value = entry.partition("=")
    if flag == "pin":
        if not equals:
            raise InputError("die.pin_form", value=entry)
        return target, {"pin": value.strip()[:_LONGEST_TEXT] or None}
    named, colon, field = target.rpartition(":")
    if not (equals and colon) or (field := field.strip().lower().replace("-", "_")) not in HOLE_FIELDS:
        raise InputError("die.override_form", value=entry, fields=list(HOLE_FIELDS))
    return named, {"job": {field: _typed(replace(given, values={field: value}), [field], project).get(field)}}


def _holes_named(text: str, holes: Mapping[str, ProjectHole]) -> list[str]:
    names = [text] if text in holes else [name.strip() for name in re.split("[,，、]", text)]
    by_folded = {name.casefold(): name for name in holes}
    for name in names:
        if name.casefold() not in by_folded:
            raise InputError("die.unknown_hole", value=name, holes=some_of(list(holes)))
    return [name if name in holes else by_folded[name.casefold()] for name in names]
