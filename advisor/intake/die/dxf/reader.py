"""The steps from a DXF's bytes to a part."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from advisor.intake.die.dxf.construction import remove_construction
from advisor.intake.die.dxf.document import header_unit_code, open_document, refusing_damage
from advisor.intake.die.dxf.drawing_frame import remove_frames
from advisor.intake.die.dxf.geometry.contours import Contours, join
from advisor.intake.die.dxf.geometry.nesting import nest
from advisor.intake.die.dxf.geometry.plane import as_lines, place
from advisor.intake.die.dxf.geometry.recognise import contour_of
from advisor.intake.die.dxf.leftovers import (
    leftover_messages,
    lost_hole_messages,
    unclosed_contours,
    without_retraced,
)
from advisor.intake.die.dxf.linework import Linework
from advisor.intake.die.dxf.picture import drawn_layers
from advisor.intake.die.dxf.reading import Reading
from advisor.intake.die.dxf.roles import Roles, assign_roles, role_messages, tally
from advisor.intake.die.dxf.scale import HEADER_UNITS, UNIT_MM, choose_unit, extent_of, unit_messages
from advisor.language.doubts import Doubt
from advisor.language.errors import InputError
from advisor.language.voice import Message
from advisor.model.part import Outline, Part, cut_line, in_reading_order


def read_part(
    data: bytes, layers: Sequence[str], given_unit: str | None, given_scale: float | None
) -> Reading:
    document = open_document(data)
    with refusing_damage(), np.errstate(all="raise", under="ignore"):
        linework = Linework(document, layers)
    header = HEADER_UNITS.get(header_unit_code(document, data))

    # Gaps are judged in mm, so the contours are joined again if their size changes the unit.
    unit = given_unit or header or "mm"
    contours = join(linework.strokes, UNIT_MM[unit])
    if not contours.closed:
        picture = partial(drawn_layers, linework, UNIT_MM[unit])
        return Reading(Part(()), [], picture, _nothing_closed(contours, linework))
    extent = extent_of(contours.closed, UNIT_MM[unit])
    if given_unit is None and (better := choose_unit(header, extent)) != unit:
        unit, contours = better, join(linework.strokes, UNIT_MM[better])

    outermost, doubled = nest(contours.closed)
    texts = np.array(linework.texts, dtype=complex) * UNIT_MM[unit]
    outermost, loose, frame_notes = remove_frames(outermost, contours, texts, only_titled=bool(layers))
    outermost, pitch_lines = remove_construction(outermost, contours.recovered)
    roles = assign_roles(outermost, unclosed_contours(loose), texts, layers_chosen=bool(layers))
    cut = [loop.polygon for loop in roles.outlines + roles.holes]
    outlines = [contour_of(loop.polygon) for loop in roles.outlines]
    part = Part(
        in_reading_order(loop.hole for loop in roles.holes),
        tuple(Outline(contour, *cut_line(contour)) for contour in outlines),
        unit,
        UNIT_MM[unit],
    )

    notes = unit_messages(part, header, extent_of(cut, part.unit_mm), given=given_unit is not None)
    leftovers = without_retraced(loose, roles)
    notes += frame_notes + lost_hole_messages(unclosed_contours(leftovers), contours, roles)
    notes += role_messages(roles)
    if pitch_lines:
        notes.append(Doubt("drawing.pitch_lines", **tally(pitch_lines)))
    in_use = set(map(id, cut))
    if windows := [polygon for polygon in contours.recovered if id(polygon) in in_use]:
        notes.append(Doubt("drawing.recovered", count=len(windows), **place(windows[0])))
    if tangled := [polygon for polygon in contours.tangled if id(polygon) in in_use]:
        notes.append(Doubt("drawing.branching", count=len(tangled), **place(tangled[0])))
    notes += leftover_messages(leftovers, roles)
    if doubled := doubled + contours.doubled + len(loose) - len(leftovers):
        notes.append(Message("drawing.doubled", count=doubled))
    return Reading(part, notes + linework.messages(), partial(drawn_layers, linework, UNIT_MM[unit]))


def _nothing_closed(contours: Contours, linework: Linework) -> InputError:
    if causes := leftover_messages(as_lines(contours.loose), Roles()) + linework.messages():
        reason = causes[0]
        for cause in causes[1:]:
            reason = Message("drawing.sentences", first=reason, second=cause)
        return InputError("drawing.nothing_closed", causes=reason)
    return InputError("drawing.empty")
