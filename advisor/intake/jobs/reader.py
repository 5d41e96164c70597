"""From a table, or from given values alone, to `Jobs` with every default filled in."""

from collections.abc import Callable
from functools import partial
from typing import Any, Literal

import numpy as np

from advisor.intake.jobs.hole import hole_fields
from advisor.intake.jobs.material import sheet_fields
from advisor.intake.rows import Rows
from advisor.intake.table import Cell, Layout
from advisor.intake.values.lengths import read_length
from advisor.intake.values.numbers import Notation, Span, read_measure, typed_text
from advisor.intake.values.scalars import read_count, read_strength, read_text, read_word, read_yes_no
from advisor.language.errors import InputError
from advisor.language.voice import Message
from advisor.language.words import meanings, name_key
from advisor.model.arrays import HAIR, Mask, Objects, objects
from advisor.model.fields import JOB_FIELDS
from advisor.model.jobs import ANY, Jobs
from advisor.model.punches import Style
from advisor.shop.defaults import die_stack
from advisor.shop.shop import Shop

JOBS = Layout((*JOB_FIELDS, "width"), key_fields=("hole", "thickness", "material"))

# What a row must say. `select` needs a sheet and a hole; `check` takes the hole from the punch;
# an order line may have no job at all; `limits` needs a strength, and a thickness or a hole.
Purpose = Literal["select", "check", "order", "limits"]
Parser = Callable[[Cell, Notation], Any]


def _or_any(parse: Parser) -> Parser:
    return lambda cell, notation: (
        None if name_key(typed_text(cell)) in meanings("any") else parse(cell, notation)
    )


def _length(low: float, high: float) -> Parser:
    return partial(read_length, span=Span(low, high, "mm"))


def _count(low: float, high: float) -> Parser:
    return partial(read_count, span=Span(low, high))


_PARSERS: dict[str, Parser] = {
    "shots": partial(read_count, span=Span(1, 1e12), is_life=True),
    "guided": lambda cell, _: read_yes_no(cell),
    "ejector": lambda cell, _: read_yes_no(cell),
    "style": _or_any(lambda cell, _: Style[read_word(cell, "style").upper()]),
    "shank": _or_any(_length(0.5, 500)),
    "max_shank": _or_any(_length(0.5, 500)),
    "length": _or_any(_length(5, 999)),
    "min_length": _or_any(_length(0, 999)),
    "tip_length": _length(0.1, 500),
    "plate": _length(0, 500),
    "located_by": lambda cell, _: read_word(cell, "located_by") == "stripper",
    "safety": partial(read_measure, units={"x": 1.0, "倍": 1.0}, bare=1.0, span=Span(1, 100), like="3"),
    "safety_on": lambda cell, _: read_word(cell, "safety_on") == "length",
    "tip_first": lambda cell, _: read_yes_no(cell),
    "allowed_stress": partial(read_strength, span=Span(10, 6000, "MPa")),
    "quantity": _count(1, 1e6),
    "production": _count(1, 1e12),
    "wear_life": _count(1, 1e12),
}


def read_jobs(rows: Rows, shop: Shop, purpose: Purpose = "select") -> Jobs:
    given: dict[str, Mask] = {}
    sheet = sheet_fields(rows, given, shop)
    hole = hole_fields(rows, given, shop, punch_named=purpose in ("check", "order"))
    parsers = _PARSERS | {"steel": _or_any(lambda cell, _: shop.steels.find(read_text(cell)))}
    parsed = {name: rows.parse(name, parsers[name]) for name in JOB_FIELDS if name in parsers}
    given |= {name: field.given for name, field in parsed.items()}
    value = {name: field.numbers() for name, field in parsed.items()}

    def defaulted(name: str, default: Any) -> Any:
        return np.where(given[name], value[name], default)

    counted = hole.pop("quantity")
    twice = parsed["quantity"].own & (np.abs(counted - value["quantity"]) > 0)
    if purpose != "order":  # a buyer may well order more punches than the die has holes
        rows.fault_where(
            twice, "quantity", "values.quantity_twice", in_hole=counted, quantity=value["quantity"]
        )
    own_quantity = parsed["quantity"].own | (given["quantity"] & (np.isnan(counted) | (rows.table is None)))
    if purpose == "order":
        rows.note(np.flatnonzero(~own_quantity & np.isnan(counted)), Message("notes.quantity_assumed"))
    style, guided = defaulted("style", ANY).astype(np.intp), value["guided"] == 1
    _require(rows, given, purpose)
    rows.fault_where(value["length"] < value["min_length"] - HAIR, "length", "values.length_under_least")
    rows.fault_where(value["shank"] > value["max_shank"] + HAIR, "shank", "values.shank_over_most")
    rows.fault_where(
        (value["ejector"] == 1) & ~np.isin(style, (ANY, Style.EJECTOR)), "style", "values.ejector_style"
    )
    plate = defaulted("plate", shop.rules["default_plate_mm"])
    stack = die_stack(plate, value["located_by"] == 1, sheet["thickness"], guided, shop.rules)
    return Jobs(
        id=_ids(rows),
        error=rows.error_column(),
        given=np.sum(
            [mask.astype(np.intp) << JOB_FIELDS.index(name) for name, mask in given.items()], axis=0
        ),
        readings=rows.reading_column(),
        **sheet,
        **hole,
        contour=np.full(rows.count, None),
        shots=defaulted("shots", shop.rules["default_shots"]),
        guided=guided,
        ejector=value["ejector"] == 1,
        steel=defaulted("steel", ANY).astype(np.intp),
        style=style,
        shank=value["shank"],
        max_shank=value["max_shank"],
        length=value["length"],
        min_length=defaulted(
            "min_length", np.where(given["length"], 0.0, shop.rules["default_min_length_mm"])
        ),
        tip_length=defaulted("tip_length", stack.least_tip_length),
        plate=stack.plate,
        by_stripper=stack.by_stripper,
        safety=defaulted("safety", shop.rules["default_safety"]),
        safety_on_length=value["safety_on"] == 1,
        tip_first=value["tip_first"] == 1,
        allowed_stress=value["allowed_stress"],
        quantity=np.fmax(np.where(own_quantity, value["quantity"], counted), 1),
        production=value["production"],
        wear_life=value["wear_life"],
    )


def _require(rows: Rows, given: dict[str, Mask], purpose: Purpose) -> None:
    strength = (
        given["material"] | given["shear"] | given["tensile"] | rows.faulted("material", "shear", "tensile")
    )
    thickness = given["thickness"] | rows.faulted("thickness")
    has_job = (strength | thickness) if purpose == "order" else np.ones(rows.count, bool)
    missing = {
        "material": (has_job & ~strength, "values.needs_material"),
        "thickness": (
            has_job & ~thickness & ~(given["hole"] & (purpose == "limits")),
            "values.needs_thickness",
        ),
        "hole": (~given["hole"] & (purpose == "select"), "values.needs_hole"),
    }
    for name, (lacking, key) in missing.items():
        alternatives = ("material", "shear", "tensile") if name == "material" else (name,)
        if (
            rows.table
            and purpose != "order"
            and lacking.all()
            and rows.table.columns.keys().isdisjoint(alternatives)
        ):
            raise InputError("values.no_column", field=name).at(rows.table.place, name)
        rows.fault_where(lacking, name, key)


def _ids(rows: Rows) -> Objects:
    """The user's labels, whatever they hold, else the row numbers."""
    if rows.table is None:
        return objects([str(rows.given.values.get("id") or 1)])
    cells = rows.table.columns["id"].cells if "id" in rows.table.columns else [None] * rows.count
    return objects(
        [
            str(number) if cell is None else f"{cell:.15g}" if isinstance(cell, float) else str(cell)
            for cell, number in zip(cells, rows.table.row_numbers, strict=True)
        ]
    )


def only_job(jobs: Jobs) -> Jobs:
    """A batch of one, whose first fault is raised."""
    if jobs.error[0]:
        raise jobs.error[0][0]
    return jobs
