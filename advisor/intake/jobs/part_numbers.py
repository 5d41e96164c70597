"""Part numbers in a column or on the command line."""

from collections.abc import Sequence

import numpy as np

from advisor.catalog.makers import read_number
from advisor.catalog.punch_spec import PunchSpec
from advisor.catalog.series import Catalog
from advisor.intake.jobs.doubts import note_inch_tools
from advisor.intake.rows import Rows
from advisor.intake.values.scalars import read_text


def read_part_numbers(rows: Rows, catalog: Catalog) -> list[PunchSpec | None]:
    parsed = rows.parse("part_number", lambda cell, _: read_number(read_text(cell), catalog))
    rows.fault_where(~parsed.given, "part_number", "values.needs_part_number")
    note_inch_numbers(rows, numbers := list(parsed.each()))
    return numbers


def note_inch_numbers(rows: Rows, numbers: Sequence[PunchSpec | None]) -> None:
    """Beside a punch that is sized in inches, a bare thickness may be in inches too."""
    note_inch_tools(rows, np.array([bool(each and each.in_inches) for each in numbers], bool))
