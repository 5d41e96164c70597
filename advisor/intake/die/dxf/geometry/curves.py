"""Each kind of DXF curve as points that lie exactly on it, seen from above."""

import cmath
import math
from collections.abc import Iterable
from itertools import pairwise
from typing import Any

import numpy as np
from ezdxf.entities.arc import Arc
from ezdxf.entities.circle import Circle
from ezdxf.entities.dxfentity import DXFEntity
from ezdxf.entities.ellipse import Ellipse
from ezdxf.entities.line import Line
from ezdxf.entities.lwpolyline import LWPolyline
from ezdxf.entities.polyline import Polyline
from ezdxf.entities.spline import Spline
from ezdxf.lldxf.const import VTX_SPLINE_FRAME_CONTROL_POINT
from ezdxf.math import Vec3
from scipy.interpolate import CubicSpline

from advisor.intake.die.dxf.geometry.plane import Stroke, as_rows
from advisor.language.errors import InputError
from advisor.model.arcs import ARC_STEP
from advisor.model.arrays import Array

MOST_POINTS = 4_000_000
# A curve whose plane leans more than this, in radians, would be seen foreshortened.
_LEAN = 1e-3
_HIGHEST_DEGREE = 11


class TiltedError(Exception):
    """The entity does not lie parallel to the XY plane."""


def faces_down(entity: DXFEntity) -> bool:
    """CAD mirrors an arc by turning its own z axis down, which also reverses its x axis."""
    normal = Vec3(entity.dxf.extrusion)
    if math.hypot(normal.x, normal.y) > _LEAN * abs(normal.z):
        raise TiltedError
    return bool(normal.z < 0)


def trace(entity: DXFEntity) -> Stroke | None:
    """The points along a curve, in its block's coordinates; None for anything that is not a curve."""
    dxf = entity.dxf
    if isinstance(entity, Line):
        return _from_above([dxf.start, dxf.end])
    if isinstance(entity, Spline):
        return _spline(entity)
    if isinstance(entity, Ellipse):
        major = complex(dxf.major_axis.x, dxf.major_axis.y)
        minor = major * dxf.ratio * (-1j if faces_down(entity) else 1j)
        angles = _angles(dxf.start_param, _sweep(dxf.start_param, dxf.end_param))
        centre = complex(dxf.center.x, dxf.center.y)
        return np.asarray(centre + major * np.cos(angles) + minor * np.sin(angles))
    if isinstance(entity, Circle):
        start, sweep = 0.0, math.tau
        if isinstance(entity, Arc):
            start = math.radians(dxf.start_angle)
            sweep = _sweep(start, math.radians(dxf.end_angle))
        points = complex(dxf.center.x, dxf.center.y) + abs(dxf.radius) * np.exp(1j * _angles(start, sweep))
    elif isinstance(entity, LWPolyline):
        points = _bulged([(complex(x, y), bulge) for x, y, bulge in entity.get_points("xyb")], entity.closed)
    elif isinstance(entity, Polyline) and (entity.is_2d_polyline or entity.is_3d_polyline):
        vertices = [v.dxf for v in entity.vertices if not v.dxf.flags & VTX_SPLINE_FRAME_CONTROL_POINT]
        if entity.is_3d_polyline:
            return _from_above(v.location for v in vertices + (vertices[:1] if entity.is_closed else []))
        points = _bulged([(complex(v.location.x, v.location.y), v.bulge) for v in vertices], entity.is_closed)
    else:
        return None
    return np.asarray(-points.conj() if faces_down(entity) else points)


def unswept(entity: DXFEntity) -> Stroke | None:
    """The whole curve of an arc whose two angles are equal. Some programs mean that, and others nothing."""
    if isinstance(entity, Arc) and entity.dxf.start_angle == entity.dxf.end_angle and entity.dxf.radius:
        whole: Arc | Ellipse = entity.copy()
        whole.dxf.end_angle += 360
    elif isinstance(entity, Ellipse) and entity.dxf.start_param == entity.dxf.end_param:
        whole = entity.copy()
        whole.dxf.end_param += math.tau
    else:
        return None
    return trace(whole)


def _from_above(vertices: Iterable[Vec3]) -> Stroke:
    x, y, z = np.array([vertex.xyz for vertex in vertices]).reshape(-1, 3).T
    if z.any() and np.ptp(z) > _LEAN * (np.ptp(x) + np.ptp(y)):
        raise TiltedError
    return np.asarray(x + 1j * y)


def _sweep(start: float, end: float) -> float:
    """Equal angles draw nothing, while angles a turn apart draw the whole curve."""
    sweep = (end - start) % math.tau
    return math.tau if sweep < 1e-5 and abs(end - start) > 1 else sweep


def _angles(start: float, sweep: float) -> Array:
    steps = max(2, math.ceil(abs(sweep) / ARC_STEP - 1e-9))
    return start + np.arange(steps + 1) * (sweep / steps)


def _bulged(vertices: list[tuple[complex, float]], closed: bool) -> Stroke:
    """A vertex's bulge is the tangent of a quarter of the arc that runs from it to the next."""
    points = [point for point, _ in vertices[:1]]
    for (start, bulge), (end, _) in pairwise(vertices + vertices[:1] if closed else vertices):
        if abs(bulge) > 1e-7 and start != end:
            sweep = 4 * math.atan(bulge)
            spoke = (end - start) / (cmath.exp(1j * sweep) - 1)
            points += (start + spoke * (np.exp(1j * _angles(0, sweep)[1:-1]) - 1)).tolist()
            check_points(len(points))
        points.append(end)
    return np.array(points, dtype=complex)


def _spline(entity: Spline) -> Stroke:
    if not entity.control_point_count():
        return _through_fit_points(entity)
    if entity.dxf.degree > _HIGHEST_DEGREE:
        raise InputError("drawing.damaged")
    spline = entity.construction_tool()
    knots, degree = spline.knots(), spline.degree
    legs = np.diff(_from_above(spline.control_points))
    parameters: list[float] = []
    for span in range(degree, spline.count):
        if knots[span + 1] > knots[span]:
            # A span turns no more than its control polygon does, though not at an even rate.
            own = [leg for leg in legs[span - degree : span].tolist() if leg]
            turn = sum(abs(cmath.phase(after / before)) for before, after in pairwise(own))
            steps = max(1, math.ceil(1.25 * turn / ARC_STEP))
            parameters += [knots[span] + (knots[span + 1] - knots[span]) * i / steps for i in range(steps)]
            check_points(len(parameters))
    return np.array([complex(p.x, p.y) for p in spline.points([*parameters, knots[spline.count]])])


def _through_fit_points(entity: Spline) -> Stroke:
    """CAD's cubic by chord length. ezdxf would leave a closed one open, and solves it with a full matrix."""
    points, dxf = _from_above(Vec3.list(entity.fit_points)), entity.dxf
    points = np.append(points, points[0]) if entity.closed else points
    points = points[np.append(True, np.abs(np.diff(points)) > 1e-9)]
    tangents = [complex(*each.xyz[:2]) for each in (dxf.start_tangent, dxf.end_tangent) if each]
    ends: Any = "natural"
    if entity.closed:
        points[-1], ends = points[0], "periodic"
    elif len(tangents) == 2 and all(tangents):
        ends = [(1, np.array([each.real, each.imag]) / abs(each)) for each in tangents]
    chords = np.abs(np.diff(points))
    along = np.append(0, np.cumsum(chords))
    curve = CubicSpline(along, as_rows(points), bc_type=ends)
    # The legs of each span's control polygon, which turns at least as much as the span.
    headings = curve(along, 1) @ [1, 1j]
    first, last = headings[:-1], headings[1:]
    middle = 3 * np.diff(points) / chords - first - last
    turns = np.abs(np.angle(middle * first.conj())) + np.abs(np.angle(last * middle.conj()))
    steps = np.append(0, np.cumsum(np.maximum(1, np.ceil(1.25 * turns / ARC_STEP))))
    check_points(int(steps[-1]))
    return np.asarray(curve(np.interp(np.arange(steps[-1] + 1), steps, along)) @ [1, 1j])


def check_points(count: int) -> None:
    if count > MOST_POINTS:
        raise InputError("drawing.too_dense")
