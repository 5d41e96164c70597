"""An order list's own column of unit prices."""

from collections.abc import Sequence
from dataclasses import replace

from advisor.catalog.punch_spec import PunchSpec
from advisor.intake.orders.counts import Count
from advisor.intake.rows import Entries, Rows
from advisor.intake.shop.files import skipped_rows
from advisor.intake.shop.prices import PRICES, read_quotes
from advisor.intake.spreadsheets.headers.vocabulary import (
    contains,
    field_of_role,
    fold,
    split_brackets,
    vocabulary_for,
    words,
)
from advisor.intake.table import Cell, Table, TableColumn
from advisor.language.doubts import Doubt
from advisor.language.labels import LANGUAGES, area_labels
from advisor.language.lists import some_of
from advisor.language.voice import Message
from advisor.shop.price_list import Quote, price_key

# Beside a "Unit price", a column with one of these headers is the line's amount.
_MAY_BE_AMOUNTS = ("price", "cost", "ราคา", "価格", "价格", "preis")


def _as_typed(header: str) -> str:
    """Our report heads the user's column "Your Unit price", to tell it from its own."""
    for language in LANGUAGES:
        before, _, after = area_labels(language, "report")["yours"].partition("{header}")
        header = header.removeprefix(before).removesuffix(after)
    return header


def with_price_columns(table: Table) -> Table:
    """They stay carried, as they are the user's own, and `Table.extra` finds them."""
    found: dict[str, list[TableColumn]] = {"price": [], "currency": []}
    for column in table.carried:
        match = vocabulary_for(PRICES).match(_as_typed(column.header))
        is_sum = any(contains(column.header, word) for word in words("total"))
        if (
            match
            and match.field in found
            and not is_sum
            and not field_of_role(column.header, "extra", "order")
        ):
            found[match.field].append(column)
    per_piece = [
        c for c in found["price"] if fold(split_brackets(_as_typed(c.header))[0]) not in _MAY_BE_AMOUNTS
    ]
    found["price"] = per_piece or found["price"]
    if len(found["price"]) > 1:
        doubt = Doubt("order.two_price_columns", headers=[each.header for each in found["price"]])
        return replace(table, notices=[*table.notices, doubt])
    named = {name: columns[0].letter for name, columns in found.items() if columns and found["price"]}
    return replace(table, extras=table.extras | named)


def read_own_prices(
    table: Table, numbers: Sequence[PunchSpec | None], counts: Sequence[Count]
) -> tuple[Table, list[Quote | None]]:
    """For one piece, in the table too, so that a report can be read again. A bad price fails no line."""
    if not (price := table.extra("price")):
        return table, [None] * len(table)
    match = vocabulary_for(PRICES).match(_as_typed(price.header))
    columns = {"price": replace(price, unit=price.unit or (match.unit if match else None))}
    columns |= {"currency": currency} if (currency := table.extra("currency")) else {}
    rows = Rows(replace(table, columns=columns), Entries())
    notices = [Message("order.column_price", letter=price.letter, header=price.header)]
    quotes: list[Quote | None] = []
    cells: list[Cell] = list(price.cells)
    for row, (quote, count) in enumerate(zip(read_quotes(rows, notices), counts, strict=True)):
        if quote.price is not None and count.each > 1:
            quote = quote._replace(price=quote.price / count.each)
            cells[row] = f"{quote.price:.6f} {quote.currency}" if quote.currency else quote.price
        quotes.append(None if quote.price is None else quote)
    first: dict[str, Quote] = {}
    twice = {
        str(number): None
        for number, quote in zip(numbers, quotes, strict=True)
        if number and number.code and quote and first.setdefault(price_key(str(number)), quote) != quote
    }
    notices += skipped_rows(rows, "catalogs.price_skipped")
    notices += [Doubt("order.priced_twice", parts=some_of(list(twice)))] if twice else []
    carried = [replace(c, cells=cells) if c.letter == price.letter else c for c in table.carried]
    return replace(table, carried=carried, notices=[*table.notices, *notices]), quotes
