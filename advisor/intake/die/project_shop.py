"""The shop's values that decided a die: as a project keeps them, and as a shop again when it is opened."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from advisor.die.project import SavedCurve, SavedShop
from advisor.intake.shop.own_tables import own_shop
from advisor.language.errors import InputError
from advisor.language.voice import Message
from advisor.language.words import name_key
from advisor.model.fields import DIE_FIELDS
from advisor.model.jobs import SheetGrade
from advisor.shop.fatigue_curves import Curve
from advisor.shop.grade_names import find_sheet
from advisor.shop.punch_steels import bundled_steels
from advisor.shop.rules import bundled_rules, rule_name
from advisor.shop.shop import Shop
from advisor.shop.shop_file import ShopFile

# These limit a computer's work, so a file from elsewhere cannot raise them.
_OF_THE_COMPUTER = frozenset(("solver_seconds", "most_holes", "most_neighbours"))


def _own_rules(shop: Shop) -> dict[str, float]:
    return {name: shop.rules[name] for name in shop.rules.rows if shop.rules[name] != bundled_rules()[name]}


def _own_grade(shop: Shop, material: str | None) -> SheetGrade | None:
    with suppress(InputError):
        sheet = find_sheet(shop.grades, material) if material else None
        return next((each for each in shop.own_grades if sheet and each.name == sheet.name), None)
    return None


def _entry(grade: SheetGrade, shop: Shop) -> dict[str, Any]:
    """As in a shop file, in any units."""
    strengths = {"tensile": grade.tensile, "shear": np.nan if grade.from_tensile else grade.shear}
    others = list(shop.own_grade_names.get(grade.name, ()))
    entry = {"name": grade.name, "other_names": others, "family": grade.family}
    return entry | {name: f"{value:.6f} MPa" for name, value in strengths.items() if np.isfinite(value)}


def _saved_curve(curve: Curve) -> SavedCurve:
    points = list(zip(curve.shots.tolist(), curve.stress.tolist(), strict=True))
    return SavedCurve(
        steel=curve.steel, points=points, covered=curve.covered, source=curve.source, file=curve.file or ""
    )


def _curve(saved: SavedCurve) -> Curve:
    shots, stress = np.array(saved.points).T
    return Curve(saved.steel, shots, stress, saved.covered, saved.source, saved.file)


def saved_shop(shop: Shop, material: str | None) -> SavedShop:
    """Of the shop's grades, only the one that `material` names."""
    file, grade = shop.file or ShopFile(Path()), _own_grade(shop, material)
    defaults = {name: cell for name, cell in file.defaults.items() if name in DIE_FIELDS}
    return SavedShop(
        material=material,
        materials=[_entry(grade, shop)] if grade else [],
        steels=file.settings.get("steels", []),
        rules={name: value for name, value in _own_rules(shop).items() if name not in _OF_THE_COMPUTER},
        defaults=defaults,
        units=file.units if defaults else None,
        curves=list(map(_saved_curve, shop.own_curves)),
        rank="run" if shop.rank_by_run else "price",
        catalogs=list(shop.catalog.names),
    )


def _by_name(entries: Iterable[Mapping[str, Any]]) -> dict[str, Mapping[str, Any]]:
    return {name_key(str(each.get("name", ""))): each for each in entries}


def differing(saved: SavedShop, shop: Shop) -> list[Message | str]:
    """What this shop has otherwise, by name. A project holds no catalogs, so they are not among them."""
    here = saved_shop(shop, saved.material)

    def names(was: Mapping[str, object], now: Mapping[str, object]) -> list[str]:
        return [name for name in {**was, **now} if was.get(name) != now.get(name)]

    def named(key: str) -> list[str]:
        return names(*({str(e.get("name")): e for e in getattr(each, key)} for each in (saved, here)))

    defaults = ({name: (cell, each.units) for name, cell in each.defaults.items()} for each in (saved, here))
    curves = ({e.steel: (e.points, e.covered) for e in each.curves} for each in (saved, here))
    return [
        *named("materials"),
        *named("steels"),
        *map(rule_name, names(saved.rules, here.rules)),
        *(Message(f"field.{name}") for name in names(*defaults)),
        *(Message("die.curve_of", steel=name) for name in names(*curves)),
        *([Message("bench.setting_rank")] if saved.rank != here.rank else []),
    ]


def shop_as_saved(saved: SavedShop, shop: Shop, file_name: str) -> Shop:
    """This shop's catalogs, stock and further grades and steels, with the project's values."""
    if not differing(saved, shop):
        return shop
    in_its_place = _own_grade(shop, saved.material)
    grades = [_entry(each, shop) for each in shop.own_grades if each is not in_its_place]
    # The shop's own steels keep their positions, which its catalogs refer to.
    steels = _by_name(shop.file.settings.get("steels", []) if shop.file else [])
    steels = {name: each for name, each in steels.items() if name not in bundled_steels()}
    rules = {name: value for name, value in saved.rules.items() if name not in _OF_THE_COMPUTER}
    settings = {
        "units": saved.units,
        "defaults": saved.defaults,
        "rules": rules | {name: each for name, each in _own_rules(shop).items() if name in _OF_THE_COMPUTER},
        "materials": list((_by_name(grades) | _by_name(saved.materials)).values()),
        "steels": list((steels | _by_name(saved.steels)).values()),
    }
    own = own_shop(ShopFile(Path(file_name), settings))
    curves = list(map(_curve, saved.curves))
    further = steels.keys() - _by_name(saved.steels)
    return replace(
        own,
        own_curves=[*(each for each in shop.own_curves if name_key(each.steel) in further), *curves],
        rank_by_run=saved.rank == "run",
        catalog=shop.catalog,
        cost_index=shop.cost_index,
        stock=shop.stock,
        on_order=shop.on_order,
        stock_minimum=shop.stock_minimum,
        prices=shop.prices,
        tables_read=shop.tables_read,
    )
