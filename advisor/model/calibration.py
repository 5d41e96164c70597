"""The answer of `calibrate`, as the library returns it and `--json` prints it."""

from typing import Literal

from advisor.model.advice import Note, Record


class CurvePoint(Record):
    shots: int
    stress_mpa: float


class FittedLife(Record):
    stress_mpa: float
    median_shots: float
    shots: float  # at the reliability asked; the next two are its confidence interval
    low_shots: float
    high_shots: float


class CurveFit(Record):
    slope: float
    slope_interval: list[float | None] | None  # None where the handbook's slope is kept, and for an open end
    handbook_slope: float | None
    scatter: float
    scatter_interval: list[float]
    lives: list[FittedLife]
    covered_mpa: list[float]
    points: list[CurvePoint]


class SteelFit(Record):
    steel: str
    punches: int
    breakages: int
    refusal: Note | None
    fit: CurveFit | None
    notes: list[Note]


class RowLeftOut(Record):
    id: str
    error: str


class Calibration(Record):
    status: Literal["ok", "partial", "no_fit"]
    error: None = None
    reliability: float
    confidence: float
    steels: list[SteelFit]
    left_out: list[RowLeftOut]
    notes: list[Note]
