"""What must hold for a ready die's strip and its pilots. The figures are typed here from shop practice."""

import math
from itertools import combinations

import shapely
from shapely import affinity

from tests.judge.shapes import disc, gap

CHORDS = 0.01
SHANKS = (3, 4, 5, 6, 8, 10, 13, 16, 20, 25)


def _bridge(die, pitch):
    return max((1.25 if pitch < 64 else 1.5) * die.thickness, 1.3)


def _gap_between_parts(part, pitch):
    left, _, right, _ = part.bounds
    strokes = range(1, 2 + int((right - left) / pitch))
    return min(part.distance(affinity.translate(part, each * pitch)) for each in strokes)


def strip_holds_the_parts(built):
    die, strip = built.die, built.answer.json["die"]["strip"]
    if bool(strip) != bool(die.outline and (die.pitch or die.blank)):
        yield f"the strip is {strip}"
    if not (strip and die.outline):
        return
    part, pitch, (_, bottom, _, top) = die.outline.polygon, strip["pitch_mm"], die.outline.polygon.bounds
    left = _gap_between_parts(part, pitch)
    if pitch != (die.pitch or pitch) or abs(left - strip["bridge_mm"]) > CHORDS:
        yield f"a pitch of {pitch} leaves {left:.3f}, and the strip is {strip}"
    if (die.auto_pitch or not die.pitch) and abs(left - _bridge(die, pitch)) > CHORDS:
        yield f"the pitch that was proposed leaves {left:.3f}"
    if abs(strip["width_mm"] - (top - bottom + 2 * _bridge(die, pitch))) > CHORDS:
        yield f"a part of {top - bottom:.3f} lies in a strip of {strip['width_mm']}"
    if abs(strip["utilisation"] - part.area / pitch / strip["width_mm"]) > 0.002:
        yield f"the utilisation is given as {strip['utilisation']}"


def _pilots(built):
    """Each with the tool that pierces its hole."""
    tools = {tool.name: tool for tool in built.holes}
    return [
        (pilot, tools[pilot["hole"]])
        for pilot in built.answer.json["die"]["pilots"]
        if pilot["hole"] in tools
    ]


def _warned(built, rule):
    return any(each["rule"] == rule for each in built.answer.json["die"]["findings"])


def pilots_enter_their_holes(built):
    die, record = built.die, built.answer.json["die"]
    if bool(record["pilots"]) != bool(die.pilots) and not _warned(built, "no_pilots"):
        yield f"pilots were asked for as {die.pilots}, and there are {len(record['pilots'])}"
    for pilot, tool in _pilots(built):
        stations = [other["station"] for other in record["pilots"] if other["hole"] == tool.name]
        if tool.station != 1 or stations != sorted({2, record["stations"]}) or record["stations"] < 2:
            yield f"{tool} is piloted at {stations} of {record['stations']} stations"
        if tool.cut.shape != "round" or abs(tool.cut.p - 0.04 - pilot["diameter_mm"]) > 0.0051:
            yield f"{tool} gets a pilot of {pilot['diameter_mm']}"
        if (
            math.dist(pilot["die_centre_mm"], (tool.cut.x + (pilot["station"] - 1) * die.pitch, tool.cut.y))
            > CHORDS
        ):
            yield f"the pilot at {pilot['die_centre_mm']} misses {tool}"
        # The sprung stripper stands 1 mm ahead of the punches.
        if pilot["length_mm"] < record["length_mm"] + 1 + die.thickness - 1e-6:
            yield f"the pilot for {tool} does not lead the stripper"
    ordered = sum(line["needed"] for line in built.answer.json["order"] if line["kind"] == "pilot")
    if ordered != len(record["pilots"]):
        yield f"the die holds {len(record['pilots'])} pilots and the order {ordered}"


def pilots_have_room(built):
    """One under the blanking punch sits in its face. Any other has a head, or its punch's retainer."""
    rooms = []
    for pilot, tool in _pilots(built):
        centre, size = pilot["die_centre_mm"], pilot["diameter_mm"]
        if not (built.blank and built.blank.in_die(built.blank.tip).contains(shapely.Point(centre))):
            head = next((shank for shank in SHANKS if shank > size), size) + 3
            head = tool.head if tool.retainer else head
            rooms.append(
                (f"the pilot of {tool}", disc(centre, head), disc(centre, size + 2 * built.die.clearance))
            )
    count, wall = len(rooms), max(2 * built.die.thickness, 2)
    rooms += [(tool, tool.in_punch_plate, tool.in_die(tool.opening)) for tool in built.side_by_side]
    for at, (name, head, opening) in enumerate(rooms[:count]):
        for other, other_head, other_opening in rooms[at + 1 :]:
            if gap(head, other_head) < 0.5 - CHORDS or gap(opening, other_opening) < wall - 2 * CHORDS:
                yield f"{name} meets {other}"
        for tool in built.holes:
            if gap(opening, tool.in_die_plate) < 0.5 - CHORDS:
                yield f"the opening under {name} meets the button die of {tool}"


def groups_share_a_station(built):
    group = [tool for tool in built.holes if tool.name in built.die.together]
    if any(one.station != other.station for one, other in combinations(group, 2)) != _warned(
        built, "not_together"
    ):
        yield f"{', '.join(map(str, group))} were to go together"


def revision_orders_new_pilots(built):
    def kinds(each):
        record = each.answer.json["die"]
        return [
            (it["diameter_mm"], round(it["length_mm"] - it["in_blanking_punch"] * record["length_mm"], 3))
            for it in record["pilots"]
        ]

    if built.earlier:
        now, had = kinds(built), kinds(built.earlier)
        lacking = sum(max(now.count(kind) - had.count(kind), 0) for kind in set(now))
        lines = built.answer.json["revision"]["to_order"]
        if (bought := sum(line["quantity"] for line in lines if line["kind"] == "pilot")) != lacking:
            yield f"the old die lacks {lacking} pilots, and the revision orders {bought}"


STRIP_RULES = [
    strip_holds_the_parts,
    pilots_enter_their_holes,
    pilots_have_room,
    groups_share_a_station,
    revision_orders_new_pilots,
]
