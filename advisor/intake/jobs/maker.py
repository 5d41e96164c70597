"""What `punch_maker` decides before the search: that the maker is known, and the steps of its tips."""

from typing import Any

import numpy as np

from advisor.catalog.makers import maker_name
from advisor.intake.table import Cell
from advisor.intake.values.numbers import Notation
from advisor.intake.values.scalars import read_text
from advisor.language.errors import InputError
from advisor.language.words import meanings, name_key
from advisor.model.arrays import HAIR, Objects, to_nearest_step
from advisor.model.units import INCH
from advisor.shop.shop import Shop


def read_maker(cell: Cell, _: Notation, shop: Shop) -> str | None:
    """As the catalog spells it."""
    typed = name_key(maker_name(read_text(cell)))
    makers = {name_key(brand): brand for brand in dict.fromkeys(shop.catalog.series.brand) if brand}
    if typed not in meanings("any") and typed not in makers:
        raise InputError("catalogs.unknown_maker", value=cell, makers=list(makers.values()))
    return makers.get(typed)


def on_inch_steps(hole: dict[str, Any], makers: Objects, shop: Shop) -> dict[str, Any]:
    """The hole's columns, where a job that gets an inch punch has its tip in inch steps, not in 0.01 mm."""
    s = shop.catalog.series
    inch = np.zeros(len(makers), bool)
    for maker in set(makers):
        if shop.catalog.in_inches[s.brand == maker if maker else ~s.on_request].all():
            inch |= makers == maker
    if not inch.any():
        return hole
    stepped = {"radius": np.minimum(to_nearest_step(hole["radius"], INCH / 1000), hole["tip_width"] / 2)}
    for tip, low in (("tip", hole["hole"]), ("tip_width", hole["hole_width"])):
        aim = to_nearest_step(hole[tip], INCH / 1000)
        in_band = (aim >= low - HAIR) & (aim <= low + hole["band"] + HAIR)
        stepped[tip] = np.where(
            in_band, aim, to_nearest_step(np.where(hole["band"] > 0, hole[tip], low), INCH / 10_000)
        )
    return hole | {name: np.where(inch, sizes, hole[name]) for name, sizes in stepped.items()}
