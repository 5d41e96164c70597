"""A free-form cut line: its offset by the clearance, and the places where a tool for it is weak."""

import math

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from advisor.language.voice import Message
from advisor.model.arcs import ARC_STEP, with_arcs
from advisor.model.arrays import Array
from advisor.shop.rules import Rules

# A smaller change of direction is no corner.
_CORNER = math.radians(25)
# Arcs are held as chords, so a size that is exactly at its limit may measure this much under.
_SURE_TO_MM = 0.005
# Offsetting a jagged line, as from a scan, costs the square of its points. Past this many corners it is
# cut into pieces or, for a caution, smoothed by up to so many mm.
_MANY_CORNERS = 300
_PIECE = 25
_SMOOTHED = 0.04


def offset(contour: Array, distance: float) -> Array | None:
    """The line that is `distance` outside the contour, or inside if negative. None if it is not one ring."""
    moved = _grown(shapely.Polygon(contour - contour[0]), distance)
    if not isinstance(moved, shapely.Polygon) or moved.is_empty or moved.interiors:
        return None
    ring = shapely.remove_repeated_points(shapely.orient_polygons(moved).exterior, 1e-7)
    points = shapely.get_coordinates(ring)[:-1] + contour[0]
    # Each vertex of an arc has become two. They are joined again, so that the line is still known as an arc.
    following = np.roll(points, -1, axis=0)
    short = np.hypot(*(following - points).T) < 1.25 * ARC_STEP * abs(distance)
    split = short & ~np.roll(short, 1) & ~np.roll(short, -1)
    return np.asarray(np.where(split[:, None], (points + following) / 2, points)[~np.roll(split, 1)])


def _grown(polygon: shapely.Polygon, distance: float) -> BaseGeometry:
    steps = round(math.pi / 2 / ARC_STEP)
    if not _is_jagged(polygon):
        return polygon.buffer(distance, quad_segs=steps)
    ring = shapely.get_coordinates(polygon)
    pieces = [shapely.LineString(ring[at : at + _PIECE + 1]) for at in range(0, len(ring) - 1, _PIECE)]
    band = shapely.union_all(shapely.buffer(pieces, abs(distance), quad_segs=steps))
    return polygon.union(band) if distance > 0 else polygon.difference(band)


def _is_jagged(polygon: BaseGeometry) -> bool:
    sides = np.diff(shapely.get_coordinates(polygon) @ [1, 1j])
    return bool((np.abs(np.angle(sides[1:] * sides[:-1].conj())) > _CORNER).sum() > _MANY_CORNERS)


def sharp_corners(contour: Array, least_radius: float) -> int:
    """How many corners have no radius, or a smaller one.

    >>> sharp_corners(np.array([(0.0, 0), (4, 0), (4, 2), (2, 2.1), (0, 2)]), 0.5)
    4
    """
    x, y, bulge = with_arcs(contour).T
    chord, sweep = np.roll(x + 1j * y, -1) - (x + 1j * y), 4 * np.arctan(bulge)
    leaves, arrives = (chord * np.exp(sign * 0.5j * sweep) for sign in (-1, 1))
    kinks = np.abs(np.angle(leaves / np.roll(arrives, 1))) > _CORNER
    tight = np.abs(chord) < 2 * (least_radius - _SURE_TO_MM) * np.abs(np.sin(sweep / 2))
    return int(kinks.sum() + (tight & (np.abs(sweep) > _CORNER)).sum())


def _narrower_than(polygon: BaseGeometry, width: float) -> list[tuple[float, float]]:
    """The (length, width) of each finger of the shape, and each gap in it, that is narrower than `width`."""

    def grown(shape: BaseGeometry, by: float) -> BaseGeometry:
        return shapely.buffer(shape, by, join_style="mitre", mitre_limit=20)

    half, hair = width / 2, 2 * _SURE_TO_MM
    fingers = polygon.difference(grown(grown(polygon, -half), half + hair))
    gaps = grown(grown(polygon, half), -half - hair).difference(polygon)
    found = []
    for piece in shapely.get_parts([fingers, gaps]).tolist():
        # The rectangle of the same area and perimeter, which also measures a finger that bends.
        spread = math.sqrt(max(piece.length**2 / 16 - piece.area, 0))
        long, short = piece.length / 4 + spread, piece.length / 4 - spread
        # What a rounded corner leaves behind is a sliver, much thinner than the width that was tried.
        if piece.area and short < width and (short > width / 3 or (long > width and short > 5 * hair)):
            found.append((long, short))
    return found


def weak_places(contour: Array, thickness: float, rules: Rules) -> list[Message]:
    """Cautions on sharp corners, and on slots and tabs that are narrow or slender."""
    found = []
    least_radius = rules["corner_thicknesses"] * thickness
    if count := sharp_corners(contour, least_radius):
        found.append(Message("die.sharp_corners", count=count, least=least_radius))
    drawn = shapely.Polygon(contour - contour[0])
    polygon = drawn.simplify(_SMOOTHED if _is_jagged(drawn) else _SURE_TO_MM)
    least, most_widths = rules["tab_thicknesses"] * thickness, rules["tab_widths"]
    if narrow := _narrower_than(polygon, least - _SURE_TO_MM):
        found.append(Message("die.narrow_tab", width=round(min(each[1] for each in narrow), 1), least=least))
    width = least
    while width < polygon.length / most_widths:
        pieces = _narrower_than(polygon, width)
        if slender := [each for each in pieces if each[0] > most_widths * each[1] + _SURE_TO_MM]:
            long, short = (round(side, 1) for side in max(slender))
            return [*found, Message("die.long_tab", length=long, width=short, times=most_widths)]
        width *= 1.5
    return found
