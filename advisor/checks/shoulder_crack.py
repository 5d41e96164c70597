"""The shoulder must not crack within the wanted shots. `tip_first` also holds it under the tip's stress."""

import numpy as np

from advisor.bundled_tables import style_figures
from advisor.checks.check import Check, Line, Measure, Stage
from advisor.checks.trial import Trial
from advisor.model.shapes import Shape
from advisor.strength import stresses


def measure(trial: Trial) -> Measure:
    concentration = style_figures("concentration")[trial.style]
    stress = stresses.shoulder_stress(trial.force, trial.shank, trial.screw, concentration)
    limit = trial.fatigue_limit
    limit = np.where(trial.load_case.jobs.tip_first[trial.job], np.minimum(limit, trial.tip_stress), limit)
    headless = concentration == 0
    return Measure(np.where(headless, np.nan, stress), np.where(headless, np.nan, limit))


def lines(trial: Trial, _: Shape, found: Measure) -> list[Line]:
    ring = "(shank^2-screw^2)" if trial.screw[0] else "shank^2"
    limit = "IF(AND(ISNUMBER(limit),tip_first=[yes]),MIN(limit,tip_stress),limit)"
    return [
        Line("shoulder_stress", "σw", "stress", found.demand[0], f"4*force*concentration/(PI()*{ring})"),
        Line("shoulder_limit", "σwa", "stress", found.capacity[0], limit, rule={}),
    ]


SHOULDER = Check(
    name="shoulder",
    kind="stress",
    stage=Stage.SERIES,
    measure=measure,
    lines=lines,
    compares=("shoulder_stress", "shoulder_limit"),
    source="MISUMI, Calculation of Punch Strength (2010), section 5",
    fatigue=True,
)
