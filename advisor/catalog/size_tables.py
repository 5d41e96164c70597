"""The bundled size tables, which are kept as they are printed: one file a table, one row a shank."""

import csv
import re
from collections.abc import Iterator
from functools import cache
from typing import Any

from advisor.language.errors import InputError
from advisor.model.shapes import Shape
from advisor.model.units import INCH
from advisor.resources import bundled_root

# The order in which a family lists its shape letters.
SHAPES = (Shape.ROUND, Shape.RECTANGLE, Shape.ROUNDED, Shape.OBLONG, Shape.FLATTED)
_NOT_MADE = "-"
_LENGTH_STEP = 10


@cache
def table_rows(name: str) -> list[dict[str, str]]:
    """The filled cells of each row. A size in brackets counts as listed."""
    with (bundled_root() / "catalog" / f"{name}.csv").open(encoding="utf-8-sig", newline="") as file:
        return [
            {key: cell if key == "source" else re.sub("[()]", "", cell) for key, cell in row.items() if cell}
            for row in csv.DictReader(file)
        ]


def span(text: str) -> tuple[float, float]:
    """
    >>> span("1.00-2.99"), span("40")
    ((1.0, 2.99), (40.0, 40.0))
    """
    low, _, high = text.partition("-")
    return float(low), float(high or low)


@cache
def lengths_of(text: str, unit_mm: float = 1.0) -> tuple[float, ...]:
    """A range goes in tens.

    >>> lengths_of("35 50-70")
    (35.0, 50.0, 60.0, 70.0)
    """
    return tuple(
        round((low + step) * unit_mm, 6)
        for low, high in map(span, text.split())
        for step in range(0, int(high - low) + 1, _LENGTH_STEP)
    )


def bundled_punches() -> list[dict[str, Any]]:
    """One record for each code and shank, under the column names of a shop's catalog."""
    punches = []
    for line, family in enumerate(table_rows("punch_families"), 2):
        try:
            sizes = list(_sizes_of(family))
            for name, steel in zip(family["families"].split(), family["steels"].split(), strict=True):
                punches += [
                    size | {"code": size["code"].replace("{family}", name), "family": name, "steel": steel}
                    for size in sizes
                ]
        except (KeyError, ValueError):
            raise InputError(
                "tables.bad_row", file="catalog/punch_families.csv", row=line, column="sizes"
            ) from None
    return punches


def _sizes_of(family: dict[str, str]) -> Iterator[dict[str, Any]]:
    unit_mm = INCH if family["unit"] == "in" else 1.0
    letters, tips = (family.get(column, "").split() or [""] for column in ("shapes", "tips"))
    by_tip = {tip: [_for_tip(row, tip) for row in table_rows(f"sizes/{family['sizes']}")] for tip in tips}
    for shape, letter in zip(SHAPES, letters, strict=False):
        for tip, rows in by_tip.items():
            alterations = family.get("alterations", "")
            shared = {
                "code": family["code"].replace("{shape}", letter).replace("{tip}", tip),
                "shape": shape.word,
                "tip_class": tip,
                # The longest tip is not made under its range.
                "alterations": alterations.replace("PC ", "") if tip == "X" else alterations,
                "on_request": family["unit"] == "in",
                **{column: family[column] for column in ("style", "maker", "source")},
            }
            for row in rows:
                if size := _size(row, shape, unit_mm):
                    verified = family["verified"] if shape == Shape.ROUND else row.get("shaped_verified")
                    yield shared | size | {"verified": verified or family["verified"]}


def _for_tip(row: dict[str, str], tip: str) -> dict[str, str]:
    """A column such as B_S holds the B of tip S."""
    return row | {column[:-2]: cell for column, cell in row.items() if tip and column.endswith(f"_{tip}")}


def _size(row: dict[str, str], shape: Shape, unit_mm: float) -> dict[str, Any] | None:
    tips = row["round_P"] if shape == Shape.ROUND else row["K_max"]
    if _NOT_MADE in (tips, row.get("B")):
        return None
    least, most = span(tips) if shape == Shape.ROUND else (float(row["W_min"]), float(tips))
    named = {"shank": "D", "head": "H", "tip_length": "B", "pin_hole": "pin_hole", "screw": "screw"}
    sizes = {name: float(row[column]) for name, column in named.items() if column in row}
    sizes |= {"tip_min": least, "tip_max": most}
    return {
        **(sizes if unit_mm == 1 else {name: round(size * unit_mm, 6) for name, size in sizes.items()}),
        "lengths": lengths_of(row["L"], unit_mm),
        "bore_verified": row.get("bore_verified", ""),
    }
