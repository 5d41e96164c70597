"""How much of a curve each steel's evidence supports, and the curve to write."""

from contextlib import suppress
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from scipy.special import bdtrc

from advisor.calibration.evidence import Sections
from advisor.calibration.likelihood import Interval, LifeFit, NotConverged
from advisor.language.voice import Message
from advisor.model.arrays import Array, Index
from advisor.shop.fatigue_curves import Curve
from advisor.shop.rules import threshold
from advisor.shop.shop import Shop

_BAND_POINTS = 5
_LEAST_BAND = 1.1  # a log at one stress still gets a band wide enough to see
_POINT_DIGITS = 4


class Band(NamedTuple):
    """The fitted lives at a few stresses. `life` and its interval are for the reliability asked."""

    stress: Array
    median: Array
    life: Array
    low: Array
    high: Array


@dataclass(frozen=True)
class Fitted:
    line: LifeFit
    slope_interval: Interval | None  # None where the handbook's slope is kept
    scatter_interval: Interval
    band: Band
    curve: Curve  # its source is left to whoever knows the log's name
    outliers: Index  # rows of the log
    notes: list[Message]


@dataclass(frozen=True)
class SteelResult:
    steel: int
    name: str
    handbook: Curve | None
    sections: Sections
    fitted: Fitted | None
    refusal: Message | None = None

    @property
    def punches(self) -> int:
        return len(np.unique(self.sections.row))

    @property
    def breakages(self) -> int:
        return int(self.sections.broke.sum())


class _Refused(Exception):
    def __init__(self, key: str, **fields: Any) -> None:
        self.reason = Message(f"calibration.{key}", **fields)


def fit_steels(sections: Sections, reliability: float, shop: Shop) -> list[SteelResult]:
    results = []
    for steel in np.unique(sections.steel).tolist():
        own = sections.take(sections.steel == steel)
        name, handbook = shop.steels.name[steel], shop.curves.handbook(steel)
        try:
            results.append(SteelResult(steel, name, handbook, own, _fit(name, handbook, own, reliability)))
        except _Refused as refused:
            results.append(SteelResult(steel, name, handbook, own, None, refused.reason))
        except NotConverged:
            results.append(
                SteelResult(steel, name, handbook, own, None, Message("calibration.not_converged"))
            )
    return results


def handbook_slope(curve: Curve | None) -> float | None:
    """From the first point of the handbook's curve to its last."""
    if curve is None:
        return None
    return float(np.log(curve.shots[-1] / curve.shots[0]) / np.log(curve.stress[0] / curve.stress[-1]))


def _fit(steel: str, handbook: Curve | None, sections: Sections, reliability: float) -> Fitted:
    known = handbook_slope(handbook)
    line, notes = _line(sections, known)
    if (shoulder := _weaker_section(sections, line)) is not None:
        weaker = sections.take(sections.shoulder == shoulder)
        alone, why = _line(weaker, known)
        if _no_more_hopeful(alone, line, sections, reliability):
            sections, line = weaker, alone
            notes = [*why, Message("calibration.shoulders_alone" if shoulder else "calibration.tips_alone")]
        else:
            notes.append(Message("calibration.sections_differ"))
    slopes = line.slope_interval() if line.own_slope else None
    if slopes and not _slope_stands(line.slope, slopes, known):
        line = LifeFit(sections.stress, sections.shots, sections.broke, known)
        notes.append(Message("calibration.slope_unsure", low=slopes[0], high=slopes[1]))
        slopes = None
    if line.scatter_is_floor:
        notes.append(Message("calibration.scatter_floor", scatter=line.scatter))

    band = _band(line, sections.stress[sections.broke], reliability)
    curve, lowered = _curve(steel, sections, line, slopes, band, reliability)
    far = np.where(sections.broke, np.abs(line.scores), line.scores) > threshold("outlier_deviations")
    return Fitted(
        line, slopes, line.scatter_interval(), band, curve, np.unique(sections.row[far]), notes + lowered
    )


def _line(sections: Sections, known: float | None) -> tuple[LifeFit, list[Message]]:
    """With its own slope where the breakages are many enough, and show one."""
    broken = np.sort(sections.stress[sections.broke])
    count, each = len(broken), int(threshold("slope_end_breakages"))
    needs = {
        "count": count,
        "many": threshold("slope_breakages"),
        "each": each,
        "apart": threshold("slope_stress_ratio") - 1,
    }
    many = count >= threshold("slope_breakages")
    if many and broken[-each] >= broken[each - 1] * threshold("slope_stress_ratio"):
        return LifeFit(sections.stress, sections.shots, sections.broke), []
    # Breakages bunch at the top by chance, and more so when the slope comes out steep. To pass over all such
    # logs would leave mostly flat slopes, so one that pins its slope well is taken too.
    if many and broken[-each] >= broken[each - 1] * threshold("least_stress_ratio"):
        with suppress(NotConverged):
            line = LifeFit(sections.stress, sections.shots, sections.broke)
            if _like_fatigue(line.slope, slopes := line.slope_interval()) and _sharp(slopes):
                return line, []
    if known is None:
        raise _Refused("no_slope_to_keep", **needs)
    if count < threshold("least_breakages"):
        raise _Refused("too_few", count=count, least=threshold("least_breakages"))
    why = Message("calibration.slope_one_level" if many else "calibration.slope_few", **needs)
    return LifeFit(sections.stress, sections.shots, sections.broke, known), [why]


def _weaker_section(sections: Sections, line: LifeFit) -> bool | None:
    """True for shoulders and False for tips, if they break too often to share a curve with the others.

    A shoulder's stress rests on a nominal concentration factor. Where that is too high, shoulders that never
    break would lift the curve for the tips.
    """
    expected, count = line.expected_breakages, int(sections.broke.sum())
    for shoulder in (False, True):
        own = sections.shoulder == shoulder
        share = min(expected[own].sum() / expected.sum(), 1.0)
        if bdtrc(int(sections.broke[own].sum()) - 1, count, share) < threshold("section_odds"):
            return shoulder
    return None


def _no_more_hopeful(alone: LifeFit, together: LifeFit, sections: Sections, reliability: float) -> bool:
    """Amid the tips' breakages and amid the shoulders'. Leaving evidence out must not raise the curve."""
    broken = [sections.stress[sections.broke & (sections.shoulder == at)] for at in (False, True)]
    middles = np.array([np.median(stress) for stress in broken if len(stress)])
    return bool((alone.life(middles, reliability) <= together.life(middles, reliability)).all())


def _like_fatigue(slope: float, interval: Interval) -> bool:
    return interval[0] > 0 and threshold("least_slope") <= slope <= threshold("most_slope")


def _sharp(interval: Interval) -> bool:
    return interval[1] <= interval[0] * threshold("slope_interval_ratio")


def _slope_stands(slope: float, interval: Interval, known: float | None) -> bool:
    """False where the handbook's should be kept. Refuses where neither can be believed."""
    low, high = interval
    like_fatigue, sharp = _like_fatigue(slope, interval), _sharp(interval)
    handbook_fits = known is not None and low <= known <= high
    if like_fatigue and (sharp or (known is not None and not handbook_fits)):
        return True
    if handbook_fits:
        return False
    raise _Refused("slope_too_wide" if like_fatigue else "not_fatigue", slope=slope, low=low, high=high)


def _band(line: LifeFit, broken: Array, reliability: float) -> Band:
    middle = np.sqrt(broken.min() * broken.max())
    half = np.sqrt(max(broken.max() / broken.min(), _LEAST_BAND))
    stress = np.geomspace(middle * half, middle / half, _BAND_POINTS)
    low, high = np.array([line.life_interval(each, reliability) for each in stress]).T
    return Band(stress, line.life(stress, 0.5), line.life(stress, reliability), low, high)


def _curve(
    steel: str, sections: Sections, line: LifeFit, slopes: Interval | None, band: Band, reliability: float
) -> tuple[Curve, list[Message]]:
    """Stresses are whole MPa, which no spreadsheet misreads whatever its decimal mark."""
    broken, notes, share = sections.stress[sections.broke], [], 1.0
    if len(broken) < threshold("slope_breakages"):
        share = float((band.low / band.life).min())
        notes.append(Message("calibration.lowered_few", share=share))
    high = float(np.ceil(broken.max()))
    # When very few break, the fit reaches shots that no punch has run.
    longest = float(sections.shots[sections.stress >= broken.min()].max())
    shortest = share * float(line.life(high, reliability))
    if shortest > longest:
        shortest = longest
        notes.append(Message("calibration.lowered_to_run", shots=longest))
    if shortest < threshold("least_curve_shots"):
        raise _Refused("too_short", stress=high, shots=threshold("least_curve_shots"))
    low = max(np.floor(broken.min()), np.ceil(high * (shortest / longest) ** (1 / line.slope)))

    # Past each end of the data, the slope is the cautious end of its interval.
    least, most = threshold("least_slope"), threshold("most_slope")
    below, above = np.clip(slopes or (line.slope, line.slope), least, most)
    top = np.ceil(high * min(threshold("reach_ratio"), 10 ** (1 / above)))
    bottom = np.floor(low / min(threshold("reach_ratio"), 10 ** (1 / below)))
    at_low = shortest * (high / low) ** line.slope
    points = {
        top: shortest * (high / top) ** above,
        high: shortest,
        low: at_low,
        bottom: at_low * (low / bottom) ** below,
    }
    shots, stress = _readable(np.array(list(points.values()))), np.array(list(points))
    # Two ends a hair apart would round into a segment of any slope.
    kept = np.append(True, shots[1:] > shots[:-1] * 1.05)
    return Curve(steel, shots[kept], stress[kept], (float(low), high), ""), notes


def _readable(shots: Array) -> Array:
    step = np.maximum(10 ** (np.floor(np.log10(shots)) + 1 - _POINT_DIGITS), 1)
    return np.asarray(np.floor(shots / step) * step)
