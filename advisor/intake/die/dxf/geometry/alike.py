"""Give one size to holes that differ only by the rounding of the drawing's coordinates."""

from collections import Counter, defaultdict
from typing import TypeAlias

import numpy as np

from advisor.model.part import Hole, standard_hole
from advisor.model.shapes import Shape

# Our own judgement, mm. A circle is stored with its radius, so 5.00 beside 5.01 is meant. Other shapes are
# measured between points that may have been rounded to 0.01, in both x and y if the shape is slanted.
_SAME_CIRCLE = 0.002
_SAME_SHAPE = 0.015
_SAME_SLANTED = 0.03

_Size: TypeAlias = tuple[float, float, float]


def made_alike(holes: list[Hole]) -> list[Hole]:
    """In the same order. Among sizes that are nearly equal the commonest wins, and then the roundest."""
    counts: defaultdict[Shape, Counter[_Size]] = defaultdict(Counter)
    slack: defaultdict[Shape, dict[_Size, float]] = defaultdict(dict)
    for hole in holes:
        if hole.shape is not None:
            counts[hole.shape][_size(hole)] += 1
            slack[hole.shape][_size(hole)] = _slack(hole)
    leaders = {shape: _leaders(sizes, slack[shape]) for shape, sizes in counts.items()}

    def alike(hole: Hole) -> Hole:
        if hole.shape is None or (size := leaders[hole.shape][_size(hole)]) == _size(hole):
            return hole
        return standard_hole(hole.shape, *size, hole.centre, hole.angle)

    return list(map(alike, holes))


def _size(hole: Hole) -> _Size:
    return hole.length, hole.width, hole.radius


def _slack(hole: Hole) -> float:
    if hole.shape == Shape.ROUND:
        return _SAME_CIRCLE
    return _SAME_SLANTED if 0.5 < hole.angle % 90 < 89.5 else _SAME_SHAPE


def _leaders(counts: Counter[_Size], slack: dict[_Size, float]) -> dict[_Size, _Size]:
    ranked = sorted(counts, key=lambda size: (-counts[size], sum(abs(x - round(x, 1)) for x in size), size))
    figures, near = np.array(ranked), np.array([slack[size] for size in ranked])
    leaders: dict[_Size, _Size] = {}
    for size in ranked:
        if size not in leaders:
            for index in np.flatnonzero(np.abs(figures - size).max(axis=1) <= near):
                leaders.setdefault(ranked[index], size)
    return leaders
