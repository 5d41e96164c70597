"""The calculators."""

from advisor.calculators import FIELDS as FIELDS
from advisor.calculators import calculate
from advisor.workflows.inputs import Inputs
from advisor.workflows.outcome import Outcome


def run(name: str, inputs: Inputs) -> Outcome:
    done = calculate(name, inputs.entries(FIELDS[name]), inputs.setup.voice)
    files = {"xlsx": lambda _: done.workbook()}
    return Outcome(not done.solution.fails, lambda: done.blocks, lambda: done.record, files, name=name)
