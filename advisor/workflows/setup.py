"""What every command works with: the shop's tables, and the user's language and units."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from advisor.intake.shop.own_tables import check_against_tables, own_shop
from advisor.intake.shop.settings import FILE_KEYS, parse_settings, text_of
from advisor.language.errors import InputError
from advisor.language.labels import Language
from advisor.language.voice import Message, Voice
from advisor.model.units import UnitSystem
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
    shop = replace(own_shop(file) if file else Shop(), rank_by_run=rank == "run")
    if file:
        notices.append(Message("shop.in_use", file=str(file.path)))
    if chosen.keys() & FILE_KEYS:
        from advisor.intake.shop.loading import with_tables

        shop = with_tables(shop, flags, notices)
    if file:
        check_against_tables(shop, file)
    lang, units = chosen.get("lang"), chosen.get("units")
    return Setup(shop, Voice(lang or "en", units or "si"), units, notices, lang, flags)
