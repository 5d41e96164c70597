"""The strip that carries one row of parts along x: its pitch, its width and how much of it is used."""

from dataclasses import dataclass, replace
from typing import TypeVar

import numpy as np
import shapely
import shapely.affinity
from shapely.geometry.base import BaseGeometry

from advisor.die.spacing import polygons
from advisor.model.arrays import HAIR, Array, up_to_step
from advisor.model.part import Hole, Outline, Part, Point, axis_angle
from advisor.model.shapes import Shape
from advisor.shop.rules import Rules

_TURN_STEP = 5
# An outline that takes more work than this to nest, such as a fine comb, is spaced by its hull.
_MOST_CHORD_PAIRS = 5e6
CutT = TypeVar("CutT", Hole, Outline)


@dataclass(frozen=True)
class StripLayout:
    """In mm, in the coordinates of the part as it lies on the strip."""

    pitch: float
    width: float
    # The least that is left between one part and the next, and what is left at each edge.
    bridge: float
    margin: float
    # The y of the strip's lower edge.
    bottom: float
    utilisation: float
    # From the drawing, in degrees, with the utilisation that it gives. None where no turn saves enough.
    best_turn: float | None = None
    best_utilisation: float | None = None


def least_bridge(pitch: float, thickness: float, rules: Rules) -> float:
    """Between parts, and at each edge of the strip."""
    share = rules["bridge_thicknesses" if pitch < rules["long_pitch_mm"] else "long_bridge_thicknesses"]
    return max(round(share * thickness, 6), rules["bridge_mm"])


def _turned(points: Array | Point, degrees: float) -> Array:
    cos, sin = np.round([np.cos(np.radians(degrees)), np.sin(np.radians(degrees))], 15)
    return np.asarray(np.asarray(points) @ [[cos, sin], [-sin, cos]])


def _turned_point(point: Point, degrees: float) -> Point:
    x, y = _turned(point, degrees).tolist()
    return x, y


def _turned_line(cut: CutT, degrees: float) -> CutT:
    return replace(cut, contour=_turned(cut.contour, degrees), centroid=_turned_point(cut.centroid, degrees))


def turned_hole(hole: Hole, degrees: float) -> Hole:
    """Anticlockwise, about the drawing's origin."""
    period = 90.0 if hole.shape is not None and hole.length == hole.width else 180.0
    angle = 0.0 if hole.shape == Shape.ROUND else axis_angle(hole.angle + degrees, period)
    centre = _turned_point(hole.centre, degrees)
    return replace(_turned_line(hole, degrees), centre=centre, angle=angle) if degrees else hole


def turned_part(part: Part, degrees: float) -> Part:
    if not degrees:
        return part
    return replace(
        part,
        holes=tuple(turned_hole(hole, degrees) for hole in part.holes),
        outlines=tuple(_turned_line(outline, degrees) for outline in part.outlines),
        bends=tuple(
            replace(bend, start=_turned_point(bend.start, degrees), end=_turned_point(bend.end, degrees))
            for bend in part.bends
        ),
    )


def _overlapping_feeds(shape: BaseGeometry) -> tuple[Array, Array]:
    """The ranges of feed, as their starts and ends, at which the shape overlaps its copy.

    Level lines through its corners cut it into trapezoids, and only those of one level can meet.
    """
    rings = [shapely.get_coordinates(ring).round(9) for ring in shapely.get_rings(shapely.get_parts(shape))]
    (x0, y0), (x1, y1) = (np.concatenate([ring[at:][: len(ring) - 1] for ring in rings]).T for at in (0, 1))
    levels = np.unique(y0)
    low, high = np.searchsorted(levels, np.sort([y0, y1], axis=0))
    spans = high - low
    if spans.sum() ** 2 / len(levels) > _MOST_CHORD_PAIRS:
        return _overlapping_feeds(shape.convex_hull)
    edge = np.repeat(np.arange(len(x0)), spans)
    level = np.arange(len(edge)) + (high - np.cumsum(spans))[edge]
    x = x0[edge] + (x1 - x0)[edge] * (levels[[level, level + 1]] - y0[edge]) / (y1 - y0)[edge]
    order = np.lexsort((x.sum(axis=0), level))
    level, left, right = level[order[::2]], x[:, order[::2]], x[:, order[1::2]]
    starts, ends = [], []
    for apart in range(np.bincount(level).max()):
        own = np.flatnonzero(level[: len(level) - apart] == level[apart:])
        starts.append((left[:, own + apart] - right[:, own]).min(axis=0))
        ends.append((right[:, own + apart] - left[:, own]).max(axis=0))
    return np.concatenate(starts), np.concatenate(ends)


def _least_feed(shape: BaseGeometry, bridge: float) -> float:
    """At which the shape clears the copies of all later strokes by the bridge.

    >>> _least_feed(shapely.box(0, 0, 10, 27), 1.875)
    11.875
    """
    starts, ends = _overlapping_feeds(shape.buffer(bridge / 2))
    pitch = float(ends[starts <= 0].max())
    while True:
        strokes = np.maximum(np.floor((starts + HAIR) / pitch) + 1, 1)  # the first to feed past each start
        if not (meets := strokes * pitch < ends - HAIR).any():
            return round(float(up_to_step(pitch, 0.001)), 3)
        pitch = float((ends / strokes)[meets].max())


def _shape_of(part: Part) -> BaseGeometry:
    return shapely.union_all(shapely.make_valid(polygons(part.outlines)))


def _least_pitch(shape: BaseGeometry, thickness: float, rules: Rules) -> float:
    short = least_bridge(0, thickness, rules)
    needed = least_bridge(pitch := _least_feed(shape, short), thickness, rules)
    return pitch if needed == short else _least_feed(shape, needed)


def least_pitch(part: Part, thickness: float, rules: Rules) -> float:
    """The part has an outline."""
    return _least_pitch(_shape_of(part), thickness, rules)


def _tightest_use(shape: BaseGeometry, degrees: float, thickness: float, rules: Rules) -> float:
    shape = shapely.transform(shape, lambda points: _turned(points, degrees))
    pitch, (_, bottom, _, top) = _least_pitch(shape, thickness, rules), shape.bounds
    return shape.area / pitch / (top - bottom + 2 * least_bridge(pitch, thickness, rules))


def strip_layout(part: Part, thickness: float, pitch: float | None, turn: float, rules: Rules) -> StripLayout:
    """Of a part that has an outline and is already turned. With no pitch, at the least."""
    shape = _shape_of(part)
    least = _least_pitch(shape, thickness, rules)
    pitch = pitch or least
    bridge = margin = least_bridge(pitch, thickness, rules)
    if pitch != least:
        shapely.prepare(shape)
        feeds = pitch * np.arange(1, part.size[0] // pitch + 2)
        copies = [shapely.affinity.translate(shape, feed) for feed in feeds]
        bridge = round(float(shapely.length(shapely.shortest_line(shape, copies)).min()), 3)
    (_, bottom), (_, top) = part.bounds
    width = round(top - bottom + 2 * margin, 3)
    layout = StripLayout(pitch, width, bridge, margin, bottom - margin, shape.area / pitch / width)

    rough = shape.simplify(max(part.size) / 10_000)
    uses = {each: _tightest_use(rough, each - turn, thickness, rules) for each in range(0, 180, _TURN_STEP)}
    best = max(uses, key=lambda each: round(uses[each], 3))
    if 1 - _tightest_use(rough, 0, thickness, rules) / uses[best] < rules["turn_saving"]:
        return layout
    return replace(layout, best_turn=float(best), best_utilisation=uses[best])
