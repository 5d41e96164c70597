"""A job as a program states it: as keywords, or as a `Job` that holds the same fields."""

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, TypedDict, Unpack, get_type_hints

from pydantic import BaseModel, ConfigDict, create_model

from advisor.model.fields import JOB_FIELDS

Typed = float | str | None


class SheetFields(TypedDict, total=False):
    material: Typed
    temper: str | None
    shear: Typed
    tensile: Typed
    thickness: Typed


class DieFields(SheetFields, total=False):
    """What every hole of a die may share."""

    shots: Typed
    guided: bool | str | None
    ejector: bool | str | None
    steel: Typed
    style: str | None
    shank: Typed
    max_shank: Typed
    length: Typed
    min_length: Typed
    tip_length: Typed
    plate: Typed
    located_by: str | None
    safety: Typed
    safety_on: str | None
    tip_first: bool | str | None
    allowed_stress: Typed
    clearance: Typed
    production: Typed
    wear_life: Typed
    stripper_thickness: Typed
    stripper_gap: Typed
    stripper_land: Typed
    tunnel_height: Typed
    die_entry: Typed
    regrind_stock: Typed
    die_thickness: Typed
    prefer: str | None
    punch_coating: str | None
    punch_maker: str | None
    button_type: str | None
    made_to_order: bool | str | None
    hole_tolerance: str | None
    hits_per_grind: Typed
    grind_depth: Typed


class ListFields(DieFields, total=False):
    hole: Typed
    shape: str | None
    radius: Typed
    quantity: Typed


class JobFields(ListFields, total=False):
    id: str | int | None


def model_of(keywords: type, order: Iterable[str] = ()) -> type[BaseModel]:
    """Holds a TypedDict's keys to their types, and refuses any other key."""
    types = get_type_hints(keywords)
    fields: dict[str, Any] = {name: (types[name], None) for name in order or types}
    config = ConfigDict(frozen=True, extra="forbid", defer_build=True)
    return create_model(keywords.__name__, __config__=config, **fields)


class Job(model_of(JobFields, JOB_FIELDS)):  # type: ignore[misc]
    """Each field takes a number, or text as a designer would type it: `"16 ga"` or `"2.8 +0.1/0"`.

    A bare length is mm and a bare strength of 200 to 2,500 is MPa, unless `units` is passed with the job.
    A field left as None takes its default, which the answer lists.
    """

    if TYPE_CHECKING:

        def __init__(self, **fields: Unpack[JobFields]) -> None: ...
