"""Part numbers in a column or on the command line."""

from advisor.catalog.makers.dayton import parse_foreign
from advisor.catalog.makers.misumi import parse_part_number
from advisor.catalog.series import Catalog, code_key
from advisor.intake.rows import Rows
from advisor.intake.table import Cell
from advisor.intake.values.scalars import read_text
from advisor.language.errors import InputError
from advisor.model.punches import Style
from advisor.purchasing.look_up import Number


def read_part_number(cell: Cell, catalog: Catalog) -> Number:
    """The catalog's own codes come first, so that a shop may list another maker's."""
    text = read_text(cell)
    try:
        number = parse_part_number(text, catalog)
    except InputError:
        if foreign := parse_foreign(text):
            return foreign
        raise
    if rows := catalog.rows_by_code.get(code_key(number.code)):
        straight = catalog.series.style[rows[0]] == Style.STRAIGHT
        return number._replace(tip=number.shank) if straight and number.tip is None else number
    return parse_foreign(text) or number


def read_part_numbers(rows: Rows, catalog: Catalog) -> list[Number | None]:
    parsed = rows.parse("part_number", lambda cell, _: read_part_number(cell, catalog))
    rows.fault_where(~parsed.given, "part_number", "values.needs_part_number")
    return list(parsed.each())
