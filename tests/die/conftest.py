import ezdxf
import pytest

PLATE = [(0, 0), (100, 0), (100, 60), (0, 60)]


@pytest.fixture
def die(punch):
    """Draws a 100 × 60 part and runs it in 1 mm sheet of 300 MPa shear."""

    def run(*flags, circles=(), polygons=(), outline=PLATE):
        document = ezdxf.new(units=ezdxf.units.MM)
        for corners in (outline, *polygons):
            document.modelspace().add_lwpolyline(corners, close=True)
        for x, y, diameter in circles:
            document.modelspace().add_circle((x, y), diameter / 2)
        document.saveas("part.dxf")
        sheet = () if "--against" in flags else ("--shear", "300MPa", "--thickness", 1)
        return punch("die", "part.dxf", *sheet, "--json", *flags)

    return run
