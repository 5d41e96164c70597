"""A remedy as a button that changes a row or a hole."""

from dataclasses import replace
from typing import NamedTuple

from advisor.export.job.page import form_values
from advisor.model.advice import Advice
from advisor.workflows.setup import Setup


class Choice(NamedTuple):
    text: str
    values: dict[str, str]


def remedy_choices(advice: Advice, setup: Setup) -> list[Choice]:
    # For a form in inches each length names its unit. Here it always must: a column may have its own.
    with_units = replace(setup.voice, units="inch")
    return [Choice(each.text, form_values(each, with_units)) for each in advice.remedies]
