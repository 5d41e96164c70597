"""The answer of `diagnose`: that of `check`, with what was found."""

from advisor.model.advice import Advice, Punch, Record


class FailureCause(Record):
    code: str
    text: str
    look_at: str
    cure: str
    sign: str | None  # what in this job points to it
    cure_inferred: bool
    source: str | None


class LastingPunch(Record):
    punch: Punch
    seat: str  # same_plate, other_reach, new_counterbore or new_hole
    life_shots: int | None
    text: str


class Diagnosis(Record):
    symptom: str
    after_shots: int | None
    predicted_shots: int | None
    explained: bool
    causes: list[FailureCause]
    text: str
    lasting: list[LastingPunch]


class DiagnosedAdvice(Advice):
    diagnosis: Diagnosis
