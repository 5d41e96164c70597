"""A shop's own catalogs, and its factors for the cost of a punch that has no price."""

import re
from collections import Counter
from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np

from advisor.catalog.faults import faults, overlaps, released_mistakes
from advisor.catalog.makers import USUAL_MAKER, maker_name
from advisor.catalog.punch_spec import code_key
from advisor.catalog.series import ALTERATIONS, CATALOG_COLUMNS, SIZE_COLUMNS, Catalog, Series, series_from
from advisor.intake.rows import Rows
from advisor.intake.shop.files import refuse_faults, rows_of
from advisor.intake.shop.length_lists import read_lengths
from advisor.intake.shop.prices import is_price_list, read_lead_time, read_prices
from advisor.intake.table import Cell, Layout, Upload
from advisor.intake.values.lengths import read_length
from advisor.intake.values.money import read_currency, same_currency
from advisor.intake.values.numbers import Notation, Span, read_measure, typed_text
from advisor.intake.values.scalars import read_count, read_text, read_word, read_yes_no
from advisor.language.errors import InputError
from advisor.language.voice import Message
from advisor.language.words import plain
from advisor.shop.cost_index import CostIndex, bundled_cost_index
from advisor.shop.punch_steels import Steels
from advisor.shop.shop import bundled_catalog

BUNDLED = "bundled"
_REQUIRED = ("code", "style", "steel", "shape", "shank", "lengths", "tip_min", "tip_max")
_CATALOG = Layout((*CATALOG_COLUMNS, "maker"), key_fields=("code", "tip_min", "lengths"), kind="catalog")
_COUNT = partial(read_count, span=Span(0, 1e9))
_COST_INDEX = Layout(("factor", "value"), key_fields=("factor",), kind="catalog")


def _code(cell: Cell, _: Notation) -> str:
    code = plain(read_text(cell))
    if len(code) > 40 or not code.isprintable():
        raise InputError("catalogs.code", value=cell)
    return code


def _size(cell: Cell, notation: Notation) -> float:
    """A screw may be written M4."""
    size = re.sub(r"^m ?(?=\d)", "", typed_text(cell)) if isinstance(cell, str) else cell
    return read_length(size, notation, Span(0, 999, "mm"))


def _alterations(cell: Cell, _: Notation) -> str:
    words = re.split(r"[\s,;/|]+", typed_text(cell).upper())
    named = [word.replace("WC", "PC") for word in words if word != "NONE"]
    if not set(named) <= set(ALTERATIONS):
        raise InputError("values.unknown_word", value=cell, choices=list(ALTERATIONS))
    return " ".join(named)


def _flag(cell: Cell, _: Notation) -> str:
    return "yes" if read_yes_no(cell) else "no"


_TEXT_PARSERS = {
    "code": _code,
    "style": lambda cell, _: read_word(cell, "style"),
    "shape": lambda cell, _: read_word(cell, "shape"),
    "maker": lambda cell, _: maker_name(read_text(cell)),
    "alterations": _alterations,
    "tip_class": lambda cell, _: read_text(cell).upper(),
    "currency": lambda cell, _: read_currency(cell),
    "verified": _flag,
    "bore_verified": _flag,
    "lead_time": read_lead_time,
    "source": lambda cell, _: str(cell),
}


def _catalog_rows(upload: Upload, notices: list[Message]) -> Rows:
    has_sizes = False
    try:
        rows = rows_of(upload, _CATALOG, notices)
        assert rows.table
        has_sizes = not rows.table.columns.keys().isdisjoint(("shank", "tip_min", "tip_max"))
        if absent := [name for name in _REQUIRED if name not in rows.table.columns]:
            raise InputError("catalogs.no_columns", columns=absent).at(rows.table.place)
    except InputError:
        if not has_sizes and is_price_list(upload):
            raise InputError("catalogs.is_price_list").at(Message("common.file", file=upload.name)) from None
        raise
    return rows


def _read_series(rows: Rows, steels: Steels) -> Series:
    parsers = _TEXT_PARSERS | {"steel": lambda cell, _: steels.name[steels.find(read_text(cell))]}
    columns: dict[str, Any] = {
        name: rows.parse(name, parse).each(blank="") for name, parse in parsers.items()
    }
    columns |= {name: rows.parse(name, _size).numbers() for name in (*SIZE_COLUMNS, "width_min")}
    columns["lengths"] = rows.parse("lengths", read_lengths).each(blank=())
    columns["stock"] = rows.parse("stock", _COUNT).numbers()
    for name in ("price", "alteration_price"):
        columns[name], columns["currency"] = read_prices(rows, name, columns["currency"])
    for name in ("shank", "tip_min", "tip_max", "tip_length", "width_min", "price"):
        rows.fault_where(columns[name] == 0, name, "values.not_positive", value=0)
    return _with_bundled_families(series_from(columns, list(steels.name)))


def _with_bundled_families(own: Series) -> Series:
    """A row under one of the bundled codes is the usual maker's, unless it names another maker."""
    bundled = bundled_catalog()
    rows = np.array([bundled.rows_by_code.get(code_key(code), [-1])[0] for code in own.code], np.intp)
    known = (rows >= 0) & np.isin(own.brand, ["", USUAL_MAKER.name])
    return own.but(
        family=np.where(known, bundled.series.family[rows], ""),
        brand=np.where(known, USUAL_MAKER.name, own.brand),
    )


def read_catalogs(sources: Sequence[Upload | str], steels: Steels, notices: list[Message]) -> Catalog:
    """A row of the shop's replaces any bundled row with the same part numbers.

    Any fault refuses the whole.
    """
    files = [_catalog_rows(source, notices) for source in sources if isinstance(source, Upload)]
    if not files:
        return bundled_catalog()
    own = Series.join([_read_series(rows, steels) for rows in files])
    places = [(rows, row) for rows in files for row in range(rows.count)]
    for at, column, reason in faults(own):
        rows, row = places[at]
        rows.fault(row, column, InputError(reason.key, **reason.fields))
    priced = ~np.isnan(own.price) & (own.currency != "")
    usual = next(iter(Counter(own.currency[priced]).most_common(1)), ("",))[0]
    for at in np.flatnonzero(priced & ~same_currency(own.currency, np.array(usual))).tolist():
        rows, row = places[at]
        column = "currency" if rows.table and "currency" in rows.table.columns else "price"
        error = InputError("catalogs.mixed_currencies", currency=own.currency[at], usual=usual)
        rows.fault(row, column, error)
    refuse_faults(files)
    if usual and (bare := np.count_nonzero(~np.isnan(own.price) & (own.currency == ""))):
        notices.append(Message("catalogs.currency_taken", count=bare, currency=usual))
    series = own.but(currency=np.where(np.isnan(own.price), "", usual))
    for key, mistaken in released_mistakes(own, steels.kind == "powder").items():
        if count := np.count_nonzero(mistaken):
            notices.append(Message("catalogs.old_rows", count=count, advice=Message(key)))
    bundled = bundled_catalog().series
    if BUNDLED in sources:
        series = Series.join([series, bundled.take(~bundled.on_request)])
        series = series.take(np.setdiff1d(np.arange(len(series)), [later for later, _ in overlaps(series)]))
    series = Series.join([series, bundled.take(bundled.on_request & ~np.isin(bundled.brand, own.brand))])
    return Catalog(series, tuple(source if isinstance(source, str) else source.name for source in sources))


def read_cost_index(upload: Upload, notices: list[Message]) -> CostIndex:
    """The factors that the file names replace ours."""
    rows, factors = rows_of(upload, _COST_INDEX, notices), dict(bundled_cost_index().factors)
    names = rows.parse("factor", lambda cell, _: read_text(cell)).each(blank="")
    read_factor = partial(read_measure, units={}, bare=1.0, span=Span(0.001, 1e4), like="1.4")
    values, known = rows.parse("value", read_factor).numbers(), list(factors)
    rows.fault_where(~np.isin(names, known), "factor", "values.unknown_word", value=names, choices=known)
    rows.fault_where(np.isnan(values), "value", "tables.needed")
    rows.fault_where((names == "alteration") & (values < 1), "value", "catalogs.alteration_discount")
    refuse_faults([rows])
    return CostIndex(factors | dict(zip(names, values.tolist(), strict=True)))
