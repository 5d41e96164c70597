"""Seeded dies, as a designer would give them: a drawing or a hole table, a sheet and some flags."""

import cmath
import math
import random
from dataclasses import dataclass, field, replace
from functools import cached_property

import ezdxf
from shapely import affinity

from tests.judge.shapes import FREE_FORM, STANDARD, gap, line_of, placed, polygon_of

SHEETS = {"SPCC": 320, "SUS304": 520, "A5052": 150, "SS400": 360}  # shear strength, MPa
THICKNESSES = (0.35, 0.5, 0.8, 1, 1, 1.2, 1.2, 1.6, 2, 3.2)


@dataclass(frozen=True)
class Cut:
    """A hole or an outline."""

    shape: str
    p: float
    w: float
    r: float = 0
    x: float = 0
    y: float = 0
    angle: float = 0

    @property
    def form(self):
        """Equal where one punch can make both."""
        return self.shape, self.p, self.w, self.r

    @property
    def line(self):
        return placed(line_of(*self.form), self.x, self.y, self.angle)

    @cached_property
    def polygon(self):
        return polygon_of(self.line)

    def __str__(self):
        return f"{self.shape} {self.p:g}x{self.w:g} at ({self.x:g}, {self.y:g})"


@dataclass(frozen=True)
class Die:
    holes: tuple[Cut, ...]
    outline: Cut | None = None  # None makes it a hole table
    material: str = "SPCC"
    thickness: float = 1.2
    clearance_percent: float = 8
    shots: int = 100_000
    guided: bool = False
    ejector: bool = False
    prefer: str = "cheapest"
    blank: bool = False
    made_to_order: bool = False
    pitch: float | None = None
    button_type: str = "headed"
    coating: str | None = None
    style: str | None = None
    pins: dict[str, str] = field(default_factory=dict)
    auto_pitch: bool = False  # `pitch` is then filled in from the answer
    turn: float = 0  # the cuts are as they lie on the strip, and are drawn turned back
    pilots: str | None = None
    together: tuple[str, ...] = ()

    @property
    def shear(self):
        return SHEETS[self.material]

    @property
    def clearance(self):
        return self.thickness * self.clearance_percent / 100

    @property
    def compound(self):
        return self.blank and self.made_to_order and not self.pitch

    @property
    def flags(self):
        values = {
            "material": self.material,
            "shear": f"{self.shear}MPa",
            "thickness": self.thickness,
            "clearance": f"{self.clearance_percent}%",
            "shots": self.shots,
            "prefer": self.prefer,
            "pitch": "auto" if self.auto_pitch else self.pitch,
            "turn": self.turn,
            "pilots": self.pilots,
            "together": ",".join(self.together),
            "button-type": self.button_type,
            "style": self.style,
            "punch-coating": self.coating,
        }
        switches = ("guided", "ejector", "blank", "made_to_order")
        return [
            *(f"--{name}={value}" for name, value in values.items() if value),
            *(f"--{name.replace('_', '-')}" for name in switches if getattr(self, name)),
            *(f"--pin={hole}={number}" for hole, number in self.pins.items()),
        ]

    def write(self, stem):
        """The file that was written."""
        if not self.outline:
            rows = ["id,x,y,hole,angle"]
            rows += [f"{n},{c.x},{c.y},{_typed(c)},{c.angle}" for n, c in enumerate(self.holes, 1)]
            stem.with_suffix(".csv").write_text("\n".join(rows), encoding="utf-8")
            return stem.with_suffix(".csv")
        document = ezdxf.new(units=ezdxf.units.MM)
        for turned in (self.outline, *self.holes):
            at = complex(turned.x, turned.y) * cmath.rect(1, -math.radians(self.turn))
            cut = replace(turned, x=at.real, y=at.imag, angle=turned.angle - self.turn)
            if cut.shape == "round":
                document.modelspace().add_circle((cut.x, cut.y), cut.p / 2)
            else:
                document.modelspace().add_lwpolyline(cut.line, "xyb", close=True)
        document.saveas(stem.with_suffix(".dxf"))
        return stem.with_suffix(".dxf")


def _typed(cut):
    if cut.shape == "round":
        return cut.p
    return f"{cut.p}x{cut.w} " + (f"R{cut.r}" if cut.r else cut.shape)


def draw(seed):
    """A die, and for some seeds its next revision."""
    dice = random.Random(seed)
    is_drawing = dice.random() < 0.65
    die = Die(
        holes=(),
        outline=_outline(dice) if is_drawing else None,
        material=dice.choice(list(SHEETS)),
        thickness=dice.choice(THICKNESSES),
        clearance_percent=dice.choice((5, 8, 10, 12.5)),
        shots=dice.choice((20_000, 100_000, 100_000, 500_000, 3_000_000)),
        guided=dice.random() < 0.3,
        ejector=dice.random() < 0.06,
        prefer="advised" if dice.random() < 0.15 else "cheapest",
        blank=is_drawing and dice.random() < 0.65,
        made_to_order=dice.random() < (0.75 if is_drawing else 0.3),
        button_type=dice.choice(("headed", "headed", "headed", "straight", "dowel", "none", "none")),
        coating="TiCN" if dice.random() < 0.05 else None,
    )
    for _ in range(dice.randint(1, 9)):
        die = _with_another_hole(die, dice)
    if not die.holes:
        die = replace(die, holes=(Cut("round", 3, 3, x=-die.outline.p / 4, y=-die.outline.w / 4),))
    if dice.random() < 0.05:
        die = replace(die, holes=(*die.holes, dice.choice(die.holes)))
    if dice.random() < 0.6:
        die = replace(die, pitch=_pitch(die, dice))
    if dice.random() < 0.2:
        die = replace(die, pins=_pins(die, dice))
    die = _with_strip(die, random.Random(f"strip {seed}")) if die.pitch else die
    return (die, _revised(die, dice)) if dice.random() < 0.35 else (die,)


def _with_strip(die, dice):
    names = [str(n) for n in range(1, len(set(die.holes)) + 1)]
    return replace(
        die,
        auto_pitch=bool(die.outline) and dice.random() < 0.3,
        turn=dice.choice((0, 0, 0, 90, 30)) if die.outline and not die.pins else 0,
        pilots=dice.choice((None, "auto", "auto", "auto", dice.choice(names))),
        together=tuple(dice.sample(names, 2)) if len(names) > 2 and dice.random() < 0.4 else (),
    )


def _outline(dice):
    """Some are small enough for a blanking punch with a shank and a head."""
    shape = dice.choice(("rectangle", "rectangle", "rounded", "round", "ell"))
    p = dice.choice((18, 22, 35, 45, 60, 60, 90))
    return Cut(
        shape, p, p if shape == "round" else round(p * dice.uniform(0.55, 0.9)), 3 * (shape == "rounded")
    )


def _form(die, dice):
    if die.holes and dice.random() < 0.4:
        like = dice.choice(die.holes)
        mirrored = like.shape == "ell" and dice.random() < 0.5
        return Cut("mirrored_ell" if mirrored else like.shape, *like.form[1:])
    # Now and then a hole is too small for its sheet, or is free-form where no punch may be made for it.
    least = max(1.5, die.thickness * die.shear / (130 if dice.random() < 0.97 else 400))
    w = round(least + dice.choice((0, 1, 2, 4)) + dice.random(), 1)
    shapes = ["round"] * 7 + list(STANDARD)
    if die.outline and (die.made_to_order or dice.random() < 0.1):
        shapes += FREE_FORM
    shape = dice.choice(shapes)
    if shape == "round":
        return Cut(shape, w, w)
    w = round(w * 2, 1) if shape in FREE_FORM else w
    longer = dice.uniform(1.15, 1.4) if shape in ("dee", "flatted") else dice.choice((1.3, 1.8, 2.5, 4))
    return Cut(shape, round(w * longer, 1), w, round(w / 4, 1) * (shape == "rounded"))


def _with_another_hole(die, dice):
    """Anywhere, or close to another hole, or close to the edge. A few cut into their neighbour."""
    form, angle = _form(die, dice), dice.choice((0, 0, 90, 30, 135))
    part = (die.outline or Cut("rectangle", 80, 50)).polygon
    left, bottom, right, top = part.bounds
    beside = dice.choice(die.holes) if die.holes and dice.random() < 0.4 else None
    at_edge, may_overlap = not beside and dice.random() < 0.35, beside and dice.random() < 0.08
    web = dice.choice((0.3, 1.5, 3, 5, 8, 8))
    for _ in range(30):
        x, y = dice.uniform(left, right), dice.uniform(bottom, top)
        if beside:
            reach = (beside.p + form.p) / 2 + (-0.5 if may_overlap else web)
            towards = dice.uniform(0, math.tau)
            x, y = beside.x + reach * math.cos(towards), beside.y + reach * math.sin(towards)
        elif at_edge:
            x = dice.choice((-1, 1, 1)) * (right - form.p / 2 - dice.uniform(0.5, 4))
        hole = replace(form, x=round(x, 2), y=round(y, 2), angle=0 if form.shape == "round" else angle)
        others = [other for other in die.holes if not (may_overlap and other is beside)]
        inside = part.contains(hole.polygon) and gap(part.exterior, hole.polygon) > 0.3
        if inside and all(gap(hole.polygon, other.polygon) > (0.2 if beside else web) for other in others):
            return replace(die, holes=(*die.holes, hole))
    return die


def _pitch(die, dice):
    """Mostly the part and a bridge. With a short one, holes may fall between those of the next stroke."""
    if die.outline:
        return die.outline.p + (dice.choice((1.5, 1.5, 2, 3, 6, 15)) if dice.random() < 0.97 else -2)
    return dice.choice((82, 82, 85, 85, 100, 100, 40, 27))


def _pins(die, dice):
    """A fair guess at a punch for one round hole. Some are too weak, too long or of another size."""
    # A drawing's holes are numbered in reading order.
    holes = sorted(set(die.holes), key=lambda hole: (-hole.y, hole.x)) if die.outline else die.holes
    round_ones = [
        (str(n), hole.p) for n, hole in enumerate(holes, 1) if hole.shape == "round" and hole.p < 16
    ]
    if not round_ones:
        return {}
    name, tip = dice.choice(round_ones)
    shank = dice.choice([shank for shank in (4, 5, 6, 8, 10, 13, 16, 20, 25) if shank > tip][:2])
    code, length = dice.choice(("SPAS", "SHAS", "SHAL", "PHAS")), dice.choice((50, 60, 60, 70, 100))
    return {name: f"{code}{shank}-{length}-P{tip + (dice.random() < 0.15) * 0.1:.2f}"}


def _revised(die, dice):
    """The pins are not given again: the project holds them."""
    die, holes, at = replace(die, pins={}), list(die.holes), dice.randrange(len(die.holes))
    changes = ("sheet", "thickness", "coating", "pitch", "buttons", "added", "removed", "smaller", "moved")
    match dice.choice(changes):
        case "pitch":
            return replace(die, pitch=_pitch(die, dice))
        case "buttons":
            return replace(die, button_type=dice.choice(("headed", "straight", "none")))
        case "sheet":
            return replace(die, material=dice.choice(list(SHEETS)), shots=die.shots * 2)
        case "thickness":
            return replace(die, thickness=round(die.thickness * dice.choice((0.8, 1.25)), 2))
        case "coating":
            return replace(die, coating="TiCN")
        case "added":
            return _with_another_hole(die, dice)
        case "removed" if len(holes) > 1:
            del holes[at]
        case "smaller":
            holes[at] = replace(holes[at], p=round(holes[at].p - 0.2, 1), w=round(holes[at].w - 0.2, 1))
        case "moved":
            holes[at] = replace(holes[at], x=round(holes[at].x + 0.15, 2))
    return replace(die, holes=tuple(holes))


def fed(shape, die, station):
    """From its place in the part to its place in the die."""
    return affinity.translate(shape, (station - 1) * (die.pitch or 0))
