"""Take away a drawing frame and its title block."""

import numpy as np
import shapely
from shapely import Polygon

from advisor.intake.dxf.nesting import Loop
from advisor.intake.dxf.plane import Stroke, as_lines, as_rows, pairs
from advisor.language.voice import Message
from advisor.model.arrays import Objects, objects
from advisor.model.shapes import Shape

# Lines this near, mm, touch.
_TOUCH = 0.1
# A title block covers less of its frame than this; an inner border covers more than the next.
_TITLE_SHARE = 0.35
_BORDER_SHARE = 0.75


def remove_frames(
    loops: list[Loop], loose: list[Stroke], texts: Stroke, *, only_titled: bool
) -> tuple[list[Loop], Objects, list[Message]]:
    """The outermost contours and the loose lines that are left, and what was taken away."""
    lines, words = as_lines(loose), shapely.MultiPoint(as_rows(texts))
    kept: list[Loop] = []
    notes: list[Message] = []
    waiting = loops[::-1]
    while waiting:
        outer = waiting.pop()
        frame = _inner_border(outer)
        title = _title_block(frame, lines, words) if frame.is_box and len(texts) else None
        drawn = [loop for loop in frame.inside if title is None or not title.covers(loop.polygon)]
        if not frame.is_box or not _is_frame(drawn, titled=title is not None, only_titled=only_titled):
            kept.append(outer)
            continue
        left, bottom, right, top = outer.polygon.bounds
        if title is None:
            notes.append(Message("drawing.frame", width=right - left, height=top - bottom))
        else:
            notes.append(Message("drawing.frame_and_title", width=right - left, height=top - bottom))
        field = frame.polygon.buffer(-_TOUCH).difference(title or Polygon())
        lines = lines[shapely.intersects(field, lines) | ~shapely.intersects(outer.polygon, lines)]
        waiting += drawn[::-1]
    return kept, lines, notes


def _inner_border(loop: Loop) -> Loop:
    """Many frames are two rectangles: the edge of the paper, and a border just inside it."""
    if loop.is_box and loop.inside:
        inner = loop.inside[0]
        if inner.is_box and inner.polygon.area > _BORDER_SHARE * loop.polygon.area and len(loop.inside) == 1:
            return inner
    return loop


def _is_frame(drawn: list[Loop], *, titled: bool, only_titled: bool) -> bool:
    """A rectangular plate has holes directly inside it. A frame has parts, and side views beside them."""
    if titled:
        return any(loop.inside or loop.hole.shape != Shape.ROUND for loop in drawn)
    parts = any(loop.has_holes for loop in drawn)
    return not only_titled and parts and all(loop.has_holes or loop.is_box for loop in drawn)


def _title_block(frame: Loop, lines: Objects, words: shapely.Geometry) -> Polygon | None:
    """The box round a small cluster of ruled lines that holds text and fills a corner of the frame."""
    boxes = objects([loop.polygon.exterior for loop in frame.inside if loop.is_box])
    ruled = np.concatenate([lines[shapely.covers(frame.polygon.buffer(_TOUCH), lines)], boxes])
    neighbours: list[set[int]] = [set() for _ in ruled]
    for own, other in pairs(ruled, ruled, "dwithin", _TOUCH):
        neighbours[own].add(other)
    corners = shapely.multipoints(shapely.get_coordinates(frame.polygon.envelope))
    seen: set[int] = set()
    for first in np.flatnonzero(shapely.dwithin(frame.polygon.exterior, ruled, _TOUCH)).tolist():
        cluster, waiting = [], [first]
        while waiting:
            if (index := waiting.pop()) not in seen:
                seen.add(index)
                cluster.append(index)
                waiting += neighbours[index]
        if cluster:
            box = shapely.box(*shapely.total_bounds(ruled[cluster]))
            small = 0 < box.area < _TITLE_SHARE * frame.polygon.area
            if small and box.intersects(words) and box.dwithin(corners, _TOUCH):
                return box.buffer(_TOUCH, join_style="mitre")
    return None
