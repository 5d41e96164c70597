"""The plan of a die, seen as the part is drawn, apart from how it is shown."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from advisor.die.die import Die
from advisor.die.job import first_of, numbered
from advisor.die.project import cuts_named
from advisor.die.rule import Finding
from advisor.die.specials import head_room
from advisor.export.die.findings import instructions
from advisor.export.die.wording import button_of, cut_name, hole_name, punch_of, specification
from advisor.export.job.wording import sheet_of_row
from advisor.language.voice import Voice, printable
from advisor.model.arrays import Array, Mask
from advisor.model.part import Point
from advisor.model.punches import Style
from advisor.model.shapes import Shape
from advisor.selection.results import Status

_LONGEST_TAG = 16
_MOST_GHOSTS = 1000
_MOST_KEY_ROWS = 40
# A hole's fill and edge by its state. A plain one has not been worked out.
_HOLE_COLOURS = {
    "ok": ("#CFE0F1", "#1F4E79"),
    "plain": ("#CFE0F1", "#1F4E79"),
    "marginal": ("#FFD666", "#8A5A00"),
    "fault": ("#F4B9B9", "#B3261E"),
    "left_out": ("#FFFFFF", "#8A949E"),
}


@dataclass(frozen=True)
class Layer:
    name: str
    colour: str
    paths: list[Array]
    dashed: bool = False


@dataclass(frozen=True)
class PlanHole:
    """A hole where it is pierced, for a reader to point at."""

    id: str
    state: str
    contour: Array

    @property
    def colours(self) -> tuple[str, str]:
        return _HOLE_COLOURS[self.state]


@dataclass(frozen=True)
class Plan:
    """In mm. Layers that would be empty are left out."""

    layers: list[Layer]
    labels: list[tuple[str, Point]]
    low: Point
    high: Point
    text_height: float
    holes: list[PlanHole]
    # The stations' names, each at the middle of its top edge.
    stations: Sequence[tuple[str, Point]] = ()
    # A table of the tools, with its header, and lines to go under it.
    key: Sequence[list[str]] = ()
    remarks: Sequence[str] = ()

    @property
    def view_box(self) -> str:
        (left, bottom), (right, top) = self.low, self.high
        return f"{left:.2f} {-top:.2f} {right - left:.2f} {top - bottom:.2f}"

    @property
    def largest_first(self) -> list[PlanHole]:
        """So that none hides a smaller one."""
        return sorted(self.holes, key=lambda hole: -np.ptp(hole.contour, axis=0).prod())

    @property
    def marked(self) -> list[PlanHole]:
        """For the legend: one hole of each state that needs a look."""
        return list({hole.state: hole for hole in self.holes if hole.state in ("marginal", "fault")}.values())


def short_tag(tag: str) -> str:
    return printable(tag if len(tag) <= _LONGEST_TAG else f"{tag[: _LONGEST_TAG - 1]}…")


def _extent(die: Die) -> float:
    width, height = die.job.part.size
    return max(width + die.blank_fed, height)


def _sag(die: Die) -> float:
    """How far a curve may be drawn from its place: under a pixel, and less where there are few to draw."""
    return _extent(die) / (3000 if len(die.row) > _MOST_KEY_ROWS else 20_000)


def _rooms(die: Die) -> Array:
    """The largest circle that is drawn round each hole."""
    return np.fmax(die.heads, die.openings.buttons.head)


def text_height(die: Die) -> float:
    """Legible on the whole plan, yet no taller than a typical hole's room."""
    room = np.maximum(_rooms(die), [hole.length for hole in die.job.part.holes])
    return float(min(max(_extent(die), room.max()) / 45, np.median(room) / 3))


def label_points(die: Die) -> Array:
    """Above and right of each tool. A hole with no head has its label inside, if there is room."""
    holes, rooms = die.job.part.holes, _rooms(die)
    corner = np.array([hole.contour[np.argmax(hole.contour.sum(axis=1))] - hole.axis for hole in holes])
    roomy = np.array([hole.width for hole in holes]) > 4 * text_height(die)
    return die.axes + np.where((roomy | (rooms > 0))[:, None], rooms[:, None] / 8**0.5, corner)


def marks(die: Die, finding: Finding) -> list[Array]:
    """A line joins the cuts of a pair, and a cross marks one alone."""
    centre, found = dict(zip(die.cut_ids, [*die.axes, *die.blank_axes], strict=True)), []
    cuts = dict(zip(die.cut_ids, [*die.job.part.holes, *die.job.blanked], strict=True))
    for holes, _ in finding.breaches if finding.rule.marked else ():
        points = np.array([centre[hole] for hole in holes])
        if holes and np.ptp(points, axis=0).any():
            found.append(points)
        elif holes:
            arm = max(cuts[holes[0]].width / 3, _extent(die) / 100)
            found += list(np.array([[[-1, -1], [1, 1]], [[-1, 1], [1, -1]]]) * arm + points[0])
    return found


def _circle(centre: Point, diameter: float, sag: float) -> Array:
    sides = max(12, math.ceil(math.pi / 2 * math.sqrt(diameter / sag)))
    angle = np.linspace(0, 2 * math.pi, sides + 1)
    return np.asarray(np.column_stack([np.cos(angle), np.sin(angle)]) * diameter / 2 + centre)


def cross(centre: Point, arm: float) -> list[Array]:
    return [np.array([[-arm, 0], [arm, 0]]) + centre, np.array([[0, -arm], [0, arm]]) + centre]


def _rings(contours: list[Array], sag: float) -> list[Array]:
    rings = shapely.simplify([shapely.LinearRing(each) for each in contours], sag / 2)
    return [shapely.get_coordinates(ring) for ring in rings]


def _origin(die: Die, arm: float) -> list[Array]:
    """The axes that positions are measured from, unless they lie far from the part."""
    low, high = np.array(die.job.part.bounds)
    near = (low < 4 * arm).all() and (high > -4 * arm).all()
    return [np.array([[0, arm], [0, 0], [arm, 0]])] if near else []


def _strip_edges(die: Die) -> list[Array]:
    """A little past the first station and the last."""
    if not (strip := die.strip):
        return []
    (left, _), (right, _) = die.job.part.bounds
    ends = left - 2 * strip.margin, right + die.blank_fed + 2 * strip.margin
    return [np.array([[x, y] for x in ends]) for y in (strip.bottom, strip.bottom + strip.width)]


def _pilots(die: Die, sag: float) -> list[Array]:
    """Crossed, so that none is taken for a punch."""
    sizes = [(each.centre, size) for each in die.pilots for size in (each.diameter, each.room) if size]
    crosses = [line for each in die.pilots for line in cross(each.centre, each.diameter / 2)]
    return [*(_circle(centre, size, sag) for centre, size in sizes), *crosses]


def _layers(die: Die, drawn: list[Array], left_out: list[Array], voice: Voice) -> list[Layer]:
    """`drawn` are the holes where the part has them."""
    p, station, centre, sag = die.chosen.punches, die.chosen.station, die.axes, _sag(die)
    pitch, count = die.job.options.pitch or 0.0, die.blank_station
    outlines = _rings([each.contour for each in die.job.part.outlines], sag)

    def fed(paths: list[Array], to_station: int) -> list[Array]:
        return [path + np.array([(to_station - 1) * pitch, 0]) for path in paths]

    def holes(rows: Mask) -> list[Array]:
        return [fed([drawn[at]], station[at])[0] for at in np.flatnonzero(rows)]

    def circles(diameter: Array, rows: Mask | bool = True) -> list[Array]:
        return [_circle(centre[at], diameter[at], sag) for at in np.flatnonzero(rows & (diameter > 0))]

    stations = range(1, count + 1)
    earlier = [each for k in stations for at in np.flatnonzero(station < k) for each in fed([drawn[at]], k)]
    strip = [each for k in stations[: -1 if die.job.blanks else None] for each in fed(outlines, k)]
    sound, moved = die.results.status[die.row] == Status.OK, (station > 1) & (not pitch)
    listed, arm = p.part_number.astype(bool), min(_extent(die) / 40, max(die.job.part.size) / 25)
    held = p.style == Style.BALL_LOCK
    heads = circles(die.heads, ~moved & ~held)
    blank_heads = zip(die.blank_axes.tolist(), head_room(die.blank_punches).tolist(), strict=True)
    layers = {
        "strip": ("#55606B", _strip_edges(die)),
        "bends": ("#8A949E", [np.array([each.start, each.end]) for each in die.job.part.bends]),
        "outline": ("#8A949E" if die.job.blanks else "#55606B", strip),
        "blank": ("#111111", fed(outlines, count) if die.job.blanks else []),
        "earlier": ("#B8BEC4", earlier if len(earlier) <= _MOST_GHOSTS else []),
        "left_out": ("#8A949E", left_out),
        "holes": ("#1F4E79", holes(sound & listed)),
        "specials": ("#00796B", holes(sound & ~listed)),
        "unmade": ("#B26A00", holes(~sound)),
        "heads": ("#6F93B8", heads + [_circle(at, head, sag) for at, head in blank_heads if head]),
        "retainers": ("#4A6F97", circles(die.heads, ~moved & held)),
        "moved": ("#C62828", circles(die.heads, moved)),
        "buttons": ("#9C7A3C", circles(np.nan_to_num(die.openings.buttons.head))),
        "pilots": ("#D9480F", _pilots(die, sag)),
        **{each.rule.name: ("#7B3FA0", marks(die, each)) for each in die.findings if not each.is_fault},
        **{each.rule.name: ("#C62828", marks(die, each)) for each in die.findings if each.is_fault},
        "origin": ("#C2185B", _origin(die, 2 * arm)),
        "centre": ("#1E6B34", [*cross(die.loads.centre, arm), _circle(die.loads.centre, arm, sag)]),
    }
    return [
        Layer(
            voice("ball_lock.plan_noses" if name == "retainers" else f"die.plan_{name}"),
            colour,
            paths,
            dashed=name in ("left_out", "moved", "buttons", "bends"),
        )
        for name, (colour, paths) in layers.items()
        if paths
    ]


def _key(die: Die, voice: Voice) -> list[list[str]]:
    """A row for each hole, or where they are many for each tool at a station. Empty columns are left out."""
    ids, ground, station = die.job.jobs.id, die.loads.ground, die.chosen.station
    one_each = len(ids) <= _MOST_KEY_ROWS
    alike = zip(die.row.tolist(), station.tolist(), ground.tolist(), strict=True)
    group = np.arange(len(ids)) if one_each else numbered(alike)
    if group.max() >= _MOST_KEY_ROWS:
        return []

    def position(place: list[float]) -> dict[str, str]:
        x, y = (voice.show(each, "length") if one_each else "" for each in place)
        return {"die.x": x, "die.y": y}

    rows = [
        {
            "die.holes": voice.say(cuts_named(list(map(short_tag, ids[group == group[at]])), most=6)),
            "die.station": str(station[at]),
            **position(place),
            "field.id": die.results.jobs.id[die.row[at]],
            "die.cut_out": hole_name(die.job.part.holes[at], voice),
            "die.punch": punch_of(die, at, voice),
            "die.button_number": button_of(die, at, voice),
            "die.grind": voice.show(die.stagger_step, "length") if ground[at] else "",
        }
        for at, place in zip(first_of(group).tolist(), die.axes[first_of(group)].tolist(), strict=True)
    ]
    rows.sort(key=lambda row: int(row["die.station"]))
    blank = {
        "die.station": str(die.blank_station),
        "die.cut_out": voice("die.plan_outline"),
        "die.punch": voice("die.to_be_made"),
        "die.button_number": voice("die.in_plate"),
    }
    for name, place in zip(die.job.blanks.id if die.job.blanks else (), die.blank_axes.tolist(), strict=True):
        rows.append(blank | position(place) | {"field.id": die.result_of.get(name, "")})
    for each in die.pilots:
        size = voice.say(cut_name(Shape.ROUND, each.diameter, each.diameter, 0))
        opening = "" if each.is_seated else voice("die.in_plate")
        cells = {"die.holes": short_tag(each.hole), "die.station": str(each.station), "die.cut_out": size}
        tool = {"die.punch": voice("die.plan_pilots"), "die.button_number": opening}
        rows.append(cells | position(list(each.centre)) | tool)
    columns = [key for key in rows[0] if any(row.get(key) for row in rows)]
    return [list(map(voice, columns)), *([row.get(key, "") for key in columns] for row in rows)]


def _remarks(die: Die, voice: Voice) -> list[str]:
    (x, y), pitch = die.loads.centre, die.job.options.pitch
    sheet, gap = sheet_of_row(die.job.jobs, 0, voice), die.job.jobs.clearance[0]
    said = [voice("die.plan_view", sheet=sheet, gap=gap, x=x, y=y)]
    if pitch:
        said.append(voice("die.plan_feed", pitch=pitch))
    if die.strip:
        said.append(voice("strip.plan_width", width=die.strip.width, margin=die.strip.margin))
    if die.chosen.punches.present.any():
        said.append(voice("die.plan_length", length=die.chosen.length))
    said += [voice(f"die.fault_{fault}") for fault in die.faults]
    said += [voice.say(each) for each in instructions(die) if each.code not in ("move", "blank_station")]
    return said + [
        voice("die.special_named", name=each.name, text=specification(each, die.results.shop))
        for each in die.specials[:_MOST_KEY_ROWS]
    ]


def plan_of(die: Die, voice: Voice) -> Plan:
    part, height, extent = die.job.part, text_height(die), _extent(die)
    drawn = _rings([hole.contour for hole in part.holes], _sag(die))
    left_out = _rings([hole.contour for hole in die.job.left_out.values()], _sag(die))
    layers, results = _layers(die, drawn, left_out, voice), die.results
    states = np.select([results.status != Status.OK, results.ratings.marginal], ["fault", "marginal"], "ok")
    holes = [
        PlanHole(tag, state, ring + np.array([fed, 0]))
        for tag, state, ring, fed in zip(die.tags, states[die.row].tolist(), drawn, die.fed, strict=True)
    ] + [PlanHole(tag, "left_out", ring) for tag, ring in zip(die.job.left_out, left_out, strict=True)]
    corners = [*label_points(die).tolist(), *(ring.max(axis=0).tolist() for ring in left_out)]
    labels = [(short_tag(hole.id), (x, y)) for hole, (x, y) in zip(holes, corners, strict=True)]

    ends = [[(x + height * 0.6 * len(tag), y + height)] for tag, (x, y) in labels]
    points = np.concatenate([*(path for layer in layers for path in layer.paths), *ends])
    (left, bottom), (right, top) = points.min(axis=0) - extent / 40, points.max(axis=0) + extent / 40
    stations = []
    if pitch := die.job.options.pitch:
        middle, count = (part.bounds[0][0] + part.bounds[1][0]) / 2, die.chosen.stations.count
        names = (voice("die.plan_station", station=k + 1) for k in range(count))
        stations = [(name, (middle + k * pitch, top - extent / 80)) for k, name in enumerate(names)]
        right, top = max(right, stations[-1][1][0] + extent / 20), top + extent / 50
    key, remarks = _key(die, voice), _remarks(die, voice)
    return Plan(layers, labels, (left, bottom), (right, top), height, holes, stations, key, remarks)
