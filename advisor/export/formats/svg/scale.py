"""An axis laid along a stretch of the picture."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from advisor.export.blocks import Axis

_MOST_TICKS = 8


@dataclass(frozen=True)
class Scale:
    low: float
    high: float
    log: bool
    start: float
    end: float

    def __call__(self, value: float) -> float:
        low, high, at = (math.log10(v) if self.log else v for v in (self.low, self.high, value))
        return self.start + (at - low) / (high - low) * (self.end - self.start)

    def can_place(self, value: float) -> bool:
        return math.isfinite(value) and (value > 0 or not self.log)

    def ticks(self) -> list[float]:
        """
        >>> Scale(0, 2000, False, 0, 1).ticks(), Scale(100, 1e4, True, 0, 1).ticks()
        ([0.0, 500.0, 1000.0, 1500.0, 2000.0], [100.0, 1000.0, 10000.0])
        """
        if self.log:
            powers = _multiples(math.log10(self.low), math.log10(self.high), 1)
            return [10**power for power in powers[:: math.ceil(len(powers) / _MOST_TICKS) or 1]]
        return _multiples(self.low, self.high, _step(self.high - self.low))


def _multiples(low: float, high: float, step: float) -> list[float]:
    return [float(n * step) for n in range(math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9) + 1)]


def _step(span: float) -> float:
    power = 10.0 ** math.floor(math.log10(span / _MOST_TICKS))
    return next(each * power for each in (1, 2, 5, 10, 20) if span / (each * power) <= _MOST_TICKS)


def scale_of(axis: Axis, values: Sequence[float], start: float, end: float) -> Scale:
    """An end that the axis leaves open is rounded outwards from the values."""
    usable = [value for value in values if math.isfinite(value) and (value > 0 or not axis.log)] or [1.0]
    least, most = min(usable), max(usable)
    if axis.log:
        low, high = 10.0 ** math.floor(math.log10(least)), 10.0 ** math.ceil(math.log10(most))
    else:
        step = _step(most - least or abs(most) or 1)
        low, high = math.floor(least / step) * step, math.ceil(most / step) * step
    low, high = low if axis.low is None else axis.low, high if axis.high is None else axis.high
    if high <= low:
        high = low * 10 if axis.log else low + 1
    return Scale(low, high, axis.log, start, end)
