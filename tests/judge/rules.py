"""What must hold in a die that is called ready. Each rule yields a sentence for each fault."""

import math
import re
from collections import Counter
from itertools import combinations, product

import shapely

from tests.judge.dies import fed
from tests.judge.shapes import STANDARD, disc, gap, grown, line_of, polygon_of, section_of
from tests.judge.strip import STRIP_RULES
from tests.plain_loop import PlainJob, shares_used

HEAD_GAP = 0.5
ROUNDING = 0.0051  # sizes are ordered in steps of 0.01
CHORDS = 0.01  # what two drawings of one arc may differ by


def every_hole_is_pierced(built):
    layout = built.answer.json["die"]["layout"]
    for cut in set(built.drawn) - {tool.cut for tool in built.holes}:
        yield f"the layout lacks {cut}"
    if len(layout) != len(built.drawn):
        yield f"{len(built.drawn)} holes were drawn and {len(layout)} are pierced"
    for tool in built.tools:
        if not tool.punch:
            yield f"{tool} has no punch"
        if built.die.pitch and built.blank and not tool.blanks and tool.station >= built.blank.station:
            yield f"{tool} is not pierced before the part is blanked"


def _punched(built):
    return [tool for tool in built.tools if tool.punch]


def _near(sizes, wanted, within=ROUNDING):
    return all(abs(size - other) <= within for size, other in zip(sizes, wanted, strict=True))


def punches_have_the_size(built):
    forms = {}
    for tool in _punched(built):
        punch, cut, less = tool.punch, tool.cut, built.die.clearance * tool.blanks
        if punch.row["shape"] == "free_form":
            area = built.results[tool.result]["section"]["area_mm2"]
            right = abs(area - tool.tip.area) <= CHORDS * tool.tip.length
        else:
            right = punch.row["shape"] == cut.shape and _near([punch.r], [max(cut.r - less, 0)])
        if cut.shape in STANDARD:
            right &= _near((punch.p, punch.w), (cut.p - 2 * less, cut.w - 2 * less))
        if not right:
            yield f"{tool} gets a {punch.row['shape']} punch of {punch.p:g} x {punch.w:g}"
        if forms.setdefault(tool.result, cut.form) != cut.form:
            yield f"{tool} shares the punch of another form"
        if tool.head and not disc(tool.axis, punch.row["shank"] + 2 * CHORDS).contains(tool.tip):
            yield f"the tip of {tool} stands out of its shank"


def punches_pass(built):
    die = built.die
    for tool in _punched(built):
        punch = tool.punch
        job = PlainJob(
            die.thickness, die.shear, punch.p, punch.w, punch.row["shape"], punch.r, die.shots, die.guided
        )
        section, bending = (None, 1) if job.shape in STANDARD else section_of(tool.tip)
        tip, shoulder, buckling = shares_used(job, punch.row, punch.tip_length, punch.length, section)
        if max(tip * bending, shoulder, buckling) > (1.002 if section else 1 + 1e-9):
            yield f"{tool} uses {tip * bending:.3f}, {shoulder:.3f} and {buckling:.3f} of its limits"
        # The stripper's land, the sheet and the entry into the die.
        if punch.tip_length < (5 if die.guided else 2) + die.thickness + 1 - ROUNDING:
            yield f"the tip of {tool} does not reach the die"


def punches_have_one_length(built):
    lengths = {tool.punch.length for tool in _punched(built)} | {built.answer.json["die"]["length_mm"]}
    if len(lengths) > 1:
        yield f"the lengths are {lengths}"


def _coated_in_words(tool, built):
    """Where no part number says the coating, the order line must."""
    lines = [line for line in built.answer.json["order"] if tool.result in line["ids"]]
    return any(built.die.coating in line["description"] for line in lines)


def punches_are_as_asked(built):
    for tool in _punched(built):
        number, pinned = tool.punch.number, built.die.pins.get(tool.name)
        if pinned and pinned != number:
            yield f"{tool} was pinned to {pinned} and gets {number}"
        if built.die.ejector and not tool.blanks and not tool.punch.row["pin_hole"] and not tool.pinned:
            yield f"{tool} has no ejector"
        if built.die.coating and not (tool.punch.coated or tool.pinned or _coated_in_words(tool, built)):
            yield f"{tool} gets {number or 'a punch'} with no coating"


def buttons_fit_their_punches(built):
    clearance = built.die.clearance
    for tool in _punched(built):
        if not (button := tool.button):
            continue
        punch, opening = tool.punch, polygon_of(line_of(*button.form))
        tip = polygon_of(line_of(*tool.cut.form))
        fits = (
            _near(button.form[1:3], (punch.p + 2 * clearance, punch.w + 2 * clearance))
            and opening.contains(grown(tip, clearance - CHORDS))
            and grown(tip, clearance * math.sqrt(2) + CHORDS).contains(opening)
            and disc((0, 0), button.diameter).contains(opening)
        )
        if not fits:
            yield f"{button.number} does not fit {tool}"


def _figures(text):
    return [float(each) for each in re.findall(r"\d+(?:\.\d+)?", text)]


def _states(text, *sizes):
    return all(any(abs(figure - size) <= ROUNDING for figure in _figures(text)) for size in sizes)


def _retainers(built):
    held = {tool.name: tool.retainer for tool in built.holes if tool.retainer and tool.punch.number}
    pilots = [it["hole"] for it in built.answer.json["die"].get("pilots", []) if not it["in_blanking_punch"]]
    return [held[name] for name in (*held, *pilots) if name in held]


def _numbers(built):
    """How many of each part number stand in the die."""
    parts = [part for tool in built.tools for part in (tool.punch, tool.button) if part]
    return Counter(part.number for part in parts if part.number) + Counter(_retainers(built))


def tools_are_on_the_order(built):
    lines, ordered = built.answer.json["order"], Counter()
    for line in lines:
        ordered[line["part_number"]] += line["needed"]
    del ordered[None]
    if ordered != _numbers(built):
        yield f"the die holds {dict(_numbers(built))} and the order {dict(ordered)}"
    made = [tool for tool in _punched(built) if not tool.punch.number]
    for tool in made:
        line = next((line for line in lines if line["kind"] == "punch" and tool.result in line["ids"]), None)
        if not line or line["needed"] != sum(other.result in line["ids"] for other in made):
            yield f"the punch of {tool} is not on the order, or not often enough"
        elif not _states(line["description"], tool.punch.p, tool.punch.w, tool.punch.length):
            yield f"the order gives the punch of {tool} as {line['description']!r}"
    bought = built.answer.json["revision"]["to_order"] if built.earlier else lines
    for line in bought:
        if not _on_sheet(built, line["part_number"] or line["description"]):
            yield f"the Order sheet lacks {line['part_number'] or line['description']}"


def _on_sheet(built, text):
    return any(text in row for row in built.answer.order_sheet)


def _opening_of(tool, record):
    own = (each for each in record.get("openings", []) if not each["for_pilots"])
    return next((each["text"] for each in own if tool.name in each["holes"]), None)


def _made(tool):
    """Equal for punches that can stand in for each other."""
    punch, die = tool.punch, tool.die
    body = (punch.row["steel"], punch.row["style"], punch.row["shank"], punch.length, punch.tip_length)
    openings = tool.blanks and die.compound and frozenset(die.holes)
    return punch.number, die.coating, tool.cut.form, tool.blanks and die.clearance, body, openings


def _is_cut_already(tool, built):
    """The die that is revised has this opening at this place, in the die plate or the same blanking punch."""

    def opening(tool, built):
        feed = (tool.station - 1) * (built.die.pitch or 0)
        cut_in = built.die.compound and not tool.blanks and _made(built.blank)
        return not tool.button and (tool.cut, feed, cut_in, tool.blanks or built.die.clearance)

    old = built.earlier
    return bool(old) and opening(tool, built) in [opening(each, old) for each in old.cuts]


def openings_are_on_the_order(built):
    for tool in built.cuts:
        text, more = _opening_of(tool, built.answer.json["die"]), 2 * built.die.clearance * (not tool.blanks)
        if bool(tool.button) == bool(text):
            yield (
                f"{tool} has "
                + ("both a button die and" if text else "neither a button die nor")
                + " an opening"
            )
        elif text and tool.cut.shape in STANDARD and not _states(text, tool.cut.p + more, tool.cut.w + more):
            yield f"the opening of {tool} is given as {text!r}"
        elif text:
            to_cut = _opening_of(tool, built.answer.json["revision"]) if built.earlier else text
            if _is_cut_already(tool, built):
                if to_cut:
                    yield f"the opening of {tool} is ordered again"
            elif not to_cut or not _on_sheet(built, to_cut):
                yield f"the Order sheet lacks the opening of {tool}"


def holes_are_apart(built):
    """Also from the holes that other strokes leave in the strip."""
    cuts = built.drawn
    for one, other in combinations(cuts, 2):
        if one.polygon.intersection(other.polygon).area > CHORDS:
            yield f"{one} and {other} overlap"
    if not built.die.pitch:
        return
    cuts = [built.die.outline] if built.die.outline else cuts
    left, _, right, _ = shapely.total_bounds([cut.polygon for cut in cuts])
    for station in range(2, 2 + int((right - left) / built.die.pitch)):
        for one, other in product(cuts, cuts):
            if one.polygon.intersection(fed(other.polygon, built.die, station)).area > CHORDS:
                yield f"{one} meets {other} of another stroke"


def _too_near(shapes, least):
    """`shapes` pairs each tool with the room that it takes."""
    for (one, room), (other, other_room) in combinations(shapes, 2):
        if gap(room, other_room) < least(one, other) - CHORDS:
            yield one, other


def heads_are_apart(built):
    rooms = [(tool, tool.in_punch_plate) for tool in built.side_by_side]
    for one, other in _too_near(rooms, lambda one, other: HEAD_GAP * bool(one.head or other.head)):
        yield f"in the punch plate, {one} meets {other}"


def buttons_and_openings_are_apart(built):
    rooms = [(tool, tool.in_die_plate) for tool in built.side_by_side]
    for one, other in _too_near(rooms, lambda one, other: HEAD_GAP * bool(one.button and other.button)):
        yield f"in the die plate, {one} meets {other}"


def compound_die_has_walls(built):
    """Its blanking punch is the holes' die."""
    if not built.die.compound:
        return
    wall, edge = max(1.5 * built.die.thickness, 0.7), built.blank.tip.exterior
    for tool in built.holes:
        if tool.button:
            yield f"{tool.button.number} would stand inside the blanking punch"
    rooms = [(built.blank, edge), *((tool, tool.opening) for tool in built.holes)]
    for one, other in _too_near(rooms, lambda *_: wall):
        yield f"the wall between {one} and {other} is under {wall:g}"


def _parts(built):
    """How many the die has of each. A part's number, or None, comes first."""
    return Counter(
        [*map(_made, _punched(built)), *((tool.button.number,) for tool in built.holes if tool.button)]
    ) + Counter(zip(_retainers(built)))


def revision_orders_what_is_new(built):
    if not built.earlier:
        return
    bought = Counter()
    for line in built.answer.json["revision"]["to_order"]:
        bought[line["part_number"]] += line["quantity"] * (line["kind"] != "pilot")
    lacking = Counter(number for number, *_ in (_parts(built) - _parts(built.earlier)).elements())
    if bought != lacking:
        yield f"the old die lacks {dict(lacking)}, and the revision orders {dict(bought)}"


RULES = [
    every_hole_is_pierced,
    punches_have_the_size,
    punches_pass,
    punches_have_one_length,
    punches_are_as_asked,
    buttons_fit_their_punches,
    tools_are_on_the_order,
    openings_are_on_the_order,
    holes_are_apart,
    heads_are_apart,
    buttons_and_openings_are_apart,
    compound_die_has_walls,
    revision_orders_what_is_new,
    *STRIP_RULES,
]


def faults_in(built):
    """(the rule's name, what is wrong)"""
    return [(rule.__name__, fault) for rule in RULES for fault in rule(built)]
