"""A die project: what the user gave and decided, as it is saved. Positions and sizes are in mm.

Users keep these files, so a key is never renamed or given another meaning. A change that an older version
would misread raises `FORMAT`.
"""

import json
from collections.abc import Sequence
from functools import cache
from typing import Annotated, Any, Literal, Self, TypeAlias, get_type_hints

import numpy as np
from pydantic import BaseModel, ConfigDict, Field, JsonValue, TypeAdapter

from advisor.die.options import DIE_OPTIONS as DIE_OPTIONS
from advisor.language.labels import Language
from advisor.language.lists import some_of
from advisor.language.voice import Message, Voice
from advisor.model.arcs import as_chords, with_arcs
from advisor.model.arrays import Array
from advisor.model.fields import NEWER_HOLE_FIELDS
from advisor.model.part import Hole, Part, free_form_hole, standard_hole
from advisor.model.shapes import Shape
from advisor.model.units import UnitSystem

KIND = "punch-advisor die"
FORMAT = 2
# The id of a blanked outline. Several are numbered from 1.
OUTLINE = "outline"
# What one hole may have of its own. The sheet, the stack and the length belong to the whole die.
HOLE_FIELDS = (
    *("shots", "guided", "ejector", "steel", "style", "shank", "max_shank", "tip_length", "clearance"),
    *("prefer", "punch_coating", "button_type", "made_to_order", "tip_first", "allowed_stress", "wear_life"),
    *NEWER_HOLE_FIELDS,
)

_Position = Annotated[float, Field(ge=-1e7, le=1e7)]
_Size = Annotated[float, Field(gt=0, le=1e5)]
_Station = Annotated[int, Field(ge=1, le=10_000)]
_Text = Annotated[str, Field(max_length=1000)]
_PunchId = Annotated[int, Field(ge=1, le=10**9)]
_Positive = Annotated[float, Field(gt=0)]
# Values as they are typed in a cell.
Typed: TypeAlias = dict[str, _Text | bool | int | float | None]
# Rows of x, y and bulge: see `model.arcs`.
Vertices: TypeAlias = Annotated[
    list[tuple[_Position, _Position, Annotated[float, Field(ge=-10, le=10)]]], Field(min_length=2)
]


class _Record(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False, defer_build=True)

    def but(self, **changes: Any) -> Self:
        return self.model_copy(update=changes)


class SpecialPunch(_Record):
    """A made-to-order punch, apart from its tip."""

    steel: _Text
    style: Literal["shoulder", "heavy", "tapered", "straight"]
    shank: _Size
    length: _Size
    tip_length: _Size


class Tooling(_Record):
    """What was chosen for one cut."""

    punch: _Text | SpecialPunch | None = None
    button: _Text | None = None
    station: _Station = 1
    # Per side, where the die opening is cut in a plate and so has no part number that tells it.
    clearance: Annotated[float, Field(ge=0, le=1e5)] | None = None


class SavedPilot(_Record):
    """What two pilots share if one can stand in for the other."""

    diameter: _Size
    # Of one in a blanking punch, only what stands out.
    length: _Size
    in_blanking_punch: bool = False
    shank: float = 0.0
    # Its retainer, in words that are only ever compared.
    retainer: str | None = None


class ProjectHole(_Record):
    """A standard shape with its sizes, or a `contour` that lies where the part has it."""

    id: Annotated[str, Field(min_length=1)]
    x: _Position
    y: _Position
    shape: Literal["round", "oblong", "rectangle", "rounded", "flatted"] | None = None
    size: _Size | None = None
    width: _Size | None = None
    radius: Annotated[float, Field(ge=0, le=1e5)] = 0
    # How much larger than its sizes the hole may be.
    tolerance: Annotated[float, Field(ge=0, le=1e5)] = 0
    angle: Annotated[float, Field(ge=-360, le=360)] = 0
    contour: Vertices | None = None

    job: Typed = {}
    pin: _Text | None = None
    left_out: bool = False
    # A punch of an earlier revision. It is used again as long as it passes.
    keep: _Text | SpecialPunch | None = None
    # Its station in that revision. It stays there unless that takes more stations.
    keep_station: _Station | None = None
    # As last worked out, and so as ordered.
    chosen: Tooling | None = None
    punch_id: _PunchId | None = None  # 3 for P3

    def cut_out(self) -> Hole:
        if self.contour:
            return free_form_hole(contour_from(self.contour))
        assert self.shape and self.size, "a project is checked when it is read"
        sizes = self.size, self.width or self.size, self.radius
        return standard_hole(Shape[self.shape.upper()], *sizes, (self.x, self.y), self.angle)


class ProjectOutline(_Record):
    contour: Vertices
    keep: SpecialPunch | None = None
    chosen: Tooling | None = None
    punch_id: _PunchId | None = None


ProjectCut: TypeAlias = ProjectHole | ProjectOutline


class SavedDoubt(_Record):
    """About how the drawing was read. It is kept as text, since a later version may have other messages."""

    lost_hole: bool = False
    not_unfolded: bool = False
    text: Annotated[dict[Language, str], Field(min_length=1)]
    inch_text: dict[Language, str] = {}

    def said(self, voice: Voice) -> str:
        texts = (voice.units == "inch" and self.inch_text) or self.text
        return texts.get(voice.language) or next(iter(texts.values()))


class SavedCurve(_Record):
    steel: _Text
    points: Annotated[list[tuple[_Positive, _Positive]], Field(min_length=2)]  # shots, MPa
    covered: tuple[float, float]
    source: str = ""
    file: _Text = ""


class SavedShop(_Record):
    """What the shop's files gave, under the shop file's own keys. All that is left out is as bundled."""

    material: _Text | None = None  # the sheet that was rated. It is the bundled one, unless in `materials`
    materials: list[dict[str, _Text | list[_Text] | int | float]] = []
    steels: list[dict[str, _Text | list[_Text | int | float] | int | float]] = []
    rules: dict[str, float] = {}
    defaults: Typed = {}
    units: UnitSystem | None = None  # of bare values in `defaults`
    curves: list[SavedCurve] = []
    rank: Literal["price", "run"] = "price"
    # Their names only, to explain another choice of punches.
    catalogs: list[_Text] = []


@cache
def part_details() -> dict[str, TypeAdapter[Any]]:
    """Every field of a `Part` beside its cuts and its unit, and how it goes to and from JSON."""
    own = ("holes", "outlines", "unit", "unit_mm")
    config = ConfigDict(allow_inf_nan=False)
    hints = {name: hint for name, hint in get_type_hints(Part).items() if name not in own}
    return {name: TypeAdapter(hint | None, config=config) for name, hint in hints.items()}


class Project(_Record):
    name: _Text
    drawing_units: Literal["mm", "inch", "cm", "m"] = "mm"
    # The unit of bare values in `job` and `die`.
    units: UnitSystem | None = None
    job: Typed = {}
    die: Typed = {}
    holes: list[ProjectHole]
    outlines: list[ProjectOutline] = []
    doubts: list[SavedDoubt] = []
    part: dict[str, JsonValue] = {}  # see `part_details`
    # How its file was read, such as the layers. A revised file is read in the same way.
    reading: dict[str, str | list[str]] = {}
    # Holes on layers that are not read now. They come back with their numbers and decisions.
    set_aside: list[ProjectHole] = []
    # The rest is as last worked out. With no `shop`, it is worked out with the shop at hand.
    shop: SavedShop | None = None
    is_ready: bool | None = None
    pilots: list[SavedPilot] = []
    # Each as x, y and diameter, in the die plate or the blanking punch.
    pilot_openings: list[tuple[float, float, float]] = []
    punch_ids_used: Annotated[int, Field(ge=0, le=10**9)] = 0

    def of_part(self, part: Part) -> Self:
        details = ((name, kind, getattr(part, name)) for name, kind in part_details().items())
        saved = {name: kind.dump_python(value, mode="json") for name, kind, value in details}
        given = {name: value for name, value in saved.items() if value is not None}
        return self.but(drawing_units=part.unit, part=given)

    @property
    def details(self) -> dict[str, Any]:
        """As keywords of `Part`."""
        kinds, saved = part_details(), self.part.items()
        return {name: kinds[name].validate_python(value) for name, value in saved if value is not None}

    @property
    def doubts_to_check(self) -> list[SavedDoubt]:
        """Those that the user may tick off. A doubtful unfolding stays a fault."""
        return [doubt for doubt in self.doubts if not doubt.not_unfolded]

    @property
    def cuts(self) -> dict[str, ProjectCut]:
        return {**{hole.id: hole for hole in self.holes}, **self.named_outlines}

    @property
    def named_outlines(self) -> dict[str, ProjectOutline]:
        several = len(self.outlines) > 1
        return {f"{OUTLINE}{at if several else ''}": each for at, each in enumerate(self.outlines, 1)}

    def to_json(self) -> str:
        """One line for each hole, so that two files are easy to compare."""

        def text(value: Any) -> str:
            if isinstance(value, list):
                return "[\n" + ",\n".join(f"  {text(each)}" for each in value) + "\n ]"
            return json.dumps(value, ensure_ascii=False)

        record = {"kind": KIND, "format": FORMAT, **self.model_dump(mode="json", exclude_defaults=True)}
        return "{\n" + ",\n".join(f' "{key}": {text(value)}' for key, value in record.items()) + "\n}\n"


def vertices_of(contour: Array) -> list[tuple[float, float, float]]:
    return [(round(x, 6), round(y, 6), round(bulge, 9)) for x, y, bulge in with_arcs(contour).tolist()]


def contour_from(vertices: Sequence[tuple[float, float, float]]) -> Array:
    """Anticlockwise, whichever way the vertices run."""
    points = as_chords(np.array(vertices, float))
    ring = (points - points[0]) @ [1, 1j]
    return points if (ring.conj() * np.roll(ring, -1)).imag.sum() > 0 else points[::-1]


def cuts_named(ids: Sequence[str], most: int = 12) -> Message:
    """Numbers in their order, and the outline in the reader's language."""
    if all(each.isdecimal() for each in ids):
        ids = sorted(ids, key=lambda each: (len(each), each))
    return some_of([Message("die.plan_outline") if each == OUTLINE else each for each in ids], most=most)
