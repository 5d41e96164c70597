"""All that the judge sees of the product: the JSON of `punch die`, and its Order sheet."""

import io
import json
import os
import warnings
from contextlib import redirect_stderr, redirect_stdout, suppress
from dataclasses import dataclass
from unittest import mock

from python_calamine import CalamineWorkbook

from advisor.cli.main import main


@dataclass
class Answer:
    command: list[str]
    json: dict
    order_sheet: list[str]  # the text of each row

    @property
    def verdict(self):
        if "die" not in self.json:
            return "refused"
        return "ready" if self.json["die"]["ok"] else "not ready"


def ask(die, stem, *flags):
    """Writes the die's files beside `stem`. An error in the product is raised, not worded."""
    workbook, printed = stem.with_suffix(".xlsx"), io.StringIO()
    command = ["die", *map(str, (die.write(stem), *die.flags, *flags, "--json", "-o", workbook))]
    with (
        mock.patch.dict(os.environ, PUNCH_DEBUG="1"),
        warnings.catch_warnings(action="error", category=RuntimeWarning),
        redirect_stdout(printed),
        redirect_stderr(io.StringIO()),
        suppress(SystemExit),
    ):
        main(command)
    answer = Answer(command, json.loads(printed.getvalue()), [])
    if answer.verdict == "ready":
        with CalamineWorkbook.from_path(workbook) as book:
            answer.order_sheet = [
                " ".join(map(str, row)) for row in book.get_sheet_by_name("Order").to_python()
            ]
    return answer
