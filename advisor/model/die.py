"""The answer for a whole die, as the library returns it and `--json` prints it. Always mm, N and MPa."""

from typing import Literal

from pydantic import Field

from advisor.model.advice import Checks, Note, Punch, Record, Section
from advisor.model.lists import ListAdvice


class Gap(Record):
    holes: list[str]
    gap_mm: float  # negative for an overlap


class DieFinding(Record):
    rule: str
    severity: Literal["fault", "caution"]
    holes: list[str]
    gap_mm: float | None  # the least
    text: str


class Opening(Record):
    holes: list[str]
    text: str
    drawing: str | None
    for_pilots: bool = False


class Plates(Record):
    """None where one does not apply. A hole that is not round gives its longer side."""

    shank_bore_mm: float | None
    shank_fit: str | None
    counterbore_mm: float | None
    counterbore_depth_mm: float | None
    stripper_hole_mm: float | None
    stripper_relief_mm: float | None
    button_bore_mm: float | None
    slug_hole_mm: float | None
    key_flat_deg: float | None  # the direction that the flat runs in; at 0 it faces −y
    stripper_hole_width_mm: float | None
    button_counterbore_mm: float | None
    button_counterbore_depth_mm: float | None
    die_opening_mm: float | None  # where there is no button die


class PlacedHole(Record):
    id: str
    result: str  # the `job.id` of its entry in `results`
    centre_mm: list[float]
    angle_deg: float
    special: bool
    perimeter_mm: float
    part_number: str | None
    station: int
    stagger_level: int
    die_centre_mm: list[float]
    button_die: str | None
    punch_axis_mm: list[float]
    in_insert: bool
    grind_mm: float
    pinned: bool
    plates: Plates


class StripperSprings(Record):
    count: int
    preload_each_n: float
    rate_n_per_mm: float
    bottom_force_n: float
    travel_mm: float
    deflection_mm: float
    gas: bool  # each would carry too much for a coil spring


class MadePunch(Record):
    id: str
    holes: list[str]
    blanks: bool
    on_order: bool
    text: str
    punch: Punch | None
    checks: Checks | None
    section: Section
    notes: list[Note]


class DieSource(Record):
    format: Literal["dxf", "dwg", "step", "table"]
    bends: int
    k_factor: float | None  # only for a model that was unfolded


class DieStrip(Record):
    pitch_mm: float
    width_mm: float
    bridge_mm: float
    utilisation: float  # 0 to 1
    best_turn_deg: float | None  # a value for `turn`, where one saves enough of the strip


class DiePilot(Record):
    hole: str
    station: int
    diameter_mm: float
    length_mm: float  # as a punch's is measured, to the end of the full diameter
    die_centre_mm: list[float]
    in_blanking_punch: bool
    plates: Plates


class DieRecord(Record):
    ok: bool
    faults: list[str]
    holes: int
    force_n: float
    centre_mm: list[float]
    part_numbers: int
    length_mm: float | None
    optimum_proved: bool
    blank_force_n: float | None
    stripping_force_n: float
    staggered_force_n: float | None
    press_needed_n: float
    press_n: float | None
    press_verdict: Literal["pass", "marginal", "fail"] | None
    head_pressure_mpa: float | None
    backing_plate: bool | None
    drawing_units: str
    size_mm: list[float]
    head_clashes: list[Gap]
    button_clashes: list[Gap]
    thin_webs: list[Gap]
    near_edge: list[Gap]
    layout: list[PlacedHole]
    notes: list[Note]
    assumptions: list[Note]
    stations: int
    pitch_mm: float | None
    energy_j: float
    springs: StripperSprings | None
    thin_walls: list[Gap]
    left_out: list[str]
    made_to_order: list[MadePunch]
    findings: list[DieFinding]
    search_timed_out: bool
    type: str
    openings: list[Opening]
    source: DieSource
    strip: DieStrip | None
    pilots: list[DiePilot]


class RevisedHole(Record):
    id: str
    centre_mm: list[float]
    shape: str | None
    hole_mm: float
    hole_width_mm: float | None
    angle_deg: float
    part_number: str | None
    button_die: str | None
    station: int | None


class ChangedHole(RevisedHole):
    was: RevisedHole


class NewItem(Record):
    part_number: str | None
    quantity: int
    kind: str
    holes: list[str]
    description: str


class RevisionRecord(Record):
    added: list[RevisedHole]
    removed: list[RevisedHole]
    changed: list[ChangedHole]
    to_order: list[NewItem]
    retooled: list[ChangedHole]
    outline_changed: bool
    settings_changed: list[str]
    openings: list[Opening]


class DieAdvice(ListAdvice):
    die: DieRecord
    revision: RevisionRecord | None = Field(default=None, exclude_if=lambda revision: revision is None)
