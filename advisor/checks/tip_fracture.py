"""The tip must not break within the wanted shots."""

from advisor.checks.check import Check, Line, Measure, Stage
from advisor.checks.section_formulas import SECTION_FORMULAS
from advisor.checks.trial import Trial
from advisor.model.shapes import Shape, circle_area


def measure(trial: Trial) -> Measure:
    return Measure(trial.tip_stress, trial.fatigue_limit)


def lines(trial: Trial, shape: Shape, found: Measure) -> list[Line]:
    area = (trial.load_case.tip.area - circle_area(trial.pin_hole))[0]
    bore = "-PI()*pin_hole^2/4" if trial.pin_hole[0] else ""
    return [
        Line("area", "A", "area", area, SECTION_FORMULAS[shape].area + bore),
        Line("tip_stress", "σ", "stress", found.demand[0], "force/area"),
    ]


TIP = Check(
    name="tip",
    kind="stress",
    stage=Stage.SERIES,
    measure=measure,
    lines=lines,
    compares=("tip_stress", "limit"),
    source="MISUMI, Calculation of Punch Strength (2010), section 2",
    fatigue=True,
)
