"""What the working starts from: the job, which may be changed, and the punch, which may not."""

import math

from advisor.bundled_tables import style_figures
from advisor.checks.check import FigureKind
from advisor.checks.trial import Trial
from advisor.export.job.calc_sheet.figures import Figure, Figures, quoted
from advisor.model.jobs import Basis, Jobs
from advisor.model.punches import Punches, Style
from advisor.model.shapes import Shape


def job_inputs(figures: Figures, job: Jobs) -> list[Figure]:
    """`job` is a batch of one, as is `punch` below."""
    voice = figures.voice

    def number(name: str, key: str, symbol: str, kind: FigureKind, value: float, least: float = 0) -> Figure:
        given, label = None if math.isnan(value) else value, voice(f"calcsheet.{key}")
        return figures.add(Figure(name, given, "", kind, label, symbol, is_input=True, least=least))

    def switch(name: str, on: bool) -> Figure:
        answer = voice("common.yes" if on else "common.no")
        return figures.add(Figure(name, answer, label=voice(f"calcsheet.{name}"), is_input=True))

    return [
        number("thickness", "thickness", "t", "length", job.thickness[0]),
        number("tensile", "tensile", "σB", "stress", job.tensile[0])
        if job.basis[0] == Basis.TENSILE
        else number("shear", "shear", "τ", "stress", job.shear[0]),
        number("shots", "wanted_shots", "N", "count", job.shots[0], least=1),
        number("own_limit", "own_limit_input", "σu", "stress", job.allowed_stress[0]),
        number("safety", "safety", "S", "factor", job.safety[0], least=1),
        switch("on_length", job.safety_on_length[0]),
        switch("guided", job.guided[0]),
        switch("tip_first", job.tip_first[0]),
    ]


def punch_constants(figures: Figures, trial: Trial, punch: Punches) -> list[Figure]:
    """Those that this punch's working uses."""
    column, stepped = trial.column, punch.style[0] != Style.STRAIGHT
    sizes: list[tuple[str, str, FigureKind, float]] = [
        ("tip", "d", "length", punch.tip[0]),
        ("width", "W", "length", punch.tip_width[0] * (punch.shape[0] != Shape.ROUND)),
        ("radius", "R", "length", punch.radius[0] * (punch.shape[0] == Shape.ROUNDED)),
        ("pin_hole", "d₁", "length", punch.pin_hole[0]),
        ("tip_length", "B", "length", punch.tip_length[0]),
        ("shank", "D", "length", punch.shank[0] * stepped),
        ("screw", "M", "length", punch.screw[0]),
        ("held", "", "length", trial.load_case.stack.held_length[0]),
        ("free_shank", "l₁", "length", column.shank_length[0]),
        ("concentration", "α", "factor", style_figures("concentration")[punch.style[0]]),
        ("modulus", "E", "stress", column.modulus[0]),
    ]
    added = [
        figures.add(Figure(name, value, "", kind, figures.voice(f"calcsheet.{name}"), symbol))
        for name, symbol, kind, value in sizes
    ]
    return [
        each for each in added if each.value or (each.name == "radius" and punch.shape[0] == Shape.ROUNDED)
    ]


def inputs_usable(figures: Figures, inputs: list[Figure]) -> Figure:
    """A cleared or pasted cell escapes validation, and an empty thickness must not pass as no load."""
    tests = []
    for each in inputs:
        if isinstance(each.value, str):
            test = f"OR({each.name}={figures.word('common.yes')},{each.name}={figures.word('common.no')})"
        else:
            test = f"N({each.name})>={each.least:g}" if each.least else f"N({each.name})>0"
        tests.append(f"OR(ISBLANK({each.name}),{test})" if each.name == "own_limit" else test)
    return figures.add(Figure("usable", 1, f"IF(AND({','.join(tests)}),1,NA())", "factor"))


def inputs_state(figures: Figures, inputs: list[Figure]) -> Figure:
    """Says whether the inputs are still those that the sheet's fixed text describes."""
    same = [
        f"{each.name}={quoted(each.value)}"
        if isinstance(each.value, str)
        else f"ABS(N({each.name})-{each.value or 0:.15G})<={(each.value or 0) * 1e-9:.3G}"
        for each in inputs
    ]
    issued, changed, bad = (figures.word(f"calcsheet.{key}") for key in ("as_issued", "changed", "bad_input"))
    formula = f"IF(ISNA(usable),{bad},IF(AND({','.join(same)}),{issued},{changed}))"
    return Figure("state", figures.voice("calcsheet.as_issued"), formula)
