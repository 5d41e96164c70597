"""A saved die project. One that is faulty or newer is refused, with the file and the place named."""

import json
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

import numpy as np
import shapely
from pydantic import ValidationError

from advisor.die.project import (
    DIE_OPTIONS,
    FORMAT,
    HOLE_FIELDS,
    KIND,
    Project,
    ProjectCut,
    ProjectHole,
    SavedShop,
    contour_from,
    part_details,
)
from advisor.intake.shop.settings import LISTS
from advisor.intake.table import Upload
from advisor.language.errors import InputError
from advisor.language.voice import Message
from advisor.model.fields import DIE_FIELDS
from advisor.shop.rules import bundled_rules

_OPENS_AS_JSON = re.compile(rb'(?:\xef\xbb\xbf)?\s*\{\s*"')
_CUTS = ("holes", "outlines", "set_aside")
_MOST_BYTES = 20_000_000
_MOST_VERTICES = 200_000
_MOST_LISTED = 5
_SMALLEST_AREA_MM2 = 1e-6


def is_project(upload: Upload) -> bool:
    return upload.name.lower().endswith(".json") or bool(_OPENS_AS_JSON.match(upload.data))


def read_project(upload: Upload) -> Project:
    try:
        return _checked(_validated(_record(upload.data)))
    except InputError as error:
        raise error.at(Message("common.file", file=upload.name)) from None


def _record(data: bytes) -> dict[str, Any]:
    if len(data) > _MOST_BYTES:
        raise InputError("die.project_too_large")
    try:
        record = json.loads(data)
        json.dumps(record, ensure_ascii=False).encode()  # half a surrogate pair could not be saved again
    except json.JSONDecodeError as error:
        if KIND not in error.doc:
            raise InputError("die.not_a_project") from None
        raise InputError("die.project_syntax", line=error.lineno, column=error.colno) from None
    except (ValueError, RecursionError):
        raise InputError("die.not_a_project") from None
    if not isinstance(record, dict) or record.pop("kind", None) != KIND:
        raise InputError("die.not_a_project")
    number = record.pop("format", None)
    if type(number) is not int or number < 1:
        raise InputError("die.project_faulty").listing([Message("die.project_value", key="format")])
    if number > FORMAT:
        raise InputError("die.project_newer", found=number, known=FORMAT)
    if number == 1 and not str(record.get("name")).lower().endswith((".dxf", ".dwg")):
        record["part"] = {"format": "table"}
    return record


def _validated(record: dict[str, Any]) -> Project:
    try:
        return Project.model_validate(record)
    except ValidationError as error:
        kinds = {"missing": "die.project_lacks", "extra_forbidden": "die.project_unknown"}
        faults = {_key(each["loc"], record): kinds.get(each["type"]) for each in error.errors()}
        named = [Message(kind or "die.project_value", key=key) for key, kind in faults.items()]
        raise InputError("die.project_faulty").listing(named[:_MOST_LISTED]) from None


def _key(path: Iterable[str | int], value: Any) -> str:
    """As in `holes[3].x`, counted from 1. It stops where the path leaves the file, as a union's does."""
    key = ""
    for step in path:
        if isinstance(value, list) and isinstance(step, int):
            key, value = f"{key}[{step + 1}]", value[step] if step < len(value) else None
        elif isinstance(value, dict):
            key, value = f"{key}.{step}", value.get(step)
    return key.lstrip(".")


def _checked(project: Project) -> Project:
    cuts: dict[str, Sequence[ProjectCut]] = {name: getattr(project, name) for name in _CUTS}
    if sum(len(cut.contour or ()) for own in cuts.values() for cut in own) > _MOST_VERTICES:
        raise InputError("die.project_too_large")
    faults = [*_unknown("job", project.job, DIE_FIELDS), *_unknown("die", project.die, DIE_OPTIONS)]
    faults += [*_part_faults(project), *(_shop_faults(project.shop) if project.shop else ())]
    for name, holes in (("holes", project.holes), ("set_aside", project.set_aside)):
        for at, hole in enumerate(holes, 1):
            faults += _unknown(f"{name}[{at}].job", hole.job, HOLE_FIELDS)
            faults += [Message("die.project_value", key=f"{name}[{at}].{key}") for key in _wrong_sizes(hole)]
    for name, own in cuts.items():
        faults += [
            Message("die.project_value", key=f"{name}[{at}].contour")
            for at, cut in enumerate(own, 1)
            if cut.contour and not _is_ring(cut.contour)
        ]
    names = Counter([*(hole.id for hole in project.holes), *project.named_outlines])
    faults += [Message("die.project_twice", hole=name) for name, count in names.items() if count > 1]
    if faults:
        raise InputError("die.project_faulty").listing(faults[:_MOST_LISTED])
    return project


def _unknown(place: str, values: Mapping[str, object], known: Iterable[str]) -> list[Message]:
    return [Message("die.project_unknown", key=f"{place}.{name}") for name in sorted(values.keys() - known)]


def _part_faults(project: Project) -> Iterator[Message]:
    yield from _unknown("part", project.part, part_details())
    for name in project.part.keys() & part_details():
        try:
            part_details()[name].validate_python(project.part[name])
        except ValidationError:
            yield Message("die.project_value", key=f"part.{name}")


def _shop_faults(shop: SavedShop) -> Iterator[Message]:
    """Its values are read later, as a shop file's are."""
    yield from _unknown("shop.rules", shop.rules, bundled_rules().rows)
    yield from _unknown("shop.defaults", shop.defaults, DIE_FIELDS)
    for name, keys in LISTS.items():
        for at, entry in enumerate(getattr(shop, name), 1):
            yield from _unknown(f"shop.{name}[{at}]", entry, keys)
    for at, curve in enumerate(shop.curves, 1):
        shots, stress = np.diff(curve.points, axis=0).T
        if (shots <= 0).any() or (stress > 0).any() or not stress[-1]:
            yield Message("die.project_value", key=f"shop.curves[{at}].points")


def _wrong_sizes(hole: ProjectHole) -> list[str]:
    if hole.contour:
        return [key for key in ("shape", "size", "width") if getattr(hole, key)]
    size, width = hole.size or 0, hole.width or hole.size or 0
    wrong = {
        "shape": not hole.shape,
        "size": not size,
        "width": bool(size) and (width > size or (hole.shape == "round" and width != size)),
        "radius": hole.radius > width / 2 + hole.tolerance,
    }
    return [key for key, found in wrong.items() if found]


def _is_ring(vertices: list[tuple[float, float, float]]) -> bool:
    """It encloses something, does not cross itself, and repeats no point."""
    points = contour_from(vertices)
    if len(points) < 3 or (points == np.roll(points, 1, axis=0)).all(axis=1).any():
        return False
    polygon = shapely.Polygon(points)
    return bool(polygon.is_valid and polygon.area > _SMALLEST_AREA_MM2)
