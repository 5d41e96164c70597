"""What every command works with: the shop's tables, and the user's language and units."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from os import PathLike
from pathlib import Path
from typing import Any

from advisor.intake.shop.catalogs import BUNDLED, read_catalogs, read_cost_index
from advisor.intake.shop.curve_file import read_curves
from advisor.intake.shop.own_tables import check_against_tables, own_shop
from advisor.intake.shop.prices import read_price_list
from advisor.intake.shop.settings import FILE_KEYS, SEVERAL_FILES, parse_settings, place_of, text_of
from advisor.intake.shop.stock import read_stock
from advisor.intake.spreadsheets import load
from advisor.language.errors import InputError
from advisor.language.labels import Language
from advisor.language.voice import Message, Voice
from advisor.model.units import UnitSystem
from advisor.shop.price_list import PriceLists
from advisor.shop.shop import Shop
from advisor.shop.shop_file import ShopFile


@dataclass(frozen=True)
class Setup:
    shop: Shop = field(default_factory=Shop)
    voice: Voice = field(default_factory=Voice)
    # The unit of bare values. None is not "si": it refuses a bare strength that could be in either unit.
    units: UnitSystem | None = None
    # What the user should hear about the shop's files.
    notices: Sequence[Message] = ()
    # The language, if a flag or the shop file chose one.
    lang: Language | None = None
    # The keywords of `load_setup` that were given. They beat the shop file, also after it is edited.
    flags: Mapping[str, Any] = field(default_factory=dict)

    @property
    def files(self) -> list[Path]:
        """All that was read, and so must not be written over."""
        return [*([self.shop.file.path] if self.shop.file else []), *self.shop.tables_read]


def shop_path(named: Path) -> Path:
    """A shop file may be named by its folder."""
    return named / "punch.toml" if named.is_dir() else named


def load_setup(*, shop: str | Path | None = None, **flags: Any) -> Setup:
    """`flags` are the shop's files (`catalog` and `prices` may be lists), `rank`, `units` and `lang`."""
    if not shop:
        return setup_from(None, flags)
    path = shop_path(Path(shop))
    return setup_from(parse_settings(text_of(path), path), flags)


def setup_from(file: ShopFile | None, flags: Mapping[str, Any]) -> Setup:
    flags = {name: value for name, value in flags.items() if value}
    chosen = {**(file.settings if file else {}), **flags}
    if (rank := chosen.get("rank", "price")) not in ("price", "run"):
        raise InputError("values.unknown_word", value=rank, choices=["price", "run"]).at("rank")
    notices = list[Message]()
    if file is None:
        shop = _with_tables(Shop(rank_by_run=rank == "run"), flags, notices)
    else:
        notices.append(Message("shop.in_use", file=str(file.path)))
        shop = _with_tables(replace(own_shop(file), rank_by_run=rank == "run"), flags, notices)
        check_against_tables(shop, file)
    lang, units = chosen.get("lang"), chosen.get("units")
    return Setup(shop, Voice(lang or "en", units or "si"), units, notices, lang, flags)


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


def _with_tables(shop: Shop, flags: Mapping[str, Any], notices: list[Message]) -> Shop:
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
