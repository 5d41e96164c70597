"""A large die to time."""

import math
import random
from pathlib import Path

import ezdxf

from advisor.model.part import standard_contour
from advisor.model.shapes import Shape

_PITCH = 30.0
_DIAMETERS = (2.0, 2.5, 3.0, 3.3, 4.0, 4.2, 5.0, 5.5, 6.0, 6.6, 8.0, 9.0, 10.0, 12.0)
_SHAPED = ((8.0, 4.0), (10.0, 5.0), (12.0, 6.0))


def write_plate(path: Path | str, holes: int = 500) -> None:
    """A seeded plate in mm: round holes, slots, rectangles, a few specials, and some close pairs."""
    chance, document = random.Random(6), ezdxf.new(units=ezdxf.units.MM)
    space, columns = document.modelspace(), math.ceil(math.sqrt(holes))
    drawn = cell = 0
    while drawn < holes:
        x, y = (_PITCH * (1 + each) for each in reversed(divmod(cell, columns)))
        kind, (length, width), angle = chance.random(), chance.choice(_SHAPED), chance.choice((0, 30, 90))
        if kind < 0.08 and drawn + 2 <= holes:
            apart = chance.uniform(5.5, 10)
            for side in (-1, 1):
                space.add_circle((x + side * apart / 2, y), chance.choice(_DIAMETERS[:4]) / 2)
            drawn += 1
        elif kind < 0.75:
            space.add_circle((x, y), chance.choice(_DIAMETERS) / 2)
        elif kind < 0.87:
            half, r = (length - width) / 2, width / 2
            corners = [(half, -r, 1), (half, r, 0), (-half, r, 1), (-half, -r, 0)]
            space.add_lwpolyline(corners, "xyb", close=True).rotate_z(math.radians(angle)).translate(x, y, 0)
        elif kind < 0.98:
            space.add_lwpolyline(
                standard_contour(Shape.RECTANGLE, length, width, 0, (x, y), angle).tolist(), close=True
            )
        else:
            space.add_lwpolyline([(x - 5, y - 3), (x + 5, y - 3), (x, y + 5)], close=True)
        drawn, cell = drawn + 1, cell + 1
    right, top = _PITCH * (columns + 1), _PITCH * (math.ceil(cell / columns) + 1)
    space.add_lwpolyline([(0, 0), (right, 0), (right, top), (0, top)], close=True)
    document.saveas(path)


def write_traced(path: Path, points: int, *, spline: bool) -> None:
    """One free-form hole of many points: a scan's jagged polyline, or a spline through fit points."""
    chance, document = random.Random(6), ezdxf.new(units=ezdxf.units.MM)
    space, ring = document.modelspace(), []
    for angle in (math.tau * at / points for at in range(points)):
        radius = 8 + 0.5 * math.sin(5 * angle) + (0 if spline else chance.uniform(-0.01, 0.01))
        ring.append((30 + radius * math.cos(angle), 20 + radius * math.sin(angle)))
    (space.add_spline if spline else space.add_lwpolyline)([*ring, ring[0]])
    space.add_lwpolyline([(0, 0), (60, 0), (60, 44), (0, 44)], close=True)
    document.saveas(path)


def write_perforated(path: Path, holes: int) -> None:
    """A table of Ø3 holes in rows of 25, each 5 mm from six others, so that every head clashes."""
    cells = (divmod(at, 25) for at in range(holes))
    path.write_text("x,y,size\n" + "".join(f"{5 * i + 2.5 * (j % 2)},{4.33 * j:.2f},3\n" for j, i in cells))
