"""Neither the tip alone nor the whole free length may buckle, with the safety factor."""

import numpy as np

from advisor.checks.check import Check, Line, Measure, Stage
from advisor.checks.section_formulas import SECTION_FORMULAS
from advisor.checks.trial import Trial
from advisor.model.arrays import Mask
from advisor.model.shapes import Shape
from advisor.strength import buckling


def measure(trial: Trial) -> Measure:
    column, n = trial.column, trial.load_case.end_factor[trial.job]
    tip_load = n * buckling.euler_load(column.modulus, column.tip_moment, column.tip_length)
    whole_load = n * buckling.stepped_column_load(column)
    allowed = np.minimum(tip_load, whole_load) / trial.load_case.load_factor[trial.job]
    details = {"tip_load_n": tip_load, "whole_load_n": whole_load, "end_factor": n}
    return Measure(trial.force, allowed, details)


def stands(trial: Trial, share: float) -> Mask:
    return buckling.carries(trial.load_case.load_to_carry[trial.job] / share, trial.column)


def lines(trial: Trial, shape: Shape, found: Measure) -> list[Line]:
    tip_load, whole_load, n = (found.details[key][0] for key in ("tip_load_n", "whole_load_n", "end_factor"))
    width, symbol = ("tip", "d") if shape == Shape.ROUND else ("width", "W")
    ends = {end: trial.rules[f"end_factor_{end}"] for end in ("guided", "unguided", "free")}
    unguided = f"IF({width}<thickness-[hair],{ends['free']:g},{ends['unguided']:g})"
    end = f"IF(guided=[yes],{ends['guided']:g},{unguided})"
    moment = SECTION_FORMULAS[shape].least_moment + ("-PI()*pin_hole^4/64" if trial.pin_hole[0] else "")
    factor = "IF(on_length=[yes],safety^2,safety)"
    return [
        Line("moment", "I", "moment", trial.column.tip_moment[0], moment),
        Line("end_factor", "n", "factor", n, end, rule={"width": symbol, **ends}),
        Line("tip_load", "Pt", "force", tip_load, "end_factor*PI()^2*modulus*moment/tip_length^2"),
        Line("stepped", "P₁", "force", whole_load / n, rule={}),
        Line("whole_load", "Pw", "force", whole_load, "end_factor*stepped"),
        Line("load_factor", "k", "factor", trial.load_case.load_factor[0], factor, rule={}),
        Line("allowed_load", "Pa", "force", found.capacity[0], "MIN(tip_load,whole_load)/load_factor"),
    ]


BUCKLING = Check(
    name="buckling",
    kind="force",
    stage=Stage.LENGTH,
    measure=measure,
    lines=lines,
    compares=("force", "allowed_load"),
    source="MISUMI, Calculation of Punch Strength (2010), section 4; the stepped column is ours",
    quick_test=stands,
    quick_margin=lambda trial: buckling.stability(trial.load_case.load_to_carry[trial.job], *trial.column),
)
