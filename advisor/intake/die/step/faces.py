"""A solid as plain geometry, in mm: its faces, and its edges as points."""

from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from advisor.intake.die.dxf.geometry.plane import Stroke, as_lines
from advisor.model.arrays import Array


@dataclass(eq=False)
class Edge:
    # Rows of x, y and z.
    points: Array
    faces: list["Face"] = field(default_factory=list)


@dataclass(eq=False)
class Face:
    """Only a plane or a cylinder has the frame, which is right-handed: across × along = outward."""

    kind: Literal["plane", "cylinder", "other"]
    area: float
    edges: list[Edge]
    # On a cylinder's axis. Its frame is that of the middle of its arc, and `along` is its axis.
    origin: Array = field(default_factory=lambda: np.zeros(3))
    along: Array = field(default_factory=lambda: np.zeros(3))
    outward: Array = field(default_factory=lambda: np.zeros(3))
    # Negative where the face is hollow, as the inside of a bend is.
    radius: float = 0.0

    @cached_property
    def points(self) -> Array:
        return np.concatenate([edge.points for edge in self.edges])

    @cached_property
    def neighbours(self) -> list["Face"]:
        return list(dict.fromkeys(face for edge in self.edges for face in edge.faces if face is not self))

    @cached_property
    def _frame(self) -> Array:
        return np.array([np.cross(self.along, self.outward), self.along, self.outward])

    def unrolled(self, points: Array, below: float = 0.0) -> tuple[Stroke, Array]:
        """Where points lie on the face, and how deep. The layer `below` the face keeps its length."""
        across, along, out = self._frame @ (points - self.origin).T
        if self.kind == "plane":
            return across + 1j * along, -out
        side = np.sign(self.radius)
        arc = np.arctan2(across, side * out) * abs(self.radius - below)
        return arc + 1j * along, self.radius - side * np.hypot(across, out)

    def normal_at(self, point: Array) -> Array:
        if self.kind != "cylinder":
            return self.outward
        spoke = point - self.origin
        return np.asarray((spoke - (spoke @ self.along) * self.along) / self.radius)

    def shadow(self, flat: Callable[[Array], Stroke]) -> BaseGeometry:
        """The area inside its edges, once they are laid flat."""
        return shapely.build_area(shapely.MultiLineString(list(as_lines(self.strokes(flat)))))

    def strokes(self, flat: Callable[[Array], Stroke]) -> list[Stroke]:
        ends = np.cumsum([len(edge.points) for edge in self.edges])[:-1]
        return list(np.split(flat(self.points).round(7), ends))


@dataclass(frozen=True)
class Solid:
    faces: list[Face]
    volume: float


def connected(faces: Iterable[Face], joined: Callable[[Face], Collection[Face]]) -> list[list[Face]]:
    """These faces in groups, each of which hangs together."""
    waiting, groups = dict.fromkeys(faces), []
    while waiting:
        group = [waiting.popitem()[0]]
        for face in group:
            for other in joined(face):
                if other in waiting:
                    del waiting[other]
                    group.append(other)
        groups.append(group)
    return groups
