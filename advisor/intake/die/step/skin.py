"""Find a sheet's thickness, and lay one of its two skins flat."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from advisor.intake.die.dxf.geometry.plane import GAP, Stroke, as_rows, as_stroke
from advisor.intake.die.step.faces import Face, Solid, connected
from advisor.model.arrays import Array
from advisor.model.part import Bend

# Faces whose normals differ by less than half a degree run on into each other.
_TANGENT = math.cos(math.radians(0.5))


@dataclass(frozen=True)
class Panel:
    """A face of the skin, in its place on the flat."""

    face: Face
    # The depth of the layer that bending does not stretch.
    neutral: float
    turn: complex = 1
    shift: complex = 0
    mirrored: bool = False

    def flat_and_depth(self, points: Array) -> tuple[Stroke, Array]:
        at, depth = self.face.unrolled(points, self.neutral)
        return (at.conj() if self.mirrored else at) * self.turn + self.shift, depth

    def flat(self, points: Array) -> Stroke:
        return self.flat_and_depth(points)[0]

    def placed(self, points: Array, places: Stroke) -> "Panel":
        """Turned and moved so that two points come to these places."""
        own = self.flat(points)
        turn = complex(np.exp(1j * np.angle((places[1] - places[0]) * (own[1] - own[0]).conjugate())))
        return Panel(self.face, self.neutral, turn, complex(places[0] - own[0] * turn), self.mirrored)

    @cached_property
    def shadow(self) -> BaseGeometry:
        return self.face.shadow(self.flat)


class Skin:
    """The planes and cylinders that run on from one face, and have the sheet's thickness behind them."""

    def __init__(self, solid: Solid, base: Face, thickness: float, k_factor: float) -> None:
        self.solid, self.base, self.thickness, self._k_factor = solid, base, thickness, k_factor
        self.slack = 0.005 + 0.005 * thickness
        self.panels = {base: _as_modelled(base)}
        self._corners = np.array([face.points[0] for face in solid.faces])
        # The faces of the other skin, behind each of this one.
        self.backs = {base: self._behind(self.panels[base])}
        # Two routes to one face put it in different places, as round a tube.
        self.is_closed = False
        for face in (reached := [base]):
            reached += self._attach_to(self.panels[face])

    def _attach_to(self, panel: Panel) -> list[Face]:
        attached = []
        for edge, other in ((each, face) for each in panel.face.edges for face in each.faces):
            start = edge.points[0]
            if other is panel.face or panel.face.normal_at(start) @ other.normal_at(start) < _TANGENT:
                continue
            ends = edge.points[[0, np.linalg.norm(edge.points - start, axis=1).argmax()]]
            if other in self.panels:
                self.is_closed |= bool(np.abs(self.panels[other].flat(ends) - panel.flat(ends)).max() > GAP)
                continue
            neutral = self.thickness * (1 - self._k_factor if other.radius > 0 else self._k_factor)
            new = Panel(other, neutral, mirrored=panel.mirrored).placed(ends, panel.flat(ends))
            # A bend that is sharp on its inside has no face there.
            if (back := self._behind(new)) or abs(other.radius - self.thickness) < self.slack:
                self.panels[other], self.backs[other] = new, back
                attached.append(other)
        return attached

    def _behind(self, panel: Panel) -> list[Face]:
        def is_back(points: Array) -> Array:
            return np.asarray(np.abs(panel.flat_and_depth(points)[1] - self.thickness) < self.slack)

        near = (self.solid.faces[at] for at in np.flatnonzero(is_back(self._corners)))
        backs = (face for face in near if face.kind == panel.face.kind and is_back(face.points).all())
        return [face for face in backs if _overlap(panel, face).area > GAP**2]

    @cached_property
    def volume(self) -> float:
        """The area of the mid-surface × the thickness."""
        half = self.thickness / 2
        return self.thickness * sum(f.area * (1 - half / f.radius if f.radius else 1) for f in self.panels)

    @cached_property
    def bends(self) -> tuple[Bend, ...]:
        """A bend may be modelled as several faces: side by side, or with a hole between them."""
        cylinders = [face for face in self.panels if face.kind == "cylinder"]
        beside = {face: self.panels.keys() & face.neighbours for face in cylinders}

        def same_bend(face: Face) -> list[Face]:
            joined = (other for other in cylinders if other in beside[face] or beside[other] == beside[face])
            return [other for other in joined if np.abs(face.unrolled(other.points)[1]).max() < self.slack]

        bends = map(self._bend, connected(cylinders, same_bend))
        return tuple(sorted(bends, key=lambda bend: (bend.start, bend.end)))

    def _bend(self, faces: list[Face]) -> Bend:
        turn, radius = self.panels[faces[0]].turn, faces[0].radius
        zone = np.concatenate([self.panels[face].flat(face.points) for face in faces]) / turn
        middle = (zone.real.min() + zone.real.max()) / 2
        ends = as_rows((middle + 1j * np.array([zone.imag.min(), zone.imag.max()])) * turn).round(4) + 0.0
        start, end = sorted((x, y) for x, y in ends.tolist())
        inside = max(radius - self.thickness, 0.0) if radius > 0 else -radius
        return Bend(start, end, round(inside, 4), round(float(np.ptp(zone.real)), 4))


def seen_from(face: Face) -> int:
    """The model's axis, 0 to 2, that the face is most nearly square to."""
    return int(np.abs(face.outward).round(6).argmax())


def _as_modelled(base: Face) -> Panel:
    """Seen from the plus side of an axis, in the model's own coordinates, so that revisions lie alike."""
    axis = seen_from(base)
    across = np.eye(3)[(axis + 1) % 3]
    if abs(base.outward[axis]) < 1 - 1e-9:  # a tilted part lies along its longest side
        sides = np.concatenate([np.diff(edge.points, axis=0) for edge in base.edges])
        across = sides[np.linalg.norm(sides, axis=1).round(6).argmax()]
    panel = Panel(base, 0.0, mirrored=bool(base.outward[axis] < 0))
    return panel.placed(np.array([np.zeros(3), across]), np.array([0j, 1]))


def _overlap(panel: Panel, face: Face) -> BaseGeometry:
    """Of a face that looks the other way."""
    if panel.face.normal_at(face.points[0]) @ face.normal_at(face.points[0]) > 0:
        return shapely.Polygon()
    return shapely.make_valid(panel.shadow) & shapely.make_valid(face.shadow(panel.flat))


def _opposite(solid: Solid, base: Face) -> tuple[Face, float] | None:
    """The face behind this one, at the median of the solid's depth there."""
    panel, covered = Panel(base, 0.0), 0.0
    facing = (
        face for face in solid.faces if face.kind == "plane" and face.outward @ base.outward < -_TANGENT
    )
    depths = {face: float(base.unrolled(face.points)[1].mean()) for face in facing}
    for face in sorted(depths, key=lambda face: (round(depths[face], 4), -face.area)):
        if depths[face] > 0 and (covered := covered + _overlap(panel, face).area) > base.area / 2:
            return face, depths[face]
    return None


def skin_of(solid: Solid, k_factor: float) -> Skin | None:
    """The skin that unfolds more of the solid. None if the solid is no sheet."""
    if not (planes := [face for face in solid.faces if face.kind == "plane"]):
        return None
    base = max(planes, key=lambda face: (round(face.area, 3), *face.points.mean(axis=0).round(3)[::-1]))
    if not (found := _opposite(solid, base)):
        return None
    back, thickness = found
    skins = [Skin(solid, face, thickness, k_factor) for face in (base, back)]
    skin = skins[skins[1].volume > 1.001 * skins[0].volume]
    # Our own judgement: a sheet is at least twice as wide as it is thick, and is that thick on the whole.
    flat = shapely.geometrycollections([panel.shadow for panel in skin.panels.values()])
    width = np.abs(np.diff(as_stroke(shapely.oriented_envelope(flat)))).min()
    mean_thickness = 2 * solid.volume / sum(face.area for face in solid.faces)
    return skin if width >= 2 * thickness and 0.25 < mean_thickness / thickness < 1.2 else None
