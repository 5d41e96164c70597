"""An indented parts list, where a part's quantity is for one of the assembly above it."""

from collections.abc import Sequence
from contextlib import suppress

from advisor.catalog.punch_spec import PunchSpec
from advisor.intake.orders.counts import Count
from advisor.intake.orders.words import text_of
from advisor.intake.spreadsheets.cells import levels_of, some
from advisor.intake.spreadsheets.headers.vocabulary import contains, words
from advisor.intake.table import Table
from advisor.intake.values.numbers import Notation, Span
from advisor.intake.values.scalars import read_count
from advisor.language.doubts import Doubt
from advisor.language.errors import InputError
from advisor.language.voice import Message

Faults = dict[tuple[int, str], InputError]


def _assemblies(levels: Sequence[int | None], numbers: Sequence[PunchSpec | None]) -> dict[int, int]:
    """Row → the row of its assembly. A punch is no assembly, even with its button die listed under it."""
    found: dict[int, int] = {}
    above: list[tuple[int, int]] = []
    for row, (level, number) in enumerate(zip(levels, numbers, strict=True)):
        if level is not None:
            above = [each for each in above if each[0] < level]
            if above:
                found[row] = above[-1][1]
            if number is None or number.kind == "other":
                above.append((level, row))
    return found


def _pieces(count: Count, table: Table) -> int | None:
    with suppress(InputError):
        notation = Notation(None, table.decimal_comma)
        return 1 if count.needed is None else int(read_count(count.needed, notation, Span(1, 1e6)))
    return None


def multiply_assemblies(
    table: Table, numbers: Sequence[PunchSpec | None], counts: list[Count], faults: Faults
) -> list[Message]:
    """Changes the counts in place."""
    if (column := table.extra("level")) is None:
        return _maybe_assemblies(table, counts)
    levels, multiplied = levels_of(column.cells), []
    header = table.columns["quantity"].header if "quantity" in table.columns else ""
    are_totals = any(contains(header, word) for word in words("total"))
    for row, assembly in _assemblies(levels, numbers).items():
        times, own = _pieces(counts[assembly], table), _pieces(counts[row], table)
        fault = faults.get((assembly, "part_number"))
        if fault and fault.reason.code == "cancelled":
            faults[row, "part_number"] = InputError(fault.reason.key, **fault.reason.fields)
        elif are_totals:
            continue
        elif times is None or (assembly, "quantity") in faults:
            faults[row, "quantity"] = InputError("order.assembly_uncounted", row=table.row_numbers[assembly])
        elif times > 1 and own and not counts[row].is_open:
            counts[row] = counts[row]._replace(needed=own * times)
            multiplied.append(table.row_numbers[row])
    unplaced = [number for number, level in zip(table.row_numbers, levels, strict=True) if level is None]
    doubts = {"order.assembly": multiplied, "order.no_level": unplaced if any(column.cells) else []}
    return [Doubt(key, header=column.header, rows=some(rows)) for key, rows in doubts.items() if rows]


def _maybe_assemblies(table: Table, counts: list[Count]) -> list[Message]:
    """Items numbered 1, 1.1 and 1.2, or 1, 1-1 and 1-2, may only be grouped, so they are questioned."""
    cells = table.columns["id"].cells if "id" in table.columns else []
    items = [(text_of(cell) or "").replace("-", ".") for cell in cells]
    count_of = dict(zip(items, counts, strict=False))
    rows = [
        number
        for number, item in zip(table.row_numbers, items, strict=False)
        if "." in item and (above := count_of.get(item.rpartition(".")[0])) and _pieces(above, table) != 1
    ]
    return [Doubt("order.maybe_assembly", rows=some(rows))] if rows else []
