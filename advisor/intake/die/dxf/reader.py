"""The steps from a DXF's bytes to a part."""

from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from functools import partial

import numpy as np
from shapely import Polygon

from advisor.intake.die.dxf.bends import bend_lines
from advisor.intake.die.dxf.cad_file.document import open_document, refusing_damage
from advisor.intake.die.dxf.cad_file.layers import kinds_named
from advisor.intake.die.dxf.cad_file.linework import Linework
from advisor.intake.die.dxf.callouts import with_callouts
from advisor.intake.die.dxf.construction import remove_construction
from advisor.intake.die.dxf.drawing_frame import remove_frames
from advisor.intake.die.dxf.geometry.bridges import bridges
from advisor.intake.die.dxf.geometry.contours import Contours, join
from advisor.intake.die.dxf.geometry.marks import arrowheads, figure_loops, thread_arcs
from advisor.intake.die.dxf.geometry.nesting import centre_lines, merge_abutting, nest
from advisor.intake.die.dxf.geometry.plane import Stroke, as_lines, as_points, pairs, place
from advisor.intake.die.dxf.geometry.recognise import contour_of, made_alike, precision_of
from advisor.intake.die.dxf.leftovers import (
    leftover_messages,
    lost_hole_messages,
    set_aside_messages,
    unclosed_contours,
    without_retraced,
)
from advisor.intake.die.dxf.picture import drawn_layers
from advisor.intake.die.dxf.reading import Reading
from advisor.intake.die.dxf.roles import Roles, assign_roles, role_messages, tally
from advisor.intake.die.dxf.scale import (
    HEADER_UNITS,
    UNIT_MM,
    choose_unit,
    enlargement,
    extent_of,
    first_scale,
    unit_messages,
)
from advisor.language.doubts import Doubt, LostHole
from advisor.language.errors import InputError
from advisor.language.voice import Message
from advisor.model.arrays import objects
from advisor.model.part import Hole, Outline, Part, cut_line, in_reading_order


def read_part(
    data: bytes, layers: Sequence[str], given_unit: str | None, given_scale: float | None
) -> Reading:
    file = open_document(data)
    with refusing_damage(), np.errstate(all="raise", under="ignore"):
        linework = Linework(file.document, layers)
    header = HEADER_UNITS.get(file.unit_code)
    unit = given_unit or header or "mm"
    enlarged, scale_notes = enlargement(linework, UNIT_MM[unit], given_scale)

    # The contours are joined again if their size changes the unit.
    scale = UNIT_MM[unit] * enlarged
    tried = scale if given_unit else first_scale(linework.strokes, scale)
    contours, line_notes = _cut_lines(linework, tried)
    if given_unit is None and contours.closed:
        unit = choose_unit(header, extent_of(contours.closed, tried / enlarged))
    scale = UNIT_MM[unit] * enlarged
    figure_notes = [] if layers else _ignore_figures(linework, scale, len(contours.closed))
    if figure_notes or scale != tried:
        contours, line_notes = _cut_lines(linework, scale)
    picture = partial(drawn_layers, linework, scale)
    if not contours.closed:
        return Reading(Part(()), [], picture, _nothing_closed(contours, linework, file.notes))

    texts = np.array(linework.texts, dtype=complex) * scale
    roles, role_notes = _roles(contours, texts, enlarged, layers_chosen=bool(layers))
    drawn = [loop.hole for loop in roles.holes]
    holes = made_alike(drawn, [precision_of(loop.polygon) for loop in roles.holes])
    uncut = [loop.hole for loop in roles.outlines + roles.counterbores + roles.embosses + roles.beside]
    toleranced, callout_notes = with_callouts(holes, uncut, linework.wordings, scale, unit)
    lines = [contour_of(loop.polygon) for loop in roles.outlines]
    outlines = tuple(Outline(line, *cut_line(line)) for line in lines)
    bends = bend_lines(linework, scale, outlines, [loop.polygon for loop in roles.panels])
    part = Part(in_reading_order(toleranced), outlines, unit, UNIT_MM[unit], file.format, bends)
    notes = [
        *unit_messages(part, header, extent_of(_cut(roles), part.unit_mm), given=given_unit is not None),
        *scale_notes,
        *callout_notes,
        *role_notes,
        *line_notes,
        *figure_notes,
        *_resized(drawn, holes),
        *set_aside_messages(linework, scale, roles),
        *linework.messages(),
        *file.notes,
    ]
    if file.format == "dwg" and (fitted := linework.fitted):
        notes.append(
            LostHole("dwg.fit_splines", count=len(fitted), **place(as_lines([fitted[0] * scale])[0]))
        )
    return Reading(part, notes, picture)


def _ignore_figures(linework: Linework, scale: float, contours: int) -> list[Message]:
    """A layer whose name says nothing may hold only exploded text. `contours` counts those of all layers."""
    by_layer: defaultdict[str, list[Stroke]] = defaultdict(list)
    for line in linework.drawn:
        if not line.ignored:
            by_layer[line.layer].append(line.points * scale)
    notes: list[Message] = []
    for layer, strokes in sorted(by_layer.items()) if len(by_layer) > 1 else []:
        with suppress(InputError):  # Too dense to join by itself.
            if "cut" not in kinds_named(layer) and 0 < len(loops := figure_loops(strokes)) < contours:
                linework.ignore_figures(layer)
                notes.append(Doubt("drawing.figures", layer=layer, count=len(loops), **place(loops[0])))
    return notes


def _cut(roles: Roles) -> list[Polygon]:
    return [loop.polygon for loop in roles.outlines + roles.holes]


def _roles(
    contours: Contours, texts: Stroke, enlarged: float, *, layers_chosen: bool
) -> tuple[Roles, list[Message]]:
    """Which contours are holes and which are outlines, and what became of every other line."""
    outermost, doubled = nest(contours.closed)
    outermost, middles = centre_lines(outermost)
    outermost, loose, notes = remove_frames(outermost, contours, texts, enlarged, only_titled=layers_chosen)
    outermost, merged = merge_abutting(outermost)
    outermost, pitch_lines, panels = remove_construction(outermost, contours)
    roles = assign_roles(outermost, unclosed_contours(loose), texts, layers_chosen=layers_chosen)

    leftovers = without_retraced(loose, roles)
    notes += lost_hole_messages(unclosed_contours(leftovers), contours, roles) + role_messages(roles)
    if middles:
        notes.append(Doubt("drawing.stroke_edges", count=len(middles)))
    if pitch_lines:
        notes.append(Doubt("drawing.pitch_lines", **tally(pitch_lines)))
    if panels:
        roles.panels = panels
        notes.append(Doubt("drawing.panels", **tally(panels)))
    in_use = set(map(id, _cut(roles)))
    for key, polygons in (
        ("drawing.abutting", merged),
        ("drawing.recovered", contours.recovered),
        ("drawing.branching", contours.tangled),
    ):
        if found := [polygon for polygon in polygons if id(polygon) in in_use]:
            notes.append(Doubt(key, count=len(found), **place(found[0])))
    notes += leftover_messages(leftovers, roles)
    if doubled := doubled + contours.doubled + len(loose) - len(leftovers):
        notes.append(Message("drawing.doubled", count=doubled))
    return roles, notes


def _resized(drawn: list[Hole], holes: list[Hole]) -> list[Message]:
    """Only a change that could show in a part number is worth a word."""
    changed = [
        (old, new)
        for old, new in zip(drawn, holes, strict=True)
        if max(abs(old.length - new.length), abs(old.width - new.width), abs(old.radius - new.radius)) > 0.004
        or (old.shape is None and new is not old)
    ]
    if not changed:
        return []
    old, new = changed[0]
    sizes = {"length": old.length, "width": old.width, "new_length": new.length, "new_width": new.width}
    return [Doubt("drawing.made_alike", count=len(changed), x=old.centre[0], y=old.centre[1], **sizes)]


def _nothing_closed(contours: Contours, linework: Linework, file_notes: list[Message]) -> InputError:
    lost = [note for note in file_notes if isinstance(note, LostHole)]
    if causes := lost + leftover_messages(as_lines(contours.loose), Roles()) + linework.messages():
        reason = causes[0]
        for cause in causes[1:]:
            reason = Message("drawing.sentences", first=reason, second=cause)
        return InputError("drawing.nothing_closed", causes=reason)
    return InputError("drawing.empty")


def _cut_lines(linework: Linework, scale: float) -> tuple[Contours, list[Message]]:
    """Joined, without drafting marks or gaps at bend zones. `scale` is one unit's real size in mm."""
    strokes = [line.points * scale for line in linework.drawn if not line.ignored]
    notes: list[Message] = []
    arrows, marks = arrowheads(strokes)
    if arrows:
        notes.append(Doubt("drawing.arrowheads", count=len(arrows), **place(as_points([arrows[0].tip])[0])))
    if threads := thread_arcs(strokes):
        notes.append(Message("drawing.thread_arcs", count=len(threads)))
    marks |= threads
    strokes = [stroke for index, stroke in enumerate(strokes) if index not in marks]

    contours = join(strokes)
    ignored = [line.points * scale for line in linework.drawn if line.ignored]
    if links := bridges(contours.loose, ignored):
        links = _on_contours(links, join(strokes + links))
    if links:
        contours = join(strokes + links)
        notes.append(Doubt("drawing.bridged", count=len(links), **place(as_lines(links)[0])))
    return contours, notes


def _on_contours(links: list[Stroke], contours: Contours) -> list[Stroke]:
    middles = objects([line.interpolate(0.5, normalized=True) for line in as_lines(links)])
    edges = objects([polygon.exterior for polygon in contours.closed])
    return [links[index] for index in sorted({own for own, _ in pairs(middles, edges, "dwithin")})]
