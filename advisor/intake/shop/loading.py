"""Reading the catalogs, prices, stock, curves and cost index that the flags or the shop file name."""

from collections.abc import Mapping
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any

from advisor.intake.shop.catalogs import BUNDLED, read_catalogs, read_cost_index
from advisor.intake.shop.curve_file import read_curves
from advisor.intake.shop.prices import read_price_list
from advisor.intake.shop.settings import FILE_KEYS, SEVERAL_FILES, place_of
from advisor.intake.shop.stock import read_stock
from advisor.intake.spreadsheets import load
from advisor.language.errors import InputError
from advisor.language.voice import Message
from advisor.shop.price_list import PriceLists
from advisor.shop.shop import Shop
from advisor.shop.shop_file import ShopFile


def _paths(key: str, file: ShopFile | None, flags: Mapping[str, Any]) -> list[Path]:
    if key in flags:
        is_list = key in SEVERAL_FILES and not isinstance(flags[key], str | PathLike)
        return [Path(each) for each in (flags[key] if is_list else [flags[key]])]
    if file is None:
        return []
    for path in (paths := file.paths(key)):
        if not (path.is_file() or (key, str(path)) == ("catalog", "bundled")):
            raise InputError("shop.table_missing", path=str(path)).at(place_of(file, key), key)
    return paths


def with_tables(shop: Shop, flags: Mapping[str, Any], notices: list[Message]) -> Shop:
    catalog, prices, stock, curves, cost_index = (_paths(key, shop.file, flags) for key in FILE_KEYS)
    if not (paths := [*catalog, *prices, *stock, *curves, *cost_index]):
        return shop
    sources = [BUNDLED if str(path) == BUNDLED else load(path) for path in dict.fromkeys(catalog)]
    own = read_catalogs(sources, shop.steels, notices)
    if stock:
        listed = read_stock(load(stock[0]), own, notices)
        shop = replace(shop, stock=listed.on_shelf, on_order=+listed.on_order, stock_minimum=+listed.minimum)
    return replace(
        shop,
        catalog=own,
        own_curves=read_curves(load(curves[0]), shop, notices) if curves else (),
        cost_index=read_cost_index(load(cost_index[0]), notices) if cost_index else shop.cost_index,
        prices=PriceLists([read_price_list(load(path), notices) for path in prices]),
        tables_read=[path for path in paths if str(path) != BUNDLED],
    )
