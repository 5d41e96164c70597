"""What a dimension shows, beside what it measures on the drawing."""

import re
from typing import NamedTuple

from ezdxf.entities.dimension import Dimension
from ezdxf.tools.text import plain_mtext

# A figure typed over the measurement, with nothing but a sign for diameter or radius and a count before it.
_TYPED = re.compile(r"(?:\d+ ?[-xX×] ?(?=\D))?(?:%%[cC]|[Øø⌀φΦR])? ?(?P<whole>\d*)(?:\.(?P<decimals>\d+))?")


class Measure(NamedTuple):
    """In the drawing's unit."""

    shown: float
    drawn: float
    # Half the last digit of a typed figure; 0 for one that CAD works out.
    rounding: float


def measure_of(dimension: Dimension, block_scale: float) -> Measure | None:
    """None for an angle, for words in place of the figure, and for a dimension that cannot be worked out."""
    if dimension.dimtype in (Dimension.ANGULAR, Dimension.ANGULAR_3P):
        return None
    try:
        measured, factor = dimension.get_measurement(), float(dimension.override().get("dimlfac", 1))
    except Exception:  # It is not cut, so no fault in it stops the reading.
        return None
    length, text = abs(measured), dimension.dxf.text
    if not (1e-9 < length * block_scale < 1e9 and abs(factor) < 1e9):
        return None
    if not text or "<>" in text:
        # A negative DIMLFAC holds only in paper space.
        return Measure(length * (factor if factor > 0 else 1), length * block_scale, 0)
    typed = _TYPED.fullmatch(str(plain_mtext(text)).strip()[:40])
    if not typed or dimension.dimtype == Dimension.ORDINATE:
        return None
    decimals = typed["decimals"] or ""
    shown = float(f"0{typed['whole']}.{decimals}")
    return Measure(shown, length * block_scale, 0.5 * 10 ** -len(decimals)) if shown else None
