"""Part numbers in a column or on the command line."""

from advisor.catalog.makers import read_number
from advisor.catalog.punch_spec import PunchSpec
from advisor.catalog.series import Catalog
from advisor.intake.rows import Rows
from advisor.intake.values.scalars import read_text


def read_part_numbers(rows: Rows, catalog: Catalog) -> list[PunchSpec | None]:
    parsed = rows.parse("part_number", lambda cell, _: read_number(read_text(cell), catalog))
    rows.fault_where(~parsed.given, "part_number", "values.needs_part_number")
    return list(parsed.each())
