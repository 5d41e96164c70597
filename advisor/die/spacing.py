"""What lies too near what, in the plan."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from advisor.language.errors import InputError
from advisor.model.arrays import HAIR, Array, Columns, Index, Mask, Objects, chunks, objects
from advisor.model.part import Hole, Part
from advisor.shop.rules import Rules

# Arcs are held as chords, so a web that is exactly at its limit may measure this much under.
_SURE_TO_MM = 0.005


@dataclass(frozen=True)
class Neighbours(Columns):
    """Pairs of holes, each pair once."""

    first: Index
    second: Index
    distance: Array

    def gap(self, diameter: Array) -> Array:
        """What is left between circles of these diameters, one for each hole."""
        return self.distance - (diameter[self.first] + diameter[self.second]) / 2

    def clash(self, diameter: Array, rules: Rules) -> Mask:
        return too_near(self.gap(diameter), rules)


def too_near(gap: Array, rules: Rules) -> Mask:
    return gap < rules["head_gap_mm"] - HAIR


def cut_outs(holes: Sequence[Hole]) -> Objects:
    return objects([shapely.Polygon(hole.contour) for hole in holes])


def centres(holes: Sequence[Hole]) -> Array:
    return np.array([hole.centre for hole in holes], float)


def _within(bodies: Objects, reach: Array, rules: Rules) -> Neighbours:
    """The pairs whose distance is at most the larger of their two reaches."""
    tree, found, count = shapely.STRtree(bodies), [], 0
    for some in chunks(np.arange(len(bodies)), 100):
        at, other = tree.query(bodies[some], "dwithin", reach[some])
        own = some[at]
        once = (reach[own] > reach[other]) | ((reach[own] == reach[other]) & (own < other))
        found.append(np.sort([own[once], other[once]], axis=0))
        if (count := count + int(once.sum())) > rules["most_neighbours"]:
            raise InputError("die.too_crowded", limit=rules["most_neighbours"])
    first, second = np.unique(np.concatenate(found, axis=1), axis=1)
    return Neighbours(first, second, shapely.distance(bodies[first], bodies[second]))


def clashes(holes: Sequence[Hole], head: Array, rules: Rules) -> Neighbours:
    """The pairs that clash with heads of these diameters.

    A hole with a head of 0 has no catalog part, and whatever makes it takes at least the hole's own room.
    """
    bodies = np.asarray(shapely.points(centres(holes)), object)
    headless = np.flatnonzero(head == 0)
    bodies[headless] = cut_outs([holes[at] for at in headless.tolist()])
    near = _within(bodies, head + rules["head_gap_mm"], rules)
    return near.take(near.clash(head, rules))


def thin_webs(holes: Sequence[Hole], least: float, rules: Rules) -> Neighbours:
    near = _within(cut_outs(holes), np.full(len(holes), least), rules)
    return near.take(near.distance < least - _SURE_TO_MM)


def near_edges(part: Part, least: float) -> dict[int, float]:
    """Hole → its distance from the part's edge, where that is under `least`."""
    edges = objects([shapely.LinearRing(outline.contour) for outline in part.outlines])
    bodies = cut_outs(part.holes)
    hole, edge = shapely.STRtree(edges).query(bodies, "dwithin", max(least - _SURE_TO_MM, 0))
    distance = np.full(len(bodies), np.inf)
    np.minimum.at(distance, hole, shapely.distance(bodies[hole], edges[edge]))
    return {at: float(distance[at]) for at in np.unique(hole).tolist()}


def stations(count: int, clashing: Neighbours, moved: Mask) -> Index:
    """From 1. Each moved hole goes to the first station where it clashes with nothing."""
    rivals: list[list[int]] = [[] for _ in range(count)]
    for first, second in zip(clashing.first.tolist(), clashing.second.tolist(), strict=True):
        rivals[first].append(second)
        rivals[second].append(first)
    station = np.where(moved, 0, 1)
    for hole in np.flatnonzero(moved).tolist():
        taken = set(station[rivals[hole]].tolist())
        station[hole] = min(set(range(1, len(taken) + 2)) - taken)
    return station
