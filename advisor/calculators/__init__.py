"""The rivet, shaft and stress calculators. Bad input raises InputError, which names its field."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

from advisor.calculators import rivet, shaft, stress
from advisor.calculators.mechanics.working import Solution
from advisor.calculators.report import calculation_blocks, calculation_record, calculation_workbook
from advisor.calculators.typed_values import read_values
from advisor.export.blocks import Block
from advisor.intake.rows import Entries
from advisor.language.errors import InputError
from advisor.language.voice import Voice

FIELDS: dict[str, tuple[str, ...]] = {"rivet": rivet.FIELDS, "shaft": shaft.FIELDS, "stress": stress.FIELDS}
_SOLVERS = {"rivet": rivet.solve, "shaft": shaft.solve, "stress": stress.solve}


@dataclass(frozen=True)
class Calculation:
    name: str
    solution: Solution
    voice: Voice

    @cached_property
    def record(self) -> dict[str, Any]:
        return calculation_record(self.solution, self.voice)

    @cached_property
    def blocks(self) -> list[Block]:
        return calculation_blocks(self.solution, self.voice)

    def workbook(self) -> bytes:
        return calculation_workbook(self.voice(f"calc.name_{self.name}"), self.blocks, self.voice)


def calculate(name: str, given: Entries, voice: Voice) -> Calculation:
    if name not in FIELDS:
        raise InputError("values.unknown_word", value=name, choices=list(FIELDS))
    working = read_values(FIELDS[name], given, signed=["torque"] if name == "stress" else [])
    try:
        return Calculation(name, _SOLVERS[name](working), voice)
    except InputError as error:
        raise error.at(error.field and given.name_of(error.field)) from None
