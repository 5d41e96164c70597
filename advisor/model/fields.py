"""The one table of job fields.

A row gives the flag, the parser, the column, the template and the form control. CONTRIBUTING.md has the rest.
"""

from typing import Literal, NamedTuple

# A gap is a length or a share of the sheet.
FieldKind = Literal["text", "length", "gap", "stress", "force", "count", "number", "yes_no", "choice"]
# "main" leads the help and the form. The form folds each other group under `web.group_<group>`.
Group = Literal["main", "sheet", "punch", "method", "order"]


class Field(NamedTuple):
    name: str
    kind: FieldKind
    group: Group
    # For `--help`. It may name any rule in braces, and so may the field's hint.
    help: str
    span: tuple[float, float] = (0, 0)  # in mm or MPa
    # A rule's name, or one of the choices. Without one a number is NaN, a choice is ANY and a yes/no is no.
    default: str | None = None
    # `Jobs` holds a choice's position. Other words for it go in `data/words.csv`, under the field's name.
    choices: tuple[str, ...] = ()
    # The label of each choice, if not `web.<name>_{}`. Those in `words` are also written to spreadsheets.
    choice_label: str = ""
    or_any: bool = False  # the word "any" counts as a blank
    per_hole: bool = False  # a die's file gives it, hole by hole
    held_as: str = ""  # the mask in `Jobs` that stands for the second of two choices
    metavar: str = ""
    whole_die: bool = False  # of a new field: no hole of a die may have a value of its own

    @property
    def attribute(self) -> str:
        """Its name in `Jobs`."""
        return self.held_as or self.name

    @property
    def measure(self) -> str | None:
        """The kind of unit that its column is written in."""
        return {"length": "length", "gap": "length", "stress": "stress"}.get(self.kind)

    @property
    def json_key(self) -> str:
        """Its name in `JobAsRead`."""
        return self.name + {"length": "_mm", "stress": "_mpa"}.get(self.measure or "", "")

    def label_of(self, choice: str) -> str:
        return (self.choice_label or f"web.{self.name}_{{}}").format(choice)


# In the order of the columns, which users' formulas rely on: a new field goes at the end.
# fmt: off
_TABLE = (
    Field("id", "text", "order", "Your label for the job.", per_hole=True),
    Field("material", "text", "main", "Sheet grade or family, such as SPCC, 304 or brass.", metavar="NAME"),
    Field("temper", "choice", "sheet", "soft or hard. Default: the hardest listed.",
          choices=("soft", "hard"), choice_label="words.{}"),
    Field("shear", "stress", "sheet", "The sheet's shear strength, in place of the table's.", (4, 3500)),
    Field("tensile", "stress", "sheet",
          "The sheet's tensile strength, in place of the table's: 590MPa, 60kgf/mm2.", (4, 3500)),
    Field("thickness", "length", "main", 'Of the sheet: 1.2, 0.048in or "16 ga".', (0.005, 100)),
    Field("hole", "length", "main", 'Such as 2.8, 12.8x10.6, 2.8..2.9 or "2.8 +0.1/0".', (0.05, 999),
          per_hole=True, metavar="SIZE"),
    Field("shape", "choice", "main", "round, oblong, rectangle, rounded or flatted. Two sizes need one.",
          choices=("round", "oblong", "rectangle", "rounded", "flatted"), choice_label="words.{}",
          per_hole=True, metavar="SHAPE"),
    Field("radius", "length", "sheet", "Corner radius of a rounded hole.", (0, 500), per_hole=True),
    Field("shots", "count", "main", "Wanted life. Default {default_shots:,.0f}.", (1, 1e12), "default_shots"),
    Field("guided", "yes_no", "main", "The stripper guides the tip. Default no."),
    Field("ejector", "yes_no", "main", "A slug-ejector pin is needed. Default no."),
    Field("steel", "choice", "punch", "Only this punch steel, such as SKD11, SKH51, HAP40 or V30.",
          or_any=True, metavar="NAME"),  # the shop has the choices
    Field("style", "choice", "punch", "Only shoulder, ejector, heavy, tapered, straight or ball_lock.",
          choices=("shoulder", "ejector", "heavy", "tapered", "straight", "ball_lock"),
          choice_label="words.{}_punch", or_any=True, metavar="STYLE"),
    Field("shank", "length", "punch", "Only this shank.", (0.5, 500), or_any=True),
    Field("max_shank", "length", "punch", "Largest shank.", (0.5, 500), or_any=True),
    Field("length", "length", "punch", "Exact overall length.", (5, 999), or_any=True),
    Field("min_length", "length", "punch",
          "Least overall length. Default: from the die stack, or at least {default_min_length_mm:g} mm.",
          (0, 999), "default_min_length_mm", or_any=True),
    Field("tip_length", "length", "punch",
          "Least tip length. Default: stripper land + sheet + die entry + regrind stock.", (0.1, 500)),
    Field("plate", "length", "method", "Punch plate thickness. Default {default_plate_mm:g} mm.",
          (0, 500), "default_plate_mm"),
    Field("located_by", "choice", "method", "plate or stripper. Default plate.",
          default="plate", choices=("plate", "stripper"), held_as="by_stripper"),
    Field("safety", "number", "method", "Safety factor on buckling. Default {default_safety:g}.",
          (1, 100), "default_safety"),
    Field("safety_on", "choice", "method", "load or length. Default load.",
          default="load", choices=("load", "length"), held_as="safety_on_length"),
    Field("tip_first", "yes_no", "method", "The tip must break before the shoulder. Default no."),
    Field("allowed_stress", "stress", "method", "Your own limit, in place of the fatigue curve.", (10, 6000)),
    Field("clearance", "gap", "sheet", "Per side: precise, ordinary, 8% or 0.1mm. Default by material.",
          (0.0005, 50)),
    Field("quantity", "count", "order", "Punches needed. Default 1.", (1, 1e6), per_hole=True),
    Field("production", "count", "order", "Total shots planned, for spares.", (1, 1e12)),
    Field("wear_life", "count", "order", "Shots until a punch is worn out, for spares.", (1, 1e12)),
    Field("stripper_thickness", "length", "method",
          "With its backing plate. The die stack then sets the punch's length.", (0.5, 500)),
    Field("stripper_gap", "length", "method",
          "Least gap between punch plate and stripper. Default {default_stripper_gap_mm:g} mm.",
          (0, 500), "default_stripper_gap_mm"),
    Field("stripper_land", "length", "method", "The part of the stripper that only the tip passes through. "
          "Default {guided_land_mm:g} mm when guided, else {unguided_land_mm:g} mm.",
          (0, 500)),
    Field("tunnel_height", "length", "method", "Of the strip tunnel under a fixed stripper.", (0.05, 500)),
    Field("die_entry", "length", "method",
          "How far the tip enters the die. Default {default_die_entry_mm:g} mm.",
          (0, 100), "default_die_entry_mm"),
    Field("regrind_stock", "length", "method",
          "Tip length that may be ground away. Default {default_regrind_stock_mm:g} mm.",
          (0, 100), "default_regrind_stock_mm"),
    Field("die_thickness", "length", "method",
          "Of the die plate: the button die's length. Default {button_length_mm:g} mm.",
          (1, 500), "button_length_mm"),
    Field("prefer", "choice", "main", "cheapest or advised: which one is ordered. Default cheapest.",
          default="cheapest", choices=("cheapest", "advised"), choice_label="words.prefer_{}",
          held_as="prefers_advised"),
    Field("punch_coating", "text", "punch", "Order the punch with this coating, such as TiCN or DLC.",
          metavar="NAME"),
    Field("punch_maker", "text", "punch", "Answer in this maker's numbers: misumi, dayton (inch), "
          "or a maker in your catalog.", metavar="NAME"),
    Field("button_type", "choice", "order", "headed, straight, dowel or none. Default headed.",
          default="headed", choices=("headed", "straight", "dowel", "none"), choice_label="words.button_{}"),
    Field("made_to_order", "yes_no", "order",
          "Accept a made-to-order punch where no catalog punch passes. Default no."),
    Field("hole_tolerance", "text", "sheet", "For a hole that states none: H12, +0.1/0 or +/-0.1.",
          metavar="BAND"),
    Field("hits_per_grind", "count", "order", "Shots between two sharpenings, for spares.", (1, 1e12)),
    Field("grind_depth", "length", "order",
          "What one sharpening removes. Default {default_grind_depth_mm:g} mm.",
          (0.001, 10), "default_grind_depth_mm"),
)
# fmt: on

FIELDS = {field.name: field for field in _TABLE}
JOB_FIELDS = tuple(FIELDS)
# What a list or a die can be given for all its rows at once.
LIST_FIELDS = tuple(name for name in FIELDS if name != "id")
DIE_FIELDS = tuple(field.name for field in _TABLE if not field.per_hole)
# Users' sheets had columns of their own before these fields existed. So a header must name one exactly,
# and one that only resembles it is carried.
EXACT_HEADERS = frozenset(JOB_FIELDS[JOB_FIELDS.index("wear_life") + 1 :])
# The fields since 0.2.0 that one hole may have of its own: in a hole table, an override or a project.
NEWER_HOLE_FIELDS = tuple(
    name for name in JOB_FIELDS[JOB_FIELDS.index("made_to_order") + 1 :] if not FIELDS[name].whole_die
)


# What a die is asked for beyond its job fields.
DIE_OPTION_KINDS: dict[str, FieldKind] = {
    "blank": "yes_no",
    "press": "force",
    "pitch": "length",
    "springs": "count",
    "spring_travel": "length",
    "spring_deflection": "length",
    "turn": "text",
    "pilots": "text",
    "together": "text",
}


def kind_of(name: str) -> FieldKind | None:
    """Of a job field or a die's option. It decides what a change of units does to the value."""
    return FIELDS[name].kind if name in FIELDS else DIE_OPTION_KINDS.get(name)


def of_kind(*kinds: FieldKind) -> frozenset[str]:
    return frozenset(field.name for field in _TABLE if field.kind in kinds)
