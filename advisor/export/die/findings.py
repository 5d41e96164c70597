"""What there is to say about a die as a whole: what to decide, what to build, and what was assumed."""

import numpy as np

from advisor.die.die import Die
from advisor.die.loads import least_travel
from advisor.die.spacing import Neighbours
from advisor.die.stations import wall_between_openings
from advisor.export.die.wording import cuts_named
from advisor.language.lists import some_of
from advisor.language.voice import Message
from advisor.model.arrays import HAIR, Array, Mask
from advisor.model.shapes import Shape
from advisor.shop.defaults import stack_of

_MOST_PAIRS = 8


def _pairs(die: Die, near: Neighbours, gap: Array) -> Message:
    """The tightest first."""
    tags = die.tags
    named = [
        Message(
            "die.pair_touch" if abs(gap[at]) < 5e-4 else "die.pair_overlap" if gap[at] < 0 else "die.pair",
            first=tags[near.first[at]],
            second=tags[near.second[at]],
            gap=abs(gap[at]),
        )
        for at in np.argsort(gap.round(3), kind="stable")[:_MOST_PAIRS]
    ]
    return some_of(named, len(near))


def _holes(die: Die, rows: Mask) -> Message:
    return cuts_named(die.job.jobs.id[rows].tolist())


def _moves(die: Die) -> list[Message]:
    station = die.chosen.station
    return [
        Message("die.move", station=each, holes=_holes(die, station == each))
        for each in np.unique(station[station > 1])[:_MOST_PAIRS].tolist()
    ]


def findings(die: Die) -> list[Message]:
    """What needs a decision, the gravest first."""
    chosen, loads, rules = die.chosen, die.loads, die.rules
    found: list[Message] = list(die.job.doubts)
    if len(die.job.unread):
        found.append(Message("die.unread_rows", count=len(die.job.unread)))
    if loads.press_verdict in ("marginal", "fail"):
        found.append(Message(f"die.press_{loads.press_verdict}", used=loads.on_press / (loads.press or 1)))
    if len(chosen.clashes):
        pairs = _pairs(die, chosen.clashes, chosen.clashes.gap(die.heads))
        found += [Message("die.heads_clash", pairs=pairs, least=rules["head_gap_mm"]), *_moves(die)]
        found.append(Message("die.stations", count=chosen.stations.count))
    if proposed := [name for each in die.specials if not (each.accepted or each.blanks) for name in each.ids]:
        found.append(Message("die.specials_not_ordered", holes=cuts_named(proposed)))
    if len(near := die.openings.clashes):
        pairs, holes = _pairs(die, near, near.distance), _holes(die, die.openings.in_insert)
        found.append(Message("die.buttons_clash", pairs=pairs, holes=holes))
    if len(near := die.thin_walls):
        least = wall_between_openings(die.thickness, rules)
        found.append(Message("die.thin_walls", least=least, pairs=_pairs(die, near, near.distance)))
    if die.job.blanks and not die.job.blanks.made_to_order[0]:
        found.append(
            Message("die.blank_not_ordered" if die.blank_punches.present.all() else "die.blank_has_none")
        )
    found += _of_the_stack(die) + _of_the_part(die)
    if not chosen.stations.proved:
        found.append(Message("die.stations_not_proved", seconds=rules["solver_seconds"]))
    elif not chosen.proved:
        found.append(Message("die.not_proved"))
    return found


def _of_the_stack(die: Die) -> list[Message]:
    jobs, p, springs, found = die.job.jobs, die.chosen.punches, die.loads.springs, []
    if die.loads.ground.any():
        # The deeper entry may use up the stock for regrinding, but no more than that.
        short = p.tip_length < jobs.tip_length - jobs.regrind_stock + die.stagger_step - HAIR
        stack = stack_of(jobs, die.rules)
        if (short := short | (p.length < stack.least_overall_length + die.stagger_step - HAIR)).any():
            entry = jobs.die_entry[0] + die.stagger_step
            found.append(Message("die.too_short_to_stagger", holes=_holes(die, short), entry=entry))
    if springs and jobs.gave("tunnel_height")[0]:
        found.append(Message("die.springs_on_fixed"))
    if springs and springs.travel < (least := least_travel(jobs, die.loads.ground, die.rules)) - HAIR:
        found.append(Message("die.short_travel", travel=springs.travel, least=least))
    return found


def _of_the_part(die: Die) -> list[Message]:
    found, least = [], die.rules["edge_thicknesses"] * die.thickness
    if len(near := die.thin_webs):
        times, pairs = die.rules["web_thicknesses"], _pairs(die, near, near.distance)
        found.append(Message("die.thin_webs", least=times * die.thickness, times=times, pairs=pairs))
    if edges := sorted(die.near_edges.items(), key=lambda each: each[1]):
        named = [Message("die.hole_gap", hole=die.tags[at], gap=gap) for at, gap in edges[:_MOST_PAIRS]]
        found.append(Message("die.near_edge", least=least, holes=some_of(named, len(edges))))
    if die.bridge is not None:
        found.append(Message("die.thin_bridge", gap=round(die.bridge, 2), least=least))
    return found


def instructions(die: Die) -> list[Message]:
    """What the toolroom must do that the order does not show."""
    found, openings = [], die.openings
    if die.job.options.pitch:
        found += _moves(die)
        if die.job.blanks:
            found.append(Message("die.blank_station", station=die.blank_station))
    elif die.job.blanks:
        found.append(Message("die.compound"))
    if openings.straightened.any():
        found.append(Message("die.straight_buttons", holes=_holes(die, openings.straightened)))
    if (cut := die.chosen.punches.present & ~openings.has_button & ~openings.in_insert).any():
        found.append(Message("die.cut_openings", holes=_holes(die, cut)))
    if (keyed := (die.heads > 0) & (die.chosen.punches.shape > Shape.ROUND)).any():
        found.append(Message("die.key_shaped", holes=_holes(die, keyed)))
    if die.loads.ground.any():
        step, entry, holes = die.stagger_step, die.job.jobs.die_entry[0], _holes(die, die.loads.ground)
        found.append(Message("die.grind_small", holes=holes, step=step, entry=entry, deeper=entry + step))
    if die.job.left_out:
        found.append(Message("die.left_out", holes=some_of(list(die.job.left_out))))
    return found


def die_assumptions(die: Die) -> list[Message]:
    rules, options = die.rules, die.job.options
    found = [
        Message("die.assumed_gap", gap=rules["head_gap_mm"]),
        Message("die.assumed_penalty", count=rules["part_number_penalty"]),
        Message("die.assumed_press", share=rules["stripping_share"], margin=rules["press_margin"]),
        Message("die.assumed_runners_up"),
    ]
    if not die.chosen.punches.present.all():
        found.append(Message("die.assumed_no_head"))
    if options.pitch:
        found.append(Message("die.assumed_feed", wall=wall_between_openings(die.thickness, rules)))
    if options.springs and not options.spring_travel:
        found.append(Message("die.assumed_travel", lead=rules["stripper_lead_mm"]))
    if options.springs and not options.spring_deflection:
        found.append(Message("die.assumed_deflection", share=rules["spring_travel_share"]))
    if not die.job.part.outlines:
        found.append(Message("die.assumed_no_outline"))
    elif die.job.blanks:
        found.append(Message("die.assumed_blank", gap=die.job.blanks.clearance[0]))
    else:
        found.append(Message("die.assumed_no_blank"))
    return found
