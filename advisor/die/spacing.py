"""What lies too near what, in the plan."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components
from scipy.spatial import KDTree

from advisor.language.errors import InputError
from advisor.model.arrays import HAIR, Array, Columns, Index, Mask, Objects, Values, chunks, objects
from advisor.model.part import Hole, Outline, Part
from advisor.shop.rules import Rules

# Arcs are held as chords, so a web that is exactly at its limit may measure this much under.
SURE_TO_MM = 0.005
_MOST_VIEWS = 100  # more holes than this are farthest from the middle only in a ring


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

    def clusters(self, count: int) -> Index:
        """A number for each of `count` holes, equal where a chain of these pairs joins them."""
        links = coo_array((np.ones(len(self)), (self.first, self.second)), shape=(count, count))
        return connected_components(links, directed=False)[1].astype(np.intp)


def too_near(gap: Array, rules: Rules) -> Mask:
    return gap < rules["head_gap_mm"] - HAIR


@dataclass(frozen=True)
class Footprints(Columns):
    """What each part of the tool takes up: a point or a polygon, grown by half of `extra` all round."""

    body: Objects
    extra: Array

    def fed(self, distance: Values) -> "Footprints":
        """Moved along x."""
        if not np.any(distance):
            return self
        along = np.repeat(np.broadcast_to(distance, len(self)), shapely.get_num_coordinates(self.body))
        return Footprints(shapely.transform(self.body, lambda xy: xy + along[:, None] * [1, 0]), self.extra)

    def near(self, least: float, rules: Rules, other: "Footprints | None" = None) -> Neighbours:
        """The pairs that leave under `least` between them. `second` counts in `other`, if that is given."""
        theirs = self if other is None else other
        tree, found, count = shapely.STRtree(theirs.body), [], 0
        # Of a pair within one room, the larger finds the smaller.
        reach = least + (self.extra if other is None else (self.extra + other.extra.max(initial=0)) / 2)
        for some in chunks(np.arange(len(self)), 100):
            at, rival = tree.query(self.body[some], "dwithin", np.maximum(reach[some], 0))
            pairs = np.array([some[at], rival])
            if other is None:
                own = some[at]
                once = (reach[own] > reach[rival]) | ((reach[own] == reach[rival]) & (own < rival))
                pairs = np.sort(pairs[:, once], axis=0)
            found.append(pairs)
            if (count := count + pairs.shape[1]) > rules["most_neighbours"]:
                raise InputError("die.too_crowded", limit=rules["most_neighbours"])
        first, second = np.unique(np.concatenate(found, axis=1), axis=1)
        near = Neighbours(first, second, shapely.distance(self.body[first], theirs.body[second]))
        return near.take(near.distance - (self.extra[first] + theirs.extra[second]) / 2 < least - HAIR)


@dataclass(frozen=True)
class HoleLayout(Columns):
    """Each cut as its punch's axis and as its own shape."""

    axis: Objects
    shape: Objects

    @classmethod
    def of(cls, holes: Sequence[Hole]) -> "HoleLayout":
        return cls(np.asarray(shapely.points(axes(holes)), object), polygons(holes))

    def room(self, diameter: Array, clearance: Values = 0.0) -> Footprints:
        """Circles. Where the diameter is 0, the cut's own shape with the clearance round it."""
        body = np.where(is_round := diameter > 0, self.axis, self.shape)
        return Footprints(body, np.where(is_round, diameter, 2 * clearance))

    def cut_outs(self, clearance: Values = 0.0) -> Footprints:
        return self.room(np.zeros(len(self)), clearance)

    def search_order(self, size: Array) -> Index:
        """The holes, least crowded first, in one order however the part is moved, turned, mirrored or listed.

        Of the views that put a farthest hole due left of the middle, the one that sorts first is taken.
        """
        xy = shapely.get_coordinates(self.axis)
        second_nearest, z = np.ravel(KDTree(xy).query(xy, [3])[0]), (xy - xy.mean(axis=0)) @ [1, 1j]
        farthest = z[abs(z) >= abs(z).max() - HAIR][:_MOST_VIEWS]
        views = []
        for turned in z * np.exp(-1j * np.angle(-farthest))[:, None]:
            for y in (turned.imag, -turned.imag):
                # Rounded twice, so that the last bit cannot tip a figure that ends in 5.
                keys = np.array([size, y, turned.real, -second_nearest]).round(6).round(3)
                views.append((keys[:, order := np.lexsort(keys)].tolist(), order))
        return min(views, key=lambda view: view[0])[1]


def polygons(cuts: Sequence[Hole | Outline]) -> Objects:
    return objects([shapely.Polygon(cut.contour) for cut in cuts])


def axes(holes: Sequence[Hole]) -> Array:
    return np.array([hole.axis for hole in holes], float).reshape(-1, 2)


def near_edges(part: Part, places: HoleLayout, least: float) -> dict[int, float]:
    """Hole → its distance from the part's edge, where that is under `least`."""
    edges = objects([shapely.LinearRing(outline.contour) for outline in part.outlines])
    hole, edge = shapely.STRtree(edges).query(places.shape, "dwithin", max(least - SURE_TO_MM, 0))
    distance = np.full(len(places), np.inf)
    np.minimum.at(distance, hole, shapely.distance(places.shape[hole], edges[edge]))
    return {at: float(distance[at]) for at in np.unique(hole).tolist()}
