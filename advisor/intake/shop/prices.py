"""A plain price list: part numbers, or their beginnings, with prices and lead times."""

from collections import Counter

import numpy as np

from advisor.intake.rows import Rows
from advisor.intake.shop.files import name_unused_columns, refuse_faults, rows_of, skipped_rows
from advisor.intake.spreadsheets import read_table
from advisor.intake.table import Cell, Layout, Upload
from advisor.intake.values.money import read_currency, read_price, same_currency
from advisor.intake.values.numbers import Notation
from advisor.intake.values.scalars import read_text
from advisor.language.doubts import Doubt
from advisor.language.errors import InputError
from advisor.language.lists import some_of
from advisor.language.voice import Message
from advisor.model.arrays import Array, Objects
from advisor.shop.price_list import Quote, price_key

PRICES = Layout(("part_number", "price", "currency", "lead_time"), key_fields=("part_number",), kind="prices")


def read_lead_time(cell: Cell, notation: Notation) -> str:
    text = " ".join(read_text(cell).split())
    return f"{text} {notation.header_unit}" if text.isdigit() and notation.header_unit else text


def read_prices(rows: Rows, name: str, currencies: Objects) -> tuple[Array, Objects]:
    """The amounts of one column, and the currencies with those that its cells or header add."""
    price = rows.parse(name, read_price)
    marked = price.each(lambda each: each.currency, "")
    clash = (marked != "") & (currencies != "") & ~same_currency(marked, currencies)
    rows.fault_where(clash, name, "catalogs.currency_clash", first=marked, second=currencies)
    return price.numbers(lambda each: each.amount), np.where(currencies == "", marked, currencies)


def read_quotes(rows: Rows, notices: list[Message]) -> list[Quote]:
    """One for each row. Where most prices name a currency, and none another, all are in it."""
    named = rows.parse("currency", lambda cell, _: read_currency(cell)).each(blank="")
    amounts, currencies = read_prices(rows, "price", named)
    rows.fault_where(amounts == 0, "price", "values.not_positive", value=0)
    lead_times = rows.parse("lead_time", read_lead_time).each(blank="")
    priced = ~np.isnan(amounts) & ~rows.faulted("price", "currency")
    used = Counter(currencies[priced])
    usual = max(used, key=len, default="")  # a code, rather than its sign
    marked = currencies[priced & (currencies != "")]
    if len(marked) > used[""] and same_currency(marked, np.array(usual)).all():
        currencies = np.full(rows.count, usual, object)
        if used[""]:
            notices.append(Message("catalogs.currency_taken", count=used[""], currency=usual))
    return [
        Quote(amount, currency, lead_time) if is_priced else Quote(None, "", lead_time)
        for amount, currency, lead_time, is_priced in zip(
            amounts.tolist(), currencies, lead_times, priced, strict=True
        )
    ]


def read_price_list(upload: Upload, notices: list[Message]) -> dict[str, Quote]:
    """A row that cannot be read is reported. Its part has no price, rather than an older or a general one."""
    rows = rows_of(upload, PRICES, notices)
    assert rows.table
    if "price" not in rows.table.columns:
        raise InputError("catalogs.no_price_column").at(rows.table.place).listing(rows.table.notices)
    numbers = rows.parse("part_number", lambda cell, _: read_text(cell)).each(blank="")
    quotes = read_quotes(rows, notices)
    rows.fault_where(numbers == "", "part_number", "values.needs_part_number")
    if rows.faulted("part_number", "price", "currency").all():
        refuse_faults([rows], 20)
    notices += skipped_rows(rows, "catalogs.price_skipped", "part_number", "price", "currency")
    notices += skipped_rows(rows, "catalogs.lead_time_skipped", "lead_time") + name_unused_columns(rows.table)
    found: dict[str, Quote] = {}
    twice: dict[str, str] = {}
    for number, quote in zip(numbers, quotes, strict=True):
        earlier = found.get(key := price_key(number))
        if earlier is None or quote.price is not None:
            found[key] = quote
            if earlier and earlier.price is not None and earlier[:2] != quote[:2]:
                twice[key] = number
    if twice:
        notices.append(Doubt("catalogs.priced_twice", file=upload.name, parts=some_of([*twice.values()])))
    return found


def is_price_list(upload: Upload) -> bool:
    try:
        table = read_table(upload, PRICES)
    except InputError:
        return False
    return {"part_number", "price"} <= table.columns.keys()
