"""How near a hole may lie to another hole, to the part's edge and to a bend. All are from edge to edge."""

from collections.abc import Callable
from typing import TYPE_CHECKING

import numpy as np
import shapely

from advisor.die.rule import Breach, DieRule, named
from advisor.die.spacing import SURE_TO_MM, near_edges
from advisor.language.voice import Message
from advisor.model.arrays import HAIR, Array, Mask, objects
from advisor.model.shapes import Shape

if TYPE_CHECKING:
    from advisor.die.die import Die


def _slot_length(die: "Die") -> float:
    return die.rules["long_slot_thicknesses"] * die.thickness


def _long_slots(die: "Die") -> Mask:
    least = _slot_length(die) + HAIR
    return np.array([hole.shape != Shape.ROUND and hole.length > least for hole in die.job.part.holes])


def _least(die: "Die", rule: str) -> Array:
    """For each hole. The metal beside a long slot gives way more easily."""
    usual = die.rules[rule]
    return np.where(_long_slots(die), max(die.rules["slot_thicknesses"], usual), usual) * die.thickness


def _thin_webs(die: "Die") -> list[Breach]:
    least = _least(die, "web_thicknesses") - SURE_TO_MM
    near = die.holes.cut_outs().near(least.max(), die.rules)
    near = near.take(near.distance < np.maximum(least[near.first], least[near.second]))
    each = zip(near.first.tolist(), near.second.tolist(), near.distance.tolist(), strict=True)
    return [Breach((die.cut_ids[first], die.cut_ids[second]), gap) for first, second, gap in each]


def _near_edge(die: "Die") -> list[Breach]:
    least = _least(die, "edge_thicknesses")
    gaps = near_edges(die.job.part, die.holes, least.max())
    return [Breach((die.cut_ids[at],), gap) for at, gap in gaps.items() if gap <= least[at] - SURE_TO_MM]


def _near_bend(die: "Die") -> list[Breach]:
    """A radius that is not known is taken as the sheet's thickness."""
    if not (bends := die.job.part.bends):
        return []
    lines = objects([shapely.LineString([bend.start, bend.end]) for bend in bends])
    radius = np.array([die.thickness if bend.radius is None else bend.radius for bend in bends])
    least = _least(die, "bend_thicknesses") - SURE_TO_MM
    hole, bend = shapely.STRtree(lines).query(die.holes.shape, "dwithin", least + radius.max())
    gap, nearest = shapely.distance(die.holes.shape[hole], lines[bend]), np.full(len(least), np.inf)
    np.minimum.at(nearest, hole, np.where(gap < least[hole] + radius[bend], gap, np.inf))
    return [Breach((die.cut_ids[at],), float(nearest[at])) for at in np.flatnonzero(nearest < np.inf)]


def _rule(name: str, find: Callable[["Die"], list[Breach]], usual: str) -> DieRule:
    """What is beside a long slot has a sentence of its own, with the label `strip.<name>`."""

    def say(die: "Die", _: Message) -> list[Message]:
        slots, by_area = set(die.job.jobs.id[_long_slots(die)]), dict[str, list[Breach]]()
        for each in find(die):
            by_area.setdefault("die" if slots.isdisjoint(each.holes) else "strip", []).append(each)
        least = {"die": die.rules[usual] * die.thickness, "strip": _least(die, usual).max()}
        return [
            Message(f"{area}.{name}", holes=named(found), least=least[area], slot=_slot_length(die))
            for area, found in sorted(by_area.items())
        ]

    return DieRule(name, "caution", find, say=say)


DISTANCE_RULES = [
    _rule("thin_webs", _thin_webs, "web_thicknesses"),
    _rule("near_edge", _near_edge, "edge_thicknesses"),
    _rule("near_bend", _near_bend, "bend_thicknesses"),
]
