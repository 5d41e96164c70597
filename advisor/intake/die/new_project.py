"""A project from the holes of a drawing or a hole table."""

from collections import Counter
from collections.abc import Collection, Iterable
from dataclasses import replace
from typing import Any

from advisor.die.job import DieJob
from advisor.die.project import (
    HOLE_FIELDS,
    Project,
    ProjectHole,
    ProjectOutline,
    SavedDoubt,
    Typed,
    vertices_of,
)
from advisor.intake.die.project_edits import spelled, without
from advisor.intake.values.holes import HOLE
from advisor.language.doubts import LostHole, NotUnfolded
from advisor.language.labels import LANGUAGES
from advisor.language.voice import Message, Voice
from advisor.model.jobs import Jobs
from advisor.model.part import Hole, Part
from advisor.model.shapes import Shape
from advisor.shop.shop import Shop

_SHEET = (("material", "temper", "shear", "tensile"), ("thickness",))
_ANY_SHEET: Typed = {"shear": "300 MPa", "thickness": "1 mm"}
_SHEET_GROUP = {"shear": {"material", "shear", "tensile"}, "thickness": {"thickness"}}


def _drawn_hole(name: str, hole: Hole) -> ProjectHole:
    """One beyond the sizes that a job can have is free-form."""
    x, y = (round(each, 6) for each in hole.centre)
    if hole.shape is None or not (HOLE.holds(hole.length) and HOLE.holds(hole.width)):
        return ProjectHole(id=name, x=x, y=y, contour=vertices_of(hole.contour))
    sizes = (round(each, 3) for each in (hole.length, hole.width, hole.radius))
    return _standard_hole(name, hole, hole.shape, *sizes, hole.tolerance)


def _standard_hole(name: str, hole: Hole, shape: Shape, *sizes: float) -> ProjectHole:
    size, width, radius, tolerance = (round(float(each), 6) for each in sizes)
    return ProjectHole.model_validate(
        {"id": name, "x": round(hole.centre[0], 6), "y": round(hole.centre[1], 6), "angle": hole.angle}
        | {"shape": shape.word, "size": size, "width": None if shape == Shape.ROUND else width}
        | {"radius": radius, "tolerance": tolerance}
    )


def drawn_project(settings: Project, part: Part) -> Project:
    """Holes are numbered from 1."""
    return settings.of_part(part).but(
        holes=[_drawn_hole(str(number), hole) for number, hole in enumerate(part.holes, 1)],
        outlines=[ProjectOutline(contour=vertices_of(each.contour)) for each in part.outlines],
    )


def listed_project(
    settings: Project, read: DieJob, columns: Collection[str], usual: Jobs, shop: Shop
) -> Project:
    """From a hole table. A hole's own values are those that differ from the `usual` job's."""
    jobs, seen, holes = read.jobs, Counter[str](), []
    length, width, band = jobs.stated_hole

    def stated(name: str, jobs: Jobs, row: int) -> Any:
        return spelled(name, jobs, row, shop) if jobs.gave(name)[row] else None

    shared = {name: stated(name, usual, 0) for name in HOLE_FIELDS if name in columns}
    for row, hole in enumerate(read.part.holes):
        seen[tag := jobs.id[row]] += 1
        sizes = (column[row] for column in (length, width, jobs.radius, band))
        name = tag if seen[tag] == 1 else f"{tag} ({seen[tag]})"
        own = {field: value for field in shared if (value := stated(field, jobs, row)) != shared[field]}
        own = {field: "any" if value is None else value for field, value in own.items()}
        holes.append(_standard_hole(name, hole, Shape(jobs.shape[row]), *sizes).but(job=own))
    sheet = {name: stated(name, jobs, 0) for group in _SHEET if set(group) & set(columns) for name in group}
    job = {name: value for name, value in (settings.job | sheet).items() if value is not None}
    return settings.of_part(read.part).but(holes=holes, job=job)


def without_sheet(project: Project) -> Project:
    return without(project, ["clearance", *(name for group in _SHEET for name in group)])


def with_any_sheet(project: Project, columns: Collection[str] = ()) -> Project:
    """Stand-ins for a sheet that is not known yet, so that a table's holes can be read without it."""
    known = {*columns, *(name for name, value in project.job.items() if value)}
    lacking = {name: value for name, value in _ANY_SHEET.items() if not known & _SHEET_GROUP[name]}
    return project.but(job=project.job | lacking)


def saved_doubts(doubts: Iterable[Message], voice: Voice) -> list[SavedDoubt]:
    return [
        SavedDoubt(
            lost_hole=isinstance(doubt, LostHole),
            not_unfolded=isinstance(doubt, NotUnfolded),
            text={each: replace(voice, language=each, units="si").say(doubt) for each in LANGUAGES},
            inch_text={each: replace(voice, language=each, units="inch").say(doubt) for each in LANGUAGES},
        )
        for doubt in doubts
    ]
