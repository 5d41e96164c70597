"""Make strokes that are meant to meet share their end points exactly."""

from collections import Counter, defaultdict
from itertools import pairwise

import numpy as np

from advisor.intake.die.dxf.geometry.plane import GAP, Stroke, as_lines, as_points, pairs

# Decimals of a mm to which two ends are the same point.
_PLACES = 5


def ends(stroke: Stroke) -> tuple[complex, complex]:
    return complex(stroke[0]), complex(stroke[-1])


def _meetings(strokes: list[Stroke]) -> Counter[complex]:
    return Counter(end for stroke in strokes for end in ends(stroke))


def rounded(strokes: list[Stroke]) -> list[Stroke]:
    # Adding zero turns -0.0 into 0.0, so that equal strokes have equal bytes.
    return [stroke.round(_PLACES) + 0j for stroke in strokes]


def without_doubles(strokes: list[Stroke]) -> list[Stroke]:
    """One of each stroke, whichever way it runs."""
    return list({min(stroke.tobytes(), stroke[::-1].tobytes()): stroke for stroke in strokes}.values())


def close_gaps(strokes: list[Stroke]) -> list[Stroke]:
    """Carry each loose end to the ends near it. Ends that already meet stay put, so short facets survive."""
    meetings = _meetings(strokes)
    every = sorted(meetings, key=lambda end: (end.real, end.imag))
    loose = [index for index, end in enumerate(every) if meetings[end] == 1]
    points = as_points(every)
    leader = list(range(len(every)))

    def lead(index: int) -> int:
        while leader[index] != index:
            leader[index] = leader[leader[index]]
            index = leader[index]
        return index

    for own, other in pairs(points[loose], points, "dwithin"):
        leader[lead(loose[own])] = lead(other)
    target = {end: every[lead(index)] for index, end in enumerate(every)}

    closed = []
    for stroke in strokes:
        first, last = ends(stroke)
        if (target[first], target[last]) != (first, last):
            stroke = np.concatenate([[target[first]], stroke, [target[last]]])
        if stroke[0] != stroke[-1] or np.abs(stroke - stroke[0]).max() > GAP:
            closed.append(stroke)
    return closed


def split_at_loose_ends(strokes: list[Stroke]) -> list[Stroke]:
    """Split a stroke where another ends on it, as where lines overlap or one overshoots a corner.

    Strokes that only cross are left whole, or a grid of centre lines would become holes.
    """
    loose = [end for end, count in _meetings(strokes).items() if count == 1]
    points, lines = as_points(loose), as_lines(strokes)
    cuts: defaultdict[int, list[tuple[float, complex]]] = defaultdict(list)
    for end, index in pairs(points, lines, "dwithin"):
        if all(abs(loose[end] - own) > GAP for own in ends(strokes[index])):
            cuts[index].append((lines[index].project(points[end]), loose[end]))

    pieces = [stroke for index, stroke in enumerate(strokes) if index not in cuts]
    for index, stops in cuts.items():
        stroke = strokes[index]
        along = np.append(0, np.cumsum(np.abs(np.diff(stroke))))
        first, last = ends(stroke)
        stops = [(0, first), *sorted(stops, key=lambda stop: stop[0]), (along[-1], last)]
        for (start, head), (stop, tail) in pairwise(stops):
            pieces.append(np.concatenate([[head], stroke[(along > start) & (along < stop)], [tail]]))
    return pieces
