"""Something to try the page on, for a newcomer with no file at hand."""

import io

from advisor.intake.table import Upload

SHEET = {"material": "SPCC", "thickness": "1.2 mm"}
# Each value has its unit, so that the list means the same in any units.
JOBS = [
    {"id": "A", **SHEET, "hole": "2.8 mm", "quantity": "4"},
    {"id": "B", **SHEET, "hole": "12 x 5 mm", "shape": "oblong", "quantity": "2"},
    {"id": "C", "material": "SUS304", "thickness": "1.5 mm", "hole": "2 mm", "quantity": "6"},
]
_CORNER_HOLES = [(x, y, 6.6) for y in (12, 58) for x in (12, 108)]
_CIRCLES = [*_CORNER_HOLES, (42, 42, 16), (78, 50, 4.2), (78, 34, 4.2)]


def drawing() -> Upload:
    """A 120 × 70 mm cover with round holes and a slot."""
    from ezdxf import units
    from ezdxf.filemanagement import new

    document, text = new(units=units.MM), io.StringIO()
    space = document.modelspace()
    space.add_lwpolyline([(0, 0), (120, 0), (120, 70), (0, 70)], close=True)
    space.add_lwpolyline([(64, 11, 1), (64, 17, 0), (56, 17, 1), (56, 11, 0)], "xyb", close=True)
    for x, y, diameter in _CIRCLES:
        space.add_circle((x, y), diameter / 2)
    document.write(text)
    return Upload("example.dxf", text.getvalue().encode())
