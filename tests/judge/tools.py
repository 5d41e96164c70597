"""The tools of a die, rebuilt from what was drawn and from the part numbers and sizes in the answer."""

import re
from dataclasses import dataclass
from functools import cache, cached_property

import shapely

from tests.judge.dies import Cut, Die, fed
from tests.judge.product import Answer
from tests.judge.shapes import disc, grown
from tests.plain_loop import read_catalog

BUTTON_SHAPES = {"D": "rectangle", "R": "rounded", "E": "oblong", "G": "flatted"}
# MISUMI's CLN retainers: shank → the radius of the nose.
NOSES = {10: 9.5, 13: 12, 16: 14, 20: 17, 25: 19.5, 32: 23}


@cache
def _catalog():
    return {(row["code"], row["shank"]): row for row in read_catalog()}


def _sizes(text):
    """The sizes in `-50-PC1.20-BC10` by their first letter: L, P and B."""
    return {
        (letters or "L")[0]: float(size) for letters, size in re.findall(r"-(LC|PC?|WC?|R|BC|)([\d.]+)", text)
    }


@dataclass(frozen=True)
class Punch:
    number: str | None
    coated: bool
    row: dict  # as plain_loop takes it: shape, style, steel, shank, head, pin_hole, screw
    p: float
    w: float
    r: float
    tip_length: float
    length: float

    @classmethod
    def numbered(cls, number):
        coating, code, shank, rest = re.fullmatch(r"(H-)?([A-Z-]+)([\d.]+)(-.*)", number).groups()
        row, size = _catalog()[code, float(shank)], _sizes(rest)
        p, tip_length = size["P"], size.get("B", row["tip_length"])
        return cls(number, bool(coating), row, p, size.get("W", p), size.get("R", 0), tip_length, size["L"])

    @classmethod
    def specified(cls, record):
        size = {name.removesuffix("_mm"): value or 0 for name, value in record.items()}
        p, w = size["tip"], size["tip_width"] or size["tip"]
        return cls(None, False, size, p, w, size["radius"], size["tip_length"], size["length"])


@dataclass(frozen=True)
class Button:
    number: str
    diameter: float
    head: float
    form: tuple

    @classmethod
    def numbered(cls, number):
        code, diameter, rest = re.fullmatch(r"([A-Z]+)([\d.]+)(-.*)", number).groups()
        diameter, size = float(diameter), _sizes(rest)
        shape = BUTTON_SHAPES[code[-1]] if "W" in size else "round"
        head = diameter + ("H" in code) * (3 if diameter >= 6 else 1)  # MISUMI's table
        return cls(number, diameter, head, (shape, size["P"], size.get("W", size["P"]), size.get("R", 0)))


@dataclass(frozen=True)
class Tool:
    """What makes one cut. Its shapes lie as in the part; `in_die` moves one to its station."""

    die: Die
    cut: Cut
    name: str
    result: str
    station: int
    axis: tuple[float, float]
    punch: Punch | None
    button: Button | None = None
    pinned: bool = False
    blanks: bool = False

    @cached_property
    def tip(self):
        """A hole has its punch's size, and a blank has its die's."""
        return grown(self.cut.polygon, -self.die.clearance) if self.blanks else self.cut.polygon

    @cached_property
    def opening(self):
        return self.cut.polygon if self.blanks else grown(self.cut.polygon, self.die.clearance)

    @property
    def head(self):
        """A ball-lock punch has none, but its retainer's nose stands round it."""
        if self.retainer:
            return 2 * next(nose for shank, nose in NOSES.items() if shank >= self.punch.row["shank"])
        return self.punch.row["head"] if self.punch else 0

    @property
    def retainer(self):
        is_held = self.punch and self.punch.row["style"] == "ball_lock"
        return f"CLN-P {self.punch.row['shank']:g}" if is_held else None

    @property
    def in_punch_plate(self):
        return self.in_die(disc(self.axis, self.head) if self.head else self.tip)

    @property
    def in_die_plate(self):
        return self.in_die(disc(self.axis, self.button.head) if self.button else self.opening)

    def in_die(self, shape):
        return fed(shape, self.die, self.station)

    def __str__(self):
        return f"{self.name} ({self.cut}, station {self.station})"


@dataclass(frozen=True)
class Built:
    """A die that was called ready. `earlier` is the one that it revises."""

    die: Die
    answer: Answer
    earlier: "Built | None" = None

    @property
    def drawn(self):
        """A line that is drawn twice in CAD is one hole. A row that is typed twice may be a slip."""
        return list(dict.fromkeys(self.die.holes) if self.die.outline else self.die.holes)

    @cached_property
    def results(self):
        return {result["job"]["id"]: result for result in self.answer.json["results"]}

    @cached_property
    def holes(self):
        """A tool for each drawn hole that the layout has at its place."""
        tools, entries = [], list(self.answer.json["die"]["layout"])
        for cut in self.drawn:
            centre = cut.polygon.centroid
            if found := [
                each for each in entries if centre.distance(shapely.Point(each["centre_mm"])) < 0.02
            ]:
                entries.remove(found[0])
                tools.append(self._hole(cut, found[0]))
        return tools

    def _hole(self, cut, entry):
        number, button, station = entry["part_number"], entry["button_die"], entry["station"]
        made = self.results[entry["result"]]["punch"]
        punch = Punch.numbered(number) if number else made and Punch.specified(made)
        x, y = entry["punch_axis_mm"]
        axis = (x - (station - 1) * (self.die.pitch or 0), y)
        button = button and Button.numbered(button)
        return Tool(
            self.die, cut, entry["id"], entry["result"], station, axis, punch, button, entry["pinned"]
        )

    @cached_property
    def blank(self):
        """Without --made-to-order its punch is only proposed, and there may be none."""
        if not self.die.blank:
            return None
        record, outline = self.answer.json["die"], self.die.outline
        made = next((each for each in record["made_to_order"] if each["blanks"]), None)
        axis = shapely.minimum_bounding_circle(outline.polygon).centroid.coords[0]
        station = record["stations"] if self.die.pitch else 1
        punch = made and Punch.specified(made["punch"])
        return Tool(self.die, outline, "outline", made and made["id"], station, axis, punch, blanks=True)

    @property
    def cuts(self):
        """Those that need a die opening."""
        return self.holes + [self.blank] * self.die.blank

    @property
    def tools(self):
        """Those whose punches the order must supply."""
        return self.holes + [self.blank] * (self.die.blank and self.die.made_to_order)

    @property
    def side_by_side(self):
        """Those that share the plates. With no pitch, the blank is cut from the other side or apart."""
        return self.holes + [self.blank] * bool(self.die.blank and self.die.pitch)
