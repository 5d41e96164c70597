"""What every command works with: the shop's tables, and the user's language and units."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from advisor.language.errors import InputError
from advisor.language.labels import Language
from advisor.language.voice import Message, Voice
from advisor.model.units import UnitSystem
from advisor.shop.cost_index import bundled_cost_index
from advisor.shop.shop import Shop


@dataclass(frozen=True)
class Setup:
    shop: Shop = field(default_factory=Shop)
    voice: Voice = field(default_factory=Voice)
    # The unit of bare values. None is not "si": it refuses a bare strength that could be in either unit.
    units: UnitSystem | None = None
    # What the user should hear about the shop's files.
    notices: Sequence[Message] = ()


def load_setup(
    *,
    catalog: Sequence[str | Path] = (),
    stock: str | Path | None = None,
    curves: str | Path | None = None,
    cost_index: str | Path | None = None,
    rank: str = "price",
    units: UnitSystem | None = None,
    lang: Language = "en",
) -> Setup:
    if rank not in ("price", "run"):
        raise InputError("values.unknown_word", value=rank, choices=["price", "run"]).at("rank")
    voice, notices = Voice(lang, units or "si"), list[Message]()
    if not (catalog or stock or curves or cost_index):
        return Setup(Shop(rank_by_run=rank == "run"), voice, units)
    # The file readers are imported only when there is a file to read.
    from advisor.intake.shop import catalogs
    from advisor.intake.shop.cost_index import read_cost_index
    from advisor.intake.shop.curve_file import read_curves
    from advisor.intake.shop.stock import read_stock
    from advisor.intake.spreadsheets import load

    sources = [
        catalogs.BUNDLED if str(each) == catalogs.BUNDLED else load(Path(each))
        for each in dict.fromkeys(catalog)
    ]
    plain = Shop()
    own = catalogs.read_catalogs(sources, plain.steels, notices)
    shop = Shop(
        catalog=own,
        own_curves=read_curves(load(Path(curves)), plain, notices) if curves else (),
        cost_index=read_cost_index(load(Path(cost_index)), notices) if cost_index else bundled_cost_index(),
        stock=read_stock(load(Path(stock)), own, notices) if stock else {},
        rank_by_run=rank == "run",
    )
    return Setup(shop, voice, units, notices)
