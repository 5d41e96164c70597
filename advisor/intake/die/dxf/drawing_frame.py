"""Take away a drawing frame and its title block."""

from functools import cache

import numpy as np
import shapely
from scipy.cluster.hierarchy import DisjointSet
from shapely import Polygon

from advisor.bundled_tables import load_table
from advisor.intake.die.dxf.geometry.contours import Contours
from advisor.intake.die.dxf.geometry.nesting import Loop
from advisor.intake.die.dxf.geometry.plane import Stroke, as_lines, as_rows, pairs
from advisor.language.doubts import Doubt
from advisor.language.voice import Message
from advisor.model.arrays import Array, Objects, objects
from advisor.model.shapes import Shape

# Lines this near, mm, touch.
_TOUCH = 0.1
# A title block covers less of its frame than this; an inner border covers more than the next.
_TITLE_SHARE = 0.35
_BORDER_SHARE = 0.75
# A sheet seen edge on is thinner than this share of its length.
_EDGE_VIEW = 0.05
# Our own judgement, mm: the usual margins, the wider one left for filing, and the scales of a frame.
_MARGINS = (5, 6.35, 10, 12.7, 20)
_FILING = (20, 25)
_SCALES = (1, 2, 5, 10)
_NEAR = 0.6


def remove_frames(
    loops: list[Loop], contours: Contours, texts: Stroke, enlarged: float, *, only_titled: bool
) -> tuple[list[Loop], Objects, list[Message]]:
    """The outermost contours and the loose lines that are left, and what was taken away."""
    lines, words = as_lines(contours.loose), shapely.MultiPoint(as_rows(texts))
    rules = as_lines(contours.loose + contours.ruled)
    kept: list[Loop] = []
    notes: list[Message] = []
    waiting = loops[::-1]
    while waiting:
        outer = waiting.pop()
        frame = _inner_border(outer)
        title = _title_block(frame, rules, words) if frame.is_box and len(texts) else None
        drawn = [loop for loop in frame.inside if title is None or not title.covers(loop.polygon)]
        on_paper = frame.is_box and any(
            _is_paper(each.hole.length / enlarged, each.hole.width / enlarged) for each in (outer, frame)
        )
        left, bottom, right, top = outer.polygon.bounds
        if title is not None and _is_titled_frame(drawn, title.intersection(words), on_paper=on_paper):
            notes.append(Message("drawing.frame_and_title", width=right - left, height=top - bottom))
        elif frame.is_box and not only_titled and _is_bare_frame(drawn, words, on_paper=on_paper):
            notes.append(Doubt("drawing.frame", width=right - left, height=top - bottom))
        else:
            kept.append(outer)
            continue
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


def _is_titled_frame(drawn: list[Loop], entries: shapely.Geometry, *, on_paper: bool) -> bool:
    """With only circles in it, the rectangle could be a plate with a note in a marked corner."""
    if any(loop.inside or loop.hole.shape != Shape.ROUND for loop in drawn):
        return True
    return bool(drawn) and (on_paper or len(shapely.get_parts(entries)) > 1)


def _is_bare_frame(drawn: list[Loop], words: shapely.Geometry, *, on_paper: bool) -> bool:
    """A plate with an emboss looks the same, so it takes a paper size or an edge view to tell."""
    parts = [loop for loop in drawn if loop.has_holes]
    others = [loop for loop in drawn if not (loop.has_holes or loop.polygon.intersects(words))]
    views = [loop for loop in others if loop.is_box or any(map(loop.is_view_of, parts))]
    # What is left is symbols, such as a revision mark, or else the plate's own holes.
    symbols = set(others) - set(views)
    if not parts or len(symbols) > sum(len(part.innermost.inside) for part in parts):
        return False
    thin = (loop for loop in views if loop.polygon.area < _EDGE_VIEW * loop.hole.length**2)
    like_holes = any(loop.hole.shape is not None and not loop.inside for loop in symbols)
    return (on_paper and not like_holes) or any(loop.is_view_of(part) for loop in thin for part in parts)


def _title_block(frame: Loop, lines: Objects, words: shapely.Geometry) -> Polygon | None:
    """The box round a small cluster of ruled lines that holds text and fills a corner of the frame."""
    boxes = objects([loop.polygon.exterior for loop in frame.inside if loop.is_box])
    ruled = np.concatenate([lines[shapely.covers(frame.polygon.buffer(_TOUCH), lines)], boxes])
    clusters = DisjointSet(range(len(ruled)))
    for own, other in pairs(ruled, ruled, "dwithin", _TOUCH):
        clusters.merge(own, other)
    corners = shapely.multipoints(shapely.get_coordinates(frame.polygon.envelope))
    on_frame = np.flatnonzero(shapely.dwithin(frame.polygon.exterior, ruled, _TOUCH)).tolist()
    for root in dict.fromkeys(clusters[line] for line in on_frame):
        box = shapely.box(*shapely.total_bounds(ruled[list(clusters.subset(root))]))
        small = 0 < box.area < _TITLE_SHARE * frame.polygon.area
        if small and box.intersects(words) and box.dwithin(corners, _TOUCH):
            return box.buffer(_TOUCH, join_style="mitre")
    return None


@cache
def _paper_sizes() -> Array:
    table = load_table("data/paper_sizes.csv", numbers=["long_mm", "short_mm"], key=["name"])
    sheets = np.column_stack([table["long_mm"], table["short_mm"]])
    less: list[tuple[float, float]] = [(0, 0)]
    for margin in _MARGINS:
        both = 2 * margin
        less.append((both, both))
        less += [pair for edge in _FILING for pair in ((margin + edge, both), (both, margin + edge))]
    return np.concatenate([(sheets - each) * scale for each in less for scale in _SCALES])


def _is_paper(length: float, width: float) -> bool:
    """Whether a rectangle has the size of a drawing sheet, or of the border on one.

    >>> _is_paper(297, 210), _is_paper(390, 277), _is_paper(120, 80)
    (True, True, False)
    """
    return bool((np.abs(_paper_sizes() - (length, width)).max(axis=1) <= _NEAR).any())
