"""Find the drafting marks that would close into false holes: thread arcs, exploded arrowheads and figures."""

import cmath
import math
from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations, pairwise
from typing import NamedTuple

import numpy as np
import shapely

from advisor.intake.die.dxf.geometry.contours import join
from advisor.intake.die.dxf.geometry.plane import GAP, Stroke, as_chains, as_lines, as_points, pairs
from advisor.intake.die.dxf.geometry.recognise import recognise
from advisor.model.arcs import ARC_STEP
from advisor.model.arrays import Array, Objects, objects
from advisor.model.shapes import Shape

# Our own judgement. A thread is an arc of about three quarters of a turn, a little larger than its core hole.
_THREAD_TURNS = (0.6, 0.96)
_THREAD_TO_CORE = 1.4
# An arrowhead has a point of so many degrees, and sides of at most so many mm.
_ARROW_POINT = (8, 42)
_LONGEST_ARROW = 25
# Radians by which a dimension line may leave its arrowhead's axis, as the arc of an angle does.
_ARROW_LEAN = 0.15
# The tallest figure, and the widest round dot among figures, mm.
_TALLEST_FIGURE = 8
_WIDEST_DOT = 0.75


class _Arc(NamedTuple):
    stroke: int
    centre: complex
    radius: float
    turns: float


def thread_arcs(strokes: list[Stroke]) -> set[int]:
    """The end of a link also runs round its hole, but there the outline goes on from the arc's ends."""
    long_enough = [index for index, stroke in enumerate(strokes) if len(stroke) > math.pi / ARC_STEP]
    arcs = list(filter(None, (_as_arc(index, strokes[index]) for index in long_enough)))
    threads = [arc for arc in arcs if _THREAD_TURNS[0] <= arc.turns <= _THREAD_TURNS[1]]
    if not threads:
        return set()
    centres = [as_points([arc.centre for arc in each]) for each in (threads, arcs)]
    cored = {
        threads[own]
        for own, core in pairs(centres[0], centres[1], "dwithin", 5 * GAP)
        if 1.01 < threads[own].radius / arcs[core].radius <= _THREAD_TO_CORE
    }
    tips = np.array([stroke[[0, -1]] for stroke in strokes])

    def goes_on(arc: _Arc) -> bool:
        met = np.abs(tips[:, :, None] - tips[arc.stroke]).min(axis=(1, 2)) <= GAP
        return any(i != arc.stroke and not _points_at(strokes[i], arc.centre) for i in np.flatnonzero(met))

    return {arc.stroke for arc in cored if not goes_on(arc)}


def _as_arc(index: int, stroke: Stroke) -> _Arc | None:
    first, second, third = stroke[[0, len(stroke) // 3, 2 * len(stroke) // 3]].tolist()
    if second == first or abs((turn := (third - first) / (second - first)).imag) < 1e-6:
        return None
    centre = first + (second - first) * (turn - abs(turn) ** 2) / (2j * turn.imag)
    radius = abs(first - centre)
    if np.abs(np.abs(stroke - centre) - radius).max() > GAP:
        return None
    return _Arc(index, centre, radius, float(np.abs(np.diff(stroke)).sum() / (math.tau * radius)))


def _points_at(line: Stroke, centre: complex) -> bool:
    along = line[-1] - line[0]
    return len(line) == 2 and bool(abs(((centre - line[0]) * along.conjugate()).imag) <= GAP * abs(along))


def figure_loops(strokes: list[Stroke]) -> list[shapely.Polygon]:
    """A layer's closed contours, if they are only the loops and points of text that was exploded.

    They are all small, none is a round hole, and many stand beside open strokes such as a 1 or a 7.
    """
    contours = join(strokes)
    loops = objects(contours.closed)
    if not (contours.closed and contours.loose) or (tallest := _sizes(loops).max()) > _TALLEST_FIGURE:
        return []
    chains = as_chains(as_lines(contours.loose))
    # A centre mark touches its hole.
    free = np.delete(chains, [own for own, _ in pairs(chains, loops, "dwithin")])
    beside = {own for own, _ in pairs(loops, free[_sizes(free) <= 3 * tallest], "dwithin", 2 * tallest)}
    holes = (recognise(loop)[0] for loop in contours.closed)
    if 3 * len(beside) < len(loops) or any(h.shape == Shape.ROUND and h.width > _WIDEST_DOT for h in holes):
        return []
    return contours.closed


def _sizes(shapes: Objects) -> Array:
    bounds = shapely.bounds(shapes)
    return np.asarray((bounds[:, 2:] - bounds[:, :2]).max(axis=1))


class Arrowhead(NamedTuple):
    tip: complex
    # The middle of the side across from the tip.
    base: complex
    strokes: frozenset[int]


def arrowheads(strokes: list[Stroke]) -> tuple[list[Arrowhead], set[int]]:
    """The arrowheads, and the strokes that draw them and the dimension lines between them.

    A slim triangle is an arrowhead if a line runs along its axis, and either stops at it or meets
    another line at its tip. The centre line of a triangular hole does neither.
    """
    if not (triangles := list(_slim_triangles(strokes))):
        return [], set()
    lines = as_lines(strokes)
    axes = as_lines([np.array([each.tip, each.base]) for each in triangles])
    near = defaultdict(list)
    for own, other in pairs(axes, lines, "dwithin"):
        if other not in triangles[own].strokes:
            near[triangles[own]].append(other)

    found: list[Arrowhead] = []
    arrows_on: defaultdict[int, set[complex]] = defaultdict(set)
    for arrow, others in near.items():
        shafts = [i for i in others if _runs_along(lines[i], arrow)]
        stops = [
            i for i in shafts if np.abs(strokes[i][[0, -1], None] - [arrow.tip, arrow.base]).min() <= GAP
        ]
        crossed = shapely.dwithin(lines[[i for i in others if i not in shafts]], as_points([arrow.tip]), GAP)
        if stops or (shafts and crossed.any()):
            found.append(arrow)
            for shaft in stops:
                arrows_on[shaft].add(arrow.tip)
    between = {shaft for shaft, tips in arrows_on.items() if len(tips) > 1}
    return found, between.union(*(arrow.strokes for arrow in found))


def _slim_triangles(strokes: list[Stroke]) -> Iterator[Arrowhead]:
    sides: defaultdict[complex, defaultdict[complex, set[int]]] = defaultdict(lambda: defaultdict(set))
    for index, stroke in enumerate(strokes):
        if len(stroke) <= 5:
            for start, end in pairwise(stroke.round(3).tolist()):
                if GAP < abs(end - start) <= _LONGEST_ARROW:
                    sides[start][end].add(index)
                    sides[end][start].add(index)
    for tip, neighbours in sides.items():
        # No arrow's tip has more lines than this, and a star of thousands would take minutes.
        for left, right in combinations(list(neighbours)[:12], 2):
            if right in sides[left]:
                spread = (left - tip) / (right - tip)
                point = abs(math.degrees(cmath.phase(spread)))
                if abs(abs(spread) - 1) < 0.03 and _ARROW_POINT[0] <= point <= _ARROW_POINT[1]:
                    drawn_by = neighbours[left] | neighbours[right] | sides[left][right]
                    yield Arrowhead(tip, (left + right) / 2, frozenset(drawn_by))


def _runs_along(line: shapely.LineString, arrow: Arrowhead) -> bool:
    """Whether the line passes a little behind the arrowhead, on its axis."""
    axis = arrow.base - arrow.tip
    (behind,) = as_points([arrow.base + axis / 3])
    return bool(line.dwithin(behind, _ARROW_LEAN * abs(axis)))
