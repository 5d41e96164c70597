"""The piercing jobs of a project's holes, read as typed holes would be so that both get one answer."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np

from advisor.catalog.makers import read_number
from advisor.catalog.punch_spec import PunchSpec
from advisor.die.contours import offset
from advisor.die.job import DieJob, NamedPunch
from advisor.die.openings import NO_BUTTON
from advisor.die.options import DieOptions
from advisor.die.project import HOLE_FIELDS, Project, ProjectHole, SpecialPunch, contour_from
from advisor.die.strip import least_pitch, turned_hole, turned_part
from advisor.intake.die.options import read_die_options
from advisor.intake.jobs.reader import only_job, read_jobs
from advisor.intake.rows import Entries, Rows
from advisor.intake.table import Cell, Table, TableColumn
from advisor.intake.values.lengths import LENGTH_UNITS
from advisor.language.doubts import Doubt
from advisor.language.errors import InputError
from advisor.language.voice import Message
from advisor.model.arrays import objects
from advisor.model.fields import DIE_FIELDS, FIELDS
from advisor.model.jobs import ANY, Jobs
from advisor.model.part import Hole, Outline, Part, cut_line, free_form_hole
from advisor.model.tip import Contour
from advisor.shop.shop import Shop

# Stands for a free-form hole while the rest of its job is read.
_ANY_HOLE: dict[str, Cell] = {"hole": "100 mm", "shape": "round", "quantity": 1}
# Thicknesses this near, mm, differ only by rounding, to 0.001 inch at most.
_SAME_SHEET = 0.013


def _as_text(hole: ProjectHole) -> str:
    if hole.contour:
        return "100"
    text = f"{hole.size:.4f}" if hole.shape == "round" else f"{hole.size:.4f}x{hole.width or hole.size:.4f}"
    text += f" +{hole.tolerance:.4f}/0" if hole.tolerance else ""
    return f"{text} R{hole.radius:.4f}" if hole.shape == "rounded" else text


def _at_hole(error: InputError, hole: ProjectHole, field: str) -> InputError:
    return error.at(Message("die.hole_place", hole=hole.id, field=field), field)


def _hole_jobs(holes: Sequence[ProjectHole], given: Entries, shop: Shop) -> Jobs:
    cells: dict[str, list[Cell]] = {name: [hole.job.get(name) for hole in holes] for name in HOLE_FIELDS}
    columns = {
        name: TableColumn(name, "", [each.strip() or None if isinstance(each, str) else each for each in own])
        for name, own in cells.items()
        if any(each is not None for each in own)
    }
    columns["id"] = TableColumn("id", "", [hole.id for hole in holes])
    columns["hole"] = TableColumn("hole", "", list(map(_as_text, holes)), "mm")
    columns["shape"] = TableColumn("shape", "", [hole.shape or "round" for hole in holes])
    table = Table("", None, 0, list(range(1, len(holes) + 1)), columns)
    jobs = read_jobs(Rows(table, given), shop)
    for hole, errors in zip(holes, jobs.error, strict=True):
        if errors:
            raise _at_hole(errors[0], hole, errors[0].field)
    return jobs.but(quantity=1)


def _with_contours(jobs: Jobs, cuts: Sequence[Hole]) -> Jobs:
    """Free-form cuts that one punch can make get the same contour and the same sizes."""
    known: list[tuple[Contour, Hole]] = []
    like: list[tuple[Contour | None, Hole]] = []
    for cut in cuts:
        contour = Contour(cut.contour, cut.width) if cut.shape is None else None
        same = contour and next((each for each in known if contour.same_punch_as(each[0])), None)
        if contour and not same:
            known.append((contour, cut))
        like.append(same or (contour, cut))
    free_form = np.array([cut.shape is None for cut in cuts])
    length, width = np.maximum([(cut.length, cut.width) for _, cut in like], 0.01).T
    sizes = {"shape": ANY, "hole": length, "tip": length, "hole_width": width, "tip_width": width}
    sizes |= {"band": 0.0, "nominal": np.nan, "nominal_width": np.nan}
    sizes["button_type"] = NO_BUTTON  # no catalog button has such an opening
    jobs = jobs.but(**{name: np.where(free_form, size, getattr(jobs, name)) for name, size in sizes.items()})
    return jobs.but(contour=objects([contour for contour, _ in like]))


def _blank_jobs(project: Project, part: Part, shared: Jobs) -> Jobs:
    """A blank has its die's size, so its punch is smaller by the clearance. It has no catalog options."""
    lines = [offset(outline.contour, -shared.clearance[0]) for outline in part.outlines]
    if any(line is None for line in lines):
        raise InputError("die.outline_too_narrow", gap=shared.clearance[0]).at(None, "blank")
    jobs = shared.take([0] * len(lines)).but(id=list(project.named_outlines))
    jobs = jobs.but(ejector=False, style=ANY, shank=np.nan, max_shank=np.nan)
    return _with_contours(jobs, [free_form_hole(line) for line in lines if line is not None])


def _pinned(holes: Sequence[ProjectHole], shop: Shop) -> dict[str, PunchSpec]:
    pinned = {}
    for hole in holes:
        if hole.pin and hole.pin.strip():
            try:
                if hole.contour:
                    raise InputError("die.pin_free_form", value=hole.pin)
                pinned[hole.id] = read_number(hole.pin, shop.catalog)
            except InputError as error:
                raise _at_hole(error, hole, "pin") from None
    return pinned


def _kept(project: Project, shop: Shop) -> dict[str, NamedPunch]:
    """One that this shop's tables do not know cannot be checked, and so is not kept."""
    saved = {hole.id: hole.keep for hole in project.holes if not hole.pin}
    saved |= {name: each.keep for name, each in project.named_outlines.items()}
    standard = {hole.id for hole in project.holes if not hole.contour}
    kept: dict[str, NamedPunch] = {}
    for name, punch in saved.items():
        if isinstance(punch, SpecialPunch) and punch.steel in shop.steels:
            kept[name] = punch
        elif isinstance(punch, str) and name in standard:
            with suppress(InputError):
                kept[name] = read_number(punch, shop.catalog)
    return kept


def _one_job(given: Entries, shop: Shop) -> Jobs:
    return only_job(read_jobs(Rows(None, replace(given, values={**given.values, **_ANY_HOLE})), shop))


def _given(project: Project, shop: Shop, as_flags: bool) -> Entries:
    """A model's thickness is used, unless a greater one is typed."""
    given, modelled = Entries(project.job, project.units, as_flags), project.details.get("thickness")
    if not modelled or (project.job.get("thickness") and _one_job(given, shop).thickness[0] > modelled):
        return given
    return replace(given, values=project.job | {"thickness": f"{modelled:.4f} mm"})


def thickness_doubts(project: Project, shop: Shop) -> list[Doubt]:
    if not (project.job.get("thickness") and (modelled := project.details.get("thickness"))):
        return []
    typed = float(_one_job(Entries(project.job, project.units), shop).thickness[0])
    told = Doubt("model.thickness_differs", given=typed, model=modelled, used=max(typed, modelled))
    return [told] if abs(typed - modelled) > _SAME_SHEET else []


def shared_job(project: Project, shop: Shop, *, as_flags: bool = False) -> Jobs:
    """What holds for every hole, as a job with a hole that means nothing."""
    return _one_job(_given(project, shop, as_flags), shop)


def _outlines(project: Project) -> tuple[Outline, ...]:
    lines = [contour_from(outline.contour) for outline in project.outlines]
    return tuple(Outline(line, *cut_line(line)) for line in lines)


def _options(project: Project, shop: Shop, as_flags: bool = False) -> DieOptions:
    def pitch_at(turn: float) -> float:
        if not project.outlines:
            raise InputError("strip.needs_outline")
        return least_pitch(turned_part(Part((), _outlines(project)), turn), thickness, shop.rules)

    thickness = float(shared_job(project, shop, as_flags=as_flags).thickness[0])
    given = Entries(project.die, project.units, as_flags)
    return read_die_options(given, [hole.id for hole in project.holes], pitch_at)


def die_job(project: Project, shop: Shop, *, as_flags: bool = False) -> DieJob:
    given = _given(project, shop, as_flags)
    options = _options(project, shop, as_flags)
    shared = shared_job(project, shop, as_flags=as_flags)
    if not (holes := [hole for hole in project.holes if not hole.left_out]):
        raise InputError("die.all_left_out")
    outlines, unit = _outlines(project), project.drawing_units
    part = Part(
        tuple(hole.cut_out() for hole in holes), outlines, unit, LENGTH_UNITS[unit], **project.details
    )
    part = turned_part(part, options.turn)
    if options.blank and not outlines:
        raise InputError("die.no_outline").at(given.name_of("blank"), "blank")
    jobs = _with_contours(_hole_jobs(holes, given, shop), part.holes)
    return DieJob(
        part,
        jobs,
        unread=jobs.take([]),
        options=options,
        blanks=_blank_jobs(project, part, shared) if options.blank else None,
        pinned=_pinned(holes, shop),
        kept=_kept(project, shop),
        kept_stations={hole.id: hole.keep_station for hole in holes if hole.keep_station},
        left_out={
            hole.id: turned_hole(hole.cut_out(), options.turn) for hole in project.holes if hole.left_out
        },
        former=project.cuts,
        punch_ids_used=project.punch_ids_used,
    )


def settings_of(project: Project, shop: Shop) -> dict[str, object]:
    """What each job field and die option means, however it was typed. One that cannot be read is its text."""
    values: dict[str, object] = {**project.job, **project.die}
    with suppress(InputError):
        values |= vars(_options(project, shop))
        shared = shared_job(project, shop)
        values |= {name: getattr(shared, FIELDS[name].attribute)[0] for name in DIE_FIELDS}
        values["material"] = getattr(shared.sheet[0], "name", None)
    rounded = {name: f"{each:.7g}" for name, each in values.items() if isinstance(each, float)}
    return values | rounded
