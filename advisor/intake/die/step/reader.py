"""The steps from a STEP file's bytes to a part. They run in the child process."""

from collections.abc import Sequence

import numpy as np
import shapely

from advisor.intake.die.dxf.geometry.plane import GAP, place
from advisor.intake.die.dxf.geometry.recognise import contour_of, made_alike, recognise
from advisor.intake.die.step import Model
from advisor.intake.die.step.cuts import Cuts, cuts_of
from advisor.intake.die.step.skin import Skin, seen_from, skin_of
from advisor.intake.die.step.solids import open_model
from advisor.language.doubts import Doubt, NotUnfolded
from advisor.language.errors import InputError
from advisor.language.lists import some_of
from advisor.language.voice import Message
from advisor.model.part import Outline, Part, cut_line, in_reading_order
from advisor.model.units import INCH

# Clean parts agree with their flat pattern's volume to 0.1 %.
_VOLUME_SLACK = 0.002
# Our own judgement. Beside the largest solid, another is an insert if it is both this small and this stubby.
_INSERT_SHARE, _INSERT_THICKNESSES = 0.05, 10


def read_solids(data: bytes, k_factor: float, chosen: int | None) -> Model:
    file = open_model(data)
    if not (count := len(file.solids)):
        raise InputError("model.surfaces" if file.has_loose_surfaces else "model.no_solid")
    skins = {at: skin for at, solid in enumerate(file.solids, 1) if (skin := skin_of(solid, k_factor))}
    largest = max(solid.volume for solid in file.solids)
    sheets = {at: _described(at, skin) for at, skin in skins.items() if not _is_insert(skin, largest)}
    if not (sheets or chosen in skins):
        raise InputError("model.surfaces" if file.has_loose_surfaces else "model.no_sheet")
    try:
        if chosen is None and len(sheets) > 1:
            raise InputError("model.several_sheets", count=len(sheets)).listing(list(sheets.values()))
        if (number := chosen or min(sheets)) not in skins:
            raise InputError("model.wrong_solid", solid=number, count=count).listing(list(sheets.values()))
        part, notices = _flat_part(skins[number], k_factor, in_inches=file.unit.startswith("inch"))
    except InputError as error:
        return Model(Part(()), [], sheets, error)
    if count > 1:
        notices.append((Message if chosen else Doubt)("model.one_of_solids", solid=number, count=count))
    if file.has_loose_surfaces:
        notices.append(Doubt("model.loose_surfaces"))
    if not file.unit:
        notices.append(Doubt("model.no_unit"))
    return Model(part, notices, sheets)


def _size(skin: Skin) -> tuple[float, float]:
    flat = np.concatenate([panel.flat(face.points) for face, panel in skin.panels.items()])
    return float(np.ptp(flat.real)), float(np.ptp(flat.imag))


def _is_insert(skin: Skin, largest: float) -> bool:
    is_stubby = max(_size(skin)) < _INSERT_THICKNESSES * skin.thickness
    return is_stubby and skin.solid.volume < _INSERT_SHARE * largest


def _described(number: int, skin: Skin) -> Message:
    x, y = (round(each, 1) for each in _size(skin))
    return Message("model.sheet", solid=number, x=x, y=y, thickness=skin.thickness, bends=len(skin.bends))


def _flat_part(skin: Skin, k_factor: float, *, in_inches: bool) -> tuple[Part, list[Message]]:
    if skin.is_closed:
        raise InputError("model.not_unfolded")
    cuts, thickness, bends = cuts_of(skin), round(skin.thickness, 4), skin.bends
    holes = in_reading_order(made_alike([recognise(hole)[0] for hole in cuts.holes]))
    line, unit = contour_of(cuts.outline), ("inch", INCH) if in_inches else ("mm", 1.0)
    outlines = (Outline(line, *cut_line(line)),)
    part = Part(holes, outlines, *unit, "step", bends, thickness, k_factor if bends else None)
    axis, (x, y) = "XYZ"[seen_from(skin.base)], part.size
    notices = [Message("model.read", thickness=thickness, x=x, y=y, axis=axis), *_doubts(skin, cuts)]
    if cuts.countersunk:
        notices.append(Message("model.countersunk", places=_places(cuts.countersunk)))
    return part, notices


def _places(found: Sequence[shapely.Geometry]) -> Message:
    places = sorted({tuple(round(figure, 1) + 0.0 for figure in place(each).values()) for each in found})
    return some_of([Message("model.place", x=x, y=y) for x, y in places], most=6)


def _doubts(skin: Skin, cuts: Cuts) -> list[Doubt]:
    doubts: list[Doubt] = []
    if cuts.not_flat:
        doubts.append(NotUnfolded("model.not_flat", places=_places(cuts.not_flat)))
    if abs(skin.volume - (volume := skin.solid.volume)) > _VOLUME_SLACK * volume + cuts.bevels:
        doubts.append(NotUnfolded("model.volume", share=100 * skin.volume / volume))
    areas = shapely.buffer([panel.shadow for panel in skin.panels.values()], -GAP)
    first, second = shapely.STRtree(areas).query(areas, "intersects")
    if overlaps := [areas[i] & areas[j] for i, j in zip(first, second, strict=True) if i < j]:
        doubts.append(NotUnfolded("model.overlap", places=_places(overlaps)))
    if cuts.slanted:
        doubts.append(Doubt("model.slanted", places=_places(cuts.slanted)))
    if cuts.recesses:
        doubts.append(Doubt("model.recesses", places=_places(cuts.recesses)))
    return doubts
