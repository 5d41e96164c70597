"""The rules of a strip: its pilots, its stations and its bridge."""

from typing import TYPE_CHECKING

import numpy as np
import shapely

from advisor.die.pilots import least_pilot_hole, may_be_piloted
from advisor.die.project import cuts_named
from advisor.die.rule import Breach, DieRule, named, of_the_die
from advisor.die.spacing import SURE_TO_MM, Footprints
from advisor.die.specials import head_room
from advisor.die.strip import least_bridge
from advisor.language.voice import Message
from advisor.model.arrays import Mask, objects

if TYPE_CHECKING:
    from advisor.die.die import Die


def _rooms(die: "Die") -> dict[str, tuple[Footprints, float]]:
    """What each cut takes in the punch plate and in the die plate, before the feed, and the gap it needs."""
    buttons, gap = np.nan_to_num(die.openings.buttons.head), die.rules["head_gap_mm"]
    return {
        "heads": (die.cuts.room(np.append(die.heads, head_room(die.blank_punches))), gap),
        "walls": (die.cuts.cut_outs(die.clearances), die.wall - SURE_TO_MM),
        "buttons": (die.cuts.room(np.pad(buttons, (0, len(die.job.blanked))), die.clearances), gap),
    }


def _clashing_pilots(die: "Die") -> list[Breach]:
    """Each breach names the pilot's hole first."""
    if not (pilots := [each for each in die.pilots if not each.is_seated]):
        return []
    centres = objects([shapely.Point(each.centre) for each in pilots])
    names, found = [*(each.hole for each in pilots), *die.cut_ids], []
    fed = np.append(die.fed, [die.blank_fed] * len(die.job.blanked))
    for name, (room, least) in _rooms(die).items():
        own = Footprints(centres, np.array([it.room if name == "heads" else it.opening for it in pilots]))
        near = (both := Footprints.join([own, room.fed(fed)])).near(least, die.rules)
        near = near.take(near.first < len(pilots))
        each = zip(near.first.tolist(), near.second.tolist(), near.gap(both.extra).tolist(), strict=True)
        found += [Breach((names[first], names[second]), gap) for first, second, gap in each]
    return found


def _piloted(die: "Die", among: Mask) -> list[Breach]:
    return [Breach((die.cut_ids[at],)) for at in sorted(die.chosen.stations.piloted) if among[at]]


def _small_pilots(die: "Die") -> list[Breach]:
    return _piloted(die, ~may_be_piloted(die.job.jobs, die.rules))


def _least_hole(die: "Die") -> float:
    return least_pilot_hole(die.thickness, die.rules)


def _no_pilots(die: "Die") -> list[Message]:
    if not die.job.options.pilots or die.chosen.stations.piloted:
        return []
    key = "strip.no_pilot_room" if may_be_piloted(die.job.jobs, die.rules).any() else "strip.no_pilot_hole"
    return [Message(key, least=_least_hole(die))]


def _parted(die: "Die") -> list[Breach]:
    station = dict(zip(die.tags, die.chosen.station.tolist(), strict=True))
    groups = (tuple(name for name in each if name in station) for each in die.job.options.together)
    return [Breach(each) for each in groups if len({station[name] for name in each}) > 1]


def _why_parted(die: "Die", holes: tuple[str, ...]) -> Message:
    rows, group = np.flatnonzero(np.isin(die.cut_ids, holes)), cuts_named(holes)
    for name, (room, least) in _rooms(die).items():
        near = (room := room.take(rows)).near(least, die.rules)
        each = zip(rows[near.first].tolist(), rows[near.second].tolist(), near.gap(room.extra), strict=True)
        if pairs := [Breach((die.cut_ids[one], die.cut_ids[other]), gap) for one, other, gap in each]:
            return Message(f"strip.parted_{name}", holes=group, pairs=named(pairs), least=die.wall)
    return Message(
        "strip.parted_by_others" if die.job.options.pitch else "strip.parted_no_pitch", holes=group
    )


def _say_parted(die: "Die", _: Message) -> list[Message]:
    return [_why_parted(die, each.holes) for each in _parted(die)]


def _stations_for_buttons(die: "Die") -> list[Message]:
    fewer, count = die.chosen.stations_with_plate, die.chosen.stations.count
    return [Message("strip.stations_for_buttons", count=count, fewer=fewer)] if fewer else []


def _thin_bridge(die: "Die") -> list[Message]:
    if die.bridge is None:
        return []
    least = least_bridge(die.job.options.pitch or 0, die.thickness, die.rules)
    return [Message("die.thin_bridge", gap=round(die.bridge, 2), least=least)]


PILOTS_CLASH = DieRule("pilots_clash", "fault", _clashing_pilots)
STRIP_CAUTIONS = [
    DieRule("not_together", "caution", _parted, say=_say_parted),
    of_the_die("stations_for_buttons", "caution", _stations_for_buttons),
    of_the_die("no_pilots", "caution", _no_pilots),
    DieRule("small_pilots", "caution", _small_pilots, _least_hole),
    DieRule("pilots_mark", "caution", lambda die: _piloted(die, die.job.jobs.band > 0)),
    of_the_die("thin_bridge", "caution", _thin_bridge),
]
