"""From a buyer's table to its parts, their jobs, and what else the list says of each line."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cache, lru_cache

import numpy as np

from advisor.catalog.makers.spelling import tidied
from advisor.catalog.punch_spec import PunchSpec
from advisor.intake.jobs.part_numbers import note_inch_numbers
from advisor.intake.jobs.reader import read_jobs
from advisor.intake.orders.assemblies import multiply_assemblies
from advisor.intake.orders.counts import Count, read_order_count
from advisor.intake.orders.line_kinds import IN_HOUSE, LineReader
from advisor.intake.orders.materials import with_listed_steels, with_parts_materials
from advisor.intake.orders.own_prices import read_own_prices
from advisor.intake.orders.words import meaning_of, side_column, text_of, words_of
from advisor.intake.rows import Entries, Rows
from advisor.intake.spreadsheets.headers import vocabulary
from advisor.intake.spreadsheets.headers.unread import cancelling
from advisor.intake.table import DITTO, Cell, Table, TableColumn
from advisor.intake.values.numbers import typed_text
from advisor.language.doubts import Doubt
from advisor.language.errors import InputError
from advisor.language.lists import some_of
from advisor.language.voice import Message
from advisor.language.words import meanings, name_key, plain
from advisor.model.arrays import objects
from advisor.model.jobs import Jobs
from advisor.purchasing.order_lines import ListedLines
from advisor.shop.shop import Shop


@dataclass(frozen=True)
class PartsList:
    # With its quantities in pieces, the parts' own materials out of the sheet's column, and our notices.
    table: Table
    numbers: list[PunchSpec | None]
    jobs: Jobs
    listed: ListedLines


def read_parts_list(table: Table, given: Entries, shop: Shop) -> PartsList:
    faults: dict[tuple[int, str], InputError] = {}
    descriptions, remarks = _descriptions(table), side_column(table, "remarks")
    makers = _makers(table)
    in_house = [maker == IN_HOUSE for maker in makers]

    trusted = list(map(_is_trusted, makers, remarks))
    numbers = _numbers(table, descriptions, in_house, trusted, shop, faults)
    counts = _counts(table, numbers, faults)
    for row, remark in cancelled_rows(table):
        faults[row, "part_number"] = InputError("order.cancelled", remark=remark)
    table, quotes = read_own_prices(table, numbers, counts)
    assemblies = multiply_assemblies(table, numbers, counts, faults)
    table = _in_pieces(table, counts, given)
    table, materials = with_parts_materials(table, numbers, given, shop)
    numbers, steel_added = with_listed_steels(numbers, materials)

    rows = Rows(table, given)
    for (row, name), error in faults.items():
        rows.fault(row, name, error)
    note_inch_numbers(rows, numbers)
    jobs = _without_idle_faults(read_jobs(rows, shop, "order"), numbers)
    units = [count.unit if count.each == 1 else None for count in counts]
    listed = ListedLines(
        description=objects(descriptions),
        maker=objects([None if own else maker for maker, own in zip(makers, in_house, strict=True)]),
        material=objects(materials),
        remarks=objects(remarks),
        unit=objects(units),
        quote=objects(quotes),
        spares=np.array([count.spares for count in counts], float),
        in_house=np.array(in_house, bool),
        count_open=np.array([count.is_open for count in counts], bool),
    )
    notices = [*table.notices, *assemblies, *_notices(table, jobs, counts)]
    if steel_added:
        notices.append(Message("order.steel_added", ids=some_of(jobs.id[steel_added].tolist())))
    return PartsList(replace(table, notices=notices), numbers, jobs, listed)


def _filled(column: TableColumn | None, count: int) -> list[Cell]:
    """With ditto marks replaced by what stands above them."""
    cells: list[Cell] = [None]
    for cell in column.cells if column else [None] * count:
        cells.append(cells[-1] if cell in DITTO else cell)
    return cells[1:]


def _makers(table: Table) -> list[str | None]:
    """Each under one name: ours where we know it, else its first spelling on the list."""
    typed = side_column(table, "maker")
    first = {name_key(name): name for name in reversed(typed) if name}
    usual = {name: meaning_of("maker", name) or first[name_key(name)] for name in set(typed) if name}
    return [name and usual[name] for name in typed]


@lru_cache(maxsize=1024)
def _is_trusted(maker: str | None, remark: str | None) -> bool:
    """Its maker is one whose numbers we cannot read, or the buyer vouches for the number."""
    is_vouched = bool(remark) and any(word in name_key(remark or "") for word in words_of("vouched"))
    return is_vouched or bool(maker and meaning_of("unread_maker", maker))


def _descriptions(table: Table) -> list[str | None]:
    """A list with no other label has its description read as the id. Item numbers describe nothing."""
    label = table.columns.get("id")
    if (
        "description" not in table.extras
        and label
        and vocabulary.field_of_role(label.header, "extra", "order")
    ):
        texts = list(map(text_of, _filled(label, len(table))))
    else:
        texts = side_column(table, "description")
    return [text if text and re.search(r"[^\W\d]{2}", text) else None for text in texts]


def _numbers(
    table: Table,
    descriptions: list[str | None],
    in_house: list[bool],
    trusted: list[bool],
    shop: Shop,
    faults: dict[tuple[int, str], InputError],
) -> list[PunchSpec | None]:
    reader = LineReader(shop.catalog)

    @cache
    def read(
        cell: Cell, alterations: str | None, description: str | None, own: bool, sure: bool
    ) -> PunchSpec | InputError:
        try:
            if cell is not None:
                typed_text(cell)  # names what Excel has damaged, such as a number turned into a date
            typed = cell if isinstance(cell, str) else text_of(cell)
            return reader.read(_with_alterations(typed, alterations), description, in_house=own, trusted=sure)
        except InputError as error:
            return error.with_traceback(None)

    cells = _filled(table.columns["part_number"], len(table))
    found = list(map(read, cells, side_column(table, "alterations"), descriptions, in_house, trusted))
    faults.update({(row, "part_number"): e for row, e in enumerate(found) if isinstance(e, InputError)})
    return [None if isinstance(each, InputError) else each for each in found]


def _with_alterations(typed: str | None, alterations: str | None) -> str | None:
    """Those that the number already has are not added again."""
    if not (typed and alterations) or meaning_of("no_number", alterations):
        return typed
    present = tidied(typed).split("-")
    added = [code for code in tidied(re.sub("[/;+、・]", " ", alterations)).split("-") if code not in present]
    return (" " if " " in typed else "-").join([typed, *added])


def _counts(
    table: Table, numbers: list[PunchSpec | None], faults: dict[tuple[int, str], InputError]
) -> list[Count]:
    column = table.columns.get("quantity")
    usual_unit = column.unit if column and meaning_of("unit", column.unit) else None
    cells = zip(
        _filled(column, len(table)), side_column(table, "spare"), side_column(table, "unit"), strict=True
    )
    counts = []
    for row, ((cell, spare, unit), number) in enumerate(zip(cells, numbers, strict=True)):
        is_tooling = number is not None and number.kind != "other"
        try:
            counts.append(read_order_count(cell, spare, unit or usual_unit, table.decimal_comma, is_tooling))
        except InputError as error:
            faults[row, "quantity"] = error.with_traceback(None)
            counts.append(Count(cell))
    return counts


def cancelled_rows(table: Table) -> Iterator[tuple[int, str]]:
    """Rows with a cell that starts with such a word, a mark under such a header, or a remark that ends so,
    and those with a no under "Order?"."""
    starts = cancelling(surely=True, maybe=False).match
    # An x is as often a tick as a cross.
    noes = {word for word, meaning in meanings("yes_no").items() if meaning == "no"} - {"x", "×"}
    for column in table.carried:
        cells = _filled(column, len(table))
        texts = {cell: plain(str(cell)).lower() for cell in set(cells) if text_of(cell)}
        said = {cell: str(cell) for cell, text in texts.items() if starts(text)}
        if meaning_of("remark", column.header):
            marks = [cell for cell in texts if name_key(text_of(cell) or "") not in noes]
        elif vocabulary.names_role(column.header, "whether_to_order"):
            refusals = {*noes, "×", *map(name_key, vocabulary.listed("unwanted"))}
            if any(
                text.startswith(tuple("23456789")) for text in texts.values()
            ):  # it counts or numbers the lines
                refusals.discard("0")
            withdraws = cancelling(surely=False, maybe=True).match
            marks = [c for c in texts if name_key(text_of(c) or "") in refusals or withdraws(texts[c])]
        else:
            marks = []
        said |= {cell: f"{column.header}: {text_of(cell)}" for cell in marks}
        yield from ((row, said[cell]) for row, cell in enumerate(cells if said else ()) if cell in said)
    for row, remark in enumerate(side_column(table, "remarks")):
        if remark and name_key(remark).strip(".。").endswith(tuple(words_of("remark"))):
            yield row, remark


def _in_pieces(table: Table, counts: list[Count], given: Entries) -> Table:
    columns, notices = dict(table.columns), list(table.notices)
    if column := columns.get("quantity"):
        unit = None if meaning_of("unit", column.unit) else column.unit
        columns["quantity"] = replace(column, cells=[count.needed for count in counts], unit=unit)
    elif not given.values.get("quantity"):
        notices.append(Doubt("values.no_quantity"))
    return replace(table, columns=columns, notices=notices)


def _without_idle_faults(jobs: Jobs, numbers: list[PunchSpec | None]) -> Jobs:
    """A dowel has no sheet and no hole, so whatever stands in those columns is no fault of its line."""
    errors = jobs.error.copy()
    for row in np.flatnonzero(~jobs.valid).tolist():
        if (number := numbers[row]) and (number.kind != "punch" or not number.code):
            errors[row] = tuple(e for e in errors[row] if e.field in ("part_number", "quantity")) or None
    return replace(jobs, error=errors)


def _notices(table: Table, jobs: Jobs, counts: list[Count]) -> list[Message]:
    notices: list[Message] = []
    for (unit, each), _ in Counter((c.unit, c.each) for c in counts if c.each > 1).most_common(10):
        ids = [label for label, c in zip(jobs.id, counts, strict=True) if (c.unit, c.each) == (unit, each)]
        notices.append(Doubt("order.multiplied", unit=unit, each=each, ids=some_of(ids)))
    if ids := [label for label, count in zip(jobs.id, counts, strict=True) if count.spares]:
        notices.append(Message("order.spares_added", ids=some_of(ids)))
    uncounted = jobs.valid & ~jobs.gave("quantity")
    if "quantity" in table.columns and uncounted.any():
        notices.append(Doubt("order.count_assumed", ids=some_of(jobs.id[uncounted].tolist())))
    for name in ("alterations", "spare", "unit"):
        if column := table.extra(name):
            notices.append(Message(f"order.column_{name}", letter=column.letter, header=column.header))
    return notices
