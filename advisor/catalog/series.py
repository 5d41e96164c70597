"""A punch catalog as arrays. One row is one series at one shank."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Any

import numpy as np
import pandas as pd

from advisor.bundled_tables import load_table, style_figures
from advisor.catalog.makers import MAKERS
from advisor.catalog.punch_spec import Maker, code_key
from advisor.catalog.sizing import Sizing
from advisor.language.errors import InputError
from advisor.language.voice import Message
from advisor.model.arrays import HAIR, Array, Columns, Index, Mask, Objects, Values, objects
from advisor.model.punches import Style
from advisor.model.shapes import Shape

BUNDLED_FILE = "catalog/punches.csv"
SIZE_COLUMNS = ("shank", "tip_min", "tip_max", "tip_length", "head", "head_thickness", "pin_hole", "screw")
CATALOG_COLUMNS = (
    *("code", "style", "steel", "shape", "shank", "lengths"),
    *SIZE_COLUMNS[1:],
    *("price", "source", "width_min", "alterations", "alteration_price", "tip_class"),
    *("currency", "stock", "lead_time", "verified", "bore_verified"),
)
ALTERATIONS = ("PC", "BC", "LC")


@dataclass(frozen=True)
class Series(Columns):
    maker: Index  # in MAKERS
    code: Objects
    style: Index
    steel: Index
    shape: Index
    shank: Array
    lengths: Objects  # sorted tuples
    tip_min: Array
    tip_max: Array
    width_min: Array
    tip_length: Array  # NaN on a straight punch
    tip_class: Objects
    head: Array
    head_thickness: Array
    pin_hole: Array
    screw: Array
    offers_pc: Mask
    offers_bc: Mask
    offers_lc: Mask
    price: Array
    alteration_price: Array
    currency: Objects
    stock: Array
    lead_time: Objects
    verified: Mask
    bore_verified: Mask
    source: Objects


def series_from(frame: pd.DataFrame, steel_names: Sequence[str]) -> Series:
    """From a table in the catalog format whose words and numbers are already in standard form."""

    def numbers(name: str, blank: Any = np.nan) -> Array:
        values = frame[name].to_numpy(float) if name in frame else np.full(len(frame), np.nan)
        return np.where(np.isnan(values), blank, values)

    def texts(name: str) -> Objects:
        return frame[name].to_numpy(object) if name in frame else np.full(len(frame), "", object)

    def codes(name: str, words: list[str]) -> Index:
        by_word = {word: code for code, word in enumerate(words)}
        return np.array([by_word.get(word, -1) for word in texts(name)], np.intp)

    lengths = {text: tuple(sorted({float(each) for each in text.split()})) for text in set(texts("lengths"))}
    shape = codes("shape", [each.word for each in Shape])
    pc, bc, lc = (np.array([name in text for text in texts("alterations")], bool) for name in ALTERATIONS)
    pin_hole, style = numbers("pin_hole", 0.0), codes("style", [each.word for each in Style])
    return Series(
        maker=np.maximum(codes("maker", [each.name for each in MAKERS]), 0),
        code=texts("code"),
        style=style,
        steel=codes("steel", list(steel_names)),
        shape=shape,
        shank=numbers("shank"),
        lengths=objects([lengths[text] for text in texts("lengths")]),
        tip_min=numbers("tip_min"),
        tip_max=numbers("tip_max"),
        width_min=np.where(
            shape == Shape.ROUND, numbers("tip_min"), numbers("width_min", numbers("tip_min"))
        ),
        tip_length=numbers("tip_length"),
        tip_class=texts("tip_class"),
        head=numbers("head", numbers("shank") + style_figures("head_extra_mm")[style]),
        head_thickness=numbers("head_thickness", style_figures("head_thickness_mm")[style]),
        pin_hole=pin_hole,
        screw=numbers("screw", 0.0),
        # The PC and BC limits are known for solid punches only.
        offers_pc=pc & (pin_hole == 0),
        offers_bc=bc & (pin_hole == 0),
        offers_lc=lc,
        price=numbers("price"),
        alteration_price=numbers("alteration_price"),
        currency=texts("currency"),
        stock=numbers("stock"),
        lead_time=texts("lead_time"),
        verified=texts("verified") != "no",
        bore_verified=texts("bore_verified") != "no",
        source=texts("source"),
    )


def faults(series: Series) -> list[tuple[int, str, Message]]:
    """(row, column, what is wrong) for every row that contradicts itself or an earlier row."""
    s = series
    headed, ejector = s.style != Style.STRAIGHT, s.style == Style.EJECTOR
    longest = np.array([max(lengths, default=np.nan) for lengths in s.lengths])
    needed = {"style": s.style < 0, "steel": s.steel < 0, "shape": s.shape < 0, "lengths": np.isnan(longest)}
    needed |= {name: np.isnan(getattr(s, name)) for name in ("shank", "tip_min", "tip_max")}
    needed |= {"code": s.code == "", "tip_length": headed & np.isnan(s.tip_length)}
    needed |= {"pin_hole": ejector & (s.pin_hole == 0), "screw": ejector & (s.screw == 0)}
    rules = [(column, rows, "tables.needed") for column, rows in needed.items()] + [
        ("tip_min", s.tip_min > s.tip_max, "tables.upside_down"),
        ("width_min", (s.width_min > s.tip_max) & (s.tip_min <= s.tip_max), "tables.upside_down"),
        ("tip_max", s.tip_max > s.shank + HAIR, "tables.tip_over_shank"),
        ("screw", s.screw >= s.shank, "tables.screw_over_shank"),
        ("pin_hole", s.pin_hole >= s.tip_max, "tables.pin_over_tip"),
        ("head", headed & (s.head <= s.shank), "tables.head_under_shank"),
        ("tip_length", headed & (s.tip_length >= longest), "tables.tip_over_length"),
        ("style", ~ejector & (s.style >= 0) & (s.pin_hole + s.screw > 0), "tables.bore_not_ejector"),
        ("shape", ~headed & (s.shape > Shape.ROUND), "tables.straight_shaped"),
    ]
    found = [(int(row), column, Message(key)) for column, rows, key in rules for row in np.flatnonzero(rows)]
    found += [(row, "code", Message("tables.duplicate", code=s.code[row])) for row, _ in overlaps(series)]
    return sorted(found, key=lambda fault: fault[0])


def overlaps(series: Series) -> list[tuple[int, int]]:
    """(later, earlier) rows that would give one part number to two punches."""
    s, found = series, []
    seen: dict[tuple[str, bool], list[int]] = {}
    stems = [f"{code_key(code)}{shank:g}" for code, shank in zip(s.code, s.shank.tolist(), strict=True)]
    for row, key in enumerate(zip(stems, (s.shape == Shape.ROUND).tolist(), strict=True)):
        for earlier in seen.setdefault(key, []):
            tips_meet = s.tip_min[row] <= s.tip_max[earlier] and s.tip_min[earlier] <= s.tip_max[row]
            if tips_meet and set(s.lengths[row]) & set(s.lengths[earlier]):
                found.append((row, earlier))
                break
        seen[key].append(row)
    return found


@dataclass(frozen=True)
class Catalog:
    series: Series
    names: tuple[str, ...]

    @cached_property
    def currency(self) -> str | None:
        return next((currency for currency in self.series.currency if currency), None)

    @cached_property
    def length_table(self) -> Array:
        """Standard lengths, one row a series, padded with infinity and ending in it."""
        widest = max(map(len, self.series.lengths)) + 1
        return np.array([lengths + (np.inf,) * (widest - len(lengths)) for lengths in self.series.lengths])

    def next_length(self, row: Index, least: Array) -> Array:
        """Each series' shortest standard length of at least `least`; infinity where it has none."""
        too_short = np.zeros(len(row), np.intp)
        for lengths in self.length_table.T[:-1]:
            too_short += lengths[row] < least - HAIR
        return self.length_table[row, too_short]

    def maker_of(self, row: int) -> Maker:
        return MAKERS[int(self.series.maker[row])]

    def by_maker(self, figure: Callable[[Sizing], Values]) -> Array:
        """For each series, a figure as its own maker has it."""
        maker = self.series.maker
        return np.asarray(np.choose(maker, [figure(each.sizing()) for each in MAKERS]), float)

    def _least(self, standard: Array) -> Array:
        altered = self.by_maker(lambda sizing: sizing.least_under_range(self.series.shape, standard))
        return np.where(self.series.offers_pc, altered, standard)

    @cached_property
    def least_tip(self) -> Array:
        """Under-range sizes included, here and in `least_width`."""
        return self._least(self.series.tip_min)

    @cached_property
    def least_width(self) -> Array:
        return self._least(self.series.width_min)

    @cached_property
    def most_across(self) -> Array:
        """The largest circle round a tip that the shank contains."""
        return self.series.shank - self.by_maker(lambda sizing: sizing.land(self.series.shape))

    @cached_property
    def least_body(self) -> Array:
        return self.by_maker(lambda sizing: sizing.least_body(self.series.shape))

    @cached_property
    def length_step(self) -> Array:
        return self.by_maker(lambda sizing: sizing.length_step_mm)

    @cached_property
    def rows_by_code(self) -> dict[str, list[int]]:
        rows: dict[str, list[int]] = {}
        for row, code in enumerate(self.series.code):
            rows.setdefault(code_key(code), []).append(row)
        return rows


@cache
def read_bundled(steel_names: tuple[str, ...]) -> Catalog:
    series = series_from(load_table(BUNDLED_FILE, numbers=[*SIZE_COLUMNS, "price", "width_min"]), steel_names)
    for row, column, _ in faults(series):
        raise InputError("tables.bad_row", file=BUNDLED_FILE, row=row + 2, column=column)
    return Catalog(series, ("bundled",))


@cache
def standard_shanks() -> Array:
    return np.sort(load_table("catalog/shanks.csv", numbers=["shank_mm"])["shank_mm"].to_numpy(float))
