"""The fatigue curve as formulas: the strength at a life, and the life at a stress."""

import math
from dataclasses import replace

import numpy as np

from advisor.export.job.calc_sheet.figures import BLANK, Figure, Figures, Step, quoted
from advisor.model.arrays import Index
from advisor.shop.fatigue_curves import Curve, Curves


class LiveCurve:
    def __init__(self, figures: Figures, curves: Curves, steel: Index, shots: float) -> None:
        self.figures, self.curves, self.steel = figures, curves, steel
        self.curve, self.shots = curves.by_steel.get(int(steel[0])), float(curves.held(shots))
        held = f"MIN(MAX(shots,{self.curves.least_shots:.0f}),{self.curves.most_shots:.0f})"
        # Cells that the lines refer to but the page does not show. Cells of one name make a range.
        self.helpers = [figures.add(Figure("held_shots", self.shots, held, "count", symbol="N"))]
        self.is_shops = bool(self.curve and self.curve.file is not None)
        # Above its reach, a shop's curve allows only what the handbook's allows too.
        self.handbook = curves.handbook(int(steel[0])) if self.is_shops else None
        for name, curve in (("curve", self.curve), ("handbook", self.handbook)):
            if curve:
                self._keep(*(Figure(f"{name}_shots", each, kind="count") for each in curve.shots))
                self._keep(*(Figure(f"{name}_stress", each, kind="stress") for each in curve.stress))
        if self.curve and self.is_shops:
            self._keep(Figure("reach", self.curve.reach, kind="stress"))

    def _keep(self, *cells: Figure) -> None:
        self.helpers += map(self.figures.add, cells)

    def _segment(self, name: str, curve: Curve, passed: str, count: int) -> None:
        """The straight stretch of the curve that follows `count` points, which the test `passed` counts."""
        shots, stress, points = curve.shots, curve.stress, "curve" if curve is self.curve else "handbook"
        at, index = min(max(count, 1), len(shots) - 1), f"{name}_segment"
        slope = math.log(stress[at] / stress[at - 1]) / math.log(shots[at] / shots[at - 1])
        rise, run = (
            f"LN(INDEX({points}_{axis},{index}+1)/{name}_from_{axis})" for axis in ("stress", "shots")
        )
        self._keep(
            Figure(index, at, f"MIN(MAX(SUMPRODUCT(--({points}_{passed})),1),{len(shots) - 1})", "factor"),
            Figure(f"{name}_from_shots", shots[at - 1], f"INDEX({points}_shots,{index})", "count", "", "N₀"),
            Figure(
                f"{name}_from_stress", stress[at - 1], f"INDEX({points}_stress,{index})", "stress", "", "σ₀"
            ),
            Figure(f"{name}_slope", slope, f"{rise}/{run}", symbol="b"),
        )

    def _strength_on(self, name: str, curve: Curve) -> str:
        self._segment(name, curve, "shots<held_shots", int((curve.shots < self.shots).sum()))
        return f"{name}_from_stress*(held_shots/{name}_from_shots)^{name}_slope"

    def _life_on(self, name: str, curve: Curve, part: str, stress: float) -> str:
        """In logarithms, since a nearly flat curve would overflow."""
        self._segment(name, curve, f"stress>{part}_stress", int((curve.stress > stress).sum()))
        return f"EXP(MIN(LN({name}_from_shots)+LN({part}_stress/{name}_from_stress)/{name}_slope,100))"

    def _most_strength(self, reach: float) -> str:
        value, formula = reach, "reach"
        if book := self.handbook:
            value = max(reach, float(book.strength(np.array(self.shots))))
            formula = f"MAX(reach,{self._strength_on('handbook', book)})"
        self._keep(Figure("most_strength", value, formula, "stress", symbol="σmax"))
        return "most_strength"

    def _most_life(self, part: str, stress: float, reach: float) -> str:
        least = self.curves.least_shots
        value, formula = least * reach / stress, f"{least:.0f}*reach/{part}_stress"
        if book := self.handbook:
            value = max(value, float(book.life(np.array(stress))))
            formula = f"MAX({formula},{self._life_on(f'{part}_handbook', book, part, stress)})"
        formula = f"IF({part}_stress>reach,{formula},{quoted(BLANK)})"  # MIN passes over text in a cell
        name = f"{part}_most_shots"
        self._keep(Figure(name, value if stress > reach else BLANK, formula, "count", symbol="Nmax"))
        return name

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
        equation = self._strength_on("strength", self.curve)
        if self.is_shops:
            equation = f"MIN({equation},{self._most_strength(self.curve.reach)})"
        formula = f"IF(ISNUMBER(own_limit),{quoted(BLANK)},{equation})"
        step = figures.step(replace(figure, value=value or BLANK, formula=formula), equation)
        return replace(step, remark=self._basis("strength", "strength", value, figures.unit("stress")[0]))

    def life(self, part: str, stress: float, life: float) -> Step:
        """As everywhere, two digits rounded down, and no figure outside the range that is claimed."""
        figures, voice = self.figures, self.figures.voice
        figure = Figure(f"{part}_life", BLANK, "", "count", voice("calcsheet.life"), "Nf")
        if not self.curve:
            return figures.step(figure, rule=BLANK)
        exact, in_logs = f"{part}_exact_life", self._life_on(part, self.curve, part, stress)
        equation = f"{part}_from_shots*({part}_stress/{part}_from_stress)^(1/{part}_slope)"
        if self.is_shops:
            cap = self._most_life(part, stress, self.curve.reach)
            in_logs, equation = f"MIN({in_logs},{cap})", f"MIN({equation},{cap})"
        self._keep(Figure(exact, life, f"IF(ISNUMBER(own_limit),{quoted(BLANK)},{in_logs})", "count"))
        least, most, nudged = self.curves.least_shots, self.curves.most_shots, f"{exact}*(1+1E-9)"
        under, over = (quoted(voice.say(self.curves.life_message(end))) for end in (0, most))
        formula = (
            f"IF(ISNUMBER({exact}),IF({nudged}>={most:.0f},{over},IF({nudged}<{least:.0f},{under},"
            f"ROUNDDOWN({nudged},1-INT(LOG10({nudged}))))),{quoted(BLANK)})"
        )
        claimed, shown = not math.isnan(life), float(self.curves.shown_life(np.array(life)))
        value = voice.say(self.curves.life_message(shown)) if claimed and not least <= shown < most else shown
        step = figures.step(replace(figure, value=value, formula=formula), equation, when=exact)
        unit = figures.unit("count")[0]
        basis = self._basis(figure.name, f"{part}_stress", stress if claimed else None, unit)
        return replace(step, remark=basis)
