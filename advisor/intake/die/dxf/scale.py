"""A drawing's unit, since headers lie about it or leave it out, and whether it is at full size."""

import math
import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
import shapely
from shapely import Polygon

from advisor.intake.die.dxf.cad_file.dimensions import Measure
from advisor.intake.die.dxf.cad_file.linework import Linework
from advisor.intake.die.dxf.geometry.plane import Stroke
from advisor.intake.die.dxf.reading import RATIO
from advisor.language.doubts import Doubt
from advisor.language.numbers import trimmed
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
_SCALE_NOTE = re.compile(
    rf"(?:scale|ma(?:ß|ss)stab|尺度|縮尺|比例|มาตราส่วน|สเกล|^[sm](?![a-z0-9]))\W{{0,4}}{RATIO}|^(?=.*:){RATIO}$"
)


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


def enlargement(linework: Linework, unit_mm: float, given_scale: float | None) -> tuple[float, list[Message]]:
    """What the drawn sizes are multiplied by to give the real ones."""
    if given_scale is not None:
        return 1 / given_scale, [Message("drawing.scale_given", scale=_as_ratio(1 / given_scale))]
    measures = linework.measures
    factors = [_factor(measure, unit_mm) for measure in measures]
    if not measures:
        stated = _stated_scales(linework.notes) - {"1:1"}
        return 1, [Doubt("drawing.scale_noted", scale=sorted(stated)[:3])] if stated else []
    if not (odd := [measure for measure, factor in zip(measures, factors, strict=True) if factor != 1]):
        return 1, []
    # One typed figure may only be a size that was changed without redrawing it.
    if len(set(factors)) == 1 and factors[0] and (len(measures) > 1 or not odd[0].rounding):
        return factors[0], [Doubt("drawing.scale_from_dimensions", scale=_as_ratio(factors[0]))]
    figures = {"shown": odd[0].shown, "drawn": odd[0].drawn}
    return 1, [Doubt("drawing.dimensions_disagree", count=len(odd), total=len(measures), **figures)]


def _factor(measure: Measure, unit_mm: float) -> float | None:
    """The usual scale that explains a dimension, if one does. It may also show the size in another unit."""
    ratios = [measure.shown / measure.drawn / change for change in (unit_mm, 1, INCH, 1 / INCH)]
    slack = max(1e-3, measure.rounding / measure.shown)
    if any(math.isclose(ratio, 1, rel_tol=slack) for ratio in ratios):
        return 1
    for ratio in sorted(ratios[1:], key=lambda ratio: abs(math.log(ratio))):
        times = max(ratio, 1 / ratio)
        usual = round(times * 2) / 2 if times < 3 else round(times)
        if math.isclose(times, usual, rel_tol=min(slack, 0.01)):
            return usual if ratio > 1 else 1 / usual
    return None


def _stated_scales(notes: Iterable[str]) -> set[str]:
    """
    >>> sorted(_stated_scales(["SCALE 1:2", "尺度：５／１", "1:4", "1/4", "M6", "12:30", "TAPER 1:50"]))
    ['1:2', '1:4', '5:1']
    """
    found = (_SCALE_NOTE.search(unicodedata.normalize("NFKC", note).lower().strip()) for note in notes)
    ratios = ([side for side in each.groups() if side] for each in found if each)
    return {":".join(sides) for sides in ratios if "1" in sides}


def _as_ratio(factor: float) -> str:
    return f"1:{trimmed(factor)}" if factor >= 1 else f"{trimmed(1 / factor)}:1"
