"""The head must not sink into the plate behind it. A hardened backing plate cures that, so it only warns."""

import numpy as np

from advisor.checks.check import Check, Line, Measure, Stage
from advisor.checks.trial import Trial
from advisor.model.arrays import Array
from advisor.model.punches import Style
from advisor.model.shapes import Shape
from advisor.strength import stresses


def _back_face(trial: Trial) -> Array:
    """A diameter. A straight punch bears on its own section, whatever its shape."""
    of_equal_area = np.sqrt(4 / np.pi * trial.load_case.tip.area[trial.job])
    return np.where(trial.style == Style.STRAIGHT, of_equal_area, trial.build.head[trial.row])


def measure(trial: Trial) -> Measure:
    pressure = stresses.head_pressure(trial.force, _back_face(trial), trial.screw)
    return Measure(pressure, np.full(len(pressure), trial.rules["backing_plate_mpa"]))


def lines(trial: Trial, _: Shape, found: Measure) -> list[Line]:
    ring = "(back_face^2-screw^2)" if trial.screw[0] else "back_face^2"
    return [
        Line("back_face", "H", "length", _back_face(trial)[0]),
        Line("soft_plate_limit", "pa", "stress", found.capacity[0]),
        Line("head_pressure", "p", "stress", found.demand[0], f"4*force/(PI()*{ring})"),
    ]


HEAD_PRESSURE = Check(
    name="head_pressure",
    kind="stress",
    stage=Stage.SERIES,
    measure=measure,
    lines=lines,
    compares=("head_pressure", "soft_plate_limit"),
    source="https://jp.misumi-ec.com/tech-info/index.php/categories/press_mold_design/pr02/c0244.html",
    caution="backing_plate",
)
