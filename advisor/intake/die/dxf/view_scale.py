"""Whether the part is drawn at full size, judged by what its dimensions and notes say."""

import math
import re
import unicodedata
from collections.abc import Iterable

from advisor.intake.die.dxf.cad_file.dimensions import Measure
from advisor.intake.die.dxf.cad_file.linework import Linework
from advisor.intake.die.dxf.reading import RATIO
from advisor.language.doubts import Doubt
from advisor.language.numbers import trimmed
from advisor.language.voice import Message
from advisor.model.units import INCH

_SCALE_NOTE = re.compile(
    rf"(?:scale|ma(?:ß|ss)stab|尺度|縮尺|比例|มาตราส่วน|สเกล|^[sm](?![a-z0-9]))\W{{0,4}}{RATIO}|^(?=.*:){RATIO}$"
)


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
