"""Plain geometry. A line is a closed list of (x, y, bulge), as in a DXF polyline."""

import math

import numpy as np
import shapely

QUARTER = math.tan(math.pi / 8)  # the bulge of a quarter circle
STANDARD = ("round", "rectangle", "rounded", "oblong", "flatted")
FREE_FORM = ("dee", "ell", "mirrored_ell", "triangle")


def line_of(shape, p, w, r=0):
    """P long along x and W wide, about the origin."""
    x, y = p / 2, w / 2
    match shape:
        case "round":
            return [(x, 0, 1), (-x, 0, 1)]
        case "rectangle":
            return [(x, -y, 0), (x, y, 0), (-x, y, 0), (-x, -y, 0)]
        case "rounded":
            half = [(x - r, -y, QUARTER), (x, r - y, 0), (x, y - r, QUARTER), (x - r, y, 0)]
            return half + [(-a, -b, bulge) for a, b, bulge in half]
        case "oblong":
            return [(x - y, -y, 1), (x - y, y, 0), (y - x, y, 1), (y - x, -y, 0)]
        case "flatted":
            end, bulge = math.sqrt(x * x - y * y), math.tan(math.asin(y / x) / 2)
            return [(end, -y, bulge), (end, y, 0), (-end, y, bulge), (-end, -y, 0)]
        case "dee":  # a circle with one flat
            flat = w - x
            end = math.sqrt(x * x - flat * flat)
            return [(end, flat, 0), (-end, flat, math.tan((math.pi - math.acos(flat / x)) / 2))]
        case "ell":
            return [(-x, -y, 0), (x, -y, 0), (x, 0, 0), (0, 0, 0), (0, y, 0), (-x, y, 0)]
        case "mirrored_ell":
            return [(-a, b, 0) for a, b, _ in reversed(line_of("ell", p, w))]
        case "triangle":
            return [(-x, -y, 0), (x, -y, 0), (0, y, 0)]
    raise ValueError(shape)


def placed(line, x, y, degrees):
    turn = complex(math.cos(math.radians(degrees)), math.sin(math.radians(degrees)))
    points = [(complex(a, b) * turn + complex(x, y), bulge) for a, b, bulge in line]
    return [(point.real, point.imag, bulge) for point, bulge in points]


def polygon_of(line):
    """Arcs become chords of one degree."""
    points = []
    for (x, y, bulge), (next_x, next_y, _) in zip(line, line[1:] + line[:1], strict=True):
        start, end, sweep = complex(x, y), complex(next_x, next_y), 4 * math.atan(bulge)
        if not bulge:
            points.append(start)
            continue
        centre = (start + end) / 2 + (end - start) * 0.5j / math.tan(sweep / 2)
        steps = np.linspace(0, sweep, math.ceil(math.degrees(sweep)), endpoint=False)
        points.extend(centre + (start - centre) * np.exp(1j * steps))
    return shapely.Polygon(np.column_stack([np.real(points), np.imag(points)]))


def disc(centre, diameter):
    return shapely.Point(centre).buffer(diameter / 2, quad_segs=90)


def grown(polygon, by):
    return polygon.buffer(by, quad_segs=32)


def gap(one, other):
    """Between two shapes; -1 where they overlap."""
    return -1 if one.intersects(other) else one.distance(other)


def section_of(polygon):
    """(perimeter, area, least principal second moment), and how much bending raises the worst stress.

    The load acts at the centre of the cut line, which on a free form is not the centre of its area.
    """
    ring = shapely.orient_polygons(polygon).exterior
    corners = np.array(ring.coords) - polygon.centroid.coords[0]
    a, b = corners[:-1], corners[1:]
    twice_area = a[:, 0] * b[:, 1] - b[:, 0] * a[:, 1]
    moments = sum((each.T * twice_area) @ each for each in (a, b, a + b)) / 24
    off_centre = np.subtract(ring.centroid.coords[0], polygon.centroid.coords[0])
    peak = 1 + polygon.area * (corners @ np.linalg.solve(moments, off_centre)).max()
    return (polygon.length, polygon.area, np.linalg.eigvalsh(moments)[0]), peak
