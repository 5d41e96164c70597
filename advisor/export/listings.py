"""The material table and the catalog, to read or to export."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from advisor.catalog.makers import USUAL_MAKER
from advisor.catalog.series import ALTERATIONS, CATALOG_COLUMNS, Series
from advisor.export.blocks import Block, Column, Grid, Lines
from advisor.export.cells import listed
from advisor.export.job_list.job_columns import with_unit
from advisor.language.numbers import trimmed
from advisor.language.voice import Voice
from advisor.model.arrays import Mask
from advisor.model.jobs import SheetGrade
from advisor.model.punches import Style, headless
from advisor.model.shapes import Shape
from advisor.shop.shop import Shop


def material_records(sheets: Sequence[SheetGrade], shop: Shop) -> list[dict[str, Any]]:
    return [
        {
            "name": sheet.name,
            "grade": sheet.grade,
            "temper": sheet.temper or None,
            "family": sheet.family,
            "shear_mpa": sheet.shear,
            "tensile_mpa": None if np.isnan(sheet.tensile) else sheet.tensile,
            "from_tensile": sheet.from_tensile,
            "lower_bound": sheet.lower_bound,
            "verified": sheet.verified,
            "names": shop.grades.names_of(sheet.grade),
            "source": sheet.source,
        }
        for sheet in sheets
    ]


def material_blocks(sheets: Sequence[SheetGrade], shop: Shop, voice: Voice) -> list[Block]:
    def names(sheet: SheetGrade) -> str:
        known = shop.grades.names_of(sheet.grade)
        return ", ".join(
            name for system in ("jis", "en", "us") for name in known[system][:2] if name != sheet.grade
        )

    def basis(s: SheetGrade) -> str:
        marks = {"from_tensile": s.from_tensile, "minimum": s.lower_bound, "unverified": not s.verified}
        return ", ".join(voice(f"listing.{mark}") for mark, applies in marks.items() if applies)

    size = voice.unit("stress")[1]
    shear = [sheet.shear / size for sheet in sheets]
    columns = [
        Column(voice("field.material"), [sheet.name for sheet in sheets]),
        Column(voice("field.temper"), [sheet.temper and voice(f"words.{sheet.temper}") for sheet in sheets]),
        Column(with_unit(voice("field.shear"), "stress", voice), shear, "0" if size == 1 else "0.0"),
        Column(voice("listing.basis"), [basis(sheet) for sheet in sheets], prose=True),
        Column(voice("listing.also"), [names(sheet) for sheet in sheets], prose=True),
    ]
    cited = [f"{sheet.name}: {sheet.source}" for sheet in sheets]
    if len(cited) > 8:
        cited = [voice("listing.search_for_source")]
    return [Grid(columns), Lines([*cited, voice("listing.names_unverified")], voice("report.sources"))]


def catalog_columns(s: Series, shop: Shop) -> list[Column]:
    """In the catalog format, ready to edit and pass to `--catalog`."""
    ejector, headed = s.style == Style.EJECTOR, ~headless(s.style)
    offered = zip(s.offers_pc, s.offers_bc, s.offers_lc, strict=True)
    yes_no = np.array(["no", "yes"], object)
    cells = {
        "style": [Style(style).word for style in s.style],
        "steel": listed(shop.steels.name[s.steel]),
        "shape": [Shape(shape).word for shape in s.shape],
        "lengths": [" ".join(map(trimmed, lengths)) for lengths in s.lengths],
        "alterations": [
            " ".join(name for name, on in zip(ALTERATIONS, each, strict=True) if on) for each in offered
        ],
        "width_min": listed(s.width_min, s.shape != Shape.ROUND),
        "verified": listed(yes_no[s.verified.astype(int)]),
        "bore_verified": listed(yes_no[s.bore_verified.astype(int)], ejector),
        **{name: listed(getattr(s, name), getattr(s, name) > 0) for name in ("pin_hole", "screw")},
        **{name: listed(getattr(s, name), headed) for name in ("head", "head_thickness")},
        "maker": listed(s.brand),
    }
    # Only a catalog that names other makers needs the column.
    names_makers = not np.isin(s.brand, ["", USUAL_MAKER.name]).all()
    names = (*CATALOG_COLUMNS, *["maker"] * names_makers)
    cells |= {name: listed(getattr(s, name)) for name in names if name not in cells}
    return [Column(name, [cell if cell != "" else None for cell in cells[name]]) for name in names]


def catalog_records(s: Series, shop: Shop) -> list[dict[str, Any]]:
    columns = {column.header: column.values for column in catalog_columns(s, shop)}
    columns["lengths"] = [list(each) for each in s.lengths]
    columns |= {"verified": s.verified.tolist(), "bore_verified": s.bore_verified.tolist()}
    return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]


def catalog_blocks(s: Series, shop: Shop, voice: Voice) -> list[Block]:
    """Row by row when that is short, else one line a series."""
    cells = {column.header: column.values for column in catalog_columns(s, shop)}
    groups: dict[object, list[int]] = {}
    for row, code in enumerate(s.code):
        groups.setdefault(row if len(s) <= 60 else code, []).append(row)

    def span(low: Any, high: Any) -> str:
        return "" if np.isnan(low) else trimmed(low) if low == high else f"{trimmed(low)}-{trimmed(high)}"

    def ranges(low: Any, high: Any) -> list[str]:
        return [span(np.fmin.reduce(low[rows]), np.fmax.reduce(high[rows])) for rows in groups.values()]

    def first(name: str) -> list[Any]:
        return [cells[name][rows[0]] for rows in groups.values()]

    def basis(verified: Mask) -> str:
        if not verified.any():
            return voice("listing.unverified")
        return voice("listing.printed" if verified.all() else "listing.partly_printed")

    shortest, longest = (np.array([lengths[at] for lengths in s.lengths]) for at in (0, -1))
    columns = [
        Column(voice("listing.code"), first("code")),
        *(Column(voice(f"field.{name}"), first(name)) for name in ("style", "steel", "shape")),
        Column("D", ranges(s.shank, s.shank)),
        Column("L", ranges(shortest, longest)),
        Column("P", ranges(s.tip_min, s.tip_max)),
        Column("B", ranges(s.tip_length, s.tip_length)),
        Column(voice("listing.alterations"), first("alterations")),
        *([] if np.isnan(s.price).all() else [Column(voice("order.price"), ranges(s.price, s.price))]),
        Column(voice("listing.basis"), [basis(s.verified[rows]) for rows in groups.values()]),
    ]
    doubts = [] if s.verified.all() else [voice("listing.unverified_sizes")]
    return [Grid(columns), Lines([voice("listing.catalog_key"), *doubts])]
