"""The answer for one job, as the library returns it and `--json` prints it. Always mm, N and MPa."""

from typing import Any, Literal

from pydantic import BaseModel, ConfigDict, Field

StatusWord = Literal["ok", "no_fit", "fails", "unrated", "invalid"]
VerdictWord = Literal["pass", "fail", "unrated", "not_applicable"]


class Record(BaseModel):
    model_config = ConfigDict(frozen=True, defer_build=True)


class JobAsRead(Record):
    id: str
    material: str | None
    thickness_mm: float | None
    shear_mpa: float | None
    tensile_mpa: float | None
    shots: int | None
    shape: str | None
    hole_mm: float | None  # within a band, the size aimed at
    hole_width_mm: float | None  # None for a round hole
    hole_min_mm: float | None
    hole_max_mm: float | None
    radius_mm: float | None
    quantity: int
    guided: bool
    ejector: bool
    tip_length_mm: float | None
    plate_mm: float
    located_by: str
    safety: float
    safety_on: str
    tip_first: bool
    allowed_stress_mpa: float | None
    clearance_per_side_mm: float | None
    stripper_thickness_mm: float | None
    stripper_gap_mm: float
    stripper_land_mm: float
    tunnel_height_mm: float | None
    die_entry_mm: float
    regrind_stock_mm: float
    die_thickness_mm: float
    prefer: str
    button_type: str
    made_to_order: bool
    hole_tolerance: str | None
    hits_per_grind: int | None
    grind_depth_mm: float


class Punch(Record):
    part_number: str | None  # None for a punch made to order
    style: str
    steel: str
    shape: str
    tip_mm: float
    tip_width_mm: float | None
    radius_mm: float | None
    tip_length_mm: float
    shank_mm: float
    length_mm: float
    head_mm: float | None
    head_thickness_mm: float | None
    pin_hole_mm: float
    screw_mm: float
    price: float | None
    currency: str | None
    cost_index: float | None
    verified: bool


class CheckRecord(Record):
    verdict: VerdictWord
    utilisation: float | None
    marginal: bool = False


class StressCheck(CheckRecord):
    stress_mpa: float | None
    allowed_mpa: float | None
    life_shots: int | None = None
    life_text: str | None = None
    extrapolated: bool = False


class ForceCheck(CheckRecord):
    force_n: float | None = None
    allowed_n: float | None


class BucklingCheck(ForceCheck):
    utilisation: float
    allowed_n: float
    tip_load_n: float
    whole_load_n: float
    end_factor: float


class Checks(Record):
    """The checks that decide. One that is not named here is held under its own name."""

    model_config = ConfigDict(extra="allow")
    __pydantic_extra__: dict[str, StressCheck | ForceCheck] = Field(init=False)

    tip: StressCheck
    shoulder: StressCheck
    buckling: BucklingCheck


class Option(Record):
    """A punch other than the answer's own."""

    punch: Punch
    checks: Checks | None
    code: str
    text: str


class Remedy(Option):
    # The fields to set for it, in mm; None clears one.
    change: dict[str, Any]
    saving_share: float | None = None
    saving_each: float | None = None


class Note(Record):
    code: str
    text: str


class Advised(Record):
    """The cheapest punch that passes, is not marginal, and has a steel that suits the work."""

    punch: Punch
    checks: Checks | None
    reasons: list[Note]


class Stack(Record):
    """What the die stack asks for. With no stripper given there is no least length and no gap."""

    least_length_mm: float | None
    least_tip_length_mm: float
    gap_mm: float | None  # between punch plate and stripper, with this punch


class Section(Record):
    """Of the solid tip."""

    perimeter_mm: float
    area_mm2: float
    least_inertia_mm4: float
    peak_factor: float


class Window(Record):
    """Each varies one thing on the punch. None where it does not apply, or no value would pass."""

    min_tip_mm: float | None = None
    min_tip_width_mm: float | None = None
    max_thickness_mm: float | None = None
    max_thickness_tip_mm: float | None = None  # for tip fracture alone, as textbooks give it
    min_shank_mm: float | None = None
    max_tip_length_mm: float | None = None
    max_length_mm: float | None = None


class Substitute(Record):
    part_number: str
    count: int
    text: str


class Ordering(Record):
    spares: int | None
    from_stock: int
    to_order: int
    button_die: str | None
    substitutes: list[Substitute]
    change_every_shots: int | None  # the life that spares are counted by
    on_order: int  # already on their way, and so not ordered again


class Advice(Record):
    status: StatusWord
    error: str | None
    job: JobAsRead
    force_n: float | None
    punch: Punch | None
    checks: Checks | None
    # Checks that warn and never decide, for the punch or else the nearest.
    advisory_checks: dict[str, StressCheck | ForceCheck] = {}
    # Where the user named the punch: its standard spelling, and whether the catalog offers it.
    part_number: str | None
    offered: bool | None
    problems: list[Note]
    weakest: str | None
    marginal: bool
    window: Window | None
    alternatives: list[Option]
    nearest: Option | None
    remedies: list[Remedy]
    notes: list[Note]
    assumptions: list[Note]
    die_hole_mm: float | None
    die_hole_width_mm: float | None
    stripping_force_n: float | None
    ordering: Ordering | None
    advised: Advised | None = None
    # Only where `prefer` made another punch the answer.
    cheapest: Option | None = None
    stack: Stack | None = None
    section: Section | None = None
    kind: Literal["punch", "button_die", "pilot", "retainer", "other"] = "punch"


class Limits(Window):
    status: StatusWord
    error: None = None
    job: JobAsRead
    steel: str
    allowed_mpa: float | None
    punch: Punch | None
    notes: list[Note]
    assumptions: list[Note]
