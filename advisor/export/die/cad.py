"""DXF drawings: the die's layout, which lies over the part's own drawing, and the wire cutter's contours."""

import io
import re
from collections.abc import Iterable
from typing import Any

import numpy as np
from ezdxf import units, zoom
from ezdxf.filemanagement import new
from ezdxf.math import Matrix44

from advisor.die.contours import offset
from advisor.die.cut_openings import holes_in_blanking_punches
from advisor.die.die import Die
from advisor.die.project import cuts_named
from advisor.die.specials import Special, head_room, tip_line
from advisor.export.die.plan import cross, label_points, marks, short_tag, text_height
from advisor.export.die.wording import specification
from advisor.language.voice import Voice
from advisor.model.arcs import reach, round_diameter, with_arcs
from advisor.model.arrays import Array
from advisor.model.part import Point
from advisor.model.units import INCH

# Layer → AutoCAD colour number.
LAYERS = {
    "OUTLINE": 7,
    "PUNCH_TIP": 5,
    "PUNCH_SHANK": 4,
    "PUNCH_HEAD": 8,
    "NO_PUNCH": 30,
    "BUTTON_DIE": 9,
    "HEAD_CLASH": 1,
    "BUTTON_CLASH": 6,
    "HOLE_NUMBER": 7,
    "CENTRE_OF_PRESSURE": 3,
    "BUTTON_HEAD": 9,
    "DIE_OPENING": 3,
    "BLANK_DIE": 3,
    "BLANK_PUNCH": 5,
    "PUNCH": 5,
    "NOTES": 7,
    "OPENING_IN_PUNCH": 3,
    "FAULT": 1,
    "HOLES": 7,
    "BEND": 2,
}
_CLASH_LAYERS = {"heads_clash": "HEAD_CLASH", "buttons_clash": "BUTTON_CLASH"}
_AS_TEXT = {"%": "%%%", "^": "^ ", "\\": "\\U+005C"}


def _literal(text: str) -> str:
    """CAD reads %%d, ^J and \\U+ in text as codes."""
    return re.sub(r"[%^\\]", lambda found: _AS_TEXT[found[0]], text)


class _Drawing:
    """Drawn in mm, and saved in inches if the part was."""

    def __init__(self) -> None:
        self.document = new("R2010")
        self.space = self.document.modelspace()

    def on(self, name: str, station: int = 1) -> dict[str, Any]:
        layer = name if station == 1 else f"{name}_STATION_{station}"
        if layer not in self.document.layers:
            self.document.layers.add(layer, color=LAYERS[name])
        return {"layer": layer}

    def circle(self, centre: Point, diameter: float, name: str, station: int = 1) -> None:
        if diameter > 0:
            self.space.add_circle(centre, diameter / 2, dxfattribs=self.on(name, station))

    def ring(self, contour: Array | None, name: str, station: int = 1) -> None:
        """As lines and true arcs."""
        if contour is not None and (diameter := round_diameter(contour)):
            x, y = (reach(contour, way) - diameter / 2 for way in (1, 1j))
            self.circle((x, y), diameter, name, station)
        elif contour is not None:
            vertices = with_arcs(contour).tolist()
            self.space.add_lwpolyline(vertices, "xyb", close=True, dxfattribs=self.on(name, station))

    def lines(self, lines: Iterable[Array], name: str) -> None:
        for start, end in lines:
            self.space.add_line(start.tolist(), end.tolist(), dxfattribs=self.on(name))

    def text(self, text: str, at: Point, height: float, name: str) -> None:
        self.space.add_text(_literal(text), height=height, dxfattribs=self.on(name) | {"insert": at})

    def saved(self, low: Array, high: Array, *, in_inches: bool) -> bytes:
        scale = 1 / INCH if in_inches else 1.0
        self.document.units = units.IN if in_inches else units.MM
        self.document.header["$MEASUREMENT"] = int(not in_inches)
        for entity in self.space if in_inches else ():
            entity.transform(Matrix44.scale(scale))
        zoom.window(self.space, (low * scale).tolist(), (high * scale).tolist())
        text = io.StringIO()
        self.document.write(text)
        return self.document.encode(text.getvalue())


def _draw_hole(drawing: _Drawing, die: Die, at: int) -> None:
    p, station, fed = die.chosen.punches, int(die.chosen.station[at]), np.array([die.fed[at], 0])
    hole = die.job.part.holes[at]
    axis, made = (hole.axis[0] + fed[0], hole.axis[1]), not np.isnan(p.tip[at])
    line = tip_line(hole, p, at) + fed
    drawing.ring(line, "PUNCH_TIP" if made else "NO_PUNCH", station)
    if die.heads[at]:
        drawing.circle(axis, p.shank[at], "PUNCH_SHANK", station)
        drawing.circle(axis, die.heads[at], "PUNCH_HEAD", station)
    buttons = die.openings.buttons
    if die.openings.has_button[at]:
        drawing.circle(axis, buttons.diameter[at], "BUTTON_DIE", station)
        if buttons.head[at] > buttons.diameter[at]:
            drawing.circle(axis, buttons.head[at], "BUTTON_HEAD", station)
    else:
        drawing.ring(offset(line, die.job.jobs.clearance[at]), "DIE_OPENING", station)


def _draw_blank(drawing: _Drawing, die: Die, at: int) -> None:
    assert die.job.blanks
    line, station = die.job.blanked[at].contour + np.array([die.blank_fed, 0]), die.blank_station
    drawing.ring(line, "BLANK_DIE", station)
    drawing.ring(offset(line, -die.job.blanks.clearance[at]), "BLANK_PUNCH", station)
    if head := head_room(die.blank_punches)[at]:
        axis = tuple(die.blank_axes[at].tolist())
        drawing.circle(axis, die.blank_punches.shank[at], "PUNCH_SHANK", station)
        drawing.circle(axis, head, "PUNCH_HEAD", station)


def layout_dxf(die: Die) -> bytes:
    """Each tool stands where it cuts, after the feed."""
    drawing, part, height = _Drawing(), die.job.part, text_height(die)
    for outline in part.outlines:
        for station in range(1, max(die.blank_station + (not die.job.blanks), 2)):
            fed = (station - 1) * (die.job.options.pitch or 0.0)
            drawing.ring(outline.contour + np.array([fed, 0]), "OUTLINE", station)
    for at in range(len(die.job.blanked)):
        _draw_blank(drawing, die, at)
    for at, (tag, point) in enumerate(zip(die.tags, label_points(die).tolist(), strict=True)):
        _draw_hole(drawing, die, at)
        drawing.text(short_tag(tag), point, height, "HOLE_NUMBER")
    for each in die.findings:
        if each.is_fault or each.rule.name in _CLASH_LAYERS:
            drawing.lines(marks(die, each), _CLASH_LAYERS.get(each.rule.name, "FAULT"))
    drawing.lines(cross(die.loads.centre, 2 * height), "CENTRE_OF_PRESSURE")
    drawing.circle(die.loads.centre, 2 * height, "CENTRE_OF_PRESSURE")
    (low, high), margin = np.array(part.bounds), die.heads.max() + 4 * height
    return drawing.saved(low - margin, high + margin + [die.blank_fed, 0], in_inches=part.unit_mm == INCH)


def flat_dxf(die: Die) -> bytes:
    """The part alone, with the holes that this die leaves out too. Its notes are in English, as below."""
    drawing, part, voice = _Drawing(), die.job.part, Voice("en")
    for outline in part.outlines:
        drawing.ring(outline.contour, "OUTLINE")
    for hole in (*part.holes, *die.job.left_out.values()):
        drawing.ring(hole.contour, "HOLES")
    drawing.lines([np.array([bend.start, bend.end]) for bend in part.bends], "BEND")
    notes = [voice("model.flat_note", k_factor=part.k_factor)] if part.k_factor else []
    notes += [voice("die.fault_doubtful_unfolding")] if "doubtful_unfolding" in die.faults else []
    (low, high), height = np.array(part.bounds), max(part.size) / 70
    for row, text in enumerate(notes, 2):
        drawing.text(text, (low[0], low[1] - 2 * height * row), height, "NOTES")
    return drawing.saved(low - 8 * height, high + 8 * height, in_inches=part.unit_mm == INCH)


def wire_dxf(die: Die, special: Special, part_name: str) -> bytes:
    """The punch and its die opening, seen as the part is drawn, with the punch's axis at the origin.

    Its notes are in English and ASCII, which every wire cutter's CAM can show.
    """
    drawing, in_inches = _Drawing(), die.job.part.unit_mm == INCH
    voice = Voice("en", "inch" if in_inches else "si")
    drawing.ring(special.punch_line, "PUNCH")
    drawing.ring(special.die_line, "DIE_OPENING")
    for at in (inside := holes_in_blanking_punches(die).get(special.ids[0], [])):
        axis = die.job.blanked[die.cut_ids.index(special.ids[0]) - len(die.tags)].axis
        line = tip_line(die.job.part.holes[at], die.chosen.punches, at) - axis
        drawing.ring(offset(line, die.job.jobs.clearance[at]), "OPENING_IN_PUNCH")
    half = float(np.abs(special.punch_line).max())
    if head := head_room(special.punch)[0]:
        drawing.circle((0, 0), special.punch.shank[0], "PUNCH_SHANK")
        half = max(half, head / 2)
    notes = [
        voice("die.wire_title", name=special.name, count=len(special.ids), file=part_name),
        voice.say(specification(special, die.results.shop)),
        voice("die.wire_blank" if special.blanks else "die.wire_hole", gap=special.job.clearance[0]),
        voice("die.wire_place", holes=cuts_named(special.ids)),
        voice("die.wire_view"),
        *([voice("die.wire_compound")] if inside else []),
    ]
    height = half / 12
    for row, text in enumerate(notes, 2):
        plain = text.replace("Ø", "dia ").replace("×", "x").encode("ascii", "replace").decode()
        drawing.text(plain, (-half, -half - 2 * height * row), height, "NOTES")
    corner = np.array([half, half])
    return drawing.saved(-corner * [1.2, 2.2], corner * [6, 1.2], in_inches=in_inches)
