"""A job as a program or a form states it."""

from pydantic import BaseModel, ConfigDict

Typed = float | str | None


class Job(BaseModel):
    """Each field takes a number, or text as a designer would type it: `"16 ga"`, `"2.8 +0.1/0"`, `"80
    kgf/mm2"`.

    A bare length is mm and a bare strength of 200 to 2,500 is MPa, unless `units` is passed with the job.
    A field left as None takes its default, which the answer lists.
    """

    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)

    id: str | int | None = None
    material: Typed = None
    temper: str | None = None
    shear: Typed = None
    tensile: Typed = None
    thickness: Typed = None
    hole: Typed = None
    shape: str | None = None
    radius: Typed = None
    shots: Typed = None
    guided: bool | str | None = None
    ejector: bool | str | None = None
    steel: Typed = None
    style: str | None = None
    shank: Typed = None
    max_shank: Typed = None
    length: Typed = None
    min_length: Typed = None
    tip_length: Typed = None
    plate: Typed = None
    located_by: str | None = None
    safety: Typed = None
    safety_on: str | None = None
    tip_first: bool | str | None = None
    allowed_stress: Typed = None
    clearance: Typed = None
    quantity: Typed = None
    production: Typed = None
    wear_life: Typed = None
    stripper_thickness: Typed = None
    stripper_gap: Typed = None
    stripper_land: Typed = None
    tunnel_height: Typed = None
    die_entry: Typed = None
    regrind_stock: Typed = None
    die_thickness: Typed = None
    prefer: str | None = None
    punch_coating: str | None = None
    punch_maker: str | None = None
    button_type: str | None = None
    made_to_order: bool | str | None = None
