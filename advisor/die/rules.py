"""The die's rules. Each measures the finished die, and trusts nothing that the search believed."""

from collections.abc import Callable
from typing import TYPE_CHECKING

import numpy as np
import shapely

from advisor.catalog.ball_lock import retainer_room
from advisor.die.distances import DISTANCE_RULES
from advisor.die.loads import least_travel
from advisor.die.project import cuts_named
from advisor.die.rule import MOST_NAMED, Breach, DieRule, Severity, of_the_die
from advisor.die.spacing import SURE_TO_MM, Footprints, Neighbours, near_edges
from advisor.die.specials import head_room
from advisor.die.strip_rules import PILOTS_CLASH, STRIP_CAUTIONS
from advisor.language.doubts import Doubt, LostHole, NotUnfolded
from advisor.language.voice import Message
from advisor.model.arrays import HAIR, Array, Mask, objects
from advisor.selection.results import Status
from advisor.shop.defaults import stack_of

if TYPE_CHECKING:
    from advisor.die.die import Die


def _at(die: "Die", cuts: Mask) -> list[Breach]:
    return [Breach((die.cut_ids[at],)) for at in np.flatnonzero(cuts).tolist()]


def _between(die: "Die", near: Neighbours, gap: Array) -> list[Breach]:
    each = zip(near.first.tolist(), near.second.tolist(), gap.tolist(), strict=True)
    return [Breach((die.cut_ids[first], die.cut_ids[second]), gap) for first, second, gap in each]


def _too_near(die: "Die", tools: Footprints, least: float, *, by_station: bool = True) -> list[Breach]:
    """`tools` has a row for each cut. With no pitch, no hole's tool shares a plate with an outline's."""
    fed = np.append(die.fed, [die.blank_fed] * len(die.job.blanked))
    near, holes = tools.fed(fed).near(least, die.rules), len(die.tags)
    if not die.job.options.pitch:
        plate = np.pad(die.chosen.station if by_station else np.ones(holes), (0, len(die.job.blanked)))
        near = near.take(plate[near.first] == plate[near.second])
    return _between(die, near, near.gap(tools.extra))


def _failing(die: "Die") -> Mask:
    """For each hole."""
    return np.asarray(die.results.status[die.row] != Status.OK)


def _blanks_without_punch(die: "Die") -> list[Breach]:
    return _at(die, np.pad(die.results.status[die.blank_row] != Status.OK, (len(die.tags), 0)))


def _overlapping_holes(die: "Die") -> list[Breach]:
    """Holes that only touch leave a thin web."""
    near = die.holes.cut_outs().near(SURE_TO_MM, die.rules)
    met, cores = np.union1d(near.first, near.second), die.holes.shape.copy()
    cores[met] = shapely.buffer(cores[met], -SURE_TO_MM)
    near = near.take(shapely.intersects(cores[near.first], cores[near.second]))
    return [Breach(each.holes) for each in _between(die, near, near.distance)]


def _clashing_heads(die: "Die") -> list[Breach]:
    heads = die.cuts.room(np.append(die.heads, head_room(die.blank_punches)))
    return _too_near(die, heads, die.rules["head_gap_mm"], by_station=False)


def moves(die: "Die") -> list[Message]:
    station, ids = die.chosen.station, die.job.jobs.id
    return [
        Message("die.move", station=each, holes=cuts_named(ids[station == each].tolist()))
        for each in np.unique(station[station > 1])[:MOST_NAMED].tolist()
    ]


def _say_heads(die: "Die", pairs: Message) -> list[Message]:
    said = [Message("die.heads_clash", pairs=pairs, least=die.rules["head_gap_mm"])]
    said += [Message("ball_lock.noses")] * bool(retainer_room(die.chosen.punches)[0].any())
    if die.job.options.pitch or die.chosen.stations.count == 1:
        return [*said, Message("die.longer_pitch")] if die.job.options.pitch else said
    return [*said, *moves(die), Message("die.stations", count=die.chosen.stations.count)]


def _near_retainers(die: "Die") -> list[Breach]:
    """A body may be turned any way, so it may meet whatever is within its reach."""
    if not (reach := retainer_room(die.chosen.punches)[1]).any():
        return []
    held = set(die.job.jobs.id[reach > 0].tolist())
    room = die.cuts.room(np.append(np.fmax(reach, die.heads), head_room(die.blank_punches)))
    near = {hole for each in _too_near(die, room, 0) if held & {*each.holes} for hole in each.holes}
    if pilots := [each for each in die.pilots if not each.is_seated]:
        # Pilots stand at other stations than their holes, among those stations' punches.
        names = np.array([*(each.hole for each in pilots), *die.cut_ids])
        own = [max(each.room, reach[die.tags.index(each.hole)]) for each in pilots]
        centres = objects([shapely.Point(each.centre) for each in pilots])
        fed = np.append(die.fed, [die.blank_fed] * len(die.job.blanked))
        pairs = Footprints.join([Footprints(centres, np.array(own)), room.fed(fed)]).near(0, die.rules)
        pairs = pairs.take(pairs.first < len(pilots))
        named = zip(names[pairs.first].tolist(), names[pairs.second].tolist(), strict=True)
        near |= {hole for pair in named if held & {*pair} for hole in pair}
    return _at(die, np.isin(die.cut_ids, list(near)))


def _say_retainers(_: "Die", holes: Message) -> list[Message]:
    return [Message("ball_lock.bodies_near", holes=holes)]


def _clashing_buttons(die: "Die") -> list[Breach]:
    """Those on the order, with one another or with an opening."""
    heads = np.pad(np.nan_to_num(die.openings.buttons.head), (0, len(die.job.blanked)))
    ordered = set(die.job.jobs.id[die.openings.has_button].tolist())
    near = _too_near(die, die.cuts.room(heads, die.clearances), die.rules["head_gap_mm"])
    return [each for each in near if not ordered.isdisjoint(each.holes)]


def _thin_walls(die: "Die") -> list[Breach]:
    openings = die.cuts.cut_outs(die.clearances)
    return [] if die.job.is_compound else _too_near(die, openings, die.wall - SURE_TO_MM)


def _blank_walls(die: "Die", least: float) -> list[Breach]:
    """In a compound die's blanking punch: from an opening to another, and to the punch's edge."""
    if not (die.job.is_compound and die.job.blanks):
        return []
    taken = die.clearances[: len(die.tags)] + die.job.blanks.clearance[0]
    edges = near_edges(die.job.part, die.holes, least + taken.max())
    walls = [Breach((die.cut_ids[at],), gap - float(taken[at])) for at, gap in edges.items()]
    near = (openings := die.holes.cut_outs(die.clearances[: len(die.tags)])).near(least, die.rules)
    walls += _between(die, near, near.gap(openings.extra))
    return [each for each in walls if (each.gap or 0) < least - SURE_TO_MM]


def _least_blank_wall(die: "Die") -> float:
    return max(die.rules["blank_wall_thicknesses"] * die.thickness, die.rules["blank_wall_mm"])


def _weak_blank_walls(die: "Die") -> list[Breach]:
    faults = set(_blank_walls(die, _least_blank_wall(die)))
    return [each for each in _blank_walls(die, die.wall) if each not in faults]


def _say_weak_blank(die: "Die", holes: Message) -> list[Message]:
    return [Message("die.blank_wall_weak", least=die.wall, holes=holes)]


def _in_inserts(die: "Die") -> list[Breach]:
    return _between(die, die.openings.clashes, die.openings.clashes.distance)


def _buttons_in_blank(die: "Die") -> list[Breach]:
    return _at(die, die.openings.has_button) if die.job.blanks and not die.job.options.pitch else []


def _say_insert(die: "Die", pairs: Message) -> list[Message]:
    holes = cuts_named(die.job.jobs.id[die.openings.in_insert].tolist())
    return [Message("die.buttons_clash", pairs=pairs, holes=holes)]


def _proposed(die: "Die") -> list[Breach]:
    return [Breach((cut,)) for each in die.specials if not (each.accepted or each.blanks) for cut in each.ids]


def _too_short_to_stagger(die: "Die") -> list[Breach]:
    """The deeper entry may use up the stock for regrinding, but no more than that."""
    jobs, p = die.job.jobs, die.chosen.punches
    short = p.tip_length < jobs.tip_length - jobs.regrind_stock + die.stagger_step - HAIR
    short |= p.length < stack_of(jobs, die.rules).least_overall_length + die.stagger_step - HAIR
    return _at(die, short & die.loads.ground.any())


def _say_stagger(die: "Die", holes: Message) -> list[Message]:
    entry = die.job.jobs.die_entry[0] + die.stagger_step
    return [Message("die.too_short_to_stagger", holes=holes, entry=entry)]


def _unread(die: "Die") -> list[Message]:
    return [Message("die.unread_rows", count=count)] if (count := len(die.job.unread)) else []


def _press(die: "Die") -> list[Message]:
    verdict, used = die.loads.press_verdict, die.loads.on_press / (die.loads.press or 1)
    return [Message(f"die.press_{verdict}", used=used)] if verdict in ("marginal", "fail") else []


def _blank_not_ordered(die: "Die") -> list[Message]:
    key = "die.blank_not_ordered" if die.blank_punches.present.all() else "die.blank_has_none"
    return [Message(key)] if die.job.blanks and not die.job.blanks.made_to_order[0] else []


def _springs_on_fixed(die: "Die") -> list[Message]:
    on_fixed = die.loads.springs and die.job.jobs.gave("tunnel_height")[0]
    return [Message("die.springs_on_fixed")] if on_fixed else []


def _short_travel(die: "Die") -> list[Message]:
    travel, least = die.job.options.spring_travel, least_travel(die.job.jobs, die.loads.ground, die.rules)
    is_short = travel and travel < least - HAIR
    return [Message("die.short_travel", travel=travel, least=least)] if is_short else []


def _not_proved(die: "Die") -> list[Message]:
    key = "die.not_proved" if die.chosen.stations.proved else "die.stations_not_proved"
    return [] if die.chosen.proved else [Message(key)]


def _timed_out(die: "Die") -> list[Message]:
    return [Message("die.search_timed_out", seconds=die.rules["solver_seconds"])] * die.chosen.timed_out


def _of_punches(name: str, find: Callable[["Die"], list[Breach]]) -> DieRule:
    """Each punch's own result gives the cause, and colours its holes on the plan."""
    return DieRule(name, "fault", find, say=lambda *_: [], marked=False)


def _doubts(name: str, severity: Severity, kind: type[Doubt]) -> DieRule:
    return of_the_die(name, severity, lambda die: [each for each in die.job.doubts if type(each) is kind])


# In the order of reading: what was read, why the die cannot run, and then what to think over.
DIE_RULES = [
    _doubts("doubtful_reading", "caution", Doubt),
    of_the_die("unread_rows", "fault", _unread),
    _doubts("holes_lost", "fault", LostHole),
    _doubts("doubtful_unfolding", "fault", NotUnfolded),
    DieRule("holes_overlap", "fault", _overlapping_holes),
    _of_punches("holes_without_punch", lambda die: _at(die, _failing(die))),
    _of_punches("pin_fails", lambda die: _at(die, _failing(die) & np.isin(die.tags, list(die.job.pinned)))),
    _of_punches("blank_without_punch", _blanks_without_punch),
    DieRule("heads_clash", "fault", _clashing_heads, say=_say_heads),
    DieRule("buttons_overlap", "fault", _clashing_buttons),
    PILOTS_CLASH,
    DieRule("blank_wall", "fault", lambda die: _blank_walls(die, _least_blank_wall(die)), _least_blank_wall),
    of_the_die("press_too_small", "fault", _press),
    DieRule("specials_not_ordered", "caution", _proposed, marked=False),
    DieRule("buttons_clash", "caution", _in_inserts, say=_say_insert),
    DieRule("retainers_near", "caution", _near_retainers, say=_say_retainers, marked=False),
    DieRule("thin_walls", "caution", _thin_walls, lambda die: die.wall),
    DieRule("blank_wall", "caution", _weak_blank_walls, say=_say_weak_blank),
    of_the_die("blank_not_ordered", "caution", _blank_not_ordered),
    DieRule("buttons_in_blank", "caution", _buttons_in_blank, marked=False),
    DieRule("too_short_to_stagger", "caution", _too_short_to_stagger, say=_say_stagger, marked=False),
    of_the_die("springs_on_fixed", "caution", _springs_on_fixed),
    of_the_die("short_travel", "caution", _short_travel),
    *DISTANCE_RULES,
    *STRIP_CAUTIONS,
    of_the_die("not_proved", "caution", _not_proved),
    of_the_die("search_timed_out", "caution", _timed_out),
]
