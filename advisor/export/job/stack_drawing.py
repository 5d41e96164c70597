"""A section through the closed die, to scale, as geometry in mm.

The punch points down from y = 0, the back of its head. Each plate is drawn as two halves.
"""

import numpy as np

from advisor.catalog.button_dies import BUTTON_TYPES, button_dies
from advisor.export.job.punch_drawing import (
    Label,
    Line,
    Plate,
    PunchDrawing,
    dimension,
    half_profile,
    shape_of,
    tip_label,
)
from advisor.language.voice import Voice
from advisor.model.advice import Advice, JobAsRead, Punch

# The job gives none of these, so they carry no dimension.
_BACKING_PLATE, _DIE_LAND, _RELIEF, _BUTTON_WALL = 8.0, 3.0, 0.4, 3.0


def stack_drawing(advice: Advice, voice: Voice, lines_of_text: int = 26) -> PunchDrawing | None:
    """None where there is no punch or no sheet. The drawing is about `lines_of_text` letters tall."""
    job, punch, opening = advice.job, (advice.nearest or advice).punch, advice.die_hole_mm
    if not (punch and job.thickness_mm and opening):
        return None
    length, shank, tip, sheet = punch.length_mm, punch.shank_mm / 2, punch.tip_mm / 2, job.thickness_mm
    reach, plate, head = job.tunnel_height_mm or sheet, job.plate_mm, (punch.head_mm or punch.shank_mm) / 2
    # With no stripper given, the drawing shows the room that this punch leaves for one.
    room = max(length - plate - reach - job.die_entry_mm, 0.0)
    stripper = job.stripper_thickness_mm or max(room - job.stripper_gap_mm, 0.0)
    gap = max(room - stripper, 0.0)
    stripper_top, stripper_face = plate + gap, plate + gap + stripper
    die_top = stripper_face + reach
    bottom, hole = die_top + job.die_thickness_mm, opening / 2
    button = _button_radius(job, punch, advice)
    text = (bottom + _BACKING_PLATE) / lines_of_text
    edge = max(head, button) + 4 * text

    land_top, seat = max(stripper_face - job.stripper_land_mm, stripper_top), punch.head_thickness_mm or 0.0
    bore, cut_to = tip + (0.0 if job.guided else _RELIEF), die_top + min(_DIE_LAND, job.die_thickness_mm)
    bore_of_stripper = [(shank + _RELIEF, stripper_top, land_top), (bore, land_top, stripper_face)]
    # Each is its kind, its outer edge, and its inner edge from top to bottom as (radius, from, to).
    layers = [
        ("plate", edge, [(0.0, -_BACKING_PLATE, 0.0)]),
        ("plate", edge, [(head, 0.0, min(seat, plate)), (shank, min(seat, plate), plate)]),
        ("plate" if job.stripper_thickness_mm else "room", edge, bore_of_stripper),
        ("sheet", edge, [(tip, die_top - sheet, die_top)]),
    ]
    bore_of_die = [(hole, die_top, cut_to), (min(hole + _RELIEF, button), cut_to, bottom)]
    if job.button_type == "none":
        layers.append(("plate", edge, bore_of_die))
    else:
        layers += [("plate", edge, [(button, die_top, bottom)]), ("button", button, bore_of_die)]
    plates = [Plate(kind, half) for kind, outer, steps in layers for half in _halves(outer, steps)]

    stripper_key = "section.stripper" if job.stripper_thickness_mm else "section.stripper_room"
    die_key = "section.die" if job.button_type == "none" else "section.button"
    tunnel_middle = (stripper_face + die_top - sheet) / 2
    names = [
        (voice("section.backing_plate"), -_BACKING_PLATE / 2, edge),
        (voice("section.punch_plate", size=plate), plate / 2, edge),
        (voice("section.gap", size=gap), plate + gap / 2, edge),
        (voice(stripper_key, size=stripper), stripper_top + stripper / 2, edge),
        *([(voice("section.tunnel", size=reach), tunnel_middle, edge)] if job.tunnel_height_mm else []),
        (voice("section.sheet", size=sheet), die_top - sheet / 2, edge),
        (voice(die_key, size=job.die_thickness_mm), (die_top + bottom) / 2, (hole + button) / 2),
    ]
    callouts, leaders = _pointing(names, edge + 1.5 * text, text)
    step = length - punch.tip_length_mm
    sizes = [(f"L {voice.show(length, 'size')}", 0.0, -edge - text, length / 4)]
    on_left = [(tip_label(punch, voice), (die_top + bottom) / 2, tip, length)]
    if punch.style != "straight":
        words = f"B {voice.show(punch.tip_length_mm, 'size')}"
        sizes.append((words, step, -edge - 2.2 * text, (step + length) / 2))
        on_left.append((f"D Ø{voice.show(punch.shank_mm, 'size')}", plate + gap / 2, shank, plate + gap / 2))
    dimensions = [
        dimension(
            (x, -top),
            (x, -length),
            Label(words, (x - 0.4 * text, -depth), "end"),
            [[(x - 0.3 * text, -y), (-tip, -y)] for y in (top, length)],
            text,
        )
        for words, top, x, depth in sizes
    ]
    for words, depth, radius, place in on_left:
        callouts.append(Label(words, (-edge - 2.6 * text, -depth), "end"))
        leaders.append([(-edge - 2.3 * text, -depth), (-edge, -depth), (-radius, -place)])
    side = [(radius, -along) for along, radius in half_profile(punch)]
    return PunchDrawing(
        profile=[*side, *((-x, y) for x, y in reversed(side)), side[0]],
        section=[],
        bores=[],
        axis=[(0.0, _BACKING_PLATE + text / 2), (0.0, -bottom - text / 2)],
        dimensions=dimensions,
        callouts=callouts,
        marks={},
        text_height=text,
        plates=plates,
        leaders=leaders,
    )


def _button_radius(job: JobAsRead, punch: Punch, advice: Advice) -> float:
    """Of the standard button for the die hole, or else of an insert with a plain wall."""
    opening, gap = advice.die_hole_mm or 0.0, job.clearance_per_side_mm or 0.0
    outline = int(shape_of(punch)), opening, advice.die_hole_width_mm or opening, (punch.radius_mm or 0) + gap
    shape, length, width, radius = (np.array([each]) for each in outline)
    kind = BUTTON_TYPES.index(job.button_type)
    (size,) = button_dies(shape, length, width, radius, job.die_thickness_mm, kind, numbered=False).diameter
    return float(opening / 2 + _BUTTON_WALL if np.isnan(size) else size / 2)


def _halves(outer: float, steps: list[tuple[float, float, float]]) -> list[Line]:
    top, bottom = steps[0][1], steps[-1][2]
    inner = [(radius, -depth) for radius, *depths in steps for depth in depths]
    right = [(outer, -top), *inner, (outer, -bottom), (outer, -top)]
    if bottom <= top:
        return []
    if not steps[0][0]:  # a plate with no hole is one piece
        return [[(outer, -top), (-outer, -top), (-outer, -bottom), (outer, -bottom), (outer, -top)]]
    return [right, [(-x, y) for x, y in right]]


def _pointing(names: list[tuple[str, float, float]], x: float, text: float) -> tuple[list[Label], list[Line]]:
    """Each name beside its depth, or as near as the one above it allows, and a line to its place."""
    labels, leaders, last = [], [], -np.inf
    for words, depth, radius in names:
        last = max(depth, last + 1.5 * text)
        labels.append(Label(words, (x, -last), "start"))
        leaders.append([(radius, -depth), (x - 0.3 * text, -last)])
    return labels, leaders
