"""DXF drawings: the die's layout, which lies over the part's own drawing, and the wire cutter's contours."""

import io
import math
import re
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
import shapely
from ezdxf import units, zoom
from ezdxf.entities.lwpolyline import LWPolyline
from ezdxf.filemanagement import new
from ezdxf.lldxf.const import DXF12
from ezdxf.math import Matrix44, Vec3

from advisor.die.cut_openings import holes_in_blanking_punches
from advisor.die.die import Die
from advisor.die.plates import PlateHole
from advisor.die.project import cuts_named
from advisor.die.specials import Special, head_room, tip_line
from advisor.die.tool_lines import tool_line
from advisor.export.blocks import text_width
from advisor.export.die.plan import cross, label_points, marks, short_tag, text_height
from advisor.export.die.wording import specification
from advisor.language.voice import Voice
from advisor.model.arcs import reach, round_diameter
from advisor.model.arrays import Array
from advisor.model.part import Point
from advisor.model.shapes import Shape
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
    "PUNCH_PLATE": 150,
    "STRIPPER": 40,
    "DIE_PLATE": 92,
    "SLUG_HOLE": 8,
    "KEY_FLAT": 6,
    "PILOT": 200,
    "BLANK_PUNCH_PLATE": 150,
    "BLANK_STRIPPER": 40,
}
_CLASH_LAYERS = {"heads_clash": "HEAD_CLASH", "buttons_clash": "BUTTON_CLASH"}
_AS_TEXT = {"%": "%%%", "^": "^ ", "\\": "\\U+005C"}


def _literal(text: str) -> str:
    """CAD reads %%d, ^J and \\U+ in text as codes."""
    return re.sub(r"[%^\\]", lambda found: _AS_TEXT[found[0]], text)


def _font(text: str) -> str | None:
    """CAD's own font shows question marks for Thai and Japanese. These two come with Windows."""
    if text.isascii():
        return None
    return "msgothic.ttc" if max(text) >= "\u3000" else "tahoma.ttf"


class _Drawing:
    """Drawn in mm, and saved in inches if the part was."""

    def __init__(self, die: Die, version: str) -> None:
        self.document = new(version, units=0)
        self.space, self.in_inches = self.document.modelspace(), die.job.part.unit_mm == INCH
        # Of all that is drawn. ezdxf's own measure is slow, and searches the computer for fonts.
        self.corners: list[Array] = []

    def on(self, name: str, station: int = 1) -> dict[str, Any]:
        layer = name if station == 1 else f"{name}_STATION_{station}"
        if layer not in self.document.layers:
            self.document.layers.add(layer, color=LAYERS[name])
        return {"layer": layer}

    def circle(self, centre: Point, diameter: float, name: str, station: int = 1) -> None:
        if diameter > 0:
            self.corners += [np.subtract(centre, diameter / 2), np.add(centre, diameter / 2)]
            self.space.add_circle(centre, diameter / 2, dxfattribs=self.on(name, station))

    def ring(self, contour: Array, name: str, station: int = 1, gap: float = 0.0) -> None:
        """As lines and true arcs, `gap` outside the contour."""
        if diameter := round_diameter(contour):
            x, y = (reach(contour, way) - diameter / 2 for way in (1, 1j))
            self.circle((x, y), diameter + 2 * gap, name, station)
            return
        if (vertices := tool_line(contour, gap)) is None:
            return
        self.corners += [contour.min(axis=0) - gap, contour.max(axis=0) + gap]
        if self.document.dxfversion != DXF12:
            self.space.add_lwpolyline(vertices.tolist(), "xyb", close=True, dxfattribs=self.on(name, station))
        else:
            line = LWPolyline.new(dxfattribs=self.on(name, station) | {"flags": 1})
            line.set_points(vertices.tolist(), "xyb")
            for each in line.virtual_entities():
                self.space.add_foreign_entity(each)

    def lines(self, lines: Iterable[Array], name: str, station: int = 1) -> None:
        for start, end in lines:
            self.corners += [start, end]
            self.space.add_line(start.tolist(), end.tolist(), dxfattribs=self.on(name, station))

    def key_flat(self, hole: PlateHole, station: int = 1, origin: Point = (0, 0)) -> None:
        if hole.key_flat is not None and hole.shank_bore and hole.counterbore:
            shank, room = hole.shank_bore.length / 2, hole.counterbore.length / 2
            ends = np.array([-1, 1]) * math.sqrt(room**2 - shank**2) - 1j * shank
            ends = ends * np.exp(1j * math.radians(hole.key_flat)) + complex(*hole.axis) - complex(*origin)
            self.lines([np.column_stack([ends.real, ends.imag])], "KEY_FLAT", station)

    def text(self, text: str, at: Point, height: float, name: str) -> None:
        look = self.on(name) | {"insert": at}
        self.corners += [np.array(at), np.add(at, (height * text_width(text), height))]
        if font := _font(text):
            look["style"] = style = font.partition(".")[0].upper()
            if style not in self.document.styles:
                self.document.styles.add(style, font=font)
        self.space.add_text(_literal(text), height=height, dxfattribs=look)

    def saved(self, notes: Sequence[str], height: float) -> bytes:
        """The notes go under all else. The last names the unit, for which R12 has no other place."""
        left, bottom = np.min(self.corners, axis=0).tolist()
        unit = Voice("en")("plates.in_inches" if self.in_inches else "plates.in_mm")
        for row, note in enumerate([*notes, unit], 2):
            self.text(note, (left, bottom - 2 * height * row), height, "NOTES")
        if self.document.dxfversion != DXF12:
            self.document.units = units.IN if self.in_inches else units.MM
            self.document.header["$MEASUREMENT"] = int(not self.in_inches)
        for entity in self.space if self.in_inches else ():
            entity.transform(Matrix44.scale(1 / INCH))
        corners = np.array(self.corners) / (INCH if self.in_inches else 1)
        low, high = Vec3(corners.min(axis=0)), Vec3(corners.max(axis=0))
        self.space.dxf.extmin = self.document.header["$EXTMIN"] = low
        self.space.dxf.extmax = self.document.header["$EXTMAX"] = high
        zoom.center(self.space, low.lerp(high), (high - low) * 1.1)
        text = io.StringIO()
        self.document.write(text)
        return self.document.encode(text.getvalue())


def _draw_plates(drawing: _Drawing, die: Die, hole: PlateHole) -> None:
    """With a pitch, all stations are in one set of plates."""
    station, opposite = (
        1 if die.job.options.pitch else hole.station,
        hole.kind == "blank" and die.job.is_compound,
    )
    die_side = "OPENING_IN_PUNCH" if hole.place == "in_blanking_punch" else "DIE_PLATE"
    pockets = {
        "BLANK_PUNCH_PLATE" if opposite else "PUNCH_PLATE": (hole.shank_bore, hole.counterbore),
        "BLANK_STRIPPER" if opposite else "STRIPPER": (hole.stripper_hole, hole.stripper_relief),
        die_side: (hole.button_bore, hole.button_counterbore, hole.opening),
        "SLUG_HOLE": (hole.slug_hole,),
    }
    for layer, own in pockets.items():
        for pocket in filter(None, own):
            if pocket.gap is None or pocket.shape == Shape.ROUND:
                drawing.circle(hole.axis, pocket.length, layer, station)
            else:
                drawing.ring(hole.line, layer, station, pocket.gap)
    drawing.key_flat(hole, station)
    if hole.kind == "pilot":
        drawing.ring(hole.line, "PILOT", hole.station)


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
        drawing.ring(line, "DIE_OPENING", station, die.job.jobs.clearance[at])


def _draw_blank(drawing: _Drawing, die: Die, at: int) -> None:
    assert die.job.blanks
    line, station = die.job.blanked[at].contour + np.array([die.blank_fed, 0]), die.blank_station
    drawing.ring(line, "BLANK_DIE", station)
    drawing.ring(line, "BLANK_PUNCH", station, -die.job.blanks.clearance[at])
    if head := head_room(die.blank_punches)[at]:
        axis = tuple(die.blank_axes[at].tolist())
        drawing.circle(axis, die.blank_punches.shank[at], "PUNCH_SHANK", station)
        drawing.circle(axis, head, "PUNCH_HEAD", station)


def layout_dxf(die: Die, plates: list[PlateHole], version: str) -> bytes:
    """Each tool stands where it cuts, after the feed."""
    drawing, part, height = _Drawing(die, version), die.job.part, text_height(die)
    for pilot in die.pilots:
        if pilot.retainer:
            drawing.circle(pilot.centre, pilot.room, "PILOT", pilot.station)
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
    for hole in plates:
        _draw_plates(drawing, die, hole)
    return drawing.saved([], height)


def flat_dxf(die: Die, version: str) -> bytes:
    """The part alone, with the holes that this die leaves out too. Its notes are in English, as below."""
    drawing, part, voice = _Drawing(die, version), die.job.part, Voice("en")
    for outline in part.outlines:
        drawing.ring(outline.contour, "OUTLINE")
    for hole in (*part.holes, *die.job.left_out.values()):
        drawing.ring(hole.contour, "HOLES")
    drawing.lines([np.array([bend.start, bend.end]) for bend in part.bends], "BEND")
    notes = [voice("model.flat_note", k_factor=part.k_factor)] if part.k_factor else []
    notes += [voice("die.fault_doubtful_unfolding")] if "doubtful_unfolding" in die.faults else []
    return drawing.saved(notes, max(part.size) / 70)


def wire_dxf(die: Die, special: Special, plates: list[PlateHole], part_name: str, version: str) -> bytes:
    """The punch and its die opening, seen as the part is drawn, with the punch's axis at the origin.

    Its notes are in English and, but for the user's own names, in ASCII, which every CAM can show.
    """
    drawing, gap = _Drawing(die, version), float(special.job.clearance[0])
    voice, own = Voice("en", "inch" if drawing.in_inches else "si"), plates[die.cut_ids.index(special.ids[0])]
    to_size = own.line - own.axis if special.blanks else special.punch_line
    drawing.ring(to_size, "PUNCH", gap=-gap if special.blanks else 0)
    drawing.ring(to_size, "DIE_OPENING", gap=0 if special.blanks else gap)
    drawing.key_flat(own, origin=own.axis)
    for at in (inside := holes_in_blanking_punches(die).get(special.ids[0], [])):
        drawing.ring(plates[at].line - own.axis, "OPENING_IN_PUNCH", gap=die.job.jobs.clearance[at])
    for pilot in die.pilots if special.blanks else ():
        if pilot.is_seated and shapely.contains_xy(shapely.Polygon(own.line), *pilot.centre):
            drawing.circle(tuple(np.subtract(pilot.centre, own.axis)), pilot.diameter, "PILOT")
    half = float(np.abs(special.punch_line).max())
    if head := head_room(special.punch)[0]:
        drawing.circle((0, 0), special.punch.shank[0], "PUNCH_SHANK")
        half = max(half, head / 2)
    notes = [
        voice("die.wire_title", name=special.name, count=len(special.ids), file=part_name),
        voice.say(specification(special, die.results.shop)),
        voice("die.wire_blank" if special.blanks else "die.wire_hole", gap=gap),
        voice("die.wire_place", holes=cuts_named(special.ids)),
        voice("die.wire_view"),
        *([voice("die.wire_compound")] if inside else []),
        *(
            voice(f"plates.wire_{name.lower()}")
            for name in ("KEY_FLAT", "PILOT")
            if name in drawing.document.layers
        ),
    ]
    return drawing.saved([text.replace("Ø", "dia ").replace("×", "x") for text in notes], half / 12)
