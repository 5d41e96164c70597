"""The handbook's four strength charts, computed from our tables, with one job on them."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import cycle
from typing import NamedTuple

import numpy as np

from advisor.bundled_tables import style_figures
from advisor.catalog.series import standard_shanks
from advisor.export.blocks import Axis, Chart, Series
from advisor.language.voice import Voice
from advisor.model import shapes
from advisor.model.advice import Advice, Checks, Punch
from advisor.model.arrays import Array
from advisor.model.punches import Style, headless
from advisor.shop.fatigue_curves import Curve, Curves
from advisor.shop.shop import Shop
from advisor.strength import stresses
from advisor.strength.fatigue import breakage_life

JOB, LIMIT = "#C0392B", "#1F4E79"
_OTHERS = ("#8A949E", "#C58B2A", "#4E9A8A", "#8E6BB0", "#6B8E23")
_REFERENCE_SHOTS = np.array([1e4, 1e5, 1e6])


class Follows(NamedTuple):
    """Values that are proportional to a power of one of the job's figures."""

    figure: str
    power: int = 1


@dataclass(frozen=True)
class Moving(Series):
    """A series that a live sheet moves when the job is changed."""

    x_follows: Follows | None = None
    y_follows: Follows | None = None


def rated_punch(advice: Advice) -> tuple[Punch, Checks] | None:
    """The answer's punch, or the nearest where nothing fits."""
    shown = advice.nearest or advice
    return (shown.punch, shown.checks) if shown.punch and shown.checks else None


def fatigue_chart(advice: Advice, shop: Shop, voice: Voice) -> Chart:
    """Fig. 2. A job with no rated punch gives the curves alone. A NaN in a series is a gap."""
    rated, (unit, size) = rated_punch(advice), voice.unit("stress")
    own = rated and shop.curves.by_steel.get(shop.steels.position(rated[0].steel))
    ends = [shop.rules["least_shots"], shop.rules["most_shots"]]
    colours, series = cycle(_OTHERS), list[Series]()
    for curve in shop.curves.by_steel.values():
        if not curve.stand_in:
            colour = LIMIT if own and own.steel == curve.steel else next(colours)
            series += _curve_lines(shop.curves, curve, colour, size)
    if allowed := advice.job.allowed_stress_mpa:
        name, level = voice("calcsheet.own_limit"), [allowed / size] * 2
        series.append(Moving(name, ends, level, colour=JOB, y_follows=Follows("limit")))
    if rated and advice.job.shots:
        shots = float(shop.curves.held(advice.job.shots))
        for part, check in (("tip", rated[1].tip), ("shoulder", rated[1].shoulder)):
            if check.stress_mpa is not None:
                point = _job(voice(f"words.{part}"), shots, check.stress_mpa / size, f"{part}_stress")
                point = replace(point, in_legend=True, x_follows=Follows("held_shots"))
                series.append(point if part == "tip" else replace(point, mark="crosses"))
    top = _round_up(max(y for each in series for y in each.y if not math.isnan(y)))
    return Chart(
        voice("calcsheet.chart_fatigue"),
        Axis(voice("field.shots"), ends[0], ends[1], log=True, format="#,##0"),
        Axis(voice("calcsheet.axis_stress", unit=unit), 0, top, format="#,##0"),
        series,
    )


def _curve_lines(curves: Curves, curve: Curve, colour: str, size: float) -> list[Series]:
    least, most = curves.least_shots, curves.most_shots
    last, first = np.clip(breakage_life(np.array(curve.covered), curve.shots, curve.stress), least, most)

    def stretch(low: float, high: float) -> tuple[list[float], list[float]]:
        shots = np.union1d(np.geomspace(low, high, 17), np.clip(curve.shots, low, high))
        return shots.tolist(), (curves.strengths(shots)[:, curves.steels.find(curve.steel)] / size).tolist()

    (x_1, y_1), (x_2, y_2) = stretch(least, first), stretch(last, most)
    beyond = [*x_1, math.nan, *x_2], [*y_1, math.nan, *y_2]
    return [
        Series(curve.steel, *stretch(first, last), colour=colour),
        Series(curve.steel, *beyond, mark="dashed", colour=colour, in_legend=False),
    ]


def _round_up(value: float) -> float:
    step = 10.0 ** math.floor(math.log10(value)) / 2
    return math.ceil(value * 1.02 / step) * step


def _job(name: str, x: float, y: float, figure: str, power: int = 1) -> Moving:
    return Moving(name, [x], [y], "dots", JOB, in_legend=False, y_follows=Follows(figure, power))


@dataclass(frozen=True)
class LimitCharts:
    """Figs. 3, 6 and 7 for one punch on its sheet. The job is on its limit's safe side when it passes."""

    punch: Punch
    checks: Checks
    thickness: float
    shear: float
    force: float
    shop: Shop
    voice: Voice

    @property
    def _net_area(self) -> float:
        return self.force / (self.checks.tip.stress_mpa or math.nan)

    def _lines(self, x: Array, at_unit_stress: Array, power: int) -> list[Series]:
        """The steel's line for each reference life, and the line for the job's own limit."""
        steel, curves, lines = self.shop.steels.position(self.punch.steel), self.shop.curves, list[Series]()
        strengths = curves.strengths(_REFERENCE_SHOTS)[:, steel]
        outside = curves.extrapolated(np.full(len(strengths), steel), strengths)
        for shots, strength, dashed, colour in zip(
            _REFERENCE_SHOTS, strengths, outside, _OTHERS, strict=False
        ):
            if not math.isnan(strength):
                name, y = self.voice("calcsheet.line_shots", shots=shots), at_unit_stress * strength**power
                lines.append(Series(name, x.tolist(), y.tolist(), "dashed" if dashed else "line", colour))
        if limit := self.checks.tip.allowed_mpa:
            name, y = self.voice("calcsheet.line_limit"), at_unit_stress * limit**power
            # Crosses, so that a reference line at the same life still shows, with its dashes.
            lines.append(
                Moving(name, x.tolist(), y.tolist(), "crosses", LIMIT, y_follows=Follows("limit", power))
            )
        return lines

    def _force_axis(self) -> Axis:
        return Axis(self.voice("calcsheet.axis_force", unit=self.voice.unit("force")[0]), 0)

    def piercing_limit(self) -> Chart:
        """Fig. 3: d/t = 4τ/σ. Any tip counts as the round one under the same stress, which is 4A/ℓ across."""
        voice, (unit, size) = self.voice, self.voice.unit("stress")
        shear = np.linspace(0, _round_up(2 * self.shear / size), 11)
        diameter = 4 * self._net_area * self.thickness * self.shear / self.force
        job = _job(voice("calcsheet.this_job"), self.shear / size, diameter / self.thickness, "thickness", -1)
        return Chart(
            voice("calcsheet.chart_piercing", steel=self.punch.steel),
            Axis(voice("calcsheet.axis_shear", unit=unit), 0),
            Axis(voice("calcsheet.axis_ratio"), 0),
            [*self._lines(shear, 4 * shear * size, -1), replace(job, x_follows=Follows("shear"))],
        )

    def tip_endurance(self) -> Chart:
        """Fig. 6: the force that a tip can bear. Any tip counts as the round one of the same net area."""
        voice, (unit, size), newtons = self.voice, self.voice.unit("length"), self.voice.unit("force")[1]
        diameter = math.sqrt(4 * self._net_area / math.pi) / size
        tips = np.linspace(0, _round_up(1.4 * diameter), 15)
        job = _job(voice("calcsheet.this_job"), diameter, self.force / newtons, "force")
        return Chart(
            voice("calcsheet.chart_tip", steel=self.punch.steel),
            Axis(voice("calcsheet.axis_tip", unit=unit), 0, float(tips[-1])),
            self._force_axis(),
            [*self._lines(tips, shapes.circle_area(tips * size) / newtons, 1), job],
        )

    def shank_choice(self) -> Chart:
        """Fig. 7: the force that each head can bear on the standard shanks, at the job's limit."""
        punch, voice = self.punch, self.voice
        (unit, size), newtons = voice.unit("length"), voice.unit("force")[1]
        own, standard = Style[punch.style.upper()], standard_shanks()
        at = int(np.searchsorted(standard, punch.shank_mm))
        shanks = np.union1d(standard[max(at - 2, 0) : at + 3], [punch.shank_mm])
        shanks = shanks[shanks > punch.screw_mm]
        styles: Sequence[Style] = [own] if punch.screw_mm else [Style.SHOULDER, Style.HEAVY, Style.TAPERED]
        figure = "limit" if headless(own) else "shoulder_limit"
        series, colours = list[Series](), cycle(_OTHERS)
        if limit := self.checks.shoulder.allowed_mpa or self.checks.tip.allowed_mpa:
            smooth, concentration = np.linspace(shanks[0], shanks[-1], 13), style_figures("concentration")
            for style in styles:
                name, colour = voice(f"words.{style.word}_punch"), LIMIT if style == own else next(colours)
                for x, is_line in ((smooth, True), (shanks, False)):
                    per_newton = stresses.shoulder_stress(1.0, x, punch.screw_mm, concentration[style])
                    points = (x / size).tolist(), (limit / per_newton / newtons).tolist()
                    line = Moving(name, *points, colour=colour, y_follows=Follows(figure))
                    series.append(line if is_line else replace(line, mark="rings", in_legend=False))
        job = _job(voice("calcsheet.this_job"), punch.shank_mm / size, self.force / newtons, "force")
        return Chart(
            voice("calcsheet.chart_shank", steel=punch.steel),
            Axis(voice("calcsheet.axis_shank", unit=unit), 0),
            self._force_axis(),
            [*series, job],
        )
