"""From a table, or from given values alone, to `Jobs` with every default filled in."""

from collections.abc import Callable
from functools import partial
from typing import Any, Literal

import numpy as np

from advisor.catalog.makers import maker_name
from advisor.checks.job_fit import on_retainers, suits_ball_lock
from advisor.intake.jobs.hole import hole_fields
from advisor.intake.jobs.material import sheet_fields
from advisor.intake.jobs.shop_defaults import ShopRows
from advisor.intake.rows import Parsed, Rows
from advisor.intake.table import Cell, Layout
from advisor.intake.values.lengths import read_length
from advisor.intake.values.numbers import Notation, Span, read_measure, typed_text
from advisor.intake.values.scalars import read_count, read_strength, read_text, read_word, read_yes_no
from advisor.intake.values.signs import GRADE_SIGNS, HOLE_SIGNS
from advisor.language.errors import InputError
from advisor.language.voice import Message
from advisor.language.words import meanings, name_key
from advisor.model.arrays import HAIR, Array, Mask, Objects, objects, to_nearest_step
from advisor.model.fields import FIELDS, JOB_FIELDS, LIST_FIELDS, Field
from advisor.model.jobs import ANY, Jobs
from advisor.model.punches import Style
from advisor.model.units import INCH
from advisor.shop.defaults import with_stack_lengths
from advisor.shop.shop import Shop

SIGNS = {"hole": HOLE_SIGNS, "material": GRADE_SIGNS}
JOBS = Layout((*JOB_FIELDS, "width"), key_fields=("hole", "thickness", "material"), signs=SIGNS)

# What a row must say. `select` needs a sheet and a hole; `check` takes the hole from the punch;
# an order line may have no job at all; `limits` needs a strength, and a thickness or a hole.
Purpose = Literal["select", "check", "order", "limits"]
Parser = Callable[[Cell, Notation], Any]


def _parser(field: Field, shop: Shop) -> Parser:
    """A choice is read as its position."""
    parsers: dict[str, Parser] = {
        "length": partial(read_length, span=Span(*field.span, "mm")),
        "stress": partial(read_strength, span=Span(*field.span, "MPa")),
        "count": partial(read_count, span=Span(*field.span), is_life=field.name == "shots"),
        "number": partial(
            read_measure, units={"x": 1.0, "倍": 1.0}, bare=1.0, span=Span(*field.span), like="3"
        ),
        "text": lambda cell, _: read_text(cell),
        "yes_no": lambda cell, _: read_yes_no(cell),
        "choice": lambda cell, _: field.choices.index(read_word(cell, field.name, field.choices)),
    }
    own: dict[str, Parser] = {
        "steel": lambda cell, _: shop.steels.find(read_text(cell)),
        "punch_maker": partial(_read_maker, shop=shop),
    }
    parse = own.get(field.name) or parsers[field.kind]
    if not field.or_any:
        return parse
    return lambda cell, notation: (
        None if name_key(typed_text(cell)) in meanings("any") else parse(cell, notation)
    )


def _with_default(field: Field, parsed: Parsed[Any], shop: Shop) -> Any:
    """The field as `Jobs` holds it."""
    if field.kind == "text":
        return parsed.each()
    if field.kind == "yes_no":
        return parsed.numbers() == 1
    if field.kind == "choice":
        codes = parsed.numbers(blank=field.choices.index(field.default) if field.default else ANY)
        return codes == 1 if field.held_as else codes.astype(np.intp)
    return parsed.numbers(blank=shop.rules[field.default] if field.default else np.nan)


def read_jobs(rows: Rows, shop: Shop, purpose: Purpose = "select") -> Jobs:
    rows = ShopRows(rows, shop.file, punch_named=purpose in ("check", "order"))
    given: dict[str, Mask] = {}
    sheet = sheet_fields(rows, given, shop)
    hole = hole_fields(rows, given, shop, punch_named=purpose in ("check", "order"))
    # The sheet's fields depend on each other, as do the hole's. The rest are read one by one.
    plain = [FIELDS[name] for name in LIST_FIELDS if name not in given]
    parsed = {field.name: rows.parse(field.name, _parser(field, shop)) for field in plain}
    given |= {name: each.given for name, each in parsed.items()}
    value = {field.attribute: _with_default(field, parsed[field.name], shop) for field in plain}

    value["quantity"] = _quantity(rows, parsed["quantity"], hole.pop("quantity"), purpose)

    _require(rows, given, purpose)
    for size, least, key in (
        ("length", value["min_length"] * given["min_length"], "values.length_under_least"),
        ("tunnel_height", sheet["thickness"], "causes.tunnel_under_sheet"),
        ("stripper_thickness", value["stripper_land"], "causes.stripper_under_land"),
        ("die_thickness", value["die_entry"], "causes.die_under_entry"),
    ):
        rows.fault_where(value[size] < least - HAIR, size, key, has=value[size], least=least)
    rows.fault_where(value["shank"] > value["max_shank"] + HAIR, "shank", "values.shank_over_most")
    other_style = ~np.isin(value["style"], (ANY, Style.EJECTOR, Style.BALL_LOCK))
    rows.fault_where(value["ejector"] & other_style, "style", "values.ejector_style")
    inch = _gets_inch_punch(value["punch_maker"], shop)
    jobs = Jobs(
        id=_ids(rows),
        error=rows.error_column(),
        given=np.asarray(
            sum(mask.astype(np.int64) << JOB_FIELDS.index(name) for name, mask in given.items())
        ),
        from_shop_file=rows.filled_bits(),
        readings=rows.reading_column(),
        contour=np.full(rows.count, None),
        **sheet,
        **_on_inch_steps(hole, inch),
        **value,
    )
    if (held := inch & (jobs.style == Style.BALL_LOCK)).any():
        jobs = on_retainers(jobs, held, ~suits_ball_lock(jobs, shop), shop)
    return with_stack_lengths(jobs, shop.rules)


def _quantity(rows: Rows, parsed: Parsed[float], counted: Array, purpose: Purpose) -> Array:
    """From its own field, else as `counted` in the hole's text."""
    typed = parsed.numbers()
    own = parsed.own | (parsed.given & (np.isnan(counted) | (rows.table is None)))
    if purpose == "order":  # a buyer may well order more punches than the die has holes
        rows.note(np.flatnonzero(~own & np.isnan(counted)), Message("notes.quantity_assumed"))
    else:
        twice = parsed.own & (np.abs(counted - typed) > 0)
        rows.fault_where(twice, "quantity", "values.quantity_twice", in_hole=counted, quantity=typed)
    return np.fmax(np.where(own, typed, counted), 1)


def _require(rows: Rows, given: dict[str, Mask], purpose: Purpose) -> None:
    strength = given["material"] | given["shear"] | given["tensile"]
    strength |= rows.faulted("material", "shear", "tensile")
    thickness = given["thickness"] | rows.faulted("thickness")
    has_job = (strength | thickness) if purpose == "order" else np.ones(rows.count, bool)
    hole_will_do = given["hole"] & (purpose == "limits")
    missing = {
        "material": (has_job & ~strength, "values.needs_material"),
        "thickness": (has_job & ~thickness & ~hole_will_do, "values.needs_thickness"),
        "hole": (~given["hole"] & (purpose == "select"), "values.needs_hole"),
    }
    for name, (lacking, key) in missing.items():
        alternatives = ("material", "shear", "tensile") if name == "material" else (name,)
        all_lack = purpose != "order" and lacking.all()
        if rows.table and all_lack and rows.table.columns.keys().isdisjoint(alternatives):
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


def _read_maker(cell: Cell, _: Notation, shop: Shop) -> str | None:
    """As the catalog spells it."""
    typed = name_key(maker_name(read_text(cell)))
    makers = {name_key(brand): brand for brand in dict.fromkeys(shop.catalog.series.brand) if brand}
    if typed not in meanings("any") and typed not in makers:
        raise InputError("catalogs.unknown_maker", value=cell, makers=list(makers.values()))
    return makers.get(typed)


def _gets_inch_punch(makers: Objects, shop: Shop) -> Mask:
    s = shop.catalog.series
    inch = np.zeros(len(makers), bool)
    for maker in set(makers):
        if shop.catalog.in_inches[s.brand == maker if maker else ~s.on_request].all():
            inch |= makers == maker
    return inch


def _on_inch_steps(hole: dict[str, Any], inch: Mask) -> dict[str, Any]:
    """The hole's columns, where a job that gets an inch punch has its tip in inch steps, not in 0.01 mm."""
    if not inch.any():
        return hole
    stepped = {"radius": np.minimum(to_nearest_step(hole["radius"], INCH / 1000), hole["tip_width"] / 2)}
    for tip, low in (("tip", hole["hole"]), ("tip_width", hole["hole_width"])):
        aim = to_nearest_step(hole[tip], INCH / 1000)
        in_band = (aim >= low - HAIR) & (aim <= low + hole["band"] + HAIR)
        finer = to_nearest_step(np.where(hole["band"] > 0, hole[tip], low), INCH / 10_000)
        stepped[tip] = np.where(in_band, aim, finer)
    return hole | {name: np.where(inch, sizes, hole[name]) for name, sizes in stepped.items()}
