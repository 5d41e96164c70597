"""The fatigue curve as formulas: the strength at a life, and the life at a stress."""

import math
from dataclasses import replace

import numpy as np

from advisor.export.calc_sheet.figures import BLANK, Figure, Figures, Step, quoted
from advisor.export.strength_charts import held_shots
from advisor.model.arrays import Index
from advisor.selection.causes import life_message
from advisor.tables.bundled import rule
from advisor.tables.curves import Curves, shown_life


class LiveCurve:
    def __init__(self, figures: Figures, curves: Curves, steel: Index, shots: float) -> None:
        self.figures, self.curves, self.steel = figures, curves, steel
        self.curve, self.shots = curves.by_steel.get(int(steel[0])), held_shots(shots)
        held = f"MIN(MAX(shots,{rule('least_shots'):.0f}),{rule('most_shots'):.0f})"
        # Cells that the lines refer to but the page does not show. Cells of one name make a range.
        self.helpers = [figures.add(Figure("held_shots", self.shots, held, "count", symbol="N"))]
        if curve := self.curve:
            self.helpers += [figures.add(Figure("curve_shots", each, kind="count")) for each in curve.shots]
            self.helpers += [
                figures.add(Figure("curve_stress", each, kind="stress")) for each in curve.stress
            ]

    def _segment(self, name: str, passed: str, count: int) -> None:
        """The straight stretch of the curve that follows `count` points, which the test `passed` counts."""
        assert self.curve
        shots, stress = self.curve.shots, self.curve.stress
        at, index = min(max(count, 1), len(shots) - 1), f"{name}_segment"
        slope = math.log(stress[at] / stress[at - 1]) / math.log(shots[at] / shots[at - 1])
        rise, run = (f"LN(INDEX(curve_{axis},{index}+1)/{name}_from_{axis})" for axis in ("stress", "shots"))
        cells = [
            Figure(index, at, f"MIN(MAX(SUMPRODUCT(--({passed})),1),{len(shots) - 1})", "factor"),
            Figure(f"{name}_from_shots", shots[at - 1], f"INDEX(curve_shots,{index})", "count", symbol="N₀"),
            Figure(f"{name}_from_stress", stress[at - 1], f"INDEX(curve_stress,{index})", "stress", "", "σ₀"),
            Figure(f"{name}_slope", slope, f"{rise}/{run}", symbol="b"),
        ]
        self.helpers += map(self.figures.add, cells)

    def _basis(self, name: str, stress: str, value: float | None, within: str) -> Figure:
        """The unit of the figure `name`, with a warning while `stress` lies outside the curve's data."""
        assert self.curve
        low, high = (each / self.figures.unit("stress")[1] for each in self.curve.covered)
        warning = ", ".join((within, self.figures.voice("calcsheet.extrapolated")))
        outside = value is not None and self.curves.extrapolated(self.steel, np.array([value]))[0]
        test = f"OR({stress}<{low * (1 - 1e-9):.15G},{stress}>{high * (1 + 1e-9):.15G})"
        formula = f"IF(ISNUMBER(own_limit),{quoted(within)},IF({test},{quoted(warning)},{quoted(within)}))"
        return Figure(f"{name}_basis", warning if outside else within, formula)

    def strength(self, value: float | None) -> Step:
        """`value` is None where the user's allowed stress replaces the curve."""
        figures, voice = self.figures, self.figures.voice
        figure = Figure("strength", voice("words.unrated"), "", "stress", voice("calcsheet.strength"), "σN")
        if not self.curve:
            return figures.step(figure, rule=BLANK)
        self._segment("strength", "curve_shots<held_shots", int((self.curve.shots < self.shots).sum()))
        equation = "strength_from_stress*(held_shots/strength_from_shots)^strength_slope"
        formula = f"IF(ISNUMBER(own_limit),{quoted(BLANK)},{equation})"
        step = figures.step(replace(figure, value=value or BLANK, formula=formula), equation)
        return replace(step, remark=self._basis("strength", "strength", value, figures.unit("stress")[0]))

    def life(self, part: str, stress: float, life: float) -> Step:
        """As everywhere, two digits rounded down, and no figure outside the range that is claimed."""
        figures, voice = self.figures, self.figures.voice
        figure = Figure(f"{part}_life", BLANK, "", "count", voice("calcsheet.life"), "Nf")
        if not self.curve:
            return figures.step(figure, rule=BLANK)
        self._segment(part, f"curve_stress>{part}_stress", int((self.curve.stress > stress).sum()))
        exact, ratio = f"{part}_exact_life", f"{part}_stress/{part}_from_stress"
        in_logs = f"EXP(MIN(LN({part}_from_shots)+LN({ratio})/{part}_slope,100))"
        self.helpers.append(
            figures.add(Figure(exact, life, f"IF(ISNUMBER(own_limit),{quoted(BLANK)},{in_logs})", "count"))
        )
        least, most, nudged = rule("least_shots"), rule("most_shots"), f"{exact}*(1+1E-9)"
        under, over = (quoted(voice.say(life_message(end))) for end in (0, most))
        formula = (
            f"IF(ISNUMBER({exact}),IF({nudged}>={most:.0f},{over},IF({nudged}<{least:.0f},{under},"
            f"ROUNDDOWN({nudged},1-INT(LOG10({nudged}))))),{quoted(BLANK)})"
        )
        claimed, shown = not math.isnan(life), float(shown_life(np.array(life)))
        value = voice.say(life_message(shown)) if claimed and not least <= shown < most else shown
        step = figures.step(
            replace(figure, value=value, formula=formula),
            f"{part}_from_shots*({ratio})^(1/{part}_slope)",
            when=exact,
        )
        unit = figures.unit("count")[0]
        return replace(
            step, remark=self._basis(figure.name, f"{part}_stress", stress if claimed else None, unit)
        )
