"""Changing a project by what was typed."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from advisor.die.project import DIE_OPTIONS, HOLE_FIELDS, Project, Typed
from advisor.intake.die.options import holes_named, is_auto
from advisor.intake.rows import Entries
from advisor.intake.table import Cell
from advisor.intake.values.holes import read_tolerance
from advisor.intake.values.lengths import Gauge, read_clearance, read_length, read_thickness
from advisor.intake.values.loads import read_press
from advisor.intake.values.numbers import Notation, Span
from advisor.intake.values.scalars import read_strength
from advisor.language.errors import InputError
from advisor.language.numbers import exact
from advisor.model.fields import DIE_FIELDS, FIELDS, kind_of
from advisor.model.jobs import ANY, Jobs
from advisor.shop.shop import Shop

# A value that is typed makes these saved ones stale.
_REPLACES = {
    "material": ("temper", "shear", "tensile"),
    "shear": ("tensile",),
    "tensile": ("shear",),
    "length": ("min_length",),
    "min_length": ("length",),
}
_LONGEST_TEXT = 1000


def _measure(value: float, unit: str) -> str:
    return f"{exact(value)} {unit}".strip()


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


def _with_unit(name: str, cell: Cell, notation: Notation) -> Cell:
    """The same value, such that it does not depend on the system of units."""
    kind = kind_of(name)
    if name == "hole_tolerance":
        return str(read_tolerance(cell, notation))
    if name == "thickness":
        thickness = read_thickness(cell, notation)
        return cell if isinstance(thickness, Gauge) else _measure(thickness, "mm")
    if kind == "length" and str(cell).strip().lower() != "any" and not is_auto(cell):
        return _measure(read_length(cell, notation, Span(0, 5000, "mm")), "mm")
    if kind == "stress":
        return _measure(read_strength(cell, notation, Span(*FIELDS[name].span, "MPa")), "MPa")
    if kind == "gap" and re.search(r"\d", str(cell)):
        share, length = read_clearance(cell, notation)
        return _measure(share * 100, "%") if share else _measure(length, "mm")
    return _measure(read_press(cell, notation) / 1000, "kN") if kind == "force" else cell


def _typed(given: Entries, names: Iterable[str], project: Project) -> Typed:
    """The values that are not blank, as the project must hold them."""

    def held(name: str) -> Any:
        same_units = given.units == project.units
        value = given.read(
            name, lambda cell, notation: cell if same_units else _with_unit(name, cell, notation)
        )
        return value[:_LONGEST_TEXT] if isinstance(value, str) else value

    return {name: value for name in names if (value := held(name)) is not None}


def stale_values(job: Typed, stated: Mapping[str, object]) -> list[str]:
    """Those of the job's values that went with others, which are now `stated` otherwise."""
    changed = [name for name, value in stated.items() if not _is_same(value, job.get(name))]
    stale = {other for name in changed for other in _REPLACES.get(name, ())}
    return [name for name, value in job.items() if value and name in stale - stated.keys()]


def _is_same(one: object, other: object) -> bool:
    return str(one).strip().casefold() == str(other).strip().casefold()


def without(project: Project, names: Iterable[str]) -> Project:
    dropped = set(names)
    return project.but(job={name: value for name, value in project.job.items() if name not in dropped})


def with_settings(project: Project, given: Entries) -> Project:
    """What is typed beats what the project holds."""
    job = _typed(given, DIE_FIELDS, project)
    saved = without(project, stale_values(project.job, job)).job
    return project.but(job=saved | job, die=project.die | _typed(given, DIE_OPTIONS, project))


def with_decisions(project: Project, given: Entries, typed: Mapping[str, Sequence[str]]) -> Project:
    """`pin` holds HOLES=NUMBER, `override` HOLES:FIELD=VALUE, and `leave_out` and `put_back` hold HOLES."""
    holes = {hole.id: hole for hole in project.holes}
    for flag, entries in typed.items():
        for entry in entries:
            try:
                named, change = _decision(flag, entry, given, project)
                for name in holes_named(named, list(holes)):
                    merged = holes[name].job | change.get("job", {})
                    job = {field: value for field, value in merged.items() if value is not None}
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
