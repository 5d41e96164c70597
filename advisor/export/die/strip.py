"""How the strip and its pilots are told."""

from collections.abc import Sequence

from advisor.die.die import Die
from advisor.die.pilots import Pilot
from advisor.die.project import cuts_named
from advisor.language.voice import Message, Voice
from advisor.purchasing.order_lines import OrderLine


def pilot_text(pilot: Pilot) -> Message:
    sizes = {
        name: getattr(pilot, name) for name in ("diameter", "length", "lead", "tip_length", "shank", "head")
    }
    key = "strip.seated_pilot" if pilot.is_seated else "strip.pilot"
    if held := pilot.retainer:
        return Message("ball_lock.pilot", retainer=held.number or held.description, **sizes)
    return Message(key, head_thickness=pilot.head_thickness, **sizes)


def pilot_lines(die: Die, pilots: Sequence[Pilot]) -> list[OrderLine]:
    """No table of pilots' sizes is bundled, so they are ordered by their sizes."""
    lines: dict[tuple[object, ...], OrderLine] = {}
    for each in pilots:
        new = OrderLine(None, "pilot", description=pilot_text(each), made_to_order=True)
        new.maker = each.retainer.maker if each.retainer else ""
        line = lines.setdefault((each.diameter, each.tip_length, each.shank, each.retainer), new)
        line.ids = list(dict.fromkeys([*line.ids, die.result_of[each.hole]]))
        line.needed += 1
    return list(lines.values())


def strip_facts(die: Die, voice: Voice) -> list[tuple[str, str]]:
    if not (strip := die.strip):
        return []
    sizes = {name: getattr(strip, name) for name in ("pitch", "width", "bridge", "margin", "utilisation")}
    said = [voice("strip.figures", **sizes)]
    if strip.best_turn is not None:
        said.append(voice("strip.best_turn", turn=strip.best_turn, utilisation=strip.best_utilisation))
    return [(voice("strip.strip"), " ".join([*said, voice("strip.may_need_more")]))]


def strip_instructions(die: Die) -> list[Message]:
    found = [Message("strip.turned", turn=die.job.options.turn)] if die.job.options.turn else []
    alike: dict[tuple[int, float], list[str]] = {}
    for each in die.pilots:
        alike.setdefault((each.station, each.opening), []).append(each.hole)
    for (station, opening), holes in alike.items():
        key = "strip.pilot_at" if opening else "strip.pilot_in_blank"
        found.append(Message(key, station=station, holes=cuts_named(holes)))
    return found


def strip_assumptions(die: Die) -> list[Message]:
    rules, found = die.rules, []
    if die.pilots:
        found.append(Message("strip.assumed_pilots", under=rules["pilot_under_mm"], lead=die.pilots[0].lead))
    if any(bend.radius is None for bend in die.job.part.bends):
        found.append(Message("strip.assumed_radius", radius=die.thickness))
    elif not die.job.part.bends and die.job.part.format in ("dxf", "dwg"):
        found.append(Message("strip.assumed_no_bends"))
    return found
