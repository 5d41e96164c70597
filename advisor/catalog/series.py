"""A punch catalog as arrays. One row is one series at one shank."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Any

import numpy as np

from advisor.bundled_tables import load_table, style_figures
from advisor.catalog.ball_lock import is_heavy_duty
from advisor.catalog.button_dies import LEAST_RADIUS_MM
from advisor.catalog.coatings import Listing, coating_of_prefix, listings
from advisor.catalog.makers import MAKERS
from advisor.catalog.punch_spec import Codes, ListedCode, Maker, code_key
from advisor.catalog.size_tables import bundled_punches
from advisor.catalog.sizing import Sizing
from advisor.model.arrays import HAIR, Array, Columns, Index, Mask, Objects, Values, objects
from advisor.model.punches import Punches, Style
from advisor.model.shapes import Shape

SIZE_COLUMNS = ("shank", "tip_min", "tip_max", "tip_length", "head", "head_thickness", "pin_hole", "screw")
CATALOG_COLUMNS = (
    *("code", "style", "steel", "shape", "shank", "lengths"),
    *SIZE_COLUMNS[1:],
    *("price", "source", "width_min", "alterations", "alteration_price", "tip_class"),
    *("currency", "stock", "lead_time", "verified", "bore_verified"),
)
ALTERATIONS = ("PC", "BC", "LC")
_CALLOUT_STEELS = {"SKH51": "M2", "SKD11": "D2", "PM-M4": "M4"}
# A largest shaped tip this near the shank is the tables' K max, which is measured across the corners.
_WIDEST_LAND_MM = 0.1


@dataclass(frozen=True)
class Series(Columns):
    maker: Index  # in MAKERS: whose way of numbering it follows
    brand: Objects  # the maker's name, where the row has one
    family: Objects  # such as SP or APH, where the code is a bundled one
    on_request: Mask  # an estimate of another maker's sizes, used only for a job that names that maker
    code: Objects
    style: Index
    steel: Index
    steel_code: Objects  # as a Dayton or Lane number names it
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

    @property
    def spells_out_tip(self) -> Mask:
        return np.array([each.spells_out_tip for each in MAKERS])[self.maker]


def series_from(table: Mapping[str, Any], steel_names: Sequence[str]) -> Series:
    """From the columns of a catalog, whose words, numbers and lengths are already in standard form."""
    count = len(table["code"])

    def numbers(name: str, blank: Any = np.nan) -> Array:
        values = np.array(table[name], float) if name in table else np.full(count, np.nan)
        return np.where(np.isnan(values), blank, values)

    def texts(name: str) -> Objects:
        return objects(table[name]) if name in table else np.full(count, "", object)

    def codes(name: str, words: list[str]) -> Index:
        by_word = {word: code for code, word in enumerate(words)}
        return np.array([by_word.get(word, -1) for word in texts(name)], np.intp)

    shape = codes("shape", [each.word for each in Shape])
    pc, bc, lc = (np.array([name in text for text in texts("alterations")], bool) for name in ALTERATIONS)
    pin_hole, style = numbers("pin_hole", 0.0), codes("style", [each.word for each in Style])
    return Series(
        maker=np.maximum(codes("maker", [each.name for each in MAKERS]), 0),
        brand=texts("maker"),
        family=texts("family"),
        on_request=texts("on_request").astype(bool),
        code=texts("code"),
        style=style,
        steel=codes("steel", list(steel_names)),
        steel_code=objects([_CALLOUT_STEELS.get(name, name) for name in texts("steel")]),
        shape=shape,
        shank=numbers("shank"),
        lengths=texts("lengths"),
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


@dataclass(frozen=True)
class Catalog:
    series: Series
    names: tuple[str, ...]

    @cached_property
    def listed(self) -> Series:
        """Without the rows that are only used on request. Those come last, so row numbers hold."""
        return self.series.take(~self.series.on_request)

    @cached_property
    def in_inches(self) -> Mask:
        """The series whose numbers give their sizes in inches."""
        rows = zip(self.series.maker.tolist(), self.series.code, strict=True)
        return np.array([MAKERS[maker].is_inch(code) for maker, code in rows], bool)

    @cached_property
    def heavy_duty(self) -> Mask:
        """Of ball-lock series."""
        rows = zip(self.series.maker.tolist(), self.series.code, strict=True)
        return np.array([is_heavy_duty(MAKERS[maker], code) for maker, code in rows], bool)

    @cached_property
    def coating_listings(self) -> Index:
        return listings(self.series.family)

    def confirms(self, punches: Punches) -> Mask:
        """Whether each punch, with its coating, is a verified size."""
        coating = [coating_of_prefix(spec.prefix if spec else "") for spec in punches.spec]
        as_listed = self.coating_listings[np.array(coating, np.intp), punches.row] == Listing.LISTED
        return np.asarray((punches.row >= 0) & self.series.verified[punches.row] & as_listed)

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
        s = self.series
        most = s.shank - self.by_maker(lambda sizing: sizing.land(s.shape))
        return np.where(s.tip_max >= s.shank - _WIDEST_LAND_MM - HAIR, np.minimum(most, s.tip_max), most)

    @cached_property
    def least_radius(self) -> Array:
        s = self.series
        return np.where((s.shape == Shape.ROUNDED) & (s.family != "") & ~s.on_request, LEAST_RADIUS_MM, 0.0)

    @cached_property
    def longest(self) -> Array:
        return np.array([lengths[-1] for lengths in self.series.lengths])

    @cached_property
    def least_body(self) -> Array:
        return self.by_maker(lambda sizing: sizing.least_body(self.series.shape))

    @cached_property
    def length_step(self) -> Array:
        return self.by_maker(lambda sizing: sizing.length_step_mm)

    @cached_property
    def rows_by_code(self) -> dict[str, list[int]]:
        rows: dict[str, list[int]] = {}
        for row, code in enumerate(self.listed.code):
            rows.setdefault(code_key(code), []).append(row)
        return rows

    @cached_property
    def codes(self) -> Codes:
        s, straight = self.series, self.series.style == Style.STRAIGHT
        return {
            key: ListedCode(s.code[rows[0]], self.maker_of(rows[0]), straight[rows[0]], list(s.shank[rows]))
            for key, rows in self.rows_by_code.items()
        }


@cache
def read_bundled(steel_names: tuple[str, ...]) -> Catalog:
    punches = bundled_punches()
    names = {name for punch in punches for name in punch}
    table = {name: [punch.get(name, np.nan) for punch in punches] for name in names}
    return Catalog(series_from(table, steel_names), ("bundled",))


@cache
def standard_shanks() -> Array:
    return np.sort(load_table("catalog/shanks.csv", numbers=["shank_mm"])["shank_mm"].to_numpy(float))
