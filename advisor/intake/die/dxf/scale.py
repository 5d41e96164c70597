"""Settle which unit a drawing is in, since headers lie about it or leave it out."""

from dataclasses import dataclass

import numpy as np
import shapely
from shapely import Polygon

from advisor.intake.die.dxf.geometry.plane import Stroke
from advisor.language.doubts import Doubt
from advisor.language.voice import Message
from advisor.model.part import Part
from advisor.model.units import INCH

UNIT_MM = {
    "inch": INCH,
    "ft": 12 * INCH,
    "mm": 1.0,
    "cm": 10.0,
    "m": 1000.0,
    "mil": INCH / 1000,
    "µm": 0.001,
    "dm": 100.0,
}
# By $INSUNITS. The codes left out are miles, light years and the like.
HEADER_UNITS = {1: "inch", 2: "ft", 4: "mm", 5: "cm", 6: "m", 9: "mil", 13: "µm", 14: "dm"}

# Our own judgement of what is pierced in a press, mm. Outside the possible range the header is
# overruled; outside the usual range it is only questioned.
_POSSIBLE_PART = (1.0, 3000.0)
_USUAL_PART = (8.0, 1200.0)
USUAL_HOLE = (0.8, 60.0)


@dataclass(frozen=True)
class Extent:
    """The size of the part and of its middling hole, in the drawing's unit."""

    part: float
    hole: float | None

    def possible(self, unit: str) -> bool:
        return _POSSIBLE_PART[0] <= self.part * UNIT_MM[unit] <= _POSSIBLE_PART[1]

    def usual(self, unit: str) -> bool:
        hole = self.hole is None or USUAL_HOLE[0] <= self.hole * UNIT_MM[unit] <= USUAL_HOLE[1]
        return hole and _USUAL_PART[0] <= self.part * UNIT_MM[unit] <= _USUAL_PART[1]


def extent_of(contours: list[Polygon], scale: float) -> Extent:
    bounds = shapely.bounds(np.array(contours)) / scale
    low, high = bounds[:, :2], bounds[:, 2:]
    sizes = high - low
    largest = sizes.max(axis=1).argmax()
    inside = ((low > low[largest]) & (high < high[largest])).all(axis=1)
    if inside.any():
        # What lies beside the part, perhaps far away, says nothing about its size.
        return Extent(float(sizes[largest].max()), float(np.median(sizes[inside].min(axis=1))))
    hole = float(np.median(sizes.min(axis=1))) if len(sizes) > 1 else None
    return Extent(float((high.max(axis=0) - low.min(axis=0)).max()), hole)


def first_scale(strokes: list[Stroke], stated: float) -> float:
    """Gaps are judged in mm, so figures that look too small are magnified until their unit is known."""
    points = np.concatenate(strokes) if strokes else np.zeros(1)
    span = float(max(np.ptp(points.real), np.ptp(points.imag)))
    return 100 / span if 1e-6 < span * stated < _USUAL_PART[0] else stated


def choose_unit(header: str | None, extent: Extent) -> str:
    if header is not None and extent.possible(header):
        return header
    usual = [unit for unit in ("mm", "inch") if extent.usual(unit)]
    possible = [unit for unit in ("mm", "inch") if extent.possible(unit)]
    # Metres come last, for figures that are too small for a punch even as inches.
    if extent.usual("m") and (not possible or (extent.hole or 1) * INCH < USUAL_HOLE[0] / 2):
        usual.append("m")
    return (usual or possible or [header or "mm"])[0]


def unit_messages(part: Part, header: str | None, extent: Extent, *, given: bool) -> list[Message]:
    width, height = part.size
    read = {"unit": part.unit, "width": width, "height": height}

    def as_if(unit: str) -> dict[str, str | float]:
        ratio = UNIT_MM[unit] / part.unit_mm
        return {"other": unit, "other_width": width * ratio, "other_height": height * ratio}

    other = as_if("inch" if part.unit == "mm" else "mm")
    if given:
        notes = [Message("drawing.units_given", **read)]
    elif header is None:
        kind = Doubt if extent.usual("mm") and extent.usual("inch") else Message
        notes = [kind("drawing.units_assumed", **read, **other)]
    elif header != part.unit:
        notes = [Doubt("drawing.units_overruled", **read, **as_if(header))]
    else:
        notes = [Message("drawing.units_from_header", **read)]
    # Hardly anyone draws a stamping in metres or feet; such a header is usually a program's default.
    if not given and (not extent.usual(part.unit) or part.unit not in ("mm", "inch")):
        notes.append(Doubt("drawing.units_doubtful", unit=part.unit, **other))
    return notes
