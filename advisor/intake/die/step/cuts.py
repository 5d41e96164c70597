"""What lies between a sheet's two skins: the walls of its outline and holes, and whatever is no wall."""

from collections import defaultdict
from dataclasses import dataclass, field
from itertools import chain

import numpy as np
import shapely
from shapely import Point, Polygon

from advisor.intake.die.dxf.geometry.contours import join
from advisor.intake.die.dxf.geometry.plane import GAP, Stroke, as_lines, as_rows, as_stroke
from advisor.intake.die.step.faces import Edge, Face, connected
from advisor.intake.die.step.skin import Panel, Skin
from advisor.language.errors import InputError
from advisor.model.arrays import Array


@dataclass
class Cuts:
    """On the flat."""

    outline: Polygon
    holes: list[Polygon] = field(default_factory=list)
    # Among the holes.
    countersunk: list[Polygon] = field(default_factory=list)
    slanted: list[Polygon] = field(default_factory=list)
    # Pockets and marks that do not go through.
    recesses: list[Point] = field(default_factory=list)
    # Where the solid leaves the sheet that was unfolded: a lost flange, an emboss, a stand-off.
    not_flat: list[Point] = field(default_factory=list)
    # The most volume that countersinks and chamfers can account for.
    bevels: float = 0.0


@dataclass(frozen=True)
class _Wall:
    """An edge of a wall on the flat, with its points' depths and their distances from the skin's area."""

    stroke: Stroke
    depth: Array
    aside: Array


def cuts_of(skin: Skin) -> Cuts:
    rims = {
        edge: stroke
        for face, panel in skin.panels.items()
        for edge, stroke in zip(face.edges, face.strokes(panel.flat), strict=True)
        if any(other not in skin.panels for other in edge.faces)
    }
    if not (loops := sorted(_loops(list(rims.values())), key=lambda loop: -loop.area)):
        raise InputError("model.not_unfolded")
    cuts, tree = Cuts(loops[0]), shapely.STRtree([loop.exterior for loop in loops])
    panel_of = {back: skin.panels[face] for face, backs in skin.backs.items() for back in backs} | skin.panels
    rest = (face for face in skin.solid.faces if face not in panel_of)
    for faces in connected(rest, lambda face: face.neighbours):
        touched = {each: panel_of[each] for face in faces for each in face.neighbours if each in panel_of}
        panels = list({each.face: each for each in touched.values() or skin.panels.values()}.values())
        walls = _on_flat(list(dict.fromkeys(edge for face in faces for edge in face.edges)), panels, skin)
        middles = [(rims[edge][0] + rims[edge][1]) / 2 for edge in walls if edge in rims]
        own = sorted(set(tree.query_nearest(shapely.points(as_rows(np.array(middles))), GAP)[1].tolist()))
        not_flat = _not_flat(faces, walls, panels, skin, is_outline=0 in own)
        cuts.not_flat += not_flat
        if 0 in own and not not_flat:
            _widen(cuts, list(walls.values()), skin.thickness)
        goes_through = {each in skin.panels for each in touched} == {True, False}
        if goes_through and not own:  # an opening whose rim does not close
            cuts.not_flat += [] if not_flat else [_middle(list(walls.values()))]
        elif goes_through:
            _pierce(cuts, [loops[at] for at in own if at], list(walls.values()), skin.thickness)
        elif not not_flat and 0 not in own:
            cuts.recesses.append(_middle(list(walls.values())))
    return cuts


def _loops(strokes: list[Stroke]) -> list[Polygon]:
    """An arc round a bend becomes a straight line, which needs only its ends."""
    lines = shapely.simplify(as_lines(strokes), 2e-6)
    return join([as_stroke(line) for line in lines if line.length > 0]).closed


def _middle(walls: list[_Wall]) -> Point:
    points = as_rows(np.concatenate([wall.stroke for wall in walls]))
    return Point((points.min(axis=0) + points.max(axis=0)) / 2)


def _on_flat(edges: list[Edge], panels: list[Panel], skin: Skin) -> dict[Edge, _Wall]:
    """Each point goes with the panel that it is nearest to."""
    points = np.concatenate([edge.points for edge in edges])
    flat, depth = map(np.array, zip(*(panel.flat_and_depth(points) for panel in panels), strict=True))
    beyond = np.maximum(np.maximum(-depth, depth - skin.thickness), 0)
    aside = np.zeros(depth.shape)
    for at, panel in enumerate(panels):
        shapely.prepare(panel.shadow)
        lines = shapely.shortest_line(panel.shadow, shapely.points(as_rows(flat[at])))
        aside[at] = np.nan_to_num(shapely.length(lines), nan=np.inf)
    nearest = np.hypot(beyond, aside).argmin(axis=0), np.arange(len(points))
    ends = np.cumsum([len(edge.points) for edge in edges])[:-1]
    pieces = (np.split(each[nearest], ends) for each in (flat, depth, aside))
    return {edge: _Wall(*wall) for edge, *wall in zip(edges, *pieces, strict=True)}


def _not_flat(
    faces: list[Face], walls: dict[Edge, _Wall], panels: list[Panel], skin: Skin, *, is_outline: bool
) -> list[Point]:
    """A chamfer may reach past the skin's outline, but not by more than two thicknesses."""
    half = skin.thickness / 2
    outside = {
        edge
        for edge, wall in walls.items()
        if np.abs(wall.depth - half).max() > half + 2 * skin.slack
        or (is_outline and wall.aside.max() > 2 * skin.thickness)
    }
    places = []
    for group in connected((f for f in faces if not outside.isdisjoint(f.edges)), lambda f: f.neighbours):
        middle = _middle([walls[edge] for face in group for edge in face.edges if edge in outside])
        if is_outline:  # where it joins the flat pattern
            lines = shapely.shortest_line([panel.shadow for panel in panels], middle)
            middle = shapely.get_point(lines[np.nanargmin(shapely.length(lines))], 0)
        places.append(middle)
    return places


def _sections(walls: list[_Wall]) -> list[Polygon]:
    """The loops that the walls' edges make at each depth, but for the skin's own."""
    by_depth = defaultdict(list)
    for wall in walls:
        if np.ptp(wall.depth) < GAP and (depth := round(wall.depth[0] / GAP + 0.123)):
            by_depth[depth].append(wall.stroke)
    return list(chain.from_iterable(map(_loops, by_depth.values())))


def _is_larger(one: Polygon, other: Polygon) -> bool:
    return one.area - other.area > 0.001 * other.length + 0.0005 * other.area


def _widen(cuts: Cuts, walls: list[_Wall], thickness: float) -> None:
    """A chamfered outline is cut at its widest."""
    skin, sections = cuts.outline, _sections(walls)
    if max(wall.aside.max() for wall in walls) > GAP:
        points = shapely.multipoints(as_rows(np.concatenate([wall.stroke for wall in walls])))
        cuts.outline = max([skin, *sections], key=lambda loop: loop.area)
        if not cuts.outline.buffer(GAP).covers(points):  # chamfered in places, and on both sides
            lines = shapely.union_all(as_lines([wall.stroke for wall in walls]), grid_size=1e-4)
            whole = shapely.union_all([skin, *shapely.get_parts(shapely.polygonize([lines]))])
            largest = max(shapely.get_parts(whole), key=lambda each: each.area)
            cuts.outline = Polygon(largest.exterior.simplify(1e-4))
    narrowest = min(loop.area for loop in [skin, *sections] if loop.area > skin.area / 2)
    cuts.bevels += min(cuts.outline.area - narrowest, skin.length * thickness / 2) * thickness


def _pierce(cuts: Cuts, rims: list[Polygon], walls: list[_Wall], thickness: float) -> None:
    """A countersunk or counterbored hole is pierced at its narrowest."""
    sections = _sections(walls) if rims else []
    for rim in rims:
        over = [each for each in sections if each.intersects(rim) and each.area < cuts.outline.area * 0.999]
        holes: list[Polygon] = []
        for loop in [*sorted((each for each in over if _is_larger(rim, each)), key=lambda e: e.area), rim]:
            if not any(map(loop.intersects, holes)):
                holes.append(loop)
        cuts.holes += holes
        widest = max([rim, *over], key=lambda loop: loop.area)
        for hole in holes:
            if any(each.intersects(hole) and not each.buffer(GAP).covers(hole) for each in [rim, *over]):
                cuts.slanted.append(hole)
            elif _is_larger(widest, hole):
                cuts.countersunk.append(hole)
        cuts.bevels += (widest.area - sum(hole.area for hole in holes)) * thickness
