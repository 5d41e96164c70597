"""Punches that the user names, by part number or, for one that has run in a die, by its sizes."""

from collections.abc import Sequence

import numpy as np

from advisor.catalog.makers import read_number
from advisor.catalog.punch_spec import PunchSpec
from advisor.catalog.series import Catalog
from advisor.intake.jobs.doubts import note_inch_tools
from advisor.intake.jobs.reader import read_jobs
from advisor.intake.rows import Rows
from advisor.intake.values.scalars import read_text
from advisor.model.arrays import HAIR
from advisor.model.jobs import ANY, Jobs
from advisor.model.punches import Style
from advisor.shop.shop import Shop


def read_part_numbers(rows: Rows, catalog: Catalog) -> list[PunchSpec | None]:
    parsed = rows.parse("part_number", lambda cell, _: read_number(read_text(cell), catalog))
    rows.fault_where(~parsed.given, "part_number", "values.needs_part_number")
    note_inch_numbers(rows, numbers := list(parsed.each()))
    return numbers


def note_inch_numbers(rows: Rows, numbers: Sequence[PunchSpec | None]) -> None:
    """Beside a punch that is sized in inches, a bare thickness may be in inches too."""
    note_inch_tools(rows, np.array([bool(each and each.in_inches) for each in numbers], bool))


def read_used_punches(rows: Rows, shop: Shop) -> tuple[Jobs, list[PunchSpec | None]]:
    numbers = read_part_numbers(rows, shop.catalog)
    jobs = read_jobs(rows, shop, "check")
    unnumbered = ~rows.parse("part_number", lambda cell, _: cell).given
    by_sizes = unnumbered & (jobs.gave("hole") | rows.faulted("hole"))
    for row in np.flatnonzero(unnumbered).tolist():  # a blank number is no fault here
        rows.errors.get(row, {}).pop("part_number", None)
        if not rows.errors.get(row):
            rows.errors.pop(row, None)
    rows.fault_where(unnumbered & ~by_sizes, "part_number", "diagnose.needs_punch")
    has_shank = by_sizes & (jobs.style != Style.STRAIGHT)
    rows.fault_where(by_sizes & (jobs.shape == ANY), "hole", "values.which_shape")
    rows.fault_where(by_sizes & (jobs.steel == ANY), "steel", "diagnose.needs_steel")
    rows.fault_where(has_shank & np.isnan(jobs.shank), "shank", "diagnose.needs_shank")
    rows.fault_where(has_shank & (jobs.shank < jobs.tip - HAIR), "shank", "diagnose.shank_under_tip")
    return jobs.but(error=rows.error_column()), numbers
