"""A shop's own catalogs, stock list and cost index."""

import re
from collections import Counter
from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from advisor.intake.part_numbers import read_part_numbers
from advisor.intake.rows import Given, Rows
from advisor.intake.sheets import read_table
from advisor.intake.table import Cell, Layout, Upload
from advisor.intake.values.lengths import read_length
from advisor.intake.values.money import read_currency, read_price, same_currency
from advisor.intake.values.numbers import Notation, Span, read_measure, typed_text
from advisor.intake.values.scalars import read_count, read_text, read_word, read_yes_no
from advisor.language.errors import InputError
from advisor.language.voice import Message
from advisor.selection.named import Number
from advisor.tables.catalog import (
    ALTERATIONS,
    CATALOG_COLUMNS,
    SIZE_COLUMNS,
    Catalog,
    Series,
    bundled_catalog,
    faults,
    overlaps,
    series_from,
)
from advisor.tables.cost_index import CostIndex, bundled_cost_index
from advisor.tables.steels import find_steel, steels

BUNDLED = "bundled"
_CATALOG = Layout(CATALOG_COLUMNS, key_fields=("code", "tip_min", "lengths"), kind="catalog")
_STOCK = Layout(("part_number", "quantity"), key_fields=("part_number",), kind="stock")
_COST_INDEX = Layout(("factor", "value"), key_fields=("factor",), kind="catalog")
_COUNT = partial(read_count, span=Span(0, 1e9))


def _code(cell: Cell, _: Notation) -> str:
    code = read_text(cell)
    if len(code) > 40 or not code.isprintable():
        raise InputError("catalogs.code", value=cell)
    return code


def _size(cell: Cell, notation: Notation) -> float:
    """A screw may be written M4."""
    return read_length(
        re.sub(r"^m ?(?=\d)", "", typed_text(cell)) if isinstance(cell, str) else cell,
        notation,
        Span(0, 999, "mm"),
    )


def _lengths(cell: Cell, notation: Notation) -> str:
    text = re.sub(r"(?<=\d) (?=mm|in)", "", typed_text(cell))
    parts = re.split(r"[\s;/|、・]+|,(?=\s|\d\d)", text.strip(","))
    return " ".join(str(read_length(part, notation, Span(5, 999, "mm"))) for part in parts if part)


def _alterations(cell: Cell, _: Notation) -> str:
    named = [
        word.replace("WC", "PC")
        for word in re.split(r"[\s,;/|]+", typed_text(cell).upper())
        if word != "NONE"
    ]
    if not set(named) <= set(ALTERATIONS):
        raise InputError("values.unknown_word", value=cell, choices=list(ALTERATIONS))
    return " ".join(named)


def _lead_time(cell: Cell, notation: Notation) -> str:
    text = read_text(cell)
    return f"{text} {notation.header_unit}" if text.isdigit() and notation.header_unit else text


def _flag(cell: Cell, _: Notation) -> str:
    return "yes" if read_yes_no(cell) else "no"


_TEXT_PARSERS = {
    "code": _code,
    "style": lambda cell, _: read_word(cell, "style"),
    "steel": lambda cell, _: steels().name[find_steel(read_text(cell))],
    "shape": lambda cell, _: read_word(cell, "shape"),
    "lengths": _lengths,
    "alterations": _alterations,
    "tip_class": lambda cell, _: read_text(cell).upper(),
    "currency": lambda cell, _: read_currency(cell),
    "verified": _flag,
    "bore_verified": _flag,
    "lead_time": _lead_time,
    "source": lambda cell, _: str(cell),
}


def _rows_of(upload: Upload, layout: Layout, notices: list[Message]) -> Rows:
    table = read_table(upload, layout)
    if not len(table):
        raise InputError("values.no_rows").at(table.place)
    notices += table.notices
    return Rows(table, Given())


def _read_series(rows: Rows) -> Series:
    columns: dict[str, Any] = {
        name: rows.parse(name, parse).each(blank="") for name, parse in _TEXT_PARSERS.items()
    }
    columns |= {name: rows.parse(name, _size).numbers() for name in (*SIZE_COLUMNS, "width_min")}
    columns["stock"] = rows.parse("stock", _COUNT).numbers()
    for name in ("price", "alteration_price"):
        price = rows.parse(name, read_price)
        columns[name], marked = (
            price.numbers(lambda each: each.amount),
            price.each(lambda each: each.currency, ""),
        )
        clash = (marked != "") & (columns["currency"] != "") & ~same_currency(marked, columns["currency"])
        rows.fault_where(clash, name, "catalogs.currency_clash", first=marked, second=columns["currency"])
        columns["currency"] = np.where(columns["currency"] == "", marked, columns["currency"])
    for name in ("shank", "tip_min", "tip_max", "tip_length", "width_min", "price"):
        rows.fault_where(columns[name] == 0, name, "values.not_positive", value=0)
    return series_from(
        pd.DataFrame({name: pd.Series(values, dtype=values.dtype) for name, values in columns.items()})
    )


def read_catalogs(sources: Sequence[Upload | str], notices: list[Message]) -> Catalog:
    """A row of the shop's replaces any bundled row with the same part numbers.

    Any fault refuses the whole.
    """
    files = [_rows_of(source, _CATALOG, notices) for source in sources if isinstance(source, Upload)]
    if not files:
        return bundled_catalog()
    own = Series.join([_read_series(rows) for rows in files])
    places = [(rows, row) for rows in files for row in range(rows.count)]
    for at, column, reason in faults(own):
        rows, row = places[at]
        rows.fault(row, column, InputError(reason.key, **reason.fields))
    priced = ~np.isnan(own.price) & (own.currency != "")
    usual = next(iter(Counter(own.currency[priced]).most_common(1)), ("",))[0]
    for at in np.flatnonzero(priced & ~same_currency(own.currency, np.array(usual))).tolist():
        rows, row = places[at]
        column = "currency" if rows.table and "currency" in rows.table.columns else "price"
        rows.fault(
            row, column, InputError("catalogs.mixed_currencies", currency=own.currency[at], usual=usual)
        )
    _refuse_faults(files)
    if usual and (bare := np.count_nonzero(~np.isnan(own.price) & (own.currency == ""))):
        notices.append(Message("catalogs.currency_taken", count=bare, currency=usual))
    series = own.but(currency=np.where(np.isnan(own.price), "", usual))
    if BUNDLED in sources:
        series = Series.join([series, bundled_catalog().series])
        series = series.take(np.setdiff1d(np.arange(len(series)), [later for later, _ in overlaps(series)]))
    return Catalog(series, tuple(source if isinstance(source, str) else source.name for source in sources))


def _refuse_faults(files: Sequence[Rows]) -> None:
    found = [
        error.message for rows in files for row in sorted(rows.errors) for error in rows.errors[row].values()
    ]
    if found:
        raise InputError("catalogs.faulty", count=len(found)).listing(found)


def read_stock(upload: Upload, catalog: Catalog, notices: list[Message]) -> dict[Number, int]:
    """A row that cannot be read is left on the shelf, and reported."""
    rows = _rows_of(upload, _STOCK, notices)
    numbers, counts = read_part_numbers(rows, catalog), rows.parse("quantity", _COUNT).numbers()
    rows.fault_where(np.isnan(counts), "quantity", "catalogs.needs_count")
    if rows.faulted().all():
        _refuse_faults([rows])
    notices += [
        Message("catalogs.stock_skipped", reason=error.message)
        for errors in rows.errors.values()
        for error in errors.values()
    ]
    shelf: Counter[Number] = Counter()
    for row, (number, count) in enumerate(zip(numbers, counts, strict=True)):
        if number and row not in rows.errors:
            shelf[number] += int(count)
    return dict(shelf)


def read_cost_index(upload: Upload, notices: list[Message]) -> CostIndex:
    """The factors that the file names replace ours."""
    rows, factors = _rows_of(upload, _COST_INDEX, notices), dict(bundled_cost_index().factors)
    names = rows.parse("factor", lambda cell, _: read_text(cell)).each(blank="")
    values = rows.parse(
        "value", partial(read_measure, units={}, bare=1.0, span=Span(0.001, 1e4), like="1.4")
    ).numbers()
    rows.fault_where(
        ~np.isin(names, list(factors)), "factor", "values.unknown_word", value=names, choices=list(factors)
    )
    rows.fault_where(np.isnan(values), "value", "tables.needed")
    rows.fault_where((names == "alteration") & (values < 1), "value", "catalogs.alteration_discount")
    _refuse_faults([rows])
    return CostIndex(factors | dict(zip(names, values.tolist(), strict=True)))
